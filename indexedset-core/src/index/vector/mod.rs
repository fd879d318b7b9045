//! The index of a `vector` key: a compact code for each vector, in one dense array.
//!
//! A query reads every code, and learns from each how near its vector can be at best. Only the
//! few rows that may come next are then measured, by their own vectors. There is no graph and no
//! training, so a write is O(1) and the order does not depend on earlier writes.
//!
//! Invariants:
//! 1. `ids`, each of `terms`, and `units` by the code's width, have one item for each entry.
//! 2. `place_of[id]` is the place of `id` in those, if it has one.

mod bits;
mod bytes;
mod columns;
mod kernels;
pub(crate) mod key;
pub(crate) mod metric;
pub(crate) mod nearest;
mod queue;
mod rotation;
mod scan;

pub use bits::Approximate;
pub use bytes::Exact;

use super::{Cause, Index, Maintenance, Structure, forward_maintenance};
use crate::key::KeyRef;
use crate::support::journal::Journal;
use crate::support::{Id, MaybeId, cover, grow, trim};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use columns::Columns;
use core::marker::PhantomData;
use key::{Code, Coding, Vector};

pub struct Vectors<V, C: Coding, M> {
    ids: Vec<Id>,
    units: Vec<C::Unit>,
    columns: Columns,
    /// One list for each of a code's terms, so that a scan reads them as vectors.
    terms: [Vec<f32>; 3],
    place_of: Vec<MaybeId>,
    journal: Journal<Step, Code<C::Unit>>,
    kind: PhantomData<fn() -> (V, M)>,
}

enum Step {
    Put(Id),
    /// Logged with its code.
    Took(Id),
}

impl<V: Vector, C: Coding, M> Vectors<V, C, M> {
    const WIDTH: usize = V::LEN.div_ceil(C::PARTS_IN_UNIT);

    #[inline]
    fn place_of(&self, id: Id) -> Option<usize> {
        Some(self.place_of.get(id as usize)?.get()? as usize)
    }

    #[inline]
    fn units_at(&self, place: usize) -> &[C::Unit] {
        &self.units[place * Self::WIDTH..][..Self::WIDTH]
    }

    #[inline]
    fn terms_at(&self, place: usize) -> [f32; 3] {
        [self.terms[0][place], self.terms[1][place], self.terms[2][place]]
    }

    fn code_of(&self, id: Id) -> Option<Code<C::Unit>> {
        self.place_of(id).map(|place| Code { units: self.units_at(place).into(), terms: self.terms_at(place) })
    }

    fn put(&mut self, id: Id, code: &Code<C::Unit>) {
        grow(&mut self.ids, 1);
        grow(&mut self.units, Self::WIDTH);
        self.terms.iter_mut().for_each(|terms| grow(terms, 1));
        cover(&mut self.place_of, id);
        self.place_of[id as usize] = MaybeId(self.ids.len() as u32);
        C::update_columns(&mut self.columns, self.ids.len(), &code.units);
        self.ids.push(id);
        self.units.extend_from_slice(&code.units);
        self.terms.iter_mut().zip(code.terms).for_each(|(terms, term)| terms.push(term));
    }

    /// The last entry fills the gap. Ties are settled by id, so no query sees that.
    fn take(&mut self, id: Id) {
        let Some(place) = self.place_of(id) else { return };
        let last = self.ids.len() - 1;
        self.place_of[self.ids[last] as usize] = MaybeId(place as u32);
        self.place_of[id as usize] = MaybeId::default();
        self.ids.swap_remove(place);
        C::update_columns(&mut self.columns, place, &self.units[last * Self::WIDTH..]);
        self.units.copy_within(last * Self::WIDTH.., place * Self::WIDTH);
        self.units.truncate(last * Self::WIDTH);
        self.terms.iter_mut().for_each(|terms| _ = terms.swap_remove(place));
    }
}

impl<V, C: Coding, M> Structure for Vectors<V, C, M> {
    type Key = Code<C::Unit>;
    type Plan = Code<C::Unit>;
}

impl<V: Vector, C: Coding, M> Index for Vectors<V, C, M> {
    fn key_of(&self, id: Id) -> Option<KeyRef<'_, Self::Key>> {
        self.code_of(id).map(KeyRef::Owned)
    }

    fn same_key(a: &Self::Key, b: &Self::Key) -> bool {
        a.identity() == b.identity()
    }

    fn first_equals(&self, keys: &[&Self::Key]) -> Vec<usize> {
        // A hash table would need the set's hasher to be safe from keys that were made to collide.
        let mut firsts = BTreeMap::new();
        keys.iter().enumerate().map(|(at, key)| *firsts.entry(key.identity()).or_insert(at)).collect()
    }

    fn plan(&self, _id: Id, key: KeyRef<'_, Self::Key>) -> Result<Option<Self::Plan>, Cause> {
        Ok(Some(key.into_owned()))
    }

    fn link(&mut self, id: Id, code: Self::Plan) {
        self.unlink(id);
        self.put(id, &code);
        self.journal.record(Step::Put(id));
    }

    fn check(&self) -> usize {
        let len = self.ids.len();
        assert!(
            self.units.len() == len * Self::WIDTH && self.terms.iter().all(|terms| terms.len() == len),
            "each entry has a code"
        );
        assert!(
            self.ids.iter().enumerate().all(|(place, &id)| self.place_of(id) == Some(place)),
            "an id finds its place"
        );
        assert_eq!(self.place_of.iter().filter_map(|place| place.get()).count(), len, "only entries have a place");
        len
    }
}

impl<V: Vector, C: Coding, M> Maintenance for Vectors<V, C, M> {
    fn unlink(&mut self, id: Id) {
        if self.journal.is_open()
            && let Some(code) = self.code_of(id)
        {
            self.journal.record_with(Step::Took(id), code);
        }
        self.take(id);
    }

    forward_maintenance!(begin(), commit(), drop_removed() => [journal]);

    fn rollback(&mut self) {
        while let Some(step) = self.journal.undo() {
            match step {
                Step::Put(id) => self.take(id),
                Step::Took(id) => {
                    let code = self.journal.restore();
                    self.put(id, &code);
                }
            }
        }
    }

    /// Codes are large, and under `Option` few rows may have one. So they get no room in advance.
    fn reserve(&mut self, additional: usize) {
        grow(&mut self.place_of, additional);
    }

    fn shrink_to_fit(&mut self) {
        self.ids.shrink_to_fit();
        self.units.shrink_to_fit();
        self.columns.shrink_to(self.ids.len(), Self::WIDTH);
        self.terms.iter_mut().for_each(Vec::shrink_to_fit);
        trim(&mut self.place_of, |place| place.get().is_some());
    }
}

impl<V, C: Coding, M> Default for Vectors<V, C, M> {
    fn default() -> Self {
        let (ids, units, place_of) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            ids,
            units,
            columns: Columns::default(),
            terms: Default::default(),
            place_of,
            journal: Journal::default(),
            kind: PhantomData,
        }
    }
}

impl<V, C: Coding, M> Clone for Vectors<V, C, M> {
    fn clone(&self) -> Self {
        let (ids, units, place_of) = (self.ids.clone(), self.units.clone(), self.place_of.clone());
        Self { ids, units, columns: self.columns.clone(), terms: self.terms.clone(), place_of, ..Self::default() }
    }
}
