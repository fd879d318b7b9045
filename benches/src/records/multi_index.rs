//! `multi_index_map` as a contestant.

use std::mem;

use super::row::{MultiIndexNumberRowMap, MultiIndexStringRowMap, NumberRow, StringRow};
use super::store::{Edit, PAGE_LENGTH, Span, Store};
use crate::contest::checksum;

/// The crate has no range query, so a span is found by walking the ordered index from its start.
macro_rules! walk {
    ($map:expr, $span:expr) => {
        $map.iter_by_amount().skip_while(|row| row.amount < $span.from).take_while(|row| row.amount < $span.to)
    };
}

macro_rules! store {
    ($map:ty, $row:ty, $wide:ty, $narrow:ty) => {
        impl Store<$row> for $map {
            fn load(&mut self, rows: Vec<$row>) {
                self.reserve(rows.len());
                Store::insert(self, rows);
            }

            fn insert(&mut self, rows: Vec<$row>) {
                for row in rows {
                    self.try_insert(row).expect("ids are distinct");
                }
            }

            fn get(&self, ids: &[$wide]) -> u64 {
                checksum(ids, |id| self.get_by_id(id).map_or(0, |row| row.payload))
            }

            fn in_groups(&self, groups: &[$narrow]) -> u64 {
                checksum(groups, |group| checksum(self.get_by_group(group), |row| row.payload))
            }

            fn in_spans(&self, spans: &[Span<$narrow>]) -> u64 {
                checksum(spans, |span| checksum(walk!(self, span), |row| row.payload))
            }

            fn count_spans(&self, spans: &[Span<$narrow>]) -> u64 {
                checksum(spans, |span| walk!(self, span).count() as u64)
            }

            fn pages(&self, offsets: &[usize]) -> u64 {
                let page = |offset| self.iter_by_time().skip(offset).take(PAGE_LENGTH);
                checksum(offsets, |&offset| checksum(page(offset), |row| row.payload))
            }

            fn set_amounts(&mut self, edits: &mut [Edit<$wide, $narrow>]) {
                for Edit { id, value } in edits {
                    self.modify_by_id(id, |row| mem::swap(&mut row.amount, value)).expect("the row exists");
                }
            }

            /// `update_by_id` lends only the fields without a key, and so skips every index.
            fn set_payloads(&mut self, edits: &mut [Edit<$wide, u64>]) {
                for Edit { id, value } in edits {
                    self.update_by_id(&*id, |payload| mem::swap(payload, value)).expect("the row exists");
                }
            }

            fn remove(&mut self, ids: &[$wide]) -> u64 {
                checksum(ids, |id| self.remove_by_id(id).map_or(0, |row| row.payload))
            }
        }
    };
}

store!(MultiIndexNumberRowMap, NumberRow, u64, u32);
store!(MultiIndexStringRowMap, StringRow, String, String);
