//! Permutations of atoms. One goes down a term only when that is looked at: all the way if it is
//! ground, and otherwise one layer. It stays suspended on an unknown.

use kernel::{Atom, Replacement, Value};
use smallvec::SmallVec;

use super::{Head, Heap, Span, Term, Terms};

/// What a permutation does to one atom that it moves. A permutation is a [`Span`] of these.
#[derive(Clone, Copy)]
pub(super) struct Move {
    from: Atom,
    to: Atom,
}

impl Heap {
    /// `(one <-> other) term`
    pub(in crate::rules) fn swap(&mut self, one: Atom, other: Atom, term: Term) -> Term {
        if one == other {
            return term;
        }
        let start = self.moves.len();
        for (from, to) in [(one, other), (other, one)] {
            self.moves.push(Move { from, to });
        }
        self.permute(Span::from(start, &self.moves), term)
    }

    /// The body of `abstraction`, with `atom` for its binder. The atom must be fresh for it.
    pub(in crate::rules) fn open_at(&mut self, abstraction: Term, atom: Atom) -> Term {
        let (binder, body) = self.binder_and_body(abstraction);
        self.swap(binder, atom, body)
    }

    pub(in crate::rules) fn permute(&mut self, permutation: Span, term: Term) -> Term {
        if permutation.count == 0 {
            return term;
        }
        let term = self.follow(term);
        if let Some(value) = self.as_value(term) {
            if let Some(atom) = value.as_atom() {
                return self.known(self.image(permutation, atom).into());
            }
            if self.moves[permutation.range()]
                .iter()
                .all(|it| it.from.is_fresh_for(value))
            {
                return term;
            }
        }
        self.node(Head::Permuted(permutation), &[term])
    }

    /// The permutation on a resolved unknown. It is empty if there is none.
    pub(in crate::rules) fn suspended_on(&self, resolved: Term) -> Span {
        if let Term::Node(node) = resolved
            && let Head::Permuted(permutation) = self.nodes[node as usize].head
        {
            return permutation;
        }
        Span::default()
    }

    pub(in crate::rules) fn moved_by(&self, permutation: Span) -> SmallVec<[Atom; 4]> {
        let moves = self.moves[permutation.range()].iter();
        moves.map(|it| it.from).collect()
    }

    /// Swaps, the first to be made first, that do what `permutation` does to the atoms that matter.
    pub(in crate::rules) fn swaps_of(
        &self,
        permutation: Span,
        matters: impl Fn(Atom) -> bool,
    ) -> Vec<(Atom, Atom)> {
        let swapped = |atom: Atom, &(one, other): &(Atom, Atom)| match atom {
            _ if atom == one => other,
            _ if atom == other => one,
            _ => atom,
        };
        let mut swaps = Vec::new();
        for &Move { from, to } in &self.moves[permutation.range()] {
            let so_far = swaps.iter().fold(from, swapped);
            if matters(from) && so_far != to {
                swaps.push((so_far, to));
            }
        }
        swaps
    }

    fn image(&self, permutation: Span, atom: Atom) -> Atom {
        let mut moves = self.moves[permutation.range()].iter();
        moves.find(|it| it.from == atom).map_or(atom, |it| it.to)
    }

    pub(super) fn preimage(&self, permutation: Span, atom: Atom) -> Atom {
        let mut moves = self.moves[permutation.range()].iter();
        moves.find(|it| it.to == atom).map_or(atom, |it| it.from)
    }

    pub(in crate::rules) fn inverse(&mut self, permutation: Span) -> Span {
        // A swap is its own inverse.
        if permutation.count <= 2 {
            return permutation;
        }
        let start = self.moves.len();
        for index in permutation.range() {
            let Move { from, to } = self.moves[index];
            self.moves.push(Move { from: to, to: from });
        }
        Span::from(start, &self.moves)
    }

    /// The permutation that does `first`, and then `second`.
    pub(super) fn compose(&mut self, first: Span, second: Span) -> Span {
        self.steps += u64::from(first.count) * u64::from(second.count) / 4;
        let mut atoms = self.moved_by(first);
        for atom in self.moved_by(second) {
            if self.image(first, atom) == atom {
                atoms.push(atom);
            }
        }

        let start = self.moves.len();
        for from in atoms {
            let to = self.image(second, self.image(first, from));
            if from != to {
                self.moves.push(Move { from, to });
            }
        }
        Span::from(start, &self.moves)
    }

    /// Resolves a term whose head is a permutation.
    pub(super) fn push_permutation(&mut self, whole: Term) -> Term {
        let mut permutation = self.suspended_on(whole);
        let written = self.child(whole, 0);
        let mut inner = self.follow(written);
        if inner == written && matches!(inner, Term::Unknown(_)) {
            return whole;
        }

        if self.unknown_in(whole).is_none() {
            return Term::Known(self.index_of_value(whole));
        }

        while self.suspended_on(inner).count > 0 {
            permutation = self.compose(self.suspended_on(inner), permutation);
            let below = self.child(inner, 0);
            inner = self.follow(below);
        }
        let Ok(head) = self.head(inner) else {
            return self.permute(permutation, inner);
        };
        if permutation.count == 0 {
            return inner;
        }

        let children = self.children(inner).into_iter();
        let children: Terms = children.map(|it| self.permute(permutation, it)).collect();
        self.node(head, &children)
    }

    /// To rename the free atoms gives an α-equivalent result, and leaves more of `value` shared.
    pub(super) fn rename(&mut self, permutation: Span, value: Value) -> Value {
        self.steps += u64::from(permutation.count);
        let moves = self.moves[permutation.range()].iter();
        let needed = moves.filter(|it| !it.from.is_fresh_for(&value));
        let needed: SmallVec<[&Move; 2]> = needed.collect();

        match needed[..] {
            [] => value,
            [only] => value.replace(only.from, &only.to.into()),
            _ => {
                let replace = |it: &Move| Replacement::of_atom(it.from, it.to.into());
                value.substitute_all(needed.into_iter().map(replace))
            }
        }
    }
}
