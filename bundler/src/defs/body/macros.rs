//! Macro calls in code. Their arguments mean what the expansion makes of them.

use super::Walker;
use crate::base::error::Error;
use crate::base::text::limits::MAX_CHAIN;
use crate::defs::collect::calls::CallSite;
use crate::defs::*;
use crate::syntax::call::MacroCall;
use crate::syntax::parse::Grammar;

/// How much is read of the arguments that a runaway macro has built. They repeat what was written.
const MAX_GUESSED_TOKENS: usize = 10_000;
/// The limit on one token list does not bound an expansion within an expansion.
const MAX_NESTING: usize = 2 * MAX_CHAIN;

impl Walker<'_> {
    /// A call that stands for an expression, a pattern or a type.
    pub(super) fn expand_and_walk(&mut self, call: &MacroCall, grammar: Grammar) {
        let (model, path) = (self.model, Path::of_call(call));
        let (name, scope) = (path.segments[0].token, self.at.scope);
        let resolution = self.refer(path, Namespace::Macro, Role::Call);
        let site = CallSite { replaced: call.ids(), name, scope, grammar, is_reached: true };
        let outcome = model.expand_call(call, &resolution, &site);
        self.walk_call(call, &resolution, &outcome);
        for &call in if let Outcome::Expanded(calls) = &outcome { &calls[..] } else { &[] } {
            self.in_expansion(call, |it| model[call].take_tree().visit(it));
        }
    }

    /// A call among items or statements, which was expanded when they were collected.
    pub(super) fn walk_site(&mut self, site: UnitId) {
        let details = &self.model[site];
        let Some(call) = details.node.as_ref().and_then(|it| it.macro_call()) else { return };
        let resolution = self.refer(Path::of_call(&call), Namespace::Macro, Role::Call);
        details.outcome().inspect(|outcome| self.walk_call(&call, &resolution, outcome));
    }

    /// Walks what of `call` is not in an expansion. Its reference is the last one recorded.
    fn walk_call(&mut self, call: &MacroCall, resolution: &Resolution, outcome: &Outcome) {
        let standard = self.model.standard_macro(&Path::of_call(call), resolution);
        let is_unexpanded =
            matches!(outcome, Outcome::Foreign | Outcome::Failed(Fault::Warning(_)));
        if let Some(reference) = self.facts.references.last_mut().filter(|_| is_unexpanded) {
            reference.role = Role::Code;
        }
        self.note_outcome(outcome);
        match standard {
            Some("include" | "thread_local" | "cfg_select") if !is_unexpanded => {}
            Some(name) => self.walk_standard_call(name, call),
            None if is_unexpanded => {
                let mut arguments = call.arguments.clone();
                if self.model.sources.call_at(call.ids().start).is_some()
                    && matches!(outcome, Outcome::Failed(_))
                {
                    arguments.end = arguments.end.min(arguments.start + MAX_GUESSED_TOKENS);
                }
                self.guess(&call.tokens, arguments)
            }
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

    /// Runs `walk` on the tokens of `call`, under the condition on which that is the expansion.
    pub(super) fn in_expansion(&mut self, call: CallId, walk: impl FnOnce(&mut Self)) {
        if self.nesting > MAX_NESTING {
            let call = self.model.call_site(self.model[call].replaced.start);
            let cause =
                format!("this macro call nests more than the limit of {MAX_NESTING} operators");
            let error = Error::new(cause).at(self.model.location(call));
            return self.report(Fault::Error(error.help("split it into smaller statements")));
        }
        let outer = self.condition;
        let tokens = std::mem::replace(&mut self.tokens, self.model[call].tokens.clone());
        self.condition = outer.passed_on(self.model[call].guard);
        walk(self);
        (self.condition, self.tokens) = (outer, tokens);
    }
}
