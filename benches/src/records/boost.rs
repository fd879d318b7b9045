//! Boost.MultiIndex as a contestant, through the driver in `boost.cpp`.
//!
//! Every `unsafe` call here passes the container that `Boost` owns, and slices with their own lengths.

use std::ffi::c_void;

use super::row::NumberRow;
use super::store::{Edit, PAGE_LENGTH, Span, Store};

type Container = *mut c_void;

unsafe extern "C" {
    fn boost_new() -> Container;
    fn boost_delete(store: Container);
    fn boost_bytes(store: Container) -> usize;
    fn boost_reserve(store: Container, count: usize);
    fn boost_insert(store: Container, rows: *const NumberRow, count: usize);
    fn boost_get(store: Container, ids: *const u64, count: usize) -> u64;
    fn boost_in_groups(store: Container, groups: *const u32, count: usize) -> u64;
    fn boost_in_spans(store: Container, spans: *const Span<u32>, count: usize) -> u64;
    fn boost_count_spans(store: Container, spans: *const Span<u32>, count: usize) -> u64;
    fn boost_pages(store: Container, offsets: *const usize, count: usize, length: usize) -> u64;
    fn boost_set_amounts(store: Container, edits: *mut Edit<u64, u32>, count: usize);
    fn boost_set_payloads(store: Container, edits: *mut Edit<u64, u64>, count: usize);
    fn boost_remove(store: Container, ids: *const u64, count: usize) -> u64;
}

pub struct Boost(Container);

impl Default for Boost {
    fn default() -> Self {
        Self(unsafe { boost_new() })
    }
}

impl Drop for Boost {
    fn drop(&mut self) {
        unsafe { boost_delete(self.0) }
    }
}

impl Store<NumberRow> for Boost {
    fn load(&mut self, rows: Vec<NumberRow>) {
        unsafe { boost_reserve(self.0, rows.len()) };
        self.insert(rows);
    }

    fn insert(&mut self, rows: Vec<NumberRow>) {
        unsafe { boost_insert(self.0, rows.as_ptr(), rows.len()) }
    }

    fn get(&self, ids: &[u64]) -> u64 {
        unsafe { boost_get(self.0, ids.as_ptr(), ids.len()) }
    }

    fn in_groups(&self, groups: &[u32]) -> u64 {
        unsafe { boost_in_groups(self.0, groups.as_ptr(), groups.len()) }
    }

    fn in_spans(&self, spans: &[Span<u32>]) -> u64 {
        unsafe { boost_in_spans(self.0, spans.as_ptr(), spans.len()) }
    }

    fn count_spans(&self, spans: &[Span<u32>]) -> u64 {
        unsafe { boost_count_spans(self.0, spans.as_ptr(), spans.len()) }
    }

    fn pages(&self, offsets: &[usize]) -> u64 {
        unsafe { boost_pages(self.0, offsets.as_ptr(), offsets.len(), PAGE_LENGTH) }
    }

    fn set_amounts(&mut self, edits: &mut [Edit<u64, u32>]) {
        unsafe { boost_set_amounts(self.0, edits.as_mut_ptr(), edits.len()) }
    }

    fn set_payloads(&mut self, edits: &mut [Edit<u64, u64>]) {
        unsafe { boost_set_payloads(self.0, edits.as_mut_ptr(), edits.len()) }
    }

    fn remove(&mut self, ids: &[u64]) -> u64 {
        unsafe { boost_remove(self.0, ids.as_ptr(), ids.len()) }
    }

    fn foreign_bytes(&self) -> usize {
        unsafe { boost_bytes(self.0) }
    }
}
