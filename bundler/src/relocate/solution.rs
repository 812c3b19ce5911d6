//! The few edits that the solution itself needs. None of them moves a line of the main file.

use super::Layout;
use crate::base::edition::Edition;
use crate::base::syntax::{Name, ident, mentions};
use crate::base::text::lexer::{self, Lexed};
use crate::base::text::mapped::Edit;
use crate::load::{Kind, Program, Reach, UnitId};
use crate::project::{CrateId, manifest};
use crate::resolve::Origin;
use crate::shake::{Shaken, SolutionPath};
use quote::ToTokens;
use std::collections::BTreeSet;
use std::ops::Range;
use syn::UseTree;
use syn::spanned::Spanned;

pub struct Editor<'a> {
    pub program: &'a Program,
    pub shaken: &'a Shaken,
    pub layout: &'a Layout,
    /// The flattened solution.
    pub lexed: &'a Lexed<'a>,
    /// Whether the text at an offset is from a module file, where dead code is removed.
    pub is_shakeable: &'a dyn Fn(usize) -> bool,
}

pub struct Edits {
    pub edits: Vec<Edit>,
    /// Imports for the root that had no place in the solution.
    pub root_imports: Vec<syn::Item>,
}

impl Editor<'_> {
    pub fn edits(&self) -> Edits {
        let root = self.program[CrateId::SOLUTION].root;
        let mut root_imports = root.map_or(Vec::new(), |root| {
            self.layout.implicit_imports(self.program, self.shaken, root)
        });
        let mut edits = self.removals();
        edits.extend(self.extern_crates(&mut root_imports));
        edits.extend(self.rebased_paths());
        edits.extend(self.module_imports());
        edits.extend(self.crate_attributes());
        Edits { edits, root_imports }
    }

    fn units(&self) -> impl Iterator<Item = UnitId> {
        self.program[CrateId::SOLUTION].units.iter().copied()
    }

    fn replace(&self, range: Range<usize>, text: &str) -> Edit {
        Edit::keeping_lines(self.lexed.text, range, text)
    }

    fn token_at(&self, offset: usize) -> usize {
        self.lexed.tokens.partition_point(|token| token.start() < offset)
    }

    /// Removes dead code from module files, and imports of procedural macros from anywhere.
    fn removals(&self) -> Vec<Edit> {
        let disabled = self.program[CrateId::SOLUTION]
            .disabled
            .iter()
            .filter(|range| (self.is_shakeable)(range.start));
        let mut dead: Vec<_> = disabled.cloned().collect();
        for unit in self.units().filter(|&unit| !self.program.is_expanded(unit)) {
            let details = &self.program[unit];
            match details.item() {
                Some(syn::Item::Use(item)) if self.shaken.is_live(unit) => {
                    let mut liveness =
                        details.children.iter().map(|&import| self.shaken.is_live(import));
                    self.dead_leaves(&item.tree, &mut liveness, &mut dead);
                }
                Some(syn::Item::Use(_)) if !details.children.is_empty() => {
                    dead.push(details.range.clone())
                }
                Some(syn::Item::ExternCrate(_)) => {}
                _ if !self.shaken.is_live(unit) && (self.is_shakeable)(details.range.start) => {
                    dead.push(details.range.clone())
                }
                _ => {}
            }
        }
        dead.retain(|range| !range.is_empty());
        let mut edits: Vec<_> = dead.iter().map(|range| self.removal(range.clone())).collect();
        // An import may have been kept in doubt, with all that used it gone.
        let is_thinned = |&unit: &UnitId| {
            let details = &self.program[unit];
            let has_lost = || {
                dead.iter().any(|range| {
                    details.range.contains(&range.start) && (self.is_shakeable)(range.start)
                })
            };
            matches!(details.kind, Kind::Module(_))
                && !(self.is_shakeable)(details.range.start)
                && has_lost()
        };
        edits.extend(
            self.units()
                .filter(is_thinned)
                .map(|unit| Edit::insert(self.program[unit].range.start, "#[allow(unused)] ")),
        );
        edits
    }

    /// An item on lines of its own in a module file goes with those lines.
    fn removal(&self, range: Range<usize>) -> Edit {
        let text = self.lexed.text;
        let line_start = text[..range.start].trim_end_matches([' ', '\t']).len();
        let is_alone = text[..line_start].ends_with('\n') && text[range.end..].starts_with('\n');
        if is_alone && (self.is_shakeable)(range.start) {
            let blank_line = usize::from(text[range.end..].starts_with("\n\n"));
            return Edit::new(line_start..range.end + 1 + blank_line, "");
        }
        self.replace(range, "")
    }

    /// Collects the largest dead branches of `tree`, each with its comma; true if a leaf lives.
    fn dead_leaves(
        &self,
        tree: &UseTree,
        liveness: &mut dyn Iterator<Item = bool>,
        dead: &mut Vec<Range<usize>>,
    ) -> bool {
        match tree {
            UseTree::Path(step) => self.dead_leaves(&step.tree, liveness, dead),
            UseTree::Group(group) if !group.items.is_empty() => {
                let mut lives = false;
                for branch in group.items.pairs() {
                    if self.dead_leaves(branch.value(), liveness, dead) {
                        lives = true;
                    } else {
                        dead.extend(self.program.sources.solution_range(branch.span()));
                    }
                }
                lives
            }
            _ => liveness.next().unwrap_or(true),
        }
    }

    /// Turns each `extern crate` of a crate that the judge lacks into an import, or into nothing.
    /// The first in the root also takes the imports that stand in for `#[macro_use]`.
    fn extern_crates(&self, root_imports: &mut Vec<syn::Item>) -> Vec<Edit> {
        let lexed = self.lexed;
        let mut edits = Vec::new();
        let mut depth = 0;
        for index in 0..lexed.tokens.len() {
            depth += i32::from(lexed.kind(index) == Some(lexer::Kind::Open))
                - i32::from(lexed.kind(index) == Some(lexer::Kind::Close));
            if (lexed.word(index), lexed.word(index + 1)) != ("extern", "crate")
                || lexed.word(index + 2) == "self"
            {
                continue;
            }
            let target = lexed.word(index + 2).trim_start_matches("r#");
            let Some(krate) = self.program.dependency(CrateId::SOLUTION, target) else { continue };
            let origin = Origin::Crate(krate);
            if self.program.graph[krate].is_excluded() {
                let name = &self.program.graph[krate].name;
                let rename = if lexed.word(index + 3) == ";" {
                    format!("{name} as {target}")
                } else {
                    name.to_string()
                };
                edits.extend(
                    (name != target).then(|| Edit::new(lexed.tokens[index + 2].range(), rename)),
                );
                continue;
            }
            let end = if lexed.word(index + 3) == "as" { index + 5 } else { index + 3 };
            if lexed.word(end) != ";" {
                continue;
            }
            let name = lexed.before(end, 1).trim_start_matches("r#");
            let (first, conditions) = self.item_start(index);
            let is_there =
                depth == 0 && self.layout.is_already_in_root(self.program, name, &origin);
            let import = (self.shaken.is_bundled(self.program, krate) && !is_there)
                .then(|| self.layout.import(self.program, name, &origin));
            let reach = if lexed.before(index, 1) == "pub" { "pub(crate) " } else { "" };
            let mut text = import.map_or(format!("/* extern crate {target}; */"), |import| {
                format!("{conditions}#[allow(unused_imports)] {reach}{}", inline(&import))
            });
            if depth == 0 {
                text.extend(
                    root_imports
                        .drain(..)
                        .map(|import| format!(" #[allow(unused_imports)] {}", inline(&import))),
                );
            }
            edits.push(self.replace(lexed.tokens[first].start()..lexed.tokens[end].end(), &text));
        }
        edits
    }

    /// The first token of the item whose keyword is at `index`, and its `cfg` attributes.
    fn item_start(&self, mut index: usize) -> (usize, String) {
        let lexed = self.lexed;
        let mut conditions = String::new();
        loop {
            let open = index.checked_sub(1).map_or(0, |close| lexed.tokens[close].partner());
            match lexed.before(index, 1) {
                "pub" => index -= 1,
                ")" if lexed.before(open, 1) == "pub" => index = open - 1,
                "]" if lexed.before(open, 1) == "#" => {
                    if lexed.word(open + 1) == "cfg" {
                        conditions += &format!("#[{}] ", lexed.inside(open).replace('\n', " "));
                    }
                    index = open - 1;
                }
                _ => return (index, conditions),
            }
        }
    }

    /// Spells out the crate in imports of inner modules, and after a leading `::`.
    fn rebased_paths(&self) -> Vec<Edit> {
        let lexed = self.lexed;

        let mut edits = Vec::new();
        for (&offset, SolutionPath { name, origin, is_only_in_root }) in
            &self.shaken.rebased_in_solution
        {
            let index = self.token_at(offset);
            // In 2015 such paths start at the root, where the crate now is.
            let is_right = self.layout.edition == Some(Edition::E2015)
                && !is_only_in_root
                && self.layout.is_already_in_root(self.program, name, origin);
            if is_right || lexed.before(index, 1) == "crate" {
                continue;
            }
            let is_global = (lexed.before(index, 1), lexed.before(index, 2)) == (":", ":");
            let binds_itself = !matches!(lexed.word(index + 1), ":" | "as" | "!");
            let is_there =
                *is_only_in_root && self.layout.is_already_in_root(self.program, name, origin);
            if is_there {
                edits.extend(self.self_import(index, binds_itself));
            }
            if is_there && !is_global {
                continue;
            }
            let path = inline(&self.layout.path_to(self.program, origin));
            let path = if is_global { &path } else { path.trim_start_matches(':') };
            let keeps_name = path.ends_with(&format!(":{}", lexed.word(index)));
            let rename = if keeps_name { String::new() } else { format!(" as {}", ident(name)) };
            let rename = match origin {
                _ if !binds_itself => String::new(),
                Origin::Crate(_) if !is_there && path.starts_with("crate::") => {
                    format!("::{{self{rename}}}")
                }
                _ => rename,
            };
            let start = lexed.tokens[if is_global { index - 2 } else { index }].start();
            edits.push(self.replace(start..lexed.tokens[index].end(), &format!("{path}{rename}")));
            if let Some(own) =
                self.self_leaf(index).filter(|_| !is_there && !path.ends_with(&format!(":{name}")))
            {
                edits.push(Edit::insert(lexed.tokens[own].end(), format!(" as {}", ident(name))));
            }
        }
        edits
    }

    /// `use mylib;` and `use mylib::{self}` would define the root's `mod mylib` a second time.
    fn self_import(&self, index: usize, binds_itself: bool) -> Option<Edit> {
        let leaf = if binds_itself { Some(index) } else { self.self_leaf(index) };
        leaf.map(|leaf| Edit::insert(self.lexed.tokens[leaf].end(), " as _"))
    }

    /// The plain `self` in the group after the name at `index`.
    fn self_leaf(&self, index: usize) -> Option<usize> {
        let (lexed, open) = (self.lexed, index + 3);
        let mut leaves = std::iter::successors(Some(open + 1), |&at| Some(lexed.after(at)))
            .take_while(|&at| at < lexed.after(open) - 1);
        leaves.find(|&at| {
            lexed.word(open) == "{"
                && lexed.word(at) == "self"
                && matches!(lexed.word(at + 1), "," | "}")
        })
    }

    /// Adds imports before the closing brace of each inner module that needs them.
    fn module_imports(&self) -> Vec<Edit> {
        let mut insertions = BTreeSet::new();
        for unit in self.units() {
            let (Kind::Module(module), Some(syn::Item::Mod(item))) =
                (&self.program[unit].kind, self.program[unit].item())
            else {
                continue;
            };
            let Some(brace) = item
                .content
                .as_ref()
                .and_then(|(brace, _)| self.program.sources.solution_range(brace.span.close()))
            else {
                continue;
            };
            // Old compilers do not know this lint, so it is named only where it can fire.
            let has_public_glob =
                self.program[*module].globs.iter().any(|glob| glob.reach == Reach::Public);
            let lints = if has_public_glob {
                "unused_imports, hidden_glob_reexports"
            } else {
                "unused_imports"
            };
            for import in self.layout.implicit_imports(self.program, self.shaken, *module) {
                insertions.insert((brace.start, format!("#[allow({lints})] {} ", inline(&import))));
            }
        }
        insertions.into_iter().map(|(offset, text)| Edit::insert(offset, text)).collect()
    }

    /// Lints are silent in another crate's macro, but not once it is in the same file.
    fn calls_macro_with_static_mut(&self) -> bool {
        let statics = self.shaken.mutable_statics(self.program);
        let is_affected = |(&definition, callers): (&UnitId, &BTreeSet<CrateId>)| {
            let is_foreign_call = callers.contains(&CrateId::SOLUTION)
                && self.program.crate_of(definition) != CrateId::SOLUTION;
            self.program[definition].mac().filter(|_| is_foreign_call).is_some_and(|mac| {
                mac.tokens.to_string().contains("static mut")
                    || statics.iter().any(|name| mentions(mac.tokens.clone(), name))
            })
        };
        self.layout.edition >= Some(Edition::E2024) && self.shaken.callers.iter().any(is_affected)
    }

    /// Adds what libraries and the manifest say of the whole crate, and lowers a `forbid` that
    /// would reach the libraries.
    fn crate_attributes(&self) -> Vec<Edit> {
        let lexed = self.lexed;
        let bundled: Vec<_> = self
            .program
            .graph
            .ids()
            .skip(1)
            .filter(|&krate| self.shaken.is_bundled(self.program, krate))
            .collect();
        let forbids = crate_lints(lexed)
            .filter(|&index| lexed.word(index) == "forbid" && !bundled.is_empty());
        let mut edits: Vec<_> =
            forbids.map(|index| Edit::new(lexed.tokens[index].range(), "deny")).collect();
        let attrs = bundled.iter().flat_map(|&krate| &self.program[krate].attrs);
        let limits = attrs.filter(|attr| attr.path().is_ident("recursion_limit"));
        let limit = limits
            .filter_map(|attr| crate::base::syntax::string_value(&attr.meta)?.parse::<u64>().ok())
            .max();
        let limit = limit.filter(|_| !lexed.text.contains("recursion_limit"));
        let mut added: Vec<_> =
            limit.iter().map(|limit| format!("#![recursion_limit = \"{limit}\"] ")).collect();
        let allowed = manifest::allowed_lints(&self.program.graph[CrateId::SOLUTION].package);
        added.extend(
            allowed
                .iter()
                .filter(|lint| !lexed.text.contains(*lint))
                .map(|lint| format!("#![allow({lint})] ")),
        );
        if self.calls_macro_with_static_mut() && !lexed.text.contains("static_mut_refs") {
            added.push("#![allow(static_mut_refs)] ".to_owned());
        }
        let start = lexer::shebang_len(lexed.text);
        edits.push(Edit::insert(start + usize::from(start > 0), added.concat()));
        edits
    }
}

