//! What one unit's own code refers to and needs. Its children have facts of their own.

use crate::base::error::Error;
use crate::base::name::Name;
use crate::base::warning::Warning;
use crate::defs::{
    CallId, Def, ForeignName, Found, Key, Namespace, Path, Resolution, ScopeId, UnitId,
};
use crate::project::CrateId;
use crate::syntax::edit::Edit;
use crate::syntax::token::{Token, TokenId};
use std::ops::Range;

#[derive(Default)]
pub struct Facts {
    pub references: Vec<Reference>,
    pub mentions: Vec<Mention>,
    /// The expansions of its macro calls, each before those inside it.
    pub calls: Vec<CallId>,
    /// What Cargo would have supplied, and the judge will not: features, variables and files.
    pub edits: Vec<Edit>,
    /// Removals of what means nothing on the judge. The code is right without them.
    pub tidying: Vec<Edit>,
    /// The tokens that are never compiled as they stand: `cfg` turns them off, or they are a macro's rules.
    pub unread: Vec<Range<TokenId>>,
    /// Bindings that keep a glob's constant from turning a variable's pattern into a constant.
    pub shadows: Vec<Shadow>,
    pub clashing_locals: Vec<Local>,
    /// The doc comments that it turns into text.
    pub needed_docs: Vec<TokenId>,
    /// For each `stringify!` of a word that a later edition reserves: that word, and an edit to the text.
    pub quoted_keywords: Vec<(Token, Edit)>,
    /// The first token of each condition that may be a constant. rustc would skip the branch not taken.
    pub constant_conditions: Vec<TokenId>,
    /// Whether it may call a `Debug` impl, other than for a panic or standard error.
    pub shows_debug: bool,
    pub faults: Vec<Fault>,
    pub needs: Vec<Need>,
    /// Each feature that it tests, and whether that is on.
    pub features: Vec<(String, bool)>,
    pub open_flags: Vec<OpenFlag>,
}

/// A path, bound to what it means where it is written.
pub struct Reference {
    pub path: Path,
    pub namespace: Namespace,
    pub resolution: Resolution,
    pub scope: ScopeId,
    pub role: Role,
    /// Whether it is compiled on every judge.
    pub is_certain: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Code,
    Import,
    /// The path in `pub(crate)` or `pub(in a::b)`.
    Visibility,
    /// The name of a macro that is called, and whose expansion is known.
    Call,
    /// Tokens of a macro that is not expanded, which may or may not be a path.
    Guess,
    /// A lone word among such tokens. What it may mean is kept, but it is never respelled.
    Word,
}

impl Reference {
    /// What the path leads to before it goes on to a member.
    pub fn targets(&self) -> &[Def] {
        self.resolution.targets()
    }

    /// Each segment that was looked up, with what was found.
    pub fn lookups(&self) -> impl Iterator<Item = (Key, &Found)> {
        let (segments, steps) = (&self.path.segments, &self.resolution.steps);
        segments.iter().zip(steps).enumerate().map(|(index, (segment, step))| {
            let is_last = index + 1 == segments.len();
            ((segment.name, if is_last { self.namespace } else { Namespace::Type }), &**step)
        })
    }
}

/// A name that may be a method or an associated item. Only types could tell whose.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Mention {
    pub name: Name,
    pub scope: ScopeId,
    pub usage: Usage,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Usage {
    /// `value.name(..)`, with so many arguments.
    Method(usize),
    /// `Type::name`, for this type or trait.
    MemberOf(UnitId),
    /// The same for a foreign type or a type parameter, which can have it only from a trait.
    TraitMember,
    Unknown,
}

/// A name that hides another from a glob. While the hidden one is there, it has to stay.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shadow {
    pub binding: UnitId,
    pub hidden: UnitId,
}

/// A variable or label that only hygiene keeps apart from another of its name.
pub struct Local {
    pub name: Name,
    /// Where it is bound or used.
    pub places: Vec<LocalUse>,
    /// The expansions whose marks tell the two apart.
    pub calls: Vec<CallId>,
}

#[derive(Clone, Copy)]
pub enum LocalUse {
    Plain(TokenId),
    /// In `Type { name }`, with the first token of that field.
    Shorthand {
        name: TokenId,
        field: TokenId,
    },
    /// In this format string.
    Captured(TokenId),
}

#[derive(Clone)]
pub enum Fault {
    Error(Error),
    /// It will compile, or may, but cannot be vouched for.
    Warning(Warning),
    /// A call such as `line!()` or `type_name`, whose value changes in a bundle, and its place.
    Displaced(String),
}

/// Something to build or find out. That is done only if live code needs it, and the model is then made anew.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    BuildScript(CrateId),
    /// A procedural macro's call, by a fingerprint of its text.
    Expansion(String),
    /// The knowledge that a judge's crate has this name.
    Foreign(ForeignName),
}

/// Something that the judge decides at compile time.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum OpenFlag {
    System,
    PointerWidth,
    /// A variable that `option_env!` reads.
    Variable,
    Named(String),
}
