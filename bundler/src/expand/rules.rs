//! The rules of a `macro_rules!`, read once.

use super::matcher::Matcher;
use super::transcribe::Transcriber;
use super::{Expansion, Failure, grouping};
use crate::base::edition::Edition;
use crate::base::name::{Name, intern};
use crate::syntax::literal;
use crate::syntax::token::{
    Flags, Fragment, Gap, Kind, Mark, Token, TokenList, Tokens, pair_brackets,
};
use std::ops::Range;
use std::rc::Rc;

pub struct MacroRules {
    pub(super) tokens: Rc<TokenList>,
    pub rules: Vec<Rule>,
}

pub struct Rule {
    /// With its `;`.
    pub range: Range<usize>,
    /// Inside the brackets after `=>`.
    pub body: Range<usize>,
    /// Where each variable's kind is named.
    pub specifiers: Vec<usize>,
    pub(super) variables: Vec<(Name, Fragment)>,
    /// Whether it takes any number of tokens, and looks for no `::` among them.
    pub(super) munches: bool,
    pattern: Vec<Pattern>,
    template: Vec<Template>,
}

/// The number of a variable in its rule.
pub(super) type Slot = usize;

pub(super) enum Pattern {
    /// One token, or the tokens of one operator.
    Exact(Range<usize>),
    Crate,
    Group(Name, Vec<Pattern>),
    Variable(Slot, Fragment),
    Repeat(Repetition<Pattern>),
}

pub(super) enum Template {
    Copy(usize),
    /// The index is that of the `$`.
    Variable(Slot, usize),
    Crate(usize),
    Repeat(Repetition<Template>),
}

pub(super) struct Repetition<T> {
    pub dollar: usize,
    pub body: Vec<T>,
    pub separator: Range<usize>,
    pub count: Count,
    /// The variables in `body`, however deep.
    pub slots: Vec<Slot>,
}

