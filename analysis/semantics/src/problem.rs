//! What can be wrong with an item.

use hir::Item;
use hir::body::{ExprId, LocalId};
use hir::sorts::{Related, Sort, SortError};
use kernel::Atom;
use smol_str::SmolStr;
use syntax::{Correction, ErrorKind, Switch, SyntaxError, TextRange};

use crate::patterns::Example;

/// A diagnostic whose ranges count from the starts of items, so that it stays true when text
/// moves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub code: Code,
    pub range: TextRange,
    pub message: String,
    pub related: Vec<Related>,
    /// An atom that is free in this range. How it gets there is added to `related` when the
    /// problem is recorded.
    pub free_atom: Option<(Atom, TextRange)>,
    pub fix: Option<Fix>,
}

/// What a quick fix needs to know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fix {
    /// Changes that need nothing more to be known, the likeliest first.
    Correct(Vec<Correction>),
    /// An expression, and the sorts of which one should be stated for it.
    Ascribe(ExprId, Vec<Sort>),
    /// The `#` in this range was meant to start a comment.
    Comment(TextRange),
    DeclareBinder(LocalId),
    /// The `match`, and the patterns that it lacks.
    AddArms(ExprId, Vec<Example>),
    AddAssumptions(String),
    RenameBinder(LocalId),
    /// The atom that may escape, and the result that it may escape in.
    Contain(LocalId, ExprId),
    /// A variable of a pattern that was meant to be compared with what its name meant before.
    Compare(LocalId),
    /// A name that is free in a λ-term.
    Free(SmolStr),
    /// It is a problem only if it hides an earlier definition of this name, which its file knows.
    MayHide(SmolStr),
    /// A comment should ask for this switch.
    Ask(Switch),
    /// The last term of a proof has a redex here.
    AppendStep(TextRange),
}

/// How much a diagnostic matters, worst first.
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
    Notation "notation" Error,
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
    LengthMismatch "length-mismatch" Error,
    Hole "hole" Warning,
    HiddenName "hidden-name" Warning,
    InvalidStep "invalid-step" Error,
    NotNormal "not-normal" Error,
    Limit "limit" Error,
    Internal "internal" Error,
    Capture "capture" Hint,
    Unused "unused" Hint,
    Unreached "unreached" Hint,
    Dialect "dialect" Hint,
}

impl Problem {
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Problem {
        Problem {
            code,
            range,
            message: message.into(),
            related: Vec::new(),
            free_atom: None,
            fix: None,
        }
    }

    pub fn of_syntax(error: &SyntaxError) -> Problem {
        let code = match error.kind {
            ErrorKind::Malformed | ErrorKind::UnknownForm => Code::Syntax,
            ErrorKind::PastLimit => Code::Limit,
            ErrorKind::Notation => Code::Notation,
        };
        Problem::new(code, error.range, &error.message).with_corrections(error.corrections.clone())
    }

    /// A panic with this message, in the work on the item whose name is at `range`.
    pub fn internal(range: TextRange, panic: &str) -> Problem {
        let message = format!("a fault in nominal itself stopped the work on this item: {panic}");
        Problem::new(Code::Internal, range, message)
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }

    pub(crate) fn of_sorts(error: &SortError) -> Problem {
        let mut problem = Problem::new(Code::SortMismatch, error.range, &error.message);
        problem.related.extend(error.related.clone());
        problem.with_corrections(error.corrections.clone())
    }

    pub(crate) fn with_corrections(self, corrections: Vec<Correction>) -> Problem {
        if corrections.is_empty() {
            return self;
        }
        self.with_fix(Fix::Correct(corrections))
    }

    pub fn with_related(
        mut self,
        item: Item,
        range: TextRange,
        message: impl Into<String>,
    ) -> Problem {
        self.related.push(Related {
            item,
            range,
            message: message.into(),
        });
        self
    }

    pub(crate) fn with_free_atom(mut self, atom: Atom, range: TextRange) -> Problem {
        self.free_atom = Some((atom, range));
        self
    }

    pub(crate) fn with_fix(mut self, fix: Fix) -> Problem {
        self.fix = Some(fix);
        self
    }
}

/// Whether any of `problems` is worse than a warning.
pub fn has_error(problems: &[Problem]) -> bool {
    problems.iter().any(Problem::is_error)
}
