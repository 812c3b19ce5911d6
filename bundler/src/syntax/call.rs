//! Macro calls, whose arguments a tree leaves out.

use super::feed::{Detail, Feed};
use super::spans;
use super::token::{TokenId, TokenList, Tokens};
use crate::base::name::Name;
use std::ops::Range;
use std::rc::Rc;
use syn::parse::ParseStream;
use syn::{Expr, Pat, PatGuard, Token};

#[derive(Clone)]
pub struct MacroCall {
    pub tokens: Rc<TokenList>,
    pub path: Range<usize>,
    /// Between the brackets.
    pub arguments: Range<usize>,
}

/// The arguments of a standard macro that takes code.
pub struct StandardArguments {
    pub expressions: Vec<Expr>,
    /// That of `matches!`, with its guard.
    pub pattern: Option<Pat>,
}

impl MacroCall {
    pub fn new(tokens: &Rc<TokenList>, call: &syn::Macro) -> Self {
        Self {
            tokens: tokens.clone(),
            path: spans::start_of(&call.path)..spans::index(call.bang_token.span),
            arguments: tokens.inside(spans::index(call.delimiter.span().open())),
        }
    }

    /// From its path to its closing bracket.
    pub fn range(&self) -> Range<usize> {
        self.path.start..self.arguments.end + 1
    }

    pub fn ids(&self) -> Range<TokenId> {
        self.tokens.ids(self.range())
    }

    /// The last name of its path.
    pub fn name(&self) -> Name {
        self.tokens[self.path.clone()].iter().rfind(|it| it.is_name()).map_or("", |it| it.name())
    }

    /// The trees of its first argument.
    pub fn first_argument(&self) -> Vec<usize> {
        self.tokens.comma_separated(self.arguments.clone()).into_iter().next().unwrap_or_default()
    }

    /// Its arguments, if it is a call of the standard macro `name` and they are code.
    pub fn standard_arguments(&self, name: &str) -> Option<StandardArguments> {
        let parser = if name.ends_with("matches") { value_and_pattern } else { expressions };
        Feed::new(&self.tokens, Detail::Outline).parse(self.arguments.clone(), parser).ok()
    }
}

/// `a, b` or, as in `vec!`, `a; b`.
fn expressions(input: ParseStream) -> syn::Result<StandardArguments> {
    let mut expressions = Vec::new();
    while !input.is_empty() {
        expressions.push(input.parse()?);
        if !input.is_empty() && input.parse::<Option<Token![;]>>()?.is_none() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(StandardArguments { expressions, pattern: None })
}

fn value_and_pattern(input: ParseStream) -> syn::Result<StandardArguments> {
    let value = input.parse()?;
    input.parse::<Token![,]>()?;
    let mut pattern = Pat::parse_multi_with_leading_vert(input)?;
    if let Some(if_token) = input.parse()? {
        let (pat, guard) = (Box::new(pattern), input.parse()?);
        pattern = Pat::Guard(PatGuard { attrs: Vec::new(), pat, if_token, guard });
    }
    input.parse::<Option<Token![,]>>()?;
    Ok(StandardArguments { expressions: vec![value], pattern: Some(pattern) })
}
