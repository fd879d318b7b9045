//! Small questions about types as they are written. A macro cannot ask what a name stands for.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, Generics, Ident, Path, PathArguments, PathSegment, Type, parse_quote};

pub const INTEGERS: &[&str] = &["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];
pub const FLOATS: &[&str] = &["f32", "f64"];

/// A span that points at the user's code, but that lints still see as generated.
pub fn generated_at(place: Span) -> Span {
    Span::call_site().located_at(place)
}

/// A type without its parentheses, and without the invisible ones that `macro_rules!` adds.
pub fn ungroup(mut ty: &Type) -> &Type {
    loop {
        ty = match ty {
            Type::Group(group) => &group.elem,
            Type::Paren(paren) => &paren.elem,
            _ => return ty,
        };
    }
}

pub fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match ungroup(ty) {
        Type::Path(path) if path.qself.is_none() => path.path.segments.last(),
        _ => None,
    }
}

/// A type's path without its last arguments. In an expression, any lifetimes are then inferred.
pub fn without_arguments(ty: &Type) -> Option<Path> {
    let Type::Path(ty) = ungroup(ty) else { return None };
    let mut path = ty.path.clone();
    path.segments.last_mut()?.arguments = PathArguments::None;
    Some(path)
}

pub fn is_named(ty: &Type, names: &[&str]) -> bool {
    last_segment(ty).is_some_and(|segment| names.iter().any(|name| segment.ident == name))
}

pub fn arguments(segment: &PathSegment) -> impl Iterator<Item = &GenericArgument> {
    let angled = match &segment.arguments {
        PathArguments::AngleBracketed(angled) => Some(&angled.args),
        _ => None,
    };
    angled.into_iter().flatten()
}

/// The first type argument of a type with one of these names.
pub fn argument_of<'ty>(ty: &'ty Type, names: &[&str]) -> Option<&'ty Type> {
    arguments(last_segment(ty).filter(|_| is_named(ty, names))?).find_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
}

pub fn any_ident(tokens: TokenStream, test: &impl Fn(&Ident) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => test(&ident),
        TokenTree::Group(group) => any_ident(group.stream(), test),
        _ => false,
    })
}

/// Whether the tokens use a type parameter, so that their traits are not known until it is.
pub fn is_generic(tokens: &impl ToTokens, generics: &Generics) -> bool {
    let is_parameter = |ident: &Ident| generics.type_params().any(|parameter| parameter.ident == *ident);
    generics.type_params().next().is_some() && any_ident(tokens.to_token_stream(), &is_parameter)
}

/// The same tokens, all at `span`. Errors in them then look alike, and the compiler shows just one.
pub fn relocated(tokens: &impl ToTokens, span: Span) -> TokenStream {
    let relocate = |token: TokenTree| {
        let (mut token, span) = match token {
            TokenTree::Group(group) => (Group::new(group.delimiter(), relocated(&group.stream(), span)).into(), span),
            // Only its own span tells which crate it means.
            TokenTree::Ident(ref ident) if ident == "$crate" => (token.clone(), token.span().located_at(span)),
            token => (token, span),
        };
        token.set_span(span);
        token
    };
    tokens.to_token_stream().into_iter().map(relocate).collect()
}

/// Replaces `Self` with the row's type, since generated code uses the user's types in other items.
pub struct ReplaceSelf<'row>(pub &'row Type);

impl ReplaceSelf<'_> {
    /// `Self::Rest` as `<Row>::Rest`, which parses both as a type and as an expression.
    fn qualified(&self, path: &Path) -> Option<TokenStream> {
        let (row, rest) = (self.0, path.segments.iter().skip(1));
        (path.segments.len() > 1 && path.segments[0].ident == "Self").then(|| quote!(<#row>#(::#rest)*))
    }
}

impl VisitMut for ReplaceSelf<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        if let Type::Path(path) = ty
            && path.qself.is_none()
        {
            if path.path.is_ident("Self") {
                *ty = self.0.clone();
            } else if let Some(qualified) = self.qualified(&path.path) {
                *ty = parse_quote!(#qualified);
            }
        }
    }

    fn visit_expr_path_mut(&mut self, expression: &mut syn::ExprPath) {
        visit_mut::visit_expr_path_mut(self, expression);
        if let Some(qualified) = self.qualified(&expression.path) {
            *expression = parse_quote!(#qualified);
        }
    }
}
