//! The types that an `interval` key takes, and how the index keeps them.

use crate::key::{OrdShape, Shape};
use core::cmp::Ordering;
use core::marker::PhantomData;
use core::ops::Bound::{self, Excluded, Included, Unbounded};
use core::ops::{Range, RangeBounds, RangeFrom, RangeInclusive};

/// Which bounds the intervals of one key can have. Where the key's type fixes them, only their values are stored.
pub trait BoundKind {
    type Stored<End>;
    const IS_FIXED: bool;

    /// Takes a bound that an interval of this kind can have.
    fn store<End>(bound: Bound<End>) -> Self::Stored<End>;
    fn start<End>(stored: &Self::Stored<End>) -> Bound<&End>;
    fn end<End>(stored: &Self::Stored<End>) -> Bound<&End>;
}

/// The start is always included, and the end is always included or always excluded.
pub struct FixedBounds<const INCLUDES_END: bool>;
pub type HalfOpen = FixedBounds<false>;
pub type Closed = FixedBounds<true>;

/// Each interval has bounds of its own, and may lack either.
pub struct AnyBounds;

impl<const INCLUDES_END: bool> BoundKind for FixedBounds<INCLUDES_END> {
    type Stored<End> = End;
    const IS_FIXED: bool = true;

    #[inline]
    fn store<End>(bound: Bound<End>) -> End {
        let (Included(end) | Excluded(end)) = bound else { unreachable!("these intervals have both ends") };
        end
    }

    #[inline]
    fn start<End>(stored: &End) -> Bound<&End> {
        Included(stored)
    }

    #[inline]
    fn end<End>(stored: &End) -> Bound<&End> {
        if INCLUDES_END { Included(stored) } else { Excluded(stored) }
    }
}

impl BoundKind for AnyBounds {
    type Stored<End> = Bound<End>;
    const IS_FIXED: bool = false;

    #[inline]
    fn store<End>(bound: Bound<End>) -> Bound<End> {
        bound
    }

    #[inline]
    fn start<End>(stored: &Bound<End>) -> Bound<&End> {
        stored.as_ref()
    }

    #[inline]
    fn end<End>(stored: &Bound<End>) -> Bound<&End> {
        stored.as_ref()
    }
}

/// The type of an `interval` key. It takes `CHECKED`, for the reason that `Wired` gives.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an interval",
    label = "`interval` needs a `Range`, a `RangeInclusive`, a `RangeFrom` or a pair of `Bound`s",
    note = "if the ends are two fields, put `interval` on a method that returns `self.start..self.end`",
    note = "for a collection of intervals, add `each`"
)]
pub trait IntervalKey<const CHECKED: bool = true> {
    type End;
    type Kind: BoundKind;
    const HOLDS: bool = true;
    fn bounds(&self) -> [Bound<&Self::End>; 2];
}

macro_rules! interval_keys {
    ($($key:ty => $kind:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<End> IntervalKey for $key {
            type End = End;
            type Kind = $kind;

            #[inline]
            fn bounds(&self) -> [Bound<&End>; 2] {
                [self.start_bound(), self.end_bound()]
            }
        }
    )*};
}

interval_keys!(Range<End> => HalfOpen, RangeFrom<End> => AnyBounds, (Bound<End>, Bound<End>) => AnyBounds);

/// `end_bound` would exclude the end of a range that an iterator has used up.
#[diagnostic::do_not_recommend]
impl<End> IntervalKey for RangeInclusive<End> {
    type End = End;
    type Kind = Closed;

    #[inline]
    fn bounds(&self) -> [Bound<&End>; 2] {
        [Included(self.start()), Included(self.end())]
    }
}

/// Whether anything lies between a start and an end. `compare` orders the start's value against the end's.
#[inline]
pub(super) fn is_before<A, B>(start: Bound<A>, end: Bound<B>, compare: impl FnOnce(A, B) -> Ordering) -> bool {
    match (start, end) {
        (Included(start), Included(end)) => compare(start, end).is_le(),
        (Included(start) | Excluded(start), Included(end) | Excluded(end)) => compare(start, end).is_lt(),
        _ => true,
    }
}

