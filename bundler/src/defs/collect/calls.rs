//! Expands one macro call, once its macro is known.

use super::compile_time::Unknown;
use crate::base::error::{Error, shown};
use crate::base::name::{Name, intern};
use crate::base::std_names;
use crate::base::text::limits::MAX_DEPTH;
use crate::base::warning::{Risk, Warning};
use crate::defs::cfg;
use crate::defs::model::sources::Origin;
use crate::defs::*;
use crate::expand::{Failure, LookedAt, MacroRules};
use crate::syntax::call::MacroCall;
use crate::syntax::parse::{self, Grammar, Tree};
use crate::syntax::token::{Mark, Token, TokenId, TokenList};
use std::ops::Range;
use std::rc::Rc;

/// The tokens that all expansions together may have, and that one may.
const TOKEN_BUDGET: usize = 8_000_000;
const MAX_TOKENS: usize = 1_000_000;
/// What one expansion counts for besides its tokens.
const CALL_COST: usize = 32;
/// Calls within expansions. rustc's own limit is 128, unless a crate raises it.
const RECURSION_LIMIT: usize = 2048;

pub(in crate::defs) struct CallSite {
    /// The tokens that the expansion stands for. Among items, that includes the attributes and the `;`.
    pub replaced: Range<TokenId>,
    /// The first token of the macro's path, or of the item that has the attribute.
    pub name: TokenId,
    pub scope: ScopeId,
    pub grammar: Grammar,
    /// Whether the code around it is known to be live, so that it is worth a build.
    pub is_reached: bool,
}

impl Model {
    /// The name of the standard macro that `path` is, or is on some judges.
    pub(in crate::defs) fn standard_macro(
        &self,
        path: &Path,
        resolution: &Resolution,
    ) -> Option<Name> {
        let imported = resolution.targets().iter().find_map(|def| match def {
            Def::Foreign(Owner::Std, path) => path.rsplit("::").next(),
            _ => None,
        });
        let is_hidden = resolution.steps.last().is_some_and(|found| found.is_final);
        imported.or((path.is_lone() && !is_hidden && std_names::is_prelude_macro(path.first()))
            .then(|| path.first()))
    }

    pub fn rules_of(&self, definition: UnitId) -> Result<&MacroRules, Failure> {
        let (details, node) = self[definition]
            .as_macro()
            .zip(self[definition].node.as_ref())
            .ok_or(Failure::MalformedRules)?;
        let parse = || {
            MacroRules::parse(
                node.tokens(),
                node.macro_arguments(),
                self.edition_at(node.first_id()),
            )
        };
        details.rules.get_or_init(parse).as_ref().map_err(|failure| *failure)
    }

    /// Expands `name!(..)` by each of its definitions.
    pub(in crate::defs) fn expand_call(
        &self,
        call: &MacroCall,
        resolution: &Resolution,
        site: &CallSite,
    ) -> Outcome {
        let path = Path::of_call(call);
        let definitions: Vec<_> = resolution.targets().iter().filter_map(Def::unit).collect();
        match definitions[..] {
            [] if self.standard_macro(&path, resolution) == Some("include") => {
                return self.include(call, site);
            }
            [] if self.standard_macro(&path, resolution) == Some("cfg_select") => {
                return self.select(call, site);
            }
            [] => return Outcome::Foreign,
            [only, ..] if matches!(self[only].kind, Kind::ProcMacro(_)) => {
                return self.expand_function_like(only, call, site);
            }
            _ => {}
        }
        let is_open = definitions.len() > 1 || self.standard_macro(&path, resolution).is_some();
        let (mut calls, mut earlier) = (Vec::new(), Vec::<String>::new());
        for definition in definitions {
            let own = self.predicate_of(definition).filter(|_| is_open);
            let guard = cfg::all(own.iter().chain(&earlier).map(String::as_str));
            earlier.extend(own.map(|predicate| format!("not({predicate})")));
            match self.expand_by_rules(definition, call, site, guard.as_deref().map(intern)) {
                Ok(call) => calls.push(call),
                Err(cause) => return Outcome::Failed(self.unexpanded_warning(&path, site, &cause)),
            }
        }
        Outcome::Expanded(calls)
    }

    fn unexpanded_warning(&self, path: &Path, site: &CallSite, cause: &str) -> Fault {
        let place = self.place(self.call_site(site.replaced.start));
        Fault::Warning(Warning::of(
            Risk::CompileError,
            format!("`{path}!` at {place} cannot be expanded, as {cause}"),
        ))
    }

    /// `file:line` for where `token` was written.
    pub fn place(&self, token: TokenId) -> String {
        self.location(token)
            .map_or("an unknown place".to_owned(), |it| format!("{}:{}", shown(&it.path), it.line))
    }