/// The `deny` and `forbid` tokens of the solution's `#![..]` attributes.
fn crate_lints(lexed: &Lexed) -> impl Iterator<Item = usize> {
    let starts = std::iter::successors(Some(0), |&start| Some(lexed.after(start + 2)));
    let attributes =
        starts.take_while(|&start| (lexed.word(start), lexed.word(start + 1)) == ("#", "!"));
    attributes.map(|start| start + 3).filter(|&name| {
        matches!(lexed.word(name), "deny" | "forbid") && lexed.word(name + 1) == "("
    })
}

/// The lints that the solution makes errors, and that the libraries must be spared.
pub fn denied_lints(lexed: &Lexed) -> BTreeSet<Name> {
    let lints =
        crate_lints(lexed).flat_map(|name| lexed.inside(name + 1).split(',')).map(str::trim);
    lints
        .filter(|lint| {
            lint.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
                && !matches!(*lint, "" | "warnings")
        })
        .map(Name::from)
        .collect()
}

/// An import or a path on one line, spaced as people write it.
pub fn inline(code: &impl ToTokens) -> String {
    code.to_token_stream()
        .to_string()
        .replace(" :: ", "::")
        .replace(":: ", "::")
        .replace(" ;", ";")
        .replace("{ ", "{")
        .replace(" }", "}")
}
