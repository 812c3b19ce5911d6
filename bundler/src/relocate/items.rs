//! Takes a library's live items out of the program, and walks them to rewrite each part.

use super::imports::pruned;
use super::macros::BlockImports;
use super::{Layout, editions};
use crate::base::syntax::{Name, has_lifetime_parameter, ident, name_of};
use crate::load::{Kind, ModuleId, Program, Syntax, UnitId};
use crate::macros::{self, Side};
use crate::project::CrateId;
use crate::shake::Shaken;
use proc_macro2::Ident;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;
use syn::visit_mut::{self, VisitMut};
use syn::{Item, UseTree, Visibility, parse_quote};

pub struct Relocator<'a> {
    pub program: &'a mut Program,
    pub shaken: &'a Shaken,
    pub layout: &'a Layout,
    pub(super) module: ModuleId,
    pub(super) unit: UnitId,
    /// The crate whose features and `crate::` the tokens at hand mean.
    pub(super) context: CrateId,
    /// The macros that the solution defines ahead of the libraries, and that must not capture their calls.
    pub(super) leaking: FxHashSet<Name>,
    /// The macros whose arguments must be printed as they were written.
    pub(super) exact: FxHashSet<Name>,
    pub(super) verbatim: Vec<String>,
    /// The macros that put an argument in a `cfg`.
    pub(super) predicate_takers: FxHashSet<Name>,
    /// Whether the tokens at hand are an exported macro that other crates call.
    pub(super) serves_other_crates: bool,
    /// The macros that the blocks of the unit at hand define.
    pub(super) block_macros: FxHashSet<Name>,
    pub(super) block_imports: BlockImports,
    pub warnings: BTreeSet<String>,
    block_modules: usize,
}

pub struct Relocated {
    pub item: Item,
    /// A second copy of a macro, to go after it.
    pub twin: Option<Item>,
    /// The text for each stand-in in them.
    pub verbatim: Vec<String>,
}

impl<'a> Relocator<'a> {
    pub fn new(program: &'a mut Program, shaken: &'a Shaken, layout: &'a Layout) -> Self {
        let module = program.root(CrateId::SOLUTION);
        let solution_macros = program[CrateId::SOLUTION].macros.keys();
        let leaking = solution_macros
            .filter(|name| {
                program
                    .textual_macros(module, name, None)
                    .into_iter()
                    .any(|unit| shaken.is_live(unit))
            })
            .cloned()
            .collect();
        let exact = super::verbatim::exact_macros(program, shaken);
        let predicate_takers = super::tokens::predicate_takers(program, shaken);
        let unit = program[module].unit;
        Self {
            program,
            shaken,
            layout,
            module,
            unit,
            context: CrateId::SOLUTION,
            leaking,
            exact,
            verbatim: Vec::new(),
            predicate_takers,
            serves_other_crates: false,
            block_macros: FxHashSet::default(),
            block_imports: BlockImports::default(),
            warnings: BTreeSet::new(),
            block_modules: 0,
        }
    }

    pub(super) fn krate(&self) -> CrateId {
        self.program[self.module].krate
    }

    /// Takes the live part of `unit` out of the program, rewritten. A module comes empty.
    pub fn take(&mut self, unit: UnitId) -> Option<Relocated> {
        (self.unit, self.module) = (unit, self.program[unit].module);
        (self.context, self.serves_other_crates) = (self.krate(), false);
        self.block_macros.clear();

        let mut twin = None;
        let mut item = match &self.program[unit].kind {
            Kind::Export { definitions } => self.export(unit, &definitions.clone()),
            _ => self.assemble(unit)?,
        };
        editions::adapt(self, &mut item);
        match (&self.program[unit].kind, &mut item) {
            (Kind::Export { .. }, _) => {}
            (Kind::Macro(_), Item::Macro(definition)) => {
                twin = self.relocate_definition(definition)
            }
            (_, Item::Mod(module)) => {
                self.visit_visibility_mut(&mut module.vis);
                self.visit_ident_mut(&mut module.ident);
            }
            _ => self.visit_item_mut(&mut item),
        }
        let is_empty = matches!(&item, Item::Verbatim(tokens) if tokens.is_empty());
        (!is_empty).then(|| Relocated { item, twin, verbatim: std::mem::take(&mut self.verbatim) })
    }

