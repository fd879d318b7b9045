//! One word of a search, and where in a text it matches. Here a swap of two neighbours is one edit.

use super::class::{Class, first_class, is_boundary, is_digit, is_one_word, joins_digits};
use super::distance::CharRows;
use super::typos;
use super::utf8::{first_code_point, last_code_point};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

/// A needle is cut to this many chars, so that a bit for each fits a word.
pub(crate) const MAX_CHARS: usize = 64;

pub(crate) const MAX_EDITS: usize = 2;

#[derive(Clone)]
pub(crate) struct Needle {
    text: String,
    codes: Vec<u32>,
    allowed_edits: usize,
    is_one_word: bool,
    /// Whether it holds a number such as `12.5`.
    has_joined_digits: bool,
    /// The chars from last to first, if an edit is allowed.
    reversed: Option<Box<CharRows>>,
}

/// The end of a match whose start is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MatchEnd {
    pub(crate) end: usize,
    /// How unlikely it is that someone who meant this text typed the needle. See `typos`.
    pub(crate) typo_cost: u32,
}

impl Needle {
    /// Longer words may have more edits, up to `most_edits`.
    pub(crate) fn new(folded: &str, most_edits: usize) -> Self {
        let text = folded.char_indices().nth(MAX_CHARS).map_or(folded, |(end, _)| &folded[..end]);
        let codes: Vec<u32> = text.chars().map(u32::from).collect();
        let allowed_edits = (codes.len() / 4).min(MAX_EDITS).min(most_edits);
        Self {
            text: text.into(),
            is_one_word: is_one_word(text),
            has_joined_digits: text.char_indices().any(|(at, _)| joins_digits(text.as_bytes(), at)),
            reversed: (allowed_edits > 0).then(|| Box::new(CharRows::new(text.chars().rev()))),
            codes,
            allowed_edits,
        }
    }

    #[inline]
    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    #[inline]
    pub(crate) fn as_bytes(&self) -> &[u8] {
        self.text.as_bytes()
    }

    #[inline]
    pub(crate) fn allowed_edits(&self) -> usize {
        self.allowed_edits
    }

    /// Only such a needle matches across gaps.
    #[inline]
    pub(crate) fn is_one_word(&self) -> bool {
        self.is_one_word
    }

    /// The match with no edit that begins at `start`.
    ///
    /// It passes over silent chars. It passes over separators only to join whole words: were it
    /// to join any parts, `these` would be found in `the sea`. It never makes one number of another.
    #[inline]
    pub(crate) fn exactly_at(&self, text: &[u8], start: usize) -> Option<MatchEnd> {
        let (needle, mut joins) = (self.as_bytes(), false);
        let (mut read, mut end) = (0, start);
        loop {
            let same = needle[read..].iter().zip(&text[end..]).take_while(|(a, b)| a == b).count();
            if read + same == needle.len() {
                let is_allowed = !joins || is_boundary(text, end + same);
                return is_allowed
                    .then_some(MatchEnd { end: end + same, typo_cost: if joins { typos::JOIN } else { 0 } });
            }
            let same = (0..=same).rfind(|&same| self.text.is_char_boundary(read + same)).unwrap_or(0);
            (read, end) = (read + same, end + same);
            let (class, width) = first_class(&text[end..]);
            match class {
                _ if read == 0 || !self.is_one_word => return None,
                Class::Silent => {}
                Class::Separator
                    if joins_digits(text, end) || (self.has_joined_digits && self.is_within_number(read)) =>
                {
                    return None;
                }
                Class::Separator if joins || is_boundary(text, start) => joins = true,
                _ => return None,
            }
            end += width;
        }
    }

    /// Whether the place `at` of the needle lies inside a number such as `12.5`. Plain digits may have gaps anywhere,
    /// as a telephone number does.
    fn is_within_number(&self, at: usize) -> bool {
        let is_in_number = |&(place, c): &(usize, char)| is_digit(c) || joins_digits(self.as_bytes(), place);
        let start = self.text[..at].char_indices().rev().take_while(is_in_number).last().map_or(at, |first| first.0);
        let number = || self.text.char_indices().skip_while(|&(place, _)| place < start).take_while(is_in_number);
        start < at && number().any(|(place, _)| place == at) && number().any(|(_, c)| !is_digit(c))
    }

    /// Reports the start of each match with no edit.
    #[inline]
    pub(crate) fn find_exact(&self, text: &[u8], mut report: impl FnMut(usize, MatchEnd)) {
        let Some(&first) = self.as_bytes().first() else { return report(0, MatchEnd { end: 0, typo_cost: 0 }) };
        for start in memchr::memchr_iter(first, text) {
            // Most starts fail at the next letter.
            let next = text.get(start + 1).zip(self.as_bytes().get(1));
            if next.is_none_or(|(found, wanted)| found == wanted || !found.is_ascii_alphanumeric())
                && let Some(end) = self.exactly_at(text, start)
            {
                report(start, end);
            }
        }
    }

