//! A Levenshtein automaton whose state is a few words, so that a walk can copy it at every branch.

use crate::text::distance::CharRows;
use crate::text::levels::{self, Levels, MAX_EDITS};

/// The longest query, in chars: a bit for each of its prefixes fits a word.
pub const MAX_CHARS: usize = 63;

/// What the text read so far can stand for.
#[derive(Clone, Copy)]
pub struct State {
    reached: Levels,
    /// Only matches with fewer edits than this are of interest.
    limit: usize,
}

impl State {
    /// Whether no further text can give a match.
    #[inline]
    pub fn is_dead(&self) -> bool {
        self.limit == 0 || self.reached[self.limit - 1] == 0
    }

    /// If a live state has no edit to spare: its edits, and a bit for each query char from which
    /// the rest of the query may follow.
    #[inline]
    pub fn exact_continuations(&self) -> Option<(usize, u64)> {
        let edits = self.limit - 1;
        (edits == 0 || self.reached[edits - 1] == 0).then_some((edits, self.reached[edits]))
    }
}

pub struct Automaton {
    rows: CharRows,
    /// The bit of the whole query.
    complete: u64,
    max: usize,
}

impl Automaton {
    /// `query` has more than `max` chars, and both are within `MAX_CHARS` and `MAX_EDITS`.
    pub fn new(query: &str, max: usize) -> Self {
        Self { rows: CharRows::new(query.chars()), complete: 1 << query.chars().count(), max }
    }

    /// The state after the first char of a substring.
    ///
    /// That char must match. A substring that begins with an edit is no nearer than the same one
    /// without its first char, so this loses nothing, and spares a walk its widest branching.
    pub fn start(&self, code: u32) -> State {
        let mut reached = [0; MAX_EDITS + 1];
        let mut fewer = 0;
        for (edits, reached) in reached.iter_mut().enumerate() {
            *reached = (self.rows.of(code) & 1 << edits) << 1 | fewer | fewer << 1;
            fewer = *reached;
        }
        State { reached, limit: self.max + 1 }
    }

    /// The state after one more char.
    #[inline]
    pub fn step(&self, state: State, code: u32) -> State {
        State { reached: levels::advance(state.reached, self.rows.of(code)), ..state }
    }

    /// The edits of a match that ends here. From then on the state looks only for nearer ones.
    #[inline]
    pub fn accept(&self, state: &mut State) -> Option<usize> {
        let edits = state.reached[..state.limit].iter().position(|reached| reached & self.complete != 0)?;
        state.limit = edits;
        Some(edits)
    }
}
