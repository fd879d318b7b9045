//! Writes one impl block for the queries of each key, and for the methods of each aggregate.

use super::between_macros::Guard;
use super::{aggregates, headings};
use crate::code::context::Context;
use crate::code::layout::Finder;
use crate::code::paths::inline_for_speed;
use crate::code::query::{Method, Query, Writer};
use crate::kinds;
use crate::model::syntax::relocated;
use crate::model::{Scope, Side};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

pub fn expand(context: &Context<'_>) -> TokenStream {
    let (Scope { runtime, row, set, .. }, form, borrowed) = (context.scope, context.fresh("Form"), context.fresh("Q"));
    let inherent_impl = |heading: &str, guard: Option<TokenStream>, methods: &TokenStream| {
        let (generics, bounds) = context.impl_with(None, guard);
        quote!(#[doc = #heading] impl #generics #set #bounds { #methods })
    };
    let mut output = TokenStream::new();
    for layout in &context.layouts {
        let writer =
            Writer { context, layout, form: &form, borrowed: &borrowed, runtime, row, keys: context.keys_place() };
        let methods = kinds::queries(layout.key).map(|query| method(&writer, &query));
        let heading = headings::key_heading(layout.key);
        let methods = quote!(#(#methods)*);
        output.extend(guarded(
            context,
            || Guard::of_key(context.scope, layout.key),
            |guard| inherent_impl(&heading, guard, &methods),
        ));
        if let (Some(span), Some(finder)) = (layout.key.flags.primary, &layout.equality) {
            output.extend(guarded(
                context,
                || Guard::of_primary(context.scope, span),
                |guard| primary_impl(&writer, finder, guard),
            ));
        }
    }
    for (number, aggregate) in context.indexes.aggregates.iter().enumerate() {
        let (heading, methods) = (headings::aggregate_heading(aggregate), aggregates::methods(context, number));
        output.extend(guarded(
            context,
            || Guard::of_aggregate(context.scope, aggregate),
            |guard| inherent_impl(&heading, guard, &methods.always),
        ));
        if let Some((mean, Guard { items, bound })) = methods.if_number {
            let block = inherent_impl(&format!("{heading}, if it is a number"), Some(bound), &mean);
            output.extend(quote!(const _: () = { #items #block };));
        }
    }
    output
}

/// An impl that, for a method's key or aggregate, has the guard's bound. Docs leave that out.
fn guarded(
    context: &Context<'_>,
    guard: impl Fn() -> Guard,
    write: impl Fn(Option<TokenStream>) -> TokenStream,
) -> TokenStream {
    let plain = write(None);
    if context.scope.side == Side::Fields {
        return plain;
    }
    let Guard { items, bound } = guard();
    let with_bound = write(Some(bound));
    quote!(#[cfg(doc)] #plain #[cfg(not(doc))] const _: () = { #items #with_bound };)
}

fn method(writer: &Writer<'_>, query: &Query) -> TokenStream {
    let (key, Method { doc, rest }) = (writer.layout.key, (query.write)(writer));
    let (name, rest) = (query.name(key), writer.layout.blamed(rest));
    let vis = relocated(key.vis.as_ref().unwrap_or(&writer.context.scope.vis), name.span());
    quote_spanned!(name.span()=> #[doc = #doc] #[inline] #vis fn #name #rest)
}

/// Lets `get`, `remove` and their like take this key.
fn primary_impl(writer: &Writer<'_>, finder: &Finder<'_>, guard: Option<TokenStream>) -> TokenStream {
    let Writer { context, row, .. } = writer;
    let (set, private, inline) = (&context.scope.set, context.private(), inline_for_speed());
    let (query, shape, reader) = (writer.query_trait(finder, false), &finder.shape_type, &finder.reader);
    let cursor = writer.call(finder, quote!(equal), quote!(key)).value;
    let finds = if finder.structure.is_ordered { quote!(order_finds) } else { quote!(hash_finds) };
    let (generics, bounds) = context.impl_with(Some(quote!(__Query: #query<#shape> + ?::core::marker::Sized)), guard);
    quote! {
        #[doc(hidden)]
        #[automatically_derived]
        impl #generics #private::Primary<__Query, #row> for #set #bounds {
            #[inline]
            fn is_primary_of(key: &__Query, row: &#row) -> ::core::primitive::bool {
                #private::#finds::<#shape, _>(key, #reader(row))
            }

            #inline
            fn primary_slot(&self, key: &__Query) -> ::core::option::Option<#private::Id> {
                #private::first_slot(#cursor)
            }
        }
    }
}
