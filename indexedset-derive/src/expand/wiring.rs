//! The statements of each method of the runtime's `Keys`, gathered key by key.

use proc_macro2::TokenStream;

#[derive(Default)]
pub struct Wiring {
    pub functions: TokenStream,
    pub fields: TokenStream,
    pub new: TokenStream,
    pub duplicate: TokenStream,
    pub update_aggregates: TokenStream,
    pub visit: TokenStream,
    pub visit_mut: TokenStream,
    pub copy_types: Vec<TokenStream>,
    pub key_copies: TokenStream,
    pub changed: TokenStream,
    pub primary_owner: Option<TokenStream>,
    pub are_equal: TokenStream,
    pub text_sources: TokenStream,
    pub texts: TokenStream,
    pub word_keys: TokenStream,
}
