//! Prints live items with prettyplease, one at a time. Modules are not indented, to save bytes.

use crate::base::text::lexer;
use crate::load::{Expansion, Kind, ModuleId, Program, UnitId};
use crate::relocate::{Layout, Relocated, Relocator, editions, verbatim};
use crate::shake::Shaken;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// How many words the formatter may drop in a row before the trace loses its place.
const TRACE_LOOKAHEAD: usize = 16;

pub struct Printer<'a> {
    pub relocator: Relocator<'a>,
    pub text: String,
    /// Where each module is in `text`.
    pub modules: Vec<(ModuleId, Range<usize>)>,
    /// If wanted, the offset of each word in `text` with its place in the source.
    pub trace: Option<Vec<(usize, Span)>>,
}

impl<'a> Printer<'a> {
    pub fn new(
        program: &'a mut Program,
        shaken: &'a Shaken,
        layout: &'a Layout,
        trace: bool,
    ) -> Self {
        // What needs an edit cannot stay inside a macro call.
        let modules = shaken.implicit.keys().map(|&module| program[module].unit);
        let edited: Vec<_> = modules.chain(shaken.rebased.keys().map(|(unit, _)| *unit)).collect();
        let outdated = editions::units_to_adapt(program, shaken, layout);
        edited.into_iter().chain(outdated).for_each(|unit| program.splice_around(unit));
        Self {
            relocator: Relocator::new(program, shaken, layout),
            text: String::new(),
            modules: Vec::new(),
            trace: trace.then(Vec::new),
        }
    }

    pub fn contents(&mut self, module: ModuleId) {
        for import in self.relocator.added_imports(module) {
            self.text += &format_item(import);
        }
        for unit in self.relocator.program[module].units.clone() {
            self.unit(unit);
        }
    }

    /// Prints what is live of `unit`.
    pub fn unit(&mut self, unit: UnitId) {
        if !self.relocator.shaken.is_live(unit) {
            return;
        }
        if matches!(self.relocator.program[unit].kind, Kind::Call(Expansion::Spliced)) {
            return self.relocator.program[unit]
                .children
                .clone()
                .into_iter()
                .for_each(|child| self.unit(child));
        }
        let Some(Relocated { item, twin, verbatim }) = self.relocator.take(unit) else { return };
        let start = self.text.len();
        match (&self.relocator.program[unit].kind, item) {
            (&Kind::Module(module), syn::Item::Mod(mut head)) => {
                head.attrs.iter_mut().for_each(|attr| attr.style = syn::AttrStyle::Outer);
                (head.content, head.semi) = (None, Some(Default::default()));
                self.text += format_item(syn::Item::Mod(head)).trim_end().trim_end_matches(';');
                self.text += " {\n";
                self.contents(module);
                self.text += "}\n";
                self.modules.push((module, start..self.text.len()));
            }
            (_, item) => {
                let tokens = self.trace.is_some().then(|| item.to_token_stream());
                self.text += &verbatim::restore(
                    &verbatim,
                    [item].into_iter().chain(twin).map(format_item).collect(),
                );
                if let (Some(trace), Some(tokens)) = (&mut self.trace, tokens) {
                    trace.extend(
                        align(&self.text[start..], tokens)
                            .map(|(offset, span)| (start + offset, span)),
                    );
                }
            }
        }
    }

    /// Puts `text` in front of what has been printed since `offset`.
    pub fn insert(&mut self, offset: usize, text: &str) {
        self.text.insert_str(offset, text);
        for (_, range) in self.modules.iter_mut().filter(|(_, range)| range.start >= offset) {
            *range = range.start + text.len()..range.end + text.len();
        }
        for (word, _) in self.trace.iter_mut().flatten().filter(|(word, _)| *word >= offset) {
            *word += text.len();
        }
    }
}

/// `item` formatted, or as plain tokens if prettyplease does not know its syntax.
pub fn format_item(item: syn::Item) -> String {
    let file = syn::File { shebang: None, frontmatter: None, attrs: Vec::new(), items: vec![item] };
    let formatted = catch_unwind(AssertUnwindSafe(|| prettyplease::unparse(&file))).ok();
    let tokens = || file.to_token_stream();
    formatted
        .filter(|text| !text.contains('!') || has_every_word(text, tokens()))
        .unwrap_or_else(|| format!("{}\n", tokens()))
}

/// prettyplease guesses at the arguments of macros, and a wrong guess can lose code: it drops
/// what it does not expect, and writes the `/ *` of `$(..)/ *` as the start of a comment.
fn has_every_word(printed: &str, tokens: TokenStream) -> bool {
    fn count(tokens: TokenStream) -> usize {
        let weigh = |token| match token {
            TokenTree::Group(group) => count(group.stream()),
            TokenTree::Ident(word) => {
                usize::from(word != "in" && word != "where" && word != "self")
            }
            TokenTree::Literal(_) => 1,
            TokenTree::Punct(_) => 0,
        };
        tokens.into_iter().map(weigh).sum()
    }
    lexer::lex(printed).is_ok_and(|lexed| {
        let is_word = |token: &&lexer::Token| {
            matches!(token.kind, lexer::Kind::Ident | lexer::Kind::Literal | lexer::Kind::Lifetime)
        };
        // A doc comment was `doc` and a literal.
        let docs =
            lexed.comments.iter().filter(|comment| comment.kind == lexer::Kind::DocComment).count();
        docs == lexed.comments.len()
            && lexed.tokens.iter().filter(is_word).count() + 2 * docs >= count(tokens)
    })
}
/// Pairs the words of `printed` with the spans of the same words in `tokens`.
fn align(printed: &str, tokens: TokenStream) -> impl Iterator<Item = (usize, Span)> {
    let mut words = Vec::new();
    collect_words(tokens, &mut words);
    let mut next = 0;
    let printed_tokens = lexer::lex(printed).map(|lexed| lexed.tokens).unwrap_or_default();
    printed_tokens.into_iter().filter_map(move |token| {
        let skipped = words[next..]
            .iter()
            .take(TRACE_LOOKAHEAD)
            .position(|(word, _)| *word == printed[token.range()])?;
        next += skipped + 1;
        Some((token.start(), words[next - 1].1))
    })
}

fn collect_words(tokens: TokenStream, words: &mut Vec<(String, Span)>) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => collect_words(group.stream(), words),
            TokenTree::Punct(_) => {}
            word => words.push((word.to_string(), word.span())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::format_item;

    #[test]
    fn syntax_that_the_formatter_does_not_know_is_printed_as_tokens() {
        let future = syn::Item::Verbatim(quote::quote!(pub effect fn f() {}));
        assert_eq!(format_item(future), "pub effect fn f () { }\n");
    }

    #[test]
    fn so_is_an_item_that_it_would_lose_part_of() {
        let item = syn::parse_quote!(thread_local!(static LAST: u8 = 1););
        assert!(format_item(item).contains("LAST"));
    }
}
