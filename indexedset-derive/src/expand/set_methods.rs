//! Writes the methods that every set has. Each is one call to the engine.

use super::order;
use crate::code::context::Context;
use proc_macro2::TokenStream;
use quote::quote;

/// `method_keys` is the type of the indexes that `#[indexed_methods]` may add.
pub fn expand(context: &Context<'_>, method_keys: &TokenStream) -> TokenStream {
    let (set, (generics, _, bounds)) = (&context.scope.set, context.impl_generics.split_for_impl());
    let (reads, writes, extras) =
        (reads(context, method_keys), writes(context, method_keys), transactions_and_changes(context));
    quote! {
        /// # The whole set
        impl #generics #set #bounds {
            #reads
            #writes
            #extras
        }
    }
}

/// A bound that is checked where its method is called, and not where it is defined.
fn deferred(bound: TokenStream) -> TokenStream {
    quote!(where for<'__call> #bound)
}

fn reads(context: &Context<'_>, method_keys: &TokenStream) -> TokenStream {
    let (row, runtime, vis, private) =
        (&context.scope.row, &context.scope.runtime, &context.scope.vis, context.private());
    let iter = order::iter(context);
    let needs_text = context.needs_text(method_keys).map(|bound| quote!(where #bound));
    quote! {
        /// Makes an empty set.
        #[inline]
        #vis fn new() -> Self {
            Self { __engine: ::core::default::Default::default() }
        }

        /// Makes an empty set with room for `capacity` rows.
        #[inline]
        #vis fn with_capacity(capacity: ::core::primitive::usize) -> Self {
            Self { __engine: #private::Engine::with_capacity(capacity) }
        }

        /// The number of rows.
        #[inline]
        #vis fn len(&self) -> ::core::primitive::usize {
            self.__engine.store.len()
        }

        /// Whether there are no rows.
        #[inline]
        #vis fn is_empty(&self) -> ::core::primitive::bool {
            self.__engine.store.is_empty()
        }

        #iter

        /// The row at a handle or a primary key, as in `get(handle)` or `get(&7)`.
        ///
        /// Costs O(1). `set[at]` is the same, but panics if there is no such row.
        #[inline]
        #vis fn get(&self, at: impl #runtime::At<Self, #row>) -> ::core::option::Option<&#row> {
            self.__engine.store.row_at(at.slot_in(self, &self.__engine.store))
        }

        /// Whether there is a row at a handle or a primary key.
        ///
        /// Costs O(1).
        #[inline]
        #vis fn contains(&self, at: impl #runtime::At<Self, #row>) -> ::core::primitive::bool {
            at.slot_in(self, &self.__engine.store).is_some()
        }

        /// The best `limit` rows for the words of `query`, over all text keys, best first.
        ///
        /// They are the first hits of `IndexedSet::ranked`, which tells what matches and what is best.
        /// Use that to filter, count or page them, or to set options.
        #[inline]
        #vis fn search(&self, query: &::core::primitive::str, limit: ::core::primitive::usize)
            -> #private::Vec<#runtime::Hit<'_, #row>> #needs_text
        {
            self.__engine.search(query, limit)
        }
    }
}

