//! A file that is parsed, but belongs to no host.

use hir::Source;
use semantics::Problem;
use syntax::{ErrorKind, Language, Misread};

use crate::diagnostic::Diagnostic;
use crate::edit::TextEdit;
use crate::features::diagnostics::UnknownForms;
use crate::features::formatting::format;

/// A whole file, parsed without a host, and so on any thread.
pub struct Parsed(pub(crate) hir::workspace::Parsed);

impl Parsed {
    pub fn new(language: Language, text: String) -> Parsed {
        Parsed(hir::workspace::Parsed::new(language, text))
    }

    pub fn source(&self) -> &Source {
        self.0.source()
    }

    /// The errors that need no analysis: those of syntax, and text that is past a limit.
    pub fn syntax_errors(&self) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        let mut forms = UnknownForms::new(self.source());
        for (item_start, error) in self.0.syntax_errors() {
            let problem = Problem::of_syntax(error);
            let diagnostic = Diagnostic {
                code: problem.code,
                range: problem.range + item_start,
                message: problem.message,
                related: Vec::new(),
            };
            if error.kind == ErrorKind::UnknownForm {
                forms.add(diagnostic);
            } else {
                diagnostics.push(diagnostic);
            }
        }
        diagnostics.extend(forms.into_diagnostics());
        diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
        diagnostics
    }

    /// The edits that format the whole file.
    pub fn format(&self) -> Result<Vec<TextEdit>, Misread> {
        format(self.0.language(), self.source().text(), None)
    }
}
