//! What is left of a `use` item without its dead leaves.

use crate::syntax::item::Node;
use crate::syntax::token::{TokenId, TokenList, Tokens};
use crate::syntax::use_tree::{Branch, End};
use std::ops::Range;

/// What becomes of the braces around the one name that is left in them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Braces {
    Drop,
    /// For where the dead part stays as a comment: `use a::{/* bundled: b, */ c};`.
    Keep,
}

/// The tokens to leave out of `item`, given the leaves that stay.
pub(super) fn dead_parts(item: &Node, leaves: &[Node], braces: Braces) -> Vec<Range<TokenId>> {
    let (tokens, mut dead) = (item.tokens(), Vec::new());
    let Some(syn::Item::Use(syntax)) = item.item() else { return dead };
    match prune(tokens, &Branch::of(tokens, &syntax.tree), leaves, braces, &mut dead) {
        true => dead,
        false => vec![item.ids()],
    }
}

/// Adds the largest dead branches of `tree`, with the commas and braces that go; true if a leaf stays.
fn prune(
    tokens: &TokenList,
    tree: &Branch,
    leaves: &[Node],
    braces: Braces,
    dead: &mut Vec<Range<TokenId>>,
) -> bool {
    let (group, branches) = match &tree.end {
        End::Group(group, branches) if !branches.is_empty() => (group, branches),
        _ => return leaves.iter().any(|leaf| leaf.range() == tree.range),
    };
    let mut inner = Vec::new();
    let staying =
        branches.iter().filter(|branch| prune(tokens, branch, leaves, braces, &mut inner));
    let staying: Vec<_> = staying.map(|branch| &branch.range).collect();
    let (Some(first), Some(last)) = (staying.first(), staying.last()) else { return false };
    dead.append(&mut inner);
    if staying.len() == branches.len() {
        return true;
    }
    let keeps_braces =
        braces == Braces::Keep || staying.len() > 1 || tokens.text(first.start) == "self";
    let inside = if keeps_braces { tokens.inside(group.start) } else { group.clone() };
    let keeps_comma =
        keeps_braces && tokens.text(last.end) == "," && tokens[inside.end].gap.indent().is_some();
    let mut gaps = vec![inside.start..first.start, last.end + usize::from(keeps_comma)..inside.end];
    gaps.extend(staying.windows(2).map(|pair| pair[0].end + 1..pair[1].start));
    dead.extend(gaps.into_iter().filter(|gap| !gap.is_empty()).map(|gap| tokens.ids(gap)));
    true
}
