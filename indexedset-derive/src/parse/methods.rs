//! The second half of `#[indexed_methods]`: parses the carrier that the first half wrote.

use super::members::{Candidate, MemberParser};
use super::reads;
use crate::errors::Errors;
use crate::model::syntax::{ReplaceSelf, last_segment, ungroup};
use crate::model::{Access, Declared, Member, Scope, Side};
use proc_macro2::Span;
use std::rc::Rc;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit_mut::VisitMut;
use syn::{
    Attribute, Data, DeriveInput, GenericParam, Generics, ItemImpl, Lifetime, LitStr, Path, ReceiverKind, ReturnType,
    Signature, Token, Type, parse_quote,
};

fn find<'input>(attributes: &'input [Attribute], name: &str) -> Option<&'input Attribute> {
    attributes.iter().find(|attribute| attribute.path().is_ident(name))
}

pub fn parse(carrier: &DeriveInput, errors: &mut Errors) -> Option<(Scope, Declared)> {
    let Data::Struct(data) = &carrier.data else { return None };
    let scope = errors.take(find(&carrier.attrs, "indexed_block")?.parse_args_with(parse_scope))?;
    let (mut candidates, mut bodies) = (Vec::new(), Vec::new());
    for field in &data.fields {
        let signature: Signature = errors.take(find(&field.attrs, "indexed_signature")?.parse_args())?;
        let mentions = find(&field.attrs, "indexed_mentions")?;
        let mentions = errors.take(mentions.parse_args_with(Punctuated::<LitStr, Token![,]>::parse_terminated))?;
        bodies.push((signature.ident.unraw(), mentions.iter().map(LitStr::value).collect()));
        candidates.push(Candidate {
            name: Some(signature.ident.unraw()),
            attributes: &field.attrs,
            member: member(&signature, &scope.row),
        });
    }
    let mut declared = MemberParser { scope: &scope, candidates: &candidates, errors }.parse();
    declared.reads = reads::fields_read(&declared, &bodies);
    Some((scope, declared))
}

/// Gives each `'_` a name, since generated items must all mean the same lifetime by it.
struct NameLifetimes<'generics>(&'generics mut Generics);

impl VisitMut for NameLifetimes<'_> {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = Lifetime::new(&format!("'anonymous{}", self.0.params.len()), Span::call_site());
            self.0.params.insert(0, parse_quote!(#lifetime));
        }
    }
}

fn parse_scope(input: ParseStream<'_>) -> syn::Result<Scope> {
    let runtime = input.call(Path::parse_mod_style)?;
    input.parse::<Token![,]>()?;
    let set_path = input.call(Path::parse_mod_style)?;
    input.parse::<Token![,]>()?;
    let ItemImpl { mut generics, self_ty, .. } = input.parse()?;
    let mut row = ungroup(&self_ty).clone();
    NameLifetimes(&mut generics).visit_type_mut(&mut row);
    ReplaceSelf(&row).visit_generics_mut(&mut generics);
    let arguments = last_segment(&row).map(|segment| &segment.arguments);
    // The block cannot see the set's visibility. A `pub` method is never more visible than its type.
    Ok(Scope {
        runtime,
        set: parse_quote!(#set_path #arguments),
        set_path,
        row,
        generics,
        vis: parse_quote!(pub),
        side: Side::Methods,
    })
}

fn member(signature: &Signature, row: &Type) -> Result<Rc<Member>, (Span, &'static str)> {
    let Some(receiver) = signature.receiver() else {
        return Err((signature.ident.span(), "a key method reads a row; give it `&self`"));
    };
    let is_shared = match &receiver.kind {
        ReceiverKind::Reference(_, _, mutability) => mutability.is_none(),
        ReceiverKind::Typed(_, ty) => {
            matches!(ungroup(ty), Type::Reference(reference) if reference.mutability.is_none())
        }
        _ => false,
    };
    let mut ty = match &signature.output {
        ReturnType::Type(_, ty) => (**ty).clone(),
        ReturnType::Default => parse_quote!(()),
    };
    let generic_parameter =
        signature.generics.params.iter().find(|parameter| !matches!(parameter, GenericParam::Lifetime(_)));
    let returns_nothing = matches!(ungroup(&ty), Type::Tuple(tuple) if tuple.elems.is_empty());
    let faults = [
        ((!is_shared).then(|| receiver.span()), "a key method only reads its row; take `&self`"),
        (
            signature.inputs.iter().nth(1).map(Spanned::span),
            "the set has nothing to pass here; a key method takes only `&self`",
        ),
        (returns_nothing.then(|| signature.ident.span()), "a key method must return the key; add `-> Type`"),
        (generic_parameter.map(Spanned::span), "a key has one type; remove this parameter from the key method"),
        (signature.asyncness.map(|token| token.span), "the set cannot await a key; remove `async`"),
        (
            matches!(signature.safety, syn::Safety::Unsafe(_)).then(|| signature.safety.span()),
            "the set cannot uphold a safety contract; remove `unsafe`",
        ),
    ];
    if let Some(fault) = faults.into_iter().find_map(|(span, message)| Some((span?, message))) {
        return Err(fault);
    }
    ReplaceSelf(row).visit_type_mut(&mut ty);
    let own_lifetimes = signature.generics.lifetimes().map(|parameter| parameter.lifetime.clone()).collect();
    let access = Access::Method { name: signature.ident.clone(), own_lifetimes };
    Ok(Rc::new(Member { access, name: Some(signature.ident.unraw()), ty }))
}
