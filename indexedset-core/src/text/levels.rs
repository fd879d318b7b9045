//! The state and the step of a bit-parallel Levenshtein automaton, for the walks over sorted keys and suffixes.

/// The most edits. Each one makes a walk some 15 times slower. At 2 it beats a scan 25 times, so past 3 it would lose.
pub(crate) const MAX_EDITS: usize = 3;

/// Bit `i` of level `e` says that the text read so far is within `e` edits of the query's first `i` chars.
pub(crate) type Levels = [u64; MAX_EDITS + 1];

/// The levels after one more char. Bit `i` of `equal` says that it equals the query's char `i`.
#[inline]
pub(crate) fn advance(mut levels: Levels, equal: u64) -> Levels {
    let mut by_one_edit = 0;
    for level in &mut levels {
        let before = *level;
        *level = (before & equal) << 1 | by_one_edit;
        // An inserted, a replaced or a deleted char.
        by_one_edit = before | before << 1 | *level << 1;
    }
    levels
}
