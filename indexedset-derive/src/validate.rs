//! Finds what is well formed but makes no sense.
//!
//! Where it can, it drops just the option at fault and keeps the key, so that no errors follow.

use crate::errors::Errors;
use crate::model::key_type::{FLOATS, INTEGERS, KeyType, Kind, Leaf, Problem, TypeReader, Walked};
use crate::model::syntax::is_named;
use crate::model::{
    Access, Aggregate, Declared, DeclaredAggregate, DeclaredKey, Indexes, Key, Member, Mutable, Order, Scope, Set,
};
use proc_macro2::Span;
use std::collections::HashMap;
use std::rc::Rc;
use syn::Ident;

pub fn validate(declared: Declared, scope: &Scope, errors: &mut Errors) -> Indexes {
    let mut validator = Validator { scope, errors, valid: Indexes::default(), methods: HashMap::new() };
    for key in declared.keys {
        validator.add_key(key);
    }
    for aggregate in declared.aggregates {
        validator.add_aggregate(aggregate);
    }
    for mutable in declared.mutables {
        validator.add_mutable(mutable);
    }
    Indexes { reads: declared.reads, ..validator.valid }
}

/// Drops an `order_by` that names an unfit key of a field. Any other name is left for the methods' keys.
pub fn validate_order(set: &mut Set, indexes: &Indexes, errors: &mut Errors) {
    let Order::ByKey(name) = &set.order else { return };
    let Some(key) = indexes.keys.iter().find(|key| key.name == *name && !key.can_order_the_set()) else { return };
    let message = match key.flags.each {
        Some(_) => format!("`{name}` is an `each` key, and a row has one place in the set; name a key without `each`"),
        None => format!("`order_by` needs a `range` key; add `range` to `{name}`"),
    };
    errors.at(name.span(), message);
    set.order = Order::Unpromised;
}

struct Validator<'input> {
    scope: &'input Scope,
    errors: &'input mut Errors,
    valid: Indexes,
    /// Each method so far, and the name of the key or aggregate that it is for.
    methods: HashMap<String, String>,
}

