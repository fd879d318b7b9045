//! Tells where a query matches in a row's own text, for highlighting.

use super::options::SearchQuery;
use super::row_texts::RowTexts;
use super::score;
use super::scorer::Scorer;
use super::source::TextSource;
use super::term_matches::affixes_found;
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
            let stands_apart = next.is_ascii() || {
                let with_next = end + next.len_utf8();
                folding.apply(&text[start..with_next]).strip_prefix(&*cluster)
                    == Some(&folding.apply(&text[end..with_next]))
            };
            if stands_apart {
                starts.push((folded.len(), start));
                folded.push_str(&cluster);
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

    let unfolded = |(place, bytes): (usize, Range<usize>)| (place, texts[place].2.source_of(bytes));
    let mut found: Vec<(usize, Range<usize>)> = folded_matches(&mut scorer).into_iter().map(unfolded).collect();
    found.sort_unstable_by_key(|(place, bytes)| (*place, bytes.start));
    found.dedup_by(|(place, bytes), (kept_place, kept)| {
        let overlaps = place == kept_place && bytes.start < kept.end;
        kept.end = if overlaps { kept.end.max(bytes.end) } else { kept.end };
        overlaps
    });
    let as_match =
        |(place, bytes): (usize, _)| Match { key: row.keys[texts[place].0].name, item: texts[place].1, bytes };
    found.into_iter().map(as_match).collect()
}

/// The matches by which the row is ranked, and all others that are as good. Each is the place of its text and its
/// bytes, with any affixes.
fn folded_matches(scorer: &mut Scorer<'_>) -> Vec<(usize, Range<usize>)> {
    let mut matches = scorer.chosen_matches();
    if !matches.is_empty() {
        scorer.find_matches(usize::MAX);
        for (term, all) in scorer.matches.iter().enumerate() {
            let best = all.iter().map(|found| score::match_quality(found.cost)).min();
            matches.extend(
                all.iter()
                    .filter(|found| Some(score::match_quality(found.cost)) == best)
                    .map(|found| (term, found.clone())),
            );
        }
    }
    let with_affixes = matches.into_iter().filter(|(_, found)| !found.bytes.is_empty()).map(|(term, found)| {
        let text = &scorer.texts[found.text];
        let term = &scorer.query.terms[term][text.source];
        let has = affixes_found(term, text.bytes, &found.bytes);
        let [before, after] = [0, 1].map(|side| if has[side] { term.affixes[side].len() } else { 0 });
        (found.text, found.bytes.start - before..found.bytes.end + after)
    });
    with_affixes.collect()
}
