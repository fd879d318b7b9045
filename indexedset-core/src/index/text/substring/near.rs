//! Finds where a needle of ranked search may match with one or two edits, swaps among them.
//!
//! This is the suffix filter of Kärkkäinen and Na. Cut the needle into one piece more than there
//! are edits. In every match there is then a piece without an edit, with at most one in the piece
//! after it, and at most two in the two after it. So a walk from each piece branches only where the
//! suffixes are already few.

use alloc::vec::Vec;
use core::ops::Range;

use arrayvec::ArrayVec;

use super::SubstringIndex;
use super::key::{DEPTH, END, Prefix};
use crate::text::needle::{MAX_EDITS, Needle};
use crate::text::utf8;

/// Up to this many suffixes are cheaper to measure than to branch on, by the edits that are left.
const FEW_SUFFIXES: [usize; MAX_EDITS + 1] = [0, 100, 400];

/// The last piece grows until it occurs no more often than this, by the edits.
const FEW_OF_LAST_PIECE: [usize; MAX_EDITS + 1] = [0, 300, 3000];

/// A node of the trie: the suffixes that begin with a prefix.
#[derive(Clone)]
struct TrieNode {
    prefix: Prefix,
    ranks: Range<usize>,
}

struct NearSearch<'walk, const LEAF: usize, const BRANCH: usize> {
    index: &'walk SubstringIndex<LEAF, BRANCH>,
    /// The needle from the first piece of this walk on.
    chars: &'walk [&'walk [u8]],
    /// Where each later piece starts. Each allows one more edit.
    later_pieces: ArrayVec<usize, MAX_EDITS>,
    found: &'walk mut Vec<Range<usize>>,
}

impl<const LEAF: usize, const BRANCH: usize> SubstringIndex<LEAF, BRANCH> {
    /// Visits windows of text that hold, between them, every match with so many `edits`, and the char on each side of it.
    ///
    /// Each comes after a position in it.
    #[inline]
    pub(crate) fn for_each_near<'index>(
        &'index self,
        needle: &Needle,
        edits: usize,
        mut visit: impl FnMut(usize, &'index [u8]),
    ) {
        let records = self.records();
        self.find_near(needle, edits, &mut |ranks, before, after| {
            self.for_each_position(ranks, |position| {
                let if_ascii =
                    records.get(position.wrapping_sub(before)..position + after).filter(|bytes| bytes.is_ascii());
                let window = if_ascii.unwrap_or_else(|| {
                    let around = self.buffer.text_around(position as u32, before, after);
                    &records[around.start as usize..around.end as usize]
                });
                visit(position, window);
            });
        });
    }

    /// How many windows there are for one edit.
    pub(crate) fn count_near(&self, needle: &Needle) -> usize {
        let mut count = 0;
        self.find_near(needle, 1, &mut |ranks, _, _| count += ranks.len());
        count
    }

    /// Reports suffixes, with the chars that their windows have before them and from their start on.
    fn find_near(&self, needle: &Needle, edits: usize, report: &mut dyn FnMut(Range<usize>, usize, usize)) {
        let text = needle.as_str();
        let mut chars: Vec<&[u8]> =
            text.char_indices().map(|(at, c)| &text.as_bytes()[at..at + c.len_utf8()]).collect();
        let pieces = self.piece_starts(text, chars.len(), edits);
        let mut found: Vec<Range<usize>> = Vec::new();
        for (piece, &start) in pieces.iter().enumerate() {
            let mut walk_from = |chars: &[&[u8]]| {
                let later_pieces = pieces[piece + 1..].iter().map(|later| later - start).collect();
                let root = TrieNode { prefix: Prefix::default(), ranks: 0..self.suffixes.len() };
                NearSearch { index: self, chars: &chars[start..], later_pieces, found: &mut found }.visit(&root, 0, 0);
            };
            walk_from(&chars);
            // A swap across the cut counts for the piece before, and yet changes the first char of this one.
            if start > 0 && chars[start - 1] != chars[start] {
                chars.swap(start - 1, start);
                walk_from(&chars);
                chars.swap(start - 1, start);
            }
            let (before, after) = (start + edits.min(start) + 1, chars.len() - start + edits + 1);
            found.sort_unstable_by_key(|ranks| ranks.start);
            let mut visited = 0;
            for ranks in found.drain(..) {
                report(ranks.start.max(visited)..ranks.end, before, after);
                visited = visited.max(ranks.end);
            }
        }
    }

