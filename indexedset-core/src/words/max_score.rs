//! Finds the best rows without scoring every match, by block-max MaxScore.
//!
//! It takes the ids in windows. In each, the blocks give a bound on each word's part. The words with the lowest bounds
//! cannot together lift a row among the best so far. So only the other words, the *essential* ones, are read in full,
//! and the rest are looked up for those rows that can still win.

use super::bm25::{Points, WordScorer, to_points, to_score};
use crate::result::best_first::Rank;
use crate::result::score::{rank, score_of};
use crate::support::Id;
use crate::support::bit_set::ones;
use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

/// The first window is small, since nothing is skipped until some rows are scored. Each next one is twice as wide.
const FIRST_WINDOW: Id = 256;
const MAX_WINDOW: Id = 4096;

/// The ranks of the best `count` rows, in order. Every id is below `id_bound`.
pub(super) fn best(words: &mut [WordScorer<'_>], count: usize, id_bound: Id) -> Vec<Rank> {
    let mut best = Best { ranks: BinaryHeap::new(), count, threshold: -1 };
    let (mut sums, mut bounds) = (WindowSums::new(id_bound.min(MAX_WINDOW)), Vec::with_capacity(words.len()));
    let (mut end, mut width) = (0, FIRST_WINDOW);
    while let Some(start) = first_id(words, end) {
        end = start.saturating_add(width);
        width = MAX_WINDOW.min(width * 2);
        search_window(words, &(start..end), &mut bounds, &mut sums, &mut best);
    }
    best.ranks.into_sorted_vec()
}

fn first_id(words: &mut [WordScorer<'_>], from: Id) -> Option<Id> {
    words.iter_mut().flat_map(|word| &mut word.terms).filter_map(|term| Some(term.cursor.seek(from)?.id)).min()
}

/// The best rows so far.
struct Best {
    ranks: BinaryHeap<Rank>,
    count: usize,
    /// A row needs more than this. Ids rise, so a later row loses a tie.
    threshold: Points,
}

impl Best {
    fn offer(&mut self, id: Id, points: Points) {
        self.ranks.push(rank(to_score(points), id));
        if self.ranks.len() > self.count {
            self.ranks.pop();
        }
        if let Some(&worst) = self.ranks.peek().filter(|_| self.ranks.len() == self.count) {
            self.threshold = to_points(score_of(worst));
        }
    }
}

/// What a word can add to a row of the window.
#[derive(Clone, Copy)]
struct Bound {
    word: usize,
    frequency: f32,
    part: Points,
}

fn search_window(
    words: &mut [WordScorer<'_>],
    window: &Range<Id>,
    bounds: &mut Vec<Bound>,
    sums: &mut WindowSums,
    best: &mut Best,
) {
    bounds.clear();
    for (word, scorer) in words.iter_mut().enumerate() {
        let frequency: f32 = scorer.terms.iter_mut().map(|term| max_frequency(term, window)).sum();
        if frequency > 0.0 {
            bounds.push(Bound { word, frequency, part: scorer.saturation.part(frequency) });
        }
    }
    bounds.sort_unstable_by_key(|bound| bound.part);
    let total: Points = bounds.iter().map(|bound| bound.part).sum();
    let (mut optional_len, mut optional_total) = (0, 0);
    while let Some(next) = bounds.get(optional_len).filter(|next| optional_total + next.part <= best.threshold) {
        (optional_len, optional_total) = (optional_len + 1, optional_total + next.part);
    }
    let (optional, essential) = bounds.split_at(optional_len);

    for bound in essential {
        sums.add_word(&mut words[bound.word], window, bound.frequency, best.threshold - (total - bound.part));
    }
    sums.drain(|offset, mut points| {
        let (id, mut possible) = (window.start + offset, optional_total);
        for bound in optional.iter().rev() {
            if points + possible <= best.threshold {
                return;
            }
            points += words[bound.word].part(id).unwrap_or(0);
            possible -= bound.part;
        }
        if points > best.threshold {
            best.offer(id, points);
        }
    });
}

#[inline]
fn max_frequency(term: &mut super::bm25::TermScorer<'_>, window: &Range<Id>) -> f32 {
    term.cursor.blocks_in(window).map(|block| term.norm.max_frequency(block)).fold(0.0, f32::max)
}

/// The essential words' points for each row of a window, by its offset there.
struct WindowSums {
    points: Vec<Points>,
    /// A bit for each row that has an essential word.
    has_points: Vec<u64>,
    /// The frequencies of the word that is being added, and the offsets that have one.
    frequencies: Vec<f32>,
    offsets: Vec<u32>,
}

impl WindowSums {
    fn new(width: Id) -> Self {
        let width = width as usize;
        let has_points = vec![0; width.div_ceil(64)];
        Self { points: vec![0; width], has_points, frequencies: vec![0.0; width], offsets: Vec::new() }
    }

    /// Adds a word's parts. It skips a block in which no part can be above `needed`, since those rows cannot win.
    fn add_word(&mut self, word: &mut WordScorer<'_>, window: &Range<Id>, frequency_bound: f32, needed: Points) {
        for term in &mut word.terms {
            let in_other_keys = frequency_bound - max_frequency(term, window);
            for block in term.cursor.blocks_in(window) {
                if word.saturation.part(term.norm.max_frequency(block) + in_other_keys) <= needed {
                    continue;
                }
                for posting in block.postings_from(window.start).take_while(|posting| posting.id < window.end) {
                    let offset = posting.id - window.start;
                    if self.frequencies[offset as usize] == 0.0 {
                        self.offsets.push(offset);
                    }
                    self.frequencies[offset as usize] += term.norm.frequency(posting);
                }
            }
        }
        for offset in self.offsets.drain(..).map(|offset| offset as usize) {
            self.points[offset] += word.saturation.part(mem::take(&mut self.frequencies[offset]));
            self.has_points[offset / 64] |= 1 << (offset % 64);
        }
    }

    /// Hands over each offset with its points, by rising offset, and forgets them.
    #[inline]
    fn drain(&mut self, mut take: impl FnMut(Id, Points)) {
        for (at, bits) in self.has_points.iter_mut().enumerate() {
            for offset in ones(mem::take(bits)).map(|bit| at * 64 + bit) {
                take(offset as Id, mem::take(&mut self.points[offset]));
            }
        }
    }
}
