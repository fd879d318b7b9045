//! What every contestant of the records benchmark can do.

use super::row::Record;

pub const PAGE_LENGTH: usize = 20;

/// The amounts from `from` up to, but without, `to`.
#[repr(C)]
pub struct Span<K> {
    pub from: K,
    pub to: K,
}

/// A new value for a field of the row `id`. A store may swap the old value in, so that no `String`
/// is cloned or freed on the clock.
#[repr(C)]
pub struct Edit<Id, Value> {
    pub id: Id,
    pub value: Value,
}

/// Each method does a whole batch, one operation at a time, so that the loop is compiled with the
/// contestant and no dynamic or foreign call is timed. Reads return the checksum of the payloads of
/// the rows that they find.
pub trait Store<R: Record> {
    /// Fills an empty store in the fastest way that it offers.
    fn load(&mut self, rows: Vec<R>);
    fn insert(&mut self, rows: Vec<R>);
    fn get(&self, ids: &[R::Wide]) -> u64;
    fn in_groups(&self, groups: &[R::Narrow]) -> u64;
    fn in_spans(&self, spans: &[Span<R::Narrow>]) -> u64;
    /// Returns the number of rows in all the spans.
    fn count_spans(&self, spans: &[Span<R::Narrow>]) -> u64;
    /// Reads a page of rows in order of time at each offset.
    fn pages(&self, offsets: &[usize]) -> u64;
    fn set_amounts(&mut self, edits: &mut [Edit<R::Wide, R::Narrow>]);
    fn set_payloads(&mut self, edits: &mut [Edit<R::Wide, u64>]);
    /// Returns the checksum of the payloads of the removed rows.
    fn remove(&mut self, ids: &[R::Wide]) -> u64;

    /// Memory that Rust's allocator does not see.
    fn foreign_bytes(&self) -> usize {
        0
    }
}
