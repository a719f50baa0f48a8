//! A case as a flat list of its parts, each before the parts inside it. That is quick to copy, to
//! cut and to join, and any thread can have it.
//!
//! A *sketch* is a case with holes.

use super::grammar::{FormId, Grammar, Kind};
use super::sorts::SortId;
use crate::search::chance::mix;

/// One node of a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::search) struct Part {
    pub(in crate::search) sort: SortId,
    pub(in crate::search) token: Token,
}

/// The outermost form of a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::search) enum Token {
    Form(FormId),
    /// Binds `count` names, from `name` on, in the one part inside it.
    Binder {
        name: u32,
        count: u32,
    },
    Atom(CaseAtom),
    Int(i64),
    String(Text),
    /// It is yet to be chosen, and should be about this much larger than its smallest value.
    Hole {
        room: u32,
    },
}

/// An atom of a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::search) enum CaseAtom {
    /// That of the nearest binder with this name. Except in a sketch, a binder's name is the number
    /// of names that are bound around it, so cases are equal if they are α-equivalent.
    Bound(u32),
    /// The one with this index in the property's support.
    Declared(u32),
    Supply(u32),
    /// One of those that the property cannot tell apart. Each sort has its own numbers.
    Invented(u32),
}

/// A string of a case. Strings can only be compared and joined, so few kinds are needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::search) enum Text {
    /// The one with this index among the literals.
    Mentioned(u32),
    /// It has `b` where `bits` has a one, and else `a`.
    Word { bits: u32, length: u32 },
}

impl Part {
    pub(in crate::search) fn with(self, token: Token) -> Part {
        Part { token, ..self }
    }
}

/// The same on every machine.
pub(in crate::search) fn hash_of(parts: &[Part]) -> u64 {
    let pair = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
    let word = |part: &Part| match part.token {
        Token::Form(form) => pair(1, form.0),
        Token::Binder { name, count } => pair(2 | count << 4, name),
        Token::Atom(CaseAtom::Bound(name)) => pair(3, name),
        Token::Atom(CaseAtom::Declared(index)) => pair(4, index),
        Token::Atom(CaseAtom::Supply(number)) => pair(5, number),
        Token::Atom(CaseAtom::Invented(number)) => pair(6, number),
        Token::String(Text::Mentioned(index)) => pair(7, index),
        Token::String(Text::Word { bits, length }) => pair(8 | length << 4, bits),
        Token::Hole { room } => pair(9, room),
        Token::Int(number) => number as u64,
    };
    parts.iter().map(word).fold(0, mix)
}

impl Grammar {
    /// How many parts are directly inside `part`.
    #[inline]
    pub(in crate::search) fn arity(&self, part: Part) -> usize {
        match part.token {
            Token::Form(form) => self.form(form).fields.len(),
            Token::Binder { .. } => 1,
            Token::Atom(_) | Token::Int(_) | Token::String(_) | Token::Hole { .. } => 0,
        }
    }

    /// The index after the last part inside the one at `start`.
    pub(in crate::search) fn end_of(&self, case: &[Part], start: usize) -> usize {
        let mut end = start;
        let mut missing = 1;
        while missing > 0 {
            missing = missing + self.arity(case[end]) - 1;
            end += 1;
        }
        end
    }

    /// The size of some parts, as the manual defines it.
    pub(in crate::search) fn size(&self, parts: &[Part]) -> usize {
        let mut size: usize = 0;
        for &part in parts {
            size = size.saturating_add(match part.token {
                Token::Int(number) => number.unsigned_abs().try_into().unwrap_or(usize::MAX),
                Token::String(text) => self.text(text).chars().count(),
                _ => self.weight_of(part),
            });
        }
        size
    }

    /// Like the size, but no number or string counts for much.
    pub(in crate::search) fn weight(&self, parts: &[Part]) -> usize {
        parts.iter().map(|&part| self.weight_of(part)).sum()
    }

    #[inline(always)]
    fn weight_of(&self, part: Part) -> usize {
        match part.token {
            Token::Form(form) => self.form(form).build.size(),
            Token::Binder { count, .. } if self.binds_list(part.sort) => count as usize,
            Token::Int(number) => usize::from(number != 0),
            Token::String(text) => usize::from(text != Text::EMPTY),
            Token::Binder { .. } | Token::Atom(_) | Token::Hole { .. } => 0,
        }
    }

    pub(in crate::search) fn binds_list(&self, sort: SortId) -> bool {
        matches!(self.sort(sort).kind, Kind::Binder { is_list: true, .. })
    }

    pub(in crate::search) fn text(&self, text: Text) -> String {
        match text {
            Text::Mentioned(index) => self.literals.strings[index as usize].clone(),
            Text::Word { bits, length } => {
                let is_set = |index: u32| bits.checked_shr(index).unwrap_or(0) & 1 == 1;
                let letter = |index: u32| if is_set(index) { 'b' } else { 'a' };
                (0..length).map(letter).collect()
            }
        }
    }
}

impl Text {
    pub(in crate::search) const EMPTY: Text = Text::Word { bits: 0, length: 0 };
}
