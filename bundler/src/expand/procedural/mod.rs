//! Runs real procedural macros on stable Rust.
//!
//! A copy of the macro's crate is built with its macros made plain functions, and with one new
//! macro, in `driver.rs.in`, that calls any of them and writes the result to a file. Expanding is
//! then one run of rustc. Builds and results are kept in the cache folder.

mod build;
mod copy;
mod declarations;
mod protocol;
mod replies;

pub use declarations::{Declaration, Flavor, declarations};

use crate::base::error::{Error, Result};
use crate::base::read_log::ReadLog;
use crate::project::{CrateGraph, CrateId, Provenance, scratch, script};
use crate::syntax::token::{Mark, Token};
use build::Runner;
use protocol::Request;
use replies::Replies;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Default)]
pub struct ProcMacros {
    runners: RefCell<FxHashMap<CrateId, Rc<Runner>>>,
    /// What [`replies::version_of_caller`] says of each crate.
    callers: RefCell<FxHashMap<CrateId, Result<String>>>,
    replies: Replies,
    log: ReadLog,
}

pub struct Invocation<'a> {
    /// The crate of the macro.
    pub krate: CrateId,
    pub declaration: &'a Declaration,
    /// The crate whose code is being expanded.
    pub caller: CrateId,
    /// An attribute's own arguments. Here and in `input`, each token has its origin set.
    pub arguments: &'a [Token],
    pub input: &'a [Token],
}

impl ProcMacros {
    /// `log` gets the files that the macros are built from, or are known to read.
    pub fn new(log: &ReadLog) -> Self {
        Self { log: log.clone(), ..Self::default() }
    }

    /// The macro's output. A token that it passed through keeps its origin, and one that it
    /// meant to be hygienic gets the mark `private`.
    pub fn expand(
        &self,
        graph: &CrateGraph,
        call: &Invocation,
        private: Mark,
    ) -> Result<Vec<Token>> {
        let request = Request::new(call);
        Ok(request.read_reply(&self.reply(graph, call, &request.source)?, private))
    }

    fn reply(&self, graph: &CrateGraph, call: &Invocation, source: &str) -> Result<String> {
        let runner = self.runner(graph, call.krate)?;
        let variables = graph[call.caller].package.variables();
        let key = scratch::fingerprint((
            runner.version()?,
            self.caller(graph, call.caller)?,
            variables,
            source,
        ));
        if let Some(reply) = self.replies.get(&key) {
            return Ok(reply);
        }
        let reply = runner.run(source, &graph[call.caller])?.map_err(|complaint| {
            Error::new(format!("the macro `{}` failed", call.declaration.name))
                .note(complaint)
                .help("correct the code that it is given, until `cargo build` works")
        })?;
        self.replies.insert(&key, &reply, &graph[call.caller], &self.log);
        Ok(reply)
    }

    fn runner(&self, graph: &CrateGraph, krate: CrateId) -> Result<Rc<Runner>> {
        let known = self.runners.borrow().get(&krate).cloned();
        let runner =
            known.map_or_else(|| Runner::new(&graph[krate], &self.log).map(Rc::new), Ok)?;
        self.runners.borrow_mut().insert(krate, runner.clone());
        Ok(runner)
    }

    /// The version of a calling crate. The user's own build script runs first, as a macro may read its results.
    fn caller(&self, graph: &CrateGraph, id: CrateId) -> Result<String> {
        let caller = &graph[id];
        let work_out = || {
            if caller.package.provenance == Provenance::Local && caller.package.awaits_script() {
                script::run_and_log(graph, id, &self.log)?;
            }
            Ok(replies::version_of_caller(caller))
        };
        self.callers.borrow_mut().entry(id).or_insert_with(work_out).clone()
    }
}
