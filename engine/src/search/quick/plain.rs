//! What the quick machine has the plain evaluator do, and the search for derivations.

use kernel::Value;

use super::Quick;
use super::code::Question;
use super::terms::{Bridge, Need, Shape, Stop, Term};
use crate::budget::Budget;
use crate::deep;
use crate::language::{FunctionId, Primitive};
use crate::machine::{Code, Halt, Machine};
use crate::rules::{self, Operand, PlainClosure};

/// A step of the plain evaluator takes about as long as this many of the quick machine.
pub(in crate::search) const STEPS_PER_PLAIN_STEP: u64 = 4;

const STEPS_TO_HAND_OVER: u64 = 100;

impl<'a, 'm: 'a> Quick<'a, 'm> {
    pub(super) fn apply_plainly(
        &mut self,
        primitive: Primitive,
        operands: &[Term],
    ) -> Result<Term, Stop> {
        let mut bridge = Bridge::default();
        let values = operands
            .iter()
            .map(|&it| self.heap.export(it, &mut bridge, 0));
        let values: Vec<Value> = values.collect::<Result<_, _>>()?;

        let function = self.claim.id();
        let result = self.plainly(u64::MAX, |machine, budget| {
            machine.operate(&values, budget, |machine, budget| {
                machine.apply(primitive, values.len(), function, budget)
            })
        })?;
        self.heap.import(&result, &mut bridge)
    }

    pub(super) fn decide(&mut self, question: &Question, operands: &[Term]) -> Result<bool, Stop> {
        for &operand in operands {
            if !question.is_denied && self.heap.has_hole(operand, 0)? {
                return Err(Stop::Need(Need::Derivation));
            }
        }
        let operands = self.export_operands(operands, &mut Bridge::default())?;
        let code = self.code_of(question.function);
        self.plainly(u64::MAX, |machine, budget| {
            rules::decide(code, question.expr, &operands, machine, budget)
        })
    }

    pub(super) fn export_operands(
        &mut self,
        terms: &[Term],
        bridge: &mut Bridge,
    ) -> Result<Vec<Operand<'a>>, Stop> {
        let mut operands = Vec::new();
        for &term in terms {
            let head = self.heap.head(term);
            let Shape::Closure(index) = self.heap.shape(head) else {
                operands.push(Operand::Value(self.heap.export(term, bridge, 0)?));
                continue;
            };
            let captured: Vec<Term> = self.heap.children(term).collect();
            let closure = &self.program.closures[index as usize];
            operands.push(Operand::Closure(PlainClosure {
                function: &self.code_of(closure.function).source().function,
                expr: closure.expr,
                captured: deep(|| self.export_operands(&captured, bridge))?,
            }));
        }
        Ok(operands)
    }

    pub(super) fn code_of(&mut self, function: FunctionId) -> &'a Code {
        if function == self.claim.id() {
            return self.claim;
        }
        self.machine.function(function)
    }

    /// Does `work` on the steps that the run has left, or on `most_steps` plain ones if that is less.
    pub(super) fn plainly<T>(
        &mut self,
        most_steps: u64,
        work: impl FnOnce(&mut Machine<'m>, &mut Budget<'a>) -> Result<T, Halt>,
    ) -> Result<T, Stop> {
        let left = self.heap.most_steps.saturating_sub(self.heap.steps);
        let mut budget = self
            .budget
            .apart(most_steps.min(left / STEPS_PER_PLAIN_STEP));
        let result = work(self.machine, &mut budget);
        self.heap.steps += STEPS_TO_HAND_OVER + budget.spent() * STEPS_PER_PLAIN_STEP;
        result.map_err(|halt| match halt {
            Halt::OutOfFuel => Stop::TooLong,
            _ => Stop::Unsure,
        })
    }
}
