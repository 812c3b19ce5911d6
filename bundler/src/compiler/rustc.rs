//! One run of rustc, with the judge's flags, crates and supplied items.

use super::running::Running;
use super::toolchain::{Toolchain, VersionQuestion};
use super::{Recipe, Source, crates};
use crate::base::edition::Edition;
use crate::base::error::{Error, Result};
use crate::base::report;
use std::ffi::OsString;
use std::fs;
use std::hash::{Hash, Hasher};
use std::path::Path;
use std::process::{Command, Output};
use std::time::Duration;

/// What messages and panics call the text. Little else that a program writes starts as it does.
pub const FILE: &str = "~bundle.rs";
/// The stem of the files that rustc writes.
pub const CRATE: &str = "main";

/// A compiler that is ready to follow a recipe, any number of times.
pub struct Rustc<'a> {
    pub recipe: &'a Recipe,
    pub toolchain: Toolchain,
    crates: crates::Built,
    /// For each run.
    time_limit: Duration,
}

impl<'a> Rustc<'a> {
    /// Takes the judge's version of Rust if it is installed, and builds the judge's crates.
    pub fn prepare(recipe: &'a Recipe) -> Result<Self> {
        let with = |toolchain: Toolchain| {
            Ok(Self {
                recipe,
                crates: crates::build(&recipe.crates, &toolchain)?,
                toolchain,
                time_limit: Duration::MAX,
            })
        };
        let own = Toolchain::own(recipe.folder.as_deref());
        let Some(judges) = judges_toolchain(recipe, &own) else { return with(own?) };
        let version = judges.version;
        // The newest releases of a crate may need a newer Rust than those that the judge has.
        with(judges).or_else(|error: Error| {
            let rustc = with(own.map_err(|_| error)?)?;
            report::warning(format_args!(
                "Rust {version} cannot build the judge's crates here, so it is not used"
            ));
            Ok(rustc)
        })
    }

    /// As [`Self::prepare`], but None if the judge's crates have never been built.
    pub fn if_ready(
        recipe: &'a Recipe,
        own: VersionQuestion,
        time_limit: Duration,
    ) -> Result<Option<Self>> {
        let with = |toolchain: Toolchain| {
            Some(Self {
                recipe,
                crates: crates::built_before(&recipe.crates, &toolchain)?,
                toolchain,
                time_limit,
            })
        };
        let own = own.answer();
        match judges_toolchain(recipe, &own).and_then(with) {
            None => own.map(with),
            judges => Ok(judges),
        }
    }

    /// Compiles `source` with `extra` flags. Its input and output files go in `folder`.
    pub fn compile(
        &self,
        source: Source,
        edition: Edition,
        extra: &[&str],
        folder: &Path,
    ) -> Result<Output> {
        self.compile_with(self.toolchain.tool("rustc").args(extra), source, edition, folder)
    }

    /// The same with `driver`, which takes rustc's arguments.
    pub fn compile_with(
        &self,
        driver: &mut Command,
        source: Source,
        edition: Edition,
        folder: &Path,
    ) -> Result<Output> {
        let path = folder.join(FILE);
        let text = source.text.to_owned()
            + &self.recipe.supplied.as_deref().map(supply).unwrap_or_default();
        fs::write(&path, text).map_err(|cause| Error::io("write", &path, &cause))?;
        let mut without_folder = OsString::from(folder);
        without_folder.push("=");
        driver
            .args([
                "--crate-name",
                CRATE,
                "--crate-type",
                if source.has_main { "bin" } else { "lib" },
            ])
            .args(["--error-format=json", "--edition", &edition.to_string()])
            .arg("--remap-path-prefix")
            .arg(without_folder)
            .args(&self.recipe.flags)
            .args(&self.crates.arguments)
            .envs(self.crates.package_folder.iter().map(|folder| ("CARGO_MANIFEST_DIR", folder)));
        if self.recipe.rust.is_some() {
            // Makes a nightly compiler refuse what the judge's stable one would.
            driver.env("RUSTC_BOOTSTRAP", "-1");
        }
        driver.arg("--out-dir").arg(folder).arg(path);
        Running::start(driver)?.output_within(self.time_limit)
    }
}

/// The judge's version of Rust, if that is installed and is not `own`.
fn judges_toolchain(recipe: &Recipe, own: &Result<Toolchain>) -> Option<Toolchain> {
    let wanted = recipe.rust.as_ref()?.value;
    let is_own = own.as_ref().is_ok_and(|own| own.version == wanted);
    if is_own { None } else { Toolchain::installed(wanted, recipe.folder.as_deref()) }
}

/// Hashes all that can change the result of a build.
impl Hash for Rustc<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.recipe, &self.toolchain, &self.crates).hash(state);
    }
}

impl Hash for Recipe {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Self { editions, flags, crates, supplied, rust, windows: _, folder: _ } = self;
        editions.iter().for_each(|&edition| (edition as u16).hash(state));
        (flags, crates, supplied, rust.as_ref().map(|rust| rust.value)).hash(state);
    }
}

/// `items` behind a glob: a problem gets only some of them, so the solution may use the other names.
fn supply(items: &str) -> String {
    format!(
        "\n#[allow(unused)]\nmod supplied_by_the_judge {{\n{items}\n}}\n\
         #[allow(unused)]\npub use self::supplied_by_the_judge::*;\n"
    )
}
