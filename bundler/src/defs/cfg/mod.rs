//! Decides the part of a `cfg` predicate that is known when bundling.

pub(super) mod annotations;
pub(super) mod attributes;
pub(super) mod condition;
pub(super) mod systems;

use crate::defs::model::facts::{Facts, Need, OpenFlag};
use crate::defs::{Model, Systems};
use crate::project::{CrateId, Provenance};
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::literal;
use crate::syntax::meta::Meta;

/// Flags that no build of a submission has.
const NEVER_SET: [&str; 10] = [
    "test",
    "doc",
    "doctest",
    "docsrs",
    "clippy",
    "rustfmt",
    "rust_analyzer",
    "miri",
    "proc_macro",
    "false",
];
/// Flags that the judge's command line decides, whichever crate tests them.
const UP_TO_THE_JUDGE: [&str; 9] = [
    "debug_assertions",
    "overflow_checks",
    "panic",
    "target_feature",
    "target_has_atomic",
    "target_thread_local",
    "ub_checks",
    "ONLINE_JUDGE",
    "atcoder",
];

/// Whose code a predicate is in, and on which systems that code exists.
#[derive(Clone, Copy)]
pub(in crate::defs) struct Context {
    pub krate: CrateId,
    pub systems: Systems,
}

pub(in crate::defs) struct Verdict {
    pub may_hold: Systems,
    may_fail: Systems,
    /// What is left for the judge to decide.
    pub text: String,
}

impl Verdict {
    pub fn known(&self) -> Option<bool> {
        let can = |systems| systems != Systems::NONE;
        Some(can(self.may_hold)).filter(|&holds| holds != can(self.may_fail) || !holds)
    }
}

/// The predicate that all of `predicates` hold; None if there are none.
pub(in crate::defs) fn all<'a>(predicates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let mut distinct = Vec::new();
    for predicate in predicates {
        distinct.extend((!distinct.contains(&predicate)).then_some(predicate));
    }
    match distinct[..] {
        [] => None,
        [only] => Some(only.to_owned()),
        _ => Some(format!("all({})", distinct.join(", "))),
    }
}

impl Model {
    /// Decides `predicate`, and has it printed as what is left for the judge to decide.
    pub(in crate::defs) fn simplify_predicate(
        &self,
        context: Context,
        predicate: Option<&Meta>,
        facts: &mut Facts,
    ) -> Verdict {
        let Some(predicate) = predicate else {
            // It is malformed, and rustc will say so.
            return combine("all", Vec::new(), context.systems);
        };
        let verdict = self.decide(context, predicate, facts);
        let written = predicate.tokens.ids(predicate.range.clone());
        facts.tidying.push(Edit::replace(written, &verdict.text, Effect::Restructure));
        verdict
    }

    /// Notes in `facts` what deciding took.
    fn decide(&self, context: Context, predicate: &Meta, facts: &mut Facts) -> Verdict {
        let (known_needs, known_flags) = (facts.needs.len(), facts.open_flags.len());
        let mut verdict = if predicate.arguments().is_some() {
            let parts = predicate.parts();
            let operands = parts.iter().map(|it| self.decide(context, it, facts)).collect();
            combine(predicate.name(), operands, context.systems)
        } else {
            self.decide_flag(context, predicate, facts)
        };
        if let Some(holds) = verdict.known() {
            verdict.text = if holds { "all()" } else { "any()" }.to_owned();
            facts.needs.truncate(known_needs);
            facts.open_flags.truncate(known_flags);
        }
        verdict
    }

    fn decide_flag(&self, context: Context, flag: &Meta, facts: &mut Facts) -> Verdict {
        let (key, value) = (flag.name(), flag.value());
        let (krate, everywhere) = (&self.graph[context.krate], context.systems);
        let text =
            value.as_ref().map_or(key.to_owned(), |it| format!("{key} = {}", literal::string(it)));
        let on = |systems: Systems| Verdict {
            may_hold: systems & everywhere,
            may_fail: everywhere.without(systems),
            text: text.clone(),
        };
        if let Some(systems) = Systems::having(key, value.as_deref()) {
            facts.open_flags.push(if key == "target_pointer_width" {
                OpenFlag::PointerWidth
            } else {
                OpenFlag::System
            });
            return on(systems);
        }
        let is_from_script =
            krate.package.report().is_some_and(|it| it.flags.contains(&text.replace(" = ", "=")));
        let is_set = match &value {
            Some(feature)
                if key == "feature"
                    && !krate.features.contains(feature)
                    && krate.package.awaits_features() =>
            {
                facts.needs.push(Need::BuildScript(context.krate));
                None
            }
            Some(feature) if key == "feature" => {
                let is_on = krate.features.contains(feature) || is_from_script;
                facts.features.push((feature.clone(), is_on));
                Some(is_on)
            }
            None if key == "true" => return on(everywhere),
            None if NEVER_SET.contains(&key) => Some(false),
            _ if UP_TO_THE_JUDGE.contains(&key) => None,
            _ if krate.package.awaits_script() => {
                facts.needs.push(Need::BuildScript(context.krate));
                None
            }
            _ if is_from_script => Some(true),
            // A published crate's own flags are for its maintainers, but a contestant's may be a judge's.
            _ => Some(false).filter(|_| krate.package.provenance == Provenance::Registry),
        };
        match is_set {
            Some(true) => {
                // The judge will not set it. What is off here is off there, and needs no edit.
                let flag = flag.tokens.ids(flag.range.clone());
                facts.edits.push(Edit::replace(flag, "all()", Effect::Supply));
                on(everywhere)
            }
            Some(false) => on(Systems::NONE),
            None => {
                facts.open_flags.push(OpenFlag::Named(text.clone()));
                Verdict { may_hold: everywhere, may_fail: everywhere, text }
            }
        }
    }
}

fn combine(operator: &str, mut operands: Vec<Verdict>, everywhere: Systems) -> Verdict {
    let union =
        |side: fn(&Verdict) -> Systems| operands.iter().map(side).fold(Systems::NONE, |a, b| a | b);
    let common =
        |side: fn(&Verdict) -> Systems| operands.iter().map(side).fold(everywhere, |a, b| a & b);
    let (may_hold, may_fail) = match operator {
        "all" => (common(|it| it.may_hold), union(|it| it.may_fail)),
        "any" => (union(|it| it.may_hold), common(|it| it.may_fail)),
        "not" => (union(|it| it.may_fail), union(|it| it.may_hold)),
        _ => (everywhere, everywhere),
    };
    operands.retain(|operand| operand.known().is_none());
    let texts: Vec<_> = operands.into_iter().map(|operand| operand.text).collect();
    let text = match &texts[..] {
        [only] if operator == "all" || operator == "any" => only.clone(),
        _ => format!("{operator}({})", texts.join(", ")),
    };
    Verdict { may_hold, may_fail, text }
}
