//! `vector`: the rows whose embedding is most like another.

use super::kind::{Kind, stand_alone};
use crate::code::layout::{Layout, Reading};
use crate::code::query::{Cursor, Lookup, Method, Query, Writer};
use crate::code::read::{borrowed, for_each_key};
use crate::errors::Errors;
use crate::model::checked::{as_checked, projection};
use crate::model::options::{Rule, Takes, Value};
use crate::model::syntax::argument_of;
use crate::model::{DeclaredKey, Key, Scope};
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::{Type, parse_quote};

const VECTOR: &str = "vector";
const METRIC: &str = "metric";
const APPROXIMATE: &str = "approximate";
const TRAIT: &str = "VectorKey";

/// Each metric as it is written, as the runtime names it, and its distance. The first is the default.
const METRICS: [[&str; 3]; 3] = [
    ["cosine", "Cosine", "1 minus the cosine"],
    ["dot", "Dot", "minus the dot product"],
    ["euclidean", "Euclidean", "the length of the difference"],
];

pub struct Vector;

impl Kind for Vector {
    fn options(&self) -> &'static [Rule] {
        &[(VECTOR, Takes::Nothing, ""), (APPROXIMATE, Takes::Nothing, ""), (METRIC, Takes::Name, "euclidean")]
    }

    fn admit(&self, key: &mut DeclaredKey, errors: &mut Errors) -> Option<()> {
        if !key.has(VECTOR) {
            let (option, span) = match [METRIC, APPROXIMATE].map(|option| Some((option, key.take(option)?))) {
                [Some(first), _] | [_, Some(first)] => first,
                _ => return Some(()),
            };
            errors.at(span, format!("`{option}` is for a `vector` key; add `vector`, or remove it"));
            return None;
        }
        if !cfg!(feature = "vector") {
            let message = "`vector` needs the cargo feature `vector`; add `features = [\"vector\"]` to `indexedset` in Cargo.toml";
            errors.refuse(key.take(VECTOR), message);
            return None;
        }
        if let (Some(Value::Name(name)), None) = (key.value_of(METRIC), written_metric(key)) {
            errors.at(name.span(), format!("`{name}` is no metric; write `cosine`, `dot` or `euclidean`"));
        }
        stand_alone(key, &[VECTOR, METRIC, APPROXIMATE], errors);
        Some(())
    }

    fn add_parts(&self, layout: &mut Layout<'_>) {
        let key = layout.key;
        if !key.has(VECTOR) {
            return;
        }
        let (span, private, ty) = (layout.written.span, layout.private(), &key.ty.whole);
        let ([array, coding, metric], vector) = (arguments(layout), as_slice(layout));
        layout.bounds.of_types.push(parse_quote!(#ty: #private::VectorKey));
        let lent = quote!(#private::encode::<#coding, #metric>(#vector).map(#private::KeyRef::Owned));
        let reading = Reading { stored: quote!(#private::CodeOf<#coding>), lent, may_skip: true };
        layout.add(quote_spanned!(span=> #private::Vectors<#array, #coding, #metric>), reading);
    }

    fn queries(&self, key: &Key) -> Vec<Query> {
        vec![Query::new(key.has(VECTOR), "nearest", nearest)]
    }
}

fn written_metric(key: &DeclaredKey) -> Option<[&'static str; 3]> {
    let Value::Name(name) = key.value_of(METRIC)? else { return None };
    METRICS.into_iter().find(|[written, ..]| name == written)
}

/// Those of the runtime's types.
fn arguments(layout: &Layout<'_>) -> [Type; 3] {
    let (Scope { runtime, generics, .. }, key, private) = (layout.written.scope, layout.key, layout.private());
    let coding = if key.has(APPROXIMATE) { quote!(Approximate) } else { quote!(Exact) };
    let metric = format_ident!("{}", written_metric(key).unwrap_or(METRICS[0])[1]);
    [
        projection(runtime, generics, &key.ty.whole, [TRAIT, "Array"]),
        parse_quote!(#private::#coding),
        parse_quote!(#private::#metric),
    ]
}

/// The variable `value` as a slice.
fn as_slice(layout: &Layout<'_>) -> TokenStream {
    let (Scope { runtime, generics, .. }, ty) = (layout.written.scope, &layout.key.ty);
    let (as_vector, value) = (as_checked(runtime, generics, &ty.whole, TRAIT), borrowed(ty, &quote!(value)));
    quote!(#as_vector::parts(#value))
}

fn nearest(writer: &Writer<'_>) -> Method {
    let (Writer { context, layout, runtime, row, keys, .. }, name) = (writer, writer.name());
    let (key, place, vector, [array, coding, metric]) =
        (layout.key, &layout.parts[0].place, as_slice(layout), arguments(layout));
    let entries = if layout.is_each() { quote!(Some(&#keys.#place.entries)) } else { quote!(None) };
    let visit = for_each_key(context.scope, &key.member, &key.ty, &quote!(value), quote!(f(#vector);));
    let cursor = Cursor {
        value: quote!(#keys.#place.index.nearest(::core::option::Option::#entries, (&self.__engine.store, |row, f| { #visit }), query)),
        ty: quote!(#runtime::cursor::ByLikeness<'_, #row, #array, #coding, #metric>),
    };
    // The array as it is written reads better in the docs.
    let written =
        Some(argument_of(&key.ty.whole, &["Box"]).unwrap_or(&key.ty.whole)).filter(|ty| matches!(ty, Type::Array(_)));
    let array = written.unwrap_or(&array);
    let order = if key.has(APPROXIMATE) { ", though a near row may come later than it should" } else { "" };
    let doc = format!(
        "Every row that has a `{name}`, nearest to `query` first{order}. `with_distance()` on the result gives each row's \
        distance, which is {}.\n\nCosts a quick pass over a small code of each row, or of each row of a narrow filter.",
        written_metric(key).unwrap_or(METRICS[0])[2]
    );
    writer.rows(Lookup::new(quote!(query: &#array), cursor), doc)
}
