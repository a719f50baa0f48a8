//! Writes terms as pieces: as quotations where they have a notation, and else as the language does.

use hir::Decl;
use hir::sorts::Sort;
use rustc_hash::FxHashSet;
use syntax::{Level, deep};

use super::choice::{Medium, Speller, Way};
use super::piece::{Formula, Gap, Piece, PieceKind};
use super::spelling::{Unspelled, Word};
use super::term::{Bit, Kind, TermId};

/// The parser takes a few more.
const MOST_NESTED_QUOTATIONS: u32 = 90;

/// A formula, as it is being written.
pub(super) struct Writer<'a> {
    speller: Speller<'a>,
    /// False where a notation would not be read back.
    pub(super) uses_notation: bool,
    /// False for terms that are cut short, and so cannot be read back anyway.
    pub(super) is_checked: bool,
    pieces: Formula,
    gap: Gap,
    depth: u32,
    open_quotations: u32,
}

impl<'a> Writer<'a> {
    pub(super) fn new(speller: Speller<'a>) -> Writer<'a> {
        Writer {
            speller,
            uses_notation: true,
            is_checked: true,
            pieces: Vec::new(),
            gap: Gap::None,
            depth: 0,
            open_quotations: 0,
        }
    }

    pub(super) fn write(mut self, term: TermId) -> Formula {
        self.term(term, Level::Open);
        if self.is_on_paper() {
            tell_subscripts_apart(&mut self.pieces);
        }
        self.pieces
    }

    /// `term`, in brackets if it is looser than `least`.
    fn term(&mut self, term: TermId, least: Level) {
        let mut spelled = Err(Unspelled::NoNotation);
        if self.uses_notation
            && (self.open_quotations < MOST_NESTED_QUOTATIONS || self.is_on_paper())
        {
            spelled = self.speller.spell(term, self.depth, self.is_checked);
        }
        if let (true, Ok([Word::Splice(_, injected)])) = (self.is_on_paper(), spelled.as_deref()) {
            return self.term(*injected, least);
        }
        let level = match spelled {
            Ok(_) => self.level_of_quotation(term),
            Err(_) => self.level_of(term),
        };

        if level < least {
            self.sign("(");
        }
        self.depth += 1;
        deep(|| match spelled {
            Ok(words) => self.quotation(words),
            Err(Unspelled::NoNotation) => self.plain(term),
            Err(Unspelled::Ambiguous) => {
                self.uses_notation = false;
                self.plain(term);
                self.uses_notation = true;
            }
        });
        self.depth -= 1;
        if level < least {
            self.sign(")");
        }
    }

    fn is_on_paper(&self) -> bool {
        self.speller.medium == Medium::Paper
    }

    /// On paper no backticks hold it together. A judgement is as loose as a `not`.
    fn level_of_quotation(&self, term: TermId) -> Level {
        let term = self.speller.without_injections(term);
        let Way::Notation(notation, _) = self.speller.way(term) else {
            return Level::Primary;
        };
        let mut ends = [notation.parts.first(), notation.parts.last()].into_iter();
        if !self.is_on_paper() || ends.all(|part| notation.hole_at(part).is_none()) {
            Level::Primary
        } else if notation.sort == Sort::bool() {
            Level::Not
        } else {
            Level::List
        }
    }

    fn level_of(&self, term: TermId) -> Level {
        let terms = self.speller.terms;
        match &terms[term].kind {
            Kind::Literal(_, piece) | Kind::Name(piece, _)
                if piece.text.starts_with(['-', '(']) =>
            {
                Level::Operand
            }
            Kind::Name(..)
            | Kind::Literal(..)
            | Kind::Construct { .. }
            | Kind::Call { .. }
            | Kind::Tuple(_)
            | Kind::Nil => Level::Primary,
            Kind::Cons(..) if terms.elements(term).1.is_none() => Level::Primary,
            Kind::Cons(..) => Level::List,
            Kind::Abstraction(..) | Kind::ListAbstraction(..) | Kind::AbstractAll(..) => {
                Level::Open
            }
            Kind::Substitute(..) => Level::Application,
            Kind::Other(level, _) => *level,
        }
    }

    fn quotation(&mut self, words: Vec<Word>) {
        let is_marked = !self.is_on_paper();
        self.open_quotations += 1;
        if is_marked {
            self.sign("`");
        }
        for word in words {
            match word {
                Word::Piece(piece) => self.push(piece),
                Word::Splice(gap, term) => {
                    if gap != Gap::None {
                        self.gap = gap;
                    }
                    if is_marked {
                        self.sign("$(");
                        self.plain(term);
                        self.sign(")");
                    } else {
                        self.term(term, Level::Application);
                    }
                }
            }
        }
        if is_marked {
            self.sign("`");
        }
        self.open_quotations -= 1;
    }

    /// `term` as the language writes it. Its parts may be quotations again.
    fn plain(&mut self, term: TermId) {
        let terms = self.speller.terms;
        match &terms[term].kind {
            Kind::Name(piece, _) | Kind::Literal(_, piece) => self.push(piece.clone()),
            Kind::Construct {
                constructor,
                name,
                fields,
            } => {
                self.call(
                    PieceKind::Constructor,
                    name,
                    constructor.and_then(|it| it.link().decl()),
                    fields,
                );
            }
            Kind::Call {
                callee,
                name,
                arguments,
            } => self.call(PieceKind::Function, name, *callee, arguments),
            Kind::Tuple(parts) => self.listed("(", parts, ")"),
            Kind::Nil | Kind::Cons(..) => self.list(term),
            &Kind::Abstraction(binder, body) => {
                self.plain(binder);
                self.under_binders(body);
            }
            &Kind::ListAbstraction(binders, body) => {
                self.listed("[", &terms.elements(binders).0, "]");
                self.under_binders(body);
            }
            &Kind::AbstractAll(atoms, body) => {
                self.listed("(", &[atoms], ")");
                self.under_binders(body);
            }
            Kind::Substitute(operand, pairs) => self.substitution(*operand, pairs),
            Kind::Other(_, bits) => {
                for bit in bits {
                    match bit {
                        Bit::Piece(piece) => self.push(piece.clone()),
                        Bit::Term(term, least) => self.term(*term, *least),
                        Bit::Space => self.space(),
                        Bit::Part => self.gap = Gap::Part { depth: self.depth },
                    }
                }
            }
        }
    }

    fn call(&mut self, kind: PieceKind, name: &str, target: Option<Decl>, arguments: &[TermId]) {
        self.push(Piece::new(kind, name).of(target));
        if !arguments.is_empty() {
            self.listed("(", arguments, ")");
        }
    }

    fn listed(&mut self, open: &str, parts: &[TermId], close: &str) {
        self.sign(open);
        for (index, &part) in parts.iter().enumerate() {
            if index > 0 {
                self.sign(",");
                self.space();
            }
            self.term(part, Level::Open);
        }
        self.sign(close);
    }

    fn list(&mut self, list: TermId) {
        let (elements, rest) = self.speller.terms.elements(list);
        let Some(rest) = rest else {
            return self.listed("[", &elements, "]");
        };
        for element in elements {
            self.term(element, Level::Sum);
            self.space();
            self.sign("::");
            self.space();
        }
        self.term(rest, Level::List);
    }

    fn under_binders(&mut self, body: TermId) {
        self.sign(".");
        self.space();
        let is_abstraction = matches!(
            self.speller.terms[body].kind,
            Kind::Abstraction(..) | Kind::ListAbstraction(..) | Kind::AbstractAll(..)
        );
        self.term(
            body,
            if is_abstraction {
                Level::Open
            } else {
                Level::List
            },
        );
    }

    fn substitution(&mut self, operand: TermId, pairs: &[(TermId, TermId)]) {
        self.term(operand, Level::Application);
        for (index, &(atom, replacement)) in pairs.iter().enumerate() {
            self.sign(if index == 0 { "[" } else { "," });
            if index > 0 {
                self.space();
            }
            self.term(atom, Level::Open);
            self.space();
            self.sign(":=");
            self.space();
            self.term(replacement, Level::Open);
        }
        self.sign("]");
    }

    fn space(&mut self) {
        self.gap = Gap::Space { depth: self.depth };
    }

    fn sign(&mut self, text: &str) {
        self.push(Piece::sign(text));
    }

    fn push(&mut self, mut piece: Piece) {
        if self.gap != Gap::None {
            piece.gap = std::mem::replace(&mut self.gap, Gap::None);
        }
        self.pieces.push(piece);
    }
}

/// A variable's digits are set as a subscript. Beside an `x₁`, an `x1` must not be.
fn tell_subscripts_apart(pieces: &mut [Piece]) {
    let plain_digit = |c: char| match c {
        '₀'..='₉' => char::from_digit(u32::from(c) - u32::from('₀'), 10).unwrap_or(c),
        _ => c,
    };
    let lowered = pieces
        .iter()
        .filter(|it| it.text.chars().any(|c| plain_digit(c) != c));
    let look_alikes: FxHashSet<String> = lowered
        .map(|it| it.text.chars().map(plain_digit).collect())
        .collect();
    for piece in pieces {
        if piece.kind == PieceKind::Variable && look_alikes.contains(piece.text.as_str()) {
            piece.kind = PieceKind::Function;
        }
    }
}
