//! Runs the stages from load to emit, for one solution and one crate graph.

use crate::base::edition::Edition;
use crate::base::error::{Location, Result};
use crate::base::read_log::ReadLog;
use crate::base::syntax::{has_attr, ident};
use crate::base::text::mapped::MappedText;
use crate::base::text::{SourceFile, lexer, pack};
use crate::catalog::Catalog;
use crate::emit::printer::Printer;
use crate::emit::region::{self, Region, RegionItem};
use crate::emit::stats::Stats;
use crate::load::{Kind, Program, Sources, UnitId, solution};
use crate::project::{Crate, CrateGraph, CrateId};
use crate::relocate::solution::{Editor, Edits, denied_lints};
use crate::relocate::{Layout, names};
use crate::resolve::{Def, Namespace};
use crate::scope;
use crate::shake::Shaker;
use proc_macro2::Span;
use std::collections::BTreeSet;
use std::rc::Rc;

pub struct Job<'a> {
    pub solution: &'a Rc<SourceFile>,
    /// The solution's region, if it is an earlier bundle.
    pub region: Option<&'a Region>,
    /// The snippets to add, as the user spelled them.
    pub names: &'a [String],
    pub edition: Option<Edition>,
    pub keep_docs: bool,
    pub keep_all: bool,
    pub minify: bool,
    /// Whether to write markers even with no library code, so that the file counts as a bundle.
    pub always_mark: bool,
    /// Whether rustc will see the bundle, so that [`Bundle::location`] must work for library code.
    pub will_check: bool,
    pub log: &'a ReadLog,
}

pub struct Bundle {
    pub text: String,
    pub stats: Stats,
    pub warnings: BTreeSet<String>,
    /// The crates that it needs from the judge.
    pub excluded: Vec<Crate>,
    pub has_main: bool,
    /// The start of `text`.
    solution: MappedText,
    /// The region's code before minifying, and the source of its words.
    library: String,
    trace: Vec<(usize, Span)>,
    snippet_ids: Vec<String>,
    program: Program,
}

pub fn bundle(job: &Job, graph: CrateGraph) -> Result<Bundle> {
    let mut sources = Sources::new(job.log);
    let blanked = job.region.map(|region| region.range.clone());
    let mut flat =
        solution::flatten(job.solution, blanked, &graph[CrateId::SOLUTION], &mut sources)?;
    let own_len = flat.len();
    let carried = job
        .region
        .map_or(Vec::new(), |region| carried_items(region, job.solution, flat.as_str(), &graph));
    let whole_file = MappedText::of(job.solution);
    for item in &carried {
        flat.push_range(&whole_file, item.range.clone());
        flat.push_str("\n");
    }
    let mut warnings: BTreeSet<_> = (carried.iter().filter(|item| item.is_module).filter_map(|item| item.krate.as_ref()))
        .map(|name| format!("the source of `{name}` is not at hand, so its code is kept as it was; to rebuild it, bundle inside its project or pass `--lib DIR`"))
        .collect();

    let mut program = Program::new(graph, &flat, sources, job.keep_docs)?;
    job.region.into_iter().for_each(|region| name_earlier_crates(&mut program, region));
    let layout = Layout::new(&mut program, job.edition);
    let is_shakeable = |offset: usize| !flat.comes_from(offset, job.solution);
    let mut roots = solution_roots(&program, &is_shakeable);
    let main = find_main(&mut program);
    let has_main = main.is_some();
    roots.extend(main.into_iter().flatten());
    let selection = select(job, &mut program)?;

    let mut shaker = Shaker::new(&mut program, job.keep_all);
    roots.into_iter().for_each(|unit| shaker.keep(unit));
    // A starter in which nothing is written yet stays a starter.
    if !job.names.is_empty() || is_blank(&flat.as_str()[..own_len]) || job.keep_all {
        selection.units.iter().chain(&selection.imports).for_each(|&unit| shaker.keep_whole(unit));
    }
    let shaken = shaker.finish()?;
    for (&krate, flags) in shaken.unset_flags.iter().filter(|_| !job.will_check) {
        let (name, flags) = (
            &program.graph[krate].package.name,
            Vec::from_iter(flags.iter().map(|flag| flag.as_str())).join(", "),
        );
        warnings.insert(format!("the build script of `{name}` is not run, so these `cfg` flags are off: {flags}; `--check` shows whether that matters"));
    }

    let lexed = solution::relex(&flat)?;
    let editor = Editor {
        program: &program,
        shaken: &shaken,
        layout: &layout,
        lexed: &lexed,
        is_shakeable: &is_shakeable,
    };
    let Edits { mut edits, root_imports } = editor.edits();
    edits.retain(|edit| edit.range.start < own_len);
    let mut solution = flat.slice(0..own_len).edited(edits);

    let mut printer = Printer::new(&mut program, &shaken, &layout, job.will_check);
    printer.text.push_str(&flat.as_str()[own_len..]);
    let denied = denied_lints(&lexed);
    for krate in printer.bundled_crates() {
        printer.crate_module(krate, &denied);
        warnings.extend(edition_warning(&printer.relocator.program.graph[krate], job));
    }
    printer.root_crates();
    printer.root_imports(&selection.imports, &root_imports);

    warnings.append(&mut printer.relocator.warnings);
    let is_marked = !printer.text.is_empty()
        || !selection.ids.is_empty()
        || job.always_mark
        || job.region.is_some();
    let solution_len = solution.len();
    if is_marked && solution_len > 0 {
        solution.push_str("\n");
    }
    let marked = is_marked.then(|| marked_region(&printer.text, &selection.ids, job.minify));
    let text = solution.as_str().to_owned() + &marked.unwrap_or_default();
    let stats = Stats::of(&printer, solution_len, text.len(), job.minify);
    let (library, trace) = (printer.text, printer.trace.unwrap_or_default());
    let excluded = shaken.excluded.iter().map(|&krate| program.graph[krate].clone()).collect();
    Ok(Bundle {
        text,
        stats,
        warnings,
        excluded,
        has_main,
        solution,
        library,
        trace,
        snippet_ids: selection.ids,
        program,
    })
}

