//! What can be wrong, and how it is reported.

use kernel::Atom;
use smol_str::SmolStr;
use syntax::{SyntaxError, TextRange};

use crate::FileRange;
use crate::body::{ExprId, LocalId};
use crate::db::Item;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Hint,
}

macro_rules! codes {
    ($($name:ident $text:literal $severity:ident,)*) => {
        /// The kind of a diagnostic. Its spelling never changes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Code { $($name,)* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$name,)*];

            pub fn as_str(self) -> &'static str {
                match self { $(Code::$name => $text,)* }
            }

            pub fn severity(self) -> Severity {
                match self { $(Code::$name => Severity::$severity,)* }
            }
        }
    };
}

codes! {
    Syntax "syntax" Error,
    UnknownName "unknown-name" Error,
    AmbiguousName "ambiguous-name" Error,
    Duplicate "duplicate" Error,
    SortMismatch "sort-mismatch" Error,
    CyclicDefinition "cyclic-definition" Error,
    Import "import" Error,
    MissingCase "missing-case" Error,
    UnreachableCase "unreachable-case" Warning,
    NotFresh "not-fresh" Error,
    AssertionFailed "assertion-failed" Error,
    NeedsFreshness "needs-freshness" Error,
    MisplacedUnknown "misplaced-unknown" Error,
    Counterexample "counterexample" Error,
    NotEquivariant "not-equivariant" Error,
    Escape "escape" Error,
    MayEscape "may-escape" Warning,
    MayCapture "may-capture" Warning,
    ConcretionNotFresh "concretion-not-fresh" Warning,
    NoEffect "no-effect" Warning,
    FreeAtom "free-atom" Warning,
    Vacuous "vacuous" Warning,
    OutOfFuel "out-of-fuel" Warning,
    Limit "limit" Error,
    Internal "internal" Error,
    Capture "capture" Hint,
    Unused "unused" Hint,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub range: TextRange,
    pub message: String,
    pub related: Vec<(FileRange, String)>,
}

/// A diagnostic whose ranges count from the starts of items, so that it stays true when text moves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    pub(crate) code: Code,
    pub(crate) range: TextRange,
    pub(crate) message: String,
    pub(crate) related: Vec<(Item, TextRange, String)>,
    /// An atom that is free in this range. How it gets there is added to `related` when the problem is recorded.
    pub(crate) free_atom: Option<(Atom, TextRange)>,
    pub(crate) cure: Option<Cure>,
}

/// What a quick fix needs to know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cure {
    DeclareBinder(LocalId),
    AddArms(ExprId, Vec<String>),
    AddAssumptions(String),
    RenameBinder(LocalId),
    /// The atom that may escape, and the result that it may escape in.
    Contain(LocalId, ExprId),
    Free(SmolStr),
}

impl Problem {
    pub(crate) fn new(code: Code, range: TextRange, message: impl Into<String>) -> Problem {
        Problem {
            code,
            range,
            message: message.into(),
            related: Vec::new(),
            free_atom: None,
            cure: None,
        }
    }

    pub(crate) fn of_syntax(error: &SyntaxError) -> Problem {
        Problem::new(
            if error.is_limit {
                Code::Limit
            } else {
                Code::Syntax
            },
            error.range,
            &error.message,
        )
    }

    /// A panic with this message, in the work on the item whose name is at `range`.
    pub(crate) fn internal(range: TextRange, panic: &str) -> Problem {
        Problem::new(
            Code::Internal,
            range,
            format!("a fault in nominal itself stopped the work on this item: {panic}"),
        )
    }

    pub(crate) fn related(
        mut self,
        item: Item,
        range: TextRange,
        message: impl Into<String>,
    ) -> Problem {
        self.related.push((item, range, message.into()));
        self
    }

    pub(crate) fn free_atom(self, atom: Atom, range: TextRange) -> Problem {
        Problem {
            free_atom: Some((atom, range)),
            ..self
        }
    }

    pub(crate) fn cure(self, cure: Cure) -> Problem {
        Problem {
            cure: Some(cure),
            ..self
        }
    }
}

pub(crate) fn has_error(problems: &[Problem]) -> bool {
    problems
        .iter()
        .any(|problem| problem.code.severity() == Severity::Error)
}

/// Such as `1 field` or `2 fields`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
