//! Turns items into units, and binds their names.

use super::module_file::path_attribute;
use super::{
    Binding, Expansion, Kind, MacroDefinition, ModuleId, Program, Reach, Syntax, UnitId,
    annotations,
};
use crate::base::error::{Error, Result};
use crate::base::syntax::{
    Name, has_attr, is_conditional, item_attrs, item_head, mentions, name_of, split_commas,
};
use crate::macros;
use crate::project::{CrateId, Source};
use crate::resolve::{Import, Namespace, imports_of};
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Attribute, ForeignItem, ImplItem, Item, TraitItem, Visibility, parse_quote};

/// Where items are being declared.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub module: ModuleId,
    /// The macro call that they come from.
    pub call: Option<UnitId>,
}

impl Site {
    pub fn new(module: ModuleId) -> Self {
        Self { module, call: None }
    }
}

impl Program {
    /// Adds `item` to the end of `module`.
    pub fn declare(&mut self, module: ModuleId, item: Item) -> Vec<UnitId> {
        let known = self[module].units.len();
        self.declare_items(Site::new(module), vec![item]);
        self.resolver.forget();
        self[module].units[known..].to_vec()
    }

    pub(super) fn declare_items(&mut self, site: Site, items: Vec<Item>) {
        let krate = self[site.module].krate;
        for mut item in items {
            let range = self.range_in_solution(krate, &item);
            let mut no_attrs = Vec::new();
            let attrs = item_attrs(&mut item).unwrap_or(&mut no_attrs);
            let (annotation, aliases) = (annotations::take(attrs), annotations::aliases(attrs));
            if !self.configure_attrs(krate, attrs) {
                self[krate].disabled.push(range);
                continue;
            }
            let conditional = is_conditional(attrs);
            if let Some(variants) = per_path_variants(&item).filter(|_| krate != CrateId::SOLUTION)
            {
                self.declare_items(site, variants);
                continue;
            }
            let unit = self.add_unit(site.module, site.call, Kind::Other, Span::call_site());
            self[unit].conditional |= conditional;
            self[unit].range = range;
            self.annotate(unit, annotation);
            if let Err(error) = self.declare_item(unit, &mut item) {
                let error = error.at(self.location(unit));
                match (&self[unit].kind, &self.graph[krate].source) {
                    (&Kind::Module(module), Source::Folder { .. }) => {
                        let is_file = |&outer: &ModuleId| {
                            self[outer].file.is_some() && self[outer].parent.is_some()
                        };
                        let snippet =
                            self.ancestors(module).filter(is_file).last().unwrap_or(module);
                        self.add_unit(snippet, None, Kind::Broken(error), Span::call_site());
                    }
                    _ => {
                        self[krate].error.get_or_insert(error);
                    }
                }
            }
            if let Kind::Module(module) = self[unit].kind {
                self[module].aliases.extend(aliases);
            }
            self[unit].syntax = Syntax::Item(Box::new(item));
        }
    }

    fn range_in_solution(&self, krate: CrateId, node: &impl ToTokens) -> std::ops::Range<usize> {
        let span = (krate == CrateId::SOLUTION).then(|| node.span());
        span.and_then(|span| self.sources.solution_range(span)).unwrap_or(0..0)
    }

    fn declare_item(&mut self, unit: UnitId, item: &mut Item) -> Result<()> {
        use Namespace::{Type, Value};
        let (kind, namespaces): (Kind, &[Namespace]) = match item {
            Item::Fn(_) => (Kind::Function, &[Value]),
            Item::Const(_) | Item::Static(_) => (Kind::Constant, &[Value]),
            Item::Struct(item) if !matches!(item.fields, syn::Fields::Named(_)) => {
                (Kind::Type, &[Type, Value])
            }
            Item::Struct(_) | Item::Union(_) => (Kind::Type, &[Type]),
            Item::Enum(item) => (
                Kind::Enum {
                    variants: item.variants.iter().map(|variant| name_of(&variant.ident)).collect(),
                },
                &[Type],
            ),
            Item::Type(_) => (Kind::Alias, &[Type]),
            Item::Trait(_) | Item::TraitAlias(_) => (Kind::Trait, &[Type]),
            Item::Mod(_) => (Kind::Other, &[Type]),
            _ => (Kind::Other, &[]),
        };
        self[unit].kind = kind;
        if let Some((ident, vis)) = item_head(item) {
            self.name_unit(unit, ident);
            for &namespace in namespaces {
                self.bind(unit, name_of(ident), Some(namespace), vis);
            }
        }
        match item {
            Item::Mod(item) => return self.declare_module(unit, item),
            Item::Use(item) => self.declare_use(unit, item),
            Item::ExternCrate(item) => self.declare_extern_crate(unit, item),
            Item::Macro(item) => self.declare_macro(unit, item),
            Item::Impl(item) => self.declare_impl(unit, item),
            Item::Trait(item) => self.declare_trait(unit, item),
            Item::ForeignMod(block) => self.declare_foreign(unit, block),
            _ => {}
        }
        Ok(())
    }

