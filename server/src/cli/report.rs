//! Diagnostics for a terminal, and as JSON.

use std::io::Write;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use ide::{Diagnostic, FileId, FileRange, Severity, Source, TextRange, TextSize, Unit};
use serde_json::json;

use super::inputs::Inputs;

/// A snippet of a longer line would show nothing useful, and take long to lay out.
const LONGEST_LINE_SHOWN: u32 = 2000;
/// The renderer reads every line of a snippet, even those that it folds away. Marks further apart get one each.
const MOST_LINES_FOLDED: u32 = 50;

/// Writes a line to standard error. If nobody reads that, the work goes on.
pub(super) fn tell(text: &str) {
    _ = anstream::stderr().write_all(format!("{text}\n").as_bytes());
}

/// The text has colours, which `anstream` strips where they are not wanted.
pub(super) fn plain_error(message: &str) -> String {
    Renderer::styled().render(&[Group::with_title(Level::ERROR.primary_title(message))])
}

pub(super) fn plain_warning(message: &str) -> String {
    Renderer::styled().render(&[Group::with_title(Level::WARNING.primary_title(message))])
}

/// An error that has no related places, in a file that is in no project.
pub(super) fn in_one_file(name: &str, source: &Source, error: &Diagnostic) -> String {
    let excerpt = Excerpt {
        name: name.to_owned(),
        source,
        marks: vec![(error.range, None)],
    };
    render(
        Level::ERROR,
        Some(error.code.as_str()),
        &error.message,
        vec![excerpt],
    )
}

pub(super) fn human(inputs: &Inputs, file: FileId, diagnostic: &Diagnostic) -> String {
    let level = if diagnostic.code.severity() == Severity::Error {
        Level::ERROR
    } else {
        Level::WARNING
    };
    annotated(
        inputs,
        level,
        Some(diagnostic.code.as_str()),
        &diagnostic.message,
        FileRange {
            file,
            range: diagnostic.range,
        },
        &diagnostic.related,
    )
}

pub(super) fn annotated(
    inputs: &Inputs,
    level: Level<'_>,
    code: Option<&str>,
    message: &str,
    place: FileRange,
    related: &[(FileRange, String)],
) -> String {
    let labels = related
        .iter()
        .map(|(other, label)| (*other, Some(label.as_str())));
    let mut files: Vec<FileId> = Vec::new();
    let mut excerpts = Vec::new();
    for (FileRange { file, range }, label) in [(place, None)].into_iter().chain(labels) {
        let index = files
            .iter()
            .position(|&known| known == file)
            .unwrap_or(files.len());
        if index == files.len() {
            files.push(file);
            excerpts.push(Excerpt {
                name: inputs.name(file),
                source: inputs.project.host.source(file),
                marks: Vec::new(),
            });
        }
        excerpts[index].marks.push((range, label));
    }
    render(level, code, message, excerpts)
}

/// The places to show in one file. The mark with no label is the main one.
struct Excerpt<'a> {
    name: String,
    source: &'a Source,
    marks: Vec<(TextRange, Option<&'a str>)>,
}

impl<'a> Excerpt<'a> {
    /// Splits this where its marks are far apart. The part with the main mark comes first.
    fn into_parts(self) -> Vec<Excerpt<'a>> {
        let Excerpt {
            name,
            source,
            mut marks,
        } = self;
        marks.sort_by_key(|(range, _)| range.start());
        let mut parts: Vec<Excerpt<'a>> = Vec::new();
        let mut last_line = 0;
        for mark @ (range, _) in marks {
            match parts.last_mut() {
                Some(part) if source.line_of(range.start()) <= last_line + MOST_LINES_FOLDED => {
                    part.marks.push(mark)
                }
                _ => parts.push(Excerpt {
                    name: name.clone(),
                    source,
                    marks: vec![mark],
                }),
            }
            last_line = last_line.max(source.line_of(range.end()));
        }
        for part in &mut parts {
            part.marks.sort_by_key(|(_, label)| label.is_some());
        }
        parts.sort_by_key(|part| part.marks[0].1.is_some());
        parts
    }
}

fn render(
    level: Level<'_>,
    code: Option<&str>,
    message: &str,
    excerpts: Vec<Excerpt<'_>>,
) -> String {
    let (headline, details) = message.split_once('\n').unwrap_or((message, ""));
    let title = level.primary_title(headline);
    let mut group = Group::with_title(if let Some(code) = code {
        title.id(code)
    } else {
        title
    });
    for excerpt in excerpts.into_iter().flat_map(Excerpt::into_parts) {
        group = add_snippet(group, excerpt);
    }
    if !details.is_empty() {
        group = group.element(Level::NOTE.no_name().message(details));
    }
    Renderer::styled().render(&[group]) + "\n"
}

fn add_snippet<'a>(
    group: Group<'a>,
    Excerpt {
        name,
        source,
        marks,
    }: Excerpt<'a>,
) -> Group<'a> {
    let line_at = |offset: TextSize| source.line(source.line_of(offset));
    let edges = || {
        marks
            .iter()
            .flat_map(|(range, _)| [range.start(), range.end()])
    };
    if source.text().is_empty()
        || edges().any(|edge| u32::from(line_at(edge).len()) > LONGEST_LINE_SHOWN)
    {
        let start = source.line_column(marks[0].0.start(), Unit::Character);
        return group.element(
            Origin::path(name)
                .line(start.line as usize + 1)
                .char_column(start.column as usize + 1),
        );
    }
    let shown = edges()
        .map(|edge| line_at(edge).cover_offset(edge))
        .reduce(TextRange::cover)
        .unwrap_or_default();
    // The renderer ends lines only at LF. These replacements keep every offset.
    let text = source.text()[shown]
        .replace("\r\n", " \n")
        .replace('\r', "\n");
    let annotations = marks.iter().map(|&(range, label)| {
        let kind = if label.is_some() {
            AnnotationKind::Context
        } else {
            AnnotationKind::Primary
        };
        kind.span((range - shown.start()).into()).label(label)
    });
    let first_line = source.line_of(shown.start()) as usize + 1;
    group.element(
        Snippet::source(text)
            .path(name)
            .line_start(first_line)
            .annotations(annotations),
    )
}

pub(super) fn json(inputs: &Inputs, file: FileId, diagnostic: &Diagnostic) -> String {
    let at = |file: FileId, offset: TextSize| {
        let place = inputs
            .project
            .host
            .source(file)
            .line_column(offset, Unit::Character);
        (place.line + 1, place.column + 1)
    };
    let related = diagnostic.related.iter().map(|(place, message)| {
        let (line, column) = at(place.file, place.range.start());
        json!({ "file": inputs.name(place.file), "line": line, "column": column, "message": message })
    });
    let ((line, column), (end_line, end_column)) = (
        at(file, diagnostic.range.start()),
        at(file, diagnostic.range.end()),
    );
    let object = json!({
        "file": inputs.name(file),
        "line": line,
        "column": column,
        "end_line": end_line,
        "end_column": end_column,
        "severity": if diagnostic.code.severity() == Severity::Error { "error" } else { "warning" },
        "code": diagnostic.code.as_str(),
        "message": diagnostic.message,
        "related": related.collect::<Vec<_>>(),
    });
    object.to_string()
}
