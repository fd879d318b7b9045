//! The shape of text that an index keeps its own, perhaps folded, copy of.

pub(crate) mod compact;
pub(crate) mod probe;

use super::{HashQuery, HashShape, OrdQuery, OrdShape, Shape};
use crate::text::{fold, fold_leniently, fold_unique, fold_unique_leniently};
use alloc::borrow::Cow;
use compact::CompactText;
use core::cmp::Ordering;
use core::hash::Hasher;
use probe::Probe;

/// The size of the pieces in which a huge query is measured.
const PIECE_BYTES: usize = 4096;
/// More than the bytes that two pieces can lose when they are folded as one, since a letter then takes up its marks.
const CUT_BYTES: usize = 64;

/// Which differences between texts a key ignores.
#[derive(Clone, Copy, PartialEq)]
pub struct Folding {
    case: bool,
    accents: bool,
    /// It is set only with both others.
    lenient: bool,
    /// Whether rows clash by this folding, which must then stay as it was released. See `text::wide`.
    unique: bool,
}

impl Folding {
    pub(crate) const NONE: Self = Text::<false>::FOLDING;

    #[inline]
    pub(crate) fn apply(self, text: &str) -> Cow<'_, str> {
        match (self.lenient, self.unique) {
            (true, true) => fold_unique_leniently(text),
            (true, false) => fold_leniently(text),
            (false, true) => fold_unique(text, self.case, self.accents),
            (false, false) => fold(text, self.case, self.accents),
        }
    }

    /// Whether `query` is sure to fold to more than `edits` chars beyond the longest of `count` keys, and so matches none.
    ///
    /// Folding can make a text eleven times as long, so a huge query is first measured a piece at a time. The keys are
    /// read only for a query with more bytes than there are keys, so that never costs more than folding it would.
    #[inline]
    pub(crate) fn is_too_long<'key>(
        self,
        query: &str,
        edits: usize,
        count: usize,
        mut keys: impl Iterator<Item = &'key CompactText>,
    ) -> bool {
        (self.case || self.accents) && query.len() > PIECE_BYTES.max(count) && self.outgrows(query, edits, &mut keys)
    }

    #[cold]
    fn outgrows(self, mut query: &str, edits: usize, keys: &mut dyn Iterator<Item = &CompactText>) -> bool {
        let longest = keys.map(|key| key.as_bytes().len()).max().unwrap_or(0);
        let mut room = longest.saturating_add(edits.saturating_mul(size_of::<char>()));
        while let Some((piece, rest)) = (PIECE_BYTES..query.len()).find_map(|end| query.split_at_checked(end)) {
            let Some(left) = room.checked_sub(self.apply(piece).len().saturating_sub(CUT_BYTES)) else { return true };
            (room, query) = (left, rest);
        }
        false
    }

    /// Prepares `text` for comparing with stored keys. ASCII needs no allocation.
    #[inline]
    pub(crate) fn probe(self, text: &str) -> Probe<'_> {
        if self.case && text.is_ascii() && !(self.lenient && text.contains('`')) {
            Probe::lowering_ascii(text)
        } else {
            Probe::new(self.apply(text))
        }
    }
}

/// A text key. Any `AsRef<str>` looks it up.
pub struct Text<
    const IGNORE_CASE: bool = false,
    const IGNORE_ACCENTS: bool = false,
    const LENIENT: bool = false,
    const UNIQUE: bool = false,
>;

/// Lets code be generic over every [`Text`] with one parameter.
pub trait TextShape: OrdShape<Key = CompactText> {
    const FOLDING: Folding;

    /// Makes the stored form of a key.
    #[inline]
    fn store(text: &str) -> CompactText {
        Self::FOLDING.probe(text).into_key()
    }
}

impl<const CASE: bool, const ACCENTS: bool, const LENIENT: bool, const UNIQUE: bool> TextShape
    for Text<CASE, ACCENTS, LENIENT, UNIQUE>
{
    const FOLDING: Folding = Folding { case: CASE, accents: ACCENTS, lenient: LENIENT, unique: UNIQUE };
}

impl<const CASE: bool, const ACCENTS: bool, const LENIENT: bool, const UNIQUE: bool> Shape
    for Text<CASE, ACCENTS, LENIENT, UNIQUE>
{
    type Key = CompactText;
    const TRUSTED: bool = true;
}

impl<const CASE: bool, const ACCENTS: bool, const LENIENT: bool, const UNIQUE: bool> HashShape
    for Text<CASE, ACCENTS, LENIENT, UNIQUE>
{
    #[inline]
    fn hash<H: Hasher>(key: &CompactText, state: &mut H) {
        Probe::of_key(key).hash(state);
    }

    #[inline]
    fn equal(a: &CompactText, b: &CompactText) -> bool {
        a.compare(b).is_eq()
    }
}

impl<const CASE: bool, const ACCENTS: bool, const LENIENT: bool, const UNIQUE: bool> OrdShape
    for Text<CASE, ACCENTS, LENIENT, UNIQUE>
{
    #[inline]
    fn compare(a: &CompactText, b: &CompactText) -> Ordering {
        a.compare(b)
    }
}

#[diagnostic::do_not_recommend]
impl<Query: AsRef<str> + ?Sized, const CASE: bool, const ACCENTS: bool, const LENIENT: bool, const UNIQUE: bool>
    HashQuery<Text<CASE, ACCENTS, LENIENT, UNIQUE>> for Query
{
    #[inline]
    fn is_longer_than<'key>(&self, count: usize, keys: impl Iterator<Item = &'key CompactText>) -> bool
    where
        CompactText: 'key,
    {
        Text::<CASE, ACCENTS, LENIENT, UNIQUE>::FOLDING.is_too_long(self.as_ref(), 0, count, keys)
    }

    #[inline]
    fn matcher<H: Hasher>(&self, mut state: H) -> (H, impl Fn(&CompactText) -> bool) {
        let probe = Text::<CASE, ACCENTS, LENIENT, UNIQUE>::FOLDING.probe(self.as_ref());
        probe.hash(&mut state);
        (state, move |key| probe.order_of(key).is_eq())
    }
}

#[diagnostic::do_not_recommend]
impl<Query: AsRef<str> + ?Sized, const CASE: bool, const ACCENTS: bool, const LENIENT: bool, const UNIQUE: bool>
    OrdQuery<Text<CASE, ACCENTS, LENIENT, UNIQUE>> for Query
{
    #[inline]
    fn is_longer_than<'key>(&self, count: usize, keys: impl Iterator<Item = &'key CompactText>) -> bool
    where
        CompactText: 'key,
    {
        Text::<CASE, ACCENTS, LENIENT, UNIQUE>::FOLDING.is_too_long(self.as_ref(), 0, count, keys)
    }

    #[inline]
    fn comparer(&self) -> impl Fn(&CompactText) -> Ordering {
        let probe = Text::<CASE, ACCENTS, LENIENT, UNIQUE>::FOLDING.probe(self.as_ref());
        move |key| probe.order_of(key)
    }
}
