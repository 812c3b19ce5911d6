//! Lexes the files of a module's children on another thread, while the earlier ones are collected.
//!
//! A result is used only if the collector reads the very same text, so a wrong guess costs only time.

use super::module_file::ModuleFolder;
use crate::base::edition::Edition;
use crate::base::name::Name;
use crate::base::text::decode;
use crate::project::builtin;
use crate::syntax::item::Items;
use crate::syntax::lexer;
use crate::syntax::token::{self, FileTokens};
use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::thread;

/// Fewer files are not worth a thread.
const FEWEST_FILES: usize = 4;
/// How many lexed files may wait for the collector.
const LEAD: usize = 16;

pub(super) struct ReadAhead {
    /// The modules whose results are still to be received, in order.
    names: VecDeque<Name>,
    results: Receiver<Option<(String, FileTokens)>>,
}

impl ReadAhead {
    /// Starts on each `mod name;` among `items` that has no attributes.
    pub fn start(items: &Items, folder: &ModuleFolder, edition: Option<Edition>) -> Option<Self> {
        let plain_modules = items.nodes.iter().filter(|node| {
            matches!(node.item(), Some(syn::Item::Mod(it)) if it.content.is_none() && it.attrs.is_empty())
        });
        let names: VecDeque<_> = plain_modules.map(|node| node.name()).collect();
        if names.len() < FEWEST_FILES {
            return None;
        }
        let files: Vec<_> = names.iter().map(|name| folder.candidates(name)).collect();
        let (sender, results) = mpsc::sync_channel(LEAD);
        let work = move || files.into_iter().try_for_each(|it| sender.send(lex(it, edition)).ok());
        thread::Builder::new().spawn(work).ok()?;
        Some(Self { names, results })
    }

    /// The tokens of the module `name`, if its file had `text`.
    pub fn take(&mut self, name: Name, text: &str) -> Option<FileTokens> {
        let skipped = self.names.iter().position(|&it| it == name)?;
        self.names.drain(..=skipped);
        let (lexed_text, tokens) = self.results.iter().nth(skipped)??;
        (lexed_text == text).then_some(tokens)
    }
}

/// None on any fault, which the collector then meets itself and reports.
fn lex(candidates: [PathBuf; 2], edition: Option<Edition>) -> Option<(String, FileTokens)> {
    let text = match builtin::file(&candidates[0]) {
        Some(text) => text.to_owned(),
        None => {
            let path = candidates.iter().find(|path| path.is_file())?;
            decode::decode(path, decode::read_bytes(path).ok()?).ok()?.text
        }
    };
    let tokens = token::tokens_of(&lexer::lex_within_limits(&text, |_| None).ok()?, edition);
    Some((text, tokens))
}
