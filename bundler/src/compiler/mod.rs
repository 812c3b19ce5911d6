//! Runs rustc on a finished bundle.

pub mod check;
