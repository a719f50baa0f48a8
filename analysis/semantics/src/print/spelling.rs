//! Spells a term as one quotation: places the brackets and spaces, and reads the result back.

use std::ops::Range;

use hir::Decl;
use hir::notation::{Filling, Fit, Hole, Notation, Part, PhraseKind, Question};
use syntax::notation::{QuotedKind, QuotedToken, closes_bracket};
use syntax::{Grouping, TextRange, deep};

use super::choice::{Medium, Speller, Way};
use super::piece::{Gap, Piece};
use super::term::{Kind, Known, TermId};

/// A token of a quotation.
pub(super) enum Word {
    Piece(Piece),
    /// What has no notation.
    Splice(Gap, TermId),
}

/// A quotation, as it is being spelled.
struct Spelling<'a> {
    speller: Speller<'a>,
    brackets_all: bool,
    words: Vec<Word>,
    /// How a reader would see each word.
    kinds: Vec<(QuotedKind, Fit)>,
    /// The words that each notation takes up, each before those inside it.
    forms: Vec<(Range<usize>, &'a Notation)>,
    gap: Gap,
    depth: u32,
}

/// What the place of a term asks of it, if it is to need no brackets.
#[derive(Clone, Copy, Default)]
struct Place<'a> {
    least_at_start: u32,
    least_at_end: u32,
    is_closed: bool,
    /// The notation of which it is a hole directly after another.
    follows_hole_of: Option<&'a Notation>,
}

impl<'a> Speller<'a> {
    /// The words of the quotation for `term`, at this `depth` of its formula. None if it has no
    /// notation, or none that reads back.
    pub(super) fn spell(
        self,
        term: TermId,
        depth: u32,
        is_checked: bool,
    ) -> Result<Vec<Word>, Unspelled> {
        let inner = self.without_injections(term);
        let is_worth_it = match (self.way(inner), &self.terms[inner].kind) {
            (Way::Notation(..), _) => true,
            (Way::Substitution(operand, _), _) => matches!(
                self.way(self.without_injections(operand)),
                Way::Notation(..)
            ),
            (_, kind) => {
                inner != term && (self.medium == Medium::Paper || matches!(kind, Kind::Literal(..)))
            }
        };
        if !is_worth_it {
            return Err(Unspelled::NoNotation);
        }

        let spelled = |brackets_all| {
            let mut spelling = Spelling {
                speller: self,
                brackets_all,
                words: Vec::new(),
                kinds: Vec::new(),
                forms: Vec::new(),
                gap: Gap::None,
                depth,
            };
            spelling.term(term, Place::default());
            spelling
        };
        let reads_back = |it: &Spelling<'_>| !is_checked || it.reads_back(term);
        let chosen = [false, true].into_iter().map(spelled).find(reads_back);
        match self.medium {
            Medium::Paper => Ok(chosen.unwrap_or_else(|| spelled(false)).words),
            Medium::Source { .. } => Ok(chosen.ok_or(Unspelled::Ambiguous)?.kept_apart()),
        }
    }
}

/// Why a term is no quotation.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unspelled {
    NoNotation,
    Ambiguous,
}

impl<'a> Spelling<'a> {
    fn term(&mut self, term: TermId, place: Place<'a>) {
        let term = self.speller.without_injections(term);
        match self.speller.way(term) {
            Way::Token(piece, kind) => self.push(piece, kind, self.fit_of(term)),
            Way::Splice => {
                let gap = std::mem::replace(&mut self.gap, Gap::None);
                self.words.push(Word::Splice(gap, term));
                self.kinds
                    .push((QuotedKind::Splice, self.fit_of_splice(term)));
            }
            Way::Substitution(operand, pairs) => deep(|| self.substitution(operand, pairs, place)),
            Way::Notation(notation, holes) if self.needs_brackets(notation, place) => {
                self.sign("(", None);
                deep(|| self.form(notation, &holes, Place::default()));
                self.sign(")", None);
            }
            Way::Notation(notation, holes) => deep(|| self.form(notation, &holes, place)),
        }
    }

    fn fit_of(&self, term: TermId) -> Fit {
        let term = &self.speller.terms[term];
        match (&term.kind, self.speller.medium) {
            // The binder may be outside the quotation, where a reader does not know its sort.
            (Kind::Name(_, Known::Binder | Known::Nothing), Medium::Source { .. }) => Fit::Any,
            _ => term.sort.clone().map_or(Fit::Any, Fit::Sort),
        }
    }

