//! The real binary, from a request or a command to its answer.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use divan::Bencher;
use ide::Language;
use serde_json::{Value, json};

use crate::programs::{FILES, definitions};

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_nominal");

const URI: &str = "untitled:benchmark";

/// A server with one file open.
struct Session {
    server: Child,
    replies: BufReader<ChildStdout>,
    document: Value,
    /// A use of `base` in the middle of the file.
    line: usize,
    column: usize,
}

impl Session {
    /// Returns once the first diagnostics have come.
    fn start(language: Language, text: &str) -> Session {
        let mut server = Command::new(BINARY)
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let line = text.lines().count() / 2;
        let column = text.lines().nth(line).unwrap().find("base").unwrap();
        let mut session = Session {
            server,
            replies,
            document: json!({ "uri": URI, "version": 1 }),
            line,
            column,
        };

        let params = json!({ "capabilities": {} });
        session.exchange(json!({ "id": 0, "method": "initialize", "params": params }));

        let id = match language {
            Language::Nom => "nominal",
            Language::Lam => "lambda",
        };
        let params = json!({
            "textDocument": { "uri": URI, "languageId": id, "version": 0, "text": text },
        });
        session.exchange(json!({ "method": "textDocument/didOpen", "params": params }));
        session
    }

    /// Sends a message, and reads the next one.
    fn exchange(&mut self, message: Value) -> Vec<u8> {
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let input = self.server.stdin.as_mut().unwrap();
        input.write_all(framed.as_bytes()).unwrap();

        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(self.replies.read_line(&mut header).unwrap() > 0);
        }
        let length = header["Content-Length:".len()..].trim().parse().unwrap();
        let mut reply = vec![0; length];
        self.replies.read_exact(&mut reply).unwrap();
        reply
    }

    fn ask(&mut self, method: &str) -> Vec<u8> {
        let position = json!({ "line": self.line, "character": self.column });
        let params =
            json!({ "textDocument": self.document, "position": position, "newName": "root" });
        self.exchange(json!({ "id": 1, "method": method, "params": params }))
    }

    fn replace_name(&mut self, word: &str) -> Vec<u8> {
        let start = json!({ "line": self.line, "character": self.column });
        let end = json!({ "line": self.line, "character": self.column + "base".len() });
        let changes = json!([{ "range": { "start": start, "end": end }, "text": word }]);
        let params = json!({ "textDocument": self.document, "contentChanges": changes });
        self.exchange(json!({ "method": "textDocument/didChange", "params": params }))
    }

    /// On Linux, the most memory that the server has held.
    fn peak_memory(&self) -> Option<String> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.server.id())).ok()?;
        let peak = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:"))?;
        Some(peak.trim().to_owned())
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.server.kill().unwrap();
        self.server.wait().unwrap();
    }
}

#[divan::bench(args = FILES, sample_count = 10)]
fn start_to_diagnostics(bencher: Bencher, (language, count): (Language, usize)) {
    let text = definitions(language, count);
    bencher.bench_local(|| Session::start(language, &text));
}

#[divan::bench(args = FILES)]
fn edit_to_diagnostics(bencher: Bencher, (language, count): (Language, usize)) {
    let mut session = Session::start(language, &definitions(language, count));
    let mut words = ["oops", "base"].into_iter().cycle();
    bencher.bench_local(|| session.replace_name(words.next().unwrap()));
}

#[divan::bench(args = FILES)]
fn definition(bencher: Bencher, (language, count): (Language, usize)) {
    let mut session = Session::start(language, &definitions(language, count));
    bencher.bench_local(|| session.ask("textDocument/definition"));
}

#[divan::bench(args = FILES, sample_count = 10)]
fn rename(bencher: Bencher, (language, count): (Language, usize)) {
    let mut session = Session::start(language, &definitions(language, count));
    bencher.bench_local(|| session.ask("textDocument/rename"));
    eprint!("peak memory {} ", session.peak_memory().unwrap_or_default());
}

/// Every other edit types a name that is new. The memory is printed after every 20,000.
#[divan::bench(sample_count = 1)]
fn memory_over_100_000_edits(bencher: Bencher) {
    let mut session = Session::start(Language::Nom, &definitions(Language::Nom, 2_000));
    bencher.bench_local(|| {
        for edit in 0..100_000 {
            session.replace_name(&name_for_edit(edit));
            if edit % 20_000 == 19_999 {
                eprint!("{} ", session.peak_memory().unwrap_or_default());
            }
        }
    });
}

/// An even edit types its own number, in four letters. An odd one mends the name.
fn name_for_edit(edit: u32) -> String {
    if edit % 2 == 1 {
        return "base".to_owned();
    }
    let letters = [1, 26, 676, 17_576].map(|unit| char::from(b'a' + (edit / unit % 26) as u8));
    String::from_iter(letters)
}

#[divan::bench(sample_count = 10)]
fn check_examples() {
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples");
    let output = Command::new(BINARY)
        .args(["check", examples])
        .output()
        .unwrap();
    assert!(output.status.success());
}
