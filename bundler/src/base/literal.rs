//! The values of string literals, and literals for values.

/// The text that the string literal `literal` stands for.
pub fn string_value(literal: &str) -> Option<String> {
    if let Some(raw) = literal.strip_prefix('r') {
        return Some(raw.trim_matches('#').strip_prefix('"')?.strip_suffix('"')?.to_owned());
    }
    let (mut value, mut is_valid) = (String::new(), true);
    let escaped = literal.strip_prefix('"')?.strip_suffix('"')?;
    rustc_literal_escaper::unescape_str(escaped, |_, letter| match letter {
        Ok(letter) => value.push(letter),
        Err(fault) => is_valid &= !fault.is_fatal(),
    });
    is_valid.then_some(value)
}

pub fn string(value: &str) -> String {
    format!("{value:?}")
}

pub fn byte_string(value: &[u8]) -> String {
    format!("b\"{}\"", value.escape_ascii())
}

/// A string literal of any kind, written without line ends.
pub fn on_one_line(literal: &str) -> String {
    let Some((prefix, rest)) = literal.split_once('"') else { return literal.to_owned() };
    let body = rest.rsplit_once('"').map_or(rest, |(body, _)| body);
    let mut line = format!("{}\"", prefix.trim_end_matches(['r', '#']));
    let mut letters = body.chars().peekable();
    while let Some(letter) = letters.next() {
        match letter {
            '\n' => line.push_str("\\n"),
            '\\' | '"' if prefix.contains('r') => line.extend(['\\', letter]),
            '\\' if letters.peek() == Some(&'\n') => {
                while letters.next_if(char::is_ascii_whitespace).is_some() {}
            }
            '\\' => line.extend(['\\', letters.next().unwrap_or('\\')]),
            _ => line.push(letter),
        }
    }
    line + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_literal_keeps_its_value_on_one_line() {
        for literal in ["\"a\nb\\\\\n\\\n   c\\\"\"", "r#\"a\\\n\"b\"#"] {
            let line = on_one_line(literal);
            assert!(!line.contains('\n'));
            assert_eq!(string_value(&line).unwrap(), string_value(literal).unwrap());
        }
        assert_eq!(on_one_line("br\"a\n\""), "b\"a\\n\"");
    }
}
