//! Works out what code reads at compile time and will not find on the judge: files and variables.

use crate::base::error::{Error, shown};
use crate::defs::{Model, Need};
use crate::project::CrateId;
use crate::syntax::call::MacroCall;
use crate::syntax::literal;
use crate::syntax::token::{TokenList, Tokens};
use std::ops::Range;
use std::path::{Path, PathBuf};

/// Why a value is not known.
pub(in crate::defs) enum Unknown {
    UntilBuilt(Need),
    Fault(Error),
}

impl From<Error> for Unknown {
    fn from(error: Error) -> Self {
        Self::Fault(error)
    }
}

/// What a string is wanted for. A local folder may lead to a file, but not into the bundle.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Path,
    Text,
}

impl Model {
    /// The expression that `call`, of the standard macro `name`, gives in `krate`. None leaves it to the judge.
    pub(in crate::defs) fn value_of_call(
        &self,
        name: &str,
        call: &MacroCall,
        krate: CrateId,
    ) -> Result<Option<String>, Unknown> {
        let variable = || self.variable(&call.tokens, call.arguments.clone(), krate, Purpose::Text);
        Ok(Some(match name {
            "env" => literal::string(&variable()?),
            "option_env" => match variable() {
                Err(Unknown::Fault(_)) => return Ok(None),
                value => format!("Some({})", literal::string(&value?)),
            },
            "include_bytes" => {
                literal::byte_string(&self.sources.read_bytes(&self.path_argument(call, krate)?)?)
            }
            _ => {
                let path = self.path_argument(call, krate)?;
                literal::string(&String::from_utf8(self.sources.read_bytes(&path)?).map_err(
                    |_| {
                        Error::new(format!(
                            "`{}` is not UTF-8, as `include_str!` needs",
                            shown(&path)
                        ))
                        .help("save it as UTF-8, or use `include_bytes!`")
                    },
                )?)
            }
        }))
    }

    /// The file that `call` names. The path starts at the file of the outermost macro call.
    pub(in crate::defs) fn path_argument(
        &self,
        call: &MacroCall,
        krate: CrateId,
    ) -> Result<PathBuf, Unknown> {
        let caller =
            self.location(self.call_site(call.ids().start)).map(|it| it.path).unwrap_or_default();
        Ok(caller.parent().unwrap_or(Path::new("")).join(self.string(
            &call.tokens,
            &call.first_argument(),
            krate,
            Purpose::Path,
        )?))
    }

    /// The value of a literal, or of `concat!`, `stringify!` and `env!` over literals.
    fn string(
        &self,
        tokens: &TokenList,
        trees: &[usize],
        krate: CrateId,
        purpose: Purpose,
    ) -> Result<String, Unknown> {
        let (name, arguments) = match *trees {
            [.., name, bang, group] if tokens.text(bang) == "!" => {
                (tokens.text(name), tokens.inside(group))
            }
            _ => ("", 0..0),
        };
        let spelling = || String::from_iter(trees.iter().map(|&at| tokens.text(at)));
        if let Some(text) = name.is_empty().then(|| literal::concatenated(&spelling())).flatten() {
            return Ok(text);
        }
        match name {
            "concat" => tokens
                .comma_separated(arguments)
                .iter()
                .map(|part| self.string(tokens, part, krate, purpose))
                .collect(),
            "stringify" => Ok(tokens.line(arguments)),
            "env" => self.variable(tokens, arguments, krate, purpose),
            _ => Err(Error::new(
                "the file or variable that is read here cannot be told without compiling",
            )
            .help("name it by a plain string")
            .into()),
        }
    }

    /// A variable that Cargo or the build script sets.
    fn variable(
        &self,
        tokens: &TokenList,
        arguments: Range<usize>,
        krate: CrateId,
        purpose: Purpose,
    ) -> Result<String, Unknown> {
        let argument = tokens.comma_separated(arguments).into_iter().next().unwrap_or_default();
        let (name, package) =
            (self.string(tokens, &argument, krate, Purpose::Text)?, &self.graph[krate].package);
        let folder = match &*name {
            "CARGO_MANIFEST_DIR" => package.folder.as_ref(),
            "OUT_DIR" => package.report().map(|report| &report.out_dir),
            _ => None,
        };
        let folder =
            folder.filter(|_| purpose == Purpose::Path).map(|folder| folder.display().to_string());
        folder.or(package.variables().remove(&name)).ok_or_else(|| match package.awaits_script() {
            true if !name.starts_with("CARGO_") => Unknown::UntilBuilt(Need::BuildScript(krate)),
            _ => Error::new(format!(
                "the variable `{name}` is read at compile time, and is not set on the judge"
            ))
            .help("write its value into the code, or use `option_env!`")
            .into(),
        })
    }
}
