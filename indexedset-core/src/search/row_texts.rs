//! The texts of one row as it spells them. The indexes keep only folded copies.

use alloc::string::String;
use alloc::vec::Vec;

/// Generated code fills it, key by key in the order of the set's text sources.
#[derive(Default)]
pub struct RowTexts {
    pub(super) keys: Vec<KeyTexts>,
    item: usize,
}

pub(super) struct KeyTexts {
    pub(super) name: &'static str,
    /// Each text, after its place in the key's collection.
    pub(super) items: Vec<(usize, String)>,
}

impl RowTexts {
    pub fn begin_key(&mut self, name: &'static str) {
        self.keys.push(KeyTexts { name, items: Vec::new() });
        self.item = 0;
    }

    pub fn push(&mut self, text: &str) {
        self.keys.last_mut().expect("a key was begun").items.push((self.item, text.into()));
    }

    pub fn end_item(&mut self) {
        self.item += 1;
    }
}
