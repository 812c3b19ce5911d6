//! The cache of what macros have answered.
//!
//! A macro may read any file or variable. So an answer is used again only while Cargo would not
//! compile the calling crate again, and so would not run the macro either.

use super::protocol;
use crate::base::cache;
use crate::base::file::write_atomically;
use crate::base::read_log::ReadLog;
use crate::project::inputs::{self, files_under};
use crate::project::library::is_rust_file;
use crate::project::{Crate, Provenance, scratch};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::fs;
use std::path::{Path, PathBuf};

const KEPT_REPLIES: usize = 2048;
/// A macro tells Cargo what it has read by putting a call of one of these in its output.
const TRACKING_MACROS: [&str; 5] = ["env", "include", "include_bytes", "include_str", "option_env"];

#[derive(Default)]
pub(super) struct Replies {
    /// A model is made anew after each build, and asks again.
    of_this_run: RefCell<FxHashMap<String, String>>,
    is_trimmed: Cell<bool>,
}

impl Replies {
    pub fn get(&self, key: &str) -> Option<String> {
        let stored = || {
            let path = folder().join(key);
            fs::read_to_string(&path).ok().inspect(|_| _ = cache::touch(&path))
        };
        self.of_this_run.borrow().get(key).cloned().or_else(stored)
    }

    /// Keeps `reply` for later runs too, unless it depends on a file or variable.
    pub fn insert(&self, key: &str, reply: &str, caller: &Crate, log: &ReadLog) {
        self.of_this_run.borrow_mut().insert(key.to_owned(), reply.to_owned());
        let words = protocol::words(reply);
        if words.windows(2).any(|it| TRACKING_MACROS.contains(&it[0]) && it[1] == "!") {
            // The call may be in an item that is not live, and whose file is then never read.
            let strings = words.iter().filter_map(|it| serde_json::from_str::<String>(it).ok());
            let package = caller.package.folder.as_deref().unwrap_or(Path::new(""));
            let paths =
                strings.flat_map(|it| [package.join(it.trim_start_matches('/')), it.into()]);
            return paths.filter(|path| path.is_file()).for_each(|path| log.add(&path));
        }
        if !self.is_trimmed.replace(true) {
            cache::trim(&folder(), KEPT_REPLIES, "");
        }
        // Without a cache it is only slower.
        if fs::create_dir_all(folder()).is_ok() {
            let _ = write_atomically(&folder().join(key), reply.as_bytes());
        }
    }
}

fn folder() -> PathBuf {
    scratch::cache_folder().join("expansions")
}

/// A value that changes whenever Cargo would compile `caller` again for a reason of its own.
pub(super) fn version_of_caller(caller: &Crate) -> String {
    let package = &caller.package;
    let variables = package.variables();
    let script = package.report().filter(|_| package.provenance == Provenance::Local);
    let script = script.map(|report| report.inputs.state(&variables));
    let sources =
        Vec::from_iter(own_sources(caller).into_iter().map(|it| (inputs::stamp(&it), it)));
    scratch::fingerprint((caller.edition.map(|it| it as u16), script, sources))
}

/// The Rust files in and below the folder of a local crate's root, less the roots of other targets.
fn own_sources(krate: &Crate) -> Vec<PathBuf> {
    let cargo = krate.package.cargo.as_ref();
    let local = cargo.filter(|_| krate.package.provenance == Provenance::Local);
    let targets = local.into_iter().flat_map(|cargo| &cargo.package.targets);
    let (own, others): (Vec<_>, Vec<_>) =
        targets.partition(|it| it.name.replace('-', "_") == krate.name);
    let folders = own.iter().filter_map(|target| target.src_path.parent());
    let files = folders.flat_map(|folder| files_under(folder.as_ref()));
    files
        .filter(|file| is_rust_file(file) && !others.iter().any(|it| it.src_path == *file))
        .collect()
}
