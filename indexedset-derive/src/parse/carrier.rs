//! The first half of `#[indexed_methods]`.
//!
//! An attribute macro sees methods that `#[cfg]` will remove, but a derive sees only the fields
//! that stay. So this gives the impl block back without our attributes, beside a *carrier*: a
//! struct with one field for each method, under a hidden derive that does the rest.

use super::members::{allows_deprecated, is_key_attribute};
use super::options::{Grammar, without_repeats};
use super::reads;
use super::row::{default_runtime, default_set_name};
use crate::errors::Errors;
use crate::model::options::{Setting, Takes, Value};
use crate::model::syntax::{last_segment, ungroup};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use std::collections::BTreeSet;
use syn::spanned::Spanned;
use syn::{Attribute, ImplItem, ItemImpl, Meta, Path, PathArguments, Type};

const INDEXED_METHODS: Grammar<'_> = Grammar {
    attribute: "indexed_methods",
    options: &[("set", Takes::Path, "Ledger"), ("crate", Takes::Path, "::indexedset")],
};

pub struct Carrier {
    /// The struct, without its derive.
    pub item: TokenStream,
    pub runtime: Path,
    pub set: Path,
}

pub fn split(arguments: TokenStream, item: TokenStream, errors: &mut Errors) -> (TokenStream, Option<Carrier>) {
    let mut block = match syn::parse2(item.clone()) {
        Ok(syn::Item::Impl(block)) => block,
        Ok(_) => {
            errors.at(
                Span::call_site(),
                "`#[indexed_methods]` goes on the `impl` block of a struct that derives `IndexedSet`",
            );
            return (item, None);
        }
        // The compiler reports the syntax error in its own words.
        Err(_) => return (item, None),
    };
    let fields = take_key_attributes(&mut block, errors);
    let Some((runtime, set)) = paths(arguments, &block, errors) else { return (block.into_token_stream(), None) };
    let (row, generics, where_clause) = (&block.self_ty, &block.generics, &block.generics.where_clause);
    let carrier = quote! {
        #[indexed_block(#runtime, #set, impl #generics #row #where_clause {})]
        #[allow(dead_code)]
        struct __Carrier { #(#fields,)* }
    };
    (block.into_token_stream(), Some(Carrier { item: carrier, runtime, set }))
}

/// The paths of the runtime and of the set.
fn paths(arguments: TokenStream, block: &ItemImpl, errors: &mut Errors) -> Option<(Path, Path)> {
    let settings = INDEXED_METHODS.parse(arguments, errors);
    let settings = without_repeats(settings, errors);
    if let Some((implemented, _)) = &block.trait_ {
        errors.at(
            implemented.span(),
            "keys cannot be on a trait's methods; move `#[indexed_methods]` to the \
            struct's own `impl` block, and call the trait from there",
        );
        return None;
    }
    let Type::Path(row) = ungroup(&block.self_ty) else {
        errors.at(block.self_ty.span(), "expected a struct that derives `IndexedSet`");
        return None;
    };
    // The set is looked for beside the struct.
    let (mut runtime, mut set) = (default_runtime(), row.path.clone());
    let last = set.segments.last_mut()?;
    (last.ident, last.arguments) = (default_set_name(&last.ident), PathArguments::None);
    for Setting { name, value, .. } in settings {
        if let Value::Path(path) = value {
            *(if name == "set" { &mut set } else { &mut runtime }) = path;
        }
    }
    Some((runtime, set))
}

/// Takes our attributes off the block's items, and gives the carrier's fields.
fn take_key_attributes(block: &mut ItemImpl, errors: &mut Errors) -> Vec<TokenStream> {
    let mut fields = Vec::new();
    let row = last_segment(&block.self_ty).map_or(format_ident!("Self"), |segment| segment.ident.clone());
    let mut misplaced = take_from(&mut block.attrs);
    for item in &mut block.items {
        match item {
            ImplItem::Fn(method) => {
                let ours = take_from(&mut method.attrs);
                let conditions = method.attrs.iter().filter(|attribute| attribute.path().is_ident("cfg"));
                let allowance = block.attrs.iter().chain(&method.attrs).find(|attribute| allows_deprecated(attribute));
                let allowance = allowance.map(|_| quote!(#[allow(deprecated)]));
                let (field, signature) = (format_ident!("method_{}", fields.len()), &method.sig);
                let mut mentions = BTreeSet::new();
                reads::mentions(method.block.to_token_stream(), &row, &mut mentions);
                fields.push(quote! {
                    #(#conditions)* #allowance #(#ours)*
                    #[indexed_signature(#signature)] #[indexed_mentions(#(#mentions),*)] #field: ()
                });
            }
            ImplItem::Const(syn::ImplItemConst { attrs, .. })
            | ImplItem::Type(syn::ImplItemType { attrs, .. })
            | ImplItem::Macro(syn::ImplItemMacro { attrs, .. }) => {
                misplaced.extend(take_from(attrs));
            }
            _ => {}
        }
    }
    for attribute in misplaced {
        errors.at(attribute.path().span(), "this goes on a method that takes `&self`");
    }
    fields
}

/// Takes our attributes out of a list, also from inside `#[cfg_attr]`.
fn take_from(attributes: &mut Vec<Attribute>) -> Vec<Attribute> {
    let mut ours = Vec::new();
    attributes.retain_mut(|attribute| {
        if is_key_attribute(attribute.path()) {
            ours.push(attribute.clone());
            return false;
        }
        let Meta::List(list) = &mut attribute.meta else { return true };
        if !list.path.is_ident("cfg_attr") {
            return true;
        }
        let tokens: Vec<TokenTree> = list.tokens.clone().into_iter().collect();
        let parts = tokens.split(|token| matches!(token, TokenTree::Punct(comma) if comma.as_char() == ','));
        let mut parts = parts.filter(|part| !part.is_empty()).map(|part| part.iter().cloned().collect::<TokenStream>());
        let condition = parts.next();
        let (taken, kept): (Vec<_>, Vec<_>) =
            parts.partition(|part| syn::parse2::<Meta>(part.clone()).is_ok_and(|meta| is_key_attribute(meta.path())));
        if taken.is_empty() {
            return true;
        }
        list.tokens = quote!(#condition, #(#kept),*);
        ours.push(syn::parse_quote!(#[cfg_attr(#condition, #(#taken),*)]));
        !kept.is_empty()
    });
    ours
}
