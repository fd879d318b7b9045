//! What the engine asks of every index of a set alike. Operations are types, so that only those that a
//! program uses are compiled.

use super::Staged;
use crate::support::Id;

pub trait IndexOp: Copy {
    fn run(self, index: &mut impl Staged);
}

/// The operations of any write. They are one type, so that a debug build compiles one pass over a set's
/// indexes for them all. An optimised build inlines the whole pass, and keeps just one arm.
#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Refine,
    Apply(Id),
    Abandon,
    Prefetch(Id),
    Unlink(Id),
    /// Drops the keys that a write took out. This runs user code.
    DropRemoved,
}

impl IndexOp for Phase {
    #[cfg_attr(for_speed, inline(always))]
    fn run(self, index: &mut impl Staged) {
        match self {
            Self::Refine => index.refine(),
            Self::Apply(slot) => index.apply(slot),
            Self::Abandon => index.abandon(),
            Self::Prefetch(slot) => index.prefetch(slot),
            Self::Unlink(slot) => index.unlink(slot),
            Self::DropRemoved => index.drop_removed(),
        }
    }
}

macro_rules! index_ops {
    ($($op:ident$(($value:ident: $kind:ty))? => $method:ident;)*) => {$(
        #[derive(Clone, Copy)]
        pub(crate) struct $op$((pub(crate) $kind))?;

        impl IndexOp for $op {
            #[inline]
            fn run(self, index: &mut impl Staged) {
                $(let Self($value) = self;)?
                index.$method($($value)?);
            }
        }
    )*};
}

index_ops! {
    Begin => begin;
    Commit => commit;
    Rollback => rollback;
    Reserve(additional: usize) => reserve;
    Shrink => shrink_to_fit;
}
