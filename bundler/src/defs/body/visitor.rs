//! What each kind of syntax means to the walk: which paths it has, and which names it binds.

use super::Walker;
use crate::defs::*;
use crate::syntax::meta::leading_attributes;
use crate::syntax::parse::Grammar;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, FnArg, GenericArgument, GenericParam, Label, Pat, Type, UnOp};

/// Visits nodes of these types unless their `cfg` is off.
macro_rules! conditional {
    ($($method:ident: $node:ty),*) => {$(
        fn $method(&mut self, node: &$node) {
            self.if_enabled(node, &node.attrs, |walker| visit::$method(walker, node));
        }
    )*};
}

impl Visit<'_> for Walker<'_> {
    conditional!(
        visit_field: syn::Field,
        visit_variant: syn::Variant,
        visit_named_arg: syn::NamedArg,
        visit_pat_type: syn::PatType
    );

    fn visit_attribute(&mut self, _: &syn::Attribute) {}

    fn visit_vis_restricted(&mut self, restriction: &syn::VisRestricted) {
        self.refer(
            Path::of_syn(&self.tokens, &restriction.path),
            Namespace::Type,
            Role::Visibility,
        );
    }

    fn visit_item_impl(&mut self, item: &syn::ItemImpl) {
        self.visit_generics(&item.generics);
        item.trait_.iter().for_each(|(path, _)| self.walk_path(&None, path, Namespace::Type));
        self.visit_type(&item.self_ty);
    }

    fn visit_generic_param(&mut self, parameter: &GenericParam) {
        let attributes = match parameter {
            GenericParam::Lifetime(it) => &it.attrs,
            GenericParam::Type(it) => &it.attrs,
            GenericParam::Const(it) => &it.attrs,
        };
        self.if_enabled(parameter, attributes, |walker| {
            visit::visit_generic_param(walker, parameter)
        });
    }

    fn visit_trait_bound(&mut self, bound: &syn::TraitBound) {
        self.walk_path(&None, &bound.path, Namespace::Type);
    }

    fn visit_signature(&mut self, signature: &syn::Signature) {
        self.locals.begin_pattern();
        visit::visit_signature(self, signature);
    }

    fn visit_fn_arg(&mut self, argument: &FnArg) {
        match argument {
            FnArg::Receiver(it) => {
                self.if_enabled(it, &it.attrs, |walker| walker.visit_receiver(it))
            }
            FnArg::Typed(it) => self.visit_pat_type(it),
        }
    }

    fn visit_type(&mut self, ty: &Type) {
        match ty {
            Type::Path(it) => self.walk_path(&it.qself, &it.path, Namespace::Type),
            Type::Macro(it) => self.walk_call_in_code(&it.mac, Grammar::Type),
            _ => visit::visit_type(self, ty),
        }
    }

    fn visit_generic_argument(&mut self, argument: &GenericArgument) {
        if let GenericArgument::Type(Type::Path(syn::TypePath { qself: None, path, .. })) = argument
            && self.is_constant(path)
        {
            self.walk_path(&None, path, Namespace::Value);
        }
        visit::visit_generic_argument(self, argument);
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        match pattern {
            Pat::Ident(it) => {
                self.if_enabled(it, &it.attrs, |walker| walker.walk_name_pattern(it, None))
            }
            Pat::Macro(it) => self.walk_call_in_code(&it.mac, Grammar::Pattern),
            Pat::Path(it) => self.walk_path(&it.qself, &it.path, Namespace::Value),
            Pat::TupleStruct(it) => {
                self.walk_path(&it.qself, &it.path, Namespace::Value);
                it.elems.iter().for_each(|part| self.visit_pat(part));
            }
            Pat::Struct(it) => {
                self.walk_path(&it.qself, &it.path, Namespace::Type);
                it.fields.iter().for_each(|field| self.visit_field_pat(field));
            }
            _ => visit::visit_pat(self, pattern),
        }
    }

    fn visit_field_pat(&mut self, field: &syn::FieldPat) {
        self.if_enabled(field, &field.attrs, |walker| match &*field.pat {
            Pat::Ident(name) if field.colon_token.is_none() => {
                walker.walk_name_pattern(name, Some(walker.tokens.ids_of(name).start))
            }
            pattern => walker.visit_pat(pattern),
        });
    }

    fn visit_field_value(&mut self, field: &syn::FieldValue) {
        self.if_enabled(field, &field.attrs, |walker| match &field.member {
            syn::Member::Named(name)
                if field.colon_token.is_none()
                    && walker.use_local(name.span(), Some(walker.tokens.id_at(name.span()))) => {}
            _ => walker.visit_expr(&field.expr),
        });
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.walk_block(&block.stmts);
    }

