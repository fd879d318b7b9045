//! The sequence of a `sequenced` set: a ring of slots, linked both ways. The engine keeps it as it keeps an index.
//!
//! A row only ever joins at an end, so a stamp beyond all earlier ones tells in O(1) which of two rows comes first.
//!
//! Invariants:
//! 1. `links` is empty, or starts with the anchor. The node of a slot is its number plus one.
//! 2. The ring holds the anchor and the node of each row. Stamps rise from its front to its back.
//! 3. A slot's node is in the ring exactly if its stamp is not zero.

use super::ranks::Ranks;
use crate::index::{Cause, Maintenance, forward_maintenance};
use crate::store::Store;
use crate::support::journal::Journal;
use crate::support::lazy::Lazy;
use crate::support::{Id, cover, grow, prefetch, trim};
use crate::wiring::visit::Classified;
use crate::wiring::{Reads, Staged, Wired, Write};
use alloc::vec::Vec;

pub(super) type Node = u32;

/// It stands before the front and after the back, so that no link is ever missing.
const ANCHOR: Node = 0;

/// Stamps move away from this, down for the front and up for the back.
pub(super) const MIDDLE: u64 = 1 << 63;

#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub(super) previous: Node,
    pub(super) next: Node,
    pub(super) stamp: u64,
}

#[derive(Clone, Default)]
pub struct SlotList {
    pub(super) links: Vec<Link>,
    /// How often a row has joined at either end.
    joins: u64,
    ranks: Lazy<Ranks>,
    journal: Journal<Step, ()>,
}

enum Step {
    Attached(Node),
    Detached(Node, Link),
}

impl SlotList {
    #[inline]
    pub(super) fn anchor(&self) -> Link {
        self.links.first().copied().unwrap_or_default()
    }

    #[inline]
    pub fn front(&self) -> Option<Id> {
        self.anchor().next.checked_sub(1)
    }

    #[inline]
    pub fn back(&self) -> Option<Id> {
        self.anchor().previous.checked_sub(1)
    }

    #[inline]
    fn holds(&self, slot: Id) -> bool {
        self.links.get(slot as usize + 1).is_some_and(|link| link.stamp != 0)
    }

    #[inline]
    fn attach(links: &mut [Link], node: Node, link: Link) {
        links[node as usize] = link;
        links[link.previous as usize].next = node;
        links[link.next as usize].previous = node;
    }

    #[inline]
    fn detach(links: &mut [Link], node: Node) -> Link {
        let link = core::mem::take(&mut links[node as usize]);
        links[link.previous as usize].next = link.next;
        links[link.next as usize].previous = link.previous;
        link
    }

    /// The link of a node that joins at one end. `anchor` has the two ends.
    #[inline]
    fn link_at_end(joins: &mut u64, anchor: Link, back: bool) -> Link {
        *joins += 1;
        match back {
            true => Link { previous: anchor.previous, next: ANCHOR, stamp: MIDDLE + *joins },
            false => Link { previous: ANCHOR, next: anchor.next, stamp: MIDDLE - *joins },
        }
    }

    #[inline]
    fn push(&mut self, slot: Id) {
        cover(&mut self.links, slot + 1);
        self.update_ranks(slot + 1, Some(true));
        let link = Self::link_at_end(&mut self.joins, self.links[ANCHOR as usize], true);
        Self::attach(&mut self.links, slot + 1, link);
        self.journal.record(Step::Attached(slot + 1));
    }

    /// The positions of the rows. The first call costs O(n).
    pub(super) fn ranks(&self) -> Option<&Ranks> {
        let next = |&node: &Node| Some(self.links[node as usize].next).filter(|&next| next != ANCHOR);
        let nodes = core::iter::successors(next(&ANCHOR), next);
        self.ranks.get_or_build(|| Ranks::new(nodes.map(|node| (self.links[node as usize].stamp, node))))
    }

