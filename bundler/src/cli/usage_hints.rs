//! Advice for a command line that is nearly right.

use super::Options;
use crate::base::error::{Error, shown};
use crate::project::library::is_rust_file;
use std::path::{Path, PathBuf};

/// Options here, and subcommands in Cargo and other tools.
const VERBS: [&str; 6] = ["check", "copy", "listen", "run", "test", "watch"];

/// The error for more than one solution. One of `files` may be meant as the program's input.
pub fn second_file(files: &[&PathBuf], options: &Options) -> Error {
    let data = files.iter().find(|file| !is_rust_file(file) && file.as_os_str() != "-");
    let help = match data.map(|file| shown(file)) {
        Some(data) if options.run => format!("to give the program its input, write `< {data}`"),
        Some(data) if options.test => format!("to choose the samples, write `--samples {data}`"),
        _ => "give one file or `--bin`; the file to write goes after `-o`".to_owned(),
    };
    Error::usage("a bundle is made from one solution").help(help)
}

/// `error`, with better advice if it is that one of `names` is no snippet, and is something else.
pub fn if_no_snippet(error: Error, names: &[String]) -> Error {
    let is_unknown = |name: &&String| error.message() == format!("there is no snippet `{name}`");
    let Some(name) = names.iter().find(is_unknown) else { return error };
    let has_file = |folder: &str| Path::new(folder).join(format!("{name}.rs")).is_file();
    let meant = if VERBS.contains(&name.as_str()) {
        format!("--{name}")
    } else if has_file("") {
        format!("{name}.rs")
    } else if has_file("src/bin") {
        format!("--bin {name}")
    } else if Path::new(name).is_dir() {
        format!("{name}/")
    } else {
        return error;
    };
    error.help(format!("did you mean `{meant}`? `bundle list` shows the snippets"))
}
