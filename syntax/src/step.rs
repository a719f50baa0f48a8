//! The operators of Elsa's steps, such as `=b>` and `<n*=`.

use std::fmt;

/// What a step claims of the terms before and after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub kind: StepKind,
    /// Whether it is the term after it that reduces, as in `<b=`.
    pub is_backward: bool,
    /// The normal form that the term after it must be in, as in `=b:w>`.
    pub suffix: Option<Normality>,
}

/// How the two terms of a step are related.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepKind {
    Alpha,
    Beta,
    Definitions,
    Eta,
    NormalOrder,
    ApplicativeOrder,
    Many,
    ManyInNormalOrder,
    ManyInApplicativeOrder,
    Normalize,
}

/// Where a term has no redex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Normality {
    /// Anywhere.
    Strong,
    /// Outside its λs.
    Weak,
    /// At its head, under its leading λs.
    Head,
}

const KINDS: [(StepKind, &str); 10] = [
    (StepKind::Alpha, "a"),
    (StepKind::Beta, "b"),
    (StepKind::Definitions, "d"),
    (StepKind::Eta, "e"),
    (StepKind::NormalOrder, "n"),
    (StepKind::ApplicativeOrder, "p"),
    (StepKind::Many, "*"),
    (StepKind::ManyInNormalOrder, "n*"),
    (StepKind::ManyInApplicativeOrder, "p*"),
    (StepKind::Normalize, "~"),
];

const SUFFIXES: [(Normality, &str); 3] = [
    (Normality::Strong, "s"),
    (Normality::Weak, "w"),
    (Normality::Head, "h"),
];

impl Step {
    pub const fn forward(kind: StepKind) -> Step {
        Step {
            kind,
            is_backward: false,
            suffix: None,
        }
    }

    pub const fn backward(kind: StepKind) -> Step {
        Step {
            is_backward: true,
            ..Step::forward(kind)
        }
    }

    /// The step that `operator` spells, if Elsa has it.
    pub fn parse(operator: &str) -> Option<Step> {
        if let Some(rest) = operator.strip_prefix('<') {
            let kind = spelled(&KINDS, rest.strip_suffix('=')?)?;
            let is_reversible = !matches!(
                kind,
                StepKind::Alpha | StepKind::Definitions | StepKind::Normalize
            );
            return is_reversible.then_some(Step::backward(kind));
        }

        let inside = operator.strip_prefix('=')?.strip_suffix('>')?;
        let Some((kind, suffix)) = inside.split_once(':') else {
            return Some(Step::forward(spelled(&KINDS, inside)?));
        };
        Some(Step {
            suffix: Some(spelled(&SUFFIXES, suffix)?),
            ..Step::forward(spelled(&KINDS, kind)?)
        })
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = spelling(&KINDS, self.kind);
        match self.suffix {
            _ if self.is_backward => write!(f, "<{kind}="),
            Some(suffix) => write!(f, "={kind}:{}>", spelling(&SUFFIXES, suffix)),
            None => write!(f, "={kind}>"),
        }
    }
}

fn spelled<T: Copy>(table: &[(T, &str)], text: &str) -> Option<T> {
    let &(found, _) = table.iter().find(|&&(_, spelling)| spelling == text)?;
    Some(found)
}

fn spelling<T: PartialEq>(table: &[(T, &'static str)], wanted: T) -> &'static str {
    let row = table.iter().find(|(it, _)| *it == wanted);
    row.map_or("", |&(_, spelling)| spelling)
}
