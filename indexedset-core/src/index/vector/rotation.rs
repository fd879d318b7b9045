//! A fixed rotation that spreads any direction evenly over all axes, in O(n log n).

use alloc::vec::Vec;

const ROUNDS: u32 = 3;

/// Pads a vector with zeros to a multiple of `step`, which is a power of two and at least 8, and rotates it.
#[inline(always)]
pub(super) fn rotated(mut parts: Vec<f32>, step: usize) -> Vec<f32> {
    parts.resize(parts.len().next_multiple_of(step), 0.0);
    let len = parts.len();
    // The transform needs a power of two. So it runs on the first so many parts, and then on the last.
    let block = len.checked_ilog2().map_or(0, |bits| 1 << bits);
    for round in 0..ROUNDS {
        flip_signs(&mut parts, round);
        let start = if round % 2 == 0 { 0 } else { len - block };
        hadamard(&mut parts[start..start + block]);
        if block < len {
            let (front, back) = parts.split_at_mut(len / 2);
            mix(front, back, core::f32::consts::FRAC_1_SQRT_2);
        }
    }
    parts
}

#[inline(always)]
fn flip_signs(parts: &mut [f32], round: u32) {
    for (at, part) in parts.iter_mut().enumerate() {
        let noise = (at as u32).wrapping_add((round + 1) << 24).wrapping_mul(0x9E37_79B9);
        let noise = (noise ^ noise >> 15).wrapping_mul(0x85EB_CA6B);
        *part = f32::from_bits(part.to_bits() ^ noise & 1 << 31);
    }
}

/// Replaces each pair by its sum and its difference.
#[inline(always)]
fn mix(front: &mut [f32], back: &mut [f32], scale: f32) {
    for (a, b) in front.iter_mut().zip(back) {
        (*a, *b) = ((*a + *b) * scale, (*a - *b) * scale);
    }
}

/// The Walsh-Hadamard transform, which keeps lengths.
#[inline(always)]
fn hadamard(parts: &mut [f32]) {
    let scale = libm::sqrtf(parts.len() as f32).recip();
    // The first three steps stay within eight parts, and are too short for loops of their own.
    for eight in parts.as_chunks_mut::<8>().0 {
        let mut values = eight.map(|part| part * scale);
        for half in [1, 2, 4] {
            let before = values;
            for (at, value) in values.iter_mut().enumerate() {
                *value = before[at ^ half] + if at & half == 0 { before[at] } else { -before[at] };
            }
        }
        *eight = values;
    }
    let mut half = 8;
    while half < parts.len() {
        for both in parts.chunks_exact_mut(2 * half) {
            let (front, back) = both.split_at_mut(half);
            mix(front, back, 1.0);
        }
        half *= 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec;

    #[test]
    fn axes_stay_at_right_angles_and_are_spread_out() {
        for len in [1, 64, 100, 384, 576, 960] {
            let axis = |at: usize| {
                let mut parts = vec![0.0; len];
                parts[at] = 1.0;
                rotated(parts, 64)
            };
            let axes: Vec<Vec<f32>> = (0..len).step_by(len.div_ceil(12)).map(axis).collect();
            for (first, a) in axes.iter().enumerate() {
                // Normal noise has 0.8 here, and an axis that was left alone nearly nothing.
                assert!(a.iter().map(|part| part.abs()).sum::<f32>() / (a.len() as f32).sqrt() > 0.65, "at {len}");
                for (second, b) in axes.iter().enumerate() {
                    let product: f32 = a.iter().zip(b).map(|(a, b)| a * b).sum();
                    assert!((product - f32::from(first == second)).abs() < 1e-5, "at {len}");
                }
            }
        }
    }
}
