//! Messages to the client. One thread writes them, so a client that is slow to read holds up nothing else.

use std::cell::Cell;
use std::io::Write;
use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

use serde::Serialize;
use tower_lsp::jsonrpc::Id;

use super::spellings::{Spelled, Spellings};

tokio::task_local! {
    /// A handler may leave its result here as JSON. tower-lsp would first make it a tree many times that size.
    pub(super) static LARGE_RESULT: Cell<Option<String>>;
}

#[derive(Clone)]
pub(super) struct Output(Sender<Job>);

enum Job {
    /// A message in three pieces of JSON, so that a large middle is never copied.
    Write(String, String, &'static str),
    Learn(Spelled),
    Report(Sender<()>),
}

impl Output {
    pub(super) fn start() -> Output {
        let (sender, jobs) = channel();
        std::thread::spawn(move || {
            let mut spellings = Spellings::default();
            for job in jobs {
                match job {
                    Job::Write(start, middle, end) => {
                        write([&start, &spellings.restore(middle), end])
                            .unwrap_or_else(|_| std::process::exit(1));
                    }
                    Job::Learn(spelled) => spellings.learn(&spelled),
                    Job::Report(done) => _ = done.send(()),
                }
            }
        });
        Output(sender)
    }

    pub(super) fn send(&self, message: &impl Serialize) {
        _ = self.0.send(Job::Write(String::new(), to_json(message), ""));
    }

    pub(super) fn send_result(&self, id: &Id, result: String) {
        _ = self.0.send(Job::Write(
            format!(r#"{{"jsonrpc":"2.0","id":{},"result":"#, to_json(id)),
            result,
            "}",
        ));
    }

    pub(super) fn notify(&self, method: &str, params: String) {
        _ = self.0.send(Job::Write(
            format!(r#"{{"jsonrpc":"2.0","method":"{method}","params":"#),
            params,
            "}",
        ));
    }

    /// All later messages spell this URI as the client does.
    pub(super) fn learn(&self, spelled: Spelled) {
        _ = self.0.send(Job::Learn(spelled));
    }

    /// Waits a little for all that was sent to be written.
    pub(super) fn finish(&self) {
        let (done, wait) = channel();
        _ = self.0.send(Job::Report(done));
        _ = wait.recv_timeout(Duration::from_secs(2));
    }
}

pub(super) fn to_json(value: impl Serialize) -> String {
    serde_json::to_string(&value).expect("the protocol's types are all JSON")
}

fn write(pieces: [&str; 3]) -> std::io::Result<()> {
    let mut output = std::io::stdout().lock();
    output.write_all(
        format!(
            "Content-Length: {}\r\n\r\n",
            pieces.map(str::len).iter().sum::<usize>()
        )
        .as_bytes(),
    )?;
    pieces
        .iter()
        .try_for_each(|piece| output.write_all(piece.as_bytes()))?;
    output.flush()
}