impl Repetition<Pattern> {
    /// The variable of `$($t:tt)*` or `$($t:tt)+`, which takes all that is left.
    pub fn run_of_trees(&self) -> Option<Slot> {
        let [Pattern::Variable(slot, Fragment::Tt)] = self.body[..] else { return None };
        (self.separator.is_empty() && self.count != Count::AtMostOne).then_some(slot)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Count {
    Any,
    AtLeastOne,
    AtMostOne,
}

impl MacroRules {
    /// Reads the rules in `range`, which are written in `edition`.
    pub fn parse(
        tokens: &Rc<TokenList>,
        range: Range<usize>,
        edition: Option<Edition>,
    ) -> Result<Self, Failure> {
        let mut rules = Vec::new();
        for trees in tokens.trees(range).split_inclusive(|&index| tokens.text(index) == ";") {
            let &[matcher, _, _, body, ..] = trees else { return Err(Failure::MalformedRules) };
            if [matcher, body].iter().any(|&index| tokens.kind(index) != Some(Kind::Open)) {
                return Err(Failure::MalformedRules);
            }
            let mut reader =
                Reader { tokens, edition, variables: vec![], specifiers: vec![], used: vec![] };
            let pattern = reader.patterns(tokens.inside(matcher))?;
            let template = reader.templates(tokens.inside(body))?;
            let (range, body) = (tokens.extent(trees), tokens.inside(body));
            let Reader { variables, specifiers, .. } = reader;
            let munches = munches(tokens, range.start..body.start);
            rules.push(Rule { range, body, specifiers, variables, munches, pattern, template });
        }
        Ok(Self { tokens: tokens.clone(), rules })
    }

    /// Expands a call whose `arguments` are in `caller`. `mark` gives the new mark of a token that
    /// the body supplies, and `limit` bounds the number of tokens.
    pub fn expand(
        &self,
        caller: &TokenList,
        arguments: Range<usize>,
        mark: &mut dyn FnMut(Mark) -> Mark,
        limit: usize,
    ) -> Result<Expansion, Failure> {
        let arguments = copy_arguments(caller, arguments);
        for (number, rule) in self.rules.iter().enumerate() {
            let mut matcher = Matcher::new(&self.tokens, &arguments, rule.variables.len());
            if !matcher.matches(&rule.pattern) {
                continue;
            }
            let mut tokens = Transcriber::new(self, rule, &arguments, mark, limit)
                .transcribe(&rule.template, &matcher.bindings)?;
            pair_brackets(&mut tokens);
            grouping::show_needed_brackets(&mut tokens);
            return Ok(Expansion { tokens, rule: number, looked_at: matcher.looked_at });
        }
        Err(Failure::NoRuleMatches)
    }

    /// Whether a call expands alike once the fragments among its `arguments` are plain text.
    pub fn ignores_fragments(&self, caller: &TokenList, arguments: Range<usize>) -> bool {
        let shown = caller[arguments.clone()].iter().filter(|token| !token.text.is_empty());
        let mut tokens: Vec<_> = shown.map(|token| Token { fragment: None, ..*token }).collect();
        let has_odd_bracket =
            tokens.iter().any(|token| token.kind == Kind::Close && token.text == ";");
        pair_brackets(&mut tokens);
        let plain = TokenList { first: caller.first, tokens };
        let shape = |list: &TokenList, range: Range<usize>| {
            let expansion = self.expand(list, range, &mut |mark| mark, usize::MAX).ok()?;
            Some((
                expansion.rule,
                Vec::from_iter(expansion.tokens.iter().map(|it| (it.text, it.fragment))),
            ))
        };
        !has_odd_bracket && shape(caller, arguments) == shape(&plain, 0..plain.len())
    }
}

fn munches(tokens: &[Token], matcher: Range<usize>) -> bool {
    let repeats =
        |at: usize| (tokens.text(at), tokens.text(at + 1), tokens.text(at + 2)) == ("tt", ")", "*");
    matcher.clone().any(repeats) && !matcher.into_iter().any(|at| tokens.is_path_separator(at))
}

/// The arguments as a macro sees them, with an attribute for each doc comment.
fn copy_arguments(caller: &TokenList, range: Range<usize>) -> Vec<Token> {
    let mut copies = Vec::with_capacity(range.len());
    for index in range.clone() {
        let token = Token { origin: Some(caller.id(index)), ..caller[index] };
        if token.kind != Kind::DocComment {
            copies.push(token);
            continue;
        }

        let part =
            |kind, text| Token { kind, text, gap: Gap::NONE, flags: Flags::FROM_DOC, ..token };
        copies.push(Token { gap: token.gap, ..part(Kind::Punct, "#") });
        copies.extend((!token.is_outer_doc()).then(|| part(Kind::Punct, "!")));
        copies.extend([
            part(Kind::Open, "["),
            part(Kind::Ident, "doc"),
            part(Kind::Punct, "="),
            part(Kind::Literal, intern(&literal::string(token.doc_text()))),
            part(Kind::Close, "]"),
        ]);
    }
    if copies.len() > range.len() {
        pair_brackets(&mut copies);
    }
    copies
}

struct Reader<'a> {
    tokens: &'a [Token],
    edition: Option<Edition>,
    variables: Vec<(Name, Fragment)>,
    specifiers: Vec<usize>,
    /// Each variable that has been met, in order and with repeats.
    used: Vec<Slot>,
}

impl Reader<'_> {
    fn patterns(&mut self, range: Range<usize>) -> Result<Vec<Pattern>, Failure> {
        let (tokens, mut index, mut patterns) = (self.tokens, range.start, Vec::new());
        while index < range.end {
            let is_variable = tokens.text(index) == "$"
                && tokens.kind(index + 1) == Some(Kind::Ident)
                && tokens.text(index + 2) == ":";
            index = if !tokens[index].is_visible() || tokens[index].fragment.is_some() {
                index + 1
            } else if (tokens.text(index), tokens.text(index + 1)) == ("$", "crate") {
                patterns.push(Pattern::Crate);
                index + 2
            } else if is_variable {
                let fragment = self.fragment(tokens.text(index + 3))?;
                patterns.push(Pattern::Variable(self.variables.len(), fragment));
                self.used.push(self.variables.len());
                self.variables.push((tokens[index + 1].name(), fragment));
                self.specifiers.push(index + 3);
                index + 4
            } else if (tokens.text(index), tokens.text(index + 1)) == ("$", "(") {
                let (repetition, end) = self.repetition(index, Self::patterns)?;
                patterns.push(Pattern::Repeat(repetition));
                end
            } else if tokens[index].kind == Kind::Open {
                patterns
                    .push(Pattern::Group(tokens.text(index), self.patterns(tokens.inside(index))?));
                tokens.after(index)
            } else {
                let end = index + tokens.operator_len(index);
                patterns.push(Pattern::Exact(index..end));
                end
            };
        }
        Ok(patterns)
    }

