//! What editions changed in items themselves.

use super::Lowerer;
use crate::base::edition::Edition::{E2021, E2024};
use crate::base::std_names;
use crate::base::warning::Risk;
use crate::defs::*;
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::item::Node;
use crate::syntax::token::Tokens;
use syn::visit::Visit;

impl Lowerer<'_> {
    pub(super) fn lower_item(&mut self, item: &Node) {
        let (model, unit) = (self.model, self.unit);
        self.variables.clear();
        self.tokens = item.tokens().clone();
        match model[unit].kind {
            Kind::Macro(_) => return self.adapt_matchers(item),
            Kind::ExternBlock => return self.adapt_extern_block(item),
            Kind::Site(_) | Kind::Disabled | Kind::Module(_) | Kind::Use | Kind::Import(_) => {
                return;
            }
            Kind::Member(_) => self.warn_of_prelude_namesake(item),
            _ => {}
        }
        self.adapt_attributes(item);
        item.visit(self);
        if !self.live.stubs.contains(&unit)
            && let Ok(Some(body)) = item.parse_body()
        {
            self.visit_block(&body.block);
        }
        self.adapt_captures(item);
    }

    fn adapt_attributes(&mut self, item: &Node) {
        if item.attributes().is_empty()
            || !self.edition_changes(item.first_id(), |it| it.rises_to(E2024))
        {
            return;
        }
        for attribute in self.model.attributes(self.unit).list {
            if matches!(attribute.name(), "no_mangle" | "export_name" | "link_section") {
                let (tokens, extent) = (&attribute.tokens, &attribute.range);
                self.rebuild([
                    Edit::before(tokens.id(extent.start), "unsafe("),
                    Edit::after(tokens.id(extent.end - 1), ")"),
                ]);
            }
        }
    }

    fn adapt_extern_block(&mut self, block: &Node) {
        if let Some(syn::Item::ForeignMod(syn::ItemForeignMod { unsafety: None, abi, .. })) =
            block.item()
            && let keyword = self.tokens.id_at(abi.extern_token.span)
            && self.edition_changes(keyword, |it| it.rises_to(E2024))
        {
            self.edit(Edit::before(keyword, "unsafe "));
        }
    }

    /// Keeps what `$p:pat` and `$e:expr` match as it was.
    fn adapt_matchers(&mut self, definition: &Node) {
        let (tokens, Ok(rules)) = (definition.tokens(), self.model.rules_of(self.unit)) else {
            return;
        };
        for (number, rule) in rules.rules.iter().enumerate() {
            // Since 2024 `expr` also matches `_` and `const {}`, which matters if a later rule wants those.
            let mut later =
                rules.rules[number + 1..].iter().flat_map(|it| it.range.start..it.body.start);
            let is_rivalled = later
                .any(|at| matches!(tokens.text(at), "_" | "const" | "tt" | "pat" | "ty" | "item"));
            for id in rule.specifiers.iter().map(|&at| tokens.id(at)) {
                match tokens.text(tokens.index(id)) {
                    "pat" if self.edition_changes(id, |it| it.may_rise_to(E2021)) => {
                        self.edit(Edit::replace_one(id, "pat_param", Effect::Rename))
                    }
                    "expr" if is_rivalled && self.edition_changes(id, |it| it.rises_to(E2024)) => {
                        self.edit(Edit::replace_one(id, "expr_2021", Effect::Rename))
                    }
                    _ => {}
                }
            }
        }
    }

    fn warn_of_prelude_namesake(&mut self, member: &Node) {
        let is_of_trait = self
            .model
            .container(self.unit)
            .is_some_and(|it| matches!(self.model[it].kind, Kind::Trait));
        let is_namesake =
            is_of_trait && std_names::added_in_2021(self.model[self.unit].name).is_some();
        if is_namesake && self.edition_changes(member.first_id(), |it| it.may_rise_to(E2021)) {
            self.warn(
                member.first_id(),
                "a method with the name of one in the prelude of edition 2021",
                Risk::OtherMeaning,
            );
        }
    }
}
