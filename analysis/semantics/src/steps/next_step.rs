//! The steps that contract one redex of a proof's last term.

use engine::OutOfFuel;
use engine::reduction::{Form, Name, Path, Strategy, Term, Turn};
use hir::body::{Body, Expr, ExprId};
use hir::{Db, Item};
use syntax::{Step, StepKind, TextRange};

use super::print::{in_elsa_syntax, print};
use super::script::Script;

const FUEL: u64 = 2_000_000;
/// Nobody wants a longer term written for them.
const LONGEST_TERM: usize = 1 << 16;

/// Each step with the term after it: `=d>` and `=a>` if they are needed, and then `=b>`. The redex
/// is the innermost around `selection`, or the first in the definition that is named there.
pub(crate) fn next_steps(
    db: &dyn Db,
    item: Item,
    selection: TextRange,
) -> Option<Vec<(Step, String)>> {
    let last = item.body(db).as_proof()?.last();
    let around = path_around(item.body(db), last, selection)?;
    let mut script = Script::new(db, item, FUEL)?;
    let redex = script.selected_redex(last, around).ok()??;

    let mut steps = Vec::new();
    for (kind, term) in script.steps_for(script.written[last], &redex).ok()? {
        let text = print(&script.terms, term, None, LONGEST_TERM);
        if text.len() > LONGEST_TERM {
            return None;
        }
        steps.push((Step::forward(kind), in_elsa_syntax(&text)));
    }
    Some(steps)
}

/// The way from `expr` to its innermost part that covers `selection`.
fn path_around(body: &Body, mut expr: ExprId, selection: TextRange) -> Option<Path> {
    let covers = |part: ExprId| body[part].range.contains_range(selection);
    if !covers(expr) {
        return None;
    }
    let mut path = Path::new();
    loop {
        let (turn, part) = match body[expr].kind {
            Expr::Lambda { body, .. } if covers(body) => (Turn::Body, body),
            Expr::Apply { function, .. } if covers(function) => (Turn::Function, function),
            Expr::Apply { argument, .. } if covers(argument) => (Turn::Argument, argument),
            _ => return Some(path),
        };
        path.push(turn);
        expr = part;
    }
}

impl Script<'_> {
    /// The way to it in the expanded term. `selected` leads to the selection.
    fn selected_redex(&mut self, last: ExprId, selected: Path) -> Result<Option<Path>, OutOfFuel> {
        let written = self.written[last];
        let expanded = self.expand(written)?;
        let is_name = matches!(
            self.terms.form(self.terms.at(written, &selected)),
            Form::Variable(_)
        );
        let is_applied_lambda = selected.last() == Some(&Turn::Function)
            && matches!(
                self.terms.form(self.terms.at(expanded, &selected)),
                Form::Lambda(..)
            );
        if is_name
            && !is_applied_lambda
            && let Some(inside) = self
                .terms
                .first_redex(self.terms.at(expanded, &selected), Strategy::Normal)
        {
            return Ok(Some([selected, inside].concat()));
        }

        let mut innermost = None;
        let mut part = expanded;
        for depth in 0..=selected.len() {
            if self.terms.as_redex(part).is_some() {
                innermost = Some(depth);
            }
            part = self
                .terms
                .at(part, selected.get(depth..=depth).unwrap_or_default());
        }
        Ok(innermost.map(|depth| selected[..depth].to_vec()))
    }

    fn steps_for(
        &mut self,
        last: Term,
        redex: &[Turn],
    ) -> Result<Vec<(StepKind, Term)>, OutOfFuel> {
        let unfolded = self.unfold_along(last, &[redex, &[Turn::Function]].concat())?;
        let renamed = self.terms.unblock(unfolded, redex)?;
        let contracted = self.terms.contract(renamed, redex)?;

        let mut steps = Vec::new();
        if unfolded != last {
            steps.push((StepKind::Definitions, unfolded));
        }
        if renamed != unfolded {
            steps.push((StepKind::Alpha, renamed));
        }
        steps.push((StepKind::Beta, contracted));
        Ok(steps)
    }

    /// Unfolds just the definitions that are on `path`, or at its end.
    fn unfold_along(&mut self, mut term: Term, path: &[Turn]) -> Result<Term, OutOfFuel> {
        let mut binders: Vec<Name> = Vec::new();
        let mut part = term;
        for depth in 0..=path.len() {
            while let Form::Variable(name) = self.terms.form(part) {
                let definition = self.definitions[&name];
                // A binder around it may hide a definition that this one names.
                let is_hidden = |&binder: &Name| self.terms.is_free_in(binder, definition.written);
                part = if binders.iter().any(is_hidden) {
                    definition.expanded
                } else {
                    definition.written
                };
                term = self.terms.replace(term, &path[..depth], part)?;
            }
            if let Form::Lambda(binder, _) = self.terms.form(part) {
                binders.push(binder);
            }
            part = self
                .terms
                .at(part, path.get(depth..=depth).unwrap_or_default());
        }
        Ok(term)
    }
}
