//! What the user declared, as plain structs.

pub mod checked;
pub mod key_type;
pub mod options;
pub mod syntax;

use key_type::KeyType;
use options::{Setting, Value};
use proc_macro2::Span;
use std::rc::Rc;
use syn::{Generics, Ident, Lifetime, Path, Type, Visibility};

/// What all generated code of one macro call shares.
pub struct Scope {
    /// The path of the `indexedset` crate.
    pub runtime: Path,
    pub row: Type,
    /// The set, without its generic arguments.
    pub set_path: Path,
    pub set: Type,
    pub generics: Generics,
    /// The visibility of methods that name none.
    pub vis: Visibility,
    pub side: Side,
}

/// Which macro a key belongs to.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Fields,
    Methods,
}

/// What only the derive knows.
pub struct Set {
    pub scope: Scope,
    pub row_name: Ident,
    pub name: Ident,
    pub hasher: Option<Type>,
    pub derives: Derives,
    pub order: Order,
}

/// The order of `iter()`.
#[derive(Default)]
pub enum Order {
    #[default]
    Unpromised,
    Sequenced,
    /// The key may be a method's, which the derive cannot see.
    ByKey(Ident),
}

/// The traits that options add to the set, each with its place in `derive(...)`, and those that they take away.
#[derive(Default)]
pub struct Derives {
    pub partial_eq: Option<Span>,
    pub eq: Option<Span>,
    pub no_serde: bool,
}

/// A field or a method.
pub struct Member {
    pub access: Access,
    /// A tuple field has none.
    pub name: Option<Ident>,
    pub ty: Type,
}

pub enum Access {
    Field(syn::Member),
    /// It may be unaligned, so it is copied and not borrowed.
    PackedField(syn::Member),
    /// `own_lifetimes` are those that the method declares, and so borrow from `self`.
    Method {
        name: Ident,
        own_lifetimes: Vec<Lifetime>,
    },
}

/// The options of a key that more than one kind heeds. Each knows where it was written.
#[derive(Clone, Default)]
pub struct Flags {
    pub primary: Option<Span>,
    pub unique: Option<Span>,
    pub each: Option<Span>,
    pub ignore_case: Option<Span>,
    pub ignore_accents: Option<Span>,
    pub lenient: Option<Span>,
    pub optional: Option<Span>,
}

impl Flags {
    fn all(&mut self) -> [(&'static str, &mut Option<Span>); 7] {
        [
            ("primary", &mut self.primary),
            ("unique", &mut self.unique),
            ("each", &mut self.each),
            ("ignore_case", &mut self.ignore_case),
            ("ignore_accents", &mut self.ignore_accents),
            ("lenient", &mut self.lenient),
            ("optional", &mut self.optional),
        ]
    }

    pub fn named(&mut self, name: &str) -> Option<&mut Option<Span>> {
        self.all().into_iter().find(|flag| flag.0 == name).map(|flag| flag.1)
    }

    pub fn is_unique(&self) -> bool {
        self.unique.or(self.primary).is_some()
    }

    /// Where `ignore_case`, `ignore_accents` or `lenient` is written.
    pub fn folding(&self) -> Option<Span> {
        self.ignore_case.or(self.ignore_accents).or(self.lenient)
    }

    /// Those that count when an aggregate groups by the key.
    pub fn for_group(&self) -> Self {
        let Self { ignore_case, ignore_accents, lenient, optional, .. } = *self;
        Self { ignore_case, ignore_accents, lenient, optional, ..Self::default() }
    }
}

/// A key as written.
#[derive(Clone)]
pub struct DeclaredKey {
    /// Without `r#`.
    pub name: Ident,
    pub member: Rc<Member>,
    pub flags: Flags,
    pub compare: Option<(Span, Type)>,
    /// The options of its kinds.
    pub settings: Vec<Setting>,
    /// Whether its one kind takes the place of equality.
    pub stands_alone: bool,
    pub vis: Option<Visibility>,
    /// Whether the user has allowed the lint that warns of a missing `optional`.
    pub is_quiet: bool,
}

impl DeclaredKey {
    pub fn plain(name: Ident, member: Rc<Member>) -> Self {
        Self {
            name,
            member,
            flags: Flags::default(),
            compare: None,
            settings: Vec::new(),
            stands_alone: false,
            vis: None,
            is_quiet: false,
        }
    }

