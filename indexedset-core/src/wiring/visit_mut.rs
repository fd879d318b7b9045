//! The visitors that change indexes. Each is a type, so a program compiles only those that it uses.

use super::key_copy::Changed;
use super::{Refusal, Staged, Wired, Write};
use crate::index::{Cause, Maintenance};
use crate::store::Store;
use crate::support::Id;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// One operation on every index of a set.
pub trait IndexVisitorMut<Row> {
    /// `Keys::visit_mut` calls this once for each index, in the order in which the keys are declared.
    ///
    /// `read` reads the index's key from a row. `name` and `bit` are that key's name and its bit in [`Changed`].
    fn visit<const CHECKED: bool, W: Wired<CHECKED>>(
        &mut self,
        index: &mut W,
        read: W::Reader<Row>,
        name: &'static str,
        bit: Changed,
    );
}

/// Plans a write in the indexes of the `changed` keys, up to the first that refuses the row. This runs user code.
pub(crate) struct Plan<'write, Row> {
    pub(crate) write: &'write Write<'write, Row>,
    pub(crate) changed: Changed,
    pub(crate) refusal: Option<Refusal>,
}

impl<Row> IndexVisitorMut<Row> for Plan<'_, Row> {
    #[cfg_attr(for_speed, inline(always))]
    fn visit<const C: bool, W: Wired<C>>(
        &mut self,
        index: &mut W,
        read: W::Reader<Row>,
        key: &'static str,
        bit: Changed,
    ) {
        if self.changed & bit != 0 {
            stop_if_refused(index.plan(self.write, read), key, &mut self.changed, &mut self.refusal);
        }
    }
}

/// It is not generic, so a debug build compiles it once, and not for each index of each set.
#[cfg_attr(for_speed, inline(always))]
fn stop_if_refused(plan: Result<(), Cause>, key: &'static str, changed: &mut Changed, refusal: &mut Option<Refusal>) {
    if let Err(cause) = plan {
        (*changed, *refusal) = (0, Some(Refusal { key, cause }));
    }
}

/// Indexes a batch of rows that are already in the store. This runs user code.
pub(crate) struct Load<'load, Row> {
    pub(crate) store: &'load Store<Row>,
    /// The batch. A refusal cuts it off before the refused row, so a later index can only refuse an earlier row.
    pub(crate) slots: &'load [Id],
    pub(crate) refusal: Option<Refusal>,
}

impl<Row> IndexVisitorMut<Row> for Load<'_, Row> {
    fn visit<const C: bool, W: Wired<C>>(
        &mut self,
        index: &mut W,
        read: W::Reader<Row>,
        key: &'static str,
        _: Changed,
    ) {
        if let Err((refused, cause)) = index.load(self.store, self.slots, read) {
            (self.slots, self.refusal) = (before(self.slots, refused), Some(Refusal { key, cause }));
        }
    }
}

fn before(slots: &[Id], refused: Id) -> &[Id] {
    &slots[..slots.iter().position(|&slot| slot == refused).expect("the row is in the batch")]
}

/// Unlinks the other rows that clash with `row`, each from only the indexes in which it does. This runs user code.
pub(crate) struct Displace<'write, Row> {
    pub(crate) store: &'write Store<Row>,
    pub(crate) row: &'write Row,
    pub(crate) slot: Id,
    pub(crate) displaced: &'write mut BTreeSet<Id>,
}

impl<Row> IndexVisitorMut<Row> for Displace<'_, Row> {
    fn visit<const C: bool, W: Wired<C>>(&mut self, index: &mut W, read: W::Reader<Row>, _: &str, _: Changed) {
        let mut conflicts = Vec::new();
        index.conflicts(self.store, self.row, read, &mut conflicts);
        for conflict in conflicts.into_iter().filter(|&conflict| conflict != self.slot) {
            index.staged().unlink(conflict);
            self.displaced.insert(conflict);
        }
    }
}

/// The steps of a write after [`Plan`]. Each calls the method of the same name in `Staged` or `Maintenance`.
///
/// They are one type, so that a debug build compiles one pass over a set's indexes for them all. An
/// optimised build inlines the whole pass, and keeps just one arm.
#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Refine,
    Apply(Id),
    Abandon,
    Prefetch(Id),
    Unlink(Id),
    DropRemoved,
}

impl Phase {
    /// It is not generic over the row, so sets with the same type of index share it.
    #[cfg_attr(for_speed, inline(always))]
    fn run(self, index: &mut impl Staged) {
        match self {
            // An edit leaves most keys alone, and those should cost no call.
            Self::Refine | Self::Apply(_) if !index.has_work() => {}
            Self::Refine => index.refine(),
            Self::Apply(slot) => index.apply(slot),
            Self::Abandon => index.abandon(),
            Self::Prefetch(slot) => index.prefetch(slot),
            Self::Unlink(slot) => index.unlink(slot),
            Self::DropRemoved => index.drop_removed(),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Transaction {
    Begin,
    Commit,
    Rollback,
}

/// Makes room for this many more rows.
pub(crate) struct Reserve(pub(crate) usize);

pub(crate) struct Shrink;

/// Implements the visitors that read no key.
macro_rules! visitors {
    ($($visitor:ty: |$this:pat_param, $index:ident| $body:expr;)*) => {$(
        impl<Row> IndexVisitorMut<Row> for $visitor {
            #[cfg_attr(for_speed, inline(always))]
            fn visit<const C: bool, W: Wired<C>>(&mut self, index: &mut W, _: W::Reader<Row>, _: &str, _: Changed) {
                let ($this, $index) = (self, index.staged());
                $body
            }
        }
    )*};
}

visitors! {
    Phase: |phase, index| phase.run(index);
    Reserve: |Reserve(additional), index| index.reserve(*additional);
    Shrink: |_, index| index.shrink_to_fit();
    Transaction: |step, index| match step {
        Transaction::Begin => index.begin(),
        Transaction::Commit => index.commit(),
        Transaction::Rollback => index.rollback(),
    };
}
