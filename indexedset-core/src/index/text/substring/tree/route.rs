//! The way from the root to a leaf.

/// The child that a search took at each of the first levels, a byte each. It is only a hint.
#[derive(Clone, Copy, Default)]
pub struct Route(u64);

impl Route {
    #[inline]
    pub fn with(self, depth: u32, child: usize) -> Self {
        Self(self.0 | u64::from(child as u8).checked_shl(8 * depth).unwrap_or(0))
    }

    #[inline]
    pub fn first(self) -> usize {
        (self.0 as u8).into()
    }

    #[inline]
    pub fn rest(self) -> Self {
        Self(self.0 >> 8)
    }
}
