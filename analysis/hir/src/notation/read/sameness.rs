//! Whether two readings spell one term. Each term is known by a fingerprint.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use rustc_hash::FxHashMap;
use syntax::deep;

use super::reading::{Child, LinkId, PhraseId, PhraseKind, Reading, Role};
use crate::notation::{Filling, Grammar, Notation, Shape};

/// The fingerprints so far. Only phrases that meet a rival need one.
pub(super) struct Terms<'a> {
    grammar: &'a Grammar,
    known: FxHashMap<PhraseId, u64>,
    /// How many children have been looked at.
    pub(super) work: usize,
}

impl<'a> Terms<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Terms<'a> {
        Terms {
            grammar,
            known: FxHashMap::default(),
            work: 0,
        }
    }

    pub(super) fn of_phrase(&mut self, reading: &Reading, id: PhraseId) -> u64 {
        if let Some(&known) = self.known.get(&id) {
            return known;
        }
        let phrase = reading.phrase(id);
        let children = reading.children(id);
        self.work += children.len();
        let term = deep(|| match phrase.kind {
            PhraseKind::Operand => fingerprint(phrase.tokens.start),
            PhraseKind::Group => self.of_phrase(reading, children[0].phrase),
            PhraseKind::Substitution => self.of_children(reading, &children),
            PhraseKind::Notation(index) => {
                let notation = &self.grammar.notations[index];
                self.of_shape(reading, notation, &notation.head, &children)
            }
        });
        self.known.insert(id, term);
        term
    }

    /// That of the first steps through a form.
    pub(super) fn of_steps(&mut self, reading: &Reading, last: LinkId) -> u64 {
        let children = reading.children_up_to(Some(last));
        self.work += children.len();
        self.of_children(reading, &children)
    }

    fn of_children(&mut self, reading: &Reading, children: &[Child]) -> u64 {
        let each = |it: &Child| (it.hole, it.role, self.of_phrase(reading, it.phrase));
        fingerprint(children.iter().map(each).collect::<Vec<_>>())
    }

    fn of_shape(
        &mut self,
        reading: &Reading,
        notation: &Notation,
        shape: &Shape,
        children: &[Child],
    ) -> u64 {
        let binders = shape.binders().iter();
        let mut parts: Vec<u64> = binders
            .map(|&it| self.of_hole(reading, notation, it, children))
            .collect();
        for part in shape.parts() {
            parts.push(self.of_shape(reading, notation, part, children));
        }

        match shape {
            Shape::Hole(index) => self.of_hole(reading, notation, *index, children),
            Shape::Ascribed(..) => parts[0],
            Shape::Nil => NIL,
            Shape::Cons(..) => cons(parts[0], parts[1]),
            Shape::Literal(literal) => fingerprint(literal),
            Shape::Construct { constructor, .. } => fingerprint((constructor, parts)),
            Shape::Call { callee, .. } => fingerprint((callee, parts)),
            Shape::Tuple(_)
            | Shape::Abstraction(..)
            | Shape::ListAbstraction(..)
            | Shape::AbstractAll(..) => fingerprint((discriminant(shape), parts)),
        }
    }

    fn of_hole(
        &mut self,
        reading: &Reading,
        notation: &Notation,
        hole: usize,
        children: &[Child],
    ) -> u64 {
        let is_list = notation.holes[hole].filling != Filling::One;
        let mut term = NIL;
        for child in children.iter().rev().filter(|it| it.hole == hole) {
            let own = self.of_phrase(reading, child.phrase);
            term = if is_list && child.role != Role::Rest {
                cons(own, term)
            } else {
                own
            };
        }
        term
    }
}

const NIL: u64 = 0;

fn cons(first: u64, rest: u64) -> u64 {
    fingerprint(("::", first, rest))
}

fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
