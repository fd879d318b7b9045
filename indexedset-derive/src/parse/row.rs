//! Parses the struct under `#[derive(IndexedSet)]`.

use super::members::{Candidate, MemberParser, allows_deprecated, is_key_attribute};
use super::options::{Grammar, without_repeats};
use crate::errors::Errors;
use crate::model::options::{Setting, Takes, Value};
use crate::model::syntax::{ReplaceSelf, any_ident};
use crate::model::{Access, Declared, Derives, Member, Order, Scope, Set, Side};
use quote::{ToTokens, format_ident};
use std::rc::Rc;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::visit_mut::VisitMut;
use syn::{Data, DeriveInput, Fields, Ident, Path, Type, parse_quote};

const INDEXED_SET: Grammar<'_> = Grammar {
    attribute: "indexed_set",
    options: &[
        ("name", Takes::Name, "Ledger"),
        ("hasher", Takes::Type, "RandomState"),
        ("crate", Takes::Path, "::indexedset"),
        ("derive", Takes::List, "PartialEq, Eq"),
        ("order_by", Takes::Name, "created"),
        ("sequenced", Takes::Nothing, ""),
        ("no_serde", Takes::Nothing, ""),
    ],
};

pub fn default_runtime() -> Path {
    parse_quote!(::indexedset)
}

pub fn default_set_name(row: &Ident) -> Ident {
    format_ident!("{}Set", row, span = row.span())
}

pub fn parse(input: &DeriveInput, errors: &mut Errors) -> (Set, Declared) {
    let set = parse_set(input, errors);
    let keyword = match &input.data {
        Data::Struct(data) => {
            let candidates = candidates(input, &data.fields, &set.scope.row);
            let mut declared = MemberParser { scope: &set.scope, candidates: &candidates, errors }.parse();
            declared.keys.iter_mut().for_each(|key| key.is_quiet |= input.attrs.iter().any(allows_deprecated));
            return (set, declared);
        }
        Data::Enum(data) => data.enum_token.span(),
        Data::Union(data) => data.union_token.span(),
    };
    errors.at(
        keyword,
        "`IndexedSet` needs a struct; put this type in a field of one, and index that field or methods that read it",
    );
    (set, Declared::default())
}

fn parse_set(input: &DeriveInput, errors: &mut Errors) -> Set {
    let (row_name, (_, arguments, _)) = (input.ident.clone(), input.generics.split_for_impl());
    let row: Type = parse_quote!(#row_name #arguments);
    let mut settings = Vec::new();
    for attribute in &input.attrs {
        if attribute.path().is_ident("indexed_set") {
            settings.extend(INDEXED_SET.parse_attribute(attribute, errors));
        } else if is_key_attribute(attribute.path()) {
            errors.at(
                attribute.path().span(),
                "this goes on a field, or on a method under `#[indexed_methods]`; \
                the struct takes `#[indexed_set(...)]`",
            );
        }
    }
    let (mut name, mut hasher, mut runtime) = (default_set_name(&row_name), None, default_runtime());
    let (mut derives, mut order) = (Derives::default(), Order::default());
    for Setting { name: option, span, value } in without_repeats(settings, errors) {
        match value {
            _ if matches!(option, "order_by" | "sequenced") && !matches!(order, Order::Unpromised) => {
                errors.at(span, "a set has one order of its own; keep either `order_by` or `sequenced`");
            }
            Value::Name(key) if option == "order_by" => order = Order::ByKey(key),
            Value::None if option == "no_serde" => derives.no_serde = true,
            Value::None => order = Order::Sequenced,
            Value::Name(given) if given == row_name => {
                errors.at(given.span(), "the set needs a name other than the struct's")
            }
            Value::Name(given) if syn::parse2::<Ident>(given.to_token_stream()).is_err() => {
                errors.at(given.span(), "a keyword cannot name the set")
            }
            Value::Name(given) => name = given,
            Value::Type(given) => hasher = Some(*given),
            Value::Path(given) => runtime = given,
            Value::List(traits) => parse_derives(&traits, &mut derives, errors),
            _ => unreachable!("the grammar has no other option"),
        }
    }
    let mut generics = input.generics.clone();
    ReplaceSelf(&row).visit_generics_mut(&mut generics);
    let scope = Scope {
        runtime,
        row,
        set_path: name.clone().into(),
        set: parse_quote!(#name #arguments),
        generics,
        vis: input.vis.clone(),
        side: Side::Fields,
    };
    Set { scope, row_name, name, hasher, derives, order }
}

fn parse_derives(traits: &[Path], derives: &mut Derives, errors: &mut Errors) {
    for path in traits {
        let name = path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default();
        match name.as_str() {
            "PartialEq" => derives.partial_eq = Some(path.span()),
            "Eq" => derives.eq = Some(path.span()),
            "Default" => errors.at(path.span(), "every set is `Default`; remove this"),
            "Clone" | "Debug" | "Serialize" | "Deserialize" => {
                errors.at(path.span(), format!("a set is `{name}` whenever its rows are; remove this"));
            }
            _ => errors.at(path.span(), format!("a set cannot derive `{name}`; `derive` takes `PartialEq` and `Eq`")),
        }
    }
}

fn candidates<'input>(input: &DeriveInput, fields: &'input Fields, row: &Type) -> Vec<Candidate<'input>> {
    let mut representations = input.attrs.iter().filter(|attribute| attribute.path().is_ident("repr"));
    let is_packed = representations.any(|repr| any_ident(repr.meta.to_token_stream(), &|word| word == "packed"));
    let mut candidates = Vec::new();
    for (field, place) in fields.iter().zip(fields.members()) {
        let (name, mut ty) = (field.ident.as_ref().map(Ident::unraw), field.ty.clone());
        ReplaceSelf(row).visit_type_mut(&mut ty);
        let access = if is_packed { Access::PackedField(place) } else { Access::Field(place) };
        candidates.push(Candidate {
            name: name.clone(),
            attributes: &field.attrs,
            member: Ok(Rc::new(Member { access, name, ty })),
        });
    }
    candidates
}
