//! Text, files, names, errors and editions. Nothing here knows of crates.

pub mod cache;
pub mod edition;
pub mod error;
pub mod file;
pub mod name;
pub mod read_log;
pub mod reaper;
pub mod report;
pub mod std_names;
pub mod terminal;
pub mod text;
pub mod warning;
