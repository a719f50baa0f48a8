//! The code of the stack machine.

use kernel::{AtomSort, Name};
use la_arena::Arena;

use crate::exact::Exact;
use crate::language::{
    ExprId, Function, FunctionId, PairKind, Pattern, PatternId, Place, Primitive, Site, Variable,
};

/// One expression of a function, ready to run.
#[derive(PartialEq, Eq)]
pub struct Code {
    pub(super) id: FunctionId,
    pub(super) ops: Vec<Op>,
    pub(super) patterns: Arena<Pattern>,
    pub(super) closures: Vec<ClosureCode>,
    /// The size of a frame, which has a slot for each variable.
    pub(super) slots: usize,
    /// It is kept if a search may come to need it.
    pub(super) source: Option<Box<Source>>,
}

/// What code was compiled from, in the form that runs on partial values.
#[derive(PartialEq, Eq)]
pub(crate) struct Source {
    pub(crate) function: Function,
    pub(crate) body: ExprId,
    /// The same body, with its early returns.
    pub(crate) written_body: ExprId,
}

impl Code {
    pub(crate) fn id(&self) -> FunctionId {
        self.id
    }

    pub(crate) fn source(&self) -> &Source {
        self.source
            .as_deref()
            .expect("only code that kept its source is searched")
    }
}

/// The body of a closure. It lies among the instructions of its function, and has a frame like
/// that function's.
#[derive(PartialEq, Eq)]
pub(super) struct ClosureCode {
    pub(super) expr: ExprId,
    pub(super) start: Address,
    pub(super) parameters: Box<[Variable]>,
    pub(super) captured: Box<[Variable]>,
}

/// An index into [`Code::ops`].
pub(super) type Address = u32;

/// One instruction. Its operands are on the stack, the last on top.
#[derive(PartialEq, Eq)]
pub(super) enum Op {
    Push(Exact),
    Load(Variable),
    NewAtom {
        atom: Variable,
        name: Name,
        sort: AtomSort,
    },
    Apply {
        primitive: Primitive,
        operands: u32,
    },
    Call {
        function: FunctionId,
        arguments: u32,
        position: Position,
    },
    /// Searches for a derivation of `expr`, a call of a relation or an `exists`. The operands are
    /// its arguments, or what it captures.
    Decide {
        expr: ExprId,
        operands: u32,
    },
    /// An operand, and then two values for each of the pairs.
    Substitute(Box<[PairKind]>),
    /// Makes the closure with this index in [`Code::closures`].
    Close(u32),
    /// The closure is on top of its arguments.
    CallClosure {
        arguments: u32,
        position: Position,
    },
    Return,
    /// Takes the field of the top value and jumps, if it has one.
    Unwrap(Address),
    Hole(Place),
    /// Drops the count of [`Op::MatchAgain`] and the value below it, since a guard has held.
    Commit(Option<Site>),
    Jump(Address),
    JumpUnless(Address),
    /// Takes the top value apart, or leaves it and jumps.
    Match {
        pattern: PatternId,
        arm: Option<Site>,
        otherwise: Address,
    },
    /// The top value counts the ways in which the one below has been taken apart. Takes that apart
    /// in the next way, or drops the count and jumps.
    MatchAgain {
        pattern: PatternId,
        otherwise: Address,
    },
    /// The top value must not hold `atom`.
    Confine {
        atom: Variable,
        site: Site,
    },
}

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    /// It is the function's result, so a call there needs no frame of its own.
    Tail,
    Operand,
}
