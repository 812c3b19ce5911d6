//! Asks rustc which names a glob of a judge's crate supplies, as that crate's source is not read.
//!
//! It matters only beside the snippets' prelude, which gives way: see `defs/resolve/prelude.rs`.

use super::Job;
use crate::base::edition::Edition::E2021;
use crate::base::error::{Error, Result};
use crate::base::name::spelled;
use crate::base::warning::{Risk, Warning};
use crate::compiler::probe::{self, Prober};
use crate::defs::{ForeignName, Model, Namespace, Need};
use crate::reach::{Live, Stop};
use crate::syntax::generate::{self, code};
use quote::quote;
use std::collections::BTreeSet;

/// Stops for a new model if a judge's crate has a name that `live` took from the prelude.
pub(super) fn settle(job: &Job, model: &Model, live: &mut Live) -> Result<(), Stop> {
    let names = Vec::from_iter(live.contested.iter().copied());
    let Some(first) = names.first() else { return Ok(()) };
    match supplied(job, model, &names) {
        Ok(supplied) if supplied.is_empty() => {}
        Ok(supplied) => return Err(Stop::Needs(supplied.into_iter().map(Need::Foreign).collect())),
        Err(cause) => {
            let (module, name, cause) = (first.module, first.name, cause.message());
            let doubt = format!(
                "`{module}::*` may have a name of the snippets' prelude, such as `{name}`, and rustc could not say ({cause})"
            );
            live.warnings.insert(Warning::of(Risk::CompileError, doubt));
        }
    }
    Ok(())
}

fn supplied(job: &Job, model: &Model, names: &[ForeignName]) -> Result<Vec<ForeignName>> {
    let crates = BTreeSet::from_iter(names.iter().map(|it| it.krate));
    let crates = Vec::from_iter(crates.into_iter().map(|it| model.graph[it].clone()));
    let recipe = probe::unoptimized(job.target.recipe(&[E2021], &crates));
    let recipe = recipe.in_folder(&job.libraries.home);
    let prober = Prober::new(&recipe)?;
    let complaints = |names: &[ForeignName]| {
        let outcome = prober.probe_each(&clashing(names), E2021, &[Vec::new()])?;
        Ok::<_, Error>(outcome.err().unwrap_or_default())
    };
    let mut supplied = Vec::new();
    // Most often none is, and one run tells.
    if !complaints(names)?.is_empty() {
        for group in names.chunk_by(|a, b| (a.module, a.namespace) == (b.module, b.namespace)) {
            let said = complaints(group)?.join("\n");
            let is_ambiguous =
                |it: &&ForeignName| said.contains(&format!("`{}` is ambiguous", it.name));
            supplied.extend(group.iter().filter(is_ambiguous));
        }
    }
    Ok(supplied)
}

/// A program in which each of `names` is ambiguous just if its module has it.
fn clashing(names: &[ForeignName]) -> String {
    let modules = names.iter().enumerate().map(|(index, it)| {
        let (holder, module, name) = (code(format!("m{index}")), code(it.module), code(spelled(it.name)));
        let item = match it.namespace {
            Namespace::Type => quote!(pub struct #name {}),
            _ => quote!(pub fn #name() {}),
        };
        quote!(mod #holder { mod ours { #item } use self::ours::*; use ::#module::*; use self::#name as _; })
    });
    generate::lines(quote!(#(#modules)* fn main() {}))
}
