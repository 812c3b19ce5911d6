//! The solution's own text, edited by span. No line of its main file moves.

use super::alignment::{self, Difference};
use super::imports::Braces;
use super::{Docs, Linked, Writer, imports, inserts};
use crate::base::name::spelled;
use crate::base::text::mapped::{Edit, MappedText};
use crate::defs::*;
use crate::lower;
use crate::project::CrateId;
use crate::syntax::edit::{Action, Effect};
use crate::syntax::item::{Items, Node};
use crate::syntax::token::TokenId;
use crate::syntax::{lexer, pack};
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct SolutionPrinter<'a> {
    pub linked: Linked<'a>,
    /// Whether what the file takes from its project is left there: module files, includes, features
    /// and variables. The text is then no submission, but still the user's source.
    pub keeps_links: bool,
    /// Whether the items that a feature turns off are left out.
    pub drops_unused_features: bool,
}

/// The edits of one file.
struct FileEditor<'a> {
    printer: SolutionPrinter<'a>,
    file: &'a FileText,
    /// Its dead code goes, and its lines may move.
    is_module_file: bool,
    edits: Vec<Edit>,
    /// The modules that go after its last line.
    appendix: MappedText,
    has_lost_code: bool,
}

impl<'a> SolutionPrinter<'a> {
    /// The text of `file`, whose items are among those of the solution's root.
    pub fn root_file(self, file: &Items) -> MappedText {
        let model = self.linked.model;
        let mut units = model[model[model.root(CrateId::SOLUTION)].unit].children();
        units.retain(|&it| {
            model[it].node.as_ref().is_some_and(|node| node.tokens().first == file.tokens.first)
        });
        self.text_of(file, &units, false).0
    }

    /// The edited text, and whether code has gone from it.
    fn text_of(self, items: &Items, units: &[UnitId], is_module_file: bool) -> (MappedText, bool) {
        let Some(file) = self.linked.model.sources.file_at(items.tokens.first) else {
            return Default::default();
        };
        let appendix = MappedText::default();
        let mut editor = FileEditor {
            printer: self,
            file,
            is_module_file,
            edits: Vec::new(),
            appendix,
            has_lost_code: false,
        };
        editor.edit_units(units);
        editor.edit_tokens();
        let mut text = file.mapped.edited(editor.edits);
        if !text.as_str().is_empty() && !text.as_str().ends_with('\n') {
            text.push_str("\n");
        }
        text.push(&editor.appendix);
        (text, editor.has_lost_code)
    }
}

impl<'a> FileEditor<'a> {
    fn bytes(&self, tokens: &Range<TokenId>) -> Range<usize> {
        let last = tokens.start.plus(tokens.end.since(tokens.start) - 1);
        self.file.bytes(tokens.start).start..self.file.bytes(last).end
    }

    /// Replaces `bytes` in a way that can be undone.
    fn hide(&mut self, bytes: Range<usize>, text: &str) {
        self.hide_as(&self.file.text()[bytes.clone()], bytes, text);
    }

    /// The same, where undoing it gives `hidden`.
    fn hide_as(&mut self, hidden: &str, bytes: Range<usize>, text: &str) {
        let space = if self.file.text()[..bytes.start].ends_with('/') { " " } else { "" };
        let removed = Some(hidden).filter(|it| !it.is_empty()).map(inserts::removed);
        let added = Some(text.trim()).filter(|it| !it.is_empty()).map(inserts::added);
        self.edits.push(Edit::new(
            bytes,
            [space.to_owned(), removed.unwrap_or_default(), added.unwrap_or_default()].concat(),
        ));
    }

    /// Removes dead code. An item on lines of its own in a module file goes with those lines.
    fn remove(&mut self, bytes: Range<usize>) {
        let text = self.file.text();
        let line_start = text[..bytes.start].trim_end_matches([' ', '\t']).len();
        let is_alone = (line_start == 0 || text[..line_start].ends_with('\n'))
            && text[bytes.end..].starts_with('\n');
        self.has_lost_code = true;
        self.edits.push(if is_alone && self.is_module_file {
            let blank_line = usize::from(text[bytes.end..].starts_with("\n\n"));
            Edit::new(line_start..bytes.end + 1 + blank_line, "")
        } else {
            Edit::keeping_lines(text, bytes, "")
        });
    }

