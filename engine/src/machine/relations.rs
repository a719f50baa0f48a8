//! Where the machine hands a question to the search for derivations, and what it does for that
//! search in turn.

use std::rc::Rc;

use kernel::Value;

use super::{Code, Halt, Machine};
use crate::budget::Budget;
use crate::language::{ExprId, FunctionId};
use crate::rules::{Definitions, Operand, Relation};
use crate::{deep, rules};

impl<'a> Machine<'a> {
    /// A machine that can run relations and `exists` too.
    pub fn with_definitions(mut self, definitions: impl Definitions<'a> + 'a) -> Machine<'a> {
        self.definitions = Some(Rc::new(definitions));
        self
    }

    pub(crate) fn definitions(&self) -> Rc<dyn Definitions<'a> + 'a> {
        let definitions = self.definitions.clone();
        definitions.expect("a machine that meets a search has been given definitions")
    }

    #[inline]
    pub(crate) fn relation(&mut self, id: FunctionId) -> &'a Relation {
        if let Some(known) = self.relations.get(&id) {
            return known;
        }
        let relation = self.definitions().relation(id);
        self.relations.insert(id, relation);
        relation
    }

    /// Takes the `count` operands of `expr` off the stack, and says whether it holds.
    pub(super) fn decide(
        &mut self,
        code: &Code,
        entry: &Code,
        expr: ExprId,
        count: usize,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Halt> {
        let values = self.stack.split_off(self.stack.len() - count);
        let operands: Vec<Operand<'_>> = values.iter().map(|it| self.operand(it, entry)).collect();

        // The search may start runs of its own.
        let stack = std::mem::take(&mut self.stack);
        let truth = deep(|| rules::decide(code, expr, &operands, self, budget));
        self.stack = stack;
        truth
    }

    /// Does one `operation`, which takes its `operands` off the stack.
    pub(crate) fn operate<'b>(
        &mut self,
        operands: &[Value],
        budget: &mut Budget<'b>,
        operation: impl FnOnce(&mut Self, &mut Budget<'b>) -> Result<Value, Halt>,
    ) -> Result<Value, Halt> {
        self.stack.clear();
        self.stack.extend_from_slice(operands);
        let before = kernel::work_done();
        let result = operation(self, budget);
        budget.charge(kernel::work_done() - before);
        result
    }
}
