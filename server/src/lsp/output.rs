//! Messages to the client. One thread writes them, so a client that is slow to read holds up nothing else.

use std::cell::Cell;
use std::io::Write;
use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

use serde::Serialize;
use tower_lsp::jsonrpc::Id;

tokio::task_local! {
    /// A handler may leave its result here as JSON. tower-lsp would first make it a tree many times that size.
    pub(super) static LARGE_RESULT: Cell<Option<String>>;
}

#[derive(Clone)]
pub(super) struct Output(Sender<Job>);

enum Job {
    Write(String),
    Report(Sender<()>),
}

impl Output {
    pub(super) fn start() -> Output {
        let (sender, jobs) = channel();
        std::thread::spawn(move || {
            for job in jobs {
                match job {
                    Job::Write(body) if write(&body).is_err() => std::process::exit(1),
                    Job::Write(_) => {}
                    Job::Report(done) => _ = done.send(()),
                }
            }
        });
        Output(sender)
    }

    pub(super) fn send(&self, message: &impl Serialize) {
        _ = self.0.send(Job::Write(to_json(message)));
    }

    pub(super) fn send_result(&self, id: &Id, result: &str) {
        _ = self.0.send(Job::Write(format!(r#"{{"jsonrpc":"2.0","id":{},"result":{result}}}"#, to_json(id))));
    }

    pub(super) fn notify(&self, method: &str, params: &str) {
        _ = self.0.send(Job::Write(format!(r#"{{"jsonrpc":"2.0","method":"{method}","params":{params}}}"#)));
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

fn write(body: &str) -> std::io::Result<()> {
    let mut output = std::io::stdout().lock();
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}
