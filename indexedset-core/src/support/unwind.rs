//! Putting things right while a panic unwinds.

/// The work of a guard that a panic drops. It may run user code.
pub(crate) trait Recover {
    fn recover(&mut self);
}

/// Runs a guard's work from its `Drop`, where a second panic would abort the process.
///
/// Without `std` that cannot be prevented.
pub(crate) fn while_unwinding(guard: &mut dyn Recover) {
    #[cfg(feature = "std")]
    drop(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| guard.recover())));
    #[cfg(not(feature = "std"))]
    guard.recover();
}
