//! What one unit's syntax refers to, before any of it is resolved.

use crate::base::syntax::{Name, for_each_ident, name_of, split_commas};
use crate::load::{Expansion, Kind, Syntax, Unit};
use crate::resolve::{Import, Path, imports_of};
use proc_macro2::{Span, TokenStream};
use rustc_hash::FxHashSet;
use syn::visit::{self, Visit};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Type,
    Value,
    /// A name in a pattern: a constant, if there is one, and else a new variable.
    Pattern,
    /// A derive, an attribute, or a macro that is called.
    Macro,
    /// A `use` in a block.
    Import,
    /// A path in the arguments of a standard macro.
    Plain,
    /// A path in tokens that a macro may use in any way.
    Loose,
    /// Such a path that goes on with a variable, as in `a::b::$name`.
    Prefix,
}

pub struct Reference {
    pub path: Path,
    pub role: Role,
    /// Whether it is under a `cfg` that the judge decides.
    pub conditional: bool,
    /// Whether it is in a `mod` inside a function.
    pub in_block_module: bool,
    /// The arguments, if this is a macro call that was not expanded.
    pub arguments: Option<TokenStream>,
}

#[derive(Default)]
pub struct Facts {
    pub references: Vec<Reference>,
    /// Names used as methods or associated items.
    pub members: Vec<Name>,
    /// Every word in tokens that a macro may use in any way.
    pub words: Vec<Name>,
    /// The `use` items in blocks. Which block is not kept: each counts for the whole unit.
    pub imports: Vec<Import>,
    /// Variables, generic parameters and items in blocks.
    pub locals: FxHashSet<Name>,
    /// The flags that its `cfg`s test.
    pub flags: Vec<(Name, Span)>,
    /// Whether a macro variable begins a path in it, so that a module may be an argument.
    pub takes_modules: bool,
    /// Whether it has a `use` with both a variable and a glob, which may import from any module.
    pub globs_modules: bool,
    block_modules: usize,
    saw_cfg: bool,
}

impl Facts {
    pub fn of(unit: &Unit) -> Self {
        let mut facts = Self::default();
        match (&unit.kind, &unit.syntax) {
            (Kind::Call(Expansion::Spliced), _) | (_, Syntax::None) => {}
            (Kind::Call(Expansion::Analysed), _) if !unit.children.is_empty() => {
                facts.refer_to_all(unit.mac().map(|mac| &mac.path), Role::Macro);
            }
            (_, Syntax::Item(item)) => match &**item {
                syn::Item::Use(syn::ItemUse { attrs, .. })
                | syn::Item::Mod(syn::ItemMod { attrs, .. })
                | syn::Item::ExternCrate(syn::ItemExternCrate { attrs, .. })
                | syn::Item::Macro(syn::ItemMacro { attrs, ident: Some(_), .. }) => {
                    attrs.iter().for_each(|attr| facts.visit_attribute(attr));
                }
                syn::Item::Verbatim(tokens) => facts.scan_loose(tokens.clone()),
                item => visit::visit_item(&mut facts, item),
            },
            (_, Syntax::ImplItem(item)) => visit::visit_impl_item(&mut facts, item),
            (_, Syntax::TraitItem(item)) => visit::visit_trait_item(&mut facts, item),
        }
        facts
    }

    pub(super) fn refer(&mut self, mut path: Path, role: Role) -> &mut Reference {
        // Items of a module in a block are looked up around it, where its `super` leads.
        let steps = path
            .segments
            .iter()
            .take(self.block_modules)
            .take_while(|name| *name == "super")
            .count();
        if steps > 0 {
            path.segments.splice(..steps, ["self".into()]);
        }
        let in_block_module = self.block_modules > 0;
        self.references.push(Reference {
            path,
            role,
            conditional: false,
            in_block_module,
            arguments: None,
        });
        let last = self.references.len() - 1;
        &mut self.references[last]
    }

