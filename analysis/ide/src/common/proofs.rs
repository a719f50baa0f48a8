//! Words for the proofs of an Elsa script.

use syntax::{Normality, Step, StepKind};

/// What is said of a proof that has no fault of its own, and yet no verdict.
pub(crate) const NOT_CHECKED: &str = "not checked, as it uses a definition that has an error";

/// What `step` claims, in a sentence or two.
pub(crate) fn meaning_of(step: Step) -> String {
    let claim = match step.kind {
        StepKind::Alpha => "Renames binders, and does nothing else.",
        StepKind::Beta => "Contracts one redex. It renames and unfolds nothing.",
        StepKind::Definitions => "Unfolds or folds any definitions.",
        StepKind::Eta => "Takes one `\\x -> f x` to `f`.",
        StepKind::NormalOrder => "Contracts the leftmost outermost redex.",
        StepKind::ApplicativeOrder => "Contracts the leftmost innermost redex.",
        StepKind::Many => "Takes any number of β-steps, in any order.",
        StepKind::ManyInNormalOrder => "Takes any number of β-steps, in normal order.",
        StepKind::ManyInApplicativeOrder => "Takes any number of β-steps, in applicative order.",
        StepKind::Normalize => return "Goes to the normal form.".to_owned(),
    };
    let more = match step.suffix {
        _ if step.is_backward => " It goes backwards: the term after it reduces.",
        Some(Normality::Strong) => " The term after it has no redex.",
        Some(Normality::Weak) => " The term after it has no redex outside a λ.",
        Some(Normality::Head) => " The term after it has no redex at its head.",
        None => "",
    };
    [claim, more].concat()
}
