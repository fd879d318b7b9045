//! Parses `#[index]` and `#[aggregate]`, which are the same on fields and on methods, and a field's `mutable`.

use super::options::{Grammar, without_repeats};
use crate::errors::{Errors, nearest};
use crate::kinds;
use crate::model::options::{Rule, Setting, Takes, Value};
use crate::model::syntax::{ReplaceSelf, any_ident};
use crate::model::{Declared, DeclaredAggregate, DeclaredKey, Member, Mutable, Scope, Side};
use proc_macro2::Span;
use quote::ToTokens;
use std::rc::Rc;
use syn::spanned::Spanned;
use syn::visit_mut::VisitMut;
use syn::{Attribute, Ident, Type};

/// The options of a key besides those of the kinds.
const OF_ANY_KEY: &[Rule] = &[
    ("each", Takes::Nothing, ""),
    ("ignore_case", Takes::Nothing, ""),
    ("ignore_accents", Takes::Nothing, ""),
    ("lenient", Takes::Nothing, ""),
    ("optional", Takes::Nothing, ""),
    ("name", Takes::Name, "code"),
    ("compare", Takes::Type, "Reversed"),
    ("vis", Takes::Visibility, "pub(crate)"),
];

const AGGREGATE: Grammar<'_> = Grammar {
    attribute: "aggregate",
    options: &[
        ("sum", Takes::Nothing, ""),
        ("with", Takes::Type, "State"),
        ("by", Takes::Name, "category"),
        ("name", Takes::Name, "amount"),
        ("vis", Takes::Visibility, "pub(crate)"),
    ],
};

const MUTABLE: Grammar<'_> = Grammar {
    attribute: "indexed_set",
    options: &[
        ("mutable", Takes::Nothing, ""),
        ("name", Takes::Name, "hits"),
        ("vis", Takes::Visibility, "pub(crate)"),
    ],
};

/// A field or method with its attributes.
pub struct Candidate<'input> {
    pub name: Option<Ident>,
    pub attributes: &'input [Attribute],
    /// The member, or why it cannot be read. That is an error only if a key or aggregate needs it.
    pub member: Result<Rc<Member>, (Span, &'static str)>,
}

pub fn is_key_attribute(path: &syn::Path) -> bool {
    path.is_ident("index") || path.is_ident("aggregate")
}

pub fn allows_deprecated(attribute: &Attribute) -> bool {
    let is_lint = |word: &Ident| word == "deprecated" || word == "warnings";
    attribute.path().is_ident("allow") && any_ident(attribute.meta.to_token_stream(), &is_lint)
}

pub struct MemberParser<'input> {
    pub scope: &'input Scope,
    pub candidates: &'input [Candidate<'input>],
    pub errors: &'input mut Errors,
}

