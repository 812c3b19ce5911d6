//! Finds the macros that a crate of procedural macros declares. They are all in its root file.

use crate::base::edition::Edition;
use crate::base::error::Result;
use crate::base::name::Name;
use crate::base::text::{SourceFile, syntax_error};
use crate::syntax::item::Node;
use crate::syntax::meta::{self, Meta};
use crate::syntax::parse::{self, Container};
use crate::syntax::token::{TokenList, Tokens};
use crate::syntax::{lexer, spans};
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

pub fn declarations(root: &SourceFile, edition: Option<Edition>) -> Result<Vec<Declaration>> {
    let (tokens, offsets) = TokenList::of_text(&lexer::scan(root)?, edition);
    let start_of = |at: usize| offsets[at] as usize;
    let bytes = |range: Range<usize>| {
        start_of(range.start)..start_of(range.end - 1) + tokens[range.end - 1].text.len()
    };
    let items = parse::items(&tokens, Container::Module).map_err(|fault| {
        syntax_error(&fault.cause).at(root.location(start_of(tokens.index(fault.token))))
    })?;
    let declaration = |function: &Node| {
        let attributes = function.attributes().iter();
        let attributes = attributes.map(|it| (Meta::of(&tokens, it), bytes(meta::extent_of(it))));
        let (flavor, parts, mark) = attributes.clone().find_map(|(meta, mark)| {
            let flavor = match meta.name() {
                "proc_macro" => Flavor::Function,
                "proc_macro_attribute" => Flavor::Attribute,
                "proc_macro_derive" => Flavor::Derive,
                _ => return None,
            };
            Some((flavor, meta.parts(), mark))
        })?;
        let syn::Visibility::Public(public) = function.visibility() else { return None };
        let conditions = attributes.filter(|(meta, _)| meta.name() == "cfg");
        Some(Declaration {
            name: parts.first().map_or(function.name(), Meta::name),
            flavor,
            helpers: parts.iter().skip(1).flat_map(Meta::parts).map(|it| it.name()).collect(),
            function: tokens.text(function.name_index()?),
            marks: [mark, bytes(spans::extent(public))],
            conditions: conditions.map(|(_, bytes)| &root.text[bytes]).collect(),
        })
    };
    Ok(items.nodes.iter().filter_map(declaration).collect())
}
