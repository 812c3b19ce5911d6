//! Runs real procedural macros on stable Rust.
//!
//! A copy of the macro's crate is built with its macros made plain functions, and with one new
//! macro, in `driver.rs`, that calls any of them and writes the result to a file. Expanding is
//! then one run of rustc. Builds and results are kept in the cache folder, under their content.

mod build;
mod declarations;
mod protocol;

pub use declarations::{Declaration, Flavor, declarations};

use crate::base::error::{Error, Result};
use crate::base::file::write_atomically;
use crate::project::{Crate, CrateGraph, CrateId, scratch};
use crate::syntax::token::{Mark, Token};
use build::Runner;
use protocol::Request;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::fs;
use std::rc::Rc;

#[derive(Default)]
pub struct ProcMacros {
    runners: RefCell<FxHashMap<CrateId, Rc<Runner>>>,
}

pub struct Invocation<'a> {
    /// The crate of the macro.
    pub krate: CrateId,
    pub declaration: &'a Declaration,
    /// The crate whose code is being expanded.
    pub caller: &'a Crate,
    /// An attribute's own arguments. Here and in `input`, each token has its origin set.
    pub arguments: &'a [Token],
    pub input: &'a [Token],
}

impl ProcMacros {
    /// The macro's output. A token that it passed through keeps its origin, and one that it
    /// meant to be hygienic gets the mark `private`.
    pub fn expand(
        &self,
        graph: &CrateGraph,
        call: &Invocation,
        private: Mark,
    ) -> Result<Vec<Token>> {
        let known = self.runners.borrow().get(&call.krate).cloned();
        let runner = known.map_or_else(|| Runner::new(graph, call.krate).map(Rc::new), Ok)?;
        self.runners.borrow_mut().insert(call.krate, runner.clone());

        let request = Request::new(call);
        let package = &call.caller.package;
        let edition = call.caller.edition.map(|edition| edition as u16);
        let key =
            scratch::fingerprint((&runner.key, &request.source, edition, package.variables()));
        let cached = scratch::cache_folder().join("expansions").join(key);
        let reply = match fs::read_to_string(&cached) {
            Ok(reply) => reply,
            Err(_) => {
                let reply = runner.run(&request.source, call.caller)?.map_err(|complaint| {
                    Error::new(format!("the macro `{}` failed", call.declaration.name))
                        .note(complaint)
                        .help("correct the code that it is given, until `cargo build` works")
                })?;
                // Without a cache it is only slower.
                if cached.parent().is_some_and(|folder| fs::create_dir_all(folder).is_ok()) {
                    let _ = write_atomically(&cached, reply.as_bytes());
                }
                reply
            }
        };
        Ok(request.read_reply(&reply, private))
    }
}
