//! Writes the state, the counting function and the methods of each aggregate.

use super::between_macros::Guard;
use super::sum::{Mean, Sum};
use super::wiring::Wiring;
use crate::code::context::Context;
use crate::code::paths::private_at;
use crate::code::read::{borrowed, for_each_key, lent};
use crate::code::shape::{Parameters, Shape, Use};
use crate::model::syntax::{generated_at, relocated};
use crate::model::{Aggregate, Scope};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, WherePredicate, parse_quote};

/// Where a missing trait is reported.
fn span_of(aggregate: &Aggregate) -> Span {
    generated_at(aggregate.declared.state.as_ref().unwrap_or(&aggregate.declared.member.ty).span())
}

/// The state of the whole set, or of one group, and what else there is to know if it is a sum.
fn state_type(scope: &Scope, aggregate: &Aggregate, number: usize) -> (TokenStream, Option<Sum>) {
    if let Some(state) = &aggregate.declared.state {
        return (state.to_token_stream(), None);
    }
    let sum = Sum::of(scope, &aggregate.value.leaf.ty, number);
    (sum.state.clone(), Some(sum))
}

fn names(number: usize) -> (Ident, Ident) {
    (format_ident!("aggregate_{number}"), format_ident!("__count_{number}"))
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
        None => of_types.extend(Sum::of(scope, value, 0).bound),
    }
    if let Some(by) = &aggregate.by {
        Shape::new(scope, by, Use::Hash).bounds(of_types, of_impls);
    }
}

pub fn wire(context: &Context<'_>, wiring: &mut Wiring) {
    let (scope, row, hasher) = (context.scope, &context.scope.row, &context.hasher);
    let all_generics = context.keys_impl_generics();
    for (number, aggregate) in context.indexes.aggregates.iter().enumerate() {
        let (span, (field, count)) = (span_of(aggregate), names(number));
        let (private, (state, sum)) = (private_at(scope, span), state_type(scope, aggregate, number));
        let value = borrowed(&aggregate.value, &quote!(value));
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
        wiring.functions.extend(sum.map(|sum| blamed(sum.constants)));
        wiring.functions.extend(blamed(function));
        wiring.fields.extend(blamed(quote!(#field: #private::AggregateCell<#ty>,)));
        wiring.new.extend(blamed(quote!(#field: #private::AggregateCell::new(#empty),)));
        wiring.duplicate.extend(blamed(quote!(#field: self.#field.duplicate(store, #count),)));
        wiring.update_aggregates.extend(blamed(quote!(self.#field.observe(event, #count);)));
    }
}

/// The methods of an aggregate.
#[derive(Default)]
pub struct Methods {
    pub always: TokenStream,
    /// The `mean` of a type that may be no number, with the bounds under which it is one.
    pub if_number: Option<(TokenStream, Guard)>,
}

pub fn methods(context: &Context<'_>, number: usize) -> Methods {
    let (scope, runtime, keys) = (context.scope, &context.scope.runtime, context.keys_place());
    let (aggregate, mut methods) = (&context.indexes.aggregates[number], Methods::default());
    let (span, name, (field, count)) = (span_of(aggregate), &aggregate.declared.name, names(number));
    let ((state, sum), private) = (state_type(scope, aggregate, number), private_at(scope, span));
    let vis = aggregate.declared.vis.as_ref().unwrap_or(&scope.vis);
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
        let (output, body, doc) = match (&sum, &parameter) {
            (Some(sum), _) if verb == "sum" => (
                sum.total.clone(),
                quote_spanned!(span=> <#state as #private::Total>::total(#found)),
                match sum.mean {
                    Mean::Always => format!("The sum of `{name}` over {rows}. It neither overflows nor drifts."),
                    _ => format!("The sum of `{name}` over {rows}."),
                },
            ),
            (Some(_), _) => (
                quote!(::core::option::Option<::core::primitive::f64>),
                quote_spanned!(span=> <#state as #private::Mean>::mean(#found)),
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
        let method = quote!(#[doc = #doc] #[inline] #vis fn #method #rest);
        match sum.as_ref().filter(|_| verb == "mean").map(|sum| &sum.mean) {
            None | Some(Mean::Always) => methods.always.extend(method),
            Some(Mean::Never) => {}
            Some(Mean::If(is_number)) => {
                // A bound that is false for a type of the user's own crate leaves the name free for the user.
                let items = quote!(struct __Number; impl #private::HasMean<true> for __Number {});
                let bound =
                    quote!(for<'__call> __Number: #private::HasMean<#is_number>, for<'__call> #state: #private::Mean);
                methods.if_number = Some((method, Guard { items, bound: relocated(&bound, span) }));
            }
        }
    }
    methods
}
