//! `prefix` and `fulltext`: queries by the text of a key. It also checks the options that fold text.

use super::kind::Kind;
use super::words::WORDS;
use crate::code::layout::{Finder, Layout, Structure};
use crate::code::query::{Cursor, Items, Lookup, Method, Query, Writer};
use crate::code::shape::Use;
use crate::errors::Errors;
use crate::model::options::{Rule, Takes, Value};
use crate::model::{Key, key_type};
use proc_macro2::{Span, TokenStream};
use quote::quote;

const PREFIX: &str = "prefix";
const FULLTEXT: &str = "fulltext";
const WEIGHT: &str = "weight";

const SUBSTRINGS: Structure = Structure { name: "FullText", wraps: true, ..Structure::ORDERED };

pub struct Text;

impl Kind for Text {
    fn options(&self) -> &'static [Rule] {
        &[(PREFIX, Takes::Nothing, ""), (FULLTEXT, Takes::Nothing, ""), (WEIGHT, Takes::Number, "3")]
    }

    fn check(&self, key: &mut Key, errors: &mut Errors) {
        let Key { declared, ty, .. } = key;
        if ![PREFIX, FULLTEXT, WORDS].iter().any(|kind| declared.has(kind)) {
            errors.refuse(
                declared.take(WEIGHT),
                "`weight` ranks a text key in a search; add `prefix`, `fulltext` or `words`, or remove it",
            );
        }
        if declared.flags.folding().is_some() {
            errors.refuse(
                declared.compare.take().map(|compare| compare.0),
                "`compare` does not go with `ignore_case`, `ignore_accents` or \
                `lenient`; fold the text in your comparer, or remove one",
            );
        }
        let can_fold = match &ty.leaf.kind {
            key_type::Kind::Tuple(parts) => parts.iter().any(|part| !part.1.is_never_text()),
            _ => !ty.leaf.is_never_text(),
        };
        let advice = match ty.leaf.kind {
            key_type::Kind::Slice(_) | key_type::Kind::Other if declared.flags.each.is_none() => {
                "add `each` if its items are, or remove it"
            }
            _ => "remove it",
        };
        let kinds = [PREFIX, FULLTEXT, WORDS].into_iter().filter(|_| ty.leaf.is_never_text());
        let foldings = ["ignore_case", "ignore_accents", "lenient"].into_iter().filter(|_| !can_fold);
        let misplaced: Vec<(&str, Span)> =
            kinds.chain(foldings).filter_map(|name| Some((name, declared.take(name)?))).collect();
        // They all follow from one mistake, so only the first is reported.
        if let Some((option, span)) = misplaced.first() {
            errors.at(*span, format!("`{option}` needs a text key, and `{}` is not text; {advice}", declared.name));
        }
        key.is_text = key.has(PREFIX) || key.has(FULLTEXT);
    }

    fn add_parts(&self, layout: &mut Layout<'_>) {
        let key = layout.key;
        if !key.is_text {
            return;
        }
        let finder = layout.add_finder(if key.has(FULLTEXT) { &SUBSTRINGS } else { &Structure::ORDERED }, Use::Text);
        layout.equality.get_or_insert_with(|| finder.clone());
        if key.is_ordered {
            layout.order.get_or_insert_with(|| finder.clone());
        }
        layout.searched = Some((finder, weight(key)));
    }

    fn queries(&self, key: &Key) -> Vec<Query> {
        vec![
            Query::new(key.is_text, "starts_with", starts_with),
            Query::new(key.is_text, "fuzzy_starts_with", fuzzy_starts_with),
            Query::new(key.has(FULLTEXT), "contains", contains),
            Query::new(key.has(FULLTEXT), "fuzzy_contains", fuzzy_contains),
        ]
    }
}

pub(super) fn weight(key: &Key) -> u32 {
    if let Some(Value::Number(weight)) = key.value_of(WEIGHT) { *weight } else { 1 }
}

fn finder<'input>(writer: &Writer<'input>) -> &'input Finder<'input> {
    &writer.layout.searched.as_ref().expect("a key with these queries has an index for them").0
}

fn exact(writer: &Writer<'_>, cursor: Cursor, doc: String) -> Method {
    let cursor = writer.owners(&finder(writer).place, Items::Several, cursor);
    writer.rows(Lookup::new(quote!(query: &::core::primitive::str), cursor), doc)
}

/// `verb` says what the key does to the query.
fn fuzzy(writer: &Writer<'_>, found: TokenStream, verb: &str) -> Method {
    let (Writer { runtime, keys, .. }, place, whose) = (writer, &finder(writer).place, writer.whose());
    let value = if writer.layout.is_each() { quote!(#keys.#place.entries.of_nearest(#found)) } else { found };
    let list = quote!(query: &::core::primitive::str, max_distance: ::core::primitive::usize);
    let doc = format!(
        "The rows {whose} {verb} `query`, give or take `max_distance` edits, nearest first. An edit inserts, deletes or \
        replaces one `char`.\n\n`with_distance()` on the result gives each row's distance. The cost grows steeply with \
        `max_distance`, up to that of a scan."
    );
    writer.rows(Lookup::new(list, Cursor { value, ty: quote!(#runtime::cursor::Nearest) }), doc)
}

fn starts_with(writer: &Writer<'_>) -> Method {
    let (whose, cost) = (writer.whose(), writer.lazy_cost("O(log n)", Items::Several));
    let doc = format!("The rows {whose} starts with `query`, in the order of the text.\n\n{cost}");
    let entries = writer.call(finder(writer), quote!(starts_with), quote!(query));
    exact(writer, writer.sorted(finder(writer).number, entries), doc)
}

fn fuzzy_starts_with(writer: &Writer<'_>) -> Method {
    let ordered = finder(writer).index(&writer.keys);
    fuzzy(writer, quote!(#ordered.fuzzy_starts_with(query, max_distance)), "starts with")
}

fn contains(writer: &Writer<'_>) -> Method {
    let (Writer { runtime, keys, .. }, place, whose) = (writer, &finder(writer).place, writer.whose());
    let doc = format!(
        "The rows {whose} contains `query`, in no promised order. The query is plain text, not a \
        pattern.\n\nCosts O(log n), and O(1) for each occurrence."
    );
    exact(
        writer,
        Cursor { value: quote!(#keys.#place.index.contains(query)), ty: quote!(#runtime::cursor::Listed) },
        doc,
    )
}

fn fuzzy_contains(writer: &Writer<'_>) -> Method {
    let (keys, place) = (&writer.keys, &finder(writer).place);
    fuzzy(writer, quote!(#keys.#place.index.fuzzy_contains(query, max_distance)), "contains")
}