    fn name_unit(&mut self, unit: UnitId, ident: &syn::Ident) {
        self[unit].name = name_of(ident);
        self[unit].span = ident.span();
    }

    pub(super) fn bind(
        &mut self,
        unit: UnitId,
        name: Name,
        namespace: Option<Namespace>,
        vis: &Visibility,
    ) {
        let module = self[unit].module;
        let reach = self.reach(module, vis);
        self[module].bindings.entry(name).or_default().push(Binding { unit, namespace, reach });
    }

    fn reach(&self, module: ModuleId, vis: &Visibility) -> Reach {
        let path = match vis {
            Visibility::Public(_) => return Reach::Public,
            Visibility::Inherited => return Reach::Within(module),
            Visibility::Restricted(restricted) => &restricted.path.segments,
        };
        // Such a path can only name an ancestor, so counting its segments finds it.
        let ancestors: Vec<_> = self.ancestors(module).collect();
        let root = ancestors.len() - 1;
        let is_relative =
            path.first().is_some_and(|first| first.ident == "self" || first.ident == "super");
        let steps_up =
            path.iter().fold(if is_relative { 0 } else { root }, |steps, segment| match &*name_of(
                &segment.ident,
            ) {
                "self" | "crate" => steps,
                "super" => steps + 1,
                _ => steps.saturating_sub(1),
            });
        Reach::Within(ancestors[steps_up.min(root)])
    }

    fn declare_module(&mut self, unit: UnitId, item: &mut syn::ItemMod) -> Result<()> {
        let (name, path) = (name_of(&item.ident), path_attribute(&item.attrs));
        let (parent, krate) = (self[unit].module, self.crate_of(unit));
        let module = self.add_module(unit);
        item.attrs.retain(|attr| !attr.path().is_ident("path"));
        let items = match (&mut item.content, self[parent].folder.clone()) {
            (Some((_, items)), folder) => {
                self[module].folder = folder.map(|folder| folder.inline(&name, path.as_deref()));
                std::mem::take(items)
            }
            (None, Some(folder)) => {
                self.splice_around(unit);
                let found = folder.find(&name, path.as_deref());
                let (file, folder) = match found
                    .and_then(|(path, folder)| Ok((self.sources.read(&path)?, folder)))
                {
                    Err(_) if self[unit].conditional => return Ok(()),
                    found => found?,
                };
                let mut syntax =
                    self.sources.parse_library_file(&file, &self.graph[krate], self.keep_docs)?;
                (self[module].file, self[module].folder) = (Some(file), Some(folder));
                self[module].aliases = annotations::aliases(&syntax.attrs);
                self.annotate(unit, annotations::take(&mut syntax.attrs));
                if !self.configure_attrs(krate, &mut syntax.attrs) {
                    self[parent]
                        .bindings
                        .entry(name)
                        .or_default()
                        .retain(|binding| binding.unit != unit);
                    return Ok(());
                }
                self[unit].conditional |= is_conditional(&syntax.attrs);
                item.attrs.extend(syntax.attrs);
                syntax.items
            }
            (None, None) if self[unit].conditional => Vec::new(),
            (None, None) => {
                return Err(Error::new(format!("the solution's module `{name}` is declared by a macro, so its file cannot be inlined"))
                    .help("write the `mod` item out, or move the module into the package's library"));
            }
        };
        self[module].macro_use = has_attr(&item.attrs, "macro_use");
        self.declare_items(Site::new(module), items);
        Ok(())
    }

