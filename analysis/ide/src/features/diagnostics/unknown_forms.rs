//! A form of some other interpreter may be on every line of a λ file. It is reported once.

use std::collections::BTreeMap;

use hir::Source;
use syntax::{Language, TokenKind};

use crate::diagnostic::Diagnostic;

/// Fewer errors that look alike may well be separate slips.
const MANY: usize = 3;

/// The syntax errors of a file that are at a token which fits nowhere.
pub(crate) struct UnknownForms<'a> {
    source: &'a Source,
    by_cause: BTreeMap<String, Vec<Diagnostic>>,
}

impl UnknownForms<'_> {
    pub(crate) fn new(source: &Source) -> UnknownForms<'_> {
        UnknownForms {
            source,
            by_cause: BTreeMap::new(),
        }
    }

    /// Errors must be added in source order.
    pub(crate) fn add(&mut self, error: Diagnostic) {
        let token = &self.source.text()[error.range];
        let is_name = syntax::lex(Language::Lam, token).all(|it| it.kind == TokenKind::Name);
        // Names differ from line to line, but what was expected in their place does not.
        let cause = match error.message.split_once(", found") {
            Some((expected, _)) if is_name => expected,
            _ => token,
        };
        self.by_cause
            .entry(cause.to_owned())
            .or_default()
            .push(error);
    }

    pub(crate) fn into_diagnostics(self) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        for mut errors in self.by_cause.into_values() {
            let line_of = |error: &Diagnostic| self.source.line_of(error.range.start());
            let lines = errors
                .chunk_by(|one, next| line_of(one) == line_of(next))
                .count();
            if lines >= MANY {
                errors.truncate(1);
                errors[0].message += &format!(" (this form is on {lines} lines, and is not read)");
            }
            diagnostics.extend(errors);
        }
        diagnostics
    }
}
