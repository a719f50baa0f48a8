//! The variables of frames.

use super::{Change, Heap, Span, Term};
use crate::language::Variable;

impl Heap {
    /// Room for the `count` variables of a frame.
    #[inline]
    pub(in crate::rules) fn new_slots(&mut self, count: u32) -> Span {
        let start = self.slots.len();
        self.slots.extend(std::iter::repeat_n(None, count as usize));
        self.steps += u64::from(count / 8);
        Span::from(start, &self.slots)
    }

    #[inline]
    pub(in crate::rules) fn slots(&self, frame: Span) -> &[Option<Term>] {
        &self.slots[frame.range()]
    }

    #[inline]
    pub(in crate::rules) fn slot(&self, frame: Span, variable: Variable) -> Option<Term> {
        self.slots[(frame.start + variable.0) as usize]
    }

    #[inline]
    pub(in crate::rules) fn read(&self, frame: Span, variable: Variable) -> Term {
        self.slot(frame, variable)
            .expect("a variable is set before it is read")
    }

    /// Sets a variable of a frame that is newer than any mark which is still needed.
    #[inline]
    pub(in crate::rules) fn initialize(&mut self, frame: Span, variable: Variable, term: Term) {
        self.slots[(frame.start + variable.0) as usize] = Some(term);
    }

    /// Sets the first variables of such a frame.
    pub(in crate::rules) fn fill(&mut self, frame: Span, terms: &[Term]) {
        for (slot, &term) in self.slots[frame.range()].iter_mut().zip(terms) {
            *slot = Some(term);
        }
    }

    pub(in crate::rules) fn assign(&mut self, frame: Span, variable: Variable, term: Term) {
        self.initialize(frame, variable, term);
        let slot = frame.start + variable.0;
        self.trail.push(Change::Assigned { slot });
    }
}
