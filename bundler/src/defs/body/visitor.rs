//! What each kind of syntax means to the walk: which paths it has, and which names it binds.

use super::recorder::Recorder;
use super::steps::Step;
use crate::defs::*;
use crate::syntax::call::MacroCall;
use crate::syntax::meta::{leading_attributes, statement_attributes};
use crate::syntax::parse::Grammar;
use crate::syntax::spans;
use crate::syntax::token::TokenId;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, FnArg, GenericArgument, GenericParam, Label, Pat, QSelf, Stmt, Type, UnOp};

/// Visits nodes of these types, which a `cfg` may turn off.
macro_rules! conditional {
    ($($method:ident: $node:ty),*) => {$(
        fn $method(&mut self, node: &$node) {
            self.attributed(node, &node.attrs, |this| visit::$method(this, node));
        }
    )*};
}

impl Visit<'_> for Recorder<'_> {
    conditional!(
        visit_field: syn::Field,
        visit_variant: syn::Variant,
        visit_named_arg: syn::NamedArg,
        visit_pat_type: syn::PatType
    );

    fn visit_attribute(&mut self, _: &syn::Attribute) {}

    fn visit_vis_restricted(&mut self, restriction: &syn::VisRestricted) {
        self.add(Step::Visibility(self.path(&restriction.path)));
    }

    fn visit_item_impl(&mut self, item: &syn::ItemImpl) {
        self.visit_generics(&item.generics);
        item.trait_.iter().for_each(|(path, _)| self.add_path(&None, path, Namespace::Type));
        self.visit_type(&item.self_ty);
    }

    fn visit_generic_param(&mut self, parameter: &GenericParam) {
        let attributes = match parameter {
            GenericParam::Lifetime(it) => &it.attrs,
            GenericParam::Type(it) => &it.attrs,
            GenericParam::Const(it) => &it.attrs,
        };
        self.attributed(parameter, attributes, |this| visit::visit_generic_param(this, parameter));
    }

    fn visit_trait_bound(&mut self, bound: &syn::TraitBound) {
        self.add_path(&None, &bound.path, Namespace::Type);
    }

    fn visit_signature(&mut self, signature: &syn::Signature) {
        self.add(Step::Pattern);
        visit::visit_signature(self, signature);
    }

    fn visit_fn_arg(&mut self, argument: &FnArg) {
        match argument {
            FnArg::Receiver(it) => self.attributed(it, &it.attrs, |this| this.visit_receiver(it)),
            FnArg::Typed(it) => self.visit_pat_type(it),
        }
    }

    fn visit_type(&mut self, ty: &Type) {
        match ty {
            Type::Path(it) => self.add_path(&it.qself, &it.path, Namespace::Type),
            Type::Macro(it) => self.add_call(&it.mac, Grammar::Type),
            _ => visit::visit_type(self, ty),
        }
    }

    fn visit_generic_argument(&mut self, argument: &GenericArgument) {
        if let GenericArgument::Type(Type::Path(syn::TypePath { qself: None, path, .. })) = argument
        {
            self.add(Step::GenericArgument(self.path(path)));
        }
        visit::visit_generic_argument(self, argument);
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        match pattern {
            Pat::Ident(it) => {
                self.attributed(it, &it.attrs, |this| this.add_name_pattern(it, None))
            }
            Pat::Macro(it) => self.add_call(&it.mac, Grammar::Pattern),
            Pat::Path(it) => self.add_path(&it.qself, &it.path, Namespace::Value),
            Pat::TupleStruct(it) => {
                self.add_path(&it.qself, &it.path, Namespace::Value);
                it.elems.iter().for_each(|part| self.visit_pat(part));
            }
            Pat::Struct(it) => {
                self.add_path(&it.qself, &it.path, Namespace::Type);
                it.fields.iter().for_each(|field| self.visit_field_pat(field));
            }
            _ => visit::visit_pat(self, pattern),
        }
    }

    fn visit_field_pat(&mut self, field: &syn::FieldPat) {
        self.attributed(field, &field.attrs, |this| match &*field.pat {
            Pat::Ident(name) if field.colon_token.is_none() => {
                this.add_name_pattern(name, Some(this.tokens.ids_of(name).start))
            }
            pattern => this.visit_pat(pattern),
        });
    }

    fn visit_field_value(&mut self, field: &syn::FieldValue) {
        self.attributed(field, &field.attrs, |this| match &field.member {
            syn::Member::Named(name) if field.colon_token.is_none() => {
                let name = this.segment(name.span());
                this.add(Step::Value { name, field: Some(name.token) })
            }
            _ => this.visit_expr(&field.expr),
        });
    }

    fn visit_block(&mut self, block: &syn::Block) {
        if block.stmts.iter().any(|it| matches!(it, Stmt::Item(_) | Stmt::Macro(_))) {
            let statements = block.stmts.iter().map(|it| self.statement(it)).collect();
            self.add(Step::Block(statements));
        } else {
            self.scoped(|this| visit::visit_block(this, block));
        }
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        self.attributed(statement, statement_attributes(statement), |this| {
            visit::visit_stmt(this, statement)
        });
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
        self.add_pattern(pattern);
    }

    /// This step is taken only for a standard macro. The others become units.
    fn visit_stmt_macro(&mut self, statement: &syn::StmtMacro) {
        self.add_call(&statement.mac, Grammar::Expression);
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.attributed(arm, &arm.attrs, |this| {
            this.scoped(|this| {
                this.add_pattern(&arm.pat);
                this.visit_expr(&arm.body);
            })
        });
    }

