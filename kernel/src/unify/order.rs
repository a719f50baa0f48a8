//! The classes in an order that puts parents first. There is one unless a term contains itself.

use rustc_hash::FxHashSet;

use super::graph::{Form, Graph};
use super::meter::Meter;
use super::{Failure, Term};
use crate::Name;

/// The roots of all classes, each before those of its children.
pub(super) fn parents_first(
    graph: &mut Graph,
    meter: &mut Meter<'_>,
) -> Result<Vec<Term>, Failure> {
    let mut search = Search {
        visits: vec![Visit::New; graph.forms.len()],
        path: Vec::new(),
    };
    let mut order = Vec::new();
    for start in (0..graph.forms.len()).map(Term) {
        search.enter(start, graph, meter)?;
        while let Some(step) = search.path.last_mut() {
            if let Some(&child) = graph.forms[step.root.0].children().get(step.next_child) {
                step.next_child += 1;
                search.enter(child, graph, meter)?;
            } else {
                search.visits[step.root.0] = Visit::Done;
                order.push(step.root);
                search.path.pop();
            }
        }
    }

    order.reverse();
    Ok(order)
}

/// A depth-first search of the classes.
struct Search {
    /// By the index of a class's root.
    visits: Vec<Visit>,
    /// The open classes, outermost first.
    path: Vec<Step>,
}

/// How far the search has got with a class.
#[derive(Clone, Copy)]
enum Visit {
    New,
    Open,
    Done,
}

/// A class whose children are being visited.
struct Step {
    root: Term,
    next_child: usize,
}

impl Search {
    /// Opens the class of `term` if it is new, and fails if it is open already.
    fn enter(
        &mut self,
        term: Term,
        graph: &mut Graph,
        meter: &mut Meter<'_>,
    ) -> Result<(), Failure> {
        let root = graph.find(term, meter)?.term;
        match self.visits[root.0] {
            Visit::New => {
                self.visits[root.0] = Visit::Open;
                self.path.push(Step {
                    root,
                    next_child: 0,
                });
            }
            Visit::Open => {
                let open = self.path.iter().map(|step| step.root);
                let cycle = open.skip_while(|&term| term != root).collect();
                return Err(Failure::Cycle(unknown_in(&cycle, graph, meter)?));
            }
            Visit::Done => {}
        }
        Ok(())
    }
}

/// The first unknown whose class has one of these roots.
fn unknown_in(
    cycle: &FxHashSet<Term>,
    graph: &mut Graph,
    meter: &mut Meter<'_>,
) -> Result<Name, Failure> {
    for index in 0..graph.forms.len() {
        if let Form::Unknown(name) = graph.forms[index]
            && cycle.contains(&graph.find(Term(index), meter)?.term)
        {
            return Ok(name);
        }
    }
    unreachable!("terms are finite, so only an unknown can close a cycle")
}
