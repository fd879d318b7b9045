//! The texts that are searched, one to a row.

use std::path::PathBuf;
use std::{env, fs};

use fastrand::Rng;

use crate::Outcome;

const WORD_LIST: &str = "/usr/share/dict/american-english-insane";
const WORD_LIST_VARIABLE: &str = "INDEXEDSET_WORDS";

#[derive(Clone, Debug)]
pub struct Row {
    pub text: String,
    /// Checksums add this up, so every contestant must reach the rows that it finds.
    pub payload: u64,
}

/// Distinct texts in random order. None is empty or holds a line break.
pub struct Corpus {
    pub rows: Vec<Row>,
}

impl Corpus {
    pub fn words() -> Outcome<Self> {
        let path = env::var_os(WORD_LIST_VARIABLE).map_or(PathBuf::from(WORD_LIST), PathBuf::from);
        let list = fs::read_to_string(&path).map_err(|error| {
            format!(
                "cannot read {}: {error}. Install Debian's `wamerican-insane`, or set \
                 {WORD_LIST_VARIABLE} to a UTF-8 file with one word a line",
                path.display()
            )
        })?;
        let corpus = Self::shuffled(list.lines().filter(|line| !line.is_empty()).map(str::to_owned));
        if !corpus.rows.iter().any(|row| row.text.chars().count() >= 12) {
            return Err(format!("{} has no word of 12 chars to draw queries from", path.display()).into());
        }
        Ok(corpus)
    }

    /// Long and repetitive. Names that only spell out a code point or a syllable are left out:
    /// they are three in four, and most queries would match them all.
    pub fn character_names() -> Self {
        let names = ('\0'..=char::MAX).filter_map(unicode_names2::name).map(|name| name.to_string());
        Self::shuffled(names.filter(|name| !name.starts_with("CJK UNIFIED") && !name.starts_with("HANGUL SYLLABLE")))
    }

    /// `row_count` of the texts. Where there are too few, pairs of them make up the rest.
    pub fn resized(&self, row_count: usize) -> Self {
        let texts = &self.rows;
        let text = |n: usize| match (&texts[n % texts.len()].text, n / texts.len()) {
            (text, 0) => text.clone(),
            (text, lap) => format!("{text} {}", texts[(n + lap) % texts.len()].text),
        };
        Self::shuffled((0..row_count).map(text))
    }

    fn shuffled(texts: impl Iterator<Item = String>) -> Self {
        let mut texts: Vec<String> = texts.collect();
        texts.sort_unstable();
        texts.dedup();
        let mut rng = Rng::with_seed(3);
        rng.shuffle(&mut texts);
        // Cloning lays the texts out in memory in row order, as a program that read them would.
        let rows = texts.iter().map(|text| Row { text: text.clone(), payload: rng.u64(..) });
        Self { rows: rows.collect() }
    }

    pub fn text_bytes(&self) -> usize {
        self.rows.iter().map(|row| row.text.len()).sum()
    }
}