    fn templates(&mut self, range: Range<usize>) -> Result<Vec<Template>, Failure> {
        let (tokens, mut index, mut templates) = (self.tokens, range.start, Vec::new());
        while index < range.end {
            let next = tokens.get(index + 1).filter(|_| tokens.text(index) == "$").map(Token::name);
            let slot = self.variables.iter().position(|(name, _)| Some(*name) == next);
            let (template, end) = match (next, slot) {
                (_, Some(slot)) => {
                    self.used.push(slot);
                    (Template::Variable(slot, index), index + 2)
                }
                (Some("crate"), _) => (Template::Crate(index), index + 2),
                (Some("("), _) => {
                    let (repetition, end) = self.repetition(index, Self::templates)?;
                    (Template::Repeat(repetition), end)
                }
                _ => (Template::Copy(index), index + 1),
            };
            templates.push(template);
            index = end;
        }
        Ok(templates)
    }

    /// Reads the `$(..)*` at `dollar`, and gives the index after it.
    fn repetition<T>(
        &mut self,
        dollar: usize,
        read: fn(&mut Self, Range<usize>) -> Result<Vec<T>, Failure>,
    ) -> Result<(Repetition<T>, usize), Failure> {
        let (tokens, used) = (self.tokens, self.used.len());
        let body = read(self, tokens.inside(dollar + 1))?;
        let count_at = |index: usize| match tokens.text(index) {
            "*" => Some(Count::Any),
            "+" => Some(Count::AtLeastOne),
            "?" => Some(Count::AtMostOne),
            _ => None,
        };
        let start = tokens.after(dollar + 1);
        let len = tokens.operator_len(start);
        // In `$(..)+=*` the operator is a separator, but in `$(..)*= x` it is not.
        let has_separator = count_at(start).is_none() || len > 1 && count_at(start + len).is_some();
        let separator = start..if has_separator { start + len } else { start };
        let count = count_at(separator.end).ok_or(Failure::MalformedRules)?;
        let (end, slots) = (separator.end + 1, self.used[used..].to_vec());
        Ok((Repetition { dollar, body, separator, count, slots }, end))
    }

    fn fragment(&self, specifier: &str) -> Result<Fragment, Failure> {
        let is_before = |edition| self.edition.is_some_and(|own| own < edition);
        Ok(match specifier {
            "block" => Fragment::Block,
            "expr" if self.edition == Some(Edition::E2024) => Fragment::Expr,
            "expr" | "expr_2021" => Fragment::Expr2021,
            "ident" => Fragment::Ident,
            "item" => Fragment::Item,
            "lifetime" => Fragment::Lifetime,
            "literal" => Fragment::Literal,
            "meta" => Fragment::Meta,
            "pat" if !is_before(Edition::E2021) => Fragment::Pat,
            "pat" | "pat_param" => Fragment::PatParam,
            "path" => Fragment::Path,
            "stmt" => Fragment::Stmt,
            "tt" => Fragment::Tt,
            "ty" => Fragment::Ty,
            "vis" => Fragment::Vis,
            _ => return Err(Failure::MalformedRules),
        })
    }
}
