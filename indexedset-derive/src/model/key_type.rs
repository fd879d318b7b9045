//! Reads a key's type as written: how to get from the member to the key, and what the key is.

use super::checked::projection;
use super::syntax::{FLOATS, INTEGERS, argument_of, arguments, is_generic, is_named, last_segment, ungroup};
use super::{Access, Member};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, Generics, Lifetime, Type, TypeParamBound, parse_quote};

/// A longer tuple is an ordinary key, and not a compound one.
pub const MOST_PARTS: usize = 6;
const POINTERS: &[&str] = &["Box", "Rc", "Arc", "Cow"];
const COLLECTIONS: &[&str] = &["Vec", "VecDeque", "LinkedList", "BTreeSet", "HashSet", "BinaryHeap"];
pub const RANGES: &[&str] = &["Range", "RangeInclusive"];
const STR_ITERATORS: &[&str] =
    &["SplitWhitespace", "SplitAsciiWhitespace", "Lines", "Split", "SplitTerminator", "SplitN"];

/// One step from a member's value towards its keys.
pub enum Step {
    /// Skips `None`.
    Unwrap,
    /// The same for this alias of an `Option`, which is held by value or by reference.
    UnwrapAlias(Type, Hold),
    /// From a pointer that is held by value to a reference.
    Borrow,
    /// From a reference to a pointer, to a reference.
    Reborrow,
    /// A `for` loop over a standard collection or an iterator.
    Iterate,
    /// The same over a clone, for a range that is a field.
    IterateClone,
    /// Over a reference to a collection of this unknown type.
    IterateCollection(Type),
    /// Over a value of this unknown type.
    IterateSequence(Type),
}

/// How the key is held after the last step.
#[derive(Clone, Copy, PartialEq)]
pub enum Hold {
    /// By a reference that lives as long as the row's.
    InRow,
    /// By a reference to a local.
    Local,
    Owned,
}

pub struct KeyType {
    pub steps: Vec<Step>,
    pub hold: Hold,
    /// The type after the last step.
    pub whole: Type,
    /// That type, or the part of it that is compared, after so many borrows.
    pub leaf: Leaf,
    pub borrows: usize,
    /// The type that `optional` is about, or would be.
    pub unknown: Option<Type>,
}

impl KeyType {
    /// Whether there is an `Option` on the way to the key.
    pub fn may_be_absent(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Unwrap | Step::UnwrapAlias(..)))
    }
}

/// A key, or a part of one.
pub struct Leaf {
    pub ty: Type,
    pub kind: Kind,
}

pub enum Kind {
    /// An integer, a float, `bool` or `char`.
    Number,
    /// `String`, `&'a str`, `Box<str>` and their like.
    String,
    /// `str` behind a borrow of the row.
    Str,
    /// A slice of these items, behind a borrow of the row.
    Slice(Box<Type>),
    /// Another type behind a borrow of the row, which may have no size.
    Borrowed,
    /// The parts, each with the number of borrows in front of it.
    Tuple(Vec<(usize, Leaf)>),
    Other,
}

impl Leaf {
    pub fn is_string(&self) -> bool {
        matches!(self.kind, Kind::String | Kind::Str)
    }

    /// Whether the type cannot be text, whatever traits the user has written.
    pub fn is_never_text(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Slice(_) | Kind::Tuple(_))
            || matches!(self.ty, Type::Array(_))
            || argument_of(&self.ty, COLLECTIONS).is_some()
    }
}

/// The way to a member's keys, and their type.
pub struct Walked {
    pub steps: Vec<Step>,
    pub hold: Hold,
    pub ty: Type,
    unknown: Option<Type>,
    /// Whether the type is right behind a pointer, and so may have no size.
    is_lent: bool,
}

/// Why a member's type cannot be a key.
pub enum Problem {
    NoCollection,
    NoOption,
    /// The type borrows from the row in a way that an index cannot own.
    Borrows(proc_macro2::Span),
    Opaque(proc_macro2::Span),
}

pub struct TypeReader<'input> {
    pub member: &'input Member,
    pub generics: &'input Generics,
    pub runtime: &'input syn::Path,
}

