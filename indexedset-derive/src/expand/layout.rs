//! Chooses the structures that serve a key. A new kind of index is one more row here.

use super::context::private_at;
use super::shape::{Shape, Spelled, Use};
use crate::model::checked::sampled;
use crate::model::key_type::Hold;
use crate::model::syntax::relocated;
use crate::model::{Access, Key, Scope};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Ident, Type};

#[derive(Clone, Copy, PartialEq)]
pub enum Structure {
    InRow,
    Unique,
    Groups,
    Ordered,
    UniqueOrdered,
    FullText,
}

/// One structure of a key.
pub struct Part<'input> {
    pub structure: Structure,
    pub shape: Shape<'input>,
    /// The shape as tokens, which many methods need.
    pub shape_type: TokenStream,
    /// Its path from the struct of keys.
    pub place: TokenStream,
    /// The function that reads its keys from a row.
    pub reader: Ident,
}

impl Part<'_> {
    pub fn is_ordered(&self) -> bool {
        matches!(self.structure, Structure::Ordered | Structure::UniqueOrdered | Structure::FullText)
    }

    /// The index that answers equality and range queries, within the struct of `keys`.
    pub fn index(&self, keys: &TokenStream) -> TokenStream {
        let place = &self.place;
        match self.structure {
            Structure::InRow => quote!(#keys.#place),
            Structure::UniqueOrdered | Structure::FullText => quote!(#keys.#place.index.ordered()),
            _ => quote!(#keys.#place.index),
        }
    }
}

pub struct Layout<'input> {
    pub key: &'input Key,
    pub spelled: Spelled<'input>,
    pub field: Ident,
    /// The function that reads the key, owned and as the row spells it.
    pub speller: Ident,
    /// A unique structure comes first, so that a clash is found before any other work is done.
    pub parts: Vec<Part<'input>>,
    /// Which of the parts serves `range`, and which serves the text queries.
    order: Option<usize>,
    text: Option<usize>,
    /// The constant that asks for the key's traits, and its body. A key of known types needs none.
    check: Option<(Ident, Vec<TokenStream>)>,
}

impl<'input> Layout<'input> {
    pub fn new(scope: &'input Scope, number: usize, key: &'input Key) -> Self {
        let (flags, field) = (&key.flags, format_ident!("by_{}", key.name, span = proc_macro2::Span::call_site()));
        let mut parts: Vec<Part<'_>> = Vec::new();
        let mut add = |structure: Structure, shape: Shape<'input>| {
            let (at, shape_type) = (syn::Index::from(parts.len()), shape.to_token_stream());
            parts.push(Part {
                structure,
                shape,
                shape_type,
                place: quote!(#field.#at),
                reader: format_ident!("__read_{number}_{}", at.index),
            });
            at.index as usize
        };
        let shape = |used_for: Use| Shape::new(scope, key, used_for);

        if flags.no_hash.is_some() {
            add(Structure::UniqueOrdered, shape(Use::Order));
        } else if flags.is_unique() {
            let is_field =
                matches!(key.member.access, Access::Field(_)) && key.ty.hold == Hold::InRow && flags.each.is_none();
            add(
                if is_field && shape(Use::Hash).is_lent() { Structure::InRow } else { Structure::Unique },
                shape(Use::Hash),
            );
        } else if flags.range.is_none() && (flags.text_kind().is_none() || key.compare.is_some()) {
            add(Structure::Groups, shape(Use::Hash));
        }
        let add_text = |add: &mut dyn FnMut(Structure, Shape<'input>) -> usize| {
            flags.text_kind().map(|_| {
                add(if flags.fulltext.is_some() { Structure::FullText } else { Structure::Ordered }, shape(Use::Text))
            })
        };
        // The first part answers equality. Without a comparer, that of a text key is its text's.
        let mut text = key.compare.is_none().then(|| add_text(&mut add)).flatten();
        let order = flags.range.map(|_| match text {
            _ if flags.no_hash.is_some() => 0,
            Some(text) if shape(Use::Order).is_text() => text,
            _ => add(Structure::Ordered, shape(Use::Order)),
        });
        text = text.or_else(|| add_text(&mut add));
        let mut checks = Vec::new();
        parts.iter().for_each(|part| part.shape.checks(&mut checks));
        let checks: Vec<TokenStream> = checks.into_iter().filter_map(|check| sampled(check, &scope.generics)).collect();
        let check = (!checks.is_empty()).then(|| (format_ident!("__CHECKED_{number}"), checks));
        Self {
            check,
            key,
            spelled: Spelled::of(scope, key),
            field,
            speller: format_ident!("__spell_{number}"),
            parts,
            order,
            text,
        }
    }

    pub fn check_constant(&self) -> Option<TokenStream> {
        let (name, checks) = self.check.as_ref()?;
        Some(quote!(const #name: ::core::primitive::bool = { #(let _ = #checks;)* true };))
    }

    /// The argument for the runtime's traits that take `CHECKED`.
    pub fn checked(&self) -> Option<TokenStream> {
        self.check.as_ref().map(|(name, _)| quote!(<#name>))
    }

    /// Moves code to the key's line, if it could fail to compile for the key's sake.
    pub fn blamed(&self, code: TokenStream) -> TokenStream {
        if self.check.is_some() { relocated(&code, self.spelled.span) } else { code }
    }

    pub fn is_each(&self) -> bool {
        self.key.flags.each.is_some()
    }

    pub fn equality(&self) -> &Part<'input> {
        &self.parts[0]
    }

    /// The part that keeps the key's order, or else the one for equality.
    pub fn order(&self) -> &Part<'input> {
        &self.parts[self.order.unwrap_or(0)]
    }

    pub fn text(&self) -> Option<&Part<'input>> {
        Some(&self.parts[self.text?])
    }

    /// The type of a part, with what wires it to the rows.
    pub fn wired_type(&self, part: &Part<'_>, hasher: &Type) -> TokenStream {
        let (span, shape) = (self.spelled.span, &part.shape_type);
        let private = private_at(self.spelled.scope, span);
        let index = match part.structure {
            Structure::InRow => return quote_spanned!(span=> #private::InRow<#shape, #hasher>),
            Structure::Unique => quote_spanned!(span=> #private::Unique<#shape, #hasher>),
            Structure::Groups => quote_spanned!(span=> #private::Groups<#shape, #hasher>),
            Structure::Ordered => quote_spanned!(span=> #private::Ordered<#shape>),
            Structure::UniqueOrdered => quote_spanned!(span=> #private::UniqueOrdered<#shape>),
            Structure::FullText => quote_spanned!(span=> #private::FullText<#shape>),
        };
        if self.is_each() {
            quote_spanned!(span=> #private::Each<#index>)
        } else {
            quote_spanned!(span=> #private::Single<#index>)
        }
    }
}
