//! Fuzzy search that walks the sorted suffixes as a trie, for short queries and few edits.
//!
//! A node of the trie is a range of suffixes with a common prefix. The walk forks into every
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
struct Fork {
    ranks: Range<usize>,
    prefix: Prefix,
    state: State,
}

struct Walk<'a, const LEAF: usize, const BRANCH: usize> {
    index: &'a SubstringIndex<LEAF, BRANCH>,
    automaton: Automaton,
    /// The query from each of its chars on.
    tails: Vec<&'a [u8]>,
    pending: Vec<Fork>,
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
    let mut walk = Walk {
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
            let ranks = index.suffixes.find(&index.arena, prefix, 0..index.suffixes.len());
            walk.pending.push(Fork { ranks, prefix, state: walk.automaton.start(first.into()) });
        }
    }
    while let Some(fork) = walk.pending.pop() {
        walk.visit(fork)?;
    }
    let mut hits = walk.hits;
    hits.reserve(walk.matched_ranges.iter().map(|(ranks, _)| ranks.len()).sum());
    for (ranks, edits) in walk.matched_ranges {
        for positions in index.suffixes.slices(ranks) {
            hits.extend(positions.iter().map(|&position| (index.arena.owner(position), edits as u32)));
        }
    }
    Some(hits)
}

/// Each method returns `None` when the budget runs out.
impl<const LEAF: usize, const BRANCH: usize> Walk<'_, LEAF, BRANCH> {
    fn visit(&mut self, mut fork: Fork) -> Option<()> {
        if let Some(edits) = self.automaton.accept(&mut fork.state) {
            self.report(fork.ranks.clone(), edits)?;
        }
        if fork.state.is_dead() {
            Some(())
        } else if fork.ranks.len() <= FEW_SUFFIXES {
            self.read_each(fork)
        } else if let Some((edits, continuations)) = fork.state.exact_continuations() {
            self.look_up_tails(&fork, edits, continuations)
        } else {
            self.split(fork)
        }
    }

    /// Queues a fork for each char that follows the prefix.
    fn split(&mut self, mut fork: Fork) -> Option<()> {
        let SubstringIndex { arena, suffixes } = self.index;
        while fork.ranks.len() > FEW_SUFFIXES {
            self.spend(1, cost::LOOKUP)?;
            let rest = &arena.records()[suffixes.get(fork.ranks.start) as usize + fork.prefix.len()..];
            if rest[0] == END && fork.prefix.len() < DEPTH {
                // Texts that end here sort last.
                return Some(());
            }
            if rest[0] == END || fork.prefix.len() + utf8::first_code_point(rest).1 > DEPTH {
                // Suffixes are not sorted this deep.
                break;
            }
            let (code, width) = utf8::first_code_point(rest);
            let prefix = fork.prefix.then(&rest[..width]);
            let end = suffixes.rank(arena, prefix.upper_bound(), fork.ranks.clone());
            let state = self.automaton.step(fork.state, code);
            self.pending.push(Fork { ranks: fork.ranks.start..end, prefix, state });
            fork.ranks.start = end;
        }
        self.read_each(fork)
    }

    /// Finds the suffixes that go on with the rest of the query, from any char in `continuations`.
    fn look_up_tails(&mut self, fork: &Fork, edits: usize, mut continuations: u64) -> Option<()> {
        let SubstringIndex { arena, suffixes } = self.index;
        while continuations != 0 {
            let tail = self.tails[continuations.trailing_zeros() as usize];
            continuations &= continuations - 1;
            self.spend(1, cost::LOOKUP)?;
            let ranks = suffixes.find(arena, fork.prefix.then(tail), fork.ranks.clone());
            if fork.prefix.len() + tail.len() <= DEPTH {
                self.report(ranks, edits)?;
                continue;
            }
            self.spend(ranks.len(), cost::SUFFIX_READ)?;
            for position in suffixes.positions(ranks) {
                if arena.records()[position as usize + fork.prefix.len()..].starts_with(tail) {
                    self.hits.push((arena.owner(position), edits as u32));
                }
            }
        }
        Some(())
    }

    /// Runs the automaton on along each suffix of the fork.
    fn read_each(&mut self, fork: Fork) -> Option<()> {
        let SubstringIndex { arena, suffixes } = self.index;
        let mut steps = 0;
        self.spend(fork.ranks.len(), cost::SUFFIX_READ)?;
        for position in suffixes.positions(fork.ranks) {
            let mut rest = &arena.records()[position as usize + fork.prefix.len()..];
            let mut state = fork.state;
            let mut least = None;
            while !state.is_dead() && rest[0] != END {
                let (code, width) = utf8::first_code_point(rest);
                rest = &rest[width..];
                state = self.automaton.step(state, code);
                least = self.automaton.accept(&mut state).or(least);
                steps += 1;
            }
            self.hits.extend(least.map(|edits| (arena.owner(position), edits as u32)));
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
