//! A file that is parsed, but belongs to no host.

use hir::Source;
use semantics::Problem;
use syntax::Language;

use crate::diagnostic::Diagnostic;
use crate::edit::TextEdit;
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
    pub fn syntax_errors(&self) -> impl Iterator<Item = Diagnostic> {
        self.0.syntax_errors().map(|(item_start, error)| {
            let problem = Problem::of_syntax(error);
            Diagnostic {
                code: problem.code,
                range: problem.range + item_start,
                message: problem.message,
                related: Vec::new(),
            }
        })
    }

    /// The edits that format the whole file.
    pub fn format(&self) -> Vec<TextEdit> {
        format(self.0.language(), self.source().text(), None)
    }
}
