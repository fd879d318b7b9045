//! The indexes that serve one key, as its kinds have chosen them.

use super::paths::private_at;
use super::read::lent;
use super::shape::{Shape, Use, WrittenType};
use crate::model::checked::sampled;
use crate::model::key_type::Step;
use crate::model::syntax::relocated;
use crate::model::{Key, Scope, Side};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Ident, Type, WherePredicate, parse_quote};

/// No key has more parts than this.
const MOST_PARTS: usize = 8;

/// What a key's type must be for the generated types to be well formed, and for the impls.
#[derive(Clone, Default)]
pub struct Bounds {
    pub of_types: Vec<WherePredicate>,
    pub of_impls: Vec<WherePredicate>,
}

/// One index of a key.
#[derive(Clone)]
pub struct Part {
    /// Its type, with what wires it to the rows.
    pub ty: TokenStream,
    /// Its path from the struct of keys.
    pub place: TokenStream,
    /// Whether its queries give rows in the order of their keys, so that rows with equal keys tie.
    pub is_sorted: bool,
    /// The function that reads its keys from a row.
    pub reader: Ident,
    /// It has none if it reads texts in place, and keeps no keys.
    pub reading: Option<Reading>,
}

/// How a part gets its keys.
#[derive(Clone)]
pub struct Reading {
    /// The type in which it keeps one.
    pub stored: TokenStream,
    /// Makes a `KeyRef` key from the variable `value`, or with `may_skip` an `Option` of one.
    pub lent: TokenStream,
    pub may_skip: bool,
}

/// An index of the runtime that looks up whole keys, by their hash or by their order.
pub struct Structure {
    pub name: &'static str,
    /// The cursor that a look-up gives, and whether that borrows the set.
    pub cursor: (&'static str, bool),
    pub is_ordered: bool,
    /// Whether it only wraps the ordered index that answers look-ups.
    pub wraps: bool,
    /// Whether it reads its keys from the rows, and so needs no wiring.
    pub reads_rows: bool,
}

impl Structure {
    pub const ORDERED: Self =
        Self { name: "Ordered", cursor: ("InOrder", true), is_ordered: true, wraps: false, reads_rows: false };
}

/// A part with such a structure.
#[derive(Clone)]
pub struct Finder<'input> {
    pub structure: &'static Structure,
    pub shape: Shape<'input>,
    /// The shape as tokens, which many methods need.
    pub shape_type: TokenStream,
    pub place: TokenStream,
    pub reader: Ident,
    /// See `Layout::index_number`.
    pub number: u32,
}

