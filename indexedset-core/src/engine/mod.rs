//! The one write engine. Every change to every set goes through it.
//!
//! A write runs all user code first: key methods, `Hash`, `Eq`, `Ord`, `Clone` and aggregates. Only
//! then does it change the rows and indexes, in steps that cannot fail. The keys that it took out are
//! dropped last, when the set is consistent again, because `Drop` is user code too.

pub(crate) mod batch;
pub(crate) mod changes;
mod deferred;
mod edit;
mod equality;
mod incoming;
pub(crate) mod keys;
mod log;
mod mutable_access;
mod overwrite;
mod recorder;
#[cfg(feature = "std")]
pub(crate) mod replay;
#[cfg(feature = "serde")]
mod serialize;
#[cfg(test)]
mod tests;
mod transaction;
#[cfg(feature = "std")]
pub(crate) mod under_guard;
mod write;

use crate::aggregate::cell::Event;
use crate::order::by_key::ByKey;
use crate::result::rows::Rows;
use crate::search::options::SearchQuery;
use crate::search::ranked::{Ranked, Scored};
use crate::search::{Hit, RowTexts, TextSource};
use crate::store::Store;
use crate::support::Id;
use crate::wiring::visit::{Check, IndexVisitor};
use crate::wiring::visit_mut::{IndexVisitorMut, Reserve, Shrink};
use crate::words::key::WordKey;
use alloc::boxed::Box;
use alloc::vec::Vec;
use keys::Keys;
use log::ChangeLog;
use recorder::{Progress, Recorder};

pub struct Engine<Row, Fields, Methods> {
    pub store: Store<Row>,
    pub keys: AllKeys<Fields, Methods>,
    /// It is `None` until a transaction or a consumer first needs it.
    log: Option<Box<ChangeLog<Row>>>,
    /// It is set at least while the log has a consumer or a transaction is open.
    recorder: Option<Recorder<Row>>,
}

/// The indexes of a set. Fields come first, which decides the key that a conflict names.
pub struct AllKeys<Fields, Methods> {
    pub fields: Fields,
    pub methods: Methods,
}

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Engine<Row, Fields, Methods> {
    const HAS_AGGREGATES: bool = Fields::HAS_AGGREGATES || Methods::HAS_AGGREGATES;

    pub fn with_capacity(capacity: usize) -> Self {
        let mut engine = Self::default();
        engine.reserve(capacity);
        engine
    }

    #[cfg_attr(for_speed, inline(always))]
    fn visit_mut(&mut self, mut visitor: impl IndexVisitorMut<Row>) {
        self.keys.fields.visit_mut(&mut visitor);
        if Methods::HAS_KEYS {
            self.keys.methods.visit_mut(&mut visitor);
        }
    }

    fn visit(&self, visitor: &mut impl IndexVisitor<Row>) {
        self.keys.fields.visit(visitor);
        self.keys.methods.visit(visitor);
    }

    /// Calls the recorder, and returns whether there is one.
    #[cfg_attr(for_speed, inline(always))]
    fn record(&mut self, progress: Progress<'_, Row>) -> bool {
        let Some(record) = self.recorder else { return false };
        record(&mut self.store, &mut self.log, progress);
        true
    }

    /// Tells the aggregates of one change. This runs user code. After a panic they are recomputed when next read.
    #[inline]
    fn update_aggregates(keys: &mut AllKeys<Fields, Methods>, events: &[Event<'_, Row>]) {
        if Self::HAS_AGGREGATES {
            for &event in events {
                keys.fields.update_aggregates(event);
                keys.methods.update_aggregates(event);
            }
        }
    }

    /// Every row, in the order of a set that declares `order_by`.
    #[inline]
    pub fn by_key(&self) -> ByKey<'_> {
        let (key, keyless) = self.keys.fields.keyless().expect("the set declares `order_by`");
        let index = self.keys.fields.order_of(key).or_else(|| self.keys.methods.order_of(key));
        ByKey::new(index.expect("the derive has checked the name"), self.store.all_as(), keyless)
    }

    /// Under `order_by`, notes whether a row that was just indexed has that key.
    #[inline]
    fn report_keyless(&mut self, slot: Id) {
        if self.keys.fields.keyless_mut().is_some_and(|keyless| keyless.is_built()) {
            self.update_keyless(slot);
        }
    }

    #[cold]
    #[inline(never)]
    fn update_keyless(&mut self, slot: Id) {
        let is_keyless = !self.by_key().has_key(slot);
        if let Some(keyless) = self.keys.fields.keyless_mut() {
            keyless.report(slot, is_keyless);
        }
    }

    pub fn reserve(&mut self, additional: usize) {
        let new_slots = self.store.reserve(additional);
        self.visit_mut(Reserve(new_slots));
    }

    pub fn shrink_to_fit(&mut self) {
        // An undo log names slots and nodes by number, and shrinking renumbers them.
        if !self.store.journal.is_open() {
            self.record(Progress::Rebuilding);
            self.store.shrink_to_fit();
            self.visit_mut(Shrink);
            Self::update_aggregates(&mut self.keys, &[Event::Shrink(&self.store)]);
        }
    }

    pub fn search(&self, query: &str, limit: usize) -> Vec<Hit<'_, Row>> {
        self.ranked(query).hits().take(limit).collect()
    }

    pub(crate) fn ranked(&self, query: &(impl SearchQuery + ?Sized)) -> Rows<'_, Row, Ranked<'_>> {
        Rows::new(&self.store, Scored::rows(&self.store, self.text_sources(), query))
    }

    pub(crate) fn text_sources(&self) -> Vec<TextSource<'_>> {
        let mut sources = Vec::new();
        self.keys.fields.text_sources(&mut sources);
        self.keys.methods.text_sources(&mut sources);
        sources
    }

    pub(crate) fn word_keys(&self) -> Vec<WordKey<'_, Row>> {
        let mut keys = Vec::new();
        self.keys.fields.word_keys(&mut keys);
        self.keys.methods.word_keys(&mut keys);
        keys
    }

    pub(crate) fn texts(&self, slot: Id) -> RowTexts {
        let mut texts = RowTexts::default();
        Fields::texts(self.store.row(slot), &mut texts);
        Methods::texts(self.store.row(slot), &mut texts);
        texts
    }

    /// Asserts that every structure is sound and agrees with the rows.
    pub fn check(&self) {
        self.store.check();
        self.visit(&mut Check(&self.store));
    }
}

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Default for Engine<Row, Fields, Methods> {
    fn default() -> Self {
        let keys = AllKeys { fields: Fields::new(), methods: Methods::new() };
        Self { store: Store::empty(), keys, log: None, recorder: None }
    }
}

impl<Row: Clone, Fields: Keys<Row>, Methods: Keys<Row>> Clone for Engine<Row, Fields, Methods> {
    fn clone(&self) -> Self {
        let keys = AllKeys {
            fields: self.keys.fields.duplicate(&self.store),
            methods: self.keys.methods.duplicate(&self.store),
        };
        Self { store: self.store.clone(), keys, log: self.log.clone(), recorder: self.recorder }
    }
}
