//! `cfg_select!`, which is expanded here so that its items are known and older judges need not have it.

use super::calls::CallSite;
use crate::base::name::intern;
use crate::defs::cfg::{self, Context};
use crate::defs::*;
use crate::syntax::call::MacroCall;
use crate::syntax::fragment::parsed_end;
use crate::syntax::meta::Meta;
use crate::syntax::parse::Grammar;
use crate::syntax::token::{Fragment, Token, Tokens};
use std::ops::Range;

/// `predicate => code`. The last may have `_` for its predicate.
struct Arm {
    predicate: Option<Meta>,
    code: Range<usize>,
}

/// None if they are malformed.
fn arms(call: &MacroCall) -> Option<Vec<Arm>> {
    let (tokens, Range { start: mut at, end }) = (&call.tokens, call.arguments.clone());
    let mut arms = Vec::new();
    while at < end {
        let is_arrow = |&it: &usize| tokens.text(it) == "=" && tokens.text(it + 1) == ">";
        let arrow = tokens.trees(at..end).into_iter().find(is_arrow)?;
        let predicate = match tokens.text(at) {
            "_" => None,
            _ => Some(Meta::list(tokens, at..arrow).pop()?),
        };
        let start = arrow + 2;
        let (code, next) = match tokens.text(start) {
            "{" => (tokens.inside(start), tokens.after(start)),
            _ => parsed_end(&tokens[..end], start, Fragment::Expr).map(|it| (start..it, it))?,
        };
        arms.push(Arm { predicate, code });
        at = tokens.with_comma(at..next).end;
    }
    Some(arms)
}

impl Model {
    /// One expansion for each arm that some judge may take.
    pub(super) fn select(&self, call: &MacroCall, site: &CallSite) -> Outcome {
        let context = Context { krate: self[site.scope].krate, systems: self.options.systems };
        let (mut facts, mut chosen, mut earlier) =
            (Facts::default(), Vec::new(), Vec::<String>::new());
        for Arm { predicate, code } in arms(call).unwrap_or_default() {
            let verdict = self.simplify_predicate(context, predicate.as_ref(), &mut facts);
            if verdict.known() == Some(false) {
                continue;
            }
            let own = verdict.known().is_none().then_some(verdict.text);
            chosen.push((code, cfg::all(own.iter().chain(&earlier).map(String::as_str))));
            let Some(own) = own else { break };
            earlier.push(format!("not({own})"));
        }
        if let Some(need) = facts.needs.pop() {
            return Outcome::Postponed(need);
        }
        // No attribute can choose between types or patterns.
        if !earlier.is_empty() && matches!(site.grammar, Grammar::Pattern | Grammar::Type) {
            return Outcome::Foreign;
        }
        let expand = |(code, guard): (Range<usize>, Option<String>)| {
            let copy = |at| Token { origin: Some(call.tokens.id(at)), ..call.tokens[at] };
            let (tokens, guard) = (code.map(copy).collect(), guard.as_deref().map(intern));
            self.add_expansion(tokens, site, Expander::Select, guard, Default::default()).ok()
        };
        let calls: Option<Vec<_>> = chosen.into_iter().map(expand).collect();
        calls.filter(|it| !it.is_empty()).map_or(Outcome::Foreign, Outcome::Expanded)
    }
}
