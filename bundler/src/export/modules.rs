//! The two triggers of a snippet that is a module.

use super::arrangement::{Arrangement, Arranger, Groups};
use super::pieces::{Extent, Piece, Pieces};
use super::survey::Survey;
use super::{released, text};
use crate::base::warning::Warnings;
use crate::defs::Model;
use crate::plan::{Planned, plan};
use crate::print::{Docs, Writer};
use crate::project::builtin;
use crate::reach::{Roots, Stop, reach};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::collections::BTreeMap;

pub struct Modules<'a> {
    model: &'a Model,
    pub arranger: Arranger<'a>,
    keep_docs: bool,
    /// For each piece that is to be exported, those that its code reaches.
    touches: FxHashMap<usize, Vec<usize>>,
    /// The crates that are no snippets, each with all that any snippet uses of it.
    crates: FxHashMap<usize, String>,
    pub warnings: RefCell<Warnings>,
}

impl<'a> Modules<'a> {
    /// Prepares to export the pieces `chosen`.
    pub fn new(
        model: &'a Model,
        mut pieces: Pieces<'a>,
        chosen: Vec<usize>,
        keep_docs: bool,
    ) -> Result<Self, Stop> {
        let roots_of = |pieces: &Pieces, users: &[usize]| {
            let whole = users.iter().flat_map(|&it| pieces.all[it].units(model)).collect();
            Roots { whole, opens_macros: true, ..Roots::default() }
        };
        let (mut touches, mut users, mut pending) = (FxHashMap::default(), Vec::new(), chosen);
        while let Some(index) = pending.pop() {
            let piece = &pieces.all[index];
            let is_known =
                released::brought_by(model, piece).is_some() || is_built_in_helper(model, piece);
            if is_known || piece.extent == Extent::Used || touches.contains_key(&index) {
                continue;
            }
            let touched = match reach(model, &roots_of(&pieces, &[index])) {
                Ok(live) => {
                    users.push(index);
                    pieces.touched_by(model, &live)
                }
                // It is reported when the snippet's body is made.
                Err(Stop::Error(_)) => Vec::new(),
                Err(needs) => return Err(needs),
            };
            pending.extend(&touched);
            touches.insert(index, touched);
        }

        let used = Vec::from_iter(
            (0..pieces.all.len()).filter(|&it| pieces.all[it].extent == Extent::Used),
        );
        let (mut crates, mut warnings) = (FxHashMap::default(), Warnings::new());
        if !used.is_empty() {
            users.sort_unstable();
            let roots = roots_of(&pieces, &users);
            let planned = plan(model, &roots, reach(model, &roots)?, pieces.layout.clone());
            let touched = pieces.touched_by(model, &planned.live);
            let crate_of = |piece: usize| model[pieces.all[piece].module].krate;
            for &index in &used {
                let closure = model.graph.closure(crate_of(index));
                let uses = touched.iter().copied().filter(|&it| closure.contains(&crate_of(it)));
                touches.insert(index, uses.collect());
                let piece = &pieces.all[index];
                crates.insert(index, print(model, &planned, &[piece], &[], keep_docs));
            }
            warnings = planned.warnings();
        }
        let uses = Vec::from_iter(used.iter().map(|&it| (it, touches[&it].clone())));
        let arranger = Arranger::new(model, Survey::of(model, pieces), &uses);
        Ok(Self { model, arranger, keep_docs, touches, crates, warnings: warnings.into() })
    }

