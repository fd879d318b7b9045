//! The rows that have every word of a query.

use super::key::Field;
use super::postings::cursor::PostingCursor;
use super::query::{QueryWord, parse};
use crate::result::listed::Listed;
use crate::support::Id;
use alloc::vec::Vec;

pub(crate) fn all_words(fields: &[Field<'_>], query: &str) -> Listed {
    Listed::new(intersect(fields, parse(fields, query)))
}

/// The rows that have each of `words` in some key, by rising id. Each word in turn skips to the next row that it has.
pub(super) fn intersect(fields: &[Field<'_>], mut words: Vec<QueryWord>) -> Vec<Id> {
    // The rarest word skips the farthest.
    words.sort_by_cached_key(|word| word.iter().map(|term| term.postings(fields).len()).sum::<usize>());
    let cursors_of =
        |word: &QueryWord| Vec::from_iter(word.iter().map(|term| PostingCursor::new(term.postings(fields))));
    let mut words = Vec::from_iter(words.iter().map(cursors_of));

    let (mut ids, mut candidate) = (Vec::new(), 0);
    'candidates: while !words.is_empty() {
        for (at, cursors) in words.iter_mut().enumerate() {
            let Some(next) = cursors.iter_mut().filter_map(|cursor| Some(cursor.seek(candidate)?.id)).min() else {
                break 'candidates;
            };
            if core::mem::replace(&mut candidate, next) < next && at > 0 {
                continue 'candidates;
            }
        }
        ids.push(candidate);
        candidate += 1;
    }
    ids
}
