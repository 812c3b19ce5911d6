//! Text, tokens, syntax, errors and editions. Nothing here knows of crates.

pub mod arguments;
pub mod cache;
pub mod console;
pub mod edit;
pub mod edition;
pub mod error;
pub mod file;
pub mod literal;
pub mod name;
pub mod read_log;
pub mod std_names;
pub mod syntax;
pub mod text;
pub mod token;
