//! What the queries of all kinds are built from. Each reads one index, and hands its cursor to the runtime.

use super::context::Context;
use super::layout::{Finder, Layout};
use super::shape::Parameters;
use crate::model::Key;
use crate::model::syntax::generated_at;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Ident;

/// One query of a kind.
pub struct Query {
    /// Whether the key at hand has it.
    pub is_offered: bool,
    /// The start of its method's name.
    pub verb: &'static str,
    pub write: fn(&Writer<'_>) -> Method,
}

impl Query {
    pub fn new(is_offered: bool, verb: &'static str, write: fn(&Writer<'_>) -> Method) -> Self {
        Self { is_offered, verb, write }
    }

    /// It points at the key, so that go-to-definition leads there.
    pub fn name(&self, key: &Key) -> Ident {
        Ident::new(&format!("{}_{}", self.verb, key.name), generated_at(key.name.span()))
    }
}

pub struct Method {
    /// It names the key, and gives order and cost.
    pub doc: String,
    /// The method from its generics on.
    pub rest: TokenStream,
}

/// An expression that gives a cursor, and that cursor's type.
pub struct Cursor {
    pub value: TokenStream,
    pub ty: TokenStream,
}

/// What a query takes, and the cursor that it finds.
pub struct Lookup {
    pub parameters: Parameters,
    pub cursor: Cursor,
}

impl Lookup {
    pub fn new(list: TokenStream, cursor: Cursor) -> Self {
        Self { parameters: Parameters::plain(list), cursor }
    }
}

/// Writes the queries of one key.
pub struct Writer<'input> {
    pub context: &'input Context<'input>,
    pub layout: &'input Layout<'input>,
    pub runtime: &'input syn::Path,
    pub row: &'input syn::Type,
    /// Names for generic parameters: the form of an operand, and the borrowed form of a key.
    pub form: &'input Ident,
    pub borrowed: &'input Ident,
    /// The place of the struct of keys.
    pub keys: TokenStream,
}

