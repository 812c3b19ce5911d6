//! Paths and imports, reduced to their names.

use crate::base::syntax::{Name, ident, name_of};
use proc_macro2::Span;
use syn::{UseTree, parse_quote};

#[derive(Clone, Debug)]
pub struct Path {
    pub segments: Vec<Name>,
    /// Whether it starts with `::`.
    pub is_global: bool,
    pub is_import: bool,
    /// Whether it is an import of `a::{self}`, which takes only the module or type `a`.
    pub is_type_only: bool,
    /// Of the first segment.
    pub span: Span,
}

impl Path {
    pub fn of(path: &syn::Path) -> Self {
        Self {
            segments: path.segments.iter().map(|segment| name_of(&segment.ident)).collect(),
            is_global: path.leading_colon.is_some(),
            is_import: false,
            is_type_only: false,
            span: path.segments.first().map_or_else(Span::call_site, |first| first.ident.span()),
        }
    }

    pub fn named(name: Name, span: Span) -> Self {
        Self { segments: vec![name], is_global: false, is_import: false, is_type_only: false, span }
    }

    /// The name, if the path is no more than one.
    pub fn single(&self) -> Option<&Name> {
        self.segments.first().filter(|_| self.segments.len() == 1 && !self.is_global)
    }

    pub fn first(&self) -> &str {
        self.segments.first().map_or("", Name::as_str)
    }

    pub fn last(&self) -> &str {
        self.segments.last().map_or("", Name::as_str)
    }

    pub fn joined(&self, rest: &[Name]) -> Self {
        Self { segments: [&self.segments, rest].concat(), ..self.clone() }
    }
}

impl std::fmt::Display for Path {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let shown = |name: &Name| {
            if crate::macros::marked_crate(name).is_some() { "$crate".into() } else { name.clone() }
        };
        f.write_str(&self.segments.iter().map(shown).collect::<Vec<_>>().join("::"))
    }
}

/// One leaf of a `use` tree.
#[derive(Clone)]
pub struct Import {
    pub path: Path,
    /// The name that it binds; None for a glob.
    pub name: Option<Name>,
    /// Of the leaf.
    pub span: Span,
}

impl Import {
    /// A `use` item of just this leaf.
    pub fn to_item(&self) -> syn::Item {
        let segments = self.path.segments.iter().map(|name| ident(name));
        match &self.name {
            None => parse_quote!(use #(#segments::)* *;),
            Some(name) => {
                let rename = (name != self.path.last()).then(|| ident(name)).into_iter();
                parse_quote!(use #(#segments)::* #(as #rename)*;)
            }
        }
    }
}

/// The leaves of `item`, in the order of the text.
pub fn imports_of(item: &syn::ItemUse) -> Vec<Import> {
    let prefix = Path {
        segments: Vec::new(),
        is_global: item.leading_colon.is_some(),
        is_import: true,
        is_type_only: false,
        span: item.use_token.span,
    };
    let mut imports = Vec::new();
    collect(&item.tree, prefix, &mut imports);
    imports
}

fn collect(tree: &UseTree, mut path: Path, imports: &mut Vec<Import>) {
    let (ident, rename) = match tree {
        // `a::{}` imports nothing, but `a` must exist.
        UseTree::Group(group) if group.items.is_empty() => {
            path.is_type_only = true;
            return imports.push(Import {
                path,
                name: Some("_".into()),
                span: group.brace_token.span.open(),
            });
        }
        UseTree::Group(group) => {
            return group.items.iter().for_each(|tree| collect(tree, path.clone(), imports));
        }
        UseTree::Glob(glob) => {
            if path.segments.is_empty() {
                path.segments.push("crate".into());
            }
            return imports.push(Import { path, name: None, span: glob.star_token.span });
        }
        UseTree::Path(step) => (&step.ident, None),
        UseTree::Name(leaf) => (&leaf.ident, None),
        UseTree::Rename(leaf) => (&leaf.ident, Some(name_of(&leaf.rename))),
    };
    if path.segments.is_empty() {
        path.span = ident.span();
    }
    if ident != "self" || path.segments.is_empty() {
        path.segments.push(name_of(ident));
    } else {
        path.is_type_only = true;
    }
    match tree {
        UseTree::Path(step) => collect(&step.tree, path, imports),
        _ => imports.push(Import {
            name: rename.or(path.segments.last().cloned()),
            path,
            span: ident.span(),
        }),
    }
}
