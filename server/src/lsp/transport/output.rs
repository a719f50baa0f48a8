//! Messages to the client.

use std::io::Write;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use serde::Serialize;
use tower_lsp::jsonrpc::Id;

use super::json::Json;
use super::spellings::{Spelled, Spellings};

/// The way to the one thread that writes, so that a client that reads slowly holds up nothing else.
#[derive(Clone)]
pub(crate) struct Output(Sender<Job>);

/// What the writing thread is asked to do.
enum Job {
    /// Write a message. It is in three pieces, so that a large body is never copied.
    Write {
        start: String,
        body: Json,
        end: &'static str,
    },
    Learn(Spelled),
    /// Say that all earlier jobs are done.
    Report(Sender<()>),
}

impl Output {
    pub(crate) fn start() -> Output {
        let (sender, jobs) = channel();
        std::thread::spawn(move || work(jobs));
        Output(sender)
    }

    pub(crate) fn send(&self, message: &impl Serialize) {
        self.write(String::new(), Json::of(message), "");
    }

    pub(crate) fn send_result(&self, id: &Id, result: Json) {
        let Json(id) = Json::of(id);
        let start = format!(r#"{{"jsonrpc":"2.0","id":{id},"result":"#);
        self.write(start, result, "}");
    }

    pub(crate) fn notify(&self, method: &str, params: impl Serialize) {
        let start = format!(r#"{{"jsonrpc":"2.0","method":"{method}","params":"#);
        self.write(start, Json::of(params), "}");
    }

    /// All later messages spell this URI as the client does.
    pub(crate) fn learn(&self, spelled: Spelled) {
        _ = self.0.send(Job::Learn(spelled));
    }

    /// Waits a little for all that was sent to be written.
    pub(crate) fn finish(&self) {
        let (done, wait) = channel();
        _ = self.0.send(Job::Report(done));
        _ = wait.recv_timeout(Duration::from_secs(2));
    }

    fn write(&self, start: String, body: Json, end: &'static str) {
        _ = self.0.send(Job::Write { start, body, end });
    }
}

fn work(jobs: Receiver<Job>) {
    let mut spellings = Spellings::default();
    for job in jobs {
        match job {
            Job::Write { start, body, end } => {
                let Json(body) = spellings.restore(body);
                if write_message([&start, &body, end]).is_err() {
                    std::process::exit(1);
                }
            }
            Job::Learn(spelled) => spellings.learn(&spelled),
            Job::Report(done) => _ = done.send(()),
        }
    }
}

fn write_message(pieces: [&str; 3]) -> std::io::Result<()> {
    let length: usize = pieces.iter().map(|piece| piece.len()).sum();
    let header = format!("Content-Length: {length}\r\n\r\n");

    let mut output = std::io::stdout().lock();
    output.write_all(header.as_bytes())?;
    for piece in pieces {
        output.write_all(piece.as_bytes())?;
    }
    output.flush()
}
