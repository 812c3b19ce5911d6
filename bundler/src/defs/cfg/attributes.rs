//! Reads attributes, with `cfg` and `cfg_attr` applied as far as they are known.

use super::{Context, Verdict, all, annotations};
use crate::base::name::{Name, intern};
use crate::base::std_names;
use crate::defs::model::facts::Facts;
use crate::defs::{Model, Systems, UnitId};
use crate::syntax::edit::Edit;
use crate::syntax::meta::{self, Meta};
use crate::syntax::token::{Flags, TokenList};
use std::ops::{Deref, Range};
use std::rc::Rc;

#[derive(Clone)]
pub struct Attribute {
    /// What is between the brackets, or one part of a `cfg_attr`.
    pub meta: Meta,
    /// What to remove to be rid of it: all of `#[..]`, or the part with its comma.
    pub extent: Range<usize>,
    /// The predicate of the `cfg_attr`s around it.
    pub guard: Option<Name>,
    pub is_inner: bool,
}

#[derive(Clone)]
pub struct Attributes {
    /// Those that may apply, other than `cfg`.
    pub list: Vec<Attribute>,
    /// Those that name snippets, even if a `cfg_attr` turns them off.
    pub annotations: Vec<Attribute>,
    /// Where the node may exist; nowhere, if it is turned off.
    pub systems: Systems,
    /// What the judge has to decide about that.
    pub guard: Option<Name>,
}

impl Deref for Attribute {
    type Target = Meta;

    fn deref(&self) -> &Meta {
        &self.meta
    }
}

impl Attribute {
    /// Whether a macro may be behind it.
    pub(in crate::defs) fn is_custom(&self) -> bool {
        !std_names::is_builtin_attribute(self.name()) && !self.is_inner
    }

    pub fn removal(&self) -> Edit {
        Edit::remove(self.tokens.ids(self.extent.clone()))
    }

    /// Whether it means nothing where all warnings are allowed. Docs are for the printer to drop.
    fn is_noise(&self) -> bool {
        match self.name() {
            "deny" | "forbid" | "warn" | "must_use" => true,
            "rustfmt" | "clippy" | "diagnostic" | "rust_analyzer" => true,
            "doc" => !self.tokens[self.range.start].flags.contains(Flags::FROM_DOC),
            "allow" | "expect" => !self.parts().iter().any(may_be_an_error),
            _ => false,
        }
    }
}

/// Whether allowing `lint` can matter where all warnings are allowed.
fn may_be_an_error(lint: &Meta) -> bool {
    let only_warns = [
        "unused",
        "dead_code",
        "non_",
        "missing_",
        "deprecated",
        "unexpected_cfgs",
        "unreachable",
        "warnings",
    ];
    lint.word().is_some_and(|name| !only_warns.iter().any(|prefix| name.starts_with(prefix)))
}

impl Attributes {
    pub fn is_enabled(&self) -> bool {
        self.systems != Systems::NONE
    }

    pub fn named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Attribute> {
        self.list.iter().filter(move |attribute| attribute.name() == name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.named(name).next().is_some()
    }

    /// The lints that they allow, and that would otherwise stop a build.
    pub fn allowed_errors(&self) -> Vec<Name> {
        let lints = self.named("allow").chain(self.named("expect")).flat_map(|it| it.parts());
        lints.filter(may_be_an_error).map(|lint| lint.name()).collect()
    }
}

pub(in crate::defs) struct Reader<'a> {
    model: &'a Model,
    krate: crate::project::CrateId,
    facts: &'a mut Facts,
    guards: Vec<String>,
    found: Attributes,
}

impl<'a> Reader<'a> {
    /// A reader that notes in `facts` the edits that the attributes need.
    pub fn new(model: &'a Model, context: Context, facts: &'a mut Facts) -> Self {
        let found =
            Attributes { list: vec![], annotations: vec![], systems: context.systems, guard: None };
        Self { model, krate: context.krate, facts, guards: Vec::new(), found }
    }

    pub fn read(mut self, tokens: &Rc<TokenList>, attributes: &[syn::Attribute]) -> Self {
        for attribute in attributes {
            let (meta, extent) = (Meta::of(tokens, attribute), meta::extent_of(attribute));
            let is_inner = matches!(attribute.style, syn::AttrStyle::Inner(_));
            self.add(Attribute { meta, extent, guard: None, is_inner }, true);
        }
        self
    }

