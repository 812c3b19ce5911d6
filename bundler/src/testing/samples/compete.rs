//! The test suites of cargo-compete: `testcases/ALIAS.yml`.

use super::{Data, Sample, Search, files};
use crate::base::error::{Error, Result, shown};
use crate::base::read_log::ReadLog;
use crate::base::report;
use crate::base::text::decode;
use crate::project::{folder_of, manifest};
use crate::testing::compare::{Comparison, Layout, Tolerance};
use crate::testing::problem::{Problem, SavedChecker};
use std::path::{Path, PathBuf};
use std::time::Duration;
use yaml_rust2::parser::{Event, MarkedEventReceiver, Parser};
use yaml_rust2::scanner::{Marker, ScanError, TScalarStyle};
use yaml_rust2::{Yaml, YamlLoader};

const REMEDY: &str =
    "correct it, or fetch it again with `cargo compete retrieve testcases --overwrite`";

/// The samples that `folder` has for `solution`.
pub(super) fn samples(folder: &Path, solution: &Path, search: &Search) -> Result<Vec<Sample>> {
    let names = alias(solution).into_iter().chain([files::stem(solution)]);
    let mut suites =
        names.map(|name| folder.join(format!("{name}.yml"))).inspect(|path| search.log.add(path));
    suites.find(|path| path.is_file()).map_or(Ok(Vec::new()), |path| read(&path, search))
}

/// What the package's manifest calls the problem that `solution` is for.
fn alias(solution: &Path) -> Option<String> {
    let path = manifest::find(solution.parent()?)?;
    let (table, folder) = (manifest::read(&path)?, path.parent()?);
    let is_solution = |target: &&toml::Value| {
        let path = target.get("path").and_then(toml::Value::as_str);
        path.is_some_and(|path| folder.join(path).canonicalize().is_ok_and(|path| path == solution))
    };
    let kinds = ["bin", "example"];
    let mut targets = kinds.iter().filter_map(|&kind| table.get(kind)?.as_array()).flatten();
    let name = targets.find(is_solution).and_then(|target| target.get("name")?.as_str());
    let name = name.map_or_else(|| files::stem(solution), str::to_owned);
    let problems = table.get("package")?.get("metadata")?.get("cargo-compete")?;
    let alias =
        kinds.iter().find_map(|&kind| problems.get(kind)?.get(&name)?.get("alias")?.as_str());
    Some(alias.map_or(name.clone(), str::to_owned))
}

pub(super) fn read(path: &Path, search: &Search) -> Result<Vec<Sample>> {
    let log = search.log;
    log.add(path);
    let file = decode::read_file(path)?;
    let documents = load(&file.text).map_err(|cause| {
        let offset = file.text.char_indices().nth(cause.marker().index()).map(|(offset, _)| offset);
        invalid(path, cause.info()).at(file.location(offset.unwrap_or(file.text.len())))
    })?;
    let suite = documents.first().unwrap_or(&Yaml::Null);
    search.problem.get_or_init(|| problem(&Yaml::Null, suite, path));
    let parts = ["cases", "extend"].into_iter().filter_map(|key| suite[key].as_vec()).flatten();
    for limit in [suite].into_iter().chain(parts).map(|part| &part["timelimit"]) {
        if is_given(limit) && limit.as_str().and_then(duration).is_none() {
            report::warning(format_args!(
                "the `timelimit` {:?} in `{}` is not used; write it as `2s` or `2s 500ms`",
                limit.as_str().unwrap_or("..."),
                shown(path)
            ));
        }
    }
    match suite["type"].as_str() {
        Some("Batch") => {}
        Some("Interactive") => return search.interactive(path),
        _ => return Err(invalid(path, "it does not say `type: Batch`")),
    }
    let mut samples = Vec::new();
    for (number, case) in (1..).zip(suite["cases"].as_vec().into_iter().flatten()) {
        let name = text(&case["name"]).unwrap_or_else(|| format!("case {number}"));
        let input = text(&case["in"])
            .ok_or_else(|| invalid(path, &format!("`{name}` has no text under `in`")))?;
        let answer = text(&case["out"]).map(Data::Text);
        samples.push(Sample {
            name,
            input: Data::Text(input),
            answer,
            problem: Some(problem(case, suite, path)),
        });
    }
    for extension in suite["extend"].as_vec().into_iter().flatten() {
        if extension["type"].as_str() != Some("Text") {
            report::warning(format_args!("the system tests in `{}` are not run", shown(path)));
            continue;
        }
        let [inputs, answers] = ["in", "out"].map(|key| matching_files(path, extension, key, log));
        let found = files::by_stem(&inputs?, &answers?, log).into_iter();
        samples.extend(
            found.map(|sample| Sample { problem: Some(problem(extension, suite, path)), ..sample }),
        );
    }
    Ok(samples)
}