    fn visit_label(&mut self, label: &Label) {
        self.add(Step::Pattern);
        let name = self.segment(label.name.apostrophe);
        self.add(Step::Binding { name, field: None, may_be_constant: false });
    }

    fn visit_expr(&mut self, expression: &Expr) {
        self.attributed(expression, leading_attributes(expression), |this| {
            this.add_expression(expression)
        });
    }
}

impl Recorder<'_> {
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
            Expr::Path(it) => {
                self.add(Step::Condition(self.tokens.ids_of(it).start, Some(self.path(&it.path))))
            }
            Expr::Const(it) => self.add(Step::Condition(self.tokens.ids_of(it).start, None)),
            _ => {}
        }
    }

    fn add_expression(&mut self, expression: &Expr) {
        if let Expr::If(syn::ExprIf { cond, .. })
        | Expr::While(syn::ExprWhile { cond, .. })
        | Expr::Match(syn::ExprMatch { expr: cond, .. }) = expression
        {
            self.note_if_constant(cond);
        }
        match expression {
            Expr::Path(it) => match it.path.get_ident().filter(|_| it.qself.is_none()) {
                Some(name) if name == "self" => {}
                Some(name) => {
                    self.add(Step::Value { name: self.segment(name.span()), field: None })
                }
                None => self.add_path(&it.qself, &it.path, Namespace::Value),
            },
            Expr::Struct(it) => {
                self.add_path(&it.qself, &it.path, Namespace::Type);
                it.fields.iter().for_each(|field| self.visit_field_value(field));
                it.rest.iter().for_each(|rest| self.visit_expr(rest));
            }
            Expr::MethodCall(call) => self.add_method_call(call),
            Expr::Macro(it) => self.add_call(&it.mac, Grammar::Expression),
            Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. })
                if !matches!(**expr, Expr::Lit(_)) =>
            {
                self.add(Step::Mention("neg", Usage::TraitMember));
                self.visit_expr(expr);
            }
            Expr::Break(syn::ExprBreak { label: Some(label), .. })
            | Expr::Continue(syn::ExprContinue { label: Some(label), .. }) => {
                self.add(Step::Jump(self.segment(label.apostrophe)));
                visit::visit_expr(self, expression);
            }
            Expr::Let(it) => {
                self.visit_expr(&it.expr);
                self.add_pattern(&it.pat);
            }
            Expr::ForLoop(it) => {
                self.visit_expr(&it.expr);
                self.scoped(|this| {
                    it.label.iter().for_each(|label| this.visit_label(label));
                    this.add_pattern(&it.pat);
                    this.visit_block(&it.body);
                });
            }
            Expr::If(it) => {
                self.scoped(|this| {
                    this.visit_expr(&it.cond);
                    this.visit_block(&it.then_branch);
                });
                it.else_branch.iter().for_each(|(_, otherwise)| self.visit_expr(otherwise));
            }
            Expr::Closure(_) | Expr::While(_) | Expr::Loop(_) | Expr::Block(_) => {
                self.scoped(|this| {
                    this.add(Step::Pattern);
                    visit::visit_expr(this, expression);
                })
            }
            Expr::Verbatim(tokens) => self.add(Step::Verbatim(spans::extent(tokens))),
            _ => visit::visit_expr(self, expression),
        }
    }

    /// Adds a path that is no variable. `projection` is the `<Type as Trait>` that it begins with.
    fn add_path(&mut self, projection: &Option<QSelf>, path: &syn::Path, namespace: Namespace) {
        projection.iter().for_each(|it| self.visit_type(&it.ty));
        path.segments.iter().for_each(|segment| self.visit_path_arguments(&segment.arguments));
        let mut path = self.path(path);
        let Some(projection) = projection else { return self.add(Step::Path(path, namespace)) };
        let members = path.segments.split_off(projection.position);
        if !path.segments.is_empty() {
            self.add(Step::Path(path, Namespace::Type));
        }
        self.steps.extend(members.iter().map(|it| Step::Mention(it.name, Usage::Unknown)));
    }

    fn add_method_call(&mut self, call: &syn::ExprMethodCall) {
        let name = self.tokens.name_of(&call.method);
        let is_counted = call.args.iter().all(|it| leading_attributes(it).is_empty());
        let usage = if is_counted { Usage::Method(call.args.len()) } else { Usage::Unknown };
        self.add(Step::Mention(name, usage));
        self.visit_expr(&call.receiver);
        call.turbofish.iter().for_each(|it| self.visit_angle_bracketed_generic_arguments(it));
        let arguments = |this: &mut Self| call.args.iter().for_each(|it| this.visit_expr(it));
        if name == "expect" {
            let message = self.steps_of(arguments);
            self.add(Step::Diagnostic(message));
        } else {
            arguments(self);
        }
    }

    /// A call that stands for an expression, a pattern or a type.
    fn add_call(&mut self, call: &syn::Macro, grammar: Grammar) {
        self.add(Step::Call(MacroCall::new(self.tokens, call).into(), grammar));
    }

    fn add_name_pattern(&mut self, pattern: &syn::PatIdent, field: Option<TokenId>) {
        let may_be_constant =
            pattern.by_ref.is_none() && pattern.mutability.is_none() && pattern.subpat.is_none();
        self.add(Step::Binding {
            name: self.segment(pattern.ident.span()),
            field,
            may_be_constant,
        });
        pattern.subpat.iter().for_each(|(_, inner)| self.visit_pat(inner));
    }

    pub fn add_pattern(&mut self, pattern: &Pat) {
        self.add(Step::Pattern);
        self.visit_pat(pattern);
    }
}
