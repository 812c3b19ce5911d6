//! Finds where tokens and comments begin and end.
//!
//! The scan keeps comments, pairs brackets without recursion and allocates nothing for a word.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Ident,
    Lifetime,
    Literal,
    /// One character of an operator.
    Punct,
    Open,
    Close,
    Comment,
    DocComment,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    start: u32,
    end: u32,
    /// For a bracket, the index of the other one.
    partner: u32,
}

impl Token {
    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    pub fn partner(self) -> usize {
        self.partner as usize
    }
}

pub struct Lexed<'a> {
    pub text: &'a str,
    pub tokens: Vec<Token>,
    pub comments: Vec<Token>,
}

impl<'a> Lexed<'a> {
    /// The text of the token at `index`; empty past either end.
    pub fn word(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| &self.text[token.range()])
    }

    /// The text of the token `distance` before `index`.
    pub fn before(&self, index: usize, distance: usize) -> &'a str {
        self.word(index.wrapping_sub(distance))
    }

    pub fn kind(&self, index: usize) -> Option<Kind> {
        self.tokens.get(index).map(|token| token.kind)
    }

    /// The index after the token at `index`, or after the group it opens.
    pub fn after(&self, index: usize) -> usize {
        match self.tokens.get(index) {
            Some(token) if token.kind == Kind::Open => token.partner() + 1,
            _ => index + 1,
        }
    }

    /// The text between the bracket at `open` and its partner.
    pub fn inside(&self, open: usize) -> &'a str {
        let token = self.tokens[open];
        &self.text[token.end()..self.tokens[token.partner()].start()]
    }

    /// Tokens and comments together, in order.
    pub fn with_comments(&self) -> impl Iterator<Item = Token> {
        let mut tokens = self.tokens.iter().copied().peekable();
        let mut comments = self.comments.iter().copied().peekable();
        std::iter::from_fn(move || match (tokens.peek(), comments.peek()) {
            (Some(token), Some(comment)) if comment.start < token.start => comments.next(),
            (Some(_), _) => tokens.next(),
            (None, _) => comments.next(),
        })
    }
}

#[derive(Debug)]
pub struct Fault {
    pub offset: usize,
    pub cause: String,
}

/// The tokens of `text`, whose brackets need not be paired.
pub fn lex_loosely(text: &str) -> Option<Lexed<'_>> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(space) = text[at..].find(|c: char| !c.is_ascii_whitespace()) {
        let (kind, len) = next_token(&text[at + space..]).ok()?;
        at += space + len;
        tokens.push(Token { kind, start: (at - len) as u32, end: at as u32, partner: 0 });
    }
    Some(Lexed { text, tokens, comments: Vec::new() })
}

pub fn lex(text: &str) -> Result<Lexed<'_>, Fault> {
    let bytes = text.as_bytes();
    let mut tokens: Vec<Token> = Vec::with_capacity(text.len() / 5);
    let mut comments = Vec::new();
    let mut open_brackets = Vec::new();
    let mut at = shebang_len(text);
    while at < bytes.len() {
        if bytes[at].is_ascii_whitespace() || bytes[at] == 0x0B {
            at += 1;
            continue;
        }
        let fault = |cause: String| Fault { offset: at, cause };
        let (kind, len) = next_token(&text[at..]).map_err(fault)?;
        let mut token = Token { kind, start: at as u32, end: (at + len) as u32, partner: 0 };
        match kind {
            Kind::Open => open_brackets.push(tokens.len()),
            Kind::Close => {
                let close = bytes[at] as char;
                let index =
                    open_brackets.pop().ok_or_else(|| fault(format!("unexpected `{close}`")))?;
                let open = bytes[tokens[index].start()] as char;
                if !matches!((open, close), ('(', ')') | ('[', ']') | ('{', '}')) {
                    let cause = format!("this `{open}` is closed by a `{close}`");
                    return Err(Fault { offset: tokens[index].start(), cause });
                }
                token.partner = index as u32;
                tokens[index].partner = tokens.len() as u32;
            }
            _ => {}
        }
        match kind {
            Kind::Comment | Kind::DocComment => comments.push(token),
            _ => tokens.push(token),
        }
        at += len;
    }
    match open_brackets.pop().map(|index| tokens[index].start()) {
        Some(offset) => Err(Fault {
            offset,
            cause: format!("this `{}` is never closed", bytes[offset] as char),
        }),
        None => Ok(Lexed { text, tokens, comments }),
    }
}

/// The length of a `#!/usr/bin/env ...` first line, without its line end.
pub fn shebang_len(text: &str) -> usize {
    match text.strip_prefix("#!") {
        Some(rest) if !rest.trim_start().starts_with('[') => text.find('\n').unwrap_or(text.len()),
        _ => 0,
    }
}

