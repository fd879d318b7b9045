//! Gathers errors, so that all of an item's mistakes are reported at once.

use darling::error::Accumulator;
use proc_macro2::{Span, TokenStream};
use std::fmt::Display;

#[derive(Default)]
pub struct Errors {
    all: Accumulator,
    count: usize,
}

impl Errors {
    /// Reports an option, if it was written.
    pub fn refuse(&mut self, option: Option<Span>, message: &str) {
        option.into_iter().for_each(|span| self.at(span, message));
    }

    pub fn at(&mut self, span: Span, message: impl Display) {
        self.all.push(darling::Error::custom(message).with_span(&span));
        self.count += 1;
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Keeps the error, if there is one, and gives the value otherwise.
    pub fn take<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.at(error.span(), error)).ok()
    }

    /// The output with the errors after it. The output stays, so that no other errors follow from them.
    pub fn after(self, mut output: TokenStream) -> TokenStream {
        if let Err(errors) = self.all.finish() {
            output.extend(errors.write_errors());
        }
        output
    }
}

/// The one of `candidates` that `written` most likely misspells.
pub fn nearest<'name>(written: &str, candidates: impl IntoIterator<Item = &'name str>) -> Option<&'name str> {
    let written = written.to_lowercase();
    let scored = candidates.into_iter().map(|candidate| (strsim::damerau_levenshtein(&written, candidate), candidate));
    scored.min().filter(|&(edits, candidate)| edits <= candidate.len() / 3).map(|(_, candidate)| candidate)
}
