//! Look-up by an equal key: a plain, `unique` or `primary` key. An ordered key has these queries too.

use super::kind::Kind;
use crate::code::layout::{Finder, Layout, Structure};
use crate::code::query::{Cursor, Items, Lookup, Method, Query, Writer};
use crate::code::shape::{Parameters, Use};
use crate::errors::Errors;
use crate::model::key_type::Hold;
use crate::model::options::{Rule, Takes};
use crate::model::{Access, Key};
use quote::quote;

const UNIQUE: Structure =
    Structure { name: "Unique", cursor: ("AtMostOne", false), is_ordered: false, wraps: false, reads_rows: false };
const IN_ROW: Structure = Structure { name: "InRow", reads_rows: true, ..UNIQUE };
const GROUPS: Structure = Structure { name: "Groups", cursor: ("InGroup", true), ..UNIQUE };
const UNIQUE_ORDERED: Structure = Structure { name: "UniqueOrdered", wraps: true, ..Structure::ORDERED };

const NO_HASH: &str = "no_hash";

pub struct Equality;

impl Kind for Equality {
    fn options(&self) -> &'static [Rule] {
        &[("unique", Takes::Nothing, ""), ("primary", Takes::Nothing, ""), (NO_HASH, Takes::Nothing, "")]
    }

    fn check(&self, key: &mut Key, errors: &mut Errors) {
        if key.stands_alone {
            return;
        }
        if !key.flags.is_unique() || !key.is_ordered {
            errors.refuse(
                key.declared.take(NO_HASH),
                "`no_hash` keeps a key unique by its order; it needs `unique` and `range`",
            );
        } else if key.is_text && key.compare.is_none() {
            errors.refuse(
                key.declared.take(NO_HASH),
                "a text key is unique by its text, and needs no `Hash`; remove `no_hash`",
            );
        }
        key.is_hashed = if key.flags.is_unique() {
            !key.has(NO_HASH)
        } else {
            !key.is_ordered && (!key.is_text || key.compare.is_some())
        };
    }

    fn add_parts(&self, layout: &mut Layout<'_>) {
        let key = layout.key;
        let is_field = matches!(key.member.access, Access::Field(_)) && key.ty.hold == Hold::InRow && !layout.is_each();
        if key.has(NO_HASH) {
            layout.equality = Some(layout.add_finder(&UNIQUE_ORDERED, Use::Order));
            layout.order.clone_from(&layout.equality);
        } else if key.is_hashed {
            let structure = match key.flags.is_unique() {
                true if is_field && layout.shape(Use::Hash).is_lent() => &IN_ROW,
                true => &UNIQUE,
                false => &GROUPS,
            };
            layout.equality = Some(layout.add_finder(structure, Use::Hash));
        }
    }

    fn queries(&self, key: &Key) -> Vec<Query> {
        let has_equality = key.is_hashed || key.is_ordered || key.is_text;
        let is_unique = has_equality && key.flags.is_unique();
        vec![
            Query::new(is_unique, "get", get),
            Query::new(is_unique, "locate", locate),
            Query::new(has_equality, "where", where_equal),
            Query::new(has_equality, "where_any", where_any),
            Query::new(has_equality, "single", single),
            Query::new(has_equality, "group_by", group_by),
            Query::new(has_equality, "remove_where", remove_where),
        ]
    }
}

fn finder<'input>(writer: &Writer<'input>) -> &'input Finder<'input> {
    writer.layout.equality.as_ref().expect("a key with these queries has an index for them")
}