    fn edit_tokens(&mut self) {
        let (Linked { model, plan, layout, .. }, tokens) = (self.printer.linked, &self.file.tokens);
        for id in (0..tokens.len()).map(|index| tokens.id(index)) {
            if let Some(calls) = plan.calls_in_code.get(&id) {
                let mut writer = self.writer();
                model.code_around(id).inspect(|&unit| writer.add_inner_units(unit, id));
                let end = writer.call(tokens, calls);
                self.write_out(id..tokens.id(end), calls[0], &writer);
            }
            for edit in plan.edits.get(&id).into_iter().flatten() {
                let whole = self.bytes(&edit.tokens);
                let bytes = match edit.action {
                    Action::InsertBefore => whole.start..whole.start,
                    Action::Replace => whole,
                    Action::InsertAfter => whole.end..whole.end,
                };
                match edit.effect {
                    Effect::Supply if self.printer.keeps_links => {}
                    Effect::Restructure => self.hide(bytes, &edit.text),
                    _ => self.edits.push(Edit::keeping_lines(self.file.text(), bytes, &edit.text)),
                }
            }
            let token = &tokens[tokens.index(id)];
            if layout.edition.is_some() && lower::needs_escape(token, layout.edition) {
                self.edits.push(Edit::new(self.file.bytes(id), format!("r#{}", token.text)));
            }
        }
    }

