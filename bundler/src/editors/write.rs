//! Puts snippets on disk, without losing anything that the user wrote.

use super::document::Merged;
use super::format::Storage;
use super::{Entry, Format, stamp};
use crate::base::error::{Error, Result, shown};
use crate::base::file::Snapshot;
use crate::base::report;
use crate::base::text::{SourceFile, decode};
use std::fs;
use std::path::{Path, PathBuf};

/// `-o`: writes nothing if a file would be lost.
pub fn replace(format: Format, entries: &[Entry], path: &Path, force: bool) -> Result<()> {
    let storage = format.storage();
    let files = match &storage {
        Storage::OneFile(_) => vec![(Snapshot::take(path), format.one_file(entries))],
        Storage::FileEach { .. } if path.exists() && !path.is_dir() => {
            return Err(Error::new(format!("`{}` is not a folder", shown(path)))
                .help("this format has a file for each snippet, so give `-o` a folder"));
        }
        Storage::FileEach { extension } => {
            let file =
                |entry| (Snapshot::take(&file_of(entry, path, extension)), format.spell(entry));
            entries.iter().map(file).collect()
        }
    };
    if let Some((file, _)) = files.iter().find(|(file, _)| !force && !is_ours(file, &storage)) {
        let message = "is not an export, or has been edited, and would be lost";
        return Err(Error::new(format!("`{}` {message}", shown(file.path())))
            .help("write elsewhere, use `--install`, or pass `--force`"));
    }
    files.iter().try_for_each(|(file, text)| write(file, text).map(drop))
}

/// `--install`: adds to what is at `place`, and says so.
pub fn install(format: Format, entries: &[Entry], place: &Path) -> Result<()> {
    let storage = format.storage();
    let (mut is_changed, mut taken) = (false, Vec::new());
    match &storage {
        Storage::OneFile(document) => {
            let target = Snapshot::take(place);
            match existing(&target)? {
                None => is_changed = write(&target, &format.one_file(entries))?,
                Some(Existing { file, line_end }) => {
                    let spell = |entry: &Entry, name: &str| format.spell_as(entry, name);
                    let text;
                    Merged { text, taken } = document.merge(&file, entries, spell)?;
                    is_changed =
                        text != file.text && write(&target, &text.replace('\n', line_end))?;
                }
            }
        }
        Storage::FileEach { extension } => {
            for entry in entries {
                let file = Snapshot::take(&file_of(entry, place, extension));
                if is_ours(&file, &storage) {
                    is_changed |= write(&file, &format.spell(entry))?;
                } else {
                    taken.push(entry.trigger.clone());
                }
            }
        }
    }
    for trigger in &taken {
        report::warning(format_args!(
            "`{trigger}` is kept as you wrote or edited it; to get ours, delete it and \
             install again"
        ));
    }
    let count = entries.len() - taken.len();
    let plural = if count == 1 { "" } else { "s" };
    let state = if is_changed { "installed" } else { "up to date" };
    report::status(format_args!("{count} trigger{plural} {state} in {}", place.display()));
    Ok(())
}

/// Our unedited snippets at `place`. What cannot be read is for [`install`] to report.
pub fn installed(format: Format, place: &Path) -> Vec<(String, String)> {
    let read = |path: &Path| Some(existing(&Snapshot::take(path)).ok()??.file);
    match format.storage() {
        Storage::OneFile(document) => read(place).map(|it| document.ours(&it)).unwrap_or_default(),
        Storage::FileEach { extension } => {
            let ours = |entry: fs::DirEntry| {
                let trigger = entry.file_name().to_str()?.strip_suffix(extension)?.to_owned();
                let file = read(&entry.path()).filter(|it| stamp::is_intact(&it.text))?;
                Some((trigger, file.text))
            };
            place.read_dir().into_iter().flatten().flatten().filter_map(ours).collect()
        }
    }
}

struct Existing {
    file: SourceFile,
    line_end: &'static str,
}

/// The text of `target`, unless there is none or it is blank.
fn existing(target: &Snapshot) -> Result<Option<Existing>> {
    let Some(bytes) = target.bytes()? else { return Ok(None) };
    let line_end = if bytes.windows(2).any(|pair| pair == b"\r\n") { "\r\n" } else { "\n" };
    let file = decode::decode(target.path(), bytes)?;
    Ok((!file.text.trim().is_empty()).then_some(Existing { file, line_end }))
}

/// Whether nothing of the user's is in `target`.
fn is_ours(target: &Snapshot, storage: &Storage) -> bool {
    let is_intact = |Existing { file, .. }| match storage {
        Storage::OneFile(document) => document.is_all_ours(&file),
        Storage::FileEach { .. } => stamp::is_intact(&file.text),
    };
    existing(target).is_ok_and(|existing| existing.is_none_or(is_intact))
}

/// A name that is `entry`'s alone also where case does not count, and is no device on Windows.
fn file_of(Entry { trigger, .. }: &Entry, folder: &Path, extension: &str) -> PathBuf {
    let letters = trigger.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_device = ["aux", "con", "nul", "prn", "com", "lpt"].contains(&letters);
    folder.join(if is_device || trigger.contains(char::is_uppercase) {
        format!("{trigger}-{}{extension}", stamp::checksum(&[trigger]))
    } else {
        format!("{trigger}{extension}")
    })
}

/// Whether the file had to be written.
fn write(target: &Snapshot, text: &str) -> Result<bool> {
    if let Some(folder) = target.path().parent() {
        fs::create_dir_all(folder).map_err(|cause| Error::io("create", folder, &cause))?;
    }
    target.replace(text.as_bytes())
}
