//! Adjusts the tokens of older editions, so that a parser of the newest takes them.

use super::token::{self, Flags, Gap, Kind, Token, Tokens};
use crate::base::edition::Edition;

/// Flags the words that are names in `edition`, and keywords in a later one.
pub(super) fn flag_later_keywords(tokens: &mut [Token], edition: Option<Edition>) {
    let is_2015 = edition == Some(Edition::E2015);
    for index in 0..tokens.len() {
        if tokens[index].kind != Kind::Ident {
            continue;
        }
        let is_name = match tokens[index].text {
            "gen" => edition != Some(Edition::E2024),
            "try" => is_2015 || edition.is_none(),
            "async" | "await" => is_2015,
            "dyn" if is_2015 => tokens.get(index + 1).is_none_or(|next| {
                let begins_bound = next.is_name() || next.kind == Kind::Lifetime;
                !begins_bound && !matches!(next.text, "$" | "for" | "?")
            }),
            _ => continue,
        };
        tokens[index].flags.set(Flags::LATER_KEYWORD, is_name);
    }
}

/// Edition 2015 lets a trait's methods have parameters without names. They get `_`.
pub(super) fn name_anonymous_parameters(tokens: &mut Vec<Token>, offsets: &mut Vec<u32>) {
    let next = |from: usize, wanted: &str| {
        let trees = std::iter::successors(Some(from), |&at| Some(tokens.after(at)));
        let mut trees = trees.take_while(|&at| !matches!(tokens.text(at), "" | ";" | "}"));
        trees.find(|&at| tokens.text(at) == wanted && !tokens.before(at, 1).starts_with("Fn"))
    };
    let traits =
        (0..tokens.len()).filter(|&at| tokens.text(at) == "trait" && tokens.before(at, 1) != "$");
    let members =
        traits.filter_map(|at| next(at, "{")).flat_map(|open| tokens.trees(tokens.inside(open)));
    let lists = members.filter(|&at| tokens.text(at) == "fn").filter_map(|at| next(at, "("));
    let mut anonymous = Vec::new();
    for open in lists {
        let mut angles = 0;
        let trees = tokens.trees(tokens.inside(open));
        let parameters = trees.split(|&at| {
            angles += i32::from(tokens.text(at) == "<");
            angles -= i32::from(tokens.text(at) == ">" && tokens.before(at, 1) != "-");
            angles == 0 && tokens.text(at) == ","
        });
        let shows_a_name = |&at: &usize| match tokens.text(at) {
            ":" => !tokens.is_path_separator(at) && !tokens.is_path_separator(at - 1),
            word => word == "self" || word == "$",
        };
        anonymous.extend(
            parameters
                .filter(|it| !it.iter().any(shows_a_name))
                .filter_map(|it| it.first().copied()),
        );
    }
    anonymous.sort_unstable();
    for &at in anonymous.iter().rev() {
        offsets.splice(at..at, [offsets[at]; 2]);
        let gap = std::mem::replace(&mut tokens[at].gap, Gap::SPACE);
        tokens.splice(
            at..at,
            [Token::new(Kind::Ident, "_", gap), Token::new(Kind::Punct, ":", Gap::NONE)],
        );
    }
    token::pair_brackets(tokens);
}
