//! `bundle.toml`: standing choices, from the nearest file and then the user's own.

use crate::base::edition::Edition;
use crate::base::error::{Error, Result, did_you_mean, shown};
use crate::base::read_log::ReadLog;
use crate::base::text::decode;
use crate::cli::args;
use crate::judges::Judge;
use crate::project::dependencies::{Dependency, package_name};
use crate::project::manifest::one_or_many;
use serde::{Deserialize, Deserializer, de};
use std::collections::BTreeMap;
use std::num::{NonZeroU32, NonZeroU64};
use std::path::{Path, PathBuf};
use std::time::Duration;

pub const FILE_NAME: &str = "bundle.toml";

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct ConfigFile {
    /// Whether the next file above applies too.
    #[serde(default)]
    inherit: bool,
    pub judge: Option<String>,
    pub edition: Option<Edition>,
    #[serde(default, deserialize_with = "one_or_many")]
    pub lib: Option<Vec<PathBuf>>,
    #[serde(default, deserialize_with = "one_or_many")]
    pub exclude: Option<Vec<String>>,
    #[serde(default, deserialize_with = "one_or_many")]
    pub features: Option<Vec<String>>,
    pub all_features: Option<bool>,
    pub no_default_features: Option<bool>,
    pub template: Option<PathBuf>,
    pub check: Option<bool>,
    pub copy: Option<bool>,
    pub keep_docs: Option<bool>,
    pub lean: Option<bool>,
    pub tuned: Option<bool>,
    pub minify: Option<bool>,
    pub no_main: Option<bool>,
    pub no_shake: Option<bool>,
    pub prune: Option<bool>,
    pub stats: Option<bool>,
    pub debug: Option<bool>,
    pub ignore_case: Option<bool>,
    pub rounds: Option<NonZeroU64>,
    pub stack: Option<NonZeroU32>,
    pub memory_limit: Option<NonZeroU32>,
    #[serde(default, deserialize_with = "time_limit")]
    pub time_limit: Option<Duration>,
    #[serde(default, deserialize_with = "tolerance")]
    pub tolerance: Option<f64>,
    #[serde(default)]
    pub dependencies: BTreeMap<CrateName, Entry>,
    #[serde(default)]
    pub judges: BTreeMap<String, Judge>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct CrateName(pub String);

impl<'de> Deserialize<'de> for CrateName {
    fn deserialize<D: Deserializer<'de>>(name: D) -> Result<Self, D::Error> {
        let name = String::deserialize(name)?;
        package_name(&name).map(|it| Self(it.to_owned())).map_err(de::Error::custom)
    }
}

/// As in Cargo.toml: a version, or a table.
pub struct Entry(pub Dependency);

impl<'de> Deserialize<'de> for Entry {
    fn deserialize<D: Deserializer<'de>>(entry: D) -> Result<Self, D::Error> {
        let table = match toml::Value::deserialize(entry)? {
            table @ toml::Value::Table(_) => table,
            version => toml::Table::from_iter([("version".to_owned(), version)]).into(),
        };
        table
            .try_into()
            .map(Self)
            .map_err(|error: toml::de::Error| de::Error::custom(error.message()))
    }
}

pub fn time_limit<'de, D: Deserializer<'de>>(value: D) -> Result<Option<Duration>, D::Error> {
    args::seconds(&f64::deserialize(value)?.to_string()).map(Some).map_err(de::Error::custom)
}

pub fn tolerance<'de, D: Deserializer<'de>>(value: D) -> Result<Option<f64>, D::Error> {
    args::tolerance(&f64::deserialize(value)?.to_string()).map(Some).map_err(de::Error::custom)
}

/// The files that apply, the one that wins first.
#[derive(Default)]
pub struct Config(pub Vec<ConfigFile>);

impl Config {
    /// Reads the nearest file in `folder` or above it, those that it inherits, and the user's own.
    pub fn find(folder: &Path, log: &ReadLog) -> Result<Self> {
        let mut users = dirs::config_dir().map(|folder| folder.join("snipbundle").join(FILE_NAME));
        let mut files = Vec::new();
        let candidates = folder.ancestors().map(|folder| folder.join(FILE_NAME));
        for path in candidates.inspect(|path| log.add(path)).filter(|path| path.is_file()) {
            users.take_if(|users| *users == path);
            files.push(read(&path)?);
            if files.last().is_some_and(|file| !file.inherit) {
                break;
            }
        }
        let users = users.inspect(|path| log.add(path)).filter(|path| path.is_file());
        files.extend(users.as_deref().map(read).transpose()?);
        Ok(Self(files))
    }

    /// The value of a key in the first file that has it.
    pub fn get<T: Clone>(&self, key: impl Fn(&ConfigFile) -> &Option<T>) -> Option<T> {
        self.0.iter().find_map(|file| key(file).clone())
    }

    /// The values of a list in every file.
    pub fn all<T: Clone>(&self, key: impl Fn(&ConfigFile) -> &Option<Vec<T>>) -> Vec<T> {
        self.0.iter().flat_map(|file| key(file).iter().flatten().cloned()).collect()
    }
}

fn read(path: &Path) -> Result<ConfigFile> {
    let mut config: ConfigFile = read_toml(path)?;
    let folder = path.parent().unwrap_or(path);
    let crates = config.dependencies.values_mut().filter_map(|it| it.0.path.as_mut());
    for path in config.lib.iter_mut().flatten().chain(&mut config.template).chain(crates) {
        let in_home =
            path.strip_prefix("~").ok().zip(dirs::home_dir()).map(|(rest, home)| home.join(rest));
        *path = in_home.unwrap_or_else(|| folder.join(&*path));
    }
    Ok(config)
}

/// Reads a file of settings. An error names the line, and the key that was probably meant.
pub fn read_toml<T: de::DeserializeOwned>(path: &Path) -> Result<T> {
    let file = decode::read_file(path)?;
    toml::from_str(&file.text).map_err(|error: toml::de::Error| {
        let location = file.location(error.span().map_or(0, |span| span.start));
        // serde says: unknown field `x`, expected one of `a`, `b`
        let quoted: Vec<_> = error.message().split('`').skip(1).step_by(2).collect();
        match quoted.split_first().filter(|_| error.message().starts_with("unknown field")) {
            Some((key, known)) => Error::new(format!("unknown key `{key}` in `{}`", shown(path)))
                .help(format!(
                    "{}the keys here are: {}",
                    did_you_mean(key, known.iter().copied()),
                    known.join(", ")
                )),
            None => Error::new(format!("`{}` is not valid: {}", shown(path), error.message()))
                .help(
                    "correct that value; a Windows path needs 'single quotes' or forward slashes",
                ),
        }
        .at(location)
    })
}
