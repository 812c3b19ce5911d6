//! A block: first its items and macro statements, which all of it sees, and then its code in order.

use super::Walker;
use super::recorder::Recorder;
use super::steps::{Statement, StatementKind};
use crate::defs::collect::{Collector, Declaration, Declared, Place};
use crate::defs::resolve::paths::Rules;
use crate::defs::*;
use crate::syntax::parse::{self, Container};
use crate::syntax::token::TokenId;
use rustc_hash::FxHashMap;

/// The statements of a block and of each expansion in it, by the first token of their list.
type Collected = FxHashMap<TokenId, Vec<Declared>>;

impl Walker<'_> {
    pub(super) fn walk_block(&mut self, statements: Vec<Statement>) {
        let (outer, depth) = (self.at, self.locals.depth());
        let collected = match statements.iter().any(|statement| self.may_declare(statement)) {
            true => self.collect(&statements),
            false => Collected::default(),
        };
        self.walk_statements(statements, &collected);
        self.locals.leave(depth);
        self.at = outer;
    }

    fn may_declare(&self, statement: &Statement) -> bool {
        let StatementKind::Call(call) = &statement.kind else {
            return matches!(statement.kind, StatementKind::Item(_));
        };
        let path = Path::of_call(call);
        let resolution = self.model.resolve(&path, self.at, Namespace::Macro, Rules::Code);
        let standard = self.model.standard_macro(&path, &resolution);
        standard.is_none_or(|name| matches!(name, "thread_local" | "include" | "cfg_select"))
            || resolution.start == Start::Textual
    }

    fn declaration(&self, statement: &Statement) -> Option<Declaration<'_>> {
        let attributes =
            statement.attributed.as_ref().map(|it| &*self.trees.attributes[it.attributes]);
        match &statement.kind {
            &StatementKind::Item(index) => Some(Declaration::Item(self.trees.items[index].clone())),
            StatementKind::Call(call) => {
                Some(Declaration::Call(call.clone(), attributes.unwrap_or_default()))
            }
            StatementKind::Code => None,
        }
    }

    fn collect(&mut self, statements: &[Statement]) -> Collected {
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
        let declarations = statements.iter().map(|it| self.declaration(it)).collect();
        collector.declare_statements(&self.tokens, declarations, &place);
        collector.finish();
        self.at.scope = scope;
        self.locals.add_block(scope);
        collector.statements
    }

    fn statements_of(&mut self, call: CallId) -> Vec<Statement> {
        let call = &self.model[call];
        let mut recorder = Recorder::new(&call.tokens, &mut self.trees);
        let record = |statement: &parse::Statement| match statement {
            parse::Statement::Item(node) => recorder.item(node.clone()),
            parse::Statement::Code(code) => recorder.statement(code),
        };
        call.take_tree().statements().iter().map(record).collect()
    }

    fn walk_statements(&mut self, statements: Vec<Statement>, collected: &Collected) {
        let (model, declared) = (self.model, collected.get(&self.tokens.first));
        for (index, Statement { kind, attributed, steps }) in statements.into_iter().enumerate() {
            let declared = declared.map(|all| all[index]);
            let unit = declared.and_then(|it| it.unit);
            if let StatementKind::Item(_) = kind {
                let definition = unit.filter(|&it| model[it].as_macro().is_some());
                definition.inspect(|&it| self.locals.add_macro(it));
                continue;
            }
            declared.inspect(|it| self.at.macros = it.macros);
            self.if_enabled(attributed.as_ref(), |walker| {
                let Some(site) = unit else { return walker.walk(steps) };
                walker.walk_site(site);
                for &call in model[site].calls() {
                    let statements = walker.statements_of(call);
                    walker.in_expansion(call, |it| it.walk_statements(statements, collected));
                }
            });
        }
    }
}
