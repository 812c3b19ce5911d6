//! The choices for one run: flags, then the problem's file, then `bundle.toml`, then the judge's profile.

use crate::base::edition::Edition;
use crate::base::error::Result;
use crate::base::read_log::ReadLog;
use crate::base::text::{SourceFile, decode};
use crate::cli::Options;
use crate::cli::config::{Config, ConfigFile};
use crate::cli::problem_file::{ProblemFile, Received};
use crate::cli::test::Choices;
use crate::judges::{Judge, Judges, Target};
use crate::pipeline::{Excluded, Libraries, SnippetJob};
use crate::print::region::Build;
use crate::project::dependencies::Dependencies;
use crate::project::{FeatureFlags, folder_of};
use std::path::{Path, PathBuf};

const EMPTY_MAIN: &str = "fn main() {}\n";

/// How closely rustc looks at a bundle.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Check {
    Off,
    /// The default: a type check.
    Types,
    /// As the judge compiles it. Running, testing and pruning imply this.
    Full,
}

pub struct Settings {
    pub target: Target,
    pub libraries: Libraries,
    pub check: Check,
    pub run: bool,
    pub test: bool,
    pub testing: Choices,
    pub copy: bool,
    pub keep_docs: bool,
    pub prune: bool,
    pub minify: bool,
    pub no_main: bool,
    pub no_shake: bool,
    pub stats: bool,
    /// Whether the snippets use their kernels, by a flag and by `bundle.toml`.
    flagged_build: Option<Build>,
    configured_build: Option<Build>,
    pub template: Option<PathBuf>,
    config: Config,
    log: ReadLog,
}

impl Settings {
    /// For the solution at `path`, or else for one in the current folder.
    pub fn for_solution(options: &Options, path: Option<&Path>, log: &ReadLog) -> Result<Self> {
        let problem = path.map(|path| ProblemFile::of(path, log));
        Self::with_problem(
            options,
            &folder_of(path)?,
            &problem.transpose()?.unwrap_or_default(),
            log,
        )
    }

    /// For a solution in `folder`.
    pub fn new(options: &Options, folder: &Path, log: &ReadLog) -> Result<Self> {
        Self::with_problem(options, folder, &ProblemFile::default(), log)
    }

    fn with_problem(
        options: &Options,
        folder: &Path,
        problem: &ProblemFile,
        log: &ReadLog,
    ) -> Result<Self> {
        let config = if options.no_config { Config::default() } else { Config::find(folder, log)? };
        let is_on = |on: bool, off: bool, key: fn(&ConfigFile) -> &Option<bool>| {
            on || !off && config.get(key) == Some(true)
        };
        let own_judge = options.judge.clone().or(problem.judge.clone());
        let standing_judge = config.get(|file| &file.judge).filter(|_| own_judge.is_none());
        let host = problem.received.as_ref().and_then(Received::host);
        let judge = match (own_judge.as_ref().or(standing_judge.as_ref()), host) {
            (Some(name), _) => Some(judges(&config)?.get(name)?.clone()),
            (None, Some(host)) => judges(&config)?.at_host(&host).cloned(),
            (None, None) => None,
        };
        // A standing edition gives way to a judge that was chosen for this solution.
        let suits_judge = |edition: &Edition| {
            let editions = judge
                .as_ref()
                .filter(|_| standing_judge.is_none())
                .and_then(|judge| judge.editions.as_ref());
            editions.is_none_or(|editions| editions.contains(edition))
        };
        let testing = Choices::new(options, problem, &config, judge.as_ref());
        let test = testing.is_testing();
        let prune = is_on(options.prune, options.no_prune, |file| &file.prune);
        let flagged_check = (options.check || options.no_check).then_some(options.check);
        let check = match flagged_check.or(config.get(|file| &file.check)) {
            _ if options.run || test || prune => Check::Full,
            Some(true) => Check::Full,
            Some(false) => Check::Off,
            None => Check::Types,
        };
        let build = |is_tuned| if is_tuned { Build::Tuned } else { Build::Lean };
        let listed = [options.features.clone(), config.all(|file| &file.features)].concat();
        let edition = options.edition.or(config.get(|file| &file.edition).filter(suits_judge));
        let listed =
            listed.iter().flat_map(|list| list.split([',', ' '])).filter(|it| !it.is_empty());
        let mut features = Vec::from_iter(listed.map(str::to_owned));
        let libraries = Libraries {
            folders: [options.lib.clone(), config.all(|file| &file.lib)].concat(),
            dependencies: dependencies(options, &config, judge.as_ref(), &mut features)?,
            home: folder.to_owned(),
            features: FeatureFlags {
                features,
                no_default_features: is_on(options.no_default_features, false, |file| {
                    &file.no_default_features
                }),
                all_features: is_on(options.all_features, false, |file| &file.all_features),
            },
            excluded: excluded(options, &config)?,
        };
        Ok(Self {
            libraries,
            check,
            run: options.run,
            test,
            testing,
            copy: is_on(options.copy, options.no_copy, |file| &file.copy),
            keep_docs: is_on(options.keep_docs, false, |file| &file.keep_docs),
            flagged_build: (options.tuned || options.lean).then_some(options.tuned).map(build),
            configured_build: config
                .0
                .iter()
                .find_map(|file| file.tuned.or(file.lean.map(|lean| !lean)))
                .map(build),
            prune,
            minify: is_on(options.minify, options.no_minify, |file| &file.minify),
            no_main: is_on(options.no_main, false, |file| &file.no_main)
                || judge.as_ref().is_some_and(|judge| !judge.wants_main()),
            no_shake: is_on(options.no_shake, false, |file| &file.no_shake),
            stats: is_on(options.stats, false, |file| &file.stats),
            template: config.get(|file| &file.template),
            target: Target { judge, edition },
            config,
            log: log.clone(),
        })
    }

