//! Reads sorted texts as a trie, to find a word with gaps between its letters.

use super::class::{Class, class_of, next_possible_gap};
use super::utf8::{END, first_code_point};
use alloc::vec::Vec;
use core::ops::Range;

/// Up to this many texts are cheaper to read than to tell apart by their next chars.
const FEW_TEXTS: usize = 48;

/// The keys of an ordered index, or the suffixes of a substring index.
pub(crate) trait SortedTexts {
    /// A walk goes no deeper than this many bytes.
    const DEPTH: usize;

    fn all_ranks(&self) -> Range<usize>;

    /// The number of texts that are less than `prefix`. It is known to be `within`, or at its end.
    fn rank_of(&self, prefix: &[u8], within: Range<usize>) -> usize;

    /// The texts that begin with `prefix`. They are known to lie `within`.
    fn ranks_of(&self, prefix: &[u8], within: Range<usize>) -> Range<usize>;

    /// It may go on past an [`END`].
    fn text_at(&self, rank: usize) -> &[u8];
}

pub(crate) fn push_char(bytes: &mut Vec<u8>, c: char) {
    bytes.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
}

/// Visits each gap that follows `prefix` in the texts at `ranks`, as the longer prefix, and the ranks from its first text on.
pub(crate) fn for_each_gap(
    texts: &impl SortedTexts,
    prefix: &mut Vec<u8>,
    mut ranks: Range<usize>,
    visit: &mut dyn FnMut(&mut Vec<u8>, Range<usize>),
) {
    let (len, mut code) = (prefix.len(), 0);
    while let Some(least) = char::from_u32(next_possible_gap(code)) {
        push_char(prefix, least);
        ranks.start = texts.rank_of(prefix, ranks.clone());
        prefix.truncate(len);
        let rest = if ranks.is_empty() { &[END] } else { &texts.text_at(ranks.start)[len..] };
        if rest[0] == END {
            return;
        }
        let (found, width) = first_code_point(rest);
        if class_of(found) != Class::Letter {
            prefix.extend_from_slice(&rest[..width]);
            visit(prefix, ranks.clone());
            prefix.truncate(len);
        }
        code = found + 1;
    }
}

/// Ranks that hold every text that begins with `word` once one gap or more is taken out, and some other texts.
///
/// Gaps before the word count only with `leading_gaps`.
pub(crate) fn with_gaps(texts: &impl SortedTexts, word: &str, leading_gaps: bool) -> Vec<Range<usize>> {
    let mut walk = GapWalk { texts, word, leading_gaps, found: Vec::new() };
    walk.visit(&mut Vec::with_capacity(16), texts.all_ranks(), word);
    walk.found
}

struct GapWalk<'walk, Texts> {
    texts: &'walk Texts,
    word: &'walk str,
    leading_gaps: bool,
    found: Vec<Range<usize>>,
}

impl<Texts: SortedTexts> GapWalk<'_, Texts> {
    /// The texts that begin with `prefix` lie `within`, and must go on with `rest`.
    fn visit(&mut self, prefix: &mut Vec<u8>, within: Range<usize>, rest: &str) {
        let (len, mut chars) = (prefix.len(), rest.chars());
        if rest.is_empty() && len == self.word.len() {
            return;
        }
        let ranks = if len == 0 { within } else { self.texts.ranks_of(prefix, within) };
        let can_branch = ranks.len() > FEW_TEXTS && len + size_of::<char>() <= Texts::DEPTH;
        let Some(next) = chars.next().filter(|_| can_branch) else {
            return self.found.extend((!ranks.is_empty()).then_some(ranks));
        };
        if len > 0 || self.leading_gaps {
            for_each_gap(self.texts, prefix, ranks.clone(), &mut |prefix, within| self.visit(prefix, within, rest));
        }
        push_char(prefix, next);
        self.visit(prefix, ranks, chars.as_str());
        prefix.truncate(len);
    }
}
