//! Parts a text into words. A script without spaces is parted further, into overlapping pairs of chars, or *bigrams*.

use super::is_silent;
use crate::text::class::words_of;
use core::ops::Range;

#[inline]
pub(super) fn words(text: &str) -> impl Iterator<Item = Range<usize>> {
    let is_ascii = text.is_ascii();
    words_of(text).flat_map(move |run| Run { text: &text[..run.end], at: run.start, is_ascii })
}

/// The words of a run without separators, which lasts from `at` to the end of `text`.
struct Run<'text> {
    text: &'text str,
    at: usize,
    /// Whether there is no need to look for a script without spaces.
    is_ascii: bool,
}

impl Run<'_> {
    /// The first place from `at` on that has no silent char.
    #[inline]
    fn skip_silent(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_start_matches(is_silent).len()
    }

    /// The bytes of the next char from `at` on, with what composes with it, if its script has no spaces.
    fn unspaced_char(&self, at: usize) -> Option<Range<usize>> {
        let start = self.skip_silent(at);
        let rest = self.text[start..].strip_prefix(is_unspaced)?.trim_start_matches(composes);
        Some(start..self.text.len() - rest.len())
    }

    /// The bigram that begins with `first`, or that char alone if it has no neighbour.
    fn bigram(&mut self, first: Range<usize>) -> Range<usize> {
        let second = self.unspaced_char(first.end).unwrap_or(first.clone());
        self.at = if self.unspaced_char(second.end).is_some() { second.start } else { second.end };
        first.start..second.end
    }
}

impl Iterator for Run<'_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        if self.at == self.text.len() {
            return None;
        }
        let start = self.skip_silent(self.at);
        let unspaced = if self.is_ascii { None } else { self.text[start..].find(is_unspaced) };
        self.at = unspaced.map_or(self.text.len(), |len| start + len);
        match self.text[start..self.at].trim_end_matches(is_silent) {
            "" => self.unspaced_char(start).map(|first| self.bigram(first)),
            word => Some(start..start + word.len()),
        }
    }
}

/// Whether the script of `c` has no spaces between words. Korean counts, since it writes particles without one.
#[inline]
fn is_unspaced(c: char) -> bool {
    !c.is_ascii()
        && matches!(
            c,
            // Thai and Lao; Burmese; Khmer.
            '\u{E00}'..='\u{EFF}' | '\u{1000}'..='\u{109F}' | '\u{1780}'..='\u{17FF}'
            // Hangul.
            | '\u{1100}'..='\u{11FF}' | '\u{AC00}'..='\u{D7FF}'
            // Radicals, kana, Bopomofo and Han, and their compatibility and half-width forms.
            | '\u{2E80}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' | '\u{FF66}'..='\u{FFDC}' | '\u{20000}'..='\u{3FFFF}'
        )
}

/// Whether `c` composes with the char before it: a voicing mark of kana, or a vowel or final of a Hangul syllable.
fn composes(c: char) -> bool {
    matches!(c, '\u{3099}' | '\u{309A}' | '\u{FF9E}' | '\u{FF9F}' | '\u{1160}'..='\u{11FF}')
}
