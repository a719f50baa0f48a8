//! Closures, as values on the stack.
//!
//! One is a tuple: which code it is in, its index there, and what it has captured. The sorts keep
//! it from all operations on values.

use kernel::{Value, View};
use smallvec::SmallVec;

use super::Machine;
use super::code::{Address, Code};
use super::primitives::number;
use crate::language::FunctionId;

/// Stands for the code that the run started with, which no [`FunctionId`] finds.
const IN_ENTRY: i64 = -1;

impl<'a> Machine<'a> {
    /// The closure with this `index` in `code`, whose frame starts at `frame`.
    pub(super) fn close(&self, code: &Code, entry: &Code, index: u32, frame: usize) -> Value {
        let home = if std::ptr::eq(code, entry) {
            IN_ENTRY
        } else {
            code.id.0.into()
        };
        let captured = code.closures[index as usize].captured.iter();
        let captured = captured.map(|it| self.stack[frame + it.0 as usize].clone());
        let place = [home.into(), i64::from(index).into()];
        Value::tuple(place.into_iter().chain(captured))
    }

    /// Turns the arguments from `frame` on into a frame for `closure`. Gives its code, and where in
    /// that it starts.
    pub(super) fn enter_closure<'c>(
        &mut self,
        closure: &Value,
        entry: &'c Code,
        frame: usize,
    ) -> (&'c Code, Address)
    where
        'a: 'c,
    {
        let View::Tuple([home, index, captured @ ..]) = closure.view() else {
            unreachable!("only a closure has the sort of a function")
        };
        let code = match number(home) {
            IN_ENTRY => entry,
            id => self.function(FunctionId(id as u32)),
        };
        let closure = &code.closures[number(index) as usize];

        let arguments: SmallVec<[Value; 4]> = self.stack.drain(frame..).collect();
        self.stack.resize(frame + code.slots, false.into());
        let values = arguments.into_iter().chain(captured.iter().cloned());
        let variables = closure.parameters.iter().chain(&closure.captured);
        for (variable, value) in variables.zip(values) {
            self.stack[frame + variable.0 as usize] = value;
        }
        (code, closure.start)
    }
}
