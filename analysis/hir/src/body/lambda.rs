//! What only the items of λ files have.

use syntax::{Step, TextRange};

use super::{Body, Expr, ExprId, ItemKind, LocalId};

/// An `eval` or a `conf` of an Elsa script.
#[derive(Debug, PartialEq, Eq)]
pub struct Proof {
    pub first: ExprId,
    pub steps: Vec<ProofStep>,
    /// False for a `conf`.
    pub must_end_normal: bool,
}

/// An operator of a proof, and the term after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProofStep {
    pub step: Step,
    /// That of the operator.
    pub range: TextRange,
    pub term: ExprId,
}

impl Proof {
    pub fn terms(&self) -> impl Iterator<Item = ExprId> {
        std::iter::once(self.first).chain(self.steps.iter().map(|step| step.term))
    }

    pub fn last(&self) -> ExprId {
        self.steps.last().map_or(self.first, |step| step.term)
    }
}

impl Body {
    /// The `x` and the `y` of the definition `f x y = ..`.
    pub fn lambda_parameters(&self) -> impl Iterator<Item = LocalId> {
        let mut next = self.value();
        std::iter::from_fn(move || {
            let expr = &self[next?];
            let Expr::Lambda { binder, body } = expr.kind else {
                return None;
            };
            next = Some(body);
            // Any other λ starts with its sign.
            (self[binder].range.start() == expr.range.start()).then_some(binder)
        })
        .fuse()
    }

    pub fn as_proof(&self) -> Option<&Proof> {
        let ItemKind::Proof(proof) = &self.kind else {
            return None;
        };
        Some(proof)
    }
}

/// Whether the switch `numerals` concerns `name`.
pub fn is_numeral(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the switch `letters` concerns `name`.
pub fn is_run_of_letters(name: &str) -> bool {
    name.chars().nth(1).is_some() && name.chars().all(char::is_lowercase)
}
