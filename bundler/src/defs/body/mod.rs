//! Works out a unit's facts, in one walk over its code and the expansions in it.

mod blocks;
mod guesses;
mod locals;
mod macros;
mod references;
mod standard;
mod visitor;

use crate::base::name::Name;
use crate::defs::cfg::Context;
use crate::defs::cfg::attributes::{Attributes, Reader};
use crate::defs::resolve::paths::Position;
use crate::defs::*;
use crate::expand::procedural::Flavor;
use crate::syntax::edit::Edit;
use crate::syntax::item::Node;
use crate::syntax::spans;
use crate::syntax::token::{TokenId, TokenList};
use locals::Locals;
use quote::ToTokens;
use std::rc::Rc;
use syn::visit::Visit;

struct Walker<'m> {
    model: &'m Model,
    unit: UnitId,
    facts: Facts,
    /// The list that the tree at hand was parsed from.
    tokens: Rc<TokenList>,
    at: Position,
    /// When the code at hand exists.
    condition: Condition,
    locals: Locals,
    /// The attributes that only the item's derives understand.
    helpers: Vec<Name>,
    /// Whether the code at hand only makes a message for a panic or for standard error.
    is_diagnostic: bool,
    skips_body: bool,
    /// How many expressions, types and patterns are around the one at hand, across expansions.
    nesting: usize,
    /// The first token of the attributes that were met last.
    last_attributes: Option<TokenId>,
}

impl Model {
    pub fn facts(&self, unit: UnitId) -> &Facts {
        self[unit].facts.get_or_init(|| {
            let mut walker = Walker::new(self, unit);
            walker.walk_unit();
            walker.finish()
        })
    }

    /// The facts of `function` without its body.
    pub fn signature_facts(&self, function: UnitId) -> &Facts {
        self[function].other_facts.get_or_init(|| {
            let mut walker = Walker { skips_body: true, ..Walker::new(self, function) };
            walker.walk_unit();
            walker.finish()
        })
    }

    /// What the rules of a macro may refer to, for when not all of its calls are known.
    pub fn guessed_facts(&self, definition: UnitId) -> Option<&Facts> {
        self[definition].as_macro()?;
        Some(self[definition].other_facts.get_or_init(|| {
            let mut walker = Walker::new(self, definition);
            walker.guess_rules();
            walker.finish()
        }))
    }
}

impl<'m> Walker<'m> {
    fn new(model: &'m Model, unit: UnitId) -> Self {
        Self {
            model,
            unit,
            facts: Facts::default(),
            tokens: model[unit].node.as_ref().map_or_else(Rc::default, |it| it.tokens().clone()),
            at: model.position_of(unit),
            condition: model[unit].condition,
            locals: Locals::default(),
            helpers: Vec::new(),
            is_diagnostic: false,
            skips_body: false,
            nesting: 0,
            last_attributes: None,
        }
    }

    fn finish(mut self) -> Box<Facts> {
        self.facts.clashing_locals = self.locals.into_clashes();
        self.facts.references.shrink_to_fit();
        Box::new(self.facts)
    }

    fn context(&self) -> Context {
        Context { krate: self.model[self.at.scope].krate, systems: self.condition.systems }
    }

    fn walk_unit(&mut self) {
        let (model, details) = (self.model, &self.model[self.unit]);
        match (&details.kind, &details.node) {
            (Kind::Import(_), _) => self.walk_import(),
            (Kind::Broken(error), _) => self.facts.faults.push(Fault::Error(error.clone())),
            (Kind::Site(Site { form: Form::Statement, .. }), _) => {}
            (Kind::Site(Site { form: Form::Derive(_) | Form::Attribute(_), .. }), _) => {
                details.outcome().inspect(|outcome| self.note_outcome(outcome));
            }
            (Kind::Disabled, Some(node)) => {
                model.read_attributes(self.unit, &mut self.facts);
                self.facts.tidying = vec![Edit::remove(node.ids())];
                self.facts.needs.clear();
                self.facts.unread.push(node.ids());
            }
            (kind, node) => {
                let attributes = model.read_attributes(self.unit, &mut self.facts);
                self.walk_attributes(&attributes);
                match (kind, node) {
                    (Kind::Site(_), _) => self.walk_site(self.unit),
                    (Kind::Verbatim, Some(node)) => self.guess(node.tokens(), node.range()),
                    (Kind::Macro(_), Some(node)) => {
                        self.facts.unread.push(node.tokens().ids(node.macro_arguments()))
                    }
                    (_, Some(node)) => self.walk_item(node),
                    (_, None) => {}
                }
            }
        }
    }

