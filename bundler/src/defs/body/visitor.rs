//! What each kind of syntax means to the walk: which paths it has, and which names it binds.

use super::Walker;
use crate::defs::resolve::paths::Segment;
use crate::defs::*;
use crate::syntax::call::MacroCall;
use crate::syntax::meta::{leading_attributes, statement_attributes};
use crate::syntax::parse::Grammar;
use crate::syntax::spans;
use crate::syntax::token::TokenId;
use proc_macro2::Span;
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

impl Visit<'_> for Walker<'_> {
    conditional!(
        visit_field: syn::Field,
        visit_variant: syn::Variant,
        visit_named_arg: syn::NamedArg,
        visit_pat_type: syn::PatType
    );

    fn visit_attribute(&mut self, _: &syn::Attribute) {}

    fn visit_vis_restricted(&mut self, restriction: &syn::VisRestricted) {
        self.refer(self.path(&restriction.path), Namespace::Type, Role::Visibility);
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
        self.attributed(parameter, attributes, |this| visit::visit_generic_param(this, parameter));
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
            FnArg::Receiver(it) => self.attributed(it, &it.attrs, |this| this.visit_receiver(it)),
            FnArg::Typed(it) => self.visit_pat_type(it),
        }
    }

    fn visit_type(&mut self, ty: &Type) {
        self.nesting += 1;
        match ty {
            Type::Path(it) => self.walk_path(&it.qself, &it.path, Namespace::Type),
            Type::Macro(it) => self.walk_macro(&it.mac, Grammar::Type),
            _ => visit::visit_type(self, ty),
        }
        self.nesting -= 1;
    }

    fn visit_generic_argument(&mut self, argument: &GenericArgument) {
        // syn takes the `N` of `Matrix<N>` for a type.
        if let GenericArgument::Type(Type::Path(syn::TypePath { qself: None, path, .. })) = argument
            && self.is_constant(&self.path(path))
        {
            self.refer_to_names(self.path(path), Namespace::Value);
        }
        visit::visit_generic_argument(self, argument);
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        self.nesting += 1;
        match pattern {
            Pat::Ident(it) => {
                self.attributed(it, &it.attrs, |this| this.walk_name_pattern(it, None))
            }
            Pat::Macro(it) => self.walk_macro(&it.mac, Grammar::Pattern),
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
        self.nesting -= 1;
    }

    fn visit_field_pat(&mut self, field: &syn::FieldPat) {
        self.attributed(field, &field.attrs, |this| match &*field.pat {
            Pat::Ident(name) if field.colon_token.is_none() => {
                this.walk_name_pattern(name, Some(this.tokens.ids_of(name).start))
            }
            pattern => this.visit_pat(pattern),
        });
    }

    fn visit_field_value(&mut self, field: &syn::FieldValue) {
        self.attributed(field, &field.attrs, |this| match &field.member {
            syn::Member::Named(name) if field.colon_token.is_none() => {
                let name = this.segment(name.span());
                this.walk_value(name, Some(name.token))
            }
            _ => this.visit_expr(&field.expr),
        });
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.walk_block(block);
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
        self.walk_pattern(pattern);
    }

    /// Only a standard macro gets here. The others become units.
    fn visit_stmt_macro(&mut self, statement: &syn::StmtMacro) {
        self.walk_macro(&statement.mac, Grammar::Expression);
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.attributed(arm, &arm.attrs, |this| {
            this.scoped(|this| {
                this.walk_pattern(&arm.pat);
                this.visit_expr(&arm.body);
            })
        });
    }

    fn visit_label(&mut self, label: &Label) {
        self.locals.begin_pattern();
        self.bind(self.segment(label.name.apostrophe), None);
    }

    fn visit_expr(&mut self, expression: &Expr) {
        self.nesting += 1;
        self.attributed(expression, leading_attributes(expression), |this| {
            this.walk_expression(expression)
        });
        self.nesting -= 1;
    }
}

