//! Sorts all suffixes of a text buffer, for a bulk load.
//!
//! Comparing through positions misses the cache at every step. So one counting pass groups the
//! suffixes by their first two bytes, and each group is then sorted as a vector of keys.

use alloc::vec;
use alloc::vec::Vec;

use super::buffer::TextBuffer;
use super::key::Key;

const GROUPS: usize = 1 << 16;

/// Below this many bytes, clearing the counters costs more than grouping saves.
const FEWEST_BYTES_TO_GROUP: usize = GROUPS / 8;

/// A larger group is sorted in place, since its keys would take four times its memory.
const MOST_KEYS_TO_COPY: usize = 1 << 22;

/// The position of every suffix, in key order.
pub fn sorted_suffixes(buffer: &TextBuffer) -> Vec<u32> {
    let bytes = buffer.records();
    let mut keys = Vec::new();
    if bytes.len() < FEWEST_BYTES_TO_GROUP {
        let mut positions: Vec<u32> = buffer.suffixes().collect();
        sort_group(buffer, &mut positions, &mut keys);
        return positions;
    }

    let group_of = |position: u32| {
        let at = position as usize;
        usize::from(u16::from_be_bytes([bytes[at], bytes[at + 1]]))
    };
    // Each cursor is first its group's size, then its start, and at last its end.
    let mut cursors = vec![0_u32; GROUPS];
    buffer.suffixes().for_each(|position| cursors[group_of(position)] += 1);
    let mut total = 0;
    for cursor in &mut cursors {
        total += core::mem::replace(cursor, total);
    }
    let mut positions = vec![0; total as usize];
    for position in buffer.suffixes() {
        let cursor = &mut cursors[group_of(position)];
        positions[*cursor as usize] = position;
        *cursor += 1;
    }
    let mut start = 0;
    for end in cursors {
        sort_group(buffer, &mut positions[start..end as usize], &mut keys);
        start = end as usize;
    }
    positions
}

fn sort_group(buffer: &TextBuffer, positions: &mut [u32], keys: &mut Vec<Key>) {
    if positions.len() > MOST_KEYS_TO_COPY {
        positions.sort_unstable_by_key(|&position| buffer.key(position));
    } else if positions.len() > 1 {
        keys.clear();
        keys.extend(positions.iter().map(|&position| buffer.key(position)));
        keys.sort_unstable();
        for (position, key) in positions.iter_mut().zip(keys) {
            *position = key.position();
        }
    }
}
