//! What attributes say.

use super::feed::{Detail, Feed};
use super::token::{Kind, TokenList, Tokens};
use super::{literal, spans};
use crate::base::name::Name;
use std::ops::Range;
use std::rc::Rc;
use syn::parse::ParseStream;
use syn::{Expr, Stmt, Token};

/// `path`, `path(..)` or `path = value`: the inside of an attribute, or one part of a list there.
#[derive(Clone)]
pub struct Meta {
    pub tokens: Rc<TokenList>,
    pub range: Range<usize>,
    syntax: Rc<syn::Meta>,
}

/// All of `#[..]`.
pub fn extent_of(attribute: &syn::Attribute) -> Range<usize> {
    spans::index(attribute.pound_token.span)..spans::index(attribute.bracket_token.span.close()) + 1
}

/// The attributes that `expression` begins with. syn puts those of `#[a] b + c` on `b`.
pub fn leading_attributes(mut expression: &Expr) -> &[syn::Attribute] {
    macro_rules! attributes_of {
        ($($variant:ident)*) => {
            match expression {
                Expr::Assign(it) => &it.left,
                Expr::Binary(it) => &it.left,
                Expr::Cast(it) => &it.expr,
                $(Expr::$variant(it) => return &it.attrs,)*
                _ => return &[],
            }
        };
    }
    loop {
        expression = attributes_of!(
            Array Async Await Block Break Call Closure Const Continue Field ForLoop If Index Infer
            Let Lit Loop Macro Match MethodCall Paren Path Range RawAddr Reference Repeat Return
            Struct Try TryBlock Tuple Unary Unsafe While Yield
        );
    }
}

/// Those of an item are left to its node.
pub fn statement_attributes(statement: &Stmt) -> &[syn::Attribute] {
    match statement {
        Stmt::Local(it) => &it.attrs,
        Stmt::Macro(it) => &it.attrs,
        Stmt::Expr(it, _) => leading_attributes(it),
        Stmt::Item(_) => &[],
    }
}

impl Meta {
    pub fn of(tokens: &Rc<TokenList>, attribute: &syn::Attribute) -> Self {
        let inside = tokens.inside(spans::index(attribute.bracket_token.span.open()));
        let range = tokens.extent(&tokens.trees(inside));
        Self { tokens: tokens.clone(), range, syntax: Rc::new(attribute.meta.clone()) }
    }

    /// The parts of the list in `range`, other than literals. None are found if it is malformed.
    pub fn list(tokens: &Rc<TokenList>, range: Range<usize>) -> Vec<Self> {
        let parts = |input: ParseStream| {
            let mut parts = Vec::new();
            while !input.is_empty() {
                if input.parse::<Option<syn::Lit>>()?.is_none() {
                    let (start, syntax) = (spans::index(input.span()), Rc::new(input.parse()?));
                    let end = spans::index(input.cursor().prev_span()) + 1;
                    parts.push(Self { tokens: tokens.clone(), range: start..end, syntax });
                }
                if !input.is_empty() {
                    input.parse::<Token![,]>()?;
                }
            }
            Ok(parts)
        };
        Feed::new(tokens, Detail::Attribute).parse(range, parts).unwrap_or_default()
    }

    pub fn path(&self) -> &syn::Path {
        self.syntax.path()
    }

    /// The first name of its path.
    pub fn name(&self) -> Name {
        self.tokens[self.range.start].name()
    }

    /// Whether it is a path, with neither a list nor a value.
    pub fn is_path(&self) -> bool {
        matches!(*self.syntax, syn::Meta::Path(_))
    }

    /// The name that it consists of.
    pub fn word(&self) -> Option<Name> {
        (self.range.len() == 1).then(|| self.name())
    }

    /// Between the brackets of `path(..)`.
    pub fn arguments(&self) -> Option<Range<usize>> {
        let syn::Meta::List(list) = &*self.syntax else { return None };
        Some(self.tokens.inside(spans::index(list.delimiter.span().open())))
    }

    pub fn parts(&self) -> Vec<Self> {
        self.arguments().map(|range| Self::list(&self.tokens, range)).unwrap_or_default()
    }

    pub fn has_part(&self, word: &str) -> bool {
        self.parts().iter().any(|part| part.word() == Some(word))
    }

    /// The string of `path = "string"`.
    pub fn value(&self) -> Option<String> {
        match &*self.syntax {
            syn::Meta::NameValue(syn::MetaNameValue { value: Expr::Lit(value), .. }) => {
                literal::string_value(self.tokens.at(value.lit.span()).text)
            }
            _ => None,
        }
    }

    /// The strings that are whole parts of its list.
    pub fn strings(&self) -> Vec<String> {
        let parts = self.tokens.comma_separated(self.arguments().unwrap_or_default());
        let lone =
            parts.iter().filter(|it| it.len() == 1 && self.tokens[it[0]].kind == Kind::Literal);
        lone.filter_map(|it| literal::string_value(self.tokens.text(it[0]))).collect()
    }

    /// The `a` and `b` of `key = "a"` or `key("a", b)`.
    pub fn values(&self) -> Vec<String> {
        let words = self.parts().into_iter().filter_map(|it| it.word()).map(str::to_owned);
        self.value().into_iter().chain(self.strings()).chain(words).collect()
    }
}
