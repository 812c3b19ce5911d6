//! Spaces out tokens that no person wrote, roughly as one would.

use crate::syntax::token::{Flags, Gap, Kind, Token, Tokens};

const INDENT: isize = 4;

/// Sets the gap of each token, except where it still follows the token that it was written after.
pub(super) fn space_out(tokens: &mut [Token]) {
    // For each open bracket: whether it holds statements or fields, and how many `<` are open in it.
    let mut enclosing = vec![(true, 0)];
    let mut closed_angle = false;
    for index in 1..tokens.len() {
        let (previous, token) = (tokens[index - 1], tokens[index]);
        match previous.kind {
            Kind::Open if previous.fragment.is_none() => enclosing.push((previous.text == "{", 0)),
            Kind::Close if previous.fragment.is_none() && enclosing.len() > 1 => {
                enclosing.pop();
            }
            _ => {}
        }
        let depth = enclosing.len();
        let (is_block, angles) = &mut enclosing[depth - 1];
        let opened_angle = previous.text == "<" && tokens[index - 1].gap == Gap::NONE;
        *angles += usize::from(opened_angle);
        let closes_angle = token.text == ">" && *angles > 0 && !matches!(previous.text, "-" | "=");
        let new_line = Gap::line(if depth == 1 { 0 } else { INDENT });
        let gap = match (previous.text, token.text) {
            ("{", "}") => Gap::NONE,
            (_, "}") => Gap::line(0),
            _ if closes_angle || opened_angle || is_tight(tokens, index, closed_angle) => Gap::NONE,
            ("{", _) => new_line,
            (";" | ",", _) if *is_block && *angles == 0 => new_line,
            ("}", next) if *is_block && !matches!(next, "else" | "=" | "|") => new_line,
            ("]", _)
                if *is_block && tokens.before(index - 1, previous.width as usize + 1) == "#" =>
            {
                new_line
            }
            _ => Gap::SPACE,
        };
        *angles -= usize::from(closes_angle);
        closed_angle = closes_angle;
        let keeps_its_place =
            token.origin.is_some() && previous.origin.map(|it| it.plus(1)) == token.origin;
        if !keeps_its_place {
            tokens[index].gap = gap;
        }
    }
}

/// Whether no space goes before the token at `index`.
fn is_tight(tokens: &[Token], index: usize, follows_generics: bool) -> bool {
    let (previous, token) = (&tokens[index - 1], &tokens[index]);
    let follows_operand = |at: usize| {
        tokens
            .get(at.wrapping_sub(1))
            .is_some_and(|it| it.is_name() || matches!(it.kind, Kind::Close | Kind::Literal))
    };
    let follows_separator = tokens.is_path_separator(index.wrapping_sub(2));
    match (previous.text, token.text) {
        _ if previous.flags.contains(Flags::JOINT) || follows_separator => true,
        ("(" | "[" | "." | "#" | "$" | "", _) | (_, ")" | "]" | "," | ";" | "." | "?" | "") => true,
        (_, ":") => !tokens.is_path_separator(index) || previous.is_name() || follows_generics,
        ("&" | "*" | "-", _) => {
            !follows_operand(index - 1) && tokens[index - 1].gap != Gap::NONE
                || tokens.before(index, 2) == "("
        }
        ("!", next) => next != "{" && tokens.before(index, 2) != "macro_rules",
        (_, "!") => previous.is_name() && !token.flags.contains(Flags::JOINT),
        (_, "(" | "[") => follows_operand(index) && previous.text != "}" || follows_generics,
        (word, "<") => {
            word == "impl"
                || word.starts_with(char::is_uppercase)
                    && word.len() > 1
                    && word.contains(char::is_lowercase)
        }
        _ => false,
    }
}
