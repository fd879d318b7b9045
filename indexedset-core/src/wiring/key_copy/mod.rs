//! Cheap copies of keys, taken before an edit to see afterwards which ones it left alone.
//!
//! A snapshot may say "changed" for a key that is the same: the index then finds that out by itself.
//! Taking one never allocates or calls `Clone`. Numbers are their own snapshot.

pub(crate) mod text;
pub(crate) mod value;

/// A bit for each key that an edit may have changed. The keys after the 31st share the highest.
pub type Changed = u32;

/// The snapshot of a method's key, which is worth the call only if its type has one.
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
