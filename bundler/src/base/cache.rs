//! What is kept from one run to the next. Deleting it loses nothing of the user's.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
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
