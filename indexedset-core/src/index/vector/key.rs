//! The types that a `vector` key takes, and the code that the index keeps of one.

use super::columns::{BLOCK, Columns};
use super::kernels::with_best_instructions;
use super::metric::Metric;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// An array of `f32`. Its length is a constant, so the loops over it are unrolled.
pub trait Vector: AsRef<[f32]> {
    const LEN: usize;
}

impl<const LEN: usize> Vector for [f32; LEN] {
    const LEN: usize = LEN;
}

/// The type of a `vector` key. It takes `CHECKED`, for the reason that `Wired` gives.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a vector of known length",
    label = "`vector` needs `[f32; N]` or `Box<[f32; N]>`",
    note = "for a `Vec<f32>`, put `vector` on a method that returns `Option<&[f32; N]>`: `self.values.as_slice().try_into().ok()`",
    note = "for a collection of vectors, add `each`"
)]
pub trait VectorKey<const CHECKED: bool = true> {
    type Array: Vector;
    const HOLDS: bool = true;
    fn parts(&self) -> &[f32];
}

#[diagnostic::do_not_recommend]
impl<const LEN: usize> VectorKey for [f32; LEN] {
    type Array = Self;

    #[inline]
    fn parts(&self) -> &[f32] {
        self
    }
}

macro_rules! behind {
    ($($(#[$cfg:meta])? $pointer:ty),*) => {$(
        $(#[$cfg])?
        #[diagnostic::do_not_recommend]
        impl<const LEN: usize> VectorKey for $pointer {
            type Array = [f32; LEN];

            #[inline]
            fn parts(&self) -> &[f32] {
                self.as_slice()
            }
        }
    )*};
}

behind!(&[f32; LEN], Box<[f32; LEN]>, alloc::rc::Rc<[f32; LEN]>, #[cfg(target_has_atomic = "ptr")] alloc::sync::Arc<[f32; LEN]>);

/// A way to compress a *direction*, which is a vector of length 1 or all zero, into a short list of units.
pub trait Coding: 'static {
    type Unit: Copy + Ord + Send + Sync;
    /// A query's direction, ready to meet many codes.
    type Probe: Clone + Send;
    const PARTS_IN_UNIT: usize;
    /// The codes that a scan reads in the time that looking up one takes.
    const SCANNED_FOR_ONE: usize;

    /// Called for each vector that is written. Gives its units, their scale, and a bound on their error.
    fn encode(direction: Vec<f32>) -> (Vec<Self::Unit>, f32, f32);

    /// Called once for each query.
    fn probe(direction: Vec<f32>) -> Self::Probe;

    /// The dot product of the query and one code, before scaling.
    fn product(probe: &Self::Probe, units: &[Self::Unit]) -> i32;

    /// Called whenever a code is written to a place. A coding that scans by columns copies it there.
    #[inline]
    fn update_columns(_columns: &mut Columns, _place: usize, _units: &[Self::Unit]) {}

    /// The products of a whole block, if the columns are a faster way to those.
    #[inline(always)]
    fn block_of_products(_probe: &Self::Probe, _columns: &Columns, _block: usize) -> Option<[i32; BLOCK]> {
        None
    }

    /// The greatest cosine that the two directions can have, given the product, scale and error of a code.
    fn most_cosine(probe: &Self::Probe, product: i32, scale: f32, error: f32) -> f32;
}

#[derive(Clone)]
pub struct Code<Unit> {
    pub(super) units: Vec<Unit>,
    /// The scale, the error, and the vector's length.
    pub(super) terms: [f32; 3],
}

pub type CodeOf<C> = Code<<C as Coding>::Unit>;

impl<Unit> Code<Unit> {
    pub(super) fn identity(&self) -> (&[Unit], [u32; 3]) {
        (&self.units, self.terms.map(f32::to_bits))
    }
}

/// The code of a vector, unless the metric cannot measure it.
pub fn encode<C: Coding, M: Metric>(vector: &[f32]) -> Option<Code<C::Unit>> {
    with_best_instructions(
        #[inline(always)]
        || {
            let (direction, length) = M::split(vector)?;
            let (units, scale, error) = C::encode(direction);
            Some(Code { units, terms: [scale, error, length] })
        },
    )
}
