//! The standard library's macros, which are not expanded: what each does with its arguments is known.

use super::Walker;
use crate::base::error::Error;
use crate::base::name::{Name, intern};
use crate::base::std_names;
use crate::defs::compile_time::Unknown;
use crate::defs::paths::Segment;
use crate::defs::*;
use crate::project::CrateId;
use crate::syntax::arguments::standard_arguments;
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::literal;
use crate::syntax::token::{Flags, Kind, TokenId, Tokens};
use crate::syntax::tree::{Node, SyntaxKind};

/// The names that a format string captures: `{a}`, `{:b$}` and `{:.c$}`.
fn captures(format: &str) -> Vec<&str> {
    let is_name = |word: &&str| word.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c));
    let mut names = Vec::new();
    for part in format.split("{{") {
        for (field, _) in part.split('{').skip(1).filter_map(|rest| rest.split_once('}')) {
            let (argument, style) = field.split_once(':').unwrap_or((field, ""));
            let counts = style.rsplit('$').skip(1).map(|before| {
                let word =
                    before.rsplit(|c| !unicode_ident::is_xid_continue(c)).next().unwrap_or("");
                word.trim_start_matches('0')
            });
            names.extend([argument.trim()].into_iter().chain(counts).filter(is_name));
        }
    }
    names
}

impl Walker<'_> {
    pub(super) fn walk_standard_call(&mut self, name: Name, call: &Node) {
        let (model, tokens, arguments) = (self.model, call.tokens(), arguments_of(call));
        match name {
            "cfg" => {
                let predicate =
                    tokens.comma_separated(arguments).into_iter().next().unwrap_or_default();
                // Both branches are compiled, so it matters on every system alike.
                let verdict = model.decide(self.context(), tokens, &predicate, &mut self.facts);
                let simplified = Edit::replace(
                    tokens.ids(tokens.extent(&predicate)),
                    verdict.text,
                    Effect::Restructure,
                );
                self.facts.tidying.extend((!predicate.is_empty()).then_some(simplified));
            }
            "stringify" => {
                let docs =
                    tokens[arguments].iter().filter(|token| token.flags.contains(Flags::FROM_DOC));
                self.facts.needed_docs.extend(docs.filter_map(|token| token.origin));
            }
            "env" | "option_env" | "include_str" | "include_bytes" => self.fill_in(name, call),
            "file" | "line" | "column" | "module_path" => {
                self.warn_of_new_place(&format!("`{name}!`"), call.first_id())
            }
            "compile_error" if self.condition.is_certain => {
                let message = tokens
                    .trees(arguments.clone())
                    .first()
                    .and_then(|&at| literal::string_value(tokens.text(at)));
                // A procedural macro points at the user's token, and any other at its own.
                let is_made_up = model
                    .sources
                    .call_at(call.first_id())
                    .is_some_and(|it| !matches!(model[it].expander, Expander::Rules { .. }));
                let token =
                    if is_made_up { call.first_id() } else { model.call_site(call.first_id()) };
                let error = Error::new(message.unwrap_or_else(|| tokens.line(arguments)))
                    .at(model.location(token));
                self.report(Fault::Error(
                    error.help("correct the code, until `cargo build` works"),
                ));
            }
            _ => match standard_arguments(name, call) {
                Some(list) => self.walk_arguments(name, &list),
                None => self.guess(tokens, arguments),
            },
        }
    }

    fn walk_arguments(&mut self, name: Name, list: &Node) {
        if name == "write" || name == "writeln" {
            self.mention("write_fmt", Usage::Method(1));
        }
        let Some(position) = std_names::format_position(name) else { return self.walk(list) };
        let was_diagnostic = self.is_diagnostic;
        self.is_diagnostic |=
            !matches!(name, "print" | "println" | "format" | "format_args" | "write" | "writeln");
        let (arguments, mut named) = (list.parts(), Vec::new());
        for (index, argument) in arguments.iter().enumerate() {
            let (tokens, start) = (argument.tokens(), argument.range().start);
            let is_named = index > position
                && tokens.text(start + 1) == "="
                && argument.kind() == SyntaxKind::BIN_EXPR
                && argument.parts().first().is_some_and(|it| it.range().len() == 1)
                && tokens.operator_len(start + 1) == 1;
            named.extend(is_named.then(|| tokens[start].name()));
            let value = if is_named { argument.parts().pop() } else { Some(argument.clone()) };
            value.inspect(|value| self.walk(value));
        }
        self.is_diagnostic = was_diagnostic;
        let Some(format) =
            arguments.get(position).filter(|it| it.first_token().kind == Kind::Literal)
        else {
            return;
        };
        let (token, mark) = (format.first_id(), format.first_token().mark);
        let text = literal::string_value(format.first_token().text).unwrap_or_default();
        for name in captures(&text).into_iter().filter(|name| !named.contains(name)).map(intern) {
            if name != "self"
                && !self.find_local(name, mark, LocalUse::Captured(token))
                && !self.is_generic(name, Namespace::Value)
            {
                self.refer(
                    Path { global: None, segments: vec![Segment { name, token, mark }] },
                    Namespace::Value,
                    Role::Code,
                );
            }
        }
    }

    fn fill_in(&mut self, name: &str, call: &Node) {
        let path = call.child(SyntaxKind::PATH).map_or(call.first_id(), |path| path.first_id());
        match self.model.value_of_call(name, call, self.context().krate) {
            Ok(value) => self
                .facts
                .edits
                .extend(value.map(|it| Edit::replace(path..call.ids().end, it, Effect::Supply))),
            Err(Unknown::UntilBuilt(need)) => self.facts.needs.push(need),
            Err(Unknown::Fault(error)) => {
                self.report(Fault::Error(error.at(self.model.location(path))))
            }
        }
    }

    /// In a bundle, library code has other lines and module paths. Code that is written to be pasted
    /// has no edition, and expects that.
    pub(super) fn warn_of_new_place(&mut self, what: &str, token: TokenId) {
        let krate = self.context().krate;
        if krate != CrateId::SOLUTION
            && self.model.graph[krate].edition.is_some()
            && !self.is_diagnostic
        {
            let place = self.model.place(token);
            self.report(Fault::Displaced(format!("{what} at {place}")));
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_format_string_captures_arguments_widths_and_precisions() {
        assert_eq!(
            super::captures("{a} {{b}} {0:>c$} {d:0e$.f$?} {} {{{g}}}"),
            ["a", "c", "d", "f", "e", "g"]
        );
    }
}
