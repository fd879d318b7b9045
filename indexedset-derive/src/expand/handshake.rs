//! Writes the marks by which the two macros learn of each other, as constants that shadow the runtime's defaults.

use crate::model::syntax::{arguments, generated_at, last_segment, relocated};
use crate::model::{Key, Scope};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::{GenericArgument, Path, Type};

/// Stands among the names of the keys if one of them is primary. No key can have this name.
const PRIMARY: &str = "#primary";

/// The type that carries the marks, if that is not the struct itself.
///
/// A constant in a type cannot mention type parameters, so a struct that has them needs a stand-in.
pub fn probe(scope: &Scope) -> Option<Path> {
    arguments(last_segment(&scope.row)?).find(|argument| !matches!(argument, GenericArgument::Lifetime(_)))?;
    let mut path = scope.set_path.clone();
    let name = &mut path.segments.last_mut()?.ident;
    *name = format_ident!("__{}Probe", name);
    Some(path)
}

/// Leaves a mark. `constant` is its name, type and value.
pub fn mark(scope: &Scope, constant: TokenStream) -> TokenStream {
    let (row, (generics, _, bounds)) = (&scope.row, scope.generics.split_for_impl());
    let header = probe(scope).map_or_else(|| quote!(#generics #row #bounds), |probe| quote!(#probe));
    quote!(impl #header { #[doc(hidden)] pub(crate) const #constant; })
}

/// An expression for the value of a mark, or for its default.
pub fn read(scope: &Scope, constant: TokenStream) -> TokenStream {
    let runtime = &scope.runtime;
    let carrier = probe(scope).or_else(|| {
        let Type::Path(row) = &scope.row else { return None };
        let mut row = row.path.clone();
        // Any lifetimes are inferred.
        row.segments.last_mut()?.arguments = syn::PathArguments::None;
        Some(row)
    });
    quote!({ use #runtime::__private::Unmarked as _; #carrier::#constant })
}

pub fn mark_field_keys(scope: &Scope, keys: &[Key]) -> TokenStream {
    let primary = keys.iter().any(|key| key.flags.primary.is_some()).then(|| PRIMARY.to_owned());
    let names = keys.iter().map(|key| key.name.to_string()).chain(primary);
    mark(scope, quote!(__INDEXEDSET_FIELD_KEYS: &'static [&'static ::core::primitive::str] = &[#(#names),*]))
}

/// A bound for an impl of a method's key, which fails if a field's key would have the same impl.
///
/// That is then the one error, since an impl with a false bound overlaps no other.
pub struct Guard {
    /// What the bound refers to.
    pub items: TokenStream,
    pub bound: TokenStream,
}

impl Guard {
    pub fn of_name(scope: &Scope, key: &Key) -> Self {
        Self::new(scope, &key.name.to_string(), &quote!(NameIsFree), key.name.span())
    }

    pub fn of_primary(scope: &Scope, written_at: Span) -> Self {
        Self::new(scope, PRIMARY, &quote!(PrimaryIsFree), written_at)
    }

    fn new(scope: &Scope, claim: &str, is_free: &TokenStream, span: Span) -> Self {
        let (runtime, taken) = (&scope.runtime, read(scope, quote!(__INDEXEDSET_FIELD_KEYS)));
        // Only for a type of its own crate can the compiler be sure that the bound is false.
        let items = quote! {
            const __IS_TAKEN: ::core::primitive::bool = #runtime::__private::is_among(#claim, #taken);
            struct __Claim;
            impl #runtime::__private::#is_free<false> for __Claim {}
        };
        let bound = quote!(__Claim: #runtime::__private::#is_free<__IS_TAKEN>);
        Self { items, bound: relocated(&bound, generated_at(span)) }
    }
}
