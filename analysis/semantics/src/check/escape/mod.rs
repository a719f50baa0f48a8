//! Whether the atom of a `new` or of a pattern `x. p` may be in the support of its result.
//!
//! Each expression gets an upper bound on which of these atoms it holds. The list of a pattern
//! `(xs). p` is followed as if it were one atom.

mod arms;
mod calls;
mod exprs;
mod held;
mod leftovers;

use hir::body::{ExprId, LocalId};
use hir::sorts::{Inference, can_hold};
use hir::{AtomSort, Linked};
use la_arena::ArenaMap;
use syntax::deep;

use self::calls::Uses;
use self::held::Held;
use self::leftovers::Leftovers;
use crate::freshness::{Guards, Identity};
use crate::problem::{Code, Fix, Problem};

pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    if !linked.body.locals.values().any(|local| local.is_new()) {
        return;
    }

    let mut analysis = Analysis::new(linked, problems);
    for root in linked.body.roots() {
        analysis.held(root);
    }
}

/// The walk through one item.
struct Analysis<'a> {
    linked: Linked<'a>,
    inference: &'a Inference,
    problems: &'a mut Vec<Problem>,
    guards: Guards<'a>,
    leftovers: Leftovers<'a>,
    uses: Uses,
    /// The sorts of the atoms that are followed.
    sorts: Vec<AtomSort>,
    variables: ArenaMap<LocalId, Held>,
}

impl<'a> Analysis<'a> {
    fn new(linked: Linked<'a>, problems: &'a mut Vec<Problem>) -> Analysis<'a> {
        let inference = linked.inference();
        let guards = Guards::new(linked);
        let uses = Uses::new(linked, &guards);

        let mut sorts = Vec::new();
        for (id, local) in linked.body.locals.iter() {
            if local.is_new()
                && let Some(sort) = inference.of_local(id).atom_sort_of_one_or_list()
                && !sorts.contains(&sort)
            {
                sorts.push(sort);
            }
        }

        Analysis {
            linked,
            inference,
            problems,
            guards,
            leftovers: Leftovers::new(linked),
            uses,
            sorts,
            variables: ArenaMap::new(),
        }
    }

    /// What the form of `expr` allows it to hold, less what the guards and its sort rule out.
    fn held(&mut self, expr: ExprId) -> Held {
        let mut held = deep(|| self.held_by_form(expr));
        for &fresh in self.guards.assumed_fresh_for(self.guards.of_expr(expr)) {
            if let Some(atom) = self.new_atom(fresh) {
                held = held.without(atom);
            }
        }
        if held.is_empty() {
            return held;
        }

        let sort = self.inference.of_expr(expr);
        let mut fitting = self.sorts.clone();
        fitting.retain(|&atoms| can_hold(self.linked.db, sort, atoms));
        self.of_sorts(held, &fitting)
    }

    /// Leaves out the atoms that are not of `sorts`.
    fn of_sorts(&self, held: Held, sorts: &[AtomSort]) -> Held {
        if sorts.is_empty() {
            return Held::default();
        }
        if sorts.len() == self.sorts.len() {
            return held;
        }
        held.keeping(|atom| {
            let sort = self.inference.of_local(atom).atom_sort_of_one_or_list();
            sort.is_some_and(|sort| sorts.contains(&sort))
        })
    }

    /// The followed atom that `identity` is, if it is one.
    fn new_atom(&self, identity: Identity) -> Option<LocalId> {
        identity.local().filter(|&it| self.linked.body[it].is_new())
    }

    /// Reports `atom` if the `result` of its scope holds it.
    fn leave(&mut self, atom: LocalId, result: ExprId, held: Held) -> Held {
        if !held.has_free(atom) {
            return held;
        }
        let body = self.linked.body;
        let name = match body[atom].name.as_str() {
            "_" => "the atom of `_`".to_owned(),
            name if body[atom].is_variable() => format!("an atom of `{name}`"),
            name => format!("`{name}`"),
        };

        let problem = if let Some(&place) = held.surely.get(&atom) {
            let message = format!("{name} escapes: it is part of the result");
            Problem::new(Code::Escape, body[place].range, message)
        } else {
            let place = held.maybe[&atom];
            let message = format!("{name} may escape: the result may have it in its support");
            Problem::new(Code::MayEscape, body[place].range, message)
                .with_fix(Fix::Contain(atom, result))
        };

        let why = "this atom is new, and means nothing outside";
        let problem = problem.with_related(self.linked.item, body[atom].range, why);
        self.problems.push(problem);
        held.without(atom)
    }
}
