//! The code that an editor pastes.

use super::pieces::Piece;
use crate::base::name::{Name, spelled};
use crate::defs::{Kind, UnitId};
use crate::print::{Linked, Writer, credit};
use crate::project::CrateId;
use crate::syntax::generate::{self, code};
use quote::quote;
use std::collections::BTreeSet;

pub const NO_WARNINGS: &str = "#[allow(warnings)]\n";

pub fn credit(linked: Linked, krate: CrateId) -> String {
    credit::of(linked.model, linked.live, krate)
}

/// Imports come through a glob, so that the solution and other snippets may repeat them.
pub fn import_module(name: &str, imports: &BTreeSet<String>) -> String {
    if imports.is_empty() {
        return String::new();
    }
    let (name, imports) = (code(name), imports.iter().map(code));
    let items = quote! {
        #[allow(warnings)]
        mod #name { #(pub(crate) use #imports;)* }
        #[allow(warnings)]
        use self::#name::*;
    };
    generate::lines(items) + "\n"
}

/// Puts the names of `piece` in scope.
pub fn glob_of(piece: &Piece) -> String {
    let name = code(spelled(piece.name));
    generate::lines(quote!(#[allow(unused_imports)] use self::#name::*;)) + "\n"
}

/// Gives the module `name` of the root a `second` name.
pub fn alias(name: Name, second: Name) -> String {
    let (name, second) = (code(spelled(name)), code(second));
    generate::lines(quote!(#[allow(unused_imports)] use self::#name as #second;)) + "\n"
}

impl Writer<'_> {
    /// Prints `piece` as a module of the root.
    pub fn piece(&mut self, piece: &Piece) {
        let (model, unit) = (self.linked.model, self.linked.model[piece.module].unit);
        let condition =
            model.predicate_of(unit).map(|it| format!("#[cfg({it})]\n")).unwrap_or_default();
        self.out.lines(&format!(
            "{condition}{}pub mod {} {{",
            self.linked.allowance(unit, &[]),
            spelled(piece.name)
        ));
        self.contents(piece.module);
        self.out.lines("}\n");
    }

    /// Gives the macros that `piece` exports their names in the root.
    pub fn exported_macros(&mut self, piece: &Piece) {
        let Linked { model, plan, .. } = self.linked;
        for import in
            piece.exports(model).iter().filter_map(|export| plan.additions.units.get(export))
        {
            self.out.lines(&format!("#[allow(unused_imports)]\n{import}\n"));
        }
    }

    /// Prints `item` for the root, as its author wrote it.
    pub fn pasted(&mut self, item: UnitId) {
        let details = &self.linked.model[item];
        match details.kind {
            Kind::Use | Kind::Disabled => {}
            Kind::Site(_) if self.linked.is_written_out(item) => {
                details.children().into_iter().for_each(|it| self.pasted(it))
            }
            _ if !self.linked.stays(item) => {}
            // On a macro call the attribute would be a warning itself.
            Kind::Site(_) => self.unit(item, Some(0)),
            _ => {
                self.out.lines(&self.linked.allowance(self.linked.model[details.scope].unit, &[]));
                self.unit(item, Some(0));
                details.derives().into_iter().for_each(|derive| self.unit(derive, Some(0)));
            }
        }
        self.out.end_line();
    }

    /// Prints all libraries inside the module `holder`.
    pub fn held(&mut self, holder: Name) {
        self.out.lines(&format!("{NO_WARNINGS}mod {holder} {{"));
        self.libraries(&[]);
        self.out.lines("}\n");
    }
}
