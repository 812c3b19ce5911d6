//! A block: first its items and macro statements, which all of it sees, and then its code in order.

use super::Walker;
use crate::defs::collect::{Collector, Place, Statement, statement_call};
use crate::defs::resolve::paths::Rules;
use crate::defs::*;
use crate::syntax::meta::leading_attributes;
use crate::syntax::parse::Container;
use crate::syntax::token::TokenId;
use rustc_hash::FxHashMap;
use syn::Stmt;
use syn::visit::Visit;

/// The statements of a block and of each expansion in it, by the first token of their list.
type Collected = FxHashMap<TokenId, Vec<Statement>>;

impl Walker<'_> {
    pub(super) fn walk_block(&mut self, statements: &[Stmt]) {
        let (outer, depth) = (self.at, self.locals.depth());
        let collected = match statements.iter().any(|statement| self.may_declare(statement)) {
            true => self.collect(statements),
            false => Collected::default(),
        };
        self.walk_statements(statements, &collected);
        self.locals.leave(depth);
        self.at = outer;
    }

    fn may_declare(&self, statement: &Stmt) -> bool {
        matches!(statement, Stmt::Item(_))
            || statement_call(statement, false).is_some_and(|(_, call)| {
                let path = Path::of_syn(&self.tokens, &call.path);
                let resolution = self.model.resolve(&path, self.at, Namespace::Macro, Rules::Code);
                let standard = self.model.standard_macro(&path, &resolution);
                standard
                    .is_none_or(|name| matches!(name, "thread_local" | "include" | "cfg_select"))
                    || resolution.start == Start::Textual
            })
    }

    fn collect(&mut self, statements: &[Stmt]) -> Collected {
        let (model, outer) = (self.model, &self.model[self.at.scope]);
        let folder = outer.folder.clone();
        let mut block = Scope::new(outer.krate, Some(self.at.scope), self.unit);
        (block.is_block, block.folder) = (true, folder.clone());
        let scope = model.add_scope(block);
        let place = Place {
            scope,
            parent: self.unit,
            container: Container::Module,
            condition: self.condition.inside(),
            folder,
            is_nested: true,
            is_snippet_import: false,
        };
        let mut collector = Collector::new(model, self.at.macros);
        collector.declare_statements(&self.tokens, statements, false, &place);
        collector.finish();
        self.at.scope = scope;
        self.locals.add_block(scope);
        collector.statements
    }

    fn walk_statements(&mut self, statements: &[Stmt], collected: &Collected) {
        let (model, declared) = (self.model, collected.get(&self.tokens.first));
        for (index, statement) in statements.iter().enumerate() {
            let declared = declared.map(|all| all[index]);
            let unit = declared.and_then(|it| it.unit);
            let attributes = match statement {
                Stmt::Item(_) => {
                    let definition = unit.filter(|&it| model[it].as_macro().is_some());
                    definition.inspect(|&it| self.locals.add_macro(it));
                    continue;
                }
                Stmt::Local(it) => &it.attrs,
                Stmt::Macro(it) => &it.attrs,
                Stmt::Expr(it, _) => leading_attributes(it),
            };
            declared.inspect(|it| self.at.macros = it.macros);
            self.if_enabled(statement, attributes, |walker| {
                let Some(site) = unit else { return walker.visit_stmt(statement) };
                walker.walk_site(site);
                for &call in model[site].calls() {
                    walker.in_expansion(call, |walker| {
                        walker.walk_statements(model[call].take_tree().statements(), collected)
                    });
                }
            });
        }
    }
}
