//! The rows that `ThenBy` has taken from one end of its first order, and has not given yet.

use crate::result::chunk::{Mask, retain_by, slice_in_chunks};
use crate::support::Id;
use crate::support::id_set::IdSet;
use alloc::vec::Vec;

#[derive(Clone, Default)]
pub(super) struct End {
    /// Rows that all tie in the first order, unsorted. It still holds those that were given from `sorted`.
    group: Vec<Id>,
    /// The first rows of `group` from this end, in their final order. The first `given` of them are consumed.
    pub(super) sorted: Vec<Id>,
    pub(super) given: usize,
    /// The row whose failure to tie ended the group. It is the first of the next group.
    pub(super) next: Option<Id>,
    /// The rows of `group`, once they have been tested.
    members: Option<IdSet>,
}

impl End {
    /// The number of rows that remain in the group.
    #[inline]
    pub(super) fn group_len(&self) -> usize {
        self.group.len().saturating_sub(self.given)
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.group_len() + usize::from(self.next.is_some())
    }

    /// The rows of the group, with those that were given.
    pub(super) fn whole_group(&self) -> &[Id] {
        &self.group
    }

    /// The rows that remain in the group, for a caller that may change them. Their order is forgotten.
    pub(super) fn group_mut(&mut self) -> &mut Vec<Id> {
        if self.group_len() == 0 {
            self.group.clear();
        } else if self.given > 0 {
            let given = id_set(&self.sorted[..self.given]);
            self.group.retain(|&id| !given.contains(id));
        }
        self.sorted.clear();
        (self.given, self.members) = (0, None);
        &mut self.group
    }

    fn forget_given(&mut self) {
        if self.given > 0 {
            let ready = self.sorted.split_off(self.given.min(self.sorted.len()));
            self.group_mut();
            self.sorted = ready;
        }
    }

    pub(super) fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        if self.len() == 0 {
            return 0;
        }
        self.forget_given();
        let members = self.members.get_or_insert_with(|| id_set(&self.group));
        retain_by(ids, mask, |id| members.contains(id) || self.next == Some(id))
    }

    pub(super) fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        self.forget_given();
        slice_in_chunks(&self.group, visit);
        slice_in_chunks(self.next.as_slice(), visit);
    }
}

fn id_set(ids: &[Id]) -> IdSet {
    let mut set = IdSet::new(ids.len(), ids.iter().max().map_or(0, |&last| last as usize + 1));
    ids.iter().for_each(|&id| _ = set.insert(id));
    set
}
