//! The editors' formats, and how each spells a snippet.

use super::document::{Document, Lines};
use super::literals::{Markers, Whitespace};
use super::{Entry, escape, stamp};

const ANALYZER_SETTING: &str = "rust-analyzer.completion.snippets.custom";
const HELIX_TABLE: &str = "[language-server.rust-analyzer.config.completion.snippets.custom.\"";
const YASNIPPET_SETTINGS: &str = "((yas-indent-line 'fixed) (yas-wrap-around-region nil))";

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Vscode,
    Luasnip,
    Zed,
    Ultisnips,
    Snipmate,
    Neosnippet,
    Yasnippet,
    Sublime,
    Jetbrains,
    RustAnalyzer,
    Helix,
}

/// How a format's snippets are kept on disk.
pub enum Storage {
    OneFile(Document),
    FileEach { extension: &'static str },
}

impl Format {
    pub(super) fn storage(self) -> Storage {
        let lines = |head, before_trigger, foot| {
            Storage::OneFile(Document::Lines(Lines { head, before_trigger, foot }))
        };
        match self {
            Self::Vscode | Self::Luasnip | Self::Zed => {
                Storage::OneFile(Document::Json { setting: None })
            }
            Self::RustAnalyzer => {
                Storage::OneFile(Document::Json { setting: Some(ANALYZER_SETTING) })
            }
            Self::Ultisnips | Self::Snipmate | Self::Neosnippet => lines("", "snippet ", ""),
            Self::Helix => lines("", HELIX_TABLE, ""),
            Self::Jetbrains => {
                lines("<templateSet group=\"bundle\">\n", "<template name=\"", "</templateSet>\n")
            }
            Self::Yasnippet => Storage::FileEach { extension: "" },
            Self::Sublime => Storage::FileEach { extension: ".sublime-snippet" },
        }
    }

    pub(super) fn whitespace(self) -> Whitespace {
        match self {
            Self::Ultisnips | Self::Yasnippet => Whitespace::Kept,
            Self::Vscode => Whitespace::Reindented,
            _ => Whitespace::Retabbed,
        }
    }

    pub(super) fn markers(self) -> Markers {
        if self == Self::Neosnippet { escape::neosnippet_markers } else { |_| Vec::new() }
    }

    /// `entry` as a part of a file, or as a file of its own, with a stamp.
    pub(super) fn spell(self, entry: &Entry) -> String {
        self.spell_as(entry, &entry.trigger)
    }

    /// The same under `name`, in the formats where a snippet has a name besides its trigger.
    pub(super) fn spell_as(self, entry: &Entry, name: &str) -> String {
        let Entry { trigger, description, body } = entry;
        let tabbed = |body: String| body.replace('\n', "\n\t");
        let commented = |text: String| Lines::stamped("# ", "", &text);
        match self {
            Self::Vscode | Self::Luasnip => {
                json_member(entry, name, Some("rust"), escape::textmate)
            }
            Self::Zed => json_member(entry, name, None, escape::textmate),
            Self::RustAnalyzer => json_member(entry, name, Some("item"), escape::rust_analyzer),
            Self::Helix => commented(format!(
                "{HELIX_TABLE}{trigger}\"]\nprefix = \"{trigger}\"\nscope = \"item\"\n\
                 description = {}\nbody = [\n  {}\n]\n",
                escape::json(description),
                json_lines(&escape::rust_analyzer(body), ",\n  "),
            )),
            // A description cannot hold a quote. The option `t` keeps tabs.
            Self::Ultisnips => commented(format!(
                "snippet {trigger} \"{}\" t\n{}\nendsnippet\n",
                description.replace('"', "'"),
                escape::ultisnips(body),
            )),
            Self::Snipmate => commented(format!(
                "snippet {trigger} {description}\n\t{}\n",
                tabbed(escape::snipmate(body)),
            )),
            Self::Neosnippet => commented(format!(
                "snippet {trigger}\nabbr {description}\n\t{}\n",
                tabbed(escape::scripted(body)),
            )),
            Self::Jetbrains => Lines::stamped("  <!-- ", " -->", &jetbrains_template(entry)),
            // Of two snippets with one `name`, yasnippet keeps only the last.
            Self::Yasnippet => stamp::between(
                "# -*- mode: snippet; coding: utf-8 -*-\n# ",
                &format!(
                    "\n# name: {trigger}: {description}\n# key: {trigger}\n\
                     # expand-env: {YASNIPPET_SETTINGS}\n# --\n{}",
                    escape::scripted(body),
                ),
            ),
            Self::Sublime => stamp::between("<snippet>\n  <!-- ", &sublime_snippet_rest(entry)),
        }
    }

