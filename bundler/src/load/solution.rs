//! Makes one text of a solution and its module files, moving none of the solution's lines.

use super::cfg::{Verdict, decide};
use super::module_file::{ModuleFolder, path_attribute};
use super::{Sources, externals};
use crate::base::error::{Error, Result};
use crate::base::syntax::{has_attr, name_of, split_commas};
use crate::base::text::lexer::{Kind, Lexed};
use crate::base::text::mapped::{Edit, MappedText};
use crate::base::text::{SourceFile, pack};
use crate::project::Crate;
use proc_macro2::TokenStream;
use std::ops::Range;
use std::rc::Rc;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Attribute, ItemMod};

/// `file` with its includes, features and `mod name;` items filled in. `blanked` is left out.
pub fn flatten(
    file: &Rc<SourceFile>,
    blanked: Option<Range<usize>>,
    krate: &Crate,
    sources: &mut Sources,
) -> Result<MappedText> {
    let mut flattener = Flattener { krate, sources };
    let mut text = flattener.fill_in(file, blanked)?;
    if !text.as_str().is_empty() && !text.as_str().ends_with('\n') {
        text.push_str("\n");
    }
    flattener.inline_modules(text, &ModuleFolder::of_root(&file.path), true)
}

struct Flattener<'a> {
    krate: &'a Crate,
    sources: &'a mut Sources,
}

impl Flattener<'_> {
    fn fill_in(
        &mut self,
        file: &Rc<SourceFile>,
        blanked: Option<Range<usize>>,
    ) -> Result<MappedText> {
        let lexed = file.scan()?;
        let mut edits = externals::edits(file, &lexed, &self.krate.package, self.sources)?;
        edits.extend(self.enabled_features(&lexed));
        edits.extend(blanked.map(|range| Edit::new(range, "")));
        Ok(MappedText::of(file).edited(edits))
    }

    /// The judge turns no feature on, so only tests of those that are on need an edit.
    fn enabled_features(&self, lexed: &Lexed) -> Vec<Edit> {
        let is_predicate = |&open: &usize| {
            lexed.kind(open) == Some(Kind::Open)
                && (matches!(lexed.before(open, 1), "cfg" | "cfg_attr")
                    || (lexed.before(open, 2), lexed.before(open, 1)) == ("cfg", "!"))
        };
        let is_enabled = |&index: &usize| {
            (lexed.word(index), lexed.word(index + 1)) == ("feature", "=")
                && self.krate.features.contains(lexed.word(index + 2).trim_matches('"'))
        };
        let tests = (0..lexed.tokens.len())
            .filter(is_predicate)
            .flat_map(|open| open..lexed.after(open))
            .filter(is_enabled);
        tests
            .map(|index| {
                Edit::keeping_lines(
                    lexed.text,
                    lexed.tokens[index].start()..lexed.tokens[index + 2].end(),
                    "all()",
                )
            })
            .collect()
    }

    /// In the root file, a module goes after the last line if it can, and else on its own line.
    fn inline_modules(
        &mut self,
        text: MappedText,
        folder: &ModuleFolder,
        is_root: bool,
    ) -> Result<MappedText> {
        let lexed = relex(&text)?;
        if !(0..lexed.tokens.len())
            .any(|index| lexed.word(index) == "mod" && lexed.word(index + 2) == ";")
        {
            return Ok(text);
        }
        let syntax = Sources::default().parse_solution(&text)?;
        let mut finder = Finder { folders: vec![folder.clone()], depth: 0, found: Vec::new() };
        finder.visit_file(&syntax);

        let mut edits = Vec::new();
        let mut appendix = MappedText::default();
        for Declaration { item, folder, is_top_level } in finder.found {
            let range = item.span().byte_range();
            let name_at = item.ident.span().byte_range().start;
            let module = self
                .module_text(&text, item, &folder)
                .map_err(|error| error.at(text.location(name_at)))?;
            let Some(module) = module else { continue };
            if !is_root {
                edits.push(Edit { range, text: module });
            } else if is_top_level && can_move(item, &module, text.as_str(), &syntax) {
                edits.push(Edit::keeping_lines(
                    text.as_str(),
                    range,
                    &format!("/* mod {}; is below */", item.ident),
                ));
                appendix.push_str("\n");
                appendix.push(&module);
                appendix.push_str("\n");
            } else {
                let mut line = module.edited(pack::one_line(&relex(&module)?));
                line.push(&Edit::keeping_lines(text.as_str(), range.clone(), "").text);
                edits.push(Edit { range, text: line });
            }
        }
        let mut flat = text.edited(edits);
        flat.push(&appendix);
        Ok(flat)
    }

    /// What replaces the declaration `item`; None if it is to stay as it is.
    fn module_text(
        &mut self,
        text: &MappedText,
        item: &ItemMod,
        folder: &ModuleFolder,
    ) -> Result<Option<MappedText>> {
        let mut is_optional = false;
        for predicate in
            arguments_of(&item.attrs, "cfg").filter_map(|parts| parts.into_iter().next())
        {
            match decide(&predicate, &self.krate.features) {
                Verdict::Known(false) => return Ok(None),
                Verdict::Known(true) => {}
                Verdict::Open(_) => is_optional = true,
            }
        }
        let head = text.slice(item.span().byte_range().start..item.ident.span().byte_range().end);
        let mut module = MappedText::default();
        for (condition, path) in self.file_choices(item) {
            let found = folder.find(&name_of(&item.ident), path.as_deref());
            let (file, inner) =
                match found.and_then(|(path, inner)| Ok((self.sources.read(&path)?, inner))) {
                    Err(_) if is_optional || !condition.is_empty() => continue,
                    found => found?,
                };
            let body = self.fill_in(&file, None)?;
            module.push_str(&condition);
            module.push(&head);
            module.push_str(" {\n");
            module.push(&self.inline_modules(body, &inner, false)?);
            module.push_str(if module.as_str().ends_with('\n') { "}" } else { "\n}" });
        }
        Ok(Some(module).filter(|module| !module.as_str().is_empty()))
    }

    /// Each `path` that `item` can have, with the attribute under which it has it.
    fn file_choices(&self, item: &ItemMod) -> Vec<(String, Option<String>)> {
        let mut choices = Vec::new();
        let mut otherwise = String::new();
        for parts in arguments_of(&item.attrs, "cfg_attr") {
            let metas = parts
                .iter()
                .skip(1)
                .filter_map(|part| syn::parse2(TokenStream::from_iter(part.clone())).ok());
            let attrs: Vec<Attribute> =
                metas.map(|meta: syn::Meta| syn::parse_quote!(#[#meta])).collect();
            let Some(path) = path_attribute(&attrs) else { continue };
            match decide(&parts[0], &self.krate.features) {
                Verdict::Known(false) => {}
                Verdict::Known(true) => return [choices, vec![(otherwise, Some(path))]].concat(),
                Verdict::Open(predicate) => {
                    choices.push((format!("{otherwise}#[cfg({predicate})] "), Some(path)));
                    otherwise += &format!("#[cfg(not({predicate}))] ");
                }
            }
        }
        choices.push((otherwise, path_attribute(&item.attrs)));
        choices
    }
}

pub fn relex(text: &MappedText) -> Result<Lexed<'_>> {
    crate::base::text::lexer::lex(text.as_str()).map_err(|fault| -> Error {
        crate::base::text::syntax_error(&fault.cause).at(text.location(fault.offset))
    })
}