impl Validator<'_> {
    fn reader<'member>(&'member self, member: &'member Member) -> TypeReader<'member> {
        TypeReader { member, generics: &self.scope.generics, runtime: &self.scope.runtime }
    }

    fn refuse(&mut self, option: Option<Span>, message: &str) {
        if let Some(span) = option {
            self.errors.at(span, message);
        }
    }

    fn add_key(&mut self, declared: DeclaredKey) -> Option<()> {
        let name = declared.name.clone();
        if self.valid.keys.iter().any(|earlier| earlier.name == name) {
            self.errors.at(
                name.span(),
                format!("there is already a key named `{name}`; give this one another with `name = ...`"),
            );
            return None;
        }
        let mut key = self.typed(declared)?;
        self.check_primary(&mut key);
        self.check_text(&mut key);
        self.check_no_hash(&mut key);
        self.claim(&name, key.queries().into_iter().map(|query| query.1))?;
        self.valid.keys.push(key);
        Some(())
    }

    fn typed(&mut self, mut declared: DeclaredKey) -> Option<Key> {
        let (each, optional) = (declared.flags.each.is_some(), declared.flags.optional.is_some());
        let problem = match self.reader(&declared.member).key_type(each, optional) {
            Ok(ty) => return Some(Key { declared, ty }),
            Err(problem) => problem,
        };
        match problem {
            Problem::NoCollection => {
                self.refuse(
                    declared.flags.each.take(),
                    "`each` needs a collection or an iterator, and this is \
                    neither; remove `each`",
                );
                return self.typed(declared);
            }
            Problem::NoOption => {
                let message = "`optional` is for an `Option` under another name, and this is none; remove `optional`";
                self.refuse(declared.flags.optional.take(), message);
                return self.typed(declared);
            }
            Problem::Borrows(span) => self.errors.at(
                span,
                "an index cannot own this, because it borrows from the \
                row; make it owned, or lend it as plain `&T` or `Cow<T>`",
            ),
            Problem::Opaque(span) => self.errors.at(
                span,
                "a key needs a type with a name; return one, or add \
                `each` to index the items of an iterator",
            ),
        }
        None
    }

    fn check_primary(&mut self, key: &mut Key) {
        let flags = &mut key.declared.flags;
        let earlier = self.valid.keys.iter().find(|earlier| earlier.flags.primary.is_some());
        let message = if flags.each.is_some() {
            "a row has exactly one primary key, so `primary` does not go with `each`; use `unique`".to_owned()
        } else if key.ty.may_be_absent() {
            "every row needs a primary key, so it cannot be an `Option`; use `unique`".to_owned()
        } else if let Some(earlier) = earlier {
            format!("`{}` is already the primary key; make this one `unique`", earlier.name)
        } else {
            return;
        };
        flags.unique = flags.unique.or(flags.primary);
        self.refuse(flags.primary.take(), &message);
    }

    fn check_no_hash(&mut self, key: &mut Key) {
        let flags = &mut key.declared.flags;
        if !flags.is_unique() || flags.range.is_none() {
            self.refuse(
                flags.no_hash.take(),
                "`no_hash` keeps a key unique by its order; it needs `unique` and `range`",
            );
        } else if flags.text_kind().is_some() && key.declared.compare.is_none() {
            self.refuse(
                flags.no_hash.take(),
                "a text key is unique by its text, and needs no `Hash`; remove `no_hash`",
            );
        }
    }

    fn check_text(&mut self, key: &mut Key) {
        let DeclaredKey { flags, compare, weight, .. } = &mut key.declared;
        let leaf = &key.ty.leaf;
        if flags.text_kind().is_none() {
            self.refuse(
                weight.take().map(|weight| weight.0),
                "`weight` ranks a text key in `search`; add `prefix` or `fulltext`, or remove it",
            );
        }
        if flags.folding().is_some() {
            self.refuse(
                compare.take().map(|compare| compare.0),
                "`compare` does not go with `ignore_case`, `ignore_accents` or \
                `lenient`; fold the text in your comparer, or remove one",
            );
        }
        let can_fold = match &leaf.kind {
            Kind::Tuple(parts) => parts.iter().any(|part| !part.1.is_never_text()),
            _ => !leaf.is_never_text(),
        };
        let advice = match leaf.kind {
            Kind::Slice(_) | Kind::Other if flags.each.is_none() => "add `each` if its items are, or remove it",
            _ => "remove it",
        };
        let options = [
            ("prefix", &mut flags.prefix, !leaf.is_never_text()),
            ("fulltext", &mut flags.fulltext, !leaf.is_never_text()),
            ("ignore_case", &mut flags.ignore_case, can_fold),
            ("ignore_accents", &mut flags.ignore_accents, can_fold),
            ("lenient", &mut flags.lenient, can_fold),
        ];
        // They all follow from one mistake, so only the first is reported.
        let misplaced: Vec<(&str, Span)> = options
            .into_iter()
            .filter(|option| !option.2)
            .filter_map(|(name, span, _)| Some((name, span.take()?)))
            .collect();
        if let Some((option, span)) = misplaced.first() {
            self.errors
                .at(*span, format!("`{option}` needs a text key, and `{}` is not text; {advice}", key.declared.name));
        }
    }

    /// Reserves method names, unless one is taken.
    fn claim(&mut self, owner: &Ident, methods: impl Iterator<Item = Ident>) -> Option<()> {
        let methods: Vec<String> = methods.map(|method| method.to_string()).collect();
        if let Some((method, earlier)) = methods.iter().find_map(|method| self.methods.get_key_value(method)) {
            self.errors.at(
                owner.span(),
                format!("`{earlier}` already has a method `{method}`; rename one of the two with `name = ...`"),
            );
            return None;
        }
        self.methods.extend(methods.into_iter().map(|method| (method, owner.to_string())));
        Some(())
    }

    fn add_aggregate(&mut self, declared: DeclaredAggregate) -> Option<()> {
        let Walked { steps, hold, ty, .. } = self.reader(&declared.member).walk(false, false).ok()?;
        let known = self.reader(&declared.member).key_type(false, false).ok().map(|known| known.leaf);
        let is_summable = is_named(&ty, INTEGERS) || is_named(&ty, FLOATS);
        let is_unknown = known.is_some_and(|leaf| !leaf.is_string() && !leaf.is_never_text());
        if declared.state.is_none() && !is_summable && !is_unknown {
            self.errors.at(
                declared.span,
                "`sum` needs a number, or a type with `+=` and `-=`; for another type, use `with = State`",
            );
            return None;
        }
        let by = match declared.by.clone() {
            Some(by) => Some(self.typed_group(by)?),
            None => None,
        };
        let aggregate = Aggregate {
            declared,
            value: KeyType { steps, hold, leaf: Leaf { ty, kind: Kind::Other }, unknown: None },
            by,
        };
        self.claim(&aggregate.declared.name, aggregate.verbs().iter().map(|verb| aggregate.method(verb)))?;
        self.valid.aggregates.push(aggregate);
        Some(())
    }

    fn add_mutable(&mut self, mutable: Mutable) -> Option<()> {
        let (Indexes { keys, aggregates, .. }, name) = (&self.valid, &mutable.name);
        let is_it = |member: &Rc<Member>| Rc::ptr_eq(member, &mutable.member);
        let is_counted =
            |it: &Aggregate| is_it(&it.declared.member) || it.by.as_ref().is_some_and(|by| is_it(&by.member));
        let reason = if keys.iter().any(|key| is_it(&key.member)) {
            "its index would miss the edit"
        } else if aggregates.iter().any(is_counted) {
            "an aggregate that reads it would miss the edit"
        } else if matches!(mutable.member.access, Access::PackedField(_)) {
            "a field of a packed struct cannot be borrowed"
        } else {
            self.claim(name, mutable.methods().into_iter())?;
            self.valid.mutables.push(mutable);
            return Some(());
        };
        self.errors
            .at(mutable.span, format!("`{name}` cannot be `mutable`, because {reason}; change it with `modify`"));
        None
    }

    /// The key of `by`. If it is an index too, its mistakes are already reported and repaired.
    fn typed_group(&mut self, mut by: DeclaredKey) -> Option<Key> {
        if let Some(index) = self.valid.keys.iter().find(|key| key.name == by.name) {
            by.flags = index.flags.for_group();
            by.compare = by.compare.filter(|_| index.compare.is_some());
        }
        self.typed(by)
    }
}
