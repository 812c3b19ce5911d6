//! What the user should know about a result that is delivered all the same.

use std::collections::BTreeSet;
use std::fmt;

pub type Warnings = BTreeSet<Warning>;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Warning {
    pub text: String,
    /// None if the text says itself what to do.
    pub risk: Option<Risk>,
}

/// What may go wrong. A passed check rules out only the first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Risk {
    CompileError,
    OtherMeaning,
}

impl Warning {
    pub fn of(risk: Risk, text: String) -> Self {
        Self { text, risk: Some(risk) }
    }

    /// Whether it says only that the bundle may not compile.
    pub fn is_doubt(&self) -> bool {
        self.risk == Some(Risk::CompileError)
    }
}

impl From<String> for Warning {
    fn from(text: String) -> Self {
        Self { text, risk: None }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)?;
        f.write_str(match self.risk {
            Some(Risk::CompileError) => "; `--check` shows whether the bundle compiles",
            Some(Risk::OtherMeaning) => {
                "; it may compile and behave differently, so run the bundle on a sample"
            }
            None => "",
        })
    }
}
