//! Functions, which are most of any crate. A signature is parsed only when it is asked for.

use super::parse::{self, Fault};
use super::spans;
use super::token::{TokenList, Tokens};
use proc_macro2::Span;
use std::cell::OnceCell;
use std::ops::Range;
use syn::{Attribute, Block, ExprBlock, FnArg, Signature, Token, Visibility};

/// A free function, or a member of an impl, a trait or an `extern` block.
pub struct Function {
    pub(super) attributes: Box<[Attribute]>,
    pub(super) visibility: Visibility,
    pub(super) name: Span,
    /// The `}` of its body, or its `;`.
    pub(super) last: Span,
    signature_tokens: Range<usize>,
    has_body: bool,
    signature: OnceCell<Box<Result<Signature, Fault>>>,
}

impl Function {
    /// From the parts of an outline, whose signature has only the qualifiers and the name.
    pub(super) fn new(
        attributes: Vec<Attribute>,
        visibility: Visibility,
        outline: &Signature,
        body: Option<&Block>,
        semicolon: Option<Token![;]>,
    ) -> Self {
        // syn parses no lone signature that has `safe`, and no stage asks about `unsafe` or the ABI.
        let first = outline.constness.map(|it| it.span).or(outline.asyncness.map(|it| it.span));
        let (braces, semicolon) =
            (body.map(|it| it.brace_token.span), semicolon.unwrap_or_default());
        let end = braces.map_or(semicolon.span, |it| it.open());
        Self {
            attributes: attributes.into(),
            visibility,
            name: outline.ident.span(),
            last: braces.map_or(semicolon.span, |it| it.close()),
            signature_tokens: spans::index(first.unwrap_or(outline.fn_token.span))
                ..spans::index(end),
            has_body: body.is_some(),
            signature: OnceCell::new(),
        }
    }

    pub(super) fn signature(&self, tokens: &TokenList) -> Result<&Signature, &Fault> {
        let parse = || Box::new(parse::outline_of(tokens, self.signature_tokens.clone()));
        Result::as_ref(self.signature.get_or_init(parse))
    }

    /// The tokens of its body, with the braces.
    pub(super) fn body(&self, tokens: &TokenList) -> Option<Range<usize>> {
        let open = self.signature_tokens.end;
        self.has_body.then(|| open..tokens.after(open))
    }

    /// Its body, with the inner attributes. A fault in the signature comes first.
    pub(super) fn parse_body(&self, tokens: &TokenList) -> Result<Option<ExprBlock>, Fault> {
        self.signature(tokens).map_err(Fault::clone)?;
        self.body(tokens).map(|body| parse::outline_of(tokens, body)).transpose()
    }

    /// Whether `value.name(..)` with so many `arguments` fits it, under some `cfg`.
    pub(super) fn is_method_with(&self, tokens: &TokenList, arguments: usize) -> bool {
        let is_conditional =
            || tokens[self.signature_tokens.clone()].iter().any(|it| it.text == "cfg");
        self.signature(tokens).map_or(true, |Signature { inputs, .. }| {
            matches!(inputs.first(), Some(FnArg::Receiver(_)))
                && (inputs.len() == arguments + 1 || is_conditional())
        })
    }
}
