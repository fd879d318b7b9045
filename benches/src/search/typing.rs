//! The ways in which people type what they look for.

use fastrand::Rng;
use unicode_normalization::UnicodeNormalization;

use super::corpus::Row;

const CURLY_APOSTROPHES: [char; 2] = ['’', '‘'];
const APOSTROPHES: [char; 3] = ['\'', '’', '‘'];
/// No contestant forgives a typo in a shorter word.
const LONG_WORD: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Typing {
    Name,
    Punctuated,
    Swapped,
    WrongLetter,
    HyphensForSpaces,
    StraightApostrophe,
    NoApostrophe,
    Joined,
    SpacesForHyphens,
    Misspelt,
    GlossWords,
    GlossWordsWithTypo,
    NameAndGlossWord,
}

impl Typing {
    pub fn name(self) -> &'static str {
        match self {
            Self::Name => "plain name",
            Self::Punctuated => "in quotes or with a comma",
            Self::Swapped => "two letters swapped",
            Self::WrongLetter => "one wrong letter",
            Self::HyphensForSpaces => "hyphens for spaces",
            Self::StraightApostrophe => "straight apostrophe for curly",
            Self::NoApostrophe => "apostrophe left out",
            Self::Joined => "words joined",
            Self::SpacesForHyphens => "spaces for hyphens",
            Self::Misspelt => "real misspellings",
            Self::GlossWords => "three words",
            Self::GlossWordsWithTypo => "three words with a typo",
            Self::NameAndGlossWord => "name and one word",
        }
    }

    /// The text by which the meant row is known. Any row that has it will do.
    pub fn meant_text(self, row: &Row) -> &str {
        match self {
            Self::GlossWords | Self::GlossWordsWithTypo | Self::NameAndGlossWord => &row.gloss,
            _ => &row.name,
        }
    }

    /// What someone types who wants `row`, if it can be typed in this way.
    pub fn query(self, row: &Row, rng: &mut Rng) -> Option<String> {
        let name = plain(&row.name);
        let if_changed = |typed: String| (typed != name).then_some(typed);
        match self {
            Self::Name => Some(name),
            Self::Punctuated => rng.choice([format!("\"{name}\""), format!("{name},"), format!("\"{name}\",")]),
            Self::Swapped => with_swap(&name, rng),
            Self::WrongLetter => with_wrong_letter(&name, rng),
            Self::HyphensForSpaces => if_changed(name.replace(' ', "-")),
            Self::StraightApostrophe => if_changed(name.replace(CURLY_APOSTROPHES, "'")),
            Self::NoApostrophe => if_changed(name.replace(APOSTROPHES, "")),
            Self::Joined => {
                let (space, _) = rng.choice(Vec::from_iter(name.match_indices(' ')))?;
                Some([&name[..space], &name[space + 1..]].concat())
            }
            Self::SpacesForHyphens => if_changed(name.replace('-', " ")),
            Self::Misspelt => rng.choice(&row.misspellings).cloned(),
            Self::GlossWords => words_of_gloss(row, 3, rng),
            Self::GlossWordsWithTypo => with_wrong_letter(&words_of_gloss(row, 3, rng)?, rng),
            Self::NameAndGlossWord => Some(format!("{name} {}", words_of_gloss(row, 1, rng)?)),
        }
    }
}

/// In lower case and without accents, as every query is typed.
pub fn plain(text: &str) -> String {
    let is_accent = |char: &char| ('\u{300}'..='\u{36f}').contains(char);
    text.to_lowercase().nfd().filter(|char| !is_accent(char)).nfc().collect()
}

/// The places of the letters of long words.
fn places_for_typos(chars: &[char]) -> Vec<usize> {
    let places = Vec::from_iter(0..chars.len());
    let words = places.split(|&place| !chars[place].is_alphabetic());
    words.filter(|word| word.len() >= LONG_WORD).flatten().copied().collect()
}

fn with_swap(text: &str, rng: &mut Rng) -> Option<String> {
    let mut chars: Vec<char> = text.chars().collect();
    let mut places = places_for_typos(&chars);
    places.retain(|&place| chars.get(place + 1).is_some_and(|&next| next.is_alphabetic() && next != chars[place]));
    let place = rng.choice(places)?;
    chars.swap(place, place + 1);
    Some(chars.into_iter().collect())
}

fn with_wrong_letter(text: &str, rng: &mut Rng) -> Option<String> {
    let mut chars: Vec<char> = text.chars().collect();
    let place = rng.choice(places_for_typos(&chars))?;
    chars[place] = rng.choice(Vec::from_iter(('a'..='z').filter(|&letter| letter != chars[place])))?;
    Some(chars.into_iter().collect())
}

/// Long words that follow each other in the definition, but for the short ones between them.
fn words_of_gloss(row: &Row, count: usize, rng: &mut Rng) -> Option<String> {
    // The examples, which come after the definition, are in quotes.
    let definition = plain(row.gloss.split('"').next()?);
    let words = definition.split(|char: char| !char.is_alphabetic());
    let long_words: Vec<&str> = words.filter(|word| word.chars().count() >= LONG_WORD).collect();
    Some(rng.choice(long_words.windows(count))?.join(" "))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn typed(typing: Typing, name: &str) -> Option<String> {
        typing.query(&Row { name: name.to_owned(), ..Row::default() }, &mut Rng::with_seed(1))
    }

    #[test]
    fn a_name_is_typed_in_a_way_only_if_that_changes_it() {
        assert_eq!(typed(Typing::HyphensForSpaces, "São Bento").as_deref(), Some("sao-bento"));
        assert_eq!(typed(Typing::StraightApostrophe, "Qing’an").as_deref(), Some("qing'an"));
        assert_eq!(typed(Typing::Joined, "Red Wing").as_deref(), Some("redwing"));
        assert_eq!(typed(Typing::Swapped, "El Aaab").as_deref(), Some("el aaba"));
        assert_eq!(typed(Typing::StraightApostrophe, "Ma'rib"), None);
        assert_eq!(typed(Typing::WrongLetter, "El Oro"), None);
    }
}
