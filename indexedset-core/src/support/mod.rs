//! Plain containers and helpers. They know nothing of keys, indexes or rows.

pub(crate) mod bisect;
pub(crate) mod bit_set;
pub(crate) mod free_list;
pub(crate) mod id_set;
pub(crate) mod journal;
pub(crate) mod lazy;
pub(crate) mod prefetch;
pub(crate) mod sort;
pub(crate) mod unwind;
pub(crate) mod vacancies;
pub(crate) mod word;

use alloc::vec::Vec;

/// What an index stores in place of a row: its slot, or under `each` the number of one of its keys.
pub type Id = u32;

/// Stands for "no id" and "no node". It is why a set holds one row less than `u32` can count.
pub(crate) const NONE: u32 = u32::MAX;

/// For a list below this size, a call to the allocator costs more than spare capacity does.
const SMALL_BYTES: usize = 1024;

/// Makes room for `additional` items, growing by a fraction where `Vec` would double.
#[inline]
pub(crate) fn grow<T>(items: &mut Vec<T>, additional: usize) {
    if items.capacity() - items.len() < additional {
        enlarge(items, additional.max(growth(items.len(), size_of::<T>())));
    }
}

/// As `Vec::reserve_exact`, for a list that lacks the room.
///
/// Allocators have a fast path that hands out and takes back small blocks, but none that resizes them.
#[cold]
pub(crate) fn enlarge<T>(items: &mut Vec<T>, additional: usize) {
    // Few lists of large items are that small, so the first test saves compiling this for them.
    if const { size_of::<T>() <= 32 } && size_of::<T>() * items.len() <= SMALL_BYTES / 2 {
        let mut larger = Vec::with_capacity(items.len().saturating_add(additional));
        larger.append(items);
        *items = larger;
    } else {
        items.reserve_exact(additional);
    }
}

/// The items by which a full list grows.
///
/// Indexes are many and large, so their spare capacity is a large part of a set's memory. Allocators move large
/// blocks without copying them, so those grow in the smallest steps.
#[cold]
fn growth(len: usize, item_bytes: usize) -> usize {
    match len * item_bytes {
        0 if item_bytes <= 32 => 8,
        ..SMALL_BYTES => len,
        SMALL_BYTES..0x10_0000 => len / 4,
        _ => len / 16,
    }
}

/// Lengthens a table that is indexed by id, so that it has a place for `id`.
#[inline]
pub(crate) fn cover<T: Default>(table: &mut Vec<T>, id: Id) {
    #[cold]
    fn lengthen<T: Default>(table: &mut Vec<T>, len: usize) {
        // Ids arrive one by one, so lengthening in steps keeps this call rare.
        grow(table, len - table.len());
        table.resize_with(len.next_multiple_of(64).min(table.capacity()), T::default);
    }
    if id as usize >= table.len() {
        lengthen(table, id as usize + 1);
    }
}

/// Cuts the unused end off a table that is indexed by id, and frees its spare capacity.
pub(crate) fn trim<T>(table: &mut Vec<T>, is_used: impl Fn(&T) -> bool) {
    table.truncate(table.iter().rposition(is_used).map_or(0, |last| last + 1));
    table.shrink_to_fit();
}

/// A number or nothing, in four bytes. The default is nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MaybeId(pub(crate) u32);

impl MaybeId {
    #[inline]
    pub(crate) fn get(self) -> Option<u32> {
        (self.0 != NONE).then_some(self.0)
    }
}

impl Default for MaybeId {
    #[inline]
    fn default() -> Self {
        Self(NONE)
    }
}
