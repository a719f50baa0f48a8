//! Whether the replacement of a substitution fits every place that it may be put in.
//!
//! `t[a := n]` replaces `Var(a)` at whatever arguments its sort has, so each `Term<..>` in the sort of `t` must be
//! the sort of `n`. What a generic function's sort parameters may hide is checked where it is called.

use kernel::Constructor;
use rustc_hash::FxHashMap;
use syntax::TextRange;

use super::{Inferrer, infer_given};
use crate::body::{Expr, Ref};
use crate::db::{Db, Item, Linked};
use crate::sorts::{Head, Sort, sorts_around_variable, variants};

/// A recursion that calls itself at ever larger sorts would have no end of them.
const MOST_FOR_A_FUNCTION: usize = 64;

/// The sorts in a substitution whose replacement has sort arguments.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Replacement {
    pub(super) operand: Sort,
    pub(super) atoms: Sort,
    pub(super) sort: Sort,
    /// The constructor that is replaced.
    pub(super) variable: Constructor,
}

/// A replacement that the item makes itself, or through a call of the generic function `callee`.
pub(super) struct Placed {
    pub(super) replacement: Replacement,
    pub(super) range: TextRange,
    pub(super) callee: Option<Ref>,
}

impl Replacement {
    pub(super) fn map(&self, mut change: impl FnMut(&Sort) -> Sort) -> Replacement {
        Replacement {
            operand: change(&self.operand),
            atoms: change(&self.atoms),
            sort: change(&self.sort),
            variable: self.variable,
        }
    }
}

/// The replacements that depend on the sort parameters of `function`.
pub(crate) fn generic_replacements(db: &dyn Db, function: Item) -> &[Replacement] {
    if function.body(db).sort_parameters().is_empty() {
        return &[];
    }
    replacements_of_group(db, function.group(db)[0])
        .get(&function)
        .map_or(&[], Vec::as_slice)
}

#[salsa::tracked]
fn replacements_of_group(db: &dyn Db, first: Item) -> FxHashMap<Item, Vec<Replacement>> {
    let is_generic =
        |item: &Item| item.body(db).is_function() && !item.body(db).sort_parameters().is_empty();
    let is_outside = |item: Item| item.group(db)[0] != first;
    let members: Vec<Linked<'_>> = first
        .group(db)
        .iter()
        .copied()
        .filter(is_generic)
        .map(|member| Linked::new(db, member))
        .collect();
    let substitutes = |member: &Linked<'_>| {
        let mut callees = member
            .dependencies()
            .filter(|&it| is_generic(&it) && is_outside(it));
        member
            .body
            .exprs
            .iter()
            .any(|expr| matches!(expr.kind, Expr::Substitute(..)))
            || callees.any(|callee| !generic_replacements(db, callee).is_empty())
    };

    let mut found: FxHashMap<Item, Vec<Replacement>> = FxHashMap::default();
    let mut is_growing = members.iter().any(substitutes);
    while std::mem::take(&mut is_growing) {
        for &member in &members {
            let of_callee = |callee: Item| match is_outside(callee) {
                true => generic_replacements(db, callee).to_vec(),
                false => found.get(&callee).cloned().unwrap_or_default(),
            };
            let open =
                infer_given(member, &|_| false, &of_callee, &mut Vec::new()).open_replacements;
            let known = found.entry(member.item).or_default();
            for replacement in open {
                if known.len() < MOST_FOR_A_FUNCTION && !known.contains(&replacement) {
                    known.push(replacement);
                    is_growing = first.cycle(db).is_some();
                }
            }
        }
    }
    found
}

impl Inferrer<'_> {
    /// Solves what the replacements so far call for, and reports and drops those that do not fit.
    pub(super) fn fit_replacements(&mut self) {
        while !self.replacements.is_empty() {
            let solved = self.solver.solved();
            let mut waiting = std::mem::take(&mut self.replacements);
            waiting.retain(|placed| self.fit(placed));
            self.replacements = waiting;
            if self.solver.solved() == solved {
                break;
            }
        }
    }

    fn fit(
        &mut self,
        Placed {
            replacement,
            range,
            callee,
        }: &Placed,
    ) -> bool {
        let Replacement {
            operand,
            atoms,
            sort,
            variable,
        } = replacement.map(|sort| self.solver.so_far(sort));
        let Some(atom_sort) = atoms.as_atom_sort() else {
            return true;
        };
        let db = self.linked.db;
        let is_replaced = |place: &Sort| {
            place.head() == sort.head()
                && variants(db, place)
                    .iter()
                    .any(|it| it.constructor == variable && it.fields[0] == atoms)
        };
        let mut places =
            sorts_around_variable(db, &operand, variable, atom_sort).filter(is_replaced);
        let Some(place) = places.find(|place| !self.solver.fit(&sort, place)) else {
            return true;
        };

        let [sort, place] = [sort.clone(), place].map(|sort| self.solver.describe(&sort));
        let message = match callee {
            Some(callee) => format!(
                "`{}` would substitute {sort} for {place}",
                self.linked.body.name_of(*callee)
            ),
            None => format!("cannot substitute {sort}: it would take the place of {place}"),
        };
        self.mismatch(*range, message);
        false
    }

    /// The replacements that callers must check. No value has a sort that is still unsolved, so that fits anywhere.
    pub(super) fn open_replacements(&mut self) -> Vec<Replacement> {
        let mut close = |sort: &Sort| {
            self.solver
                .resolve(sort, &mut FxHashMap::default(), &mut |_, _| Sort::error())
        };
        let closed = self
            .replacements
            .iter()
            .map(|placed| placed.replacement.map(&mut close));
        closed
            .filter(|it| it.operand.has_parameter() && *it.atoms.head() != Head::Error)
            .collect()
    }
}
