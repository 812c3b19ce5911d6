//! A call that is written out loses its hygiene, so the variables that only hygiene kept apart are
//! renamed. See `macros/hygiene-written-out.case`.
//!
//! ```text
//! macro_rules! add { ($e:expr) => {{ let x = 1; x + $e }}; }
//! add!(x) // written out, one `x` needs another name
//! ```

use crate::defs::{CallId, Local, LocalUse, Model};
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::token::TokenId;
use crate::syntax::{format_string, literal};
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
                    let format = formats.entry(token).or_insert_with(|| {
                        literal::string_value(model.sources.token(token).text).unwrap_or_default()
                    });
                    *format = format_string::rename(format, name, &new);
                }
            }
        }
    }
    edits.extend(
        formats.into_iter().map(|(token, format)| {
            Edit::replace_one(token, literal::string(&format), Effect::Rename)
        }),
    );
    edits
}
