//! Paths and attributes that all generated code uses.

use crate::model::Scope;
use crate::model::syntax::relocated;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// Lints that the user could do nothing about. Queries that are never called are not dead code.
pub fn allow_lints() -> TokenStream {
    let others = allow_lints_but_deprecated();
    quote!(#[allow(deprecated)] #others)
}

pub fn allow_lints_but_deprecated() -> TokenStream {
    quote! {
        #[allow(
            dead_code, non_snake_case, non_upper_case_globals, private_bounds, private_interfaces,
            single_use_lifetimes, unreachable_pub, unused_imports, unused_lifetimes, unused_qualifications,
            unused_variables,
            missing_debug_implementations, clippy::all, clippy::pedantic, clippy::nursery
        )]
    }
}

/// The hidden module of the runtime. Errors inside a path made with it point at `span`.
pub fn private_at(scope: &Scope, span: Span) -> TokenStream {
    let runtime = runtime_at(scope, span);
    quote_spanned!(span=> #runtime::__private)
}

pub fn runtime_at(scope: &Scope, span: Span) -> TokenStream {
    relocated(&scope.runtime, span)
}

/// Forces a function inline, but not in a debug build. The runtime's `build.rs` says why.
pub fn inline_for_speed() -> TokenStream {
    quote!(#[cfg_attr(debug_assertions, inline)] #[cfg_attr(not(debug_assertions), inline(always))])
}
