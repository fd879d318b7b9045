//! Cleaning up after a panic in user code.

/// Calls `clean_up` with `state` if it is dropped. Code that gets past the risk calls `mem::forget` on it.
///
/// The crate `scopeguard` does the same with several more functions, which a debug build would compile for each row type.
pub(crate) struct Guard<State, CleanUp: FnMut(&mut State)> {
    pub(crate) state: State,
    /// It may run user code. With `std`, a panic in it is ignored, since a second panic would abort the process.
    pub(crate) clean_up: CleanUp,
}

impl<State, CleanUp: FnMut(&mut State)> Drop for Guard<State, CleanUp> {
    #[cold]
    fn drop(&mut self) {
        run_ignoring_panic(self);
    }
}

/// Lets all guards share one copy of `catch_unwind`. The vtable of a `dyn FnMut` would need more functions.
trait Run {
    fn run(&mut self);
}

impl<State, CleanUp: FnMut(&mut State)> Run for Guard<State, CleanUp> {
    fn run(&mut self) {
        (self.clean_up)(&mut self.state);
    }
}

fn run_ignoring_panic(guard: &mut dyn Run) {
    #[cfg(feature = "std")]
    ignore_panic(|| guard.run());
    #[cfg(not(feature = "std"))]
    guard.run();
}

/// Runs user code whose panic must not reach the caller, who may be unwinding already. The panic hook still reports it.
#[cfg(feature = "std")]
pub(crate) fn ignore_panic(work: impl FnOnce()) {
    drop(std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)));
}
