//! Declares the items of a crate or a block, and expands macro calls until no more can be.

pub(super) mod calls;
pub(super) mod compile_time;
mod exposure;
pub(super) mod imports;
mod items;
pub(super) mod lazy;
pub(super) mod load;
pub(super) mod module_file;
mod modules;
mod procedural;
mod select;

use crate::base::name::{Name, intern};
use crate::defs::cfg::attributes::{Attributes, Reader};
use crate::defs::cfg::{Context, annotations};
use crate::defs::model::facts::Facts;
use crate::defs::resolve::paths::{Position, Rules};
use crate::defs::*;
use crate::project::CrateId;
use crate::syntax::call::MacroCall;
use crate::syntax::item::{Items, Node, Syntax};
use crate::syntax::parse::{self, Container, Grammar, Statement, Tree};
use crate::syntax::token::{TokenId, TokenList};
use calls::CallSite;
use module_file::ModuleFolder;
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::rc::Rc;
use syn::{Expr, Stmt};

/// Where items are being declared.
#[derive(Clone)]
pub(in crate::defs) struct Place {
    pub scope: ScopeId,
    pub parent: UnitId,
    pub container: Container,
    /// What holds for an item with no `cfg` of its own.
    pub condition: Condition,
    pub folder: Option<Rc<ModuleFolder>>,
    pub is_nested: bool,
    pub is_snippet_import: bool,
}

/// What the walk of a block needs to know of one statement.
#[derive(Clone, Copy)]
pub(in crate::defs) struct Declared {
    pub macros: MacroScope,
    /// The macro call or the item that it is.
    pub unit: Option<UnitId>,
}

pub(in crate::defs) struct Collector<'m> {
    pub model: &'m Model,
    /// The macros in scope at the point that has been reached.
    pub macros: MacroScope,
    /// Those of the block and of each expansion in it, by the first token of their list.
    pub statements: FxHashMap<TokenId, Vec<Declared>>,
    waiting: Vec<Waiting>,
}

/// A call whose macro is found by a path, which takes the imports.
struct Waiting {
    site: UnitId,
    place: Place,
    /// Stands in the textual scope for the macros that it will define.
    link: LinkId,
}

/// A statement that may put names in its block.
pub(in crate::defs) enum Declaration<'a> {
    Item(Node),
    Call(MacroCall, &'a [syn::Attribute]),
}

impl<'a> Declaration<'a> {
    /// In an expansion, a call at the end is a statement too.
    fn in_expansion(tokens: &Rc<TokenList>, statement: &'a Statement) -> Option<Self> {
        let code = match statement {
            Statement::Item(node) => return Some(Self::Item(node.clone())),
            Statement::Code(code) => &**code,
        };
        match code {
            Stmt::Macro(syn::StmtMacro { attrs, mac, .. })
            | Stmt::Expr(Expr::Macro(syn::ExprMacro { attrs, mac }), None) => {
                Some(Self::Call(MacroCall::new(tokens, mac), attrs))
            }
            _ => None,
        }
    }
}

impl<'m> Collector<'m> {
    pub fn new(model: &'m Model, macros: MacroScope) -> Self {
        Self { model, macros, statements: Default::default(), waiting: Vec::new() }
    }

    /// Makes the root of `krate`.
    pub fn for_crate(
        model: &'m Model,
        krate: CrateId,
        file: Option<Items>,
        folder: Option<ModuleFolder>,
    ) -> (Self, Place) {
        let (folder, unit) = (folder.map(Rc::new), UnitId(model.units.len() as u32));
        let mut root = Scope::new(krate, None, unit);
        (root.file, root.folder) = (file.map(Into::into).unwrap_or_default(), folder.clone());
        let scope = model.add_scope(root);
        model.add_bare_unit(Kind::Module(scope), "", scope);
        model[krate].root.set(Some(scope));
        let attributes = model.attributes(unit);
        model.annotate(unit, &attributes);
        model[krate].guard.set(attributes.guard);
        let condition = Condition::always(attributes.systems);
        let place = Place {
            scope,
            parent: unit,
            container: Container::Module,
            condition,
            folder,
            is_nested: false,
            is_snippet_import: false,
        };
        (Self::new(model, None), place)
    }

    pub fn declare_all(&mut self, items: &Items, place: &Place) {
        items.nodes.iter().for_each(|node| self.declare(node, place, 0));
    }

    /// `statements` has an entry for each statement of one block or expansion in `tokens`.
    pub fn declare_statements(
        &mut self,
        tokens: &TokenList,
        statements: Vec<Option<Declaration>>,
        place: &Place,
    ) {
        let declare = |statement| {
            let (macros, known_units) = (self.macros, self.model.units.len());
            match statement {
                Some(Declaration::Item(node)) => self.declare(&node, place, 0),
                Some(Declaration::Call(call, attributes)) => {
                    self.declare_statement_call(call, attributes, place)
                }
                None => {}
            }
            let unit = (self.model.units.len() > known_units).then_some(UnitId(known_units as u32));
            Declared { macros, unit }
        };
        let declared = statements.into_iter().map(declare).collect();
        self.statements.insert(tokens.first, declared);
    }

