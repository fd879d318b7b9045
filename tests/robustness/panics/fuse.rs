//! One countdown that all user code shares, and a ledger of the values that are alive.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// A kind of user code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Call {
    Method,
    EachItem,
    Hash,
    Eq,
    Ord,
    Clone,
    Drop,
    Comparer,
    Hasher,
    Analyzer,
    Aggregate,
    Closure,
    BatchItem,
}

#[derive(Clone, Copy, Debug)]
pub struct Fuse {
    /// How many calls pass before one panics.
    pub spared: usize,
    /// Whether all later calls panic too, but for `Drop`.
    pub persists: bool,
}

impl Fuse {
    pub const ENDLESS: Self = Self { spared: usize::MAX, persists: false };
}

#[derive(Clone, Copy)]
pub struct Burn {
    pub calls: usize,
    pub fired: Option<Call>,
}

struct Injected;

thread_local! {
    static LIT: Cell<Option<(Fuse, Burn)>> = const { Cell::new(None) };
    static IS_ALIVE: RefCell<Vec<bool>> = const { RefCell::new(Vec::new()) };
    static ALIVE: Cell<usize> = const { Cell::new(0) };
}

/// Panics without running the panic hook, so nothing is printed.
pub fn explode() -> ! {
    resume_unwind(Box::new(Injected))
}

pub fn tick(call: Call) {
    let Some((fuse, Burn { calls, fired })) = LIT.get() else { return };
    // A `Drop` that panics during an unwind aborts in any Rust program.
    if call == Call::Drop && std::thread::panicking() {
        return;
    }
    let fires = calls == fuse.spared || (fired.is_some() && fuse.persists && call != Call::Drop);
    LIT.set(Some((fuse, Burn { calls: calls + 1, fired: fired.or(fires.then_some(call)) })));
    if fires {
        explode();
    }
}

/// Runs `work` with the fuse lit. A panic that was not injected fails the test.
pub fn burn(fuse: Fuse, work: impl FnOnce()) -> Burn {
    LIT.set(Some((fuse, Burn { calls: 0, fired: None })));
    let outcome = catch_unwind(AssertUnwindSafe(work));
    let (_, burn) = LIT.take().expect("fuses do not nest");
    match outcome {
        Err(payload) if !payload.is::<Injected>() => resume_unwind(payload),
        Err(_) => {}
        Ok(()) => assert_eq!(burn.fired, None, "the set swallowed a panic"),
    }
    burn
}

/// Runs the test's own code, whose calls do not count.
pub fn paused<T>(work: impl FnOnce() -> T) -> T {
    let lit = LIT.take();
    let result = work();
    LIT.set(lit);
    result
}

pub fn tokens_alive() -> usize {
    ALIVE.get()
}

/// Part of each row, key and aggregate state. It ticks when it is cloned or dropped.
pub struct Token(usize);

impl Token {
    pub fn new() -> Self {
        ALIVE.set(ALIVE.get() + 1);
        IS_ALIVE.with_borrow_mut(|is_alive| {
            is_alive.push(true);
            Self(is_alive.len() - 1)
        })
    }
}

impl Clone for Token {
    fn clone(&self) -> Self {
        tick(Call::Clone);
        Self::new()
    }
}

impl Drop for Token {
    fn drop(&mut self) {
        assert!(IS_ALIVE.with_borrow_mut(|is_alive| std::mem::take(&mut is_alive[self.0])), "dropped twice");
        ALIVE.set(ALIVE.get() - 1);
        tick(Call::Drop);
    }
}
