//! The bounds that `overlapping_k` takes.

use crate::key::Shape;
use crate::key::bounds::KeyRange;
use crate::key::operand::Fixed;
use core::ops::{Bound, Range, RangeBounds, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

/// Bounds on the ends of an `interval` key: the same as those of a [`KeyRange`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a range of this key's ends",
    label = "expected a range such as `1..=3`, `..`, `\"a\"..\"c\"` or `&from..&to`, or a pair of `Bound`s"
)]
pub trait IntervalBounds<S: Shape, Form = Fixed>: KeyRange<S, Form> {
    /// Whether the bounds are empty or inverted, or have a NaN.
    #[doc(hidden)]
    fn holds_nothing(&self) -> bool;
}

#[inline]
fn holds_nothing<End: PartialOrd>(bounds: &impl RangeBounds<End>) -> bool {
    use Bound::{Excluded, Included, Unbounded};
    let holds_something = match (bounds.start_bound(), bounds.end_bound()) {
        (Included(lower), Included(upper)) => lower <= upper,
        (Included(lower) | Excluded(lower), Included(upper) | Excluded(upper)) => lower < upper,
        (Included(end) | Excluded(end), Unbounded) | (Unbounded, Included(end) | Excluded(end)) => {
            end.partial_cmp(end).is_some()
        }
        (Unbounded, Unbounded) => true,
    };
    !holds_something
}

macro_rules! with_ends {
    ($($range:ty),*) => {$(
        impl<S: Shape, Form, End: PartialOrd> IntervalBounds<S, Form> for $range
        where
            Self: KeyRange<S, Form>,
        {
            #[inline]
            fn holds_nothing(&self) -> bool {
                holds_nothing::<End>(self)
            }
        }
    )*};
}

with_ends!(
    Range<End>,
    RangeInclusive<End>,
    RangeFrom<End>,
    RangeTo<End>,
    RangeToInclusive<End>,
    (Bound<End>, Bound<End>)
);

impl<S: Shape, Form> IntervalBounds<S, Form> for RangeFull
where
    Self: KeyRange<S, Form>,
{
    fn holds_nothing(&self) -> bool {
        false
    }
}
