//! Times `bundle` against what a contestant waits for anyway, and prints Markdown tables.
//!
//! `cargo bench -p snipbundle-tests --bench bundler`. Peak memory needs GNU `time` at `/usr/bin/time`.
//! With `BASELINE` set to another build of `bundle`, it compares the two instead.

mod library;

use snipbundle_tests::{build, run, Sandbox};
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

/// The argument that makes this program the syn peer.
const PARSE_ALL: &str = "parse-all";
/// How much of a generated library is reached, and its lines.
const LIBRARIES: [(usize, usize); 9] = [
    (1, 20_000),
    (1, 60_000),
    (1, 200_000),
    (25, 20_000),
    (25, 60_000),
    (25, 200_000),
    (100, 20_000),
    (100, 60_000),
    (100, 200_000),
];
const LIBRARY_JOB: &str = "a.rs --lib library --no-check";

fn main() {
    if std::env::args().any(|argument| argument == PARSE_ALL) {
        return parse_all();
    }
    let bundle = std::env::var_os("BUNDLE").map_or_else(|| build("release"), PathBuf::from);
    if let Some(baseline) = std::env::var_os("BASELINE") {
        return compare(&bundle, baseline.as_ref());
    }
    small_jobs(&bundle);
    procedural_macro(&bundle);
    default_check(&bundle);
    large_libraries(&bundle);
}

/// Parses every file of the generated library, as a tool that reads all of it must.
fn parse_all() {
    for entry in fs::read_dir("library").unwrap() {
        let text = fs::read_to_string(entry.unwrap().path()).unwrap();
        std::hint::black_box(syn::parse_file(&text).unwrap());
    }
}

fn command(sandbox: &Sandbox, program: impl AsRef<OsStr>, arguments: &str) -> Command {
    let mut command = sandbox.command(program);
    command.args(arguments.split(' ')).stdout(Stdio::null());
    command
}

/// The milliseconds of each command, run in turns so that they meet the same noise. Each is the mean of
/// its middle half: a shared machine has a fast and a slow state, and a median jumps between the two.
fn typical_times<const N: usize>(mut commands: [Command; N], rounds: usize) -> [f64; N] {
    let mut times = [(); N].map(|()| Vec::new());
    for _ in 0..rounds {
        for (command, times) in commands.iter_mut().zip(&mut times) {
            let start = Instant::now();
            assert!(command.status().unwrap().success(), "{command:?}");
            times.push(start.elapsed().as_secs_f64() * 1000.0);
        }
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        let middle = &times[rounds / 4..rounds - rounds / 4];
        middle.iter().sum::<f64>() / middle.len() as f64
    })
}

/// A short job needs more rounds, as a moment's noise is more of it.
fn rounds_for(lines: usize) -> usize {
    (800_000 / lines).max(9)
}

fn peak_megabytes(sandbox: &Sandbox, bundle: &Path, arguments: &str) -> f64 {
    let mut timed = sandbox.command("/usr/bin/time");
    timed
        .args(["-f", "%M"])
        .arg(bundle)
        .args(arguments.split(' '));
    let report = run(&mut timed, b"").stderr;
    report.lines().last().unwrap().parse::<f64>().unwrap() * 1024.0 / 1e6
}

/// Each job of the other tables, and one with a large tree of crates.
fn compare(bundle: &Path, baseline: &Path) {
    println!("| Job | Time | Baseline's | Ratio | Peak memory | Baseline's | Ratio |\n|---|--:|--:|--:|--:|--:|--:|");
    let row = |name: &str, sandbox: &Sandbox, arguments: &str, rounds: usize| {
        let commands = [bundle, baseline].map(|program| {
            let mut command = command(sandbox, program, arguments);
            command.env_remove("CARGO").stderr(Stdio::null());
            command
        });
        let [ours, theirs] = typical_times(commands, rounds);
        let [peak, their_peak] =
            [bundle, baseline].map(|it| peak_megabytes(sandbox, it, arguments));
        println!(
            "| {name} | {ours:.1} ms | {theirs:.1} ms | {:.2} | {peak:.0} MB | {their_peak:.0} MB | {:.2} |",
            ours / theirs,
            peak / their_peak
        );
    };
    let sandbox = small_project();
    for job in ["binpow modint", "src/bin/modint.rs", "src/bin/dsu.rs"] {
        row(&format!("`{job}`"), &sandbox, job, 31);
    }
    for (percent, lines) in LIBRARIES {
        let name = format!("{lines} lines, {percent}% reached");
        row(
            &name,
            &library::generate(lines, percent),
            LIBRARY_JOB,
            rounds_for(lines),
        );
    }
    let sandbox = Sandbox::with(
        "== Cargo.toml\n[package]\nname = \"a\"\nedition = \"2021\"\n[dependencies]\nrand = \"=0.9.2\"\n\
         == src/main.rs\nuse rand::Rng;\nfn main() { println!(\"{}\", rand::rng().random_range(5..6)); }",
    );
    row("`rand::rng()`", &sandbox, "src/main.rs", 21);
}