    fn visit_local(&mut self, local: &syn::Local) {
        // The pattern's names are not yet in scope in the rest.
        let pattern = match &local.pat {
            Pat::Type(typed) => {
                self.visit_type(&typed.ty);
                &typed.pat
            }
            pattern => pattern,
        };
        local.init.iter().for_each(|init| self.visit_local_init(init));
        self.walk_pattern(pattern);
    }

    /// Only a standard macro's call gets here. The others are units.
    fn visit_stmt_macro(&mut self, statement: &syn::StmtMacro) {
        self.walk_call_in_code(&statement.mac, Grammar::Expression);
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.if_enabled(arm, &arm.attrs, |walker| {
            walker.scoped(|walker| {
                walker.walk_pattern(&arm.pat);
                walker.visit_expr(&arm.body);
            })
        });
    }

    fn visit_label(&mut self, label: &Label) {
        self.locals.begin_pattern();
        self.bind(label.name.apostrophe, None);
    }

    fn visit_expr(&mut self, expression: &Expr) {
        self.if_enabled(expression, leading_attributes(expression), |walker| {
            walker.walk_expression(expression)
        });
    }
}

impl Walker<'_> {
    fn note_if_constant(&mut self, condition: &Expr) {
        match condition {
            Expr::Binary(it) if matches!(it.op, BinOp::And(_) | BinOp::Or(_)) => {
                self.note_if_constant(&it.left);
                self.note_if_constant(&it.right);
            }
            Expr::Paren(syn::ExprParen { expr, .. })
            | Expr::Unary(syn::ExprUnary { op: UnOp::Not(_), expr, .. }) => {
                self.note_if_constant(expr)
            }
            // A variable is in lower case, and may have to be moved or changed.
            Expr::Path(it) if self.tokens.last_name_of(&it.path).contains(char::is_lowercase) => {}
            Expr::Path(it)
                if it.path.get_ident().is_some_and(|it| self.is_local(it))
                    || self.is_static_mut(&it.path) => {}
            Expr::Path(it) if self.only_asks_for_drop_glue(&it.path) => {}
            Expr::Path(_) | Expr::Const(_) => {
                self.facts.constant_conditions.push(self.tokens.ids_of(condition).start)
            }
            _ => {}
        }
    }

    fn walk_expression(&mut self, expression: &Expr) {
        if let Expr::If(syn::ExprIf { cond, .. })
        | Expr::While(syn::ExprWhile { cond, .. })
        | Expr::Match(syn::ExprMatch { expr: cond, .. }) = expression
        {
            self.note_if_constant(cond);
        }
        match expression {
            Expr::Path(it) => match it.path.get_ident().filter(|_| it.qself.is_none()) {
                Some(name) if name == "self" || self.use_local(name.span(), None) => {}
                _ => self.walk_path(&it.qself, &it.path, Namespace::Value),
            },
            Expr::Struct(it) => {
                self.walk_path(&it.qself, &it.path, Namespace::Type);
                it.fields.iter().for_each(|field| self.visit_field_value(field));
                it.rest.iter().for_each(|rest| self.visit_expr(rest));
            }
            Expr::MethodCall(call) => self.walk_method_call(call),
            Expr::Macro(it) => self.walk_call_in_code(&it.mac, Grammar::Expression),
            Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. })
                if !matches!(**expr, Expr::Lit(_)) =>
            {
                self.mention("neg", Usage::TraitMember);
                self.visit_expr(expr);
            }
            Expr::Break(syn::ExprBreak { label: Some(label), .. })
            | Expr::Continue(syn::ExprContinue { label: Some(label), .. }) => {
                self.use_local(label.apostrophe, None);
                visit::visit_expr(self, expression);
            }
            Expr::Let(it) => {
                self.visit_expr(&it.expr);
                self.walk_pattern(&it.pat);
            }
            Expr::ForLoop(it) => {
                self.visit_expr(&it.expr);
                self.scoped(|walker| {
                    it.label.iter().for_each(|label| walker.visit_label(label));
                    walker.walk_pattern(&it.pat);
                    walker.visit_block(&it.body);
                });
            }
            Expr::If(it) => {
                self.scoped(|walker| {
                    walker.visit_expr(&it.cond);
                    walker.visit_block(&it.then_branch);
                });
                it.else_branch.iter().for_each(|(_, otherwise)| self.visit_expr(otherwise));
            }
            Expr::Closure(_) | Expr::While(_) | Expr::Loop(_) | Expr::Block(_) => {
                self.scoped(|walker| {
                    walker.locals.begin_pattern();
                    visit::visit_expr(walker, expression);
                })
            }
            Expr::Verbatim(tokens) => {
                self.guess(&self.tokens.clone(), crate::syntax::spans::extent(tokens))
            }
            _ => visit::visit_expr(self, expression),
        }
    }

    pub(super) fn walk_pattern(&mut self, pattern: &Pat) {
        self.locals.begin_pattern();
        self.visit_pat(pattern);
    }
}
