//! A byte for each part of a vector. Its error is known, so the order stays exact.

use super::kernels::Multiplier;
use super::key::Coding;
use super::metric::{ROUNDING, length_of};
use alloc::vec;
use alloc::vec::Vec;

pub struct Exact;

#[derive(Clone)]
pub struct Probe {
    steps: Vec<i16>,
    scale: f32,
    error: f32,
    multiplier: Multiplier,
}

/// Rounds each part to one of `most` steps on either side of zero. Gives those, their size, and the length of what was lost.
#[inline(always)]
fn round<Step: Copy + Default>(
    mut direction: Vec<f32>,
    most: f32,
    narrow: impl Fn(i32) -> Step,
) -> (Vec<Step>, f32, f32) {
    // Adding this leaves a float no bits for a fraction. Its last bits are then the nearest whole number.
    const SHIFT: f32 = 12_582_912.0;
    let greatest = f32::from_bits(direction.iter().fold(0, |greatest, part| part.abs().to_bits().max(greatest)));
    let (scale, mut steps) = (greatest.max(1e-20) / most, vec![Step::default(); direction.len()]);
    let stretch = scale.recip();
    for (part, step) in direction.iter_mut().zip(&mut steps) {
        let shifted = *part * stretch + SHIFT;
        *step = narrow(shifted.to_bits() as i32);
        *part -= (shifted - SHIFT) * scale;
    }
    (steps, scale, length_of(&direction) as f32)
}

impl Coding for Exact {
    type Unit = i8;
    type Probe = Probe;
    const PARTS_IN_UNIT: usize = 1;
    const SCANNED_FOR_ONE: usize = 4;

    #[inline(always)]
    fn encode(direction: Vec<f32>) -> (Vec<i8>, f32, f32) {
        round(direction, i8::MAX.into(), |step| step as i8)
    }

    #[inline(always)]
    fn probe(direction: Vec<f32>) -> Probe {
        // No product may overflow.
        let most = (i32::MAX as usize / i8::MAX as usize / direction.len().max(1)).clamp(1, i16::MAX as usize);
        let (steps, scale, error) = round(direction, most as f32, |step| step as i16);
        Probe { steps, scale, error, multiplier: Multiplier::new() }
    }

    #[inline(always)]
    fn product(probe: &Probe, units: &[i8]) -> i32 {
        probe.multiplier.product(&probe.steps[..units.len()], units)
    }

    /// What was lost of one direction adds at most its own length, times that of the other.
    #[inline(always)]
    fn most_cosine(probe: &Probe, product: i32, scale: f32, error: f32) -> f32 {
        product as f32 * probe.scale * scale + error * (1.0 + probe.error) + (probe.error + ROUNDING)
    }
}
