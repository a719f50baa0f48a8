//! Sorts the parts of a case into classes, by what the premise makes of them. Most often that is
//! their type, so one part of a class can stand for another.

use std::num::NonZero;

use rustc_hash::FxHashMap;

use super::Quick;
use super::code::{Call, Entry};
use super::run::CLASSIFYING;
use super::terms::Term;
use crate::search::cases::{Part, Token};
use crate::search::chance::mix;

/// Results that differ only further down are taken to be the same.
const DEPTH_OF_RESULTS: u32 = 6;

/// A hash of a sort, a function, and what that gives for a part of that sort.
pub(in crate::search) type Class = NonZero<u32>;

/// The calls of one run that are given a part of the case.
#[derive(Default)]
pub(super) struct Calls {
    /// The index of each part, by its term.
    parts: FxHashMap<Term, usize>,
    /// One for each caller that waits.
    open: Vec<Option<(usize, Entry)>>,
    /// Those that have returned, but for those that have only given a truth value.
    closed: Vec<(usize, Entry, Term)>,
}

impl Quick<'_, '_> {
    /// The class of each part of `case`, if it has one.
    pub(in crate::search) fn classify(
        &mut self,
        case: &[Part],
        most_steps: u64,
    ) -> Vec<Option<Class>> {
        let mut classes = vec![None; case.len()];
        let Ok(whole) = self.load(case, most_steps) else {
            return classes;
        };
        self.calls = Calls::default();
        self.number_parts(whole, case, &mut 0);
        self.start(self.program.premise, whole);
        self.resume::<CLASSIFYING>().ok();

        // The function that is given the most parts is the likeliest to be a type checker.
        let mut closed = std::mem::take(&mut self.calls.closed);
        let mut counts: FxHashMap<Entry, usize> = FxHashMap::default();
        for &(_, entry, _) in &closed {
            *counts.entry(entry).or_default() += 1;
        }
        closed.sort_by_key(|(_, entry, _)| counts[entry]);
        let chosen: FxHashMap<usize, (Entry, Term)> = closed
            .into_iter()
            .map(|(index, entry, result)| (index, (entry, result)))
            .collect();
        for (index, (entry, result)) in chosen {
            let outline = self.outline(result, DEPTH_OF_RESULTS);
            classes[index] =
                NonZero::new(mix(mix(outline, entry.into()), case[index].sort.0 as u64) as u32);
        }
        self.heap.steps += 16 * case.len() as u64;
        classes
    }

    /// `term` is the part at `index`. Moves that past all the parts inside it.
    fn number_parts(&mut self, term: Term, case: &[Part], index: &mut usize) {
        let part = case[*index];
        if self.heap.head(term).is_data() {
            self.calls.parts.insert(term, *index);
        }
        *index += 1;
        if let Token::Binder { .. } = part.token {
            return self.number_parts(self.heap.binders_and_body(term).1, case, index);
        }
        for child in 0..self.grammar.arity(part) as u32 {
            self.number_parts(self.heap.child(term, child), case, index);
        }
    }

    /// The arguments of `call` are in the frame that starts at `frame`.
    pub(super) fn note_call(&mut self, call: &Call, frame: u32) {
        let arguments = &self.stack[frame as usize..][..call.arguments.len()];
        let part = arguments.iter().find_map(|it| self.calls.parts.get(it));
        self.calls.open.push(part.copied().zip(call.entry));
    }

    pub(super) fn note_return(&mut self, result: Term) {
        if let Some(Some((part, entry))) = self.calls.open.pop()
            && !matches!(result, Term::TRUE | Term::FALSE)
        {
            self.calls.closed.push((part, entry, result));
        }
    }

    /// A hash of the heads of `term`, down to `depth`.
    fn outline(&mut self, term: Term, depth: u32) -> u64 {
        const WIDEST: u32 = 3;
        self.heap.steps += 1;
        let head = self.heap.head(term);
        let mut hash = u64::from(head.0);
        for index in (0..self.heap.arity(head).min(WIDEST)).filter(|_| depth > 0) {
            let child = self.outline(self.heap.child(term, index), depth - 1);
            hash = mix(mix(0, hash), child);
        }
        hash
    }
}
