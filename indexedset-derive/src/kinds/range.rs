//! `range`: queries by the order of a key.

use super::kind::Kind;
use crate::code::layout::{Finder, Layout, Structure};
use crate::code::query::{Cursor, Items, Lookup, Method, Query, Writer};
use crate::code::shape::{Parameters, Use};
use crate::errors::Errors;
use crate::model::options::{Rule, Takes};
use crate::model::{Key, key_type};
use proc_macro2::TokenStream;
use quote::quote;

const RANGE: &str = "range";
const TIES: &str = "in key order. Equal keys come in the order in which their rows got them";

pub struct Range;

#[derive(Clone, Copy, PartialEq)]
enum End {
    Min,
    Max,
}

impl End {
    fn adjective(self) -> &'static str {
        if self == Self::Min { "least" } else { "greatest" }
    }
}

impl Kind for Range {
    fn options(&self) -> &'static [Rule] {
        &[(RANGE, Takes::Nothing, "")]
    }

    fn check(&self, key: &mut Key, _errors: &mut Errors) {
        key.is_ordered = key.has(RANGE);
    }

    fn add_parts(&self, layout: &mut Layout<'_>) {
        // Without a comparer, the index of a text key answers equality, and may well have the order too.
        let goes_by_text = layout.key.is_text && layout.key.compare.is_none();
        if layout.key.is_ordered && layout.order.is_none() && !(goes_by_text && layout.shape(Use::Order).is_text()) {
            layout.order = Some(layout.add_finder(&Structure::ORDERED, Use::Order));
            if layout.equality.is_none() && !goes_by_text {
                layout.equality.clone_from(&layout.order);
            }
        }
    }

    fn queries(&self, key: &Key) -> Vec<Query> {
        use End::{Max, Min};
        let is_range = key.has(RANGE);
        let has_parts = is_range && key.compare.is_none() && matches!(key.ty.leaf.kind, key_type::Kind::Tuple(_));
        vec![
            Query::new(is_range, "range", range),
            Query::new(is_range, "less_than", |writer| compared(writer, Min, false)),
            Query::new(is_range, "less_than_or_equal", |writer| compared(writer, Min, true)),
            Query::new(is_range, "greater_than", |writer| compared(writer, Max, false)),
            Query::new(is_range, "greater_than_or_equal", |writer| compared(writer, Max, true)),
            Query::new(is_range, "order_by", order_by),
            Query::new(is_range, "order_by_descending", order_by_descending),
            Query::new(is_range, "min", |writer| extreme_key(writer, Min)),
            Query::new(is_range, "max", |writer| extreme_key(writer, Max)),
            Query::new(is_range, "min_by", |writer| extreme_rows(writer, Min)),
            Query::new(is_range, "max_by", |writer| extreme_rows(writer, Max)),
            Query::new(has_parts, "starts_with", leading_parts),
            Query::new(is_range, "remove_range", remove_range),
            Query::new(is_range, "pop_min", |writer| pop(writer, Min)),
            Query::new(is_range, "pop_max", |writer| pop(writer, Max)),
        ]
    }
}

fn finder<'input>(writer: &Writer<'input>) -> &'input Finder<'input> {
    writer.layout.order.as_ref().expect("a key with these queries has an index for them")
}

fn cost(writer: &Writer<'_>) -> String {
    writer.lazy_cost("O(log n)", Items::Several)
}

fn in_order(writer: &Writer<'_>, parameters: Parameters, method: TokenStream, arguments: TokenStream) -> Lookup {
    let finder = finder(writer);
    let entries = writer.sorted(finder.number, writer.call(finder, method, arguments));
    Lookup { parameters, cursor: writer.owners(&finder.place, Items::Several, entries) }
}

fn all(writer: &Writer<'_>) -> Lookup {
    in_order(writer, Parameters::default(), quote!(all), quote!())
}