    fn declare_statement_call(
        &mut self,
        call: MacroCall,
        attributes: &[syn::Attribute],
        place: &Place,
    ) {
        let attributes = self.read_attributes(&[(&call.tokens, attributes)], place);
        if attributes.is_enabled() {
            let node =
                Node::new(&call.tokens.clone(), call.range(), Syntax::Statement(call.into()));
            let condition = place.condition.with(&attributes);
            let unit = Unit { condition, ..self.unit(Kind::Disabled, &node, place) };
            self.declare_site(Form::Statement, unit, place);
        }
    }

    /// Reads attributes that may lie in several token lists, as a module's do.
    pub fn read_attributes(
        &self,
        lists: &[(&Rc<TokenList>, &[syn::Attribute])],
        place: &Place,
    ) -> Attributes {
        let context =
            Context { krate: self.model[place.scope].krate, systems: place.condition.systems };
        let mut unwanted = Facts::default();
        let reader = Reader::new(self.model, context, &mut unwanted);
        lists.iter().fold(reader, |reader, (tokens, list)| reader.read(tokens, list)).finish()
    }

    /// A unit for `node`, with no name and no `cfg` of its own.
    pub fn unit(&self, kind: Kind, node: &Node, place: &Place) -> Unit {
        Unit {
            parent: Some(place.parent),
            node: Some(node.clone()),
            condition: place.condition,
            is_nested: place.is_nested,
            is_snippet_import: place.is_snippet_import,
            macros: self.macros,
            ..Unit::new(kind, "", place.scope, place.condition.systems)
        }
    }

    /// Adds `unit` as a macro call, and expands it now if the text above has its macro.
    pub fn declare_site(&mut self, form: Form, unit: Unit, place: &Place) -> UnitId {
        let model = self.model;
        let site = model.add_unit(Unit {
            kind: Kind::Site(Site { form, outcome: Default::default() }),
            ..unit
        });
        let path = model.path_of_site(site);
        let is_textual = matches!(
            &model[site].kind,
            Kind::Site(Site { form: Form::Items | Form::Statement, .. })
        ) && path.is_lone()
            && model
                .textual_macros(path.first(), model.position_of(site))
                .is_some_and(|it| it.is_final);
        if is_textual {
            self.expand(site, &model.resolve_site(site), place);
        } else {
            let link = self.add_link(None);
            self.waiting.push(Waiting { site, place: place.clone(), link });
        }
        site
    }

    pub fn add_link(&mut self, definition: Option<UnitId>) -> LinkId {
        let link = LinkId(self.model.links.len() as u32);
        self.model.links.push(Box::new(MacroLink { definition, outer: Cell::new(self.macros) }));
        self.macros = Some(link);
        link
    }

    /// Expands the waiting calls. An expansion may define or import the macro that another waits for.
    pub fn finish(&mut self) {
        let model = self.model;
        while !self.waiting.is_empty() {
            let resolved = std::mem::take(&mut self.waiting)
                .into_iter()
                .map(|it| (model.resolve_site(it.site), it));
            let (mut ready, mut unknown): (Vec<_>, Vec<_>) =
                resolved.partition(|(found, _)| !found.targets().is_empty());
            if ready.is_empty() {
                // The standard macros come first, as an `include!` may define the others.
                ready.extend(unknown.extract_if(.., |(found, it)| {
                    model.standard_macro(&model.path_of_site(it.site), found).is_some()
                }));
            }
            if ready.is_empty() {
                ready = std::mem::take(&mut unknown);
            }
            self.waiting.extend(unknown.into_iter().map(|(_, waiting)| waiting));
            for (resolution, Waiting { site, place, link }) in ready {
                self.macros = model[link].outer.get();
                self.expand(site, &resolution, &place);
                model[link].outer.set(self.macros);
                // An import after the call may name a macro that it has defined.
                model[place.scope].cache.invalidate();
            }
        }
    }

