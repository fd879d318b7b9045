//! What a kind of index tells the rest of the macro.

use crate::code::layout::Layout;
use crate::code::query::Query;
use crate::errors::Errors;
use crate::model::key_type::TypeReader;
use crate::model::options::Rule;
use crate::model::{DeclaredKey, Key};
use syn::Type;

/// Every method is called for every key, so each first looks whether the key has this kind.
pub trait Kind {
    /// Its options in `#[index(...)]`.
    fn options(&self) -> &'static [Rule];

    /// Reports options that do not go together, and drops those at fault. `None` drops the key.
    fn admit(&self, _key: &mut DeclaredKey, _errors: &mut Errors) -> Option<()> {
        Some(())
    }

    /// The type that is stored and compared, if that is only a part of the key's type.
    fn compared_type(&self, _key: &DeclaredKey, _reader: &TypeReader<'_>, _ty: &Type) -> Option<Type> {
        None
    }

    /// As `admit`, once the key's type is known.
    fn check(&self, _key: &mut Key, _errors: &mut Errors) {}

    /// Adds the indexes that serve the key.
    fn add_parts(&self, layout: &mut Layout<'_>);

    /// All its queries, also those that this key lacks, in the order of the docs.
    fn queries(&self, key: &Key) -> Vec<Query>;
}

/// For a kind whose keys have no other kind, not even equality. `own` is its option, and then those that go with it.
pub fn stand_alone(key: &mut DeclaredKey, own: &[&str], errors: &mut Errors) {
    let kind = own[0];
    if !key.has(kind) {
        return;
    }
    key.stands_alone = true;
    let written = key.settings.iter().map(|setting| setting.name).chain(key.switches());
    let foreign: Vec<&str> =
        written.filter(|name| !own.contains(name) && !["each", "optional"].contains(name)).collect();
    let compare = key.compare.take().map(|compare| ("compare", compare.0));
    for (option, span) in foreign.into_iter().filter_map(|name| Some((name, key.take(name)?))).chain(compare) {
        errors.at(
            span,
            format!("`{option}` does not go with `{kind}`; remove it, or put it on a second key with `name = ...`"),
        );
    }
}