    fn refer_to_all<'a>(&mut self, paths: impl IntoIterator<Item = &'a syn::Path>, role: Role) {
        for path in paths {
            self.refer(Path::of(path), role);
        }
    }

    /// In `<T as a::Trait>::item` the path is `a::Trait::item`; in `<T>::item`, only the member.
    fn refer_qualified(&mut self, qself: Option<&syn::QSelf>, path: &syn::Path, role: Role) {
        if qself.is_some_and(|qself| qself.position == 0) {
            self.members.extend(path.segments.iter().map(|segment| name_of(&segment.ident)));
        } else {
            self.refer(Path::of(path), role);
        }
    }

    pub(super) fn add_use(&mut self, item: &syn::ItemUse) {
        for mut import in imports_of(item) {
            import.path = self.refer(import.path, Role::Import).path.clone();
            self.imports.push(import);
        }
    }

    pub(super) fn add_attribute(&mut self, meta: &syn::Meta) {
        let name = meta.path().get_ident().map(name_of).unwrap_or_default();
        match (name.as_str(), meta) {
            ("derive", syn::Meta::List(list)) => {
                for part in split_commas(list.tokens.clone()) {
                    self.refer_to_all(&syn::parse2(TokenStream::from_iter(part)).ok(), Role::Macro);
                }
            }
            ("cfg" | "cfg_attr", syn::Meta::List(list)) => {
                let mut parts =
                    split_commas(list.tokens.clone()).into_iter().map(TokenStream::from_iter);
                self.add_flags(parts.next().unwrap_or_default());
                let known = self.references.len();
                parts
                    .filter_map(|part| syn::parse2(part).ok())
                    .for_each(|meta| self.add_attribute(&meta));
                self.references[known..]
                    .iter_mut()
                    .for_each(|reference| reference.conditional = true);
                self.saw_cfg |= name == "cfg";
            }
            (name, _) if crate::resolve::std_names::is_builtin_attribute(name) => {}
            _ => {
                self.refer(Path::of(meta.path()), Role::Macro);
                if let syn::Meta::List(list) = meta {
                    self.scan_loose(list.tokens.clone());
                }
            }
        }
    }

    pub(super) fn add_flags(&mut self, predicate: TokenStream) {
        for_each_ident(predicate, &mut |flag| self.flags.push((name_of(flag), flag.span())));
    }

    /// Runs `visit`, and marks what it finds as conditional if it meets a `cfg`.
    fn maybe_conditional(&mut self, visit: impl FnOnce(&mut Self)) {
        let (known, outer) = (self.references.len(), std::mem::take(&mut self.saw_cfg));
        visit(self);
        if std::mem::replace(&mut self.saw_cfg, outer) {
            self.references[known..].iter_mut().for_each(|reference| reference.conditional = true);
        }
    }

    fn declare(&mut self, ident: &syn::Ident) {
        self.locals.insert(name_of(ident));
    }
}

impl<'a> Visit<'a> for Facts {
    fn visit_attribute(&mut self, attr: &'a syn::Attribute) {
        self.add_attribute(&attr.meta);
    }

