//! Capture-avoiding substitution in a partial value, one layer at a time.

use kernel::Atom;

use crate::language::{PairKind, Place, Primitive};
use crate::machine::Halt;
use crate::rules::definitions::Job;
use crate::rules::search::constraints::Trial;
use crate::rules::search::goal::{Goal, Origin, Replacement, Task};
use crate::rules::search::{Search, Solving};
use crate::rules::terms::{Cause, Head, Source, Span, Term, Terms, UnknownId};

/// Why the pairs of a substitution cannot be listed.
enum Unlisted {
    Waits(UnknownId),
    Halts(Halt),
}

impl From<UnknownId> for Unlisted {
    fn from(unknown: UnknownId) -> Unlisted {
        Unlisted::Waits(unknown)
    }
}

impl<'s> Search<'s> {
    /// The `operands` are what is substituted in, and then the two sides of each pair.
    pub(super) fn start_substitution(
        &mut self,
        goal: Goal<'s>,
        kinds: &[PairKind],
        operands: &[Term],
        target: Term,
    ) -> Solving<'s> {
        if operands.iter().all(|&it| self.is_plain(it)) {
            let function = self.frame(goal.origin).function.id;
            let job = match kinds {
                [
                    PairKind {
                        variable,
                        lists: None,
                    },
                ] => Job::Apply(Primitive::Substitute(*variable), function),
                _ => Job::Substitute(kinds, function),
            };
            return self.compute(goal, job, operands, target);
        }

        match self.list_pairs(kinds, &operands[1..], goal.origin) {
            Ok(pairs) => {
                let start = self.replacements.len();
                self.replacements.extend(pairs);
                let replacements = Span::from(start, &self.replacements);
                let task = Task::Substitute {
                    operand: operands[0],
                    replacements,
                    target,
                };
                self.substitute(task.at(goal.origin), operands[0], replacements, target)
            }
            Err(Unlisted::Waits(unknown)) => self.wait_for(goal, unknown),
            Err(Unlisted::Halts(halt)) => self.halt_at(halt, target, goal.origin),
        }
    }

    fn list_pairs(
        &mut self,
        kinds: &[PairKind],
        sides: &[Term],
        at: Origin,
    ) -> Result<Vec<Replacement>, Unlisted> {
        let mut pairs = Vec::new();
        for (kind, &[old, new]) in kinds.iter().zip(sides.as_chunks().0) {
            let mut olds = vec![old];
            let mut news = vec![new];
            if let Some(site) = kind.lists {
                olds = self.elements(old)?;
                news = self.elements(new)?;
                if olds.len() != news.len() {
                    let function = self.frame(at).function.id;
                    return Err(Unlisted::Halts(Halt::LengthMismatch {
                        place: Place { function, site },
                        atoms: olds.len(),
                        replacements: news.len(),
                    }));
                }
            }
            for (old, term) in olds.into_iter().zip(news) {
                pairs.push(Replacement {
                    variable: kind.variable,
                    atom: self.heap.atom(old)?,
                    term,
                });
            }
        }
        Ok(pairs)
    }

    fn elements(&mut self, list: Term) -> Result<Vec<Term>, UnknownId> {
        let (elements, rest) = self.heap.spine(list);
        self.heap.head(rest)?;
        Ok(elements)
    }

    pub(in crate::rules::search) fn substitute(
        &mut self,
        goal: Goal<'s>,
        operand: Term,
        span: Span,
        target: Term,
    ) -> Solving<'s> {
        let pairs = self.replacements[span.range()].to_vec();
        let operand = self.heap.resolve(operand);
        let head = self.heap.head(operand);
        let is_settled = head.is_err() || self.heap.unknown_in(operand).is_none();
        if is_settled
            && pairs
                .iter()
                .all(|it| matches!(self.try_fresh(it.atom, operand), Trial::Holds))
        {
            return Ok(self.heap.unify(operand, target)?);
        }

        let result = match head.and_then(|head| Ok((head, self.replaced(operand, head, &pairs)?))) {
            Err(unknown) => return self.wait_for(goal, unknown),
            Ok((_, Some(replacement))) => replacement,
            Ok((Head::Atom | Head::Int(_) | Head::Bool(_) | Head::String | Head::Nil, None)) => {
                operand
            }
            Ok((head @ (Head::Abstraction | Head::Binders(_)), None)) => {
                let (atoms, body) = self.open(operand)?;
                self.avoid_capture(&atoms, &pairs)?;
                let body = self.substitute_later(body, span, goal.origin);
                match head {
                    Head::Abstraction => self.heap.abstraction(atoms[0], body),
                    _ => self.heap.list_abstraction(&atoms, body),
                }
            }
            Ok((head, None)) => {
                let children = self.heap.children(operand).into_iter();
                let results: Terms = children
                    .map(|it| self.substitute_later(it, span, goal.origin))
                    .collect();
                self.heap.node(head, &results)
            }
        };
        Ok(self.heap.unify(result, target)?)
    }

    /// What takes the place of the whole `operand`. Of the pairs for one atom, the first counts.
    fn replaced(
        &mut self,
        operand: Term,
        head: Head,
        pairs: &[Replacement],
    ) -> Result<Option<Term>, UnknownId> {
        let (variable, inner) = match head {
            Head::Atom => (None, operand),
            Head::Construct(constructor)
                if pairs.iter().any(|it| it.variable == Some(constructor)) =>
            {
                (Some(constructor), self.heap.child(operand, 0))
            }
            _ => return Ok(None),
        };
        if self.heap.head_of(inner)? != Head::Atom {
            return Ok(None);
        }

        let atom = self.heap.atom(inner)?;
        let first = pairs.iter().find(|it| it.atom == atom);
        Ok(first.filter(|it| it.variable == variable).map(|it| it.term))
    }

    fn avoid_capture(&mut self, binders: &[Atom], pairs: &[Replacement]) -> Solving<'s> {
        for &binder in binders {
            for pair in pairs {
                self.heap.require_fresh(binder, pair.term, Cause::BINDER)?;
            }
        }
        Ok(())
    }

    /// Gives the unknown that stands for the result.
    fn substitute_later(&mut self, operand: Term, replacements: Span, at: Origin) -> Term {
        let target = self.heap.unknown(Source::Result);
        let task = Task::Substitute {
            operand,
            replacements,
            target,
        };
        self.agenda.add(task.at(at));
        target
    }
}
