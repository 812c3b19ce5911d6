//! The variables that a format string captures, by the grammar in the docs of `std::fmt`.

use std::ops::Range;
use unicode_ident::{is_xid_continue, is_xid_start};

/// Where `format` has the names of `{a}`, `{:b$}` and `{:.c$}`, in order.
pub fn captures(format: &str) -> Vec<Range<usize>> {
    let (mut names, mut at) = (Vec::new(), 0);
    let word_end = |start: usize| {
        start + format[start..].find(|c| !is_xid_continue(c)).unwrap_or(format.len() - start)
    };
    while let Some(open) = format[at..].find('{') {
        at += open + 1;
        if format[at..].starts_with('{') {
            at += 1;
            continue;
        }
        at = format.len() - format[at..].trim_start().len();
        names.push(at..word_end(at));
        let Some(style) = format[word_end(at)..].trim_start().strip_prefix(':') else { continue };
        at = format.len() - style.len();
        // The fill may be any character, a brace too.
        if let Some((align, '<' | '^' | '>')) = style.char_indices().nth(1) {
            at += align + 1;
        }
        while let Some(next) = format[at..].chars().next().filter(|&it| it != '}') {
            // A `0` before a width is a flag.
            let end = if next == '0' { at } else { word_end(at) };
            names.extend(format[end..].starts_with('$').then_some(at..end));
            at = end.max(at + next.len_utf8());
        }
    }
    names.retain(|name| format[name.clone()].starts_with(|c| c == '_' || is_xid_start(c)));
    names
}

/// `format` with `new` for each capture of `old`.
pub fn rename(format: &str, old: &str, new: &str) -> String {
    let mut renamed = format.to_owned();
    for name in captures(format).into_iter().rev().filter(|name| format[name.clone()] == *old) {
        renamed.replace_range(name, new);
    }
    renamed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arguments_widths_and_precisions_are_captured() {
        let format =
            "{a} {{b}} {0:>c$} {d:0e$.f$?} {} {{{g}}} {:}<h$} {:{^+#0i$.*x} {:x<1$} {é :é>j$}";
        let names = Vec::from_iter(captures(format).into_iter().map(|it| &format[it]));
        assert_eq!(names, ["a", "c", "d", "e", "f", "g", "h", "i", "é", "j"]);
    }

    #[test]
    fn only_captures_are_renamed() {
        let renamed = rename("x {x} {{x}} {xy:0x$} {{{x:x}}}", "x", "N");
        assert_eq!(renamed, "x {N} {{x}} {xy:0N$} {{{N:x}}}");
    }
}
