//! A key given by value or by reference: a range bound, an item of a list, or a part of a tuple.
//!
//! For a key type `K` of the user's, "a `K`" and "a reference to a form of `K`" overlap. The `Form`
//! parameter tells them apart. The macro picks it for each key.

use super::number::{Number, Numeric};
use super::string::Str;
use super::text::Text;
use super::value::Value;
use super::{HashQuery, OrdQuery, Shape};
use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::hash::Hasher;

/// A key of a hash index by value or by reference, in any borrowed form: `4`, `&4` or `"ann"`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a value of this key",
    label = "expected the key's own type, a reference to it, or a standard borrowed form of it"
)]
pub trait HashOperand<S: Shape, Form = Fixed> {
    #[doc(hidden)]
    fn operand_matcher<H: Hasher>(&self, state: H) -> (H, impl Fn(&S::Key) -> bool);
}

/// A key of an ordered index by value or by reference, in any borrowed form: `4`, `&4` or `"ann"`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a value of this key",
    label = "expected the key's own type, a reference to it, or a standard borrowed form of it"
)]
pub trait OrdOperand<S: Shape, Form = Fixed> {
    #[doc(hidden)]
    fn operand_comparer(&self) -> impl Fn(&S::Key) -> Ordering;
}

/// The form that needs no inference: the key, a reference to it, or a standard borrowed form.
pub struct Fixed;
/// The key, or a reference to any `Borrow` form of it. The compiler infers which.
pub struct Open<Inferred>(Inferred);
/// A reference to any `Borrow` form. Keys that are references themselves take only this.
pub struct Pointee;
pub struct Itself;
pub struct PointeeOfPointee;

/// Each line says: for this shape and form, this operand is looked up as this type.
macro_rules! operands {
    ($($(#[$cfg:meta])? [$($generics:tt)*] $shape:ty, $form:ty: $operand:ty => $query:ty $(, $convert:path)?;)*) => {$(
        $(#[$cfg])?
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> HashOperand<$shape, $form> for $operand
        where
            $query: HashQuery<$shape>,
        {
            #[inline]
            fn operand_matcher<H: Hasher>(&self, state: H) -> (H, impl Fn(&<$shape as Shape>::Key) -> bool) {
                <$query as HashQuery<$shape>>::matcher($($convert)?(self), state)
            }
        }

        $(#[$cfg])?
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> OrdOperand<$shape, $form> for $operand
        where
            $query: OrdQuery<$shape>,
        {
            #[inline]
            fn operand_comparer(&self) -> impl Fn(&<$shape as Shape>::Key) -> Ordering {
                <$query as OrdQuery<$shape>>::comparer($($convert)?(self))
            }
        }
    )*};
}

operands! {
    [N: Numeric] Number<N>, Fixed: N => N;
    [N: Numeric] Number<N>, Fixed: &N => N;
    [Q: AsRef<str>, K, C] Str<K, C>, Fixed: Q => str, Q::as_ref;
    [Q: AsRef<str>, const CASE: bool, const ACCENTS: bool, const LENIENT: bool, const UNIQUE: bool]
        Text<CASE, ACCENTS, LENIENT, UNIQUE>, Fixed: Q => str, Q::as_ref;

    [K, C] Value<K, C>, Open<Itself>: K => K;
    [Q: ?Sized, K: Borrow<Q>, C] Value<K, C>, Open<Pointee>: &Q => Q;
    [Q: ?Sized + ToOwned<Owned = K>, K, C] Value<K, C>, Open<PointeeOfPointee>: &&Q => Q;
    [Q: ?Sized, K: Borrow<Q>, C] Value<K, C>, Pointee: &Q => Q;

    [K, C] Value<K, C>, Fixed: K => K;
    [K, C] Value<K, C>, Fixed: &K => K;
    [C] Value<String, C>, Fixed: &str => str;
    [C] Value<String, C>, Fixed: &&str => str;
    [T, C] Value<Vec<T>, C>, Fixed: &[T] => [T];
    [T, const LEN: usize, C] Value<Vec<T>, C>, Fixed: &[T; LEN] => [T], slice_of;
    [Q: ?Sized, C] Value<Box<Q>, C>, Fixed: &Q => Q;
    [Q: ?Sized, C] Value<Rc<Q>, C>, Fixed: &Q => Q;
    #[cfg(target_has_atomic = "ptr")]
    [Q: ?Sized, C] Value<alloc::sync::Arc<Q>, C>, Fixed: &Q => Q;
    ['a, Q: ?Sized + ToOwned, C] Value<Cow<'a, Q>, C>, Fixed: &Q => Q;
    [C] Value<alloc::ffi::CString, C>, Fixed: &core::ffi::CStr => core::ffi::CStr;
    #[cfg(feature = "std")]
    [C] Value<std::path::PathBuf, C>, Fixed: &std::path::Path => std::path::Path;
    #[cfg(feature = "std")]
    [C] Value<std::ffi::OsString, C>, Fixed: &std::ffi::OsStr => std::ffi::OsStr;
}

macro_rules! tuple_operands {
    ($(($($shape:ident $part:ident),+))*) => {$(
        operands! {
            [$($shape: Shape, $part),+] ($($shape),+), Fixed: ($($part),+) => ($($part),+);
            [$($shape: Shape, $part),+] ($($shape),+), Fixed: &($($part),+) => ($($part),+);
        }
    )*};
}

tuple_operands! {
    (S0 P0, S1 P1)
    (S0 P0, S1 P1, S2 P2)
    (S0 P0, S1 P1, S2 P2, S3 P3)
    (S0 P0, S1 P1, S2 P2, S3 P3, S4 P4)
    (S0 P0, S1 P1, S2 P2, S3 P3, S4 P4, S5 P5)
}

fn slice_of<'array, T, const LEN: usize>(array: &&'array [T; LEN]) -> &'array [T] {
    *array
}
