//! The undo log of one structure.
//!
//! Each structure logs its own steps, with the values that they took out. It can so roll back
//! without hashing, comparing or cloning a key, and a rollback cannot fail.
//!
//! Dropping a value is user code too. Values that are no longer needed wait in `trash` until the
//! whole set is consistent and the engine calls `drop_removed`.
//!
//! A set has several journals, and most are never used. So one is a null pointer until it has something to hold.
//!
//! Invariants:
//! 1. `marks` has one ascending position in `steps` for each open level.
//! 2. `steps` and `kept` are empty when no level is open.
//! 3. `kept` holds the values of the logged steps that have one, in the order of those steps.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

/// Buffers up to this length are kept for the next write. Longer ones are freed.
const KEPT_CAPACITY: usize = 256;

pub(crate) struct Journal<Step, Value>(Option<Box<Buffers<Step, Value>>>);

struct Buffers<Step, Value> {
    steps: Vec<Step>,
    marks: Vec<usize>,
    kept: Vec<Value>,
    trash: Vec<Value>,
}

impl<Step, Value> Journal<Step, Value> {
    pub(crate) const EMPTY: Self = Self(None);

    #[inline]
    fn buffers(&mut self) -> &mut Buffers<Step, Value> {
        match self.0 {
            Some(ref mut buffers) => buffers,
            None => self.first_buffers(),
        }
    }

    #[cold]
    fn first_buffers(&mut self) -> &mut Buffers<Step, Value> {
        self.0.insert(Box::new(Buffers { steps: Vec::new(), marks: Vec::new(), kept: Vec::new(), trash: Vec::new() }))
    }

    /// How many levels are open.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        match &self.0 {
            Some(buffers) => buffers.marks.len(),
            None => 0,
        }
    }

    #[inline]
    pub(crate) fn is_open(&self) -> bool {
        self.depth() > 0
    }

    pub(crate) fn begin(&mut self) {
        let buffers = self.buffers();
        buffers.marks.push(buffers.steps.len());
    }

    #[inline]
    pub(crate) fn record(&mut self, step: Step) {
        if let Some(buffers) = &mut self.0
            && !buffers.marks.is_empty()
        {
            buffers.steps.push(step);
        }
    }

    /// Logs a step that took `value` out of the structure.
    #[inline]
    pub(crate) fn record_with(&mut self, step: Step, value: Value) {
        match &mut self.0 {
            Some(buffers) if !buffers.marks.is_empty() => {
                buffers.steps.push(step);
                buffers.kept.push(value);
            }
            _ => self.discard(value),
        }
    }

    /// Drops `value` at the next call of `drop_removed`.
    #[inline]
    pub(crate) fn discard(&mut self, value: Value) {
        if mem::needs_drop::<Value>() {
            self.buffers().trash.push(value);
        }
    }

    /// The steps of the innermost level, oldest first.
    pub(crate) fn level(&self) -> &[Step] {
        let Some(buffers) = &self.0 else { return &[] };
        buffers.marks.last().map_or(&[], |&mark| &buffers.steps[mark..])
    }

    /// Closes the innermost level and hands its steps to the level around it, if there is one.
    pub(crate) fn commit(&mut self) {
        let Some(buffers) = &mut self.0 else { return };
        buffers.marks.pop();
        if buffers.marks.is_empty() {
            if mem::needs_drop::<Value>() {
                buffers.trash.append(&mut buffers.kept);
            }
            release(&mut buffers.steps);
            release(&mut buffers.kept);
        }
    }

    /// Takes the newest step of the innermost level. When there is none, closes that level.
    pub(crate) fn undo(&mut self) -> Option<Step> {
        if self.level().is_empty() {
            self.commit();
            return None;
        }
        self.buffers().steps.pop()
    }

    /// Takes the value of the step that `undo` just gave.
    pub(crate) fn restore(&mut self) -> Value {
        self.buffers().kept.pop().expect("the step was logged with a value")
    }

    /// Drops what was discarded. This runs user code.
    #[inline]
    pub(crate) fn drop_removed(&mut self) {
        if mem::needs_drop::<Value>()
            && let Some(buffers) = &mut self.0
            && !buffers.trash.is_empty()
        {
            release(&mut buffers.trash);
        }
    }
}

fn release<T>(buffer: &mut Vec<T>) {
    buffer.clear();
    buffer.shrink_to(KEPT_CAPACITY);
}

impl<Step, Value> Default for Journal<Step, Value> {
    fn default() -> Self {
        Self::EMPTY
    }
}

/// A copy of a structure is outside every transaction, so it starts with an empty log.
impl<Step, Value> Clone for Journal<Step, Value> {
    fn clone(&self) -> Self {
        Self::default()
    }
}
