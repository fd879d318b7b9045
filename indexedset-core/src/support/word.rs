//! 64 bits that threads may share, also on targets whose atomics are narrower.

use core::sync::atomic::{self, Ordering::Relaxed};

/// A load beside a store may mix their halves, so racing stores must agree.
#[derive(Default)]
pub struct Word {
    #[cfg(target_has_atomic = "64")]
    bits: atomic::AtomicU64,
    #[cfg(not(target_has_atomic = "64"))]
    halves: [atomic::AtomicU32; 2],
}

impl Word {
    #[inline]
    pub(crate) fn load(&self) -> u64 {
        #[cfg(target_has_atomic = "64")]
        return self.bits.load(Relaxed);
        #[cfg(not(target_has_atomic = "64"))]
        return u64::from(self.halves[0].load(Relaxed)) | u64::from(self.halves[1].load(Relaxed)) << 32;
    }

    #[inline]
    pub(crate) fn store(&self, bits: u64) {
        #[cfg(target_has_atomic = "64")]
        self.bits.store(bits, Relaxed);
        #[cfg(not(target_has_atomic = "64"))]
        self.halves.iter().zip([bits, bits >> 32]).for_each(|(half, bits)| half.store(bits as u32, Relaxed));
    }
}
