//! `--test`: where samples are found.

use crate::files::variants;
use snipbundle_tests::Sandbox;

/// Prints half of the number on each line, which must end as on a judge.
const HALVING: &str = r#"fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    for line in input.strip_suffix('\n').unwrap().split('\n') {
        println!("{}", line.parse::<f64>().unwrap() / 2.0);
    }
}"#;

const SUITE: &str = "# A problem\n---\ntype: Batch\ntimelimit: 2s\nmatch: Lines\n\ncases:\n  \
    - name: sample1\n    in: |\n      2\n      4\n    out: |\n      1\n      2\n  - in: 6\n    out: 3\n\n\
    extend:\n  - type: Text\n    path: \"./a\"\n    in: /in/*.txt\n    out: /out/*.txt\n";
const PROBLEM: &str = r#"{"name":"A","interactive":false,"tests":[{"id":1,"input":"2\r\n4","output":"1\r\n2"},{"input":"","output":""}]}"#;

fn with(solution: &str, archive: &str) -> Sandbox {
    Sandbox::with(&format!("== {solution}\n{HALVING}\n{archive}"))
}

/// The names of the samples, all of which must pass.
#[track_caller]
fn passing(sandbox: &Sandbox, arguments: &str) -> String {
    let run = sandbox.bundle(arguments);
    assert_eq!(run.code, Some(0), "{}", run.stderr);
    let verdicts = run.stderr.lines().filter(|line| line.ends_with(" ms"));
    let names = verdicts.map(|line| line.split_once("  passed").expect(line).0.trim());
    Vec::from_iter(names).join(", ").replace('\\', "/")
}

#[test]
fn beside_the_solution_only_its_own_count() {
    let sandbox = with(
        "a.rs",
        "== a.in\n2\n== a.ans\n1\n== a.out\nstale\n== a-10.in\n2\n== a-10.out\n1\n== A-2.IN\n2\n== A-2.OUT\n1\n\
         == ab.in\nx\n== b.in\nx\n== a-slow.rs\n== a-slow-1.in\nx",
    );
    assert_eq!(passing(&sandbox, "a.rs --test"), "A-2.IN, a.in, a-10.in");
}

#[test]
fn online_judge_tools_saves_them_in_test() {
    let pairs = "== test/sample-1.in\n2\n== test/sample-1.out\n1\n== test/b-1.in\nx\n== test/._sample-1.in\nx";
    let loose = with("a.rs", &format!("{pairs}\n== b.rs"));
    assert_eq!(passing(&loose, "a.rs --test"), "test/sample-1.in");
    let archive = format!("== src/bin/a.rs\n{HALVING}\n== src/bin/b.rs\n{pairs}");
    let project = Sandbox::project("2021", &archive);
    assert_eq!(passing(&project, "--bin a --test"), "test/sample-1.in");
}

#[test]
fn cargo_compete_names_a_suite_after_the_alias() {
    let sandbox = with(
        "src/bin/first.rs",
        &format!(
            "== Cargo.toml\n[workspace]\n[package]\nname = 'abc'\nedition = '2021'\n\
             [package.metadata.cargo-compete.bin]\nabc-a = {{ alias = 'a', problem = '' }}\n\
             [[bin]]\nname = 'abc-a'\npath = 'src/bin/first.rs'\n== testcases/a.yml\n{SUITE}\n\
             == testcases/a/in/big.txt\n8\n== testcases/a/out/big.txt\n4\n== testcases/b.yml\n["
        ),
    );
    assert_eq!(
        passing(&sandbox, "--bin abc-a --test"),
        "sample1, case 2, testcases/a/in/big.txt"
    );

    let rough = SUITE.replace("out: 3", "out: 3.001");
    sandbox.write("testcases/a.yml", &rough);
    sandbox.bundle("--bin abc-a --test").failed(1);
    let float = "match:\n  Float:\n    relative_error: ~\n    absolute_error: 1e-2";
    sandbox.write("testcases/a.yml", rough.replace("match: Lines", float));
    sandbox.bundle("--bin abc-a --test").ok();
    sandbox
        .bundle("--bin abc-a --test --tolerance 1e-9")
        .failed(1);
}

