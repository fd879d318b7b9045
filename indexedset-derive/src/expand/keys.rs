//! Writes the struct that holds one typed index field for each key, and its impl of `Keys`.

use super::key_copy::KeyCopies;
use super::wiring::Wiring;
use super::{aggregates, order, readers};
use crate::code::context::Context;
use crate::code::layout::{Finder, Layout, Part};
use crate::code::paths::{inline_for_speed, private_at};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

/// The highest bit of `Changed`, which all later keys share.
const LAST_BIT: usize = 31;

impl Wiring {
    /// Gives the key's bit in `Changed`.
    fn add_key_copy(&mut self, context: &Context<'_>, number: usize, layout: &Layout<'_>) -> u32 {
        let mask: u32 = 1 << number.min(LAST_BIT);
        let Some(KeyCopies { ty, value, .. }) = KeyCopies::of_key(context, layout) else {
            self.changed.extend(quote!(| #mask));
            return mask;
        };
        let at = syn::Index::from(self.copy_types.len());
        self.copy_types.push(ty);
        self.key_copies.extend(quote!(#value,));
        self.changed.extend(quote!(| if before.#at == after.#at { 0 } else { #mask }));
        mask
    }

    fn add_key(&mut self, context: &Context<'_>, number: usize, layout: &Layout<'_>) {
        let (field, name, span) = (&layout.field, layout.key.name.to_string(), layout.written.span);
        let (private, mask) = (private_at(context.scope, span), self.add_key_copy(context, number, layout));
        let (check, functions, checked) =
            (layout.check_constant(), readers::functions(context, layout), layout.checked());
        self.functions.extend(layout.blamed(quote!(#check #functions)));
        let (mut types, mut new, mut duplicate) = (Vec::new(), Vec::new(), Vec::new());
        for (at, Part { ty, place, reader, is_sorted, .. }) in layout.parts.iter().enumerate() {
            let wired = layout.blamed(quote_spanned!(span=> <#ty as #private::Wired #checked>));
            new.push(quote_spanned!(span=> #wired::new()));
            duplicate.push(quote_spanned!(span=> #wired::duplicate(&self.#place)));
            let checked = layout.check_name().map_or(quote!(true), |name| quote!(#name));
            let visit = layout.blamed(quote_spanned!(span=> visitor.visit::<#checked, #ty>));
            self.visit.extend(quote_spanned!(span=> #visit(&self.#place, #reader);));
            self.visit_mut.extend(quote_spanned!(span=> #visit(&mut self.#place, #reader, #name, #mask);));
            if layout.key.flags.primary.is_some() {
                self.primary_owner
                    .get_or_insert(quote_spanned!(span=> #wired::owner_of_key(&self.#place, store, row, #reader)));
            }
            if *is_sorted {
                let number = layout.index_number(at);
                self.are_equal.extend(quote_spanned!(span=> #number => #wired::are_equal(keys, #reader),));
            }
            types.push(ty);
        }
        self.fields.extend(layout.blamed(quote!(#field: (#(#types,)*),)));
        self.new.extend(layout.blamed(quote!(#field: (#(#new,)*),)));
        self.duplicate.extend(layout.blamed(quote!(#field: (#(#duplicate,)*),)));

        if let Some((Finder { place, .. }, weight @ 1..)) = &layout.searched {
            let entries = if layout.is_each() { quote!(Some(&self.#place.entries)) } else { quote!(None) };
            self.text_sources.extend(
                quote!(sources.push(self.#place.index.text_source(::core::option::Option::#entries, #weight));),
            );
            self.texts.extend(readers::texts(context, layout));
        }
        if let Some((Part { place, reader, .. }, weight @ 1..)) = &layout.words {
            let field = quote!(#private::Field { index: &self.#place, weight: #weight });
            self.word_keys.extend(quote!(keys.push(#private::WordKey { name: #name, field: #field, read: #reader });));
        }
    }
}

pub fn expand(context: &Context<'_>) -> TokenStream {
    let mut wiring = Wiring::default();
    context.layouts.iter().enumerate().for_each(|(number, layout)| wiring.add_key(context, number, layout));
    aggregates::wire(context, &mut wiring);
    let order = order::wire(context, &mut wiring);
    let Wiring {
        functions,
        fields,
        new,
        duplicate,
        update_aggregates,
        copy_types,
        key_copies,
        changed,
        visit,
        visit_mut,
        primary_owner,
        are_equal,
        text_sources,
        texts,
        word_keys,
    } = wiring;

    let (row, hasher, private, keys_type) =
        (&context.scope.row, &context.hasher, context.private(), context.keys_type());
    let (type_generics, all_generics) = (context.keys_type_generics(), context.keys_impl_generics());
    let (type_bounds, (impl_generics, _, impl_bounds)) = (&type_generics.where_clause, all_generics.split_for_impl());
    let (set, arguments) = (context.fresh_lifetime("set"), type_generics.split_for_impl().1);
    let update_aggregates = (!update_aggregates.is_empty()).then(|| {
        quote! {
            const HAS_AGGREGATES: ::core::primitive::bool = true;

            #[inline]
            fn update_aggregates(&mut self, event: #private::Event<'_, #row>) { #update_aggregates }
        }
    });
    let primary_owner = primary_owner.map(|body| {
        quote! {
            const HAS_PRIMARY: ::core::primitive::bool = true;

            #[inline]
            fn primary_owner(&self, store: &#private::Store<#row>, row: &#row) -> ::core::option::Option<#private::Id> {
                #body
            }
        }
    });
    let are_equal = (!are_equal.is_empty()).then(|| {
        quote! {
            #[inline]
            fn are_equal(at: #private::IndexNumber, keys: [#private::KeyOf<&#row>; 2]) -> ::core::primitive::bool {
                match at { #are_equal _ => false }
            }
        }
    });
    let text_sources = (!text_sources.is_empty()).then(|| {
        quote! {
            #[inline]
            fn text_sources<#set>(&#set self, sources: &mut #private::Vec<#private::TextSource<#set>>) { #text_sources }

            #[inline]
            fn texts(row: &#row, texts: &mut #private::RowTexts) { #texts }
        }
    });
    let word_keys = (!word_keys.is_empty()).then(|| {
        quote! {
            #[inline]
            fn word_keys<#set>(&#set self, keys: &mut #private::Vec<#private::WordKey<#set, #row>>) { #word_keys }
        }
    });
    let inline = inline_for_speed();
    // Every function is `#[inline]`, so that only those in use are compiled.
    quote! {
        #functions

        #[doc(hidden)]
        pub struct __Keys #type_generics #type_bounds {
            #fields
            marker: ::core::marker::PhantomData<fn(#row, #hasher)>,
        }

        // A plain tuple could not hold a key that is more private than the row.
        #[doc(hidden)]
        pub struct __KeyCopies #type_generics (#(#copy_types,)* ::core::marker::PhantomData<fn(#row, #hasher)>) #type_bounds;

        #[automatically_derived]
        impl #impl_generics #private::Keys<#row> for #keys_type #impl_bounds {
            type KeyCopies = __KeyCopies #arguments;

            #[inline]
            fn new() -> Self { Self { #new marker: ::core::marker::PhantomData } }

            #[inline]
            fn duplicate(&self, store: &#private::Store<#row>) -> Self {
                Self { #duplicate marker: ::core::marker::PhantomData }
            }

            #inline
            fn copy_keys(row: &#row) -> Self::KeyCopies { __KeyCopies(#key_copies ::core::marker::PhantomData) }

            #inline
            fn changed(before: &Self::KeyCopies, after: &Self::KeyCopies) -> #private::Changed { 0 #changed }

            #[inline]
            fn visit(&self, visitor: &mut impl #private::IndexVisitor<#row>) { #visit }

            #inline
            fn visit_mut(&mut self, visitor: &mut impl #private::IndexVisitorMut<#row>) { #visit_mut }

            #update_aggregates
            #primary_owner
            #order
            #are_equal
            #text_sources
            #word_keys
        }
    }
}