fn next_token(text: &str) -> Result<(Kind, usize), String> {
    let bytes = text.as_bytes();
    Ok(match *bytes {
        [b'/', b'/', ..] => {
            let line = &text[..text.find('\n').unwrap_or(text.len())];
            let doc =
                line.starts_with("//!") || line.starts_with("///") && !line.starts_with("////");
            (if doc { Kind::DocComment } else { Kind::Comment }, line.len())
        }
        [b'/', b'*', ..] => {
            let len = block_comment_len(bytes).ok_or("this comment is never closed")?;
            let doc = bytes[2] == b'!' || bytes[2] == b'*' && !matches!(bytes[3], b'*' | b'/');
            (if doc { Kind::DocComment } else { Kind::Comment }, len)
        }
        [b'(' | b'[' | b'{', ..] => (Kind::Open, 1),
        [b')' | b']' | b'}', ..] => (Kind::Close, 1),
        [b'"', ..] => (Kind::Literal, quoted_len(text, 0)?),
        [b'\'', ..] => {
            let name = word_len(&text[1..]);
            if name == 0 || bytes.get(1 + name) == Some(&b'\'') {
                (Kind::Literal, quoted_len(text, 0)?)
            } else {
                (Kind::Lifetime, 1 + name)
            }
        }
        [b'0'..=b'9', ..] => (Kind::Literal, number_len(text)),
        [first, ..] if first.is_ascii_punctuation() && !matches!(first, b'_' | b'\\' | b'`') => {
            (Kind::Punct, 1)
        }
        _ => return word_or_prefixed_literal(text),
    })
}

fn word_or_prefixed_literal(text: &str) -> Result<(Kind, usize), String> {
    let len = word_len(text);
    if len == 0 {
        let c = text.chars().next().unwrap_or_default();
        return match c {
            '\u{85}' | '\u{200E}' | '\u{200F}' | '\u{2028}' | '\u{2029}' => {
                Ok((Kind::Comment, c.len_utf8()))
            }
            _ => Err(format!("the character {c:?} (U+{:04X}) cannot stand here", c as u32)),
        };
    }
    Ok(match (&text.as_bytes()[..len], text.as_bytes().get(len)) {
        (b"b" | b"c", Some(b'"')) | (b"b", Some(b'\'')) => (Kind::Literal, quoted_len(text, len)?),
        (b"r" | b"br" | b"cr", Some(b'"' | b'#')) => {
            let hashes = text[len..].bytes().take_while(|&byte| byte == b'#').count();
            let body = len + hashes + 1;
            if text[len + hashes..].starts_with('"') {
                let end = format!("\"{}", "#".repeat(hashes));
                let inner = text[body..].find(&end).ok_or("this string is never closed")?;
                (Kind::Literal, body + inner + end.len())
            } else {
                (Kind::Ident, len + 1 + word_len(&text[len + 1..]))
            }
        }
        _ => (Kind::Ident, len),
    })
}

fn word_len(text: &str) -> usize {
    let ascii =
        text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    text.find(|c| !unicode_ident::is_xid_continue(c)).unwrap_or(text.len())
}

fn number_len(text: &str) -> usize {
    let whole = word_len(text);
    match text[whole..].strip_prefix('.') {
        Some(rest) if rest.starts_with(|c: char| c.is_ascii_digit()) => whole + 1 + word_len(rest),
        Some(rest) if !rest.starts_with('.') && word_len(rest) == 0 => whole + 1,
        _ => whole,
    }
}

/// The length of a string or character literal whose opening quote is at `quote_at`.
fn quoted_len(text: &str, quote_at: usize) -> Result<usize, &'static str> {
    let bytes = text.as_bytes();
    let quote = bytes[quote_at];
    let mut at = quote_at + 1;
    while at < bytes.len() && (quote == b'"' || bytes[at] != b'\n') {
        match bytes[at] {
            b'\\' => at += 2,
            byte if byte == quote => return Ok(at + 1 + word_len(&text[at + 1..])),
            _ => at += 1,
        }
    }
    Err("this quote is never closed")
}

fn block_comment_len(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        match bytes.get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" if depth == 1 => return Some(at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

const OPERATORS: [&str; 25] = [
    "&&", "||", "<<", ">>", "+=", "-=", "*=", "/=", "%=", "^=", "&=", "|=", "<<=", ">>=", "==",
    "!=", ">=", "<=", "..", "...", "..=", "::", "->", "=>", "<-",
];

/// Whether `text` is one of the operators of more than one character.
pub fn is_operator(text: &str) -> bool {
    OPERATORS.contains(&text)
}

/// Keywords that can be no segment of a path, in any edition.
pub fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "as" | "break"
            | "const"
            | "continue"
            | "dyn"
            | "else"
            | "enum"
            | "extern"
            | "false"
            | "fn"
            | "for"
            | "if"
            | "impl"
            | "in"
            | "let"
            | "loop"
            | "match"
            | "mod"
            | "move"
            | "mut"
            | "pub"
            | "ref"
            | "return"
            | "static"
            | "struct"
            | "trait"
            | "true"
            | "type"
            | "unsafe"
            | "use"
            | "where"
            | "while"
            | "_"
    )
}
