//! The attributes that name snippets: cargo-snippet's, codesnip's, and `doc(alias)`.

use super::attributes::Attributes;
use crate::syntax::meta::Meta;

/// The crates that define the attributes, and that code may import for nothing else.
pub(in crate::defs) const TOOLS: [&str; 3] = ["cargo_snippet", "codesnip", "codesnip_attr"];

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

fn tool_of(attribute: &Meta) -> Option<Tool> {
    let second = attribute.path().segments.get(1).map(|it| attribute.tokens.name_of(&it.ident));
    match (attribute.name(), second) {
        ("snippet", None) | ("cargo_snippet", Some("snippet")) => Some(Tool::Snippet),
        ("codesnip" | "codesnip_attr", Some("entry")) => Some(Tool::Entry),
        ("codesnip" | "codesnip_attr", Some("skip")) => Some(Tool::Skip),
        _ => None,
    }
}

pub(in crate::defs) fn is_annotation(attribute: &Meta) -> bool {
    tool_of(attribute).is_some()
}

/// What the annotations among `attributes` say, if there are any.
pub(in crate::defs) fn read(attributes: &Attributes) -> Option<Annotation> {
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
                if name.is_some() || attribute.is_path() {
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
fn read_arguments(attribute: &Meta, membership: &mut Membership) -> Option<String> {
    let mut name = attribute.strings().into_iter().next();
    for argument in attribute.parts() {
        let names = || -> Vec<String> {
            let listed = argument.values();
            let names = listed.iter().flat_map(|names| names.split(',')).map(str::trim);
            names.filter(|name| !name.is_empty()).map(str::to_owned).collect()
        };
        match argument.name() {
            "include" => membership.includes.extend(names()),
            "when" => membership.when.extend(names()),
            "prefix" => membership.prefixes.extend(argument.value()),
            "doc_hidden" => membership.hide_docs = true,
            "inline" => membership.inline = true,
            "name" => name = name.or(argument.value()),
            _ => {}
        }
    }
    name
}

/// The values of `#[doc(alias = "a")]` and `#[doc(alias("a", "b"))]`.
pub(in crate::defs) fn aliases(attributes: &Attributes) -> Vec<String> {
    let parts = attributes.named("doc").flat_map(|doc| doc.parts());
    parts.filter(|part| part.name() == "alias").flat_map(|alias| alias.values()).collect()
}
