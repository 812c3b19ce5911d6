//! Keeps the formatter away from macro arguments whose exact form matters.
//!
//! `stringify!` shows spacing, and the formatter adds trailing commas to calls that it takes for
//! standard macros. Such arguments are swapped for a stand-in, and put back in the printed text.

use crate::base::syntax::{Name, for_each_ident, ident, name_of};
use crate::base::text::pack::quoting_macros;
use crate::load::Program;
use crate::resolve::std_names;
use crate::shake::Shaken;
use proc_macro2::{Delimiter, LineColumn, Spacing, Span, TokenStream, TokenTree};
use rustc_hash::FxHashSet;

const STAND_IN: &str = "__snipbundle_verbatim_";

pub fn exact_macros(program: &Program, shaken: &Shaken) -> FxHashSet<Name> {
    let bodies = shaken.live_macros(program).into_iter().filter_map(|unit| {
        let mut words = FxHashSet::default();
        for_each_ident(program[unit].mac()?.tokens.clone(), &mut |word| {
            words.extend([name_of(word)])
        });
        Some((program[unit].name.clone(), words))
    });
    let bodies: Vec<_> = bodies.collect();
    let look_standard =
        bodies.iter().map(|(name, _)| name.clone()).filter(|name| std_names::is_plain_macro(name));
    quoting_macros(&bodies).into_iter().chain(look_standard).collect()
}
/// A `$` keeps the formatter from reading it as an expression.
pub fn stand_in(number: usize) -> TokenStream {
    let name = ident(&format!("{STAND_IN}{number}_"));
    quote::quote!($#name)
}

/// `printed` with each stand-in replaced. A later one may hold an earlier one.
pub fn restore(verbatim: &[String], mut printed: String) -> String {
    for (number, text) in verbatim.iter().enumerate().rev() {
        printed = printed
            .replace(&format!("$ {STAND_IN}{number}_"), text)
            .replace(&format!("${STAND_IN}{number}_"), text);
    }
    printed
}

/// `tokens` with a space, or a line end, wherever the source has one.
pub fn as_written(tokens: TokenStream) -> String {
    let mut writer = Writer { text: String::new(), end: None, is_joint: true };
    writer.write(tokens);
    writer.text
}

struct Writer {
    text: String,
    end: Option<LineColumn>,
    is_joint: bool,
}

impl Writer {
    fn write(&mut self, tokens: TokenStream) {
        for token in tokens {
            let TokenTree::Group(group) = &token else {
                self.word(&token.to_string(), token.span());
                self.is_joint =
                    matches!(&token, TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint);
                continue;
            };
            let (open, close) = match group.delimiter() {
                Delimiter::Parenthesis => ("(", ")"),
                Delimiter::Bracket => ("[", "]"),
                Delimiter::Brace => ("{", "}"),
                Delimiter::None => ("", ""),
            };
            self.word(open, group.span_open());
            self.write(group.stream());
            self.word(close, group.span_close());
        }
    }

    fn word(&mut self, text: &str, span: Span) {
        let (start, end) = (span.start(), span.end());
        // Tokens that were made up, or that stand for a doc comment, are not as long as their span.
        let is_written = start.line < end.line && text.contains('\n')
            || start.line == end.line && end.column - start.column == text.chars().count();
        match self.end.filter(|_| is_written) {
            _ if self.is_joint => {}
            Some(previous) if previous == start => {}
            Some(previous) if previous.line < start.line => self.text.push_str("\n    "),
            _ => self.text.push(' '),
        }
        self.text.push_str(text);
        (self.end, self.is_joint) = (is_written.then_some(end), false);
    }
}
