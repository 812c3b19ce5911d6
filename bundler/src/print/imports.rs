//! What is left of a `use` item without its dead leaves.

use crate::syntax::token::{TokenId, Tokens};
use crate::syntax::tree::{Node, SyntaxKind};
use std::ops::Range;

/// The tokens to leave out of `item`, given the first token of each leaf that stays.
pub(super) fn dead_parts(item: &Node, leaves: &[Node]) -> Vec<Range<TokenId>> {
    let mut dead = Vec::new();
    match item.child(SyntaxKind::USE_TREE).is_some_and(|tree| prune(&tree, leaves, &mut dead)) {
        true => dead,
        false => vec![item.ids()],
    }
}

/// Adds the largest dead branches of `tree`, with the commas and braces that go; true if a leaf stays.
fn prune(tree: &Node, leaves: &[Node], dead: &mut Vec<Range<TokenId>>) -> bool {
    let (tokens, list) = (tree.tokens(), tree.child(SyntaxKind::USE_TREE_LIST));
    let Some(list) = list.filter(|list| list.children().next().is_some()) else {
        return leaves.iter().any(|leaf| leaf.range() == tree.range());
    };
    let (mut inner, count) = (Vec::new(), list.children().count());
    let staying: Vec<_> =
        list.children().filter(|branch| prune(branch, leaves, &mut inner)).collect();
    let (Some(first), Some(last)) = (staying.first(), staying.last()) else { return false };
    dead.append(&mut inner);
    if staying.len() == count {
        return true;
    }
    let keeps_braces = staying.len() > 1 || first.first_token().text == "self";
    let inside = if keeps_braces { tokens.inside(list.range().start) } else { list.range() };
    let keeps_comma = keeps_braces
        && tokens.text(last.range().end) == ","
        && tokens[inside.end].gap.indent().is_some();
    let mut gaps = vec![
        inside.start..first.range().start,
        last.range().end + usize::from(keeps_comma)..inside.end,
    ];
    gaps.extend(staying.windows(2).map(|pair| pair[0].range().end + 1..pair[1].range().start));
    dead.extend(gaps.into_iter().filter(|gap| !gap.is_empty()).map(|gap| tokens.ids(gap)));
    true
}
