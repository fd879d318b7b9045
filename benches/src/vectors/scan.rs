//! The scan that a careful programmer writes: one flat array of vectors of length 1, and fused vector instructions.

use pulp::{Arch, Simd, WithSimd};

use super::{BEST, Vector};

/// The places of the best among `places`, best first.
pub fn best(rows: &[Vector], places: impl Iterator<Item = usize>, query: &Vector) -> Vec<usize> {
    Arch::new().dispatch(Scan { rows, places, query })
}

struct Scan<'a, Places> {
    rows: &'a [Vector],
    places: Places,
    query: &'a Vector,
}

impl<Places: Iterator<Item = usize>> WithSimd for Scan<'_, Places> {
    type Output = Vec<usize>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<usize> {
        let (query, mut best) = (S::as_simd_f32s(self.query).0, [(f32::NEG_INFINITY, usize::MAX); BEST]);
        for place in self.places {
            let mut sums = [simd.splat_f32s(0.0); 4];
            for (a, b) in query.chunks_exact(4).zip(S::as_simd_f32s(&self.rows[place]).0.chunks_exact(4)) {
                for lane in 0..4 {
                    sums[lane] = simd.mul_add_e_f32s(a[lane], b[lane], sums[lane]);
                }
            }
            let product =
                simd.reduce_sum_f32s(simd.add_f32s(simd.add_f32s(sums[0], sums[1]), simd.add_f32s(sums[2], sums[3])));
            if product > best[BEST - 1].0 {
                best[BEST - 1] = (product, place);
                best.sort_by(|a, b| b.0.total_cmp(&a.0));
            }
        }
        best.map(|(_, place)| place).into()
    }
}
