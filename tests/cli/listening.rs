//! `--listen`. Each test talks only to the `bundle` that it has started, on a free port of loopback.

use crate::watch::{save, Watcher};
use serde_json::{json, Value};
use snipbundle_tests::Sandbox;
use std::fs;
use std::io::{Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};

const EXTENSION: &str = "Origin: moz-extension://1234\r\n";

struct Round {
    watcher: Watcher,
    sandbox: Sandbox,
    port: u16,
}

fn free_socket() -> (TcpListener, u16) {
    let socket = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let port = socket.local_addr().unwrap().port();
    (socket, port)
}

fn problem(name: &str, url: &str) -> Value {
    json!({
        "name": name, "group": "Round 1", "url": url, "timeLimit": 60000, "memoryLimit": 256,
        "tests": [{"input": "1 2\n", "output": "3\n"}],
        "input": {"type": "stdin"}, "output": {"type": "stdout"},
    })
}

fn post(headers: &str, body: &str) -> String {
    format!(
        "POST / HTTP/1.1\r\n{headers}Content-Length: {}\r\n\r\n{body}",
        body.len()
    )
}

impl Round {
    fn start(sandbox: Sandbox, flags: &str) -> Self {
        // Another test may take the port before `bundle` does.
        for _ in 0..5 {
            let port = free_socket().1;
            let watcher = Watcher::start(&sandbox, &format!("r --listen --port {port}{flags}"));
            if watcher
                .await_line("")
                .contains(&format!("listening on port {port}"))
            {
                return Self {
                    watcher,
                    sandbox,
                    port,
                };
            }
        }
        panic!("`bundle` does not listen");
    }

    fn connect(&self, start: &str) -> TcpStream {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap();
        stream.write_all(start.as_bytes()).unwrap();
        stream
    }

    fn status_of(&self, request: &str) -> u16 {
        let mut reply = String::new();
        self.connect(request).read_to_string(&mut reply).unwrap();
        reply.split(' ').nth(1).expect(&reply).parse().unwrap()
    }

    /// Returns what `bundle` says of it.
    fn send(&self, problem: &Value) -> String {
        assert_eq!(self.status_of(&post(EXTENSION, &problem.to_string())), 200);
        self.watcher.await_line("received").replace('\\', "/")
    }

    fn files(&self, folder: &str) -> String {
        let entries = fs::read_dir(self.sandbox.path(folder)).unwrap();
        let mut names =
            Vec::from_iter(entries.map(|it| it.unwrap().file_name().into_string().unwrap()));
        names.sort();
        names.join(" ")
    }
}

#[test]
fn a_task_is_named_by_its_letter_or_else_its_title() {
    let round = Round::start(Sandbox::with("== r/checker.rs\nfn main() {}"), "");
    let long = "long ".repeat(99);
    for (number, (title, file)) in [
        ("G. Title", "g"),
        ("F2 - Title", "f2"),
        ("Ex - Title", "ex"),
        ("G. Of Another Round", "g_2"),
        ("A + B", "a_b"),
        ("A + B", "a_b_2"),
        ("Mr. Bean", "mr_bean"),
        ("Сумма", "сумма"),
        ("???", "task"),
        ("NUL", "nul_task"),
        ("Checker", "checker_2"),
        (&long, "long_long_long_long_long_long_long_long"),
    ]
    .into_iter()
    .enumerate()
    {
        let said = round.send(&problem(title, &format!("https://judge.invalid/{number}")));
        assert!(
            said.starts_with(&format!("received `r/{file}.rs`")),
            "{said}"
        );
        assert!(round
            .sandbox
            .read(&format!("r/{file}.rs"))
            .contains("fn main"));
        assert_eq!(round.sandbox.read(&format!("r/{file}-sample-1.out")), "3\n");
    }
    // A contest may have all its problems on one page.
    let mut twin = problem("Twin", "https://judge.invalid/all");
    twin["batch"] = json!({"id": "contest", "size": 2});
    for file in ["twin", "twin_2", "twin", "twin_2"] {
        assert!(round.send(&twin).contains(&format!("`r/{file}.rs`")));
    }
}

