//! Finds out what the macro calls in item position define.

use super::declare::Site;
use super::{Expansion, Kind, Program, Reach, Syntax, UnitId};
use crate::base::edition::Edition;
use crate::base::syntax::{self, Tokens, for_each_ident, mentions, name_of};
use crate::macros::{self, MacroRules};
use crate::project::CrateId;
use crate::resolve::{Def, Namespace, Path};
use proc_macro2::TokenStream;
use rustc_hash::FxHashSet;
use std::rc::Rc;
use syn::{Item, parse_quote};

/// The tokens that one crate's calls may expand to. Past it, calls are kept unexamined.
const TOKEN_BUDGET: usize = 4_000_000;
/// Calls within expansions; rustc's own default limit.
const RECURSION_LIMIT: usize = 128;

impl Program {
    pub(super) fn expand_calls(&mut self, krate: CrateId) {
        let mut budget = TOKEN_BUDGET;
        let mut waiting = Vec::new();
        let mut progress = false;
        let mut stack = Vec::new();
        loop {
            // In the order of the text, and an expansion's own calls next.
            stack.extend(self[krate].unexpanded.drain(..).rev());
            match stack.pop() {
                Some(call) => match self.definitions_called_by(call) {
                    definitions if definitions.is_empty() => waiting.push(call),
                    definitions => {
                        self.expand(call, &definitions, &mut budget);
                        self.resolver.forget();
                        progress = true;
                    }
                },
                // An expansion may have defined or imported the macro that another call waits for.
                None if std::mem::take(&mut progress) => stack.extend(waiting.drain(..).rev()),
                None => break,
            }
        }
        for call in waiting {
            self.give_up_on(call, &[]);
        }
        self.resolver.forget();
    }

    fn definitions_called_by(&mut self, call: UnitId) -> Vec<UnitId> {
        let Some(path) = self[call].mac().map(|mac| Path::of(&mac.path)) else { return Vec::new() };
        let (module, position) = (self[call].module, self[call].position);
        let textual = path
            .single()
            .map_or(Vec::new(), |name| self.textual_macros(module, name, Some(position)));
        if !textual.is_empty() {
            return textual;
        }
        let found = self.resolve(module, Some(position), &path, Namespace::Macro).found;
        found
            .defs
            .iter()
            .filter_map(Def::unit)
            .filter(|&unit| matches!(self[unit].kind, Kind::Macro(_)))
            .collect()
    }

