//! Keeps the user's constants out of generated patterns.
//!
//! No hygiene hides an item. Beside a `const row`, the parameter `row` would be a pattern that matches
//! that constant. Prefixed names would avoid that, but they show in the docs. So each name is
//! shadowed by a function, which a variable may shadow in turn.

use crate::code::context::Context;
use crate::model::syntax::last_segment;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::collections::BTreeSet;

/// Every parameter and variable of generated code, but for those that a kind names.
const LOCALS: &str = "additional after at before body bounds capacity deserializer edit event f found group keep key \
    keys limit max_distance on other parts query row rows serializer set sign slot slots sources state store texts value \
    visitor";

pub fn shadows(context: &Context<'_>) -> TokenStream {
    let (private, hasher, types) = (context.private(), &context.hasher, context.written_types());
    let arguments = last_segment(&context.scope.row).map(|segment| &segment.arguments);
    // A type such as `[u8; capacity()]` must still find the user's item. A macro may name any.
    let written = quote!(#types #hasher #arguments).to_string();
    let words: Vec<&str> = written.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    let of_kinds: BTreeSet<&str> = context.layouts.iter().flat_map(|layout| &layout.locals).copied().collect();
    let names = LOCALS.split(' ').chain(of_kinds).filter(|name| !written.contains('!') && !words.contains(name));
    let names = names.map(|name| Ident::new(name, Span::call_site()));
    quote!(use #private::{#(not_a_constant as #names),*};)
}

#[cfg(test)]
mod tests {
    use super::LOCALS;
    use crate::expand::tests::expansion_of;
    use std::collections::BTreeSet;
    use syn::visit_mut::{self, VisitMut};

    #[derive(Default)]
    struct Bindings(BTreeSet<String>);

    impl VisitMut for Bindings {
        fn visit_pat_ident_mut(&mut self, binding: &mut syn::PatIdent) {
            self.0.insert(binding.ident.to_string());
            visit_mut::visit_pat_ident_mut(self, binding);
        }

        fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
            if call.path.segments.last().is_some_and(|name| name.ident == "if_serde") {
                self.visit_file_mut(&mut call.parse_body().expect("the macro wraps items"));
            }
        }
    }

    #[test]
    fn the_list_has_exactly_the_names_that_generated_code_binds() {
        let input = syn::parse_quote! {
            #[indexed_set(derive(PartialEq), sequenced)]
            struct Row {
                #[index(primary)] id: u32,
                #[index(range)] pair: (u32, String),
                #[index(range)] size: Option<u32>,
                #[index(each, range, fulltext)] tags: Vec<String>,
                #[aggregate(sum, by = id)] price: u32,
                #[indexed_set(mutable)] hits: u32,
            }
        };
        let mut bindings = Bindings::default();
        bindings.visit_file_mut(&mut syn::parse2(expansion_of(&input)).expect("the output is items"));
        assert_eq!(Vec::from_iter(bindings.0), Vec::from_iter(LOCALS.split(' ')));
    }
}
