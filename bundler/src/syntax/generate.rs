//! Prints the items that `quote!` builds.

use super::pack;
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
    let mut line = String::new();
    for next in lines(items).lines().map(str::trim) {
        let [last, first] = [line.get(line.len().saturating_sub(1)..), next.get(..1)]
            .map(Option::unwrap_or_default);
        line += if last.is_empty() || pack::joins_closely(last, first) { "" } else { " " };
        line += next;
    }
    line
}
