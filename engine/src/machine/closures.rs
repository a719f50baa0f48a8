//! Closures, as values on the stack.
//!
//! One is a constructor that no program can write, around which code it is in, its index there, and what it has captured. The sorts keep
//! it from all operations on values.

use kernel::{Constructor, Value, View};
use smallvec::SmallVec;

use super::Machine;
use super::code::{Address, Code};
use super::primitives::number;
use crate::deep;
use crate::language::FunctionId;
use crate::rules::{Operand, PlainClosure};

/// Stands for the code that the run started with, which no [`FunctionId`] finds.
const IN_ENTRY: i64 = -1;

fn constructor() -> Constructor {
    Constructor::new("fun", 0)
}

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
        Value::construct(constructor(), place.into_iter().chain(captured))
    }

    /// `value` as a search takes it, which has closures of its own kind.
    pub(super) fn operand<'c>(&mut self, value: &Value, entry: &'c Code) -> Operand<'c>
    where
        'a: 'c,
    {
        match value.view() {
            View::Construct(found, [home, index, captured @ ..]) if found == constructor() => {
                let code = self.home(home, entry);
                let captured = captured.iter().map(|it| deep(|| self.operand(it, entry)));
                Operand::Closure(PlainClosure {
                    function: &code.source().function,
                    expr: code.closures[number(index) as usize].expr,
                    captured: captured.collect(),
                })
            }
            _ => Operand::Value(value.clone()),
        }
    }

    fn home<'c>(&mut self, home: &Value, entry: &'c Code) -> &'c Code
    where
        'a: 'c,
    {
        match number(home) {
            IN_ENTRY => entry,
            id => self.function(FunctionId(id as u32)),
        }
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
        let View::Construct(_, [home, index, captured @ ..]) = closure.view() else {
            unreachable!("only a closure has the sort of a function")
        };
        let code = self.home(home, entry);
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