#[inline]
pub(super) fn value_of<End>(bound: Bound<End>) -> Option<End> {
    if let Included(end) | Excluded(end) = bound { Some(end) } else { None }
}

/// Orders two starts, or with `are_ends` two ends, by the place at which they cut the line.
#[inline]
pub(super) fn compare_bounds<S: OrdShape>(a: Bound<&S::Key>, b: Bound<&S::Key>, are_ends: bool) -> Ordering {
    let tightness = |bound| u8::from(!matches!(bound, Unbounded)) + u8::from(matches!(bound, Excluded(_)));
    let by_kind = if are_ends { tightness(b).cmp(&tightness(a)) } else { tightness(a).cmp(&tightness(b)) };
    match (value_of(a), value_of(b)) {
        (Some(a), Some(b)) => S::compare(a, b).then(by_kind),
        _ => by_kind,
    }
}

/// An interval that is not empty, with its ends in their stored form.
pub struct Interval<End, K: BoundKind> {
    start: K::Stored<End>,
    end: K::Stored<End>,
}

impl<End, K: BoundKind> Interval<End, K> {
    #[inline]
    pub(super) fn start(&self) -> Bound<&End> {
        K::start(&self.start)
    }

    #[inline]
    pub(super) fn end(&self) -> Bound<&End> {
        K::end(&self.end)
    }
}

impl<End: Clone, K: BoundKind> Clone for Interval<End, K> {
    #[inline]
    fn clone(&self) -> Self {
        Self { start: K::store(self.start().cloned()), end: K::store(self.end().cloned()) }
    }
}

/// The shape of intervals whose ends have the shape `S`.
pub struct IntervalOf<S, K>(PhantomData<fn() -> (S, K)>);

/// Makes the stored key. It takes `CHECKED`, for the reason that `Wired` gives.
pub trait FromBounds<End, K: BoundKind, const CHECKED: bool = true> {
    /// An empty or inverted interval has none, nor has one with a NaN. `to_stored` makes the stored form of an end.
    fn from_bounds<Written>(
        bounds: [Bound<&Written>; 2],
        to_stored: impl Fn(&Written) -> End,
    ) -> Option<Interval<End, K>>;
}

#[diagnostic::do_not_recommend]
impl<S: OrdShape, K: BoundKind> FromBounds<S::Key, K> for IntervalOf<S, K> {
    #[inline]
    fn from_bounds<Written>(
        [start, end]: [Bound<&Written>; 2],
        to_stored: impl Fn(&Written) -> S::Key,
    ) -> Option<Interval<S::Key, K>> {
        let interval = Interval { start: K::store(start.map(&to_stored)), end: K::store(end.map(&to_stored)) };
        let has_nan = |bound| value_of(bound).is_some_and(S::has_nan);
        let (start, end) = (interval.start(), interval.end());
        (is_before(start, end, S::compare) && !has_nan(start) && !has_nan(end)).then_some(interval)
    }
}

impl<S: Shape, K: BoundKind> Shape for IntervalOf<S, K> {
    type Key = Interval<S::Key, K>;
    const TRUSTED: bool = S::TRUSTED;
}

impl<S: OrdShape, K: BoundKind> OrdShape for IntervalOf<S, K> {
    #[inline]
    fn compare(a: &Self::Key, b: &Self::Key) -> Ordering {
        compare_bounds::<S>(a.start(), b.start(), false).then_with(|| compare_bounds::<S>(a.end(), b.end(), true))
    }

    /// Numbers compare so quickly that it is better not to branch.
    #[inline]
    fn is_less(a: &Self::Key, b: &Self::Key) -> bool {
        if K::IS_FIXED && S::TRUSTED && size_of::<S::Key>() <= size_of::<u64>() {
            let is_less = |a, b| value_of(a).zip(value_of(b)).is_some_and(|(a, b)| S::is_less(a, b));
            is_less(a.start(), b.start()) | (!is_less(b.start(), a.start()) & is_less(a.end(), b.end()))
        } else {
            Self::compare(a, b).is_lt()
        }
    }
}
