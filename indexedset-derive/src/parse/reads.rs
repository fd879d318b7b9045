//! Finds the fields that key methods read, as far as their tokens show, so that none of those can be `mutable`.
//!
//! It sees `self.field`, patterns such as `let Self { field, .. } = self`, and calls of the block's other methods.

use crate::model::{Declared, FieldRead};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::BTreeSet;
use syn::Ident;
use syn::ext::IdentExt;

fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

fn is_group(token: &TokenTree, wanted: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == wanted)
}

fn name_of(token: &TokenTree) -> Option<String> {
    match token {
        TokenTree::Ident(name) => Some(name.unraw().to_string()),
        // In `self.0.1` the two numbers are one token.
        TokenTree::Literal(number) => number.to_string().split('.').next().map(str::to_owned),
        _ => None,
    }
}

/// Adds what `body` names of `self`: `field`, or `method()`. `row` is the struct's name.
pub fn mentions(body: TokenStream, row: &Ident, found: &mut BTreeSet<String>) {
    let tokens = Vec::from_iter(body);
    for at in 0..tokens.len() {
        match &tokens[at..] {
            [TokenTree::Group(group), ..] => mentions(group.stream(), row, found),
            [TokenTree::Ident(this), dot, member, rest @ ..] if this == "self" && is_punct(dot, '.') => {
                let is_call = rest.first().is_some_and(|next| is_group(next, Delimiter::Parenthesis))
                    || matches!(rest, [a, b, ..] if is_punct(a, ':') && is_punct(b, ':'));
                found.extend(name_of(member).map(|name| if is_call { name + "()" } else { name }));
            }
            [TokenTree::Ident(ty), rest @ ..] if ty == "Self" || ty == row => match rest {
                [a, b, method, ..] if is_punct(a, ':') && is_punct(b, ':') => {
                    found.extend(name_of(method).map(|name| name + "()"));
                }
                [TokenTree::Group(fields), next, ..] if is_punct(next, '=') => {
                    found.extend(bound_fields(fields.stream(), fields.delimiter() == Delimiter::Brace));
                }
                _ => {}
            },
            _ => {}
        }
    }
}

/// The fields that a pattern does not ignore. In a tuple, those after a `..` have no known number.
fn bound_fields(pattern: TokenStream, has_names: bool) -> Vec<String> {
    let tokens = Vec::from_iter(pattern);
    let parts =
        tokens.split(|token| is_punct(token, ',')).take_while(|part| !part.iter().all(|dot| is_punct(dot, '.')));
    let bound =
        parts.enumerate().filter(|(_, part)| !matches!(part.last(), Some(TokenTree::Ident(last)) if last == "_"));
    let name = |part: &[TokenTree]| part.iter().filter_map(name_of).find(|word| word != "ref" && word != "mut");
    bound.filter_map(|(at, part)| if has_names { name(part) } else { Some(at.to_string()) }).collect()
}

/// The fields that the declared methods reach. `bodies` has the `mentions` of each method of the block.
pub fn fields_read(declared: &Declared, bodies: &[(Ident, Vec<String>)]) -> Vec<FieldRead> {
    let groups = declared.aggregates.iter().filter_map(|aggregate| aggregate.by.as_ref());
    let values = declared.aggregates.iter().map(|aggregate| &aggregate.member);
    let members = declared.keys.iter().chain(groups).map(|key| &key.member).chain(values);
    let (mut reads, mut seen) = (Vec::new(), BTreeSet::new());
    for method in members.filter_map(|member| member.name.as_ref()) {
        let mut due = vec![format!("{method}()")];
        while let Some(name) = due.pop() {
            if !seen.insert(name.clone()) {
                continue;
            }
            match name.strip_suffix("()") {
                Some(called) => {
                    due.extend(bodies.iter().filter(|body| body.0 == called).flat_map(|body| body.1.clone()))
                }
                None => reads.push(FieldRead { field: name, method: method.clone() }),
            }
        }
    }
    reads
}
