//! The code that a snippet's two triggers expand to.

use super::helpers::Helpers;
use super::pasting::Pasting;
use super::pieces::{Extent, Piece, Pieces, identifier};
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
use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Body<'a> {
    /// Compiles in an otherwise empty solution.
    pub complete: String,
    /// Without the snippets that it depends on.
    pub alone: String,
    /// What `alone` leaves out.
    pub needs: Vec<Part<'a>>,
    /// The private modules that it reaches, and that nobody has to paste by hand.
    pub helpers: Vec<Part<'a>>,
}

/// Something that has a trigger.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    Chosen(Choice<'a>),
    /// A piece that is no snippet.
    Piece(usize),
}

pub struct Exporter<'a> {
    pub model: &'a Model,
    pub catalog: &'a Catalog,
    pub pieces: Pieces<'a>,
    pub warnings: Warnings,
    helpers: OnceCell<Helpers>,
    edition: Option<Edition>,
    keep_docs: bool,
    printed: FxHashMap<usize, Printed>,
}

struct Printed {
    credit: String,
    code: String,
    /// The pieces that its code reaches, itself among them.
    touches: Vec<usize>,
}

impl<'a> Exporter<'a> {
    pub fn new(
        model: &'a Model,
        catalog: &'a Catalog,
        edition: Option<Edition>,
        keep_docs: bool,
    ) -> Self {
        let pieces = Pieces::of(model, catalog, edition);
        Self {
            model,
            catalog,
            helpers: OnceCell::new(),
            pieces,
            warnings: Warnings::new(),
            edition,
            keep_docs,
            printed: FxHashMap::default(),
        }
    }

    /// Prints the modules that `chosen` need, except for the crates that are no snippets.
    pub fn print_snippets(&mut self, chosen: &[Choice]) -> Result<(), Stop> {
        for &choice in chosen {
            // An error is reported later, when the snippet's body is made.
            if let Err(needs @ Stop::Needs(_)) =
                self.closure(&self.own_pieces(Part::Chosen(choice)))
            {
                return Err(needs);
            }
        }
        Ok(())
    }

    /// Prints the crates that are no snippets, with all that the printed snippets use of them.
    pub fn print_used_crates(&mut self) -> Result<(), Stop> {
        let used: Vec<_> = (0..self.pieces.all.len())
            .filter(|&it| self.pieces.all[it].extent == Extent::Used)
            .collect();
        if used.is_empty() {
            return Ok(());
        }
        let mut users: Vec<_> = self.printed.keys().copied().collect();
        users.sort_unstable();
        let planned = self.plan_pieces(&users)?;
        let touched = self.pieces.touched_by(self.model, &planned.live);
        for index in
            (0..self.pieces.all.len()).filter(|&it| self.pieces.all[it].extent == Extent::Used)
        {
            let crate_of = |piece: usize| self.model[self.pieces.all[piece].module].krate;
            let closure = self.model.graph.closure(crate_of(index));
            let touches =
                touched.iter().copied().filter(|&it| closure.contains(&crate_of(it))).collect();
            self.printed.insert(index, self.print(index, &planned, touches));
        }
        Ok(())
    }

