//! Reads files into token lists, and leads from any token back to its file.

use crate::base::edition::Edition;
use crate::base::error::{Error, Location, Result};
use crate::base::read_log::ReadLog;
use crate::base::text::limits::{MAX_FILES, MAX_TOTAL_BYTES, MAX_TOTAL_TOKENS};
use crate::base::text::mapped::MappedText;
use crate::base::text::{SourceFile, decode};
use crate::defs::{CallId, Model};
use crate::project::{CrateId, builtin};
use crate::syntax::lexer;
use crate::syntax::token::{self, Token, TokenId, TokenList};
use elsa::FrozenVec;
use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub struct Sources {
    pub(in crate::defs) log: ReadLog,
    files_read: Cell<usize>,
    bytes_read: Cell<usize>,
    /// In the order of their ids.
    lists: FrozenVec<Box<(Rc<TokenList>, Origin)>>,
    firsts: RefCell<Vec<TokenId>>,
    next: Cell<TokenId>,
}

pub enum Origin {
    File(FileText),
    Expansion(CallId),
}

pub struct FileText {
    pub krate: CrateId,
    pub tokens: Rc<TokenList>,
    /// Where each token starts. One that was put in shares the offset of the next.
    offsets: Vec<u32>,
    pub mapped: MappedText,
    /// The files whose `include!` calls lead to it, and then itself; empty if none does.
    pub includers: Vec<PathBuf>,
}

impl FileText {
    pub fn text(&self) -> &str {
        self.mapped.as_str()
    }

    /// Where `token` is in the text.
    pub fn bytes(&self, token: TokenId) -> Range<usize> {
        let index = self.tokens.index(token);
        let Some(&start) = self.offsets.get(index) else { return 0..0 };
        let put_in = self.offsets[index + 1..].iter().take_while(|&&next| next == start).count();
        start as usize..start as usize + self.tokens[index + put_in].text.len()
    }

    pub fn location(&self, token: TokenId) -> Option<Location> {
        self.mapped.location(self.bytes(token).start)
    }
}

impl Sources {
    pub(in crate::defs) fn new(log: &ReadLog) -> Self {
        Self {
            log: log.clone(),
            files_read: Cell::new(0),
            bytes_read: Cell::new(0),
            lists: FrozenVec::new(),
            firsts: RefCell::default(),
            next: Cell::new(TokenId::FIRST),
        }
    }

    pub(in crate::defs) fn read(&self, path: &Path) -> Result<MappedText> {
        let bytes =
            builtin::file(path).map_or_else(|| self.read_bytes(path), |it| Ok(it.into()))?;
        let file: SourceFile = decode::decode(path, bytes)?;
        Ok(MappedText::of(&Rc::new(file)))
    }

    pub(in crate::defs) fn is_over_the_limit(&self) -> bool {
        self.files_read.get() > MAX_FILES || self.bytes_read.get() > MAX_TOTAL_BYTES
    }

    pub(in crate::defs) fn read_bytes(&self, path: &Path) -> Result<Vec<u8>> {
        self.log.add(path);
        self.files_read.update(|count| count + 1);
        if self.is_over_the_limit() {
            let limit = format!("{MAX_FILES} files or {} MiB", MAX_TOTAL_BYTES >> 20);
            return Err(Error::new(format!("the source is over the limit of {limit} in all"))
                .help("look for a file that is included many times, or split the library"));
        }
        let bytes = decode::read_bytes(path)?;
        self.bytes_read.update(|count| count + bytes.len());
        Ok(bytes)
    }

    /// The tokens of `mapped`, which is code of `krate`.
    pub(in crate::defs) fn add_file(
        &self,
        mapped: MappedText,
        krate: CrateId,
        edition: Option<Edition>,
        includers: Vec<PathBuf>,
    ) -> Result<Rc<TokenList>> {
        let lexed = lexer::lex_within_limits(mapped.as_str(), |at| mapped.location(at))?;
        let (tokens, offsets) = token::tokens_of(&lexed, edition);
        if self.token_count() + tokens.len() > MAX_TOTAL_TOKENS {
            let cause = format!("the source is over the limit of {MAX_TOTAL_TOKENS} tokens in all");
            let error = Error::new(cause).at(mapped.location(0));
            return Err(error.help("write large tables as strings, or split the library"));
        }

        Ok(self.add(tokens, |list| {
            Origin::File(FileText { krate, tokens: list.clone(), offsets, mapped, includers })
        }))
    }

    pub(in crate::defs) fn add(
        &self,
        tokens: Vec<Token>,
        origin: impl FnOnce(&Rc<TokenList>) -> Origin,
    ) -> Rc<TokenList> {
        let list = Rc::new(TokenList { first: self.next.get(), tokens });
        // One id is left free, so that no two lists seem to run on into each other.
        self.next.set(list.id(list.len() + 1));
        self.firsts.borrow_mut().push(list.first);
        self.lists.push(Box::new((list.clone(), origin(&list))));
        list
    }

    /// More than the index of any token so far.
    pub fn token_count(&self) -> usize {
        self.next.get().index()
    }

    /// The list that `token` is in.
    pub fn list_at(&self, token: TokenId) -> (&Rc<TokenList>, &Origin) {
        let index = self.firsts.borrow().partition_point(|&first| first <= token) - 1;
        let (list, origin) = &self.lists[index];
        (list, origin)
    }

    pub fn token(&self, id: TokenId) -> &Token {
        let list = self.list_at(id).0;
        &list[list.index(id)]
    }

    pub fn file_at(&self, token: TokenId) -> Option<&FileText> {
        match self.list_at(token).1 {
            Origin::File(file) => Some(file),
            Origin::Expansion(_) => None,
        }
    }

    /// The expansion that `token` is part of.
    pub fn call_at(&self, token: TokenId) -> Option<CallId> {
        match self.list_at(token).1 {
            Origin::Expansion(call) => Some(*call),
            Origin::File(_) => None,
        }
    }
}

impl Model {
    /// The file's token that `token` is a copy of, or else the call that made it up.
    pub fn written(&self, mut token: TokenId) -> (&FileText, TokenId) {
        loop {
            match self.sources.list_at(token) {
                (_, Origin::File(file)) => return (file, token),
                (list, Origin::Expansion(call)) => {
                    let made_up_by = || self.calls.get(call.0 as usize).map(|it| it.replaced.start);
                    token = list[list.index(token)]
                        .origin
                        .or_else(made_up_by)
                        .unwrap_or(TokenId::FIRST);
                }
            }
        }
    }

    /// Whether two tokens are copies of neighbours in a file, with no space between them.
    pub fn are_adjacent(&self, left: TokenId, right: TokenId) -> bool {
        let original = |token: TokenId| {
            let written = self.written(token).1;
            (self.sources.token(written).text == self.sources.token(token).text).then_some(written)
        };
        original(left).zip(original(right)).is_some_and(|(left, right)| {
            left.plus(1) == right && self.sources.token(right).gap == token::Gap::NONE
        })
    }

    /// The edition by whose rules `token` is read.
    pub fn edition_at(&self, token: TokenId) -> Option<Edition> {
        self.graph[self.written(token).0.krate].edition
    }

    /// The outermost macro call that `token` comes from, or else `token` itself.
    pub fn call_site(&self, token: TokenId) -> TokenId {
        let outermost =
            self.sources.call_at(token).and_then(|call| self.enclosing_calls(call).last());
        outermost.map_or(token, |call| self[call].replaced.start)
    }
}
