//! A block: first its items and macro statements, which all of it sees, and then its code in order.

use super::Walker;
use crate::defs::calls::path_of;
use crate::defs::collect::{Collector, List, Place, Statement, is_item, statement_call};
use crate::defs::paths::Rules;
use crate::defs::*;
use crate::syntax::token::TokenId;
use crate::syntax::tree::{Node, SyntaxKind};
use rustc_hash::FxHashMap;

#[derive(Default)]
struct Collected {
    statements: FxHashMap<TokenId, Statement>,
    /// The `macro_rules!` of the block, by their first token.
    macros: FxHashMap<TokenId, UnitId>,
}

impl Walker<'_> {
    pub(super) fn walk_block(&mut self, list: &Node) {
        let (outer, depth) = (self.at, self.locals.depth());
        let collected = match list.children().any(|statement| self.may_declare(&statement)) {
            true => self.collect(list),
            false => Collected::default(),
        };
        self.walk_statements(list, &collected);
        self.locals.leave(depth);
        self.at = outer;
    }

    fn may_declare(&self, statement: &Node) -> bool {
        is_item(statement)
            || statement_call(statement, false).is_some_and(|call| {
                let path = path_of(&call);
                let resolution = self.model.resolve(&path, self.at, Namespace::Macro, Rules::Code);
                let standard = self.model.standard_macro(&path, &resolution);
                standard.is_none_or(|name| name == "thread_local" || name == "include")
                    || resolution.start == Start::Textual
            })
    }

    fn collect(&mut self, list: &Node) -> Collected {
        let (model, outer) = (self.model, &self.model[self.at.scope]);
        let folder = outer.folder.clone();
        let block = Scope {
            is_block: true,
            folder: folder.clone(),
            ..Scope::new(outer.krate, Some(self.at.scope), self.unit)
        };
        let (scope, known_units) = (model.add_scope(block), model.units.len());
        let condition = self.condition.inside();
        let place = Place {
            scope,
            parent: self.unit,
            list: List::Statements,
            condition,
            folder,
            is_nested: true,
            is_offered: false,
        };
        let mut collector = Collector::new(model, scope, self.at.macros);
        collector.declare_all(list, &place);
        collector.finish();
        self.at.scope = scope;
        self.locals.add_block(scope);
        let units = (known_units..model.units.len()).map(|index| UnitId(index as u32));
        let macros =
            units.filter(|&unit| model[unit].as_macro().is_some() && model[unit].scope == scope);
        let macros =
            macros.filter_map(|unit| Some((model[unit].node.as_ref()?.first_id(), unit))).collect();
        Collected { statements: collector.statements, macros }
    }

    fn walk_statements(&mut self, list: &Node, collected: &Collected) {
        let model = self.model;
        for node in list.children() {
            if is_item(&node) {
                collected
                    .macros
                    .get(&node.first_id())
                    .inspect(|&&unit| self.locals.add_macro(unit));
                continue;
            }
            let statement = collected
                .statements
                .get(&node.first_id())
                .filter(|_| node.kind() != SyntaxKind::ATTR);
            statement.inspect(|statement| self.at.macros = statement.macros);
            self.if_enabled(&node, |walker| {
                let Some((site, call)) = statement
                    .and_then(|it| it.site)
                    .and_then(|it| Some((it, model[it].node.as_ref()?)))
                else {
                    return walker.walk(&node);
                };
                walker.walk_site(site, call);
                for &call in model[site].calls() {
                    walker.in_expansion(call, |walker| {
                        walker.walk_statements(&model[call].expansion, collected)
                    });
                }
            });
        }
    }
}
