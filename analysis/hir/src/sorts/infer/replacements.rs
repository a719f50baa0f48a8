//! Whether the replacement of a substitution fits every place that it may be put in.
//!
//! `t[a := n]` replaces `Var(a)` at whatever arguments its sort has, so each `Term<..>` in the
//! sort of `t` must be the sort of `n`. What a generic function's sort parameters may hide is
//! checked where it is called.

use rustc_hash::FxHashMap;
use syntax::TextRange;

use super::{Inferrer, infer};
use crate::body::{Expr, Ref};
use crate::db::Db;
use crate::item::{Constructor, Item};
use crate::linked::Linked;
use crate::sorts::holding::SortsAroundVariable;
use crate::sorts::signatures::variants;
use crate::sorts::sort::{Head, Sort};

/// The sorts in a substitution whose replacement has sort arguments.
#[derive(Clone, PartialEq, Eq)]
pub(in crate::sorts) struct Replacement {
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

/// A recursion that calls itself at ever larger sorts would have no end of replacements.
const MOST_FOR_A_FUNCTION: usize = 64;

/// The replacements that depend on the sort parameters of `function`.
pub(in crate::sorts) fn generic_replacements(db: &dyn Db, function: Item) -> &[Replacement] {
    if function.body(db).sort_parameters.is_empty() {
        return &[];
    }
    let of_group = replacements_of_group(db, function.group(db)[0]);
    of_group.get(&function).map_or(&[], Vec::as_slice)
}

/// Infers the generic functions of a cycle over and over, until none finds a new replacement.
#[salsa::tracked]
fn replacements_of_group(db: &dyn Db, first: Item) -> FxHashMap<Item, Vec<Replacement>> {
    let mut members = first.group(db).to_vec();
    members.retain(|&member| is_generic_function(db, member));

    let mut found: FxHashMap<Item, Vec<Replacement>> = FxHashMap::default();
    let mut is_growing = members.iter().any(|&it| may_substitute(db, it, first));
    while is_growing {
        is_growing = false;
        for &member in &members {
            let of_callee = |callee: Item| {
                if callee.group(db)[0] == first {
                    found.get(&callee).cloned().unwrap_or_default()
                } else {
                    generic_replacements(db, callee).to_vec()
                }
            };
            let open = infer(Linked::new(db, member), &|_| false, &of_callee).open_replacements;

            let known = found.entry(member).or_default();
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

fn is_generic_function(db: &dyn Db, item: Item) -> bool {
    let body = item.body(db);
    body.is_function() && !body.sort_parameters.is_empty()
}

/// Whether `member` of the group of `first` substitutes, itself or by a call that leaves the group.
fn may_substitute(db: &dyn Db, member: Item, first: Item) -> bool {
    let mut exprs = member.body(db).exprs.values();
    if exprs.any(|expr| matches!(expr.kind, Expr::Substitute { .. })) {
        return true;
    }

    member.dependencies(db).any(|callee| {
        is_generic_function(db, callee)
            && callee.group(db)[0] != first
            && !generic_replacements(db, callee).is_empty()
    })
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

    /// The replacements that callers must check. No value has a sort that is still unsolved, so
    /// that fits anywhere.
    pub(super) fn open_replacements(&mut self) -> Vec<Replacement> {
        let mut open = Vec::new();
        for placed in &self.replacements {
            let close = |sort: &Sort| self.solver.close(sort, |_, _| Sort::error());
            let closed = placed.replacement.map(close);
            if closed.operand.has_parameter() && *closed.atoms.head() != Head::Error {
                open.push(closed);
            }
        }
        open
    }

    fn fit(&mut self, placed: &Placed) -> bool {
        let replacement = placed.replacement.map(|sort| self.solver.so_far(sort));
        let Some(place) = self.first_misfit(&replacement) else {
            return true;
        };

        let sort = self.solver.describe(&replacement.sort);
        let place = self.solver.describe(&place);
        let message = match placed.callee {
            Some(callee) => {
                let callee = self.linked.name_of(callee);
                format!("`{callee}` would substitute {sort} for {place}")
            }
            None => format!("cannot substitute {sort}: it would take the place of {place}"),
        };
        self.mismatch(placed.range, message);
        false
    }

    /// The sort of the first place that the replacement may be put in, and does not fit.
    fn first_misfit(&mut self, replacement: &Replacement) -> Option<Sort> {
        let Replacement {
            operand,
            atoms,
            sort,
            variable,
        } = replacement;
        let db = self.linked.db;

        for place in SortsAroundVariable::new(db, operand, *variable, atoms.as_atom_sort()?) {
            if place.head() != sort.head() {
                continue;
            }
            let is_replaced = variants(db, &place)
                .iter()
                .any(|it| it.constructor == *variable && it.fields[0] == *atoms);
            if is_replaced && !self.solver.fit(sort, &place) {
                return Some(place);
            }
        }
        None
    }
}
