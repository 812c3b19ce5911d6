//! A call that is written out loses its marks, so the variables that only they kept apart are renamed.

use crate::defs::{CallId, Local, LocalUse, Model};
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::token::TokenId;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// The renamings among the `locals` of one unit.
pub(super) fn renamings(
    model: &Model,
    locals: &[Local],
    written_out: &FxHashSet<CallId>,
) -> Vec<Edit> {
    let (mut edits, mut formats) = (Vec::new(), BTreeMap::<TokenId, String>::new());
    let exposed =
        locals.iter().filter(|local| local.calls.iter().any(|call| written_out.contains(call)));
    for (number, Local { name, places, .. }) in (1..).zip(exposed) {
        let new = format!("{name}_own{number}_");
        for &place in places {
            match place {
                LocalUse::Plain(token) => {
                    edits.push(Edit::replace_one(token, &new, Effect::Rename))
                }
                LocalUse::Shorthand { name: token, field } => {
                    edits.push(Edit::before(
                        field,
                        format!("{}: ", model.sources.token(token).text),
                    ));
                    edits.push(Edit::replace_one(token, &new, Effect::Rename));
                }
                LocalUse::Captured(token) => {
                    let format = formats
                        .entry(token)
                        .or_insert_with(|| model.sources.token(token).text.to_owned());
                    *format = rename_capture(format, name, &new);
                }
            }
        }
    }
    edits.extend(
        formats.into_iter().map(|(token, format)| Edit::replace_one(token, format, Effect::Rename)),
    );
    edits
}

/// `format` with `new` for each `{old}` and `old$`.
fn rename_capture(format: &str, old: &str, new: &str) -> String {
    let mut renamed = String::new();
    let mut done = 0;
    for (at, _) in format.match_indices(old) {
        let (before, after) = (&format[..at], &format[at + old.len()..]);
        let Some(open) = before.rfind('{').filter(|&open| !before[open..].contains('}')) else {
            continue;
        };
        let braces = before[..=open].bytes().rev().take_while(|&byte| byte == b'{').count();
        let is_argument = open + 1 == at && after.trim_start().starts_with([':', '}']);
        let is_count = after.starts_with('$')
            && !before.trim_end_matches('0').ends_with(unicode_ident::is_xid_continue);
        if braces % 2 == 1 && (is_argument || is_count) {
            renamed.extend([&format[done..at], new]);
            done = at + old.len();
        }
    }
    renamed + &format[done..]
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_captures_are_renamed_in_a_format_string() {
        assert_eq!(
            super::rename_capture("x {x} {{x}} {xy:0x$} {{{x:x}}}", "x", "N"),
            "x {N} {{x}} {xy:0N$} {{{N:x}}}"
        );
    }
}
