//! A bit for each part of a vector: its sign, after a fixed rotation.
//!
//! The estimate and its deviation are those of RaBitQ, by Gao and Long. The bound that they give holds
//! for most rows, and not for all. So the order is approximate.

use super::columns::{BLOCK, Columns, MOST_IN_TABLE, Table};
use super::kernels::dot;
use super::key::Coding;
use super::metric::ROUNDING;
use super::rotation::rotated;
use alloc::vec;
use alloc::vec::Vec;

const WORD: usize = u64::BITS as usize;

/// A row is taken to be at most this many standard deviations nearer than its code says. That holds for 19 in 20.
const DEVIATIONS: f32 = 1.65;

/// The bits for each part of a query.
const PLANES: usize = 3;
/// The highest level of a part.
const TOP: i32 = (1 << PLANES) - 1;
/// The gap between a query's levels that loses least of normal noise, in standard deviations.
const LEVEL_GAP: f32 = 0.586;
/// What the rounding of the query adds to the deviation of an estimate.
const PROBE_NOISE: f32 = 1.05;

pub struct Approximate;

#[derive(Clone)]
pub struct Probe {
    /// The lowest bit of every part's level, then the next, and so on.
    planes: Vec<u64>,
    /// The same levels, as they are looked up for a block.
    tables: Vec<Table>,
    /// The product with a code whose bits agree with every plane.
    most: i32,
    scale: f32,
}

#[inline(always)]
fn word_of<Part: Copy>(parts: &[Part; WORD], is_set: impl Fn(Part) -> bool) -> u64 {
    let mut word = 0;
    for (bit, &part) in parts.iter().enumerate() {
        word |= u64::from(is_set(part)) << bit;
    }
    word
}

/// For each value of four bits of a code, how far those differ from the levels of their parts.
#[inline(always)]
fn table_of(levels: [i32; 4]) -> Table {
    const { assert!(4 * TOP <= MOST_IN_TABLE as i32) };
    // Each byte of a word is one entry, so a multiplication adds to all the entries that have a bit.
    const ALL: u64 = 0x0101_0101_0101_0101;
    const WITH_BIT: [u64; 3] = [0x0100_0100_0100_0100, 0x0101_0000_0101_0000, 0x0101_0101_0000_0000];
    // A bit that is set differs from the planes that are not, and the other way round.
    let differing = |bit: usize, with: u64| with * (TOP - levels[bit]) as u64 + (ALL - with) * levels[bit] as u64;
    let of_three: u64 = (0..3).map(|bit| differing(bit, WITH_BIT[bit])).sum();
    let [low, high] = [0, ALL].map(|with| u128::from(of_three + differing(3, with)));
    (low | high << 64).to_le_bytes()
}

impl Coding for Approximate {
    type Unit = u64;
    type Probe = Probe;
    const PARTS_IN_UNIT: usize = WORD;
    const SCANNED_FOR_ONE: usize = 8;

    #[inline(always)]
    fn encode(direction: Vec<f32>) -> (Vec<u64>, f32, f32) {
        let parts = rotated(direction, WORD);
        let mut words = vec![0; parts.len() / WORD];
        for (word, parts) in words.iter_mut().zip(parts.as_chunks().0) {
            *word = word_of(parts, |part| part > 0.0);
        }
        let signs: Vec<f32> = parts.iter().map(|&part| 1_f32.copysign(part)).collect();
        // The product of the direction with its own signs. Only a zero vector has less than 1.
        let (own_product, len) = (dot(&parts, &signs).max(1.0), parts.len() as f32);
        let variance = (len / (own_product * own_product) - 1.0).max(0.0) / (len - 1.0);
        (words, own_product.recip(), DEVIATIONS * PROBE_NOISE * libm::sqrtf(variance) + ROUNDING)
    }

    #[inline(always)]
    fn probe(direction: Vec<f32>) -> Probe {
        let parts = rotated(direction, WORD);
        let (width, stretch) = (parts.len() / WORD, libm::sqrtf(parts.len() as f32) / LEVEL_GAP);
        let level = |part: f32| ((part * stretch + (TOP + 1) as f32 / 2.0) as i32).clamp(0, TOP);
        let levels: Vec<i32> = parts.iter().map(|&part| level(part)).collect();
        let mut planes = vec![0; PLANES * width];
        for (at, word) in planes.iter_mut().enumerate() {
            *word = word_of(&levels.as_chunks().0[at % width], |level| level >> (at / width) & 1 == 1);
        }
        let own_product = dot(&parts, &Vec::from_iter(levels.iter().map(|level| (2 * level - TOP) as f32)));
        let tables = levels.as_chunks().0.iter().map(|&levels| table_of(levels)).collect();
        Probe { planes, tables, most: TOP * parts.len() as i32, scale: own_product.max(1.0).recip() }
    }

    #[inline(always)]
    fn product(probe: &Probe, units: &[u64]) -> i32 {
        let (planes, mut differing) = (&probe.planes[..PLANES * units.len()], 0);
        for plane in 0..PLANES {
            let mut in_plane = 0;
            for (word, unit) in planes[plane * units.len()..].iter().zip(units) {
                in_plane += (word ^ unit).count_ones();
            }
            differing += in_plane << plane;
        }
        probe.most - 2 * differing as i32
    }

    fn update_columns(columns: &mut Columns, place: usize, units: &[u64]) {
        columns.set(place, units);
    }

    #[inline(always)]
    fn block_of_products(probe: &Probe, columns: &Columns, block: usize) -> Option<[i32; BLOCK]> {
        let mut sums = columns.sums(block, &probe.tables)?;
        for sum in &mut sums {
            *sum = probe.most - 2 * *sum;
        }
        Some(sums)
    }

    /// Only what lies across the query adds noise, so the error shrinks as the cosine grows.
    #[inline(always)]
    fn most_cosine(probe: &Probe, product: i32, scale: f32, error: f32) -> f32 {
        let estimate = product as f32 * probe.scale * scale;
        estimate + error * (1.0 - 0.4 * estimate * estimate)
    }
}
