//! A set with every kind of key, as a wasm module. `run.mjs` calls it.

use indexedset::{IndexedSet, LatLon};
use siphasher::sip::SipHasher13;
use std::cell::RefCell;
use std::hash::BuildHasher;
use std::ops::Range;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn random() -> u64;
}

/// This target has no randomness of its own, so the host gives the hasher its keys.
#[derive(Clone)]
struct HostKeyed(u64, u64);

impl Default for HostKeyed {
    fn default() -> Self {
        Self(random(), random())
    }
}

impl BuildHasher for HostKeyed {
    type Hasher = SipHasher13;

    fn build_hasher(&self) -> SipHasher13 {
        SipHasher13::new_with_keys(self.0, self.1)
    }
}

#[derive(IndexedSet, Clone)]
#[indexed_set(hasher = HostKeyed)]
struct Shop {
    #[index(primary)]
    id: u32,
    #[index]
    trade: &'static str,
    #[index(range)]
    #[aggregate(sum)]
    staff: u32,
    #[index(fulltext, lenient)]
    name: String,
    #[index(interval)]
    open: Range<u32>,
    #[index(spatial)]
    at: LatLon,
    #[index(vector)]
    style: [f32; 2],
}

thread_local! {
    static SHOPS: RefCell<ShopSet> = RefCell::default();
}

/// Gives whether the id was free.
#[unsafe(no_mangle)]
extern "C" fn add(id: u32, lat: f64, lon: f64) -> bool {
    let Ok(at) = LatLon::new(lat, lon) else { return false };
    let (trade, opens) = (["Café", "Bakery", "Florist"][id as usize % 3], id % 12);
    let (name, style) = (format!("{trade} {id}"), [1.0, id as f32 / 1000.0]);
    let shop = Shop { id, trade, staff: id % 10, name, open: opens..opens + 8, at, style };
    SHOPS.with_borrow_mut(|shops| shops.insert(shop).is_ok())
}

/// A panic here does not unwind, so it would leave the set borrowed or half written. Hence what may panic works on a copy.
#[unsafe(no_mangle)]
extern "C" fn set_staff(id: u32, staff: u32) -> bool {
    let Some(mut shop) = SHOPS.with_borrow(|shops| shops.get(&id).cloned()) else { return false };
    shop.staff = staff;
    assert!(staff < 100, "no shop is so large");
    SHOPS.with_borrow_mut(|shops| shops.upsert(shop).is_ok())
}

#[unsafe(no_mangle)]
extern "C" fn total_staff() -> f64 {
    SHOPS.with_borrow(|shops| shops.sum_staff() as f64)
}

/// The id of the nearest bakery that is open at an hour.
#[unsafe(no_mangle)]
extern "C" fn nearest_bakery(lat: f64, lon: f64, hour: u32) -> i64 {
    let Ok(here) = LatLon::new(lat, lon) else { return -1 };
    SHOPS.with_borrow(|shops| {
        id_of(shops.nearest_at(here).and(shops.where_trade("Bakery")).and(shops.containing_open(&hour)).next())
    })
}

#[unsafe(no_mangle)]
extern "C" fn search_cafe(number: u32) -> i64 {
    SHOPS.with_borrow(|shops| id_of(shops.ranked(&format!("CFAE, {number}")).next()))
}

#[unsafe(no_mangle)]
extern "C" fn most_alike(slope: f32, least_staff: u32) -> i64 {
    SHOPS.with_borrow(|shops| id_of(shops.nearest_style(&[1.0, slope]).and(shops.range_staff(least_staff..)).next()))
}

fn id_of(shop: Option<&Shop>) -> i64 {
    shop.map_or(-1, |shop| shop.id.into())
}
