//! Moves code that was printed for a solution's root into a module of that root.

use crate::base::text::lexer::{self, Kind};
use crate::project::CrateId;
use crate::relocate::{Layout, names};

pub struct Reroot<'a> {
    module: &'a str,
    /// What the exported macros of the crates that move are named by.
    macro_prefixes: Vec<String>,
}

impl<'a> Reroot<'a> {
    /// Another snippet may have a copy of `crates` too, so their macros get new names.
    pub fn new(module: &'a str, layout: &Layout, crates: &[CrateId]) -> Self {
        let modules = crates.iter().filter_map(|&krate| layout.module_of(krate));
        let macro_prefixes = modules.map(|name| names::exported(name, &[]).into()).collect();
        Self { module, macro_prefixes }
    }

    pub fn apply(&self, code: &str) -> String {
        let Ok(lexed) = lexer::lex(code) else { return code.to_owned() };
        let (mut moved, mut copied) = (String::new(), 0);
        for (index, token) in lexed.tokens.iter().enumerate() {
            let word = if token.kind == Kind::Ident { lexed.word(index) } else { continue };
            let is_path = lexed.word(index + 1) == ":" && lexed.word(index + 2) == ":";
            // Exported macros land in the root wherever they are written.
            let stays = is_path && lexed.word(index + 3).starts_with("__");
            let new = if word == "crate" && !stays && (is_path || lexed.word(index + 1) == "as") {
                format!("crate::{}", self.module)
            } else if self.macro_prefixes.iter().any(|prefix| word.starts_with(prefix)) {
                format!("__{}{word}", self.module)
            } else {
                continue;
            };
            moved.extend([&code[copied..token.start()], &new]);
            copied = token.end();
        }
        moved + &code[copied..]
    }
}
