//! A block: first its items and macro statements, which all of it sees, and then its code in order.

use super::Walker;
use crate::defs::collect::{Collector, Declaration, Declared, Place};
use crate::defs::resolve::paths::Rules;
use crate::defs::*;
use crate::syntax::call::MacroCall;
use crate::syntax::item::Node;
use crate::syntax::meta::statement_attributes;
use crate::syntax::parse::{self, Container};
use crate::syntax::token::TokenId;
use rustc_hash::FxHashMap;
use syn::{Block, Stmt, visit};

/// The statements of a block and of each expansion in it, by the first token of their list.
type Collected = FxHashMap<TokenId, Vec<Declared>>;

impl Walker<'_> {
    pub(super) fn walk_block(&mut self, block: &Block) {
        let outer = self.at;
        self.scoped(|this| {
            let collected = match block.stmts.iter().any(|it| this.may_declare(it)) {
                true => this.collect(block),
                false => Collected::default(),
            };
            let code = block.stmts.iter().map(|it| (!matches!(it, Stmt::Item(_))).then_some(it));
            this.walk_statements(code.collect(), &collected);
        });
        self.at = outer;
    }

    fn may_declare(&self, statement: &Stmt) -> bool {
        let Stmt::Macro(call) = statement else { return matches!(statement, Stmt::Item(_)) };
        let path = Path::of_call(&MacroCall::new(&self.tokens, &call.mac));
        let resolution = self.model.resolve(&path, self.at, Namespace::Macro, Rules::Code);
        let standard = self.model.standard_macro(&path, &resolution);
        standard.is_none_or(|name| matches!(name, "thread_local" | "include" | "cfg_select"))
            || resolution.start == Start::Textual
    }

    fn declaration<'a>(&self, statement: &'a Stmt) -> Option<Declaration<'a>> {
        match statement {
            Stmt::Item(item) => Some(Declaration::Item(Node::of_statement(&self.tokens, item))),
            Stmt::Macro(it) => {
                Some(Declaration::Call(MacroCall::new(&self.tokens, &it.mac), &it.attrs))
            }
            Stmt::Local(_) | Stmt::Expr(..) => None,
        }
    }

    fn collect(&mut self, block: &Block) -> Collected {
        let (model, outer) = (self.model, &self.model[self.at.scope]);
        let folder = outer.folder.clone();
        let mut scope = Scope::new(outer.krate, Some(self.at.scope), self.unit);
        (scope.is_block, scope.folder) = (true, folder.clone());
        let scope = model.add_scope(scope);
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
        let declarations = block.stmts.iter().map(|it| self.declaration(it)).collect();
        collector.declare_statements(&self.tokens, declarations, &place);
        collector.finish();
        self.at.scope = scope;
        self.locals.add_block(scope);
        collector.statements
    }

    /// None among `statements` stands for an item, which is a unit and has a walk of its own.
    fn walk_statements(&mut self, statements: Vec<Option<&Stmt>>, collected: &Collected) {
        let (model, declared) = (self.model, collected.get(&self.tokens.first));
        for (index, statement) in statements.into_iter().enumerate() {
            let declared = declared.map(|all| all[index]);
            let unit = declared.and_then(|it| it.unit);
            let Some(statement) = statement else {
                let definition = unit.filter(|&it| model[it].as_macro().is_some());
                definition.inspect(|&it| self.locals.add_macro(it));
                continue;
            };
            declared.inspect(|it| self.at.macros = it.macros);
            self.attributed(statement, statement_attributes(statement), |this| {
                let Some(site) = unit else { return visit::visit_stmt(this, statement) };
                this.walk_site(site);
                for &call in model[site].calls() {
                    let tree = model[call].take_tree();
                    let code = tree.statements().iter().map(parse::Statement::code).collect();
                    this.in_expansion(call, |it| it.walk_statements(code, collected));
                }
            });
        }
    }
}
