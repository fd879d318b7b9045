//! What every part of the expansion needs: paths, generics, and the layout of each key.

use super::layout::{Bounds, Layout};
use crate::model::options::Value;
use crate::model::syntax::{any_ident, generated_at, is_generic};
use crate::model::{Indexes, Order, Scope, Side};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::{GenericParam, Generics, Ident, Lifetime, Type, WherePredicate, parse_quote};

pub struct Context<'input> {
    pub scope: &'input Scope,
    pub indexes: &'input Indexes,
    pub layouts: Vec<Layout<'input>>,
    pub hasher: Type,
    /// Only the derive knows it.
    pub order: &'input Order,
    /// The impl block cannot see the set's hasher, so its keys are generic over one.
    pub keys_parameter: Option<GenericParam>,
    /// The user's generics, with what the generated types need to be well formed.
    pub type_generics: Generics,
    /// The same, with what the keys' kinds need. The user need not repeat that on the struct.
    pub impl_generics: Generics,
}

impl<'input> Context<'input> {
    pub fn new(scope: &'input Scope, indexes: &'input Indexes, layouts: Vec<Layout<'input>>, hasher: Type) -> Self {
        let (type_generics, impl_generics) = (scope.generics.clone(), scope.generics.clone());
        let order = &Order::Unpromised;
        Self { scope, indexes, layouts, hasher, order, keys_parameter: None, type_generics, impl_generics }
    }

    /// Adds the bounds that mention a type parameter. Any other holds, or is an error on its key.
    pub fn require(&mut self, Bounds { of_types, of_impls }: Bounds) {
        let generics = &self.scope.generics;
        of_types.iter().filter(|bound| is_generic(bound, generics)).for_each(|bound| self.require_everywhere(bound));
        let of_impls = of_impls.into_iter().filter(|bound| is_generic(bound, generics));
        self.impl_generics.make_where_clause().predicates.extend(of_impls);
    }

    pub fn require_everywhere(&mut self, bound: &WherePredicate) {
        self.type_generics.make_where_clause().predicates.push(bound.clone());
        self.impl_generics.make_where_clause().predicates.push(bound.clone());
    }

    pub fn private(&self) -> TokenStream {
        let runtime = &self.scope.runtime;
        quote!(#runtime::__private)
    }

    /// The place of this macro's keys inside the set.
    pub fn keys_place(&self) -> TokenStream {
        match self.scope.side {
            Side::Fields => quote!(self.__engine.keys.fields),
            Side::Methods => quote!(self.__engine.keys.methods),
        }
    }

    /// The bound under which the set has a text key, unless a field is one. It is checked where it is relied on.
    pub fn needs_text(&self, method_keys: &TokenStream) -> Option<TokenStream> {
        let (has_text, private) = (self.indexes.keys.iter().any(|key| key.is_text), self.private());
        (!has_text).then(|| quote!(for<'__call> #method_keys: #private::HasTextKey))
    }

    pub fn has_words(&self) -> bool {
        self.layouts.iter().any(|layout| layout.words.is_some())
    }

    /// As `needs_text`, for a `words` key.
    pub fn needs_words(&self, method_keys: &TokenStream) -> Option<TokenStream> {
        let private = self.private();
        (!self.has_words()).then(|| quote!(for<'__call> #method_keys: #private::HasWordsKey))
    }

    pub fn keys_type_generics(&self) -> Generics {
        let mut generics = without_defaults(self.type_generics.clone());
        generics.params.extend(self.keys_parameter.clone());
        generics
    }

    pub fn keys_impl_generics(&self) -> Generics {
        let (mut generics, hasher, private) = (self.impl_generics.clone(), &self.hasher, self.private());
        generics.params.extend(self.keys_parameter.clone());
        if self.keys_parameter.is_some() || is_generic(hasher, &self.scope.generics) {
            generics.make_where_clause().predicates.push(parse_quote!(#hasher: #private::SetHasher));
        }
        generics
    }

    pub fn keys_type(&self) -> TokenStream {
        let generics = self.keys_type_generics();
        let arguments = generics.split_for_impl().1;
        quote!(__Keys #arguments)
    }

    /// The user's tokens that generated code repeats, but for the row and the set.
    pub fn written_types(&self) -> TokenStream {
        let generics = without_defaults(self.scope.generics.clone());
        let where_clause = &generics.where_clause;
        let groups = self.indexes.aggregates.iter().filter_map(|aggregate| aggregate.by.as_ref());
        let values = self.indexes.aggregates.iter().map(|aggregate| &aggregate.declared.member.ty);
        let mutables = self.indexes.mutables.iter().map(|mutable| &mutable.member.ty);
        let members = self.indexes.keys.iter().chain(groups).map(|key| &key.member.ty).chain(values).chain(mutables);
        let states = self.indexes.aggregates.iter().filter_map(|aggregate| aggregate.declared.state.as_ref());
        let comparers = self.indexes.keys.iter().filter_map(|key| Some(&key.compare.as_ref()?.1));
        let settings = self.indexes.keys.iter().flat_map(|key| &key.settings);
        let named = settings.filter_map(|setting| if let Value::Type(ty) = &setting.value { Some(ty) } else { None });
        quote!(#generics #where_clause #(#members)* #(#comparers)* #(#named)* #(#states)*)
    }

    /// A name for a generic parameter of ours that hides nothing of the user's.
    pub fn fresh(&self, wanted: &str) -> Ident {
        let (Scope { row, set, .. }, written) = (self.scope, self.written_types());
        let in_use = quote!(#row #set #written);
        let mut name = format_ident!("{wanted}");
        while any_ident(in_use.clone(), &|used| *used == name) {
            name = format_ident!("{name}_");
        }
        name
    }

    pub fn fresh_lifetime(&self, wanted: &str) -> Lifetime {
        let mut name = format!("'{wanted}");
        while self.scope.generics.lifetimes().any(|used| used.lifetime.to_string() == name) {
            name.push('_');
        }
        Lifetime::new(&name, generated_at(Span::call_site()))
    }

    /// The struct's parameters, for `use<..>`. What `impl Trait` captures without that depends on the edition.
    pub fn parameter_names(&self) -> Vec<TokenStream> {
        let name = |parameter: &GenericParam| match parameter {
            GenericParam::Lifetime(syn::LifetimeParam { lifetime, .. }) => quote!(#lifetime),
            GenericParam::Type(syn::TypeParam { ident, .. }) | GenericParam::Const(syn::ConstParam { ident, .. }) => {
                quote!(#ident)
            }
        };
        self.scope.generics.params.iter().map(name).collect()
    }

    /// `<...>` and `where ...` for an impl or function, with one more parameter or bound.
    pub fn impl_with(&self, parameter: Option<TokenStream>, bound: Option<TokenStream>) -> (TokenStream, TokenStream) {
        let generics = without_defaults(self.impl_generics.clone());
        let (lifetimes, parameter) = (generics.lifetimes(), parameter.into_iter());
        let others = generics.params.iter().filter(|parameter| !matches!(parameter, GenericParam::Lifetime(_)));
        let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        (quote!(<#(#lifetimes,)* #(#parameter,)* #(#others,)*>), quote!(where #(#predicates,)* #bound))
    }
}

fn without_defaults(mut generics: Generics) -> Generics {
    generics.type_params_mut().for_each(|parameter| parameter.default = None);
    generics.const_params_mut().for_each(|parameter| parameter.default = None);
    generics
}
