//! What is printed, before it is text, MathML or LaTeX.

use hir::Decl;
use smol_str::SmolStr;

/// One line of mathematics.
pub type Formula = Vec<Piece>;

/// A name, a literal or a sign.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub text: SmolStr,
    pub kind: PieceKind,
    /// What comes before it.
    pub gap: Gap,
    /// What it names, or what its notation stands for.
    pub target: Option<Decl>,
    pub binding: Option<Binding>,
}

/// How a piece is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    /// A variable, an atom or an unknown.
    Variable,
    /// A function, a relation or a constant.
    Function,
    /// A constructor or a sort.
    Constructor,
    Number,
    /// With its quotes and escapes.
    String,
    /// A word that is a sign, or one of the language's own.
    Keyword,
    Sign,
}

/// The space before a piece. A long formula breaks at those of the lowest depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    None,
    Space {
        depth: u32,
    },
    /// It starts a part that gets its own line, unless all such parts share one.
    Part {
        depth: u32,
    },
}

/// Tells a bound name from the others in its formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    pub number: u32,
    pub is_binder: bool,
}

impl Piece {
    pub fn new(kind: PieceKind, text: impl Into<SmolStr>) -> Piece {
        Piece {
            text: text.into(),
            kind,
            gap: Gap::None,
            target: None,
            binding: None,
        }
    }

    /// A sign of a notation or of the language, which may be a word or a numeral.
    pub fn sign(text: &str) -> Piece {
        let is_word =
            text.starts_with(char::is_alphabetic) && (text.is_ascii() || text.chars().count() > 1);
        let kind = if is_word {
            PieceKind::Keyword
        } else if text.starts_with(|c: char| c.is_ascii_digit()) {
            PieceKind::Number
        } else {
            PieceKind::Sign
        };
        Piece::new(kind, text)
    }

    /// This piece after a space.
    pub fn spaced(self) -> Piece {
        let gap = Gap::Space { depth: 0 };
        Piece { gap, ..self }
    }

    pub fn of(self, target: Option<Decl>) -> Piece {
        Piece { target, ..self }
    }

    /// `left sign right`, which breaks at the sign first.
    pub fn between(mut left: Formula, sign: &str, right: Formula) -> Formula {
        left.push(Piece::sign(sign).spaced());
        let start = left.len();
        left.extend(right);
        if let Some(first) = left.get_mut(start) {
            first.gap = Gap::Space { depth: u32::MAX };
        }
        left
    }

    /// The text of `pieces`, on one line.
    pub fn join(pieces: &[Piece]) -> String {
        let mut text = String::new();
        for piece in pieces {
            if piece.gap != Gap::None && !text.is_empty() {
                text.push(' ');
            }
            text += &piece.text;
        }
        text
    }
}