impl Walker<'_> {
    fn segment(&self, span: Span) -> Segment {
        Segment::at(&self.tokens, spans::index(span))
    }

    fn path(&self, path: &syn::Path) -> Path {
        Path::of_syn(&self.tokens, path)
    }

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
            Expr::Path(it) if self.may_be_a_constant_condition(&self.path(&it.path)) => {
                self.facts.constant_conditions.push(self.tokens.ids_of(it).start)
            }
            Expr::Const(it) => self.facts.constant_conditions.push(self.tokens.ids_of(it).start),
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
                Some(name) if name == "self" => {}
                Some(name) => self.walk_value(self.segment(name.span()), None),
                None => self.walk_path(&it.qself, &it.path, Namespace::Value),
            },
            Expr::Struct(it) => {
                self.walk_path(&it.qself, &it.path, Namespace::Type);
                it.fields.iter().for_each(|field| self.visit_field_value(field));
                it.rest.iter().for_each(|rest| self.visit_expr(rest));
            }
            Expr::MethodCall(call) => self.walk_method_call(call),
            Expr::Macro(it) => self.walk_macro(&it.mac, Grammar::Expression),
            Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. })
                if !matches!(**expr, Expr::Lit(_)) =>
            {
                self.mention("neg", Usage::TraitMember);
                self.visit_expr(expr);
            }
            Expr::Break(syn::ExprBreak { label: Some(label), .. })
            | Expr::Continue(syn::ExprContinue { label: Some(label), .. }) => {
                self.use_local(self.segment(label.apostrophe), None);
                visit::visit_expr(self, expression);
            }
            Expr::Let(it) => {
                self.visit_expr(&it.expr);
                self.walk_pattern(&it.pat);
            }
            Expr::ForLoop(it) => {
                self.visit_expr(&it.expr);
                self.scoped(|this| {
                    it.label.iter().for_each(|label| this.visit_label(label));
                    this.walk_pattern(&it.pat);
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
                    this.locals.begin_pattern();
                    visit::visit_expr(this, expression);
                })
            }
            Expr::Verbatim(tokens) => self.guess(&self.tokens.clone(), spans::extent(tokens)),
            _ => visit::visit_expr(self, expression),
        }
    }

    /// A lone name in an expression. `field` is set in `Type { name }`.
    fn walk_value(&mut self, name: Segment, field: Option<TokenId>) {
        if !self.use_local(name, field) {
            self.refer_to_names(name.into(), Namespace::Value);
        }
    }

    /// A path that is no variable. `projection` is the `<Type as Trait>` that it begins with.
    fn walk_path(&mut self, projection: &Option<QSelf>, path: &syn::Path, namespace: Namespace) {
        projection.iter().for_each(|it| self.visit_type(&it.ty));
        path.segments.iter().for_each(|segment| self.visit_path_arguments(&segment.arguments));
        let mut path = self.path(path);
        let Some(projection) = projection else { return self.refer_to_names(path, namespace) };
        let members = path.segments.split_off(projection.position);
        if !path.segments.is_empty() {
            self.refer_to_names(path, Namespace::Type);
        }
        members.iter().for_each(|it| self.mention(it.name, Usage::Unknown));
    }

    fn walk_method_call(&mut self, call: &syn::ExprMethodCall) {
        let name = self.tokens.name_of(&call.method);
        let is_counted = call.args.iter().all(|it| leading_attributes(it).is_empty());
        let usage = if is_counted { Usage::Method(call.args.len()) } else { Usage::Unknown };
        self.mention(name, usage);
        self.visit_expr(&call.receiver);
        call.turbofish.iter().for_each(|it| self.visit_angle_bracketed_generic_arguments(it));
        let was_diagnostic = self.is_diagnostic;
        self.is_diagnostic |= name == "expect";
        call.args.iter().for_each(|it| self.visit_expr(it));
        self.is_diagnostic = was_diagnostic;
    }

    /// A call that stands for an expression, a pattern or a type.
    fn walk_macro(&mut self, call: &syn::Macro, grammar: Grammar) {
        self.expand_and_walk(&MacroCall::new(&self.tokens, call), grammar);
    }

    fn walk_name_pattern(&mut self, pattern: &syn::PatIdent, field: Option<TokenId>) {
        let may_be_constant =
            pattern.by_ref.is_none() && pattern.mutability.is_none() && pattern.subpat.is_none();
        let name = self.segment(pattern.ident.span());
        if !(may_be_constant && self.matches_a_constant(name)) {
            self.bind(name, field);
        }
        pattern.subpat.iter().for_each(|(_, inner)| self.visit_pat(inner));
    }

    pub(super) fn walk_pattern(&mut self, pattern: &Pat) {
        self.locals.begin_pattern();
        self.visit_pat(pattern);
    }
}
