//! How the code of the derive and that of `#[indexed_methods]` find each other. Neither macro sees the other's input.

use crate::engine::keys::{Keys, NoKeys};
use crate::support::Id;
use alloc::vec::Vec;

/// Names the indexes of a struct's methods.
///
/// The derive cannot see the impl block. It reads a constant of [`Unmarked`], which
/// `#[indexed_methods]` shadows with an inherent one, and passes that as `PRESENT`.
pub trait MethodKeys<const PRESENT: bool, Hasher>: Sized {
    type Keys: Keys<Self>;
}

impl<Row, Hasher> MethodKeys<false, Hasher> for Row {
    type Keys = NoKeys;
}

/// What a macro reads if the other one has left no inherent constant of the same name.
pub trait Unmarked {
    /// A second block defines it again, and the compiler's error then shows this name.
    const __HAS_ITS_ONE_INDEXED_METHODS_BLOCK: bool = false;
    /// What the fields claim: their keys' names, `#primary` if one is that, and methods that others could have too.
    const __INDEXEDSET_FIELD_KEYS: &'static [&'static str] = &[];
    /// The fields that key methods are seen to read, each with the error if it is `mutable`.
    const __INDEXEDSET_FIELDS_READ: &'static [[&'static str; 2]] = &[];
    /// The methods' keys that `order_by` can name.
    const __INDEXEDSET_ORDER_KEYS: &'static [&'static str] = &[];
}

impl<Probe> Unmarked for Probe {}

/// A set. Code from `#[indexed_methods]` writes through this, as it cannot know the bounds of the fields' keys.
pub trait Writable<Row> {
    fn remove_slot(&mut self, slot: Option<Id>) -> Option<Row>;
    fn remove_slots(&mut self, slots: Vec<Id>) -> Vec<Row>;
    fn check(&self);
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` has `#[indexed_methods]`, but does not derive `IndexedSet`",
    label = "this struct has no set",
    note = "add `#[derive(IndexedSet)]` to `{Self}`"
)]
pub trait FieldKeys {
    type Keys;
    const HOLDS: bool = true;
}

/// Holds for a set, and not for the stand-in that `#[indexed_methods]` uses if it finds none.
///
/// `CHECKED` is the row's [`FieldKeys::HOLDS`]. Without the derive, the error is that trait's alone.
#[diagnostic::on_unimplemented(
    message = "`{Row}` has `#[indexed_methods]`, but its set is not in scope",
    label = "this struct's set is not found",
    note = "import the set, or give its name or path with `#[indexed_methods(set = ...)]`"
)]
pub trait SetInScope<Row, const CHECKED: bool> {
    const HOLDS: bool = true;
}

#[diagnostic::do_not_recommend]
impl<Set: IntoIterator, Row> SetInScope<Row, true> for Set {}

/// Generated code imports this function under other names: to shadow a user's constant, or to make sure that a name exists.
pub fn not_a_constant() {}

#[diagnostic::on_unimplemented(
    message = "`upsert` needs a primary key, and this set has none",
    label = "it replaces the row with the same primary key",
    note = "mark one key with `#[index(primary)]`"
)]
pub trait HasPrimaryKey {}

#[diagnostic::on_unimplemented(
    message = "a search needs a text key, and this set has none",
    label = "it looks in the set's text keys",
    note = "mark a key with `#[index(fulltext)]` or `#[index(prefix)]`"
)]
pub trait HasTextKey {}

#[diagnostic::on_unimplemented(
    message = "this query needs a `words` key, and the set has none",
    label = "it looks in the set's `words` keys",
    note = "mark a text with `#[index(words)]`"
)]
pub trait HasWordsKey {}

#[diagnostic::on_unimplemented(
    message = "a field already has a key of this name; give this one another with `name = ...`",
    label = "the second key of this name"
)]
pub trait NameIsFree<const IS_TAKEN: bool> {}

#[diagnostic::on_unimplemented(
    message = "a field already gives the set a method that this would; rename one of the two with `name = ...`",
    label = "one of its methods has a name that is taken"
)]
pub trait MethodsAreFree<const IS_TAKEN: bool> {}

#[diagnostic::on_unimplemented(
    message = "a field is already the primary key; make this one `unique`",
    label = "the second primary key"
)]
pub trait PrimaryIsFree<const IS_TAKEN: bool> {}

/// Whether one of `claims` is one of `taken`, for use in a constant.
pub const fn any_among(claims: &[&str], taken: &[&str]) -> bool {
    match claims {
        [] => false,
        [first, rest @ ..] => is_among(first, taken) || any_among(rest, taken),
    }
}

/// The text that is listed with `name`, for use in a constant.
pub const fn listed_with(name: &str, pairs: &[[&'static str; 2]]) -> Option<&'static str> {
    let mut at = 0;
    while at < pairs.len() {
        if is_among(name, &[pairs[at][0]]) {
            return Some(pairs[at][1]);
        }
        at += 1;
    }
    None
}

const fn is_among(word: &str, words: &[&str]) -> bool {
    let (word, mut at) = (word.as_bytes(), 0);
    while at < words.len() {
        let (other, mut same) = (words[at].as_bytes(), 0);
        while same < word.len() && same < other.len() && word[same] == other[same] {
            same += 1;
        }
        if same == word.len() && same == other.len() {
            return true;
        }
        at += 1;
    }
    false
}
