//! Finds the file of a `mod name;`, by the rules of the Rust Reference.

use crate::base::error::{Error, Result, shown};
use crate::base::read_log::ReadLog;
use crate::base::text::limits::MAX_DEPTH;
use crate::project::builtin;
use std::path::{Path, PathBuf};

/// Where the `mod name;` items of one module look.
#[derive(Clone)]
pub struct ModuleFolder {
    /// The base of `name.rs` and `name/mod.rs`.
    children: PathBuf,
    /// The base of `#[path = ".."]`.
    explicit: PathBuf,
    /// The files that lead here, to notice a cycle.
    chain: Vec<PathBuf>,
}

impl ModuleFolder {
    pub fn of_root(file: &Path) -> Self {
        let folder = file.parent().unwrap_or(file).to_owned();
        Self { children: folder.clone(), explicit: folder, chain: vec![identity(file)] }
    }

    /// The folder that the module's file is in.
    pub fn of_file(&self) -> &Path {
        &self.explicit
    }

    /// The folder for the text of `file`, which `include!` puts here.
    pub fn including(&self, file: &Path) -> Self {
        Self { chain: self.chain.clone(), ..Self::of_root(file) }
    }

    /// The folder for `mod name { .. }`.
    pub fn inline(&self, name: &str, path: Option<&str>) -> Self {
        let folder = path.map_or_else(|| self.children.join(name), |path| self.explicit.join(path));
        Self { children: folder.clone(), explicit: folder, chain: self.chain.clone() }
    }

    /// The two files that `mod name;` may mean.
    fn candidates(&self, name: &str) -> [PathBuf; 2] {
        [self.children.join(format!("{name}.rs")), self.children.join(name).join("mod.rs")]
    }

    /// The file of `mod name;`, and the folder for the modules in it.
    pub fn find(&self, name: &str, path: Option<&str>, log: &ReadLog) -> Result<(PathBuf, Self)> {
        let [flat, nested] = self.candidates(name);
        let file = match path {
            Some(path) => self.explicit.join(path),
            None if builtin::file(&flat).is_some() => flat,
            None => match (existing(&flat, log), existing(&nested, log)) {
                (Some(file), None) | (None, Some(file)) => file,
                (None, None) => {
                    return Err(Error::new(format!("the module `{name}` has no file"))
                        .help(format!("create `{}` or `{}`", shown(&flat), shown(&nested))));
                }
                (Some(_), Some(_)) => {
                    return Err(Error::new(format!("the module `{name}` has two files"))
                        .help(format!("remove `{}` or `{}`", shown(&flat), shown(&nested))));
                }
            },
        };
        let identity = identity(&file);
        if self.chain.contains(&identity) {
            return Err(Error::new(format!(
                "the module `{name}` leads back to `{}`, in a cycle",
                shown(&identity)
            ))
            .help("remove this `mod`, and reach that file's items by a `crate::` path"));
        }
        if self.chain.len() > MAX_DEPTH {
            return Err(Error::new(format!(
                "module files nest deeper than the limit of {MAX_DEPTH}"
            ))
            .help("move the modules closer to the root"));
        }
        let explicit = file.parent().unwrap_or(&file).to_owned();
        let children = if path.is_some() { explicit.clone() } else { self.children.join(name) };
        Ok((file, Self { children, explicit, chain: [&self.chain[..], &[identity]].concat() }))
    }
}

/// `file`, or its namesake that ends in `.RS`. A broken link counts, so that reading it says what is wrong.
fn existing(file: &Path, log: &ReadLog) -> Option<PathBuf> {
    [file.to_owned(), file.with_extension("RS")]
        .into_iter()
        .inspect(|file| log.add(file))
        .find(|file| file.symlink_metadata().is_ok())
}

fn identity(file: &Path) -> PathBuf {
    if builtin::file(file).is_some() {
        return file.to_owned();
    }
    file.canonicalize().unwrap_or_else(|_| file.to_owned())
}
