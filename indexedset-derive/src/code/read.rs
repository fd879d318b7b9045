//! Writes the way from a row to each of its keys.

use super::shape::Shape;
use crate::model::checked::as_checked;
use crate::model::key_type::{Hold, KeyType, Step};
use crate::model::syntax::generated_at;
use crate::model::{Access, Member, Scope};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Ident;
use syn::spanned::Spanned;

/// Runs `body` for each key of `row`, with the key in the variable `value`.
pub fn for_each_key(
    scope: &Scope,
    member: &Member,
    ty: &KeyType,
    value: &TokenStream,
    body: TokenStream,
) -> TokenStream {
    for_each_item(scope, member, ty, value, &quote!(), body)
}

/// The same, but it also runs `after_item` for each item of a collection, be that a key or `None`.
pub fn for_each_item(
    scope: &Scope,
    member: &Member,
    ty: &KeyType,
    value: &TokenStream,
    after_item: &TokenStream,
    body: TokenStream,
) -> TokenStream {
    let (span, row) = (generated_at(member.ty.span()), &scope.row);
    let start = match &member.access {
        Access::Field(field) => quote!(&row.#field),
        Access::PackedField(field) => quote!(row.#field),
        Access::Method { name, .. } => quote!(<#row>::#name(row)),
    };
    let steps = ty.steps.iter().rfold(body, |body, step| match step {
        Step::Unwrap => quote!(if let ::core::option::Option::Some(#value) = #value { #body }),
        Step::UnwrapAlias(ty, hold) => {
            let optional = as_checked(&scope.runtime, &scope.generics, ty, "Optional");
            let method = Ident::new(if *hold == Hold::Owned { "into_option" } else { "as_option" }, span);
            let option = quote_spanned!(span=> #optional::#method(#value));
            quote!(if let ::core::option::Option::Some(#value) = #option { #body })
        }
        Step::Borrow => quote!(let #value = &*#value; #body),
        Step::Reborrow => quote!(let #value = &**#value; #body),
        Step::Iterate => quote!(for #value in #value { #body #after_item }),
        Step::IterateClone => quote!(for #value in ::core::clone::Clone::clone(#value) { #body #after_item }),
        Step::IterateCollection(ty) => {
            let items = as_checked(&scope.runtime, &scope.generics, ty, "Collection");
            quote_spanned!(span=> for #value in #items::key_items(#value) { #body #after_item })
        }
        Step::IterateSequence(ty) => {
            let items = as_checked(&scope.runtime, &scope.generics, ty, "Sequence");
            quote_spanned!(span=> for #value in #items::into_key_items(#value) { #body #after_item })
        }
    });
    quote!(let #value = #start; #steps)
}

/// The variable as a reference.
pub fn borrowed(ty: &KeyType, value: &TokenStream) -> TokenStream {
    if ty.hold == Hold::Owned { quote!(&#value) } else { value.clone() }
}

/// The variable as a `KeyRef` key.
pub fn lent(private: &TokenStream, ty: &KeyType, shape: &Shape<'_>, value: &TokenStream) -> TokenStream {
    match (shape.is_lent(), ty.hold) {
        (true, Hold::InRow) => quote!(#private::KeyRef::Borrowed(#value)),
        (true, Hold::Owned) => quote!(#private::KeyRef::Owned(#value)),
        (false, Hold::InRow) if shape.may_be_lent() => shape.lent_if_clone(value),
        _ => {
            let stored = shape.to_stored(&borrowed(ty, value));
            quote!(#private::KeyRef::Owned(#stored))
        }
    }
}
