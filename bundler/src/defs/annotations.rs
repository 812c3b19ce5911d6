//! The attributes that name snippets: cargo-snippet's, codesnip's, and `doc(alias)`.

use super::attributes::{Attribute, Attributes};
use crate::syntax::literal::string_value;
use crate::syntax::token::{Kind, TokenList, Tokens};

/// The crates that define the attributes, and that code may import for nothing else.
pub(super) const TOOLS: [&str; 3] = ["cargo_snippet", "codesnip", "codesnip_attr"];

#[derive(Clone, Default)]
pub struct Annotation {
    pub memberships: Vec<Membership>,
    /// The item is left out of the snippet around it.
    pub skip: bool,
}

/// That an item is part of a snippet.
#[derive(Clone, Default)]
pub struct Membership {
    /// None stands for the item's own name, or for no name if there are conditions.
    pub name: Option<String>,
    pub includes: Vec<String>,
    /// The snippets that together bring this one in.
    pub when: Vec<String>,
    pub prefixes: Vec<String>,
    pub hide_docs: bool,
    /// A module's items make the snippet, not the module itself.
    pub inline: bool,
    /// The snippet is only there for others to include.
    pub is_hidden: bool,
}

enum Tool {
    Snippet,
    Entry,
    Skip,
}

fn tool_of(attribute: &Attribute) -> Option<Tool> {
    let word = |index: usize| attribute.path().get(index).map(|&at| attribute.tokens.text(at));
    match (attribute.name(), word(3)) {
        ("snippet", None) | ("cargo_snippet", Some("snippet")) => Some(Tool::Snippet),
        ("codesnip" | "codesnip_attr", Some("entry")) => Some(Tool::Entry),
        ("codesnip" | "codesnip_attr", Some("skip")) => Some(Tool::Skip),
        _ => None,
    }
}

pub(super) fn is_annotation(attribute: &Attribute) -> bool {
    tool_of(attribute).is_some()
}

/// What the annotations among `attributes` say, if there are any.
pub(super) fn read(attributes: &Attributes) -> Option<Annotation> {
    let mut annotation = attributes.annotations.first().map(|_| Annotation::default())?;
    // codesnip's attributes each stand alone, but what one of cargo-snippet's says holds for the
    // names in all of them.
    let mut shared: Option<(Vec<Option<String>>, Membership)> = None;
    for attribute in &attributes.annotations {
        match tool_of(attribute)? {
            Tool::Snippet => {
                let (names, shared) = shared.get_or_insert_default();
                let name = read_arguments(attribute, shared).or_else(|| attribute.value());
                shared.inline = attribute.is_inner;
                if name.is_some() || attribute.path().len() == attribute.trees.len() {
                    names.push(name);
                }
            }
            Tool::Entry => {
                let mut membership = Membership::default();
                membership.name = read_arguments(attribute, &mut membership);
                membership.is_hidden = match &membership.name {
                    Some(name) => name.starts_with('_'),
                    None => !membership.when.is_empty(),
                };
                annotation.memberships.push(membership);
            }
            Tool::Skip => annotation.skip = true,
        }
    }
    if let Some((mut names, shared)) = shared {
        names.extend(names.is_empty().then_some(None));
        annotation
            .memberships
            .extend(names.into_iter().map(|name| Membership { name, ..shared.clone() }));
    }
    Some(annotation)
}

/// Adds the arguments of `attribute` to `membership`, and returns the name among them.
fn read_arguments(attribute: &Attribute, membership: &mut Membership) -> Option<String> {
    let (tokens, mut name) = (&attribute.tokens, None);
    for argument in attribute.parts() {
        let value = string_value(tokens.text(argument[argument.len() - 1]));
        let names = || -> Vec<String> {
            let listed = values(tokens, &argument);
            let names = listed.iter().flat_map(|names| names.split(',')).map(str::trim);
            names.filter(|name| !name.is_empty()).map(str::to_owned).collect()
        };
        match tokens.text(argument[0]) {
            "include" => membership.includes.extend(names()),
            "when" => membership.when.extend(names()),
            "prefix" => membership.prefixes.extend(value),
            "doc_hidden" => membership.hide_docs = true,
            "inline" => membership.inline = true,
            word if word == "name" || argument.len() == 1 => name = name.or(value),
            _ => {}
        }
    }
    name
}

/// The values in `key = "a"` or `key("a", b)`.
fn values(tokens: &TokenList, argument: &[usize]) -> Vec<String> {
    let trees = match *argument {
        [_, group] => tokens.trees(tokens.inside(group)),
        _ => argument[1..].to_vec(),
    };
    let value = |at: usize| match tokens[at].kind {
        Kind::Ident => Some(tokens[at].name().to_owned()),
        _ => string_value(tokens.text(at)),
    };
    trees.into_iter().filter_map(value).collect()
}

/// The values of `#[doc(alias = "a")]` and `#[doc(alias("a", "b"))]`.
pub(super) fn aliases(attributes: &Attributes) -> Vec<String> {
    let in_one = |doc: &Attribute| {
        let aliases = doc.parts().into_iter().filter(|part| doc.tokens.text(part[0]) == "alias");
        aliases.flat_map(|part| values(&doc.tokens, &part)).collect::<Vec<_>>()
    };
    attributes.named("doc").flat_map(in_one).collect()
}
