//! How many bytes each crate and module adds to a bundle.

use crate::defs::{Model, UnitId};
use crate::syntax::{lexer, pack};
use std::fmt;
use std::ops::Range;

pub struct Stats {
    /// The solution first, then each crate, followed by its modules.
    rows: Vec<Row>,
    total: usize,
}

struct Row {
    name: String,
    /// A crate's count includes its modules. A module's leaves out the modules in it.
    bytes: usize,
    is_module: bool,
}

impl Stats {
    /// `spans` says where units are in `library`.
    pub fn of(
        model: &Model,
        library: &str,
        spans: &[(UnitId, Range<usize>)],
        solution: usize,
        total: usize,
        is_minified: bool,
    ) -> Self {
        let size = |text: &str| match is_minified.then(|| lexer::lex(text)) {
            Some(Ok(lexed)) => pack::minify(&lexed).len(),
            _ => text.len(),
        };
        let mut modules: Vec<_> = spans
            .iter()
            .filter(|(unit, _)| !model[*unit].is_nested)
            .filter_map(|(unit, range)| {
                Some((range.start, model[*unit].module()?, size(library.get(range.clone())?)))
            })
            .collect();
        modules.sort();
        let mut in_children = rustc_hash::FxHashMap::<_, usize>::default();
        for &(_, module, bytes) in &modules {
            *in_children.entry(model[module].parent).or_default() += bytes;
        }
        let mut rows =
            vec![Row { name: "(solution)".to_owned(), bytes: solution, is_module: false }];
        for (_, module, bytes) in modules {
            let is_module = model[module].parent.is_some();
            let inner = in_children.get(&Some(module)).filter(|_| is_module).unwrap_or(&0);
            rows.push(Row {
                name: model.describe(module),
                bytes: bytes.saturating_sub(*inner),
                is_module,
            });
        }
        let counted: usize = rows.iter().filter(|row| !row.is_module).map(|row| row.bytes).sum();
        rows.push(Row {
            name: "(markers, imports and kept code)".to_owned(),
            bytes: total.saturating_sub(counted),
            is_module: false,
        });
        Self { rows, total }
    }

    /// The largest parts, each with its bytes.
    pub fn largest(&self, count: usize) -> Vec<String> {
        let has_modules =
            |index: usize| self.rows.get(index + 1).is_some_and(|next| next.is_module);
        let mut parts = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            let modules = self.rows[index + 1..]
                .iter()
                .take_while(|next| next.is_module)
                .map(|module| module.bytes);
            let own = if !row.is_module && has_modules(index) {
                row.bytes.saturating_sub(modules.sum())
            } else {
                row.bytes
            };
            parts.push((own, &row.name));
        }
        parts.sort_by_key(|&(bytes, _)| std::cmp::Reverse(bytes));
        parts.iter().take(count).map(|(bytes, name)| format!("{name} ({bytes})")).collect()
    }
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Row { name, bytes, is_module } in &self.rows {
            writeln!(f, "{bytes:>9}  {}{name}", if *is_module { "  " } else { "" })?;
        }
        write!(f, "{:>9}  bytes in all", self.total)
    }
}