    fn walk_item(&mut self, item: &Node) {
        let model = self.model;
        let container =
            model.container(self.unit).filter(|_| matches!(model[self.unit].kind, Kind::Member(_)));
        for node in container.and_then(|it| model[it].node.as_ref()).into_iter().chain([item]) {
            node.parameter_names().iter().for_each(|name| self.locals.add_generic(name));
        }
        item.visit(self);
        match if self.skips_body { Ok(None) } else { item.parse_body() } {
            Ok(Some(body)) => {
                self.read_attributes(&body.attrs);
                self.visit_block(&body.block);
            }
            Ok(None) => {}
            Err(fault) => self.facts.faults.push(Fault::Error(model.syntax_error(&fault))),
        }
    }

    /// Follows the derives and the attributes that are not the compiler's own.
    fn walk_attributes(&mut self, attributes: &Attributes) {
        let model = self.model;
        for attribute in &attributes.list {
            let tokens = &attribute.tokens;
            if attribute.name() == "derive" {
                let parts = attribute.parts();
                for part in &parts {
                    let defs = self.refer_to_macro_of(attribute, part.path()).targets().to_vec();
                    if let Some(Kind::ProcMacro(derive)) =
                        model.proc_macro_among(&defs, Flavor::Derive).map(|it| &model[it].kind)
                    {
                        self.helpers.extend(&derive.helpers);
                        let own = Edit::remove(tokens.ids(tokens.with_comma(part.range.clone())));
                        self.facts.edits.push(if parts.len() == 1 {
                            attribute.removal()
                        } else {
                            own
                        });
                    }
                }
            } else if self.helpers.contains(&attribute.name()) {
                self.facts.edits.push(attribute.removal());
            } else if attribute.is_custom() {
                self.refer_to_macro_of(attribute, attribute.path());
                self.guess(tokens, attribute.arguments().unwrap_or_default());
            } else if attribute.name() == "path" {
                self.facts.tidying.push(attribute.removal());
            }
        }
    }

    /// Resolves the `path` of an attribute or derive. In `#[proconio::fastout]`, a missing crate is a fault.
    fn refer_to_macro_of(&mut self, attribute: &Attribute, path: &syn::Path) -> Resolution {
        let path = Path::of_syn(&attribute.tokens, path);
        let must_exist = !path.is_lone() && attribute.guard.is_none();
        let resolution = self.refer(path, Namespace::Macro, Role::Call);
        if must_exist
            && resolution.missing.is_some()
            && let Some(reference) = self.facts.references.last_mut()
        {
            reference.role = Role::Code;
        }
        resolution
    }

    /// Reads `attributes`, and follows them unless they turn their node off.
    fn read_attributes(&mut self, attributes: &[syn::Attribute]) -> Attributes {
        let reader = Reader::new(self.model, self.context(), &mut self.facts);
        let attributes = reader.read(&self.tokens, attributes).finish();
        if attributes.is_enabled() {
            let outer = self.condition;
            self.condition = outer.with(&attributes);
            self.walk_attributes(&attributes);
            self.condition = outer;
        }
        attributes
    }

    /// Runs `walk` on a `node` that begins with `attributes`, unless they turn it off.
    fn attributed(
        &mut self,
        node: &dyn ToTokens,
        attributes: &[syn::Attribute],
        walk: impl FnOnce(&mut Self),
    ) {
        // Attributes belong to the outermost node that they begin: in `#[cfg(a)] x.f();`, the statement.
        let first = attributes.first().map(|it| self.tokens.id_at(it.pound_token.span));
        if first.is_none() || first == self.last_attributes {
            return walk(self);
        }
        let attributes = self.read_attributes(attributes);
        self.last_attributes = first;
        if !attributes.is_enabled() {
            let (tokens, extent) =
                (&self.tokens, self.tokens.with_attributes(spans::extent(&node)));
            self.facts.unread.push(tokens.ids(extent.clone()));
            return self.facts.tidying.push(Edit::remove(tokens.ids(tokens.with_comma(extent))));
        }
        let outer = self.condition;
        self.condition = outer.with(&attributes);
        walk(self);
        self.condition = outer;
    }

    /// An error, unless only some judges compile the code at hand.
    fn report(&mut self, fault: Fault) {
        self.facts.faults.push(match fault {
            Fault::Error(error) if !self.condition.is_certain => {
                let place = error
                    .location()
                    .map(|it| format!(" at {}:{}", crate::base::error::shown(&it.path), it.line));
                Fault::Warning(
                    format!(
                        "the code{} will not compile where its `cfg` is on: {}",
                        place.unwrap_or_default(),
                        error.message()
                    )
                    .into(),
                )
            }
            fault => fault,
        });
    }
}
