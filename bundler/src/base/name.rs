//! Names: text that is stored once and freely copied.

use rustc_hash::FxHashSet;
use std::borrow::Cow;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

/// An identifier without any `r#`, or other interned text.
pub type Name = &'static str;

/// `text` for the life of the program.
pub fn intern(text: &str) -> Name {
    Interner::lock().intern(text)
}

/// The store of names. Equal texts share one copy, so a file that `--watch` reads again costs only
/// the words that are new.
pub struct Interner(MutexGuard<'static, FxHashSet<Name>>);

impl Interner {
    /// [`intern`] blocks until it is dropped.
    pub fn lock() -> Self {
        static TEXTS: LazyLock<Mutex<FxHashSet<Name>>> = LazyLock::new(Mutex::default);
        Self(TEXTS.lock().unwrap_or_else(PoisonError::into_inner))
    }

    #[inline]
    pub fn intern(&mut self, text: &str) -> Name {
        /// Most tokens are one character.
        const ASCII: &str = " !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~";
        if let &[byte @ b' '..=b'~'] = text.as_bytes() {
            return &ASCII[usize::from(byte - b' ')..][..1];
        }
        self.0.get(text).copied().unwrap_or_else(|| {
            let stored: Name = Box::leak(text.into());
            self.0.insert(stored);
            stored
        })
    }
}

/// Keywords that can be no segment of a path, in any edition.
pub fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "as" | "break"
            | "const"
            | "continue"
            | "dyn"
            | "else"
            | "enum"
            | "extern"
            | "false"
            | "fn"
            | "for"
            | "if"
            | "impl"
            | "in"
            | "let"
            | "loop"
            | "match"
            | "mod"
            | "move"
            | "mut"
            | "pub"
            | "ref"
            | "return"
            | "static"
            | "struct"
            | "trait"
            | "true"
            | "type"
            | "unsafe"
            | "use"
            | "where"
            | "while"
            | "_"
    )
}

/// Whether `name` must be written raw in some edition.
pub fn needs_raw(name: &str) -> bool {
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
    is_reserved || is_keyword(name) && name != "_"
}

/// `name` as an identifier that is valid in every edition.
pub fn spelled(name: &str) -> Cow<'_, str> {
    if needs_raw(name) { format!("r#{name}").into() } else { name.into() }
}

/// The path of `names` from the root of the file.
pub fn absolute_path(names: &[Name]) -> String {
    names.iter().fold("crate".to_owned(), |path, name| path + "::" + &spelled(name))
}