    fn visit_visibility(&mut self, _: &'a syn::Visibility) {}

    fn visit_stmt(&mut self, stmt: &'a syn::Stmt) {
        self.maybe_conditional(|facts| visit::visit_stmt(facts, stmt));
    }

    fn visit_arm(&mut self, arm: &'a syn::Arm) {
        self.maybe_conditional(|facts| visit::visit_arm(facts, arm));
    }

    fn visit_field(&mut self, field: &'a syn::Field) {
        self.maybe_conditional(|facts| visit::visit_field(facts, field));
    }

    fn visit_field_value(&mut self, field: &'a syn::FieldValue) {
        self.maybe_conditional(|facts| visit::visit_field_value(facts, field));
    }

    /// An item in a block.
    fn visit_item(&mut self, item: &'a syn::Item) {
        use syn::{
            Item, ItemConst, ItemEnum, ItemMod, ItemStatic, ItemStruct, ItemTrait, ItemType,
            ItemUnion,
        };
        match item {
            Item::Fn(function) => self.declare(&function.sig.ident),
            Item::Const(ItemConst { ident, .. })
            | Item::Enum(ItemEnum { ident, .. })
            | Item::Mod(ItemMod { ident, .. })
            | Item::Static(ItemStatic { ident, .. })
            | Item::Struct(ItemStruct { ident, .. })
            | Item::Trait(ItemTrait { ident, .. })
            | Item::Type(ItemType { ident, .. })
            | Item::Union(ItemUnion { ident, .. }) => self.declare(ident),
            Item::Use(item) => self.add_use(item),
            Item::ExternCrate(item) => {
                let path = Path {
                    is_import: true,
                    ..Path::named(name_of(&item.ident), item.ident.span())
                };
                let name = name_of(item.rename.as_ref().map_or(&item.ident, |(_, name)| name));
                self.refer(path.clone(), Role::Import).conditional = true;
                self.imports.push(Import { span: path.span, path, name: Some(name) });
            }
            Item::Macro(syn::ItemMacro { ident: Some(name), mac, .. }) => {
                self.declare(name);
                return crate::macros::transcribers(mac.tokens.clone())
                    .for_each(|tokens| self.scan_loose(tokens));
            }
            Item::Verbatim(tokens) => self.scan_loose(tokens.clone()),
            _ => {}
        }
        let is_module = usize::from(matches!(item, Item::Mod(_)));
        self.block_modules += is_module;
        self.maybe_conditional(|facts| visit::visit_item(facts, item));
        self.block_modules -= is_module;
    }

    /// An item of an impl in a block; what it overrides must stay in its trait.
    fn visit_impl_item(&mut self, item: &'a syn::ImplItem) {
        if let syn::ImplItem::Fn(method) = item {
            self.members.push(name_of(&method.sig.ident));
        }
        visit::visit_impl_item(self, item);
    }

    fn visit_item_impl(&mut self, item: &'a syn::ItemImpl) {
        self.refer_to_all(item.trait_.iter().map(|(path, _)| path), Role::Type);
        visit::visit_item_impl(self, item);
    }

    fn visit_trait_bound(&mut self, bound: &'a syn::TraitBound) {
        self.refer(Path::of(&bound.path), Role::Type);
        visit::visit_trait_bound(self, bound);
    }

    fn visit_type_path(&mut self, ty: &'a syn::TypePath) {
        self.refer_qualified(ty.qself.as_ref(), &ty.path, Role::Type);
        visit::visit_type_path(self, ty);
    }

    fn visit_type_param(&mut self, param: &'a syn::TypeParam) {
        self.declare(&param.ident);
        visit::visit_type_param(self, param);
    }

    fn visit_const_param(&mut self, param: &'a syn::ConstParam) {
        self.declare(&param.ident);
        visit::visit_const_param(self, param);
    }

    fn visit_expr(&mut self, expr: &'a syn::Expr) {
        match expr {
            syn::Expr::Verbatim(tokens) => self.scan_loose(tokens.clone()),
            syn::Expr::MethodCall(call) => self.members.push(name_of(&call.method)),
            syn::Expr::Struct(value) => {
                self.refer_qualified(value.qself.as_ref(), &value.path, Role::Type)
            }
            _ => {}
        }
        visit::visit_expr(self, expr);
    }

    fn visit_expr_path(&mut self, expr: &'a syn::ExprPath) {
        self.refer_qualified(expr.qself.as_ref(), &expr.path, Role::Value);
        visit::visit_expr_path(self, expr);
    }

    fn visit_pat(&mut self, pat: &'a syn::Pat) {
        match pat {
            syn::Pat::Ident(binding) => {
                self.declare(&binding.ident);
                self.refer(
                    Path::named(name_of(&binding.ident), binding.ident.span()),
                    Role::Pattern,
                );
            }
            syn::Pat::Struct(pat) => {
                self.refer_qualified(pat.qself.as_ref(), &pat.path, Role::Type)
            }
            syn::Pat::TupleStruct(pat) => {
                self.refer_qualified(pat.qself.as_ref(), &pat.path, Role::Value)
            }
            syn::Pat::Verbatim(tokens) => self.scan_loose(tokens.clone()),
            _ => {}
        }
        visit::visit_pat(self, pat);
    }

    fn visit_macro(&mut self, mac: &'a syn::Macro) {
        self.refer(Path::of(&mac.path), Role::Macro).arguments = Some(mac.tokens.clone());
    }
}
