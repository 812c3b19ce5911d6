//! Fills in what is read at compile time and is not on the judge: `include!` and its kin, `env!`.
//!
//! A call that cannot be filled in stays as it is, and is an error only once it is reached.

use super::Sources;
use crate::base::error::{Error, Result, shown};
use crate::base::syntax::{Tokens, split_commas, string_literal};
use crate::base::text::lexer::{Kind, Lexed};
use crate::base::text::limits::MAX_DEPTH;
use crate::base::text::mapped::{Edit, MappedText};
use crate::base::text::{SourceFile, pack};
use crate::project::Package;
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::ToTokens;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Whether the standard macro `name` fails to compile if its file or variable is not there.
pub fn needs_the_outside(name: &str) -> bool {
    matches!(name, "include" | "include_str" | "include_bytes" | "env")
}

/// `file` with its calls filled in and its lines unmoved; None if there was nothing to do.
pub fn inline(
    file: &Rc<SourceFile>,
    lexed: &Lexed,
    package: &Package,
    sources: &mut Sources,
) -> Result<Option<MappedText>> {
    let edits = edits(file, lexed, package, sources)?;
    Ok((!edits.is_empty()).then(|| MappedText::of(file).edited(edits)))
}

pub fn edits(
    file: &SourceFile,
    lexed: &Lexed,
    package: &Package,
    sources: &mut Sources,
) -> Result<Vec<Edit>> {
    Inliner { package, sources, including: Vec::new() }.edits(file, lexed)
}

/// Why a call of the macro `name` in the file at `path` was not filled in.
pub fn explain(name: &str, arguments: TokenStream, path: &Path, package: &Package) -> Error {
    let mut inliner = Inliner { package, sources: &mut Sources::default(), including: Vec::new() };
    let unfilled = || {
        Error::new(format!(
            "this `{name}!` cannot be filled in, and what it reads is not on the judge"
        ))
        .help("give it a plain string, outside any macro")
    };
    match name {
        "include" => {
            inliner.path(arguments, path).and_then(|path| inliner.sources.read(&path)).err()
        }
        _ => inliner.value(name, arguments, path).err(),
    }
    .unwrap_or_else(unfilled)
}

struct Inliner<'a> {
    package: &'a Package,
    sources: &'a mut Sources,
    including: Vec<PathBuf>,
}

