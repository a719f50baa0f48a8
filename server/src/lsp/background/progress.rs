//! Tells the client how far the indexing has come.

use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::json;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tower_lsp::Client;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{NumberOrString, WorkDoneProgressCreateParams};

use crate::lsp::state::Server;
use crate::lsp::transport::Output;

/// A report on a number of files. It ends when this is dropped.
pub(super) struct Progress {
    percentages: UnboundedSender<usize>,
    done: AtomicUsize,
    total: usize,
}

impl Progress {
    /// Gives `None` if the client shows no progress.
    pub(super) fn begin(server: &Server, total: usize) -> Option<Progress> {
        if !server.capabilities().has("/window/workDoneProgress") {
            return None;
        }

        let (percentages, received) = unbounded_channel();
        server.ask_client(|client| report(client, server.output.clone(), total, received));
        Some(Progress {
            percentages,
            done: AtomicUsize::new(0),
            total,
        })
    }

    /// Counts one file. The client hears of each tenth.
    pub(super) fn step(&self) {
        let done = self.done.fetch_add(1, Ordering::Relaxed);
        let tenths = |done: usize| done * 10 / self.total;
        if tenths(done) < tenths(done + 1) {
            _ = self.percentages.send(10 * tenths(done + 1));
        }
    }
}

async fn report(
    client: Client,
    output: Output,
    total: usize,
    mut percentages: UnboundedReceiver<usize>,
) {
    static SERIAL: AtomicUsize = AtomicUsize::new(0);

    let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
    let token = NumberOrString::String(format!("nominal/index/{serial}"));
    let params = WorkDoneProgressCreateParams {
        token: token.clone(),
    };
    if client
        .send_request::<WorkDoneProgressCreate>(params)
        .await
        .is_err()
    {
        return;
    }

    let send = |value| output.notify("$/progress", json!({ "token": token, "value": value }));
    let message = ide::counted(total, "file");
    send(json!({ "kind": "begin", "title": "Indexing", "message": message, "percentage": 0 }));
    while let Some(percentage) = percentages.recv().await {
        send(json!({ "kind": "report", "percentage": percentage }));
    }
    send(json!({ "kind": "end" }));
}
