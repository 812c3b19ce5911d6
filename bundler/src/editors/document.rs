//! A file of several snippets, some of which may be the user's.

use super::{Entry, stamp};
use crate::base::error::{Error, Result, shown};
use crate::base::text::SourceFile;
use jsonc_parser::ast::{Object, ObjectProp, Value};
use std::ops::Range;

pub enum Document {
    /// An object with a member for each snippet: the file's own, or the value of `setting`.
    Json {
        setting: Option<&'static str>,
    },
    Lines(Lines),
}

/// Snippets one below the other, each of ours under a comment that counts its lines.
pub struct Lines {
    pub head: &'static str,
    /// What the first line of a snippet starts with.
    pub before_trigger: &'static str,
    pub foot: &'static str,
}

/// The snippets in a file.
#[derive(Default)]
struct Contents {
    /// Our snippets that the user has not edited, in order.
    ours: Vec<(String, Range<usize>)>,
    /// The triggers of the user's snippets.
    theirs: Vec<String>,
    /// The names of the user's snippets, where a snippet has a name besides its triggers.
    their_names: Vec<String>,
    /// Where new snippets are inserted.
    opening: usize,
}

pub struct Merged {
    pub text: String,
    /// The triggers that were left out, as the user has snippets of those names.
    pub taken: Vec<String>,
}

impl Document {
    /// A file of just `snippets`.
    pub fn of(&self, snippets: &[String]) -> String {
        match self {
            Self::Json { setting } => {
                let object = format!("{{\n  {}\n}}", snippets.join(",\n  "));
                match setting {
                    Some(setting) => {
                        format!("{{\n  \"{setting}\": {}\n}}\n", object.replace('\n', "\n  "))
                    }
                    None => object + "\n",
                }
            }
            Self::Lines(Lines { head, foot, .. }) => [*head, &snippets.concat(), foot].concat(),
        }
    }

    /// Whether replacing `file` would lose nothing that the user wrote.
    pub fn is_all_ours(&self, file: &SourceFile) -> bool {
        let Ok(contents) = self.read(file) else { return false };
        let mut rest = file.text.clone();
        for (_, range) in contents.ours.into_iter().rev() {
            rest.replace_range(range, "");
        }
        let squeeze = |text: &str| text.replace(|c: char| c.is_whitespace() || c == ',', "");
        squeeze(&rest) == squeeze(&self.of(&[]))
    }

    /// The trigger and the text of each of our unedited snippets in `file`.
    pub fn ours(&self, file: &SourceFile) -> Vec<(String, String)> {
        let ours = self.read(file).unwrap_or_default().ours.into_iter();
        ours.map(|(trigger, range)| (trigger, file.text[range].to_owned())).collect()
    }

    /// `file` with `entries` in place of our earlier ones, or added. `spell` takes a free name.
    pub fn merge(
        &self,
        file: &SourceFile,
        entries: &[Entry],
        spell: impl Fn(&Entry, &str) -> String,
    ) -> Result<Merged> {
        let Contents { ours, theirs, their_names, opening } = self.read(file)?;
        let (mut edits, mut added, mut taken) = (Vec::new(), Vec::new(), Vec::new());
        for entry in entries {
            let mut name = entry.trigger.clone();
            while their_names.contains(&name) {
                name += " (bundle)";
            }
            match ours.iter().find(|(trigger, _)| *trigger == entry.trigger) {
                Some((_, range)) => edits.push((range.clone(), spell(entry, &name))),
                None if theirs.contains(&entry.trigger) => taken.push(entry.trigger.clone()),
                None => added.push(spell(entry, &name)),
            }
        }
        if !added.is_empty() {
            let is_first = ours.is_empty() && their_names.is_empty();
            let addition = match self {
                Self::Json { .. } => {
                    format!("\n  {}{}", added.join(",\n  "), if is_first { "\n" } else { "," })
                }
                Self::Lines(_) if file.text[..opening].ends_with('\n') => added.concat(),
                Self::Lines(_) => format!("\n{}", added.concat()),
            };
            edits.push((opening..opening, addition));
        }
        edits.sort_by_key(|(range, _)| (range.start, range.end));
        let mut text = file.text.clone();
        for (range, new) in edits.into_iter().rev() {
            text.replace_range(range, &new);
        }
        Ok(Merged { text, taken })
    }