    pub fn pieces(&self) -> &Pieces<'a> {
        &self.arranger.survey.pieces
    }

    /// The code of the pieces `own`, with copies of what they reach, and the groups that it needs.
    pub fn alone(&self, own: &[usize]) -> Result<(String, Groups), Stop> {
        let groups = Groups::from_iter(own.iter().map(|&it| self.arranger.survey.group_of(it)));
        let Some(&first) = own.first() else { return Ok(Default::default()) };
        if let Some(code) = self.crates.get(&first) {
            return Ok((code.clone(), &self.arranger.ties_of(first)?.needed - &groups));
        }
        let arrangement = self.arranger.arrange(&groups, Groups::new())?;
        let needed = arrangement.ties.needed.clone();
        Ok((self.paste(self.arranger.survey.group_of(first), &groups, arrangement)?, needed))
    }

    /// The code of the pieces `own` and of their dependencies, which needs nothing else.
    pub fn complete(&self, own: &[usize]) -> Result<String, Stop> {
        let Some(&first) = own.first() else { return Ok(String::new()) };
        let survey = &self.arranger.survey;
        let comes_whole = |&piece: &usize| {
            let group = survey.group_of(piece);
            group == piece || survey.is_facade(group)
        };
        let all = self.dependencies(own).into_iter().filter(comes_whole).chain(own.iter().copied());
        let mut groups = Groups::from_iter(all.map(|it| survey.group_of(it)));
        groups.retain(|&it| !is_built_in_helper(self.model, &self.pieces().all[it]));
        loop {
            let (crates, modules): (Groups, Groups) =
                groups.iter().partition(|it| self.crates.contains_key(it));
            let arrangement = self.arranger.arrange(&modules, crates.clone())?;
            if arrangement.ties.needed == crates {
                let code = self.paste(first, &modules, arrangement)?;
                return Ok(crates.iter().fold(code, |code, it| code + &self.crates[it]));
            }
            groups.extend(arrangement.ties.needed);
        }
    }

    /// The other pieces that the code of `own` reaches, however indirectly, if each is kept whole.
    pub fn dependencies(&self, own: &[usize]) -> Vec<usize> {
        let (mut all, mut next) = (own.to_vec(), 0);
        let (pieces, survey) = (self.pieces(), &self.arranger.survey);
        while let Some(&index) = all.get(next) {
            let mut direct = match released::brought_by(self.model, &pieces.all[index]) {
                Some(names) => names.filter_map(|name| pieces.built_in(self.model, name)).collect(),
                None => self.touches.get(&index).cloned().unwrap_or_default(),
            };
            direct.extend(Some(survey.group_of(index)).filter(|&it| survey.is_facade(it)));
            direct.retain(|it| !all.contains(it));
            direct.dedup();
            all.extend(direct);
            next += 1;
        }
        all.split_off(own.len())
    }

    /// The groups `own` under their own names, `first` ahead, and then copies that are named for it.
    fn paste(&self, first: usize, own: &Groups, arrangement: Arrangement) -> Result<String, Stop> {
        let (model, survey, pieces) = (self.model, &self.arranger.survey, self.pieces());
        let Arrangement { ties, copies, roots, live } = arrangement;
        let mut renamed =
            BTreeMap::from_iter(copies.iter().map(|&it| (it, pieces.copy(it, first))));
        for (&group, &carrier) in &ties.borrowed {
            renamed.extend(survey.members(group).map(|it| (it, pieces.copy(it, carrier))));
        }
        let planned = plan(model, &roots, live, pieces.layout_with(model, renamed.values()));
        self.warnings.borrow_mut().append(&mut planned.warnings());

        let groups = [first].into_iter().chain(own.iter().copied().filter(|&it| it != first));
        let whole =
            Vec::from_iter(groups.flat_map(|it| survey.members(it)).map(|it| &pieces.all[it]));
        // A module may have been there only for a macro whose calls are now written out.
        let mut copies = Vec::from_iter(copies.iter().map(|it| &renamed[it]));
        copies.retain(|it| planned.live.has(model[it.module].unit));
        let mut code = print(model, &planned, &whole, &copies, self.keep_docs);
        // Later triggers look for a carried module under the name that its carrier alone gives it.
        for &carrier in own.iter().filter(|&&it| survey.may_be_needed(it)) {
            for piece in
                self.arranger.ties_of(carrier)?.carried.iter().flat_map(|&it| survey.members(it))
            {
                let (here, sought) = (
                    renamed.get(&piece).unwrap_or(&pieces.all[piece]),
                    pieces.copy(piece, carrier),
                );
                code.extend(
                    (here.name != sought.name).then(|| text::alias(here.name, sought.name)),
                );
            }
        }
        Ok(code)
    }
}

/// Whether `piece` is a private module of the built-in snippets. Those have no triggers, so that
/// they are free to change.
pub fn is_built_in_helper(model: &Model, piece: &Piece) -> bool {
    !piece.is_public() && model.graph[model[piece.module].krate].package.name == builtin::PACKAGE
}

fn print(
    model: &Model,
    planned: &Planned,
    whole: &[&Piece],
    copies: &[&Piece],
    keep_docs: bool,
) -> String {
    let linked = planned.linked(model);
    let mut writer = Writer::new(linked, Docs::all_if(keep_docs), false);
    let (mut crates, mut taken) = (Vec::new(), Vec::new());
    for krate in whole.iter().chain(copies).map(|it| model[it.module].krate) {
        if !crates.contains(&krate) {
            writer.out.lines(&text::credit(linked, krate));
            crates.push(krate);
        }
    }
    for piece in whole {
        writer.piece(piece);
        writer.exported_macros(piece);
        // The names of each public snippet go in scope, unless that would make one ambiguous.
        let names = piece.public_names(model);
        if piece.is_public() && !names.iter().any(|name| taken.contains(name)) {
            taken.extend(names);
            writer.out.lines(&text::glob_of(piece));
        }
    }
    copies.iter().for_each(|copy| writer.piece(copy));
    writer.root_items();
    writer.out.text
}
