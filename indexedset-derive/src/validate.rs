//! Finds what is well formed but makes no sense.
//!
//! Where it can, it drops just the option at fault and keeps the key, so that no errors follow.

use crate::errors::Errors;
use crate::kinds;
use crate::model::key_type::{KeyType, Kind, Leaf, Problem, TypeReader, Walked};
use crate::model::syntax::{FLOATS, INTEGERS, is_named};
use crate::model::{
    Access, Aggregate, Declared, DeclaredAggregate, DeclaredKey, Indexes, Key, Member, Mutable, Order, Scope, Set,
};
use std::collections::HashMap;
use std::rc::Rc;
use syn::{Ident, Type};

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

    fn add_key(&mut self, mut declared: DeclaredKey) -> Option<()> {
        let name = declared.name.clone();
        if self.valid.keys.iter().any(|earlier| earlier.name == name) {
            self.errors.at(
                name.span(),
                format!("there is already a key named `{name}`; give this one another with `name = ...`"),
            );
            return None;
        }
        kinds::ALL.iter().try_for_each(|kind| kind.admit(&mut declared, self.errors))?;
        let mut key = self.typed(declared)?;
        self.check_primary(&mut key);
        // What an earlier kind must do depends on the later ones that stay.
        kinds::ALL.iter().rev().for_each(|kind| kind.check(&mut key, self.errors));
        self.claim(&name, kinds::queries(&key).map(|query| query.name(&key)))?;
        self.valid.keys.push(key);
        Some(())
    }

    fn typed(&mut self, mut declared: DeclaredKey) -> Option<Key> {
        let (each, optional) = (declared.flags.each.is_some(), declared.flags.optional.is_some());
        let reader = self.reader(&declared.member);
        let part_of = |ty: &Type| kinds::ALL.iter().find_map(|kind| kind.compared_type(&declared, &reader, ty));
        let problem = match reader.key_type(each, optional, &part_of) {
            Ok(ty) => return Some(Key::new(declared, ty)),
            Err(problem) => problem,
        };
        match problem {
            Problem::NoCollection => {
                self.errors.refuse(
                    declared.flags.each.take(),
                    "`each` needs a collection or an iterator, and this is \
                    neither; remove `each`",
                );
                return self.typed(declared);
            }
            Problem::NoOption => {
                let message = "`optional` is for an `Option` under another name, and this is none; remove `optional`";
                self.errors.refuse(declared.flags.optional.take(), message);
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
        self.errors.refuse(flags.primary.take(), &message);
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
        let known = self.reader(&declared.member).key_type(false, false, &|_| None).ok().map(|known| known.leaf);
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
            value: KeyType {
                steps,
                hold,
                whole: ty.clone(),
                leaf: Leaf { ty, kind: Kind::Other },
                borrows: 0,
                unknown: None,
            },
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
            // The comparer of a key that is not hashed need not be able to hash.
            by.compare = by.compare.filter(|_| index.compare.is_some() && index.is_hashed);
        }
        self.typed(by)
    }
}
