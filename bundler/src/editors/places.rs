//! Where editors look for snippets, on Linux, macOS and Windows.

use super::Format;
use crate::base::error::{Error, Result};
use std::ffi::OsString;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, Eq)]
enum System {
    Linux,
    MacOs,
    Windows,
}

/// The user's folders.
struct Folders {
    system: System,
    home: PathBuf,
    /// Where the system wants settings.
    settings: PathBuf,
    /// Where programs from Unix keep them, whatever the system wants.
    xdg: Option<PathBuf>,
    /// `%LOCALAPPDATA%`, on Windows.
    local: PathBuf,
    /// The name of Neovim's folder.
    neovim_name: OsString,
}

/// The files, or for a file each the folders, to install in: one for each editor that is set up.
pub fn of(format: Format) -> Result<Vec<PathBuf>> {
    let folders = Folders::of_user().ok_or_else(|| {
        Error::new("cannot tell your home folder").help("set HOME, or give the place with `-o`")
    })?;
    folders.places(format)
}

/// What the user must still do.
pub fn next_step(format: Format) -> Option<&'static str> {
    match format {
        Format::Luasnip => Some(
            "load them with this line in your init.lua:\n  \
             require(\"luasnip.loaders.from_vscode\").load_standalone(\
             { path = vim.fn.stdpath(\"config\") .. \"/bundle.code-snippets\" })",
        ),
        Format::Yasnippet => Some("in a running Emacs, load them with M-x yas-reload-all"),
        Format::Ultisnips | Format::Snipmate | Format::Neosnippet | Format::Jetbrains => {
            Some("restart the editor to load them")
        }
        _ => None,
    }
}

impl Folders {
    fn of_user() -> Option<Self> {
        Some(Self {
            system: match std::env::consts::OS {
                "windows" => System::Windows,
                "macos" => System::MacOs,
                _ => System::Linux,
            },
            home: dirs::home_dir()?,
            settings: dirs::config_dir()?,
            xdg: std::env::var_os("XDG_CONFIG_HOME")
                .map(PathBuf::from)
                .filter(|it| it.is_absolute()),
            local: dirs::config_local_dir()?,
            neovim_name: std::env::var_os("NVIM_APPNAME")
                .filter(|name| !name.is_empty())
                .unwrap_or("nvim".into()),
        })
    }

    fn places(&self, format: Format) -> Result<Vec<PathBuf>> {
        let in_settings = |names: &[&str]| {
            those_set_up(names.iter().map(|name| self.settings.join(name)).collect())
        };
        let (editors, place) = match format {
            Format::Vscode => (
                in_settings(&["Code", "Code - Insiders", "Code - OSS", "VSCodium", "Cursor"]),
                "User/snippets/bundle.code-snippets",
            ),
            Format::Luasnip => (vec![self.neovim()], "bundle.code-snippets"),
            Format::Zed => (vec![self.zed()], "snippets/rust.json"),
            Format::Ultisnips => (self.vims(), "UltiSnips/rust_bundle.snippets"),
            Format::Snipmate => (self.vims(), "snippets/rust/bundle.snippets"),
            Format::Neosnippet => (self.vims(), "neosnippets/rust_bundle.snip"),
            Format::Yasnippet => (vec![self.emacs()], "snippets/rust-mode/bundle"),
            Format::Sublime if self.system == System::Linux => {
                (in_settings(&["sublime-text", "sublime-text-3"]), "Packages/User/bundle")
            }
            Format::Sublime => {
                (in_settings(&["Sublime Text", "Sublime Text 3"]), "Packages/User/bundle")
            }
            Format::Jetbrains => (self.jetbrains()?, "templates/bundle.xml"),
            Format::RustAnalyzer => {
                return Err(in_a_setting().help(
                    "copy what `bundle export rust-analyzer` prints into your editor's settings; \
                     for Helix, use `bundle export helix`",
                ));
            }
            Format::Helix => {
                return Err(in_a_setting()
                    .help("add what `bundle export helix` prints to Helix's languages.toml"));
            }
        };
        let within = |mut editor: PathBuf| {
            editor.extend(place.split('/'));
            editor
        };
        Ok(editors.into_iter().map(within).collect())
    }

    fn xdg(&self) -> PathBuf {
        self.xdg.clone().unwrap_or_else(|| self.home.join(".config"))
    }

    fn neovim(&self) -> PathBuf {
        let is_local = self.system == System::Windows && self.xdg.is_none();
        if is_local { self.local.clone() } else { self.xdg() }.join(&self.neovim_name)
    }