#[test]
fn a_problem_that_is_sent_again_keeps_what_is_the_users() {
    let round = Round::start(Sandbox::new(), "");
    let (sandbox, mut sent) = (&round.sandbox, problem("B. Sum", "https://judge.invalid/b"));
    let tests = |inputs: &[&str]| {
        Value::from_iter(inputs.iter().map(|it| json!({"input": it, "output": "0"})))
    };
    sent["tests"] = tests(&["stays", "withdrawn", "corrected", "withdrawn and edited"]);
    round.send(&sent);
    let choices = sandbox.read("r/b.problem.toml") + "any-answer = true # mine\n";
    let mine = [
        ("r/b.rs", "// soon"),
        ("r/b-1.in", "own"),
        ("r/b-sample-3.out", "1"),
        ("r/b-sample-4.in", "edit"),
    ];
    for (path, text) in mine.into_iter().chain([("r/b.problem.toml", &*choices)]) {
        sandbox.write(path, text);
    }
    sent["tests"] = tests(&["stays", "corrected", "new"]);
    sent["timeLimit"] = json!(1234);
    sent["url"] = json!("https://judge.invalid/b?locale=ru");
    assert!(round
        .send(&sent)
        .contains("`r/b.rs`: B. Sum (3 samples, 1.234 s, 256 MB); the solution is kept"));
    for (path, text) in mine
        .into_iter()
        .chain([("r/b-sample-1.in", "stays\n"), ("r/b-sample-2.in", "new\n")])
    {
        assert_eq!(sandbox.read(path), text);
    }
    assert!(!sandbox.path("r/b-sample-5.in").exists());
    let stored = sandbox.read("r/b.problem.toml");
    assert!(
        stored.contains("-ms = 1234\n") && stored.ends_with("true # mine\n"),
        "{stored}"
    );
}

#[test]
#[ignore = "slow: tests a program many times"]
fn a_round_goes_from_a_contest_to_submissions() {
    let sandbox = Sandbox::new();
    sandbox.bundle("new r a").ok();
    let round = Round::start(sandbox, " -o submit.rs");
    let mut interactive = problem("B. Guess", "https://judge.invalid/b");
    interactive["interactive"] = json!(true);
    round.send(&problem("A. Sum", "https://cses.fi/problemset/task/1"));
    round.send(&interactive);
    let files = "a-sample-1.in a-sample-1.out a.problem.toml a.rs b.problem.toml b.rs";
    assert_eq!(round.files("r/src/bin"), files);

    let (sandbox, watcher) = (&round.sandbox, &round.watcher);
    let solution = "fn main() { println!(\"4\"); }";
    save(sandbox, "r/src/bin/a.rs", solution);
    assert!(watcher
        .await_line("working on")
        .ends_with("A. Sum, for cses"));
    watcher.await_line("error: 1 of 1 sample failed");
    assert!(!sandbox.path("submit.rs").exists());
    let choices = sandbox.read("r/src/bin/a.problem.toml") + "any-answer = true";
    save(sandbox, "r/src/bin/a.problem.toml", &choices);
    watcher.await_line("wrote");
    save(sandbox, "r/src/bin/b.rs", "fn main() { /* guess */ }");
    watcher.await_line("warning: not tested, as the problem is interactive");
    watcher.await_line("wrote");
    assert!(sandbox.read("submit.rs").contains("guess"));
}

#[test]
fn what_is_not_the_extensions_problem_is_refused() {
    let round = Round::start(Sandbox::new(), "");
    let body = problem("A. Sum", "").to_string();
    let mut crowded = problem("A. Sum", "");
    crowded["tests"] = Value::from_iter((0..201).map(|_| json!({"input": "1"})));
    // The refusal comes without the body.
    let announcing = |length: &str| format!("POST / HTTP/1.1\r\nContent-Length: {length}\r\n\r\n");
    for (request, status) in [
        (post("Origin: https://page.invalid\r\n", &body), 403),
        (post("origin: http://localhost:3000\r\n", &body), 403),
        (post("Origin: null\r\n", &body), 403),
        (post("Origin: https://my-extension\r\n", &body), 403),
        ("GET / HTTP/1.1\r\n\r\n".to_owned(), 405),
        (
            "POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n".to_owned(),
            411,
        ),
        (announcing("-1"), 411),
        (announcing("16777217"), 413),
        (announcing(&"9".repeat(30)), 413),
        (
            post(&format!("Cookie: {}\r\n", "x".repeat(70_000)), &body),
            431,
        ),
        (post(&"A: b\r\n".repeat(101), &body), 431),
        ("\u{16}\u{3}\u{1}".to_owned(), 400),
        (post("", "{\"name\": \"A. Sum\"}"), 400),
        (post("", &"[".repeat(100_000)), 400),
        (post("", &crowded.to_string()), 400),
    ] {
        assert_eq!(round.status_of(&request), status, "{request:.99}");
    }
    assert_eq!(
        round.status_of(&post("", &problem("B. By curl", "").to_string())),
        200
    );
    round.watcher.await_line("received");
    assert_eq!(
        round.files("r"),
        "b-sample-1.in b-sample-1.out b.problem.toml b.rs"
    );
}

