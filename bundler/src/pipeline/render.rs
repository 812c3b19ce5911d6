//! The last stage of a bundle: its text, and the way back from that to the sources.

use super::solution::Solution;
use super::{Job, Planned};
use crate::base::edition::Edition;
use crate::base::error::Location;
use crate::base::name::Name;
use crate::base::text::mapped::MappedText;
use crate::base::warning::Warnings;
use crate::catalog::much_faster_when_tuned;
use crate::defs::UnitId;
use crate::link;
use crate::print::region::{self, Build};
use crate::print::stats::Stats;
use crate::print::{SolutionPrinter, Writer};
use crate::project::{Crate, CrateGraph, CrateId, builtin};
use crate::syntax::token::TokenId;
use crate::syntax::{lexer, pack};
use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

const TUNING_HINT: &str =
    "// For large inputs, `bundle FILE --tuned -o FILE` swaps in much faster code.\n";

pub struct Bundle {
    pub text: String,
    /// For writing in place: `text` with its `mod x;`, includes and features as written, if that differs.
    pub with_links: Option<String>,
    pub stats: Stats,
    pub warnings: Warnings,
    /// Worth saying, but no sign of a fault.
    pub notes: Vec<String>,
    /// The crates that it needs from the judge.
    pub excluded: Vec<Crate>,
    /// The editions that it may be compiled in; empty if any.
    pub editions: Vec<Edition>,
    pub has_main: bool,
    pub(super) source: Rc<Solution>,
    pub(super) plan: Planned,
    /// Where each module and function of the libraries is in `text`, unless that is minified.
    pub(super) spans: Vec<(UnitId, Range<usize>)>,
    /// The start of `text`.
    solution: MappedText,
    /// The region's code before minifying, and the source of its words.
    library: String,
    trace: Vec<(usize, TokenId)>,
    build: Option<Build>,
}

/// Prints the solution, and below it the marked region with the library code that `plan` keeps.
pub(super) fn render(job: &Job, source: &Rc<Solution>, plan: Planned) -> Bundle {
    let model = &source.model;
    let linked = plan.linked(model);
    let drops_unused_features = job.libraries.features.no_default_features;
    let printer = SolutionPrinter { linked, keeps_links: false, drops_unused_features };

    let mut writer = Writer::new(linked, source.docs.clone(), job.locates_library_code);
    writer.out.uses_tabs = true;
    writer.out.is_spacious = source.is_starter;
    if writer.out.is_spacious
        && job.build == Some(Build::Lean)
        && !much_faster_when_tuned(model, &plan.live.units).is_empty()
    {
        writer.out.lines(TUNING_HINT);
    }
    writer.out.lines(printer.root_file(&source.carried).as_str());
    writer.libraries(&link::denied_lints(model));
    writer.root_items();
    writer.snippet_imports(&source.snippet_imports);
    let Writer { out, trace, mut spans, .. } = writer;

    let is_marked = !out.text.is_empty()
        || !source.snippet_ids.is_empty()
        || job.always_mark
        || job.region.is_some();
    // The marker records a build only where leaving it out would mean the other one.
    let build = job.build.filter(|&it| it == Build::Lean || job.usual_build == Build::Lean);
    let marked = if is_marked {
        marked_region(&out.text, &source.snippet_ids, build, job.minify)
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

    let warnings = &plan.warnings() | &source.warnings;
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
    Bundle {
        with_links: linking.map(|it| it.as_str().to_owned() + &marked).filter(|it| *it != text),
        text,
        stats,
        warnings,
        notes: Vec::new(),
        excluded: plan.live.excluded.iter().map(|&krate| model.graph[krate].clone()).collect(),
        editions: job.editions(&model.graph),
        has_main: source.has_main,
        source: source.clone(),
        plan,
        spans,
        solution,
        library: out.text,
        trace: trace.unwrap_or_default(),
        build,
    }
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
    /// The crates that it was made from, live or not.
    pub fn graph(&self) -> &CrateGraph {
        &self.source.model.graph
    }

    /// The libraries that have code in it.
    pub fn libraries(&self) -> impl Iterator<Item = &Crate> {
        self.plan.live.libraries(&self.source.model).into_iter().map(|krate| &self.graph()[krate])
    }

    /// Whether it has library code other than the built-in snippets, with or without its source.
    pub fn has_foreign_code(&self) -> bool {
        self.source.has_carried_code
            || self.libraries().any(|it| it.package.name != builtin::PACKAGE)
    }

    /// The built-in snippets in it whose kernels are several times as fast as their lean form.
    pub fn much_faster_when_tuned(&self) -> Vec<Name> {
        much_faster_when_tuned(&self.source.model, &self.plan.live.units)
    }

    /// The bytes of `text` that are not the solution's.
    pub fn region(&self) -> Range<usize> {
        self.solution.len()..self.text.len()
    }

    /// The one edition that it is adapted to, if that is known.
    pub fn edition(&self) -> Option<Edition> {
        self.plan.layout.edition
    }

    /// Whether it keeps snippets whole, as a starter does.
    pub fn has_whole_snippets(&self) -> bool {
        !self.source.roots.whole.is_empty()
    }

    /// Each feature that decides what `main` is or does, and whether it is on.
    pub fn features_of_main(&self) -> BTreeSet<(String, bool)> {
        self.source.features_of_main()
    }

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
