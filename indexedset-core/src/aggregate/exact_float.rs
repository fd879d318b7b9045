//! A sum of floats with no rounding until it is read.
//!
//! Every finite `f64` is a whole multiple of 2^-1074, so the sum is one wide integer. Its digits
//! are 64 bits apart but 128 bits wide. Adding then needs no carry, and removing is its exact
//! inverse. Only the digits that were ever touched are stored: for values of like size, two or three.
//!
//! Invariant: the finite values sum to Σ `digits[i]` · 2^(64 · (`first` + i) − 1074).

use super::Sign;
use arrayvec::ArrayVec;
use smallvec::SmallVec;

const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
/// Enough digits for the greatest float, and for the carries of a full set.
const MAX_DIGITS: usize = 35;

#[derive(Default)]
pub struct ExactFloatSum {
    digits: SmallVec<[i128; 3]>,
    first: usize,
    /// The values that have no digits. Counting them lets their removal heal the sum.
    nans: i64,
    positive_infinities: i64,
    negative_infinities: i64,
}

impl ExactFloatSum {
    pub(super) fn count(&mut self, value: f64, sign: Sign) {
        let step: i64 = if sign == Sign::Add { 1 } else { -1 };
        match value {
            0.0 => {}
            f64::INFINITY => self.positive_infinities += step,
            f64::NEG_INFINITY => self.negative_infinities += step,
            _ if value.is_nan() => self.nans += step,
            _ => {
                let bits = value.abs().to_bits();
                // A subnormal float has the scale of the least normal one, and no hidden bit.
                let shift = (bits >> FRACTION_BITS).saturating_sub(1);
                let wide = u128::from(bits - (shift << FRACTION_BITS)) << (shift % 64);
                let factor = i128::from(if value < 0.0 { -step } else { step });
                let [low, high] = self.pair_at(shift as usize / 64);
                *low += factor * i128::from(wide as u64);
                *high += factor * (wide >> 64) as i128;
            }
        }
    }

    fn pair_at(&mut self, place: usize) -> &mut [i128; 2] {
        if self.digits.is_empty() {
            self.first = place;
        }
        while self.first > place {
            self.digits.insert(0, 0);
            self.first -= 1;
        }
        let at = place - self.first;
        self.digits.resize(self.digits.len().max(at + 2), 0);
        self.digits[at..].first_chunk_mut().expect("two digits were just made")
    }

    /// The digits of `factor` times the sum, with all carries done, unless that is negative.
    fn carried(&self, factor: i128) -> Option<ArrayVec<u64, MAX_DIGITS>> {
        let (mut digits, mut carry) = (ArrayVec::new(), 0);
        for digit in self.digits.iter().chain(&[0]) {
            let total = factor * digit + carry;
            digits.push(total as u64);
            carry = total >> 64;
        }
        (carry >= 0).then_some(digits)
    }

    /// The float nearest to the sum over 2^(64 · `dropped_digits`), with ties to even.
    pub(super) fn rounded(&self, dropped_digits: usize) -> f64 {
        match (self.nans > 0, self.positive_infinities > 0, self.negative_infinities > 0) {
            (true, ..) | (_, true, true) => return f64::NAN,
            (_, true, _) => return f64::INFINITY,
            (.., true) => return f64::NEG_INFINITY,
            _ => {}
        }
        let (sign, digits) = match self.carried(1) {
            Some(digits) => (1.0, digits),
            None => (-1.0, self.carried(-1).expect("a negative sum has a positive opposite")),
        };
        let Some(top) = digits.iter().rposition(|&digit| digit != 0) else { return 0.0 };
        let place = self.first + top - dropped_digits;
        // The top two digits hold the float's bits and more. All below them can only break a tie.
        let below = top.checked_sub(1).map_or(0, |next| digits[next]);
        let is_inexact = digits[..top.saturating_sub(1)].iter().any(|&digit| digit != 0);
        let leading = (u128::from(digits[top]) << 64) | u128::from(below) | u128::from(is_inexact);

        // The number of the sum's low bits that a float cannot hold. It is also the float's scale.
        let shift = (64 * place as u32 + digits[top].ilog2()).saturating_sub(FRACTION_BITS);
        let cut = shift + 64 - 64 * place as u32;
        let (kept, rest, half) = ((leading >> cut) as u64, leading & ((1 << cut) - 1), 1 << (cut - 1));
        let mantissa = kept + u64::from(rest > half || (rest == half && kept % 2 == 1));
        // The hidden bit, and a carry out of the mantissa, both add to the exponent.
        let bits = (u64::from(shift) << FRACTION_BITS) + mantissa;
        sign * f64::from_bits(bits.min(f64::INFINITY.to_bits()))
    }

    pub(super) fn divided_by(&self, divisor: f64) -> f64 {
        const ONE_DIGIT: f64 = (1_u128 << 64) as f64;
        match self.rounded(0) {
            // The mean of finite values is finite, even if their sum is too large for a float.
            sum if sum.is_infinite() => self.rounded(1) / divisor * ONE_DIGIT,
            sum => sum / divisor,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sum_of(values: &[f64]) -> ExactFloatSum {
        let mut sum = ExactFloatSum::default();
        values.iter().for_each(|&value| sum.count(value, Sign::Add));
        sum
    }

    /// Adding two floats in hardware is correctly rounded, so it is an oracle for every scale.
    #[test]
    fn two_values_sum_as_in_hardware_whatever_came_and_went() {
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..100_000 {
            let a = f64::from_bits(random.u64(..) >> [0, 0, 0, 7, 12, 40][random.usize(..6)] << random.u32(..2));
            let nearby = a.to_bits().wrapping_add_signed(random.i64(-60..60) << FRACTION_BITS) ^ (random.u64(..) << 63);
            let b = f64::from_bits((nearby ^ (random.u64(..) >> 12)) & (u64::MAX << random.u32(..53)));
            let passing = f64::from_bits(random.u64(..));
            let mut sum = sum_of(&[a, passing, b]);
            sum.count(passing, Sign::Remove);
            assert!(sum.rounded(0) == a + b || (sum.rounded(0).is_nan() && (a + b).is_nan()), "{a:e} + {b:e}");
        }
    }

    #[test]
    fn a_tiny_value_breaks_a_tie() {
        let half_step = f64::EPSILON / 2.0;
        assert_eq!(sum_of(&[1.0, half_step]).rounded(0), 1.0);
        assert_eq!(sum_of(&[1.0, half_step, 1e-300]).rounded(0), 1.0 + f64::EPSILON);
        assert_eq!(sum_of(&[-1.0, -f64::EPSILON, -half_step, 1e-300]).rounded(0), -1.0 - f64::EPSILON);
    }

    #[test]
    fn values_past_the_greatest_float_still_cancel_and_have_a_mean() {
        assert_eq!(sum_of(&[f64::MAX, f64::MAX]).rounded(0), f64::INFINITY);
        assert_eq!(sum_of(&[f64::MAX, f64::MAX]).divided_by(2.0), f64::MAX);
        assert_eq!(sum_of(&[f64::MAX, f64::MAX, -f64::MAX]).rounded(0), f64::MAX);
        assert_eq!(sum_of(&[f64::NEG_INFINITY, 1.0]).divided_by(2.0), f64::NEG_INFINITY);
        assert!(sum_of(&[f64::INFINITY, f64::NEG_INFINITY]).rounded(0).is_nan());
    }
}
