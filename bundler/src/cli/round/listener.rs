//! Takes Competitive Companion's requests, one `POST` for each problem, on loopback alone.

use super::companion::Sent;
use crate::base::error::{Error, Result};
use crate::cli::console::say;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{Ipv4Addr, Ipv6Addr, Shutdown, TcpListener, TcpStream};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

/// One of those that the extension sends to. CPH has another, so both can run.
pub const USUAL_PORT: u16 = 10043;
const MAX_BODY_BYTES: usize = 16 << 20;
/// The browser adds the cookies of every local site.
const MAX_HEAD_BYTES: usize = 64 << 10;
const MAX_HEADERS: usize = 100;
/// For a whole request. The extension gives up after half a second.
const PATIENCE: Duration = Duration::from_secs(5);

enum Refusal {
    NotHttp,
    NotPost,
    WebPage,
    NoLength,
    LongHead,
    LongBody,
    NotAProblem(String),
    /// The client has stalled, or gone.
    Unfinished,
}

impl Refusal {
    fn status_and_reason(&self) -> (&'static str, String) {
        match self {
            Self::NotHttp => ("400 Bad Request", "it is not HTTP".into()),
            Self::NotPost => ("405 Method Not Allowed", "it is not a POST".into()),
            Self::WebPage => ("403 Forbidden", "it is from a web page, not an extension".into()),
            Self::NoLength => ("411 Length Required", "it has no Content-Length".into()),
            Self::LongHead => {
                ("431 Request Header Fields Too Large", "its headers are too long".into())
            }
            Self::LongBody => {
                ("413 Content Too Large", format!("it is over {} MiB", MAX_BODY_BYTES >> 20))
            }
            Self::NotAProblem(cause) => {
                ("400 Bad Request", format!("it is not a problem: {cause}"))
            }
            Self::Unfinished => ("408 Request Timeout", "it was not finished".into()),
        }
    }
}

/// The problems that arrive at `port`, in order. `localhost` may mean either loopback address.
pub fn listen(port: u16) -> Result<Receiver<Sent>> {
    let failure = |cause: io::Error| match cause.kind() {
        ErrorKind::AddrInUse => Error::new(format!("port {port} is in use"))
            .note("another `bundle --listen`, or another contest tool, may be running")
            .help(
                "stop it, or pass `--port` with another that the extension sends to, such as 10045",
            ),
        _ => Error::new(format!("cannot listen on port {port}: {cause}"))
            .help("choose another with `--port`"),
    };
    let mut sockets = vec![TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(failure)?];
    match TcpListener::bind((Ipv6Addr::LOCALHOST, port)) {
        Ok(socket) => sockets.push(socket),
        Err(cause) if cause.kind() == ErrorKind::AddrInUse => return Err(failure(cause)),
        // Not every machine has IPv6.
        Err(_) => {}
    }
    let (sender, problems) = mpsc::channel();
    for socket in sockets {
        let sender = sender.clone();
        thread::spawn(move || accept_all(&socket, &sender));
    }
    Ok(problems)
}

/// Each client gets a thread, so that a stalled one holds nobody up.
fn accept_all(socket: &TcpListener, problems: &Sender<Sent>) {
    for stream in socket.incoming() {
        let problems = problems.clone();
        let serve = |stream| thread::Builder::new().spawn(move || serve(stream, &problems));
        if stream.and_then(serve).is_err() {
            // Out of files or threads, until a stalled client is dropped.
            thread::sleep(Duration::from_millis(50));
        }
    }
}

