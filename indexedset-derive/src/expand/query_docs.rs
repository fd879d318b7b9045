//! The docs of the generated set and its queries. Each names its key, and gives order and cost.

use super::layout::Layout;
use crate::model::key_type::MOST_PARTS;
use crate::model::query::{End, Query};
use crate::model::{Aggregate, Indexes, Key, Set};
use syn::Type;

fn kinds(key: &Key) -> String {
    let flags = &key.flags;
    let all = [
        (flags.primary, "primary"),
        (flags.unique, "unique"),
        (flags.range, "range"),
        (flags.prefix, "prefix"),
        (flags.fulltext, "fulltext"),
        (flags.each, "each"),
        (flags.ignore_case, "ignore_case"),
        (flags.ignore_accents, "ignore_accents"),
        (flags.lenient, "lenient"),
        (flags.optional, "optional"),
        (flags.no_hash, "no_hash"),
    ];
    let written: Vec<String> = all.iter().filter(|flag| flag.0.is_some()).map(|flag| format!("`{}`", flag.1)).collect();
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

pub fn query_doc(layout: &Layout<'_>, query: Query) -> String {
    let (name, is_each) = (&layout.key.name, layout.is_each());
    let whose = if is_each { format!("with an item of `{name}` that") } else { format!("whose `{name}`") };
    let is_ordered = layout.equality().is_ordered();
    let (find, tie_order) = if is_ordered {
        ("O(log n)", "in the order in which they got that key")
    } else {
        ("O(1)", "in no promised order")
    };
    let lazy = |find: &str, is_counted: bool| match is_counted {
        true => format!("Costs {find}, and O(1) for each row given. Counting and skipping visit no rows."),
        false => format!(
            "Costs {find}, and O(1) for each item that matches. A row comes once, at the first of its items that is met."
        ),
    };
    let in_order = lazy("O(log n)", !is_each);
    let ties = "in key order. Equal keys come in the order in which their rows got them";
    let extreme = |end: End| if end == End::Min { "least" } else { "greatest" };
    let fuzzy = "nearest first. An edit inserts, deletes or replaces one `char`.\n\n`with_distance()` on \
        the result gives each row's distance. The cost grows steeply with `max_distance`, up to that of a scan.";
    match query {
        Query::Get => format!("The row {whose} equals `key`, if there is one.\n\nCosts {find}."),
        Query::Locate => format!("The handle of the row {whose} equals `key`, if there is one.\n\nCosts {find}."),
        Query::Where => format!("The rows {whose} equals `key`, {tie_order}.\n\n{}", lazy(find, true)),
        Query::WhereAny => format!(
            "The rows {whose} equals any of `keys`, key by key, and each row once.\n\n{}",
            lazy(&format!("{find} for each key"), !is_each)
        ),
        Query::Single => format!(
            "The one row {whose} equals `key`.\n\nCosts {find}.\n\n# Errors\n\n`NotFound` if there is \
                no such row, and `Multiple` if there are several."
        ),
        Query::GroupBy => {
            let is_ordered = layout.order().is_ordered();
            let (order, cost) =
                if is_ordered { ("in key order", "O(log n)") } else { ("in no promised order", "O(1)") };
            format!(
                "Each distinct `{name}` with its rows, {order}. The key is spelled as in its first \
                    row.\n\nCosts {cost} for each key."
            )
        }
        Query::Range => format!(
            "The rows {whose} is within `bounds`, {ties}.\n\n{in_order} An empty or inverted range gives no rows."
        ),
        Query::Compared { open_end, or_equal } => {
            let (side, or_equal) =
                (if open_end == End::Min { "less" } else { "greater" }, if or_equal { " or equal to" } else { "" });
            format!("The rows {whose} is {side} than{or_equal} `key`, in key order.\n\n{in_order}")
        }
        Query::OrderBy => format!("Every row that has a `{name}`, {ties}.\n\n{in_order}"),
        Query::OrderByDescending => {
            format!("Every row that has a `{name}`, greatest key first: `order_by_{name}` from the back.\n\n{in_order}")
        }
        Query::Extreme(end) => format!(
            "The {} `{name}`, as its row spells it, or `None` if no row has one.\n\nCosts {}.",
            extreme(end),
            if is_each { "one read of that row's items" } else { "O(1)" }
        ),
        Query::ExtremeRows(end) => format!(
            "All rows with the {} `{name}`, in the order in which they got it.\n\n{}",
            extreme(end),
            lazy("O(log n)", true)
        ),
        Query::LeadingParts => {
            format!("The rows {whose} starts with these parts, as in `&(first,)`, in key order.\n\n{in_order}")
        }
        Query::StartsWith => format!("The rows {whose} starts with `query`, in the order of the text.\n\n{in_order}"),
        Query::FuzzyStartsWith => {
            format!("The rows {whose} starts with `query`, give or take `max_distance` edits, {fuzzy}")
        }
        Query::Contains => format!(
            "The rows {whose} contains `query`, in no promised order. The query is plain text, not a \
                pattern.\n\nCosts O(log n), and O(1) for each occurrence."
        ),
        Query::FuzzyContains => {
            format!("The rows {whose} contains `query`, give or take `max_distance` edits, {fuzzy}")
        }
        Query::RemoveWhere => {
            format!("Removes and gives the rows {whose} equals `key`.\n\nCosts one removal for each.")
        }
        Query::RemoveRange => format!(
            "Removes and gives the rows {whose} is within `bounds`, in key order.\n\nCosts one removal for each."
        ),
        Query::Pop(end) => format!(
            "Removes and gives the row that has had the {} `{name}` the longest.\n\nCosts one removal.",
            extreme(end)
        ),
    }
}
