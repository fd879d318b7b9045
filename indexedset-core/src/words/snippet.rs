//! Chooses the stretch of a row's text that best shows why it matches a query.

use super::analyzer::word_at;
use super::bm25::{Points, WordScorer};
use super::cache::{Word, WordCache};
use super::key::{WordIndex, WordKey, fields};
use super::query::{FieldTerm, parse};
use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

/// A stretch of one of a row's texts. See [`IndexedSet::snippet`](crate::IndexedSet::snippet).
///
/// All ranges are bytes of the row's own whole text, so they can slice it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Snippet {
    /// The name of the key.
    pub key: &'static str,
    /// Under `each`, the position of the text in the key's collection. Otherwise it is 0.
    pub item: usize,
    /// The stretch.
    pub bytes: Range<usize>,
    /// The words of the query inside the stretch. They rise, and never overlap.
    pub marks: Vec<Range<usize>>,
}

/// A word of the text.
struct Token {
    bytes: Range<usize>,
    chars: Range<usize>,
    /// The position of the query's word that it matches.
    word: Option<usize>,
}

/// How much of the query a stretch shows: the rarity of its distinct words, and then how many matches it has.
type Coverage = (Points, usize);

/// `rows` is the number of rows in the set.
pub(crate) fn snippet<Row>(
    keys: &[WordKey<'_, Row>],
    rows: usize,
    row: &Row,
    query: &str,
    max_chars: usize,
) -> Option<Snippet> {
    let fields = fields(keys);
    let words = parse(&fields, query);
    let rarities = Vec::from_iter(words.iter().map(|word| WordScorer::new(&fields, word, rows).saturation.part(1.0)));
    let word_of_term =
        BTreeMap::from_iter(words.iter().enumerate().flat_map(|(at, word)| word.iter().map(move |&term| (term, at))));

    let mut best: Option<(Coverage, Snippet)> = None;
    for (field, key) in keys.iter().enumerate() {
        let (index, mut cache) = (key.field.index, WordCache::new());
        let find =
            |word: &str| word_of_term.get(&FieldTerm { field, term: index.term_id(&index.term(word))? }).copied();
        (key.read)(row, &mut |item, text| {
            let tokens = tokens(index, text, &mut |word| cache.get_or_insert_with(Word::new(word), find));
            let Some((coverage, matches)) = best_matches(&tokens, &rarities, max_chars) else { return };
            if best.as_ref().is_none_or(|(so_far, _)| coverage > *so_far) {
                let (bytes, shown) = with_context(text, &tokens, matches, max_chars);
                best = Some((coverage, Snippet { key: key.name, item, bytes, marks: marks(&tokens[shown]) }));
            }
        });
    }
    best.map(|(_, snippet)| snippet)
}

fn tokens(index: &dyn WordIndex, text: &str, word_of: &mut dyn FnMut(&str) -> Option<usize>) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    index.words(text, usize::MAX, &mut |bytes| {
        let (last_byte, last_char) = tokens.last().map_or((0, 0), |last| (last.bytes.start, last.chars.start));
        let start = last_char + text[last_byte..bytes.start].chars().count();
        let chars = start..start + text[bytes.clone()].chars().count();
        tokens.push(Token { word: word_of(word_at(text, bytes.clone())), bytes, chars });
    });
    tokens
}

/// The run of tokens, from one match to another, that fits and has the most coverage. The first wins a tie.
fn best_matches(tokens: &[Token], rarities: &[Points], max_chars: usize) -> Option<(Coverage, Range<usize>)> {
    let matches = Vec::from_iter(tokens.iter().enumerate().filter_map(|(at, token)| Some((at, token.word?))));
    let (mut counts, mut rarity) = (vec![0_usize; if matches.is_empty() { 0 } else { rarities.len() }], 0);
    let (mut first, mut best): (usize, Option<(Coverage, Range<usize>)>) = (0, None);
    for (last, &(at, word)) in matches.iter().enumerate() {
        rarity += if counts[word] == 0 { rarities[word] } else { 0 };
        counts[word] += 1;
        while first <= last && tokens[at].chars.end - tokens[matches[first].0].chars.start > max_chars {
            let dropped = matches[first].1;
            counts[dropped] -= 1;
            rarity -= if counts[dropped] == 0 { rarities[dropped] } else { 0 };
            first += 1;
        }
        let coverage = (rarity, last + 1 - first);
        if first <= last && best.as_ref().is_none_or(|(so_far, _)| coverage > *so_far) {
            best = Some((coverage, matches[first].0..at + 1));
        }
    }
    best
}

/// Widens a run of tokens on both sides in turn, while it fits. Gives its bytes and its tokens.
fn with_context(text: &str, tokens: &[Token], mut run: Range<usize>, max_chars: usize) -> (Range<usize>, Range<usize>) {
    let chars_of = |run: Range<usize>| tokens[run.end - 1].chars.end - tokens[run.start].chars.start;
    loop {
        let len = run.len();
        run.end += usize::from(run.end < tokens.len() && chars_of(run.start..run.end + 1) <= max_chars);
        run.start -= usize::from(run.start > 0 && chars_of(run.start - 1..run.end) <= max_chars);
        if run.len() == len {
            break;
        }
    }
    // What stands before the text's first word and after its last, such as a full stop, is shown if it fits.
    let mut bytes = tokens[run.start].bytes.start..tokens[run.end - 1].bytes.end;
    let fits = |bytes: Range<usize>| text[bytes].chars().nth(max_chars).is_none();
    if run.end == tokens.len() && fits(bytes.start..text.len()) {
        bytes.end = text.len();
    }
    if run.start == 0 && fits(0..bytes.end) {
        bytes.start = 0;
    }
    (bytes, run)
}

/// The bytes of the tokens that match. Those that overlap, as bigrams do, become one mark.
fn marks(tokens: &[Token]) -> Vec<Range<usize>> {
    let mut marks: Vec<Range<usize>> = Vec::new();
    for Token { bytes, .. } in tokens.iter().filter(|token| token.word.is_some()) {
        match marks.last_mut() {
            Some(last) if bytes.start < last.end => last.end = bytes.end,
            _ => marks.push(bytes.clone()),
        }
    }
    marks
}