    fn assemble(&mut self, unit: UnitId) -> Option<Item> {
        let Syntax::Item(mut item) = std::mem::take(&mut self.program[unit].syntax) else {
            return None;
        };
        let children = self.program[unit].children.clone();
        let mut liveness = children.iter().map(|&child| self.shaken.is_live(child));
        match &mut *item {
            Item::Use(import) => import.tree = pruned(import.tree.clone(), &mut liveness)?,
            Item::Impl(_) | Item::Trait(_) => {
                for &member in children.iter().filter(|&&member| self.shaken.is_live(member)) {
                    match (&mut *item, std::mem::take(&mut self.program[member].syntax)) {
                        (Item::Impl(parent), Syntax::ImplItem(member)) => {
                            parent.items.push(*member)
                        }
                        (Item::Trait(parent), Syntax::TraitItem(member)) => {
                            parent.items.push(*member)
                        }
                        _ => {}
                    }
                }
            }
            // Other units ask for the attributes or types of these, whenever they come.
            Item::Macro(_)
            | Item::Mod(_)
            | Item::Const(_)
            | Item::Static(_)
            | Item::ExternCrate(_) => self.program[unit].syntax = Syntax::Item(item.clone()),
            borrowing if has_lifetime_parameter(borrowing) => {
                self.program[unit].syntax = Syntax::Item(item.clone())
            }
            _ => {}
        }
        Some(*item)
    }

