//! The built-in snippets: an ordinary crate whose files are in the binary.

use super::{Crate, CrateGraph, CrateId, Package, Source};
use std::path::Path;

pub const PACKAGE: &str = "snipbundle-snippets";
pub const LIBRARY: &str = "snippets";
pub const LICENSE: &str = "CC0-1.0";
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The feature that puts the fast kernels behind the plain algorithms.
pub const TUNED: &str = "tuned";
/// The module that re-exports every snippet, and is none itself.
pub const PRELUDE: &str = "prelude";
/// The root file, as errors name it.
pub const ROOT: &str = "<snippets>/lib.rs";

/// Each file's path below the root file's folder, and its text.
pub const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/snippets.rs"));

/// The text of the embedded file at `path`, which lies beside [`ROOT`].
pub fn file(path: &Path) -> Option<&'static str> {
    let name = path.strip_prefix(Path::new(ROOT).parent()?).ok()?;
    FILES.iter().find(|(file, _)| name == Path::new(file)).map(|(_, text)| *text)
}

/// Makes the snippets available to the solution. A project's own copy of them comes first.
pub fn add_to(graph: &mut CrateGraph) -> CrateId {
    if let Some(copy) = graph.ids().skip(1).find(|&id| graph[id].package.name == PACKAGE) {
        graph[copy].edition = None;
        return copy;
    }
    graph.add(Crate {
        name: LIBRARY,
        package: Package {
            name: PACKAGE.to_owned(),
            version: VERSION.parse().ok(),
            license: Some(LICENSE.to_owned()),
            ..Package::default()
        },
        source: Source::Builtin(file(Path::new(ROOT)).unwrap_or_default().to_owned()),
        features: [TUNED.to_owned()].into(),
        ..Crate::default()
    })
}

/// Turns the kernels of the snippets in `graph` on or off.
pub fn set_tuned(graph: &mut CrateGraph, is_tuned: bool) {
    for snippets in graph.crates.iter_mut().filter(|krate| krate.package.name == PACKAGE) {
        if is_tuned {
            snippets.features.insert(TUNED.to_owned());
        } else {
            snippets.features.remove(TUNED);
        }
    }
}

/// Turns off the modules that no `crate::` path of the snippets `names` leads to, so that a lean
/// starter reads five files and not fifty. With any other name or library, all stay.
pub fn narrow_to(graph: &mut CrateGraph, names: &[String]) {
    let text_of = |name: &str| file(&Path::new(ROOT).with_file_name(format!("{name}.rs")));
    let [snippets] = graph.libraries[..] else { return };
    let Crate { source: Source::Builtin(root), features, .. } = &mut graph[snippets] else {
        return;
    };
    let is_public = |name: &String| name != PRELUDE && root.contains(&format!("pub mod {name};"));
    if features.contains(TUNED) || !names.iter().all(is_public) {
        return;
    }
    let (mut reached, mut next) = (Vec::from_iter(names.iter().map(String::as_str)), 0);
    while let Some(&name) = reached.get(next) {
        let paths = text_of(name).unwrap_or_default().split("crate::").skip(1);
        // A path's statement names its module, or in `crate::{a, b::c}` several.
        let statements = paths.filter_map(|rest| rest.split(';').next());
        for word in statements.flat_map(|it| it.split(|it: char| !it.is_alphanumeric())) {
            reached.extend((!reached.contains(&word) && text_of(word).is_some()).then_some(word));
        }
        next += 1;
    }
    let is_left_out = |line: &str| {
        let name = line.trim_end().strip_suffix(';').and_then(|it| it.rsplit(' ').next());
        name.is_some_and(|name| text_of(name).is_some() && !reached.contains(&name))
    };
    let switch = |line: &str| if is_left_out(line) { "#[cfg(any())] " } else { "" };
    *root = root.split_inclusive('\n').flat_map(|line| [switch(line), line]).collect();
}

/// Whether the snippet `name` hands over to a kernel that is several times as fast.
pub fn has_much_faster_kernel(name: &str) -> bool {
    /// Their kernels speed up single operations, mostly by less than three times.
    const SCALAR: [&str; 5] = ["binpow", "dynmodint", "modint", "modint64", "modinv"];
    let hands_over = |&(file, text): &(&str, &str)| {
        Path::new(file).file_stem().is_some_and(|stem| stem == name) && text.contains("tuned::")
    };
    !SCALAR.contains(&name) && FILES.iter().any(hands_over)
}

/// A snippet's `source` in one form, without the other's code or the `cfg`s that choose.
///
/// It goes by lines, so that comments stay, and relies on rustfmt's layout.
pub fn in_one_form(source: &str, is_tuned: bool) -> String {
    let (mut kept, mut lines) = (Vec::<&str>::new(), source.lines());
    while let Some(line) = lines.next() {
        let applies = match line.trim() {
            r#"#[cfg(feature = "tuned")]"# => is_tuned,
            r#"#[cfg(not(feature = "tuned"))]"# => !is_tuned,
            "" if kept.last().is_some_and(|last| last.is_empty() || last.ends_with('{')) => {
                continue;
            }
            _ => {
                kept.push(line);
                continue;
            }
        };
        if !applies {
            let is_about_it = |above: &mut &str| {
                let above = above.trim_start();
                above.starts_with("#[") || above.starts_with("//") && !above.starts_with("//!")
            };
            while kept.pop_if(is_about_it).is_some() {}
            while let Some(skipped) = lines.next() {
                let next = lines.clone().find(|next| !next.is_empty());
                if next.is_none_or(|next| ends_item(skipped, next, indent_of(line))) {
                    break;
                }
            }
        }
    }
    kept.join("\n").trim_end().to_owned()
}

/// Whether `line` is the last of an item or statement that began `indent` columns in,
/// given the `next` line that is not blank.
fn ends_item(line: &str, next: &str, indent: usize) -> bool {
    let goes_on = match next.trim_start().chars().next() {
        Some('}' | ')' | ']') => indent_of(next) >= indent,
        Some('{') if line.ends_with(',') => true,
        _ => indent_of(next) > indent,
    };
    indent_of(next) < indent || line.ends_with([';', '}', ',']) && !goes_on
}

fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start().len()
}
