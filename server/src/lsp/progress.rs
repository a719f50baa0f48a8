//! Tells the client how far the indexing has come.

use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::json;
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{NumberOrString, WorkDoneProgressCreateParams};

use super::server::Server;

/// The report ends when this is dropped.
pub(super) struct Progress {
    percentages: UnboundedSender<usize>,
    done: AtomicUsize,
    total: usize,
}

impl Progress {
    /// Gives `None` if the client shows no progress.
    pub(super) fn begin(server: &Server, total: usize) -> Option<Progress> {
        static SERIAL: AtomicUsize = AtomicUsize::new(0);
        let token = NumberOrString::String(format!(
            "nominal/index/{}",
            SERIAL.fetch_add(1, Ordering::Relaxed)
        ));
        let (client, output) = server
            .can("/window/workDoneProgress")
            .then(|| (server.client.clone(), server.output.clone()))?;
        let (percentages, mut reports) = unbounded_channel();
        server.runtime.spawn(async move {
            let params = WorkDoneProgressCreateParams { token: token.clone() };
            if client.send_request::<WorkDoneProgressCreate>(params).await.is_err() {
                return;
            }
            let report = |value| output.notify("$/progress", json!({ "token": token, "value": value }).to_string());
            let message = ide::counted(total, "file");
            report(json!({ "kind": "begin", "title": "Indexing", "message": message, "percentage": 0 }));
            while let Some(percentage) = reports.recv().await {
                report(json!({ "kind": "report", "percentage": percentage }));
            }
            report(json!({ "kind": "end" }));
        });
        Some(Progress {
            percentages,
            done: AtomicUsize::new(0),
            total,
        })
    }

    pub(super) fn step(&self) {
        let done = self.done.fetch_add(1, Ordering::Relaxed);
        let [before, after] = [done, done + 1].map(|done| done * 10 / self.total * 10);
        if before < after {
            _ = self.percentages.send(after);
        }
    }
}
