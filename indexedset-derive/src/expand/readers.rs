//! Writes the functions that read keys from a row. They are all that the runtime knows of a row.

use crate::code::context::Context;
use crate::code::layout::{Layout, Part};
use crate::code::read::{borrowed, for_each_item, for_each_key};
use crate::model::key_type::Hold;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

/// A function that gives `item` for the row's key, or under `each` collects it for all its keys.
///
/// With `may_skip`, `item` is an `Option`.
fn function(
    context: &Context<'_>,
    layout: &Layout<'_>,
    name: &Ident,
    item_type: &TokenStream,
    (item, may_skip): (&TokenStream, bool),
) -> TokenStream {
    let (row, private, lifetime) = (&context.scope.row, context.private(), context.fresh_lifetime("row"));
    let (generics, bounds) = context.impl_with(Some(quote!(#lifetime)), None);
    let for_each =
        |body: TokenStream| for_each_key(context.scope, &layout.key.member, &layout.key.ty, &quote!(value), body);
    if layout.is_each() {
        let body = for_each(if may_skip {
            quote!(::core::iter::Extend::extend(keys, #item);)
        } else {
            quote!(keys.push(#item);)
        });
        return quote!(fn #name #generics(row: &#lifetime #row, keys: &mut #private::Vec<#item_type>) #bounds { #body });
    }
    // If dropping `value` panicked after the key became the return value, Rust would leak that.
    let body = for_each(if may_skip {
        quote!(let found = #item; let _ = (value,); return found;)
    } else {
        quote!(return ::core::option::Option::Some(#item);)
    });
    let absent = layout.key.ty.may_be_absent().then(|| quote!(::core::option::Option::None));
    quote! {
        #[inline] fn #name #generics(row: &#lifetime #row) -> ::core::option::Option<#item_type> #bounds {
            #body #absent
        }
    }
}

/// A function that lends `take` each text of the row's key, after its place in the key's collection.
fn text_reader(context: &Context<'_>, layout: &Layout<'_>, name: &Ident) -> TokenStream {
    let (key, row, private, value) = (layout.key, &context.scope.row, context.private(), quote!(value));
    let (text, (generics, bounds)) = (layout.written.text(&borrowed(&key.ty, &value)), context.impl_with(None, None));
    let body =
        for_each_item(context.scope, &key.member, &key.ty, &value, &quote!(item += 1;), quote!(take(item, #text);));
    let mutable = layout.is_each().then(|| quote!(mut));
    quote!(fn #name #generics(row: &#row, take: #private::TakeText<'_>) #bounds { let #mutable item = 0; #body })
}

/// A key's readers, and the reader of its owned form if one of its queries returns keys.
pub fn functions(context: &Context<'_>, layout: &Layout<'_>) -> TokenStream {
    let (private, lifetime, ty, value) =
        (context.private(), context.fresh_lifetime("row"), &layout.key.ty, quote!(value));
    let mut functions = TokenStream::new();
    for Part { reader, reading, .. } in &layout.parts {
        let Some(reading) = reading else {
            functions.extend(text_reader(context, layout, reader));
            continue;
        };
        let (stored, item) = (&reading.stored, (&reading.lent, reading.may_skip));
        functions.extend(function(context, layout, reader, &quote!(#private::KeyRef<#lifetime, #stored>), item));
    }
    if layout.equality.is_none() {
        return functions;
    }
    let owned = if ty.hold == Hold::Owned && layout.written.is_owned() {
        value
    } else {
        layout.written.to_owned(&borrowed(ty, &value))
    };
    functions.extend(function(context, layout, &layout.owned_reader, &layout.written.owned_type(), (&owned, false)));
    functions
}

/// Statements that hand `texts` the row's own spelling of a text key.
pub fn texts(context: &Context<'_>, layout: &Layout<'_>) -> TokenStream {
    let (key, value) = (layout.key, quote!(value));
    let (name, text) = (key.name.to_string(), layout.written.text(&borrowed(&key.ty, &value)));
    let after_item = quote!(texts.end_item(););
    let body = for_each_item(context.scope, &key.member, &key.ty, &value, &after_item, quote!(texts.push(#text);));
    layout.blamed(quote!({ texts.begin_key(#name); #body }))
}
