//! The shape of integers, floats, `bool` and `char`.

use super::{HashQuery, HashShape, OrdQuery, OrdShape, Shape};
use crate::support::{Id, sort};
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

/// A primitive that maps to an integer with the same order and equality.
pub trait Numeric: Copy + PartialOrd {
    type Rank: Copy + Ord + Hash;
    fn rank(self) -> Self::Rank;
    /// The rank without a sign, for sorting by digits.
    fn digits(self) -> u128;
}

macro_rules! numeric {
    ($($number:ty, |$value:ident| $rank_type:ty: $rank:expr, $digits:expr;)*) => {$(
        impl Numeric for $number {
            type Rank = $rank_type;

            #[inline]
            fn rank(self) -> $rank_type {
                let $value = self;
                $rank
            }

            #[inline]
            fn digits(self) -> u128 {
                let $value = self.rank();
                $digits as u128
            }
        }
    )*};
}

macro_rules! unsigned {
    ($($number:ty),*) => { numeric!($($number, |value| $number: value, value;)*); };
}

macro_rules! signed {
    ($($number:ty),*) => { numeric!($($number, |value| $number: value, value.abs_diff(<$number>::MIN);)*); };
}

macro_rules! float {
    ($($float:ty: $bits:ty),*) => { numeric!($($float, |value| $bits: {
        // Adding zero turns `-0.0` into `0.0`. Negative floats then order as their bits do, reversed.
        let bits = (value + 0.0).to_bits() as $bits;
        let ordered = if bits < 0 { bits ^ <$bits>::MAX } else { bits };
        if value.is_nan() { <$bits>::MAX } else { ordered }
    }, value.abs_diff(<$bits>::MIN);)*); };
}

unsigned!(u8, u16, u32, u64, u128, usize, bool, char);
signed!(i8, i16, i32, i64, i128, isize);
float!(f32: i32, f64: i64);

/// A key that is a primitive number, `bool` or `char`.
pub struct Number<N>(PhantomData<fn() -> N>);

impl<N: Numeric> Shape for Number<N> {
    type Key = N;
    const TRUSTED: bool = true;
}

impl<N: Numeric> HashShape for Number<N> {
    #[inline]
    fn hash<H: Hasher>(key: &N, state: &mut H) {
        key.rank().hash(state);
    }

    #[inline]
    fn equal(a: &N, b: &N) -> bool {
        a.rank() == b.rank()
    }
}

impl<N: Numeric> OrdShape for Number<N> {
    #[inline]
    fn compare(a: &N, b: &N) -> Ordering {
        a.rank().cmp(&b.rank())
    }

    #[inline]
    fn is_less(a: &N, b: &N) -> bool {
        a.rank() < b.rank()
    }

    #[inline]
    fn has_nan(key: &N) -> bool {
        key.partial_cmp(key).is_none()
    }

    fn sort(entries: &mut Vec<(N, Id)>) {
        sort::radix_sort(entries, |entry| entry.0.digits());
    }
}

impl<N: Numeric> HashQuery<Number<N>> for N {
    #[inline]
    fn matcher<H: Hasher>(&self, mut state: H) -> (H, impl Fn(&N) -> bool) {
        let rank = self.rank();
        rank.hash(&mut state);
        (state, move |key| key.rank() == rank)
    }
}

/// `get` and its like take a handle too, so the compiler cannot coerce the `&&N` that `filter` gives.
impl<N: Numeric> HashQuery<Number<N>> for &N {
    #[inline]
    fn matcher<H: Hasher>(&self, state: H) -> (H, impl Fn(&N) -> bool) {
        <N as HashQuery<Number<N>>>::matcher(self, state)
    }
}

impl<N: Numeric> OrdQuery<Number<N>> for N {
    #[inline]
    fn comparer(&self) -> impl Fn(&N) -> Ordering {
        let rank = self.rank();
        move |key| key.rank().cmp(&rank)
    }
}
