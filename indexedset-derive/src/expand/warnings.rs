//! Makes the compiler warn of a key that is an `Option` under another name, and lacks `optional`.

use crate::code::context::Context;
use crate::code::paths::allow_lints_but_deprecated;
use crate::model::Key;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

/// It must stand outside the other generated code, which allows deprecations.
pub fn expand(context: &Context<'_>) -> Option<TokenStream> {
    let (private, row, lints) = (context.private(), &context.scope.row, allow_lints_but_deprecated());
    let is_suspect = |key: &&Key| key.flags.optional.is_none() && !key.is_quiet;
    let types = context.indexes.keys.iter().filter(is_suspect).filter_map(|key| key.ty.unknown.as_ref());
    let calls = Vec::from_iter(types.map(|ty| {
        // With the user's own span, since the compiler does not lint a derive's.
        let (variable, call) =
            (quote_spanned!(ty.span()=> __key), quote_spanned!(ty.span()=> __key.without_optional();));
        quote!(#[allow(deprecated)] let #variable = <#private::KeyType<#ty>>::NEW; #call)
    }));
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
