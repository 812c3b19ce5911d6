//! Code that was written to be pasted is often private. This makes it reachable in a module.

use super::Annotation;
use crate::base::syntax::{Tokens, item_head};
use crate::load::{Kind, MacroDefinition, Program, Reach, Syntax, UnitId};
use crate::project::{CrateId, Source};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{ForeignItem, ImplItem, Item, Visibility, parse_quote};

/// The crates that define the attributes, and that code may import for nothing else.
const TOOLS: [&str; 3] = ["cargo_snippet", "codesnip", "codesnip_attr"];

impl Program {
    /// Opens up what pasting would let a solution use: of the annotated items of `krate` and, in
    /// a plain folder, of each file.
    pub(in crate::load) fn expose_pasted_code(&mut self, krate: CrateId) {
        let (mut exposed, mut pasted) = (Vec::new(), Vec::new());
        for (unit, annotation) in &self[krate].annotations {
            for membership in &annotation.memberships {
                exposed.extend(self.pasted_units(*unit, membership.inline));
                pasted.push(*unit);
            }
        }
        if !exposed.is_empty() {
            self.skip_imports_of_tools(krate);
        }
        if matches!(self.graph[krate].source, Source::Folder { .. }) {
            for &unit in &self[krate].units {
                exposed.extend(matches!(self[unit].kind, Kind::Macro(_)).then_some(unit));
                let Kind::Module(module) = self[unit].kind else { continue };
                let mut bindings = self[module].bindings.values().flatten();
                if self[module].file.is_some() && bindings.all(|it| it.reach != Reach::Public) {
                    exposed.extend(self.pasted_units(unit, true));
                }
            }
        }
        exposed.into_iter().for_each(|unit| self.expose(unit));
        pasted.into_iter().for_each(|unit| self.expose_to_the_solution(unit));
    }

    /// Opens up what `unit` offers to its own crate, which pasting makes the solution.
    pub fn expose_to_the_solution(&mut self, unit: UnitId) {
        for unit in self.descendants(unit) {
            if self.is_meant_for_the_crate(unit) {
                self.expose(unit);
            }
        }
    }

    /// Whether `unit` is a macro, or it or a field of it is `pub(crate)` or the like.
    fn is_meant_for_the_crate(&mut self, unit: UnitId) -> bool {
        let is_restricted = |vis: &Visibility| matches!(vis, Visibility::Restricted(_));
        match &mut self[unit].syntax {
            Syntax::ImplItem(member) => match &**member {
                ImplItem::Fn(method) => is_restricted(&method.vis),
                ImplItem::Const(constant) => is_restricted(&constant.vis),
                _ => false,
            },
            Syntax::Item(item) => match &mut **item {
                Item::Macro(item) => item.ident.is_some(),
                Item::Struct(item) if item.fields.iter().any(|it| is_restricted(&it.vis)) => true,
                item => item_head(item).is_some_and(|(_, vis)| is_restricted(vis)),
            },
            _ => false,
        }
    }

    fn skip(&mut self, unit: UnitId) {
        self.annotate(unit, Some(Annotation { skip: true, ..Annotation::default() }));
    }

    /// Without the annotations they have no use, and a plain folder lacks those crates.
    fn skip_imports_of_tools(&mut self, krate: CrateId) {
        for unit in self[krate].units.clone() {
            let source = match &self[unit].kind {
                Kind::Import(path) | Kind::Glob(path) => path.first(),
                Kind::ExternCrate { target } => target,
                _ => continue,
            };
            if TOOLS.contains(&source) {
                self[krate].macro_use.retain(|&other| other != unit);
                self.skip(unit);
            }
        }
    }

    /// The units that a user of the snippet around `unit` can name once it is pasted.
    fn pasted_units(&self, unit: UnitId, is_inline: bool) -> Vec<UnitId> {
        let mut units = vec![unit];
        let mut next = 0;
        while let Some(&unit) = units.get(next) {
            let is_open = match self[unit].kind {
                Kind::Module(_) => next == 0 && is_inline,
                Kind::Impl { of_trait } => !of_trait,
                Kind::Call(_) => true,
                _ => false,
            };
            if is_open {
                units.extend(self.contents(unit));
            }
            next += 1;
        }
        units
    }