    /// On paper, a reader sees what is in it.
    fn fit_of_splice(&self, term: TermId) -> Fit {
        match self.speller.medium {
            Medium::Paper => self.fit_of(term),
            Medium::Source { .. } => Fit::Any,
        }
    }

    fn needs_brackets(&self, notation: &Notation, place: Place<'_>) -> bool {
        let first = notation.hole_at(notation.parts.first());
        let ends_with_hole = notation.hole_at(notation.parts.last()).is_some();
        let is_open = first.is_some() || ends_with_hole;
        let is_infix =
            first.is_some_and(|it| it.sort == notation.sort && it.filling == Filling::One);

        let is_bad_start = place.follows_hole_of.is_some_and(|outer| {
            let mut signs = notation.signs().take(usize::from(first.is_none()));
            // Papers write `f (λx. x)`, though the levels need no brackets there.
            let is_hard_to_read = self.speller.medium == Medium::Paper
                && is_open
                && (notation.sort != outer.sort || notation.level <= outer.level);
            is_hard_to_read
                || signs.any(|sign| self.speller.grammar.is_infix_sign(&outer.sort, sign))
        });
        // Papers write `x := 1; y := x`, where an expression cannot take in the `;`.
        let is_safe_on_paper = || {
            self.speller.medium == Medium::Paper
                && notation.level == 0
                && place.least_at_end < u32::MAX
                && !self.speller.grammar.leads_back(notation)
        };
        is_bad_start
            || (self.brackets_all
                && !self.forms.is_empty()
                && !notation.holes.is_empty()
                && (is_open || !is_bracketed(notation)))
            || (place.is_closed && is_open)
            || (ends_with_hole && notation.level < place.least_at_end && !is_safe_on_paper())
            || (is_infix && notation.level < place.least_at_start)
    }

    fn form(&mut self, notation: &'a Notation, holes: &[TermId], place: Place<'a>) {
        let index = self.forms.len();
        let start = self.words.len();
        self.forms.push((start..start, notation));
        self.depth += 1;

        for (number, part) in notation.parts.iter().enumerate() {
            if part.follows_space() {
                self.space();
            }
            match *part {
                Part::Sign { ref text, .. } => self.sign(text, notation.head.decl()),
                Part::Hole { index, .. } => {
                    let inner = self.place_in(notation, number, &notation.holes[index], place);
                    self.hole(notation, &notation.holes[index], holes[index], inner);
                }
            }
        }
        self.depth -= 1;
        self.forms[index].0.end = self.words.len();
    }

    /// The place of `hole`, the part with this `number`, where `notation` is at `outer`.
    fn place_in(
        &self,
        notation: &'a Notation,
        number: usize,
        hole: &Hole,
        outer: Place<'a>,
    ) -> Place<'a> {
        let grammar = self.speller.grammar;
        let is_limited = grammar.is_limited(notation, hole);
        let mut place = Place {
            is_closed: hole.filling == Filling::Adjacent,
            ..Place::default()
        };
        if number == 0 {
            place.follows_hole_of = outer.follows_hole_of;
            if is_limited {
                place.least_at_start = outer.least_at_start;
                place.least_at_end = notation.least_level_at(Grouping::Left);
            }
        } else if notation
            .hole_at(notation.parts.get(number - 1))
            .is_some_and(|it| !it.is_binder)
        {
            place.follows_hole_of = Some(notation);
        }

