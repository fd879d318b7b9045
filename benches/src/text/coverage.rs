//! Checks `search` against a scan. It forgives more than the scan does, so their checksums cannot be compared.

use std::collections::HashMap;

use super::corpus::Corpus;
use super::finder::{Finder, Hit};
use super::question::{Question, SEARCH_LIMIT};
use super::scans::MyersScan;
use crate::Outcome;

/// Each costs a scan of the whole corpus.
const CHECKED_QUERIES: usize = 64;

/// Fails unless each of `finders` finds every row that the scan finds, with no more edits.
pub fn check(corpus: &Corpus, finders: &[&dyn Finder]) -> Outcome {
    let scan = MyersScan::new(corpus);
    for query in &Question::Search.queries(corpus)[..CHECKED_QUERIES] {
        let scanned = scan.hits(query, usize::MAX);
        for finder in finders {
            compare(&scanned, &finder.hits(query, usize::MAX), &finder.hits(query, SEARCH_LIMIT))
                .map_err(|fault| format!("search for `{query}`: {fault}"))?;
        }
    }
    Ok(())
}

fn compare(scanned: &[Hit], all: &[Hit], best: &[Hit]) -> Result<(), &'static str> {
    let edits_of: HashMap<u64, usize> = all.iter().map(|hit| (hit.payload, hit.edits)).collect();
    if scanned.is_empty() {
        return Err("the scan missed the row that it was drawn from");
    }
    if !scanned.iter().all(|hit| edits_of.get(&hit.payload).is_some_and(|&edits| edits <= hit.edits)) {
        return Err("a row that the scan finds is missing, or has more edits");
    }
    // Rows may tie, so only their edits must agree.
    if !best.iter().map(|hit| hit.edits).eq(all.iter().take(SEARCH_LIMIT).map(|hit| hit.edits)) {
        return Err("the best hits are not the first of all hits");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn more_rows_and_fewer_edits_pass_and_the_reverse_fails() {
        let hit = |payload, edits| Hit { payload, edits };
        let (strict, forgiving) = ([hit(1, 2)], [hit(1, 1), hit(2, 1)]);
        assert!(compare(&strict, &forgiving, &forgiving).is_ok());
        assert!(compare(&strict, &forgiving[1..], &forgiving[1..]).is_err());
        assert!(compare(&forgiving[..1], &strict, &strict).is_err());
        assert!(compare(&strict, &forgiving, &forgiving[..1]).is_err());
    }
}
