//! The systems that judges and contestants have. Code for any other is dropped.

use std::ops::{BitAnd, BitOr};

/// A set of the systems in [`KNOWN`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Systems(u32);

struct System {
    os: &'static str,
    family: &'static str,
    vendor: &'static str,
    env: &'static str,
    abi: &'static str,
    arch: &'static str,
    pointer_width: &'static str,
    endian: &'static str,
}

const fn common(os: &'static str, env: &'static str, arch: &'static str) -> System {
    let (family, vendor) = match os.as_bytes() {
        b"windows" => ("windows", "pc"),
        b"macos" => ("unix", "apple"),
        _ => ("unix", "unknown"),
    };
    let pointer_width = if matches!(arch.as_bytes(), b"x86") { "32" } else { "64" };
    System { os, family, vendor, env, abi: "", arch, pointer_width, endian: "little" }
}

/// The first is the one that `bundle` itself runs on.
const KNOWN: [System; 13] = [
    System {
        os: env!("HOST_OS"),
        family: env!("HOST_FAMILY"),
        vendor: env!("HOST_VENDOR"),
        env: env!("HOST_ENV"),
        abi: env!("HOST_ABI"),
        arch: env!("HOST_ARCH"),
        pointer_width: env!("HOST_POINTER_WIDTH"),
        endian: env!("HOST_ENDIAN"),
    },
    common("linux", "gnu", "x86"),
    common("linux", "gnu", "x86_64"),
    common("linux", "gnu", "aarch64"),
    common("linux", "musl", "x86_64"),
    common("linux", "musl", "aarch64"),
    common("windows", "gnu", "x86"),
    common("windows", "gnu", "x86_64"),
    common("windows", "msvc", "x86"),
    common("windows", "msvc", "x86_64"),
    common("windows", "msvc", "aarch64"),
    common("macos", "", "x86_64"),
    common("macos", "", "aarch64"),
];

impl Default for Systems {
    fn default() -> Self {
        Self::of(|_| true)
    }
}

impl Systems {
    pub const NONE: Self = Self(0);
    pub const HOST: Self = Self(1);

    fn of(is_member: impl Fn(&System) -> bool) -> Self {
        Self((0..KNOWN.len()).filter(|&it| is_member(&KNOWN[it])).map(|it| 1 << it).sum())
    }

    /// The user's own system, and each with the operating system `os`; None if there is no such.
    pub fn for_judge(os: &str) -> Option<Self> {
        Some(Self::of(|system| system.os == os))
            .filter(|&it| it != Self::NONE)
            .map(|it| it | Self::HOST)
    }

    pub fn without(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    /// The systems that have the flag; None if it is not the system that decides it.
    pub(in crate::defs) fn having(key: &str, value: Option<&str>) -> Option<Self> {
        let property: fn(&System) -> &str = match (key, value) {
            ("unix" | "windows", None) => return Some(Self::of(|it| it.family == key)),
            ("target_has_atomic", Some(width)) if width != "128" => return Some(Self::default()),
            // Every processor of its architecture has these, and compilers rely on that.
            ("target_feature", Some("sse" | "sse2")) => {
                return Some(Self::of(|it| it.arch.starts_with("x86")));
            }
            ("target_feature", Some("neon")) => return Some(Self::of(|it| it.arch == "aarch64")),
            ("target_os", _) => |it| it.os,
            ("target_family", _) => |it| it.family,
            ("target_vendor", _) => |it| it.vendor,
            ("target_env", _) => |it| it.env,
            ("target_abi", _) => |it| it.abi,
            ("target_arch", _) => |it| it.arch,
            ("target_pointer_width", _) => |it| it.pointer_width,
            ("target_endian", _) => |it| it.endian,
            _ => return None,
        };
        Some(Self::of(|system| Some(property(system)) == value))
    }
}

impl BitAnd for Systems {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Systems {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
