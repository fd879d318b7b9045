//! Draws seeded queries, from one half of the rows for tuning and from the other for the report.

use std::collections::HashSet;

use fastrand::Rng;

use super::corpus::Corpus;
use super::typing::{Typing, plain};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Half {
    Tuning,
    Reported,
}

impl Half {
    /// By FNV-1a, which no release of Rust or of a crate can change. Its low bits mix poorly, so a middle one decides.
    fn of(text: &str) -> Self {
        let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        if text.bytes().fold(0xcbf2_9ce4_8422_2325, step) >> 32 & 1 == 0 { Self::Tuning } else { Self::Reported }
    }
}

pub struct Query {
    pub typed: String,
    /// The place of the meant row in the corpus.
    pub meant: usize,
}

pub struct Queries<'a> {
    corpus: &'a Corpus,
    plain_names: HashSet<String>,
}

impl<'a> Queries<'a> {
    pub fn new(corpus: &'a Corpus) -> Self {
        Self { corpus, plain_names: corpus.rows.iter().map(|row| plain(&row.name)).collect() }
    }

    /// Up to `count` queries, each for another text.
    pub fn draw(&self, typing: Typing, half: Half, count: usize) -> Vec<Query> {
        let (mut rng, mut seen) = (Rng::with_seed(21), HashSet::new());
        let queries = self.corpus.rows.iter().enumerate().filter_map(|(meant, row)| {
            let text = plain(typing.meant_text(row));
            if Half::of(&text) != half || !seen.insert(text) {
                return None;
            }
            let typed = typing.query(row, &mut rng)?;
            // Whoever types the very name of another row is rightly given that row.
            let names_another = typing != Typing::Name && self.plain_names.contains(&typed);
            (!names_another).then_some(Query { typed, meant })
        });
        queries.take(count).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::super::corpus::{Row, Source};
    use super::*;

    #[test]
    fn each_text_is_in_one_half_and_no_query_names_another_row() {
        let names = (0..200).map(|number| format!("{} Town", number % 100)).chain(["7-Town".to_owned()]);
        let rows = names.map(|name| Row { name, ..Row::default() }).collect();
        let corpus = Corpus { source: Source::Cities, rows };
        let halves =
            [Half::Tuning, Half::Reported].map(|half| Queries::new(&corpus).draw(Typing::HyphensForSpaces, half, 200));
        assert!(halves.iter().all(|half| half.len() > 25));
        let mut meant: Vec<usize> = halves.iter().flatten().map(|query| query.meant).collect();
        meant.sort_unstable();
        assert_eq!(meant, Vec::from_iter((0..100).filter(|&row| row != 7)));
    }
}
