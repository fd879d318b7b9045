//! The shape of text that an index keeps its own, perhaps folded, copy of.

pub(crate) mod compact;
pub(crate) mod probe;

use super::{HashQuery, HashShape, OrdQuery, OrdShape, Shape};
use crate::text::{fold, fold_leniently};
use alloc::borrow::Cow;
use compact::CompactText;
use core::cmp::Ordering;
use core::hash::Hasher;
use probe::Probe;

/// Which differences between texts a key ignores.
#[derive(Clone, Copy, PartialEq)]
pub struct Folding {
    case: bool,
    accents: bool,
    /// It is set only with both others.
    lenient: bool,
}

impl Folding {
    pub(crate) const NONE: Self = Text::<false>::FOLDING;

    #[inline]
    pub(crate) fn apply(self, text: &str) -> Cow<'_, str> {
        if self.lenient {
            fold_leniently(text)
        } else if self.case || self.accents {
            fold(text, self.case, self.accents)
        } else {
            Cow::Borrowed(text)
        }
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
pub struct Text<const IGNORE_CASE: bool = false, const IGNORE_ACCENTS: bool = false, const LENIENT: bool = false>;

/// Lets code be generic over every [`Text`] with one parameter.
pub trait TextShape: OrdShape<Key = CompactText> {
    const FOLDING: Folding;

    /// Makes the stored form of a key.
    #[inline]
    fn store(text: &str) -> CompactText {
        Self::FOLDING.probe(text).into_key()
    }
}

impl<const CASE: bool, const ACCENTS: bool, const LENIENT: bool> TextShape for Text<CASE, ACCENTS, LENIENT> {
    const FOLDING: Folding = Folding { case: CASE, accents: ACCENTS, lenient: LENIENT };
}

impl<const CASE: bool, const ACCENTS: bool, const LENIENT: bool> Shape for Text<CASE, ACCENTS, LENIENT> {
    type Key = CompactText;
    const TRUSTED: bool = true;
}

impl<const CASE: bool, const ACCENTS: bool, const LENIENT: bool> HashShape for Text<CASE, ACCENTS, LENIENT> {
    #[inline]
    fn hash<H: Hasher>(key: &CompactText, state: &mut H) {
        Probe::of_key(key).hash(state);
    }

    #[inline]
    fn equal(a: &CompactText, b: &CompactText) -> bool {
        a.compare(b).is_eq()
    }
}

impl<const CASE: bool, const ACCENTS: bool, const LENIENT: bool> OrdShape for Text<CASE, ACCENTS, LENIENT> {
    #[inline]
    fn compare(a: &CompactText, b: &CompactText) -> Ordering {
        a.compare(b)
    }
}

#[diagnostic::do_not_recommend]
impl<Query: AsRef<str> + ?Sized, const CASE: bool, const ACCENTS: bool, const LENIENT: bool>
    HashQuery<Text<CASE, ACCENTS, LENIENT>> for Query
{
    #[inline]
    fn matcher<H: Hasher>(&self, mut state: H) -> (H, impl Fn(&CompactText) -> bool) {
        let probe = Text::<CASE, ACCENTS, LENIENT>::FOLDING.probe(self.as_ref());
        probe.hash(&mut state);
        (state, move |key| probe.order_of(key).is_eq())
    }
}

#[diagnostic::do_not_recommend]
impl<Query: AsRef<str> + ?Sized, const CASE: bool, const ACCENTS: bool, const LENIENT: bool>
    OrdQuery<Text<CASE, ACCENTS, LENIENT>> for Query
{
    #[inline]
    fn comparer(&self) -> impl Fn(&CompactText) -> Ordering {
        let probe = Text::<CASE, ACCENTS, LENIENT>::FOLDING.probe(self.as_ref());
        move |key| probe.order_of(key)
    }
}
