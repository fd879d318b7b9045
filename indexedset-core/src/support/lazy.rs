//! A table that the first read to need it builds, and that writes then keep up to date or drop.
//!
//! Until then a write pays one test for it. Without `std` there is no cell that readers can share, so it is never built
//! and readers take their slow path.

#[cfg(feature = "std")]
type Cell<T> = std::sync::OnceLock<alloc::boxed::Box<T>>;
#[cfg(not(feature = "std"))]
type Cell<T> = core::marker::PhantomData<T>;

#[derive(Clone)]
pub(crate) struct Lazy<T>(Cell<T>);

#[cfg(feature = "std")]
impl<T> Lazy<T> {
    pub(crate) const fn new() -> Self {
        Self(Cell::new())
    }

    #[inline]
    pub(crate) fn get(&self) -> Option<&T> {
        self.0.get().map(|built| &**built)
    }

    /// Writes call this and not `get`, whose atomic load keeps the compiler from reusing earlier loads.
    #[inline]
    pub(crate) fn get_mut(&mut self) -> Option<&mut T> {
        self.0.get_mut().map(|built| &mut **built)
    }

    #[inline]
    pub(crate) fn get_or_build(&self, build: impl FnOnce() -> T) -> Option<&T> {
        Some(self.0.get_or_init(|| build().into()))
    }

    /// Calls `update` if the table is built. The call is out of line, to keep writes small.
    #[inline]
    pub(crate) fn update(&mut self, update: impl FnOnce(&mut T)) {
        #[cold]
        #[inline(never)]
        fn run<T>(cell: &mut Cell<T>, update: impl FnOnce(&mut T)) {
            if let Some(built) = cell.get_mut() {
                update(built);
            }
        }
        if self.get_mut().is_some() {
            run(&mut self.0, update);
        }
    }
}

#[cfg(not(feature = "std"))]
impl<T> Lazy<T> {
    pub(crate) const fn new() -> Self {
        Self(core::marker::PhantomData)
    }

    pub(crate) fn get(&self) -> Option<&T> {
        None
    }

    pub(crate) fn get_mut(&mut self) -> Option<&mut T> {
        None
    }

    pub(crate) fn get_or_build(&self, _build: impl FnOnce() -> T) -> Option<&T> {
        None
    }

    pub(crate) fn update(&mut self, _update: impl FnOnce(&mut T)) {}
}

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self::new()
    }
}
