//! Reads files into token lists, and leads from any token back to its file.

use super::{CallId, Model};
use crate::base::edition::Edition;
use crate::base::error::{Error, Location, Result};
use crate::base::name::{Name, intern};
use crate::base::read_log::ReadLog;
use crate::base::text::limits::{MAX_FILES, MAX_TOTAL_BYTES, check_nesting};
use crate::base::text::mapped::MappedText;
use crate::base::text::{SourceFile, decode, lexer, syntax_error};
use crate::base::token::{self, Gap, Kind, Token, TokenId, TokenList, Tokens};
use crate::project::{CrateId, builtin};
use elsa::FrozenVec;
use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub struct Sources {
    pub(super) log: ReadLog,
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
    /// What the tokens are slices of.
    pub text: Name,
    pub mapped: MappedText,
    /// The files whose `include!` calls lead to it, and then itself; empty if none does.
    pub includers: Vec<PathBuf>,
}

impl FileText {
    /// Where `token` is in the text.
    pub fn bytes(&self, token: TokenId) -> Range<usize> {
        let offset = |token: &Token| {
            let start = token.text.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
            (start < self.text.len()).then(|| start..start + token.text.len())
        };
        self.tokens[self.tokens.index(token)..].iter().find_map(offset).unwrap_or(0..0)
    }

    pub fn location(&self, token: TokenId) -> Option<Location> {
        self.mapped.location(self.bytes(token).start)
    }
}

impl Sources {
    pub(super) fn new(log: &ReadLog) -> Self {
        Self {
            log: log.clone(),
            files_read: Cell::new(0),
            bytes_read: Cell::new(0),
            lists: FrozenVec::new(),
            firsts: RefCell::default(),
            next: Cell::new(TokenId::FIRST),
        }
    }

    pub(super) fn read(&self, path: &Path) -> Result<MappedText> {
        let bytes = match builtin::file(path) {
            Some(text) => text.into(),
            None => self.read_bytes(path)?,
        };
        let file: SourceFile = decode::decode(path, bytes)?;
        Ok(MappedText::of(&Rc::new(file)))
    }

    pub(super) fn is_over_the_limit(&self) -> bool {
        self.files_read.get() > MAX_FILES || self.bytes_read.get() > MAX_TOTAL_BYTES
    }

    pub(super) fn read_bytes(&self, path: &Path) -> Result<Vec<u8>> {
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
    pub(super) fn add_file(
        &self,
        mapped: MappedText,
        krate: CrateId,
        edition: Option<Edition>,
        includers: Vec<PathBuf>,
    ) -> Result<Rc<TokenList>> {
        let text = intern(mapped.as_str());
        let lexed = lexer::lex(text)
            .map_err(|fault| syntax_error(&fault.cause).at(mapped.location(fault.offset)))?;
        check_nesting(&lexed).map_err(|(offset, error)| error.at(mapped.location(offset)))?;
        let mut tokens = token::tokens_of(&lexed, edition);
        if edition == Some(Edition::E2015) {
            name_anonymous_parameters(&mut tokens);
        }
        Ok(self.add(tokens, |list| {
            Origin::File(FileText { krate, tokens: list.clone(), text, mapped, includers })
        }))
    }

    pub(super) fn add(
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

/// Edition 2015 lets a trait's methods have parameters without names. They get `_`.
fn name_anonymous_parameters(tokens: &mut Vec<Token>) {
    let next = |from: usize, wanted: &str| {
        let trees = std::iter::successors(Some(from), |&at| Some(tokens.after(at)));
        let mut trees = trees.take_while(|&at| !matches!(tokens.text(at), "" | ";" | "}"));
        trees.find(|&at| tokens.text(at) == wanted && !tokens.before(at, 1).starts_with("Fn"))
    };
    let traits =
        (0..tokens.len()).filter(|&at| tokens.text(at) == "trait" && tokens.before(at, 1) != "$");
    let members =
        traits.filter_map(|at| next(at, "{")).flat_map(|open| tokens.trees(tokens.inside(open)));
    let lists = members.filter(|&at| tokens.text(at) == "fn").filter_map(|at| next(at, "("));
    let mut anonymous = Vec::new();
    for open in lists {
        let mut angles = 0;
        let trees = tokens.trees(tokens.inside(open));
        let parameters = trees.split(|&at| {
            angles += i32::from(tokens.text(at) == "<");
            angles -= i32::from(tokens.text(at) == ">" && tokens.before(at, 1) != "-");
            angles == 0 && tokens.text(at) == ","
        });
        let shows_a_name = |&at: &usize| match tokens.text(at) {
            ":" => !tokens.is_path_separator(at) && !tokens.is_path_separator(at - 1),
            word => word == "self" || word == "$",
        };
        anonymous.extend(
            parameters
                .filter(|it| !it.iter().any(shows_a_name))
                .filter_map(|it| it.first().copied()),
        );
    }
    for &at in anonymous.iter().rev() {
        let gap = std::mem::replace(&mut tokens[at].gap, Gap::SPACE);
        tokens.splice(
            at..at,
            [Token::new(Kind::Ident, "_", gap), Token::new(Kind::Punct, ":", Gap::NONE)],
        );
    }
    token::pair_brackets(tokens);
}