    fn expand(&mut self, site: UnitId, resolution: &Resolution, place: &Place) {
        let (model, details) = (self.model, &self.model[site]);
        let (Kind::Site(Site { form, outcome: slot }), Some(node)) = (&details.kind, &details.node)
        else {
            return;
        };
        let inside = |guard| Place {
            parent: site,
            condition: details.condition.passed_on(guard),
            ..place.clone()
        };
        let standard = model.standard_macro(&model.path_of_site(site), resolution);
        let grammar = match form {
            Form::Statement => Grammar::Statements,
            _ => Grammar::Items(place.container),
        };
        let call = node.macro_call().filter(|_| matches!(form, Form::Items | Form::Statement));
        let call_site = CallSite {
            replaced: node.ids(),
            name: call.as_ref().map_or(node.first_id(), |it| Path::of_call(it).segments[0].token),
            scope: place.scope,
            grammar,
            is_reached: place.is_nested,
        };
        let outcome = match &call {
            None => model.expand_on_item(site, resolution, &call_site),
            Some(_) if standard == Some("thread_local") => Outcome::Inert,
            Some(call) => model.expand_call(call, resolution, &call_site),
        };
        let outcome = slot.get_or_init(|| outcome);
        for &call in details.calls() {
            let mut inside = inside(model[call].guard);
            if let Expander::Rules { definition, .. } = model[call].expander {
                inside.condition.systems =
                    inside.condition.systems & model[definition].condition.systems;
            }
            if model[call].expander == Expander::Include {
                let included = model.written(model[call].tokens.first).0.mapped.file();
                inside.folder = place
                    .folder
                    .as_ref()
                    .zip(included)
                    .map(|(folder, file)| Rc::new(folder.including(&file.path)));
            }
            match &*model[call].tree() {
                Tree::Items(items) => self.declare_all(items, &inside),
                tree => {
                    let (tokens, statements) = (&model[call].tokens, tree.statements().iter());
                    let declarations = statements.map(|it| Declaration::in_expansion(tokens, it));
                    self.declare_statements(tokens, declarations.collect(), &inside)
                }
            }
        }
        match (form, outcome) {
            (&Form::Attribute(number), Outcome::Expanded(calls)) => {
                // Where a `cfg_attr` leaves the attribute off, the item is as it was written.
                if let Some(guard) = calls.iter().find_map(|&call| model[call].guard) {
                    self.declare(node, &inside(Some(intern(&format!("not({guard})")))), number + 1);
                }
            }
            (&Form::Attribute(number), _) => {
                self.declare(node, &Place { parent: site, ..place.clone() }, number + 1)
            }
            (Form::Items | Form::Statement, Outcome::Inert) => {
                call.iter().for_each(|call| self.declare_thread_locals(call, &inside(None)))
            }
            _ => {}
        }
        if standard.is_none_or(|name| matches!(name, "include" | "cfg_select"))
            && !matches!(outcome, Outcome::Expanded(_) | Outcome::Inert)
        {
            model[place.scope].table_mut().opaque_calls.push(site);
        }
    }

    fn declare_thread_locals(&mut self, call: &MacroCall, place: &Place) {
        match parse::thread_locals(call) {
            Ok(statics) => self.declare_all(&statics, place),
            Err(fault) => {
                self.model.fail(self.model[place.scope].krate, self.model.syntax_error(&fault))
            }
        }
    }
}

impl Model {
    pub(in crate::defs) fn add_scope(&self, scope: Scope) -> ScopeId {
        self.scopes.push(Box::new(scope));
        ScopeId(self.scopes.len() as u32 - 1)
    }

    pub(in crate::defs) fn add_unit(&self, unit: Unit) -> UnitId {
        let id = UnitId(self.units.len() as u32);
        unit.parent.inspect(|&parent| self[parent].children.borrow_mut().push(id));
        self[self[unit.scope].krate].units.borrow_mut().push(id);
        self.units.push(Box::new(unit));
        id
    }

    /// Adds a unit that no text declares, and that nothing holds.
    pub(in crate::defs) fn add_bare_unit(&self, kind: Kind, name: Name, scope: ScopeId) -> UnitId {
        self.add_unit(Unit::new(kind, name, scope, self.options.systems))
    }

    /// Adds a unit that no text declares to `module`.
    pub(in crate::defs) fn add_implied_unit(
        &self,
        kind: Kind,
        name: Name,
        module: ScopeId,
    ) -> UnitId {
        self.add_unit(Unit {
            parent: Some(self[module].unit),
            ..Unit::new(kind, name, module, self.options.systems)
        })
    }

    pub(in crate::defs) fn bind(&self, scope: ScopeId, name: Name, binding: Binding) {
        self[scope].table_mut().bindings.entry(name).or_default().push(binding);
    }

    pub(in crate::defs) fn annotate(&self, unit: UnitId, attributes: &Attributes) {
        let annotation = annotations::read(attributes).map(|annotation| (unit, annotation));
        self[self.crate_of(unit)].annotations.borrow_mut().extend(annotation);
    }

    pub(in crate::defs) fn position_of(&self, unit: UnitId) -> Position {
        Position { scope: self[unit].scope, macros: self[unit].macros }
    }

    pub(in crate::defs) fn resolve_site(&self, site: UnitId) -> Resolution {
        self.resolve(
            &self.path_of_site(site),
            self.position_of(site),
            Namespace::Macro,
            Rules::Code,
        )
    }

    /// The path of the macro that `site` calls.
    pub(in crate::defs) fn path_of_site(&self, site: UnitId) -> Path {
        let (Kind::Site(Site { form, .. }), Some(node)) = (&self[site].kind, &self[site].node)
        else {
            return Path::default();
        };
        match form {
            Form::Items | Form::Statement => {
                node.macro_call().map(|it| Path::of_call(&it)).unwrap_or_default()
            }
            Form::Derive(path) => path.clone(),
            Form::Attribute(_) => self
                .attribute_of_site(site)
                .map_or_else(Path::default, |it| Path::of_syn(&it.tokens, it.path())),
        }
    }
}
