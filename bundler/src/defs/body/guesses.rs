//! Tokens that no expansion explains. Whatever in them could be a path or a member counts as one.

use super::Walker;
use crate::base::name::intern;
use crate::defs::resolve::paths::{Rules, Segment};
use crate::defs::*;
use crate::syntax::call::MacroCall;
use crate::syntax::format_string;
use crate::syntax::literal;
use crate::syntax::parse::Grammar;
use crate::syntax::token::{Kind, TokenList, Tokens};
use std::ops::Range;
use std::rc::Rc;

#[derive(Default)]
struct Guessing {
    /// The paths of the globs met so far, which may supply the names after them.
    globs: Vec<Path>,
    /// Whether the tokens are a macro's rules, whose calls cannot be expanded.
    is_in_rules: bool,
}

impl Walker<'_> {
    pub(super) fn guess(&mut self, tokens: &Rc<TokenList>, range: Range<usize>) {
        self.guess_in(tokens, range, &Path::default(), &mut Guessing::default());
    }

    pub(super) fn guess_rules(&mut self) {
        let (model, Some(node)) = (self.model, &self.model[self.unit].node) else { return };
        let bodies = match model.rules_of(self.unit) {
            Ok(rules) => rules.rules.iter().map(|rule| rule.body.clone()).collect(),
            Err(_) => vec![node.macro_arguments()],
        };
        for body in bodies {
            self.guess_in(
                node.tokens(),
                body,
                &Path::default(),
                &mut Guessing { globs: Vec::new(), is_in_rules: true },
            );
        }
    }

    /// `prefix` is the path before the braces that `range` is in, as in an import.
    fn guess_in(
        &mut self,
        tokens: &Rc<TokenList>,
        range: Range<usize>,
        prefix: &Path,
        state: &mut Guessing,
    ) {
        let mut at = range.start;
        while at < range.end {
            let is_variable = |at: usize| tokens.before(at, 1) == "$" && tokens.text(at) != "crate";
            let follows_operand =
                tokens.get(at.wrapping_sub(1)).is_some_and(|it| it.is_name() || it.text == ">");
            let start = at + if tokens.is_path_separator(at) && !follows_operand { 2 } else { 0 };
            if !tokens.get(start).is_some_and(|it| it.is_name()) || is_variable(start) {
                self.guess_captures(tokens, at);
                if tokens.text(at) == "-" {
                    self.mention("neg", Usage::TraitMember);
                }
                at += 1;
                continue;
            }
            let mut path = prefix.clone();
            path.global = path.global.or((start > at).then(|| tokens.id(at)));
            let (first, mut end) = (at, start + 1);
            path.segments.push(Segment::at(tokens, start));
            while tokens.is_path_separator(end)
                && tokens.get(end + 2).is_some_and(|it| it.is_name())
            {
                path.segments.push(Segment::at(tokens, end + 2));
                end += 3;
            }
            path.segments.iter().for_each(|segment| self.mention(segment.name, Usage::Unknown));
            at = end;
            let is_member = tokens.before(first, 1) == "." && tokens.before(first, 2) != "."
                || tokens.is_path_separator(first.wrapping_sub(2));
            if is_member {
                continue;
            }
            if tokens.before(start, 1) == "$" {
                path.segments[0].name = "$crate";
            }
            let is_call = tokens.text(end) == "!" && tokens.kind(end + 1) == Some(Kind::Open);
            if is_call && !state.is_in_rules {
                let call = MacroCall {
                    tokens: tokens.clone(),
                    path: first..end,
                    arguments: tokens.inside(end + 1),
                };
                let known_faults = self.facts.faults.len();
                self.expand_and_walk(&call, Grammar::Expression);
                self.facts
                    .faults
                    .extract_if(known_faults.., |it| matches!(it, Fault::Warning(_)))
                    .for_each(drop);
                at = tokens.after(end + 1);
                continue;
            }
            let goes_on = tokens.is_path_separator(end);
            match tokens.text(end + 2) {
                "{" if goes_on => {
                    self.guess_in(tokens, tokens.inside(end + 2), &path, state);
                    at = tokens.after(end + 2);
                }
                "*" if goes_on => state.globs.push(path.clone()),
                _ => {}
            }
            self.guess_path(path, is_call, goes_on, state);
        }
    }

    fn guess_captures(&mut self, tokens: &TokenList, at: usize) {
        let text =
            Some(tokens.text(at)).filter(|text| text.contains('{')).and_then(literal::string_value);
        let text = text.unwrap_or_default();
        self.facts.shows_debug |= text.contains("?}") && !self.is_diagnostic;
        let names = format_string::captures(&text).into_iter().map(|name| &text[name]);
        for name in names.filter(|name| !name.contains(char::is_lowercase)) {
            let segment = Segment { name: intern(name), ..Segment::at(tokens, at) };
            self.refer(segment.into(), Namespace::Value, Role::Guess);
        }
    }

    fn guess_path(&mut self, path: Path, is_call: bool, goes_on: bool, state: &Guessing) {
        let (model, first) = (self.model, path.segments[0]);
        let definition = model[self.unit].as_macro().filter(|_| state.is_in_rules);
        // In an exported macro, `crate` is whichever crate calls it.
        if first.name == "crate" && definition.is_some_and(|it| it.is_exported) {
            return;
        }
        if path.is_lone() && !is_call && !goes_on {
            self.find_local(first.name, first.mark, LocalUse::Plain(first.token));
        }
        let namespaces: &[_] = match (is_call, goes_on) {
            (true, _) => &[Namespace::Macro],
            (_, true) => &[Namespace::Type],
            _ => &Namespace::ALL,
        };
        for &namespace in namespaces {
            let mut resolution = model.resolve(&path, self.at, namespace, Rules::Code);
            if is_call && path.is_lone() && state.is_in_rules {
                self.find_later_macro(first.name, &mut resolution);
            }
            // A lone word that is neither called nor followed by `::` is seldom a crate or a macro.
            let is_doubtful = path.is_lone() && !is_call && !goes_on && first.name != "$crate";
            let role = if is_doubtful { Role::Word } else { Role::Guess };
            if !(is_doubtful && resolution.start == Start::Extern) {
                self.record(path.clone(), namespace, resolution, role);
            }
            for glob in state.globs.iter().filter(|_| path.global.is_none()) {
                let through = Path {
                    segments: [&glob.segments[..], &path.segments].concat(),
                    ..glob.clone()
                };
                let resolution = model.resolve(&through, self.at, namespace, Rules::Code);
                self.record(through, namespace, resolution, Role::Word);
            }
        }
    }

    /// The macros that a body calls need only be defined where it is called.
    fn find_later_macro(&self, name: &'static str, resolution: &mut Resolution) {
        let (model, krate) = (self.model, self.context().krate);
        let mut namesakes = model[krate].macros_named(name);
        // Two modules may each have a private macro of this name.
        let is_beside =
            |it: &UnitId| model.module_of(model[*it].scope) == model.module_of(self.at.scope);
        if namesakes.iter().any(is_beside) {
            namesakes.retain(is_beside);
        }
        if model[self.unit].as_macro().is_some_and(|it| it.calls_own_macros) {
            let found = model.lookup(model.root(krate), name, Namespace::Macro, self.at.scope);
            (resolution.start, resolution.steps) = (Start::InRoot(krate), vec![found]);
        } else if resolution.targets().is_empty() && !namesakes.is_empty() {
            let found = Found::of(namesakes.into_iter().map(Def::Unit).collect());
            (resolution.start, resolution.steps) = (Start::Textual, vec![Rc::new(found)]);
        }
    }
}
