//! Keeps a failing case as a sample.

use super::files;
use crate::base::error::{Error, Result};
use crate::testing::verdict::Case;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

/// Saves `case` in `folder` as `a-N.in` and `a-N.out` for `a.rs`, under the first free number.
/// A case that is there already is not saved twice.
pub fn save(case: &Case, solution: &Path, folder: &Path) -> Result<PathBuf> {
    let (stem, mut number) = (files::stem(solution), 0);
    loop {
        number += 1;
        let paths =
            ["in", "out", "ans", "rs"].map(|it| folder.join(format!("{stem}-{number}.{it}")));
        let [input, answer, ..] = &paths;
        let read = |path| fs::read_to_string(path).ok();
        if read(input).as_ref() == Some(&case.input) && read(answer) == case.answer {
            return Ok(input.clone());
        }
        if paths.iter().all(|path| path.symlink_metadata().is_err()) {
            create(input, &case.input)?;
            case.answer.iter().try_for_each(|text| create(answer, text))?;
            return Ok(input.clone());
        }
    }
}

fn create(path: &Path, text: &str) -> Result<()> {
    let written = File::create_new(path).and_then(|mut file| file.write_all(text.as_bytes()));
    written.map_err(|cause| Error::io("write", path, &cause))
}