fn arguments_of<'a>(
    attrs: &'a [Attribute],
    name: &'a str,
) -> impl Iterator<Item = Vec<Vec<proc_macro2::TokenTree>>> + 'a {
    let lists = attrs.iter().filter_map(|attr| attr.meta.require_list().ok());
    lists.filter(move |list| list.path.is_ident(name)).map(|list| split_commas(list.tokens.clone()))
}

/// Whether the module sees and gives the same macros at the end of the file as where it is.
fn can_move(item: &ItemMod, module: &MappedText, text: &str, file: &syn::File) -> bool {
    let start = item.ident.span().byte_range().start;
    let is_seen = |other: &syn::Item| match other {
        syn::Item::Macro(definition) => definition.ident.as_ref().is_some_and(|name| {
            // It may call that name itself, or through a macro above it.
            let call = format!("{name}!");
            name.span().byte_range().start > start
                && (module.as_str().contains(&call) || text[..start].contains(&call))
        }),
        syn::Item::Mod(other) => {
            other.ident.span().byte_range().start > start && has_attr(&other.attrs, "macro_use")
        }
        _ => false,
    };
    let gives_macros =
        has_attr(&item.attrs, "macro_use") || module.as_str().contains("#![macro_use]");
    !gives_macros && !file.items.iter().any(is_seen)
}

struct Declaration<'a> {
    item: &'a ItemMod,
    folder: ModuleFolder,
    is_top_level: bool,
}

struct Finder<'a> {
    folders: Vec<ModuleFolder>,
    depth: usize,
    found: Vec<Declaration<'a>>,
}

impl<'a> Visit<'a> for Finder<'a> {
    fn visit_item(&mut self, item: &'a syn::Item) {
        self.depth += 1;
        visit::visit_item(self, item);
        self.depth -= 1;
    }

    fn visit_item_mod(&mut self, item: &'a ItemMod) {
        let Some(folder) = self.folders.last().cloned() else { return };
        if item.content.is_none() {
            return self.found.push(Declaration { item, folder, is_top_level: self.depth == 1 });
        }
        let is_off = |parts: Vec<Vec<_>>| {
            matches!(
                parts.first().map(|it| decide(it, &Default::default())),
                Some(Verdict::Known(false))
            )
        };
        if !arguments_of(&item.attrs, "cfg").any(is_off) {
            self.folders
                .push(folder.inline(&name_of(&item.ident), path_attribute(&item.attrs).as_deref()));
            visit::visit_item_mod(self, item);
            self.folders.pop();
        }
    }
}
