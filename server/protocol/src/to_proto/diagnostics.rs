//! One diagnostic, with as much as the client can take.

use ide::{Code, FileId, Severity};
use lsp_types::{
    CodeDescription, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag,
    NumberOrString,
};

use super::places::{location, range};
use crate::view::View;

pub fn diagnostic(view: &View, file: FileId, found: ide::Diagnostic) -> Diagnostic {
    let takes = |feature| view.client.takes_in_diagnostics(feature);
    let mut diagnostic = Diagnostic {
        range: range(view, file, found.range),
        severity: Some(severity(found.code.severity())),
        code: Some(NumberOrString::String(found.code.as_str().to_owned())),
        source: Some("nominal".to_owned()),
        message: found.message,
        ..Diagnostic::default()
    };

    if takes("codeDescriptionSupport") {
        let explanation = (view.links.explanation)(found.code);
        diagnostic.code_description = explanation.map(|href| CodeDescription { href });
    }
    if matches!(
        found.code,
        Code::Unused | Code::UnreachableCase | Code::Unreached
    ) && takes("tagSupport")
    {
        diagnostic.tags = Some(vec![DiagnosticTag::UNNECESSARY]);
    }
    if !found.related.is_empty() && takes("relatedInformation") {
        let mut related = Vec::new();
        for (place, message) in found.related {
            let location = location(view, place);
            related.push(DiagnosticRelatedInformation { location, message });
        }
        diagnostic.related_information = Some(related);
    }
    diagnostic
}

fn severity(severity: Severity) -> DiagnosticSeverity {
    match severity {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Hint => DiagnosticSeverity::HINT,
    }
}
