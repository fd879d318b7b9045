//! The macros of [`indexedset`](https://docs.rs/indexedset). Depend on that crate, which re-exports and documents them.

// Input goes through three steps. `parse` turns it into the plain structs of `model`, `validate`
// rejects or repairs what makes no sense, and `expand` writes code and rejects nothing.
// All three ask `kinds` what is special to a kind of index. Those and `expand` build on `code`.

#![forbid(unsafe_code)]

mod code;
mod errors;
mod expand;
mod kinds;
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
    let (mut set, declared) = parse::row::parse(&input, &mut errors);
    let indexes = validate::validate(declared, &set.scope, &mut errors);
    validate::validate_order(&mut set, &indexes, &mut errors);
    errors.after(expand::derive(&set, &indexes)).into()
}

#[proc_macro_attribute]
pub fn indexed_methods(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let (mut output, carrier) = parse::carrier::split(arguments.into(), item.into(), &mut errors);
    output.extend(
        carrier.map(|carrier| expand::set_resolution::derive_on(&carrier.item, &carrier.runtime, &carrier.set)),
    );
    errors.after(output).into()
}

/// The second half of `#[indexed_methods]`, which runs once the compiler has evaluated `#[cfg]`.
#[doc(hidden)]
#[proc_macro_derive(IndexedMethods, attributes(index, aggregate, indexed_block, indexed_signature, indexed_mentions))]
pub fn derive_indexed_methods(input: TokenStream) -> TokenStream {
    expand_carrier(&parse_macro_input!(input as DeriveInput), true)
}

/// The same for a block that is apart from the derive, if there is one.
#[doc(hidden)]
#[proc_macro_derive(
    IndexedMethodsApart,
    attributes(index, aggregate, indexed_block, indexed_signature, indexed_mentions)
)]
pub fn derive_indexed_methods_apart(input: TokenStream) -> TokenStream {
    expand_carrier(&parse_macro_input!(input as DeriveInput), false)
}

fn expand_carrier(carrier: &DeriveInput, can_name_set: bool) -> TokenStream {
    let mut errors = Errors::default();
    let output = parse::methods::parse(carrier, &mut errors).and_then(|(mut scope, declared)| {
        let indexes = validate::validate(declared, &scope, &mut errors);
        let unseen_set =
            if can_name_set { None } else { Some(errors.take(expand::set_resolution::use_alias(&mut scope))?) };
        Some(expand::methods(&scope, &indexes, unseen_set.as_ref()))
    });
    errors.after(output.unwrap_or_default()).into()
}
