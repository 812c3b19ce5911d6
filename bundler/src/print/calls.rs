//! Prints a macro call in code as its expansion.

use super::Writer;
use super::writer::indent_at;
use crate::defs::*;
use crate::syntax::parse::{Grammar, Statement, Tree};
use crate::syntax::spans;
use crate::syntax::token::{Gap, TokenId, TokenList, Tokens};
use syn::Stmt;

impl Writer<'_> {
    /// Prints a call in code as its expansion, or as one for each `cfg`; gives the index after it.
    pub(super) fn call(&mut self, list: &TokenList, calls: &[CallId]) -> usize {
        let (model, first) = (self.linked.model, &self.linked.model[calls[0]]);
        let (start, mut end) = (list.index(first.replaced.start), list.index(first.replaced.end));
        let (expansion, next) = (&first.tokens, list.text(end));
        let trees = expansion.trees(0..expansion.len());
        let is_guarded = calls.iter().any(|&call| model[call].guard.is_some());
        let tree = (first.grammar == Grammar::Statements).then(|| first.tree());
        let statements = tree.as_deref().map_or(&[][..], Tree::statements);
        let declares = statements.iter().any(|it| matches!(it.code(), None | Some(Stmt::Local(_))));
        let brackets = match first.grammar {
            Grammar::Expression if is_guarded => ["({", "})"],
            Grammar::Expression
                if trees.len() == 1
                    && (expansion.text(trees[0]) != "{"
                        || matches!(next, ";" | "," | ")" | "}" | "")) =>
            {
                ["", ""]
            }
            Grammar::Expression => ["(", ")"],
            Grammar::Statements if !declares && (is_guarded || list.before(start, 1) == "]") => {
                ["{", "}"]
            }
            Grammar::Pattern | Grammar::Type
                if trees.iter().any(|&it| matches!(expansion.text(it), "|" | "+")) =>
            {
                ["(", ")"]
            }
            _ => ["", ""],
        };
        self.has_supplied |= first.expander == Expander::Include;
        self.out.leave_gap(list[start].gap);
        self.bracket(brackets[0], first.name);
        for &call in calls {
            let (tokens, guard) =
                (&model[call].tokens, model[call].guard.filter(|_| !brackets[0].is_empty()));
            guard.inspect(|guard| {
                self.words(&format!("#[cfg({guard})] {{"), Gap::SPACE, first.name)
            });
            self.out.enter(indent_at(tokens, 0), None);
            match model[call].guard.filter(|_| guard.is_none()) {
                Some(guard) => self.guarded_statements(&model[call], guard),
                None => self.tokens(tokens, 0..tokens.len()),
            }
            self.out.leave();
            guard.inspect(|_| self.words("}", Gap::SPACE, first.name));
        }
        self.bracket(brackets[1], first.name);
        if first.grammar == Grammar::Statements && brackets[0].is_empty() {
            let is_closed = statements.last().is_none_or(|it| {
                !matches!(
                    it.code(),
                    Some(
                        Stmt::Expr(_, None) | Stmt::Macro(syn::StmtMacro { semi_token: None, .. })
                    )
                )
            });
            match next {
                ";" if is_closed => end += 1,
                ";" | "}" | "" => {}
                _ if !is_closed => self.words(";", Gap::NONE, first.name),
                _ => {}
            }
        }
        end
    }

    fn bracket(&mut self, text: &str, place: TokenId) {
        if !text.is_empty() {
            self.words(text, Gap::NONE, place);
        }
    }

    /// Items know their own guard.
    fn guarded_statements(&mut self, call: &Call, guard: &str) {
        let tokens = &call.tokens;
        for statement in call.tree().statements() {
            let code = match statement {
                Statement::Item(item) => {
                    self.tokens(tokens, tokens.with_fragments(item.range()));
                    continue;
                }
                Statement::Code(code) => code,
            };
            let range = tokens.with_attributes(spans::extent(code));
            let (is_plain, place) = (!matches!(**code, Stmt::Local(_)), tokens.id(range.start));
            self.words(
                &format!("#[cfg({guard})]{}", if is_plain { " {" } else { "" }),
                Gap::SPACE,
                place,
            );
            self.tokens(tokens, tokens.with_fragments(range));
            self.bracket(if is_plain { "}" } else { "" }, place);
        }
    }
}
