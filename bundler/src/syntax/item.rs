//! Items as syn has parsed them, each with its tokens.

use super::call::MacroCall;
use super::function::Function;
use super::parse::Fault;
use super::spans;
use super::token::{TokenId, TokenList, Tokens};
use crate::base::name::Name;
use proc_macro2::{Span, TokenStream};
use std::cell::OnceCell;
use std::mem::take;
use std::ops::Range;
use std::rc::Rc;
use syn::parse::{ParseStream, Parser};
use syn::visit::{self, Visit};
use syn::{
    AttrStyle, Attribute, ExprBlock, Field, Fields, ForeignItem, Generics, Ident, ImplItem, Item,
    ReturnType, Signature, TraitItem, Type, Visibility,
};

/// The contents of `$item`, if it is of the kind `$variant`.
macro_rules! variant {
    ($item:expr, $variant:path) => {
        if let $variant(contents) = &**$item { Some(contents) } else { None }
    };
}

/// The items of a file or an expansion, or those between the braces of another item.
#[derive(Clone)]
pub struct Items {
    pub tokens: Rc<TokenList>,
    pub range: Range<usize>,
    pub inner_attributes: Rc<[Attribute]>,
    pub nodes: Rc<[Node]>,
}

/// The text of one unit. It is cheap to clone.
#[derive(Clone)]
pub struct Node(Rc<NodeData>);

struct NodeData {
    tokens: Rc<TokenList>,
    /// With its attributes, and without its doc comments.
    range: Range<usize>,
    /// Without its members.
    syntax: Syntax,
    members: Option<Box<Items>>,
    parameter_names: OnceCell<Box<[Name]>>,
}

pub enum Syntax {
    /// A function of any container. The next four are never one.
    Function(Box<Function>),
    Item(Box<Item>),
    ImplItem(Box<ImplItem>),
    TraitItem(Box<TraitItem>),
    ForeignItem(Box<ForeignItem>),
    /// An item that syn has no tree for: it is unstable, or valid only as a macro's input.
    Verbatim(Vec<Attribute>),
    /// A macro call among statements, without its attributes and its `;`.
    Statement(Box<MacroCall>),
    /// One leaf of a `use` item.
    Import,
}

