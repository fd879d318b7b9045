//! `indexedset` as a contestant.

use std::mem;

use super::row::{NumberRow, NumberRowSet, StringRow, StringRowSet};
use super::store::{Edit, PAGE_LENGTH, Span, Store};
use crate::contest::checksum;

macro_rules! store {
    ($set:ty, $row:ty, $wide:ty, $narrow:ty) => {
        impl Store<$row> for $set {
            fn load(&mut self, rows: Vec<$row>) {
                *self = Self::try_from_iter(rows).expect("ids are distinct");
            }

            fn insert(&mut self, rows: Vec<$row>) {
                for row in rows {
                    self.insert(row).expect("ids are distinct");
                }
            }

            fn get(&self, ids: &[$wide]) -> u64 {
                checksum(ids, |id| self.get(id).map_or(0, |row| row.payload))
            }

            fn in_groups(&self, groups: &[$narrow]) -> u64 {
                checksum(groups, |group| checksum(self.where_group(group), |row| row.payload))
            }

            fn in_spans(&self, spans: &[Span<$narrow>]) -> u64 {
                checksum(spans, |span| checksum(self.range_amount(&span.from..&span.to), |row| row.payload))
            }

            fn count_spans(&self, spans: &[Span<$narrow>]) -> u64 {
                checksum(spans, |span| self.range_amount(&span.from..&span.to).count() as u64)
            }

            fn pages(&self, offsets: &[usize]) -> u64 {
                checksum(offsets, |&offset| {
                    checksum(self.order_by_time().skip(offset).take(PAGE_LENGTH), |row| row.payload)
                })
            }

            fn set_amounts(&mut self, edits: &mut [Edit<$wide, $narrow>]) {
                for Edit { id, value } in edits {
                    self.modify(&*id, |row| mem::swap(&mut row.amount, value)).expect("the row exists");
                }
            }

            fn set_payloads(&mut self, edits: &mut [Edit<$wide, u64>]) {
                for Edit { id, value } in edits {
                    self.modify(&*id, |row| mem::swap(&mut row.payload, value)).expect("the row exists");
                }
            }

            fn remove(&mut self, ids: &[$wide]) -> u64 {
                checksum(ids, |id| self.remove(id).map_or(0, |row| row.payload))
            }
        }
    };
}

store!(NumberRowSet, NumberRow, u64, u32);
store!(StringRowSet, StringRow, String, String);
