//! The innermost loops, in the widest instructions that the processor has. Every processor gets the same numbers.

use pulp::{Arch, Simd, WithSimd};

/// The sums that run side by side. It fixes the order of the additions, whatever the width of the instructions.
const LANES: usize = 32;

/// AVX2, if it is safe to use. Without `std`, pulp asks only the processor, and not whether the system has enabled
/// AVX. So there it is used only in a build that requires it anyway.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
#[inline(always)]
pub(super) fn avx2() -> Option<pulp::x86::V3> {
    if cfg!(any(feature = "std", target_feature = "avx2")) { pulp::x86::V3::try_new() } else { None }
}

#[inline(always)]
fn best_instructions() -> Arch {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return avx2().map_or(Arch::Scalar, Arch::V3);
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    return Arch::new();
}

/// Lets the compiler use those instructions for plain loops. That works only for code that is inlined into `work`.
#[inline(always)]
pub(super) fn with_best_instructions<T>(work: impl FnOnce() -> T) -> T {
    best_instructions().dispatch(work)
}

pub(super) fn dot(a: &[f32], b: &[f32]) -> f32 {
    best_instructions().dispatch(PairSum::<false>(a, b))
}

pub(super) fn square_of_gap(a: &[f32], b: &[f32]) -> f32 {
    best_instructions().dispatch(PairSum::<true>(a, b))
}

/// The sum of the products of two vectors' parts, or of the squares of their differences.
struct PairSum<'call, const OF_GAPS: bool>(&'call [f32], &'call [f32]);

impl<const OF_GAPS: bool> PairSum<'_, OF_GAPS> {
    #[inline(always)]
    fn add<S: Simd>(simd: S, sums: &mut [f32; LANES], a: &[f32; LANES], b: &[f32; LANES]) {
        let pairs = S::as_simd_f32s(a).0.iter().zip(S::as_simd_f32s(b).0);
        for (sum, (&a, &b)) in S::as_mut_simd_f32s(sums).0.iter_mut().zip(pairs) {
            let (a, b) = if OF_GAPS { (simd.sub_f32s(a, b), simd.sub_f32s(a, b)) } else { (a, b) };
            *sum = simd.add_f32s(*sum, simd.mul_f32s(a, b));
        }
    }
}

impl<const OF_GAPS: bool> WithSimd for PairSum<'_, OF_GAPS> {
    type Output = f32;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f32 {
        let (mut sums, (a, rest_of_a), (b, rest_of_b)) = ([0.0; LANES], self.0.as_chunks(), self.1.as_chunks());
        for (a, b) in a.iter().zip(b) {
            Self::add(simd, &mut sums, a, b);
        }
        if !rest_of_a.is_empty() {
            let padded = |rest: &[f32]| core::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(0.0));
            Self::add(simd, &mut sums, &padded(rest_of_a), &padded(rest_of_b));
        }
        let eight: [f32; 8] =
            core::array::from_fn(|lane| (sums[lane] + sums[lane + 8]) + (sums[lane + 16] + sums[lane + 24]));
        let four: [f32; 4] = core::array::from_fn(|lane| eight[lane] + eight[lane + 4]);
        (four[0] + four[2]) + (four[1] + four[3])
    }
}

/// Multiplies steps of 16 bits by as many of 8. It is made once for many products.
#[derive(Clone, Copy)]
pub struct Multiplier {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    avx2: Option<pulp::x86::V3>,
}

impl Multiplier {
    pub(super) fn new() -> Self {
        Self {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            avx2: avx2(),
        }
    }

    /// The compiler vectorises the plain loop, but with AVX2 it would use only half of each register.
    #[inline(always)]
    pub(super) fn product(self, wide: &[i16], narrow: &[i8]) -> i32 {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if let Some(simd) = self.avx2 {
            let ((wide, rest_of_wide), (narrow, rest_of_narrow)) = (wide.as_chunks::<16>(), narrow.as_chunks::<16>());
            let mut sums = pulp::cast([0_i32; 8]);
            for (&wide, &narrow) in wide.iter().zip(narrow) {
                let products =
                    simd.avx2._mm256_madd_epi16(pulp::cast(wide), simd.avx2._mm256_cvtepi8_epi16(pulp::cast(narrow)));
                sums = simd.avx2._mm256_add_epi32(sums, products);
            }
            let sums: [i32; 8] = pulp::cast(sums);
            return sums.into_iter().fold(plain_product(rest_of_wide, rest_of_narrow), i32::wrapping_add);
        }
        plain_product(wide, narrow)
    }
}

#[inline(always)]
fn plain_product(wide: &[i16], narrow: &[i8]) -> i32 {
    let mut sum = 0_i32;
    for (&wide, &narrow) in wide.iter().zip(narrow) {
        sum = sum.wrapping_add(i32::from(wide) * i32::from(narrow));
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn the_portable_path_gives_the_same_numbers() {
        let mut rng = fastrand::Rng::with_seed(2);
        for len in [0, 1, 31, 32, 100, 384] {
            let [a, b]: [Vec<f32>; 2] = [(); 2].map(|()| (0..len).map(|_| rng.f32() - 0.5).collect());
            assert_eq!(dot(&a, &b), PairSum::<false>(&a, &b).with_simd(pulp::Scalar::new()));
            assert_eq!(square_of_gap(&a, &b), PairSum::<true>(&a, &b).with_simd(pulp::Scalar::new()));
            assert!((dot(&a, &b) - a.iter().zip(&b).map(|(a, b)| a * b).sum::<f32>()).abs() < 1e-5);
            let (wide, narrow): (Vec<i16>, Vec<i8>) = (0..len).map(|_| (rng.i16(..), rng.i8(..))).unzip();
            assert_eq!(Multiplier::new().product(&wide, &narrow), plain_product(&wide, &narrow));
        }
    }
}
