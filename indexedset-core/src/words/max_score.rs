//! Finds the best rows without scoring every match, by block-max MaxScore.
//!
//! It takes the ids in windows. In each, the blocks give a bound on each word's part. The words with the lowest bounds
//! cannot together lift a row among the best so far. So only the other words, the *essential* ones, are read. The
//! *optional* ones are then looked up, for those rows that can still win.

use super::bm25::{Points, ROUNDING_MARGIN, TermScorer, WordScorer, to_points, to_score};
use super::postings::Posting;
use crate::result::best_first::Rank;
use crate::result::score::{rank, score_of};
use crate::support::Id;
use crate::support::bit_set::ones;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem;
use core::ops::Range;

/// The first window is small, since little is skipped until some rows are scored. Each next one is twice as wide.
const FIRST_WINDOW: Id = 256;
const MAX_WINDOW: Id = 8192;

/// Few windows have more rows to score.
const USUAL_ROWS: usize = 1024;

/// Looking up one row in a list costs about as much as reading this many postings in turn.
const POSTINGS_PER_LOOKUP: usize = 8;

/// Whether looking up so many rows in each word's lists costs less than reading those lists.
pub(super) fn is_lookup_cheaper(rows: usize, words: usize, posting_count: usize) -> bool {
    rows.saturating_mul(words) <= posting_count / POSTINGS_PER_LOOKUP
}

