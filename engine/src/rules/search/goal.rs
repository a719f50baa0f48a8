//! Goals, and the uses of rules and functions that they come from.

use kernel::{Atom, Constructor};

use crate::language::{ExprId, Function};
use crate::rules::definitions::Instance;
use crate::rules::findings::Part;
use crate::rules::relation::{Relation, Rule, RuleName};
use crate::rules::terms::{Span, Term};

/// Something that must be done for a branch to succeed.
#[derive(Clone, Copy)]
pub(super) struct Goal<'s> {
    pub(super) task: Task<'s>,
    pub(super) origin: Origin,
    /// How often it has been put off.
    pub(super) delays: u8,
}

/// What a goal is to do. Where there is a `target`, an expression's value must unify with it.
#[derive(Clone, Copy)]
pub(super) enum Task<'s> {
    Derive(Call<'s>),
    /// Starts on the goals of a query.
    Premises(&'s Rule),
    /// Finishes `expr`, whose operands have been evaluated as far as they can be.
    Apply {
        expr: ExprId,
        operands: Span,
        target: Term,
    },
    /// Goes on with the branch of the `if` at `expr` that `condition` picks.
    Branch {
        expr: ExprId,
        condition: Term,
        target: Term,
    },
    Either(Either),
    Arms(Arms),
    Substitute {
        operand: Term,
        /// Among the search's replacements.
        replacements: Span,
        target: Term,
    },
    Differ(Term, Term),
    /// Waits to know which atom it is about.
    Fresh {
        atom: Term,
        term: Term,
    },
    /// Makes each element of `list` a new atom, as it comes to be.
    NewAtoms {
        list: Term,
        name: &'s RuleName,
    },
    /// A computation has met the error with this index. It never has a value.
    Halted {
        halt: u32,
        target: Term,
    },
}

/// A relation, with the arguments that it must hold of.
#[derive(Clone, Copy)]
pub(super) struct Call<'s> {
    pub(super) relation: &'s Relation,
    pub(super) arguments: Span,
    pub(super) instance: Instance,
}

/// `left or right`: the first must be true, or else the second must be `truth`.
#[derive(Clone, Copy)]
pub(super) struct Either {
    pub(super) left: ExprId,
    pub(super) right: ExprId,
    pub(super) truth: bool,
}

/// A `match`, from one way of one arm on.
#[derive(Clone, Copy)]
pub(super) struct Arms {
    pub(super) expr: ExprId,
    pub(super) scrutinee: Term,
    pub(super) arm: u32,
    pub(super) way: u32,
    /// If the pattern has matched in that way, the value of the arm's guard.
    pub(super) guard: Option<Term>,
    pub(super) target: Term,
}

/// Where a goal comes from.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    /// The step whose rule has it, directly or through functions.
    pub(super) step: u32,
    pub(super) part: Part,
    /// The frame that its expressions are in.
    pub(super) frame: u32,
}

/// The variables of one use of a rule, a function or a closure.
#[derive(Clone, Copy)]
pub(super) struct Frame<'s> {
    pub(super) function: &'s Function,
    pub(super) slots: Span,
    pub(super) instance: Instance,
}

/// One use of a rule. The steps of a branch are its derivation.
#[derive(Clone, Copy)]
pub(super) struct Step<'s> {
    /// The question itself is the first step. Unless it is a query, it has no rule.
    pub(super) rule: Option<&'s Rule>,
    pub(super) frame: u32,
    /// What it concludes. The first step concludes nothing.
    pub(super) call: Option<Call<'s>>,
    /// The premise that it derives.
    pub(super) parent: Origin,
    /// The nearest of it and the steps below it that is watched for repeats.
    pub(super) ancestor: Option<u32>,
}

/// One pair of a substitution.
#[derive(Clone, Copy)]
pub(super) struct Replacement {
    /// The constructor that is replaced along with the atom.
    pub(super) variable: Option<Constructor>,
    pub(super) atom: Atom,
    pub(super) term: Term,
}

impl<'s> Task<'s> {
    #[inline]
    pub(super) fn at(self, origin: Origin) -> Goal<'s> {
        Goal {
            task: self,
            origin,
            delays: 0,
        }
    }

    /// The term that this will compute.
    pub(super) fn target(self) -> Option<Term> {
        match self {
            Task::Apply { target, .. }
            | Task::Branch { target, .. }
            | Task::Arms(Arms { target, .. })
            | Task::Substitute { target, .. }
            | Task::Halted { target, .. } => Some(target),
            Task::Derive(_)
            | Task::Premises(_)
            | Task::Either(_)
            | Task::Differ(..)
            | Task::Fresh { .. }
            | Task::NewAtoms { .. } => None,
        }
    }
}

impl Goal<'_> {
    pub(super) fn delayed(mut self) -> Self {
        self.delays = self.delays.saturating_add(1);
        self
    }
}
