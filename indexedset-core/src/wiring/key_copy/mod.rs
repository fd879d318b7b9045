//! Cheap copies of keys, taken before an edit to see afterwards which ones it left alone.
//!
//! Two copies may differ although the key is the same. The index then finds that out by itself, at more cost.
//! Making a copy never allocates or calls `Clone`. A number is its own copy.

pub(crate) mod text;
pub(crate) mod value;

/// A bit for each key that an edit may have changed. The keys after the 31st share the highest.
pub type Changed = u32;

/// The copy of a method's key. The method is called only if its type of key can be copied. `Skipped` equals nothing.
pub enum IfAny<KeyCopies> {
    Taken(KeyCopies),
    Skipped,
}

impl<KeyCopies: PartialEq> PartialEq for IfAny<KeyCopies> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Taken(before), Self::Taken(after)) if before == after)
    }
}
