//! What the engine asks of every index of a set alike. Each is a type, so that only the chores
//! that a program uses are compiled.

use super::Staged;
use crate::support::Id;

pub trait Chore: Copy {
    fn run(self, index: &mut impl Staged);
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
    Refine => refine;
    Apply(slot: Id) => apply;
    Abandon => abandon;
    Preload(slot: Id) => preload;
    Unlink(slot: Id) => unlink;
    Sweep => sweep;
    Begin => begin;
    Commit => commit;
    Rollback => rollback;
    Reserve(additional: usize) => reserve;
    Shrink => shrink_to_fit;
}
