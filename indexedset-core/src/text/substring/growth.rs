//! Vector growth that wastes little: doubling alone could take half of the index's memory.

use alloc::vec::Vec;

/// Makes room for `additional` items, growing by an eighth unless more is needed.
#[inline]
pub fn reserve_gently<T>(items: &mut Vec<T>, additional: usize) {
    if items.capacity() - items.len() < additional {
        items.reserve_exact(additional.max(items.len() / 8 + 4));
    }
}
