//! Expressions that a later edition added, or gave another meaning.

use super::Move;
use crate::base::edition::Edition::E2021;
use crate::base::syntax::{for_each_ident, mentions};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Expr, Stmt, parse_quote};

/// Before 2021, `into_iter` on an array borrows it.
pub fn array_iterator(array: &Expr, step: Move) -> Option<TokenStream> {
    if step.may_rise_to(E2021) {
        Some(quote!(#array.iter()))
    } else {
        step.may_fall_below(E2021).then(|| quote!(IntoIterator::into_iter(#array)))
    }
}

/// The operands of a chain of `&&`.
fn conjuncts(condition: &Expr) -> Vec<&Expr> {
    match condition {
        Expr::Binary(and) if matches!(and.op, syn::BinOp::And(_)) => {
            [conjuncts(&and.left), conjuncts(&and.right)].concat()
        }
        _ => vec![condition],
    }
}

/// `branch` for editions with no `let` chains, where an `if let` holds its guards through `else`.
pub fn older_if(branch: &syn::ExprIf) -> Option<TokenStream> {
    let links = conjuncts(&branch.cond);
    let (attrs, then) = (&branch.attrs, &branch.then_branch);
    let otherwise = branch.else_branch.as_ref().map(|(_, otherwise)| otherwise);
    if !links.iter().any(|link| matches!(link, Expr::Let(_))) {
        return None;
    }
    // Nested, `else` would also see the names that the earlier links bind.
    let mut bound = Vec::new();
    for link in &links[..links.len() - 1] {
        if let Expr::Let(test) = link {
            for_each_ident(test.pat.to_token_stream(), &mut |name| bound.push(name.to_string()));
        }
    }
    let sees_bound = |otherwise: &Expr| {
        bound.iter().any(|name| {
            !name.starts_with(char::is_uppercase)
                && otherwise.to_token_stream().to_string().contains(name)
        })
    };
    if let Some(otherwise) =
        otherwise.filter(|otherwise| makes_a_guard(&branch.cond) || sees_bound(otherwise))
    {
        // A labelled block keeps the branches' coercions, but no plain `break` may cross it.
        if !["break", "continue"].iter().any(|word| mentions(branch.to_token_stream(), word)) {
            let taken = nested(&links, quote!(break '__if #then;), quote!());
            return Some(quote!(#(#attrs)* '__if: { #taken; #otherwise }));
        }
        let taken = nested(&links, quote!(Some(#then)), quote!(else { None }));
        return Some(
            quote!(#(#attrs)* { let __taken = #taken; if let Some(__value) = __taken { __value } else #otherwise }),
        );
    }
    let (statements, otherwise) = (&then.stmts, otherwise.into_iter());
    let nested = (links.len() > 1)
        .then(|| nested(&links, quote!(#(#statements)*), quote!(#(else #otherwise)*)))?;
    Some(quote!(#(#attrs)* #nested))
}

pub fn older_while(repeat: &syn::ExprWhile) -> Option<TokenStream> {
    let links = conjuncts(&repeat.cond);
    let (attrs, label, statements) = (&repeat.attrs, &repeat.label, &repeat.body.stmts);
    let is_chain = links.len() > 1 && links.iter().any(|link| matches!(link, Expr::Let(_)));
    let body = is_chain.then(|| nested(&links, quote!(#(#statements)*), quote!(else { break })))?;
    Some(quote!(#(#attrs)* #label loop { #body }))
}

fn nested(links: &[&Expr], then: TokenStream, otherwise: TokenStream) -> TokenStream {
    links.iter().rev().fold(then, |inner, link| quote!(if #link { #inner } #otherwise))
}

/// Before 2024, the temporaries of a block's last expression outlive its variables.
pub fn release_guards_before_locals(block: &mut syn::Block) {
    let has_locals = block.stmts.iter().any(|stmt| matches!(stmt, Stmt::Local(_)));
    let Some(Stmt::Expr(value, None)) = block.stmts.last().filter(|_| has_locals) else { return };
    if matches!(value, Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_) | Expr::Block(_))
        || !makes_a_guard(value)
    {
        return;
    }
    // A variable would take the boxes' own types, not the one that they are coerced to.
    if mentions(value.to_token_stream(), "Box") {
        return;
    }
    let binding = parse_quote!(let __value = #value;);
    block.stmts.pop();
    block.stmts.extend([binding, Stmt::Expr(parse_quote!(__value), None)]);
}

/// Whether `expr` calls a standard method whose result holds a borrow until it is dropped.
fn makes_a_guard(expr: &Expr) -> bool {
    let tokens = expr.to_token_stream();
    ["borrow", "borrow_mut", "try_borrow", "try_borrow_mut", "lock", "peek_mut", "drain"]
        .iter()
        .any(|method| mentions(tokens.clone(), method))
}
