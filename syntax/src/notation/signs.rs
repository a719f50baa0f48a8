//! The signs in scope, and the tokens that they make of a quotation.

use rowan::{TextRange, TextSize};
use smol_str::SmolStr;
use unicode_normalization::UnicodeNormalization;

use super::{closes_bracket, may_split_off};
use crate::lexer::{continues_identifier, is_space, run, starts_identifier, string};
use crate::text::{normalize, unquote};
use crate::tree::{Element, Node, Token};
use crate::vocabulary::TokenKind;

/// One of the [`Signs`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SignId(pub u32);

/// All the signs that a quotation may use.
#[derive(PartialEq, Eq)]
pub struct Signs {
    texts: Vec<SmolStr>,
    /// The spellings of the signs by their first byte, the longest first.
    spellings: Vec<Vec<(SmolStr, SignId)>>,
    /// The letters that split off a word.
    letters: Vec<(char, SignId)>,
}

/// A token of a quotation.
#[derive(Clone, Copy, Debug)]
pub struct QuotedToken<'a> {
    pub kind: QuotedKind,
    pub text: &'a str,
    pub range: TextRange,
}

/// What a token of a quotation is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QuotedKind {
    Sign(SignId),
    /// A name, `?X`, `_` or a literal, with the kind that it would have outside.
    Operand(TokenKind),
    /// A whole `$(..)`.
    Splice,
    Stray,
}

/// Whether an item may hold unknowns. That matters only where `?` is a sign.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unknowns {
    Allowed,
    Absent,
}

impl Default for Signs {
    fn default() -> Signs {
        Signs {
            texts: Vec::new(),
            spellings: vec![Vec::new(); 256],
            letters: Vec::new(),
        }
    }
}

impl Signs {
    /// The sign with this text, which may be there already.
    pub fn add(&mut self, text: &str) -> SignId {
        let text = normalize(text);
        if let Some(sign) = self.find(&text) {
            return sign;
        }
        let sign = SignId(self.texts.len() as u32);
        self.add_spelling(&text, sign);
        self.add_spelling(&text.nfd().collect::<SmolStr>(), sign);
        self.texts.push(text);
        sign
    }

    /// Like `add`, for a letter that splits off any word which starts with it.
    pub fn add_letter(&mut self, letter: &str) -> SignId {
        let sign = self.add(letter);
        self.letters.extend(letter.chars().map(|it| (it, sign)));
        sign
    }

    /// Lets `text` stand for `sign`, unless it is a sign already.
    pub fn add_spelling(&mut self, text: &str, sign: SignId) {
        if self.find(text).is_none() {
            let alike = &mut self.spellings[usize::from(text.as_bytes()[0])];
            let place = alike.partition_point(|(other, _)| other.len() >= text.len());
            alike.insert(place, (text.into(), sign));
        }
    }

    pub fn count(&self) -> usize {
        self.texts.len()
    }

    pub fn text(&self, sign: SignId) -> &str {
        &self.texts[sign.0 as usize]
    }

    pub fn find(&self, text: &str) -> Option<SignId> {
        let mut alike = self.spellings[usize::from(*text.as_bytes().first()?)].iter();
        alike.find(|(it, _)| it == text).map(|&(_, sign)| sign)
    }

    /// The sign that a quotation would see in `name`, or at its start.
    pub fn sign_in(&self, name: &str) -> Option<SignId> {
        let letter = self.letters.iter().find(|(it, _)| name.starts_with(*it));
        self.find(name).or(letter.map(|&(_, sign)| sign))
    }

