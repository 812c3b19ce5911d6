//! Reads and lexes the files of a module's children on other threads, while the earlier ones are
//! collected. syn's trees cannot change threads, so the collector parses each itself.

use super::module_file::ModuleFolder;
use crate::base::edition::Edition;
use crate::base::name::Name;
use crate::base::read_log::ReadLog;
use crate::base::text::{SourceFile, decode};
use crate::defs::model::sources;
use crate::syntax::item::{Items, Node};
use crate::syntax::lexer;
use crate::syntax::token::{self, FileTokens, TokenId};
use std::sync::mpsc::{self, Receiver};
use std::thread;

/// Fewer files are not worth a thread.
const FEWEST_FILES: usize = 4;
/// Lexing a file takes about twice as long as collecting it.
const THREADS: usize = 2;
/// How many lexed files each thread may have waiting for the collector.
const LEAD: usize = 8;

pub(super) struct ReadAhead {
    /// The first token of each `mod` item, in order.
    modules: Vec<TokenId>,
    received: usize,
    /// The threads take the modules in turns.
    results: Vec<Receiver<Option<LexedModule>>>,
}

pub(super) struct LexedModule {
    pub file: SourceFile,
    /// Its size before decoding.
    pub bytes: usize,
    pub tokens: FileTokens,
    pub folder: ModuleFolder,
}

impl ReadAhead {
    /// Starts on each `mod name;` among `items` that has no attributes.
    pub fn start(
        items: &Items,
        folder: &ModuleFolder,
        edition: Option<Edition>,
        log: &ReadLog,
    ) -> Option<Self> {
        let is_plain_module = |node: &&Node| matches!(node.item(), Some(syn::Item::Mod(it)) if it.content.is_none() && it.attrs.is_empty());
        let modules: Vec<_> = items.nodes.iter().filter(is_plain_module).collect();
        if modules.len() < FEWEST_FILES {
            return None;
        }
        let spawn = |first: usize| {
            let names: Vec<_> =
                modules[first..].iter().step_by(THREADS).map(|it| it.name()).collect();
            let (folder, log, (sender, results)) =
                (folder.clone(), log.clone(), mpsc::sync_channel(LEAD));
            let send = move |name| sender.send(lex(name, &folder, edition, &log)).ok();
            thread::Builder::new().spawn(move || names.into_iter().try_for_each(send)).ok()?;
            Some(results)
        };
        let results = (0..THREADS).map(spawn).collect::<Option<_>>()?;
        Some(Self {
            modules: modules.iter().map(|it| it.first_id()).collect(),
            received: 0,
            results,
        })
    }

    /// None if `module` is not the next of its modules.
    pub fn take(&mut self, module: &Node) -> Option<LexedModule> {
        self.modules.get(self.received).filter(|&&next| next == module.first_id())?;
        self.received += 1;
        self.results[(self.received - 1) % THREADS].recv().ok()?
    }
}

/// None on any fault, which the collector then meets itself and reports.
fn lex(
    name: Name,
    folder: &ModuleFolder,
    edition: Option<Edition>,
    log: &ReadLog,
) -> Option<LexedModule> {
    let (path, folder) = folder.find(name, None, log).ok()?;
    let contents = sources::builtin_bytes(&path).or_else(|| decode::read_bytes(&path).ok())?;
    let (bytes, file) = (contents.len(), decode::decode(&path, contents).ok()?);
    let tokens = token::tokens_of(&lexer::lex_within_limits(&file.text, |_| None).ok()?, edition);
    Some(LexedModule { file, bytes, tokens, folder })
}
