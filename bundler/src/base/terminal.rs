//! Colour, where standard error is a terminal that understands it.

use std::env;
use std::io::{self, IsTerminal};

#[derive(Clone, Copy)]
pub enum Colour {
    Red = 31,
    Green = 32,
    Yellow = 33,
}

/// Windows' old console would print the escape sequences.
pub fn is_capable() -> bool {
    let is_known =
        ["WT_SESSION", "TERM", "TERM_PROGRAM"].iter().any(|it| env::var_os(it).is_some());
    io::stderr().is_terminal()
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
        && (is_known || !cfg!(windows))
}

pub fn has_colour() -> bool {
    is_capable() && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

pub fn painted(text: &str, colour: Colour) -> String {
    if has_colour() { format!("\x1b[1;{}m{text}\x1b[0m", colour as u8) } else { text.to_owned() }
}
