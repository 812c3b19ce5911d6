//! Asks rustc which functions of a text it generates code for.
//!
//! With debug information and no optimization, LLVM's input has a `DISubprogram` for each instance
//! of a function, with the line where that is written.

use super::rustc::{CRATE, FILE, Rustc};
use super::{Recipe, Source, check, diagnostics};
use crate::base::edition::Edition;
use crate::base::error::{Error, Result};
use crate::base::file;
use std::panic::resume_unwind;
use std::{fs, thread};

const FLAGS: [&str; 5] = [
    "--emit=llvm-ir",
    "-Cdebuginfo=1",
    "-Cno-prepopulate-passes",
    "-Ccodegen-units=1",
    "--cap-lints=allow",
];

pub struct Prober<'a> {
    rustc: Rustc<'a>,
}

/// A function with its generic arguments filled in.
pub struct Instance {
    /// None for one of another crate.
    pub line: Option<usize>,
    /// Without the numbers that rustc gives impls, which change when others are removed.
    pub name: String,
}

/// What rustc said of one error, notes included.
pub type Complaint = String;

/// `recipe` less the flags that a probe sets itself.
pub fn unoptimized(mut recipe: Recipe) -> Recipe {
    let mut flags = std::mem::take(&mut recipe.flags).into_iter();
    while let Some(flag) = flags.next() {
        match &*flag {
            "-C" | "--cfg" => {
                flags.next();
            }
            _ if flag == "-O" || flag.starts_with("-C") || flag.starts_with("--cfg") => {}
            _ => recipe.flags.push(flag),
        }
    }
    recipe
}

impl<'a> Prober<'a> {
    pub fn new(recipe: &'a Recipe) -> Result<Self> {
        Ok(Self { rustc: Rustc::prepare(recipe)? })
    }

    /// The editions that the text may be compiled in, the likeliest first.
    pub fn editions(&self) -> Result<Vec<Edition>> {
        check::editions(self.rustc.recipe).map(|(first, others)| [vec![first], others].concat())
    }

    /// The instances in the program `text` with each of the `choices` of flags, or the first complaints.
    pub fn probe_each(
        &self,
        text: &str,
        edition: Edition,
        choices: &[Vec<String>],
    ) -> Result<Result<Vec<Vec<Instance>>, Vec<Complaint>>> {
        let mut runs = Vec::new();
        for batch in choices.chunks(thread::available_parallelism().map_or(1, usize::from)) {
            let outcomes: Vec<_> = thread::scope(|scope| {
                let start = |flags| scope.spawn(move || self.probe(text, edition, flags));
                let threads = Vec::from_iter(batch.iter().map(Vec::as_slice).map(start));
                threads
                    .into_iter()
                    .map(|it| it.join().unwrap_or_else(|it| resume_unwind(it)))
                    .collect()
            });
            for outcome in outcomes {
                match outcome? {
                    Ok(instances) => runs.push(instances),
                    // Only the first failure counts, so that the result does not depend on the number of cores.
                    Err(complaints) => return Ok(Err(complaints)),
                }
            }
        }
        Ok(Ok(runs))
    }

    fn probe(
        &self,
        text: &str,
        edition: Edition,
        flags: &[String],
    ) -> Result<Result<Vec<Instance>, Vec<Complaint>>> {
        let (folder, source) = (file::scratch_folder()?, Source::of(text));
        let flags: Vec<_> = FLAGS.into_iter().chain(flags.iter().map(String::as_str)).collect();
        let output = self.rustc.compile(source, edition, &flags, folder.path())?;
        if output.status.code().is_none() {
            return Err(Error::new(format!("rustc was killed while pruning ({})", output.status))
                .help("it may have run out of memory; try again, or pass `--no-prune`"));
        }
        if !output.status.success() {
            return Ok(Err(diagnostics::complaints(&output)));
        }
        let path = folder.path().join(CRATE).with_extension("ll");
        let code = fs::read(&path).map_err(|cause| Error::io("read", &path, &cause))?;
        Ok(Ok(instances(&String::from_utf8_lossy(&code))))
    }
}

/// The value of `key` in a line of metadata.
fn field<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    let value = line.split_once(key)?.1;
    match value.strip_prefix('"') {
        Some(quoted) => quoted.split('"').next(),
        None => value.split([',', ')']).next(),
    }
}

fn instances(code: &str) -> Vec<Instance> {
    let metadata = || code.lines().filter_map(|line| line.strip_prefix('!')?.split_once(" = "));
    let is_own_file = |(_, node): &(&str, &str)| {
        node.starts_with("!DIFile(")
            && field(node, "filename: ").is_some_and(|it| it.ends_with(FILE))
    };
    let own_files: Vec<_> = metadata().filter(is_own_file).map(|(id, _)| id).collect();
    let instance = |(_, node): (&str, &str)| {
        let name =
            without_impl_numbers(field(node.strip_prefix("distinct !DISubprogram(")?, "name: ")?);
        let is_own = field(node, ", file: !").is_some_and(|file| own_files.contains(&file));
        Some(Instance {
            line: field(node, ", line: ").and_then(|line| line.parse().ok()).filter(|_| is_own),
            name,
        })
    };
    metadata().filter_map(instance).collect()
}

/// rustc writes `{impl#1}`, or for MSVC `impl$1`.
fn without_impl_numbers(name: &str) -> String {
    let mut parts = name.split("impl#").flat_map(|part| part.split("impl$"));
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |name, part| name + part.trim_start_matches(|c: char| c.is_ascii_digit()))
}

#[cfg(test)]
mod tests {
    use super::without_impl_numbers;

    #[test]
    fn names_that_differ_only_in_the_numbers_of_impls_are_equal() {
        for name in ["map<a::{impl#N}::f::{closure_env#0}>", "map<a::impl$N::f::closure_env$0>"] {
            let [one, other] = ["1", "20"].map(|it| without_impl_numbers(&name.replace('N', it)));
            assert_eq!(one, other);
            assert_ne!(one, without_impl_numbers(&name.replace(['0', 'N'], "1")));
        }
    }
}
