//! What several topics share: seeds, caught panics, and plain versions of the text algorithms.

use fastrand::Rng;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// Runs `test` with `count` seeds, times `INDEXEDSET_TEST_SCALE`, and names the seed that fails.
pub fn for_each_seed(count: u64, test: impl Fn(&mut Rng)) {
    let scale: u64 = std::env::var("INDEXEDSET_TEST_SCALE")
        .map_or(1, |scale| scale.parse().expect("INDEXEDSET_TEST_SCALE is a whole number"));
    for seed in 0..count * scale {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| test(&mut Rng::with_seed(seed)))) {
            eprintln!("failed with seed {seed}");
            resume_unwind(panic);
        }
    }
}

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

pub fn up_to<T>(rng: &mut Rng, most: usize, mut make: impl FnMut(&mut Rng) -> T) -> Vec<T> {
    (0..rng.usize(..=most)).map(|_| make(rng)).collect()
}

pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}

const ON_PURPOSE: &str = "the test panics on purpose";

/// Unwinds without the panic hook, which would bury a real failure in its output.
pub fn panic_on_purpose() -> ! {
    resume_unwind(Box::new(ON_PURPOSE))
}

/// Runs `work`, which must end in [`panic_on_purpose`]. A failed assertion in it still fails the test.
#[track_caller]
pub fn survive_panic<T>(work: impl FnOnce() -> T) {
    let Err(panic) = catch_unwind(AssertUnwindSafe(work)) else { panic!("the panic was swallowed") };
    if panic.downcast_ref() != Some(&ON_PURPOSE) {
        resume_unwind(panic);
    }
}

/// The options of a text key.
#[derive(Clone, Copy)]
pub struct Folding {
    pub case: bool,
    pub accents: bool,
}

impl Folding {
    pub const BOTH: Self = Self { case: true, accents: true };

    /// Folds by hand. It knows only the letters that the tests' random texts are made of.
    pub fn apply(self, text: &str) -> String {
        if !self.case && !self.accents {
            return text.to_owned();
        }
        let mut text = text.replace('é', "e\u{301}").replace('É', "E\u{301}");
        if self.case {
            text = text.to_lowercase().replace('ß', "ss");
        }
        if self.accents {
            text = text.replace('\u{301}', "");
        }
        text.replace("e\u{301}", "é").replace("E\u{301}", "É").replace("s\u{301}", "ś")
    }
}

/// The least Levenshtein distance from `query` to a prefix of `text`.
pub fn prefix_distance(query: &str, text: &str) -> usize {
    least_distance(query, text, 1)
}

/// The least Levenshtein distance from `query` to a substring of `text`.
pub fn substring_distance(query: &str, text: &str) -> usize {
    least_distance(query, text, 0)
}

/// Fills the whole table, a column for each char of `text`. Each char before the match costs `skip_cost`.
fn least_distance(query: &str, text: &str, skip_cost: usize) -> usize {
    let query: Vec<char> = query.chars().collect();
    let mut column: Vec<usize> = (0..=query.len()).collect();
    let mut least = query.len();
    for letter in text.chars() {
        let mut diagonal = column[0];
        column[0] += skip_cost;
        for at in 1..column.len() {
            let substituted = diagonal + usize::from(query[at - 1] != letter);
            diagonal = column[at];
            column[at] = substituted.min(column[at] + 1).min(column[at - 1] + 1);
        }
        least = least.min(column[query.len()]);
    }
    least
}

/// The message with which `work` panics.
#[track_caller]
pub fn panic_message<T>(work: impl FnOnce() -> T) -> String {
    let Err(panic) = catch_unwind(AssertUnwindSafe(work)) else { panic!("there was no panic") };
    let literal = panic.downcast_ref::<&str>().map(|message| (*message).to_owned());
    literal.or_else(|| panic.downcast_ref::<String>().cloned()).expect("the panic has a message")
}

/// Tells whether a concrete type has a trait. The inherent constant is chosen only where the bound holds.
macro_rules! implements {
    ($type:ty: $($bound:tt)+) => {{
        struct Probe<T>(std::marker::PhantomData<T>);
        #[allow(dead_code)]
        trait Fallback {
            const HOLDS: bool = false;
        }
        impl<T> Fallback for Probe<T> {}
        #[allow(dead_code)]
        impl<T: $($bound)+> Probe<T> {
            const HOLDS: bool = true;
        }
        <Probe<$type>>::HOLDS
    }};
}
pub(crate) use implements;