    /// Makes `unit` public, with its fields and the modules around it.
    pub fn expose(&mut self, unit: UnitId) {
        let module = self[unit].module;
        let is_inherent = self[unit]
            .parent
            .is_some_and(|parent| matches!(self[parent].kind, Kind::Impl { of_trait: false }));
        let is_changed = match &mut self[unit].syntax {
            Syntax::ImplItem(member) if is_inherent => match &mut **member {
                ImplItem::Fn(method) => publish(&mut method.vis),
                ImplItem::Const(constant) => publish(&mut constant.vis),
                _ => false,
            },
            Syntax::Item(item) => publish_item(item),
            _ => false,
        };
        if let Some(holder) = self.holder(unit).filter(|_| is_changed) {
            self.splice_around(holder);
            let name = self[unit].name.clone();
            // An `extern` block has no name, but binds those of its items.
            let bindings = self[module].bindings.iter_mut();
            let bindings = bindings.filter(|(bound, _)| name.is_empty() || **bound == name);
            let own = bindings.flat_map(|(_, all)| all).filter(|binding| binding.unit == unit);
            own.for_each(|binding| binding.reach = Reach::Public);
        }
        self.expose_macro(unit);
        if self[module].parent.is_some() {
            self.expose(self[module].unit);
        }
        self.resolver.forget();
    }

    /// Lets paths reach `unit`, if it is a macro and the only one of its name in its module.
    fn expose_macro(&mut self, unit: UnitId) {
        if let Kind::Macro(MacroDefinition { export: Some(export), .. }) = self[unit].kind {
            // It may have been exported as no more visible than a `use` of it.
            self[export].syntax = Syntax::None;
            let (module, name) = (self[export].module, self[export].name.clone());
            let bindings = self[module].bindings.entry(name).or_default().iter_mut();
            bindings
                .filter(|binding| binding.unit == export)
                .for_each(|binding| binding.reach = Reach::Public);
        }
        if !matches!(&self[unit].kind, Kind::Macro(definition) if definition.export.is_none()) {
            return;
        }
        let (module, name) = (self[unit].module, self[unit].name.clone());
        let namesakes = self[self[module].krate].macros[&name].iter();
        let imports = self[module].bindings_of(&name).iter().filter(|it| it.namespace.is_none());
        let imports: Vec<_> = imports.map(|binding| binding.unit).collect();
        // `pub(crate) use name;` gives way to the public name.
        let is_of_itself = |&import: &UnitId| matches!(&self[import].kind, Kind::Import(path) if path.single() == Some(&name));
        let is_unique = namesakes.filter(|&&other| self[other].module == module).count() == 1;
        if is_unique && imports.iter().all(is_of_itself) {
            let bindings = self[module].bindings.entry(name).or_default();
            bindings.retain(|binding| binding.namespace.is_some());
            imports.into_iter().for_each(|import| self.skip(import));
            self.splice_around(unit);
            self.export_macro(unit, module);
        }
    }
}

/// Whether `vis` was not public yet.
fn publish(vis: &mut Visibility) -> bool {
    !matches!(std::mem::replace(vis, parse_quote!(pub)), Visibility::Public(_))
}

/// Whether any of `item` was not public yet.
fn publish_item(item: &mut Item) -> bool {
    let inner: Vec<&mut Visibility> = match item {
        Item::Struct(item) => item.fields.iter_mut().map(|field| &mut field.vis).collect(),
        Item::Union(item) => item.fields.named.iter_mut().map(|field| &mut field.vis).collect(),
        Item::ForeignMod(block) => block.items.iter_mut().filter_map(foreign_visibility).collect(),
        Item::Macro(call)
            if call.mac.path.segments.last().is_some_and(|it| it.ident == "thread_local") =>
        {
            call.mac.tokens = with_public_statics(call.mac.tokens.clone());
            return true;
        }
        _ => Vec::new(),
    };
    let changed = inner.into_iter().map(publish).filter(|&is_changed| is_changed).count();
    item_head(item).is_some_and(|(_, vis)| publish(vis)) || changed > 0
}

fn foreign_visibility(item: &mut ForeignItem) -> Option<&mut Visibility> {
    match item {
        ForeignItem::Fn(item) => Some(&mut item.vis),
        ForeignItem::Static(item) => Some(&mut item.vis),
        _ => None,
    }
}

fn with_public_statics(tokens: TokenStream) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let is_visibility = |index: usize| {
        tokens.is_word(index, "pub")
            || tokens.group_at(index).is_some() && tokens.is_word(index.wrapping_sub(1), "pub")
    };
    let kept = tokens.iter().enumerate().filter(|(index, _)| !is_visibility(*index));
    kept.flat_map(|(index, token)| {
        let is_item =
            tokens.is_word(index, "static") && !tokens.is_punct(index.wrapping_sub(1), '\'');
        if is_item { quote!(pub #token) } else { quote!(#token) }
    })
    .collect()
}
