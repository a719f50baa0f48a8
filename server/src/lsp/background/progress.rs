//! Tells the client how far some long work has come.

use std::sync::atomic::{AtomicU32, Ordering};

use serde_json::{Value, json};
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tower_lsp::Client;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{NumberOrString, WorkDoneProgressCreateParams};

use crate::lsp::state::Server;
use crate::lsp::transport::Output;

/// The token of a search is this, and then its number.
pub(crate) const SEARCH_TOKEN: &str = "nominal/search/";

/// A report on some work. It ends when this is dropped.
pub(crate) struct Progress {
    reports: UnboundedSender<Value>,
    /// The last that the client has been told.
    percentage: AtomicU32,
}

impl Progress {
    /// `begin` has the title and the like. Gives `None` if the client shows no progress.
    pub(crate) fn begin(server: &Server, token: String, mut begin: Value) -> Option<Progress> {
        if !server.capabilities().has("/window/workDoneProgress") {
            return None;
        }

        let (reports, received) = unbounded_channel();
        begin["kind"] = json!("begin");
        begin["percentage"] = json!(0);
        _ = reports.send(begin);
        server.ask_client(|client| relay(client, server.output.clone(), token, received));
        Some(Progress {
            reports,
            percentage: AtomicU32::new(0),
        })
    }

    /// The client hears of each hundredth of the work that is `done`.
    pub(crate) fn report(&self, done: f64, message: impl FnOnce() -> Option<String>) {
        let percentage = (100.0 * done).min(100.0) as u32;
        if self.percentage.fetch_max(percentage, Ordering::Relaxed) >= percentage {
            return;
        }
        let mut report = json!({ "kind": "report", "percentage": percentage });
        if let Some(message) = message() {
            report["message"] = json!(message);
        }
        _ = self.reports.send(report);
    }
}

async fn relay(
    client: Client,
    output: Output,
    token: String,
    mut reports: UnboundedReceiver<Value>,
) {
    let token = NumberOrString::String(token);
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
    while let Some(report) = reports.recv().await {
        send(report);
    }
    send(json!({ "kind": "end" }));
}
