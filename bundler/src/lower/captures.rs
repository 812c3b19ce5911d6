//! Since 2024, `-> impl Trait` borrows from every argument. `use<..>` says it for any edition.

use super::Lowerer;
use crate::base::edition::Edition::E2024;
use crate::base::std_names;
use crate::defs::*;
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::token::Tokens;
use crate::syntax::tree::{Node, SyntaxKind::*};

/// Names what the types of parameters leave unnamed, as a list can only hold what has a name.
#[derive(Default)]
struct Namer {
    names_lifetimes: bool,
    prefix: &'static str,
    lifetimes: Vec<String>,
    /// Each with its bounds.
    types: Vec<(String, String)>,
    has_elided: bool,
    /// Whether bounds would have to be copied that other edits apply to.
    is_stuck: bool,
    edits: Vec<Edit>,
}

impl Namer {
    fn visit(&mut self, node: &Node) {
        let is_elided = node.kind() == REF_TYPE && node.child(LIFETIME).is_none();
        match node.kind() {
            // Their lifetimes are their own.
            FN_PTR_TYPE | PARENTHESIZED_ARG_LIST => return,
            IMPL_TRAIT_TYPE => return self.name_type(node),
            LIFETIME if node.first_token().text == "'_" => {
                let name = self.new_lifetime();
                self.edits.extend(name.map(|name| Edit::replace(node.ids(), name, Effect::Rename)));
            }
            _ if is_elided => {
                let name = self.new_lifetime();
                self.edits.extend(name.map(|name| Edit::after(node.first_id(), name + " ")));
            }
            _ => {}
        }
        node.children().for_each(|child| self.visit(&child));
    }

    fn new_lifetime(&mut self) -> Option<String> {
        self.has_elided = true;
        let name =
            self.names_lifetimes.then(|| format!("'{}{}", self.prefix, self.lifetimes.len()));
        self.lifetimes.extend(name.clone());
        name
    }

    fn name_type(&mut self, ty: &Node) {
        let name = format!("Impl{}", self.types.len());
        let bounds = ty.child(TYPE_BOUND_LIST).map(|it| it.line()).unwrap_or_default();
        self.is_stuck |= ["crate", "$crate", "impl", "'_"]
            .iter()
            .any(|word| bounds.split(|c: char| " <>:,(&".contains(c)).any(|it| it == *word));
        self.edits.push(Edit::replace(ty.ids(), &name, Effect::Restructure));
        self.types.push((name, bounds));
    }

    /// Declares the new names after `head`, the last token before the generics of `item`.
    fn declare_in(&mut self, item: &Node, head: usize) {
        let lifetimes: String = self.lifetimes.iter().map(|name| format!("{name}, ")).collect();
        let types: String =
            self.types.iter().map(|(name, bounds)| format!("{name}: {bounds}, ")).collect();
        match item.child(GENERIC_PARAM_LIST) {
            _ if lifetimes.is_empty() && types.is_empty() => {}
            None => self.edits.push(Edit::after(
                item.tokens().id(head),
                format!("<{}>", (lifetimes + &types).trim_end_matches(", ")),
            )),
            Some(list) => {
                let (close, tokens) = (list.range().end - 1, list.tokens());
                let comma = if matches!(tokens.before(close, 1), "," | "<") { "" } else { ", " };
                self.edits.extend(
                    (!lifetimes.is_empty()).then(|| Edit::after(list.first_id(), lifetimes)),
                );
                self.edits.extend((!types.is_empty()).then(|| {
                    Edit::before(
                        tokens.id(close),
                        format!("{comma}{}", types.trim_end_matches(", ")),
                    )
                }));
            }
        }
    }
}

/// The names of the lifetime parameters of `item`, and of its others.
fn parameters(item: &Node) -> (Vec<String>, Vec<String>) {
    let all = item.children_of(GENERIC_PARAM_LIST).flat_map(|list| list.children());
    let (lifetimes, others): (Vec<_>, Vec<_>) = all.partition(|it| it.kind() == LIFETIME_PARAM);
    let lifetimes =
        lifetimes.iter().filter_map(|it| it.child(LIFETIME)).map(|it| it.line()).collect();
    (lifetimes, others.iter().map(|it| name_of(it).to_owned()).collect())
}

/// The lifetimes that `node` names; `'_` for an elided one.
fn written_lifetimes(node: &Node) -> Vec<String> {
    let mut found: Vec<_> = node.children().flat_map(|child| written_lifetimes(&child)).collect();
    match node.kind() {
        LIFETIME => found.push(node.line()),
        REF_TYPE if node.child(LIFETIME).is_none() => found.push("'_".to_owned()),
        PATH_SEGMENT if node.child(PARENTHESIZED_ARG_LIST).is_some() => {
            found.retain(|it| it != "'_")
        }
        _ => {}
    }
    found
}

