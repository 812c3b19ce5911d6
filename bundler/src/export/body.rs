//! The code that a snippet's two triggers expand to.

use super::reroot::Reroot;
use super::{modules, pasted};
use crate::base::edition::Edition;
use crate::base::error::{Error, Result};
use crate::base::syntax::Name;
use crate::catalog::{Catalog, Content, Snippet};
use crate::emit::printer::Printer;
use crate::load::{Program, UnitId};
use crate::project::CrateId;
use crate::relocate::Layout;
use crate::scope;
use crate::shake::{Shaken, Shaker};
use std::collections::BTreeSet;

pub(super) const NO_WARNINGS: &str = "#[allow(warnings)]\n";

#[derive(Default)]
pub struct Body {
    /// Compiles in an otherwise empty solution.
    pub complete: String,
    /// Without its dependencies.
    pub alone: String,
    /// The ids of the snippets that `alone` leaves out.
    pub needs: Vec<String>,
    /// The modules whose own items it leaves out too; they belong to no snippet.
    pub shared: Vec<String>,
}

impl Body {
    /// The snippet's own code, without the attributes that keep the compiler quiet.
    pub fn for_reading(&self) -> String {
        let lines = self.alone.split_inclusive('\n');
        lines.filter(|line| !line.starts_with("#[allow(warnings")).collect()
    }
}

/// The body of the snippet `id`. Printing uses up the program.
pub fn of(
    (mut program, catalog): (Program, Catalog),
    id: &str,
    edition: Option<Edition>,
) -> Result<Body> {
    let snippet = catalog
        .by_id(&program, id)
        .ok_or_else(|| Error::new(format!("there is no snippet `{id}`")))?;
    if let Some(body) = if_pasted(&mut program, &catalog, snippet, edition)? {
        return Ok(body);
    }
    let layout = Layout::new(&mut program, edition);
    match snippet.content {
        Content::Module(_) => modules::body(&mut program, &catalog, layout, snippet),
        Content::Annotated(_) => self_contained(&mut program, &catalog, layout, snippet),
    }
}

/// The body of `snippet` if it is items side by side, which leaves the program fit for more.
pub fn if_pasted(
    program: &mut Program,
    catalog: &Catalog,
    snippet: &Snippet,
    edition: Option<Edition>,
) -> Result<Option<Body>> {
    if matches!(snippet.content, Content::Module(_)) {
        return Ok(None);
    }
    let snippets = catalog.with_includes(snippet)?;
    let units: Vec<_> = snippets.iter().flat_map(|snippet| snippet.units(program)).collect();
    let shaken = shake(program, &units)?;
    let layout = Layout::new(program, edition);
    let allowance = allowance(&Printer::new(program, &shaken, &layout, false), snippet.krate);
    pasted::body(program, &shaken, snippet, &snippets, &allowance)
}

/// The attribute that allows all warnings, and the errors that the live code of `krate` may need.
pub(super) fn allowance(printer: &Printer, krate: CrateId) -> String {
    let (program, shaken) = (&*printer.relocator.program, printer.relocator.shaken);
    let live = program[krate].units.iter().filter(|&&unit| shaken.is_live(unit));
    let modules: BTreeSet<_> = live.map(|&unit| program[unit].module).collect();
    let files = modules.into_iter().filter_map(|module| program[module].file.as_deref());
    let code: String = files.map(|file| file.text.as_str()).collect();
    format!("#[allow({})]\n", printer.lints_to_allow(krate, &code, &BTreeSet::new()).join(", "))
}

/// The name of a module that a body adds for the sake of `snippet`.
pub(super) fn module_for(snippet: &Snippet, purpose: &str) -> Name {
    let letter = |c: char| if unicode_ident::is_xid_continue(c) { c } else { '_' };
    format!("{purpose}_{}", snippet.name.chars().map(letter).collect::<String>()).into()
}

fn shake(program: &mut Program, whole: &[UnitId]) -> Result<Shaken> {
    let mut shaker = Shaker::new(program, false);
    whole.iter().for_each(|&unit| shaker.keep_whole(unit));
    shaker.finish()
}

/// For annotated items that would not compile if pasted: a module with all that they reach.
fn self_contained(
    program: &mut Program,
    catalog: &Catalog,
    layout: Layout,
    own: &Snippet,
) -> Result<Body> {
    let mut included = catalog.with_includes(own)?;
    included.retain(|other| !std::ptr::eq(*other, own));
    let own_imports = scope::import(program, &[own])?;
    let other_imports = scope::import(program, &included)?;
    let units = included.iter().chain([&own]).flat_map(|snippet| snippet.units(program));
    let whole: Vec<_> = units.chain(own_imports.iter().chain(&other_imports).copied()).collect();
    let shaken = shake(program, &whole)?;

    let mut printer = Printer::new(program, &shaken, &layout, false);
    let crates = printer.bundled_crates();
    let holder = module_for(own, "snippet");
    let reroot = Reroot::new(&holder, &layout, &crates);
    crates.into_iter().for_each(|krate| printer.crate_module(krate, &BTreeSet::new()));
    let code = reroot.apply(&std::mem::take(&mut printer.text));
    printer.root_crates();
    let externs = std::mem::take(&mut printer.text);
    let mut imports = |units: &[UnitId]| {
        printer.root_imports(units, &[]);
        reroot.apply(&std::mem::take(&mut printer.text))
    };
    let alone = format!("{NO_WARNINGS}mod {holder} {{\n{code}}}\n{}", imports(&own_imports));
    let complete = format!("{externs}{alone}{}", imports(&other_imports));
    Ok(Body { complete, alone, ..Body::default() })
}
