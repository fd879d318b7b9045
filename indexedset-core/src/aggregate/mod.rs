//! Aggregates: values that are kept up to date as rows come, change and go.

pub(crate) mod by_group;
pub(crate) mod cell;
mod exact_float;
pub(crate) mod operators;
pub(crate) mod sum;

/// A running summary of a field or method, declared with `#[aggregate(with = State)]`.
///
/// The set starts from `Default`, and tells it of each value that comes or goes. An edit is a
/// `remove` of the old value and an `add` of the new. `None` values are left out, so for an
/// `Option<V>` implement `Aggregate<V>`. For a method that returns `&V`, implement it for `V` too.
///
/// The state should depend only on which values are in the set. A clone of the set builds its own
/// by adding every row, and so do `shrink_to_fit` and a set in which `add` or `remove` has panicked.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot aggregate values of type `{Value}`",
    note = "implement `Aggregate<{Value}>` for `{Self}`, with the methods `add` and `remove`"
)]
pub trait Aggregate<Value: ?Sized> {
    /// Counts in a value that is now in the set.
    fn add(&mut self, value: &Value);

    /// Counts out a value that was added before.
    fn remove(&mut self, value: &Value);
}

/// Whether a value comes or goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Sign {
    Add,
    Remove,
}

impl Sign {
    #[inline]
    pub fn count<Value: ?Sized, State: Aggregate<Value>>(self, state: &mut State, value: &Value) {
        match self {
            Self::Add => state.add(value),
            Self::Remove => state.remove(value),
        }
    }
}
