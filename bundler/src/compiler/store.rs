//! Folders of the cache that several runs share. None is changed or removed while another run holds it.

use crate::base::cache;
use std::cmp::Reverse;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

/// Its date is the entry's last use.
const LOCK_FILE: &str = "lock";

/// Held until it is dropped.
pub struct Entry {
    pub folder: PathBuf,
    lock: File,
}

impl Entry {
    /// The entry `key` of `root`, beside other readers. Waits while it is being written.
    pub fn for_reading(root: &Path, key: &str) -> Option<Self> {
        let entry = Self::open(root.join(key))?;
        entry.lock.lock_shared().ok()?;
        cache::touch(&entry.folder.join(LOCK_FILE));
        Some(entry)
    }

    /// The entry `key` of `root`, made if need be; None if another run holds it.
    /// Of the entries that no run holds, only the latest stay, so that there are `kept` in all.
    pub fn for_writing(root: &Path, key: &str, kept: usize) -> Option<Self> {
        let folder = root.join(key);
        if !folder.is_dir() {
            cache::remove(&folder);
            fs::create_dir_all(&folder).ok()?;
        }
        let entry = Self::open(folder)?;
        entry.lock.try_lock().ok()?;
        cache::touch(&entry.folder.join(LOCK_FILE));
        trim(root, kept);
        Some(entry)
    }

    /// Lets other runs read what has been written.
    pub fn share(&self) {
        // Without the lock, the entry is still the last that would be removed.
        let _ = self.lock.unlock().and_then(|()| self.lock.lock_shared());
    }

    pub fn clear(&self) {
        let contents = paths_in(&self.folder).into_iter().filter(|it| !it.ends_with(LOCK_FILE));
        contents.for_each(|path| _ = cache::remove(&path));
    }

    fn open(folder: PathBuf) -> Option<Self> {
        let mut options = File::options();
        options.read(true).write(true).create(true).truncate(false);
        let lock = options.open(folder.join(LOCK_FILE)).ok()?;
        Some(Self { folder, lock })
    }
}

pub fn paths_in(folder: &Path) -> Vec<PathBuf> {
    folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}

fn trim(root: &Path, kept: usize) {
    let mut folders = paths_in(root);
    folders.sort_by_cached_key(|folder| {
        let dated = folder.join(LOCK_FILE).metadata().or_else(|_| folder.metadata());
        Reverse(dated.and_then(|metadata| metadata.modified()).ok())
    });
    for folder in folders.into_iter().skip(kept) {
        let entry = Entry::open(folder.clone());
        if entry.as_ref().is_none_or(|entry| entry.lock.try_lock().is_ok()) {
            cache::remove(&folder);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_that_is_held_is_neither_written_nor_removed() {
        let root = tempfile::tempdir().unwrap();
        let write = |key: &str| Entry::for_writing(root.path(), key, 0);
        let held = write("held").unwrap();
        assert!(write("held").is_none());
        held.share();
        assert!(Entry::for_reading(root.path(), "held").is_some());
        assert!(write("held").is_none());

        drop(write("unused").unwrap());
        let _new = write("new").unwrap();
        let mut left = paths_in(root.path());
        left.sort();
        assert_eq!(left, ["held", "new"].map(|key| root.path().join(key)));
    }
}
