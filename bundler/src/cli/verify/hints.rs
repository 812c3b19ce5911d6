//! What to do about one of rustc's errors, where the bundler knows more than rustc.

use super::exports::Exports;
use super::slips;
use crate::base::edition::Edition;
use crate::compiler::{Complaint, TypeCheck};
use crate::judges::Target;
use crate::pipeline::{self, Bundle, Job};
use crate::project::builtin;
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeSet;
use std::path::Path;

pub struct Hints<'a> {
    job: &'a Job<'a>,
    bundle: &'a Bundle,
    /// The solution's file.
    path: Option<&'a Path>,
    exports: RefCell<Exports>,
    has_tried_editions: Cell<bool>,
    /// What to do about pasted editor snippets, once an error has asked for it.
    triggers: OnceCell<Vec<String>>,
}

impl<'a> Hints<'a> {
    pub fn new(job: &'a Job, bundle: &'a Bundle, path: Option<&'a Path>) -> Self {
        Self {
            job,
            bundle,
            path,
            exports: RefCell::default(),
            has_tried_editions: false.into(),
            triggers: OnceCell::new(),
        }
    }

    pub fn advise(&self, complaint: &Complaint) -> Option<String> {
        if complaint.is_in_library {
            return (!self.has_tried_editions.replace(true)).then(|| self.other_edition())?;
        }
        let is_first = self.triggers.get().is_none();
        let triggers =
            self.triggers.get_or_init(|| pipeline::trigger_advice(&self.job.solution.text));
        if !triggers.is_empty() {
            return is_first.then(|| triggers.join("\n"));
        }
        let uses_snippets = self.bundle.libraries().any(|it| it.package.name == builtin::PACKAGE);
        let own = &self.bundle.text[..self.bundle.region().start];
        let calls_own_function = own.contains(&format!("fn {}(", complaint.call));
        let complaint = &Complaint {
            call: if calls_own_function { "" } else { complaint.call },
            ..complaint.clone()
        };
        let slip = uses_snippets.then(|| slips::hint(complaint)).flatten();
        slip.or_else(|| self.exports.borrow_mut().hint(complaint, self.job, self.path))
    }

    /// Names a library's own edition, if the library code compiles in that.
    fn other_edition(&self) -> Option<String> {
        let (job, used) = (self.job, self.bundle.edition());
        let editions = BTreeSet::from_iter(self.bundle.libraries().filter_map(|it| it.edition));
        let compiles = |&edition: &Edition| {
            let target = Target { judge: job.target.judge.clone(), edition: Some(edition) };
            let job = Job { target: &target, prune: false, ..*job };
            pipeline::bundle(&job, self.bundle.graph().clone())
                .is_ok_and(|other| matches!(super::type_check(&job, &other), TypeCheck::Passed))
        };
        let edition = editions.into_iter().rev().filter(|&it| Some(it) != used).find(compiles)?;
        let judge = job.target.judge.as_ref();
        Some(
            match judge.filter(|it| it.editions.as_ref().is_some_and(|all| !all.contains(&edition)))
            {
                Some(judge) => format!(
                    "the library compiles in its own edition, with `--edition {edition}`, but {} is not known to offer that",
                    judge.name
                ),
                None => {
                    format!("the library compiles in its own edition; pass `--edition {edition}`")
                }
            },
        )
    }
}
