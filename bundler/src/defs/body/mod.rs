//! Works out a unit's facts, in one walk over its code and the expansions in it.

mod blocks;
mod guesses;
mod locals;
mod macros;
mod references;
mod standard;

pub use references::segments_of;

use super::attributes::{Attributes, Reader, with_comma};
use super::cfg::Context;
use super::items::name_of;
use super::paths::Position;
use super::*;
use crate::base::name::Name;
use crate::expand::procedural::Flavor;
use crate::syntax::edit::Edit;
use crate::syntax::token::Tokens;
use crate::syntax::tree::{Node, SyntaxKind};
use locals::Locals;

struct Walker<'m> {
    model: &'m Model,
    unit: UnitId,
    facts: Facts,
    at: Position,
    /// When the code at hand exists.
    condition: Condition,
    locals: Locals,
    /// The attributes that only the item's derives understand.
    helpers: Vec<Name>,
    /// Whether the code at hand only makes a message for a panic or for standard error.
    is_diagnostic: bool,
    skips_body: bool,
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
            at: model.position_of(unit),
            condition: model[unit].condition,
            locals: Locals::default(),
            helpers: Vec::new(),
            is_diagnostic: false,
            skips_body: false,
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
            (Kind::Site(Site { form: Form::Derive { .. } | Form::Attribute(_), .. }), _) => {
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
                    (Kind::Site(_), Some(call)) => self.walk_site(self.unit, call),
                    (Kind::Macro(_), Some(node)) => {
                        self.facts.unread.push(node.tokens().ids(arguments_of(node)))
                    }
                    (_, Some(node)) => self.walk_item(node),
                    (_, None) => {}
                }
            }
        }
    }

    fn walk_item(&mut self, item: &Node) {
        use SyntaxKind::*;
        let model = self.model;
        let container =
            model.container(self.unit).filter(|_| matches!(model[self.unit].kind, Kind::Member(_)));
        for node in container.and_then(|it| model[it].node.as_ref()).into_iter().chain([item]) {
            let parameters = node.children_of(GENERIC_PARAM_LIST).flat_map(|list| list.children());
            parameters.for_each(|parameter| self.locals.add_generic(name_of(&parameter)));
        }
        for child in item.children() {
            match child.kind() {
                ATTR | ITEM_LIST | ASSOC_ITEM_LIST | EXTERN_ITEM_LIST | USE_TREE => {}
                BLOCK_EXPR if self.skips_body => {}
                BLOCK_EXPR if item.kind() == FN => match item.parse_body() {
                    Some(Err(fault)) => {
                        self.facts.faults.push(Fault::Error(model.syntax_error(&fault)))
                    }
                    body => body.and_then(Result::ok).iter().for_each(|body| self.walk(body)),
                },
                _ => self.walk_child(item, &child),
            }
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
                    let defs = self
                        .refer(Path::of(tokens, part), Namespace::Macro, Role::Call)
                        .targets()
                        .to_vec();
                    if let Some(Kind::ProcMacro(derive)) =
                        model.proc_macro_among(&defs, Flavor::Derive).map(|it| &model[it].kind)
                    {
                        self.helpers.extend(&derive.helpers);
                        let own = Edit::remove(tokens.ids(with_comma(tokens, tokens.extent(part))));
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
                self.refer(Path::of(tokens, attribute.path()), Namespace::Macro, Role::Call);
                self.guess(tokens, attribute.arguments());
            } else if attribute.name() == "path" {
                self.facts.tidying.push(attribute.removal());
            }
        }
    }

    fn walk_children(&mut self, node: &Node) {
        node.children().for_each(|child| self.walk_child(node, &child));
    }

    /// Attributes belong to the outermost node that they begin.
    fn walk_child(&mut self, parent: &Node, child: &Node) {
        if child.range().start == parent.range().start {
            self.walk(child);
        } else {
            self.if_enabled(child, |walker| walker.walk(child));
        }
    }

    /// Reads the attributes that `node` begins with, and runs `walk` unless they turn it off.
    fn if_enabled(&mut self, node: &Node, walk: impl FnOnce(&mut Self)) {
        let (tokens, start) = (node.tokens(), node.range().start);
        if tokens.text(start) != "#" {
            return walk(self);
        }
        let is_inner = tokens.text(start + 1) == "!";
        if node.kind() == SyntaxKind::ATTR && (!is_inner || tokens.before(start, 1) == "]") {
            return;
        }
        let attributes = Reader::new(self.model, self.context(), &mut self.facts)
            .read(tokens, start, is_inner)
            .finish();
        if !attributes.is_enabled() && !is_inner {
            self.facts.unread.push(node.ids());
            return self
                .facts
                .tidying
                .push(Edit::remove(tokens.ids(with_comma(tokens, node.range()))));
        }
        let outer = self.condition;
        self.condition = outer.with(&attributes);
        self.walk_attributes(&attributes);
        walk(self);
        self.condition = outer;
    }

    fn walk(&mut self, node: &Node) {
        use SyntaxKind::*;
        match node.kind() {
            ATTR | NAME | NAME_REF | LITERAL | LIFETIME => {}
            PATH_EXPR | PATH_PAT | TUPLE_STRUCT_PAT => self.walk_with_path(node, Namespace::Value),
            PATH_TYPE | RECORD_EXPR | RECORD_PAT => self.walk_with_path(node, Namespace::Type),
            TYPE_ARG => self.walk_generic_argument(node),
            VISIBILITY_INNER => self.walk_visibility(node),
            METHOD_CALL_EXPR => self.walk_method_call(node),
            MACRO_EXPR | MACRO_PAT | MACRO_TYPE => self.walk_call_in_code(node),
            IDENT_PAT => self.walk_name_pattern(node, None),
            RECORD_PAT_FIELD | RECORD_EXPR_FIELD if node.child(NAME_REF).is_none() => {
                self.walk_shorthand(node)
            }
            STMT_LIST => self.walk_block(node),
            PREFIX_EXPR if node.keyword("-").is_some() && node.child(LITERAL).is_none() => {
                self.mention("neg", Usage::TraitMember);
                self.walk_children(node);
            }
            LABEL => node.child(LIFETIME).into_iter().for_each(|label| self.bind(&label, None)),
            BREAK_EXPR | CONTINUE_EXPR => {
                node.child(LIFETIME).map(|label| self.use_local(&label, None));
                self.walk_children(node);
            }
            PARAM_LIST => {
                self.locals.begin_pattern();
                self.walk_children(node);
            }
            LET_STMT | LET_EXPR => {
                // The pattern's names are not yet in scope in the rest.
                let mut parts = node.parts();
                let pattern = parts.remove(0);
                parts.iter().for_each(|part| self.walk_child(node, part));
                self.walk_pattern(&pattern);
            }
            FOR_EXPR => {
                let [pattern, source, body] = &node.parts()[..] else { return };
                self.walk(source);
                self.scoped(|walker| {
                    node.child(LABEL).inspect(|label| walker.walk(label));
                    walker.walk_pattern(pattern);
                    walker.walk(body);
                });
            }
            IF_EXPR => {
                let parts = node.parts();
                self.scoped(|walker| parts.iter().take(2).for_each(|part| walker.walk(part)));
                parts.iter().skip(2).for_each(|otherwise| self.walk(otherwise));
            }
            MATCH_ARM | CLOSURE_EXPR | WHILE_EXPR | LOOP_EXPR | BLOCK_EXPR | FN_PTR_TYPE => self
                .scoped(|walker| {
                    walker.locals.begin_pattern();
                    walker.walk_children(node);
                }),
            _ => self.walk_children(node),
        }
    }

    fn walk_pattern(&mut self, pattern: &Node) {
        self.locals.begin_pattern();
        self.walk(pattern);
    }

    /// Runs `walk`, and then forgets the variables and labels that it bound.
    fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.locals.depth();
        walk(self);
        self.locals.leave(outer);
    }

    /// An error, unless only some judges compile the code at hand.
    fn report(&mut self, fault: Fault) {
        self.facts.faults.push(match fault {
            Fault::Error(error) if !self.condition.is_certain => {
                let place = error
                    .location()
                    .map(|it| format!(" at {}:{}", crate::base::error::shown(&it.path), it.line));
                Fault::Warning(format!(
                    "the code{} will not compile where its `cfg` is on: {}",
                    place.unwrap_or_default(),
                    error.message()
                ))
            }
            fault => fault,
        });
    }
}
