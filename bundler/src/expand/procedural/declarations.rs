//! Finds the macros that a crate of procedural macros declares. They are all in its root file.

use crate::base::name::{Name, intern};
use crate::syntax::lexer::{Kind, Lexed};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavor {
    Attribute,
    Derive,
    Function,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub name: Name,
    pub flavor: Flavor,
    /// The attributes that a derive reads, and that mean nothing without it.
    pub helpers: Vec<Name>,
    pub(super) function: Name,
    /// The bytes of the attribute that declares it, and of its `pub`.
    pub(super) marks: [Range<usize>; 2],
    /// Its `cfg` attributes.
    pub(super) conditions: String,
}

pub fn declarations(root: &Lexed) -> Vec<Declaration> {
    let bytes =
        |tokens: Range<usize>| root.tokens[tokens.start].start()..root.tokens[tokens.end - 1].end();
    let (mut found, mut attributes, mut index) = (Vec::new(), Vec::new(), 0);
    while index < root.tokens.len() {
        if (root.word(index), root.word(index + 1)) == ("#", "[") {
            attributes.push(index);
            index = root.after(index + 1);
            continue;
        }
        let extent = |hash: usize| bytes(hash..root.after(hash + 1));
        let flavor_of = |hash: usize| match root.word(hash + 2) {
            "proc_macro" => Some((hash, Flavor::Function)),
            "proc_macro_attribute" => Some((hash, Flavor::Attribute)),
            "proc_macro_derive" => Some((hash, Flavor::Derive)),
            _ => None,
        };
        if let Some((hash, flavor)) = attributes.iter().copied().find_map(flavor_of) {
            let words =
                (hash + 3..root.after(hash + 1)).filter(|&it| root.kind(it) == Some(Kind::Ident));
            let words: Vec<_> = words.map(|it| intern(root.word(it))).collect();
            let function = intern(root.word(index + 2));
            let conditions = attributes.iter().filter(|&&hash| root.word(hash + 2) == "cfg");
            found.push(Declaration {
                name: words.first().unwrap_or(&function).trim_start_matches("r#"),
                flavor,
                helpers: words.get(2..).unwrap_or_default().to_vec(),
                function,
                marks: [extent(hash), bytes(index..index + 1)],
                conditions: conditions.map(|&hash| &root.text[extent(hash)]).collect(),
            });
        }
        attributes.clear();
        index = root.after(index);
    }
    found
}
