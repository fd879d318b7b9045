//! The kinds of index. Each is one module, and only this list names it.

mod equality;
mod interval;
mod kind;
mod range;
mod spatial;
mod text;
mod vector;
mod words;

use crate::code::layout::Layout;
use crate::code::query::Query;
use crate::model::options::Rule;
use crate::model::{Key, Scope};
use kind::Kind;
use syn::Type;

/// A write plans their indexes in this order, so that a clash is found before any other work is done.
pub const ALL: &[&dyn Kind] = &[
    &equality::Equality,
    &range::Range,
    &text::Text,
    &words::Words,
    &interval::Interval,
    &spatial::Spatial,
    &vector::Vector,
];

pub fn options() -> impl Iterator<Item = Rule> {
    ALL.iter().flat_map(|kind| kind.options()).copied()
}

pub fn layout<'input>(scope: &'input Scope, hasher: &'input Type, number: usize, key: &'input Key) -> Layout<'input> {
    let mut layout = Layout::new(scope, hasher, number, key);
    ALL.iter().for_each(|kind| kind.add_parts(&mut layout));
    layout
}

pub fn queries(key: &Key) -> impl Iterator<Item = Query> {
    ALL.iter().flat_map(|kind| kind.queries(key)).filter(|query| query.is_offered)
}

/// Those methods of a key that a key of another name could have too, as `x` and `by_x` both have `min_by_x`.
pub fn contested_methods(key: &Key) -> Vec<String> {
    let verbs: Vec<&str> = ALL.iter().flat_map(|kind| kind.queries(key)).map(|query| query.verb).collect();
    let readings = |method: &str| {
        verbs.iter().filter(|&verb| method.strip_prefix(verb).is_some_and(|rest| rest.starts_with('_'))).count()
    };
    queries(key).map(|query| query.name(key).to_string()).filter(|method| readings(method) > 1).collect()
}
