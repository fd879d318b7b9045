//! Tells where a query matches in a row's own text, for highlighting.

use super::options::SearchQuery;
use super::query::Folded;
use super::row_texts::RowTexts;
use super::score;
use super::scorer::Scorer;
use super::source::TextSource;
use super::term_matches::{TermFinder, TermMatch, affixes_found};
use crate::key::text::Folding;
use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use unicode_normalization::char::is_combining_mark;

/// A part of a row's text that a query matches. See [`matches`](crate::IndexedSet::matches).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Match {
    /// The name of the text key.
    pub key: &'static str,
    /// Under `each`, the place of the text in its collection. Otherwise 0.
    pub item: usize,
    /// The part of the text as the row spells it. It lies on char boundaries.
    pub bytes: Range<usize>,
}

/// A folded text, with a map from its bytes back to those of the row's own text.
struct MappedText<'row> {
    folded: Cow<'row, str>,
    /// Where each cluster starts, in the folded text and in the row's, and then where both texts end. It is empty if
    /// folding moves no byte.
    starts: Vec<(usize, usize)>,
}

impl<'row> MappedText<'row> {
    /// Folds the text one *cluster* at a time. A cluster is a char with its combining marks, or several such chars if
    /// they fold differently together than apart.
    fn new(text: &'row str, folding: Folding) -> Self {
        if text.is_ascii() || folding == Folding::NONE {
            return Self { folded: folding.apply(text), starts: Vec::new() };
        }
        let (mut folded, mut starts, mut start) = (String::new(), Vec::new(), 0);
        let bases = text.char_indices().skip(1).filter(|&(_, c)| !is_combining_mark(c));
        for (end, next) in bases.chain([(text.len(), ' ')]) {
            let cluster = folding.apply(&text[start..end]);
            let with_next = end + next.len_utf8();
            // What the folding puts between the two, if they fold as they would alone.
            let between = if end == text.len() || text[start..with_next].is_ascii() {
                Some("")
            } else {
                let (both, alone) = (folding.apply(&text[start..with_next]), folding.apply(&text[end..with_next]));
                let between = both.strip_prefix(&*cluster).and_then(|rest| rest.strip_suffix(&*alone));
                ["", " "].into_iter().find(|&allowed| between == Some(allowed))
            };
            if let Some(between) = between {
                starts.push((folded.len(), start));
                folded.extend([&cluster, between]);
                start = end;
            }
        }
        starts.push((folded.len(), text.len()));
        Self { folded: folded.into(), starts }
    }

    /// The bytes of the row's text that a non-empty part of the folded text came from, widened to whole clusters.
    fn source_of(&self, bytes: Range<usize>) -> Range<usize> {
        if self.starts.is_empty() {
            return bytes;
        }
        let first = self.starts.partition_point(|start| start.0 <= bytes.start) - 1;
        self.starts[first].1..self.starts[self.starts.partition_point(|start| start.0 < bytes.end)].1
    }
}

pub(crate) fn matches(sources: Vec<TextSource<'_>>, row: &RowTexts, query: &(impl SearchQuery + ?Sized)) -> Vec<Match> {
    let mut texts: Vec<(usize, usize, MappedText<'_>)> = Vec::new();
    for (source, key) in row.keys.iter().enumerate() {
        texts.extend(
            key.items.iter().map(|(item, text)| (source, *item, MappedText::new(text, sources[source].folding))),
        );
    }
    let mut scorer = Scorer::new(sources, query);
    texts.iter().for_each(|(source, _, text)| scorer.add_text(*source, text.folded.as_bytes()));

    let chosen = scorer.chosen_matches();
    let (finder, mut found) = (TermFinder { texts: &scorer.texts, weight_costs: &scorer.weight_costs }, Vec::new());
    for (place, chosen) in chosen {
        let term = &scorer.query.terms[place];
        let mut add = |of_term: &TermMatch| {
            let text = &scorer.texts[of_term.text];
            let bytes = with_affixes(&term[text.source], text.bytes, &of_term.bytes);
            found.extend(bytes.map(|bytes| (of_term.text, texts[of_term.text].2.source_of(bytes))));
        };
        // Beside the match by which the row is ranked, all that are as good as the term's best are shown.
        let quality = |of_term: &TermMatch| (of_term.edits, score::match_quality(of_term.cost));
        let best = scorer.matches[place].iter().map(quality).min();
        add(&chosen);
        finder.for_each(term, |other| {
            if Some(quality(&other)) == best {
                add(&other);
            }
        });
        // Many terms may match the same bytes. Merging after each keeps memory in proportion to the text.
        merge_overlaps(&mut found);
    }
    let as_match =
        |(place, bytes): (usize, _)| Match { key: row.keys[texts[place].0].name, item: texts[place].1, bytes };
    found.into_iter().map(as_match).collect()
}

/// The bytes of a match, unless it is empty, widened to the affixes that were typed and are there.
fn with_affixes(term: &Folded, text: &[u8], bytes: &Range<usize>) -> Option<Range<usize>> {
    let has = affixes_found(term, text, bytes);
    let [before, after] = [0, 1].map(|side| if has[side] { term.affixes[side].len() } else { 0 });
    (!bytes.is_empty()).then(|| bytes.start - before..bytes.end + after)
}

/// Sorts ranges by the place of their text and by their start, and joins those that share a byte.
fn merge_overlaps(found: &mut Vec<(usize, Range<usize>)>) {
    found.sort_by_key(|(place, bytes)| (*place, bytes.start));
    found.dedup_by(|(place, bytes), (kept_place, kept)| {
        let overlaps = place == kept_place && bytes.start < kept.end;
        kept.end = if overlaps { kept.end.max(bytes.end) } else { kept.end };
        overlaps
    });
}
