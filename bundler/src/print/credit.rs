//! The comment above each crate: its name, version, licence and copyright lines.

use crate::base::text::decode;
use crate::defs::Model;
use crate::project::{CrateId, Package, Provenance, manifest};
use crate::reach::Live;
use std::path::{Path, PathBuf};

/// Copyright lines are looked for this far down a file.
const HEADER_LINES: usize = 40;

pub fn of(model: &Model, live: &Live, krate: CrateId) -> String {
    let package = &model.graph[krate].package;
    let version = package.version.iter().map(|version| format!(" {version}"));
    let license = package.license.iter().map(|license| format!(", {license}"));
    let mut lines =
        vec![[package.name.clone()].into_iter().chain(version).chain(license).collect()];

    let modules = model[krate]
        .units()
        .into_iter()
        .filter(|&unit| live.has(unit))
        .filter_map(|unit| model[unit].module());
    let files =
        modules.filter_map(|module| model.sources.file_at(model[module].file()?.tokens.first));
    for file in files {
        let header =
            file.text().lines().take(HEADER_LINES).map(str::trim).take_while(|line| !is_code(line));
        add_notices(
            &mut lines,
            header.map(|line| line.trim_start_matches(['/', '*', '!']).trim_end_matches("*/")),
        );
    }
    for file in license_files(package).iter().filter_map(|path| decode::read_file(path).ok()) {
        add_notices(&mut lines, file.text.lines());
    }
    lines.iter().map(|line| format!("// {}\n", line.replace(breaks_a_comment, " "))).collect()
}

fn is_code(line: &str) -> bool {
    ["use ", "pub ", "fn ", "mod ", "const ", "static "].iter().any(|start| line.starts_with(start))
}

/// rustc refuses comments that change the direction of the text.
fn breaks_a_comment(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

fn add_notices<'a>(notices: &mut Vec<String>, lines: impl Iterator<Item = &'a str>) {
    let lines = Vec::from_iter(lines.map(str::trim).chain([""]));
    for pair in lines.windows(2).filter(|pair| is_notice(pair[0])) {
        let notice = whole_sentences(pair[0], pair[1]);
        if !notices.contains(&notice) {
            notices.push(notice);
        }
    }
}

/// The notice in `line`, whose last sentence may go on in the `next`.
fn whole_sentences(line: &str, next: &str) -> String {
    let is_open = line.ends_with([',', '&'])
        || line.rsplit(' ').next().is_some_and(|it| matches!(it, "and" | "by" | "the" | "The"));
    let goes_on = is_open || !line.ends_with('.') && next.starts_with(char::is_lowercase);
    if !goes_on || next.is_empty() || is_notice(next) {
        return line.to_owned();
    }
    match sentence_end(line) {
        Some(end) => line[..end].to_owned(),
        None if is_open => format!("{line} {}", &next[..sentence_end(next).unwrap_or(next.len())]),
        None => line.to_owned(),
    }
}

/// Just after the first full stop that more text follows, and that ends no initial or `Inc.`.
fn sentence_end(line: &str) -> Option<usize> {
    let mut ends = line.match_indices(". ").map(|(at, _)| at + 1);
    ends.find(|&end| line[..end].rsplit(' ').next().is_some_and(|word| word.len() > "Inc.".len()))
}

/// Whether `line` claims a copyright, rather than being licence text about copyright.
fn is_notice(line: &str) -> bool {
    let lower = line.to_lowercase();
    let rest = ["copyright", "©", "spdx-filecopyrighttext"]
        .iter()
        .find_map(|start| lower.strip_prefix(start));
    let is_template = ["yyyy", "<year>", "[year]", "free software foundation"]
        .iter()
        .any(|word| lower.contains(word));
    // "Copyrights in this project stay with their authors" is prose.
    rest.filter(|rest| !rest.starts_with(char::is_alphabetic) || line.starts_with('©')).is_some_and(
        |rest| {
            let is_dated = rest.contains(|c: char| c.is_ascii_digit())
                || rest.contains("(c)")
                || rest.contains('©');
            let is_prose = [
                "and",
                "notice",
                "owner",
                "holder",
                "license",
                "statement",
                "law",
                "in",
                "on",
                "or",
                "is",
                "of",
            ]
            .contains(&rest.split_whitespace().next().unwrap_or("and"));
            // With no year, a name must follow: a handle, or words in capitals.
            let mut words =
                line.split_whitespace().skip(1).skip_while(|it| matches!(*it, "by" | "the"));
            let is_name = words.clone().count() <= 2
                || words.next().is_some_and(|it| !it.starts_with(char::is_lowercase))
                || rest.contains('@')
                || rest.contains("contributors");
            !is_template && !is_prose && (is_dated || line.starts_with("Copyright") && is_name)
        },
    )
}

/// Those beside the manifest, or else those of the workspace around it.
fn license_files(package: &Package) -> Vec<PathBuf> {
    let Some(folder) = &package.folder else { return Vec::new() };
    let mut files = license_files_in(folder);
    files.extend(package.license_file.clone());
    if files.is_empty() && package.license.is_some() && package.provenance != Provenance::Registry {
        let is_workspace = |folder: &&Path| {
            manifest::read(&folder.join("Cargo.toml"))
                .is_some_and(|table| table.contains_key("workspace"))
        };
        files.extend(folder.ancestors().find(is_workspace).into_iter().flat_map(license_files_in));
    }
    files
}

fn license_files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let is_license = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
        ["LICENSE", "LICENCE", "COPYING", "COPYRIGHT", "NOTICE"]
            .iter()
            .any(|start| name.starts_with(start))
            && path.is_file()
    };
    let mut files: Vec<_> = entries.map(|entry| entry.path()).filter(is_license).collect();
    files.sort();
    files
}
