//! The code that a snippet's two triggers expand to.

use super::modules::{Modules, is_built_in_helper};
use super::pasting::Pasting;
use super::pieces::{Extent, Pieces, identifier};
use super::text::{self, NO_WARNINGS};
use crate::base::edition::Edition;
use crate::base::name::intern;
use crate::base::warning::Warnings;
use crate::catalog::{Catalog, Choice, Content, Snippet};
use crate::defs::{Model, UnitId};
use crate::link::Layout;
use crate::link::snippet_imports::{Prefixes, SnippetImports};
use crate::plan::{Planned, plan};
use crate::print::{Docs, Writer};
use crate::reach::{Roots, Stop, reach};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Body<'a> {
    /// Compiles in an otherwise empty solution.
    pub complete: String,
    /// Without the snippets that must be pasted once.
    pub alone: String,
    /// What `alone` leaves out.
    pub needs: Vec<Part<'a>>,
    /// What `complete` has whole besides.
    pub dependencies: Vec<Part<'a>>,
}

/// Something that has a trigger.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    Chosen(Choice<'a>),
    /// A piece that is no snippet.
    Piece(usize),
}

impl<'a> Part<'a> {
    pub fn of(pieces: &Pieces<'a>, index: usize) -> Self {
        let snippet =
            pieces.all[index].snippet.filter(|_| pieces.all[index].extent == Extent::Whole);
        snippet.map_or(Self::Piece(index), |it| Self::Chosen(it.into()))
    }

    /// Its pieces; none unless it is a whole module.
    pub fn pieces(self, model: &Model, pieces: &Pieces) -> Vec<usize> {
        match self {
            Self::Chosen(Choice { snippet, item: None }) => {
                snippet.module().map(|it| pieces.within(model, it)).unwrap_or_default()
            }
            Self::Chosen(_) => Vec::new(),
            Self::Piece(index) => vec![index],
        }
    }
}

pub struct Exporter<'a> {
    pub model: &'a Model,
    pub catalog: &'a Catalog,
    /// Until it is prepared, each snippet is exported with all that it reaches.
    pub modules: Option<Modules<'a>>,
    pub warnings: Warnings,
    edition: Option<Edition>,
    keep_docs: bool,
}

impl<'a> Exporter<'a> {
    pub fn new(
        model: &'a Model,
        catalog: &'a Catalog,
        edition: Option<Edition>,
        keep_docs: bool,
    ) -> Self {
        Self { model, catalog, modules: None, warnings: Warnings::new(), edition, keep_docs }
    }

    /// Works out how the modules among `chosen` depend on others.
    pub fn prepare(&mut self, chosen: &[Choice]) -> Result<(), Stop> {
        let pieces = Pieces::of(self.model, self.catalog, self.edition);
        let own =
            chosen.iter().flat_map(|&it| Part::Chosen(it).pieces(self.model, &pieces)).collect();
        self.modules = Some(Modules::new(self.model, pieces, own, self.keep_docs)?);
        Ok(())
    }

