//! Looking through a term: for its unknowns, for its atoms, and for the value that it has become.
//!
//! A node remembers what was found in it. So a derivation that asks about the same large term at
//! each of its steps still takes linear time.

use kernel::{Atom, Value, View};
use smallvec::SmallVec;

use super::{Change, Contents, Head, Heap, Term, UnknownId};
use crate::deep;

/// What a walk comes to.
pub(in crate::rules) enum Leaf {
    Unknown(UnknownId),
    Ground(Term),
    /// An atom of a suspended permutation.
    Moved(Atom),
}

impl Heap {
    /// Some unknown in `term` that has no value. A term that has none is *ground*.
    #[inline]
    pub(in crate::rules) fn unknown_in(&mut self, term: Term) -> Option<UnknownId> {
        let term = self.follow(term);
        let last_seen = self.unknown_last_seen_in(term)?;
        match (term, self.cell(last_seen).binding) {
            (Term::Node(node), Some(binding)) => deep(|| self.search_again(node, binding)),
            _ => Some(last_seen),
        }
    }

    /// The unknown that `node` held has become `binding`, which is the likeliest place for another.
    fn search_again(&mut self, node: u32, binding: Term) -> Option<UnknownId> {
        self.steps += 1;
        let mut cells = self.nodes[node as usize].children.range();
        let found = self
            .unknown_in(binding)
            .or_else(|| cells.find_map(|cell| self.unknown_in(self.cells[cell])));
        self.remember(node, found.map_or(Contents::Ground, Contents::Holds));
        found
    }

    fn remember(&mut self, node: u32, contents: Contents) {
        let before = std::mem::replace(&mut self.nodes[node as usize].contents, contents);
        self.trail.push(Change::Searched { node, before });
    }

    /// The value that a ground term is.
    pub(in crate::rules) fn value_of(&mut self, ground: Term) -> Value {
        let index = self.index_of_value(ground);
        self.values[index as usize].clone()
    }

    pub(super) fn index_of_value(&mut self, ground: Term) -> u32 {
        let node = match self.follow(ground) {
            Term::Known(index) => return index,
            Term::Node(node) => node,
            Term::Unknown(_) => unreachable!("the term is ground"),
        };
        if let Contents::Value(index) = self.nodes[node as usize].contents {
            return index;
        }

        let value = deep(|| self.value_of_node(node));
        self.values.push(value);
        let index = self.values.len() as u32 - 1;
        self.remember(node, Contents::Value(index));
        index
    }

    fn value_of_node(&mut self, node: u32) -> Value {
        let head = self.nodes[node as usize].head;
        if let Head::Permuted(permutation) = head {
            let inner = self.child(Term::Node(node), 0);
            let inner = self.value_of(inner);
            return self.rename(permutation, inner);
        }
        let cells = self.nodes[node as usize].children.range();
        head.build(cells.map(|cell| self.value_of(self.cells[cell])).collect())
    }

    /// Gives the leaves of `terms` to `visit`, from the left, until it says that it has found what
    /// it wants. A node that is shared is entered once.
    pub(in crate::rules) fn find_leaf(
        &mut self,
        terms: &[Term],
        mut visit: impl FnMut(Leaf) -> bool,
    ) -> bool {
        self.start_walk();
        let mut unvisited: SmallVec<[Term; 16]> = terms.iter().rev().copied().collect();
        while let Some(term) = unvisited.pop() {
            self.steps += 1;
            let index = match self.follow(term) {
                Term::Unknown(unknown) if visit(Leaf::Unknown(unknown)) => return true,
                Term::Unknown(_) => continue,
                Term::Node(index) if self.is_partial_or_closure(index) => index,
                ground if visit(Leaf::Ground(ground)) => return true,
                _ => continue,
            };

            let node = &mut self.nodes[index as usize];
            if std::mem::replace(&mut node.walk, self.walk) == self.walk {
                continue;
            }
            unvisited.extend(self.cells[node.children.range()].iter().rev().copied());
            let moved = self.moved_by(self.suspended_on(Term::Node(index)));
            if moved.into_iter().any(|atom| visit(Leaf::Moved(atom))) {
                return true;
            }
        }
        false
    }

    fn is_partial_or_closure(&mut self, node: u32) -> bool {
        self.unknown_in(Term::Node(node)).is_some()
            || matches!(self.nodes[node as usize].head, Head::Closure { .. })
    }

    fn start_walk(&mut self) {
        if self.walk == u32::MAX {
            self.walk = 0;
            for node in &mut self.nodes {
                node.walk = 0;
            }
        }
        self.walk += 1;
    }

    #[inline]
    pub(in crate::rules) fn occurs(&mut self, unknown: UnknownId, term: Term) -> bool {
        let is_wanted = |leaf| matches!(leaf, Leaf::Unknown(found) if found == unknown);
        let cells = match self.follow(term) {
            Term::Unknown(found) => return found == unknown,
            Term::Known(_) => return false,
            Term::Node(node) => self.nodes[node as usize].children.range(),
        };
        // Most terms are one node over values and unknowns.
        let mut goes_deeper = false;
        for cell in cells {
            match self.follow(self.cells[cell]) {
                Term::Unknown(found) if found == unknown => return true,
                node @ Term::Node(_) => goes_deeper |= self.unknown_in(node).is_some(),
                Term::Unknown(_) | Term::Known(_) => {}
            }
        }
        goes_deeper && self.find_leaf(&[term], is_wanted)
    }

    /// The unknowns in `terms`, from the left. One may come more than once.
    pub(in crate::rules) fn unknowns_in(&mut self, terms: &[Term]) -> Vec<UnknownId> {
        let mut unknowns = Vec::new();
        self.find_leaf(terms, |leaf| {
            if let Leaf::Unknown(unknown) = leaf {
                unknowns.push(unknown);
            }
            false
        });
        unknowns
    }

    /// The atoms that are free in `terms`, or stand above an unknown there. One may come more than
    /// once.
    pub(in crate::rules) fn atoms_in(&mut self, terms: &[Term]) -> Vec<Atom> {
        let mut atoms = Vec::new();
        let mut ground = Vec::new();
        self.find_leaf(terms, |leaf| {
            match leaf {
                Leaf::Unknown(_) => {}
                Leaf::Ground(term) => ground.push(term),
                Leaf::Moved(atom) => atoms.push(atom),
            }
            false
        });
        for term in ground {
            atoms.extend(self.value_of(term).support());
        }
        self.steps += atoms.len() as u64;
        atoms
    }
}

impl Head {
    /// The value with this head and these children.
    pub(in crate::rules) fn build(self, children: SmallVec<[Value; 4]>) -> Value {
        match (self, &children[..]) {
            (Head::Construct(constructor), _) => Value::construct(constructor, children),
            (Head::Tuple, _) => Value::tuple(children),
            (Head::Cons, [first, rest]) => Value::cons(first.clone(), rest.clone()),
            (Head::Abstraction, [binder, body]) => {
                Value::abstraction(crate::machine::atom(binder), body.clone())
            }
            (Head::Binders(count), [nested]) => list_abstraction(count as usize, nested),
            _ => unreachable!("no other node is a value"),
        }
    }
}

/// Makes the outermost `count` abstractions of `nested` one of a list.
pub(crate) fn list_abstraction(count: usize, nested: &Value) -> Value {
    let mut binders = Vec::new();
    let mut body = nested;
    while binders.len() < count
        && let View::Abstraction(binder, below) = body.view()
    {
        binders.push(binder);
        body = below;
    }
    Value::list_abstraction(binders, body.clone())
}
