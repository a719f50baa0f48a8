//! The features that a case has by its shape: the fields that lie between a binder and a use of its
//! atom.
//!
//! A substitution that forgets a field runs no code there, so no branch can lead a search to it.

use smallvec::SmallVec;

use crate::search::cases::{CaseAtom, Grammar, Part, Token};
use crate::search::quick::{Coverage, Spot};

/// A walk through one case.
struct Walk<'a> {
    grammar: &'a Grammar,
    coverage: &'a mut Coverage,
    parts: std::slice::Iter<'a, Part>,
    /// The fields that lead to the next part, each as a number for its form and its index.
    path: SmallVec<[u32; 32]>,
    /// For each name in scope, how many of those lead to its binder.
    depths: SmallVec<[usize; 16]>,
    steps: u64,
}

/// Adds those of `case`, and gives the steps that this has taken.
pub(super) fn cover_uses(grammar: &Grammar, case: &[Part], coverage: &mut Coverage) -> u64 {
    let mut walk = Walk {
        grammar,
        coverage,
        parts: case.iter(),
        path: SmallVec::new(),
        depths: SmallVec::new(),
        steps: 2 * case.len() as u64,
    };
    walk.next_part();
    walk.steps
}

impl Walk<'_> {
    fn next_part(&mut self) {
        let part = *self.parts.next().expect("a case has all its parts");
        match part.token {
            Token::Form(form) => {
                for index in 0..self.grammar.arity(part) as u32 {
                    self.path.push(form.0 << 4 | index & 15);
                    self.next_part();
                    self.path.pop();
                }
            }
            Token::Binder { name, count } => {
                self.depths.resize((name + count) as usize, self.path.len());
                self.next_part();
                self.depths.truncate(name as usize);
            }
            Token::Atom(CaseAtom::Bound(name)) => {
                let (above, between) = self.path.split_at(self.depths[name as usize]);
                let &binder = above.last().expect("a case is a tuple");
                for &field in between {
                    self.coverage.add(Spot::Use(binder), field);
                }
                self.steps += between.len() as u64;
            }
            Token::Atom(_) | Token::Int(_) | Token::String(_) | Token::Hole { .. } => {}
        }
    }
}