fn invalid(path: &Path, cause: &str) -> Error {
    Error::new(format!("`{}` is not a test suite of cargo-compete: {cause}", shown(path)))
        .help(REMEDY)
}

/// Reads YAML with each scalar as it was typed: the input `0101` is not the number 101.
fn load(text: &str) -> Result<Vec<Yaml>, ScanError> {
    struct AsTyped(YamlLoader);
    impl MarkedEventReceiver for AsTyped {
        fn on_event(&mut self, mut event: Event, mark: Marker) {
            if let Event::Scalar(text, style, ..) = &mut event
                && !matches!(text.as_str(), "" | "~" | "null")
            {
                *style = TScalarStyle::DoubleQuoted;
            }
            self.0.on_event(event, mark);
        }
    }
    // Only the loader's own entry reports a repeated key.
    YamlLoader::load_from_str(text)?;
    let mut loader = AsTyped(YamlLoader::default());
    Parser::new_from_str(text).load(&mut loader, true)?;
    Ok(loader.0.documents().to_vec())
}

fn text(value: &Yaml) -> Option<String> {
    value.as_str().map(str::to_owned)
}

fn is_given(value: &Yaml) -> bool {
    !value.is_badvalue() && !value.is_null()
}

/// The rules for `part`, which may override those of the `suite` at `path`.
fn problem(part: &Yaml, suite: &Yaml, path: &Path) -> Problem {
    let setting = |key: &str| if is_given(&part[key]) { &part[key] } else { &suite[key] };
    let (method, bounds) = (setting("match"), &setting("match")["Float"]);
    let bound =
        |key: &str| text(&bounds[key]).and_then(|number| number.parse().ok()).unwrap_or(0.0);
    let tolerance = is_given(bounds).then(|| Tolerance {
        absolute: bound("absolute_error"),
        relative: bound("relative_error"),
        covers_integers: true,
    });
    let layout = match method.as_str() {
        Some("Exact") => Layout::Exact,
        Some("Lines") => Layout::Lines,
        _ => Layout::Free,
    };
    let checker = text(&method["Checker"]["cmd"]).map(|script| {
        let folder = folder_of(Some(path)).unwrap_or_default();
        SavedChecker::Compete { script, folder: super::package_of(&folder).unwrap_or(folder) }
    });
    Problem {
        time_limit: setting("timelimit").as_str().and_then(duration),
        comparison: Comparison { tolerance, layout, ignores_case: false },
        checker,
        ..Problem::default()
    }
}

/// Reads `2s`, `2s 500ms`, `1m30s` or `2 seconds`.
fn duration(text: &str) -> Option<Duration> {
    let (mut rest, mut total) = (text.trim(), 0.0);
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic)?);
        let (unit, after) =
            after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
        let seconds = match unit {
            "ms" | "msec" | "millis" => 1e-3,
            "s" | "sec" | "secs" | "second" | "seconds" => 1.0,
            "m" | "min" | "mins" | "minute" | "minutes" => 60.0,
            _ => return None,
        };
        (rest, total) = (after, total + number.trim().parse::<f64>().ok()? * seconds);
    }
    Duration::try_from_secs_f64(total).ok().filter(|time| !time.is_zero())
}

/// The files that the pattern under `key` names, such as `/in/*.txt`.
fn matching_files(
    suite: &Path,
    extension: &Yaml,
    key: &str,
    log: &ReadLog,
) -> Result<Vec<PathBuf>> {
    let pattern = extension[key].as_str().unwrap_or_default();
    let (subfolder, name) = pattern.rsplit_once('/').unwrap_or(("", pattern));
    let is_plain = |part: &str| !part.contains(['*', '?', '[', '{']);
    let parts = name
        .split_once('*')
        .filter(|(start, end)| [subfolder, start, end].into_iter().all(is_plain));
    let ((start, end), base) = parts.zip(extension["path"].as_str()).ok_or_else(|| {
        Error::new(format!("cannot follow `{key}: {pattern}` under `extend` in `{}`", shown(suite)))
            .help(
                "give a `path`, and a pattern with one `*` in the file's name, such as `/in/*.txt`",
            )
    })?;
    let mut folder = suite.with_file_name("").join(base);
    folder.extend(subfolder.split('/').filter(|part| !part.is_empty()));
    let fits = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.strip_prefix(start).is_some_and(|rest| rest.ends_with(end))
    };
    Ok(files::list(&PathBuf::from_iter(folder.components()), log)
        .into_iter()
        .filter(fits)
        .collect())
}