/// Not all that a later edition allows can be said in an earlier one.
fn edition_warning(krate: &Crate, job: &Job) -> Option<String> {
    let (own, target) =
        krate.edition.zip(job.edition).filter(|(own, target)| own > target && !job.will_check)?;
    Some(format!(
        "`{}` is written for edition {own} and will be compiled as {target}; `--check` shows whether that matters",
        krate.name
    ))
}

fn marked_region(library: &str, snippet_ids: &[String], minify: bool) -> String {
    match (minify && !library.is_empty()).then(|| lexer::lex(library)) {
        Some(Ok(lexed)) => region::wrap(&pack::minify(&lexed), snippet_ids),
        _ => region::wrap(library, snippet_ids),
    }
}

impl Bundle {
    /// What `text` would be with `--minify`.
    pub fn minified(&self) -> String {
        let marked = (self.text.len() > self.solution.len())
            .then(|| marked_region(&self.library, &self.snippet_ids, true));
        self.solution.as_str().to_owned() + &marked.unwrap_or_default()
    }

    /// Where the byte at `offset` of `text` came from.
    pub fn location(&self, offset: usize) -> Option<Location> {
        let Some(in_region) = offset.checked_sub(self.solution.len()) else {
            return self.solution.location(offset);
        };
        // Minifying keeps the tokens, so the place of a token in their order finds it again.
        let index = lexer::lex(&self.text[self.solution.len()..])
            .ok()?
            .tokens
            .partition_point(|token| token.end() <= in_region);
        let printed_at = lexer::lex(&self.library).ok()?.tokens.get(index)?.start();
        let from = self.trace.partition_point(|&(word, _)| word < printed_at);
        self.trace[from..].iter().find_map(|&(_, span)| self.program.sources.location(span))
    }
}

/// Whether `solution` holds no more than an empty `fn main`.
pub fn is_blank(solution: &str) -> bool {
    matches!(&*solution.split_whitespace().collect::<String>(), "" | "fnmain(){}")
}

