//! Formulas as MathML.

use semantics::{Piece, PieceKind};

use super::{Html, binding_attributes, escaped};
use crate::features::document::lines::{Line, Space, lines, spaced};
use crate::features::document::names::Marked;

impl Html<'_> {
    /// On one line.
    pub(super) fn formula(&mut self, formula: &[Piece]) -> String {
        self.formula_in(formula, f32::INFINITY)
    }

    /// On as many lines as it takes at this `width`.
    pub(super) fn formula_in(&mut self, formula: &[Piece], width: f32) -> String {
        let lines = lines(formula, width);
        if let [only] = &lines[..] {
            return format!(r#"<span class="formula">{}</span>"#, self.math(only));
        }
        let each = |line: &Line<'_>| {
            format!(
                r#"<span class="line indent{}">{}</span>"#,
                line.indent,
                self.math(line)
            )
        };
        let lines: String = lines.iter().map(each).collect();
        format!(r#"<span class="formula lines">{lines}</span>"#)
    }

    fn math(&mut self, line: &Line<'_>) -> String {
        let mut math = "<math><mrow>".to_owned();
        for (space, piece) in spaced(line.pieces) {
            math += match space {
                Space::None => "",
                Space::Thin => r#"<mspace width=".2em"></mspace>"#,
                Space::Medium => r#"<mspace width=".24em"></mspace>"#,
                Space::Thick => r#"<mspace width=".3em"></mspace>"#,
                Space::Wide => r#"<mspace width="1em"></mspace>"#,
            };
            math += &self.piece(piece);
        }
        if line.is_cut {
            math += "<mi>…</mi>";
        }
        math + "</mrow></math>"
    }

    fn piece(&mut self, piece: &Piece) -> String {
        let link = piece.target.and_then(|decl| self.anchors.link(decl));
        let linked = |text: &str| match &link {
            Some(id) => format!(r##"<a href="#{id}">{}</a>"##, escaped(text)),
            None => escaped(text),
        };
        let text = linked(if piece.text == "-" {
            "−"
        } else {
            &piece.text
        });
        match piece.kind {
            PieceKind::Variable => variable(piece, linked),
            PieceKind::Function => {
                format!(r#"<mi class="function" mathvariant="normal">{text}</mi>"#)
            }
            PieceKind::Constructor => {
                format!(r#"<mi class="constructor" mathvariant="normal">{text}</mi>"#)
            }
            PieceKind::Keyword => format!(r#"<mtext class="keyword">{text}</mtext>"#),
            PieceKind::Number => format!("<mn>{text}</mn>"),
            PieceKind::String => format!(r#"<mtext class="string">{text}</mtext>"#),
            PieceKind::Sign if piece.text.starts_with(char::is_alphabetic) => {
                letter(&piece.text, &text)
            }
            // The spaces are the template's, and not those of the operator dictionary.
            PieceKind::Sign => {
                format!(r#"<mo lspace="0" rspace="0" stretchy="false" largeop="false">{text}</mo>"#)
            }
        }
    }
}

/// A name, with its digits as a subscript.
fn variable(piece: &Piece, linked: impl Fn(&str) -> String) -> String {
    let Marked {
        is_unknown,
        stem,
        subscript,
        primes,
    } = Marked::of(&piece.text);
    let mut name = letter(stem, &linked(stem));
    if !subscript.is_empty() {
        name = format!("<msub>{name}<mn>{}</mn></msub>", escaped(&subscript));
    }
    if primes > 0 {
        name += &format!("<mtext>{}</mtext>", "′".repeat(primes));
    }
    let question = if is_unknown { "<mtext>?</mtext>" } else { "" };
    format!("<mrow{}>{question}{name}</mrow>", binding_attributes(piece))
}

/// `content` in italics, unless `text` is a Greek capital.
fn letter(text: &str, content: &str) -> String {
    match text.chars().collect::<Vec<char>>()[..] {
        ['Α'..='Ω'] => format!(r#"<mi mathvariant="normal">{content}</mi>"#),
        ['A'..='Z' | 'a'..='z' | 'α'..='ω'] => format!("<mi>{content}</mi>"),
        _ => format!(r#"<mi class="word" mathvariant="normal">{content}</mi>"#),
    }
}
