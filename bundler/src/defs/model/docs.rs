//! What the docs of a unit say of it.

use crate::defs::cfg::annotations;
use crate::defs::{FileText, Model, UnitId};
use crate::syntax::item::Node;
use crate::syntax::literal;
use crate::syntax::token::{Kind, TokenList, Tokens};
use std::ops::Range;

/// The first line of text in the inner or outer docs that begin `range`.
fn first_line(tokens: &TokenList, range: Range<usize>, is_inner: bool) -> Option<String> {
    let mut at = range.start;
    while at < range.end {
        let (token, open) = (&tokens[at], at + 1 + usize::from(is_inner));
        let text = match token.kind {
            Kind::DocComment if token.is_outer_doc() == is_inner => return None,
            Kind::DocComment => token.doc_text().to_owned(),
            _ if token.text == "#" && tokens.text(open) == "[" => {
                at = tokens.after(open) - 1;
                match tokens.trees(tokens.inside(open))[..] {
                    [key, _, value] if tokens.text(key) == "doc" => {
                        literal::string_value(tokens.text(value)).unwrap_or_default()
                    }
                    _ => String::new(),
                }
            }
            _ if token.is_visible() => return None,
            _ => String::new(),
        };
        let lines =
            text.lines().map(|line| line.trim().trim_start_matches("* ").trim_start_matches("# "));
        if let Some(line) = lines.into_iter().find(|line| !matches!(*line, "" | "*")) {
            return Some(line.to_owned());
        }
        at += 1;
    }
    None
}

impl Model {
    /// The first line of the docs of `unit`, in whatever form they are written.
    pub fn summary(&self, unit: UnitId) -> Option<String> {
        let outer =
            |it: &Node| first_line(it.tokens(), it.start_with_docs()..it.range().end, false);
        let inner =
            self.items_of(unit).and_then(|it| first_line(&it.tokens, it.range.clone(), true));
        inner.or_else(|| outer(self[unit].node.as_ref()?))
    }

    /// Where `unit` is with its docs, or the macro call that it comes from.
    pub fn written_at(&self, unit: UnitId) -> Option<(&FileText, Range<usize>)> {
        let mut written = self.holders(unit).filter_map(|it| self[it].node.as_ref());
        let (item, file) =
            written.find_map(|item| Some((item, self.sources.file_at(item.first_id())?)))?;
        let [first, last] = [item.start_with_docs(), item.range().end - 1]
            .map(|at| file.bytes(item.tokens().id(at)));
        Some((file, first.start..last.end))
    }

    /// The other names that `doc(alias)` gives `unit`.
    pub fn aliases(&self, unit: UnitId) -> Vec<String> {
        annotations::aliases(&self.attributes(unit))
    }
}