    /// Adds the tokens of `text`, which starts at `start` and has no `$(..)`.
    pub fn tokenize<'a>(
        &self,
        text: &'a str,
        start: TextSize,
        unknowns: Unknowns,
        tokens: &mut Vec<QuotedToken<'a>>,
    ) {
        let mut at = run(text, is_space);
        while at < text.len() {
            let (kind, length) = self.token(&text[..at], &text[at..], unknowns);
            let spelling = &text[at..at + length];
            tokens.push(QuotedToken {
                kind,
                text: spelling,
                range: TextRange::at(start + TextSize::new(at as u32), TextSize::of(spelling)),
            });
            at += length;
            at += run(&text[at..], is_space);
        }
    }

    /// Whether `right` directly after `left`, which is directly after `before`, would change how
    /// either is read.
    pub fn would_merge(&self, before: &str, left: &str, right: &str) -> bool {
        let joined = [left, right].concat();
        let (_, length) = self.token(before, &joined, Unknowns::Allowed);
        length != left.len() || (left.ends_with('$') && right.starts_with('('))
    }

    /// Whether `word` is an unknown, but would not be read as one directly after `left`.
    pub fn would_lose_unknown(&self, left: &str, word: &str) -> bool {
        let (kind, _) = self.token(left, word, Unknowns::Allowed);
        unknown_length(word).is_some() && kind != QuotedKind::Operand(TokenKind::Unknown)
    }

    /// The kind and the length of the token that `rest` starts with.
    fn token(&self, before: &str, rest: &str, unknowns: Unknowns) -> (QuotedKind, usize) {
        let first = rest.chars().next().unwrap_or_default();
        if starts_identifier(first) {
            return self.word(first, &rest[..run(rest, continues_identifier)]);
        }
        if first.is_ascii_digit() {
            let digits = &rest[..run(rest, |c| c.is_ascii_digit())];
            let number = QuotedKind::Operand(TokenKind::Int);
            return (
                self.find(digits).map_or(number, QuotedKind::Sign),
                digits.len(),
            );
        }
        if first == '"' {
            let length = string(rest).1;
            return match unquote(&rest[..length]) {
                Some(_) => (QuotedKind::Operand(TokenKind::String), length),
                None => (QuotedKind::Stray, length),
            };
        }

        let mut alike = self.spellings[usize::from(rest.as_bytes()[0])].iter();
        let sign = alike.find(|(text, _)| rest.starts_with(text.as_str()));
        // In `c?x`, with a sign `?`, there is no unknown.
        let follows_operand = before.ends_with(|c| continues_identifier(c) || closes_bracket(c));
        let prefers_sign = sign.is_some() && (follows_operand || unknowns == Unknowns::Absent);
        match (unknown_length(rest), sign) {
            (Some(length), _) if !prefers_sign => (QuotedKind::Operand(TokenKind::Unknown), length),
            (_, Some((text, sign))) => (QuotedKind::Sign(*sign), text.len()),
            (_, None) => (QuotedKind::Stray, first.len_utf8()),
        }
    }

    fn word(&self, first: char, word: &str) -> (QuotedKind, usize) {
        if let Some(sign) = self.find(word) {
            return (QuotedKind::Sign(sign), word.len());
        }
        if let Some(sign) = self.sign_in(word) {
            return (QuotedKind::Sign(sign), first.len_utf8());
        }
        let kind = match word {
            "_" => TokenKind::Underscore,
            "true" => TokenKind::TrueKw,
            "false" => TokenKind::FalseKw,
            _ if first.is_uppercase() => TokenKind::Upper,
            _ => TokenKind::Name,
        };
        (QuotedKind::Operand(kind), word.len())
    }
}

impl<'a> QuotedToken<'a> {
    /// The same token as it would be outside a quotation, if it is an operand.
    pub fn as_operand(self) -> Option<Token<'a>> {
        let QuotedKind::Operand(kind) = self.kind else {
            return None;
        };
        Some(Token {
            kind,
            text: self.text,
            range: self.range,
        })
    }

    pub fn sign(self) -> Option<SignId> {
        match self.kind {
            QuotedKind::Sign(sign) => Some(sign),
            QuotedKind::Operand(_) | QuotedKind::Splice | QuotedKind::Stray => None,
        }
    }
}

/// The tokens of a `quotation`.
pub fn quoted_tokens<'a>(
    quotation: Node<'a>,
    signs: &Signs,
    unknowns: Unknowns,
) -> Vec<QuotedToken<'a>> {
    let mut tokens = Vec::with_capacity(usize::from(quotation.range().len()) / 2);
    for element in quotation.elements() {
        match element {
            Element::Token(text) if text.kind == TokenKind::QuotedText => {
                signs.tokenize(text.text, text.range.start(), unknowns, &mut tokens);
            }
            Element::Token(_) => {}
            Element::Node(splice) => tokens.push(QuotedToken {
                kind: QuotedKind::Splice,
                text: "",
                range: splice.range(),
            }),
        }
    }
    tokens
}

fn unknown_length(rest: &str) -> Option<usize> {
    let name = rest.strip_prefix('?')?;
    name.starts_with(starts_identifier)
        .then(|| 1 + run(name, continues_identifier))
}

/// Each word that `text`, a part of a quotation, may hold as a name under some signs.
pub fn possible_names(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        loop {
            let first = rest.chars().next()?;
            if !starts_identifier(first) {
                let skipped = match first {
                    '"' => string(rest).1,
                    _ => first.len_utf8(),
                };
                rest = &rest[skipped..];
                continue;
            }

            let word = &rest[..run(rest, continues_identifier)];
            // Each letter of a run may split off in turn.
            let is_split = may_split_off(first) && word.len() <= LONGEST_SPLIT;
            rest = &rest[if is_split {
                first.len_utf8()
            } else {
                word.len()
            }..];
            return Some(word);
        }
    })
}

/// The ends of a longer word are not looked up, as there would be too many.
const LONGEST_SPLIT: usize = 256;
