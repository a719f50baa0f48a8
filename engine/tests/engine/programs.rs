//! Pieces of programs that the tests share.

use kernel::{Atom, AtomSort, Constructor, Value};
use nominal_engine::language::{Expr, ExprId, Function, FunctionId, Variable};
use nominal_engine::{Budget, Machine};

pub(crate) const MAIN: FunctionId = FunctionId(1);

pub(crate) fn budget(steps: u64) -> Budget<'static> {
    Budget::new(steps, || {})
}

/// A machine for programs that call nothing.
pub(crate) fn machine() -> Machine<'static> {
    Machine::new(|id| panic!("{id:?} was called"))
}

pub(crate) fn atom(name: &str) -> Atom {
    Atom::new(name, AtomSort::DEFAULT)
}

pub(crate) fn constructor(name: &str) -> Constructor {
    Constructor::new(name, 1)
}

pub(crate) fn var(name: &str) -> Value {
    Value::construct(constructor("Var"), [atom(name).into()])
}

pub(crate) fn variable(function: &mut Function, number: u32) -> ExprId {
    function.add(Expr::Variable(Variable(number)))
}