impl Inliner<'_> {
    fn edits(&mut self, file: &SourceFile, lexed: &Lexed) -> Result<Vec<Edit>> {
        let mut edits = Vec::new();
        if !file.text.contains("include") && !file.text.contains("env") {
            return Ok(edits);
        }
        for index in 0..lexed.tokens.len() {
            let name = lexed.word(index);
            let is_call = lexed.word(index + 1) == "!" && lexed.kind(index + 2) == Some(Kind::Open);
            if !is_call || !(needs_the_outside(name) || name == "option_env") {
                continue;
            }
            let (Some(first), Ok(arguments)) =
                (call_start(lexed, index), lexed.inside(index + 2).parse())
            else {
                continue;
            };
            let last = lexed.after(index + 2) - 1;
            if name == "include" {
                let edit = self.include(file, lexed, first..last + 1, arguments);
                edits.extend(
                    edit.map_err(|error| error.at(file.location(lexed.tokens[index].start())))?,
                );
            } else if let Ok(value) = self.value(name, arguments, &file.path) {
                edits.push(Edit::keeping_lines(
                    &file.text,
                    lexed.tokens[first].start()..lexed.tokens[last].end(),
                    &value,
                ));
            }
        }
        Ok(edits)
    }

    /// The expression that a call of `name` yields.
    fn value(&mut self, name: &str, arguments: TokenStream, file: &Path) -> Result<String> {
        Ok(match name {
            "env" => Literal::string(&self.variable(arguments, false)?).to_string(),
            "option_env" => format!("Some({})", Literal::string(&self.variable(arguments, false)?)),
            _ => {
                let path = self.path(arguments, file)?;
                let bytes = self.sources.read_bytes(&path)?;
                if name == "include_bytes" {
                    return Ok(Literal::byte_string(&bytes).to_string());
                }
                let text = String::from_utf8(bytes).map_err(|_| {
                    Error::new(format!("`{}` is not UTF-8, as `include_str!` needs", shown(&path)))
                        .help("save it as UTF-8, or use `include_bytes!`")
                })?;
                Literal::string(&text).to_string()
            }
        })
    }

    /// The edit for the `include!` at the tokens `call`.
    fn include(
        &mut self,
        file: &SourceFile,
        lexed: &Lexed,
        call: std::ops::Range<usize>,
        arguments: TokenStream,
    ) -> Result<Option<Edit>> {
        let Some(path) =
            self.path(arguments, &file.path).ok().and_then(|path| path.canonicalize().ok())
        else {
            return Ok(None);
        };
        if self.including.contains(&path) || self.including.len() > MAX_DEPTH {
            return Err(Error::new(format!(
                "`{}` includes itself, or more than {MAX_DEPTH} files in a row",
                shown(&path)
            ))
            .help("remove one of the `include!` calls"));
        }
        let included = self.sources.read(&path)?;
        self.including.push(path);
        let inner = self.edits(&included, &included.scan()?)?;
        self.including.pop();
        let text = MappedText::of(&included).edited(inner);
        let filled = SourceFile { path: included.path.clone(), text: text.as_str().to_owned() };
        let code = text.edited(pack::one_line(&filled.scan()?));

        let (mut first, mut last) = (call.start, call.end - 1);
        let is_statement = matches!(lexed.before(first, 1), "" | "{" | "}" | ";" | "]")
            && (lexed.word(call.end) == ";" || lexed.word(last) == "}");
        let replacement = match is_statement.then(|| syn::parse_str::<syn::File>(code.as_str())) {
            Some(Ok(items)) => {
                last += usize::from(lexed.word(call.end) == ";");
                // The call's attributes, a `cfg` above all, hold for each item.
                while lexed.before(first, 1) == "]"
                    && lexed.before(lexed.tokens[first - 1].partner(), 1) == "#"
                {
                    first = lexed.tokens[first - 1].partner() - 1;
                }
                let attributes =
                    &file.text[lexed.tokens[first].start()..lexed.tokens[call.start].start()];
                match attributes.parse::<TokenStream>() {
                    Ok(attributes) if !attributes.is_empty() => items
                        .items
                        .iter()
                        .map(|item| format!("{attributes} {} ", item.to_token_stream()))
                        .collect(),
                    _ => code.as_str().to_owned(),
                }
            }
            _ => format!("({})", code.as_str()),
        };
        Ok(Some(Edit::keeping_lines(
            &file.text,
            lexed.tokens[first].start()..lexed.tokens[last].end(),
            &replacement,
        )))
    }

    fn path(&self, arguments: TokenStream, file: &Path) -> Result<PathBuf> {
        let argument = split_commas(arguments).into_iter().next().unwrap_or_default();
        Ok(file.parent().unwrap_or(file).join(self.string(&argument)?))
    }

    /// The value of a literal, or of `concat!` and `env!` over literals.
    fn string(&self, tokens: &[TokenTree]) -> Result<String> {
        let last = tokens.len().wrapping_sub(1);
        let called = tokens.ident_at(last.wrapping_sub(2)).map(ToString::to_string);
        match (called.as_deref(), tokens.group_at(last), tokens) {
            (Some("concat"), Some(group), _) => {
                split_commas(group.stream()).iter().map(|part| self.string(part)).collect()
            }
            (Some("env"), Some(group), _) => self.variable(group.stream(), true),
            (_, _, [token @ TokenTree::Literal(_)]) => {
                Ok(string_literal(token).unwrap_or_else(|| token.to_string()))
            }
            _ => Err(Error::new(
                "the file or variable that is read here cannot be told without compiling",
            )
            .help("name it by a plain string")),
        }
    }

    /// A variable that Cargo sets. A local folder may lead to a file, but not into the bundle.
    fn variable(&self, arguments: TokenStream, is_in_path: bool) -> Result<String> {
        let name = self.string(&split_commas(arguments).into_iter().next().unwrap_or_default())?;
        let folder =
            self.package.folder.as_ref().filter(|_| is_in_path && name == "CARGO_MANIFEST_DIR");
        let value = folder.map(|folder| folder.display().to_string()).or(self
            .package
            .env
            .get(&name)
            .cloned());
        value.ok_or_else(|| match &*name {
            "OUT_DIR" => {
                let package = &self.package.name;
                Error::new(format!("`{package}` needs what its build script writes to `OUT_DIR`, which cannot be inlined"))
                    .help(format!("save the generated code as a source file, or pass `--exclude {package}` if the judge has the crate"))
            }
            _ => Error::new(format!("the variable `{name}` is read at compile time, and is not set on the judge"))
                .help("write its value into the code, or use `option_env!`"),
        })
    }
}

/// Where the call of the macro named at `index` starts; None if it is not the standard one.
fn call_start(lexed: &Lexed, index: usize) -> Option<usize> {
    let follows_separator =
        |index: usize| lexed.before(index, 1) == ":" && lexed.before(index, 2) == ":";
    match lexed.before(index, 3) {
        _ if lexed.before(index, 1) == "$" => None,
        // Docs are dropped, so a README need not be read.
        _ if lexed.before(index, 1) == "="
            && lexed.before(index, 2) == "doc"
            && lexed.before(index, 3) != "let" =>
        {
            None
        }
        _ if !follows_separator(index) => Some(index),
        "std" | "core" if follows_separator(index - 3) => Some(index - 5),
        "std" | "core" => Some(index - 3),
        _ => None,
    }
}
