//! Uses every kind of key without `std`. If anything links `std`, its panic handler clashes with this one.

#![no_std]

extern crate alloc;

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use renamed::{IndexedSet, LatLon, indexed_methods};

#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

#[derive(IndexedSet, Clone)]
#[indexed_set(crate = ::renamed)]
pub struct Sensor {
    #[index(primary)]
    id: u32,
    #[index(each)]
    rooms: Vec<u8>,
    #[index(range)]
    #[aggregate(sum, by = id)]
    level: f32,
    #[index(fulltext, ignore_case, ignore_accents)]
    label: String,
    #[index(interval, unique)]
    shift: Range<u32>,
    #[index(spatial)]
    site: LatLon,
    #[index(vector, approximate)]
    spectrum: [f32; 8],
}

#[indexed_methods(crate = ::renamed)]
impl Sensor {
    #[index(prefix)]
    fn first_word(&self) -> Option<&str> {
        self.label.split(' ').next()
    }
}

pub fn add_and_find(set: &mut SensorSet, sensor: Sensor, query: &str) -> Option<usize> {
    set.transaction(|set| set.insert(sensor)).ok()?;
    Some(set.search(query, 3).len() + set.range_level(0.5..).and(set.where_rooms(&1)).count())
}

pub fn most_alike_nearby(set: &SensorSet, sensor: &Sensor) -> Option<u32> {
    let nearby = set.within_distance_site(sensor.site, 100.0).and(set.overlapping_shift(sensor.shift.clone()));
    Some(set.nearest_spectrum(&sensor.spectrum).and(nearby).next()?.id)
}