#[test]
fn cph_names_a_problem_after_the_file() {
    for name in [".a_1.rs_0123abcd.prob", "a_1.rs_0123abcd.prob"] {
        let archive =
            format!("== .cph/{name}\n{PROBLEM}\n== .cph/.a_1.cpp_45.prob\n== .cph/.a.rs_67.prob");
        assert_eq!(passing(&with("a_1.rs", &archive), "a_1.rs --test"), "cph 1");
    }
}

#[test]
fn samples_names_another_place() {
    let sandbox = with(
        "a.rs",
        &format!(
            "== a.in\nx\n== pairs/1.in\n2\n== pairs/1.ans\n1\n== split/in/x.in\n2\n== split/out/x.out\n1\n\
             == suites/a.yml\n{SUITE}\n== saved.prob\n{PROBLEM}"
        ),
    );
    for (place, names) in [
        ("pairs", "pairs/1.in"),
        ("pairs/1.in", "pairs/1.in"),
        ("split", "split/in/x.in"),
        ("suites", "sample1, case 2"),
        ("suites/a.yml", "sample1, case 2"),
        ("saved.prob", "cph 1"),
    ] {
        assert_eq!(passing(&sandbox, &format!("a.rs --samples {place}")), names);
    }
}

#[test]
fn every_way_of_saving_them_gives_the_same_verdict() {
    let sandbox = with("a.rs", "");
    let files = [
        ("a.in", "2\n4\n6\n"),
        ("a.out", "1\n2\n3\n"),
        ("testcases/a.yml", SUITE),
        (".cph/.a.rs_0.prob", PROBLEM),
    ];
    for index in 0..variants("").len() {
        for (path, text) in files {
            sandbox.write(path, &variants(text)[index]);
        }
        assert_eq!(
            passing(&sandbox, "a.rs --test"),
            "a.in, cph 1, sample1, case 2"
        );
    }
}

#[test]
fn having_nothing_to_compare_is_a_failure() {
    let sandbox = with("a.rs", "== empty/notes.md");
    insta::assert_snapshot!(sandbox.bundle("a.rs --test").failed(1));
    assert!(sandbox
        .bundle("a.rs --samples empty")
        .failed(1)
        .contains("no sample in `empty`"));
    assert!(sandbox
        .bundle("a.rs --samples typo")
        .failed(1)
        .contains("cannot read `typo`"));
    sandbox.write("a.in", "2");
    sandbox.write("a.out", b"\x7FELF\x02\x01\xFF");
    assert!(sandbox
        .bundle("a.rs --test")
        .failed(1)
        .contains("no sample has an answer"));
}

#[test]
fn a_file_that_cannot_be_used_is_named() {
    let deep = SUITE.replace("/in/*", "/**/*");
    for (path, text, cause) in [
        (
            "testcases/a.yml",
            "type: Batch\ncases:\n  - in: \"2\n",
            "a.yml:3",
        ),
        ("testcases/a.yml", "", "`type: Batch`"),
        (
            "testcases/a.yml",
            "type: Batch\ncases:\n  - out: 1",
            "`case 1` has no text",
        ),
        ("testcases/a.yml", "type: Interactive", "`--run`"),
        ("testcases/a.yml", &deep, "one `*`"),
        (".cph/.a.rs_0.prob", "{\n\"tests\": [é", "prob:2"),
        (
            ".cph/.a.rs_0.prob",
            &PROBLEM.replace("false", "true"),
            "`--run`",
        ),
    ] {
        let error = with("a.rs", &format!("== {path}\n{text}"))
            .bundle("a.rs --test")
            .failed(1);
        assert!(error.contains(path) && error.contains(cause), "{error}");
    }
}

#[test]
fn other_tools_have_their_own_names() {
    let sandbox = with(
        "a.rs",
        "== a_input0.txt\n2\n== a_output0.txt\n1\n== b_input0.txt\nx\n== in1.txt\n2\n== ans1.txt\n1\n\
         == input.txt\nx\n== random.rs\n== tests/random-000.in\n2\n== tests/random-000.ans\n1",
    );
    assert_eq!(
        passing(&sandbox, "a.rs --test"),
        "a_input0.txt, in1.txt, tests/random-000.in"
    );
}

