//! The differences between editions that show in plain tokens.

use super::Move;
use crate::base::edition::Edition::{E2021, E2024};
use crate::base::syntax::{Tokens, mentions, regroup, split_commas, string_literal};
use crate::macros;
use crate::relocate::Relocator;
use proc_macro2::{Delimiter, Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::quote;

/// Lets syn parse 2015 code: escapes the names that 2018 reserved, names anonymous
/// parameters, and puts `dyn` before a bare `Fn(..)`.
pub fn escape_2015(tokens: TokenStream) -> TokenStream {
    escape(tokens, false)
}

fn escape(tokens: TokenStream, in_trait: bool) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    // The `trait` or `fn` whose group is still to come.
    let (mut after_trait, mut after_fn) = (false, false);
    let map = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => {
            let is_trait =
                group.delimiter() == Delimiter::Brace && std::mem::take(&mut after_trait);
            let is_parameters = group.delimiter() == Delimiter::Parenthesis
                && !tokens
                    .ident_at(index.wrapping_sub(1))
                    .is_some_and(|name| name.to_string().starts_with("Fn"))
                && std::mem::take(&mut after_fn);
            let contents = escape(group.stream(), is_trait);
            regroup(group, if is_parameters { name_parameters(contents) } else { contents })
        }
        TokenTree::Ident(word) => {
            after_trait |= word == "trait" && !tokens.is_variable(index);
            after_fn |= in_trait && word == "fn" && tokens.ident_at(index + 1).is_some();
            let before_bound =
                tokens.ident_at(index + 1).is_some_and(|next| next != "as" && next != "in")
                    || ['\'', '$'].iter().any(|&mark| tokens.is_punct(index + 1, mark));
            let is_name = word == "async"
                || word == "await"
                || word == "try"
                || word == "dyn" && !before_bound;
            if is_name {
                Ident::new_raw(&word.to_string(), word.span()).into()
            } else {
                token.clone()
            }
        }
        _ => token.clone(),
    };
    let is_bare_closure_type = |index: usize| {
        let before = |distance: usize| index.wrapping_sub(distance);
        let is_type_position = ['<', '&'].iter().any(|&mark| tokens.is_punct(before(1), mark))
            || tokens.is_word(before(1), "mut")
            || tokens.is_punct(before(2), '\'') && tokens.is_punct(before(3), '&');
        is_type_position && ["Fn", "FnMut", "FnOnce"].iter().any(|name| tokens.is_word(index, name))
    };
    let escaped = tokens.iter().enumerate().map(map).enumerate();
    escaped
        .map(
            |(index, token)| {
                if is_bare_closure_type(index) { quote!(dyn #token) } else { token.into() }
            },
        )
        .collect()
}

/// `&self, u32` as `&self, _: u32`.
fn name_parameters(list: TokenStream) -> TokenStream {
    let parameter = |input: syn::parse::ParseStream| match input.fork().parse::<syn::FnArg>() {
        Ok(_) => input.parse(),
        Err(_) => input.parse::<syn::Type>().map(|ty| -> syn::FnArg { syn::parse_quote!(_: #ty) }),
    };
    let all = |input: syn::parse::ParseStream| input.parse_terminated(parameter, syn::Token![,]);
    syn::parse::Parser::parse2(all, list.clone()).map_or(list, |parameters| quote!(#parameters))
}

pub fn escape_keyword(word: &mut Ident) {
    if word == "gen" {
        *word = Ident::new_raw("gen", word.span());
    }
}

/// Keeps what `$p:pat` and `$e:expr` match as it was.
pub fn adapt_matcher_word(
    relocator: &Relocator,
    tokens: &[TokenTree],
    index: usize,
    word: &Ident,
) -> Ident {
    let is_fragment =
        tokens.is_punct(index.wrapping_sub(1), ':') && tokens.is_variable(index.wrapping_sub(2));
    match Move::of(relocator).filter(|_| is_fragment) {
        Some(step) if word == "pat" && step.may_rise_to(E2021) => {
            Ident::new("pat_param", word.span())
        }
        Some(step) if word == "expr" && step.rises_to(E2024) && needs_old_expr(relocator) => {
            Ident::new("expr_2021", word.span())
        }
        _ => {
            let mut word = word.clone();
            escape_keyword(&mut word);
            word
        }
    }
}

/// Since 2024 `expr` also matches `_` and `const {}`, which matters if a later rule wants those.
fn needs_old_expr(relocator: &Relocator) -> bool {
    let wants_them = |matcher: TokenStream| {
        ["_", "const", "tt", "pat", "ty", "item"].iter().any(|word| mentions(matcher.clone(), word))
    };
    relocator.program[relocator.unit].mac().is_none_or(|mac| {
        let matchers: Vec<_> = macros::matchers(mac.tokens.clone()).collect();
        matchers
            .into_iter()
            .skip_while(|matcher| !mentions(matcher.clone(), "expr"))
            .skip(1)
            .any(wants_them)
    })
}

/// `unsafe extern`, if the `extern` at `index` begins a block that 2024 wants so.
pub fn adapt_extern_block(
    relocator: &Relocator,
    tokens: &[TokenTree],
    index: usize,
) -> Option<TokenStream> {
    let body =
        index + 1 + usize::from(matches!(tokens.get(index + 1), Some(TokenTree::Literal(_))));
    let is_block = tokens.group_at(body).is_some_and(|group| group.delimiter() == Delimiter::Brace);
    let is_bare = is_block && !tokens.is_word(index.wrapping_sub(1), "unsafe");
    Move::of(relocator)
        .filter(|step| is_bare && step.rises_to(E2024))
        .map(|_| quote!(unsafe extern))
}

/// Writes `1...9` as `1..=9`.
pub fn adapt_range_patterns(tokens: &mut [TokenTree]) {
    for index in 3..tokens.len().saturating_sub(1) {
        let is_literal = |index: usize| matches!(tokens[index], TokenTree::Literal(_));
        if is_literal(index - 3)
            && (index - 2..=index).all(|index| tokens.is_punct(index, '.'))
            && is_literal(index + 1)
        {
            tokens[index] = Punct::new('=', Spacing::Alone).into();
        }
    }
}

/// Before 2021, a lone message is no format string.
pub fn adapt_panic(relocator: &Relocator, name: &str, tokens: TokenStream) -> TokenStream {
    let leading = match name {
        "panic" | "unreachable" => 0,
        "assert" | "debug_assert" => 1,
        _ => return tokens,
    };
    let Some(step) = Move::of(relocator) else { return tokens };
    let parts = split_commas(tokens.clone());
    let parser = syn::punctuated::Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated;
    let count =
        syn::parse::Parser::parse2(parser, tokens.clone()).map_or(0, |arguments| arguments.len());
    if count != leading + 1 || parts.len() != count {
        return tokens;
    }
    let (head, message) = (parts[..leading].iter().flatten(), &parts[leading]);
    let comma = (leading > 0).then(|| quote!(,));
    let text = string_literal(&message[0]).filter(|_| message.len() == 1);
    let has_braces = text.as_ref().is_some_and(|text| text.contains(['{', '}']));
    if step.may_rise_to(E2021) && (has_braces || text.is_none()) {
        quote!(#(#head)* #comma "{}", #(#message)*)
    } else if step.may_fall_below(E2021) && has_braces {
        quote!(#(#head)* #comma "{}", format_args!(#(#message)*))
    } else {
        tokens
    }
}
