//! Writes what depends on the set's own order: the cursor of `iter()`, and the methods of a sequence.

use super::between_macros;
use super::wiring::Wiring;
use crate::code::context::Context;
use crate::model::syntax::{generated_at, relocated};
use crate::model::{Indexes, Order, Scope, Side};
use proc_macro2::TokenStream;
use quote::quote;

/// The result of `iter()`, borrowed for `lifetime`.
pub fn rows_type(context: &Context<'_>, lifetime: &TokenStream) -> TokenStream {
    let Scope { runtime, row, .. } = context.scope;
    let cursor = match context.order {
        Order::Unpromised => quote!(AllRows<#lifetime, #row>),
        Order::Sequenced => quote!(InSequence<#lifetime>),
        Order::ByKey(_) => quote!(ByKey<#lifetime>),
    };
    quote!(#runtime::Rows<#lifetime, #row, #runtime::cursor::#cursor>)
}

/// The cursor of `iter()`, unless rows come in the order of their slots.
pub fn cursor(context: &Context<'_>) -> Option<TokenStream> {
    match context.order {
        Order::Unpromised => None,
        Order::Sequenced => Some(quote!(self.__engine.keys.fields.sequence.all(self.__engine.store.len()))),
        Order::ByKey(_) => Some(quote!(self.__engine.by_key())),
    }
}

pub fn iter(context: &Context<'_>) -> TokenStream {
    let doc = match context.order {
        Order::Unpromised => "Every row, in an order that depends only on the calls made so far.".to_owned(),
        Order::Sequenced => "Every row, from the front of the sequence to its back.\n\n\
            Counting visits no rows. Far from both ends, the first skip, `after` or `position_of` costs O(n), and later ones \
            about O(log n)."
            .to_owned(),
        Order::ByKey(key) => format!(
            "Every row, in the order of `{key}`, and then those that lack it.\n\n\
            Equal keys come in the order in which their rows got them."
        ),
    };
    let (vis, output) = (&context.scope.vis, rows_type(context, &quote!('_)));
    let call = cursor(context).map_or(quote!(iter()), |cursor| quote!(rows(#cursor)));
    quote!(#[doc = #doc] #[inline] #vis fn iter(&self) -> #output { self.__engine.store.#call })
}

/// Adds the sequence to the keys, if there is one. Returns the method through which the engine finds it, or the key of `order_by`.
pub fn wire(context: &Context<'_>, wiring: &mut Wiring) -> Option<TokenStream> {
    let (runtime, private) = (&context.scope.runtime, context.private());
    if let Order::Sequenced = context.order {
        add_to_keys(wiring, &quote!(sequence), &quote!(#private::SlotList));
        return Some(quote! {
            #[inline]
            fn sequence_mut(&mut self) -> ::core::option::Option<&mut #private::SlotList> {
                ::core::option::Option::Some(&mut self.sequence)
            }
        });
    }
    let keyless = if let (Order::ByKey(key), Side::Fields) = (context.order, context.scope.side) {
        let (key, ty) = (key.to_string(), quote!(#private::KeylessRows));
        add_to_keys(wiring, &quote!(keyless), &ty);
        quote! {
            const HAS_ORDER_BY: ::core::primitive::bool = true;

            #[inline]
            fn keyless(&self) -> ::core::option::Option<(&'static ::core::primitive::str, &#ty)> {
                ::core::option::Option::Some((#key, &self.keyless))
            }

            #[inline]
            fn keyless_mut(&mut self) -> ::core::option::Option<&mut #ty> {
                ::core::option::Option::Some(&mut self.keyless)
            }
        }
    } else {
        TokenStream::new()
    };
    // The impl block cannot see which key is named, so it offers them all.
    let is_wanted =
        |name| context.scope.side == Side::Methods || matches!(context.order, Order::ByKey(key) if key == name);
    let layouts = context.layouts.iter().filter(|layout| layout.key.can_order_the_set() && is_wanted(&layout.key.name));
    let arms = Vec::from_iter(layouts.filter_map(|layout| {
        let (name, finder) = (layout.key.name.to_string(), layout.order.as_ref()?);
        let (index, number) = (finder.index(&quote!(self)), finder.number);
        Some(layout.blamed(quote!(#name => ::core::option::Option::Some(#private::sorted_by(#index.all(), #number)),)))
    }));
    let order_of = (!arms.is_empty()).then(|| {
        quote! {
            #[inline]
            fn order_of(&self, key: &::core::primitive::str) -> ::core::option::Option<#runtime::cursor::InOrder<'_>> {
                match key { #(#arms)* _ => ::core::option::Option::None }
            }
        }
    });
    Some(quote!(#keyless #order_of))
}

/// Adds a field that the engine keeps as it keeps an index, but that reads no key.
fn add_to_keys(wiring: &mut Wiring, field: &TokenStream, ty: &TokenStream) {
    wiring.fields.extend(quote!(#field: #ty,));
    wiring.new.extend(quote!(#field: ::core::default::Default::default(),));
    wiring.duplicate.extend(quote!(#field: ::core::clone::Clone::clone(&self.#field),));
    wiring.visit.extend(quote!(visitor.visit::<true, _>(&self.#field, ());));
    wiring.visit_mut.extend(quote!(visitor.visit::<true, _>(&mut self.#field, (), "", 0);));
}

/// Leaves the names of the methods' keys that `order_by` can name.
pub fn mark_method_keys(scope: &Scope, indexes: &Indexes) -> Option<TokenStream> {
    let names =
        Vec::from_iter(indexes.keys.iter().filter(|key| key.can_order_the_set()).map(|key| key.name.to_string()));
    let constant = quote!(__INDEXEDSET_ORDER_KEYS: &'static [&'static ::core::primitive::str] = &[#(#names),*]);
    (!names.is_empty()).then(|| between_macros::mark(scope, constant))
}

/// The methods of a sequence, or the check that `order_by` names a key.
pub fn items(context: &Context<'_>) -> Option<TokenStream> {
    match context.order {
        Order::Sequenced => Some(sequence_methods(context)),
        Order::ByKey(key) if context.indexes.keys.iter().all(|field| field.name != *key) => {
            let (private, name) = (context.private(), key.to_string());
            let of_methods = between_macros::read(context.scope, quote!(__INDEXEDSET_ORDER_KEYS));
            let message = format!("`order_by` needs a `range` key without `each`, and `{name}` is none");
            let check = quote!(
                const _: () = ::core::assert!(#private::any_among(&[#name], #of_methods), #message);
            );
            Some(relocated(&check, generated_at(key.span())))
        }
        _ => None,
    }
}

fn sequence_methods(context: &Context<'_>) -> TokenStream {
    let (Scope { runtime, row, set, vis, .. }, sequence) = (context.scope, quote!(self.__engine.keys.fields.sequence));
    let (generics, _, bounds) = context.impl_generics.split_for_impl();
    let ends = [("front", false, "first"), ("back", true, "last")].map(|(end, is_back, which)| {
        let [peek, pop, move_to] = ["", "pop_", "move_to_"].map(|verb| quote::format_ident!("{verb}{end}"));
        let peek_doc = format!("The {which} row of the sequence.\n\nCosts O(1).");
        let pop_doc = format!("Removes and gives the {which} row of the sequence.\n\nCosts one removal.");
        let move_doc = format!(
            "Makes the row at a handle or a primary key the {which}, and gives whether there is such a row.\n\n\
            Costs O(1). A rollback undoes it. The row does not change, so the change log does not list it."
        );
        quote! {
            #[doc = #peek_doc]
            #[inline]
            #vis fn #peek(&self) -> ::core::option::Option<&#row> { self.__engine.store.row_at(#sequence.#peek()) }

            #[doc = #pop_doc]
            #[inline]
            #vis fn #pop(&mut self) -> ::core::option::Option<#row> {
                let slot = #sequence.#peek();
                self.__engine.remove(slot)
            }

            #[doc = #move_doc]
            #[inline]
            #vis fn #move_to(&mut self, at: impl #runtime::At<Self, #row>) -> ::core::primitive::bool {
                let slot = at.slot_in(self, &self.__engine.store);
                self.__engine.move_to_end(slot, #is_back)
            }
        }
    });
    quote!(#[doc = "# The sequence"] impl #generics #set #bounds { #(#ends)* })
}
