//! The locks and atomics of a shared set. This crate's own tests get those of `shuttle`, which explores their interleavings.

#[cfg(all(not(test), target_has_atomic = "64"))]
pub(super) use core::sync::atomic::AtomicU64;
#[cfg(all(not(test), not(target_has_atomic = "64")))]
pub(super) use portable_atomic::AtomicU64;
#[cfg(not(test))]
pub(super) use {
    core::sync::atomic::AtomicBool,
    parking_lot::{Mutex, RwLock, RwLockReadGuard, RwLockWriteGuard},
};
#[cfg(test)]
pub(super) use {
    shuttle::sync::atomic::{AtomicBool, AtomicU64},
    shuttle_parking_lot::{Mutex, RwLock, RwLockReadGuard, RwLockWriteGuard},
};
