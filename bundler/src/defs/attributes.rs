//! Reads attributes, with `cfg` and `cfg_attr` applied as far as they are known.

use super::cfg::{self, Context};
use super::facts::Facts;
use super::{Model, Systems, UnitId, annotations};
use crate::base::name::{Name, intern};
use crate::base::std_names;
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::literal;
use crate::syntax::token::{Flags, Kind, TokenList, Tokens};
use crate::syntax::tree::SyntaxKind;
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone)]
pub struct Attribute {
    pub tokens: Rc<TokenList>,
    /// The trees between the brackets, or those of one part of a `cfg_attr`.
    pub trees: Vec<usize>,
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

impl Attribute {
    pub fn name(&self) -> Name {
        self.trees.first().map_or("", |&at| self.tokens[at].name())
    }

    /// The trees of its path.
    pub fn path(&self) -> &[usize] {
        let is_part =
            |&&at: &&usize| self.tokens[at].kind == Kind::Ident || self.tokens.text(at) == ":";
        &self.trees[..self.trees.iter().take_while(is_part).count()]
    }

    /// Between the brackets of `name(..)`.
    pub fn arguments(&self) -> Range<usize> {
        let open =
            self.trees.get(self.path().len()).filter(|&&at| self.tokens[at].kind == Kind::Open);
        open.map_or(0..0, |&open| self.tokens.inside(open))
    }

    pub fn parts(&self) -> Vec<Vec<usize>> {
        self.tokens.comma_separated(self.arguments())
    }

    /// The value of `name = "value"`.
    pub fn value(&self) -> Option<String> {
        literal::string_value(self.tokens.text(*self.trees.get(self.path().len() + 1)?))
    }

    /// Whether a macro may be behind it.
    pub(super) fn is_custom(&self) -> bool {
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
            "doc" => !self.tokens[self.trees[0]].flags.contains(Flags::FROM_DOC),
            "allow" | "expect" => {
                self.parts().iter().all(|lint| !may_be_an_error(&self.tokens, lint))
            }
            _ => false,
        }
    }
}

/// Whether allowing `lint` can matter where all warnings are allowed.
fn may_be_an_error(tokens: &TokenList, lint: &[usize]) -> bool {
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
    matches!(*lint, [name] if !only_warns.iter().any(|prefix| tokens.text(name).starts_with(prefix)))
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
        let lints = |it: &Attribute| {
            let parts = it.parts().into_iter().filter(|lint| may_be_an_error(&it.tokens, lint));
            parts.map(|lint| it.tokens.text(lint[0])).collect::<Vec<_>>()
        };
        self.named("allow").chain(self.named("expect")).flat_map(lints).collect()
    }
}

/// `part` of a list, with the comma after it.
pub(super) fn with_comma(tokens: &TokenList, part: Range<usize>) -> Range<usize> {
    let next = (part.end..tokens.len()).find(|&at| !tokens.text(at).is_empty());
    part.start..next.filter(|&at| tokens.text(at) == ",").map_or(part.end, |at| at + 1)
}

pub(super) struct Reader<'a> {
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

    /// Reads the outer or the inner attributes that begin at `at`.
    pub fn read(mut self, tokens: &Rc<TokenList>, mut at: usize, is_inner: bool) -> Self {
        while at < tokens.len() {
            let open = at + 1 + usize::from(is_inner);
            if !tokens[at].is_visible() {
                at += 1;
            } else if tokens.text(at) == "#" && tokens.text(open) == "[" {
                let (trees, extent) = (tokens.trees(tokens.inside(open)), at..tokens.after(open));
                at = extent.end;
                self.add(
                    Attribute { tokens: tokens.clone(), trees, extent, guard: None, is_inner },
                    true,
                );
            } else {
                break;
            }
        }
        self
    }

    pub fn finish(mut self) -> Attributes {
        self.found.guard = cfg::all(self.guards.iter().map(String::as_str)).as_deref().map(intern);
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
            "test" | "bench" if attribute.trees.len() == 1 => {
                self.found.systems = Systems::NONE;
                false
            }
            name => {
                let reads_outside =
                    |&at: &usize| matches!(attribute.tokens.text(at), "include_str" | "env");
                if name == "doc"
                    && attribute.tokens.extent(&attribute.trees).any(|at| reads_outside(&at))
                {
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
    fn decide(&mut self, tokens: &TokenList, parts: &[Vec<usize>]) -> cfg::Verdict {
        let context = Context { krate: self.krate, systems: self.found.systems };
        let predicate = parts.first().map_or(&[][..], Vec::as_slice);
        let verdict = self.model.decide(context, tokens, predicate, self.facts);
        let written = tokens.ids(tokens.extent(predicate));
        let simplified = Edit::replace(written, &verdict.text, Effect::Restructure);
        self.facts.tidying.extend((!predicate.is_empty()).then_some(simplified));
        verdict
    }

    fn add_condition(&mut self, attribute: &Attribute) -> bool {
        let verdict = self.decide(&attribute.tokens, &attribute.parts());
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
        let verdict = applies.then(|| self.decide(tokens, &parts));
        let holds = verdict.as_ref().map_or(Some(false), cfg::Verdict::known);
        let own = verdict.filter(|_| holds.is_none()).map(|verdict| verdict.text);
        let guard =
            cfg::all(attribute.guard.into_iter().chain(own.as_deref())).as_deref().map(intern);
        let mut is_kept = false;
        for trees in parts.iter().skip(1) {
            let is_alone = parts.len() == 2;
            let extent = if is_alone {
                attribute.extent.clone()
            } else {
                with_comma(tokens, tokens.extent(trees))
            };
            let part = Attribute { trees: trees.clone(), extent, guard, ..attribute.clone() };
            is_kept |= self.add(part, holds != Some(false));
        }
        if let ([_, only], Some(true)) = (&parts[..], holds) {
            let (whole, only) = (tokens.extent(&attribute.trees), tokens.extent(only));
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

    pub(super) fn read_attributes(&self, unit: UnitId, facts: &mut Facts) -> Attributes {
        let details = &self[unit];
        let systems = details.parent.map_or(self.options.systems, |it| self[it].condition.systems);
        let mut reader = Reader::new(self, Context { krate: self.crate_of(unit), systems }, facts);
        if let Some(node) = &details.node {
            reader = reader.read(node.tokens(), node.range().start, false);
        }
        if let Some(list) = details.node.as_ref().and_then(|it| it.child(SyntaxKind::ITEM_LIST)) {
            reader = reader.read(list.tokens(), list.range().start + 1, true);
        }
        if let Some(file) = details.module().and_then(|module| self[module].file()) {
            reader = reader.read(file.tokens(), 0, true);
        }
        reader.finish()
    }
}