impl Finder<'_> {
    /// The index that answers look-ups, within the struct of `keys`.
    pub fn index(&self, keys: &TokenStream) -> TokenStream {
        let place = &self.place;
        match self.structure {
            Structure { reads_rows: true, .. } => quote!(#keys.#place),
            Structure { wraps: true, .. } => quote!(#keys.#place.index.ordered()),
            _ => quote!(#keys.#place.index),
        }
    }
}

pub struct Layout<'input> {
    pub key: &'input Key,
    pub written: WrittenType<'input>,
    pub field: Ident,
    /// The function that reads the key, owned and as the row spells it.
    pub owned_reader: Ident,
    /// In the order in which a write plans them.
    pub parts: Vec<Part>,
    /// The forms in which its finders hold the key.
    pub shapes: Vec<Shape<'input>>,
    /// The finders that answer equality, and that keep the key's order.
    pub equality: Option<Finder<'input>>,
    pub order: Option<Finder<'input>>,
    /// The finder that ranked search reads, and its weight there.
    pub searched: Option<(Finder<'input>, u32)>,
    /// The part that indexes words, and its weight among such parts.
    pub words: Option<(Part, u32)>,
    pub bounds: Bounds,
    /// The names of parameters that only this key's queries may have.
    pub locals: Vec<&'static str>,
    /// Expressions that ask for the key's traits. A key of known types needs none.
    checks: Vec<TokenStream>,
    number: usize,
    pub hasher: &'input Type,
}

impl<'input> Layout<'input> {
    /// It has no parts yet.
    pub fn new(scope: &'input Scope, hasher: &'input Type, number: usize, key: &'input Key) -> Self {
        let runtime = &scope.runtime;
        let of_types = key.ty.steps.iter().filter_map(|step| match step {
            Step::IterateCollection(ty) => Some(parse_quote!(#ty: #runtime::__private::Collection)),
            Step::UnwrapAlias(ty, _) => Some(parse_quote!(#ty: #runtime::__private::Optional)),
            Step::IterateSequence(ty) => Some(parse_quote!(#ty: #runtime::__private::Sequence)),
            _ => None,
        });
        Self {
            key,
            written: WrittenType::of(scope, key),
            field: format_ident!("by_{}", key.name, span = Span::call_site()),
            owned_reader: format_ident!("__read_owned_{number}"),
            parts: Vec::new(),
            shapes: Vec::new(),
            equality: None,
            order: None,
            searched: None,
            words: None,
            bounds: Bounds { of_types: of_types.collect(), of_impls: Vec::new() },
            locals: Vec::new(),
            checks: Vec::new(),
            number,
            hasher,
        }
    }

    /// The runtime's hidden module, in a path whose errors point at the key.
    pub fn private(&self) -> TokenStream {
        private_at(self.written.scope, self.written.span)
    }

    pub fn shape(&self, used_for: Use) -> Shape<'input> {
        Shape::new(self.written.scope, self.key, used_for)
    }

    /// Asks for the traits that a shape needs.
    pub fn require(&mut self, shape: &Shape<'_>) {
        let (mut checks, generics) = (Vec::new(), &self.written.scope.generics);
        shape.checks(&mut checks);
        self.checks.extend(checks.into_iter().filter_map(|check| sampled(check, generics)));
        if generics.type_params().next().is_some() {
            shape.bounds(&mut self.bounds.of_types, &mut self.bounds.of_impls);
        }
    }

    /// Adds an index of the type `index`, which keeps its own keys.
    pub fn add(&mut self, index: TokenStream, reading: Reading) -> &Part {
        let (span, private) = (self.written.span, self.private());
        let ty = if self.is_each() {
            quote_spanned!(span=> #private::Each<#index>)
        } else {
            quote_spanned!(span=> #private::Single<#index>)
        };
        self.add_wired(ty, Some(reading))
    }

    /// Adds an index of the type `ty`, which joins itself to the rows.
    pub fn add_wired(&mut self, ty: TokenStream, reading: Option<Reading>) -> &Part {
        let (field, at) = (&self.field, syn::Index::from(self.parts.len()));
        let reader = format_ident!("__read_{}_{}", self.number, at.index);
        self.parts.push(Part { ty, place: quote!(#field.#at), is_sorted: false, reader, reading });
        &self.parts[self.parts.len() - 1]
    }

    pub fn add_finder(&mut self, structure: &'static Structure, used_for: Use) -> Finder<'input> {
        let (span, private, shape) = (self.written.span, self.private(), self.shape(used_for));
        let (name, shape_type) = (Ident::new(structure.name, span), shape.to_token_stream());
        let hasher = (!structure.is_ordered).then_some(self.hasher).into_iter();
        let index = quote_spanned!(span=> #private::#name<#shape_type #(, #hasher)*>);
        let lent = lent(&private, &self.key.ty, &shape, &quote!(value));
        let reading = Reading { stored: shape.stored_type(), lent, may_skip: false };
        self.require(&shape);
        self.shapes.push(shape.clone());
        let Part { place, reader, .. } =
            if structure.reads_rows { self.add_wired(index, Some(reading)) } else { self.add(index, reading) };
        let (place, reader, at) = (place.clone(), reader.clone(), self.parts.len() - 1);
        self.parts[at].is_sorted = structure.is_ordered;
        Finder { structure, shape, shape_type, place, reader, number: self.index_number(at) }
    }

    /// The runtime's `IndexNumber` of a part. Fields get the odd ones and methods the even ones, since neither macro
    /// sees the other's keys.
    pub fn index_number(&self, part: usize) -> u32 {
        (self.number * MOST_PARTS + part) as u32 * 2 + if self.written.scope.side == Side::Methods { 2 } else { 1 }
    }

    pub fn check_name(&self) -> Option<Ident> {
        (!self.checks.is_empty()).then(|| format_ident!("__CHECKED_{}", self.number))
    }

    /// The constant that asks for the key's traits.
    pub fn check_constant(&self) -> Option<TokenStream> {
        let (name, checks) = (self.check_name()?, &self.checks);
        Some(quote!(const #name: ::core::primitive::bool = { #(let _ = #checks;)* true };))
    }

    /// The argument for the runtime's traits that take `CHECKED`.
    pub fn checked(&self) -> Option<TokenStream> {
        self.check_name().map(|name| quote!(<#name>))
    }

    /// Moves code to the key's line, if it could fail to compile for the key's sake.
    pub fn blamed(&self, code: TokenStream) -> TokenStream {
        if self.checks.is_empty() { code } else { relocated(&code, self.written.span) }
    }

    pub fn is_each(&self) -> bool {
        self.key.flags.each.is_some()
    }
}