    /// The char at which each piece starts. Every occurrence of the last is measured, so it must be rare.
    fn piece_starts(&self, text: &str, chars: usize, edits: usize) -> ArrayVec<usize, { MAX_EDITS + 1 }> {
        let occurrences =
            |start: usize| self.estimate(text.char_indices().nth(start).map_or("", |(at, _)| &text[at..]));
        // The needle without its first chars is a match, so its occurrences are measured anyway.
        let few = FEW_OF_LAST_PIECE[edits] + 2 * occurrences(edits);
        let (earliest, latest) = (2 * edits - 1, chars * edits / (edits + 1));
        let last = (earliest + 1..=latest).rfind(|&start| occurrences(start) <= few).unwrap_or(earliest);
        (0..=edits).map(|piece| (piece * last).div_ceil(edits)).collect()
    }
}

impl<'walk, const LEAF: usize, const BRANCH: usize> NearSearch<'walk, LEAF, BRANCH> {
    /// The prefix of `node` stands for the chars before `read`, with so many `edits`.
    fn visit(&mut self, node: &TrieNode, read: usize, edits: usize) {
        if node.ranks.is_empty() {
            return;
        }
        let next_edit_from = self.later_pieces.get(edits).copied().unwrap_or(self.chars.len());
        if read < next_edit_from {
            return self.visit(&self.below(node, &self.chars[read..next_edit_from]), next_edit_from, edits);
        }
        let edits_left = self.later_pieces.len() - edits;
        let is_too_deep = node.prefix.len() + size_of::<char>() > DEPTH;
        if self.chars.len() - read <= edits_left || node.ranks.len() <= FEW_SUFFIXES[edits_left] || is_too_deep {
            return self.found.push(node.ranks.clone());
        }
        self.visit(node, read + 1, edits + 1);
        self.visit(&self.below(node, &[self.chars[read + 1], self.chars[read]]), read + 2, edits + 1);
        let mut rest = node.ranks.clone();
        while let Some((next, child)) = self.first_child(node.prefix, rest.clone()) {
            rest.start = child.ranks.end;
            if next == self.chars[read] {
                self.visit(&child, read + 1, edits);
            } else {
                self.visit(&child, read + 1, edits + 1);
                self.visit(&child, read, edits + 1);
            }
        }
    }

    fn below(&self, node: &TrieNode, chars: &[&[u8]]) -> TrieNode {
        let prefix = chars.iter().fold(node.prefix, |prefix, bytes| prefix.then(bytes));
        TrieNode { prefix, ranks: self.index.suffixes.find(&self.index.buffer, prefix, node.ranks.clone()) }
    }

    /// The char that follows `prefix` in the first of `ranks`, and its node. Texts that end here sort last.
    fn first_child(&self, prefix: Prefix, ranks: Range<usize>) -> Option<(&'walk [u8], TrieNode)> {
        let SubstringIndex { buffer, suffixes } = self.index;
        let rest = &buffer.records()[suffixes.get(ranks.clone().next()?) as usize + prefix.len()..];
        let next = (rest[0] != END).then(|| &rest[..utf8::first_code_point(rest).1])?;
        let prefix = prefix.then(next);
        Some((next, TrieNode { prefix, ranks: ranks.start..suffixes.rank(buffer, prefix.upper_bound(), ranks) }))
    }
}
