//! Writes the set's trait impls.

use super::order;
use crate::code::context::Context;
use crate::model::syntax::{generated_at, relocated};
use crate::model::{Order, Scope, Set};
use proc_macro2::{Span, TokenStream};
use quote::quote;

pub fn expand(
    context: &Context<'_>,
    Set { name: set_name, derives, .. }: &Set,
    method_keys: &TokenStream,
) -> TokenStream {
    let (row, set, runtime, private) =
        (&context.scope.row, &context.scope.set, &context.scope.runtime, context.private());
    let implement =
        |parameter: Option<TokenStream>, header: TokenStream, bound: Option<TokenStream>, body: TokenStream| {
            let (generics, bounds) = context.impl_with(parameter, bound);
            quote!(#[automatically_derived] impl #generics #header #bounds { #body })
        };
    let always = |name: TokenStream, body: TokenStream| implement(None, quote!(#name for #set), None, body);
    // With `for<..>` a bound that does not hold is no error, so the set has a trait just when its rows do.
    let as_rows = |name: TokenStream, body: TokenStream| {
        implement(None, quote!(#name for #set), Some(quote!(for<'__call> #row: #name)), body)
    };
    let (borrow, input, at, rows) =
        (context.fresh_lifetime("set"), context.fresh_lifetime("de"), context.fresh("Place"), context.fresh("I"));
    let (set_name, result) = (set_name.to_string(), quote!(::core::result::Result));
    let all_rows = order::rows_type(context, &quote!(#borrow));
    let into_rows = order::cursor(context).map_or(
        quote!(self.__engine.store.into_rows()),
        |cursor| quote!(let slots = #private::slots(#cursor); self.__engine.store.into_rows_in(slots)),
    );
    let iter_in_order = order::cursor(context).map(|_| {
        let cursor = quote!(impl #runtime::cursor::ExactCursor + ::core::marker::Send);
        quote!(#[inline] fn iter(&self) -> #runtime::Rows<'_, #row, #cursor> { Self::iter(self) })
    });

    let std_traits = [
        always(
            quote!(::core::default::Default),
            quote!(
                #[inline]
                fn default() -> Self {
                    Self::new()
                }
            ),
        ),
        as_rows(
            quote!(::core::clone::Clone),
            quote! {
                #[inline]
                fn clone(&self) -> Self { Self { __engine: ::core::clone::Clone::clone(&self.__engine) } }
            },
        ),
        as_rows(
            quote!(::core::fmt::Debug),
            quote! {
                #[inline]
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    f.debug_set().entries(self.iter()).finish()
                }
            },
        ),
        implement(
            Some(quote!(#at: #runtime::At<Self, #row>)),
            quote!(::core::ops::Index<#at> for #set),
            None,
            quote! {
                type Output = #row;

                #[inline]
                #[track_caller]
                fn index(&self, at: #at) -> &#row { #private::expect_row(self.get(at), #set_name) }
            },
        ),
        always(
            quote!(::core::iter::IntoIterator),
            quote! {
                type Item = #row;
                type IntoIter = #runtime::IntoIter<#row>;

                #[inline]
                fn into_iter(self) -> Self::IntoIter { #into_rows }
            },
        ),
        implement(
            Some(quote!(#borrow)),
            quote!(::core::iter::IntoIterator for &#borrow #set),
            None,
            quote! {
                type Item = &#borrow #row;
                type IntoIter = #all_rows;

                #[inline]
                fn into_iter(self) -> Self::IntoIter { self.iter() }
            },
        ),
        always(
            quote!(::core::iter::Extend<#row>),
            quote! {
                /// Panics on a clash, and then adds no row. `try_extend` gives an error instead.
                #[inline]
                #[track_caller]
                fn extend<#rows: ::core::iter::IntoIterator<Item = #row>>(&mut self, rows: #rows) {
                    self.__engine.extend(rows);
                }
            },
        ),
        always(
            quote!(::core::iter::FromIterator<#row>),
            quote! {
                /// Panics on a clash. `try_from_iter` gives an error instead.
                #[inline]
                #[track_caller]
                fn from_iter<#rows: ::core::iter::IntoIterator<Item = #row>>(rows: #rows) -> Self {
                    let mut set = Self::new();
                    set.__engine.extend(rows);
                    set
                }
            },
        ),
    ];
    // Opaque, since the types of the keys may name a hasher that is more private than the set.
    let engine = quote!(#private::Engine<#row, impl #private::Keys<#row>, impl #private::Keys<#row>>);
    let indexed_set = always(
        quote!(#runtime::IndexedSet),
        quote! {
            type Row = #row;

            #[inline]
            fn __engine(&self) -> &#engine { &self.__engine }

            #[inline]
            fn __engine_mut(&mut self) -> &mut #engine { &mut self.__engine }

            #iter_in_order
        },
    );
    let keys_type = context.keys_type();
    let sort_row = implement(
        None,
        quote!(#runtime::SortRow for #row),
        None,
        quote! {
            #[inline]
            fn __are_equal(at: #private::IndexNumber, keys: [#private::KeyOf<&Self>; 2]) -> ::core::primitive::bool {
                <#keys_type as #private::Keys<Self>>::are_equal(at, keys) || <#method_keys as #private::Keys<Self>>::are_equal(at, keys)
            }
        },
    );
    let searchable = implement(None, quote!(#runtime::Searchable for #set), context.needs_text(method_keys), quote!());
    let needs_words = context.needs_words(method_keys);
    let word_searchable = implement(None, quote!(#runtime::WordSearchable for #set), needs_words, quote!());
    let writable = always(quote!(#private::Writable<#row>), writes(context, &quote!(#row)));
    let serialize = as_rows(
        quote!(#private::serde::Serialize),
        quote! {
            fn serialize<__S: #private::serde::Serializer>(&self, serializer: __S) -> #result<__S::Ok, __S::Error> {
                #private::serde::Serializer::collect_seq(serializer, self.iter())
            }
        },
    );
    let deserialize = quote!(#private::serde::Deserialize<#input>);
    let deserialize = implement(
        Some(quote!(#input)),
        quote!(#deserialize for #set),
        Some(quote!(#row: #deserialize)),
        quote! {
            fn deserialize<__D: #private::serde::Deserializer<#input>>(deserializer: __D) -> #result<Self, __D::Error> {
                #result::Ok(Self { __engine: #private::serde::Deserialize::deserialize(deserializer)? })
            }
        },
    );
    let serde = (!derives.no_serde).then(|| quote!(#private::if_serde! { #serialize #deserialize }));
    quote! {
        #(#std_traits)*
        #indexed_set
        #sort_row
        #searchable #word_searchable
        #[doc(hidden)]
        #writable
        #serde
    }
}

/// The traits of `derive(...)`. If the rows lack one, the error is where it is written.
pub fn derived(context: &Context<'_>, Set { derives, scope: Scope { row, set, .. }, .. }: &Set) -> TokenStream {
    let implement = |written_at: Span, name: TokenStream, body: TokenStream| {
        let (generics, bounds) = context.impl_with(None, Some(relocated(&quote!(#row: #name), written_at)));
        let header = relocated(&quote!(#name for #set), generated_at(written_at));
        quote!(#[automatically_derived] impl #generics #header #bounds { #body })
    };
    let test = match context.order {
        Order::Sequenced => quote!(self.len() == other.len() && ::core::iter::Iterator::eq(self.iter(), other.iter())),
        _ => quote!(self.__engine.has_same_rows(&other.__engine)),
    };
    let eq = quote!(#[inline] fn eq(&self, other: &Self) -> ::core::primitive::bool { #test });
    let partial_eq = derives.partial_eq.map(|span| implement(span, quote!(::core::cmp::PartialEq), eq));
    let eq = derives.eq.map(|span| implement(span, quote!(::core::cmp::Eq), quote!()));
    quote!(#partial_eq #eq)
}

/// Tells generic code whether the rows are `Sync`.
pub fn set_row(Scope { runtime, row, generics, .. }: &Scope) -> TokenStream {
    let ((generics, _, bounds), private) = (generics.split_for_impl(), quote!(#runtime::__private));
    quote! {
        #[automatically_derived]
        impl #generics #runtime::SetRow for #row #bounds {
            #[inline]
            fn __shared(store: &#private::Store<Self>)
                -> ::core::option::Option<&(dyn #private::RowSource<Self> + ::core::marker::Sync)>
            {
                use #private::NotSync as _;
                <#private::IfSync<Self>>::share(store)
            }
        }
    }
}

/// The methods of `Writable`.
pub fn writes(context: &Context<'_>, row: &TokenStream) -> TokenStream {
    let private = context.private();
    quote! {
        #[inline]
        fn remove_slot(&mut self, slot: ::core::option::Option<#private::Id>) -> ::core::option::Option<#row> {
            self.__engine.remove(slot)
        }

        #[inline]
        fn remove_slots(&mut self, slots: #private::Vec<#private::Id>) -> #private::Vec<#row> {
            self.__engine.remove_all(slots)
        }

        #[inline]
        fn check(&self) { self.__engine.check(); }
    }
}
