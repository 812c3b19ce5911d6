//! Macro calls in code. Their arguments mean what the expansion makes of them.

use super::Walker;
use crate::defs::calls::{CallSite, path_of};
use crate::defs::*;
use crate::syntax::tree::{Grammar, Node, SyntaxKind};

impl Walker<'_> {
    /// A call that stands for an expression, a pattern or a type.
    pub(super) fn walk_call_in_code(&mut self, node: &Node) {
        let (model, Some(call)) = (self.model, node.child(SyntaxKind::MACRO_CALL)) else { return };
        let grammar = match node.kind() {
            SyntaxKind::MACRO_PAT => Grammar::Pattern,
            SyntaxKind::MACRO_TYPE => Grammar::Type,
            _ => Grammar::Expression,
        };
        let expand = |resolution: &Resolution, scope| {
            model.expand_call(
                resolution,
                &CallSite { node: &call, scope, grammar, is_reached: true },
            )
        };
        let resolution = self.refer(path_of(&call), Namespace::Macro, Role::Call);
        let outcome = expand(&resolution, self.at.scope);
        self.walk_call(&call, &resolution, &outcome);
        for &call in if let Outcome::Expanded(calls) = &outcome { &calls[..] } else { &[] } {
            let expansion = &model[call].expansion;
            self.in_expansion(call, |walker| {
                walker.if_enabled(expansion, |walker| walker.walk(expansion))
            });
        }
    }

    /// A call among items or statements, which was expanded when they were collected.
    pub(super) fn walk_site(&mut self, site: UnitId, call: &Node) {
        let resolution = self.refer(path_of(call), Namespace::Macro, Role::Call);
        self.model[site].outcome().inspect(|outcome| self.walk_call(call, &resolution, outcome));
    }

    /// Walks what of `call` is not in an expansion. Its reference is the last one recorded.
    fn walk_call(&mut self, call: &Node, resolution: &Resolution, outcome: &Outcome) {
        let standard = self.model.standard_macro(&path_of(call), resolution);
        let is_unexpanded =
            matches!(outcome, Outcome::Foreign | Outcome::Failed(Fault::Warning(_)));
        if let Some(reference) = self.facts.references.last_mut().filter(|_| is_unexpanded) {
            reference.role = Role::Code;
        }
        self.note_outcome(outcome);
        match standard {
            Some("include" | "thread_local") if !is_unexpanded => {}
            Some(name) => self.walk_standard_call(name, call),
            None if is_unexpanded => self.guess(call.tokens(), arguments_of(call)),
            None => {}
        }
    }

    pub(super) fn note_outcome(&mut self, outcome: &Outcome) {
        match outcome {
            Outcome::Expanded(calls) => self.facts.calls.extend(calls),
            Outcome::Failed(fault) => self.report(fault.clone()),
            Outcome::Postponed(need) => self.facts.needs.push(need.clone()),
            Outcome::Inert | Outcome::Foreign => {}
        }
    }

    /// Runs `walk` under the condition on which `call` is the expansion.
    pub(super) fn in_expansion(&mut self, call: CallId, walk: impl FnOnce(&mut Self)) {
        let outer = self.condition;
        self.condition = outer.passed_on(self.model[call].guard);
        walk(self);
        self.condition = outer;
    }
}