fn writes(context: &Context<'_>, method_keys: &TokenStream) -> TokenStream {
    let (row, runtime, vis, private) =
        (&context.scope.row, &context.scope.runtime, &context.scope.vis, context.private());
    let has_primary = context.indexes.keys.iter().any(|key| key.flags.primary.is_some());
    let needs_primary = (!has_primary).then(|| deferred(quote!(#method_keys: #private::HasPrimaryKey)));
    let (needs_clone, output) = (deferred(quote!(#row: ::core::clone::Clone)), context.fresh("R"));
    let (result, at, rows) = (
        quote!(::core::result::Result),
        quote!(at: impl #runtime::At<Self, #row>),
        quote!(rows: impl ::core::iter::IntoIterator<Item = #row>),
    );
    let retain = order::cursor(context).map_or(
        quote!(self.__engine.retain(keep);),
        |cursor| quote!(let slots = #private::slots(#cursor); self.__engine.retain_in(slots, keep);),
    );
    let edit = quote! {
        <#output>(&mut self, #at, edit: impl ::core::ops::FnOnce(&mut #row) -> #output)
            -> #result<#output, #runtime::UpdateError<#row>>
    };
    quote! {
        /// Adds a row, and gives its handle.
        ///
        /// Costs O(log n) for each key, and for each char of a `fulltext` key.
        ///
        /// # Errors
        ///
        /// If another row has the same value for a unique key. Nothing changes, and the error holds the row.
        #[inline]
        #[track_caller]
        #vis fn insert(&mut self, row: #row) -> #result<#runtime::Handle<#row>, #runtime::Conflict<#row>> {
            self.__engine.insert(row)
        }

        /// Makes a set of these rows. It sorts once, so it is faster than inserting them one by one.
        ///
        /// # Errors
        ///
        /// If two rows have the same value for a unique key. The error holds all the rows.
        #[inline]
        #[track_caller]
        #vis fn try_from_iter(#rows) -> #result<Self, #runtime::BatchConflict<#row>> {
            let mut set = Self::new();
            set.__engine.try_extend(rows)?;
            #result::Ok(set)
        }

        /// Adds all of these rows, or none.
        ///
        /// # Errors
        ///
        /// If one has the same value for a unique key as another row. The error holds all the rows.
        #[inline]
        #[track_caller]
        #vis fn try_extend(&mut self, #rows) -> #result<(), #runtime::BatchConflict<#row>> {
            self.__engine.try_extend(rows)
        }

        /// Replaces the row that has the same primary key and gives it, or else inserts.
        ///
        /// A replaced row keeps its handle.
        ///
        /// # Errors
        ///
        /// If the row clashes on another unique key. Nothing changes, and the error holds the row.
        #[inline]
        #[track_caller]
        #vis fn upsert(&mut self, row: #row)
            -> #result<::core::option::Option<#row>, #runtime::Conflict<#row>> #needs_primary
        {
            self.__engine.upsert(row)
        }

        /// Edits a copy of the row at a handle or a primary key, and puts that in its place.
        ///
        /// Only the indexes whose key changed are written. After a clash or a panic, nothing has changed.
        ///
        /// # Errors
        ///
        /// If there is no such row, or if the edited row clashes on a unique key.
        #[inline]
        #[track_caller]
        #vis fn update #edit #needs_clone {
            let slot = at.slot_in(self, &self.__engine.store);
            self.__engine.update(slot, edit)
        }

        /// Edits the row at a handle or a primary key in place. It is faster than `update`, and needs no `Clone`.
        ///
        /// Only the indexes whose key changed are written. If `edit` panics, the row stays as far as it was edited,
        /// unless it then clashes with another. It is dropped in that case.
        ///
        /// # Errors
        ///
        /// If there is no such row, or if the edited row clashes on a unique key. **The row has
        /// then left the set**, and is in the error.
        #[inline]
        #[track_caller]
        #vis fn modify #edit {
            let slot = at.slot_in(self, &self.__engine.store);
            self.__engine.modify(slot, edit)
        }

        /// Removes and gives the row at a handle or a primary key.
        ///
        /// Costs O(log n) for each key, and for each char of a `fulltext` key.
        #[inline]
        #vis fn remove(&mut self, #at) -> ::core::option::Option<#row> {
            let slot = at.slot_in(self, &self.__engine.store);
            self.__engine.remove(slot)
        }

        /// Removes the rows for which `keep` is false. It visits them in the order of `iter`.
        #[inline]
        #vis fn retain(&mut self, keep: impl ::core::ops::FnMut(&#row) -> ::core::primitive::bool) {
            #retain
        }

        /// Removes every row, and keeps the capacity. No handle from before finds a row again.
        #[inline]
        #vis fn clear(&mut self) {
            self.__engine.clear();
        }

        /// Makes room for `additional` more rows.
        #[inline]
        #vis fn reserve(&mut self, additional: ::core::primitive::usize) {
            self.__engine.reserve(additional);
        }

        /// Gives back the memory that removed rows left behind. Handles stay valid.
        ///
        /// Rows therefore do not move, and the empty places before the last one in use stay, in the set and in its indexes.
        /// New rows fill them, and walks skip them. To free them too, at the price of new handles, rebuild the set:
        /// `set = set.into_iter().collect()`.
        ///
        /// Costs O(n). Inside a transaction it does nothing.
        #[inline]
        #vis fn shrink_to_fit(&mut self) {
            self.__engine.shrink_to_fit();
        }
    }
}

fn transactions_and_changes(context: &Context<'_>) -> TokenStream {
    let (row, runtime, vis, private) =
        (&context.scope.row, &context.scope.runtime, &context.scope.vis, context.private());
    let (needs_clone, value, error) =
        (deferred(quote!(#row: ::core::clone::Clone)), context.fresh("T"), context.fresh("E"));
    let result = quote!(::core::result::Result<#value, #error>);
    quote! {
        /// Keeps all the changes that `body` makes or, if it fails or panics, none.
        ///
        /// Rows, handles, the order of ties, aggregates and the change log are then as before.
        /// Transactions nest, and cost in proportion to their changes.
        ///
        /// # Errors
        ///
        /// The error of `body`.
        ///
        /// # Panics
        ///
        /// If `body` fails after it has put another set in this one's place, which cannot be undone.
        #[inline]
        #[track_caller]
        #vis fn transaction<#value, #error>(&mut self, body: impl ::core::ops::FnOnce(&mut Self) -> #result)
            -> #result #needs_clone
        {
            <Self as #runtime::IndexedSet>::transaction(self, body)
        }

        /// Starts or stops logging changes, for `take_changes`. What is already logged stays.
        ///
        /// A write of an equal value is logged like any other. A clone of the set has a copy of the log, and logs too.
        #[inline]
        #vis fn track_changes(&mut self, on: ::core::primitive::bool) #needs_clone {
            self.__engine.track_changes(on);
        }

        /// Empties the change log, and gives its changes in order.
        ///
        /// The changes of a transaction that is still open stay in the log, since they may be undone.
        #[inline]
        #vis fn take_changes(&mut self) -> #private::Vec<#runtime::Change<#row>> {
            self.__engine.take_changes()
        }
    }
}
