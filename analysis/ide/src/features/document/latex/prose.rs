//! Comments and notes as LaTeX.

use super::Writer;
use super::text::Align;
use crate::features::document::content::Note;
use crate::features::document::prose::{Inline, Paragraph};

impl Writer<'_> {
    pub(super) fn prose(&mut self, paragraphs: &[Paragraph]) -> String {
        let each = |paragraph: &Paragraph| match paragraph {
            Paragraph::Text(inlines) => format!(
                "\\par\\addvspace{{\\smallskipamount}}\n{}\\par\n",
                self.inlines(inlines)
            ),
            Paragraph::Display(lines) => self.verbatim(lines.iter().map(String::as_str)),
        };
        let latex: String = paragraphs.iter().map(each).collect();
        // It stays on the page of what it is about.
        if latex.is_empty() {
            latex
        } else {
            latex + "\\nobreak\n"
        }
    }

    pub(super) fn verbatim<'t>(&mut self, lines: impl Iterator<Item = &'t str>) -> String {
        lines
            .map(|line| {
                format!(
                    "\\par\\noindent{{\\small{}}}\\par\n",
                    folded(&self.code(line))
                )
            })
            .collect()
    }

    pub(super) fn notes(&mut self, notes: &[Note]) -> String {
        let lines = notes.iter().flat_map(|note| &note.lines);
        lines
            .map(|line| {
                format!(
                    "\\par\\nobreak\\noindent{{\\footnotesize {}\\par}}\n",
                    self.inlines(line)
                )
            })
            .collect()
    }

    fn inlines(&mut self, inlines: &[Inline]) -> String {
        let each = |inline: &Inline| match inline {
            Inline::Text(text) => self.text(text),
            Inline::Code(code) => self.code(code),
            Inline::Math(formula) => format!("${}$", self.formula(formula, self.width, Align::Top)),
        };
        folded(&inlines.iter().map(each).collect::<String>())
    }
}

/// `latex` on lines that are short enough for TeX's buffer, and for a reader.
fn folded(latex: &str) -> String {
    const LONG: usize = 80;
    const TOO_LONG: usize = 2000;
    let mut folded = String::new();
    let mut column = 0;
    let mut is_in_command = false;
    for c in latex.chars() {
        if c == ' ' && column > LONG && !folded.ends_with('\\') {
            folded.push('\n');
            column = 0;
            continue;
        }
        if column > TOO_LONG && !is_in_command {
            folded += "%\n";
            column = 0;
        }
        is_in_command =
            (c == '\\' && !folded.ends_with('\\')) || (is_in_command && c.is_ascii_alphanumeric());
        column = if c == '\n' { 0 } else { column + 1 };
        folded.push(c);
    }
    folded
}
