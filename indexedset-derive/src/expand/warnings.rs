//! Makes the compiler warn of an `Option` that is likely to be a mistake: a key that is one under another name and
//! lacks `optional`, and the end of an interval.

use crate::code::context::Context;
use crate::code::paths::allow_lints_but_deprecated;
use crate::model::key_type::{Kind, Leaf};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Type};

/// It must stand outside the other generated code, which allows deprecations.
pub fn expand(context: &Context<'_>) -> Option<TokenStream> {
    let (private, row, lints) = (context.private(), &context.scope.row, allow_lints_but_deprecated());
    let mut calls: Vec<TokenStream> = Vec::new();
    // With the user's own span, since the compiler does not lint a derive's.
    let mut check = |ty: &Type, method: &str, span: Span| {
        let method = Ident::new(method, span);
        let (variable, call) = (quote_spanned!(span=> __key), quote_spanned!(span=> __key.#method();));
        calls.push(quote!(#[allow(deprecated)] let #variable = <#private::KeyType<#ty>>::NEW; #call));
    };
    for key in context.indexes.keys.iter().filter(|key| !key.is_quiet) {
        if let (Some(ty), None) = (&key.ty.unknown, key.flags.optional) {
            check(ty, "without_optional", ty.span());
        }
        if key.has("interval") {
            let ends = unknown_parts(&key.ty.leaf);
            ends.into_iter().for_each(|end| check(end, "as_interval_end", key.member.ty.span()));
        }
    }
    let (generics, bounds) = context.impl_with(None, None);
    (!calls.is_empty()).then(|| {
        quote! {
            #lints
            const _: () = {
                use #private::NotAnOption as _;
                #[inline]
                fn __warn #generics (#[allow(deprecated)] _: &#row) #bounds { #(#calls)* }
            };
        }
    })
}

/// The key's type, or those of its parts, where the macro cannot rule out an `Option`.
fn unknown_parts(leaf: &Leaf) -> Vec<&Type> {
    match &leaf.kind {
        Kind::Tuple(parts) => parts.iter().flat_map(|part| unknown_parts(&part.1)).collect(),
        Kind::Other | Kind::Borrowed => vec![&leaf.ty],
        _ => Vec::new(),
    }
}
