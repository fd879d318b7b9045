//! Writes the cheap copy of a key that tells whether an edit has left it alone.

use crate::code::context::Context;
use crate::code::layout::Layout;
use crate::code::read::{borrowed, for_each_key};
use crate::code::shape::{Shape, Use, WrittenType};
use crate::model::Access;
use crate::model::key_type::Kind;
use crate::model::syntax::{FLOATS, is_generic, is_named};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Type;

pub struct KeyCopies {
    /// It is `PartialEq`.
    pub ty: TokenStream,
    pub value: TokenStream,
    /// The runtime's copiers that it uses. Each may turn out to make no copy.
    copiers: Vec<TokenStream>,
}

impl KeyCopies {
    fn new(ty: TokenStream, value: TokenStream) -> Self {
        Self { ty, value, copiers: Vec::new() }
    }

    fn of_all(parts: Vec<Self>) -> Self {
        let (types, values) = (parts.iter().map(|part| &part.ty), parts.iter().map(|part| &part.value));
        let (ty, value) = (quote!((#(#types,)*)), quote!((#(#values,)*)));
        Self { ty, value, copiers: parts.into_iter().flat_map(|part| part.copiers).collect() }
    }

    /// The copy of a key of `row`, if the key has a cheap one.
    pub fn of_key(context: &Context<'_>, layout: &Layout<'_>) -> Option<Self> {
        if layout.is_each() || layout.shapes.is_empty() {
            return None;
        }
        let (key, private, variable) = (layout.key, context.private(), quote!(value));
        let writer = Writer { context, comparer: key.compare.as_ref().map(|compare| &compare.1) };
        let shapes: Vec<&Shape<'_>> = layout.shapes.iter().collect();
        let Self { ty, value, copiers } = writer.leaf(layout.written, &shapes, &borrowed(&key.ty, &variable))?;

        let for_each = |body: TokenStream| for_each_key(context.scope, &key.member, &key.ty, &variable, body);
        let (ty, body) = if key.ty.may_be_absent() {
            let option = quote!(::core::option::Option);
            let body = for_each(quote!(found = #option::Some(#value);));
            (quote!(#option<#ty>), quote!(let mut found = #option::None; #body found))
        } else {
            (ty, for_each(value))
        };
        if copiers.is_empty() || !matches!(key.member.access, Access::Method { .. }) {
            return Some(Self::new(layout.blamed(ty), layout.blamed(quote!({ #body }))));
        }
        let value = quote!(if #(#copiers.makes_copies())&&* { #private::IfAny::Taken({ #body }) } else { #private::IfAny::Skipped });
        Some(Self::new(layout.blamed(quote!(#private::IfAny<#ty>)), layout.blamed(value)))
    }
}

struct Writer<'input> {
    context: &'input Context<'input>,
    comparer: Option<&'input Type>,
}

impl Writer<'_> {
    /// `shapes` are all the forms in which indexes hold the leaf.
    fn leaf(&self, key: WrittenType<'_>, shapes: &[&Shape<'_>], value: &TokenStream) -> Option<KeyCopies> {
        let (ty, private) = (&key.leaf.ty, self.context.private());
        let of_text =
            |text: &TokenStream| KeyCopies::new(quote!(#private::TextCopy), quote!(#private::TextCopy::of(#text)));
        match key.leaf.kind {
            // `0.0 == -0.0`, and a comparer may not agree.
            Kind::Number if self.comparer.is_some() && is_named(ty, FLOATS) => self.by_traits(key, shapes, value),
            Kind::Number => Some(KeyCopies::new(quote!(#ty), quote!(*#value))),
            Kind::String | Kind::Str => Some(of_text(value)),
            Kind::Tuple(_) => {
                let parts = key.parts(value).into_iter().enumerate().map(|(at, (part, value))| {
                    self.leaf(part, &Vec::from_iter(shapes.iter().filter_map(|shape| shape.part(at))), &value)
                });
                let parts = parts.collect::<Option<_>>().map(KeyCopies::of_all);
                parts.or_else(|| self.by_traits(key, shapes, value).filter(|_| key.is_owned()))
            }
            Kind::Borrowed if is_generic(ty, &key.scope.generics) => None,
            Kind::Other | Kind::Borrowed | Kind::Slice(_) => {
                let text = shapes.iter().any(|shape| shape.goes_by_text()).then(|| of_text(&key.text(value)));
                match (text, self.by_traits(key, shapes, value)) {
                    (Some(text), Some(whole)) => Some(KeyCopies::of_all(vec![text, whole])),
                    (text, whole) => text.or(whole),
                }
            }
        }
    }

    /// Leaves the choice to the compiler, if any index holds the leaf as it is.
    fn by_traits(&self, key: WrittenType<'_>, shapes: &[&Shape<'_>], value: &TokenStream) -> Option<KeyCopies> {
        let (runtime, private, ty) = (&self.context.scope.runtime, self.context.private(), &key.leaf.ty);
        let [hashes, orders] =
            [Use::Hash, Use::Order].map(|wanted| shapes.iter().any(|shape| shape.value_use() == Some(wanted)));
        let comparer = self.comparer.map_or(quote!(#runtime::Natural), ToTokens::to_token_stream);
        let copier = quote!(<#private::KeyCopier<#ty, #private::KeyComparison<#comparer, #hashes, #orders>>>::NEW);
        let owned = key.owned_type();
        (hashes || orders).then(|| KeyCopies {
            ty: quote!(#private::ValueCopy<#owned>),
            value: quote!(#copier.copy_key(#value)),
            copiers: vec![copier],
        })
    }
}
