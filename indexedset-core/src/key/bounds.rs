//! The ranges that `range_k` takes.
//!
//! `RangeBounds` alone would not do: it cannot take `"a".."c"` for a `String`, and with
//! `&from..&to` it needs an annotation.

use super::Shape;
use super::operand::{Fixed, Itself, Open, OrdOperand, Pointee};
use core::cmp::Ordering;
use core::ops::{Bound, Range, RangeBounds, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

/// Bounds on a key: `1..=3`, `..`, `2.5..`, `"a".."c"`, `&from..&to`, or a pair of `Bound`s.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a range of this key",
    label = "expected a range such as `1..=3`, `..`, `\"a\"..\"c\"` or `&from..&to`, or a pair of `Bound`s",
    note = "pass any other `RangeBounds` as `(range.start_bound(), range.end_bound())`"
)]
pub trait KeyRange<S: Shape, Form = Fixed> {
    /// The lower bound, as a function that tells how a stored key compares with it.
    #[doc(hidden)]
    fn lower(&self) -> Bound<impl Fn(&S::Key) -> Ordering>;
    /// The upper bound, likewise.
    #[doc(hidden)]
    fn upper(&self) -> Bound<impl Fn(&S::Key) -> Ordering>;
    #[doc(hidden)]
    fn excludes_lower(&self) -> bool {
        false
    }
    #[doc(hidden)]
    fn includes_upper(&self) -> bool {
        false
    }
}

macro_rules! bounded {
    ($($range:ty),*) => {$(
        impl<S: Shape, Form, End: OrdOperand<S, Form>> KeyRange<S, Form> for $range {
            #[inline]
            fn lower(&self) -> Bound<impl Fn(&S::Key) -> Ordering> {
                RangeBounds::<End>::start_bound(self).map(End::operand_comparer)
            }

            #[inline]
            fn upper(&self) -> Bound<impl Fn(&S::Key) -> Ordering> {
                RangeBounds::<End>::end_bound(self).map(End::operand_comparer)
            }

            #[inline]
            fn excludes_lower(&self) -> bool {
                matches!(RangeBounds::<End>::start_bound(self), Bound::Excluded(_))
            }

            #[inline]
            fn includes_upper(&self) -> bool {
                matches!(RangeBounds::<End>::end_bound(self), Bound::Included(_))
            }
        }
    )*};
}

bounded!(
    Range<End>,
    RangeInclusive<End>,
    RangeFrom<End>,
    RangeTo<End>,
    RangeToInclusive<End>,
    (Bound<End>, Bound<End>)
);

/// `..` has no end to infer a form from, so it has just one of the `Open` forms.
macro_rules! unbounded {
    ($($form:ty),*) => {$(
        impl<S: Shape> KeyRange<S, $form> for RangeFull {
            #[inline]
            fn lower(&self) -> Bound<impl Fn(&S::Key) -> Ordering> {
                Bound::<fn(&S::Key) -> Ordering>::Unbounded
            }

            #[inline]
            fn upper(&self) -> Bound<impl Fn(&S::Key) -> Ordering> {
                Bound::<fn(&S::Key) -> Ordering>::Unbounded
            }
        }
    )*};
}

unbounded!(Fixed, Pointee, Open<Itself>);
