//! What `t[a := n]` replaces: bare atoms, or the one constructor that holds just such an atom.

use super::Inferrer;
use super::replacements::{Placed, Replacement};
use crate::body::ExprId;
use crate::sorts::{Head, Sort, variants};

impl Inferrer<'_> {
    /// Decides what a substitution replaces. Returns false if that must wait, which it cannot once `is_last` holds.
    pub(super) fn settle_substitution(
        &mut self,
        (expr, atom, replacement): (ExprId, ExprId, ExprId),
        is_last: bool,
    ) -> bool {
        let [atoms, sort] =
            [atom, replacement].map(|part| self.solver.shallow(&self.result.exprs[part.index()]));
        let range = self.linked.body[replacement].range;
        if self.solver.is_atom(&sort) || (is_last && matches!(sort.head(), Head::Variable(_))) {
            self.agree(range, &atoms, &sort);
            return true;
        }
        if sort.has_error() || atoms.has_error() {
            return true;
        }
        let mut candidates = variants(self.linked.db, &sort);
        if candidates
            .iter()
            .any(|variant| matches!(&variant.fields[..], [field] if field.has_error()))
        {
            return true;
        }
        candidates.retain(|variant| match &variant.fields[..] {
            [field] => {
                self.solver.shallow(field) == atoms
                    || (atoms.has_variable() && self.solver.is_atom(field))
            }
            _ => false,
        });
        if is_last && atoms.has_variable() && candidates.len() > 1 {
            self.solver.unify(&atoms, &Sort::atom());
            return self.settle_substitution((expr, atom, replacement), true);
        }
        if !is_last && (atoms.has_variable() || sort.has_variable()) {
            return false;
        }
        if let [only] = &candidates[..] {
            self.solver.unify(&atoms, &only.fields[0]);
            self.result
                .variable_constructors
                .insert(expr, only.constructor);
            if !sort.arguments().is_empty() {
                let operand = self.result.of_expr(expr).clone();
                let replacement = Replacement {
                    operand,
                    atoms,
                    sort,
                    variable: only.constructor,
                };
                self.replacements.push(Placed {
                    replacement,
                    range,
                    callee: None,
                });
            }
        } else {
            let (sort, atoms) = (self.solver.describe(&sort), self.solver.describe(&atoms));
            let how_many = if candidates.is_empty() {
                "no"
            } else {
                "more than one"
            };
            self.mismatch(
                range,
                format!("cannot substitute {sort}: it has {how_many} constructor whose only field is {atoms}"),
            );
        }
        true
    }
}
