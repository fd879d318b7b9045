//! Writes the constants that ask for a type's traits, and that the runtime's traits take as `CHECKED`.
//!
//! If a trait is missing, the constant fails to compile, which silences all that mentions it.

use super::syntax::{INTEGERS, any_ident, generated_at, is_generic, is_named, relocated};
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::quote;
use syn::spanned::Spanned;
use syn::{ConstParam, Generics, Ident, Path, Type, parse_quote_spanned};

/// An expression as a constant can have it, which cannot mention the struct's parameters.
///
/// What holds for all lifetimes and numbers holds for a sample. There is no sample of a type, so
/// this gives `None`, and the impls get a bound instead.
pub fn sampled(expression: TokenStream, generics: &Generics) -> Option<TokenStream> {
    if generics.params.is_empty() {
        return Some(expression);
    }
    if is_generic(&expression, generics) {
        return None;
    }
    let used = generics.const_params().filter(|parameter| mentions(expression.clone(), parameter));
    let samples: Vec<TokenStream> = used.map(|parameter| sample(parameter, generics)).collect::<Option<_>>()?;
    let expression = with_static_lifetimes(expression, generics);
    Some(if samples.is_empty() { expression } else { quote!({ #(#samples)* #expression }) })
}

fn mentions(tokens: TokenStream, parameter: &ConstParam) -> bool {
    any_ident(tokens, &|ident| *ident == parameter.ident)
}

/// A constant that shadows the parameter, unless a bound may rule out some of its values.
fn sample(parameter: &ConstParam, generics: &Generics) -> Option<TokenStream> {
    let (ConstParam { ident, ty, .. }, where_clause) = (parameter, &generics.where_clause);
    let bounds = generics.type_params().map(|parameter| &parameter.bounds);
    let values = [(INTEGERS, quote!(1)), (&["bool"], quote!(true)), (&["char"], quote!('a'))];
    let (_, value) = values.into_iter().find(|value| is_named(ty, value.0))?;
    (!mentions(quote!(#(#bounds)* #where_clause), parameter)).then(|| quote!(const #ident: #ty = #value;))
}

fn with_static_lifetimes(tokens: TokenStream, generics: &Generics) -> TokenStream {
    let is_parameter = |name: &Ident| generics.lifetimes().any(|parameter| parameter.lifetime.ident == *name);
    let mut follows_tick = false;
    let replace = |token: TokenTree| {
        let is_tick = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match (std::mem::replace(&mut follows_tick, is_tick), token) {
            (true, TokenTree::Ident(name)) if is_parameter(&name) => Ident::new("static", name.span()).into(),
            (_, TokenTree::Group(group)) => {
                Group::new(group.delimiter(), with_static_lifetimes(group.stream(), generics)).into()
            }
            (_, token) => token,
        }
    };
    tokens.into_iter().map(replace).collect()
}

/// `<ty as Trait>` for a trait of the runtime, such that a missing impl is reported once.
pub fn as_checked(runtime: &Path, generics: &Generics, ty: &Type, name: &str) -> TokenStream {
    let name = Ident::new(name, Span::call_site());
    let holds = sampled(quote!(<#ty as #runtime::__private::#name>::HOLDS), generics);
    let checked = holds.map(|holds| quote!(<{ #holds }>));
    relocated(&quote!(<#ty as #runtime::__private::#name #checked>), generated_at(ty.span()))
}

/// An associated type of such a trait.
pub fn projection(runtime: &Path, generics: &Generics, ty: &Type, [name, item]: [&str; 2]) -> Type {
    let (checked, span) = (as_checked(runtime, generics, ty, name), generated_at(ty.span()));
    let item = Ident::new(item, span);
    parse_quote_spanned!(span=> #checked::#item)
}