#[test]
fn cph_samples_of_another_folders_solution_are_not_used() {
    let sandbox = with("a.rs", "== other/a.rs");
    let save = |file: &str, source: &str| {
        let start = format!("{{\"srcPath\":{:?},", sandbox.path(source));
        sandbox.write(file, PROBLEM.replacen('{', &start, 1));
    };
    save(".cph/.a.rs_1.prob", "other/a.rs");
    assert!(sandbox
        .bundle("a.rs --test")
        .failed(1)
        .contains("are not used"));
    save("shared/.a.rs_2.prob", "moved/a.rs");
    sandbox.bundle("a.rs --samples shared").failed(1);
    save(".cph/.a.rs_2.prob", "moved/a.rs");
    assert!(sandbox
        .bundle("a.rs --test")
        .stderr
        .contains("which is gone"));
    save("shared/.a.rs_0.prob", "a.rs");
    assert_eq!(passing(&sandbox, "a.rs --samples shared"), "cph 1");
}

#[test]
fn a_given_folder_may_use_other_names_and_what_is_left_out_is_named() {
    let sandbox = with(
        "a.rs",
        "== b.rs\n== d/01\n2\n== d/01.a\n1\n== d/input.txt\n4\n== d/output.txt\n2\n\
         == d/b-1.in\nx\n== d/02.a\nx\n== d/secret/1.in\nx\n== d/more.zip",
    );
    assert_eq!(passing(&sandbox, "a.rs --samples d"), "d/01, d/input.txt");
    assert_eq!(passing(&sandbox, "a.rs --samples d/01"), "d/01");
    let said = sandbox.bundle("a.rs --samples d").stderr.replace('\\', "/");
    assert!(said.contains(": d/02.a, d/b-1.in, d/secret/;"), "{said}");
    assert!(said.contains("`d/more.zip` is left out; unpack"), "{said}");
    sandbox.write("download", b"PK\x03\x04\xFF");
    assert!(sandbox
        .bundle("a.rs --samples download")
        .failed(1)
        .contains("unpack"));
}

#[test]
fn a_saved_problem_is_read_as_it_was_meant() {
    let sandbox = Sandbox::with(&format!(
        "{}\n== a.in\n1001\n== a.out\n1000",
        crate::judging::ECHO
    ));
    let float =
        "type: Batch\ntimelimit: soon\nmatch:\n  Float:\n    relative_error: 1e-2\ncases: []";
    sandbox.write("testcases/a.yml", float);
    let run = sandbox.bundle("a.rs --test");
    assert!(
        run.stderr.contains("`timelimit` \"soon\""),
        "{}",
        run.stderr
    );
    run.ok();
    let cases = "cases:\n  - in: 0101\n    out: '0101'\n  - in: True\n    out: 'True'";
    sandbox.write(
        "b.yml",
        format!("type: Batch\ntimelimit: 1min 2 s\n{cases}"),
    );
    assert!(sandbox
        .bundle("a.rs --samples b.yml")
        .stderr
        .starts_with("case 1  passed"));
    assert_eq!(passing(&sandbox, "a.rs --samples b.yml"), "case 1, case 2");
}

#[cfg(unix)]
#[test]
fn an_interactive_problem_keeps_its_limit_and_one_made_by_hand_has_none() {
    let sandbox = Sandbox::with(
        "== a.rs\nfn main() { loop { std::thread::park() } }\n== bundle.toml\ntime-limit = 0.05",
    );
    sandbox.write_script("judge", "read reply");
    for (facts, limit) in [
        (r#""timeLimit": 70"#, "70ms"),
        (r#""timeLimit": 3000, "local": true"#, "50ms"),
    ] {
        sandbox.write(
            ".cph/.a.rs_0.prob",
            format!(r#"{{{facts}, "interactive": true, "tests": []}}"#),
        );
        let error = sandbox.bundle("a.rs --interactor ./judge").failed(1);
        assert!(error.contains(&format!("stopped after {limit}")), "{error}");
    }
}
