//! `#[aggregate(sum)]` on a type that the macro does not know: an alias of a number, or a type with `+=` and `-=`.
//!
//! Generated code reads `IS_NUMBER` of [`IfNumber`], and passes it to [`Addable`], which picks the state.

use super::Aggregate;
use super::sum::{Sum, Summable, Total};
use core::marker::PhantomData;
use core::ops::{AddAssign, SubAssign};

/// Its inherent constant exists for the numbers that have a wider sum. For others the compiler falls back on [`NotNumber`].
pub struct IfNumber<Value>(PhantomData<Value>);

impl<Value: Summable> IfNumber<Value> {
    pub const IS_NUMBER: bool = true;
}

pub trait NotNumber {
    const IS_NUMBER: bool = false;
}

impl<Value> NotNumber for IfNumber<Value> {}

/// It takes `CHECKED`, for the reason that `Wired` gives.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be summed",
    label = "`sum` needs a number, or a type that is `Clone + Default + AddAssign + SubAssign`",
    note = "for another type, use `#[aggregate(with = State)]` and implement `Aggregate` for the state"
)]
pub trait Addable<const IS_NUMBER: bool, const CHECKED: bool = true> {
    type State: Default + Aggregate<Self> + Total<Total = Self::Total>;
    type Total;
    const HOLDS: bool = true;
}

#[diagnostic::do_not_recommend]
impl<Number: Summable> Addable<true> for Number {
    type State = Sum<Number>;
    type Total = Number::Total;
}

#[diagnostic::do_not_recommend]
impl<Value: Clone + Default + AddAssign + SubAssign> Addable<false> for Value {
    type State = OperatorSum<Value>;
    type Total = Value;
}

/// Generated code implements it with `true`, and so has a bound that holds only for a number.
pub trait HasMean<const IS_NUMBER: bool> {}

#[derive(Default)]
pub struct OperatorSum<Value> {
    total: Value,
    values: u32,
}

impl<Value: Clone + Default> Total for OperatorSum<Value> {
    type Total = Value;

    #[inline]
    fn total(sum: Option<&Self>) -> Value {
        sum.map_or_else(Value::default, |sum| sum.total.clone())
    }
}

impl<Value: Clone + Default + AddAssign + SubAssign> Aggregate<Value> for OperatorSum<Value> {
    #[inline]
    fn add(&mut self, value: &Value) {
        self.total += value.clone();
        self.values = self.values.wrapping_add(1);
    }

    #[inline]
    fn remove(&mut self, value: &Value) {
        self.values = self.values.wrapping_sub(1);
        // A type that rounds would otherwise leave a remainder in the sum of nothing.
        if self.values == 0 {
            self.total = Value::default();
        } else {
            self.total -= value.clone();
        }
    }
}
