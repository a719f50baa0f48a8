//! The code of the quick machine.
//!
//! A frame is a row of slots. They are taken from the left and given back from the right, so all
//! those before the one that an instruction writes have terms.

use kernel::AtomSort;

use super::coverage::Spot;
use super::terms::{Head, Heap, Term};
use crate::language::{ExprId, FunctionId, Primitive};

/// A claim, and all the functions that it calls.
pub(in crate::search) struct Program {
    pub(super) claim: Entry,
    /// The same, but it ends where a conclusion starts, and it neither records nor checks anything.
    pub(super) premise: Entry,
    pub(super) ops: Vec<Op>,
    /// Where each [`Entry`] starts.
    pub(super) entries: Vec<Address>,
    pub(super) closures: Vec<ClosureCode>,
    /// No frame has more slots.
    pub(super) most_slots: usize,
    /// It has only the constants.
    pub(super) heap: Heap,
    /// The head of each form of the grammar.
    pub(super) form_heads: Vec<Head>,
    /// Whether some case may pass the claim without coming to a conclusion.
    pub(in crate::search) has_premise: bool,
}

/// An index into [`Program::ops`].
pub(super) type Address = u32;
/// A place in a frame.
pub(super) type Slot = u32;
/// Stands for a function or a closure.
pub(super) type Entry = u32;

/// The body of a closure. Its frame starts with its arguments, and then what it has captured.
pub(super) struct ClosureCode {
    pub(super) entry: Entry,
    pub(super) function: FunctionId,
    pub(super) expr: ExprId,
}

/// What an instruction reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operand {
    Slot(Slot),
    Constant(Term),
}

/// One instruction. If it has a result, that goes `to` a slot.
pub(super) enum Op {
    Move {
        to: Slot,
        from: Operand,
    },
    /// Reads them all, and then writes them from `to` on.
    Gather {
        to: Slot,
        from: Box<[Operand]>,
    },
    Build {
        to: Slot,
        head: Head,
        parts: Box<[Operand]>,
    },
    New {
        to: Slot,
        sort: AtomSort,
    },
    /// Gives a new atom or a list of them, and in the next slot the body at those.
    Open {
        to: Slot,
        from: Slot,
        is_list: bool,
    },
    /// Unpacks the children of a term with this head, or jumps.
    Test {
        on: Slot,
        head: Head,
        to: Slot,
        arity: u32,
        otherwise: Address,
    },
    /// Does at once what a row of tests would.
    Switch {
        on: Slot,
        to: Slot,
        table: Box<Table>,
    },
    Jump(Address),
    JumpIf {
        on: Operand,
        truth: bool,
        target: Address,
    },
    /// Jumps if `sides[0] == sides[1]` is `truth`.
    JumpIfEqual {
        sides: [Operand; 2],
        truth: bool,
        target: Address,
    },
    Compare {
        to: Slot,
        sides: [Operand; 2],
        /// The result if they are equal.
        if_equal: bool,
    },
    Apply {
        to: Slot,
        primitive: Primitive,
        operands: Box<[Operand]>,
    },
    Substitute {
        to: Slot,
        substitution: Box<Substitution>,
    },
    Call {
        to: Slot,
        call: Call,
    },
    TailCall(Call),
    Return {
        result: Operand,
        /// How many the function has.
        parameters: u32,
    },
    Decide {
        to: Slot,
        question: Box<Question>,
    },
    /// `value` must not hold the atom, or any of the list.
    Confine {
        atoms: Operand,
        value: Operand,
    },
    Reach(Spot),
    /// The case has met the premise, and the claim now holds with nothing more to test.
    Settle,
    /// The case has met the premise, and the test of it starts here.
    Conclude,
    /// A `?` within that test has met `None`, so the case has not met the premise after all.
    Retract,
    /// Leaves the case to the plain evaluator.
    GiveUp,
}

/// Where a switch goes for each head.
pub(super) struct Table {
    pub(super) first: Head,
    /// For each head from the first on, a target and how many children to unpack.
    pub(super) rows: Vec<(Address, u32)>,
    pub(super) otherwise: Address,
}

/// A call of a function or a closure.
pub(super) struct Call {
    /// With none, the last of the arguments is a closure.
    pub(super) entry: Option<Entry>,
    /// The slot at which the callee's frame starts.
    pub(super) frame: Slot,
    pub(super) arguments: Box<[Operand]>,
    /// Whether the caller walks a term, as against helping one that does.
    pub(super) is_from_walk: bool,
}

/// Replacements that are made all at once.
pub(super) struct Substitution {
    pub(super) pairs: Vec<PairCode>,
    /// A term, and then the two sides of each pair.
    pub(super) operands: Box<[Operand]>,
}

/// What the two sides of one pair of a substitution are.
#[derive(Clone, Copy)]
pub(super) struct PairCode {
    pub(super) variable: Option<Head>,
    pub(super) is_of_lists: bool,
}

/// A call of a relation, or an `exists`.
pub(super) struct Question {
    pub(super) function: FunctionId,
    pub(super) expr: ExprId,
    /// Its arguments, or what it captures.
    pub(super) operands: Box<[Operand]>,
    /// Whether it stands directly under a `not`.
    pub(super) is_denied: bool,
}

impl Table {
    #[inline]
    pub(super) fn look_up(&self, head: Head) -> (Address, u32) {
        let row = self.rows.get(head.0.wrapping_sub(self.first.0) as usize);
        row.copied().unwrap_or((self.otherwise, 0))
    }
}
