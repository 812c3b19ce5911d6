//! Embeds the built-in snippets' text in the binary.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    // `snippets` is a link that `cargo package` follows. A checkout without
    // symbolic links, as on Windows, has the workspace's folder beside it.
    let linked = package.join("snippets");
    let folder = if linked.is_dir() { linked } else { package.join("../snippets/src") };
    println!("cargo::rerun-if-changed={}", folder.display());

    println!("cargo::rustc-env=HOST_TRIPLE={}", env::var("TARGET").unwrap_or_default());
    for key in ["OS", "FAMILY", "VENDOR", "ENV", "ABI", "ARCH", "POINTER_WIDTH", "ENDIAN"] {
        let value = env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
        println!("cargo::rustc-env=HOST_{key}={value}");
    }

    let mut entries = Vec::new();
    list_files(&folder, "", &mut entries)?;
    entries.sort();
    let out = env::var_os("OUT_DIR").unwrap_or_default();
    fs::write(Path::new(&out).join("snippets.rs"), format!("&[{}]", entries.concat()))
}

/// Adds a table row for each Rust file in or below `folder`, whose path starts with `prefix`.
fn list_files(folder: &Path, prefix: &str, entries: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = format!("{prefix}{}", path.file_name().unwrap_or_default().display());
        if path.is_dir() {
            list_files(&path, &format!("{name}/"), entries)?;
        } else if name.ends_with(".rs") {
            entries.push(format!("({name:?}, include_str!({path:?})),\n"));
        }
    }
    Ok(())
}