    pub fn finish(mut self) -> Attributes {
        self.found.guard = all(self.guards.iter().map(String::as_str)).as_deref().map(intern);
        self.found
    }

    /// Returns whether anything is left of `attribute` in a library's printed code.
    fn add(&mut self, attribute: Attribute, applies: bool) -> bool {
        let is_annotation = annotations::is_annotation(&attribute);
        let is_kept = match attribute.name() {
            _ if is_annotation => {
                self.facts.edits.extend(applies.then(|| attribute.removal()));
                self.found.annotations.push(attribute.clone());
                false
            }
            "cfg_attr" => self.add_conditional(&attribute, applies),
            _ if !applies => false,
            "cfg" => self.add_condition(&attribute),
            "test" | "bench" if attribute.word().is_some() => {
                self.found.systems = Systems::NONE;
                false
            }
            name => {
                let mut words = attribute.tokens[attribute.range.clone()].iter().map(|it| it.text);
                if name == "doc" && words.any(|it| matches!(it, "include_str" | "env")) {
                    self.facts.edits.push(attribute.removal());
                }
                self.found.list.push(attribute.clone());
                !attribute.is_noise()
            }
        };
        self.facts.tidying.extend((!is_kept).then(|| attribute.removal()));
        is_kept
    }

    /// Decides the first of `parts`, and has it printed as what is left to decide.
    fn decide(&mut self, parts: &[Meta]) -> Verdict {
        let context = Context { krate: self.krate, systems: self.found.systems };
        self.model.simplify_predicate(context, parts.first(), self.facts)
    }

    fn add_condition(&mut self, attribute: &Attribute) -> bool {
        let verdict = self.decide(&attribute.parts());
        match (attribute.guard, verdict.known()) {
            (_, Some(true)) => return false,
            (Some(outer), _) => self.guards.push(format!("any(not({outer}), {})", verdict.text)),
            (None, _) => {
                self.found.systems = verdict.may_hold;
                self.guards.push(verdict.text);
            }
        }
        true
    }

    fn add_conditional(&mut self, attribute: &Attribute, applies: bool) -> bool {
        let (tokens, parts) = (&attribute.tokens, attribute.parts());
        let verdict = applies.then(|| self.decide(&parts));
        let holds = verdict.as_ref().map_or(Some(false), Verdict::known);
        let own = verdict.filter(|_| holds.is_none()).map(|verdict| verdict.text);
        let guard = all(attribute.guard.into_iter().chain(own.as_deref())).as_deref().map(intern);
        let mut is_kept = false;
        for meta in parts.iter().skip(1) {
            let is_alone = parts.len() == 2;
            let extent = if is_alone {
                attribute.extent.clone()
            } else {
                tokens.with_comma(meta.range.clone())
            };
            let part =
                Attribute { meta: meta.clone(), extent, guard, is_inner: attribute.is_inner };
            is_kept |= self.add(part, holds != Some(false));
        }
        if let ([_, only], Some(true)) = (&parts[..], holds) {
            let (whole, only) = (&attribute.range, &only.range);
            let wrapping = [whole.start..only.start, only.end..whole.end];
            self.facts.tidying.extend(wrapping.map(|range| Edit::remove(tokens.ids(range))));
        }
        is_kept
    }
}

impl Model {
    /// The attributes of `unit`; for a module, also those inside it.
    pub fn attributes(&self, unit: UnitId) -> Attributes {
        self.read_attributes(unit, &mut Facts::default())
    }

    pub(in crate::defs) fn read_attributes(&self, unit: UnitId, facts: &mut Facts) -> Attributes {
        let details = &self[unit];
        let systems = details.parent.map_or(self.options.systems, |it| self[it].condition.systems);
        let mut reader = Reader::new(self, Context { krate: self.crate_of(unit), systems }, facts);
        if let Some(node) = &details.node {
            reader = reader.read(node.tokens(), node.attributes());
        }
        if let Some(items) = self.items_of(unit) {
            reader = reader.read(&items.tokens, &items.inner_attributes);
        }
        reader.finish()
    }
}
