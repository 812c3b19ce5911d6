//! Finds what a macro's tokens may refer to, without knowing what they will be parsed as.

use super::facts::{Facts, Role};
use crate::base::syntax::{Name, Tokens, name_of, regroup, string_literal};
use crate::base::text::lexer::is_keyword;
use crate::macros::crate_marker;
use crate::project::CrateId;
use crate::resolve::Path;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

impl Facts {
    /// Scans tokens that a macro may use in any way.
    pub(super) fn scan_loose(&mut self, tokens: TokenStream) {
        self.scan(tokens, Role::Loose);
    }

    /// `role` is [`Role::Loose`] or [`Role::Plain`].
    pub(super) fn scan(&mut self, tokens: TokenStream, role: Role) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let mut index = 0;
        while let Some(token) = tokens.get(index) {
            index = match token {
                TokenTree::Group(group) => {
                    let is_attribute = group.delimiter() == Delimiter::Bracket
                        && tokens.is_punct(index.wrapping_sub(1), '#');
                    match is_attribute.then(|| syn::parse2(group.stream())) {
                        Some(Ok(meta)) => self.add_loose_attribute(&meta, group.stream()),
                        _ => self.scan(group.stream(), role),
                    }
                    self.takes_modules |=
                        tokens.is_variable(index) && tokens.is_path_sep(index + 2);
                    index + 1
                }
                TokenTree::Literal(_) => {
                    for name in string_literal(token).iter().flat_map(|text| captured_names(text)) {
                        self.refer(Path::named(name, token.span()), Role::Value).conditional = true;
                    }
                    index + 1
                }
                TokenTree::Ident(_) => self.scan_word(&tokens, index, role),
                TokenTree::Punct(_) => index + 1,
            };
        }
    }

    /// A macro may give an attribute a meaning of its own, so an unknown one is no error.
    fn add_loose_attribute(&mut self, meta: &syn::Meta, tokens: TokenStream) {
        self.add_attribute(meta);
        crate::base::syntax::for_each_ident(tokens, &mut |word| self.words.push(name_of(word)));
    }

    /// Scans what starts at the identifier at `index`, and returns the index after it.
    fn scan_word(&mut self, tokens: &[TokenTree], index: usize, role: Role) -> usize {
        let Some(ident) = tokens.ident_at(index) else { return index + 1 };
        let (name, before) = (name_of(ident), index.wrapping_sub(1));
        if tokens.is_variable(index) || tokens.is_punct(before, '\'') {
            self.takes_modules |= tokens.is_variable(index) && tokens.is_path_sep(index + 1);
            return index + 1;
        }
        if ident == "use" {
            self.takes_modules |= tokens.is_punct(index + 1, '$');
            return self.scan_use(tokens, index);
        }
        if ident == "let" || ident == "mod" {
            self.locals.extend(tokens.ident_at(index + 1).map(name_of));
        }
        if is_keyword(&name) && ident == &*name {
            return index + 1;
        }
        let is_method =
            tokens.is_punct(before, '.') && !tokens.is_punct(index.wrapping_sub(2), '.');
        if is_method {
            self.members.push(name.clone());
            self.words.extend((role == Role::Loose).then_some(name));
            return index + 1;
        }
        let mut path = Path::named(name, ident.span());
        let mut end = index + 1;
        while let Some(next) = tokens.ident_at(end + 2).filter(|_| tokens.is_path_sep(end)) {
            path.segments.push(name_of(next));
            end += 3;
        }
        if role == Role::Loose {
            self.words.extend(path.segments.iter().cloned());
        }
        let is_continued = tokens.continues_path(index);
        if is_continued {
            // After `Vec<T>` or `$t` it is a member; if not, the path starts with `::`.
            self.members.extend(path.segments.iter().cloned());
            if !tokens.may_lead_path(index - 2) {
                return end;
            }
            path.is_global = true;
        }
        let arguments =
            tokens.group_at(end + 1).filter(|_| tokens.is_call(end)).map(|group| group.stream());
        let is_prefix = tokens.is_path_sep(end) && !tokens.is_punct(end + 2, '<');
        let after = if arguments.is_some() { end + 2 } else { end };
        let role = match arguments {
            Some(_) => Role::Macro,
            None if is_prefix => Role::Prefix,
            None => role,
        };
        let reference = self.refer(path, role);
        (reference.arguments, reference.conditional) = (arguments, is_continued);
        after
    }

    /// A `use` without variables is read as one; the tokens of any other are scanned one by one.
    fn scan_use(&mut self, tokens: &[TokenTree], index: usize) -> usize {
        let end = (index..tokens.len()).find(|&index| tokens.is_punct(index, ';'));
        match end.map(|end| (end, syn::parse2(tokens[index..=end].iter().cloned().collect()))) {
            Some((end, Ok(item))) => {
                self.add_use(&item);
                end + 1
            }
            failed => {
                let end = failed.map_or(index, |(end, _)| end);
                self.globs_modules |=
                    tokens.is_punct(end.wrapping_sub(1), '*') && tokens.continues_path(end - 1);
                index + 1
            }
        }
    }
}

/// `tokens` with each `$crate` standing for `krate`; with `all`, each plain `crate` too.
pub fn with_crate(tokens: TokenStream, krate: CrateId, all: bool) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let replace = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => Some(regroup(group, with_crate(group.stream(), krate, all))),
        TokenTree::Punct(_)
            if tokens.is_variable(index + 1) && tokens.is_word(index + 1, "crate") =>
        {
            None
        }
        TokenTree::Ident(word)
            if word == "crate"
                && (tokens.is_variable(index) || all && tokens.is_path_sep(index + 1)) =>
        {
            Some(crate_marker(krate, word.span()).into())
        }
        _ => Some(token.clone()),
    };
    tokens.iter().enumerate().filter_map(replace).collect()
}

/// The names in `{name}` and `{:name$}`, were `text` a format string.
fn captured_names(text: &str) -> impl Iterator<Item = Name> {
    let placeholders = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    placeholders.flat_map(|placeholder| {
        let (argument, format) = placeholder.split_once(':').unwrap_or((placeholder, ""));
        let counts = format.split_inclusive('$').filter_map(|part| part.strip_suffix('$'));
        let counts =
            counts.filter_map(|part| part.rsplit(|c| !unicode_ident::is_xid_continue(c)).next());
        let names =
            [argument.trim()].into_iter().chain(counts.map(|name| name.trim_start_matches('0')));
        names.filter(|name| !name.is_empty()).map(Name::from)
    })
}