    pub fn body(&mut self, part: Part<'a>) -> Result<Body<'a>, Stop> {
        match part {
            Part::Chosen(choice) if choice.item.is_some() => self.self_contained(choice),
            Part::Chosen(choice) if choice.snippet.module().is_none() => {
                self.pasted(choice.snippet)?.map_or_else(|| self.self_contained(choice), Ok)
            }
            _ => self.of_pieces(&self.own_pieces(part)),
        }
    }

    /// None for a public piece, as most exports then need not work the others out.
    fn helpers_around(&self, piece: usize) -> Option<&Helpers> {
        let is_private = !self.pieces.all[piece].is_public();
        is_private.then(|| self.helpers.get_or_init(|| Helpers::of(self.model, &self.pieces)))
    }

    fn owner_of(&self, piece: usize) -> Option<usize> {
        self.helpers_around(piece)?.owners.get(&piece).copied()
    }

    fn is_copyable(&self, piece: usize) -> bool {
        self.helpers_around(piece).is_some_and(|it| it.copyable.contains(&piece))
    }

    fn own_pieces(&self, part: Part) -> Vec<usize> {
        match part {
            Part::Chosen(Choice { snippet, item: None }) => {
                snippet.module().map(|it| self.pieces.within(self.model, it)).unwrap_or_default()
            }
            Part::Chosen(_) => Vec::new(),
            Part::Piece(index) => vec![index],
        }
    }

    fn plan(&mut self, roots: &Roots, layout: Layout) -> Result<Planned, Stop> {
        let planned = plan(self.model, roots, reach(self.model, roots)?, layout);
        self.warnings.append(&mut planned.warnings());
        Ok(planned)
    }

    fn roots_of(&self, pieces: &[usize]) -> Roots {
        let whole = pieces.iter().flat_map(|&it| self.pieces.all[it].units(self.model)).collect();
        Roots { whole, opens_macros: true, ..Roots::default() }
    }

    fn plan_pieces(&mut self, pieces: &[usize]) -> Result<Planned, Stop> {
        self.plan(&self.roots_of(pieces), self.pieces.layout.clone())
    }

    /// The code of the piece `index`, with its own copy of what it uses of private modules.
    /// None if it uses none that can be copied, and that is not among the pieces `beside` it.
    fn with_copies(&self, index: usize, beside: &[usize]) -> Result<Option<String>, Stop> {
        let mut touched =
            self.printed.get(&index).into_iter().flat_map(|it| it.touches.iter().copied());
        let copied = touched.find(|&it| self.is_copyable(it) && !beside.contains(&it));
        let Some(helpers) = copied.and_then(|it| self.helpers_around(it)) else { return Ok(None) };
        let (model, roots) = (self.model, self.roots_of(&[index]));
        let live = reach(model, &roots)?;
        let copies = helpers.copies_for(model, &self.pieces, &live, index);
        let (layout, copies) = self.pieces.with_copies(index, &copies);
        let planned = plan(model, &roots, live, layout);
        let pieces = Vec::from_iter([&self.pieces.all[index]].into_iter().chain(&copies));
        Ok(Some(self.code_of(&pieces, &planned)))
    }

    fn code_of(&self, pieces: &[&Piece], planned: &Planned) -> String {
        let mut writer =
            Writer::new(planned.linked(self.model), Docs::all_if(self.keep_docs), false);
        pieces.iter().for_each(|piece| writer.piece(piece));
        writer.root_items();
        writer.out.text
    }

    fn print(&self, index: usize, planned: &Planned, touches: Vec<usize>) -> Printed {
        let (piece, linked) = (&self.pieces.all[index], planned.linked(self.model));
        Printed {
            credit: text::credit(linked, self.model[piece.module].krate),
            code: self.code_of(&[piece], planned),
            touches,
        }
    }

    /// `own`, and then the pieces that they need, however indirectly.
    fn closure(&mut self, own: &[usize]) -> Result<Vec<usize>, Stop> {
        let (mut all, mut next) = (own.to_vec(), 0);
        while let Some(&index) = all.get(next) {
            if !self.printed.contains_key(&index) && self.pieces.all[index].extent != Extent::Used {
                let planned = self.plan_pieces(&[index])?;
                let touches = self.pieces.touched_by(self.model, &planned.live);
                self.printed.insert(index, self.print(index, &planned, touches));
            }
            let touches = self.printed.get(&index).into_iter().flat_map(|it| &it.touches);
            let owner = self.owner_of(index).filter(|_| next >= own.len());
            for needed in touches.copied().chain(owner) {
                all.extend((!all.contains(&needed)).then_some(needed));
            }
            next += 1;
        }
        all[own.len()..].sort_unstable();
        Ok(all)
    }

    fn of_pieces(&mut self, own: &[usize]) -> Result<Body<'a>, Stop> {
        let all = self.closure(own)?;
        let is_own =
            |it: &usize| own.contains(it) || self.owner_of(*it).is_some_and(|it| own.contains(&it));
        let (own, others): (Vec<_>, Vec<_>) = all.iter().copied().partition(is_own);
        let mut with_copies = FxHashMap::default();
        for &index in &own {
            with_copies.extend(self.with_copies(index, &own)?.map(|code| (index, code)));
        }
        let text_of = |pieces: &[usize], variants: &FxHashMap<usize, String>| {
            let (mut credits, mut code, mut taken) = (Vec::new(), String::new(), Vec::new());
            for (&index, printed) in
                pieces.iter().filter_map(|index| Some((index, self.printed.get(index)?)))
            {
                let (piece, names) =
                    (&self.pieces.all[index], self.pieces.all[index].public_names(self.model));
                credits.extend((!credits.contains(&&*printed.credit)).then_some(&*printed.credit));
                code += variants.get(&index).unwrap_or(&printed.code);
                // The names of each public snippet go in scope, unless that would make one ambiguous.
                if piece.is_public() && !names.iter().any(|name| taken.contains(name)) {
                    taken.extend(names);
                    code += &text::glob_of(piece);
                }
            }
            credits.concat() + &code
        };
        let part = |&index: &usize| match &self.pieces.all[index] {
            piece if piece.extent == Extent::Whole => {
                piece.snippet.map_or(Part::Piece(index), |it| Part::Chosen(it.into()))
            }
            _ => Part::Piece(index),
        };
        let is_helper = |&&it: &&usize| self.is_copyable(it) || self.owner_of(it).is_some();
        let (helpers, needs): (Vec<_>, Vec<_>) = others.iter().partition(is_helper);
        Ok(Body {
            complete: text_of(&all, &FxHashMap::default()),
            alone: text_of(&own, &with_copies),
            needs: needs.into_iter().map(part).collect(),
            helpers: helpers.into_iter().map(part).collect(),
        })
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
