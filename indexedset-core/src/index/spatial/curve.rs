//! Numbers the points of space so that near ones mostly get near numbers. Only speed depends on it.
//!
//! Nothing tells how far the keys will reach. So space is cut into shells around the origin, each 16
//! times as wide as the last, and each shell has a grid of its own. The curve through a grid is
//! Hilbert's in two dimensions, and Morton's in three.

/// The bits of a place within its shell. The shell's number has those above.
const GRID_BITS: u32 = 54;
/// The doublings from one shell to the next.
const SHELL_BITS: i32 = 4;

/// For an exponent that a normal `f64` has.
#[inline]
pub(super) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// The place of a finite point.
#[inline]
pub(super) fn place<const AXES: usize>(point: [f64; AXES]) -> u64 {
    let exponent = point.iter().map(|coordinate| (coordinate.abs().to_bits() >> 52) as i32).max().unwrap_or(0);
    // Every coordinate is less than two to the power of `reach`. The few that are tinier than any shell share the first.
    let shell = (exponent + 1).max(64) / SHELL_BITS + 1;
    let reach = shell * SHELL_BITS - 1024;
    let half = 1_i32 << (GRID_BITS / AXES as u32 - 1);
    let scale = power_of_two(half.ilog2() as i32 - reach);
    let cell = point.map(|coordinate| ((coordinate * scale + f64::from(half)) as u32).min(2 * half as u32 - 1));
    let within = if AXES == 2 { hilbert(cell[0], cell[1]) } else { morton(&cell) };
    (shell as u64) << GRID_BITS | within
}

/// By the turn of a square and four bits of each coordinate: eight bits of the place, and above them the next turn.
static HILBERT_STEPS: [u16; 1024] = {
    let (mut steps, mut index) = ([0; 1024], 0);
    while index < 1024 {
        // The lower bit of a turn swaps the axes, and the upper one mirrors both.
        let (mut turn, mut place, mut bit) = (index >> 8, 0, 4);
        while bit > 0 {
            bit -= 1;
            let (x, y) = ((index >> (4 + bit) ^ turn >> 1) & 1, (index >> bit ^ turn >> 1) & 1);
            let (x, y) = if turn & 1 == 1 { (y, x) } else { (x, y) };
            place = place << 2 | (3 * x) ^ y;
            turn ^= (1 - y) * (1 + 2 * x);
        }
        steps[index] = (turn << 8 | place) as u16;
        index += 1;
    }
    steps
};

/// For coordinates of 27 bits.
#[inline]
fn hilbert(x: u32, y: u32) -> u64 {
    let (mut turn, mut place) = (0, 0);
    for shift in (0..28).step_by(4).rev() {
        let step = HILBERT_STEPS[(turn | (x << 1 >> shift & 15) << 4 | y << 1 >> shift & 15) as usize % 1024];
        (turn, place) = (u32::from(step) & 0x300, place << 8 | u64::from(step & 0xFF));
    }
    place >> 2
}

/// For three coordinates of up to 21 bits.
#[inline]
fn morton(cell: &[u32]) -> u64 {
    // Each step moves the upper half of every group of bits away from the lower.
    const STEPS: [(u32, u64); 5] = [
        (32, 0x001F_0000_0000_FFFF),
        (16, 0x001F_0000_FF00_00FF),
        (8, 0x100F_00F0_0F00_F00F),
        (4, 0x10C3_0C30_C30C_30C3),
        (2, 0x1249_2492_4924_9249),
    ];
    let spread = |bits: u32| STEPS.iter().fold(u64::from(bits), |bits, (shift, mask)| (bits | bits << shift) & mask);
    cell.iter().fold(0, |place, &coordinate| place << 1 | spread(coordinate))
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn each_step_of_the_hilbert_curve_goes_to_a_neighbouring_cell() {
        for (shift, offset) in [(0, 0), (0, 5 << 20), (21, 0)] {
            let cells = (0..64 * 64).map(|cell: u32| (cell / 64, cell % 64));
            let mut cells: Vec<(u32, u32)> = cells.collect();
            cells.sort_by_key(|&(x, y)| hilbert(offset + (x << shift), y << shift));
            assert!(cells.windows(2).all(|pair| pair[0].0.abs_diff(pair[1].0) + pair[0].1.abs_diff(pair[1].1) == 1));
        }
    }

    #[test]
    fn morton_takes_a_bit_of_each_coordinate_in_turn() {
        let cell = [0x2_F0F3, 0x1_5A5A, 0x3_FFFF];
        let bits = (0..18).rev().flat_map(|bit| cell.map(|coordinate| u64::from(coordinate >> bit & 1)));
        assert_eq!(morton(&cell), bits.fold(0, |place, bit| place << 1 | bit));
    }

    #[test]
    fn near_points_are_told_apart_at_any_scale() {
        for scale in [1e-280, 1e-9, 1.0, 180.0, 6.4e6, 1e300, f64::MAX] {
            let mut places: Vec<u64> =
                (0..100).map(|step| place([-scale, scale * (1.0 - 1e-6 * f64::from(step))])).collect();
            places.sort_unstable();
            places.dedup();
            assert_eq!(places.len(), 100, "at {scale}");
        }
    }
}