    fn expand(&mut self, call: UnitId, definitions: &[UnitId], budget: &mut usize) {
        let Some(written) = self[call].mac().map(|mac| mac.tokens.clone()) else { return };
        let depth = self.holders(call).count();
        // Docs are dropped from the call, unless its macro turns out to need them.
        let may_drop_docs = !self.keep_docs && mentions(written.clone(), "doc");
        let candidates = may_drop_docs
            .then(|| macros::without_docs(written.clone()))
            .into_iter()
            .chain([written]);
        let expanded = candidates.filter(|_| depth <= RECURSION_LIMIT).find_map(|arguments| {
            let each = definitions
                .iter()
                .map(|&definition| self.expand_one(definition, &arguments, budget));
            Some((each.collect::<Option<Vec<_>>>()?, arguments))
        });
        let Some((expansions, arguments)) = expanded else {
            return self.give_up_on(call, definitions);
        };

        self[call].kind = Kind::Call(Expansion::Analysed);
        let mut conditions: Vec<syn::Attribute> = Vec::new();
        if let Some(Item::Macro(item)) = self[call].item_mut() {
            item.mac.tokens = arguments;
            conditions.extend(syntax::conditions(&item.attrs).map(|it| parse_quote!(#[cfg(#it)])));
        }
        for (&definition, mut items) in definitions.iter().zip(expansions) {
            let mut conditions = conditions.clone();
            if definitions.len() > 1 {
                let predicate = self.predicate_of(definition);
                conditions.push(parse_quote!(#[cfg(#predicate)]));
            }
            for attrs in items.iter_mut().filter_map(syntax::item_attrs) {
                attrs.splice(0..0, conditions.iter().cloned());
            }
            self.declare_items(Site { module: self[call].module, call: Some(call) }, items);
            if self[definition].mac().is_some_and(|mac| takes_a_feature_name(mac.tokens.clone())) {
                self.splice_around(call);
            }
        }
    }

    fn expand_one(
        &mut self,
        definition: UnitId,
        arguments: &TokenStream,
        budget: &mut usize,
    ) -> Option<Vec<Item>> {
        let (krate, body) = (self.crate_of(definition), self[definition].mac()?.tokens.clone());
        let or_patterns = self.graph[krate].edition.is_none_or(|edition| edition >= Edition::E2021);
        let Kind::Macro(definition) = &mut self[definition].kind else { return None };
        if definition.rules.is_none() {
            definition.rules = MacroRules::parse(body, krate, or_patterns).map(Rc::new);
        }
        let tokens = definition.rules.as_ref()?.expand(arguments, budget)?;
        syn::parse2::<syn::File>(tokens).ok().map(|file| file.items)
    }

    fn give_up_on(&mut self, call: UnitId, definitions: &[UnitId]) {
        let Some(mac) = self[call].mac() else { return };
        let tokens: Vec<_> = mac.tokens.clone().into_iter().collect();
        if definitions.is_empty()
            && mac.path.segments.last().is_some_and(|last| last.ident == "thread_local")
        {
            self[call].kind = Kind::Call(Expansion::Analysed);
            let statics = (0..tokens.len()).filter(|&index| {
                tokens.is_word(index, "static") && tokens.is_punct(index + 2, ':')
            });
            for name in statics.filter_map(|index| tokens.ident_at(index + 1)) {
                self.bind(call, name_of(name), Some(Namespace::Value), &parse_quote!(pub));
            }
            return;
        }
        let mut words = FxHashSet::default();
        for mac in definitions.iter().chain([&call]).filter_map(|&unit| self[unit].mac()) {
            for_each_ident(mac.tokens.clone(), &mut |ident| words.extend([name_of(ident)]));
        }
        self[call].kind = Kind::Call(Expansion::Opaque(words));
        let module = self[call].module;
        self[module].opaque_calls.push(call);
        let krate = self[module].krate;
        self[krate].has_opaque_calls = true;
    }

    /// Exports each macro that is passed on by `use name;`, which edition 2015 does not allow.
    pub(super) fn export_imported_macros(&mut self, krate: CrateId) {
        let may_be_2015 =
            self.graph[CrateId::SOLUTION].edition.is_none_or(|edition| edition == Edition::E2015);
        for import in self[krate]
            .units
            .clone()
            .into_iter()
            .filter(|_| may_be_2015 && krate != CrateId::SOLUTION)
        {
            let (Kind::Import(path), Some(item)) = (&self[import].kind, self[import].parent) else {
                continue;
            };
            let (module, name) = (self[import].module, self[import].name.clone());
            let Some(own_name) = path.single().cloned() else { continue };
            if own_name == name && self[item].children.len() > 1 {
                continue;
            }
            let is_private =
                |unit: UnitId| matches!(&self[unit].kind, Kind::Macro(it) if it.export.is_none());
            match self.textual_macros(module, &own_name, None)[..] {
                [definition] if is_private(definition) && self[definition].module == module => {
                    let written = self[item].item().cloned().map(Box::new);
                    let mut bindings = self[module].bindings_of(&name).iter();
                    let reach = bindings
                        .find(|binding| binding.unit == import)
                        .map_or(Reach::Public, |binding| binding.reach);
                    // The export takes the place of an import under the same name.
                    if own_name == name {
                        self[module]
                            .bindings
                            .entry(name)
                            .or_default()
                            .retain(|binding| binding.unit != import);
                        (self[import].kind, self[item].syntax) = (Kind::Other, Syntax::None);
                    }
                    self.splice_around(definition);
                    let export = self.export_macro(definition, module);
                    // It is as visible as the import was.
                    self[export].syntax = written.map_or(Syntax::None, Syntax::Item);
                    let bindings = self[module].bindings.entry(own_name).or_default().iter_mut();
                    bindings
                        .filter(|binding| binding.unit == export)
                        .for_each(|binding| binding.reach = reach);
                    self.resolver.forget();
                }
                _ => {}
            }
        }
    }

    /// Has the calls that produced `unit` replaced by their items, so that it can be edited.
    pub fn splice_around(&mut self, unit: UnitId) {
        if self.crate_of(unit) == CrateId::SOLUTION {
            return;
        }
        for unit in self.holders(unit).collect::<Vec<_>>() {
            if let Kind::Call(expansion @ Expansion::Analysed) = &mut self[unit].kind {
                *expansion = Expansion::Spliced;
            }
        }
    }

    /// The `cfg` under which `unit` exists, that of its modules included.
    pub fn predicate_of(&self, unit: UnitId) -> TokenStream {
        let holders = self.holders(unit);
        let predicates = holders.flat_map(|unit| {
            syntax::conditions(match self[unit].item() {
                Some(Item::Macro(item)) => &item.attrs,
                Some(Item::Mod(item)) => &item.attrs,
                _ => &[],
            })
        });
        quote::quote!(all(#(#predicates),*))
    }
}

/// Whether `tokens` hold `feature = $name`, which only an expansion can decide.
fn takes_a_feature_name(tokens: TokenStream) -> bool {
    let tokens: Vec<_> = tokens.into_iter().collect();
    (0..tokens.len()).any(|index| {
        tokens.is_word(index, "feature")
            && tokens.is_punct(index + 1, '=')
            && tokens.is_punct(index + 2, '$')
            || tokens.group_at(index).is_some_and(|group| takes_a_feature_name(group.stream()))
    })
}
