//! A user's library that is full of what editors treat specially.

use crate::run_strictly;
use snipbundle_tests::Sandbox;

pub const ARGUMENTS: &str = "tricky slash --lib lib --keep-docs";
pub const SUMMARY: &str = "Costs $1, \"`date`\" \\ & <b> ]]> --> é";

/// Comes out of every editor letter for letter.
const TEXT: &str = r#"$ $x $1 ${1:a} ${2} $0 $$ $> $END$ ${VISUAL} {VISUAL} $TM_FILENAME
\ \\ \$ \$1 \` \{ \} \" \n \
`writefile([], 'ran')` `touch ran` `(write-region "" nil "ran")` `!p open('ran', 'w')` `
]]> <!-- & 'é 日本語 🦀

endsnippet
snippet other
# --
# 1 lines written by bundle 00000000
</templateSet>"#;

/// These keep their values, but get escapes where the editor would change them.
pub const TABBED: &str = "a\tb";
pub const INDENTED: &str = "a\n\tb\n    c";
const CONTROLS: &str = "\u{1}\u{c}\u{7f}\u{85}\u{2028}\u{ffff}";

const CODE: &str = "/// Doubles `x`: `$x * 2`, a \\ and `]]>`.
pub fn double(x: Box<[[u8; 2]]>) -> u8 {
    twice!(x[0] [1])
}";

pub fn library() -> Sandbox {
    let sandbox = Sandbox::new();
    let source = format!(
        "//! {SUMMARY}\n\
         macro_rules! twice {{ ($x:expr) => {{ $x * 2 }}; }}\n{CODE}\n\
         pub const TEXTS: [&str; 4] = [r#\"{TEXT}\"#, \"{TABBED}\", r\"{INDENTED}\", \"{CONTROLS}\"];\n"
    );
    sandbox.write("lib/tricky.rs", source);
    sandbox.write("lib/slash.rs", r#"pub const SLASHES: &str = "\\\n";"#);
    sandbox
}

/// Checks what the triggers `tricky` and `slash` expanded to.
#[track_caller]
pub fn check(expanded: &str) {
    for part in [SUMMARY, TEXT, CODE, "($x:expr)", r#""\\\n""#] {
        assert!(expanded.contains(part), "{part}\nis not in\n{expanded}");
    }
    let main = crate::main_printing("(TEXTS, SLASHES, double(Box::new([[1, 21]])))");
    let expected = ([TEXT, TABBED, INDENTED, CONTROLS], "\\\n", 42);
    assert_eq!(
        run_strictly(&format!("{expanded}\n{main}")),
        format!("{expected:?}")
    );
}