    /// The narrowest spelling of "within this crate".
    fn crate_visibility(&self) -> Option<Visibility> {
        let module = ident(self.layout.module_of(self.krate())?);
        Some(match self.program.ancestors(self.module).count() + self.block_modules {
            1 => Visibility::Inherited,
            2 => parse_quote!(pub(super)),
            _ => parse_quote!(pub(in crate::#module)),
        })
    }
}

impl VisitMut for Relocator<'_> {
    fn visit_item_mut(&mut self, item: &mut Item) {
        match item {
            Item::ExternCrate(extern_crate) => *item = self.relocate_extern_crate(extern_crate),
            Item::Verbatim(tokens) => {
                *tokens = self.relocate_tokens(std::mem::take(tokens), Side::Transcriber)
            }
            _ => visit_mut::visit_item_mut(self, item),
        }
    }

    /// A module in a block.
    fn visit_item_mod_mut(&mut self, module: &mut syn::ItemMod) {
        self.visit_visibility_mut(&mut module.vis);
        self.visit_ident_mut(&mut module.ident);
        self.block_modules += 1;
        if let Some((_, items)) = &mut module.content {
            items.iter_mut().for_each(|item| self.visit_item_mut(item));
            let implicit = self.shaken.implicit.get(&self.module).into_iter().flatten();
            items.extend(
                implicit.map(|((name, _), origin)| self.layout.import(self.program, name, origin)),
            );
        }
        self.block_modules -= 1;
    }

    fn visit_item_use_mut(&mut self, item: &mut syn::ItemUse) {
        self.visit_visibility_mut(&mut item.vis);
        self.relocate_use(&mut item.tree, item.leading_colon.is_some());
        if matches!(&item.tree, UseTree::Path(step) if step.ident == "crate")
            || matches!(item.tree, UseTree::Group(_))
        {
            item.leading_colon = None;
        }
        self.visit_use_tree_mut(&mut item.tree);
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        let uses = block.stmts.iter().filter_map(|stmt| match stmt {
            syn::Stmt::Item(Item::Use(item)) => Some(item.clone()),
            _ => None,
        });
        let outer = self.enter_block(|| uses.collect());
        visit_mut::visit_block_mut(self, block);
        self.leave_block(outer);
    }
    fn visit_item_macro_mut(&mut self, item: &mut syn::ItemMacro) {
        let Some(name) = &mut item.ident else { return self.visit_macro_mut(&mut item.mac) };
        self.block_macros.extend(
            (!matches!(self.program[self.unit].kind, Kind::Macro(_))).then(|| name_of(name)),
        );
        self.visit_ident_mut(name);
        let keep_docs = self.program.keep_docs;
        item.mac.tokens =
            macros::map_rules(std::mem::take(&mut item.mac.tokens), |side, tokens| {
                let drops_docs = side == Side::Transcriber && !keep_docs;
                self.relocate_tokens(
                    if drops_docs { macros::without_docs(tokens) } else { tokens },
                    side,
                )
            });
    }

    fn visit_macro_mut(&mut self, mac: &mut syn::Macro) {
        let name = mac.path.segments.last().map(|last| name_of(&last.ident)).unwrap_or_default();
        mac.tokens = self.relocate_arguments(&name, std::mem::take(&mut mac.tokens));
        match mac.path.get_ident().cloned().and_then(|name| self.protected_call(&name)) {
            Some(path) => mac.path = parse_quote!(#path),
            None => self.visit_path_mut(&mut mac.path),
        }
    }

    fn visit_meta_list_mut(&mut self, list: &mut syn::MetaList) {
        if list.path.is_ident("derive") || list.path.is_ident("cfg_attr") {
            list.tokens = self.relocate_tokens(std::mem::take(&mut list.tokens), Side::Transcriber);
        }
        self.visit_path_mut(&mut list.path);
    }

    fn visit_visibility_mut(&mut self, vis: &mut Visibility) {
        let Visibility::Restricted(restricted) = vis else { return };
        if restricted.path.is_ident("crate") {
            *vis = self.crate_visibility().unwrap_or(vis.clone());
        } else if let Some(first) =
            restricted.path.segments.first().map(|first| first.ident.clone())
        {
            let start = self.new_start(&first, restricted.path.leading_colon.is_some(), true);
            let rest = restricted.path.segments.iter().skip(1);
            *restricted.path =
                start.map_or((*restricted.path).clone(), |start| parse_quote!(#start #(::#rest)*));
        }
    }

    fn visit_type_path_mut(&mut self, ty: &mut syn::TypePath) {
        self.relocate_qualified(ty.qself.as_mut(), &mut ty.path);
    }

    fn visit_expr_path_mut(&mut self, expr: &mut syn::ExprPath) {
        self.relocate_qualified(expr.qself.as_mut(), &mut expr.path);
    }

    fn visit_path_mut(&mut self, path: &mut syn::Path) {
        visit_mut::visit_path_mut(self, path);
        let is_global = path.leading_colon.is_some();
        let Some(first) = path.segments.first().filter(|_| path.segments.len() > 1 || is_global)
        else {
            return;
        };
        if let Some(start) = self.new_start(&first.ident, is_global, false) {
            let mut start: syn::Path = parse_quote!(#start);
            let mut rest = std::mem::take(&mut path.segments).into_iter();
            if let (Some(old), Some(new)) = (rest.next(), start.segments.last_mut()) {
                new.arguments = old.arguments;
            }
            start.segments.extend(rest);
            *path = start;
        }
    }

    fn visit_ident_mut(&mut self, word: &mut Ident) {
        editions::escape_keyword(word);
    }

    /// The formatter would run `1.` into a following `..` or method call.
    fn visit_lit_float_mut(&mut self, float: &mut syn::LitFloat) {
        let text = float.to_string();
        if text.ends_with('.') {
            *float = syn::LitFloat::new(&format!("{text}0"), float.span());
        }
    }

    fn visit_lifetime_mut(&mut self, _: &mut syn::Lifetime) {}
}

impl Relocator<'_> {
    /// In `<T as a::Trait>::item`, the position of the `>` must move with the path's new start.
    fn relocate_qualified(&mut self, qself: Option<&mut syn::QSelf>, path: &mut syn::Path) {
        let Some(qself) = qself else { return self.visit_path_mut(path) };
        self.visit_type_mut(&mut qself.ty);
        let after = path.segments.len() - qself.position;
        if qself.position == 0 {
            visit_mut::visit_path_mut(self, path);
        } else {
            self.visit_path_mut(path);
        }
        qself.position = path.segments.len() - after;
    }
}
