//! The types that an `interval` key takes, and how the index keeps them.

use crate::key::{OrdShape, Shape};
use core::cmp::Ordering;
use core::marker::PhantomData;
use core::ops::{Range, RangeInclusive};

/// Whether intervals hold their end.
pub trait Closure {
    const INCLUDES_END: bool;

    /// Whether an interval reaches a point, given how its end compares with that.
    #[inline]
    fn reaches(end: Ordering) -> bool {
        if Self::INCLUDES_END { end.is_ge() } else { end.is_gt() }
    }
}

pub struct HalfOpen;
pub struct Closed;

impl Closure for HalfOpen {
    const INCLUDES_END: bool = false;
}

impl Closure for Closed {
    const INCLUDES_END: bool = true;
}

/// The type of an `interval` key. It takes `CHECKED`, for the reason that `Wired` gives.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an interval",
    label = "`interval` needs a `Range` or a `RangeInclusive`",
    note = "if the ends are two fields, put `interval` on a method that returns `self.start..self.end`",
    note = "for a collection of intervals, add `each`"
)]
pub trait IntervalKey<const CHECKED: bool = true> {
    type End;
    type Closure: Closure;
    const HOLDS: bool = true;
    fn ends(&self) -> (&Self::End, &Self::End);
}

#[diagnostic::do_not_recommend]
impl<End> IntervalKey for Range<End> {
    type End = End;
    type Closure = HalfOpen;

    #[inline]
    fn ends(&self) -> (&End, &End) {
        (&self.start, &self.end)
    }
}

#[diagnostic::do_not_recommend]
impl<End> IntervalKey for RangeInclusive<End> {
    type End = End;
    type Closure = Closed;

    #[inline]
    fn ends(&self) -> (&End, &End) {
        (self.start(), self.end())
    }
}

/// An interval that is not empty, with its ends in their stored form.
#[derive(Clone)]
pub struct Interval<End> {
    pub(super) start: End,
    pub(super) end: End,
}

/// The shape of intervals whose ends have the shape `S`.
pub struct IntervalOf<S, C>(PhantomData<fn() -> (S, C)>);

/// Makes the stored key. It takes `CHECKED`, for the reason that `Wired` gives.
pub trait FromEnds<End, const CHECKED: bool = true> {
    /// An empty or inverted interval has none, nor has one with a NaN.
    fn from_ends(start: End, end: End) -> Option<Interval<End>>;
}

#[diagnostic::do_not_recommend]
impl<S: OrdShape, C: Closure> FromEnds<S::Key> for IntervalOf<S, C> {
    #[inline]
    fn from_ends(start: S::Key, end: S::Key) -> Option<Interval<S::Key>> {
        let holds_a_point = C::reaches(S::compare(&end, &start)) && !S::has_nan(&start) && !S::has_nan(&end);
        holds_a_point.then_some(Interval { start, end })
    }
}

impl<S: Shape, C> Shape for IntervalOf<S, C> {
    type Key = Interval<S::Key>;
    const TRUSTED: bool = S::TRUSTED;
}

impl<S: OrdShape, C> OrdShape for IntervalOf<S, C> {
    #[inline]
    fn compare(a: &Self::Key, b: &Self::Key) -> Ordering {
        S::compare(&a.start, &b.start).then_with(|| S::compare(&a.end, &b.end))
    }

    /// Numbers compare so quickly that it is better not to branch.
    #[inline]
    fn is_less(a: &Self::Key, b: &Self::Key) -> bool {
        if S::TRUSTED && size_of::<S::Key>() <= size_of::<u64>() {
            S::is_less(&a.start, &b.start) | (!S::is_less(&b.start, &a.start) & S::is_less(&a.end, &b.end))
        } else {
            Self::compare(a, b).is_lt()
        }
    }
}
