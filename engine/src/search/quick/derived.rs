//! Fills the holes in a call of a relation from a random derivation of it.

use fastrand::Rng;
use kernel::{Atom, Value, View};

use super::Quick;
use super::code::Op;
use super::terms::{Bridge, Hole, Shape, Stop, Term};
use crate::rules::{self, Sampling, as_blank};
use crate::search::cases::Kind;
use crate::search::chance::{index_below, one_in};

/// The steps that a derivation has: some to start with, some for each step that it took to hand over
/// the operands, and some for each constructor that the holes have room for.
const STEPS_TO_START: u64 = 1000;
const STEPS_PER_EXPORTED: u64 = 70;
const STEPS_PER_ROOM: u64 = 200;

/// The bringing back of the values of one derivation.
struct Answer<'a> {
    bridge: Bridge,
    /// The hole for each blank that has one.
    holes: Vec<Option<Term>>,
    rng: &'a mut Rng,
}

impl Quick<'_, '_> {
    /// The run stands before a call that has holes. If this succeeds, it stands after it.
    pub(super) fn derive_at_random(&mut self, rng: &mut Rng) -> bool {
        let program = self.program;
        let Op::Decide { to, question } = &program.ops[self.at.next as usize] else {
            unreachable!("nothing else needs a derivation")
        };
        let frame = self.at.frame as usize;
        let terms: Vec<Term> = self.read_all(frame, &question.operands);
        let mut bridge = Bridge::with_blanks();
        let before = self.heap.steps;
        let Ok(operands) = self.export_operands(&terms, &mut bridge) else {
            return false;
        };
        let exported = self.heap.steps - before;
        let holes = bridge.holes.take().unwrap_or_default();

        let mut sorts = Vec::new();
        let mut room = 0;
        for hole in holes.iter().map(|&it| self.heap.hole(it)) {
            sorts.push(hole.sort);
            room += hole.room;
        }
        let sampling = Sampling {
            blanks: &sorts,
            seed: rng.u64(..),
            size: room + rng.u32(..4),
        };
        let code = self.code_of(question.function);
        let most_steps =
            STEPS_TO_START + STEPS_PER_EXPORTED * exported + STEPS_PER_ROOM * u64::from(room);
        let values = self.plainly(most_steps, |machine, budget| {
            Ok(rules::sample(
                code,
                question.expr,
                &operands,
                &sampling,
                machine,
                budget,
            ))
        });
        let Ok(Some(values)) = values else {
            return false;
        };

        let mut answer = Answer {
            bridge,
            holes: holes.iter().copied().map(Some).collect(),
            rng,
        };
        for (index, (&hole, value)) in holes.iter().zip(&values).enumerate() {
            if as_blank(value) != Some(index) {
                let Ok(term) = self.bring_back(value, self.heap.hole(hole), &mut answer, 0) else {
                    return false;
                };
                self.heap.fill(hole, term);
            }
        }
        self.write(frame, *to, Term::TRUE);
        self.at.next += 1;
        true
    }

    /// The term for `value`, in the place of `hole`.
    fn bring_back(
        &mut self,
        value: &Value,
        hole: Hole,
        answer: &mut Answer<'_>,
        depth: u32,
    ) -> Result<Term, Stop> {
        let depth = self.heap.descend(depth)?;
        if let Some(number) = as_blank(value) {
            if answer.holes.len() <= number {
                answer.holes.resize(number + 1, None);
            }
            let room = u32::from(one_in(4, answer.rng));
            let new = || self.hole_within(hole, hole.sort, room);
            return Ok(*answer.holes[number].get_or_insert_with(new));
        }

        let (shape, parts): (Shape, Vec<&Value>) = match value.view() {
            View::Atom(atom) => return Ok(self.bring_back_atom(atom, answer)),
            View::Abstraction(binder, body) => {
                return self.bring_back_body(&[binder], body, hole, answer, depth);
            }
            View::ListAbstraction(list) => {
                let binders: Vec<Atom> = list.atoms().collect();
                return self.bring_back_body(&binders, list.body(), hole, answer, depth);
            }
            View::Construct(constructor, fields) => {
                (Shape::Construct(constructor), fields.iter().collect())
            }
            View::Tuple(parts) => (Shape::Tuple, parts.iter().collect()),
            View::Cons(first, rest) => (Shape::Cons, vec![first, rest]),
            _ => return self.heap.import(value, &mut Bridge::default()),
        };

        let head = self.heap.head_for(shape, parts.len());
        let form = self.form_with(hole.sort, head).ok_or(Stop::Unsure)?;
        let mut fields = Vec::new();
        for (part, &sort) in parts.into_iter().zip(&self.grammar.form(form).fields) {
            fields.push(self.bring_back(part, Hole { sort, ..hole }, answer, depth)?);
        }
        Ok(self.build(head, &fields))
    }

    fn bring_back_body(
        &mut self,
        binders: &[Atom],
        value: &Value,
        hole: Hole,
        answer: &mut Answer<'_>,
        depth: u32,
    ) -> Result<Term, Stop> {
        let Kind::Binder {
            atoms,
            body,
            is_list,
        } = self.grammar.sort(hole.sort).kind
        else {
            unreachable!("a derivation is well sorted")
        };
        let outer = answer.bridge.paired();
        let (atoms, hole) = self.under_new_binders(hole, atoms, binders.len());
        for (&atom, &binder) in atoms.iter().zip(binders) {
            answer.bridge.pair(atom, binder);
        }
        let body = self.bring_back(value, Hole { sort: body, ..hole }, answer, depth)?;
        answer.bridge.forget(outer..outer + atoms.len());
        Ok(self.bind(&atoms, body, is_list))
    }

    /// One that the derivation has made up is one of those that any case may have.
    fn bring_back_atom(&mut self, atom: Atom, answer: &mut Answer<'_>) -> Term {
        if let Some(term) = answer.bridge.term_for(atom) {
            return term;
        }
        if atom.scope().is_some() || atom.supply_number().is_some() {
            return self.heap.named_atom(atom);
        }
        let invented = &self.free.invented[self.grammar.index_of_atoms(atom.sort())];
        let term = invented[index_below(invented.len(), answer.rng)];
        answer.bridge.pair(term, atom);
        term
    }
}