    pub fn judges(&self) -> Result<Judges> {
        judges(&self.config)
    }

    /// Lean or tuned: a flag wins, then what the bundle's marker has `remembered`, then `bundle.toml`.
    pub fn build(&self, remembered: Option<Build>) -> Option<Build> {
        self.flagged_build.or(remembered).or(self.configured_build)
    }

    /// What a bundle gets if neither a flag nor its marker says.
    pub fn usual_build(&self) -> Build {
        self.configured_build.unwrap_or(Build::Tuned)
    }

    /// For `list`, `show` and `export`. The snippets are lean unless the user has said otherwise,
    /// as nothing will trim them.
    pub fn snippet_job(&self) -> SnippetJob<'_> {
        SnippetJob {
            target: &self.target,
            libraries: &self.libraries,
            is_tuned: self.build(None) == Some(Build::Tuned),
            keep_docs: self.keep_docs,
        }
    }

    /// The user's own start for a solution, if there is one.
    pub fn template(&self) -> Result<Option<SourceFile>> {
        self.template.iter().for_each(|path| self.log.add(path));
        let read = |path: &PathBuf| {
            decode::read_file(path)
                .map_err(|error| error.note("it is the `template` of bundle.toml"))
        };
        self.template.as_ref().map(read).transpose()
    }

    /// What a starter has above its library code.
    pub fn starter(&self) -> Result<SourceFile> {
        let plain = |text: &str| SourceFile { path: "<starter>".into(), text: text.to_owned() };
        Ok(if self.no_main {
            plain("")
        } else {
            self.template()?.unwrap_or_else(|| plain(EMPTY_MAIN))
        })
    }
}

fn judges(config: &Config) -> Result<Judges> {
    Judges::new(config.0.iter().rev().flat_map(|file| &file.judges))
}

/// The crates of `bundle.toml` and `--dep`. Each takes its own `CRATE/FEATURE`s out of `features`.
fn dependencies(
    options: &Options,
    config: &Config,
    judge: Option<&Judge>,
    features: &mut Vec<String>,
) -> Result<Dependencies> {
    let entries = config.0.iter().rev().flat_map(|file| &file.dependencies);
    let mut all = Dependencies::from_iter(entries.map(|(name, it)| (name.0.clone(), it.0.clone())));
    if !options.dep.is_empty() {
        let judges = judges(config)?;
        for (name, version) in &options.dep {
            let dependency = all.entry(judges.crate_names(name).0.to_owned()).or_default();
            dependency.version = version.clone().or(dependency.version.take());
        }
    }
    for (name, dependency) in &mut all {
        let theirs = judge.and_then(|it| it.offered(dependency.package.as_deref().unwrap_or(name)));
        let prefix = format!("{name}/");
        for feature in features.extract_if(.., |it| it.starts_with(&prefix)) {
            dependency.features.get_or_insert_default().push(feature[prefix.len()..].to_owned());
        }
        if let Some(theirs) = theirs.filter(|_| dependency.is_open()) {
            dependency.version = Some(theirs.version().clone());
        }
    }
    Ok(all)
}

fn excluded(options: &Options, config: &Config) -> Result<Vec<Excluded>> {
    let names = [options.exclude.clone(), config.all(|file| &file.exclude)].concat();
    if names.is_empty() {
        return Ok(Vec::new());
    }
    let judges = judges(config)?;
    let names = names.iter().map(|name| judges.crate_names(name));
    Ok(names
        .map(|(package, library)| Excluded { package: package.into(), library: library.into() })
        .collect())
}
