//! The arguments of macro calls, which syntax trees leave as plain tokens.

use super::token::Tokens;
use super::tree::{self as syntax, Grammar, Node, Piece, SyntaxKind};
use std::ops::Range;

/// The arguments of a macro call, or the rules of a definition.
pub fn arguments_of(node: &Node) -> Range<usize> {
    node.child(SyntaxKind::TOKEN_TREE)
        .map_or(0..0, |group| node.tokens().inside(group.range().start))
}

/// The arguments of a call of the standard macro `name`: as an array of expressions, or for
/// `matches!` as a `match`. None if they are neither.
pub fn standard_arguments(name: &str, call: &Node) -> Option<Node> {
    use Piece::Supplied;
    use SyntaxKind::*;
    let (tokens, mut arguments) = (call.tokens(), arguments_of(call));
    let pieces = if name == "matches" || name == "assert_matches" {
        let value_end = syntax::prefix_end(tokens, arguments.clone(), syntax::Prefix::Expression);
        arguments.end -= usize::from(tokens.text(arguments.end - 1) == ",");
        let [value, pattern] =
            [arguments.start..value_end, value_end + 1..arguments.end].map(Piece::Tokens);
        let head = [
            Supplied(MATCH_KW),
            Supplied(L_PAREN),
            value,
            Supplied(R_PAREN),
            Supplied(L_CURLY),
            pattern,
        ];
        head.into_iter().chain([FAT_ARROW, INT_NUMBER, R_CURLY].map(Supplied)).collect()
    } else {
        vec![Supplied(L_BRACK), Piece::Tokens(arguments), Supplied(R_BRACK)]
    };
    syntax::parse_pieces(tokens, &pieces, Grammar::Expression).ok()
}