/// Building a cursor.
impl Writer<'_> {
    pub fn cursor_type(&self, finder: &Finder<'_>, lifetime: &TokenStream) -> TokenStream {
        let (runtime, (name, borrows)) = (self.runtime, finder.structure.cursor);
        let (name, lifetime) = (quote::format_ident!("{name}"), borrows.then(|| quote!(<#lifetime>)));
        quote!(#runtime::cursor::#name #lifetime)
    }

    /// A call on a finder's index that gives its usual cursor.
    pub fn call(&self, finder: &Finder<'_>, method: TokenStream, arguments: TokenStream) -> Cursor {
        let (index, reader) = (finder.index(&self.keys), &finder.reader);
        let rows = finder.structure.reads_rows.then(|| quote!(, &self.__engine.store, #reader));
        Cursor { value: quote!(#index.#method(#arguments #rows)), ty: self.cursor_type(finder, &quote!('_)) }
    }

    /// Tells a cursor whose rows may have several keys which index it is of, so that `then_by` can find its ties.
    pub fn sorted(&self, index_number: u32, Cursor { value, ty }: Cursor) -> Cursor {
        let private = self.context.private();
        Cursor { value: quote!(#private::sorted_by(#value, #index_number)), ty }
    }

    /// A call that compares the stored keys of an ordered finder.
    pub fn comparing(&self, finder: &Finder<'_>, method: TokenStream) -> TokenStream {
        let (span, shape, index) = (self.layout.written.span, &finder.shape_type, finder.index(&self.keys));
        let (private, checked) = (self.layout.private(), self.layout.checked());
        quote_spanned!(span=> <#private::Ordered<#shape> as #private::KeyGroups #checked>::#method(&#index))
    }

    /// Under `each`, turns a cursor over the entries of the part at `place` into one over their rows.
    pub fn owners(&self, place: &TokenStream, items: Items, Cursor { value, ty }: Cursor) -> Cursor {
        if !self.layout.is_each() {
            return Cursor { value, ty };
        }
        let (method, are_several) = match items {
            Items::One => (quote!(of_one_key), false),
            Items::Several => (quote!(of_several_keys), true),
            Items::Ranked => (quote!(of_first_keys), true),
        };
        let (keys, runtime) = (&self.keys, self.runtime);
        Cursor {
            value: quote!(#keys.#place.entries.#method(#value)),
            ty: quote!(#runtime::cursor::Owners<'_, #ty, #are_several>),
        }
    }

    /// The trait of what can look up a finder's key: by reference, or as an operand.
    pub fn query_trait(&self, finder: &Finder<'_>, as_operand: bool) -> TokenStream {
        let runtime = self.runtime;
        match (finder.structure.is_ordered, as_operand) {
            (true, false) => quote!(#runtime::query::OrdQuery),
            (true, true) => quote!(#runtime::query::OrdOperand),
            (false, false) => quote!(#runtime::query::HashQuery),
            (false, true) => quote!(#runtime::query::HashOperand),
        }
    }

    pub fn key_parameter(&self, finder: &Finder<'_>) -> Parameters {
        finder.shape.key_parameter(&self.query_trait(finder, false), self.borrowed)
    }
}

/// How many items of one row a cursor may meet.
#[derive(Clone, Copy)]
pub enum Items {
    One,
    Several,
    /// Several, of which only the first counts, also from the back.
    Ranked,
}

/// Turning a cursor into a method.
impl Writer<'_> {
    pub fn rows(&self, lookup: Lookup, doc: String) -> Method {
        let (runtime, row, ty) = (self.runtime, self.row, &lookup.cursor.ty);
        self.reading(quote!(#runtime::Rows<'_, #row, #ty>), quote!(rows), lookup, doc)
    }

    /// `method` is the store's, and makes the `output` from the cursor.
    pub fn reading(&self, output: TokenStream, method: TokenStream, lookup: Lookup, doc: String) -> Method {
        let Lookup { parameters: Parameters { generics, list, bounds }, cursor: Cursor { value, .. } } = lookup;
        Method { doc, rest: quote!(#generics(&self, #list) -> #output #bounds { self.__engine.store.#method(#value) }) }
    }

    pub fn removing_all(&self, lookup: Lookup, doc: String) -> Method {
        let (private, row) = (self.context.private(), self.row);
        self.removing(quote!(#private::Vec<#row>), [quote!(slots), quote!(remove_slots)], lookup, doc)
    }

    pub fn removing_first(&self, lookup: Lookup, doc: String) -> Method {
        let row = self.row;
        self.removing(quote!(::core::option::Option<#row>), [quote!(first_slot), quote!(remove_slot)], lookup, doc)
    }

    fn removing(
        &self,
        output: TokenStream,
        [collect, remove]: [TokenStream; 2],
        lookup: Lookup,
        doc: String,
    ) -> Method {
        let Lookup { parameters: Parameters { generics, list, bounds }, cursor: Cursor { value, .. } } = lookup;
        let (private, row) = (self.context.private(), self.row);
        let rest = quote! {
            #generics(&mut self, #list) -> #output #bounds {
                let found = #private::#collect(#value);
                <Self as #private::Writable<#row>>::#remove(self, found)
            }
        };
        Method { doc, rest }
    }
}

/// Phrases for docs.
impl Writer<'_> {
    pub fn name(&self) -> &Ident {
        &self.layout.key.name
    }

    /// What follows "the rows".
    pub fn whose(&self) -> String {
        let name = self.name();
        if self.layout.is_each() { format!("with an item of `{name}` that") } else { format!("whose `{name}`") }
    }

    /// The cost of a lazy result, where finding its start costs `find`.
    pub fn lazy_cost(&self, find: &str, items: Items) -> String {
        match items {
            Items::Several if self.layout.is_each() => format!(
                "Costs {find}, and O(1) for each item that matches. A row comes once, at the first of its items that is met."
            ),
            _ => format!("Costs {find}, and O(1) for each row given. Counting and skipping visit no rows."),
        }
    }
}
