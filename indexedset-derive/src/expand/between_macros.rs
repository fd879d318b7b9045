//! Writes the marks by which the two macros learn of each other, as constants that shadow the runtime's defaults.

use crate::kinds;
use crate::model::syntax::{arguments, generated_at, last_segment, relocated, without_arguments};
use crate::model::{Aggregate, Indexes, Key, Scope};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::{GenericArgument, Path};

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
    let marked = probe(scope).or_else(|| without_arguments(&scope.row));
    quote!({ use #runtime::__private::Unmarked as _; #marked::#constant })
}

/// Leaves what a method's key or aggregate must not claim too.
pub fn mark_field_keys(scope: &Scope, Indexes { keys, aggregates, .. }: &Indexes) -> TokenStream {
    let primary = keys.iter().any(|key| key.flags.primary.is_some()).then(|| PRIMARY.to_owned());
    let methods = keys.iter().flat_map(kinds::contested_methods).chain(aggregates.iter().flat_map(methods_of));
    let claims = keys.iter().map(|key| key.name.to_string()).chain(primary).chain(methods.map(method_claim));
    mark(scope, quote!(__INDEXEDSET_FIELD_KEYS: &'static [&'static ::core::primitive::str] = &[#(#claims),*]))
}

fn methods_of(aggregate: &Aggregate) -> impl Iterator<Item = String> {
    aggregate.verbs().iter().map(|verb| aggregate.method(verb).to_string())
}

/// Tells a method's name from a key's.
fn method_claim(method: String) -> String {
    method + "()"
}

/// A bound for an impl of a method's key or aggregate, which fails if a field's would have the same impl.
///
/// That is then the one error, since an impl with a false bound overlaps no other.
pub struct Guard {
    /// What the bound refers to.
    pub items: TokenStream,
    pub bound: TokenStream,
}

impl Guard {
    pub fn of_key(scope: &Scope, key: &Key) -> Self {
        let methods = kinds::contested_methods(key).into_iter().map(method_claim).collect();
        let claims = [(quote!(NameIsFree), vec![key.name.to_string()]), (quote!(MethodsAreFree), methods)];
        Self::new(scope, &claims, key.name.span())
    }

    pub fn of_aggregate(scope: &Scope, aggregate: &Aggregate) -> Self {
        let methods = methods_of(aggregate).map(method_claim).collect();
        Self::new(scope, &[(quote!(MethodsAreFree), methods)], aggregate.declared.name.span())
    }

    pub fn of_primary(scope: &Scope, written_at: Span) -> Self {
        Self::new(scope, &[(quote!(PrimaryIsFree), vec![PRIMARY.to_owned()])], written_at)
    }

    /// Each group of claims has a trait whose error names the clash. Only the first that is taken fails.
    fn new(scope: &Scope, groups: &[(TokenStream, Vec<String>)], span: Span) -> Self {
        let (runtime, taken) = (&scope.runtime, read(scope, quote!(__INDEXEDSET_FIELD_KEYS)));
        // Only for a type of its own crate can the compiler be sure that the bound is false.
        let (mut items, mut bounds, mut earlier) = (
            quote!(
                struct __Claim;
            ),
            Vec::new(),
            Vec::new(),
        );
        for (is_free, claims) in groups {
            let is_taken = format_ident!("__IS_TAKEN_{}", earlier.len());
            items.extend(quote! {
                const #is_taken: ::core::primitive::bool =
                    #(!#earlier &&)* #runtime::__private::any_among(&[#(#claims),*], #taken);
                impl #runtime::__private::#is_free<false> for __Claim {}
            });
            bounds.push(quote!(#runtime::__private::#is_free<#is_taken>));
            earlier.push(is_taken);
        }
        Self { items, bound: relocated(&quote!(__Claim: #(#bounds)+*), generated_at(span)) }
    }
}
