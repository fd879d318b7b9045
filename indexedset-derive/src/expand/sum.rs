//! Chooses the state of a sum, and the type that it gives.

use crate::code::paths::private_at;
use crate::model::Scope;
use crate::model::checked::sampled;
use crate::model::syntax::{FLOATS, INTEGERS, generated_at, is_generic, is_named, relocated, ungroup};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::spanned::Spanned;
use syn::{Type, WherePredicate, parse_quote};

/// Docs would show the trait's projection unresolved, so the totals of numbers are named.
const TOTALS: [(&[&str], &str); 5] = [
    (&["u8", "u16", "u32"], "u64"),
    (&["i8", "i16", "i32"], "i64"),
    (&["u64", "usize"], "u128"),
    (&["i64", "isize"], "i128"),
    (FLOATS, "f64"),
];

pub struct Sum {
    pub state: TokenStream,
    pub total: TokenStream,
    pub mean: Mean,
    /// The constants that the types mention.
    pub constants: TokenStream,
    /// What a type that mentions a parameter must be.
    pub bound: Option<WherePredicate>,
}

/// Whether the sum has a `mean` method.
pub enum Mean {
    Always,
    Never,
    /// If this constant is true.
    If(TokenStream),
}

impl Sum {
    /// `number` tells the aggregate from the others.
    pub fn of(scope: &Scope, value: &Type, number: usize) -> Self {
        let span = generated_at(value.span());
        let private = private_at(scope, span);
        let known = |state, total, mean, bound| Self { state, total, mean, bound, constants: quote!() };
        if let Some((_, total)) = TOTALS.iter().find(|total| is_named(value, total.0)) {
            let total = format_ident!("{total}");
            return known(quote!(#private::Sum<#value>), quote!(::core::primitive::#total), Mean::Always, None);
        }
        if is_parameter(scope, value) {
            let (total, bound) =
                (quote!(<#value as #private::Summable>::Total), parse_quote!(#value: #private::Summable));
            return known(quote!(#private::Sum<#value>), total, Mean::Always, Some(bound));
        }
        let (is_number, checked) = (format_ident!("__IS_NUMBER_{number}"), format_ident!("__IS_ADDABLE_{number}"));
        let tests = sampled(quote!(<#private::IfNumber<#value>>::IS_NUMBER), &scope.generics)
            .zip(sampled(quote!(<#value as #private::Addable<#is_number>>::HOLDS), &scope.generics));
        let Some((number_test, check)) = tests.filter(|_| !is_named(value, INTEGERS)) else {
            let operators = quote!(::core::ops::AddAssign + ::core::ops::SubAssign);
            let bound = parse_quote!(#value: ::core::clone::Clone + ::core::default::Default + #operators);
            return known(quote!(#private::OperatorSum<#value>), quote!(#value), Mean::Never, Some(bound));
        };
        let constants = quote! {
            const #is_number: ::core::primitive::bool = { use #private::NotNumber as _; #number_test };
            const #checked: ::core::primitive::bool = #check;
        };
        let addable = relocated(&quote!(<#value as #private::Addable<#is_number, #checked>>), span);
        let mean = Mean::If(quote!(#is_number));
        Self { state: quote!(#addable::State), total: quote!(#addable::Total), mean, constants, bound: None }
    }
}

/// Whether the type is a parameter, or a type of one. That may be any number, and is summed as one.
fn is_parameter(scope: &Scope, value: &Type) -> bool {
    let Type::Path(ty) = ungroup(value) else { return false };
    match &ty.qself {
        Some(_) => is_generic(value, &scope.generics),
        None => is_generic(&ty.path.segments[0].ident, &scope.generics),
    }
}
