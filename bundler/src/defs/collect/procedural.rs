//! Gives procedural macros their input, as rustc would.

use super::calls::CallSite;
use crate::base::error::Error;
use crate::base::name::Name;
use crate::defs::cfg::Context;
use crate::defs::cfg::attributes::{Attribute, Reader};
use crate::defs::*;
use crate::expand::procedural::{Flavor, Invocation};
use crate::project::{CrateId, scratch};
use crate::syntax::call::MacroCall;
use crate::syntax::item::Node;
use crate::syntax::spans;
use crate::syntax::token::{Mark, Token, TokenId, TokenList, Tokens};
use std::ops::Range;

/// `range` of `tokens`, less `removed`.
fn copy(tokens: &TokenList, range: Range<usize>, removed: &[Range<TokenId>]) -> Vec<Token> {
    let kept = range.filter(|&at| !removed.iter().any(|part| part.contains(&tokens.id(at))));
    kept.map(|at| Token { origin: Some(tokens.id(at)), ..tokens[at] }).collect()
}

/// The tokens of `item`, with the doc comments above it.
fn with_docs(item: &Node) -> Range<usize> {
    item.start_with_docs()..item.range().end
}

impl Model {
    pub(in crate::defs) fn attribute_of_site(&self, site: UnitId) -> Option<Attribute> {
        let Kind::Site(Site { form: Form::Attribute(number), .. }) = self[site].kind else {
            return None;
        };
        self.attributes(site).list.into_iter().filter(Attribute::is_custom).nth(number)
    }

    pub(in crate::defs) fn proc_macro_among(&self, defs: &[Def], flavor: Flavor) -> Option<UnitId> {
        let is_it =
            |&unit: &UnitId| matches!(&self[unit].kind, Kind::ProcMacro(it) if it.flavor == flavor);
        defs.iter().filter_map(Def::unit).find(is_it)
    }

    pub(in crate::defs) fn expand_function_like(
        &self,
        definition: UnitId,
        call: &MacroCall,
        site: &CallSite,
    ) -> Outcome {
        let input = copy(&call.tokens, call.arguments.clone(), &[]);
        self.run(definition, site, [&[], &input], Expander::Procedural, None)
    }

    /// Expands the attribute or derive `unit`, if a procedural macro is behind it.
    pub(in crate::defs) fn expand_on_item(
        &self,
        unit: UnitId,
        resolution: &Resolution,
        site: &CallSite,
    ) -> Outcome {
        let Some(item) = &self[unit].node else { return Outcome::Inert };
        let (tokens, attribute) = (item.tokens(), self.attribute_of_site(unit));
        let flavor = if attribute.is_some() { Flavor::Attribute } else { Flavor::Derive };
        let Some(definition) = self.proc_macro_among(resolution.targets(), flavor) else {
            return Outcome::Inert;
        };
        match attribute {
            Some(attribute) => {
                let input = copy(tokens, with_docs(item), &[attribute.removal().tokens]);
                let arguments = copy(tokens, attribute.arguments().unwrap_or_default(), &[]);
                self.run(
                    definition,
                    site,
                    [&arguments, &input],
                    Expander::Procedural,
                    attribute.guard,
                )
            }
            None => {
                let input = copy(tokens, with_docs(item), &self.hidden_from_derives(unit, item));
                self.run(definition, site, [&[], &input], Expander::Derive, None)
            }
        }
    }

    /// A derive sees its item with `cfg` applied, and without the derives.
    fn hidden_from_derives(&self, site: UnitId, item: &Node) -> Vec<Range<TokenId>> {
        let context = Context { krate: self.crate_of(site), systems: self[site].condition.systems };
        let (tokens, mut facts, mut hidden) = (item.tokens(), Facts::default(), Vec::new());
        let mut hide = |attributes: &[syn::Attribute], extent: Range<usize>| {
            let attributes =
                Reader::new(self, context, &mut facts).read(tokens, attributes).finish();
            hidden.extend(attributes.named("derive").map(|derive| derive.removal().tokens));
            let whole = tokens.ids(tokens.with_comma(tokens.with_attributes(extent)));
            hidden.extend((!attributes.is_enabled()).then_some(whole));
        };
        hide(item.attributes(), item.range());
        let mut fields = item.fields();
        if let Some(syn::Item::Enum(item)) = item.item() {
            item.variants.iter().for_each(|it| hide(&it.attrs, spans::extent(it)));
            fields.extend(item.variants.iter().flat_map(|variant| &variant.fields));
        }
        fields.into_iter().for_each(|field| hide(&field.attrs, spans::extent(field)));
        let is_of_cfg = |range: &Range<TokenId>| {
            let words = &tokens[tokens.index(range.start)..tokens.index(range.end)];
            words.len() == 1 || words.iter().any(|word| word.text.starts_with("cfg"))
        };
        let removals =
            facts.tidying.into_iter().filter(|edit| edit.text.is_empty()).map(|edit| edit.tokens);
        hidden.extend(removals.filter(is_of_cfg));
        hidden
    }

    fn run(
        &self,
        definition: UnitId,
        site: &CallSite,
        [arguments, input]: [&[Token]; 2],
        expander: Expander,
        guard: Option<Name>,
    ) -> Outcome {
        let Kind::ProcMacro(declaration) = &self[definition].kind else { return Outcome::Foreign };
        let caller = self[site.scope].krate;
        let key = scratch::fingerprint((
            declaration.name,
            arguments.line(0..arguments.len()),
            input.line(0..input.len()),
        ));
        if caller != CrateId::SOLUTION
            && !site.is_reached
            && !self.options.wanted_expansions.contains(&key)
        {
            return Outcome::Postponed(Need::Expansion(key));
        }
        let invocation =
            Invocation { krate: self.crate_of(definition), declaration, caller, arguments, input };
        let output = self.options.proc_macros.expand(
            &self.graph,
            &invocation,
            self.add_mark(Mark::WRITTEN, None),
        );
        let call = output.and_then(|tokens| {
            self.add_expansion(tokens, site, expander, guard, Default::default()).map_err(|fault| {
                Error::new(format!(
                    "the macro `{}` gives code that is not valid: {}",
                    declaration.name, fault.cause
                ))
                .help("correct the code that it is given, until `cargo build` works")
            })
        });
        match call {
            Ok(call) => Outcome::Expanded(vec![call]),
            Err(error) => Outcome::Failed(Fault::Error(
                error.at(self.location(self.call_site(site.replaced.start))),
            )),
        }
    }
}