    fn declare_use(&mut self, unit: UnitId, item: &syn::ItemUse) {
        let module = self[unit].module;
        (self[unit].kind, self[unit].span) = (Kind::Use, item.use_token.span);
        for Import { path, name, span } in imports_of(item) {
            match name {
                Some(name) => {
                    let import = self.add_unit(module, Some(unit), Kind::Import(path), span);
                    self[import].name = name.clone();
                    self.bind(import, name, None, &item.vis);
                }
                None => {
                    let glob = self.add_unit(module, Some(unit), Kind::Glob(path), span);
                    let reach = self.reach(module, &item.vis);
                    self[module].globs.push(Binding { unit: glob, namespace: None, reach });
                }
            }
        }
    }

    fn declare_extern_crate(&mut self, unit: UnitId, item: &syn::ItemExternCrate) {
        self.name_unit(unit, item.rename.as_ref().map_or(&item.ident, |(_, name)| name));
        self[unit].kind = Kind::ExternCrate { target: name_of(&item.ident) };
        let (name, krate) = (self[unit].name.clone(), self.crate_of(unit));
        self.bind(unit, name.clone(), Some(Namespace::Type), &item.vis);
        if self[self[unit].module].parent.is_none() {
            self[krate].extern_crates.insert(name, unit);
            self[krate].macro_use.extend(has_attr(&item.attrs, "macro_use").then_some(unit));
        }
    }

    fn declare_macro(&mut self, unit: UnitId, item: &mut syn::ItemMacro) {
        let krate = self.crate_of(unit);
        let Some(ident) = &item.ident else {
            (self[unit].kind, self[unit].span) =
                (Kind::Call(Expansion::Pending), item.mac.path.span());
            return self[krate].unexpanded.push(unit);
        };
        self.name_unit(unit, ident);
        self[krate].macros.entry(name_of(ident)).or_default().push(unit);
        let export = item.attrs.iter().position(|attr| attr.path().is_ident("macro_export"));
        let export = export.map(|index| item.attrs.remove(index));
        self[unit].kind =
            Kind::Macro(MacroDefinition { export: None, is_public: export.is_some(), rules: None });
        let Some(export) = export else { return };
        if mentions(export.meta.to_token_stream(), "local_inner_macros") {
            item.mac.tokens =
                macros::map_rules(item.mac.tokens.clone(), |side, tokens| match side {
                    macros::Side::Matcher => tokens,
                    macros::Side::Transcriber => macros::qualify_calls(tokens),
                });
        }
        self.splice_around(unit);
        let root = self.root(krate);
        self.export_macro(unit, root);
    }

    /// Lets paths reach the macro `definition` as a public name of `module`.
    pub(super) fn export_macro(&mut self, definition: UnitId, module: ModuleId) -> UnitId {
        let name = self[definition].name.clone();
        let mut bound = self[module].bindings_of(&name).iter().map(|binding| binding.unit);
        let export = bound
            .find(|&unit| matches!(self[unit].kind, Kind::Export { .. }))
            .unwrap_or_else(|| {
                let export = self.add_unit(
                    module,
                    None,
                    Kind::Export { definitions: Vec::new() },
                    self[definition].span,
                );
                self[export].name = name.clone();
                self.bind(export, name, Some(Namespace::Macro), &parse_quote!(pub));
                export
            });
        if let Kind::Export { definitions } = &mut self[export].kind {
            definitions.push(definition);
        }
        if let Kind::Macro(definition) = &mut self[definition].kind {
            definition.export = Some(export);
        }
        export
    }