fn small_project() -> Sandbox {
    Sandbox::with(
        "== Cargo.toml\n[package]\nname = \"a\"\nedition = \"2021\"\n[dependencies]\nac-library-rs = \"=0.2.0\"\n\
         == src/bin/modint.rs\nuse ac_library::ModInt998244353;\n\nfn main() {\n    println!(\"{}\", ModInt998244353::new(2).pow(100));\n}\n\
         == src/bin/dsu.rs\nuse ac_library::Dsu;\n\nfn main() {\n    let mut dsu = Dsu::new(4);\n    dsu.merge(0, 1);\n    println!(\"{}\", dsu.same(0, 1));\n}",
    )
}

fn small_jobs(bundle: &Path) {
    let sandbox = small_project();
    let output = |arguments: &str| run(&mut command(&sandbox, bundle, arguments), b"").ok();
    sandbox.write("main.rs", output("binpow modint"));
    println!("| Job | Bytes | Minified | Time | Peer | Its time | Ratio |\n|---|--:|--:|--:|---|--:|--:|");
    for (job, program, arguments) in [
        ("binpow modint", "rustc", "--emit=metadata main.rs"),
        ("src/bin/modint.rs", "cargo", "metadata --format-version=1"),
        ("src/bin/dsu.rs", "cargo", "metadata --format-version=1"),
    ] {
        let (bytes, minified) = (output(job).len(), output(&format!("{job} --minify")).len());
        let (mut ours, peer) = (
            command(&sandbox, bundle, job),
            command(&sandbox, program, arguments),
        );
        // As from a shell: under `cargo bench`, this would let `bundle` alone skip rustup's proxy.
        ours.env_remove("CARGO");
        let [ours, theirs] = typical_times([ours, peer], 31);
        let peer = format!("{program} {}", arguments.split(' ').next().unwrap());
        println!(
            "| `{job}` | {bytes} | {minified} | {ours:.1} ms | `{peer}` | {theirs:.1} ms | {:.2} |",
            ours / theirs
        );
    }
}

/// One more row of that table: a warm expansion, against the same solution without the macro.
fn procedural_macro(bundle: &Path) {
    let sandbox = Sandbox::with(
        "== Cargo.toml\n[package]\nname = \"a\"\nedition = \"2021\"\n[dependencies]\n\
         proconio = { version = \"=0.5.0\", features = [\"derive\"] }",
    );
    let main = "fn main() {\n    proconio::input!(n: u64);\n    println!(\"{}\", n + 1);\n}\n";
    sandbox.write("src/bin/plain.rs", main);
    sandbox.write(
        "src/bin/fastout.rs",
        format!("#[proconio::fastout]\n{main}"),
    );
    let job = "src/bin/fastout.rs";
    let [bytes, minified] = [job.to_owned(), format!("{job} --minify")]
        .map(|job| run(&mut command(&sandbox, bundle, &job), b"").ok().len());
    let commands = [job, "src/bin/plain.rs"].map(|job| command(&sandbox, bundle, job));
    let [ours, theirs] = typical_times(commands, 31);
    println!(
        "| `{job}` | {bytes} | {minified} | {ours:.1} ms | The same without the macro | {theirs:.1} ms | {:.2} |",
        ours / theirs
    );
}

/// Two more rows: the default check of a new text and of one that has passed, against none.
fn default_check(bundle: &Path) {
    let (sandbox, job) = (small_project(), "src/bin/modint.rs");
    // Where the cache folder cannot be made, no pass is remembered.
    sandbox.write("file", "");
    let mut cold = command(&sandbox, bundle, job);
    cold.env("XDG_CACHE_HOME", sandbox.path("file"));
    let unchecked = command(&sandbox, bundle, &format!("{job} --no-check"));
    let [cold, warm, unchecked] =
        typical_times([cold, command(&sandbox, bundle, job), unchecked], 31);
    for (state, time) in [("new", cold), ("unchanged", warm)] {
        println!(
            "| `{job}`, {state} | | | {time:.1} ms | `--no-check` | {unchecked:.1} ms | {:.2} |",
            time / unchecked
        );
    }
}

fn large_libraries(bundle: &Path) {
    println!("\n| Lines | Reached | Time | syn's time | Ratio | Peak memory |\n|--:|--:|--:|--:|--:|--:|");
    for (percent, lines) in LIBRARIES {
        let sandbox = library::generate(lines, percent);
        let peer = command(&sandbox, std::env::current_exe().unwrap(), PARSE_ALL);
        let [ours, theirs] = typical_times(
            [command(&sandbox, bundle, LIBRARY_JOB), peer],
            rounds_for(lines),
        );
        println!(
            "| {lines} | {percent}% | {ours:.0} ms | {theirs:.0} ms | {:.2} | {:.0} MB |",
            ours / theirs,
            peak_megabytes(&sandbox, bundle, LIBRARY_JOB)
        );
    }
}
