//! Why a step does not hold: what it can give, which binder would capture, and which operator would
//! be right.

use engine::OutOfFuel;
use engine::reduction::{Form, Name, Term};
use hir::body::{Expr, ExprId, ProofStep};
use kernel::lambda::NormalForm;
use syntax::{Correction, Normality, Step, StepKind, TextRange};

use super::judge::Claim;
use super::print::in_elsa_syntax;
use super::script::{LONGEST_SHOWN, Script, follow};
use crate::numerals::church_number;
use crate::problem::{Code, Problem};

/// What the reason may cost, and each operator that is tried. The verdict is known by then.
const STEPS_PER_TRY: u64 = 500_000;
const MOST_RESULTS_SHOWN: usize = 3;

/// The operators that are tried in the place of a wrong one, the most exact first.
const OPERATORS: [Step; 8] = [
    Step::forward(StepKind::Alpha),
    Step::forward(StepKind::Definitions),
    Step::forward(StepKind::Beta),
    Step::forward(StepKind::Eta),
    Step::backward(StepKind::Beta),
    Step::backward(StepKind::Eta),
    Step::forward(StepKind::Many),
    Step::backward(StepKind::Many),
];

/// Why a step does not hold.
struct Reason {
    message: String,
    /// A place in its terms that shows why.
    mark: Option<(TextRange, &'static str)>,
}

impl Script<'_> {
    /// `claim` is `step`, which follows the term `before`.
    pub(super) fn invalid_step(
        &mut self,
        claim: Claim,
        before: ExprId,
        step: &ProofStep,
    ) -> Problem {
        let source = if claim.step.is_backward {
            step.term
        } else {
            before
        };
        self.terms.budget.allow(STEPS_PER_TRY);
        let reason = self.reason(claim, source, step.term);
        let Reason { mut message, mark } =
            reason.unwrap_or_else(|OutOfFuel| format!("`{}` does not hold", claim.step).into());

        // A name that only the result has is most often a slip in that of a definition.
        let (from, to) = claim.ends();
        if let Some(name) = self.name_free_only_in(to, from) {
            message += &format!("; nothing defines or binds `{name}`");
        }

        let mut corrections = Vec::new();
        if let Some(right) = self.right_operator(claim) {
            message += &format!("; `{right}` would be right");
            corrections.push(Correction::write(step.range, right.to_string()));
        }

        let mut problem = Problem::new(Code::InvalidStep, step.range, message);
        if let Some((range, label)) = mark {
            problem = problem.with_related(self.linked.item, range, label);
        }
        problem.with_corrections(corrections)
    }

    fn right_operator(&mut self, claim: Claim) -> Option<Step> {
        let bare = Step {
            suffix: None,
            ..claim.step
        };
        let mut others = [bare].into_iter().chain(OPERATORS);
        others.find(|&step| {
            self.terms.budget.allow(STEPS_PER_TRY);
            step != claim.step && self.holds(Claim { step, ..claim }) == Ok(true)
        })
    }

    /// `source` is the term that is said to reduce, and `after` the one after the operator.
    fn reason(&mut self, claim: Claim, source: ExprId, after: ExprId) -> Result<Reason, OutOfFuel> {
        if let Some(redex) = self.forbidden_redex(claim)? {
            let place = match claim.step.suffix {
                Some(Normality::Weak) => " outside a λ",
                Some(Normality::Head) => " at its head",
                Some(Normality::Strong) | None => "",
            };
            return Ok(Reason {
                message: format!("the term after `{}` may have no redex{place}", claim.step),
                mark: Some((self.place_of(after, &redex), "there is one here")),
            });
        }

        match claim.step.kind {
            StepKind::Alpha => Ok(self.no_renaming(claim).into()),
            StepKind::Definitions => Ok(self.no_unfolding(claim)?.into()),
            StepKind::Beta | StepKind::NormalOrder | StepKind::ApplicativeOrder => {
                match self.capture(claim, source)? {
                    Some(reason) => Ok(reason),
                    None => Ok(self.other_results(claim)?.into()),
                }
            }
            StepKind::Eta => Ok(self.other_results(claim)?.into()),
            StepKind::Many
            | StepKind::ManyInNormalOrder
            | StepKind::ManyInApplicativeOrder
            | StepKind::Normalize => Ok(self.no_reduction(claim)?.into()),
        }
    }

    /// A name with no definition that is free in `term`, and not in `other`.
    fn name_free_only_in(&self, term: Term, other: Term) -> Option<&str> {
        let is_extra = |name: &Name| {
            !self.definitions.contains_key(name) && !self.terms.is_free_in(*name, other)
        };
        let name = self.terms.free_names(term).iter().copied().find(is_extra)?;
        Some(self.terms.spelling(name))
    }

    fn no_renaming(&self, claim: Claim) -> String {
        let mut message =
            "`=a>` only renames binders, and these terms are not α-equivalent".to_owned();
        if let Some(name) = self.name_free_only_in(claim.before, claim.after) {
            message += &format!(": `{name}` is free only in the first");
        }
        message
    }

    fn no_unfolding(&mut self, claim: Claim) -> Result<String, OutOfFuel> {
        let before = self.expand(claim.before)?;
        let after = self.expand(claim.after)?;
        let (one, other) = self.first_difference(before, after);
        let mut message = format!(
            "with all definitions unfolded, the first term has {} where the second has {}",
            self.show(one),
            self.show(other)
        );
        if self.terms.are_alpha_equivalent(before, after) {
            message += ": rename the binders in a step `=a>` of its own";
        }
        Ok(message)
    }

