//! A hash table of ids whose keys are stored elsewhere.
//!
//! It starts in the form `Few`. The first id that is too large for that turns it into `Many`, and only
//! `shrink_to_fit` turns it back.

mod few;
mod many;
#[cfg(test)]
mod tests;

use super::hashing::ShortHash;
use crate::index::Maintenance;
use crate::support::Id;
use crate::support::journal::Journal;
use few::{FEW, Few};
use many::Many;

/// The least capacity of `Many`. Smaller tables would each cost an allocation, to save a few bytes.
const FIRST_CAPACITY: usize = 56;

#[derive(Clone, Default)]
pub struct IdTable {
    form: Form,
    journal: Journal<Step, ()>,
}

#[derive(Clone)]
enum Form {
    Few(Few),
    Many(Many),
}

impl Default for Form {
    #[inline]
    fn default() -> Self {
        Self::Few(Few::default())
    }
}

enum Step {
    Inserted(Id),
    Removed(Id, ShortHash),
}

impl IdTable {
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn find(&self, hash: ShortHash, matches: impl Fn(Id) -> bool) -> Option<Id> {
        match &self.form {
            Form::Many(many) => many.find(hash, matches),
            Form::Few(few) => few.find(hash, matches),
        }
    }

    /// As `find`, for a test so large that the compiler would leave it as a call inside the table's loop.
    /// The first candidate is nearly always the last, so it is tested outside.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn find_by_large_test(&self, hash: ShortHash, matches: impl Fn(Id) -> bool) -> Option<Id> {
        let first = self.find(hash, |_| true)?;
        if matches(first) { Some(first) } else { self.find_other(hash, first, matches) }
    }

    #[cold]
    #[inline(never)]
    fn find_other(&self, hash: ShortHash, refused: Id, matches: impl Fn(Id) -> bool) -> Option<Id> {
        self.find(hash, |id| id != refused && matches(id))
    }

    /// As `find`, for a key that is likely to be new. The stored hashes keep nearly all false candidates from `matches`.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn find_clash(&self, hash: ShortHash, matches: &dyn Fn(Id) -> bool) -> Option<Id> {
        match &self.form {
            Form::Many(many) => many.find(hash, |id| many.hash_of(id) == hash && matches(id)),
            Form::Few(few) => few.find(hash, matches),
        }
    }

    /// Whether `id` is in the table under this hash.
    #[inline]
    pub(crate) fn holds(&self, id: Id, hash: ShortHash) -> bool {
        match &self.form {
            Form::Few(few) => few.hash_of(id) == Some(hash),
            Form::Many(many) => many.holds(id, hash),
        }
    }

    /// The hash of an id that is in the table.
    pub(crate) fn hash_of(&self, id: Id) -> ShortHash {
        match &self.form {
            Form::Few(few) => few.hash_of(id).expect("the id is in the table"),
            Form::Many(many) => many.hash_of(id),
        }
    }

    /// Adds an id that is not in the table.
    #[inline]
    pub(crate) fn insert(&mut self, id: Id, hash: ShortHash) {
        self.put(id, hash);
        self.journal.record(Step::Inserted(id));
    }

    #[inline]
    fn put(&mut self, id: Id, hash: ShortHash) {
        match &mut self.form {
            Form::Many(many) => many.put(id, hash),
            Form::Few(few) if (id as usize) < FEW => few.put(id, hash),
            Form::Few(_) => self.outgrow_few(id, hash),
        }
    }

    #[cold]
    fn outgrow_few(&mut self, id: Id, hash: ShortHash) {
        self.reserve(FEW + 1);
        self.put(id, hash);
    }

    #[inline]
    fn take(&mut self, id: Id) -> Option<ShortHash> {
        match &mut self.form {
            Form::Few(few) => few.take(id),
            Form::Many(many) => many.take(id),
        }
    }

    /// Asserts the invariants, and gives the number of ids.
    pub(crate) fn check(&self) -> usize {
        match &self.form {
            Form::Few(few) => few.len(),
            Form::Many(many) => many.check(),
        }
    }
}

impl Maintenance for IdTable {
    #[inline]
    fn prefetch(&self, id: Id) {
        if let Form::Many(many) = &self.form {
            many.prefetch(id);
        }
    }

    #[inline]
    fn unlink(&mut self, id: Id) {
        if let Some(hash) = self.take(id) {
            self.journal.record(Step::Removed(id, hash));
        }
    }

    fn begin(&mut self) {
        self.journal.begin();
    }

    fn commit(&mut self) {
        self.journal.commit();
    }

    fn rollback(&mut self) {
        while let Some(step) = self.journal.undo() {
            match step {
                Step::Inserted(id) => _ = self.take(id),
                Step::Removed(id, hash) => self.put(id, hash),
            }
        }
    }

    #[inline]
    fn drop_removed(&mut self) {}

    #[inline(never)]
    fn reserve(&mut self, additional: usize) {
        match &mut self.form {
            Form::Many(many) => many.reserve(additional),
            Form::Few(few) if additional > FEW - few.len() => {
                let mut many = Many::default();
                many.reserve(additional.saturating_add(few.len()).max(FIRST_CAPACITY));
                few.entries().for_each(|(id, hash)| many.put(id, hash));
                self.form = Form::Many(many);
            }
            Form::Few(_) => {}
        }
    }

    fn shrink_to_fit(&mut self) {
        match &mut self.form {
            Form::Many(many) if many.id_bound() <= FEW => {
                let mut few = Few::default();
                many.entries().for_each(|(id, hash)| few.put(id, hash));
                self.form = Form::Few(few);
            }
            Form::Many(many) => many.shrink_to_fit(),
            Form::Few(_) => {}
        }
    }
}
