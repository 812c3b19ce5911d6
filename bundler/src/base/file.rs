//! Writes a file so that it is either whole or as it was.

use crate::base::error::{Error, Result};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Symbolic links are followed this far, as the operating system would.
const MAX_LINKS: usize = 40;

/// Replaces the file at `path`, or the one that it links to, keeping its permissions.
pub fn write_atomically(path: &Path, contents: &[u8]) -> Result<()> {
    write(path, contents).map_err(|cause| Error::io("write", path, &cause))
}

fn write(path: &Path, contents: &[u8]) -> io::Result<()> {
    let existing = match fs::metadata(path) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
        found => Some(found?),
    };
    match &existing {
        // A device or a pipe must not be replaced by a file.
        Some(metadata) if !metadata.is_file() => return fs::write(path, contents),
        Some(metadata) if metadata.permissions().readonly() => {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        _ => {}
    }
    let target = link_target(path);
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made as an ordinary file would be, rather than private as temporary files are.
    let create = |path: &Path| fs::File::create_new(path);
    let mut temporary = tempfile::Builder::new().prefix(".bundle").make_in(folder, create)?;
    temporary.write_all(contents)?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    temporary.persist(&target).map(drop).map_err(|failure| failure.error)
}

fn link_target(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS).last().unwrap_or_default()
}
