//! Fuzzy search that walks the sorted suffixes as a trie, for short queries and few edits.
//!
//! A node of the trie is a range of suffixes with a common prefix. The search descends into every
//! child only while an edit is left to spend. A match then settles a whole range at once.

use alloc::vec::Vec;
use core::ops::Range;

use super::automaton::{Automaton, State};
use super::{Hit, cost};
use crate::index::text::substring::SubstringIndex;
use crate::index::text::substring::key::{DEPTH, END, Prefix};
use crate::text::utf8;

/// Up to this many suffixes are cheaper to read one by one than to split by their next char.
const FEW_SUFFIXES: usize = 24;

/// A node of the trie, and what its prefix can stand for.
struct TrieNode {
    ranks: Range<usize>,
    prefix: Prefix,
    state: State,
}

struct TrieSearch<'a, const LEAF: usize, const BRANCH: usize> {
    index: &'a SubstringIndex<LEAF, BRANCH>,
    automaton: Automaton,
    /// The query from each of its chars on.
    tails: Vec<&'a [u8]>,
    pending: Vec<TrieNode>,
    /// Ranges in which every suffix matches, with their distance.
    matched_ranges: Vec<(Range<usize>, usize)>,
    hits: Vec<Hit>,
    budget: u64,
}

/// Every match of `query`, an id perhaps many times, or `None` if that costs more than `budget`.
///
/// The query and `max` suit an [`Automaton`].
pub fn search<const LEAF: usize, const BRANCH: usize>(
    index: &SubstringIndex<LEAF, BRANCH>,
    query: &str,
    max: usize,
    budget: u64,
) -> Option<Vec<Hit>> {
    let mut search = TrieSearch {
        index,
        automaton: Automaton::new(query, max),
        tails: query.char_indices().map(|(at, _)| &query.as_bytes()[at..]).collect(),
        pending: Vec::new(),
        matched_ranges: Vec::new(),
        hits: Vec::new(),
        budget,
    };
    for (at, first) in query.char_indices().take(max + 1) {
        if !query[..at].contains(first) {
            let prefix = Prefix::new(&query.as_bytes()[at..at + first.len_utf8()]);
            let ranks = index.suffixes.find(&index.buffer, prefix, 0..index.suffixes.len());
            search.pending.push(TrieNode { ranks, prefix, state: search.automaton.start(first.into()) });
        }
    }
    while let Some(node) = search.pending.pop() {
        search.visit(node)?;
    }
    let mut hits = search.hits;
    hits.reserve(search.matched_ranges.iter().map(|(ranks, _)| ranks.len()).sum());
    for (ranks, edits) in search.matched_ranges {
        for positions in index.suffixes.slices(ranks) {
            hits.extend(positions.iter().map(|&position| (index.buffer.owner(position), edits as u32)));
        }
    }
    Some(hits)
}

/// Each method returns `None` when the budget runs out.
impl<const LEAF: usize, const BRANCH: usize> TrieSearch<'_, LEAF, BRANCH> {
    fn visit(&mut self, mut node: TrieNode) -> Option<()> {
        if let Some(edits) = self.automaton.accept(&mut node.state) {
            self.report(node.ranks.clone(), edits)?;
        }
        if node.state.is_dead() {
            Some(())
        } else if node.ranks.len() <= FEW_SUFFIXES {
            self.read_each(node)
        } else if let Some((edits, continuations)) = node.state.exact_continuations() {
            self.look_up_tails(&node, edits, continuations)
        } else {
            self.split(node)
        }
    }

    /// Queues a node for each char that follows the prefix.
    fn split(&mut self, mut node: TrieNode) -> Option<()> {
        let SubstringIndex { buffer, suffixes } = self.index;
        while node.ranks.len() > FEW_SUFFIXES {
            self.spend(1, cost::LOOKUP)?;
            let rest = &buffer.records()[suffixes.get(node.ranks.start) as usize + node.prefix.len()..];
            if rest[0] == END && node.prefix.len() < DEPTH {
                // Texts that end here sort last.
                return Some(());
            }
            if rest[0] == END || node.prefix.len() + utf8::first_code_point(rest).1 > DEPTH {
                // Suffixes are not sorted this deep.
                break;
            }
            let (code, width) = utf8::first_code_point(rest);
            let prefix = node.prefix.then(&rest[..width]);
            let end = suffixes.rank(buffer, prefix.upper_bound(), node.ranks.clone());
            let state = self.automaton.step(node.state, code);
            self.pending.push(TrieNode { ranks: node.ranks.start..end, prefix, state });
            node.ranks.start = end;
        }
        self.read_each(node)
    }

    /// Finds the suffixes that go on with the rest of the query, from any char in `continuations`.
    fn look_up_tails(&mut self, node: &TrieNode, edits: usize, mut continuations: u64) -> Option<()> {
        let SubstringIndex { buffer, suffixes } = self.index;
        while continuations != 0 {
            let tail = self.tails[continuations.trailing_zeros() as usize];
            continuations &= continuations - 1;
            self.spend(1, cost::LOOKUP)?;
            let ranks = suffixes.find(buffer, node.prefix.then(tail), node.ranks.clone());
            if node.prefix.len() + tail.len() <= DEPTH {
                self.report(ranks, edits)?;
                continue;
            }
            self.spend(ranks.len(), cost::SUFFIX_READ)?;
            for position in suffixes.positions(ranks) {
                if buffer.records()[position as usize + node.prefix.len()..].starts_with(tail) {
                    self.hits.push((buffer.owner(position), edits as u32));
                }
            }
        }
        Some(())
    }

    /// Runs the automaton on along each suffix of the node.
    fn read_each(&mut self, node: TrieNode) -> Option<()> {
        let SubstringIndex { buffer, suffixes } = self.index;
        let mut steps = 0;
        self.spend(node.ranks.len(), cost::SUFFIX_READ)?;
        for position in suffixes.positions(node.ranks) {
            let mut rest = &buffer.records()[position as usize + node.prefix.len()..];
            let mut state = node.state;
            let mut least = None;
            while !state.is_dead() && rest[0] != END {
                let (code, width) = utf8::first_code_point(rest);
                rest = &rest[width..];
                state = self.automaton.step(state, code);
                least = self.automaton.accept(&mut state).or(least);
                steps += 1;
            }
            self.hits.extend(least.map(|edits| (buffer.owner(position), edits as u32)));
            self.spend(core::mem::take(&mut steps), cost::BYTE_MEASURED)?;
        }
        Some(())
    }

    fn report(&mut self, ranks: Range<usize>, edits: usize) -> Option<()> {
        self.spend(ranks.len(), cost::HIT)?;
        if !ranks.is_empty() {
            self.matched_ranges.push((ranks, edits));
        }
        Some(())
    }

    fn spend(&mut self, times: usize, cost: u64) -> Option<()> {
        self.budget = self.budget.checked_sub(times as u64 * cost)?;
        Some(())
    }
}