    /// Gives a row's new place at one end to the ranks, before the ring has it. `None` means that it leaves the ring.
    #[inline]
    fn update_ranks(&mut self, node: Node, back: Option<bool>) {
        #[cold]
        #[inline(never)]
        fn update(list: &mut SlotList, node: Node, back: Option<bool>) {
            let (old, mut joins, anchor) = (list.links[node as usize].stamp, list.joins, list.anchor());
            list.ranks.update(|ranks| {
                if old != 0 {
                    ranks.leave(old);
                }
                if let Some(back) = back {
                    ranks.join(SlotList::link_at_end(&mut joins, anchor, back).stamp, node);
                }
            });
            if list.ranks.get().is_some_and(Ranks::is_mostly_vacant) {
                list.ranks = Lazy::new();
            }
        }
        if self.ranks.get_mut().is_some() {
            update(self, node, back);
        }
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn move_to_end(&mut self, slot: Id, back: bool) {
        let node = slot + 1;
        if self.journal.is_open() || self.ranks.get_mut().is_some() {
            self.record_move(node, back);
        }
        let links = self.links.as_mut_slice();
        // Every load comes before every store, so that none waits to learn a store's address.
        let (Link { previous, next, .. }, anchor) = (links[node as usize], links[ANCHOR as usize]);
        if (if back { next } else { previous }) != ANCHOR {
            let link = Self::link_at_end(&mut self.joins, anchor, back);
            links[previous as usize].next = next;
            links[next as usize].previous = previous;
            Self::attach(links, node, link);
        }
    }

    #[cold]
    #[inline(never)]
    fn record_move(&mut self, node: Node, back: bool) {
        if (if back { self.anchor().previous } else { self.anchor().next }) != node {
            self.update_ranks(node, Some(back));
        }
        self.journal.record(Step::Detached(node, self.links[node as usize]));
        self.journal.record(Step::Attached(node));
    }
}

impl Reads for SlotList {
    type Reader<Row> = ();
}

impl Wired for SlotList {
    fn new() -> Self {
        Self::default()
    }

    fn duplicate(&self) -> Self {
        self.clone()
    }

    #[inline]
    fn staged(&mut self) -> &mut impl Staged {
        self
    }

    #[inline]
    fn plan<Row>(&mut self, _write: &Write<'_, Row>, (): ()) -> Result<(), Cause> {
        Ok(())
    }

    fn load<Row>(&mut self, _store: &Store<Row>, slots: &[Id], (): ()) -> Result<(), (Id, Cause)> {
        slots.iter().for_each(|&slot| self.push(slot));
        Ok(())
    }

    fn classify<Row>(&self, _rows: &[&Row], (): ()) -> Vec<Classified> {
        Vec::new()
    }

    fn check<Row>(&self, store: &Store<Row>, (): ()) {
        let slots = Vec::from_iter((0..store.slot_count()).filter(|&slot| store.get(slot).is_some()));
        assert!(slots.iter().all(|&slot| self.holds(slot)), "each row is in the sequence");
        assert_eq!(self.links.iter().skip(1).filter(|link| link.stamp != 0).count(), slots.len(), "only rows are");
        let (mut node, mut stamp) = (ANCHOR, 0);
        for position in 0..slots.len() {
            let next = self.links[node as usize].next;
            let link = self.links[next as usize];
            assert!(next != ANCHOR && link.previous == node && link.stamp > stamp, "links agree, and stamps rise");
            let is_ranked = |ranks: &Ranks| (ranks.position(link.stamp), ranks.node_at(position)) == (position, next);
            assert!(self.ranks.get().is_none_or(is_ranked), "the ranks agree with the ring");
            (node, stamp) = (next, link.stamp);
        }
        let after_last = self.links.get(node as usize).map_or(ANCHOR, |link| link.next);
        assert_eq!((self.anchor().previous, after_last), (node, ANCHOR), "the ring is closed");
    }
}

impl Staged for SlotList {
    /// An edited row is in the ring already, and keeps its place.
    #[inline]
    fn apply(&mut self, slot: Id) {
        if !self.holds(slot) {
            self.push(slot);
        }
    }

    #[inline]
    fn abandon(&mut self) {}
}

impl Maintenance for SlotList {
    #[inline]
    fn prefetch(&self, slot: Id) {
        prefetch::item(&self.links, slot as usize + 1);
    }

    #[inline]
    fn unlink(&mut self, slot: Id) {
        if self.holds(slot) {
            self.update_ranks(slot + 1, None);
            let link = Self::detach(&mut self.links, slot + 1);
            self.journal.record(Step::Detached(slot + 1, link));
        }
    }

    forward_maintenance!(begin(), commit() => [journal]);

    fn rollback(&mut self) {
        while let Some(step) = self.journal.undo() {
            self.ranks = Lazy::default();
            match step {
                Step::Attached(node) => _ = Self::detach(&mut self.links, node),
                Step::Detached(node, link) => Self::attach(&mut self.links, node, link),
            }
        }
    }

    #[inline]
    fn drop_removed(&mut self) {}

    fn reserve(&mut self, additional: usize) {
        if additional > 0 {
            let anchor = usize::from(self.links.is_empty());
            grow(&mut self.links, additional + anchor);
        }
    }

    fn shrink_to_fit(&mut self) {
        trim(&mut self.links, |link| link.stamp != 0);
        self.ranks = Lazy::default();
    }
}