impl Lowerer<'_> {
    /// Lists what each returned `impl Trait` captures: every lifetime if the edition falls, and else
    /// only those that it names.
    pub(super) fn adapt_captures(&mut self, function: &Node) {
        let model = self.model;
        let Some(output) =
            function.child(RET_TYPE).filter(|it| it.has_word("impl") && !it.has_word("use"))
        else {
            return;
        };
        let Some(step) = self
            .move_at(output.first_id())
            .filter(|it| it.rises_to(E2024) || it.may_fall_below(E2024))
        else {
            return;
        };
        let container =
            model.container(self.unit).filter(|_| matches!(model[self.unit].kind, Kind::Member(_)));
        if container.is_some_and(|it| !matches!(model[it].kind, Kind::Impl { of_trait: false, .. }))
        {
            return;
        }
        let (all, outer) =
            (step.may_fall_below(E2024), container.and_then(|it| model[it].node.as_ref()));
        let mut namer = Namer { names_lifetimes: all, prefix: "elided", ..Namer::default() };
        let inputs = function.child(PARAM_LIST);
        inputs
            .iter()
            .flat_map(|list| list.children_of(PARAM))
            .for_each(|parameter| namer.visit(&parameter));
        let receiver = inputs.and_then(|list| list.child(SELF_PARAM));
        let borrows_self =
            receiver.is_some_and(|it| it.first_token().text == "&" && it.child(LIFETIME).is_none());

        let mut of_impl = Namer { names_lifetimes: all, prefix: "outer", ..Namer::default() };
        outer.and_then(|it| it.child(PATH_TYPE)).inspect(|ty| of_impl.visit(ty));
        let (mut outer_lifetimes, outer_others) = outer.map(parameters).unwrap_or_default();
        outer_lifetimes.extend(of_impl.lifetimes.clone());
        let (own_lifetimes, own_others) = parameters(function);
        let lifetimes = [&outer_lifetimes[..], &own_lifetimes, &namer.lifetimes].concat();
        if !borrows_self && lifetimes.is_empty() && !namer.has_elided {
            return;
        }
        let others: Vec<_> =
            [outer_others, own_others.clone(), namer.types.iter().map(|it| it.0.clone()).collect()]
                .concat();
        // Left alone, it borrows more than it did, which seldom matters. These would surely break.
        let changes_turbofish = !namer.types.is_empty() && !own_others.is_empty();
        if namer.is_stuck
            || !all && (changes_turbofish || self.may_hide_a_lifetime(&output, &others))
        {
            return self.doubt(
                output.first_id(),
                "a returned `impl Trait` that borrows otherwise in the bundle's edition",
            );
        }
        namer.declare_in(function, function.child(NAME).map_or(0, |name| name.range().start));
        if let Some(item) = outer.filter(|_| !of_impl.lifetimes.is_empty()) {
            of_impl.declare_in(item, item.keyword("impl").unwrap_or(0));
            of_impl.edits.retain(|edit| !self.wishes.edits.contains(edit));
            self.rebuild(item, of_impl.edits);
        }
        let opaque: Vec<_> =
            output.descendants().filter(|it| it.kind() == IMPL_TRAIT_TYPE).collect();
        for ty in opaque.iter().rev() {
            let mut written = written_lifetimes(ty);
            written.extend(outer_lifetimes.iter().filter(|_| ty.has_word("Self")).cloned());
            let elided = (written.iter().any(|it| it == "'_") || all && borrows_self)
                .then(|| "'_".to_owned());
            let named =
                lifetimes.iter().filter(|&it| all || written.contains(it)).chain(&others).cloned();
            let list = elided.into_iter().chain(named).collect::<Vec<_>>().join(", ");
            // Behind `&`, or after a closure's arrow, a sum of bounds needs parentheses.
            let is_enclosed = output.descendants().any(|it| {
                it.kind() == REF_TYPE
                    && it.range().end == ty.range().end
                    && it.range().start < ty.range().start
            });
            let last = ty.tokens().id(ty.range().end - 1);
            namer.edits.extend(is_enclosed.then(|| Edit::before(ty.first_id(), "(")));
            namer.edits.push(Edit::after(
                last,
                format!(" + use<{list}>{}", if is_enclosed { ")" } else { "" }),
            ));
        }
        self.rebuild(function, namer.edits);
    }

    /// Whether `output` names a type that may have an elided lifetime, as `Item = Chars` does.
    fn may_hide_a_lifetime(&self, output: &Node, parameters: &[String]) -> bool {
        let has_lifetime = |def: &Def| {
            def.unit().is_none_or(|it| {
                self.model[it]
                    .node
                    .as_ref()
                    .is_some_and(|item| !self::parameters(item).0.is_empty())
            })
        };
        let bounds: Vec<_> = output
            .descendants()
            .filter(|it| it.kind() == TYPE_BOUND)
            .map(|it| it.range().start)
            .collect();
        output
            .descendants()
            .filter(|it| it.kind() == PATH_TYPE && !bounds.contains(&it.range().start))
            .any(|ty| {
                let first = ty.first_token().text;
                let arguments = ty
                    .child(PATH)
                    .and_then(|path| path.child(PATH_SEGMENT)?.child(GENERIC_ARG_LIST));
                let is_known = arguments.is_some_and(|it| it.child(LIFETIME_ARG).is_some())
                    || parameters.iter().any(|it| it == first)
                    || first == "Self"
                    || std_names::is_in_prelude(first);
                !is_known
                    && self.references.get(&ty.first_id()).is_none_or(|it| {
                        it.targets().is_empty() || it.targets().iter().any(has_lifetime)
                    })
            })
    }
}
