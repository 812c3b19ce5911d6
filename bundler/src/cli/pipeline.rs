//! Runs the stages for one solution and one crate graph.

use super::solution::Solution;
use super::stages::{self, Decided, Stop};
use crate::base::edition::Edition;
use crate::base::error::{Location, Result};
use crate::base::read_log::ReadLog;
use crate::base::text::mapped::MappedText;
use crate::base::text::{SourceFile, lexer, pack};
use crate::base::token::TokenId;
use crate::defs::{self, Systems, UnitId};
use crate::link::{self, Layout};
use crate::print::region::{self, Build, Region};
use crate::print::stats::Stats;
use crate::print::{SolutionPrinter, Writer};
use crate::project::{Crate, CrateGraph, CrateId};
use crate::reach::{Live, Roots};
use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub solution: &'a Rc<SourceFile>,
    /// The solution's region, if it is an earlier bundle.
    pub region: Option<&'a Region>,
    /// The snippets to add, as the user spelled them.
    pub names: &'a [String],
    pub edition: Option<Edition>,
    pub systems: Systems,
    /// What the marker is to remember of the snippets.
    pub build: Option<Build>,
    pub keep_docs: bool,
    pub keep_all: bool,
    pub minify: bool,
    /// Whether the bundle replaces the solution's own file.
    pub is_in_place: bool,
    /// Whether to write markers even with no library code, so that the file counts as a bundle.
    pub always_mark: bool,
    /// Whether the solution's macro calls that an earlier bundle has expanded are taken up again.
    pub expands_anew: bool,
    pub drops_unused_features: bool,
    /// Whether rustc will see the bundle, so that [`Bundle::location`] must work for library code.
    pub will_check: bool,
    pub log: &'a ReadLog,
}

pub struct Bundle {
    pub text: String,
    /// What goes in the solution's own file, if that takes more from its project than `text` does.
    pub with_links: Option<String>,
    pub stats: Stats,
    pub warnings: BTreeSet<String>,
    /// The crates that it needs from the judge.
    pub excluded: Vec<Crate>,
    pub has_main: bool,
    pub source: Rc<Solution>,
    pub decided: Decided,
    /// Where each module and function of the libraries is in `text`, unless that is minified.
    pub spans: Vec<(UnitId, Range<usize>)>,
    /// The start of `text`.
    solution: MappedText,
    /// The region's code before minifying, and the source of its words.
    library: String,
    trace: Vec<(usize, TokenId)>,
    build: Option<Build>,
}

pub fn bundle(job: &Job, graph: CrateGraph) -> Result<Bundle> {
    let options = defs::Options { systems: job.systems, ..defs::Options::default() };
    stages::with_builds(graph, options, job.log, |model| {
        let source = Rc::new(Solution::load(job, model)?);
        render(job, &source, &source.roots, None)
    })
}

/// The bundle of what `roots` reach. If that is part of `whole`, its crates are named as they are there.
pub fn render(
    job: &Job,
    source: &Rc<Solution>,
    roots: &Roots,
    whole: Option<&Live>,
) -> Result<Bundle, Stop> {
    let model = &source.model;
    let live = stages::reach(model, roots)?;
    let layout = Layout::for_bundle(model, whole.unwrap_or(&live), job.edition);
    let decided = Decided::new(model, roots, live, layout);
    let (linked, drops_unused_features) = (decided.linked(model), job.drops_unused_features);
    let printer = SolutionPrinter { linked, keeps_links: false, drops_unused_features };

    let mut writer = Writer::new(linked, source.docs.clone(), job.will_check);
    writer.out.uses_tabs = true;
    writer.out.lines(printer.root_file(&source.carried).as_str());
    writer.libraries(&link::denied_lints(model));
    writer.root_items();
    writer.offers(&source.offers);
    let Writer { out, trace, mut spans, .. } = writer;

    let is_marked = !out.text.is_empty()
        || !source.snippet_ids.is_empty()
        || job.always_mark
        || job.region.is_some();
    let marked = if is_marked {
        marked_region(&out.text, &source.snippet_ids, job.build, job.minify)
    } else {
        String::new()
    };
    let own_text = |printer: SolutionPrinter| {
        let mut text = model[model.root(CrateId::SOLUTION)]
            .file()
            .map(|file| printer.root_file(file))
            .unwrap_or_default();
        text.push_str(if is_marked && text.len() > 0 { "\n" } else { "" });
        text
    };
    let solution = own_text(printer);
    let text = solution.as_str().to_owned() + &marked;
    let linking = job.is_in_place.then(|| {
        own_text(SolutionPrinter { keeps_links: true, drops_unused_features: false, ..printer })
    });

    let mut warnings = &decided.warnings() | &source.warnings;
    warnings.extend(
        decided
            .live
            .libraries(model)
            .into_iter()
            .filter_map(|krate| edition_warning(&model.graph[krate], job)),
    );
    let stats = Stats::of(
        model,
        &out.text,
        &spans,
        solution.len() - usize::from(is_marked && solution.len() > 0),
        text.len(),
        job.minify,
    );
    let library_start = solution.len() + marked.find('\n').map_or(0, |end| end + 1);
    spans
        .iter_mut()
        .for_each(|(_, span)| *span = span.start + library_start..span.end + library_start);
    Ok(Bundle {
        with_links: linking.map(|it| it.as_str().to_owned() + &marked).filter(|it| *it != text),
        text,
        stats,
        warnings,
        excluded: decided.live.excluded.iter().map(|&krate| model.graph[krate].clone()).collect(),
        has_main: source.has_main,
        source: source.clone(),
        decided,
        spans,
        solution,
        library: out.text,
        trace: trace.unwrap_or_default(),
        build: job.build,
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

fn marked_region(
    library: &str,
    snippet_ids: &[String],
    build: Option<Build>,
    minify: bool,
) -> String {
    match (minify && !library.is_empty()).then(|| lexer::lex(library)) {
        Some(Ok(lexed)) => region::wrap(&pack::minify(&lexed), snippet_ids, build),
        _ => region::wrap(library, snippet_ids, build),
    }
}

impl Bundle {
    /// What `text` would be with `--minify`.
    pub fn minified(&self) -> String {
        let marked = (self.text.len() > self.solution.len())
            .then(|| marked_region(&self.library, &self.source.snippet_ids, self.build, true));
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
        let (_, token) =
            self.trace[..self.trace.partition_point(|&(word, _)| word <= printed_at)].last()?;
        self.source.model.location(*token)
    }
}

/// Whether `solution` holds no more than an empty `fn main`.
pub fn is_blank(solution: &str) -> bool {
    matches!(&*solution.split_whitespace().collect::<String>(), "" | "fnmain(){}")
}
