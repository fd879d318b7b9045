//! `interval`: queries for the ranges that overlap another, or hold a point.

use super::kind::{Kind, stand_alone};
use crate::code::layout::{Layout, Reading};
use crate::code::query::{Cursor, Items, Lookup, Method, Query, Writer};
use crate::code::read::borrowed;
use crate::code::shape::{Parameters, Use};
use crate::errors::Errors;
use crate::model::checked::{as_checked, projection};
use crate::model::key_type::{RANGES, TypeReader};
use crate::model::options::{Rule, Takes};
use crate::model::syntax::argument_of;
use crate::model::{DeclaredKey, Key, Scope};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Type, parse_quote};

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
        key.has(INTERVAL).then(|| argument_of(ty, RANGES).cloned().unwrap_or_else(of_alias))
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
        let as_interval = if argument_of(whole, RANGES).is_some() {
            // The type may borrow from the row, and then cannot be named.
            quote_spanned!(span=> #private::IntervalKey::<true>)
        } else {
            layout.bounds.of_types.push(parse_quote!(#whole: #private::IntervalKey));
            as_checked(runtime, generics, whole, TRAIT)
        };
        let (value, stars) = (borrowed(&key.ty, &quote!(value)), vec![quote!(*); key.ty.borrows + 1]);
        let [start, end] = [quote!(0), quote!(1)].map(|at| shape.to_stored(&quote!(&#(#stars)* bounds.#at)));
        let (stored, checked) = (shape.stored_type(), layout.check_name());
        let lent = quote_spanned! {span=>
            <#private::IntervalOf<#arguments> as #private::FromEnds<#stored, #checked>>::from_ends(#start, #end)
        };
        let lent = quote!({ let bounds = #as_interval::ends(#value); #lent }.map(#private::KeyRef::Owned));
        let name = if key.flags.is_unique() { quote!(Exclusive) } else { quote!(Intervals) };
        let reading = Reading { stored: quote!(#private::Interval<#stored>), lent, may_skip: true };
        layout.add(quote_spanned!(span=> #private::#name<#arguments>), reading);
    }

    fn queries(&self, key: &Key) -> Vec<Query> {
        vec![
            Query::new(key.has(INTERVAL), "overlapping", overlapping),
            Query::new(key.has(INTERVAL), "containing", containing),
        ]
    }
}

/// Those of the runtime's types: the shape of the ends, and whether an interval holds its end.
fn arguments(layout: &Layout<'_>) -> TokenStream {
    let (Scope { runtime, generics, .. }, whole, private) =
        (layout.written.scope, &layout.key.ty.whole, layout.private());
    let closure: Type = match RANGES.iter().position(|&name| argument_of(whole, &[name]).is_some()) {
        Some(0) => parse_quote!(#private::HalfOpen),
        Some(_) => parse_quote!(#private::Closed),
        None => projection(runtime, generics, whole, [TRAIT, "Closure"]),
    };
    let shape = layout.shape(Use::Order);
    quote!(#shape, #closure)
}

fn found(writer: &Writer<'_>, parameters: Parameters, method: TokenStream, argument: TokenStream, doc: &str) -> Method {
    let Writer { layout, runtime, keys, .. } = writer;
    let (place, private, shape) = (&layout.parts[0].place, layout.private(), layout.shape(Use::Order));
    let (arguments, checked) = (arguments(layout), layout.check_name());
    let inner = layout.key.flags.is_unique().then(|| quote!(.intervals));
    let value = quote! {
        <#private::Intervals<#arguments> as #private::Overlaps<#shape, #checked>>::#method(&#keys.#place.index #inner, #argument)
    };
    let cursor = writer.owners(place, Items::Several, Cursor { value, ty: quote!(#runtime::cursor::Listed) });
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