        if number + 1 == notation.parts.len() {
            if is_limited {
                place.least_at_start = notation.least_level_at(Grouping::Right);
            }
            if grammar.leads_back(notation) {
                place.least_at_end = outer.least_at_end;
            }
        }
        place
    }

    fn hole(&mut self, notation: &Notation, hole: &Hole, term: TermId, place: Place<'a>) {
        if hole.filling == Filling::One {
            return self.term(term, place);
        }

        let (elements, rest) = self.speller.terms.elements(term);
        for (number, &element) in elements.iter().chain(&rest).enumerate() {
            match &hole.filling {
                _ if number == 0 => {}
                Filling::Separated {
                    sign,
                    follows_space,
                } => {
                    if *follows_space {
                        self.space();
                    }
                    self.sign(sign, notation.head.decl());
                    if *follows_space || matches!(sign.as_str(), "," | ";") {
                        self.space();
                    }
                }
                Filling::One | Filling::Adjacent => self.space(),
            }
            if number < elements.len() {
                self.term(element, place);
            } else {
                self.operand(element);
                self.sign("…", notation.head.decl());
            }
        }
    }

    /// A term where only a name or a `$(..)` may stand.
    fn operand(&mut self, term: TermId) {
        match (self.speller.way(term), &self.speller.terms[term].kind) {
            (Way::Token(piece, kind), Kind::Name(..)) => self.push(piece, kind, Fit::Any),
            _ => {
                let gap = std::mem::replace(&mut self.gap, Gap::None);
                self.words.push(Word::Splice(gap, term));
                self.kinds.push((QuotedKind::Splice, Fit::Any));
            }
        }
    }

    fn substitution(&mut self, operand: TermId, pairs: &[(TermId, TermId)], place: Place<'a>) {
        self.term(
            operand,
            Place {
                least_at_end: u32::MAX,
                ..place
            },
        );
        self.depth += 1;
        for (number, &(atom, replacement)) in pairs.iter().enumerate() {
            self.sign(if number == 0 { "[" } else { "," }, None);
            if number > 0 {
                self.space();
            }
            self.operand(atom);
            self.space();
            self.sign(":=", None);
            self.space();
            self.term(replacement, Place::default());
        }
        self.sign("]", None);
        self.depth -= 1;
    }

    fn space(&mut self) {
        self.gap = Gap::Space { depth: self.depth };
    }

    fn sign(&mut self, text: &str, target: Option<Decl>) {
        let kind = self
            .speller
            .grammar
            .signs
            .find(text)
            .map_or(QuotedKind::Stray, QuotedKind::Sign);
        self.push(Piece::sign(text).of(target), kind, Fit::Any);
    }

    fn push(&mut self, piece: Piece, kind: QuotedKind, fit: Fit) {
        let gap = std::mem::replace(&mut self.gap, Gap::None);
        self.words.push(Word::Piece(Piece { gap, ..piece }));
        self.kinds.push((kind, fit));
    }

    /// Whether its one reading has the forms that were meant, and so is `term`.
    fn reads_back(&self, term: TermId) -> bool {
        let Speller { grammar, terms, .. } = self.speller;
        let text_of = |word: &'_ Word| match word {
            Word::Piece(piece) => piece.text.clone(),
            Word::Splice(_, term) => match &terms[*term].kind {
                Kind::Name(name, _) => name.text.clone(),
                _ => "".into(),
            },
        };
        let texts: Vec<_> = self.words.iter().map(text_of).collect();
        let range = TextRange::default();
        let tokens = self
            .kinds
            .iter()
            .zip(&texts)
            .map(|(&(kind, _), text)| QuotedToken { kind, text, range });
        let tokens: Vec<QuotedToken<'_>> = tokens.collect();
        let fits: Vec<Fit> = self.kinds.iter().map(|(_, fit)| fit.clone()).collect();

        let Ok(reading) = grammar.read(Question {
            tokens: &tokens,
            fits: &fits,
            sort: terms[term].sort.as_ref(),
            is_pattern: false,
        }) else {
            return false;
        };
        let read = reading
            .descendants()
            .filter_map(|id| match reading.phrase(id).kind {
                PhraseKind::Notation(index) => {
                    Some((&reading.phrase(id).tokens, &grammar.notations[index].head))
                }
                PhraseKind::Operand | PhraseKind::Group | PhraseKind::Substitution => None,
            });
        read.eq(self
            .forms
            .iter()
            .map(|(words, notation)| (words, &notation.head)))
    }

    /// The words, with a space wherever two would be read as one.
    fn kept_apart(mut self) -> Vec<Word> {
        /// No sign is longer, but in a file that is made to test this.
        const FARTHEST: usize = 64;

        let mut ahead = String::new();
        for index in (0..self.words.len()).rev() {
            let (before, after) = self.words.split_at_mut(index + 1);
            let Word::Piece(piece) = &before[index] else {
                ahead.clear();
                continue;
            };
            let touching = match before[..index].last() {
                Some(Word::Piece(previous)) if piece.gap == Gap::None => &previous.text,
                _ => "",
            };
            if let Some(Word::Piece(next)) = after.first_mut() {
                let signs = &self.speller.grammar.signs;
                if next.gap == Gap::None
                    && (signs.would_merge(touching, &piece.text, &ahead)
                        || signs.would_lose_unknown(&piece.text, &next.text))
                {
                    next.gap = Gap::Space { depth: u32::MAX };
                }
                if next.gap != Gap::None {
                    ahead.clear();
                }
            }
            ahead.truncate(ahead.floor_char_boundary(FARTHEST));
            ahead.insert_str(0, &piece.text);
        }
        self.words
    }
}

/// Whether `notation` ends in a bracket and starts with a sign.
fn is_bracketed(notation: &Notation) -> bool {
    notation
        .signs()
        .last()
        .is_some_and(|sign| sign.starts_with(closes_bracket))
}
