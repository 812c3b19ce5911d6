//! What is kept from one run to the next. Deleting it loses nothing of the user's.

use std::cmp::Reverse;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

/// Our folder `name` in the user's cache, made if need be.
pub fn folder(name: &str) -> io::Result<PathBuf> {
    let folder = dirs::cache_dir().ok_or(io::ErrorKind::NotFound)?.join("snipbundle").join(name);
    fs::create_dir_all(&folder).map(|()| folder)
}

/// A hash of `value` that can name a file.
pub fn key(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// Records that the entry which `file` is, or dates, has been used now. False if there is no such file.
pub fn touch(file: &Path) -> bool {
    let opened = fs::File::options().write(true).open(file);
    opened.and_then(|it| it.set_modified(SystemTime::now())).is_ok() || file.is_file()
}

/// Removes all but the `kept` entries of `root` that were used last, and returns those it removed.
/// An entry that is a folder is dated by its file `record`.
pub fn trim(root: &Path, kept: usize, record: &str) -> Vec<PathBuf> {
    let entries = root.read_dir().into_iter().flatten().flatten();
    let mut entries = Vec::from_iter(entries.map(|entry| entry.path()));
    if entries.len() <= kept {
        return Vec::new();
    }
    entries.sort_by_cached_key(|entry| {
        let dated = entry.join(record).metadata().or_else(|_| entry.metadata());
        Reverse(dated.and_then(|metadata| metadata.modified()).ok())
    });
    let mut unused = entries.split_off(kept);
    unused.retain(|entry| remove(entry));
    unused
}

/// Removes a file or a folder of the cache, if it can.
pub fn remove(entry: &Path) -> bool {
    fs::remove_file(entry).or_else(|_| fs::remove_dir_all(entry)).is_ok()
}
