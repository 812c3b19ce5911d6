//! The limits on input. Within them, no stage can run out of [`STACK_BYTES`].

pub const MAX_FILE_BYTES: usize = 16 << 20;
/// All the source read for one bundle, and again the text that one file's includes add.
pub const MAX_TOTAL_BYTES: usize = 64 << 20;
/// A syntax tree takes some hundred bytes a token, so dense text reaches this limit first.
pub const MAX_FILE_TOKENS: usize = 4_000_000;
/// Those of all files and expansions together.
pub const MAX_TOTAL_TOKENS: usize = 20_000_000;
pub const MAX_FILES: usize = 20_000;
/// Brackets within brackets, and files within files.
pub const MAX_DEPTH: usize = 256;
/// Operators in one expression or type: each is a level of the syntax tree.
pub const MAX_CHAIN: usize = 10_000;
/// The stack that bundling runs on. Only the pages it touches take memory.
pub const STACK_BYTES: usize = if cfg!(target_pointer_width = "64") { 1 << 30 } else { 1 << 28 };
