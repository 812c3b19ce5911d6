//! How a judge measures a submission.

use serde::Deserialize;
use std::fmt;

#[derive(Clone, Copy)]
pub struct SizeLimit {
    pub amount: usize,
    pub unit: Unit,
    /// Whether a line end counts twice, as a browser posts it.
    pub crlf: bool,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Unit {
    #[default]
    Bytes,
    Characters,
}

impl SizeLimit {
    /// The size of `text`, in the limit's unit.
    pub fn measure(self, text: &str) -> usize {
        let returns = if self.crlf { text.matches('\n').count() } else { 0 };
        returns
            + match self.unit {
                Unit::Bytes => text.len(),
                Unit::Characters => text.chars().count(),
            }
    }

    pub fn allows(self, size: usize) -> bool {
        size <= self.amount
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Bytes => "bytes",
            Self::Characters => "characters",
        })
    }
}
