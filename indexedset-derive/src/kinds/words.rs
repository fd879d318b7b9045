//! `words`: search in documents, by the words of a text.

use super::kind::Kind;
use super::text::weight;
use crate::code::layout::{Layout, Part};
use crate::code::query::{Cursor, Lookup, Method, Query, Writer};
use crate::code::shape::Use;
use crate::errors::Errors;
use crate::model::checked::projection;
use crate::model::options::{Rule, Takes, Value};
use crate::model::{DeclaredKey, Key, Scope};
use quote::{quote, quote_spanned};
use syn::{Type, parse_quote};

pub(super) const WORDS: &str = "words";
const ANALYZER: &str = "analyzer";

/// The options that give a key a second index, which compares whole texts.
const OTHER_KINDS: [&str; 4] = ["range", "prefix", "fulltext", "no_hash"];

pub struct Words;

impl Kind for Words {
    fn options(&self) -> &'static [Rule] {
        &[(WORDS, Takes::Nothing, ""), (ANALYZER, Takes::Type, "English")]
    }

    fn admit(&self, key: &mut DeclaredKey, errors: &mut Errors) -> Option<()> {
        if !key.has(WORDS) {
            errors.refuse(key.take(ANALYZER), "`analyzer` is for a `words` key; add `words`, or remove it");
        } else if !key.flags.is_unique() && !OTHER_KINDS.iter().any(|kind| key.has(kind)) {
            key.stands_alone = true;
            let compare = key.compare.take().map(|compare| ("compare", compare.0));
            let foldings = ["ignore_case", "ignore_accents", "lenient"].map(|name| Some((name, key.take(name)?)));
            if let Some((option, span)) = foldings.into_iter().flatten().chain(compare).next() {
                let message = format!(
                    "`{option}` does nothing for `words`, which is lenient unless its `analyzer` says otherwise; remove it"
                );
                errors.at(span, message);
            }
        }
        Some(())
    }

    fn add_parts(&self, layout: &mut Layout<'_>) {
        let key = layout.key;
        if !key.has(WORDS) {
            return;
        }
        let Scope { runtime, generics, .. } = layout.written.scope;
        let analyzer: Type = match key.value_of(ANALYZER) {
            Some(Value::Type(ty)) => {
                layout.bounds.of_types.push(parse_quote!(#ty: #runtime::Analyzer));
                projection(runtime, generics, ty, ["NamedAnalyzer", "Analyzer"])
            }
            _ => parse_quote!(#runtime::analyzer::Plain),
        };
        let (span, private, hasher, shape) =
            (layout.written.span, layout.private(), layout.hasher, layout.shape(Use::Text));
        layout.locals.extend(["item", "take"]);
        layout.require(&shape);
        layout.shapes.push(shape);
        let part = layout.add_wired(quote_spanned!(span=> #private::Words<#analyzer, #hasher>), None);
        layout.words = Some((part.clone(), weight(key)));
    }

    fn queries(&self, key: &Key) -> Vec<Query> {
        vec![Query::new(key.has(WORDS), "relevant", relevant), Query::new(key.has(WORDS), "phrase", phrase)]
    }
}

fn part<'input>(writer: &Writer<'input>) -> &'input Part {
    &writer.layout.words.as_ref().expect("a key with these queries has an index for them").0
}

fn relevant(writer: &Writer<'_>) -> Method {
    let (Writer { runtime, keys, .. }, place, whose) = (writer, &part(writer).place, writer.whose());
    let cursor = Cursor {
        value: quote!(#keys.#place.relevant(&self.__engine.store, query)),
        ty: quote!(#runtime::cursor::Relevant<'_>),
    };
    let doc = format!(
        "The rows {whose} has any of the words of `query`, best first. `with_score()` on the result gives each row's BM25 \
        score, in which the key's weight plays no part.\n\nThe best rows are found without scoring every match."
    );
    writer.rows(Lookup::new(quote!(query: &::core::primitive::str), cursor), doc)
}

fn phrase(writer: &Writer<'_>) -> Method {
    let (Writer { context, runtime, row, keys, .. }, Part { place, reader, .. }) = (writer, part(writer));
    let (whose, parameters) = (writer.whose(), context.parameter_names());
    let doc = format!(
        "The rows {whose} has the words of `query` next to each other and in order, whatever space or punctuation \
        parts them. They come in no promised order.\n\nThe index finds the rows that have all the words, and their \
        texts are read as rows are taken or counted."
    );
    let rest = quote! {
        (&self, query: &::core::primitive::str)
            -> #runtime::Rows<'_, #row, impl #runtime::cursor::Cursor + use<'_, #(#parameters),*>>
        {
            #keys.#place.phrase(&self.__engine.store, #reader, query)
        }
    };
    Method { doc, rest }
}