#[test]
fn what_is_sent_stays_text_in_the_folder() {
    let round = Round::start(Sandbox::new(), "");
    let title = "../../up\u{1b}[2J\u{9b}\u{7f}\u{202e}\"\nchecker = \"x";
    let mut sent = problem(title, "https://judge.invalid/\n[x]");
    sent["input"] = json!({"type": "file", "fileName": "../in.txt"});
    sent["output"] = json!({"type": "file", "fileName": "C:out.txt"});
    (sent["timeLimit"], sent["memoryLimit"]) = (json!(null), json!(-5));
    let said = round.send(&sent);
    assert!(
        said.is_ascii() && !said.contains(char::is_control),
        "{said:?}"
    );
    assert!(said.ends_with("(1 sample)"), "{said}");
    assert_eq!(round.files(""), "r");
    let stored = round.sandbox.read("r/up_2j_checker_x.problem.toml");
    let table: toml::Table = stored.parse().unwrap();
    assert!(
        table.keys().eq(["received"]) && !stored.contains(".txt"),
        "{stored}"
    );
    assert!(!round
        .sandbox
        .read("r/up_2j_checker_x.rs")
        .contains("checker"));
}

#[test]
#[ignore = "slow: waits until a client is dropped"]
fn a_stalled_client_holds_nobody_up_and_is_dropped() {
    let round = Round::start(Sandbox::new(), "");
    let starts = [
        "",
        "POST / HT",
        "POST / HTTP/1.1\r\nContent-Length: 9\r\n\r\n{",
    ];
    let stalled = starts.map(|start| round.connect(start));
    let request = post("", &problem("B. Patient", "").to_string());
    let (first, last) = request.split_at(request.len() - 1);
    let mut patient = round.connect(first);
    round.send(&problem("A. Sum", ""));
    patient.write_all(last.as_bytes()).unwrap();
    assert!(round.watcher.await_line("received").contains("B. Patient"));
    for stream in stalled {
        assert!(std::io::read_to_string(stream)
            .unwrap()
            .starts_with("HTTP/1.1 408"));
    }
}

#[test]
fn a_port_in_use_is_an_error() {
    let ((_held, port), sandbox) = (free_socket(), Sandbox::new());
    let error = sandbox
        .bundle(&format!("r/ --listen --port {port}"))
        .failed(1);
    assert!(
        error.contains(&format!("port {port} is in use")) && error.contains("`--port`"),
        "{error}"
    );
    assert!(!sandbox.path("r").exists());
}

#[cfg(all(target_os = "linux", target_endian = "little"))]
#[test]
fn it_listens_on_loopback_alone() {
    let round = Round::start(Sandbox::new(), "");
    let tables =
        ["tcp", "tcp6"].map(|it| fs::read_to_string(format!("/proc/net/{it}")).unwrap_or_default());
    let port = format!(":{:04X}", round.port);
    let listening = tables
        .iter()
        .flat_map(|table| table.lines())
        .filter_map(|row| {
            let columns = Vec::from_iter(row.split_whitespace());
            columns[1]
                .strip_suffix(&port)
                .filter(|_| columns[3] == "0A")
        });
    let addresses = Vec::from_iter(listening);
    let loopback = ["0100007F", "00000000000000000000000001000000"];
    assert!(
        addresses == loopback || addresses == loopback[..1],
        "{addresses:?}"
    );
}
