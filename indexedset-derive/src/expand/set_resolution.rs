//! Lets `#[indexed_methods]` name a set that may not exist, so that a missing derive is one error, in our words.
//!
//! Any plain mention of a missing name is an error of the compiler's. But an import succeeds if any
//! one namespace has the name, and shadows only in those that do. So with a function of that name
//! in an outer block, `use Name as Alias` gives the real type or macro, and else an outer `Alias`.
//!
//! 1. The derive leaves a *macro alias*: the second half of `#[indexed_methods]`, under a name made from
//!    the set's. Where that is in scope, so is the set.
//! 2. Elsewhere the set may still have been imported. A stand-in takes its place if it was not.
//!
//! Step 2 alone would not do: the import is ambiguous if a function derives a set of the same name as its module.
//! A path such as `shop::MailSet` has no outer block to fall back on, and so skips both steps.

use super::{between_macros, set_traits};
use crate::code::context::Context;
use crate::code::paths::{allow_lints, allow_lints_but_deprecated};
use crate::model::Scope;
use crate::model::syntax::{generated_at, last_segment, relocated, without_arguments};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::spanned::Spanned;
use syn::{Ident, Path, PathSegment, parse_quote};

fn macro_alias_name(set: &Ident) -> Ident {
    format_ident!("__{}Methods", set, span = Span::call_site())
}

/// What the derive puts beside the set.
pub fn macro_alias(runtime: &Path, set: &Ident) -> TokenStream {
    let (name, lints) = (macro_alias_name(set), allow_lints());
    quote!(#[doc(hidden)] #lints pub(crate) use #runtime::__private::IndexedMethods as #name;)
}

/// Puts the carrier under the derive that suits where the set is.
pub fn derive_on(carrier: &TokenStream, runtime: &Path, set: &Path) -> TokenStream {
    let Some(set) = set.get_ident() else {
        return quote!(const _: () = { #[derive(#runtime::__private::IndexedMethods)] #carrier };);
    };
    let (macro_alias, lints) = (macro_alias_name(set), allow_lints_but_deprecated());
    // An import waits for the macros of its own block, so the derive needs one more. Docs would show the alias.
    quote! {
        #lints
        const _: () = {
            use #runtime::__private::{IndexedMethodsApart as indexed_methods_expansion, not_a_constant as #macro_alias};
            const _: () = {
                use #macro_alias as indexed_methods_expansion;
                const _: () = {
                    #[cfg_attr(doc, derive(#runtime::__private::IndexedMethods))]
                    #[cfg_attr(not(doc), derive(indexed_methods_expansion))]
                    #carrier
                };
            };
        };
    }
}

/// Makes generated code call the set by the alias that `around` defines. Gives the set's own name.
pub fn use_alias(scope: &mut Scope) -> syn::Result<Path> {
    let Some(PathSegment { ident: row, arguments }) = last_segment(&scope.row) else { unreachable!("a row is a path") };
    // A struct with parameters needs the derive's hidden items, which are not here if the macro alias is not.
    if between_macros::probe(scope).is_some() {
        let message = format!(
            "`{row}` has `#[indexed_methods]`, but no set in this module; add `#[derive(IndexedSet)]` to it, \
            or give its set's path with `#[indexed_methods(set = ...)]`"
        );
        return Err(syn::Error::new(row.span(), message));
    }
    scope.set = parse_quote!(__Set #arguments);
    Ok(std::mem::replace(&mut scope.set_path, parse_quote!(__Set)))
}

/// Puts `queries` where the alias is the set `name`, or else a stand-in for which they compile.
pub fn around(queries: &TokenStream, context: &Context<'_>, name: &Path) -> TokenStream {
    let (Scope { row, generics, .. }, private) = (context.scope, context.private());
    let lifetimes = generics.split_for_impl().1;
    let (name, writes) = (relocated(name, generated_at(name.span())), set_traits::writes(context, &quote!(__Row)));
    let has_keys = quote!(#private::MethodKeys<true, #private::DefaultHasher>);
    let bare_row = without_arguments(row);
    let checks = quote! {
        const __IS_DERIVED: ::core::primitive::bool = <#bare_row as #private::FieldKeys>::HOLDS;
        const _: ::core::primitive::bool = <__Set as #private::SetInScope<#bare_row, __IS_DERIVED>>::HOLDS;
    };
    let checks = relocated(&checks, generated_at(row.span()));
    quote! {
        struct __StandIn<__Row: #has_keys> {
            __engine: #private::Engine<__Row, #private::NoKeys, <__Row as #has_keys>::Keys>,
        }
        impl<__Row: #has_keys> #private::Writable<__Row> for __StandIn<__Row> { #writes }
        type __Set #lifetimes = __StandIn<#row>;

        use #private::not_a_constant as #name;
        const _: () = {
            use #name as __Set;
            #checks
            #queries
        };
    }
}
