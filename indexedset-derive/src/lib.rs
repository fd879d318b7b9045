//! The macros of [`indexedset`](https://docs.rs/indexedset). Depend on that crate, which re-exports and documents them.

// Input goes through three steps. `parse` turns it into the plain structs of `model`, `validate`
// rejects or repairs what makes no sense, and `expand` writes code and rejects nothing.

#![forbid(unsafe_code)]

mod errors;
mod expand;
mod model;
mod parse;
mod validate;

use errors::Errors;
use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

#[proc_macro_derive(IndexedSet, attributes(index, aggregate, indexed_set))]
pub fn derive_indexed_set(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    let mut errors = Errors::default();
    let (set, declared) = parse::row::parse(&input, &mut errors);
    let indexes = validate::validate(declared, &set.scope, &mut errors);
    errors.after(expand::derive(&set, &indexes)).into()
}

#[proc_macro_attribute]
pub fn indexed_methods(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let output = parse::carrier::wrap(arguments.into(), item.into(), &mut errors);
    errors.after(output).into()
}

/// The second half of `#[indexed_methods]`, which runs once the compiler has evaluated `#[cfg]`.
#[doc(hidden)]
#[proc_macro_derive(IndexedMethods, attributes(index, aggregate, indexed_block, indexed_signature))]
pub fn derive_indexed_methods(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    let mut errors = Errors::default();
    let output = parse::methods::parse(&input, &mut errors).map(|(scope, declared)| {
        let indexes = validate::validate(declared, &scope, &mut errors);
        expand::methods(&scope, &indexes)
    });
    errors.after(output.unwrap_or_default()).into()
}
