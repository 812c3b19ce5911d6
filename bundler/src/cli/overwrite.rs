//! Decides whether `-o` may replace a file without `--force`.

use crate::base::error::{Error, Result, shown};
use crate::base::text::decode;
use crate::emit::region::Region;
use crate::pipeline::is_blank;
use std::path::Path;

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// `starter` is the text above the library code, if a starter is what will be written.
pub fn check(target: &Path, starter: Option<&String>, names: &[String]) -> Result<()> {
    if !target.is_file() {
        return Ok(());
    }
    let name = shown(target);
    let refusal = || match starter {
        Some(_) => {
            Error::new(format!("`{name}` has a solution in it, which a starter would replace"))
                .help(format!(
                    "to add to it, run `bundle {} {name} -o {name}`; to replace it, pass `--force`",
                    names.join(" ")
                ))
        }
        None => {
            Error::new(format!("`{name}` is neither the input nor a bundle, and would be lost"))
                .help("write to another file, or pass `--force`")
        }
    };
    let file = decode::read_file(target).map_err(|_| refusal())?;
    let region = Region::find(&file).map_err(|_| refusal())?;
    if let Some(region) = region.as_ref().filter(|region| region.is_edited) {
        return Err(region.edit_would_be_lost(&file));
    }
    let mut outside = file.text.clone();
    outside.replace_range(region.as_ref().map_or(0..0, |region| region.range.clone()), "");
    let is_expendable = match starter {
        Some(starter) => is_blank(&outside) || region.is_some() && outside.trim() == starter.trim(),
        None => region.is_some() || outside.trim().is_empty(),
    };
    if is_expendable { Ok(()) } else { Err(refusal()) }
}
