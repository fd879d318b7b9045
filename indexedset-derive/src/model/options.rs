//! The options of our attributes, as plain data.

use proc_macro2::Span;
use syn::{Ident, Path, Type, Visibility};

/// An option's name, what it takes, and an example of its value.
pub type Rule = (&'static str, Takes, &'static str);

/// What follows an option's name.
#[derive(Clone, Copy, PartialEq)]
pub enum Takes {
    Nothing,
    Name,
    Type,
    Path,
    Number,
    Visibility,
    /// Paths in parentheses, with no `=`.
    List,
}

#[derive(Clone)]
pub enum Value {
    None,
    Name(Ident),
    Type(Box<Type>),
    Path(Path),
    Number(u32),
    Visibility(Visibility),
    List(Vec<Path>),
}

#[derive(Clone)]
pub struct Setting {
    pub name: &'static str,
    pub span: Span,
    pub value: Value,
}
