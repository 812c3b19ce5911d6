//! Changes to a solution that are undone when it is read again, so that a macro is expanded anew
//! after an edit.
//!
//! What is taken out stays in a comment, `/* bundled: TEXT */`. What is put in stands between
//! `/*+*/` and `/*-SUM*/`, where the checksum shows that nobody has edited it.

use super::checksum::{self, checksum};
use crate::base::text::mapped::{Edit, MappedText};
use crate::syntax::lexer::{self, Lexed};
use crate::syntax::pack;

const REMOVED: &str = "/* bundled: ";
const ADDED: &str = "/*+*/";

/// `text` in a comment. A backslash keeps what it holds from ending that, or beginning another.
pub(super) fn removed(text: &str) -> String {
    let mut comment = REMOVED.to_owned();
    for letter in text.chars() {
        if comment.ends_with(['*', '/']) && matches!(letter, '*' | '/' | '\\') {
            comment.push('\\');
        }
        comment.push(letter);
    }
    comment + " */"
}

pub(super) fn added(code: &str) -> String {
    let sum = checksum::of_text(code);
    format!("{ADDED} {code} /*-{:04x}*/", sum as u16)
}

/// `comment` without line ends, if it is one of ours.
pub(super) fn on_one_line(comment: &str) -> Option<String> {
    if !comment.starts_with(REMOVED) || !comment.contains('\n') {
        return [REMOVED, ADDED, "/*-"]
            .iter()
            .any(|start| comment.starts_with(start) && !comment.contains('\n'))
            .then(|| comment.to_owned());
    }
    let mut text = MappedText::default();
    text.push_str(comment);
    let original = text.edited(undo(&lexer::lex(comment).ok()?).ok()?);
    let lexed = lexer::lex_unbalanced(original.as_str())?;
    Some(removed(original.edited(pack::one_line(&lexed, |_| None)).as_str()))
}

pub fn may_be_in(text: &str) -> bool {
    text.contains(REMOVED) || text.contains(ADDED)
}

/// The edits that undo all such changes in `lexed`; or the offset of added code that has been edited.
pub fn undo(lexed: &Lexed) -> Result<Vec<Edit>, usize> {
    let (mut edits, mut begun) = (Vec::new(), None);
    for comment in &lexed.comments {
        let text = &lexed.text[comment.range()];
        if let Some(hidden) = text.strip_prefix(REMOVED).and_then(|rest| rest.strip_suffix(" */")) {
            let escapes =
                hidden.match_indices('\\').filter(|&(at, _)| hidden[..at].ends_with(['*', '/']));
            let offset = comment.start() + REMOVED.len();
            edits.extend(escapes.map(|(at, _)| Edit::new(offset + at..offset + at + 1, "")));
            edits.extend(
                [comment.start()..offset, offset + hidden.len()..comment.end()]
                    .map(|range| Edit::new(range, "")),
            );
        } else if text == ADDED {
            if let Some(unended) = begun.replace(*comment) {
                return Err(unended.start());
            }
        } else if let (Some(sum), Some(begin)) =
            (text.strip_prefix("/*-").and_then(|it| it.strip_suffix("*/")), begun)
        {
            if u16::from_str_radix(sum, 16)
                != Ok(checksum(lexed, begin.end()..comment.start()) as u16)
            {
                return Err(begin.start());
            }
            edits.push(Edit::keeping_lines(lexed.text, begin.start()..comment.end(), ""));
            begun = None;
        }
    }
    begun.map_or(Ok(edits), |unended| Err(unended.start()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn undone(text: &str) -> Result<String, usize> {
        let mut mapped = MappedText::default();
        mapped.push_str(text);
        Ok(mapped.edited(undo(&lexer::lex(text).unwrap())?).as_str().to_owned())
    }

    #[test]
    fn changes_are_undone_exactly_unless_they_are_edited() {
        let original = "f(\"*/ /* *\\\\ //\", 2 /* c */\n)";
        let text = format!("a {}{} b {}", removed(original), added("g({"), added("})"));
        assert_eq!(undone(&text), Ok(format!("a {original} b ")));
        assert_eq!(undone(&text.replace("g({", "h({")), Err(text.find(ADDED).unwrap()));
    }
}
