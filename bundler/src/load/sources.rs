//! Reads and parses files, and leads from a span back to the file and line.

use super::{externals, skeleton};
use crate::base::edition::Edition;
use crate::base::error::{Error, Location, Result};
use crate::base::read_log::ReadLog;
use crate::base::text::limits::{MAX_FILES, MAX_TOTAL_BYTES};
use crate::base::text::mapped::MappedText;
use crate::base::text::{SourceFile, decode, lexer, syntax_error};
use crate::project::{Crate, builtin};
use crate::relocate::editions::escape_2015;
use proc_macro2::{LineColumn, Span, TokenStream};
use std::cell::Cell;
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;
use syn::parse::Parse;

#[derive(Default)]
pub struct Sources {
    log: ReadLog,
    files_read: usize,
    bytes_read: usize,
    parsed: Vec<ParsedText>,
    /// The entry of `parsed` that was last asked for.
    recent: Cell<usize>,
    bodies: Vec<Body>,
}

struct ParsedText {
    /// Any span in it.
    probe: Span,
    origin: Origin,
}

enum Origin {
    Solution(MappedText),
    /// Text with the same lines as `file` has from `start` on.
    Library {
        file: Rc<SourceFile>,
        start: LineColumn,
    },
}

/// A function body that is not parsed yet.
struct Body {
    file: Rc<SourceFile>,
    /// `file`, with its includes filled in.
    text: Rc<SourceFile>,
    range: Range<usize>,
    start: LineColumn,
}

const FILE_START: LineColumn = LineColumn { line: 1, column: 0 };

impl Sources {
    pub fn new(log: &ReadLog) -> Self {
        Self { log: log.clone(), ..Self::default() }
    }

    pub fn read(&mut self, path: &Path) -> Result<Rc<SourceFile>> {
        match builtin::file(path) {
            Some(text) => decode::decode(path, text.into()).map(Rc::new),
            None => decode::decode(path, self.read_bytes(path)?).map(Rc::new),
        }
    }

    pub fn read_bytes(&mut self, path: &Path) -> Result<Vec<u8>> {
        self.log.add(path);
        self.files_read += 1;
        if self.files_read > MAX_FILES || self.bytes_read > MAX_TOTAL_BYTES {
            let limit = format!("{MAX_FILES} files or {} MiB", MAX_TOTAL_BYTES >> 20);
            return Err(Error::new(format!("the source is over the limit of {limit} in all"))
                .help("look for a file that is included many times, or split the library"));
        }
        let bytes = decode::read_bytes(path)?;
        self.bytes_read += bytes.len();
        Ok(bytes)
    }

    /// Parses so that a span's byte range is its place in `solution`.
    pub fn parse_solution(&mut self, solution: &MappedText) -> Result<syn::File> {
        self.parse(solution.as_str(), Origin::Solution(solution.clone()), None)
    }

    /// Parses all but the function bodies, which [`Self::fill_body`] adds on demand.
    pub(super) fn parse_library_file(
        &mut self,
        file: &Rc<SourceFile>,
        krate: &Crate,
        keep_docs: bool,
    ) -> Result<syn::File> {
        let mut lexed = file.scan()?;
        let inlined = externals::inline(file, &lexed, &krate.package, self)?;
        let text = inlined.map_or_else(
            || file.clone(),
            |text| Rc::new(SourceFile { path: file.path.clone(), text: text.as_str().to_owned() }),
        );
        if !Rc::ptr_eq(&text, file) {
            lexed = text.scan()?;
        }
        let outline = skeleton::outline(&lexed, keep_docs, |range, start| {
            self.bodies.push(Body { file: file.clone(), text: text.clone(), range, start });
            self.bodies.len() - 1
        });
        let origin = || Origin::Library { file: file.clone(), start: FILE_START };
        // The outline has the file's lines but not its columns, so an error is found again.
        self.parse(&outline, origin(), krate.edition)
            .or_else(|_| self.parse(&text.text, origin(), krate.edition))
    }

    /// Parses the body that `block` stands for, if it is a stand-in.
    pub(super) fn fill_body(
        &mut self,
        block: &mut syn::Block,
        edition: Option<Edition>,
    ) -> Result<()> {
        if let Some(body) = skeleton::body_number(block).and_then(|number| self.bodies.get(number))
        {
            let (text, range) = (body.text.clone(), body.range.clone());
            let origin = Origin::Library { file: body.file.clone(), start: body.start };
            *block = self.parse(&text.text[range], origin, edition)?;
        }
        Ok(())
    }

    fn parse<T: Parse>(
        &mut self,
        text: &str,
        origin: Origin,
        edition: Option<Edition>,
    ) -> Result<T> {
        let tokens = match lexer::shebang_len(text) {
            0 => text.parse::<TokenStream>(),
            len => format!("{:len$}{}", "", &text[len..]).parse(),
        };
        let mut tokens = tokens.map_err(|error| {
            syntax_error(&"this literal or comment is not valid").at(origin.location(error.span()))
        })?;
        if edition == Some(Edition::E2015) {
            tokens = escape_2015(tokens);
        }
        let probe = first_span(&mut tokens);
        let parsed = syn::parse2(tokens).map_err(|error| {
            let at_end = error.span().byte_range() == (0..0);
            let location = if at_end { origin.end_of(text) } else { origin.location(error.span()) };
            syntax_error(&error).at(location)
        });
        self.parsed.extend(probe.map(|probe| ParsedText { probe, origin }));
        parsed
    }

    pub fn location(&self, span: Span) -> Option<Location> {
        let holds = |&index: &usize| {
            self.parsed.get(index).is_some_and(|text| text.probe.join(span).is_some())
        };
        let index = [self.recent.get()].into_iter().chain(0..self.parsed.len()).find(holds)?;
        self.recent.set(index);
        self.parsed[index].origin.location(span)
    }

    /// The place of `span` in the flattened solution, if it is there.
    pub fn solution_range(&self, span: Span) -> Option<Range<usize>> {
        let solution =
            self.parsed.iter().find(|text| matches!(text.origin, Origin::Solution(_)))?;
        solution.probe.join(span).map(|_| span.byte_range())
    }
}

/// The span of the first token. Cloning the stream to look would copy every token.
fn first_span(tokens: &mut TokenStream) -> Option<Span> {
    let trees: Vec<_> = std::mem::take(tokens).into_iter().collect();
    let span = trees.first().map(|tree| tree.span());
    *tokens = trees.into_iter().collect();
    span
}

impl Origin {
    fn location(&self, span: Span) -> Option<Location> {
        match self {
            Self::Solution(text) => text.location(span.byte_range().start),
            Self::Library { file, start } => {
                let LineColumn { line, column } = span.start();
                let column = column + if line == 1 { start.column } else { 0 };
                let line = start.line + line - 1;
                let line_text = file.text.lines().nth(line - 1)?.to_owned();
                let offset = line_text.char_indices().nth(column).map_or(0, |(offset, _)| offset);
                Some(Location { path: file.path.clone(), line, offset, line_text })
            }
        }
    }

    fn end_of(&self, text: &str) -> Option<Location> {
        match self {
            Self::Solution(mapped) => mapped.location(text.trim_end().len().saturating_sub(1)),
            Self::Library { file, .. } => Some(file.location(file.text.trim_end().len())),
        }
    }
}