/// The ranks of the best `count` rows, in order. The most common word is first.
pub(super) fn best(words: &mut [WordScorer<'_>], count: usize) -> Vec<Rank> {
    let posting_count = words.iter().map(WordScorer::posting_count).sum();
    let mut search = Search::new(count, first_threshold(words, count, posting_count), posting_count.min(USUAL_ROWS));
    let (mut sums, mut bounds) = (WindowSums::default(), Vec::with_capacity(words.len()));
    let (mut end, mut width) = (0, FIRST_WINDOW);
    while let Some(start) = first_id(words, end) {
        end = start.saturating_add(width);
        width = MAX_WINDOW.min(width * 2);
        bound_words(words, &(start..end), &mut bounds);
        search.score_window(words, &(start..end), &bounds, &mut sums);
    }
    search.best.into_sorted_vec()
}

/// The same among some rows, which need not match. It looks up the rare words first, and the common ones only for
/// the rows that can still win.
pub(super) fn best_among(words: &[WordScorer<'_>], count: usize, ids: &[Id]) -> Vec<Rank> {
    let mut search = Search::new(count, 0, ids.len());
    search.ids.extend(ids);
    search.ids.sort_unstable();
    search.ids.dedup();
    search.points.resize(search.ids.len(), 0);
    let (mut possible, mut leading) = (words.iter().map(|word| word.saturation.max_part()).sum(), Vec::new());
    for word in words.iter().rev() {
        if search.ids.len() / 2 > count {
            // Some rows can be dropped only if `count` others have more points than the remaining words can give.
            leading.clear();
            leading.extend(search.points.iter().copied().filter(|&points| points > possible));
            if leading.len() >= count {
                let least = *leading.select_nth_unstable_by_key(count - 1, |&points| Reverse(points)).1;
                search.retain_above(just_below(to_score(least)) - possible);
            }
        }
        search.look_up(word);
        possible -= word.saturation.max_part();
    }
    search.keep_best();
    search.best.into_sorted_vec()
}

/// Points that every row with this score exceeds.
fn just_below(score: f32) -> Points {
    to_points(score / ROUNDING_MARGIN) - 1
}

/// Points that at least `count` rows exceed, from scoring the best rows of the rarest words, if that is cheap.
/// Without them a common word would be essential until enough rows with a rare one had come by.
fn first_threshold(words: &[WordScorer<'_>], count: usize, posting_count: usize) -> Points {
    let sample_len = count.saturating_mul(2);
    if !is_lookup_cheaper(sample_len, words.len(), posting_count / 2) {
        return 0;
    }
    let mut sample = Vec::new();
    for word in words.iter().rev() {
        if sample.len() >= sample_len || word.posting_count() > posting_count / 4 {
            break;
        }
        sample.reserve(word.posting_count());
        for TermScorer { postings, norm, .. } in &word.terms {
            postings.for_each(|posting| sample.push((word.saturation.part(norm.frequency(posting)), posting.id)));
        }
    }
    if sample.len() < count {
        return 0;
    } else if sample.len() > sample_len {
        sample.select_nth_unstable_by_key(sample_len, |&(part, _)| Reverse(part));
    }
    let best = best_among(words, count, &Vec::from_iter(sample.iter().take(sample_len).map(|&(_, id)| id)));
    best.get(count - 1).map_or(0, |&rank| just_below(score_of(rank)))
}

fn first_id(words: &mut [WordScorer<'_>], from: Id) -> Option<Id> {
    words.iter_mut().flat_map(|word| &mut word.terms).filter_map(|term| Some(term.cursor.seek(from)?.id)).min()
}

/// What a word can add to a row of a window.
struct Bound {
    /// The word's position in the query.
    word: usize,
    frequency: f32,
    part: Points,
}

/// Fills `bounds` with those of the words that are in the window, lowest first.
fn bound_words(words: &mut [WordScorer<'_>], window: &Range<Id>, bounds: &mut Vec<Bound>) {
    bounds.clear();
    for (word, scorer) in words.iter_mut().enumerate() {
        let frequency: f32 = scorer.terms.iter_mut().map(|term| max_frequency(term, window)).sum();
        if frequency > 0.0 {
            bounds.push(Bound { word, frequency, part: scorer.saturation.part(frequency) });
        }
    }
    bounds.sort_unstable_by_key(|bound| bound.part);
}

#[inline]
fn max_frequency(term: &mut TermScorer<'_>, window: &Range<Id>) -> f32 {
    let frequencies = term.cursor.blocks_in(window).map(|block| term.norm.max_frequency(block));
    frequencies.fold(0.0, |max, frequency| if frequency > max { frequency } else { max })
}

struct Search {
    /// The best `count` rows so far.
    best: BinaryHeap<Rank>,
    count: usize,
    /// A row needs more points than these. Ids rise, so a later row loses a tie.
    threshold: Points,
    /// The rows that are being scored, by rising id, and their points so far.
    ids: Vec<Id>,
    points: Vec<Points>,
    frequencies: Frequencies,
}

impl Search {
    /// It has room to score `rows` rows at once. A few allocations are much cheaper than growing each list in steps.
    fn new(count: usize, threshold: Points, rows: usize) -> Self {
        Self {
            best: BinaryHeap::with_capacity(count.min(rows)),
            count,
            threshold,
            ids: Vec::with_capacity(rows),
            points: Vec::with_capacity(rows),
            frequencies: Frequencies {
                sums: Vec::with_capacity(rows),
                in_key: Vec::with_capacity(rows),
                merged: Vec::new(),
            },
        }
    }

    fn score_window(
        &mut self,
        words: &mut [WordScorer<'_>],
        window: &Range<Id>,
        bounds: &[Bound],
        sums: &mut WindowSums,
    ) {
        let total: Points = bounds.iter().map(|bound| bound.part).sum();
        if total <= self.threshold {
            return;
        }
        let (mut optional_len, mut possible) = (0, 0);
        while possible + bounds[optional_len].part <= self.threshold {
            (optional_len, possible) = (optional_len + 1, possible + bounds[optional_len].part);
        }
        let (optional, essential) = bounds.split_at(optional_len);

        let needed = self.threshold - possible;
        let mut admit = |id: Id, points: Points| {
            if points > needed {
                self.ids.push(id);
                self.points.push(points);
            }
        };
        for bound in essential {
            let word = &mut words[bound.word];
            self.frequencies.read(word, window, bound, self.threshold - (total - bound.part));
            let parts = self.frequencies.sums.drain(..).map(|(id, frequency)| (id, word.saturation.part(frequency)));
            if essential.len() == 1 {
                parts.for_each(|(id, part)| admit(id, part));
            } else {
                sums.cover(window.len());
                parts.for_each(|(id, part)| sums.add((id - window.start) as usize, part));
            }
        }
        if essential.len() > 1 {
            sums.drain(|offset, points| admit(window.start + offset as Id, points));
        }
        for bound in optional.iter().rev() {
            if self.ids.is_empty() {
                return;
            }
            self.look_up(&words[bound.word]);
            possible -= bound.part;
            self.retain_above(self.threshold - possible);
        }
        self.keep_best();
    }

    /// Adds a word's parts to the rows that are being scored.
    fn look_up(&mut self, word: &WordScorer<'_>) {
        for TermScorer { postings, norm, .. } in &word.terms {
            let found = &mut self.frequencies.in_key;
            postings.find_each(&self.ids, |at, posting| found.push((at as u32, norm.frequency(posting))));
            self.frequencies.finish_key();
        }
        for (at, frequency) in self.frequencies.sums.drain(..) {
            self.points[at as usize] += word.saturation.part(frequency);
        }
    }

    fn retain_above(&mut self, needed: Points) {
        let mut kept = 0;
        for at in 0..self.ids.len() {
            let (id, points) = (self.ids[at], self.points[at]);
            (self.ids[kept], self.points[kept]) = (id, points);
            kept += usize::from(points > needed);
        }
        self.ids.truncate(kept);
        self.points.truncate(kept);
    }

    /// Moves the rows that were scored among the best, or forgets them.
    fn keep_best(&mut self) {
        for (id, points) in self.ids.drain(..).zip(self.points.drain(..)) {
            if points <= self.threshold {
                continue;
            }
            let rank = rank(to_score(points), id);
            if self.best.len() < self.count {
                self.best.push(rank);
            } else if let Some(mut worst) = self.best.peek_mut() {
                *worst = rank.min(*worst);
            }
            if let Some(&worst) = self.best.peek().filter(|_| self.best.len() == self.count) {
                self.threshold = self.threshold.max(to_points(score_of(worst)));
            }
        }
    }
}

/// Sums one word's frequencies over the keys. Each list is of rows with their frequencies, by rising row.
struct Frequencies {
    sums: Vec<(u32, f32)>,
    in_key: Vec<(u32, f32)>,
    merged: Vec<(u32, f32)>,
}

impl Frequencies {
    /// Reads a word's postings in a window. A row needs a part above `needed` to win, so other rows and whole
    /// blocks are left out.
    fn read(&mut self, word: &mut WordScorer<'_>, window: &Range<Id>, bound: &Bound, needed: Points) {
        let (needed, is_one_key) = (word.saturation.frequency_within(needed), word.terms.len() == 1);
        for term in &mut word.terms {
            let in_other_keys =
                if is_one_key { 0.0 } else { bound.frequency * ROUNDING_MARGIN - max_frequency(term, window) };
            let (norm, needed, found) = (term.norm, needed - in_other_keys, &mut self.in_key);
            let take = move |posting: Posting| {
                if let Some(frequency) = norm.frequency_from(needed, posting) {
                    found.push((posting.id, frequency));
                }
            };
            term.cursor.read(window, |block| norm.max_frequency(block) > needed, take);
            self.finish_key();
        }
    }

    /// Moves `in_key` into `sums`.
    fn finish_key(&mut self) {
        if self.sums.is_empty() {
            mem::swap(&mut self.sums, &mut self.in_key);
        } else if !self.in_key.is_empty() {
            self.merged.reserve(self.sums.capacity());
            let mut earlier = self.sums.iter().peekable();
            for (row, frequency) in self.in_key.drain(..) {
                while let Some(&other) = earlier.next_if(|other| other.0 < row) {
                    self.merged.push(other);
                }
                self.merged.push((row, earlier.next_if(|same| same.0 == row).map_or(0.0, |same| same.1) + frequency));
            }
            self.merged.extend(earlier);
            mem::swap(&mut self.sums, &mut self.merged);
            self.merged.clear();
        }
    }
}

/// Sums the essential words' parts for each row of a window, by its offset there.
#[derive(Default)]
struct WindowSums {
    points: Vec<Points>,
    /// A bit for each row that has a sum.
    has_points: Vec<u64>,
}

impl WindowSums {
    fn cover(&mut self, width: usize) {
        self.points.resize(width, 0);
        self.has_points.resize(width.div_ceil(64), 0);
    }

    #[inline]
    fn add(&mut self, offset: usize, points: Points) {
        self.points[offset] += points;
        self.has_points[offset / 64] |= 1 << (offset % 64);
    }

    /// Hands over each offset with its points, by rising offset, and forgets them.
    #[inline]
    fn drain(&mut self, mut take: impl FnMut(usize, Points)) {
        for (at, bits) in self.has_points.iter_mut().enumerate().filter(|(_, bits)| **bits != 0) {
            for offset in ones(mem::take(bits)).map(|bit| at * 64 + bit) {
                take(offset, mem::take(&mut self.points[offset]));
            }
        }
    }
}
