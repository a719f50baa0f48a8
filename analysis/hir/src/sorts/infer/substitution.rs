//! What `t[a := n]` replaces: bare atoms, or the one constructor that holds just such an atom.

use super::Inferrer;
use super::replacements::{Placed, Replacement};
use crate::body::{ExprId, ItemKind, Pair};
use crate::item::Spot;
use crate::sorts::holding::{SortsAroundVariable, spot_of_atoms};
use crate::sorts::signatures::{Variant, variants};
use crate::sorts::sort::{Head, Sort};

/// One of the pairs of the substitution `expr`.
#[derive(Clone, Copy)]
pub(super) struct Substitution {
    pub(super) expr: ExprId,
    pub(super) pair: Pair,
}

impl Inferrer<'_> {
    pub(super) fn add_substitution(&mut self, substitution: Substitution) {
        // In a rule or a query, a later premise may be what says that the sides are lists.
        if self.is_rule_or_query() || !self.settle_substitution(substitution, false) {
            self.substitutions.push(substitution);
        }
    }

    fn is_rule_or_query(&self) -> bool {
        matches!(
            self.linked.body.kind,
            ItemKind::Rule(_) | ItemKind::Query(_)
        )
    }

    /// Decides what a substitution replaces. Returns false if that must wait, which it cannot
    /// once `is_last` holds.
    pub(super) fn settle_substitution(&mut self, it: Substitution, is_last: bool) -> bool {
        let Some((atoms, sort)) = self.sides(it.pair) else {
            return true;
        };
        let range = self.linked.body[it.pair.replacement].range;

        let stays_unknown = is_last && matches!(sort.head(), Head::Variable(_));
        // A rule's `A[x := t]` means any term `t`, and not only a variable.
        if stays_unknown
            && self.is_rule_or_query()
            && let Some(terms) = self.sort_of_variables(it, &atoms)
            && self.solver.unify(&sort, &terms)
        {
            return self.settle_substitution(it, true);
        }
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

    /// The data sort whose variables are the only place for `atoms` in what `it` substitutes into.
    fn sort_of_variables(&mut self, it: Substitution, atoms: &Sort) -> Option<Sort> {
        let db = self.linked.db;
        let operand = self.solver.so_far(&self.result.exprs[it.expr]);
        let atoms = atoms.as_atom_sort()?;
        let Spot::Only(variable) = spot_of_atoms(db, &operand, atoms)? else {
            return None;
        };
        SortsAroundVariable::new(db, &operand, variable, atoms).find(|sort| {
            variants(db, sort)
                .iter()
                .any(|it| it.constructor == variable)
        })
    }

    /// The sorts of one atom and of its replacement, unless the sides are neither an atom nor two
    /// lists.
    fn sides(&mut self, pair: Pair) -> Option<(Sort, Sort)> {
        let body = self.linked.body;
        let mut atoms = self.solver.shallow(&self.result.exprs[pair.atom]);
        let mut sort = self.result.exprs[pair.replacement].clone();
        let errors = self.result.errors.len();

        if *atoms.head() == Head::List {
            let list = Sort::list(self.solver.any());
            self.agree(body[pair.replacement].range, &list, &sort);
            atoms = atoms.arguments()[0].clone();
            sort = list.arguments()[0].clone();
        }
        if !self.solver.is_atom(&atoms) {
            let any_atom = self.solver.any_atom();
            self.agree(body[pair.atom].range, &any_atom, &atoms);
        }

        if self.result.errors.len() > errors {
            return None;
        }
        Some((self.solver.shallow(&atoms), self.solver.shallow(&sort)))
    }

    /// Whether `field` is the atom sort `atoms`, or may turn out to be.
    fn may_be(&mut self, field: &Sort, atoms: &Sort) -> bool {
        self.solver.shallow(field) == *atoms || (atoms.has_variable() && self.solver.is_atom(field))
    }

    fn replace_variant(&mut self, it: Substitution, variant: &Variant, atoms: Sort, sort: Sort) {
        let variable = variant.constructor;
        self.solver.unify(&atoms, &variant.fields[0]);
        self.result
            .variable_constructors
            .insert(it.pair.atom, variable);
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
            range: self.linked.body[it.pair.replacement].range,
            callee: None,
        });
    }
}
