//! Diagnostics that the client pulls.

use std::sync::Arc;
use std::time::Instant;

use protocol::View;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    Diagnostic, DocumentDiagnosticParams, DocumentDiagnosticReport,
    RelatedFullDocumentDiagnosticReport,
};

use super::ask::{self, Reach, Visit};
use crate::lsp::background::diagnostics;
use crate::lsp::state::Server;
use crate::lsp::transport::Json;

/// A pull has no positions, so after an edit it is answered for the new text. An error would clear
/// the squiggles.
pub(super) async fn pull(server: Arc<Server>, params: DocumentDiagnosticParams) -> Result<Json> {
    let Some(visit) = Visit::new(&server, &params.text_document.uri) else {
        return Ok(report(Vec::new()));
    };

    let file = visit.file;
    let asked = Instant::now();
    let shared = server.clone();
    let answer = move |view: &View| report(diagnostics::pull(&shared, view, file, asked));
    ask::workspace(&server, Reach::File, answer).await
}

fn report(diagnostics: Vec<Diagnostic>) -> Json {
    let mut report = RelatedFullDocumentDiagnosticReport::default();
    report.full_document_diagnostic_report.items = diagnostics;
    Json::of(DocumentDiagnosticReport::Full(report))
}
