//! Rewrites the tokens of macro definitions and calls, as [`super::items`] does syntax trees.

use super::{Relocator, editions, verbatim};
use crate::base::syntax::{Name, Tokens, mentions, name_of, regroup};
use crate::load::{Program, UnitId, cfg};
use crate::macros::{self, Side, marked_crate};
use crate::project::CrateId;
use crate::shake::Shaken;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
impl Relocator<'_> {
    /// The arguments of a call of the macro `name`.
    pub(super) fn relocate_arguments(&mut self, name: &str, tokens: TokenStream) -> TokenStream {
        let tokens = match name {
            "stringify" => tokens,
            // The formatter loses a last static that has no `;`.
            "thread_local"
                if tokens
                    .clone()
                    .into_iter()
                    .last()
                    .is_some_and(|last| last.to_string() != ";")
                    && !mentions_variable(&tokens) =>
            {
                self.relocate_tokens(quote!(#tokens;), Side::Transcriber)
            }
            _ if self.predicate_takers.contains(name) => {
                let decided =
                    cfg::decide_features(tokens, &self.program.graph[self.context].features);
                self.relocate_tokens(decided, Side::Transcriber)
            }
            "cfg" => cfg::decide_arguments(tokens, &self.program.graph[self.context].features),
            _ => {
                let tokens = editions::adapt_panic(self, name, tokens);
                self.relocate_tokens(tokens, Side::Transcriber)
            }
        };
        if !self.exact.contains(name) || tokens.is_empty() {
            return tokens;
        }
        self.verbatim.push(verbatim::as_written(tokens));
        verbatim::stand_in(self.verbatim.len() - 1)
    }

    pub(super) fn relocate_tokens(&mut self, tokens: TokenStream, side: Side) -> TokenStream {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let mut out = Vec::with_capacity(tokens.len());
        let outer = self.enter_block(|| uses_in(&tokens));
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => {
                    out.push(self.relocate_group(&tokens, index, group, side))
                }
                TokenTree::Ident(word) if side == Side::Matcher => {
                    out.push(editions::adapt_matcher_word(self, &tokens, index, word).into())
                }
                TokenTree::Ident(word) => self.relocate_word(&tokens, index, word, &mut out),
                _ => out.push(token.clone()),
            }
        }
        self.leave_block(outer);
        editions::adapt_range_patterns(&mut out);
        out.into_iter().collect()
    }

    fn relocate_group(
        &mut self,
        tokens: &[TokenTree],
        index: usize,
        group: &Group,
        side: Side,
    ) -> TokenTree {
        let before = |distance: usize| index.wrapping_sub(distance);
        let inner = group.stream();
        let callee = tokens
            .ident_at(before(2))
            .filter(|_| tokens.is_call(before(1)) && !tokens.is_variable(before(2)));
        let is_cfg = index == 1 && (tokens.is_word(0, "cfg") || tokens.is_word(0, "cfg_attr"));
        let contents = match callee.filter(|_| side == Side::Transcriber) {
            Some(callee) => self.relocate_arguments(&name_of(callee), inner),
            None if is_cfg && side == Side::Transcriber => {
                let decided =
                    cfg::decide_arguments(inner, &self.program.graph[self.context].features);
                self.relocate_tokens(decided, side)
            }
            None if tokens.is_word(before(1), "pub") && inner.to_string() == "crate" => {
                let suffix = self.layout.suffix(self.context);
                if suffix.is_empty() || self.serves_other_crates {
                    inner
                } else {
                    quote!(in crate #suffix)
                }
            }
            None => {
                let mut contents = self.relocate_tokens(inner, side);
                contents.extend(self.imports_for_callers_module(group));
                contents
            }
        };
        // Text has no invisible group, so a spliced expression needs a visible one.
        if group.delimiter() == Delimiter::None && needs_parentheses(&contents) {
            return Group::new(Delimiter::Parenthesis, contents).into();
        }
        regroup(group, contents)
    }

    fn relocate_word(
        &mut self,
        tokens: &[TokenTree],
        index: usize,
        word: &Ident,
        out: &mut Vec<TokenTree>,
    ) {
        let before = |distance: usize| index.wrapping_sub(distance);
        let mut word = word.clone();
        editions::escape_keyword(&mut word);
        let starts_path = tokens.is_path_sep(index + 1) && !tokens.is_punct(index + 3, '<')
            || tokens.is_word(index + 1, "as");
        let is_continued = tokens.continues_path(index);
        // After a `>`, as in `Vec<T>::new`, only a longer path or an arrow shows that it is a new one.
        let follows_type = tokens.is_punct(before(3), '>')
            && !['-', '='].iter().any(|&mark| tokens.is_punct(before(4), mark));
        let follows_repetition =
            tokens.group_at(before(3)).is_some() && tokens.is_variable(before(3));
        let is_global = is_continued
            && tokens.may_lead_path(index - 2)
            && !follows_repetition
            && (starts_path || !follows_type);
        let is_import = tokens.is_word(before(1), "use");

        let replacement = if tokens.is_variable(index) {
            let suffix = self.layout.suffix(self.krate());
            (word == "crate").then(|| quote!(#word #suffix))
        } else if tokens.is_word(before(1), "crate") && tokens.is_word(before(2), "extern")
            || is_continued && !is_global
        {
            None
        } else if is_global
            || is_import
            || starts_path
                && (word == "crate" || self.shaken.origin_at(self.module, word.span()).is_some())
            || marked_crate(&name_of(&word)).is_some()
        {
            self.new_start(&word, is_global, is_import)
        } else if word == "feature"
            && tokens.is_punct(index + 1, '=')
            && tokens.is_punct(index + 2, '$')
        {
            self.warn_of_undecided_feature();
            None
        } else if word == "extern" {
            editions::adapt_extern_block(self, tokens, index)
        } else if tokens.is_call(index + 1) {
            self.protected_call(&word)
        } else {
            None
        };
        match replacement {
            Some(replacement) => {
                out.truncate(out.len() - if is_global { 2 } else { 0 });
                out.extend(replacement);
            }
            None => out.push(word.into()),
        }
    }

    fn warn_of_undecided_feature(&mut self) {
        let krate = &self.program.graph[self.context];
        if !krate.features.is_empty() {
            let name = &self.program[self.unit].name;
            self.warnings.insert(format!("`{name}!` of `{}` tests a feature that its caller names, which will be off on the judge", krate.name));
        }
    }

    /// If `body` is that of a module that this macro makes in the solution, the imports it needs.
    fn imports_for_callers_module(&self, body: &Group) -> TokenStream {
        let is_body = |span: proc_macro2::Span| {
            span.join(body.span()).is_some() && span.start() == body.span().start()
        };
        let modules = self.shaken.implicit.keys().filter(|&&module| {
            let is_in_solution = self.serves_other_crates && self.program[module].krate == CrateId::SOLUTION;
            let item = self.program[self.program[module].unit].item().filter(|_| is_in_solution);
            matches!(item, Some(syn::Item::Mod(syn::ItemMod { content: Some((brace, _)), .. })) if is_body(brace.span.join()))
        });
        let imports = modules
            .flat_map(|&module| self.layout.implicit_imports(self.program, self.shaken, module));
        let unique: BTreeMap<_, _> =
            imports.map(|import| (import.to_token_stream().to_string(), import)).collect();
        unique.values().map(|import| quote!(#[allow(unused_imports)] #import)).collect()
    }
}

fn mentions_variable(tokens: &TokenStream) -> bool {
    tokens
        .clone()
        .into_iter()
        .any(|token| matches!(token, TokenTree::Punct(mark) if mark.as_char() == '$'))
}

/// The live macros that use `cfg`, and match no `feature` by its name.
pub(super) fn predicate_takers(program: &Program, shaken: &Shaken) -> FxHashSet<Name> {
    let takes_predicates = |&unit: &UnitId| {
        let Some(mac) = program[unit].mac() else { return false };
        let uses_cfg = ["cfg", "cfg_attr"].iter().any(|word| mentions(mac.tokens.clone(), word));
        uses_cfg
            && !macros::matchers(mac.tokens.clone()).any(|matcher| mentions(matcher, "feature"))
    };
    shaken
        .live_macros(program)
        .into_iter()
        .filter(takes_predicates)
        .map(|unit| program[unit].name.clone())
        .collect()
}

fn needs_parentheses(tokens: &TokenStream) -> bool {
    use syn::Expr::{Binary, Cast, Closure, Range, Unary};
    let is_type = || syn::parse2::<syn::Type>(tokens.clone()).is_ok();
    let is_negative_literal = || syn::parse2::<syn::Lit>(tokens.clone()).is_ok();
    let expr = syn::parse2(tokens.clone());
    matches!(expr, Ok(Binary(_) | Cast(_) | Unary(_) | Closure(_) | Range(_)))
        && !is_type()
        && !is_negative_literal()
}

/// The `use` items among `tokens`.
fn uses_in(tokens: &[TokenTree]) -> Vec<syn::ItemUse> {
    let starts = (0..tokens.len()).filter(|&index| tokens.is_word(index, "use"));
    let items = starts.filter_map(|start| {
        Some(start..=(start..tokens.len()).find(|&end| tokens.is_punct(end, ';'))?)
    });
    items.filter_map(|item| syn::parse2(tokens[item].iter().cloned().collect()).ok()).collect()
}
