//! The model's row, with a key of every kind, and how to draw one.

use crate::support::{pick, up_to};
use fastrand::Rng;
use indexedset::{Aggregate, IndexedSet, KeyEquality, Reversed, indexed_methods};
use std::collections::BTreeMap;
use std::hash::Hasher;

#[derive(IndexedSet, Clone, Debug, PartialEq)]
#[indexed_set(derive(PartialEq))]
pub struct Part {
    #[index(primary)]
    pub id: u32,
    #[index]
    pub bin: u8,
    #[index(unique)]
    pub serial: Option<u32>,
    #[index(unique, range)]
    pub rank: i32,
    #[index(range)]
    #[aggregate(sum)]
    #[aggregate(sum, by = bin)]
    pub stock: i32,
    #[index(range)]
    #[aggregate(sum)]
    pub due: Option<u16>,
    #[index]
    pub tilt: f32,
    #[index(range)]
    pub place: (String, u8),
    #[index(unique, prefix, ignore_case)]
    pub code: Option<String>,
    #[index(range, prefix)]
    #[aggregate(with = Census)]
    #[aggregate(with = Census, by = bin)]
    pub maker: String,
    #[index(fulltext, ignore_case, ignore_accents)]
    pub note: String,
    #[index(range, compare = Reversed)]
    #[index(name = digit, compare = LastDigit)]
    pub priority: u8,
    #[index(each, ignore_case)]
    pub tags: Vec<String>,
    #[index(each, unique)]
    pub aliases: Vec<u32>,
    #[index(each, range)]
    pub sizes: Vec<u8>,
    #[index(each, unique, range)]
    pub ports: Vec<u32>,
    #[index(each, range, prefix, ignore_case)]
    #[index(name = remarks, each, fulltext)]
    pub words: Vec<String>,
    /// Kept as bits so that a row with a NaN equals itself.
    pub mass_bits: u64,
    #[indexed_set(mutable)]
    pub unindexed: u32,
}

#[indexed_methods]
impl Part {
    #[index(range)]
    #[aggregate(sum)]
    #[aggregate(sum, by = is_stocked)]
    pub fn mass(&self) -> f64 {
        f64::from_bits(self.mass_bits)
    }

    #[index]
    pub fn is_stocked(&self) -> bool {
        self.stock > 0
    }

    #[index]
    pub fn maker_bin(&self) -> (&str, u8) {
        (&self.maker, self.bin)
    }

    /// Two rows can clash on this and on no field.
    #[index(unique)]
    pub fn checksum(&self) -> i64 {
        i64::from(self.id) * 3 + i64::from(self.rank)
    }

    #[index(each, range)]
    pub fn odd_sizes(&self) -> impl Iterator<Item = &u8> {
        self.sizes.iter().filter(|size| *size % 2 == 1)
    }
}

pub struct LastDigit;

impl KeyEquality<u8> for LastDigit {
    fn equal(a: &u8, b: &u8) -> bool {
        a % 10 == b % 10
    }

    fn hash<H: Hasher>(key: &u8, state: &mut H) {
        state.write_u8(key % 10);
    }
}

/// How many rows have each text.
#[derive(Default, Debug, PartialEq)]
pub struct Census(BTreeMap<String, usize>);

impl Aggregate<String> for Census {
    fn add(&mut self, text: &String) {
        *self.0.entry(text.clone()).or_default() += 1;
    }

    fn remove(&mut self, text: &String) {
        *self.0.get_mut(text).expect("only what was added is removed") -= 1;
        self.0.retain(|_, count| *count > 0);
    }
}

pub const BINS: u8 = 4;

pub fn random_text(rng: &mut Rng) -> String {
    let start = if rng.u8(..8) == 0 { "a long shared start " } else { "" };
    start.to_owned() + &up_to(rng, 3, |rng| pick(rng, &["b", "B", "e", "é", "北"])).concat()
}

/// Finite masses are multiples of a quarter, so that adding them up in any order is exact.
fn random_mass(rng: &mut Rng) -> f64 {
    match rng.u8(..16) {
        0 => pick(rng, &[f64::NAN, -f64::NAN, f64::INFINITY, f64::NEG_INFINITY]),
        1..4 => pick(rng, &[0.0, -0.0]),
        _ => f64::from(rng.i8(-6..6)) / 4.0,
    }
}

impl Part {
    /// Draws a row whose unique keys have about `spread` values each.
    pub fn random(rng: &mut Rng, spread: u32) -> Self {
        // Now and then a row has more keys than the index compares one by one.
        let most_keys = if rng.u8(..16) == 0 { 14 } else { 3 };
        let wide_size = rng.u8(..);
        Self {
            id: rng.u32(..spread),
            bin: rng.u8(..BINS),
            serial: rng.bool().then(|| rng.u32(..spread)),
            rank: rng.i32(-(spread as i32)..spread as i32),
            stock: pick(rng, &[i32::MIN, -1, 0, 1, 2, 3, i32::MAX]),
            due: rng.bool().then(|| rng.u16(..(spread / 8) as u16)),
            tilt: pick(rng, &[-1.5, -0.0, 0.0, 2.0]),
            place: (pick(rng, &["", "oak", "oaks"]).to_owned(), rng.u8(..3)),
            code: rng.bool().then(|| format!("{}{}", pick(rng, &["b", "B"]), rng.u32(..spread))),
            maker: random_text(rng),
            note: random_text(rng),
            priority: rng.u8(..3) * 5 + rng.u8(..2),
            tags: up_to(rng, most_keys, |rng| pick(rng, &["red", "RED", "dry", "wet", ""]).to_owned()),
            aliases: vec![rng.u32(..spread); rng.usize(..3)],
            sizes: up_to(rng, most_keys, |rng| pick(rng, &[1, 2, 3, 4, 5, wide_size])),
            ports: up_to(rng, 3, |rng| rng.u32(..spread * 3)),
            words: up_to(rng, 2, random_text),
            mass_bits: random_mass(rng).to_bits(),
            unindexed: rng.u32(..),
        }
    }

    /// This row with some fields of `other`, so that most keys stay as they are.
    pub fn mixed_with(&self, other: Self, rng: &mut Rng) -> Self {
        let (mut mixed, one_in) = (self.clone(), pick(rng, &[2, 6, 20]));
        macro_rules! mix {
            ($($field:ident)*) => { $(if rng.u8(..one_in) == 0 { mixed.$field = other.$field; })* };
        }
        mix!(id bin serial rank stock due tilt place code maker note priority);
        mix!(tags aliases sizes ports words mass_bits unindexed);
        if rng.u8(..4) == 0 {
            rng.shuffle(&mut mixed.sizes);
            mixed.ports.pop();
            mixed.words.reverse();
        }
        mixed
    }
}
