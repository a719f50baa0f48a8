//! Diagnostics for people, and as JSON.

use annotate_snippets::Level;
use ide::{Diagnostic, FileId, FileRange, LineColumn, Severity, Snapshot, TextSize, Unit};
use serde_json::{Value, json};

use super::inputs::Inputs;
use super::terminal::{Excerpt, Mark, Report, tell};

pub(super) fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.code.severity() == Severity::Error
}

pub(super) fn human(inputs: &Inputs, file: FileId, diagnostic: &Diagnostic) -> String {
    let place = FileRange {
        file,
        range: diagnostic.range,
    };
    let report = Report {
        level: if is_error(diagnostic) {
            Level::ERROR
        } else {
            Level::WARNING
        },
        code: Some(diagnostic.code.as_str()),
        message: &diagnostic.message,
        excerpts: excerpts(inputs, place, &diagnostic.related),
    };
    report.render()
}

/// One for each file, starting with that of the main `place`.
pub(super) fn excerpts<'a>(
    inputs: &'a Inputs,
    place: FileRange,
    related: &'a [(FileRange, String)],
) -> Vec<Excerpt<'a>> {
    let main = Mark {
        range: place.range,
        label: None,
    };
    let mut by_file = vec![(place.file, vec![main])];
    for (other, label) in related {
        let mark = Mark {
            range: other.range,
            label: Some(label),
        };
        match by_file.iter_mut().find(|(file, _)| *file == other.file) {
            Some((_, marks)) => marks.push(mark),
            None => by_file.push((other.file, vec![mark])),
        }
    }

    let excerpt = |(file, marks)| Excerpt {
        name: inputs.name(file),
        source: inputs.project.host.source(file),
        marks,
    };
    by_file.into_iter().map(excerpt).collect()
}

pub(super) fn json(inputs: &Inputs, file: FileId, diagnostic: &Diagnostic) -> String {
    let mut related: Vec<Value> = Vec::new();
    for (place, message) in &diagnostic.related {
        let start = counted_from_one(inputs, place.file, place.range.start());
        related.push(json!({
            "file": inputs.name(place.file),
            "line": start.line,
            "column": start.column,
            "message": message,
        }));
    }

    let start = counted_from_one(inputs, file, diagnostic.range.start());
    let end = counted_from_one(inputs, file, diagnostic.range.end());
    let object = json!({
        "file": inputs.name(file),
        "line": start.line,
        "column": start.column,
        "end_line": end.line,
        "end_column": end.column,
        "severity": if is_error(diagnostic) { "error" } else { "warning" },
        "code": diagnostic.code.as_str(),
        "message": diagnostic.message,
        "related": related,
    });
    object.to_string()
}

fn counted_from_one(inputs: &Inputs, file: FileId, offset: TextSize) -> LineColumn {
    let place = inputs
        .project
        .host
        .source(file)
        .line_column(offset, Unit::Character);
    LineColumn {
        line: place.line + 1,
        column: place.column + 1,
    }
}

/// Prints all diagnostics on standard error. Returns whether there was no error.
pub(super) fn tell_all(inputs: &Inputs, snapshot: &Snapshot) -> bool {
    let mut is_clean = true;
    for (file, diagnostic) in inputs.diagnostics(snapshot) {
        tell(&human(inputs, file, &diagnostic));
        is_clean &= !is_error(&diagnostic);
    }
    is_clean
}
