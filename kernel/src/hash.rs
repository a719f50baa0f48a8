//! A hash of values that respects α-equivalence.

use std::hash::{Hash, Hasher};

use crate::value::Repr;
use crate::{Atom, Value};

impl Hash for Value {
    /// Hashes the whole shape, and the atoms of the first few hundred nodes: a bound atom by its
    /// binder's depth.
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.shape());

        let mut walk = Walk {
            binders: Vec::new(),
            nodes_left: MOST_NODES,
        };
        walk.hash_atoms(self, state);
    }
}

/// This bounds both the time that a hash takes and the depth of its recursion.
const MOST_NODES: u32 = 256;

/// A walk over the first nodes of a value.
struct Walk {
    /// The enclosing binders, outermost first.
    binders: Vec<Atom>,
    nodes_left: u32,
}

/// An atom, in a form that α-equivalent values share.
#[derive(Hash)]
enum Occurrence {
    Bound { depth: usize },
    Free(Atom),
}

impl Walk {
    fn hash_atoms(&mut self, value: &Value, state: &mut impl Hasher) {
        if self.nodes_left == 0 {
            return;
        }

        match &value.0 {
            Repr::Node(node) => {
                self.nodes_left -= 1;
                if let Some((binder, body)) = value.as_abstraction() {
                    self.binders.push(binder);
                    self.hash_atoms(body, state);
                    self.binders.pop();
                } else {
                    for child in &node.children {
                        self.hash_atoms(child, state);
                    }
                }
            }
            Repr::Atom(atom) => self.occurrence(*atom).hash(state),
            Repr::Int(_) | Repr::Bool(_) => {}
        }
    }

    fn occurrence(&self, atom: Atom) -> Occurrence {
        match self.binders.iter().rposition(|&binder| binder == atom) {
            Some(depth) => Occurrence::Bound { depth },
            None => Occurrence::Free(atom),
        }
    }
}
