//! Writes the state, the counting function and the methods of each aggregate.

use super::context::{Context, private_at};
use super::keys::Wiring;
use super::read::{borrowed, for_each_key, lent};
use super::shape::{Parameters, Shape, Use};
use crate::model::checked::projection;
use crate::model::key_type::{FLOATS, INTEGERS};
use crate::model::syntax::{generated_at, is_generic, is_named, relocated};
use crate::model::{Aggregate, Scope};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, WherePredicate, parse_quote};

/// Where a missing trait is reported.
fn span_of(aggregate: &Aggregate) -> Span {
    generated_at(aggregate.declared.state.as_ref().unwrap_or(&aggregate.declared.member.ty).span())
}

/// The state of the whole set, or of one group.
fn state_type(scope: &Scope, aggregate: &Aggregate) -> TokenStream {
    let (value, span) = (&aggregate.value.leaf.ty, span_of(aggregate));
    let private = private_at(scope, span);
    match &aggregate.declared.state {
        Some(state) => state.to_token_stream(),
        None if is_named(value, INTEGERS) || is_named(value, FLOATS) || is_generic(value, &scope.generics) => {
            quote!(#private::Sum<#value>)
        }
        None => {
            let value = projection(&scope.runtime, &scope.generics, value, ["Summable", "Checked"]);
            quote!(#private::Sum<#value>)
        }
    }
}

fn names(number: usize) -> (Ident, Ident) {
    (format_ident!("tally_{number}"), format_ident!("__count_{number}"))
}

pub fn bounds(
    scope: &Scope,
    aggregate: &Aggregate,
    of_types: &mut Vec<WherePredicate>,
    of_impls: &mut Vec<WherePredicate>,
) {
    let (value, runtime) = (&aggregate.value.leaf.ty, &scope.runtime);
    match &aggregate.declared.state {
        Some(state) => of_impls.push(parse_quote!(#state: ::core::default::Default + #runtime::Aggregate<#value>)),
        None => of_types.push(parse_quote!(#value: #runtime::__private::Summable)),
    }
    if let Some(by) = &aggregate.by {
        Shape::new(scope, by, Use::Hash).bounds(of_types, of_impls);
    }
}

pub fn add_tallies(context: &Context<'_>, wiring: &mut Wiring) {
    let (scope, row, hasher) = (context.scope, &context.scope.row, &context.hasher);
    let all_generics = context.keys_impl_generics();
    for (number, aggregate) in context.indexes.aggregates.iter().enumerate() {
        let (span, (field, count)) = (span_of(aggregate), names(number));
        let (private, state, value) =
            (private_at(scope, span), state_type(scope, aggregate), borrowed(&aggregate.value, &quote!(value)));
        let value_type = &aggregate.value.leaf.ty;
        let empty = quote_spanned!(span=> <#state as ::core::default::Default>::default);
        let (ty, empty, body, generics) = match &aggregate.by {
            None => (state, empty, quote!(sign.count::<#value_type, _>(state, #value);), &context.impl_generics),
            Some(by) => {
                let shape = Shape::new(scope, by, Use::Hash);
                let key = lent(&private, &by.ty, &shape, &quote!(group));
                let body = for_each_key(
                    scope,
                    &by.member,
                    &by.ty,
                    &quote!(group),
                    quote!(state.count::<#value_type>(#key, #value, sign);),
                );
                (
                    quote!(#private::ByGroup<#shape, #hasher, #state>),
                    quote!(|| #private::ByGroup::new(#empty)),
                    body,
                    &all_generics,
                )
            }
        };
        let (generics, _, bounds) = generics.split_for_impl();
        let body = for_each_key(scope, &aggregate.declared.member, &aggregate.value, &quote!(value), body);
        let blamed = |code: TokenStream| relocated(&code, span);
        let function =
            quote!(#[inline] fn #count #generics(state: &mut #ty, row: &#row, sign: #private::Sign) #bounds { #body });
        wiring.functions.extend(blamed(function));
        wiring.fields.extend(blamed(quote!(#field: #private::Tally<#ty>,)));
        wiring.new.extend(blamed(quote!(#field: #private::Tally::new(#empty),)));
        wiring.duplicate.extend(blamed(quote!(#field: self.#field.duplicate(store, #count),)));
        wiring.tally.extend(blamed(quote!(self.#field.observe(event, #count);)));
    }
}

/// The type of a sum. Docs would show the trait's projection unresolved, so the usual ones are named.
fn total_type(scope: &Scope, aggregate: &Aggregate) -> TokenStream {
    let value = &aggregate.value.leaf.ty;
    let totals: [(&[&str], &str); 5] = [
        (&["u8", "u16", "u32"], "u64"),
        (&["i8", "i16", "i32"], "i64"),
        (&["u64", "usize"], "u128"),
        (&["i64", "isize"], "i128"),
        (FLOATS, "f64"),
    ];
    match totals.iter().find(|total| is_named(value, total.0)).map(|total| format_ident!("{}", total.1)) {
        Some(total) => quote!(::core::primitive::#total),
        None => projection(&scope.runtime, &scope.generics, value, ["Summable", "Total"]).to_token_stream(),
    }
}

pub fn methods(context: &Context<'_>, number: usize) -> TokenStream {
    let (scope, runtime, keys) = (context.scope, &context.scope.runtime, context.keys_place());
    let (aggregate, mut methods) = (&context.indexes.aggregates[number], TokenStream::new());
    let (span, name, (field, count)) = (span_of(aggregate), &aggregate.declared.name, names(number));
    let (state, vis) = (state_type(scope, aggregate), aggregate.declared.vis.as_ref().unwrap_or(&scope.vis));
    let whole = quote!(#keys.#field.get(&self.__engine.store, #count));
    let (parameter, found, rows) = match &aggregate.by {
        None => (None, quote!(::core::option::Option::Some(#whole)), "all rows".to_owned()),
        Some(by) => {
            let shape = Shape::new(scope, by, Use::Hash);
            let parameter = shape.key_parameter(&quote!(#runtime::query::HashQuery), &context.fresh("Q"));
            (Some(parameter), quote!(#whole.get(key)), format!("the rows whose `{}` equals `key`", by.name))
        }
    };
    for &verb in aggregate.verbs() {
        let (output, body, doc) = match (verb, &parameter) {
            ("sum", _) => (
                total_type(scope, aggregate),
                quote_spanned!(span=> <#state>::total(#found)),
                format!("The sum of `{name}` over {rows}. It neither overflows nor drifts."),
            ),
            ("mean", _) => (
                quote!(::core::option::Option<::core::primitive::f64>),
                quote_spanned!(span=> <#state>::mean(#found)),
                format!("The mean of `{name}` over {rows}, or `None` if they have no value."),
            ),
            (_, None) => (quote!(&#state), whole.clone(), format!("The aggregate of `{name}` over {rows}.")),
            (_, Some(_)) => (
                quote!(::core::option::Option<&#state>),
                found.clone(),
                format!("The aggregate of `{name}` over {rows}, or `None` if they have no value."),
            ),
        };
        let (method, doc) = (aggregate.method(verb), doc + "\n\nCosts O(1).");
        let Parameters { generics, list, bounds } = parameter.clone().unwrap_or_default();
        let rest = relocated(&quote!(#generics(&self, #list) -> #output #bounds { #body }), span);
        methods.extend(quote!(#[doc = #doc] #[inline] #vis fn #method #rest));
    }
    methods
}
