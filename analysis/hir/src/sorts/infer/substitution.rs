//! What `t[a := n]` replaces: bare atoms, or the one constructor that holds just such an atom.

use super::Inferrer;
use super::replacements::{Placed, Replacement};
use crate::body::ExprId;
use crate::sorts::signatures::{Variant, variants};
use crate::sorts::sort::{Head, Sort};

/// The expression `expr`, which is `_[atom := replacement]`.
#[derive(Clone, Copy)]
pub(super) struct Substitution {
    pub(super) expr: ExprId,
    pub(super) atom: ExprId,
    pub(super) replacement: ExprId,
}

impl Inferrer<'_> {
    pub(super) fn add_substitution(&mut self, substitution: Substitution) {
        if !self.settle_substitution(substitution, false) {
            self.substitutions.push(substitution);
        }
    }

    /// Decides what a substitution replaces. Returns false if that must wait, which it cannot
    /// once `is_last` holds.
    pub(super) fn settle_substitution(&mut self, it: Substitution, is_last: bool) -> bool {
        let atoms = self.solver.shallow(&self.result.exprs[it.atom]);
        let sort = self.solver.shallow(&self.result.exprs[it.replacement]);
        let range = self.linked.body[it.replacement].range;

        let stays_unknown = is_last && matches!(sort.head(), Head::Variable(_));
        if self.solver.is_atom(&sort) || stays_unknown {
            self.agree(range, &atoms, &sort);
            return true;
        }
        if sort.has_error() || atoms.has_error() {
            return true;
        }

        let mut candidates = variants(self.linked.db, &sort);
        candidates.retain(|variant| variant.fields.len() == 1);
        if candidates.iter().any(|it| it.fields[0].has_error()) {
            return true;
        }
        candidates.retain(|variant| self.may_be(&variant.fields[0], &atoms));

        if is_last && atoms.has_variable() && candidates.len() > 1 {
            self.solver.unify(&atoms, &Sort::atom());
            return self.settle_substitution(it, true);
        }
        if !is_last && (atoms.has_variable() || sort.has_variable()) {
            return false;
        }

        let how_many = match &candidates[..] {
            [only] => {
                self.replace_variant(it, only, atoms, sort);
                return true;
            }
            [] => "no",
            _ => "more than one",
        };
        let sort = self.solver.describe(&sort);
        let atoms = self.solver.describe(&atoms);
        let message = format!(
            "cannot substitute {sort}: it has {how_many} constructor whose only field is {atoms}"
        );
        self.mismatch(range, message);
        true
    }

    /// Whether `field` is the atom sort `atoms`, or may turn out to be.
    fn may_be(&mut self, field: &Sort, atoms: &Sort) -> bool {
        self.solver.shallow(field) == *atoms || (atoms.has_variable() && self.solver.is_atom(field))
    }

    fn replace_variant(&mut self, it: Substitution, variant: &Variant, atoms: Sort, sort: Sort) {
        let variable = variant.constructor;
        self.solver.unify(&atoms, &variant.fields[0]);
        self.result.variable_constructors.insert(it.expr, variable);
        if sort.arguments().is_empty() {
            return;
        }

        self.replacements.push(Placed {
            replacement: Replacement {
                operand: self.result.of_expr(it.expr).clone(),
                atoms,
                sort,
                variable,
            },
            range: self.linked.body[it.replacement].range,
            callee: None,
        });
    }
}