    fn declare_impl(&mut self, unit: UnitId, item: &mut syn::ItemImpl) {
        let of_trait = item.trait_.is_some();
        (self[unit].kind, self[unit].span) = (Kind::Impl { of_trait }, item.impl_token.span);
        for mut member in std::mem::take(&mut item.items) {
            let range = self.range_in_solution(self.crate_of(unit), &member);
            let (attrs, ident) = match &mut member {
                ImplItem::Fn(item) => (Some(&mut item.attrs), Some(&item.sig.ident)),
                ImplItem::Const(item) => (Some(&mut item.attrs), Some(&item.ident)),
                ImplItem::Type(item) => (Some(&mut item.attrs), Some(&item.ident)),
                ImplItem::Macro(item) => (Some(&mut item.attrs), None),
                _ => (None, None),
            };
            if let Some(id) = self.declare_member(unit, attrs, ident, !of_trait && ident.is_some())
            {
                (self[id].range, self[id].syntax) = (range, Syntax::ImplItem(Box::new(member)));
            }
        }
    }

    fn declare_trait(&mut self, unit: UnitId, item: &mut syn::ItemTrait) {
        for mut member in std::mem::take(&mut item.items) {
            let range = self.range_in_solution(self.crate_of(unit), &member);
            let (attrs, ident, is_provided) = match &mut member {
                TraitItem::Fn(item) => {
                    (Some(&mut item.attrs), Some(&item.sig.ident), item.default.is_some())
                }
                TraitItem::Const(item) => (Some(&mut item.attrs), Some(&item.ident), false),
                TraitItem::Type(item) => (Some(&mut item.attrs), Some(&item.ident), false),
                TraitItem::Macro(item) => (Some(&mut item.attrs), None, false),
                _ => (None, None, false),
            };
            if let Some(id) = self.declare_member(unit, attrs, ident, is_provided) {
                (self[id].range, self[id].syntax) = (range, Syntax::TraitItem(Box::new(member)));
            }
        }
    }

    fn declare_member(
        &mut self,
        parent: UnitId,
        attrs: Option<&mut Vec<Attribute>>,
        ident: Option<&syn::Ident>,
        optional: bool,
    ) -> Option<UnitId> {
        let mut no_attrs = Vec::new();
        let attrs = attrs.unwrap_or(&mut no_attrs);
        let annotation = annotations::take(attrs);
        if !self.configure_attrs(self.crate_of(parent), attrs) {
            return None;
        }
        let unit = self.add_unit(
            self[parent].module,
            Some(parent),
            Kind::Member { optional },
            self[parent].span,
        );
        self[unit].conditional |= is_conditional(attrs);
        if let Some(ident) = ident {
            self.name_unit(unit, ident);
        }
        self.annotate(unit, annotation);
        Some(unit)
    }

    fn declare_foreign(&mut self, unit: UnitId, block: &syn::ItemForeignMod) {
        self[unit].span = block.abi.extern_token.span;
        for item in &block.items {
            let (ident, vis, namespace) = match item {
                ForeignItem::Fn(item) => (&item.sig.ident, &item.vis, Namespace::Value),
                ForeignItem::Static(item) => (&item.ident, &item.vis, Namespace::Value),
                ForeignItem::Type(item) => (&item.ident, &item.vis, Namespace::Type),
                _ => continue,
            };
            self.bind(unit, name_of(ident), Some(namespace), vis);
        }
    }
}

/// For `#[cfg_attr(a, path = "..")] mod m;`, one module for each file that it can mean.
pub(super) fn per_path_variants(item: &Item) -> Option<Vec<Item>> {
    let Item::Mod(module) = item else { return None };
    let (index, predicate, path) = module.attrs.iter().enumerate().find_map(|(index, attr)| {
        let list = attr.meta.require_list().ok().filter(|list| list.path.is_ident("cfg_attr"))?;
        let mut parts = split_commas(list.tokens.clone()).into_iter().map(TokenStream::from_iter);
        let predicate = parts.next()?;
        let mut metas = parts.filter_map(|part| syn::parse2::<syn::Meta>(part).ok());
        Some((index, predicate, metas.find(|meta| meta.path().is_ident("path"))?))
    })?;
    let (mut with, mut without) = (module.clone(), module.clone());
    with.attrs.splice(index..=index, [parse_quote!(#[cfg(#predicate)]), parse_quote!(#[#path])]);
    without.attrs[index] = parse_quote!(#[cfg(not(#predicate))]);
    Some(vec![Item::Mod(with), Item::Mod(without)])
}