impl TypeReader<'_> {
    fn borrows_self(&self, lifetime: Option<&Lifetime>) -> bool {
        match &self.member.access {
            Access::Method { own_lifetimes, .. } => {
                lifetime.is_none_or(|lifetime| lifetime.ident == "_" || own_lifetimes.contains(lifetime))
            }
            _ => false,
        }
    }

    /// What a `&T` or `Cow<T>` that borrows from `self` points at.
    fn lent<'ty>(&self, ty: &'ty Type) -> Option<&'ty Type> {
        if let Type::Reference(reference) = ty {
            return self.borrows_self(reference.lifetime.as_ref()).then_some(&reference.elem);
        }
        let lifetime = arguments(last_segment(ty)?).find_map(|argument| match argument {
            GenericArgument::Lifetime(lifetime) => Some(lifetime),
            _ => None,
        });
        argument_of(ty, &["Cow"]).filter(|_| self.borrows_self(lifetime))
    }

    /// The type with `'static` for its borrows of `self`, if it has any.
    fn detached(&self, ty: &Type) -> Option<Type> {
        struct Detach<'reader>(&'reader TypeReader<'reader>, bool);
        impl VisitMut for Detach<'_> {
            fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
                if self.0.borrows_self(Some(lifetime)) {
                    (*lifetime, self.1) = (parse_quote!('static), true);
                }
            }

            fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
                reference.lifetime.get_or_insert_with(|| parse_quote!('_));
                visit_mut::visit_type_reference_mut(self, reference);
            }
        }
        let (mut ty, mut detach) = (ty.clone(), Detach(self, false));
        detach.visit_type_mut(&mut ty);
        detach.1.then_some(ty)
    }

    /// Follows options, borrows and, with `each`, one collection.
    ///
    /// `optional` is about the first type on the way that the macro does not know, unless the key is a plain `Option`.
    pub fn walk(&self, mut each: bool, optional: bool) -> Result<Walked, Problem> {
        let (mut unknown, mut is_plain_option) = (None, false);
        let mut hold = if matches!(self.member.access, Access::Field(_)) { Hold::InRow } else { Hold::Owned };
        let (mut steps, mut current, mut is_lent) = (Vec::new(), self.member.ty.clone(), false);
        loop {
            let ty = ungroup(&current);
            let pointee = match ty {
                Type::Reference(reference) if each => Some(&*reference.elem),
                _ if each => argument_of(ty, POINTERS).filter(|pointee| iterator_item(pointee).is_none()),
                _ => self.lent(ty),
            };
            let follows_pointer = pointee.is_some();
            current = if let Some(inner) = argument_of(ty, &["Option"]) {
                steps.push(Step::Unwrap);
                is_plain_option = !each;
                inner.clone()
            } else if let Some(pointee) = pointee {
                match (hold, ty) {
                    (Hold::Owned, Type::Reference(_)) => hold = Hold::InRow,
                    (Hold::Owned, _) => {
                        steps.push(Step::Borrow);
                        hold = Hold::Local;
                    }
                    _ => steps.push(Step::Reborrow),
                }
                pointee.clone()
            } else if unknown.is_none() && !is_plain_option && self.may_be_alias(ty) {
                unknown = Some(ty.clone());
                if !optional {
                    continue;
                }
                steps.push(Step::UnwrapAlias(ty.clone(), hold));
                projection(self.runtime, self.generics, ty, ["Optional", "Inner"])
            } else if each {
                let (step, item) = self.items_of(ty, hold)?;
                if matches!(step, Step::IterateClone) {
                    hold = Hold::Owned;
                }
                steps.push(step);
                each = false;
                item
            } else if optional && unknown.is_none() && !steps.iter().any(|step| matches!(step, Step::Unwrap)) {
                return Err(Problem::NoOption);
            } else {
                return Ok(Walked { steps, hold, ty: ty.clone(), unknown, is_lent });
            };
            is_lent = follows_pointer;
        }
    }

    fn may_be_alias(&self, ty: &Type) -> bool {
        let is_known = is_number(ty)
            || is_string(ty)
            || is_named(ty, &["str"])
            || [POINTERS, COLLECTIONS, RANGES].iter().any(|names| argument_of(ty, names).is_some())
            || iterator_item(ty).is_some();
        matches!(ty, Type::Path(_) | Type::Macro(_)) && !is_known && self.detached(ty).is_none()
    }

    fn items_of(&self, ty: &Type, hold: Hold) -> Result<(Step, Type), Problem> {
        let project = |ty: &Type, names: [&str; 2]| projection(self.runtime, self.generics, ty, names);
        let known = match ty {
            Type::Array(array) => Some(&*array.elem),
            Type::Slice(slice) => Some(&*slice.elem),
            _ => argument_of(ty, COLLECTIONS),
        };
        if let Some(item) = known {
            return Ok((Step::Iterate, item.clone()));
        }
        if let Some(item) = argument_of(ty, RANGES) {
            return Ok((if hold == Hold::Owned { Step::Iterate } else { Step::IterateClone }, item.clone()));
        }
        if is_number(ty) || is_string(ty) || is_named(ty, &["str"]) || matches!(ty, Type::Tuple(_)) {
            return Err(Problem::NoCollection);
        }
        if hold != Hold::Owned {
            return Ok((Step::IterateCollection(ty.clone()), project(ty, ["Collection", "Item"])));
        }
        if let Some(item) = iterator_item(argument_of(ty, &["Box"]).unwrap_or(ty)) {
            return Ok((Step::Iterate, item));
        }
        if matches!(ty, Type::ImplTrait(_)) {
            return Err(Problem::NoCollection);
        }
        let item_of = |ty: &Type| project(ty, ["Sequence", "Item"]);
        Ok(match self.detached(ty).as_ref().map(item_of) {
            // An unknown iterator that borrows from the row is taken to give references.
            Some(item) => (Step::Iterate, parse_quote!(&<#item as ::core::ops::Deref>::Target)),
            None => (Step::IterateSequence(ty.clone()), item_of(ty)),
        })
    }

    /// `part_of` may name a part of the type, which is then what is compared.
    pub fn key_type(
        &self,
        each: bool,
        optional: bool,
        part_of: &dyn Fn(&Type) -> Option<Type>,
    ) -> Result<KeyType, Problem> {
        let Walked { steps, hold, ty, unknown, is_lent } = self.walk(each, optional)?;
        let (borrows, leaf) = match part_of(&ty) {
            Some(part) => self.part(&part)?,
            None => (0, self.leaf(&ty, is_lent)?),
        };
        Ok(KeyType { steps, hold, whole: ty, leaf, borrows, unknown })
    }

    fn leaf(&self, ty: &Type, is_lent: bool) -> Result<Leaf, Problem> {
        let kind = match ungroup(ty) {
            Type::Tuple(tuple) if (2..=MOST_PARTS).contains(&tuple.elems.len()) => {
                Kind::Tuple(tuple.elems.iter().map(|part| self.part(part)).collect::<Result<_, _>>()?)
            }
            Type::ImplTrait(_) => return Err(Problem::Opaque(ty.span())),
            _ if self.detached(ty).is_some() => return Err(Problem::Borrows(ty.span())),
            Type::Slice(slice) => Kind::Slice(slice.elem.clone()),
            _ if is_number(ty) => Kind::Number,
            _ if is_string(ty) => Kind::String,
            _ if is_named(ty, &["str"]) => Kind::Str,
            Type::Path(_) if is_lent && self.may_be_unsized(ty) => Kind::Borrowed,
            _ => Kind::Other,
        };
        Ok(Leaf { ty: ungroup(ty).clone(), kind })
    }

    fn part(&self, mut ty: &Type) -> Result<(usize, Leaf), Problem> {
        let mut borrows = 0;
        while let Some(pointee) = self.lent(ungroup(ty)) {
            (ty, borrows) = (pointee, borrows + 1);
        }
        Ok((borrows, self.leaf(ty, borrows > 0)?))
    }

    fn may_be_unsized(&self, ty: &Type) -> bool {
        if is_generic(ty, self.generics) {
            // Only a parameter can be unsized here, and only if the generics say `?Sized`.
            let (generics, where_clause) = (self.generics, &self.generics.where_clause);
            let is_parameter = generics.type_params().any(|parameter| is_named(ty, &[&parameter.ident.to_string()]));
            return is_parameter && quote::quote!(#generics #where_clause).to_string().contains('?');
        }
        argument_of(ty, COLLECTIONS).is_none()
    }
}

fn is_number(ty: &Type) -> bool {
    is_named(ty, INTEGERS) || is_named(ty, FLOATS) || is_named(ty, &["bool", "char"])
}

fn is_string(ty: &Type) -> bool {
    let pointee = match ungroup(ty) {
        Type::Reference(reference) => Some(&*reference.elem),
        _ => argument_of(ty, POINTERS),
    };
    let is_std_string =
        last_segment(ty).is_some_and(|segment| segment.ident == "String" && segment.arguments.is_none());
    is_std_string || pointee.is_some_and(|pointee| is_named(pointee, &["str"]))
}

/// The item of an iterator type that tells it: `impl Iterator<Item = T>`, or a well-known one.
fn iterator_item(ty: &Type) -> Option<Type> {
    let bounds = match ungroup(ty) {
        Type::ImplTrait(opaque) => &opaque.bounds,
        Type::TraitObject(object) => &object.bounds,
        _ if is_named(ty, &["Chars"]) => return Some(parse_quote!(::core::primitive::char)),
        _ if is_named(ty, &["Bytes"]) => return Some(parse_quote!(::core::primitive::u8)),
        _ if is_named(ty, STR_ITERATORS) => return Some(parse_quote!(&::core::primitive::str)),
        _ => {
            return match argument_of(ty, &["Copied", "Cloned"]) {
                Some(inner) => argument_of(inner, &["Iter"]).cloned(),
                None => argument_of(ty, &["Iter"]).map(|item| parse_quote!(&#item)),
            };
        }
    };
    let traits = bounds.iter().filter_map(|bound| match bound {
        TypeParamBound::Trait(bound) => bound.path.segments.last(),
        _ => None,
    });
    traits.flat_map(arguments).find_map(|argument| match argument {
        GenericArgument::AssocType(item) if item.ident == "Item" => Some(item.ty.clone()),
        _ => None,
    })
}
