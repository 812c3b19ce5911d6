//! The standard library's macros, which are not expanded: what each does with its arguments is known.

use super::Walker;
use crate::base::error::Error;
use crate::base::name::{Name, intern};
use crate::base::std_names;
use crate::defs::collect::compile_time::Unknown;
use crate::defs::resolve::paths::Segment;
use crate::defs::*;
use crate::project::CrateId;
use crate::syntax::call::{MacroCall, StandardArguments};
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::format_string;
use crate::syntax::literal;
use crate::syntax::meta::Meta;
use crate::syntax::token::{Flags, TokenId, Tokens};
use syn::Expr;
use syn::visit::Visit;

impl Walker<'_> {
    pub(super) fn walk_standard_call(&mut self, name: Name, call: &MacroCall) {
        let (model, tokens, arguments) = (self.model, &call.tokens, call.arguments.clone());
        let first = call.ids().start;
        match name {
            "cfg" => {
                // Both branches are compiled, so it matters on every system alike.
                let predicate = Meta::list(tokens, arguments);
                model.simplify_predicate(self.context(), predicate.first(), &mut self.facts);
            }
            "stringify" => {
                for &word in tokens[arguments.clone()]
                    .iter()
                    .filter(|it| it.flags.contains(Flags::LATER_KEYWORD))
                {
                    let text = literal::string(&tokens.line(arguments.clone()));
                    self.facts
                        .quoted_keywords
                        .push((word, Edit::replace(call.ids(), text, Effect::Restructure)));
                }
                let docs =
                    tokens[arguments].iter().filter(|token| token.flags.contains(Flags::FROM_DOC));
                self.facts.needed_docs.extend(docs.filter_map(|token| token.origin));
            }
            "env" | "option_env" | "include_str" | "include_bytes" => self.fill_in(name, call),
            "file" | "line" | "column" | "module_path" => {
                self.warn_of_new_place(&format!("`{name}!`"), first)
            }
            "compile_error" if self.condition.is_certain => {
                let message = tokens
                    .trees(arguments.clone())
                    .first()
                    .and_then(|&at| literal::string_value(tokens.text(at)));
                // A procedural macro points at the user's token, and any other at its own.
                let is_made_up = model
                    .sources
                    .call_at(first)
                    .is_some_and(|it| !matches!(model[it].expander, Expander::Rules { .. }));
                let token = if is_made_up { first } else { model.call_site(first) };
                let error = Error::new(message.unwrap_or_else(|| tokens.line(arguments)))
                    .at(model.location(token));
                self.report(Fault::Error(
                    error.help("correct the code, until `cargo build` works"),
                ));
            }
            _ => match call.standard_arguments(name) {
                Some(parsed) => self.walk_arguments(name, &parsed),
                None => self.guess(tokens, arguments),
            },
        }
    }

    fn walk_arguments(&mut self, name: Name, arguments: &StandardArguments) {
        if name == "write" || name == "writeln" {
            self.mention("write_fmt", Usage::Method(1));
        }
        let Some(position) = std_names::format_position(name) else {
            arguments.expressions.iter().for_each(|it| self.visit_expr(it));
            return arguments
                .pattern
                .iter()
                .for_each(|it| self.scoped(|this| this.walk_pattern(it)));
        };
        let was_diagnostic = self.is_diagnostic;
        self.is_diagnostic |=
            !matches!(name, "print" | "println" | "format" | "format_args" | "write" | "writeln");
        let mut named = Vec::new();
        for (index, argument) in arguments.expressions.iter().enumerate() {
            if let Expr::Assign(syn::ExprAssign { left, right, .. }) = argument
                && let Expr::Path(name) = &**left
                && index > position
            {
                named.push(self.tokens.last_name_of(&name.path));
                self.visit_expr(right);
            } else {
                self.visit_expr(argument);
            }
        }
        let format = arguments.expressions.get(position);
        self.facts.shows_debug |=
            !self.is_diagnostic && format.is_some_and(|it| self.tokens.line_of(it).contains("?}"));
        self.is_diagnostic = was_diagnostic;
        let Some(Expr::Lit(format)) = arguments.expressions.get(position) else { return };
        let (token, format) =
            (self.tokens.id_at(format.lit.span()), self.tokens.at(format.lit.span()));
        let (text, mark) = (literal::string_value(format.text).unwrap_or_default(), format.mark);
        let captured = format_string::captures(&text).into_iter().map(|name| &text[name]);
        for name in captured.filter(|name| !named.contains(name)).map(intern) {
            if name != "self"
                && !self.find_local(name, mark, LocalUse::Captured(token))
                && !self.is_generic(name, Namespace::Value)
            {
                self.refer(Segment { name, token, mark }.into(), Namespace::Value, Role::Code);
            }
        }
    }

    fn fill_in(&mut self, name: &str, call: &MacroCall) {
        match self.model.value_of_call(name, call, self.context().krate) {
            Ok(Some(value)) => {
                self.facts.edits.push(Edit::replace(call.ids(), value, Effect::Supply))
            }
            Ok(None) => self.facts.open_flags.push(OpenFlag::Variable),
            Err(Unknown::UntilBuilt(need)) => self.facts.needs.push(need),
            Err(Unknown::Fault(error)) => {
                self.report(Fault::Error(error.at(self.model.location(call.ids().start))))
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