/// The units that are written in the solution's own file.
fn solution_roots(program: &Program, is_shakeable: &dyn Fn(usize) -> bool) -> Vec<UnitId> {
    let written = |unit: UnitId| {
        let import_item =
            program[unit].parent.filter(|&parent| matches!(program[parent].kind, Kind::Use));
        program.outermost_call(unit).or(import_item).unwrap_or(unit)
    };
    let units = program[CrateId::SOLUTION].units.iter().copied();
    let root = program[CrateId::SOLUTION].root.map(|root| program[root].unit);
    let is_written = |&unit: &UnitId| {
        !matches!(program[unit].kind, Kind::Export { .. })
            && !is_shakeable(program[written(unit)].range.start)
    };
    units.filter(is_written).chain(root).collect()
}

/// The units that make up `main`, which may be imported; None if there surely is none.
fn find_main(program: &mut Program) -> Option<Vec<UnitId>> {
    let root = program.root(CrateId::SOLUTION);
    let found = program.lookup_here(root, &"main".into(), Namespace::Value);
    let is_elsewhere = !program[root].opaque_calls.is_empty()
        || has_attr(&program[CrateId::SOLUTION].attrs, "no_main");
    (!found.defs.is_empty() || is_elsewhere)
        .then(|| found.defs.iter().filter_map(Def::unit).chain(found.via.clone()).collect())
}
#[derive(Default)]
struct Selection {
    /// For the marker, sorted.
    ids: Vec<String>,
    units: Vec<UnitId>,
    imports: Vec<UnitId>,
}

/// Puts the snippets that were asked for, and those that the region had, in scope.
fn select(job: &Job, program: &mut Program) -> Result<Selection> {
    let mut ids: BTreeSet<_> =
        job.region.iter().flat_map(|region| region.snippets.iter().cloned()).collect();
    if ids.is_empty() && job.names.is_empty() {
        return Ok(Selection::default());
    }
    let catalog = Catalog::of(program)?;
    for name in job.names {
        ids.insert(catalog.find(program, name)?.id(program));
    }
    let snippets =
        catalog.all_with_includes(ids.iter().filter_map(|id| catalog.by_id(program, id)))?;
    let imports = scope::import(program, &snippets)?;
    let units = snippets.iter().flat_map(|snippet| snippet.units(program)).collect();
    Ok(Selection { ids: ids.into_iter().collect(), units, imports })
}

/// Gives the root the names of the crates in `region`, which the solution may have come to rely on.
fn name_earlier_crates(program: &mut Program, region: &Region) {
    let root = program.root(CrateId::SOLUTION);
    for name in
        region.items.iter().filter(|item| item.is_module).filter_map(|item| item.krate.as_ref())
    {
        let is_free = program[root]
            .bindings_of(name)
            .iter()
            .all(|binding| binding.namespace != Some(Namespace::Type));
        if is_free && program.dependency(CrateId::SOLUTION, name).is_some() {
            let name = ident(name);
            program.declare(root, syn::parse_quote!(extern crate #name;));
        }
    }
}

/// Whether `graph` has the source of the crate that is the module `name` in a bundle.
pub fn can_rebuild(graph: &CrateGraph, name: &str) -> bool {
    names::meaning(graph, name).is_some()
}

/// The items of an earlier region that are still used, and whose source is not at hand.
fn carried_items<'a>(
    region: &'a Region,
    file: &SourceFile,
    solution: &str,
    graph: &CrateGraph,
) -> Vec<&'a RegionItem> {
    let is_lost =
        |item: &&RegionItem| item.krate.as_ref().is_some_and(|name| !can_rebuild(graph, name));
    let mut carried: Vec<&RegionItem> = Vec::new();
    let mut waiting: Vec<_> = region.items.iter().filter(is_lost).collect();
    loop {
        let is_used = |item: &RegionItem| {
            let name = item.krate.as_deref().unwrap_or_default();
            let mut users =
                carried.iter().map(|user| &file.text[user.range.clone()]).chain([solution]);
            !item.is_module || users.any(|text| text.contains(name))
        };
        let Some(index) = waiting.iter().position(|item| is_used(item)) else { break };
        carried.push(waiting.remove(index));
    }
    if !carried.is_empty() {
        carried.extend(region.items.iter().filter(|item| item.krate.is_none()));
    }
    carried.sort_by_key(|item| item.range.start);
    carried
}
