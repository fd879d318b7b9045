//! Analyzers that reduce a word to its stem, so that `libraries` finds `library`.

use super::{Analyzer, Plain, without_silent_chars};
use crate::text::class::is_apostrophe;
use crate::text::{fold, fold_leniently};
use alloc::borrow::Cow;
use frostem::{Algorithm, Stemmer};

/// Stems English words, and has stop words: articles, pronouns, auxiliary verbs, prepositions and the like.
#[derive(Clone, Copy, Debug)]
pub struct English;

impl Analyzer for English {
    fn term(word: &str) -> Cow<'_, str> {
        // The stemmer needs the apostrophe to tell a possessive.
        without_silent_chars(Stemmer::new(Algorithm::English).stem(&fold_leniently(word))).into_owned().into()
    }

    fn is_stop_word(word: &str) -> bool {
        is_english_stop_word(&Plain::term(word))
    }
}

#[rustfmt::skip]
fn is_english_stop_word(folded: &str) -> bool {
    matches!(
        folded,
        "a" | "about" | "also" | "am" | "an" | "and" | "any" | "are" | "as" | "at" | "be" | "because" | "been"
        | "being" | "both" | "but" | "by" | "can" | "could" | "did" | "do" | "does" | "doing" | "during" | "each"
        | "for" | "from" | "had" | "has" | "have" | "having" | "he" | "her" | "here" | "hers" | "him" | "his" | "how"
        | "i" | "if" | "in" | "into" | "is" | "it" | "its" | "itself" | "me" | "might" | "must" | "my" | "no" | "nor"
        | "not" | "of" | "on" | "or" | "our" | "ours" | "shall" | "she" | "should" | "so" | "some" | "such" | "than"
        | "that" | "the" | "their" | "theirs" | "them" | "then" | "there" | "these" | "they" | "this" | "those" | "to"
        | "too" | "upon" | "very" | "was" | "we" | "were" | "what" | "when" | "where" | "whether" | "which" | "while"
        | "who" | "whom" | "whose" | "why" | "will" | "with" | "would" | "you" | "your" | "yours"
    )
}

/// These stemmers tell endings by their accents, so a word loses those only once it is stemmed.
fn stem_then_fold(algorithm: Algorithm, word: &str) -> Cow<'static, str> {
    let lower = fold(word, true, false).replace(is_apostrophe, "'");
    Plain::term(&Stemmer::new(algorithm).stem(&lower)).into_owned().into()
}

macro_rules! languages {
    ($($language:ident)*) => {$(
        #[doc = concat!("Stems ", stringify!($language), " words. It has no stop words.")]
        #[derive(Clone, Copy, Debug)]
        pub struct $language;

        impl Analyzer for $language {
            fn term(word: &str) -> Cow<'_, str> {
                stem_then_fold(Algorithm::$language, word)
            }
        }
    )*};
}

languages! {
    Arabic Armenian Basque Catalan Czech Danish Dutch Esperanto Estonian Finnish French German Greek Hindi Hungarian
    Indonesian Irish Italian Lithuanian Nepali Norwegian Persian Polish Portuguese Romanian Russian Serbian Sesotho
    Spanish Swedish Tamil Turkish Ukrainian Yiddish
}