    /// The value of an option of a kind, if it is written.
    pub fn value_of(&self, option: &str) -> Option<&Value> {
        self.settings.iter().find(|setting| setting.name == option).map(|setting| &setting.value)
    }

    pub fn has(&self, option: &str) -> bool {
        self.value_of(option).is_some()
    }

    /// Drops an option of a kind, or a flag. Gives where it was written.
    pub fn take(&mut self, option: &str) -> Option<Span> {
        match self.settings.iter().position(|setting| setting.name == option) {
            Some(at) => Some(self.settings.remove(at).span),
            None => self.flags.named(option)?.take(),
        }
    }

    /// The options without a value: those of its kinds, and then its flags.
    pub fn switches(&self) -> impl Iterator<Item = &'static str> {
        let flags = self.flags.clone().all().map(|(name, span)| span.map(|_| name));
        let of_kinds = self.settings.iter().filter(|setting| matches!(setting.value, Value::None));
        of_kinds.map(|setting| setting.name).chain(flags.into_iter().flatten())
    }
}

/// A key that makes sense.
pub struct Key {
    pub declared: DeclaredKey,
    pub ty: KeyType,
    /// What its kinds make of it: whether it is hashed, whether it has an order, and whether it is equal as its text is.
    pub is_hashed: bool,
    pub is_ordered: bool,
    pub is_text: bool,
}

impl Key {
    /// Its kinds are yet to see it.
    pub fn new(declared: DeclaredKey, ty: KeyType) -> Self {
        Self { declared, ty, is_hashed: false, is_ordered: false, is_text: false }
    }

    /// Whether it gives each row at most one place, so that `order_by` can name it.
    pub fn can_order_the_set(&self) -> bool {
        self.is_ordered && self.flags.each.is_none()
    }
}

impl std::ops::Deref for Key {
    type Target = DeclaredKey;

    fn deref(&self) -> &DeclaredKey {
        &self.declared
    }
}

/// An aggregate as written, with the key that its `by` names.
pub struct DeclaredAggregate {
    pub name: Ident,
    pub member: Rc<Member>,
    /// Where `sum` or `with` is written.
    pub span: Span,
    /// The type after `with`. A sum has none.
    pub state: Option<Type>,
    pub by: Option<DeclaredKey>,
    pub vis: Option<Visibility>,
}

/// An aggregate that makes sense.
pub struct Aggregate {
    pub declared: DeclaredAggregate,
    pub value: KeyType,
    pub by: Option<Key>,
}

impl Aggregate {
    /// The name of one of its methods: `sum_v`, or `sum_v_by_g`.
    pub fn method(&self, verb: &str) -> Ident {
        let DeclaredAggregate { name, by, .. } = &self.declared;
        let suffix = by.as_ref().map(|by| format!("_by_{}", by.name)).unwrap_or_default();
        Ident::new(&format!("{verb}_{name}{suffix}"), syntax::generated_at(name.span()))
    }

    pub fn verbs(&self) -> &'static [&'static str] {
        if self.declared.state.is_some() { &["aggregate"] } else { &["sum", "mean"] }
    }
}

/// A field that is lent as `&mut`.
pub struct Mutable {
    pub name: Ident,
    pub member: Rc<Member>,
    /// Where `mutable` is written.
    pub span: Span,
    pub vis: Option<Visibility>,
}

impl Mutable {
    /// `get_mut_v` and `iter_mut_v`.
    pub fn methods(&self) -> [Ident; 2] {
        ["get_mut", "iter_mut"]
            .map(|verb| Ident::new(&format!("{verb}_{}", self.name), syntax::generated_at(self.name.span())))
    }
}

/// A field that a key method or an aggregate method is seen to read.
pub struct FieldRead {
    pub field: String,
    pub method: Ident,
}

#[derive(Default)]
pub struct Declared {
    pub mutables: Vec<Mutable>,
    pub reads: Vec<FieldRead>,
    pub keys: Vec<DeclaredKey>,
    pub aggregates: Vec<DeclaredAggregate>,
}

#[derive(Default)]
pub struct Indexes {
    pub mutables: Vec<Mutable>,
    pub reads: Vec<FieldRead>,
    pub keys: Vec<Key>,
    pub aggregates: Vec<Aggregate>,
}
