//! The one error type: what went wrong, where, and the way out.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::path::{Path, PathBuf};
use std::{fmt, io};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A place in a file of the user's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub path: PathBuf,
    /// Counted from 1.
    pub line: usize,
    /// Bytes into `line_text`.
    pub offset: usize,
    pub line_text: String,
}

impl Location {
    /// The place `offset` bytes into `text`, the contents of `path`.
    pub fn at(path: &Path, text: &str, offset: usize) -> Self {
        let offset =
            (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
        let end = text[offset..].find('\n').map_or(text.len(), |at| offset + at);
        Self {
            path: path.to_owned(),
            line: text[..start].matches('\n').count() + 1,
            offset: offset - start,
            line_text: text[start..end].to_owned(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Failure,
    /// The command line is wrong; exit code 2.
    Usage,
    /// A path starts with a name that is no known crate.
    UnknownCrate,
}

#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    location: Option<Location>,
    notes: Vec<String>,
    help: Option<String>,
}

impl Error {
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind: ErrorKind::Failure,
            message: message.into(),
            location: None,
            notes: Vec::new(),
            help: None,
        }))
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(message).of_kind(ErrorKind::Usage)
    }

    /// A failure to `verb` ("read", "write") the file at `path`.
    pub fn io(verb: &str, path: &Path, cause: &io::Error) -> Self {
        let help = match cause.kind() {
            io::ErrorKind::NotFound => "check the spelling, and that the folder exists",
            io::ErrorKind::PermissionDenied => "check the permissions of the file and its folder",
            _ => "check that the path leads to an ordinary file",
        };
        Self::new(format!("cannot {verb} `{}`: {cause}", shown(path))).help(help)
    }

    pub fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// Sets the place, unless a more exact one is already known.
    pub fn at(mut self, location: impl Into<Option<Location>>) -> Self {
        self.0.location = self.0.location.take().or(location.into());
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, location, notes, help, .. } = &*self.0;
        let mut group = Group::with_title(Level::ERROR.primary_title(message));
        if let Some(Location { path, line, offset, line_text }) = location {
            let width = line_text[*offset..].chars().next().map_or(0, char::len_utf8);
            let mark = AnnotationKind::Primary.span(*offset..offset + width);
            let source = Snippet::source(line_text).line_start(*line).path(shown(path));
            group = group.element(source.annotation(mark));
        }
        let group = group
            .elements(notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(help.iter().map(|help| Level::HELP.message(help)));
        f.write_str(&Renderer::plain().render(&[group]))
    }
}

impl std::error::Error for Error {}

/// `path` as the user would write it: relative, if it lies under the current folder.
pub fn shown(path: &Path) -> String {
    let (here, path) = (std::env::current_dir().unwrap_or_default(), without_verbatim_prefix(path));
    let relative = path.strip_prefix(here).ok().filter(|rest| !rest.as_os_str().is_empty());
    relative.unwrap_or(path).display().to_string()
}

/// On Windows, `canonicalize` spells `C:\a` as `\\?\C:\a`.
fn without_verbatim_prefix(path: &Path) -> &Path {
    let plain = path.to_str().and_then(|text| text.strip_prefix(r"\\?\"));
    plain.filter(|plain| plain.get(1..2) == Some(":")).map_or(path, Path::new)
}

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let likeness = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let contained =
            word.len() > 2 && (candidate.contains(&word) || word.starts_with(&candidate));
        let similarity = strsim::normalized_damerau_levenshtein(&word, &candidate);
        if contained { similarity.max(0.5) + 0.01 } else { similarity }
    };
    candidates
        .into_iter()
        .map(|candidate| (likeness(candidate), candidate))
        .filter(|(likeness, _)| *likeness >= 0.5)
        .max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(a.1)))
        .map(|(_, candidate)| candidate)
}

/// "did you mean `x`? " for the nearest candidate, or nothing.
pub fn did_you_mean<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    nearest(word, candidates).map_or_else(String::new, |name| format!("did you mean `{name}`? "))
}
