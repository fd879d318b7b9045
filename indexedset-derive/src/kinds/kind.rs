//! What a kind of index tells the rest of the macro.

use crate::code::layout::Layout;
use crate::code::query::Query;
use crate::errors::Errors;
use crate::model::Key;
use crate::model::options::Rule;

/// Every method is called for every key, so each first looks whether the key has this kind.
pub trait Kind {
    /// Its options in `#[index(...)]`.
    fn options(&self) -> &'static [Rule];

    /// Reports what makes no sense, and drops the options at fault.
    fn check(&self, key: &mut Key, errors: &mut Errors);

    /// Adds the indexes that serve the key.
    fn add_parts(&self, layout: &mut Layout<'_>);

    /// All its queries, also those that this key lacks, in the order of the docs.
    fn queries(&self, key: &Key) -> Vec<Query>;
}
