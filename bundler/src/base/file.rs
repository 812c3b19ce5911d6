//! Writes a file so that it is either whole or as it was.

use crate::base::error::{Error, Result, shown};
use crate::base::text::{SourceFile, decode};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use tempfile::{NamedTempFile, TempDir};

/// Symbolic links are followed this far, as the operating system would.
const MAX_LINKS: usize = 40;

/// A file as it was when work began. Replacing it fails if someone has saved it since.
pub struct Snapshot {
    path: PathBuf,
    state: State,
}

#[derive(PartialEq)]
enum State {
    /// Nothing is there, or a folder, a device or a pipe.
    NoFile,
    Bytes(Vec<u8>),
    Unreadable {
        len: u64,
        modified: Option<SystemTime>,
    },
}

impl State {
    fn of(path: &Path) -> Self {
        let Some(metadata) = fs::metadata(path).ok().filter(fs::Metadata::is_file) else {
            return Self::NoFile;
        };
        let unreadable =
            Self::Unreadable { len: metadata.len(), modified: metadata.modified().ok() };
        decode::read_bytes(path).map_or(unreadable, Self::Bytes)
    }
}

impl Snapshot {
    pub fn take(path: &Path) -> Self {
        Self { path: path.to_owned(), state: State::of(path) }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// None if there was no file.
    pub fn bytes(&self) -> Result<Option<Vec<u8>>> {
        match &self.state {
            State::NoFile => Ok(None),
            State::Bytes(bytes) => Ok(Some(bytes.clone())),
            State::Unreadable { .. } => decode::read_bytes(&self.path).map(Some),
        }
    }

    /// None if there was no file.
    pub fn text(&self) -> Result<Option<SourceFile>> {
        self.bytes()?.map(|bytes| decode::decode(&self.path, bytes)).transpose()
    }

    pub fn ensure_unchanged(&self) -> Result<()> {
        if State::of(&self.path) == self.state {
            return Ok(());
        }
        Err(Error::new(format!("`{}` was saved while `bundle` was working", shown(&self.path)))
            .help("it is left as you saved it; run the command again"))
    }

    /// Replaces the file, or the one that it links to, keeping its permissions.
    /// False if it had these contents already.
    pub fn replace(&self, contents: &[u8]) -> Result<bool> {
        if matches!(&self.state, State::Bytes(bytes) if bytes == contents) {
            return self.ensure_unchanged().map(|()| false);
        }
        let failure = |cause| Error::io("write", &self.path, &cause);
        // A device or a pipe can be neither replaced nor truncated.
        let is_nul = cfg!(windows) && self.path.as_os_str().eq_ignore_ascii_case("nul");
        if is_nul || fs::metadata(&self.path).is_ok_and(|metadata| !metadata.is_file()) {
            let mut device = fs::File::options().write(true).open(&self.path).map_err(failure)?;
            return device.write_all(contents).map(|()| true).map_err(failure);
        }
        let target = link_target(&self.path);
        let temporary = write_beside(&target, contents).map_err(failure)?;
        self.ensure_unchanged()?;
        temporary.persist(&target).map(|_| true).map_err(|cause| failure(cause.error))
    }
}

/// Replaces whatever is at `path` now.
pub fn write_atomically(path: &Path, contents: &[u8]) -> Result<()> {
    Snapshot::take(path).replace(contents).map(drop)
}

/// A folder of this run's own, which is deleted when it is dropped.
pub fn scratch_folder() -> Result<TempDir> {
    tempfile::Builder::new()
        .prefix(super::reaper::scratch_prefix())
        .tempdir()
        .map_err(|cause| Error::io("write in", &std::env::temp_dir(), &cause))
}

/// A file that is ready to take the place of `target`.
fn write_beside(target: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
    let permissions = match fs::metadata(target) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
        found => Some(found?.permissions()),
    };
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made as an ordinary file would be, rather than private as temporary files are.
    let create = |path: &Path| fs::File::create_new(path);
    let mut temporary = tempfile::Builder::new().prefix(".bundle").make_in(folder, create)?;
    temporary.write_all(contents)?;
    if let Some(permissions) = permissions {
        temporary.as_file().set_permissions(permissions)?;
        // A power cut just after the renaming must not leave an empty file.
        temporary.as_file().sync_data()?;
    }
    Ok(temporary)
}

fn link_target(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS).last().unwrap_or_default()
}
