//! The binders that a walk is under.

use crate::Atom;

/// The enclosing binders, numbered from the outside in.
///
/// This is a hash table whose chains run through a stack. Leaving a binder is then one store,
/// where a `HashMap` would need a search and a record of the binder that was hidden.
#[derive(Default)]
pub(super) struct Levels {
    /// Outermost first, so a binder's index is its level.
    binders: Vec<Binder>,
    /// The level of the innermost binder in each chain. Their number is zero or a power of two.
    chains: Vec<Level>,
}

/// An index into the binders, or [`NONE`].
type Level = usize;
const NONE: Level = Level::MAX;

const FEWEST_CHAINS: usize = 32;

struct Binder {
    atom: Atom,
    /// The next binder outwards in the same chain.
    next: Level,
}

impl Levels {
    /// How many binders there are, which is the level of the next.
    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.binders.len()
    }

    /// The level of the binder that binds `atom`, unless it is free.
    #[inline]
    pub(super) fn of(&self, atom: Atom) -> Option<usize> {
        let mut level = *self.chains.get(self.chain_of(atom))?;
        loop {
            let binder = self.binders.get(level)?;
            if binder.atom == atom {
                return Some(level);
            }
            level = binder.next;
        }
    }

    #[inline]
    pub(super) fn enter(&mut self, binders: &[Atom]) {
        for binder in binders {
            if self.depth() * 2 >= self.chains.len() {
                self.grow();
            }
            self.push(*binder);
        }
    }

    #[inline]
    pub(super) fn leave(&mut self, count: usize) {
        for _ in 0..count {
            let binder = self.binders.pop().expect("each binder is left once");
            let chain = self.chain_of(binder.atom);
            self.chains[chain] = binder.next;
        }
    }

    #[inline]
    fn push(&mut self, atom: Atom) {
        let chain = self.chain_of(atom);
        let next = std::mem::replace(&mut self.chains[chain], self.binders.len());
        self.binders.push(Binder { atom, next });
    }

    #[inline]
    fn chain_of(&self, atom: Atom) -> usize {
        atom.tag().scrambled() as usize & self.chains.len().wrapping_sub(1)
    }

    #[cold]
    fn grow(&mut self) {
        let chains = FEWEST_CHAINS.max(self.chains.len() * 4);
        self.chains = vec![NONE; chains];
        for binder in std::mem::replace(&mut self.binders, Vec::with_capacity(chains / 2)) {
            self.push(binder.atom);
        }
    }
}
