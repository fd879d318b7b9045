//! Writes the generated code. It only wires keys to the runtime, where all logic lives.

mod aggregates;
mod between_macros;
mod headings;
mod key_copy;
mod keys;
mod locals;
mod mutable;
mod order;
mod queries;
mod readers;
mod set_methods;
pub mod set_resolution;
mod set_traits;
mod sum;
#[cfg(test)]
mod tests;
mod warnings;
mod wiring;

use crate::code::context::Context;
use crate::code::layout::Bounds;
use crate::code::paths;
use crate::kinds;
use crate::model::checked::projection;
use crate::model::syntax::{generated_at, is_generic};
use crate::model::{Indexes, Scope, Set};
use between_macros::probe;
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Path, Type, parse_quote};

fn context_of<'input>(scope: &'input Scope, indexes: &'input Indexes, hasher: &'input Type) -> Context<'input> {
    let layouts = indexes.keys.iter().enumerate().map(|(number, key)| kinds::layout(scope, hasher, number, key));
    let mut context = Context::new(scope, indexes, layouts.collect(), hasher.clone());
    if scope.generics.type_params().next().is_some() {
        let Bounds { mut of_types, mut of_impls } = Bounds::default();
        for layout in &mut context.layouts {
            of_types.append(&mut layout.bounds.of_types);
            of_impls.append(&mut layout.bounds.of_impls);
        }
        indexes
            .aggregates
            .iter()
            .for_each(|aggregate| aggregates::bounds(scope, aggregate, &mut of_types, &mut of_impls));
        context.require(Bounds { of_types, of_impls });
    }
    context
}

pub fn derive(set: &Set, indexes: &Indexes) -> TokenStream {
    let Set { scope, name, .. } = set;
    let Scope { runtime, row, vis, .. } = scope;
    let private = quote!(#runtime::__private);
    let hasher = match &set.hasher {
        None => parse_quote!(#private::DefaultHasher),
        Some(hasher) if is_generic(hasher, &scope.generics) => hasher.clone(),
        Some(hasher) => projection(runtime, &scope.generics, hasher, ["NamedHasher", "Hasher"]),
    };
    let has_method_keys = format_ident!("__{}_HAS_METHOD_KEYS", name, span = generated_at(name.span()));
    let method_keys_bound = quote!(#private::MethodKeys<#has_method_keys, #hasher>);
    let method_keys = quote!(<#row as #method_keys_bound>::Keys);

    let mut context = context_of(scope, indexes, &hasher);
    context.order = &set.order;
    let keys = keys::expand(&context);
    let (keys_type, warnings) = (context.keys_type(), warnings::expand(&context));
    let (impl_generics, _, where_clause) = context.type_generics.split_for_impl();
    let field_keys = quote! {
        #[doc(hidden)] #[automatically_derived] impl #impl_generics #private::FieldKeys for #row #where_clause {
            type Keys = #keys_type;
        }
    };
    let set_row = set_traits::set_row(scope);

    let probe = probe(scope);
    if probe.is_some() {
        // The impl block may ask more of the parameters than the struct does.
        context.require_everywhere(&parse_quote!(#row: #method_keys_bound));
    }
    if is_generic(&hasher, &scope.generics) {
        context.require_everywhere(&parse_quote!(#hasher: #private::SetHasher));
    }
    let probe_struct = probe
        .as_ref()
        .map(|probe| quote!(#[doc(hidden)] #[allow(dead_code, non_camel_case_types)] pub(crate) struct #probe;));
    let marks = between_macros::mark_field_keys(scope, indexes);
    let method_keys_mark = between_macros::read(scope, quote!(__HAS_ITS_ONE_INDEXED_METHODS_BLOCK));

    let (generics, where_clause) = (&context.type_generics, &context.type_generics.where_clause);
    let (lints, docs) = (paths::allow_lints(), headings::set_docs(set, indexes));
    let methods = set_methods::expand(&context, &method_keys);
    let (queries, traits) = (queries::expand(&context), set_traits::expand(&context, set, &method_keys));
    let (derived, order) = (set_traits::derived(&context, set), order::items(&context));
    let mutables = mutable::expand(&context);
    let (macro_alias, shadows) = (set_resolution::macro_alias(runtime, name), locals::shadows(&context));
    quote! {
        #[doc = #docs]
        #lints
        #vis struct #name #generics #where_clause {
            #[doc(hidden)]
            pub(crate) __engine: #private::Engine<#row, <#row as #private::FieldKeys>::Keys, #method_keys>,
        }

        #probe_struct
        #macro_alias
        #warnings

        #lints
        const #has_method_keys: ::core::primitive::bool = #method_keys_mark;

        #lints
        const _: () = {
            #shadows
            #keys
            #field_keys
            #set_row
            #marks
            #methods
            #queries
            #traits
            #derived
            #order
            #mutables
        };
    }
}

/// `unseen_set` is the set's name if `scope` has an alias for it.
pub fn methods(scope: &Scope, indexes: &Indexes, unseen_set: Option<&Path>) -> TokenStream {
    let Scope { runtime, row, set, .. } = scope;
    let private = quote!(#runtime::__private);
    let hasher: Type = parse_quote!(__Hasher);
    let mut context = context_of(scope, indexes, &hasher);
    context.keys_parameter = Some(parse_quote!(#hasher));
    let (keys, keys_type) = (keys::expand(&context), context.keys_type());

    let warnings = warnings::expand(&context);
    let with_hasher = context.keys_impl_generics();
    let (keys_generics, _, keys_where) = with_hasher.split_for_impl();
    let has_primary = indexes.keys.iter().any(|key| key.flags.primary.is_some()).then(|| quote!(HasPrimaryKey));
    let has_text = indexes.keys.iter().any(|key| key.is_text).then(|| quote!(HasTextKey));
    let markers = has_primary.into_iter().chain(has_text).chain(context.has_words().then(|| quote!(HasWordsKey)));

    let mark = between_macros::mark(scope, quote!(__HAS_ITS_ONE_INDEXED_METHODS_BLOCK: ::core::primitive::bool = true));
    let (order_keys, fields_read) =
        (order::mark_method_keys(scope, indexes), mutable::mark_fields_read(scope, indexes));
    let keys_impls = quote! {
        #[doc(hidden)]
        #[automatically_derived]
        impl #keys_generics #private::MethodKeys<true, #hasher> for #row #keys_where {
            type Keys = #keys_type;
        }

        #(#[automatically_derived] impl #keys_generics #private::#markers for #keys_type #keys_where {})*
    };

    if probe(scope).is_some() {
        context.require_everywhere(&parse_quote!(#set: #private::Writable<#row>));
    }
    let (lints, shadows, queries) = (paths::allow_lints(), locals::shadows(&context), queries::expand(&context));
    let queries = match unseen_set {
        Some(name) => set_resolution::around(&queries, &context, name),
        None => {
            let (generics, _, bounds) = scope.generics.split_for_impl();
            quote_spanned! {generated_at(row.span())=>
                fn __derives_indexed_set #generics (_: <#row as #private::FieldKeys>::Keys) #bounds {}
                #queries
            }
        }
    };
    quote! {
        #warnings

        #lints
        const _: () = {
            #shadows
            #mark
            #order_keys
            #fields_read
            #keys
            #keys_impls
            #queries
        };
    }
}