    /// Vim, and Neovim if it is set up; Neovim alone if Vim is not.
    fn vims(&self) -> Vec<PathBuf> {
        let classic =
            self.home.join(if self.system == System::Windows { "vimfiles" } else { ".vim" });
        let has_vimrc = [self.home.join(".vimrc"), self.home.join("_vimrc"), classic.join("vimrc")]
            .iter()
            .any(|file| file.exists());
        let modern = self.xdg().join("vim");
        let vim = if !has_vimrc && modern.join("vimrc").exists() { modern } else { classic };
        let mut vims = those_set_up(vec![vim.clone(), self.neovim()]);
        if has_vimrc && !vims.contains(&vim) {
            vims.insert(0, vim);
        }
        vims
    }

    /// Making `.emacs.d` would hide the settings of a user who keeps them in the other place.
    fn emacs(&self) -> PathBuf {
        let has_settings =
            |home: &PathBuf| home.join(".emacs.d").exists() || home.join(".emacs").exists();
        let is_roaming = self.system == System::Windows && !has_settings(&self.home);
        let home = if is_roaming { &self.settings } else { &self.home };
        let modern = self.xdg().join("emacs");
        if !has_settings(home) && modern.is_dir() { modern } else { home.join(".emacs.d") }
    }

    fn zed(&self) -> PathBuf {
        match self.system {
            System::Linux => self.settings.join("zed"),
            System::MacOs => self.home.join(".config").join("zed"),
            System::Windows => self.settings.join("Zed"),
        }
    }

    /// The folder of each version of each IDE that can edit Rust.
    fn jetbrains(&self) -> Result<Vec<PathBuf>> {
        let vendor = self.settings.join("JetBrains");
        let edits_rust = |entry: &std::fs::DirEntry| {
            let name = entry.file_name().to_string_lossy().into_owned();
            let product = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
            ["RustRover", "CLion", "IntelliJIdea", "IdeaIC"].contains(&product)
        };
        let entries = vendor.read_dir().into_iter().flatten().flatten();
        let mut ides: Vec<_> = entries.filter(edits_rust).map(|entry| entry.path()).collect();
        ides.sort();
        if ides.is_empty() {
            let message = "holds no settings of RustRover, CLion or IntelliJ IDEA";
            return Err(Error::new(format!("`{}` {message}", vendor.display())).help(
                "start the IDE once, or run `bundle export jetbrains -o DIR/templates/bundle.xml` \
                 with its configuration folder as DIR",
            ));
        }
        Ok(ides)
    }
}

/// The folders that exist, or else the first.
fn those_set_up(mut folders: Vec<PathBuf>) -> Vec<PathBuf> {
    if folders.iter().any(|folder| folder.is_dir()) {
        folders.retain(|folder| folder.is_dir());
    } else {
        folders.truncate(1);
    }
    folders
}

fn in_a_setting() -> Error {
    Error::new("rust-analyzer's snippets are one of your settings, so they are not installed")
        .note("that setting replaces its default snippets, such as `.ok` and `.arc`")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The place for `format` in a new home folder.
    fn place(system: System, settings: &str, format: Format) -> PathBuf {
        let home = tempfile::tempdir().unwrap();
        let home = home.path();
        let (settings, local) = (home.join(settings), home.join("AppData/Local"));
        let folders = Folders {
            system,
            home: home.to_owned(),
            settings,
            xdg: None,
            local,
            neovim_name: "nvim".into(),
        };
        folders.places(format).unwrap()[0].strip_prefix(home).unwrap().to_owned()
    }

    #[test]
    fn editors_are_found_on_macos_and_windows() {
        let (support, roaming) = ("Library/Application Support", "AppData/Roaming");
        for (format, on_macos, on_windows) in [
            (Format::Vscode, "Library/Application Support/Code", "AppData/Roaming/Code"),
            (Format::Luasnip, ".config/nvim", "AppData/Local/nvim"),
            (Format::Zed, ".config/zed", "AppData/Roaming/Zed"),
            (Format::Ultisnips, ".vim", "vimfiles"),
            (Format::Yasnippet, ".emacs.d", "AppData/Roaming/.emacs.d"),
            (
                Format::Sublime,
                "Library/Application Support/Sublime Text",
                "AppData/Roaming/Sublime Text",
            ),
        ] {
            assert!(place(System::MacOs, support, format).starts_with(on_macos), "{on_macos}");
            assert!(
                place(System::Windows, roaming, format).starts_with(on_windows),
                "{on_windows}"
            );
        }
    }
}
