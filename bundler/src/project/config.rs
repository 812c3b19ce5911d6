//! What matters to us in Cargo's `config.toml` files. Stable Cargo has no command that shows them.

use super::manifest;
use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};
use toml::{Table, Value};

/// Files that include each other end here.
const MAX_INCLUDE_DEPTH: usize = 8;

/// The files that apply in one folder, the one that wins first.
pub struct Config(Vec<(PathBuf, Table)>);

impl Config {
    pub fn of(folder: &Path) -> Self {
        let home = env::var_os("CARGO_HOME").map(PathBuf::from);
        let home = home.or_else(|| Some(dirs::home_dir()?.join(".cargo")));
        let folders = dunce::simplified(folder).ancestors().map(|above| above.join(".cargo"));
        let mut config = Self(Vec::new());
        for folder in folders.chain(home) {
            let mut names = ["config", "config.toml"].into_iter().map(|name| folder.join(name));
            names.find(|path| path.is_file()).into_iter().for_each(|path| config.add(path, 0));
        }
        config
    }

    fn add(&mut self, path: PathBuf, depth: usize) {
        let Some(mut table) = manifest::read(&path) else { return };
        let includes = table.remove("include").filter(|_| depth < MAX_INCLUDE_DEPTH);
        self.0.push((path.clone(), table));
        for include in includes.iter().filter_map(Value::as_array).flatten().rev() {
            if let Some(name) = include.get("path").unwrap_or(include).as_str() {
                self.add(path.with_file_name(name), depth + 1);
            }
        }
    }

    /// Whether Cargo is told which system to build for.
    pub fn has_target(&self) -> bool {
        let mut builds = self.0.iter().filter_map(|(_, table)| table.get("build"));
        env::var_os("CARGO_BUILD_TARGET").is_some() || builds.any(|it| it.get("target").is_some())
    }

    /// The variables under `[env]`, with the values that rustc gets.
    pub fn variables(&self) -> BTreeMap<String, String> {
        let mut variables = BTreeMap::new();
        for (path, table) in self.0.iter().rev() {
            for (name, entry) in table.get("env").and_then(Value::as_table).into_iter().flatten() {
                let Some(value) = entry.get("value").unwrap_or(entry).as_str() else { continue };
                let is = |key: &str| entry.get(key).and_then(Value::as_bool) == Some(true);
                let base = path.ancestors().nth(2).filter(|_| is("relative"));
                let value =
                    base.map_or(value.into(), |base| base.join(value).display().to_string());
                let inherited = env::var(name).ok().filter(|_| !is("force"));
                variables.insert(name.clone(), inherited.unwrap_or(value));
            }
        }
        variables
    }

    /// The settings that decide which releases Cargo picks, each with its file.
    pub fn sources(&self) -> Vec<(&Path, String)> {
        const KEYS: [&str; 6] = ["patch", "paths", "registries", "registry", "resolver", "source"];
        let tables = self.0.iter().flat_map(|(path, table)| KEYS.map(|key| (path, table.get(key))));
        tables.filter_map(|(path, value)| Some((path.as_path(), format!("{:?}", value?)))).collect()
    }
}
