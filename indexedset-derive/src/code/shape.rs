//! Chooses how a key is stored and compared, and writes the conversions into that form.

use super::paths::{private_at, runtime_at};
use crate::model::checked::{as_checked, projection};
use crate::model::key_type::{Kind, Leaf};
use crate::model::syntax::{generated_at, is_generic};
use crate::model::{Flags, Key, Scope};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Type, WherePredicate, parse_quote};

/// What a structure does with its keys.
#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Hash,
    Order,
    /// Prefix and substring queries.
    Text,
}

/// A leaf's type, with the tokens that every use of it needs.
#[derive(Clone, Copy)]
pub struct WrittenType<'input> {
    pub scope: &'input Scope,
    pub leaf: &'input Leaf,
    /// Where a missing trait is reported. It is the same everywhere, so the compiler reports it once.
    pub span: Span,
}

impl<'input> WrittenType<'input> {
    pub fn of(scope: &'input Scope, key: &'input Key) -> Self {
        Self { scope, leaf: &key.ty.leaf, span: generated_at(key.member.ty.span()) }
    }

    /// The parts of a tuple, each with the expression that borrows it from `value`.
    pub fn parts(self, value: &TokenStream) -> Vec<(Self, TokenStream)> {
        let Kind::Tuple(parts) = &self.leaf.kind else { return Vec::new() };
        let part = |(at, (borrows, leaf)): (usize, &'input (usize, Leaf))| {
            let (at, stars) = (syn::Index::from(at), (0..*borrows).map(|_| quote!(*)));
            (Self { leaf, ..self }, quote!(&#(#stars)*(#value).#at))
        };
        parts.iter().enumerate().map(part).collect()
    }

    /// Whether the owned key has the very type that is written.
    pub fn is_owned(self) -> bool {
        match &self.leaf.kind {
            Kind::Number | Kind::String | Kind::Other => true,
            Kind::Str | Kind::Slice(_) | Kind::Borrowed => false,
            Kind::Tuple(parts) => parts.iter().all(|(borrows, leaf)| *borrows == 0 && Self { leaf, ..self }.is_owned()),
        }
    }

    /// The key as `min_k` gives it.
    pub fn owned_type(self) -> TokenStream {
        let (ty, private) = (&self.leaf.ty, private_at(self.scope, self.span));
        match &self.leaf.kind {
            Kind::Str => quote!(#private::String),
            Kind::Slice(item) => quote!(#private::Vec<#item>),
            Kind::Borrowed => {
                projection(&self.scope.runtime, &self.scope.generics, ty, ["BorrowedKey", "Owned"]).to_token_stream()
            }
            Kind::Tuple(_) => {
                let parts = self.parts(&quote!()).into_iter().map(|part| part.0.owned_type());
                quote!((#(#parts),*))
            }
            _ => ty.to_token_stream(),
        }
    }

    /// Calls the method of one of the runtime's traits for keys on `value`.
    fn call(self, [name, method]: [&str; 2], value: &TokenStream) -> TokenStream {
        let (Scope { runtime, generics, .. }, ty) = (self.scope, &self.leaf.ty);
        let (method, private) = (Ident::new(method, self.span), private_at(self.scope, self.span));
        // A string has every such trait, and a check takes time to compile.
        let as_trait = if self.leaf.is_string() {
            let name = Ident::new(name, self.span);
            quote_spanned!(self.span=> <#ty as #private::#name>)
        } else {
            as_checked(runtime, generics, ty, name)
        };
        quote_spanned!(self.span=> #as_trait::#method(#value))
    }

    /// Borrows the key as a `str`.
    pub fn text(self, value: &TokenStream) -> TokenStream {
        self.call(["TextKey", "key_text"], value)
    }

    /// Makes the owned key from a reference.
    pub fn to_owned(self, value: &TokenStream) -> TokenStream {
        match &self.leaf.kind {
            Kind::Number => quote!(*#value),
            Kind::String | Kind::Other => self.call(["OwnedKey", "copy_key"], value),
            Kind::Str | Kind::Slice(_) | Kind::Borrowed => self.call(["BorrowedKey", "own_key"], value),
            Kind::Tuple(_) => {
                let parts = self.parts(value).into_iter().map(|(part, value)| part.to_owned(&value));
                quote!((#(#parts),*))
            }
        }
    }

    fn bounds(self, of_types: &mut Vec<WherePredicate>, of_impls: &mut Vec<WherePredicate>) {
        let (ty, private) = (&self.leaf.ty, private_at(self.scope, self.span));
        match &self.leaf.kind {
            Kind::Borrowed => of_types.push(parse_quote!(#ty: #private::BorrowedKey)),
            Kind::Slice(item) => of_impls.push(parse_quote!(#item: ::core::clone::Clone)),
            Kind::Tuple(_) => self.parts(&quote!()).into_iter().for_each(|part| part.0.bounds(of_types, of_impls)),
            _ => of_impls.push(parse_quote!(#ty: ::core::clone::Clone)),
        }
    }
}

/// What a method takes after `self`, with the generics and the `where` clause that go with that.
#[derive(Clone, Default)]
pub struct Parameters {
    pub generics: TokenStream,
    pub list: TokenStream,
    pub bounds: TokenStream,
}

impl Parameters {
    pub fn plain(list: TokenStream) -> Self {
        Self { list, ..Self::default() }
    }
}

/// One of the runtime's shapes.
#[derive(Clone)]
pub struct Shape<'input> {
    key: WrittenType<'input>,
    used_for: Use,
    comparer: Option<&'input Type>,
    form: Form<'input>,
}

/// The arguments of the runtime's `Text`: whether it ignores case, ignores accents, is lenient, and keeps a key unique.
type Folding = [bool; 4];

const EXACT: Folding = [false; 4];

#[derive(Clone)]
enum Form<'input> {
    Number,
    /// A string in its own type.
    Str,
    /// A compact copy of the text.
    Text(Folding),
    Value,
    Tuple(Vec<Shape<'input>>),
}

impl<'input> Shape<'input> {
    pub fn new(scope: &'input Scope, key: &'input Key, used_for: Use) -> Self {
        let written = WrittenType::of(scope, key);
        let Flags { ignore_case, ignore_accents, lenient, .. } = key.flags;
        let [case, accents, lenient] = [ignore_case, ignore_accents, lenient].map(|flag| flag.or(lenient).is_some());
        let is_unique = (case || accents) && key.flags.is_unique() && used_for != Use::Text;
        let folding: Folding = [case, accents, lenient, is_unique];
        let comparer = key.compare.as_ref().map(|compare| &compare.1).filter(|_| used_for != Use::Text);
        let form = match comparer {
            Some(_) if written.leaf.is_string() => Form::Str,
            Some(_) => Form::Value,
            // A text key is equal as its text is, whatever its own `Eq` says.
            None if used_for == Use::Hash && key.is_text && key.flags.folding().is_none() && written.is_owned() => {
                Form::Str
            }
            None if used_for == Use::Hash && key.is_text => Form::Text(folding),
            None => return Self::natural(written, used_for, folding),
        };
        Self { key: written, used_for, comparer, form }
    }

    fn natural(key: WrittenType<'input>, used_for: Use, folding: Folding) -> Self {
        let form = match &key.leaf.kind {
            Kind::Tuple(parts) => {
                // Folding is for the strings. If there are none, it is for whatever could be text.
                let has_string = parts.iter().any(|part| part.1.is_string());
                let folds = |leaf: &Leaf| if has_string { leaf.is_string() } else { !leaf.is_never_text() };
                let shape = |(part, _): (WrittenType<'input>, _)| {
                    Self::natural(part, used_for, if folds(part.leaf) { folding } else { EXACT })
                };
                Form::Tuple(key.parts(&quote!()).into_iter().map(shape).collect())
            }
            _ if folding != EXACT || used_for == Use::Text => Form::Text(folding),
            Kind::Number => Form::Number,
            Kind::String if used_for == Use::Hash => Form::Str,
            Kind::String | Kind::Str => Form::Text(EXACT),
            _ => Form::Value,
        };
        Self { key, used_for, comparer: None, form }
    }

    pub fn is_text(&self) -> bool {
        matches!(self.form, Form::Text(..))
    }

    /// Whether the stored key has the very type that is written, so that a row can lend it.
    pub fn is_lent(&self) -> bool {
        self.key.is_owned()
            && match &self.form {
                Form::Text(..) => false,
                Form::Tuple(parts) => parts.iter().all(Self::is_lent),
                _ => true,
            }
    }

    /// Whether only the compiler can tell that. Behind a bound, even it cannot see what a parameter's owned form is.
    pub fn may_be_lent(&self) -> bool {
        let WrittenType { leaf, scope, .. } = self.key;
        matches!((&self.form, &leaf.kind), (Form::Value, Kind::Borrowed)) && !is_generic(&leaf.ty, &scope.generics)
    }

    /// Makes a `KeyRef` key from a reference into the row, with a copy only if the owned form is another type.
    pub fn lent_if_clone(&self, value: &TokenStream) -> TokenStream {
        let WrittenType { leaf: Leaf { ty, .. }, scope, span } = self.key;
        let (private, borrowed) =
            (private_at(scope, span), as_checked(&scope.runtime, &scope.generics, ty, "BorrowedKey"));
        quote_spanned!(span=> { use #private::NotClone as _; <#private::IfClone<#ty>>::key_ref(#value, #borrowed::own_key) })
    }

    /// What is done with the key, if that is up to its own traits or a comparer's.
    pub fn value_use(&self) -> Option<Use> {
        matches!(self.form, Form::Value).then_some(self.used_for)
    }

    pub fn goes_by_text(&self) -> bool {
        matches!(self.form, Form::Str | Form::Text(..))
    }

    /// The shape of one part of a compound key, unless that is compared whole.
    pub fn part(&self, at: usize) -> Option<&Self> {
        if let Form::Tuple(parts) = &self.form { parts.get(at) } else { None }
    }

    pub fn stored_type(&self) -> TokenStream {
        match &self.form {
            Form::Text(..) => {
                let private = private_at(self.key.scope, self.key.span);
                quote!(#private::CompactText)
            }
            Form::Tuple(parts) => {
                let parts = parts.iter().map(Self::stored_type);
                quote!((#(#parts),*))
            }
            _ => self.key.owned_type(),
        }
    }

    /// Makes the stored key from a reference.
    pub fn to_stored(&self, value: &TokenStream) -> TokenStream {
        match &self.form {
            Form::Text(..) => {
                let (text, private) = (self.key.text(value), private_at(self.key.scope, self.key.span));
                quote_spanned!(self.key.span=> <#self as #private::TextShape>::store(#text))
            }
            Form::Tuple(parts) => {
                let parts = parts.iter().zip(self.key.parts(value)).map(|(shape, (_, value))| shape.to_stored(&value));
                quote!((#(#parts),*))
            }
            _ => self.key.to_owned(value),
        }
    }

    /// The parameter `key` of a look-up through the trait `query`. It coerces its argument as `HashMap::get` does.
    pub fn key_parameter(&self, query: &TokenStream, borrowed: &Ident) -> Parameters {
        self.parameter(&quote!(key), query, borrowed)
    }

    /// The same under another name.
    pub fn parameter(&self, name: &TokenStream, query: &TokenStream, borrowed: &Ident) -> Parameters {
        let (owned, sized) = (self.key.owned_type(), quote!(::core::marker::Sized));
        match self.form {
            Form::Number => Parameters::plain(quote!(#name: &#owned)),
            // The compiler infers the borrowed form from this bound, if the key has only one.
            Form::Value => Parameters {
                generics: quote!(<#borrowed: #query<#self> + ?#sized>),
                list: quote!(#name: &#borrowed),
                bounds: quote!(where #owned: ::core::borrow::Borrow<#borrowed>),
            },
            _ => Parameters::plain(quote!(#name: &(impl #query<#self> + ?#sized))),
        }
    }

    /// How operands are told apart: a generic parameter to declare, and the argument for the trait.
    pub fn operand_form(&self, parameter: &Ident) -> (TokenStream, TokenStream) {
        let private = private_at(self.key.scope, self.key.span);
        match (&self.form, &self.key.leaf.ty) {
            (Form::Value, Type::Reference(_)) => (quote!(), quote!(, #private::Pointee)),
            // A parameter might be a reference, and then inference could not choose.
            (Form::Value, ty) if !is_generic(ty, &self.key.scope.generics) => {
                (quote!(<#parameter>), quote!(, #private::Open<#parameter>))
            }
            _ => (quote!(), quote!()),
        }
    }

    /// An expression for each trait that the key needs and may lack, which fails to compile without it.
    pub fn checks(&self, checks: &mut Vec<TokenStream>) {
        let (ty, owned, runtime) = (&self.key.leaf.ty, self.key.owned_type(), &self.key.scope.runtime);
        let comparer = self.comparer.map_or(quote!(#runtime::Natural), ToTokens::to_token_stream);
        let compares = |key: &TokenStream| match self.used_for {
            Use::Hash => quote!(<#comparer as #runtime::KeyEquality<#key>>::equal),
            _ => quote!(<#comparer as #runtime::KeyOrder<#key>>::compare),
        };
        let copies = quote!(<#owned as #runtime::__private::OwnedKey>::copy_key);
        match &self.form {
            Form::Tuple(parts) => parts.iter().for_each(|part| part.checks(checks)),
            Form::Value => checks.extend([copies, compares(&owned)]),
            Form::Str if self.comparer.is_some() => checks.push(compares(&quote!(::core::primitive::str))),
            Form::Str | Form::Text(..) if !self.key.leaf.is_string() => {
                checks.extend([copies, quote!(<#ty as #runtime::__private::TextKey>::key_text)])
            }
            _ => {}
        }
    }

    /// What the key's type must be for the generated types to be well formed, and for the impls.
    pub fn bounds(&self, of_types: &mut Vec<WherePredicate>, of_impls: &mut Vec<WherePredicate>) {
        self.key.bounds(of_types, of_impls);
        let (ty, owned, runtime) =
            (&self.key.leaf.ty, self.key.owned_type(), runtime_at(self.key.scope, self.key.span));
        let compared = if matches!(self.form, Form::Str) { quote!(::core::primitive::str) } else { owned.clone() };
        match (self.comparer, self.used_for) {
            (Some(comparer), Use::Hash) => of_impls.push(parse_quote!(#comparer: #runtime::KeyEquality<#compared>)),
            (Some(comparer), _) => of_impls.push(parse_quote!(#comparer: #runtime::KeyOrder<#compared>)),
            (None, _) => {}
        }
        match (&self.form, self.comparer, self.used_for) {
            (Form::Tuple(parts), ..) => parts.iter().for_each(|part| part.bounds(of_types, of_impls)),
            (Form::Str | Form::Text(..), ..) => {
                of_impls.push(parse_quote!(#ty: ::core::convert::AsRef<::core::primitive::str>))
            }
            (Form::Value, None, Use::Hash) => {
                of_impls.push(parse_quote!(#owned: ::core::clone::Clone + ::core::hash::Hash + ::core::cmp::Eq))
            }
            (Form::Value, None, _) => of_impls.push(parse_quote!(#owned: ::core::clone::Clone + ::core::cmp::Ord)),
            _ => of_impls.push(parse_quote!(#owned: ::core::clone::Clone)),
        }
    }
}

impl ToTokens for Shape<'_> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (span, comparer) = (self.key.span, self.comparer.into_iter());
        let (private, owned) = (private_at(self.key.scope, span), self.key.owned_type());
        tokens.extend(match &self.form {
            Form::Number => quote_spanned!(span=> #private::Number<#owned>),
            Form::Str => quote_spanned!(span=> #private::Str<#owned #(, #comparer)*>),
            Form::Value => quote_spanned!(span=> #private::Value<#owned #(, #comparer)*>),
            Form::Text(EXACT) => quote_spanned!(span=> #private::Text),
            Form::Text(folding) => quote_spanned!(span=> #private::Text<#(#folding),*>),
            Form::Tuple(parts) => quote_spanned!(span=> (#(#parts),*)),
        });
    }
}