/// What most kinds of item have: attributes, visibility, name, generics and a last token.
type Common<'a> =
    (&'a [Attribute], Option<&'a Visibility>, Option<Span>, Option<&'a Generics>, Span);

impl From<Item> for Syntax {
    fn from(item: Item) -> Self {
        let Item::Fn(it) = item else { return Self::Item(item.into()) };
        Self::Function(Function::new(it.attrs, it.vis, &it.sig, Some(&it.block), None).into())
    }
}

impl From<ImplItem> for Syntax {
    fn from(item: ImplItem) -> Self {
        let ImplItem::Fn(it) = item else { return Self::ImplItem(item.into()) };
        Self::Function(Function::new(it.attrs, it.vis, &it.sig, Some(&it.block), None).into())
    }
}

impl From<TraitItem> for Syntax {
    fn from(item: TraitItem) -> Self {
        let TraitItem::Fn(it) = item else { return Self::TraitItem(item.into()) };
        let (visibility, body) = (Visibility::Inherited, it.default.as_ref());
        Self::Function(Function::new(it.attrs, visibility, &it.sig, body, it.semi_token).into())
    }
}

impl From<ForeignItem> for Syntax {
    fn from(item: ForeignItem) -> Self {
        let ForeignItem::Fn(it) = item else { return Self::ForeignItem(item.into()) };
        Self::Function(Function::new(it.attrs, it.vis, &it.sig, None, Some(it.semi_token)).into())
    }
}

impl Items {
    pub(super) fn new(
        tokens: &Rc<TokenList>,
        range: Range<usize>,
        inner_attributes: Vec<Attribute>,
        items: Vec<Syntax>,
    ) -> Self {
        let last_attribute = inner_attributes.last().map(|it| it.bracket_token.span.close());
        let mut done = last_attribute.map_or(range.start, |it| spans::index(it) + 1);
        let nodes = items.into_iter().map(|syntax| {
            let node = Node::first_in(tokens, done..range.end, syntax);
            done = node.range().end;
            node
        });
        let nodes = nodes.collect();
        Self { tokens: tokens.clone(), range, inner_attributes: inner_attributes.into(), nodes }
    }
}

impl Syntax {
    #[rustfmt::skip]
    fn common(&self) -> Common<'_> {
        let of_call = |call: &syn::Macro, semi: Option<syn::Token![;]>| {
            semi.map_or(call.delimiter.span().close(), |it| it.span)
        };
        let close = |brace: &syn::token::Brace| brace.span.close();
        let nothing = (&[][..], None, None, None, Span::call_site());
        match self {
            Self::Item(item) => match &**item {
                Item::Const(it) => (&it.attrs, Some(&it.vis), Some(it.ident.span()), None, it.semi_token.span),
                Item::Enum(it) => (&it.attrs, Some(&it.vis), Some(it.ident.span()), Some(&it.generics), close(&it.brace_token)),
                Item::ExternCrate(it) => (&it.attrs, Some(&it.vis), None, None, it.semi_token.span),
                Item::ForeignMod(it) => (&it.attrs, None, None, None, close(&it.brace_token)),
                Item::Impl(it) => (&it.attrs, None, None, Some(&it.generics), close(&it.brace_token)),
                Item::Macro(it) => (&it.attrs, None, it.ident.as_ref().map(Ident::span), None, of_call(&it.mac, it.semi_token)),
                Item::Mod(it) => {
                    let last = it.content.as_ref().map(|it| close(&it.0)).or(it.semi.map(|it| it.span));
                    (&it.attrs, Some(&it.vis), Some(it.ident.span()), None, last.unwrap_or(nothing.4))
                }
                Item::Static(it) => (&it.attrs, Some(&it.vis), Some(it.ident.span()), None, it.semi_token.span),
                Item::Struct(it) => {
                    let last = match &it.fields {
                        Fields::Named(fields) => close(&fields.brace_token),
                        _ => it.semi_token.unwrap_or_default().span,
                    };
                    (&it.attrs, Some(&it.vis), Some(it.ident.span()), Some(&it.generics), last)
                }
                Item::Trait(it) => (&it.attrs, Some(&it.vis), Some(it.ident.span()), Some(&it.generics), close(&it.brace_token)),
                Item::TraitAlias(it) => (&it.attrs, Some(&it.vis), Some(it.ident.span()), Some(&it.generics), it.semi_token.span),
                Item::Type(it) => (&it.attrs, Some(&it.vis), Some(it.ident.span()), Some(&it.generics), it.semi_token.span),
                Item::Union(it) => (&it.attrs, Some(&it.vis), Some(it.ident.span()), Some(&it.generics), close(&it.fields.brace_token)),
                Item::Use(it) => (&it.attrs, Some(&it.vis), None, None, it.semi_token.span),
                _ => nothing,
            },
            Self::ImplItem(item) => match &**item {
                ImplItem::Const(it) => (&it.attrs, Some(&it.vis), Some(it.ident.span()), None, it.semi_token.span),
                ImplItem::Macro(it) => (&it.attrs, None, None, None, of_call(&it.mac, it.semi_token)),
                ImplItem::Type(it) => (&it.attrs, Some(&it.vis), Some(it.ident.span()), Some(&it.generics), it.semi_token.span),
                _ => nothing,
            },
            Self::TraitItem(item) => match &**item {
                TraitItem::Const(it) => (&it.attrs, None, Some(it.ident.span()), None, it.semi_token.span),
                TraitItem::Macro(it) => (&it.attrs, None, None, None, of_call(&it.mac, it.semi_token)),
                TraitItem::Type(it) => (&it.attrs, None, Some(it.ident.span()), Some(&it.generics), it.semi_token.span),
                _ => nothing,
            },
            Self::ForeignItem(item) => match &**item {
                ForeignItem::Macro(it) => (&it.attrs, None, None, None, of_call(&it.mac, it.semi_token)),
                ForeignItem::Static(it) => (&it.attrs, Some(&it.vis), Some(it.ident.span()), None, it.semi_token.span),
                ForeignItem::Type(it) => (&it.attrs, Some(&it.vis), Some(it.ident.span()), Some(&it.generics), it.semi_token.span),
                _ => nothing,
            },
            Self::Function(it) => (&it.attributes, Some(&it.visibility), Some(it.name), None, it.last),
            Self::Verbatim(attributes) => (attributes, None, None, None, nothing.4),
            Self::Statement(_) | Self::Import => nothing,
        }
    }

    fn verbatim(&self) -> Option<&TokenStream> {
        match self {
            Self::Item(item) => variant!(item, Item::Verbatim),
            Self::ImplItem(item) => variant!(item, ImplItem::Verbatim),
            Self::TraitItem(item) => variant!(item, TraitItem::Verbatim),
            Self::ForeignItem(item) => variant!(item, ForeignItem::Verbatim),
            _ => None,
        }
    }

    /// The index after its last token, unless that was supplied.
    fn end(&self) -> Option<usize> {
        match self.verbatim() {
            Some(tokens) => Some(spans::extent(tokens).end),
            None => spans::try_index(self.common().4).map(|last| last + 1),
        }
    }

    /// Moves the members of a module, impl, trait or `extern` block out of it.
    fn take_members(&mut self, tokens: &Rc<TokenList>) -> Option<Box<Items>> {
        fn all(items: &mut Vec<impl Into<Syntax>>) -> Vec<Syntax> {
            take(items).into_iter().map(Into::into).collect()
        }
        let Self::Item(item) = self else { return None };
        let (attributes, brace, members) = match &mut **item {
            Item::Mod(syn::ItemMod { attrs, content: Some((brace, items)), .. }) => {
                (attrs, *brace, all(items))
            }
            Item::Impl(it) => (&mut it.attrs, it.brace_token, all(&mut it.items)),
            Item::Trait(it) => (&mut it.attrs, it.brace_token, all(&mut it.items)),
            Item::ForeignMod(it) => (&mut it.attrs, it.brace_token, all(&mut it.items)),
            _ => return None,
        };
        let inner = attributes.extract_if(.., |it| !matches!(it.style, AttrStyle::Outer)).collect();
        let inside = tokens.inside(spans::index(brace.span.open()));
        Some(Box::new(Items::new(tokens, inside, inner, members)))
    }
}

