//! The docs of the generated set, and the heading above the methods of each key and aggregate.

use crate::model::key_type::MOST_PARTS;
use crate::model::{Aggregate, Indexes, Key, Set};
use syn::Type;

fn kinds(key: &Key) -> String {
    let written: Vec<String> = key.switches().map(|name| format!("`{name}`")).collect();
    if written.is_empty() { "plain".to_owned() } else { written.join(", ") }
}

pub fn set_docs(set: &Set, indexes: &Indexes) -> String {
    let mut docs = format!("A collection of `{}` rows, with indexes that always agree with them.\n\n", set.row_name);
    docs += "`#[derive(IndexedSet)]` generates it. The methods for the whole set come first below, and \
        then those of each key.";
    if !indexes.keys.is_empty() {
        docs += "\n\n| Key on a field | Kind |\n|---|---|";
        docs.extend(indexes.keys.iter().map(|key| format!("\n| `{}` | {} |", key.name, kinds(key))));
    }
    docs
}

pub fn key_heading(key: &Key) -> String {
    let heading = format!("# The key `{}`: {}", key.name, kinds(key));
    match &key.ty.leaf.ty {
        Type::Tuple(tuple) if tuple.elems.len() > MOST_PARTS => format!(
            "{heading}\n\nA compound key has at most {MOST_PARTS} parts. This tuple has more, so queries take it whole, \
            and there is no `starts_with_{}`. To get that, nest the last parts in a tuple of their own.",
            key.name
        ),
        _ => heading,
    }
}

pub fn aggregate_heading(aggregate: &Aggregate) -> String {
    let by = aggregate.by.as_ref().map(|by| format!(" by `{}`", by.name)).unwrap_or_default();
    format!("# An aggregate of `{}`{by}", aggregate.declared.name)
}
