//! Writes a program out as a Cargo project.

use crate::expressions::{number, Expressions};
use crate::model::*;
use crate::paths::Place;
use fastrand::Rng;
use std::collections::BTreeMap;

/// The word in the name of all code that nothing reaches.
pub const DEAD: &str = "planted";

/// A limit that allows every definition.
const ANYTHING: DefId = DefId(usize::MAX);

pub type Files = BTreeMap<String, String>;

pub fn project(program: &Program, rng: &mut Rng) -> Files {
    let mut writer = Writer {
        program,
        rng,
        files: Files::new(),
        textual: Vec::new(),
    };
    (0..program.crates.len()).for_each(|id| writer.write_crate(CrateId(id)));
    writer.files
}

struct Writer<'a> {
    program: &'a Program,
    rng: &'a mut Rng,
    files: Files,
    /// The `macro_rules!` in scope at the point of writing.
    textual: Vec<DefId>,
}

/// Where a module's text goes.
struct Site {
    module: ModuleId,
    /// The folder of `name.rs` and `name/mod.rs`.
    children: String,
    /// The folder that `#[path]` starts from.
    base: String,
    /// Whether the text is in the solution's own file, which is never shaken.
    is_main_file: bool,
}

impl Writer<'_> {
    fn write_crate(&mut self, id: CrateId) {
        let (program, is_solution) = (self.program, id == self.program.solution());
        let Crate {
            name,
            edition,
            root,
            ..
        } = program[id];
        let (folder, libs, file) = match is_solution {
            true => (String::new(), "libs", "main"),
            false => (format!("libs/{name}/"), "..", "lib"),
        };
        let mut manifest = format!("[package]\nname = \"{name}\"\nedition = \"{edition}\"\n");
        manifest += if is_solution {
            "[workspace]\n[dependencies]\n"
        } else {
            "[dependencies]\n"
        };
        // Which of two clashing globs rustc reports depends on the order in which it resolves them.
        let mut text = String::from("#![allow(nonstandard_style, ambiguous_glob_reexports, unused_labels, unused_parens)]\n");
        let mut printed = vec!["probe()".to_owned()];
        for &dependency in &program[id].dependencies {
            let name = program[dependency].name;
            manifest += &format!("{name} = {{ path = \"{libs}/{name}\" }}\n");
            if program[id].macro_use == Some(dependency) {
                text += &format!("#[macro_use] extern crate {name};\n");
            } else if edition == 2015 {
                text += &format!("extern crate {name};\n");
            }
            printed.push(format!("::{name}::probe()"));
        }
        text += &self.crate_support(name);
        self.textual.clear();
        text += &self.contents(&Site {
            module: root,
            children: format!("{folder}src"),
            base: format!("{folder}src"),
            is_main_file: is_solution,
        });
        if is_solution {
            printed.extend((0..8).map(|_| self.code(root, ANYTHING).term()));
            text += "fn main() {\n";
            text.extend(
                printed
                    .iter()
                    .map(|value| format!("    println!(\"{{}}\", {value});\n")),
            );
            text += "}\n";
        }
        self.files.insert(format!("{folder}Cargo.toml"), manifest);
        self.files.insert(format!("{folder}src/{file}.rs"), text);
    }

    /// The target of each struct's `Deref`, and a macro that calls or defines functions and impls.
    /// rustc spares another crate's macros its lints, which a bundle cannot; hence the `allow`.
    fn crate_support(&mut self, name: Name) -> String {
        let methods =
            METHODS.map(|it| format!("pub fn {it}(&self) -> u64 {{ {} }}", self.rng.u8(..)));
        let methods = methods.join(" ");
        format!(
            "pub struct Fallback_{name};
impl Fallback_{name} {{ {methods} }}
#[macro_export] macro_rules! define_{name} {{
    (@path $path:path) => {{ $path() }};
    (@pair $module:ident :: $name:ident) => {{ $module::$name() }};
    (@names $($name:ident)::+) => {{ $($name)::+() }};
    (@tokens $($token:tt)*) => {{ $($token)*() }};
    (@mix $local:ident, $module:ident :: $name:ident, $value:expr) => {{{{
        let (own, other) = (5u64, 11u64);
        'own: loop {{
            let sum = $module::$name() + 2 * $local + 3 * $value + own;
            break 'own sum + format!(\"{{other}}\").len() as u64;
        }}
    }}}};
    (impl $of:path, $for:ty, $name:ident, $value:expr) => {{
        impl $of for $for {{ fn $name(&self) -> u64 {{ $value }} }}
    }};
    ($vis:vis fn $name:ident, $value:expr) => {{
        #[allow(dead_code)]
        $vis fn $name() -> u64 {{ $crate::Fallback_{name}.red() + $value }}
    }};
}}\n"
        )
    }

    /// How `module` can call that macro of its own crate, or of a dependency.
    fn defining_macro(&mut self, module: ModuleId) -> String {
        let krate = self.program.crate_of(module);
        match self
            .rng
            .choice(&krate.dependencies)
            .filter(|_| self.rng.bool())
        {
            Some(&id) if krate.macro_use == Some(id) => format!("define_{}", self.program[id].name),
            Some(&id) => format!("::{0}::define_{0}", self.program[id].name),
            None => format!("define_{}", krate.name),
        }
    }

    fn code(&mut self, module: ModuleId, limit: DefId) -> Expressions<'_> {
        Expressions {
            program: self.program,
            rng: self.rng,
            module,
            place: Place::Code,
            textual: &self.textual,
            limit,
        }
    }

    /// The items of a module, and a `probe` that runs code in it and in most of its children.
    fn contents(&mut self, site: &Site) -> String {
        let (program, module) = (self.program, site.module);
        let mut lines = vec![format!("fn here() -> u64 {{ {} }}", module.0)];
        let mut probes = String::new();
        for item in &program[module].items {
            lines.push(match item {
                Item::Use(text) => text.clone(),
                Item::Def(def) => self.definition(site, *def),
                Item::Impl { of_trait, for_type } => self.trait_impl(module, of_trait, for_type),
            });
            if let Item::Def(def) = *item {
                if matches!(program[def].kind, Kind::Module(_)) && self.rng.u8(..4) > 0 {
                    probes += &format!(" + self::{}::probe()", program[def].name);
                }
            }
        }
        let sum = self.code(module, ANYTHING).sum(3);
        lines.push(format!("pub fn probe() -> u64 {{ {sum}{probes} }}"));
        if !site.is_main_file {
            let (id, sum) = (module.0, self.code(module, ANYTHING).sum(1));
            lines.push(format!(
                "pub fn {DEAD}_{id}() -> u64 {{ {sum} }}
pub struct {DEAD}_type_{id};
impl Default for {DEAD}_type_{id} {{ fn default() -> Self {{ {DEAD}_{id}(); Self }} }}
#[macro_export] macro_rules! {DEAD}_macro_{id} {{ () => {{}} }}"
            ));
        }
        lines.join("\n") + "\n"
    }

    fn definition(&mut self, site: &Site, def: DefId) -> String {
        let (program, module, number) = (self.program, site.module, number(def));
        let Def {
            name,
            kind,
            visibility,
        } = program[def];
        let vis = program.spell(module, visibility);
        let dead_method = match site.is_main_file {
            true => String::new(),
            false => format!("fn {DEAD}_method(&self) {{}}"),
        };
        match kind {
            Kind::Module(inner) => self.module(site, inner, &format!("{vis}mod {name}")),
            Kind::Enum(inner) => {
                let (_, variant) = program[inner].bindings.keys().next().unwrap();
                format!("{vis}enum {name} {{ {variant} = {number} }}")
            }
            Kind::Variant => unreachable!("a variant is written with its enum"),
            Kind::Function => {
                format!(
                    "{vis}fn {name}() -> u64 {{ {} }}",
                    self.code(module, def).sum(2)
                )
            }
            Kind::ExpandedFunction => {
                let sum = self.code(module, def).sum(1);
                format!("{}!({vis}fn {name}, {sum});", self.defining_macro(module))
            }
            Kind::Counter => format!(
                "{vis}fn {name}() -> u64 {{
    use std::sync::atomic::*;
    static CALLS: AtomicU64 = AtomicU64::new({number});
    CALLS.fetch_add(1, Ordering::Relaxed)
}}"
            ),
            Kind::Constant => format!("{vis}const {name}: u64 = {number};"),
            Kind::Struct | Kind::UnitStruct => {
                let fields = if kind == Kind::Struct { " {}" } else { ";" };
                let fallback = format!("crate::Fallback_{}", program.crate_of(module).name);
                let method = self.rng.choice(METHODS).unwrap();
                let method_vis = self
                    .rng
                    .choice(["pub ", "pub ", "pub(crate) ", ""])
                    .unwrap();
                let sum = self.code(module, def).sum(1);
                format!(
                    "{vis}struct {name}{fields}
impl {name} {{ {method_vis}fn {method}(&self) -> u64 {{ {sum} }} {dead_method} }}
impl ::std::ops::Deref for {name} {{
    type Target = {fallback};
    fn deref(&self) -> &Self::Target {{ &{fallback} }}
}}"
                )
            }
            Kind::Trait(method) => format!(
                "{vis}trait {name} {{
    fn required_{number}(&self) -> u64;
    fn {method}(&self) -> u64 {{ self.required_{number}() + {number} }}
    {dead_method}
}}"
            ),
            Kind::BlanketTrait => format!(
                "{vis}trait {name} {{ fn blanket_{number}(&self) -> u64 {{ {} }} }}
impl<T> {name} for T {{}}",
                self.code(module, def).sum(1)
            ),
            Kind::TextualMacro | Kind::ExportedMacro | Kind::ImportedMacro => {
                let mut code = self.code(module, def);
                code.place = match kind {
                    Kind::ExportedMacro => Place::ExportedMacro,
                    _ => Place::PrivateMacro,
                };
                let rules = format!("{{ ($value:expr) => {{ $value + {} }} }}", code.sum(1));
                if kind == Kind::ImportedMacro {
                    return format!(
                        "macro_rules! own_{number} {rules}\n{vis}use own_{number} as {name};"
                    );
                }
                self.textual.push(def);
                let export = if kind == Kind::ExportedMacro {
                    "#[macro_export] "
                } else {
                    ""
                };
                format!("{export}macro_rules! {name} {rules}")
            }
        }
    }

    fn trait_impl(
        &mut self,
        module: ModuleId,
        (trait_def, of_trait): &(DefId, String),
        (type_def, for_type): &(DefId, String),
    ) -> String {
        let method = format!("required_{}", number(*trait_def));
        let sum = self.code(module, *type_def).sum(1);
        if self.rng.bool() {
            let mut members = format!("fn {method}(&self) -> u64 {{ {sum} }}");
            if let (Kind::Trait(provided), true) = (self.program[*trait_def].kind, self.rng.bool())
            {
                members += &format!(" fn {provided}(&self) -> u64 {{ {} }}", number(*type_def));
            }
            return format!("impl {of_trait} for {for_type} {{ {members} }}");
        }
        let define = self.defining_macro(module);
        format!("{define}!(impl {of_trait}, {for_type}, {method}, {sum});")
    }

    /// Writes `module` in a random layout, and returns its declaration, which starts with `head`.
    fn module(&mut self, parent: &Site, module: ModuleId, head: &str) -> String {
        let name = self.program[self.program[module].def].name;
        let own_folder = format!("{}/{name}", parent.children);
        let mut site = Site {
            module,
            children: own_folder.clone(),
            base: own_folder.clone(),
            is_main_file: false,
        };
        let shares_macros = self.rng.bool();
        let mut attributes = String::from(if shares_macros { "#[macro_use] " } else { "" });
        let file = match self.rng.u8(..5) {
            0 => {
                site.base = parent.children.clone();
                Some(format!("{own_folder}.rs"))
            }
            1 => Some(format!("{own_folder}/mod.rs")),
            2 => {
                attributes += &format!("#[path = \"moved_{}/file.rs\"] ", module.0);
                site.base = format!("{}/moved_{}", parent.base, module.0);
                site.children = site.base.clone();
                Some(format!("{}/file.rs", site.base))
            }
            _ => {
                site.is_main_file = parent.is_main_file;
                None
            }
        };
        let outer_macros = self.textual.len();
        let text = self.contents(&site);
        if !shares_macros {
            self.textual.truncate(outer_macros);
        }
        let Some(file) = file else {
            return format!("{attributes}{head} {{\n{text}}}");
        };
        self.files.insert(file, text);
        format!("{attributes}{head};")
    }
}
