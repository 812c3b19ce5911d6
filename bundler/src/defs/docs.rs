//! What the docs of a unit say of it.

use super::{Model, UnitId, annotations};
use crate::syntax::literal;
use crate::syntax::token::{Kind, TokenList, Tokens};
use crate::syntax::tree::{Node, SyntaxKind};
use std::ops::Range;

/// Where the docs and attributes of `item` begin.
pub fn start_with_docs(item: &Node) -> usize {
    let is_outer = |text: &str| text.starts_with("///") || text.starts_with("/**");
    let above = item.tokens()[..item.range().start].iter().rev();
    item.range().start
        - above.take_while(|it| it.kind == Kind::DocComment && is_outer(it.text)).count()
}

/// The first line of text in the inner or outer docs that begin `range`.
fn first_line(tokens: &TokenList, range: Range<usize>, is_inner: bool) -> Option<String> {
    let mut at = range.start;
    while at < range.end {
        let (token, open) = (&tokens[at], at + 1 + usize::from(is_inner));
        let text = match token.kind {
            Kind::DocComment if token.text[2..].starts_with('!') != is_inner => return None,
            Kind::DocComment if token.text.starts_with("/*") => {
                token.text[3..token.text.len() - 2].to_owned()
            }
            Kind::DocComment => token.text[3..].to_owned(),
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
        let (details, node) = (&self[unit], self[unit].node.as_ref());
        let file = details.module().and_then(|module| self[module].file());
        let in_file = file.and_then(|file| first_line(file.tokens(), 0..file.tokens().len(), true));
        let list = node.and_then(|node| node.child(SyntaxKind::ITEM_LIST));
        in_file
            .or_else(|| {
                list.and_then(|list| {
                    first_line(list.tokens(), list.tokens().inside(list.range().start), true)
                })
            })
            .or_else(|| {
                node.and_then(|node| {
                    first_line(node.tokens(), start_with_docs(node)..node.range().end, false)
                })
            })
    }

    /// The text of `unit` with its docs, or of the macro call that it comes from.
    pub fn source_of(&self, unit: UnitId) -> Option<String> {
        let mut written = self.holders(unit).filter_map(|it| self[it].node.as_ref());
        let (item, file) =
            written.find_map(|item| Some((item, self.sources.file_at(item.first_id())?)))?;
        let [first, last] = [start_with_docs(item), item.range().end - 1]
            .map(|at| file.bytes(item.tokens().id(at)));
        Some(file.text()[first.start..last.end].to_owned())
    }

    /// The other names that `doc(alias)` gives `unit`.
    pub fn aliases(&self, unit: UnitId) -> Vec<String> {
        annotations::aliases(&self.attributes(unit))
    }
}
