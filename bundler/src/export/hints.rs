//! The comments above an `_only` trigger's code, and what they tell when a solution does not compile.

use super::pieces::identifier;
use super::triggers::ALONE;
use crate::project::builtin;

const NEEDS: &str = " needs: ";
const GOES_BELOW: &str = " goes below the trigger ";

/// The comment above the code of `name`, which `needs` other snippets, and what `first` brings.
pub(super) fn comment(name: &str, needs: &[String], first: Option<&str>) -> String {
    let needs = (!needs.is_empty()).then(|| format!("// {name}{NEEDS}{}\n", needs.join(", ")));
    needs.into_iter().chain(first.map(|first| format!("// {name}{GOES_BELOW}{first}\n"))).collect()
}

/// Which triggers to use, if `solution` has a pasted snippet twice or lacks one.
pub fn trigger_advice(solution: &str) -> Vec<String> {
    let lines = Vec::from_iter(solution.lines().map(str::trim));
    let modules = pasted_modules(&lines);
    let mut advice = repeats(&modules);
    let is_missing = |name: &str| {
        let name = identifier(name);
        modules.iter().all(|it| it.name != name) && !solution.contains(&format!(" as {name};"))
    };
    let paths = solution.split("crate::").skip(1).filter_map(|rest| rest.split_once("::"));
    let is_lost = |name: &&str| {
        *name == identifier(name) && !solution.contains(&format!("mod {name}")) && is_missing(name)
    };
    let lost = Vec::from_iter(paths.map(|(name, _)| name).filter(is_lost));
    let mut named = Vec::new();
    for comment in lines.iter().filter_map(|line| line.strip_prefix("// ")) {
        if let Some((user, needs)) = comment.split_once(NEEDS).filter(|it| !is_missing(it.0)) {
            for need in needs.split(", ").filter(|&it| is_missing(it)) {
                advice.extend((!named.contains(&need)).then(|| {
                    format!("`{user}` needs `{need}`: add it with the trigger `{need}{ALONE}`")
                }));
                named.push(need);
            }
        } else if let Some((user, first)) = comment.split_once(GOES_BELOW)
            && is_missing(first)
            && !named.contains(&first)
            && let Some(&module) = lost.iter().find(|it| !named.contains(it))
        {
            // Another modint may have brought all that `first` would, but for `first` itself.
            let suffix =
                if module == first && lost.iter().all(|it| *it == first) { ALONE } else { "" };
            advice.push(format!(
                "`{user}` needs `{first}`: add it with the trigger `{first}{suffix}`"
            ));
            named.push(first);
        }
    }
    advice
}

struct PastedModule<'a> {
    name: &'a str,
    line: usize,
    /// Whether it is known to be the first module of its trigger, and so to have that one's name.
    is_first: bool,
}

fn pasted_modules<'a>(lines: &[&'a str]) -> Vec<PastedModule<'a>> {
    let (mut modules, mut is_first) = (Vec::new(), false);
    let credit = format!("// {} ", builtin::PACKAGE);
    for (index, pair) in lines.windows(2).enumerate() {
        is_first |= pair[0].starts_with(&credit);
        let name = pair[1].strip_prefix("pub mod ").and_then(|it| it.strip_suffix(" {"));
        if let Some(name) = name.filter(|_| pair[0].starts_with("#[allow(warnings")) {
            let name = name.trim_start_matches("r#");
            modules.push(PastedModule {
                name,
                line: index + 2,
                is_first: std::mem::take(&mut is_first),
            });
        }
    }
    modules
}

/// One sentence for each trigger that has pasted a module again.
fn repeats(modules: &[PastedModule]) -> Vec<String> {
    let (mut advice, mut done) = (Vec::new(), Vec::new());
    for (index, module) in modules.iter().enumerate() {
        let Some(earlier) = modules[..index].iter().find(|it| it.name == module.name) else {
            continue;
        };
        let start = modules[..=index].iter().rposition(|it| it.is_first);
        let start = start.map(|it| &modules[it]).filter(|it| it.line > earlier.line);
        if done.contains(&start.map(|it| it.line)) {
            continue;
        }
        done.push(start.map(|it| it.line));
        let remedy = match start {
            Some(start) if start.line == module.line => "delete the second".to_owned(),
            Some(PastedModule { name, line, .. }) => {
                format!(
                    "delete what `{name}` pasted at line {line}, and use the trigger `{name}{ALONE}`"
                )
            }
            None => format!("after the first trigger, use those that end in `{ALONE}`"),
        };
        let (name, first, second) = (module.name, earlier.line, module.line);
        advice.push(format!("`{name}` is pasted at lines {first} and {second}: {remedy}"));
    }
    advice
}