    /// The body of `part`, where `complete` may be empty unless it `is_wanted`.
    pub fn body_if(&mut self, part: Part<'a>, is_wanted: bool) -> Result<Body<'a>, Stop> {
        match (part, &self.modules) {
            (Part::Chosen(choice), _) if choice.item.is_some() => self.self_contained(choice),
            (Part::Chosen(choice), _) if choice.snippet.module().is_none() => {
                self.pasted(choice.snippet)?.map_or_else(|| self.self_contained(choice), Ok)
            }
            (_, Some(modules)) => {
                let (model, pieces) = (self.model, modules.pieces());
                let own = part.pieces(model, pieces);
                let (alone, needed) = modules.alone(&own)?;
                let mut dependencies = modules.dependencies(&own);
                dependencies.retain(|&it| !is_built_in_helper(model, &pieces.all[it]));
                let body = Body {
                    complete: if is_wanted { modules.complete(&own)? } else { String::new() },
                    alone,
                    needs: needed.into_iter().map(|it| Part::of(pieces, it)).collect(),
                    dependencies: dependencies.into_iter().map(|it| Part::of(pieces, it)).collect(),
                };
                self.warnings.append(&mut modules.warnings.borrow_mut());
                Ok(body)
            }
            (Part::Chosen(choice), None) => self.self_contained(choice),
            (Part::Piece(_), None) => Ok(Body::default()),
        }
    }

    pub fn body(&mut self, part: Part<'a>) -> Result<Body<'a>, Stop> {
        self.body_if(part, true)
    }

    fn plan(&mut self, roots: &Roots, layout: Layout) -> Result<Planned, Stop> {
        let planned = plan(self.model, roots, reach(self.model, roots)?, layout);
        self.warnings.append(&mut planned.warnings());
        Ok(planned)
    }

    /// `own` with and without what it includes; None if they would not compile side by side.
    fn pasted(&mut self, own: &'a Snippet) -> Result<Option<Body<'a>>, Stop> {
        let (model, all) = (self.model, self.catalog.with_includes(own)?);
        let roots = Roots {
            whole: all.iter().flat_map(|it| it.units(model)).collect(),
            opens_macros: true,
            ..Roots::default()
        };
        let live = reach(model, &roots)?;
        let Some(Pasting { layout, imports }) =
            Pasting::of(model, &live, &roots.whole, self.edition)
        else {
            return Ok(None);
        };
        let planned = plan(model, &roots, live, layout);
        self.warnings.append(&mut planned.warnings());
        let is_beside = |import: UnitId, snippet: &Snippet| {
            snippet.units(model).iter().any(|&it| model[it].scope == model[import].scope)
        };
        let (mut body, mut done, mut prefixes) =
            (Body::default(), BTreeSet::new(), Prefixes::default());
        for &snippet in &all {
            let (Content::Annotated(annotated), is_own) =
                (&snippet.content, std::ptr::eq(snippet, own))
            else {
                return Ok(None);
            };
            let known_items = prefixes.items.len();
            prefixes.add_those_of(snippet)?;
            let is_wanted = |import: UnitId| {
                is_beside(import, snippet)
                    || is_own && !all.iter().any(|other| is_beside(import, other))
            };
            let mut paths = std::mem::take(&mut prefixes.imports);
            paths.extend(
                imports
                    .iter()
                    .filter(|(import, _)| is_wanted(*import))
                    .flat_map(|(_, leaves)| leaves.clone()),
            );

            let docs = Docs::all_if(self.keep_docs).hiding(&annotated.undocumented);
            let mut writer = Writer::new(planned.linked(model), docs, false);
            writer.out.lines(&text::import_module(
                &format!("imports_{}", identifier(&snippet.name)),
                &paths,
            ));
            prefixes.items[known_items..]
                .iter()
                .for_each(|item| writer.out.lines(&format!("{NO_WARNINGS}{item}\n")));
            annotated
                .units
                .iter()
                .filter(|&&unit| done.insert(unit))
                .for_each(|&unit| writer.pasted(unit));
            body.complete += &writer.out.text;
            match is_own {
                true => body.alone = writer.out.text,
                false => body.needs.push(Part::Chosen(snippet.into())),
            }
        }
        Ok(Some(body))
    }

    /// A module with all that `own` reaches, and imports from it.
    fn self_contained(&mut self, own: Choice) -> Result<Body<'a>, Stop> {
        let model = self.model;
        let included = self
            .catalog
            .with_includes(own.snippet)?
            .into_iter()
            .filter(|it| !std::ptr::eq(*it, own.snippet));
        let all: Vec<_> = [own].into_iter().chain(included.map(Choice::from)).collect();
        let snippet_imports =
            [SnippetImports::of(model, &[own])?, SnippetImports::of(model, &all)?];
        let routes = snippet_imports[1].routes(model);
        let roots = Roots {
            whole: all.iter().flat_map(|it| it.units(model)).collect(),
            units: routes.clone(),
            ..Roots::default()
        };
        let holder = own
            .item
            .iter()
            .fold(format!("snippet_{}", identifier(&own.snippet.name)), |name, item| {
                format!("{name}_{item}")
            });
        let planned =
            self.plan(&roots, Layout::held_by(model, intern(&holder), &routes, self.edition))?;

        let mut writer = Writer::new(planned.linked(model), Docs::all_if(self.keep_docs), false);
        writer.held(intern(&holder));
        writer.root_items();
        let [alone, complete] = snippet_imports.map(|snippet_imports| {
            let imports = snippet_imports.items(model, |krate| planned.layout.path_to_crate(krate));
            imports
                .iter()
                .fold(writer.out.text.clone(), |text, item| format!("{text}{NO_WARNINGS}{item}\n"))
        });
        Ok(Body { complete, alone, ..Body::default() })
    }
}
