//! One diagnostic, with as much as the client can take.

use ide::{Code, FileId, Severity};
use tower_lsp::lsp_types::{
    CodeDescription, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag,
    NumberOrString, Url,
};

use crate::lsp::view::View;

pub(crate) fn convert(view: &View, file: FileId, diagnostic: ide::Diagnostic) -> Diagnostic {
    let ide::Diagnostic {
        code,
        range,
        message,
        related,
    } = diagnostic;
    let takes = |what: &str| {
        ["publishDiagnostics", "diagnostic"].iter().any(|how| {
            view.client.0["textDocument"][how]
                .get(what)
                .is_some_and(|it| *it != false)
        })
    };
    let related = related
        .into_iter()
        .map(|(place, message)| DiagnosticRelatedInformation {
            location: view.location(place),
            message,
        });
    let page = takes("codeDescriptionSupport")
        .then(|| crate::explain::page(code))
        .flatten();
    Diagnostic {
        range: view.range(file, range),
        severity: Some(match code.severity() {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(code.as_str().to_owned())),
        code_description: page
            .and_then(|page| Url::from_file_path(page).ok())
            .map(|href| CodeDescription { href }),
        source: Some("nominal".to_owned()),
        message,
        related_information: (related.len() > 0 && takes("relatedInformation"))
            .then(|| related.collect()),
        tags: (matches!(code, Code::Unused | Code::UnreachableCase) && takes("tagSupport"))
            .then(|| vec![DiagnosticTag::UNNECESSARY]),
        data: None,
    }
}
