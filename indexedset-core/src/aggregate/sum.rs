//! The state of `#[aggregate(sum)]` on a number.

use super::exact_float::ExactFloatSum;
use super::{Aggregate, Sign};

/// A number whose sum over any set fits a wider type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be summed",
    label = "`sum` on a type parameter needs an integer of up to 64 bits, or a float",
    note = "for another type, use `#[aggregate(with = State)]` and implement `Aggregate` for the state"
)]
pub trait Summable: Copy {
    type Total;
    type Running: Default;

    fn count(self, running: &mut Self::Running, sign: Sign);
    fn total(running: &Self::Running) -> Self::Total;
    fn mean(running: &Self::Running, values: f64) -> f64;
}

macro_rules! integers {
    ($total:ty: $($number:ty),*) => {$(
        impl Summable for $number {
            type Total = $total;
            type Running = $total;

            #[inline]
            fn count(self, running: &mut $total, sign: Sign) {
                // A set has under 2^32 rows, so this wraps only if a value changes behind its back.
                *running = match sign {
                    Sign::Add => running.wrapping_add(self as $total),
                    Sign::Remove => running.wrapping_sub(self as $total),
                };
            }

            #[inline]
            fn total(running: &$total) -> $total {
                *running
            }

            #[inline]
            fn mean(running: &$total, values: f64) -> f64 {
                *running as f64 / values
            }
        }
    )*};
}

integers!(u64: u8, u16, u32);
integers!(i64: i8, i16, i32);
integers!(u128: u64, usize);
integers!(i128: i64, isize);

macro_rules! floats {
    ($($number:ty),*) => {$(
        impl Summable for $number {
            type Total = f64;
            type Running = ExactFloatSum;

            #[inline]
            fn count(self, running: &mut ExactFloatSum, sign: Sign) {
                running.count(self.into(), sign);
            }

            fn total(running: &ExactFloatSum) -> f64 {
                running.rounded(0)
            }

            fn mean(running: &ExactFloatSum, values: f64) -> f64 {
                running.divided_by(values)
            }
        }
    )*};
}

floats!(f32, f64);

/// The state of a sum.
pub trait Total {
    type Total;

    /// The sum of a group that may have no values.
    fn total(sum: Option<&Self>) -> Self::Total;
}

/// The state of a sum of numbers.
pub trait Mean {
    fn mean(sum: Option<&Self>) -> Option<f64>;
}

pub struct Sum<Number: Summable> {
    running: Number::Running,
    values: u32,
}

impl<Number: Summable> Total for Sum<Number> {
    type Total = Number::Total;

    #[inline]
    fn total(sum: Option<&Self>) -> Number::Total {
        sum.map_or_else(|| Number::total(&Number::Running::default()), |sum| Number::total(&sum.running))
    }
}

impl<Number: Summable> Mean for Sum<Number> {
    #[inline]
    fn mean(sum: Option<&Self>) -> Option<f64> {
        sum.filter(|sum| sum.values > 0).map(|sum| Number::mean(&sum.running, sum.values.into()))
    }
}

impl<Number: Summable> Default for Sum<Number> {
    fn default() -> Self {
        Self { running: Number::Running::default(), values: 0 }
    }
}

impl<Number: Summable> Aggregate<Number> for Sum<Number> {
    #[inline]
    fn add(&mut self, value: &Number) {
        value.count(&mut self.running, Sign::Add);
        self.values = self.values.wrapping_add(1);
    }

    #[inline]
    fn remove(&mut self, value: &Number) {
        value.count(&mut self.running, Sign::Remove);
        self.values = self.values.wrapping_sub(1);
    }
}
