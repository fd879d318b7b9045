//! Writes the methods of each `mutable` field, and the check that no key method reads it.

use super::{between_macros, order};
use crate::code::context::Context;
use crate::model::syntax::{generated_at, relocated};
use crate::model::{Access, FieldRead, Indexes, Mutable, Scope};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Member;
use syn::ext::IdentExt;

/// Leaves the fields that the block's key methods read.
pub fn mark_fields_read(scope: &Scope, Indexes { reads, .. }: &Indexes) -> Option<TokenStream> {
    let pairs = reads.iter().map(|FieldRead { field, method }| {
        let message = format!("`{field}` cannot be `mutable`, because the indexed method `{method}` reads it");
        quote!([#field, #message])
    });
    let constant = quote!(__INDEXEDSET_FIELDS_READ: &'static [[&'static ::core::primitive::str; 2]] = &[#(#pairs),*]);
    (!reads.is_empty()).then(|| between_macros::mark(scope, constant))
}

pub fn expand(context: &Context<'_>) -> TokenStream {
    context.indexes.mutables.iter().map(|mutable| items(context, mutable)).collect()
}

fn items(context: &Context<'_>, mutable: &Mutable) -> TokenStream {
    let (Scope { runtime, row, set, .. }, private) = (context.scope, context.private());
    let Access::Field(field) = &mutable.member.access else { unreachable!("only a plain field is `mutable`") };
    let (name, ty, vis) = (&mutable.name, &mutable.member.ty, mutable.vis.as_ref().unwrap_or(&context.scope.vis));
    let ([get_mut, iter_mut], (generics, _, bounds)) = (mutable.methods(), context.impl_generics.split_for_impl());
    let (borrow, captured) = (context.fresh_lifetime("set"), context.parameter_names());

    let seen = "No index is touched. A transaction undoes the edit, and the change log lists each row that was borrowed as updated.";
    let heading = format!("# The `mutable` field `{name}`");
    let get_doc = format!("Mutably borrows `{name}` of the row at a handle or a primary key.\n\nCosts O(1). {seen}");
    let iter_doc = format!("Mutably borrows `{name}` of every row, in the order of `iter`.\n\nCosts O(n). {seen}");
    let rows = order::cursor(context).map_or(
        quote!(self.__engine.rows_mut()),
        |cursor| quote!({ let slots = #private::slots(#cursor); self.__engine.rows_mut_in(slots) }),
    );

    let read = between_macros::read(context.scope, quote!(__INDEXEDSET_FIELDS_READ));
    let field_name = match field {
        Member::Named(name) => name.unraw().to_string(),
        Member::Unnamed(number) => number.index.to_string(),
    };
    let check = quote! {
        const _: () = if let ::core::option::Option::Some(found) = #private::listed_with(#field_name, #read) {
            ::core::panic!("{}", found)
        };
    };
    let check = relocated(&check, generated_at(mutable.span));
    quote! {
        #check

        #[doc = #heading]
        impl #generics #set #bounds {
            #[doc = #get_doc]
            #[inline]
            #vis fn #get_mut(&mut self, at: impl #runtime::At<Self, #row>) -> ::core::option::Option<&mut #ty> {
                let slot = at.slot_in(self, &self.__engine.store);
                ::core::option::Option::Some(&mut self.__engine.row_mut(slot)?.#field)
            }

            #[doc = #iter_doc]
            #[inline]
            #vis fn #iter_mut<#borrow>(&#borrow mut self)
                -> impl ::core::iter::DoubleEndedIterator<Item = &#borrow mut #ty> + ::core::iter::ExactSizeIterator
                + ::core::iter::FusedIterator + use<#borrow #(, #captured)*>
            {
                ::core::iter::Iterator::map(#rows, |row| &mut row.#field)
            }
        }
    }
}
