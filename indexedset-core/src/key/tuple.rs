//! The shape of a compound key: a tuple of the shapes of its parts.

use super::operand::{HashOperand, OrdOperand};
use super::{HashQuery, HashShape, OrdQuery, OrdShape, Shape};
use core::cmp::Ordering;
use core::hash::Hasher;

/// The first parts of a compound key, as a tuple: `("ann",)` or `("ann", 9)`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the start of this compound key",
    label = "expected a reference to a tuple of the key's first parts",
    note = "a tuple of one part is written with a comma: `&(\"ann\",)`"
)]
pub trait LeadingParts<S: Shape> {
    /// Gives a function that tells how the same parts of a stored key compare with `self`.
    #[doc(hidden)]
    fn leading_comparer(&self) -> impl Fn(&S::Key) -> Ordering;
}

macro_rules! leading_parts {
    (($($all:ident),+): $($at:tt $shape:ident $part:ident),+) => {
        impl<$($all: Shape,)+ $($part,)+> LeadingParts<($($all,)+)> for ($($part,)+)
        where
            $($part: OrdOperand<$shape>,)+
        {
            #[inline]
            fn leading_comparer(&self) -> impl Fn(&($($all::Key,)+)) -> Ordering {
                let parts = ($(self.$at.operand_comparer(),)+);
                move |key| Ordering::Equal$(.then_with(|| parts.$at(&key.$at)))+
            }
        }
    };
}

macro_rules! compound {
    ($($at:tt $shape:ident $part:ident $matches:ident),+) => {
        impl<$($shape: Shape),+> Shape for ($($shape,)+) {
            type Key = ($($shape::Key,)+);
            const TRUSTED: bool = true $(&& $shape::TRUSTED)+;
        }

        impl<$($shape: HashShape),+> HashShape for ($($shape,)+) {
            #[inline]
            fn hash<H: Hasher>(key: &Self::Key, state: &mut H) {
                $($shape::hash(&key.$at, state);)+
            }

            #[inline]
            fn equal(a: &Self::Key, b: &Self::Key) -> bool {
                $($shape::equal(&a.$at, &b.$at))&&+
            }
        }

        impl<$($shape: OrdShape),+> OrdShape for ($($shape,)+) {
            #[inline]
            fn compare(a: &Self::Key, b: &Self::Key) -> Ordering {
                Ordering::Equal$(.then_with(|| $shape::compare(&a.$at, &b.$at)))+
            }

            #[inline]
            fn has_nan(key: &Self::Key) -> bool {
                $($shape::has_nan(&key.$at))||+
            }
        }

        impl<$($shape: Shape, $part),+> HashQuery<($($shape,)+)> for ($($part,)+)
        where
            $($part: HashOperand<$shape>,)+
        {
            #[inline]
            fn matcher<H: Hasher>(&self, state: H) -> (H, impl Fn(&($($shape::Key,)+)) -> bool) {
                $(let (state, $matches) = self.$at.operand_matcher(state);)+
                (state, move |key| $($matches(&key.$at))&&+)
            }
        }

        impl<$($shape: Shape, $part),+> OrdQuery<($($shape,)+)> for ($($part,)+)
        where
            $($part: OrdOperand<$shape>,)+
        {
            #[inline]
            fn comparer(&self) -> impl Fn(&($($shape::Key,)+)) -> Ordering {
                LeadingParts::<($($shape,)+)>::leading_comparer(self)
            }
        }

        leading_parts!(($($shape),+): $($at $shape $part),+);
    };
}

compound!(0 S0 P0 first, 1 S1 P1 second);
compound!(0 S0 P0 first, 1 S1 P1 second, 2 S2 P2 third);
compound!(0 S0 P0 first, 1 S1 P1 second, 2 S2 P2 third, 3 S3 P3 fourth);
compound!(0 S0 P0 first, 1 S1 P1 second, 2 S2 P2 third, 3 S3 P3 fourth, 4 S4 P4 fifth);
compound!(0 S0 P0 first, 1 S1 P1 second, 2 S2 P2 third, 3 S3 P3 fourth, 4 S4 P4 fifth, 5 S5 P5 sixth);

leading_parts!((S0, S1): 0 S0 P0);
leading_parts!((S0, S1, S2): 0 S0 P0);
leading_parts!((S0, S1, S2): 0 S0 P0, 1 S1 P1);
leading_parts!((S0, S1, S2, S3): 0 S0 P0);
leading_parts!((S0, S1, S2, S3): 0 S0 P0, 1 S1 P1);
leading_parts!((S0, S1, S2, S3): 0 S0 P0, 1 S1 P1, 2 S2 P2);
leading_parts!((S0, S1, S2, S3, S4): 0 S0 P0);
leading_parts!((S0, S1, S2, S3, S4): 0 S0 P0, 1 S1 P1);
leading_parts!((S0, S1, S2, S3, S4): 0 S0 P0, 1 S1 P1, 2 S2 P2);
leading_parts!((S0, S1, S2, S3, S4): 0 S0 P0, 1 S1 P1, 2 S2 P2, 3 S3 P3);
leading_parts!((S0, S1, S2, S3, S4, S5): 0 S0 P0);
leading_parts!((S0, S1, S2, S3, S4, S5): 0 S0 P0, 1 S1 P1);
leading_parts!((S0, S1, S2, S3, S4, S5): 0 S0 P0, 1 S1 P1, 2 S2 P2);
leading_parts!((S0, S1, S2, S3, S4, S5): 0 S0 P0, 1 S1 P1, 2 S2 P2, 3 S3 P3);
leading_parts!((S0, S1, S2, S3, S4, S5): 0 S0 P0, 1 S1 P1, 2 S2 P2, 3 S3 P3, 4 S4 P4);