    /// The smallest parts that hold all in which two terms differ.
    fn first_difference(&self, mut one: Term, mut other: Term) -> (Term, Term) {
        loop {
            (one, other) = match (self.terms.form(one), self.terms.form(other)) {
                (Form::Lambda(x, body), Form::Lambda(y, other)) if x == y => (body, other),
                (Form::Apply(f, a), Form::Apply(g, b)) if f == g => (a, b),
                (Form::Apply(f, a), Form::Apply(g, b)) if a == b => (f, g),
                _ => return (one, other),
            };
        }
    }

    /// The reason, if the step contracts a blocked redex, or could contract no other.
    fn capture(&mut self, claim: Claim, source: ExprId) -> Result<Option<Reason>, OutOfFuel> {
        let (written, wanted) = claim.ends();
        let has_no_result = self.results(claim.step.kind, written)?.is_empty();
        let term = match claim.step.kind {
            StepKind::Beta => written,
            _ => self.expand(written)?,
        };

        let redexes = self
            .terms
            .paths_to(term, |terms, it| terms.as_redex(it).is_some())?;
        for path in redexes {
            let Some(inside) = self.terms.capturing_lambda(self.terms.at(term, &path))? else {
                continue;
            };
            let careful = self.terms.contract(term, &path)?;
            let careless = self.terms.contract_carelessly(term, &path)?;
            if !has_no_result && !self.has_equivalent(&[careful, careless], wanted)? {
                continue;
            }

            let path = [path, inside].concat();
            let Form::Lambda(binder, _) = self.terms.form(self.terms.at(term, &path)) else {
                continue;
            };
            let name = self.terms.spelling(binder);
            let body = self.linked.body;
            let lambda = &body[follow(body, source, &path)];
            let mark = match lambda.kind {
                Expr::Lambda { binder, .. } => (body[binder].range, "this binder would capture it"),
                _ => (lambda.range, "the binder is in this definition"),
            };
            return Ok(Some(Reason {
                message: format!(
                    "the binder `{name}` would capture the `{name}` of the argument: \
                     first rename it with `=a>`"
                ),
                mark: Some(mark),
            }));
        }
        Ok(None)
    }

    fn other_results(&mut self, claim: Claim) -> Result<String, OutOfFuel> {
        let step = claim.step;
        let (from, to) = claim.ends();
        let mut results = self.results(step.kind, from)?;
        results.dedup();
        let side = if step.is_backward { "after" } else { "before" };

        if results.is_empty() {
            let expanded = self.expand(from)?;
            let redex = match step.kind {
                StepKind::Eta => "η-redex",
                StepKind::Beta if self.terms.has_redex(expanded) => {
                    "redex until a definition is unfolded with `=d>`"
                }
                _ => "redex",
            };
            return Ok(format!("the term {side} `{step}` has no {redex}"));
        }

        let shown = results.iter().take(MOST_RESULTS_SHOWN);
        let shown: Vec<String> = shown.map(|&it| self.show(it)).collect();
        let mut message = format!(
            "from the term {side} it, `{step}` gives {}",
            shown.join(" or ")
        );
        if results.len() > MOST_RESULTS_SHOWN {
            message += &format!(", or one of {} more", results.len() - MOST_RESULTS_SHOWN);
        }
        if self.has_equivalent(&results, to)? {
            message += ": `=a>` and `=d>` need steps of their own";
        }
        Ok(message)
    }

    fn no_reduction(&mut self, claim: Claim) -> Result<String, OutOfFuel> {
        let step = claim.step;
        let (from, to) = claim.ends();
        let from = self.expand(from)?;
        let to = self.expand(to)?;
        let side = if step.is_backward { "after" } else { "before" };

        let mut message = match step.kind {
            StepKind::Normalize if self.terms.has_redex(to) => {
                format!("the term after `{step}` must be normal, and has a redex")
            }
            StepKind::Normalize => "this is not the normal form".to_owned(),
            StepKind::ManyInNormalOrder => "normal order never comes to this".to_owned(),
            StepKind::ManyInApplicativeOrder => "applicative order never comes to this".to_owned(),
            _ => "no order of β-steps comes to this".to_owned(),
        };
        let Ok(normal) = self.terms.normal_form(from) else {
            return Ok(message);
        };
        let text = describe(&normal);
        if self.terms.has_redex(to)
            && let Ok(other) = self.terms.normal_form(to)
            && self.terms.are_same(&normal, &other) == Ok(true)
        {
            message += &format!(", although both terms normalise to {text}");
        } else {
            message += &format!(": the term {side} `{step}` normalises to {text}");
        }
        Ok(message)
    }
}

/// Nobody counts the `f`s of a large numeral.
fn describe(normal: &NormalForm) -> String {
    const LARGEST_COUNTED: usize = 20_000;
    let term = (normal.size() <= LARGEST_COUNTED).then(|| normal.to_term());
    match term.and_then(|term| church_number(term.as_value())) {
        Some(number @ 3..) => format!("the Church numeral {number}"),
        _ => format!("`{}`", in_elsa_syntax(&normal.print(LONGEST_SHOWN))),
    }
}

impl From<String> for Reason {
    fn from(message: String) -> Reason {
        Reason {
            message,
            mark: None,
        }
    }
}