impl Node {
    pub fn new(tokens: &Rc<TokenList>, range: Range<usize>, mut syntax: Syntax) -> Self {
        if let Some(verbatim) = syntax.verbatim() {
            let leading = |input: ParseStream| {
                Attribute::parse_outer(input)
                    .and_then(|it| input.parse::<TokenStream>().map(|_| it))
            };
            syntax = Syntax::Verbatim(leading.parse2(verbatim.clone()).unwrap_or_default());
        }
        let members = syntax.take_members(tokens);
        if let Syntax::Item(item) = &mut syntax
            && let Item::Impl(head) = &mut **item
        {
            // syn's lists have room for four or more, and a copy has none to spare. Macros make impls by the thousand.
            *head = head.clone();
        }
        Self(Rc::new(NodeData {
            tokens: tokens.clone(),
            range,
            syntax,
            members,
            parameter_names: OnceCell::new(),
        }))
    }

    /// The node of the item that `range` begins with.
    pub(super) fn first_in(tokens: &Rc<TokenList>, range: Range<usize>, syntax: Syntax) -> Self {
        let start = range.clone().find(|&at| tokens[at].is_visible()).unwrap_or(range.start);
        Self::new(tokens, start..syntax.end().unwrap_or(range.end), syntax)
    }

    /// The node of an item in a block.
    pub fn of_statement(tokens: &Rc<TokenList>, item: &Item) -> Self {
        let range = tokens.with_attributes(spans::extent(item));
        Self::new(tokens, range, item.clone().into())
    }

    /// The whole list that it is in.
    pub fn tokens(&self) -> &Rc<TokenList> {
        &self.0.tokens
    }

    pub fn range(&self) -> Range<usize> {
        self.0.range.clone()
    }

    pub fn ids(&self) -> Range<TokenId> {
        self.tokens().ids(self.range())
    }

    pub fn first_id(&self) -> TokenId {
        self.tokens().id(self.range().start)
    }

    pub fn has_word(&self, word: &str) -> bool {
        self.tokens()[self.range()].iter().any(|token| token.text == word)
    }

    pub fn syntax(&self) -> &Syntax {
        &self.0.syntax
    }

    /// Its tree, unless it is a function, or a member of an impl, a trait or an `extern` block.
    pub fn item(&self) -> Option<&Item> {
        if let Syntax::Item(item) = self.syntax() { Some(item) } else { None }
    }

    pub fn members(&self) -> Option<&Items> {
        self.0.members.as_deref()
    }

    /// The outer ones.
    pub fn attributes(&self) -> &[Attribute] {
        self.syntax().common().0
    }

    pub fn visibility(&self) -> &Visibility {
        self.syntax().common().1.unwrap_or(&Visibility::Inherited)
    }

    /// Whether it is plainly `pub`.
    pub fn is_public(&self) -> bool {
        matches!(self.visibility(), Visibility::Public(_))
    }

