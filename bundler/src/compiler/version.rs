//! Releases of Rust.

use crate::base::edition::Edition;
use std::fmt;

/// The release 1.N, whatever its patch number.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub u16);

impl Version {
    /// The version that `text` starts with, as in `1.75`, `1.75.0` or `1.75-x86_64-apple-darwin`.
    pub fn parse(text: &str) -> Option<Self> {
        let minor = text.trim().strip_prefix("1.")?.split(|c: char| !c.is_ascii_digit()).next()?;
        minor.parse().ok().map(Self)
    }

    /// The first that has `edition`.
    pub fn of(edition: Edition) -> Self {
        Self(match edition {
            Edition::E2015 => 0,
            Edition::E2018 => 31,
            Edition::E2021 => 56,
            Edition::E2024 => 85,
        })
    }

    pub fn has(self, edition: Edition) -> bool {
        self >= Self::of(edition)
    }

    pub fn newest_edition(self) -> Edition {
        let editions = [Edition::E2024, Edition::E2021, Edition::E2018];
        editions.into_iter().find(|&edition| self.has(edition)).unwrap_or(Edition::E2015)
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "1.{}", self.0)
    }
}