fn cost(finder: &Finder<'_>) -> &'static str {
    if finder.structure.is_ordered { "O(log n)" } else { "O(1)" }
}

fn equal(writer: &Writer<'_>) -> Lookup {
    let finder = finder(writer);
    let cursor = writer.owners(&finder.place, Items::One, writer.call(finder, quote!(equal), quote!(key)));
    Lookup { parameters: writer.key_parameter(finder), cursor }
}

fn get(writer: &Writer<'_>) -> Method {
    let (row, whose, cost) = (writer.row, writer.whose(), cost(finder(writer)));
    let doc = format!("The row {whose} equals `key`, if there is one.\n\nCosts {cost}.");
    writer.reading(quote!(::core::option::Option<&#row>), quote!(first_row), equal(writer), doc)
}

fn locate(writer: &Writer<'_>) -> Method {
    let (Writer { runtime, row, .. }, whose, cost) = (writer, writer.whose(), cost(finder(writer)));
    let doc = format!("The handle of the row {whose} equals `key`, if there is one.\n\nCosts {cost}.");
    writer.reading(quote!(::core::option::Option<#runtime::Handle<#row>>), quote!(first_handle), equal(writer), doc)
}

fn where_equal(writer: &Writer<'_>) -> Method {
    let (finder, whose) = (finder(writer), writer.whose());
    let ties =
        if finder.structure.is_ordered { "in the order in which they got that key" } else { "in no promised order" };
    let cost = writer.lazy_cost(cost(finder), Items::One);
    writer.rows(equal(writer), format!("The rows {whose} equals `key`, {ties}.\n\n{cost}"))
}

fn where_any(writer: &Writer<'_>) -> Method {
    let (finder, runtime, whose) = (finder(writer), writer.runtime, writer.whose());
    let (operand, shape) = (writer.query_trait(finder, true), &finder.shape_type);
    let (generics, form) = finder.shape.operand_form(writer.form);
    let list = quote!(keys: impl ::core::iter::IntoIterator<Item = impl #operand<#shape #form>>);
    let Cursor { value, ty } = writer.call(finder, quote!(any_of), quote!(keys));
    let cursor =
        writer.owners(&finder.place, Items::Several, Cursor { value, ty: quote!(#runtime::cursor::AnyOf<#ty>) });
    let cost = writer.lazy_cost(&format!("{} for each key", cost(finder)), Items::Several);
    let doc = format!("The rows {whose} equals any of `keys`, key by key, and each row once.\n\n{cost}");
    writer.rows(Lookup { parameters: Parameters { generics, ..Parameters::plain(list) }, cursor }, doc)
}

fn single(writer: &Writer<'_>) -> Method {
    let (Writer { runtime, row, .. }, whose, cost) = (writer, writer.whose(), cost(finder(writer)));
    let doc = format!(
        "The one row {whose} equals `key`.\n\nCosts {cost}.\n\n# Errors\n\n`NotFound` if there is \
        no such row, and `Multiple` if there are several."
    );
    writer.reading(quote!(::core::result::Result<&#row, #runtime::SingleError>), quote!(only_row), equal(writer), doc)
}

fn group_by(writer: &Writer<'_>) -> Method {
    let Writer { context, layout, runtime, row, keys, .. } = writer;
    let finder = layout.order.as_ref().unwrap_or(finder(writer));
    let (place, index, owned_reader) = (&finder.place, finder.index(keys), &layout.owned_reader);
    let (groups, order) = match finder.structure {
        Structure { is_ordered: true, .. } => (writer.comparing(finder, quote!(groups)), "in key order"),
        _ => (quote!(#index.groups()), "in no promised order"),
    };
    let (set, owned, captured) =
        (context.fresh_lifetime("set"), layout.written.owned_type(), context.parameter_names());
    let cursor = writer.cursor_type(finder, &quote!(#set));
    let (cursor, call) = match layout.is_each() {
        true => (
            quote!(#runtime::cursor::Owners<#set, #cursor, false>),
            quote!(group_by_each(#groups, &#keys.#place.entries, #owned_reader)),
        ),
        false => (cursor, quote!(group_by(#groups, #owned_reader))),
    };
    let rest = quote! {
        <#set>(&#set self) -> #runtime::GroupBy<
            #set,
            #row,
            impl #runtime::cursor::GroupSource<#set, #row, Key = #owned, Cursor = #cursor> + use<#set #(, #captured)*>,
        > {
            self.__engine.store.#call
        }
    };
    let (name, cost) = (writer.name(), cost(finder));
    let doc = format!(
        "Each distinct `{name}` with its rows, {order}. The key is spelled as in its first row.\n\nCosts {cost} for each key. \
        Pass it to `count_by` for a facet. Its `missing()` gives the rows without the key."
    );
    Method { doc, rest }
}

fn remove_where(writer: &Writer<'_>) -> Method {
    let doc = format!("Removes and gives the rows {} equals `key`.\n\nCosts one removal for each.", writer.whose());
    writer.removing_all(equal(writer), doc)
}
