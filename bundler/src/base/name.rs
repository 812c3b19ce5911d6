//! Names: text that is stored once and freely copied.

use super::text::lexer::is_keyword;
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use std::sync::{LazyLock, Mutex, PoisonError};

/// An identifier without any `r#`, or other interned text.
pub type Name = &'static str;

/// `text` for the life of the program. Equal texts share one copy, so a file that `--watch` reads
/// again costs nothing unless it has changed.
pub fn intern(text: &str) -> Name {
    static TEXTS: LazyLock<Mutex<FxHashSet<Name>>> = LazyLock::new(Mutex::default);
    let mut texts = TEXTS.lock().unwrap_or_else(PoisonError::into_inner);
    texts.get(text).copied().unwrap_or_else(|| {
        let stored: Name = Box::leak(text.into());
        texts.insert(stored);
        stored
    })
}

/// `name` as an identifier that is valid in every edition.
pub fn spelled(name: &str) -> Cow<'_, str> {
    let is_reserved = matches!(
        name,
        "abstract"
            | "async"
            | "await"
            | "become"
            | "box"
            | "do"
            | "final"
            | "gen"
            | "macro"
            | "override"
            | "priv"
            | "try"
            | "typeof"
            | "unsized"
            | "virtual"
            | "yield"
    );
    if is_reserved || is_keyword(name) && name != "_" {
        format!("r#{name}").into()
    } else {
        name.into()
    }
}

/// The path of `names` from the root of the file.
pub fn absolute_path(names: &[Name]) -> String {
    names.iter().fold("crate".to_owned(), |path, name| path + "::" + &spelled(name))
}
