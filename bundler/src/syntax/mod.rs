//! Tokens with their origins and layout, and syntax trees over them.

pub mod arguments;
pub mod edit;
mod editions;
mod lex_error;
pub mod lexer;
mod limits;
pub mod literal;
pub mod pack;
pub mod token;
pub mod tree;
