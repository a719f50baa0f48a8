//! Messages for a terminal. Their text has colours, which `anstream` strips where they are not
//! wanted.

use std::io::Write;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use ide::{Source, TextRange, TextSize, Unit};

/// A snippet of a longer line would show nothing useful, and take long to lay out.
const LONGEST_LINE_SHOWN: u32 = 2000;
/// The renderer reads every line of a snippet, even those that it folds away. Marks further apart
/// get one each.
const MOST_LINES_FOLDED: u32 = 50;

/// A message with snippets of the source.
pub(super) struct Report<'a> {
    pub(super) level: Level<'a>,
    pub(super) code: Option<&'a str>,
    /// Its first line is the title.
    pub(super) message: &'a str,
    pub(super) excerpts: Vec<Excerpt<'a>>,
}

/// The places to show in one file.
pub(super) struct Excerpt<'a> {
    pub(super) name: String,
    pub(super) source: &'a Source,
    pub(super) marks: Vec<Mark<'a>>,
}

/// A place to underline. The one with no label is the main one.
#[derive(Clone, Copy)]
pub(super) struct Mark<'a> {
    pub(super) range: TextRange,
    pub(super) label: Option<&'a str>,
}

/// Writes a line to standard error. If nobody reads that, the work goes on.
pub(super) fn tell(text: &str) {
    _ = anstream::stderr().write_all(format!("{text}\n").as_bytes());
}

pub(super) fn tell_error(message: &str) {
    tell(&render(Group::with_title(
        Level::ERROR.primary_title(message),
    )));
}

pub(super) fn tell_warning(message: &str) {
    tell(&render(Group::with_title(
        Level::WARNING.primary_title(message),
    )));
}

impl Report<'_> {
    pub(super) fn render(self) -> String {
        let (headline, details) = self.message.split_once('\n').unwrap_or((self.message, ""));
        let mut title = self.level.primary_title(headline);
        if let Some(code) = self.code {
            title = title.id(code);
        }

        let mut group = Group::with_title(title);
        for excerpt in self.excerpts.into_iter().flat_map(Excerpt::into_parts) {
            group = excerpt.add_to(group);
        }
        if !details.is_empty() {
            group = group.element(Level::NOTE.no_name().message(details));
        }
        render(group) + "\n"
    }
}

impl<'a> Excerpt<'a> {
    /// Splits this where its marks are far apart. The part with the main mark comes first, and that
    /// mark first in it.
    fn into_parts(mut self) -> Vec<Excerpt<'a>> {
        let source = self.source;
        self.marks.sort_by_key(|mark| mark.range.start());

        let mut parts: Vec<Excerpt<'a>> = Vec::new();
        let mut last_line = 0;
        for mark in self.marks {
            let is_near = source.line_of(mark.range.start()) <= last_line + MOST_LINES_FOLDED;
            match parts.last_mut() {
                Some(part) if is_near => part.marks.push(mark),
                _ => parts.push(Excerpt {
                    name: self.name.clone(),
                    source,
                    marks: vec![mark],
                }),
            }
            last_line = last_line.max(source.line_of(mark.range.end()));
        }

        for part in &mut parts {
            part.marks.sort_by_key(|mark| mark.label.is_some());
        }
        parts.sort_by_key(|part| part.marks[0].label.is_some());
        parts
    }

    fn add_to(self, group: Group<'a>) -> Group<'a> {
        let Some(shown) = self.lines_to_show() else {
            let start = self
                .source
                .line_column(self.marks[0].range.start(), Unit::Character);
            let origin = Origin::path(self.name).line(start.line as usize + 1);
            return group.element(origin.char_column(start.column as usize + 1));
        };

        // The renderer ends lines only at LF. These replacements keep every offset.
        let text = self.source.text()[shown]
            .replace("\r\n", " \n")
            .replace('\r', "\n");
        let first_line = self.source.line_of(shown.start()) as usize + 1;
        let mut snippet = Snippet::source(text).path(self.name).line_start(first_line);
        for Mark { range, label } in self.marks {
            let kind = match label {
                Some(_) => AnnotationKind::Context,
                None => AnnotationKind::Primary,
            };
            snippet = snippet.annotation(kind.span((range - shown.start()).into()).label(label));
        }
        group.element(snippet)
    }

    /// The whole lines that hold the marks, unless there are none or one is too long.
    fn lines_to_show(&self) -> Option<TextRange> {
        if self.source.text().is_empty() {
            return None;
        }

        let mut shown = self.marks[0].range;
        for mark in &self.marks {
            for edge in [mark.range.start(), mark.range.end()] {
                let line = self.source.line(self.source.line_of(edge));
                if line.len() > TextSize::new(LONGEST_LINE_SHOWN) {
                    return None;
                }
                shown = shown.cover(line).cover_offset(edge);
            }
        }
        Some(shown)
    }
}

fn render(group: Group<'_>) -> String {
    Renderer::styled().render(&[group])
}