    fn read(&self, file: &SourceFile) -> Result<Contents> {
        let contents = match self {
            Self::Json { setting } => read_json(&file.text, *setting),
            Self::Lines(lines) => lines.read(&file.text),
        };
        contents.map_err(|(offset, cause)| {
            Error::new(format!("cannot add snippets to `{}`: {cause}", shown(&file.path)))
                .at(file.location(offset))
                .help("correct the file or move it away, and install again")
        })
    }
}

/// An offset, and what is wrong there.
type Fault = (usize, String);

fn read_json(text: &str, setting: Option<&str>) -> Result<Contents, Fault> {
    let parsed = jsonc_parser::parse_to_ast(text, &Default::default(), &Default::default())
        .map_err(|fault| (fault.range().start, fault.kind().to_string()))?;
    let root = parsed.value.as_ref().and_then(Value::as_object);
    let object = setting.map_or(root, |setting| root?.get_object(setting));
    let Object { range, properties } =
        object.ok_or_else(|| (0, "it holds no object of snippets".to_owned()))?;
    let mut contents = Contents { opening: range.start + 1, ..Contents::default() };
    for property in properties {
        let range = property.range.start..property.range.end;
        let triggers = json_triggers(property);
        if stamp::is_intact(&text[range.clone()]) {
            contents.ours.push((triggers.concat(), range));
        } else {
            contents.theirs.extend(triggers);
            contents.their_names.push(property.name.as_str().to_owned());
        }
    }
    Ok(contents)
}

/// The snippet's `prefix`, which may be a list; Zed takes its name if it has none.
fn json_triggers(snippet: &ObjectProp) -> Vec<String> {
    let text = |value: &Value| Some(value.as_string_lit()?.value.to_string());
    match snippet.value.as_object().and_then(|fields| fields.get("prefix")).map(|it| &it.value) {
        Some(Value::Array(list)) => list.elements.iter().filter_map(text).collect(),
        prefix => vec![prefix.and_then(text).unwrap_or_else(|| snippet.name.as_str().to_owned())],
    }
}

const COUNTED: &str = " lines ";

impl Lines {
    /// `snippet` under a comment that `open` and `close` enclose.
    pub fn stamped(open: &str, close: &str, snippet: &str) -> String {
        let count = snippet.lines().count();
        stamp::between(&format!("{open}{count}{COUNTED}"), &format!("{close}\n{snippet}"))
    }

    fn read(&self, text: &str) -> Result<Contents, Fault> {
        let foot = self.foot.trim_end();
        let missing = || (text.len(), format!("it does not end in `{foot}`"));
        let opening = text.rfind(foot).ok_or_else(missing)?;
        let mut contents = Contents { opening, ..Contents::default() };
        let mut start = 0;
        while let Some(line) = text[start..opening].split_inclusive('\n').next() {
            let own = stamped_at(&text[start..opening]);
            match own.and_then(|own| Some((self.trigger(own.lines().nth(1)?)?, own.len()))) {
                Some((trigger, length)) => {
                    contents.ours.push((trigger, start..start + length));
                    start += length;
                }
                None => {
                    contents.theirs.extend(self.trigger(line));
                    start += line.len();
                }
            }
        }
        Ok(contents)
    }

    /// The trigger of the snippet that `line` starts.
    fn trigger(&self, line: &str) -> Option<String> {
        let rest = line.trim_start().strip_prefix(self.before_trigger)?;
        rest.split(|c: char| c.is_whitespace() || c == '"').next().map(str::to_owned)
    }
}

/// The intact snippet of ours that `text` starts with.
fn stamped_at(text: &str) -> Option<&str> {
    let (before, _) = text.lines().next()?.split_once(stamp::WORDS)?;
    let count: usize = before.strip_suffix(COUNTED)?.rsplit(' ').next()?.parse().ok()?;
    let length = text.split_inclusive('\n').take(count.checked_add(1)?).map(str::len).sum();
    Some(&text[..length]).filter(|snippet| stamp::is_intact(snippet))
}
