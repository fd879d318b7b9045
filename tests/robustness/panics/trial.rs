//! Runs one write with one fuse, inside or outside transactions, and asserts the outcome.

use super::audit::{Picture, write_again};
use super::fuse::{Burn, Call, Fuse, burn, paused};
use super::item::{ItemSet, Spec};
use super::operation::Write;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setting {
    Alone,
    Commits,
    Fails,
    InnerCommitsOuterFails,
    InnerFailsOuterCommits,
    CaughtThenCommits,
    CaughtThenFails,
}

use Setting::*;

pub const SETTINGS: [Setting; 7] =
    [Alone, Commits, Fails, InnerCommitsOuterFails, InnerFailsOuterCommits, CaughtThenCommits, CaughtThenFails];

pub struct Trial {
    pub write: Write,
    pub before: Picture,
    finished: Vec<Spec>,
}

impl Trial {
    pub fn new(write: Write, set: &ItemSet) -> Self {
        let mut copy = set.clone();
        burn(Fuse::ENDLESS, || write.run(&mut copy));
        Self { write, before: Picture::of(set), finished: Picture::of(&copy).specs() }
    }

    pub fn run(&self, set: &mut ItemSet, setting: Setting, fuse: Fuse) -> Burn {
        match setting {
            Alone => self.alone(set, fuse),
            Commits => self.commits(set, fuse),
            Fails => self.undone(set, fuse, |set| self.fails(set)),
            InnerCommitsOuterFails => self.undone(set, fuse, |set| {
                let outcome = set.transaction(|set| {
                    set.transaction(|set| self.succeeds(set))?;
                    Err::<(), ()>(())
                });
                assert!(outcome.is_err());
            }),
            InnerFailsOuterCommits => self.goes_on(set, true, |set| self.undone(set, fuse, |set| self.fails(set))),
            CaughtThenCommits => self.goes_on(set, true, |set| self.alone(set, fuse)),
            CaughtThenFails => self.goes_on(set, false, |set| self.alone(set, fuse)),
        }
    }

    fn succeeds(&self, set: &mut ItemSet) -> Result<(), ()> {
        self.write.run(set);
        Ok(())
    }

    fn fails(&self, set: &mut ItemSet) {
        assert!(set.transaction(|set| self.succeeds(set).and(Err::<(), ()>(()))).is_err());
    }

    fn alone(&self, set: &mut ItemSet, fuse: Fuse) -> Burn {
        let burn = burn(fuse, || self.write.run(set));
        self.write.judge(fuse, burn.fired, &self.before, &self.finished, &Picture::of(set));
        burn
    }

    fn commits(&self, set: &mut ItemSet, fuse: Fuse) -> Burn {
        let mut at_end_of_body = None;
        let burn = burn(fuse, || {
            let body =
                |set: &mut ItemSet| self.succeeds(set).map(|()| at_end_of_body = Some(paused(|| Picture::of(set))));
            set.transaction(body).unwrap();
        });
        if at_end_of_body.is_some() {
            assert!(matches!(burn.fired, None | Some(Call::Drop)), "a commit runs no user code but `Drop`");
        }
        assert_eq!(&Picture::of(set), at_end_of_body.as_ref().unwrap_or(&self.before));
        burn
    }

    fn undone(&self, set: &mut ItemSet, fuse: Fuse, work: impl FnOnce(&mut ItemSet)) -> Burn {
        let burn = burn(fuse, || work(set));
        assert_eq!(Picture::of(set), self.before);
        burn
    }

    /// Runs `work`, which catches its panic, in a transaction that then writes some more.
    fn goes_on(&self, set: &mut ItemSet, commits: bool, work: impl FnOnce(&mut ItemSet) -> Burn) -> Burn {
        let outcome = set.transaction(|set| {
            let burn = work(set);
            write_again(set);
            if commits { Ok((burn, Picture::of(set))) } else { Err(burn) }
        });
        let (burn, expected) = outcome.unwrap_or_else(|burn| (burn, self.before.clone()));
        assert_eq!(Picture::of(set), expected);
        burn
    }
}