fn within_bounds(writer: &Writer<'_>) -> Lookup {
    let (finder, runtime) = (finder(writer), writer.runtime);
    let (shape, (generics, form)) = (&finder.shape_type, finder.shape.operand_form(writer.form));
    let list = quote!(bounds: impl #runtime::query::KeyRange<#shape #form>);
    in_order(writer, Parameters { generics, ..Parameters::plain(list) }, quote!(range), quote!(&bounds))
}

fn backwards(writer: &Writer<'_>, Cursor { value, ty }: Cursor) -> Cursor {
    let (private, runtime) = (writer.context.private(), writer.runtime);
    Cursor { value: quote!(#private::backwards(#value)), ty: quote!(#runtime::cursor::Backwards<#ty>) }
}

fn at_end(writer: &Writer<'_>, end: End) -> Lookup {
    let finder = finder(writer);
    let value = writer.comparing(finder, if end == End::Min { quote!(first_group) } else { quote!(last_group) });
    let cursor = Cursor { value, ty: writer.cursor_type(finder, &quote!('_)) };
    Lookup::new(quote!(), writer.owners(&finder.place, Items::One, cursor))
}

fn range(writer: &Writer<'_>) -> Method {
    let (whose, cost) = (writer.whose(), cost(writer));
    let doc =
        format!("The rows {whose} is within `bounds`, {TIES}.\n\n{cost} An empty or inverted range gives no rows.");
    writer.rows(within_bounds(writer), doc)
}

fn compared(writer: &Writer<'_>, open_end: End, or_equal: bool) -> Method {
    let (bound, or_equal) = if or_equal { (quote!(Included), " or equal to") } else { (quote!(Excluded), "") };
    let (bound, open) = (quote!(::core::ops::Bound::#bound(key)), quote!(::core::ops::Bound::Unbounded));
    let (bounds, side) =
        if open_end == End::Min { (quote!(#open, #bound), "less") } else { (quote!(#bound, #open), "greater") };
    let doc = format!("The rows {} is {side} than{or_equal} `key`, in key order.\n\n{}", writer.whose(), cost(writer));
    writer.rows(in_order(writer, writer.key_parameter(finder(writer)), quote!(bounded), bounds), doc)
}

fn order_by(writer: &Writer<'_>) -> Method {
    writer.rows(all(writer), format!("Every row that has a `{}`, {TIES}.\n\n{}", writer.name(), cost(writer)))
}

fn order_by_descending(writer: &Writer<'_>) -> Method {
    let (name, cost) = (writer.name(), cost(writer));
    let doc = format!("Every row that has a `{name}`, greatest key first: `order_by_{name}` from the back.\n\n{cost}");
    writer.rows(Lookup::new(quote!(), backwards(writer, all(writer).cursor)), doc)
}

fn extreme_key(writer: &Writer<'_>, end: End) -> Method {
    let (Writer { layout, keys, .. }, finder) = (writer, finder(writer));
    let (owned_reader, owned, place) = (&layout.owned_reader, layout.written.owned_type(), &finder.place);
    let all = writer.call(finder, quote!(all), quote!());
    let cursor = if end == End::Min { all.value } else { backwards(writer, all).value };
    let (key, cost) = match layout.is_each() {
        true => (quote!(first_each_key(#cursor, &#keys.#place.entries, #owned_reader)), "one read of that row's items"),
        false => (quote!(first_key(#cursor, #owned_reader)), "O(1)"),
    };
    let (extreme, name) = (end.adjective(), writer.name());
    Method {
        doc: format!("The {extreme} `{name}`, as its row spells it, or `None` if no row has one.\n\nCosts {cost}."),
        rest: quote!((&self) -> ::core::option::Option<#owned> { self.__engine.store.#key }),
    }
}

fn extreme_rows(writer: &Writer<'_>, end: End) -> Method {
    let (extreme, name, cost) = (end.adjective(), writer.name(), writer.lazy_cost("O(log n)", Items::One));
    let doc = format!("All rows with the {extreme} `{name}`, in the order in which they got it.\n\n{cost}");
    writer.rows(at_end(writer, end), doc)
}

fn leading_parts(writer: &Writer<'_>) -> Method {
    let (runtime, shape, whose, cost) = (writer.runtime, &finder(writer).shape_type, writer.whose(), cost(writer));
    let parameters = Parameters::plain(quote!(parts: &impl #runtime::query::LeadingParts<#shape>));
    let doc = format!("The rows {whose} starts with these parts, as in `&(first,)`, in key order.\n\n{cost}");
    writer.rows(in_order(writer, parameters, quote!(leading), quote!(parts)), doc)
}

fn remove_range(writer: &Writer<'_>) -> Method {
    let whose = writer.whose();
    let doc =
        format!("Removes and gives the rows {whose} is within `bounds`, in key order.\n\nCosts one removal for each.");
    writer.removing_all(within_bounds(writer), doc)
}

fn pop(writer: &Writer<'_>, end: End) -> Method {
    let (extreme, name) = (end.adjective(), writer.name());
    let doc =
        format!("Removes and gives the row that has had the {extreme} `{name}` the longest.\n\nCosts one removal.");
    // The first row of all is the first of its equals, and needs no search.
    writer.removing_first(if end == End::Min { all(writer) } else { at_end(writer, end) }, doc)
}
