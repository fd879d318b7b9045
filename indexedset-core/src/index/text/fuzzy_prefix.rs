//! Finds the keys of a text tree that have a prefix within an edit distance of a query.
//!
//! It reads the sorted keys as a trie, with a bit-parallel Levenshtein automaton. Once a path has
//! used up its edits, only a few suffixes of the query can follow, and it seeks straight to those.

use crate::index::tree::nodes::Nodes;
use crate::index::tree::seek_cursor::SeekCursor;
use crate::key::text::compact::CompactText;
use crate::key::text::probe::Probe;
use crate::support::Id;
use crate::text::Pattern;
use crate::text::levels::{self, Levels, MAX_EDITS};
use crate::text::utf8::first_code_point;
use alloc::borrow::Cow;
use alloc::vec;
use alloc::vec::Vec;

/// The automaton has one bit for each char of the query, and one more.
const MAX_WALKED_CHARS: usize = 62;

/// Each matching id with its distance, nearest first and then in key order.
pub(crate) fn matches(nodes: &Nodes<CompactText>, query: &str, max_distance: usize) -> Vec<(Id, u32)> {
    let max_distance = max_distance.min(query.chars().count());
    let head = query.char_indices().nth(MAX_WALKED_CHARS).map_or(query, |(end, _)| &query[..end]);
    let mut found: Vec<(Id, u32)> = Vec::new();
    if max_distance <= MAX_EDITS && head.len() == query.len() {
        walk(nodes, query, max_distance, &mut |_, id, distance| found.push((id, distance)));
    } else {
        let pattern = Pattern::new(query);
        let mut verify = |key: &CompactText, id: Id| {
            found.extend(pattern.prefix_distance(key.as_bytes(), max_distance).map(|distance| (id, distance as u32)));
        };
        if max_distance <= MAX_EDITS {
            // A key that matches the query also matches its head.
            walk(nodes, head, max_distance, &mut |key, id, _| verify(key, id));
        } else {
            nodes.entries().for_each(|(key, id)| verify(key, id));
        }
    }
    found.sort_by_key(|&(_, distance)| distance);
    found
}

fn walk(nodes: &Nodes<CompactText>, query: &str, max_distance: usize, report: &mut impl FnMut(&CompactText, Id, u32)) {
    let mut automaton = Automaton::new(query, max_distance);
    let mut cursor = SeekCursor::at_start(nodes);
    let mut target: Vec<u8> = Vec::new();
    while let Some(key) = cursor.key() {
        let verdict = automaton.read(key.as_bytes(), &mut target);
        let prefix = Probe::of_bytes(Cow::Borrowed(&target));
        match verdict {
            Verdict::Only(distance) => {
                if let Some(distance) = distance {
                    report(key, cursor.id(), distance);
                }
                cursor.step();
            }
            Verdict::AllUnderTarget(distance) => {
                while let Some(key) = cursor.key().filter(|key| prefix.reaches(key)) {
                    report(key, cursor.id(), distance);
                    cursor.step();
                }
            }
            Verdict::NoneBeforeTarget => cursor.skip(|key| prefix.order_of(key).is_lt()),
            Verdict::NoneUnderTarget => cursor.skip(|key| prefix.reaches(key)),
        }
    }
}

/// What reading one key tells about it and the keys after it.
enum Verdict {
    /// The distance of this key, if it matches, and nothing more.
    Only(Option<u32>),
    /// All keys that start with the target have this distance.
    AllUnderTarget(u32),
    NoneBeforeTarget,
    NoneUnderTarget,
}

/// The automaton after it has read the first `len` bytes of a key.
#[derive(Clone, Copy)]
struct State {
    within: Levels,
    /// The least distance from the whole query to a prefix of the text so far.
    best: u32,
    len: usize,
}

impl State {
    /// No longer prefix can come nearer than this.
    #[inline]
    fn least_edits(&self) -> u32 {
        // Once a level has a bit, so have all above it.
        self.within.iter().map(|&bits| u32::from(bits == 0)).sum()
    }
}

