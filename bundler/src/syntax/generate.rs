//! Prints the items that `quote!` builds.

use super::{lexer, pack};
use crate::base::text::mapped::MappedText;
use proc_macro2::TokenStream;
use quote::quote;

/// A name, a path or a predicate that is known as text, for use in `quote!`.
pub fn code(text: impl AsRef<str>) -> TokenStream {
    text.as_ref().parse().unwrap_or_default()
}

/// The attribute for `predicate`; nothing for None.
pub fn cfg(predicate: Option<String>) -> Option<TokenStream> {
    predicate.map(code).map(|predicate| quote!(#[cfg(#predicate)]))
}

/// `items` as prettyplease prints them, without the last line end.
pub fn lines(items: TokenStream) -> String {
    match syn::parse2(items.clone()) {
        Ok(file) => prettyplease::unparse(&file).trim_end().to_owned(),
        Err(_) => items.to_string(),
    }
}

/// The same on one line, for a place where no line may move.
pub fn one_line(items: TokenStream) -> String {
    let mut text = MappedText::default();
    text.push_str(&lines(items));
    let edits = lexer::lex(text.as_str()).map(|lexed| pack::one_line(&lexed, |_| None));
    text.edited(edits.unwrap_or_default()).as_str().to_owned()
}
