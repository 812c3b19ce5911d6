//! The marked region of a bundle: writing its markers, and reading them back.

use super::checksum::{self, checksum};
use crate::base::error::{Error, Result};
use crate::base::name::{Name, intern};
use crate::base::text::SourceFile;
use crate::syntax::lexer::{self, Kind, Lexed, Token};
use std::ops::Range;

const BEGIN: &str = "// snipbundle:begin";
const END: &str = "// snipbundle:end";
const FORMAT: u32 = 1;

/// Whether the built-in snippets have their kernels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Build {
    Lean,
    Tuned,
}

impl Build {
    fn name(self) -> &'static str {
        match self {
            Self::Lean => "lean",
            Self::Tuned => "tuned",
        }
    }
}

/// `body` between markers. `snippets` are the ids of the snippets in the solution's scope.
pub fn wrap(body: &str, snippets: &[String], build: Option<Build>) -> String {
    let sum = checksum::of_text(body);
    let snippets = if snippets.is_empty() {
        String::new()
    } else {
        format!(" snippets={}", snippets.join(","))
    };
    let build = build.map_or(String::new(), |build| format!(" build={}", build.name()));
    format!("{BEGIN} format={FORMAT} sum={sum:08x}{snippets}{build}\n{body}{END}\n")
}

pub struct Region {
    /// All that bundling added: the markers' lines, and the blank line above.
    pub range: Range<usize>,
    /// Whether the end marker's comment went on with text of the user's, which follows `range`.
    pub has_remark: bool,
    pub snippets: Vec<String>,
    pub build: Option<Build>,
    pub is_edited: bool,
    pub items: Vec<RegionItem>,
    marker: usize,
}

/// A top-level item of a region, with the comments above it.
pub struct RegionItem {
    pub range: Range<usize>,
    /// The crate's module that it is, or imports from.
    pub krate: Option<Name>,
    pub is_module: bool,
}

impl Region {
    /// The region of `file`, if it is a bundle.
    pub fn find(file: &SourceFile) -> Result<Option<Self>> {
        if !file.text.contains("snipbundle:") {
            return Ok(None);
        }
        let lexed = lexer::scan(file)?;
        let is_marker = |comment: &&Token| {
            [BEGIN, END].iter().any(|marker| file.text[comment.range()].starts_with(marker))
        };
        let markers: Vec<_> = lexed
            .comments
            .iter()
            .filter(is_marker)
            .map(|&marker| (marker, &file.text[marker.range()]))
            .collect();
        let damaged = |marker: Token, cause: &str, remedy: &str| {
            Error::new(format!("this bundle's {cause}"))
                .at(file.location(marker.start()))
                .help(remedy)
        };
        let (begin, head, end) = match markers[..] {
            [] => return Ok(None),
            [(begin, head), (end, tail)] if head.starts_with(BEGIN) && tail.starts_with(END) => {
                (begin, head, end)
            }
            [(begin, head)] if head.starts_with(BEGIN) => {
                return Err(damaged(
                    begin,
                    "library code has no end marker",
                    &format!("put `{END}` on the line after the library code"),
                ));
            }
            [.., (last, _)] => {
                return Err(damaged(
                    last,
                    "markers are not one begin and one end",
                    "keep one pair of markers; delete the others with the library code between them",
                ));
            }
        };
        let field = |key: &str| {
            head.split_whitespace().find_map(|field| field.strip_prefix(key)?.strip_prefix('='))
        };
        match field("format").map(str::parse::<u32>) {
            Some(Ok(FORMAT)) => {}
            Some(Ok(newer)) if newer > FORMAT => {
                return Err(damaged(
                    begin,
                    &format!("format {newer} is newer than this program's {FORMAT}"),
                    "update snipbundle",
                ));
            }
            _ => {
                return Err(damaged(
                    begin,
                    "marker has no valid `format`",
                    "delete both markers and the library code between them, then bundle again",
                ));
            }
        }
        let body = begin.end()..end.start();
        let above = file.text[..begin.start()].trim_end_matches([' ', '\t']);
        let blank_line = usize::from(above.ends_with("\n\n"));
        // What follows the end marker on its line is the user's.
        let rest = &file.text[end.start() + END.len()..end.end()];
        let own_end = if rest.trim().is_empty() {
            file.text.len().min(end.end() + 1)
        } else {
            end.end() - rest.trim_start().len()
        };
        Ok(Some(Self {
            has_remark: !rest.trim().is_empty(),
            range: above.len() - blank_line..own_end,
            snippets: field("snippets")
                .into_iter()
                .flat_map(|list| list.split(','))
                .map(str::to_owned)
                .collect(),
            build: [Build::Lean, Build::Tuned]
                .into_iter()
                .find(|it| field("build") == Some(it.name())),
            is_edited: field("sum").and_then(|sum| u32::from_str_radix(sum, 16).ok())
                != Some(checksum(&lexed, body.clone())),
            items: items(&lexed, body),
            marker: begin.start(),
        }))
    }

    /// The error for a region that is about to be replaced although it has been edited.
    pub fn edit_would_be_lost(&self, file: &SourceFile) -> Error {
        Error::new(
            "the library code below this marker has been edited, and bundling would undo that",
        )
        .at(file.location(self.marker))
        .help("move your changes outside the markers, or pass `--force` to discard them")
    }
}

fn items(lexed: &Lexed, body: Range<usize>) -> Vec<RegionItem> {
    let mut items = Vec::new();
    let (mut start, mut krate) = (body.start, None);
    let mut index = lexed.tokens.partition_point(|token| token.start() < body.start);
    while lexed.tokens.get(index).is_some_and(|token| token.start() < body.end) {
        let name = |index: usize| Some(intern(lexed.word(index).trim_start_matches("r#")));
        let is_module = lexed.word(index) == "{" && lexed.before(index, 2) == "mod";
        if is_module {
            krate = name(index - 1);
        } else if (lexed.word(index), lexed.word(index + 1)) == ("use", "crate")
            && lexed.kind(index + 4) == Some(Kind::Ident)
        {
            krate = name(index + 4);
        }
        let is_last = is_module || lexed.word(index) == ";";
        index = lexed.after(index);
        if is_last {
            let end = lexed.tokens[index - 1].end();
            let first = end - lexed.text[start..end].trim_start().len();
            items.push(RegionItem { range: first..end, krate: krate.take(), is_module });
            start = end;
        }
    }
    items
}