impl MemberParser<'_> {
    pub fn parse(mut self) -> Declared {
        let mut declared = Declared::default();
        let mut readable: Vec<(&[Attribute], &Rc<Member>)> = Vec::new();
        for candidate in self.candidates.iter().filter(|candidate| is_declared(candidate)) {
            match &candidate.member {
                Ok(member) => readable.push((candidate.attributes, member)),
                Err((span, message)) => self.errors.at(*span, message),
            }
        }
        for &(attributes, member) in &readable {
            declared.keys.extend(self.keys_of(attributes, member));
        }
        for &(attributes, member) in &readable {
            for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("aggregate")) {
                let aggregates = self.aggregates_of(attribute, member, &declared.keys);
                declared.aggregates.extend(aggregates.into_iter().flatten());
            }
        }
        for candidate in self.candidates {
            for attribute in candidate.attributes.iter().filter(|attribute| attribute.path().is_ident("indexed_set")) {
                declared
                    .mutables
                    .extend(candidate.member.as_ref().ok().and_then(|member| self.mutable(attribute, member)));
            }
        }
        declared
    }

    /// `#[indexed_set(...)]` on a field.
    fn mutable(&mut self, attribute: &Attribute, member: &Rc<Member>) -> Option<Mutable> {
        let errors_before = self.errors.count();
        let mut settings = self.settings_of(&MUTABLE, attribute);
        let Some(span) = settings.iter().find(|setting| setting.name == "mutable").map(|setting| setting.span) else {
            if self.errors.count() == errors_before {
                let message = "this goes on the struct; a field takes `#[index(...)]` or `#[indexed_set(mutable)]`";
                self.errors.at(attribute.path().span(), message);
            }
            return None;
        };
        let name = self.name_of(attribute, &mut settings, member)?;
        let vis = settings.into_iter().find_map(|setting| match setting.value {
            Value::Visibility(vis) => Some(vis),
            _ => None,
        });
        Some(Mutable { name, member: Rc::clone(member), span, vis })
    }

    /// The name that `settings` give, or else the member's. Takes it out of them.
    fn name_of(&mut self, attribute: &Attribute, settings: &mut Vec<Setting>, member: &Member) -> Option<Ident> {
        let given = settings.iter().position(|setting| setting.name == "name").map(|at| settings.remove(at).value);
        if let Some(Value::Name(name)) = given {
            return Some(name);
        }
        if member.name.is_none() {
            self.errors.at(
                attribute.path().span(),
                "a tuple field has no name for its methods; give it one, as in `name = code`",
            );
        }
        member.name.clone()
    }

    fn settings_of(&mut self, grammar: &Grammar<'_>, attribute: &Attribute) -> Vec<Setting> {
        let settings = grammar.parse_attribute(attribute, self.errors);
        without_repeats(settings, self.errors)
    }

    fn without_self(&self, mut ty: Type) -> Type {
        ReplaceSelf(&self.scope.row).visit_type_mut(&mut ty);
        ty
    }

    /// Attributes with the same name add up to one key.
    fn keys_of(&mut self, attributes: &[Attribute], member: &Rc<Member>) -> Vec<DeclaredKey> {
        let options: Vec<Rule> = kinds::options().chain(OF_ANY_KEY.iter().copied()).collect();
        let mut named: Vec<(Ident, Vec<Setting>)> = Vec::new();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("index")) {
            let mut settings = self.settings_of(&Grammar { attribute: "index", options: &options }, attribute);
            let Some(name) = self.name_of(attribute, &mut settings, member) else { continue };
            match named.iter_mut().find(|earlier| earlier.0 == name) {
                Some((_, earlier)) => earlier.extend(settings),
                None => named.push((name, settings)),
            }
        }
        named
            .into_iter()
            .map(|(name, settings)| {
                let mut key = DeclaredKey::plain(name, Rc::clone(member));
                key.is_quiet = attributes.iter().any(allows_deprecated);
                self.key(key, settings)
            })
            .collect()
    }

    fn key(&mut self, mut key: DeclaredKey, settings: Vec<Setting>) -> DeclaredKey {
        for Setting { name, span, value } in without_repeats(settings, self.errors) {
            match (key.flags.named(name), value) {
                (Some(flag), _) => *flag = Some(span),
                (_, Value::Type(ty)) if name == "compare" => key.compare = Some((span, self.without_self(*ty))),
                (_, Value::Type(ty)) => {
                    key.settings.push(Setting { name, span, value: Value::Type(Box::new(self.without_self(*ty))) })
                }
                (_, Value::Visibility(vis)) => key.vis = Some(vis),
                (_, value) => key.settings.push(Setting { name, span, value }),
            }
        }
        key
    }

    /// One aggregate for `sum` and one for `with`.
    fn aggregates_of(
        &mut self,
        attribute: &Attribute,
        member: &Rc<Member>,
        keys: &[DeclaredKey],
    ) -> Option<Vec<DeclaredAggregate>> {
        let errors_before = self.errors.count();
        let mut settings = self.settings_of(&AGGREGATE, attribute);
        let name = self.name_of(attribute, &mut settings, member)?;
        let (mut states, mut by, mut vis) = (Vec::new(), None, None);
        for Setting { span, value, .. } in settings {
            match value {
                Value::Name(group) => by = Some(self.group_key(&group, keys)?),
                Value::Visibility(given) => vis = Some(given),
                Value::Type(state) => states.push((span, Some(self.without_self(*state)))),
                _ => states.push((span, None)),
            }
        }
        if states.is_empty() && self.errors.count() == errors_before {
            self.errors.at(
                attribute.path().span(),
                "say what to aggregate: `#[aggregate(sum)]` or `#[aggregate(with = State)]`",
            );
        }
        let aggregate = |(span, state)| DeclaredAggregate {
            name: name.clone(),
            member: Rc::clone(member),
            span,
            state,
            by: by.clone(),
            vis: vis.clone(),
        };
        Some(states.into_iter().map(aggregate).collect())
    }

    /// The key that `by` names. Groups compare as the index of that name does, if there is one.
    fn group_key(&mut self, name: &Ident, keys: &[DeclaredKey]) -> Option<DeclaredKey> {
        if let Some(key) = keys.iter().find(|key| key.name == *name) {
            if key.flags.each.is_some() {
                self.errors.at(
                    name.span(),
                    format!("`{name}` is an `each` key, and a row can be in only one group; name a key without `each`"),
                );
                return None;
            }
            let (flags, compare) = (key.flags.for_group(), key.compare.clone());
            return Some(DeclaredKey { flags, compare, ..DeclaredKey::plain(name.clone(), Rc::clone(&key.member)) });
        }
        match self.candidates.iter().find(|candidate| candidate.name.as_ref() == Some(name)) {
            Some(Candidate { member: Ok(member), .. }) => {
                return Some(DeclaredKey::plain(name.clone(), Rc::clone(member)));
            }
            Some(candidate) if is_declared(candidate) => {}
            Some(Candidate { member: Err((span, message)), .. }) => self.errors.at(*span, message),
            None => {
                let names: Vec<String> =
                    self.candidates.iter().filter_map(|candidate| Some(candidate.name.as_ref()?.to_string())).collect();
                let what = match self.scope.side {
                    Side::Fields => "a field of this struct",
                    Side::Methods => "a method of this block",
                };
                let advice = match nearest(&name.to_string(), names.iter().map(String::as_str)) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None => "`by` names the one to group by".to_owned(),
                };
                self.errors.at(name.span(), format!("`{name}` is not {what}; {advice}"));
            }
        }
        None
    }
}

fn is_declared(candidate: &Candidate<'_>) -> bool {
    candidate.attributes.iter().any(|attribute| is_key_attribute(attribute.path()))
}