    /// All of `entries` in one file. The editors that take a file each have another form for it.
    pub(super) fn one_file(self, entries: &[Entry]) -> String {
        match self.storage() {
            Storage::OneFile(document) => {
                document.of(&entries.iter().map(|entry| self.spell(entry)).collect::<Vec<_>>())
            }
            Storage::FileEach { .. } if self == Self::Sublime => sublime_completions(entries),
            Storage::FileEach { .. } => yasnippet_program(entries),
        }
    }

    pub(super) fn note_on_one_file(self) -> Option<&'static str> {
        match self {
            Self::Sublime => {
                Some("this is a .sublime-completions file; `-o DIR` writes snippet files")
            }
            Self::Yasnippet => Some("this is Emacs Lisp, to `load`; `-o DIR` writes snippet files"),
            _ => None,
        }
    }
}

fn json_lines(snippet: &str, separator: &str) -> String {
    snippet.split('\n').map(escape::json).collect::<Vec<_>>().join(separator)
}

fn json_member(
    Entry { trigger, description, body }: &Entry,
    name: &str,
    scope: Option<&str>,
    escape_body: fn(&str) -> String,
) -> String {
    let scope = scope.map_or(String::new(), |scope| format!("\n    \"scope\": \"{scope}\","));
    let rest = format!(
        r#"",{scope}
    "prefix": "{trigger}",
    "description": {},
    "body": [
      {}
    ]
  }}"#,
        escape::json(description),
        json_lines(&escape_body(body), ",\n      "),
    );
    stamp::between(&format!("\"{name}\": {{\n    \"origin\": \""), &rest)
}

fn jetbrains_template(Entry { trigger, description, body }: &Entry) -> String {
    format!(
        r#"  <template name="{trigger}" description="{}" toReformat="false" toShortenFQNames="false" value="{}">
    <context>
      <option name="RUST_FILE" value="true" />
      <option name="RUST_ITEM" value="true" />
      <option name="RUST_MOD" value="true" />
    </context>
  </template>
"#,
        escape::xml(description),
        escape::xml(&escape::jetbrains(body)),
    )
}

/// What follows the stamp.
fn sublime_snippet_rest(Entry { trigger, description, body }: &Entry) -> String {
    format!(
        " -->
  <tabTrigger>{trigger}</tabTrigger>
  <scope>source.rust</scope>
  <description>{}</description>
  <content><![CDATA[{}]]></content>
</snippet>
",
        escape::xml(description),
        escape::sublime(body),
    )
}

fn sublime_completions(entries: &[Entry]) -> String {
    let completion = |Entry { trigger, description, body }: &Entry| {
        serde_json::json!({
            "trigger": trigger,
            "kind": "snippet",
            "annotation": description,
            "contents": escape::textmate(body),
        })
    };
    let completions: Vec<_> = entries.iter().map(completion).collect();
    format!("{:#}\n", serde_json::json!({ "scope": "source.rust", "completions": completions }))
}

fn yasnippet_program(entries: &[Entry]) -> String {
    let definition = |Entry { trigger, description, body }: &Entry| {
        format!(
            "\n   (\"{trigger}\" {} {} nil nil {YASNIPPET_SETTINGS})",
            escape::lisp(&escape::scripted(body)),
            escape::lisp(&format!("{trigger}: {description}")),
        )
    };
    // Emacs looks for a list of local variables on the last page, so that one is empty.
    format!(
        ";; -*- coding: utf-8; lexical-binding: t -*-\n(require 'yasnippet)\n\
         (yas-define-snippets\n 'rust-mode\n '({}))\n\x0C\n",
        entries.iter().map(definition).collect::<String>(),
    )
}
