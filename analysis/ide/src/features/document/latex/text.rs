//! Text and formulas as LaTeX. Nothing that the user wrote becomes a command, and all is ASCII.

use semantics::{Piece, PieceKind};
use unicode_normalization::UnicodeNormalization;

use super::Writer;
use super::symbols::{accent, drawn_by, symbol};
use crate::features::document::lines::{Line, Space, lines, spaced};
use crate::features::document::names::Marked;

/// Where the first line of a formula stands to what is beside it.
#[derive(Clone, Copy)]
pub(super) enum Align {
    Top,
    Bottom,
}

impl Writer<'_> {
    /// For mathematics mode, on as many lines as it takes at this `width`.
    pub(super) fn formula(&mut self, formula: &[Piece], width: f32, align: Align) -> String {
        let rows: Vec<String> = lines(formula, width)
            .iter()
            .map(|it| self.line(it))
            .collect();
        stacked(rows, 'l', align)
    }

    pub(super) fn line(&mut self, line: &Line<'_>) -> String {
        let mut latex = r"\quad".repeat(line.indent);
        for (space, piece) in spaced(line.pieces) {
            latex += match space {
                Space::None => "",
                Space::Thin => r"\,",
                Space::Medium => r"\:",
                Space::Thick => r"\;",
                Space::Wide => r"\quad",
            };
            // In braces it has no spacing of its own.
            latex += &format!("{{{}}}", self.piece(piece));
        }
        if line.is_cut {
            latex + r"\,\ldots"
        } else {
            latex
        }
    }

    fn piece(&mut self, piece: &Piece) -> String {
        // A name or a string cannot be broken, so it is cut to fit a line.
        let longest = (self.width * 0.7) as usize;
        let mut text: String = piece.text.chars().take(longest).collect();
        if text.len() < piece.text.len() {
            text.push('…');
        }
        match piece.kind {
            PieceKind::Variable => self.variable(&text),
            PieceKind::Function => self.in_font("mathrm", &text),
            PieceKind::Constructor | PieceKind::Keyword => self.in_font("mathsf", &text),
            PieceKind::Number => self.math(&text),
            PieceKind::Sign => self.sign(&text),
            PieceKind::String => format!(r"\text{{{}}}", self.code(&text)),
        }
    }

    /// The `*` or `+` at the end of an arrow is raised.
    fn sign(&mut self, sign: &str) -> String {
        let stem = sign.trim_end_matches(['*', '+']);
        let base = drawn_by(stem).map_or(stem.to_owned(), String::from);
        let latex = match &sign[stem.len()..] {
            "" => self.math(&base),
            marks if !base.is_ascii() => format!("{{{}}}^{{{marks}}}", self.math(&base)),
            _ => self.math(sign),
        };
        self.signs
            .entry(latex.clone())
            .or_default()
            .insert(sign.to_owned());
        latex
    }

    fn variable(&mut self, name: &str) -> String {
        let Marked {
            is_unknown,
            stem,
            subscript,
            primes,
        } = Marked::of(name);
        let mut latex = if stem.chars().count() == 1 {
            self.math(stem)
        } else {
            self.in_font("mathit", stem)
        };
        if is_unknown {
            latex.insert_str(0, "{?}");
        }
        latex += &"'".repeat(primes);
        if subscript.is_empty() {
            latex
        } else {
            format!("{latex}_{{{subscript}}}")
        }
    }

    fn in_font(&mut self, font: &str, text: &str) -> String {
        format!("\\{font}{{{}}}", self.math(text))
    }

    fn math(&mut self, text: &str) -> String {
        let mut latex = String::new();
        for c in text.chars() {
            let command = match c {
                _ if c.is_ascii_alphanumeric() => {
                    latex.push(c);
                    continue;
                }
                '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
                '\\' => r"\backslash".to_owned(),
                '~' => r"\sim".to_owned(),
                '\'' => "{}'".to_owned(),
                ' ' => r"\ ".to_owned(),
                '^' | '"' | '`' => format!(r"\text{{{}}}", self.text(&c.to_string())),
                _ if c.is_ascii_graphic() => c.to_string(),
                _ => {
                    symbol(c).unwrap_or_else(|| format!(r"\text{{{}}}", self.text(&c.to_string())))
                }
            };
            // A lone sign has its braces from its piece.
            latex += &if text.chars().count() == 1 {
                command
            } else {
                format!("{{{command}}}")
            };
        }
        latex
    }

    pub(super) fn code(&mut self, text: &str) -> String {
        let mut latex = String::new();
        for c in text.chars() {
            match c {
                '\\' | '{' | '}' | '_' | '^' | '~' | '<' | '>' | '|' | '"' | '`' | '\'' => {
                    latex += &format!(r"\char{}{{}}", u32::from(c));
                }
                ' ' | '\t' => latex += r"\ ",
                _ => latex += &self.text(&c.to_string()),
            }
        }
        format!(r"\texttt{{{latex}}}")
    }

    /// For text mode.
    pub(super) fn text(&mut self, text: &str) -> String {
        let mut latex = String::new();
        for c in text.nfc() {
            match c {
                '#' | '$' | '%' | '&' | '_' | '{' | '}' => latex.extend(['\\', c]),
                '\\' => latex += r"\textbackslash{}",
                '^' => latex += r"\textasciicircum{}",
                '~' => latex += r"\textasciitilde{}",
                '<' | '>' | '|' => latex.extend(['$', c, '$']),
                '"' if latex.is_empty() || latex.ends_with([' ', '(']) => latex += "{``}",
                '"' | '”' => latex += "{''}",
                '“' => latex += "{``}",
                // These would join what is before them.
                '`' | '‘' => latex += "{}`",
                '[' | ']' | '*' => latex.extend(['{', c, '}']),
                '-' if latex.ends_with('-') => latex += "{}-",
                '’' => latex.push('\''),
                _ if c.is_whitespace() => latex.push(' '),
                _ if c.is_ascii_graphic() => latex.push(c),
                _ => latex += &self.other_character(c),
            }
        }
        latex
    }

    fn other_character(&mut self, c: char) -> String {
        let letter = match c {
            'ß' => Some("ss"),
            'æ' => Some("ae"),
            'Æ' => Some("AE"),
            'œ' => Some("oe"),
            'Œ' => Some("OE"),
            'ø' => Some("o"),
            'Ø' => Some("O"),
            'ł' => Some("l"),
            'Ł' => Some("L"),
            'ı' => Some("i"),
            _ => None,
        };
        if let Some(letter) = letter {
            return format!("{{\\{letter}}}");
        }
        if let [base, mark] = std::iter::once(c).nfd().collect::<Vec<char>>()[..]
            && let (true, Some(accent)) = (base.is_ascii_alphabetic(), accent(mark))
        {
            return format!("\\{accent}{{{base}}}");
        }
        match symbol(c).filter(|_| !c.is_ascii()) {
            Some(command) => format!("${command}$"),
            None => {
                self.missing.insert(c);
                format!(r"\fbox{{\tiny U+{:04X}}}", u32::from(c))
            }
        }
    }
}

/// The `rows` of mathematics below each other, in a `column` that is `l` or `c`.
pub(super) fn stacked(mut rows: Vec<String>, column: char, align: Align) -> String {
    if rows.len() <= 1 {
        return rows.pop().unwrap_or_default();
    }
    let side = match align {
        Align::Top => 't',
        Align::Bottom => 'b',
    };
    format!(
        "\\begin{{array}}[{side}]{{@{{}}{column}@{{}}}}\n{}\n\\end{{array}}",
        rows.join("\\\\\n")
    )
}

/// `name` as the argument of `\nominalrule` and its like. There, the user puts a backslash before
/// each character that TeX would act on.
pub(super) fn key(name: &str) -> String {
    let mut key = String::new();
    for byte in name.bytes() {
        match byte {
            b'\\' | b'{' | b'}' | b'%' | b'#' | b'^' => key.extend(['\\', char::from(byte)]),
            b'-' | b'\'' | b'/' => key.push(char::from(byte)),
            _ if byte.is_ascii_alphanumeric() => key.push(char::from(byte)),
            0..b' ' | 0x7f => key.push('?'),
            // TeX reads this as the byte itself.
            _ => key += &format!("^^{byte:02x}"),
        }
    }
    key
}
