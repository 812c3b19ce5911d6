//! Tokens with their origins and layout, and syn's trees over them. Only this folder calls the parser.
//!
//! A tree is parsed from a token list, not from text, so files and expansions are alike. Each span
//! in it is the index of a token there; see [`spans`].

pub mod call;
pub mod descendants;
pub mod edit;
mod editions;
mod feed;
pub mod format_string;
pub mod fragment;
pub mod function;
pub mod generate;
pub mod item;
pub mod layout;
mod lex_error;
pub mod lexer;
mod limits;
pub mod literal;
pub mod meta;
pub mod pack;
pub mod parse;
pub mod spans;
pub mod token;
pub mod use_tree;