    fn expand_by_rules(
        &self,
        definition: UnitId,
        call: &MacroCall,
        site: &CallSite,
        guard: Option<Name>,
    ) -> Result<CallId, String> {
        let parent = self.sources.call_at(site.replaced.start);
        let left = TOKEN_BUDGET.saturating_sub(self.expanded_tokens.get());
        if left == 0 || parent.is_some_and(|parent| self[parent].depth > RECURSION_LIMIT) {
            return Err(Failure::TooLarge.to_string());
        }
        let mut marks: Vec<(Mark, Mark)> = Vec::new();
        let mut mark = |earlier: Mark| {
            let known = marks.iter().find(|(old, _)| *old == earlier).map(|&(_, new)| new);
            known.unwrap_or_else(|| {
                marks.push((earlier, self.add_mark(earlier, Some(definition))));
                marks[marks.len() - 1].1
            })
        };
        let expansion = self
            .rules_of(definition)
            .and_then(|rules| {
                rules.expand(&call.tokens, call.arguments.clone(), &mut mark, left.min(MAX_TOKENS))
            })
            .map_err(|failure| failure.to_string())?;
        let expander = Expander::Rules { definition, rule: expansion.rule };
        self.add_expansion(expansion.tokens, site, expander, guard, expansion.looked_at)
            .map_err(|fault| format!("what it gives is not valid there ({})", fault.cause))
    }

    /// A mark for the expansion that is added next.
    pub(in crate::defs) fn add_mark(&self, earlier: Mark, definition: Option<UnitId>) -> Mark {
        let mut marks = self.marks.borrow_mut();
        marks.push(MarkData { earlier, call: CallId(self.calls.len() as u32), definition });
        Mark(marks.len() as u32)
    }

    pub(in crate::defs) fn add_expansion(
        &self,
        mut tokens: Vec<Token>,
        site: &CallSite,
        expander: Expander,
        guard: Option<Name>,
        looked_at: LookedAt,
    ) -> Result<CallId, parse::Fault> {
        self.expanded_tokens.update(|count| count + tokens.len() + CALL_COST);
        // rustc lets an expression's macro end in a `;`.
        tokens.pop_if(|last| {
            site.grammar == Grammar::Expression && last.text == ";" && last.fragment.is_none()
        });
        tokens.shrink_to_fit();
        let list = self.sources.add(tokens, |_| Origin::Expansion(CallId(self.calls.len() as u32)));
        let tree = parse::tree(&list, site.grammar)?;
        Ok(self.add_call((list, tree), site, expander, guard, looked_at))
    }

    fn add_call(
        &self,
        (tokens, tree): (Rc<TokenList>, Tree),
        site: &CallSite,
        expander: Expander,
        guard: Option<Name>,
        looked_at: LookedAt,
    ) -> CallId {
        let parent = self.sources.call_at(site.replaced.start);
        self.calls.push(Box::new(Call {
            krate: self[site.scope].krate,
            replaced: site.replaced.clone(),
            name: site.name,
            grammar: site.grammar,
            expander,
            guard,
            tokens,
            tree: Some(tree.into()).into(),
            looked_at,
            parent,
            depth: parent.map_or(0, |parent| self[parent].depth + 1),
        }));
        CallId(self.calls.len() as u32 - 1)
    }

    fn include(&self, call: &MacroCall, site: &CallSite) -> Outcome {
        let krate = self[site.scope].krate;
        let read = || -> Result<(Rc<TokenList>, Tree), Unknown> {
            let path = self.path_argument(call, krate)?;
            let identity = path.canonicalize().unwrap_or(path.clone());
            let includers = &self.written(self.call_site(site.replaced.start)).0.includers;
            if includers.contains(&identity) || includers.len() > MAX_DEPTH {
                let cause = format!(
                    "`{}` includes itself, or more than {MAX_DEPTH} files in a row",
                    shown(&path)
                );
                return Err(Error::new(cause).help("remove one of the `include!` calls").into());
            }
            let (text, includers) =
                (self.sources.read(&path)?, [&includers[..], &[identity]].concat());
            let tokens =
                self.sources.add_file(text, krate, self.graph[krate].edition, includers)?;
            let tree = parse::tree(&tokens, site.grammar).map_err(|it| self.syntax_error(&it))?;
            Ok((tokens, tree))
        };
        match read() {
            Ok(expansion) => Outcome::Expanded(vec![self.add_call(
                expansion,
                site,
                Expander::Include,
                None,
                LookedAt::default(),
            )]),
            Err(Unknown::UntilBuilt(need)) => Outcome::Postponed(need),
            Err(Unknown::Fault(error)) => {
                Outcome::Failed(Fault::Error(error.at(self.location(site.replaced.start))))
            }
        }
    }
}
