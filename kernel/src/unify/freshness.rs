//! After the equations: the check for cycles, and freshness constraints pushed down to the unknowns.

use rustc_hash::{FxHashMap, FxHashSet};

use super::answer::describe;
use super::graph::{Form, Graph, STEPS_PER_DEMAND, Suspension};
use super::meter::Meter;
use super::{Failure, Term};
use crate::{Atom, Name, Permutation};

/// The atoms that must be fresh for a class, each with the index of the demand that it comes from.
type Fresh = FxHashMap<Atom, usize>;

/// Reduces the graph's demands to constraints on its unsolved unknowns. Each class is visited once.
pub(super) fn propagate(
    graph: &mut Graph,
    meter: &mut Meter<'_>,
) -> Result<Vec<(Atom, Term)>, Failure> {
    let order = parents_first(graph, meter)?;
    let mut fresh = vec![Fresh::default(); graph.forms.len()];
    for origin in 0..graph.demands.len() {
        let (atom, term) = graph.demands[origin];
        let Suspension(permutation, root) = graph.find(term, meter)?;
        fresh[root.0]
            .entry(permutation.inverse().apply(atom))
            .or_insert(origin);
    }
    let mut constraints = Vec::new();
    for root in order {
        let mut atoms = std::mem::take(&mut fresh[root.0]);
        let form = graph.forms[root.0].clone();
        match &form {
            Form::Unknown(_) => constraints.extend(atoms.keys().map(|&atom| (atom, root))),
            Form::Ground(value) => {
                let unmet = atoms
                    .iter()
                    .filter(|(atom, _)| !atom.is_fresh_for(value))
                    .map(|(_, &origin)| origin);
                if let Some((atom, term)) = unmet.min().map(|origin| graph.demands[origin]) {
                    return Err(Failure::NotFresh(
                        atom,
                        describe(graph, Suspension(Permutation::identity(), term), meter)?,
                    ));
                }
            }
            Form::Abstraction(binder, _) => drop(atoms.remove(binder)),
            Form::Node(..) | Form::Link => {}
        }
        for (index, &child) in form.children().iter().enumerate().rev() {
            let Suspension(permutation, child) = graph.find(child, meter)?;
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
    constraints.sort_by(|(a, x), (b, y)| (x.0, a.name().as_str()).cmp(&(y.0, b.name().as_str())));
    Ok(constraints)
}

/// The roots of all classes, each before those of its children.
fn parents_first(graph: &mut Graph, meter: &mut Meter<'_>) -> Result<Vec<Term>, Failure> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        New,
        Open,
        Done,
    }
    let mut visits = vec![Visit::New; graph.forms.len()];
    let (mut order, mut path): (Vec<Term>, Vec<(Term, usize)>) = (Vec::new(), Vec::new());
    for start in (0..graph.forms.len()).map(Term) {
        let mut next = Some(start);
        loop {
            if let Some(term) = next {
                let Suspension(_, root) = graph.find(term, meter)?;
                match visits[root.0] {
                    Visit::New => {
                        visits[root.0] = Visit::Open;
                        path.push((root, 0));
                    }
                    Visit::Open => {
                        let cycle = path
                            .iter()
                            .map(|step| step.0)
                            .skip_while(|&term| term != root)
                            .collect();
                        return Err(Failure::Cycle(unknown_in(&cycle, graph, meter)?));
                    }
                    Visit::Done => {}
                }
            }
            let Some((parent, visited)) = path.last_mut() else {
                break;
            };
            next = graph.forms[parent.0].children().get(*visited).copied();
            *visited += 1;
            if next.is_none() {
                visits[parent.0] = Visit::Done;
                order.push(*parent);
                path.pop();
            }
        }
    }
    order.reverse();
    Ok(order)
}

/// The first unknown whose class has one of these roots.
fn unknown_in(
    cycle: &FxHashSet<Term>,
    graph: &mut Graph,
    meter: &mut Meter<'_>,
) -> Result<Name, Failure> {
    for index in 0..graph.forms.len() {
        if let Form::Unknown(name) = graph.forms[index]
            && cycle.contains(&graph.find(Term(index), meter)?.1)
        {
            return Ok(name);
        }
    }
    unreachable!("terms are finite, so only an unknown can close a cycle")
}