    /// The index of the name that it declares.
    pub fn name_index(&self) -> Option<usize> {
        self.syntax().common().2.map(spans::index)
    }

    /// Empty if it declares none, as `const _` does.
    pub fn name(&self) -> Name {
        let name = self.name_index().map(|at| self.tokens()[at].name());
        name.filter(|&name| name != "_").unwrap_or_default()
    }

    pub fn generics(&self) -> Option<&Generics> {
        self.signature().map(|it| &it.generics).or(self.syntax().common().3)
    }

    /// The names of its type and constant parameters.
    pub fn parameter_names(&self) -> &[Name] {
        let names = |generics| self.tokens().parameter_names(generics).into();
        self.0.parameter_names.get_or_init(|| self.generics().map(names).unwrap_or_default())
    }

    fn function(&self) -> Option<&Function> {
        if let Syntax::Function(function) = self.syntax() { Some(function) } else { None }
    }

    pub fn is_function(&self) -> bool {
        self.function().is_some()
    }

    /// Whether `value.name(..)` with so many `arguments` may call it.
    pub fn is_method_with(&self, arguments: usize) -> bool {
        self.function().is_some_and(|it| it.is_method_with(self.tokens(), arguments))
    }

    /// None also for a function whose signature has a fault, which [`Self::parse_body`] reports.
    pub fn signature(&self) -> Option<&Signature> {
        self.function()?.signature(self.tokens()).ok()
    }

    /// What a function returns.
    pub fn output(&self) -> Option<&Type> {
        if let ReturnType::Type(_, ty) = &self.signature()?.output { Some(ty) } else { None }
    }

    /// The tokens of a function's body, with its braces.
    pub fn body(&self) -> Option<Range<usize>> {
        self.function()?.body(self.tokens())
    }

    pub fn parse_body(&self) -> Result<Option<ExprBlock>, Fault> {
        self.function().map_or(Ok(None), |it| it.parse_body(self.tokens()))
    }

    /// The fields of a struct or union.
    pub fn fields(&self) -> Vec<&Field> {
        match self.item() {
            Some(Item::Struct(it)) => it.fields.iter().collect(),
            Some(Item::Union(it)) => it.fields.named.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// The type that an alias or an associated type stands for.
    pub fn aliased_type(&self) -> Option<&Type> {
        match self.syntax() {
            Syntax::Item(item) => variant!(item, Item::Type).map(|it| &*it.ty),
            Syntax::ImplItem(item) => variant!(item, ImplItem::Type).map(|it| &it.ty),
            _ => None,
        }
    }

    /// The call that it is, or for a `macro_rules!` its rules as the arguments.
    pub fn macro_call(&self) -> Option<MacroCall> {
        let call = match self.syntax() {
            Syntax::Statement(call) => return Some(MacroCall::clone(call)),
            Syntax::Item(item) => &variant!(item, Item::Macro)?.mac,
            Syntax::ImplItem(item) => &variant!(item, ImplItem::Macro)?.mac,
            Syntax::TraitItem(item) => &variant!(item, TraitItem::Macro)?.mac,
            Syntax::ForeignItem(item) => &variant!(item, ForeignItem::Macro)?.mac,
            Syntax::Function(_) | Syntax::Verbatim(_) | Syntax::Import => return None,
        };
        Some(MacroCall::new(self.tokens(), call))
    }

    /// The arguments of a macro call, or the rules of a definition.
    pub fn macro_arguments(&self) -> Range<usize> {
        self.macro_call().map_or(0..0, |call| call.arguments)
    }

    /// Visits its parts, which are neither its members nor the statements of its body.
    pub fn visit<'a>(&'a self, visitor: &mut impl Visit<'a>) {
        match self.syntax() {
            Syntax::Function(function) => {
                visitor.visit_visibility(&function.visibility);
                self.signature().into_iter().for_each(|it| visitor.visit_signature(it));
            }
            Syntax::Item(item) => visit::visit_item(visitor, item),
            Syntax::ImplItem(item) => visit::visit_impl_item(visitor, item),
            Syntax::TraitItem(item) => visit::visit_trait_item(visitor, item),
            Syntax::ForeignItem(item) => visit::visit_foreign_item(visitor, item),
            Syntax::Verbatim(_) | Syntax::Statement(_) | Syntax::Import => {}
        }
    }

    /// Where its doc comments and attributes begin.
    pub fn start_with_docs(&self) -> usize {
        let above = self.tokens()[..self.range().start].iter().rev();
        self.range().start - above.take_while(|it| it.is_outer_doc()).count()
    }
}