    /// Reports the starts of matches, last first, each with its edits, up to `most`.
    ///
    /// A start is left out if the one before it needs fewer edits. This is Hyyrö's bit-parallel
    /// scan with swaps. It tells where matches end, so it runs backwards.
    #[inline]
    pub(crate) fn find_near(&self, text: &[u8], most: usize, mut report: impl FnMut(usize, usize)) {
        let Some(rows) = &self.reversed else { return };
        let last_row = self.codes.len() - 1;
        let (mut rises, mut falls, mut level, mut equal_before) = (u64::MAX, 0_u64, 0_u64, 0_u64);
        let (mut edits, mut rest) = (self.codes.len(), text);
        while !rest.is_empty() {
            let (code, width) = last_code_point(rest);
            let equal = rows.of(code);
            let swapped = (!level & equal) << 1 & equal_before;
            level = swapped | ((equal & rises).wrapping_add(rises) ^ rises) | equal | falls;
            let (ups, downs) = (falls | !(level | rises), level & rises);
            let (up, down) = ((ups >> last_row & 1) as usize, (downs >> last_row & 1) as usize);
            if edits <= most && down == 0 {
                report(rest.len(), edits);
            }
            (rises, falls) = (downs << 1 | !(level | ups << 1), level & ups << 1);
            (edits, equal_before, rest) = (edits + up - down, equal, &rest[..rest.len() - width]);
        }
        if edits <= most {
            report(0, edits);
        }
    }

    /// The best match within `edits` that begins at `start`: one that ends a word, and then the likeliest typo.
    pub(crate) fn near_at(&self, text: &[u8], start: usize, edits: usize) -> Option<MatchEnd> {
        let mut best: Option<(bool, u32, usize)> = None;
        self.align(text, 0, MatchEnd { end: start, typo_cost: 0 }, edits, &mut |reach| {
            let found = (!is_boundary(text, reach.end), reach.typo_cost, reach.end);
            best = Some(best.map_or(found, |best| best.min(found)));
        });
        best.map(|(_, typo_cost, end)| MatchEnd { end, typo_cost })
    }

    /// Tries each edit at each difference, from the needle's char `read` on.
    fn align(
        &self,
        text: &[u8],
        mut read: usize,
        mut so_far: MatchEnd,
        edits: usize,
        report: &mut impl FnMut(MatchEnd),
    ) {
        let char_at = |at: usize| (at < text.len()).then(|| first_code_point(&text[at..]));
        let (typed, meant) = loop {
            let Some(&typed) = self.codes.get(read) else { return report(so_far) };
            match char_at(so_far.end) {
                Some((code, width)) if code == typed => (read, so_far.end) = (read + 1, so_far.end + width),
                meant => break (typed, meant),
            }
        };
        let Some(edits) = edits.checked_sub(1) else { return };
        let typo_cost = so_far.typo_cost + if read == 0 { typos::AT_FIRST_LETTER } else { 0 };
        let mut go_on = |chars: usize, bytes: usize, typo: u32| {
            self.align(
                text,
                read + chars,
                MatchEnd { end: so_far.end + bytes, typo_cost: typo_cost + typo },
                edits,
                report,
            );
        };
        let before = read.checked_sub(1).map(|before| self.codes[before]);
        go_on(1, 0, typos::added(typed, before));
        let Some((meant, width)) = meant else { return };
        go_on(0, width, typos::left_out(meant, before));
        go_on(1, width, typos::replaced(typed, meant));
        if let Some((next, next_width)) = char_at(so_far.end + width)
            && (next, Some(&meant)) == (typed, self.codes.get(read + 1))
        {
            go_on(2, width + next_width, typos::SWAP);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{misspell, plain_distance_with_swaps, random_text, seeds};
    use super::*;

    #[test]
    fn near_matches_have_the_edits_of_the_full_table() {
        for (mut rng, alphabet) in seeds(2000) {
            let text = random_text(&mut rng, &alphabet, 14);
            let needle = Needle::new(&misspell(&mut rng, &alphabet, &text, 3), MAX_EDITS);
            let most = needle.allowed_edits();
            let of_start = |start: usize| (plain_distance_with_swaps(needle.as_str(), &text[start..]), start);
            let mut expected: Vec<(usize, usize)> = text.char_indices().map(|(start, _)| of_start(start)).collect();
            let least = expected.iter().min().map_or(0, |found| found.0);
            expected.retain(|found| found.0 == least && most >= least.max(1));

            let mut found = Vec::new();
            needle.find_near(text.as_bytes(), most, |start, edits| found.push((edits, start)));
            for &(edits, start) in &found {
                assert_eq!(of_start(start).0, edits);
                assert!(needle.near_at(text.as_bytes(), start, edits).is_some());
                assert!(edits == 0 || needle.near_at(text.as_bytes(), start, edits - 1).is_none());
            }
            found.retain(|found| found.0 == least);
            found.reverse();
            assert_eq!(found, expected, "{:?} in {text:?}", needle.as_str());
        }
    }

    #[test]
    fn only_whole_words_are_joined() {
        let end = |needle: &str, text: &str, start| {
            Needle::new(needle, 0).exactly_at(text.as_bytes(), start).map(|reach| reach.end)
        };
        assert_eq!(
            [end("usa", "u.s.a.", 0), end("ari", "ma’rib", 1), end("éè", "é—è", 0)],
            [Some(5), Some(7), Some(7)]
        );
        assert_eq!([end("these", "the sea", 0), end("hesea", "the sea", 1), end("a-b", "a- b", 0)], [None; 3]);
    }
}