    fn writer(&self) -> Writer<'a> {
        let mut writer = Writer::new(self.printer.linked, Docs::default(), true);
        writer.out.is_one_line = true;
        writer
    }

    /// Puts what `writer` has printed in the place of `call`.
    fn write_out(&mut self, call: Range<TokenId>, expansion: CallId, writer: &Writer) {
        let (model, trace) =
            (self.printer.linked.model, writer.trace.as_deref().unwrap_or_default());
        // What the project supplies may not be there when the bundle is read again.
        if writer.has_supplied && model[expansion].expander != Expander::Procedural {
            let edit =
                Edit::keeping_lines(self.file.text(), self.bytes(&call), writer.out.text.trim());
            return self.edits.extend((!self.printer.keeps_links).then_some(edit));
        }
        for Difference { bytes, text } in
            alignment::differences(model, self.file, call, &writer.out.text, trace)
        {
            self.hide(bytes, text);
        }
    }

    fn edit_units(&mut self, units: &[UnitId]) {
        let model = self.printer.linked.model;
        let start_of = |&unit: &UnitId| model[unit].node.as_ref().map(Node::first_id);
        let in_this_file = units.iter().copied().filter(|it| {
            start_of(it)
                .is_some_and(|it| self.file.tokens.ids(0..self.file.tokens.len()).contains(&it))
        });
        // An item shares its text with its derives, and a module with its other files.
        for namesakes in
            in_this_file.collect::<Vec<_>>().chunk_by(|a, b| start_of(a) == start_of(b))
        {
            model[namesakes[0]].node.as_ref().inspect(|node| self.edit_item(node, namesakes));
        }
    }

    fn edit_item(&mut self, node: &Node, units: &[UnitId]) {
        let (linked, model, unit) = (self.printer.linked, self.printer.linked.model, units[0]);
        let whole = self.bytes(&(node.tokens().id(node.start_with_docs())..node.ids().end));
        let is_live =
            |&unit: &UnitId| linked.live.has(unit) && !matches!(model[unit].kind, Kind::Disabled);
        match &model[unit].kind {
            Kind::Use => self.edit_use(unit, node, whole),
            Kind::ExternCrate { .. } => {}
            Kind::Site(Site { form: Form::Statement, .. }) => {
                self.edit_units(&model[unit].children())
            }
            _ if !units.iter().any(is_live) => {
                let is_off_by_feature =
                    self.printer.drops_unused_features && !model.facts(unit).features.is_empty();
                if self.is_module_file && !model[unit].is_nested || is_off_by_feature {
                    self.remove(whole);
                }
            }
            _ if matches!(
                node.item(),
                Some(syn::Item::Mod(syn::ItemMod { content: None, .. }))
            ) && model[unit].outcome().is_none() =>
            {
                self.inline_module(
                    node,
                    whole,
                    &Vec::from_iter(units.iter().copied().filter(is_live)),
                );
            }
            Kind::Site(_) if linked.is_written_out(unit) => {
                let mut writer = self.writer();
                writer.unit(unit, None);
                self.write_out(node.ids(), model[unit].calls()[0], &writer);
            }
            _ => {
                self.edit_units(&model[unit].children());
                let mut writer = self.writer();
                units[1..].iter().for_each(|&derive| writer.unit(derive, None));
                if !writer.out.text.is_empty() {
                    self.hide(whole.end..whole.end, &writer.out.text);
                }
            }
        }
    }

    fn edit_use(&mut self, item: UnitId, node: &Node, whole: Range<usize>) {
        let (linked, model) = (self.printer.linked, self.printer.linked.model);
        let parts_without = |braces: Braces, stays: &dyn Fn(UnitId) -> bool| {
            let leaves = model[item].children().into_iter().filter(|&it| stays(it));
            let leaves: Vec<_> = leaves.filter_map(|it| model[it].node.clone()).collect();
            let bytes = |part| if part == node.ids() { whole.clone() } else { self.bytes(&part) };
            Vec::from_iter(imports::dead_parts(node, &leaves, braces).into_iter().map(bytes))
        };
        // These are needed again when the solution is bundled anew.
        let is_hidden = |leaf: UnitId| {
            !linked.stays(leaf) && (linked.live.has(leaf) || model.is_only_procedural(leaf))
        };
        if !model[item].children().into_iter().any(is_hidden) {
            let gone = parts_without(Braces::Drop, &|leaf| linked.stays(leaf));
            return gone.into_iter().for_each(|bytes| self.remove(bytes));
        }
        let gone = parts_without(Braces::Keep, &|leaf| linked.stays(leaf));
        let dead = parts_without(Braces::Keep, &|leaf| linked.stays(leaf) || is_hidden(leaf));
        for bytes in gone {
            let letters = self.file.text()[bytes.clone()].char_indices();
            let needed = letters.filter(|&(at, letter)| {
                letter == '\n' || !dead.iter().any(|part| part.contains(&(bytes.start + at)))
            });
            self.hide_as(&String::from_iter(needed.map(|it| it.1)), bytes, "");
        }
    }

    /// In the main file, a module goes after the last line if it can, and else on its own line.
    fn inline_module(&mut self, declaration: &Node, whole: Range<usize>, variants: &[UnitId]) {
        if self.printer.keeps_links {
            return;
        }
        let (model, mut text) = (self.printer.linked.model, MappedText::default());
        let head = self.head_of(declaration, whole.start);
        for (&unit, module) in
            variants.iter().filter_map(|unit| Some((unit, model[*unit].module()?)))
        {
            let (body, has_lost_code) = model[module]
                .file()
                .map(|file| self.printer.text_of(file, &model[unit].children(), true))
                .unwrap_or_default();
            model[unit]
                .condition
                .added
                .inspect(|predicate| text.push_str(&format!("#[cfg({predicate})] ")));
            // An import may have been kept in doubt, with all that used it gone.
            text.push_str(if has_lost_code && !self.is_module_file {
                "#[allow(unused)] "
            } else {
                ""
            });
            self.has_lost_code |= has_lost_code;
            text.push(&head);
            text.push_str(" {\n");
            text.push(&body);
            text.push_str("}");
        }
        if self.is_module_file {
            self.edits.push(Edit { range: whole, text });
        } else if self.can_move(variants[0], text.as_str()) {
            let remark = format!("/* mod {}; is below */", spelled(model[variants[0]].name));
            self.edits.push(Edit::keeping_lines(self.file.text(), whole, &remark));
            self.appendix.push_str("\n");
            self.appendix.push(&text);
            self.appendix.push_str("\n");
        } else {
            let mut line = text.edited(
                lexer::lex(text.as_str())
                    .map(|lexed| pack::one_line(&lexed, inserts::on_one_line))
                    .unwrap_or_default(),
            );
            line.push(&Edit::keeping_lines(self.file.text(), whole.clone(), "").text);
            self.edits.push(Edit { range: whole, text: line });
        }
    }

    /// `declaration` from the byte `start` up to its `;`, with its edits.
    fn head_of(&self, declaration: &Node, start: usize) -> MappedText {
        let (ids, plan) = (declaration.ids(), self.printer.linked.plan);
        let edits = (0..ids.end.since(ids.start))
            .filter_map(|offset| plan.edits.get(&ids.start.plus(offset)))
            .flatten();
        let edits = edits.filter(|edit| edit.action == Action::Replace).map(|edit| {
            let bytes = self.bytes(&edit.tokens);
            Edit::new(bytes.start - start..bytes.end - start, &edit.text)
        });
        self.file.mapped.slice(start..self.bytes(&ids).end - 1).edited(edits.collect())
    }

    /// Whether the module `unit` sees the same macros at the end of the file, and gives none to it.
    fn can_move(&self, unit: UnitId, text: &str) -> bool {
        let (model, root) = (self.printer.linked.model, self.printer.linked.model[unit].scope);
        let siblings = model[model[root].unit].children();
        let later = siblings
            .iter()
            .skip_while(|&&it| it != unit)
            .flat_map(|&it| model.descendants(it))
            .filter(|it| !model.holders(*it).any(|it| it == unit));
        let mut macros = later.filter(|&it| model[it].as_macro().is_some() && !model[it].is_nested);
        model[root].parent.is_none()
            && !model.attributes(unit).has("macro_use")
            && !macros.any(|it| {
                text.contains(&format!("{}!", model[it].name))
                    || model[model.crate_of(it)].macros_named(model[it].name).len() > 1
                    || crate::base::std_names::is_prelude_macro(model[it].name)
            })
    }
}
