//! `interval`: queries for the ranges that overlap another, or hold a point.

use super::kind::{Kind, stand_alone};
use crate::code::layout::{Layout, Reading};
use crate::code::query::{Cursor, Items, Lookup, Method, Query, Writer};
use crate::code::read::borrowed;
use crate::code::shape::{Parameters, Use};
use crate::errors::Errors;
use crate::model::checked::{as_checked, projection};
use crate::model::key_type::TypeReader;
use crate::model::options::{Rule, Takes};
use crate::model::syntax::{argument_of, ungroup};
use crate::model::{DeclaredKey, Key, Scope};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Ident, Type, parse_quote};

const INTERVAL: &str = "interval";
const TRAIT: &str = "IntervalKey";
const ORDER: &str = "by start and then by end";

pub struct Interval;

impl Kind for Interval {
    fn options(&self) -> &'static [Rule] {
        &[(INTERVAL, Takes::Nothing, "")]
    }

    fn admit(&self, key: &mut DeclaredKey, errors: &mut Errors) -> Option<()> {
        stand_alone(key, &[INTERVAL, "unique"], errors);
        Some(())
    }

    /// The ends are stored and compared as a `range` key of their type would be.
    fn compared_type(&self, key: &DeclaredKey, reader: &TypeReader<'_>, ty: &Type) -> Option<Type> {
        let of_alias = || projection(reader.runtime, reader.generics, ty, [TRAIT, "End"]);
        key.has(INTERVAL).then(|| as_written(ty).map_or_else(of_alias, |(end, _)| end.clone()))
    }

    fn add_parts(&self, layout: &mut Layout<'_>) {
        let key = layout.key;
        if !key.has(INTERVAL) {
            return;
        }
        let (Scope { runtime, generics, .. }, span, private) =
            (layout.written.scope, layout.written.span, layout.private());
        let (shape, arguments, whole) = (layout.shape(Use::Order), arguments(layout), &key.ty.whole);
        layout.require(&shape);
        layout.locals.push("point");
        let as_interval = if as_written(whole).is_some() {
            // The type may borrow from the row, and then cannot be named.
            quote_spanned!(span=> #private::IntervalKey::<true>)
        } else {
            layout.bounds.of_types.push(parse_quote!(#whole: #private::IntervalKey));
            as_checked(runtime, generics, whole, TRAIT)
        };
        let (value, stars) = (borrowed(&key.ty, &quote!(value)), vec![quote!(*); key.ty.borrows + 1]);
        let to_stored = shape.to_stored(&quote!(&#(#stars)* value));
        let (stored, checked, kind) = (shape.stored_type(), layout.check_name(), bound_kind(layout));
        let lent = quote_spanned! {span=>
            <#private::IntervalOf<#arguments> as #private::FromBounds<#stored, #kind, #checked>>::from_bounds
        };
        let lent = quote!(#lent(#as_interval::bounds(#value), |value| #to_stored).map(#private::KeyRef::Owned));
        let name = if key.flags.is_unique() { quote!(Exclusive) } else { quote!(Intervals) };
        let reading = Reading { stored: quote!(#private::Interval<#stored, #kind>), lent, may_skip: true };
        layout.add(quote_spanned!(span=> #private::#name<#arguments>), reading);
        layout.parts[0].is_sorted = true;
    }

    fn queries(&self, key: &Key) -> Vec<Query> {
        vec![
            Query::new(key.has(INTERVAL), "overlapping", overlapping),
            Query::new(key.has(INTERVAL), "containing", containing),
        ]
    }
}

/// The type of the ends, and the runtime's name for the kind of bounds, unless the type is an alias.
fn as_written(ty: &Type) -> Option<(&Type, &'static str)> {
    if let Type::Tuple(pair) = ungroup(ty) {
        return Some((argument_of(pair.elems.first().filter(|_| pair.elems.len() == 2)?, &["Bound"])?, "AnyBounds"));
    }
    let kinds = [("Range", "HalfOpen"), ("RangeInclusive", "Closed"), ("RangeFrom", "AnyBounds")];
    kinds.into_iter().find_map(|(name, kind)| Some((argument_of(ty, &[name])?, kind)))
}

fn bound_kind(layout: &Layout<'_>) -> Type {
    let (Scope { runtime, generics, .. }, whole, private) =
        (layout.written.scope, &layout.key.ty.whole, layout.private());
    match as_written(whole).map(|(_, kind)| Ident::new(kind, Span::call_site())) {
        Some(kind) => parse_quote!(#private::#kind),
        None => projection(runtime, generics, whole, [TRAIT, "Kind"]),
    }
}

/// Those of the runtime's types: the shape of the ends, and the kind of bounds.
fn arguments(layout: &Layout<'_>) -> TokenStream {
    let (shape, kind) = (layout.shape(Use::Order), bound_kind(layout));
    quote!(#shape, #kind)
}

fn found(writer: &Writer<'_>, parameters: Parameters, method: TokenStream, argument: TokenStream, doc: &str) -> Method {
    let Writer { layout, runtime, keys, .. } = writer;
    let (place, private, shape) = (&layout.parts[0].place, layout.private(), layout.shape(Use::Order));
    let (arguments, checked) = (arguments(layout), layout.check_name());
    let inner = layout.key.flags.is_unique().then(|| quote!(.intervals));
    let value = quote! {
        <#private::Intervals<#arguments> as #private::Overlaps<#shape, #checked>>::#method(&#keys.#place.index #inner, #argument)
    };
    let entries = writer.sorted(layout.index_number(0), Cursor { value, ty: quote!(#runtime::cursor::Listed) });
    let cursor = writer.owners(place, Items::Several, entries);
    let doc = format!(
        "The rows {} {doc}\n\nCosts O(log n), and at most as much for each row. It finds them all at once.",
        writer.whose()
    );
    writer.rows(Lookup { parameters, cursor }, doc)
}

fn overlapping(writer: &Writer<'_>) -> Method {
    let (shape, runtime) = (writer.layout.shape(Use::Order), writer.runtime);
    let (generics, form) = shape.operand_form(writer.form);
    let list = quote!(bounds: impl #runtime::query::IntervalBounds<#shape #form>);
    let doc = format!("overlaps `bounds`, {ORDER}. What is empty or inverted overlaps nothing.");
    found(writer, Parameters { generics, ..Parameters::plain(list) }, quote!(overlapping), quote!(&bounds), &doc)
}

fn containing(writer: &Writer<'_>) -> Method {
    let (shape, runtime) = (writer.layout.shape(Use::Order), writer.runtime);
    let parameters = shape.parameter(&quote!(point), &quote!(#runtime::query::OrdQuery), writer.borrowed);
    found(writer, parameters, quote!(containing), quote!(point), &format!("holds `point`, {ORDER}."))
}