struct Automaton<'text> {
    max_distance: u32,
    /// The query's chars, as code points.
    chars: Vec<u32>,
    /// Each suffix of the query with the number of chars before it, in byte order.
    suffixes: Vec<(&'text [u8], usize)>,
    /// The states along the key that was read last. The next key resumes from their common prefix.
    path: Vec<State>,
    last_key: &'text [u8],
}

impl<'text> Automaton<'text> {
    fn new(query: &'text str, max_distance: usize) -> Self {
        let chars: Vec<u32> = query.chars().map(u32::from).collect();
        let mut suffixes: Vec<(&[u8], usize)> =
            query.char_indices().map(|(at, _)| &query.as_bytes()[at..]).zip(0..).collect();
        suffixes.sort_unstable();
        let start = State { within: core::array::from_fn(|edits| (2 << edits) - 1), best: chars.len() as u32, len: 0 };
        Self { max_distance: max_distance as u32, chars, suffixes, path: vec![start], last_key: &[] }
    }

    #[inline]
    fn advance(&self, state: &State, (code, width): (u32, usize)) -> State {
        let equal = self.chars.iter().rfold(0, |bits, &wanted| bits << 1 | u64::from(wanted == code));
        let whole_query: u64 = 1 << self.chars.len();
        let mut next = State { within: levels::advance(state.within, equal), best: state.best, len: state.len + width };
        for (edits, level) in (0..).zip(&mut next.within) {
            *level &= 2 * whole_query - 1;
            if *level & whole_query != 0 {
                next.best = next.best.min(edits);
            }
        }
        next
    }

    fn read(&mut self, key: &'text [u8], target: &mut Vec<u8>) -> Verdict {
        let shared = key.iter().zip(self.last_key).take_while(|(a, b)| a == b).count();
        self.path.truncate(self.path.iter().take_while(|state| state.len <= shared).count());
        self.last_key = key;
        target.clear();
        let mut state = *self.path.last().expect("the start state stays");
        loop {
            let least_edits = state.least_edits();
            let (read, rest) = key.split_at(state.len);
            if state.best <= least_edits {
                target.extend_from_slice(read);
                return Verdict::AllUnderTarget(state.best);
            }
            if least_edits == self.max_distance {
                target.extend_from_slice(read);
                return self.finish_exactly(&state, rest, target);
            }
            if rest.is_empty() {
                return Verdict::Only(Some(state.best).filter(|&best| best <= self.max_distance));
            }
            state = self.advance(&state, first_code_point(rest));
            self.path.push(state);
        }
    }

    /// With no edit left, the key must go on with the query from where the state has got to.
    fn finish_exactly(&self, state: &State, rest: &[u8], target: &mut Vec<u8>) -> Verdict {
        for suffix in self.suffixes_after(state) {
            let difference = suffix.iter().zip(rest).find(|(wanted, found)| wanted != found);
            if difference.is_none_or(|(wanted, found)| wanted > found) {
                target.extend_from_slice(suffix);
                let is_match = difference.is_none() && rest.len() >= suffix.len();
                return if is_match { Verdict::AllUnderTarget(self.max_distance) } else { Verdict::NoneBeforeTarget };
            }
        }
        self.enter_next_branch(target).map_or(Verdict::NoneUnderTarget, |()| Verdict::NoneBeforeTarget)
    }

    /// Turns the prefix of a finished branch into the first text that could match under the next char.
    ///
    /// That saves the seek that would find out which char comes next.
    fn enter_next_branch(&self, target: &mut Vec<u8>) -> Option<()> {
        let [.., parent, _] = &self.path[..] else { return None };
        let last = target.last_mut().filter(|last| **last < 0x7F)?;
        *last += 1;
        let state = self.advance(parent, (u32::from(*last), 1));
        if state.least_edits() == self.max_distance && state.best > self.max_distance {
            target.extend_from_slice(self.suffixes_after(&state).next().unwrap_or_default());
        }
        Some(())
    }

    /// The suffixes of the query that can follow a state with no edit left, in byte order.
    #[inline]
    fn suffixes_after(&self, state: &State) -> impl Iterator<Item = &'text [u8]> {
        let live = state.within[self.max_distance as usize];
        self.suffixes.iter().filter(move |&&(_, place)| live >> place & 1 == 1).map(|&(suffix, _)| suffix)
    }
}
