//! The values of string literals, and literals for values.

/// The text that the string literal `literal` stands for.
pub fn string_value(literal: &str) -> Option<String> {
    match literal.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(plain) if !plain.contains('\\') => Some(plain.to_owned()),
        _ if !literal.contains('"') => None,
        _ => syn::parse_str::<syn::LitStr>(literal).ok().map(|it| it.value()),
    }
}

/// The text that `concat!` makes of `literal`.
pub fn concatenated(literal: &str) -> Option<String> {
    Some(match syn::parse_str(literal).ok()? {
        syn::Lit::Str(it) => it.value(),
        syn::Lit::Char(it) => it.value().to_string(),
        syn::Lit::Int(it) => it.base10_digits().to_owned(),
        syn::Lit::Float(it) => literal.strip_suffix(it.suffix())?.replace('_', ""),
        syn::Lit::Bool(it) => it.value.to_string(),
        _ => return None,
    })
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
    fn concat_takes_values_rather_than_spellings() {
        let pieces = [r#""a\n""#, r"'\x41'", "0x1_0u8", "1_0.50E+1f32", "true", "-7"];
        assert_eq!(
            pieces.map(|it| concatenated(it).unwrap()).join(" "),
            "a\n A 16 10.50E+1 true -7"
        );
    }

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
