//! The start of a term, as a value that can be printed.

use super::graph::{Form, Graph, Suspension};
use super::meter::Meter;
use super::{Failure, Term};
use crate::print::CUT_SHORT;
use crate::stack::deep;
use crate::{Printer, Value};

/// The start of a term in a graph that may be cyclic, for a message.
pub(super) fn describe(
    graph: &mut Graph,
    term: Suspension,
    meter: &mut Meter<'_>,
) -> Result<String, Failure> {
    const ROOM: usize = 80;

    // `find` changes the graph's links, but does not read its forms.
    let forms = std::mem::take(&mut graph.forms);
    let value = outline(term, &forms, ROOM, |term| graph.find(term, meter).ok());
    graph.forms = forms;

    meter.spend(0)?;
    Ok(Printer::new(ROOM).print(&value))
}

/// Unfolds as many nodes of a term as could be printed in `room` bytes, or until `find` gives up.
pub(super) fn outline(
    term: Suspension,
    forms: &[Form],
    room: usize,
    find: impl FnMut(Term) -> Option<Suspension>,
) -> Value {
    Outline { forms, find, room }.of(term)
}

/// A term that is being unfolded.
struct Outline<'a, Find> {
    forms: &'a [Form],
    /// Gives a term as a permutation of the root of its class.
    find: Find,
    room: usize,
}

impl<Find: FnMut(Term) -> Option<Suspension>> Outline<'_, Find> {
    fn of(&mut self, outer: Suspension) -> Value {
        let found = if self.room == 0 {
            None
        } else {
            (self.find)(outer.term)
        };
        let Some(root) = found else {
            return Value::verbatim(CUT_SHORT.to_owned());
        };
        self.room -= 1;

        let permutation = outer.permutation.after(&root.permutation);
        let permuted = |term: Term| Suspension::new(permutation.clone(), term);
        deep(|| match &self.forms[root.term.0] {
            Form::Unknown(name) => {
                let text = format!("{permutation}{name}");
                self.room = self.room.saturating_sub(text.len() - 1);
                Value::verbatim(text)
            }
            Form::Ground(value) => {
                let below = value.as_node().map_or(0, |node| usize::from(node.size) - 1);
                self.room = self.room.saturating_sub(below);
                value.permute(&permutation)
            }
            Form::Abstraction(binder, body) => {
                Value::abstraction(permutation.apply(*binder), self.of(permuted(*body)))
            }
            Form::Node(head, children) => {
                let children = children.iter().map(|&child| self.of(permuted(child)));
                Value::node(head.clone(), children.collect())
            }
            Form::Link => unreachable!("a swap is never the root of its class"),
        })
    }
}
