//! Uses every kind of key without `std`. If anything links `std`, its panic handler clashes with this one.

#![no_std]

extern crate alloc;

use alloc::string::String;
use alloc::vec::Vec;
use renamed::{IndexedSet, indexed_methods};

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
