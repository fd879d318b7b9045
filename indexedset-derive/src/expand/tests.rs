//! Keeps the annotated expansion in `docs/architecture.md` true.

use crate::errors::Errors;
use crate::{expand, parse, validate};
use proc_macro2::TokenStream;
use syn::DeriveInput;

/// What the page leaves out of every line, for short.
const OMITTED: [&str; 6] = [
    "::indexedset::__private::",
    "::indexedset::",
    "::core::option::Option::",
    "::core::option::",
    "::core::marker::",
    "::core::primitive::",
];

pub fn expansion_of(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let (set, declared) = parse::row::parse(input, &mut errors);
    let indexes = validate::validate(declared, &set.scope, &mut errors);
    errors.after(expand::derive(&set, &indexes))
}

fn without_spaces(code: &str) -> String {
    code.split_whitespace().collect()
}

#[test]
fn the_expansion_in_the_docs_is_part_of_the_real_one() {
    let page = include_str!("../../../docs/architecture.md");
    let section = page.split_once("## What the macros emit").expect("the page has the section").1;
    let mut blocks = section.split("```rust").skip(1).map(|rest| rest.split_once("```").expect("the block ends").0);
    let (input, shown) = (blocks.next().expect("the input is shown"), blocks.next().expect("so is the output"));

    let real = without_spaces(&expansion_of(&syn::parse_str(input).expect("the input is a struct")).to_string());
    let real = OMITTED.iter().fold(real, |code, path| code.replace(path, ""));
    let mut rest = real.as_str();
    let code = shown.lines().map(|line| line.split("//").next().unwrap_or(line));
    for piece in code.flat_map(|line| line.split('…')).map(without_spaces) {
        rest = rest.split_once(&piece).unwrap_or_else(|| panic!("`{piece}` is not in what follows: {rest}")).1;
    }
}
