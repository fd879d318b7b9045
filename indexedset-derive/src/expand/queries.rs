//! Writes the named queries of each key. Each reads one index, and hands its cursor to the runtime.

use super::context::{Context, private_at};
use super::handshake::Guard;
use super::layout::{Layout, Part, Structure};
use super::shape::Parameters;
use super::{aggregates, query_docs};
use crate::model::Side;
use crate::model::query::{End, Query};
use crate::model::syntax::relocated;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Ident;

pub fn expand(context: &Context<'_>) -> TokenStream {
    let (set, form, borrowed) = (&context.scope.set, context.fresh("Form"), context.fresh("Q"));
    let inherent_impl = |heading: &str, guard: Option<TokenStream>, methods: &TokenStream| {
        let (generics, bounds) = context.impl_with(None, guard);
        quote!(#[doc = #heading] impl #generics #set #bounds { #methods })
    };
    let mut output = TokenStream::new();
    for layout in &context.layouts {
        let writer = Writer {
            context,
            layout,
            form: &form,
            borrowed: &borrowed,
            private: context.private(),
            keys: context.keys_place(),
        };
        let methods = layout.key.queries().into_iter().map(|(query, name)| writer.method(query, &name));
        let heading = query_docs::key_heading(layout.key);
        let methods = quote!(#(#methods)*);
        output.extend(guarded(
            context,
            || Guard::of_key(context.scope, layout.key),
            |guard| inherent_impl(&heading, guard, &methods),
        ));
        if let Some(span) = layout.key.flags.primary {
            output.extend(guarded(
                context,
                || Guard::of_primary(context.scope, span),
                |guard| writer.primary_impl(guard),
            ));
        }
    }
    for (number, aggregate) in context.indexes.aggregates.iter().enumerate() {
        let (heading, methods) = (query_docs::aggregate_heading(aggregate), aggregates::methods(context, number));
        output.extend(guarded(
            context,
            || Guard::of_aggregate(context.scope, aggregate),
            |guard| inherent_impl(&heading, guard, &methods.always),
        ));
        if let Some((mean, Guard { items, bound })) = methods.if_number {
            let block = inherent_impl(&format!("{heading}, if it is a number"), Some(bound), &mean);
            output.extend(quote!(const _: () = { #items #block };));
        }
    }
    output
}

/// An impl that, for a method's key or aggregate, has the guard's bound. Docs leave that out.
fn guarded(
    context: &Context<'_>,
    guard: impl Fn() -> Guard,
    write: impl Fn(Option<TokenStream>) -> TokenStream,
) -> TokenStream {
    let plain = write(None);
    if context.scope.side == Side::Fields {
        return plain;
    }
    let Guard { items, bound } = guard();
    let with_bound = write(Some(bound));
    quote!(#[cfg(doc)] #plain #[cfg(not(doc))] const _: () = { #items #with_bound };)
}

/// An expression that gives a cursor, and that cursor's type.
struct Cursor {
    value: TokenStream,
    ty: TokenStream,
}

/// What a query takes, and the cursor that it finds.
struct Lookup {
    parameters: Parameters,
    cursor: Cursor,
}

impl Lookup {
    fn new(list: TokenStream, cursor: Cursor) -> Self {
        Self { parameters: Parameters::plain(list), cursor }
    }
}

struct Writer<'input> {
    context: &'input Context<'input>,
    layout: &'input Layout<'input>,
    form: &'input Ident,
    borrowed: &'input Ident,
    private: TokenStream,
    keys: TokenStream,
}

impl Writer<'_> {
    fn index(&self, part: &Part<'_>) -> TokenStream {
        part.index(&self.keys)
    }

    fn cursor_type(&self, part: &Part<'_>, lifetime: &TokenStream) -> TokenStream {
        let runtime = &self.context.scope.runtime;
        match part.structure {
            Structure::InRow | Structure::Unique => quote!(#runtime::cursor::AtMostOne),
            Structure::Groups => quote!(#runtime::cursor::InGroup<#lifetime>),
            Structure::Ordered | Structure::UniqueOrdered | Structure::FullText => {
                quote!(#runtime::cursor::InOrder<#lifetime>)
            }
        }
    }

    /// A call on a part's index that gives its usual cursor.
    fn call(&self, part: &Part<'_>, method: TokenStream, arguments: TokenStream) -> Cursor {
        let (index, reader) = (self.index(part), &part.reader);
        let rows = (part.structure == Structure::InRow).then(|| quote!(, &self.__engine.store, #reader));
        Cursor { value: quote!(#index.#method(#arguments #rows)), ty: self.cursor_type(part, &quote!('_)) }
    }

    /// Under `each`, turns a cursor over entries into one over their rows.
    fn owners(&self, part: &Part<'_>, several_keys: bool, Cursor { value, ty }: Cursor) -> Cursor {
        if !self.layout.is_each() {
            return Cursor { value, ty };
        }
        let (keys, place, runtime) = (&self.keys, &part.place, &self.context.scope.runtime);
        let method = if several_keys { quote!(of_several_keys) } else { quote!(of_one_key) };
        Cursor {
            value: quote!(#keys.#place.entries.#method(#value)),
            ty: quote!(#runtime::cursor::Owners<'_, #ty, #several_keys>),
        }
    }

    /// The trait of what can look up a part's key: by reference, or as an operand.
    fn query_trait(&self, part: &Part<'_>, as_operand: bool) -> TokenStream {
        let runtime = &self.context.scope.runtime;
        match (part.is_ordered(), as_operand) {
            (true, false) => quote!(#runtime::query::OrdQuery),
            (true, true) => quote!(#runtime::query::OrdOperand),
            (false, false) => quote!(#runtime::query::HashQuery),
            (false, true) => quote!(#runtime::query::HashOperand),
        }
    }

    fn key_parameter(&self, part: &Part<'_>) -> Parameters {
        part.shape.key_parameter(&self.query_trait(part, false), self.borrowed)
    }

    fn equal(&self) -> Lookup {
        let part = self.layout.equality();
        let cursor = self.owners(part, false, self.call(part, quote!(equal), quote!(key)));
        Lookup { parameters: self.key_parameter(part), cursor }
    }

    fn any_of(&self) -> Lookup {
        let (part, runtime) = (self.layout.equality(), &self.context.scope.runtime);
        let (operand, shape, (generics, form)) =
            (self.query_trait(part, true), &part.shape_type, part.shape.operand_form(self.form));
        let Cursor { value, ty } = self.call(part, quote!(any_of), quote!(keys));
        let cursor = self.owners(part, true, Cursor { value, ty: quote!(#runtime::cursor::AnyOf<#ty>) });
        let list = quote!(keys: impl ::core::iter::IntoIterator<Item = impl #operand<#shape #form>>);
        Lookup { parameters: Parameters { generics, ..Parameters::plain(list) }, cursor }
    }

    fn in_order(&self, parameters: Parameters, method: TokenStream, arguments: TokenStream) -> Lookup {
        let part = self.layout.order();
        Lookup { parameters, cursor: self.owners(part, true, self.call(part, method, arguments)) }
    }

    fn range(&self) -> Lookup {
        let (part, runtime) = (self.layout.order(), &self.context.scope.runtime);
        let (shape, (generics, form)) = (&part.shape_type, part.shape.operand_form(self.form));
        let list = quote!(bounds: impl #runtime::query::KeyRange<#shape #form>);
        self.in_order(Parameters { generics, ..Parameters::plain(list) }, quote!(range), quote!(&bounds))
    }

    fn compared(&self, open_end: End, or_equal: bool) -> Lookup {
        let bound = if or_equal {
            quote!(::core::ops::Bound::Included(key))
        } else {
            quote!(::core::ops::Bound::Excluded(key))
        };
        let open = quote!(::core::ops::Bound::Unbounded);
        let bounds = if open_end == End::Min { quote!(#open, #bound) } else { quote!(#bound, #open) };
        self.in_order(self.key_parameter(self.layout.order()), quote!(bounded), bounds)
    }

    fn backwards(&self, Cursor { value, ty }: Cursor) -> Cursor {
        let (private, runtime) = (&self.private, &self.context.scope.runtime);
        Cursor { value: quote!(#private::backwards(#value)), ty: quote!(#runtime::cursor::Backwards<#ty>) }
    }

    /// A call that compares stored keys.
    fn comparing(&self, part: &Part<'_>, method: TokenStream) -> TokenStream {
        let (span, shape, index) = (self.layout.spelled.span, &part.shape_type, self.index(part));
        let (private, checked) = (private_at(self.context.scope, span), self.layout.checked());
        quote_spanned!(span=> <#private::Ordered<#shape> as #private::KeyGroups #checked>::#method(&#index))
    }

    fn extreme_rows(&self, end: End) -> Lookup {
        let part = self.layout.order();
        let value = self.comparing(part, if end == End::Min { quote!(first_group) } else { quote!(last_group) });
        Lookup::new(quote!(), self.owners(part, false, Cursor { value, ty: self.cursor_type(part, &quote!('_)) }))
    }

    fn text(&self, query: Query) -> Lookup {
        let part = self.layout.text().expect("a text query has a text index");
        let (keys, place, runtime, ordered) = (&self.keys, &part.place, &self.context.scope.runtime, self.index(part));
        let (text, distance) = (quote!(query: &::core::primitive::str), quote!(max_distance: ::core::primitive::usize));
        let exact = |cursor: Cursor| Lookup::new(text.clone(), self.owners(part, true, cursor));
        let fuzzy = |found: TokenStream| {
            let value = if self.layout.is_each() { quote!(#keys.#place.entries.of_nearest(#found)) } else { found };
            Lookup::new(quote!(#text, #distance), Cursor { value, ty: quote!(#runtime::cursor::Nearest) })
        };
        match query {
            Query::StartsWith => exact(self.call(part, quote!(starts_with), quote!(query))),
            Query::Contains => exact(Cursor {
                value: quote!(#keys.#place.index.contains(query)),
                ty: quote!(#runtime::cursor::Listed),
            }),
            Query::FuzzyStartsWith => fuzzy(quote!(#ordered.fuzzy_starts_with(query, max_distance))),
            _ => fuzzy(quote!(#keys.#place.index.fuzzy_contains(query, max_distance))),
        }
    }

    fn lookup(&self, query: Query) -> Lookup {
        let (runtime, shape) = (&self.context.scope.runtime, &self.layout.order().shape_type);
        let all = || self.in_order(Parameters::default(), quote!(all), quote!());
        match query {
            Query::WhereAny => self.any_of(),
            Query::Range | Query::RemoveRange => self.range(),
            Query::Compared { open_end, or_equal } => self.compared(open_end, or_equal),
            // The first row of all is the first of its equals, and needs no search.
            Query::OrderBy | Query::Pop(End::Min) => all(),
            Query::OrderByDescending => Lookup::new(quote!(), self.backwards(all().cursor)),
            Query::ExtremeRows(end) | Query::Pop(end) => self.extreme_rows(end),
            Query::LeadingParts => self.in_order(
                Parameters::plain(quote!(parts: &impl #runtime::query::LeadingParts<#shape>)),
                quote!(leading),
                quote!(parts),
            ),
            Query::StartsWith | Query::FuzzyStartsWith | Query::Contains | Query::FuzzyContains => self.text(query),
            _ => self.equal(),
        }
    }

    /// `min_k` and `max_k`, from the opening parenthesis on.
    fn extreme(&self, end: End) -> TokenStream {
        let (part, keys, speller, owned) =
            (self.layout.order(), &self.keys, &self.layout.speller, self.layout.spelled.owned_type());
        let (all, place) = (self.call(part, quote!(all), quote!()), &part.place);
        let cursor = if end == End::Min { all.value } else { self.backwards(all).value };
        let key = if self.layout.is_each() {
            quote!(first_each_key(#cursor, &#keys.#place.entries, #speller))
        } else {
            quote!(first_key(#cursor, #speller))
        };
        quote!((&self) -> ::core::option::Option<#owned> { self.__engine.store.#key })
    }

    /// `group_by_k`, from its generics on.
    fn group_by(&self) -> TokenStream {
        let (scope, part, keys) = (self.context.scope, self.layout.order(), &self.keys);
        let (row, runtime, place, index) = (&scope.row, &scope.runtime, &part.place, self.index(part));
        let (set, speller, owned) =
            (self.context.fresh_lifetime("set"), &self.layout.speller, self.layout.spelled.owned_type());
        let groups = match part.structure {
            Structure::InRow => quote!(#index.groups(&self.__engine.store)),
            Structure::Unique | Structure::Groups => quote!(#index.groups()),
            Structure::Ordered | Structure::UniqueOrdered | Structure::FullText => self.comparing(part, quote!(groups)),
        };
        let cursor = self.cursor_type(part, &quote!(#set));
        let (cursor, call) = match self.layout.is_each() {
            true => (
                quote!(#runtime::cursor::Owners<#set, #cursor, false>),
                quote!(keyed_each_groups(#groups, &#keys.#place.entries, #speller)),
            ),
            false => (cursor, quote!(keyed_groups(#groups, #speller))),
        };
        let captured = self.context.parameter_names();
        quote! {
            <#set>(&#set self)
                -> impl ::core::iter::DoubleEndedIterator<Item = (#owned, #runtime::Rows<#set, #row, #cursor>)>
                + ::core::clone::Clone + use<#set #(, #captured)*>
            {
                self.__engine.store.#call
            }
        }
    }

    /// A query that finds a cursor, from its generics on.
    fn found(&self, query: Query) -> TokenStream {
        let (row, runtime, private) = (&self.context.scope.row, &self.context.scope.runtime, &self.private);
        let Lookup { parameters: Parameters { generics, list, bounds }, cursor: Cursor { value, ty } } =
            self.lookup(query);
        let reading = |output: TokenStream, method: TokenStream| {
            quote! {
                #generics(&self, #list) -> #output #bounds { self.__engine.store.#method(#value) }
            }
        };
        let removing = |output: TokenStream, collect: TokenStream, remove: TokenStream| {
            quote! {
                #generics(&mut self, #list) -> #output #bounds {
                    let found = #private::#collect(#value);
                    <Self as #private::Writable<#row>>::#remove(self, found)
                }
            }
        };
        match query {
            Query::Get => reading(quote!(::core::option::Option<&#row>), quote!(first_row)),
            Query::Locate => reading(quote!(::core::option::Option<#runtime::Handle<#row>>), quote!(first_handle)),
            Query::Single => reading(quote!(::core::result::Result<&#row, #runtime::SingleError>), quote!(only_row)),
            Query::RemoveWhere | Query::RemoveRange => {
                removing(quote!(#private::Vec<#row>), quote!(slots), quote!(remove_slots))
            }
            Query::Pop(_) => removing(quote!(::core::option::Option<#row>), quote!(first_slot), quote!(remove_slot)),
            _ => reading(quote!(#runtime::Rows<'_, #row, #ty>), quote!(rows)),
        }
    }

    fn method(&self, query: Query, name: &Ident) -> TokenStream {
        let rest = match query {
            Query::Extreme(end) => self.extreme(end),
            Query::GroupBy => self.group_by(),
            _ => self.found(query),
        };
        let (doc, vis) = (
            query_docs::query_doc(self.layout, query),
            self.layout.key.vis.as_ref().unwrap_or(&self.context.scope.vis),
        );
        let (vis, rest) = (relocated(vis, name.span()), self.layout.blamed(rest));
        quote_spanned!(name.span()=> #[doc = #doc] #[inline] #vis fn #name #rest)
    }

    /// Lets `get`, `remove` and their like take this key.
    fn primary_impl(&self, guard: Option<TokenStream>) -> TokenStream {
        let (part, set, private) = (self.layout.equality(), &self.context.scope.set, &self.private);
        let (query, shape, cursor) = (self.query_trait(part, false), &part.shape_type, self.equal().cursor.value);
        let (row, reader) = (&self.context.scope.row, &part.reader);
        let finds = if part.is_ordered() { quote!(order_finds) } else { quote!(hash_finds) };
        let (generics, bounds) =
            self.context.impl_with(Some(quote!(__Query: #query<#shape> + ?::core::marker::Sized)), guard);
        quote! {
            #[doc(hidden)]
            #[automatically_derived]
            impl #generics #private::Primary<__Query, #row> for #set #bounds {
                #[inline]
                fn is_primary_of(key: &__Query, row: &#row) -> ::core::primitive::bool {
                    #private::#finds::<#shape, _>(key, #reader(row))
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn primary_slot(&self, key: &__Query) -> ::core::option::Option<#private::Id> {
                    #private::first_slot(#cursor)
                }
            }
        }
    }
}
