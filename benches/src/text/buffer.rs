//! All the text of a corpus in one string, which the scans and the suffix array search.

use super::corpus::Corpus;

pub struct Buffer {
    /// Each row's text and a line break, which no query holds.
    pub text: String,
    /// Where each row starts, and then the end of the text.
    starts: Vec<u32>,
}

impl Buffer {
    pub fn new(corpus: &Corpus) -> Self {
        let mut text = String::with_capacity(corpus.text_bytes() + corpus.rows.len());
        let mut starts = vec![0];
        for row in &corpus.rows {
            text.push_str(&row.text);
            text.push('\n');
            starts.push(text.len().try_into().expect("a corpus is under 4 GiB"));
        }
        Self { text, starts }
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.starts.windows(2).map(|ends| &self.text[ends[0] as usize..ends[1] as usize - 1])
    }

    pub fn start_of(&self, row: usize) -> usize {
        self.starts[row] as usize
    }

    /// The row that each byte belongs to.
    pub fn row_at_each_byte(&self) -> Vec<u32> {
        self.texts().zip(0..).flat_map(|(text, row)| std::iter::repeat_n(row, text.len() + 1)).collect()
    }
}
