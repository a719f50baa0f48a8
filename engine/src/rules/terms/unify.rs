//! Nominal unification and freshness, after Urban, Pitts and Gabbay (2004).
//!
//! What fails may leave some unknowns bound. It is for the caller to undo that.

use kernel::Atom;
use smallvec::{SmallVec, smallvec};

use super::{Change, END, Head, Heap, Link, Source, Term, UnknownId};

/// Why a unification or a freshness fails.
#[derive(Clone, Copy)]
pub(in crate::rules) enum Clash {
    /// Two parts that face each other, in the order of the terms that they are in.
    Differ(Term, Term),
    /// An unknown would have to be a term that holds it.
    Occurs(UnknownId, Term),
    NotFresh {
        atom: Atom,
        term: Term,
        cause: Cause,
    },
    /// The budget has ended, so nothing is known.
    TooLong,
}

/// What asked for a freshness. Only the search knows what the number means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::rules) struct Cause(pub(in crate::rules) u32);

impl Cause {
    /// That two abstractions be equal, or that a new atom be new.
    pub(in crate::rules) const BINDER: Cause = Cause(u32::MAX);
}

/// The pairs that are still to be unified.
type Pairs = SmallVec<[(Term, Term); 8]>;

impl Heap {
    #[inline]
    pub(in crate::rules) fn unify(&mut self, left: Term, right: Term) -> Result<(), Clash> {
        let mut pairs = Pairs::new();
        self.unify_heads(left, right, &mut pairs)?;
        while let Some((left, right)) = pairs.pop() {
            self.take_step()?;
            self.unify_heads(left, right, &mut pairs)?;
        }
        Ok(())
    }

    #[inline]
    fn take_step(&mut self) -> Result<(), Clash> {
        self.steps += 1;
        if self.steps > self.most_steps {
            return Err(Clash::TooLong);
        }
        Ok(())
    }

    fn unify_heads(&mut self, left: Term, right: Term, pairs: &mut Pairs) -> Result<(), Clash> {
        let left = self.resolve(left);
        let right = self.resolve(right);
        if left == right {
            return Ok(());
        }

        let head = match (self.head(left), self.head(right)) {
            (Err(one), Err(other)) if one == other => return self.agree(one, left, right),
            (Err(one), Err(other)) if self.gives_way(other, one) => {
                return self.solve_for(other, right, left);
            }
            (Err(unknown), _) => return self.solve_for(unknown, left, right),
            (_, Err(unknown)) => return self.solve_for(unknown, right, left),
            (Ok(one), Ok(other)) if one == other => one,
            (Ok(_), Ok(_)) => return Err(Clash::Differ(left, right)),
        };

        if let (Some(one), Some(other)) = (self.as_value(left), self.as_value(right)) {
            if matches!(head, Head::Int(_) | Head::Bool(_) | Head::Nil) || one == other {
                return Ok(());
            }
            return Err(Clash::Differ(left, right));
        }
        if head == Head::Abstraction {
            return self.unify_abstractions(left, right, pairs);
        }

        let lefts = self.children(left);
        let rights = self.children(right);
        pairs.extend(lefts.into_iter().zip(rights).rev());
        Ok(())
    }

    /// `a. s == b. t` needs `a # t` and `s == (a <-> b) t`.
    fn unify_abstractions(
        &mut self,
        left: Term,
        right: Term,
        pairs: &mut Pairs,
    ) -> Result<(), Clash> {
        let (binder, body) = self.binder_and_body(left);
        self.require_fresh(binder, right, Cause::BINDER)?;
        pairs.push((body, self.open_at(right, binder)));
        Ok(())
    }

    /// Of two unknowns, the one to keep is rigid, or has a sort, or is older.
    fn gives_way(&self, one: UnknownId, other: UnknownId) -> bool {
        let rank = |unknown: UnknownId| {
            let is_flexible = self.rigid_index(unknown).is_none();
            (is_flexible, self.source(unknown) == Source::Result, unknown)
        };
        rank(one) > rank(other)
    }

    /// Two permutations of one unknown are equal if it holds no atom that they differ on.
    fn agree(&mut self, unknown: UnknownId, left: Term, right: Term) -> Result<(), Clash> {
        let back = self.inverse(self.suspended_on(right));
        let difference = self.compose(self.suspended_on(left), back);
        for atom in self.moved_by(difference) {
            self.add_freshness(atom, unknown, Cause::BINDER);
        }
        Ok(())
    }

    /// Makes `suspension`, which is `unknown` under some permutation, equal to `term`.
    #[inline]
    pub(in crate::rules) fn solve_for(
        &mut self,
        unknown: UnknownId,
        suspension: Term,
        mut term: Term,
    ) -> Result<(), Clash> {
        if self.occurs(unknown, term) {
            return Err(Clash::Occurs(unknown, term));
        }
        if suspension != Term::Unknown(unknown) {
            let back = self.inverse(self.suspended_on(suspension));
            term = self.permute(back, term);
        }

        self.cell_mut(unknown).binding = Some(term);
        self.trail.push(Change::Bound(unknown));
        let mut next = self.cell(unknown).freshness;
        while next != END {
            let link = self.freshness[next as usize];
            let (atom, cause) = link.element;
            self.require_fresh(atom, term, cause)?;
            next = link.next;
        }
        Ok(())
    }

    /// Makes `atom # whole` hold. What that asks of an unknown is kept until it has a value.
    pub(in crate::rules) fn require_fresh(
        &mut self,
        atom: Atom,
        whole: Term,
        cause: Cause,
    ) -> Result<(), Clash> {
        let clash = Clash::NotFresh {
            atom,
            term: whole,
            cause,
        };
        let mut unvisited: SmallVec<[(Atom, Term); 8]> = smallvec![(atom, whole)];
        while let Some((atom, term)) = unvisited.pop() {
            self.take_step()?;
            let index = match self.follow(term) {
                Term::Node(index) => index,
                Term::Unknown(unknown) => {
                    self.add_freshness(atom, unknown, cause);
                    continue;
                }
                Term::Known(value) if atom.is_fresh_for(&self.values[value as usize]) => continue,
                Term::Known(_) => return Err(clash),
            };

            let node = Term::Node(index);
            let children = self.nodes[index as usize].children;
            let head = self.nodes[index as usize].head;
            match head {
                Head::Permuted(permutation) => {
                    unvisited.push((self.preimage(permutation, atom), self.child(node, 0)));
                }
                _ if !matches!(head, Head::Closure { .. }) && self.unknown_in(node).is_none() => {
                    if !atom.is_fresh_for(&self.value_of(node)) {
                        return Err(clash);
                    }
                }
                Head::Abstraction if self.binder_and_body(node).0 == atom => {}
                _ => unvisited.extend(self.stored(children).iter().map(|&child| (atom, child))),
            }
        }
        Ok(())
    }

    pub(in crate::rules) fn add_freshness(&mut self, atom: Atom, unknown: UnknownId, cause: Cause) {
        self.steps += 2;
        if !self.fresh_pairs.insert((unknown, atom)) {
            return;
        }
        let first = self.freshness.len() as u32;
        let next = std::mem::replace(&mut self.cell_mut(unknown).freshness, first);
        self.freshness.push(Link {
            element: (atom, cause),
            next,
        });
        self.trail.push(Change::Freshened(unknown));
    }
}
