//! What a search finds: answers with their derivations, or why there is none.
//!
//! In these values an unknown is a constructor with no fields that is spelled like it, so they
//! print as they should. One with no unknowns is a plain value.

use kernel::{Name, Value};

use crate::language::{FunctionId, Variable};
use crate::machine::Halt;

/// All that came of a query.
pub struct Findings {
    /// No two are alike up to α and the names of unknowns.
    pub answers: Vec<Answer>,
    pub end: End,
}

/// Why a query has no more answers than it has.
pub enum End {
    /// No more were wanted.
    Enough,
    /// All others are ruled out.
    NoMore,
    /// All are ruled out.
    None(Option<Box<Explanation>>),
    /// The budget ended, or a derivation whose other premises hold met an error.
    Halted(Halt),
}

/// One way in which a query holds.
pub struct Answer {
    /// The value of each unknown that has one.
    pub bindings: Vec<(Name, Value)>,
    /// Some values of the unknowns meet them all.
    pub constraints: Vec<Constraint>,
    pub derivation: Derivation,
}

/// What an answer still asks of its unknowns.
#[derive(PartialEq, Eq)]
pub enum Constraint {
    Fresh { atom: Value, term: Value },
    Differ(Value, Value),
}

/// The uses of rules that an answer rests on. Each comes before those for its premises.
#[derive(Default)]
pub struct Derivation {
    pub inferences: Vec<Inference>,
    /// How many more there are than were wanted.
    pub omitted: usize,
    /// In an attempt, the index of the inference that fails, if it is among them.
    pub failed: Option<usize>,
}

/// One use of a rule.
pub struct Inference {
    /// How many inferences it is a premise of, directly or not.
    pub depth: usize,
    pub rule: FunctionId,
    pub conclusion: Judgement,
}

/// A relation with its arguments.
pub struct Judgement {
    pub relation: FunctionId,
    pub arguments: Vec<Value>,
}

/// Where the attempt that got furthest failed.
pub struct Explanation {
    /// The rules that led there, outermost first. With none, a goal of the query itself failed.
    pub path: Vec<FunctionId>,
    /// What the last of them was to conclude.
    pub conclusion: Option<Judgement>,
    /// What failed in it.
    pub part: Part,
    /// The values of its variables.
    pub variables: Vec<(Variable, Value)>,
    pub reason: Reason,
    /// Whether the reason was met some steps into the derivation of that part.
    pub is_reason_deeper: bool,
    /// Another rule, whose conclusion all but fits that of the last.
    pub rival: Option<(FunctionId, Mismatch)>,
    /// The rules that were in use then. Some may have premises that were not yet tried.
    pub attempt: Derivation,
}

/// A part of a rule, or a goal of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Premise(u32),
    Conclusion,
}

/// Why a part of a rule failed.
pub enum Reason {
    /// No conclusion fits `goal`.
    NoRule {
        goal: Judgement,
        nearest: Nearest,
    },
    /// The goal could be derived only from itself.
    Repeats(Judgement),
    Mismatch(Mismatch),
    /// What should have no derivation has one.
    Holds(Judgement),
    /// Both sides of a `!=` are this.
    Same(Value),
    False,
}

/// How near the rules of a relation come to a goal that none concludes.
pub enum Nearest {
    /// Each needs another outermost form for the argument with this index.
    NoneTakes(usize),
    Rule(FunctionId, Mismatch),
    Nothing,
}

/// Why two terms are not equal, or an atom is not fresh.
pub enum Mismatch {
    Differ {
        left: Value,
        right: Value,
        /// A name of the rule that is free on one side only.
        name: Option<Variable>,
    },
    /// The unknown would have to be a term that holds it.
    Occurs {
        unknown: Value,
        term: Value,
    },
    NotFresh {
        atom: Value,
        term: Value,
        why: Why,
    },
}

/// What asks for a freshness.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Why {
    /// A `#`.
    Stated,
    /// The atom is this name of this rule, so it is fresh for the rule's conclusion.
    Name(FunctionId, Variable),
    /// An `@` in this rule.
    Concretion(FunctionId),
    /// The atom is bound, or new.
    Binder,
}
