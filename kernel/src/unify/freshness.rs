//! After the equations: freshness constraints pushed down to the unknowns.

use rustc_hash::FxHashMap;

use super::graph::{Demand, Form, Graph, STEPS_PER_DEMAND, Suspension};
use super::meter::Meter;
use super::order::parents_first;
use super::outline::describe;
use super::{Failure, Term};
use crate::{Atom, Value};

/// Reduces the graph's demands to constraints on its unsolved unknowns. Each class is visited once.
pub(super) fn propagate(
    graph: &mut Graph,
    meter: &mut Meter<'_>,
) -> Result<Vec<(Atom, Term)>, Failure> {
    let order = parents_first(graph, meter)?;

    let mut fresh = vec![Fresh::default(); graph.forms.len()];
    for origin in 0..graph.demands.len() {
        let Demand { atom, term } = graph.demands[origin];
        let root = graph.find(term, meter)?;
        let atom = root.permutation.inverse().apply(atom);
        fresh[root.term.0].entry(atom).or_insert(origin);
    }

    let mut constraints = Vec::new();
    for root in order {
        let mut atoms = std::mem::take(&mut fresh[root.0]);
        let form = graph.forms[root.0].clone();
        match &form {
            Form::Unknown(_) => constraints.extend(atoms.keys().map(|&atom| (atom, root))),
            Form::Ground(value) => check_ground(&atoms, value, graph, meter)?,
            Form::Abstraction(binder, _) => {
                atoms.remove(binder);
            }
            Form::Node(..) | Form::Link => {}
        }

        for (index, &child) in form.children().iter().enumerate().rev() {
            let Suspension {
                permutation,
                term: child,
            } = graph.find(child, meter)?;
            // The last child to be served can have the set itself, so the smaller one is copied.
            if index == 0 && permutation.is_identity() && fresh[child.0].len() < atoms.len() {
                std::mem::swap(&mut fresh[child.0], &mut atoms);
            }

            let inverse = permutation.inverse();
            meter.spend(STEPS_PER_DEMAND * atoms.len())?;
            for (&atom, &origin) in &atoms {
                fresh[child.0].entry(inverse.apply(atom)).or_insert(origin);
            }
        }
    }

    constraints.sort_by_cached_key(|(atom, unknown)| (unknown.0, atom.to_string()));
    Ok(constraints)
}

/// The atoms that must be fresh for a class, each with the index of the demand that it comes from.
type Fresh = FxHashMap<Atom, usize>;

/// Fails with the first demand that puts an atom of `value` among `atoms`.
fn check_ground(
    atoms: &Fresh,
    value: &Value,
    graph: &mut Graph,
    meter: &mut Meter<'_>,
) -> Result<(), Failure> {
    let unmet = atoms.iter().filter(|(atom, _)| !atom.is_fresh_for(value));
    let Some(origin) = unmet.map(|(_, &origin)| origin).min() else {
        return Ok(());
    };

    let Demand { atom, term } = graph.demands[origin];
    let text = describe(graph, Suspension::identity(term), meter)?;
    Err(Failure::NotFresh(atom, text))
}
