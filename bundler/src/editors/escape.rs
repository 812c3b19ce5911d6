//! Turns text into a snippet that expands to that text, and into the strings of file formats.

/// `text` with a backslash before each backslash and each of `special`.
fn backslashed(text: &str, special: &[char]) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if c == '\\' || special.contains(&c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// For VS Code, Sublime Text and language servers.
pub fn textmate(text: &str) -> String {
    backslashed(text, &['$'])
}

/// rust-analyzer replaces `${receiver}` before the editor sees the escapes.
pub fn rust_analyzer(text: &str) -> String {
    textmate(text).replace("${receiver}", "${receiver\\}")
}

/// For the engines that run what stands between backticks.
pub fn scripted(text: &str) -> String {
    backslashed(text, &['$', '`'])
}

pub fn ultisnips(text: &str) -> String {
    // UltiSnips has no escape for `endsnippet`, so an empty expression goes before it.
    format!("\n{}", scripted(text)).replace("\nendsnippet", "\n`!v ''`endsnippet").split_off(1)
}

/// SnipMate has had three parsers, which disagree on `\$`. All of them read this spelling alike.
pub fn snipmate(text: &str) -> String {
    const NOTHING: &str = "`''`";
    // The oldest parser looks for tab stops in the values of expressions too, and removes a
    // `${9}` that has no `${1}` to `${8}` before it.
    const SEPARATOR: &str = "${9}";
    let escaped = backslashed(text, &['`']).replace("{VISUAL", &format!("{{{NOTHING}VISUAL"));
    let mut parts = escaped.split('$');
    let mut snippet = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let is_tab_stop = part.trim_start_matches('{').starts_with(|c: char| c.is_ascii_digit());
        snippet.extend(["`'$'`", if is_tab_stop { SEPARATOR } else { "" }, part]);
    }
    // It also reads `\\` as one backslash only in a snippet that has a backtick.
    if snippet.contains('\\') && !snippet.contains('`') {
        snippet += NOTHING;
    }
    snippet
}

/// The offset of the second character of each marker in `text` that neosnippet has no escape for.
pub fn neosnippet_markers(text: &str) -> Vec<usize> {
    let is_numbered = |rest: &str, open: &str, close: &str| {
        rest.strip_prefix(open).is_some_and(|number| {
            let after = number.trim_start_matches(|c: char| c.is_ascii_digit());
            after.len() < number.len() && (after.starts_with(close) || after.starts_with(':'))
        })
    };
    let is_marker = |rest: &str| {
        let numbered = [("<{", "}>"), ("<|", "|>"), ("<`", "`>"), ("\\${", "}")];
        numbered.iter().any(|(open, close)| is_numbered(rest, open, close))
            || ["\\$0", "%uc(", "%ucfirst("].iter().any(|marker| rest.starts_with(marker))
    };
    let starts = text.match_indices(['<', '\\', '%']).map(|(start, _)| start);
    starts.filter(|&start| is_marker(&text[start..])).map(|start| start + 1).collect()
}

/// For a CDATA section, which Sublime Text allows only one of. An unknown variable is empty.
pub fn sublime(text: &str) -> String {
    textmate(text).replace("]]>", "]]$NOT_DEFINED>")
}

pub fn jetbrains(text: &str) -> String {
    text.replace('$', "$$")
}

/// For the text of an element or the value of an attribute.
pub fn xml(text: &str) -> String {
    let entities = [
        ('&', "&amp;"),
        ('<', "&lt;"),
        ('>', "&gt;"),
        ('"', "&quot;"),
        ('\n', "&#10;"),
        ('\t', "&#9;"),
    ];
    entities.iter().fold(text.to_owned(), |text, (c, entity)| text.replace(*c, entity))
}

/// A string of JSON, which is one of TOML too.
pub fn json(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

pub fn lisp(text: &str) -> String {
    format!("\"{}\"", backslashed(text, &['"']).replace('\n', "\\n"))
}
