//! The system to run a build script for, when only other systems than this one use its crate.

use cargo_metadata::cargo_platform::{Cfg, Platform};

/// A target triple, with its family, operating system and environment.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub triple: &'static str,
    family: &'static str,
    os: &'static str,
    env: &'static str,
}

impl Target {
    pub const HOST: Self =
        Self::new(env!("HOST_TRIPLE"), env!("HOST_FAMILY"), env!("HOST_OS"), env!("HOST_ENV"));
    /// Those of judges first.
    pub const OTHERS: [Self; 3] = [
        Self::new("x86_64-unknown-linux-gnu", "unix", "linux", "gnu"),
        Self::new("x86_64-pc-windows-msvc", "windows", "windows", "msvc"),
        Self::new("aarch64-apple-darwin", "unix", "macos", ""),
    ];

    const fn new(
        triple: &'static str,
        family: &'static str,
        os: &'static str,
        env: &'static str,
    ) -> Self {
        Self { triple, family, os, env }
    }

    /// Whether a dependency under `[target.PLATFORM]` is one here.
    pub fn is(self, platform: &Platform) -> bool {
        let arch = self.triple.split('-').next().unwrap_or_default();
        let facts = [("family", self.family), ("os", self.os), ("env", self.env), ("arch", arch)];
        let flags = facts.map(|(key, value)| format!("target_{key} = {value:?}"));
        let flags = flags.iter().map(String::as_str).chain([self.family]);
        platform
            .matches(self.triple, &Vec::from_iter(flags.filter_map(|it| it.parse::<Cfg>().ok())))
    }
}
