//! What a search must be told of the program around it.

use std::cell::{RefCell, RefMut};
use std::rc::Rc;

use kernel::{Atom, AtomSort, Name, Value};

use super::relation::Relation;
use crate::budget::Budget;
use crate::language::{FunctionId, PairKind, Place, Primitive, Variable};
use crate::machine::{Code, Halt, Machine, Trace};
use crate::search::{SortId, Structure};

/// The relations of a program, and its sorts. The core language has no sorts, and a search asks for
/// one only when it must try the values of an unknown, or say what they can hold.
pub trait Definitions<'a>: SortsOfUnknowns {
    fn relation(&self, id: FunctionId) -> &'a Relation;
}

/// What a search asks about its unknowns.
pub trait SortsOfUnknowns {
    fn sort_of(&self, function: FunctionId, variable: Variable, instance: Instance) -> SortId;

    /// How `variable` is written.
    fn name_of(&self, function: FunctionId, variable: Variable) -> Name;

    /// The instance of the generic relation that is called at `call`, from within `caller`.
    fn instance_at(&self, call: Place, caller: Instance) -> Instance;

    /// The ways to make a value of `sort`, less the constructors that make none. Those of a sort
    /// parameter cannot be listed.
    fn structure(&self, sort: SortId) -> Option<Structure>;

    fn has_values(&self, sort: SortId) -> bool;

    /// Whether `sort` is known to have infinitely many values.
    fn is_endless(&self, sort: SortId) -> bool;

    fn can_hold(&self, sort: SortId, atoms: AtomSort) -> bool;

    /// The atoms that the running program can tell from all others.
    fn support(&self) -> Vec<Atom>;

    /// Whether it can tell those of this sort's supply apart too.
    fn uses_supply(&self, sort: AtomSort) -> bool;

    /// Whether a reader would take `name` to mean something else than an atom that was invented.
    fn is_taken(&self, name: &str) -> bool;
}

/// Stands for the sorts that a generic relation is used at. Only its maker knows which.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Instance(pub u32);

impl Instance {
    /// Each sort parameter is left open.
    pub const OPEN: Instance = Instance(0);
}

/// The machine, as a search uses it. All the searches for one question share it.
pub(super) trait Host {
    fn sorts(&self) -> &dyn SortsOfUnknowns;

    fn relation(&self, id: FunctionId) -> &Relation;

    fn code(&self, id: FunctionId) -> &Code;

    /// Does `job` on plain values.
    fn run(&self, job: Job<'_>, operands: &[Value], budget: &mut Budget<'_>)
    -> Result<Value, Halt>;

    /// The machine's trace, if it keeps one.
    fn trace(&self) -> Option<RefMut<'_, Trace>>;
}

/// What the machine can do to plain values. Each but the first says which function it is in.
pub(super) enum Job<'a> {
    Call(&'a Code),
    Apply(Primitive, FunctionId),
    Substitute(&'a [PairKind], FunctionId),
}

/// A machine that is lent to the searches for one question.
pub(super) struct Lent<'m, 'a> {
    definitions: Rc<dyn Definitions<'a> + 'a>,
    machine: RefCell<&'m mut Machine<'a>>,
}

impl<'m, 'a> Lent<'m, 'a> {
    pub(super) fn new(machine: &'m mut Machine<'a>) -> Lent<'m, 'a> {
        Lent {
            definitions: machine.definitions(),
            machine: RefCell::new(machine),
        }
    }
}

impl Host for Lent<'_, '_> {
    fn sorts(&self) -> &dyn SortsOfUnknowns {
        &*self.definitions
    }

    fn relation(&self, id: FunctionId) -> &Relation {
        self.machine.borrow_mut().relation(id)
    }

    fn code(&self, id: FunctionId) -> &Code {
        self.machine.borrow_mut().function(id)
    }

    fn trace(&self) -> Option<RefMut<'_, Trace>> {
        RefMut::filter_map(self.machine.borrow_mut(), |machine| machine.trace.as_mut()).ok()
    }

    fn run(
        &self,
        job: Job<'_>,
        operands: &[Value],
        budget: &mut Budget<'_>,
    ) -> Result<Value, Halt> {
        let mut machine = self.machine.borrow_mut();
        match job {
            Job::Call(code) => machine.run(code, operands, budget),
            Job::Apply(primitive, function) => {
                machine.operate(operands, budget, |machine, budget| {
                    machine.apply(primitive, operands.len(), function, budget)
                })
            }
            Job::Substitute(pairs, function) => machine.operate(operands, budget, |machine, _| {
                machine.substitute_all(pairs, function)
            }),
        }
    }
}
