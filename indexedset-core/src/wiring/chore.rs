//! What the engine asks of every index of a set alike. Chores are types, so that only those that a
//! program uses are compiled.

use super::Staged;
use crate::support::Id;

pub trait Chore: Copy {
    fn run(self, index: &mut impl Staged);
}

/// The chores of any write. They are one type, so that a debug build compiles one pass over a set's
/// indexes for them all. An optimised build inlines the whole pass, and keeps just one arm.
#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Refine,
    Apply(Id),
    Abandon,
    Preload(Id),
    Unlink(Id),
    /// Drops the keys that a write took out. This runs user code.
    Sweep,
}

impl Chore for Phase {
    #[cfg_attr(for_speed, inline(always))]
    fn run(self, index: &mut impl Staged) {
        match self {
            Self::Refine => index.refine(),
            Self::Apply(slot) => index.apply(slot),
            Self::Abandon => index.abandon(),
            Self::Preload(slot) => index.preload(slot),
            Self::Unlink(slot) => index.unlink(slot),
            Self::Sweep => index.sweep(),
        }
    }
}

macro_rules! chores {
    ($($chore:ident$(($value:ident: $kind:ty))? => $method:ident;)*) => {$(
        #[derive(Clone, Copy)]
        pub(crate) struct $chore$((pub(crate) $kind))?;

        impl Chore for $chore {
            #[inline]
            fn run(self, index: &mut impl Staged) {
                $(let Self($value) = self;)?
                index.$method($($value)?);
            }
        }
    )*};
}

chores! {
    Begin => begin;
    Commit => commit;
    Rollback => rollback;
    Reserve(additional: usize) => reserve;
    Shrink => shrink_to_fit;
}
