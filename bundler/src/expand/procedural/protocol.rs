//! The text that the driver is given, and the tokens that it answers with.

use super::Invocation;
use crate::base::name::intern;
use crate::expand::grouping;
use crate::syntax::layout;
use crate::syntax::pack::would_merge;
use crate::syntax::token::{Flags, Fragment, Gap, Kind, Mark, Token, pair_brackets};
use rustc_hash::FxHashMap;

const CALL: &str = "macros::snipbundle_run! { ";
/// Stands for `$crate`, which no text can spell.
const DOLLAR_CRATE: &str = "__dollar_crate";

pub(super) struct Request {
    pub source: String,
    /// Each token that was sent, by its offset from the start of the call's arguments.
    sent: FxHashMap<usize, Token>,
    /// The offset of each closing bracket, by that of its partner.
    partners: FxHashMap<usize, usize>,
}

impl Request {
    pub fn new(call: &Invocation) -> Self {
        let source = format!("{CALL}{}", call.declaration.function);
        let mut request =
            Self { source, sent: FxHashMap::default(), partners: FxHashMap::default() };
        for tokens in [call.arguments, call.input] {
            request.source += " { ";
            request.write(tokens);
            request.source += "\n}";
        }
        request.source += " }\n";
        request
    }

    fn write(&mut self, tokens: &[Token]) {
        let (mut previous, mut open): (Option<&Token>, _) = (None, Vec::new());
        for token in tokens.iter().filter(|token| !token.text.is_empty()) {
            let text = if token.text == "$crate" { DOLLAR_CRATE } else { token.text };
            self.source += match previous {
                Some(previous) if previous.kind == Kind::DocComment => "\n",
                Some(previous) if previous.flags.contains(Flags::JOINT) => "",
                Some(previous)
                    if would_merge((previous.kind, previous.text), (token.kind, text)) =>
                {
                    " "
                }
                _ if token.gap == Gap::NONE => "",
                _ => " ",
            };
            let offset = self.source.len() - CALL.len();
            self.sent.insert(offset, *token);
            match token.kind {
                Kind::Open => open.push(offset),
                Kind::Close if text != ";" => {
                    self.partners.extend(open.pop().map(|it| (it, offset)))
                }
                _ => {}
            }
            self.source += text;
            previous = Some(token);
        }
    }

    /// Reads lines of a kind, an offset, a length and a token.
    pub fn read_reply(&self, mut reply: &str, private: Mark) -> Vec<Token> {
        let (mut tokens, mut open) = (Vec::<Token>::new(), Vec::new());
        while let Some((code, offset, text, rest)) = read_line(reply) {
            reply = rest;
            let kind = match code {
                "o" => Kind::Open,
                "c" => Kind::Close,
                "l" => Kind::Literal,
                "i" | "h" => Kind::Ident,
                _ => Kind::Punct,
            };
            let mut token = Token::new(kind, intern(text), Gap::SPACE);
            token.flags.set(Flags::JOINT, code == "j");
            token.flags.set(Flags::LATER_KEYWORD, text == "gen" || text == "try");
            token.fragment = text.is_empty().then_some(Fragment::Tt);
            token.mark = if code == "h" { private } else { Mark::WRITTEN };
            let mut offset = offset;
            match kind {
                Kind::Open => open.push(offset),
                // A group that the macro has rebuilt has one span, which starts at the opening bracket.
                Kind::Close => {
                    offset = open.pop().flatten().and_then(|it| self.partners.get(&it).copied())
                }
                _ => {}
            }
            // A procedural macro sees a lifetime as two tokens, and a negative number as one.
            if let Some((quote, at)) =
                tokens.pop_if(|last| last.text == "'").map(|it| (it, it.width))
            {
                (token.kind, token.text) =
                    (Kind::Lifetime, intern(&format!("{}{text}", quote.text)));
                offset = Some(at as usize);
            } else if let Some(number) = token.text.strip_prefix('-').filter(|_| code == "l") {
                tokens.push(Token::new(Kind::Punct, "-", Gap::SPACE));
                token.text = number;
            }
            let is_same = |sent: &&Token| sent.text == token.text || text == DOLLAR_CRATE;
            let sent = offset.and_then(|offset| self.sent.get(&offset));
            // A new token may still take its place, for errors, from one that was sent.
            token.origin = sent.and_then(|sent| sent.origin);
            match sent.filter(is_same) {
                Some(sent) => {
                    let flags = (sent.flags - Flags::JOINT) | token.flags & Flags::JOINT;
                    token = Token { flags, fragment: None, ..*sent };
                }
                None => token.width = offset.unwrap_or(0) as u32,
            }
            tokens.push(token);
        }
        pair_brackets(&mut tokens);
        tell_expressions_from_types(&mut tokens);
        grouping::show_needed_brackets(&mut tokens);
        layout::space_out(&mut tokens);
        tokens
    }
}

/// The text of each token in a reply.
pub(super) fn words(reply: &str) -> Vec<&str> {
    let lines = std::iter::successors(read_line(reply), |&(.., rest)| read_line(rest));
    lines.map(|(_, _, text, _)| text).collect()
}

fn read_line(reply: &str) -> Option<(&str, Option<usize>, &str, &str)> {
    let mut fields = reply.splitn(4, ' ');
    let (code, offset, len) = (fields.next()?, fields.next()?, fields.next()?);
    let (text, rest) = fields.next()?.split_at_checked(len.parse().ok()?)?;
    Some((code, offset.parse().ok(), text, rest.get(1..)?))
}

/// A macro's own invisible groups have no kind. One with arithmetic in it is an expression.
fn tell_expressions_from_types(tokens: &mut [Token]) {
    for open in 0..tokens.len() {
        if tokens[open].fragment.is_some() && tokens[open].kind == Kind::Open {
            let inside = &tokens[open..open + tokens[open].width as usize];
            let holds = |words: &[&str]| inside.iter().any(|token| words.contains(&token.text));
            if holds(&["+", "-", "*", "/", "%", "^", "|", "as"])
                && !holds(&["dyn", "impl", "fn", "const", "mut", "for", "let"])
            {
                tokens[open].fragment = Some(Fragment::Expr);
            }
        }
    }
}