fn serve(stream: TcpStream, problems: &Sender<Sent>) {
    let mut client = Client { stream, deadline: Instant::now() + PATIENCE };
    let (status, reason) = match client.read_problem() {
        Ok(problem) => {
            // Before the reply, which the next problem of a contest waits for.
            let _ = problems.send(problem);
            ("200 OK", String::new())
        }
        Err(refusal) => {
            let (status, reason) = refusal.status_and_reason();
            // Browsers and editors probe open ports, which is no news.
            if !matches!(refusal, Refusal::Unfinished | Refusal::NotHttp | Refusal::NotPost) {
                say(format_args!("warning: refused a request, as {reason}"));
            }
            (status, reason + "\n")
        }
    };
    let length = reason.len();
    let reply = format!(
        "HTTP/1.1 {status}\r\nContent-Type: text/plain\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{reason}"
    );
    let _ = client.stream.write_all(reply.as_bytes());
    // To close with bytes unread would reset the connection, and lose the reply.
    let _ = client.stream.shutdown(Shutdown::Write);
    let _ = io::copy(&mut client, &mut io::sink());
}

/// A connection that cannot be read after its deadline.
struct Client {
    stream: TcpStream,
    deadline: Instant,
}

impl Read for Client {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left =
            self.deadline.checked_duration_since(Instant::now()).ok_or(ErrorKind::TimedOut)?;
        self.stream.set_read_timeout(Some(left))?;
        self.stream.read(buffer)
    }
}

impl Client {
    fn read_problem(&mut self) -> Result<Sent, Refusal> {
        let (mut bytes, mut chunk) = (Vec::new(), [0; 1 << 12]);
        let head = loop {
            let Ok(count @ 1..) = self.read(&mut chunk) else { return Err(Refusal::Unfinished) };
            bytes.extend(&chunk[..count]);
            match Head::parse(&bytes)? {
                Some(head) => break head,
                None if bytes.len() >= MAX_HEAD_BYTES => return Err(Refusal::LongHead),
                None => {}
            }
        };
        if head.awaits_consent {
            let _ = self.stream.write_all(b"HTTP/1.1 100 Continue\r\n\r\n");
        }
        let mut body = Vec::new();
        let mut rest = Read::chain(&bytes[head.bytes..], self).take(head.body_bytes as u64);
        if rest.read_to_end(&mut body).ok() != Some(head.body_bytes) {
            return Err(Refusal::Unfinished);
        }
        Sent::parse(&body).map_err(Refusal::NotAProblem)
    }
}

struct Head {
    bytes: usize,
    body_bytes: usize,
    /// curl asks before it sends a large body.
    awaits_consent: bool,
}

impl Head {
    /// None if there is more of it to come.
    fn parse(start: &[u8]) -> Result<Option<Self>, Refusal> {
        let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
        let mut request = httparse::Request::new(&mut headers);
        let bytes = match request.parse(start) {
            Ok(httparse::Status::Complete(bytes)) => bytes,
            Ok(httparse::Status::Partial) => return Ok(None),
            Err(httparse::Error::TooManyHeaders) => return Err(Refusal::LongHead),
            Err(_) => return Err(Refusal::NotHttp),
        };
        let values = |name: &'static str| {
            let named = request.headers.iter().filter(move |it| it.name.eq_ignore_ascii_case(name));
            named.map(|header| String::from_utf8_lossy(header.value))
        };
        // Any page may post to localhost, but the browser then gives its origin. curl gives none.
        let is_extension =
            |origin: &str| origin.split_once("://").is_some_and(|it| it.0.ends_with("-extension"));
        if !values("origin").all(|origin| is_extension(&origin)) {
            return Err(Refusal::WebPage);
        }
        if request.method != Some("POST") {
            return Err(Refusal::NotPost);
        }
        let length = values("content-length").next().ok_or(Refusal::NoLength)?;
        if length.is_empty() || !length.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Refusal::NoLength);
        }
        let body_bytes = length.parse().ok().filter(|&length| length <= MAX_BODY_BYTES);
        let awaits_consent = values("expect").any(|it| it.eq_ignore_ascii_case("100-continue"));
        Ok(Some(Self { bytes, body_bytes: body_bytes.ok_or(Refusal::LongBody)?, awaits_consent }))
    }
}
