//! Whether one step of a proof holds. These are Elsa's rules.

use engine::OutOfFuel;
use engine::reduction::{Path, Strategy, Term};
use hir::body::{ExprId, ProofStep};
use syntax::{Normality, Step, StepKind};

use super::script::Script;

/// A step with the terms before and after it, as they are written.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub(super) step: Step,
    pub(super) before: Term,
    pub(super) after: Term,
}

impl Claim {
    /// The term that is said to reduce, and what to.
    pub(super) fn ends(self) -> (Term, Term) {
        if self.step.is_backward {
            (self.after, self.before)
        } else {
            (self.before, self.after)
        }
    }
}

impl Script<'_> {
    /// What `step` claims, which follows the term `before`.
    pub(super) fn claim(&self, before: ExprId, step: &ProofStep) -> Claim {
        Claim {
            step: step.step,
            before: self.written[before],
            after: self.written[step.term],
        }
    }

    pub(super) fn holds(&mut self, claim: Claim) -> Result<bool, OutOfFuel> {
        Ok(self.forbidden_redex(claim)?.is_none() && self.relates(claim)?)
    }

    /// A redex of the expanded term after the step, where its suffix allows none.
    pub(super) fn forbidden_redex(&mut self, claim: Claim) -> Result<Option<Path>, OutOfFuel> {
        let suffix = claim.step.suffix;
        let Some(suffix) = suffix.filter(|_| claim.step.kind != StepKind::Normalize) else {
            return Ok(None);
        };
        let term = self.expand(claim.after)?;
        match suffix {
            Normality::Strong => Ok(self.terms.first_redex(term, Strategy::Normal)),
            Normality::Weak => self.terms.redex_outside_lambdas(term),
            Normality::Head => Ok(self.terms.head_redex(term)),
        }
    }

    /// Whether the step holds, but for what its suffix demands.
    fn relates(&mut self, claim: Claim) -> Result<bool, OutOfFuel> {
        let (written_from, written_to) = claim.ends();
        let from = self.expand(written_from)?;
        let to = self.expand(written_to)?;
        let terms = &mut self.terms;

        match claim.step.kind {
            StepKind::Alpha => Ok(terms.are_alpha_equivalent(written_from, written_to)),
            StepKind::Many => terms.reduces_to(from, to),
            StepKind::ManyInNormalOrder => terms.reduces_by(from, to, Strategy::Normal),
            StepKind::ManyInApplicativeOrder => terms.reduces_by(from, to, Strategy::Applicative),
            StepKind::Normalize => {
                let normal = terms.normal_form(from).map_err(|_| OutOfFuel)?;
                terms.is_normal_form(to, &normal)
            }
            kind @ (StepKind::Beta
            | StepKind::Definitions
            | StepKind::Eta
            | StepKind::NormalOrder
            | StepKind::ApplicativeOrder) => {
                let wanted = if kind == StepKind::Beta {
                    written_to
                } else {
                    to
                };
                let results = self.results(kind, written_from)?;
                if claim.step.suffix.is_some() {
                    return self.has_equivalent(&results, to);
                }
                Ok(results.contains(&wanted))
            }
        }
    }

    /// All that a single step of this `kind` can give. The other kinds give nothing.
    pub(super) fn results(
        &mut self,
        kind: StepKind,
        written: Term,
    ) -> Result<Vec<Term>, OutOfFuel> {
        let expanded = self.expand(written)?;
        let terms = &mut self.terms;
        let mut results = Vec::new();
        let strategy = match kind {
            StepKind::Definitions => return Ok(vec![expanded]),
            StepKind::Beta => {
                for path in terms.paths_to(written, |terms, it| terms.as_redex(it).is_some())? {
                    if terms.capturing_lambda(terms.at(written, &path))?.is_none() {
                        results.push(terms.contract(written, &path)?);
                    }
                }
                return Ok(results);
            }
            StepKind::Eta => {
                for path in terms.paths_to(expanded, |terms, it| terms.eta_reduct(it).is_some())? {
                    if let Some(reduct) = terms.eta_reduct(terms.at(expanded, &path)) {
                        results.push(terms.replace(expanded, &path, reduct)?);
                    }
                }
                return Ok(results);
            }
            StepKind::NormalOrder => Strategy::Normal,
            StepKind::ApplicativeOrder => Strategy::Applicative,
            StepKind::Alpha
            | StepKind::Many
            | StepKind::ManyInNormalOrder
            | StepKind::ManyInApplicativeOrder
            | StepKind::Normalize => return Ok(results),
        };

        if let Some(path) = terms.first_unblocked_redex(expanded, strategy)? {
            results.push(terms.contract(expanded, &path)?);
        }
        Ok(results)
    }

    /// Whether one of the `results` is α-equivalent to `wanted`, once both are expanded.
    pub(super) fn has_equivalent(
        &mut self,
        results: &[Term],
        wanted: Term,
    ) -> Result<bool, OutOfFuel> {
        let wanted = self.expand(wanted)?;
        for &result in results {
            let result = self.expand(result)?;
            if self.terms.are_alpha_equivalent(result, wanted) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A redex of `written`, once it is expanded, that is not blocked.
    pub(super) fn unblocked_redex(&mut self, written: Term) -> Result<Option<Path>, OutOfFuel> {
        let term = self.expand(written)?;
        match self.terms.first_unblocked_redex(term, Strategy::Normal)? {
            Some(outermost) => Ok(Some(outermost)),
            None => self
                .terms
                .first_unblocked_redex(term, Strategy::Applicative),
        }
    }
}
