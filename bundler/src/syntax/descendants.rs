//! Gathers the nodes below one, for questions that need no visitor of their own.

use syn::visit::{self, Visit};
use syn::{Pat, TraitBound, Type};

/// Each list is in the order of the text.
#[derive(Default)]
pub struct Descendants<'a> {
    pub types: Vec<&'a Type>,
    pub bounds: Vec<&'a TraitBound>,
    pub patterns: Vec<&'a Pat>,
}

impl<'a> Descendants<'a> {
    /// Those of the nodes that `start` visits, these included.
    pub fn of(start: impl FnOnce(&mut Self)) -> Self {
        let mut all = Self::default();
        start(&mut all);
        all
    }
}

impl<'a> Visit<'a> for Descendants<'a> {
    fn visit_type(&mut self, ty: &'a Type) {
        self.types.push(ty);
        visit::visit_type(self, ty);
    }

    fn visit_trait_bound(&mut self, bound: &'a TraitBound) {
        self.bounds.push(bound);
        visit::visit_trait_bound(self, bound);
    }

    fn visit_pat(&mut self, pattern: &'a Pat) {
        self.patterns.push(pattern);
        visit::visit_pat(self, pattern);
    }
}
