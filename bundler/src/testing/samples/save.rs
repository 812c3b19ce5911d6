//! Keeps a case as a sample.

use crate::base::error::{Error, Result};
use crate::testing::verdict::Case;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

/// Saves `case` in `folder` as `PREFIX-N.in` and `PREFIX-N.out`, under the first free number.
/// A case that is there already is not saved twice.
pub fn save(case: &Case, prefix: &str, folder: &Path) -> Result<PathBuf> {
    let mut number = 0;
    loop {
        number += 1;
        let paths =
            ["in", "out", "ans", "rs"].map(|it| folder.join(format!("{prefix}-{number}.{it}")));
        let [input, answer, ..] = &paths;
        let read = |path| fs::read_to_string(path).ok();
        if read(input).as_ref() == Some(&case.input) && read(answer) == case.answer {
            return Ok(input.clone());
        }
        if paths.iter().all(|path| path.symlink_metadata().is_err()) {
            // The input comes last, as that is what makes it a sample.
            case.answer.iter().try_for_each(|text| create(answer, text))?;
            let take_back =
                |_: &Error| case.answer.iter().for_each(|_| drop(fs::remove_file(answer)));
            return create(input, &case.input).inspect_err(take_back).map(|()| input.clone());
        }
    }
}

/// Writes a new file whole or not at all, and never over another.
pub fn create(path: &Path, text: &str) -> Result<()> {
    // Made as an ordinary file would be, rather than private as temporary files are.
    let open = |path: &Path| File::create_new(path);
    let folder = path.parent().unwrap_or(path);
    let written =
        tempfile::Builder::new().prefix(".bundle").make_in(folder, open).and_then(|mut file| {
            file.as_file_mut().write_all(text.as_bytes())?;
            file.persist_noclobber(path).map_err(|failure| failure.error)
        });
    written.map(drop).map_err(|cause| Error::io("write", path, &cause))
}
