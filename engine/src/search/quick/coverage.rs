//! What a case goes through: its *features*, by which a search tells that it does something new.
//!
//! A feature is a [`Spot`] with how the run came there: for a branch or a rule, by which calls. In a
//! function that walks a term, that is a short path through the term.

use super::code::Address;
use super::terms::{Atoms, Head, Term};
use super::{Position, Quick};

/// Features are hashed to this many numbers.
pub(in crate::search) const FEATURES: usize = 1 << 16;

/// How many calls a path keeps, and the bits that each takes.
const CALLS_IN_PATH: u32 = 2;
const BITS_PER_CALL: u32 = 10;

/// A substitution is followed no deeper into its term.
const MOST_DEPTH: u32 = 24;

/// The hash of a feature.
pub(in crate::search) type Feature = u16;

/// Something that a run can come to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::search) enum Spot {
    /// A branch of the quick machine's code that is no landmark.
    Branch(Address),
    /// The landmark with this index.
    Landmark(u32),
    /// A substitution that replaces something.
    Substitution(Address),
    /// A use of the atom that is bound in this field. See `guided/uses.rs`.
    Use(u32),
}

/// The features of one case.
pub(in crate::search) struct Coverage {
    /// Each once, with its spot.
    features: Vec<(Feature, Spot)>,
    has: Box<[bool; FEATURES]>,
    /// For each landmark, whether this case or an earlier one has reached it.
    pub(in crate::search) is_reached: Vec<bool>,
}

impl Coverage {
    pub(super) fn new(landmarks: usize) -> Coverage {
        Coverage {
            features: Vec::new(),
            has: Box::new([false; FEATURES]),
            is_reached: vec![false; landmarks],
        }
    }

    pub(super) fn clear(&mut self) {
        for (feature, _) in self.features.drain(..) {
            self.has[usize::from(feature)] = false;
        }
    }

    #[inline]
    pub(in crate::search) fn add(&mut self, spot: Spot, context: u32) {
        let number = match spot {
            Spot::Branch(address) => address << 2,
            Spot::Substitution(address) => address << 2 | 1,
            Spot::Landmark(index) => {
                self.is_reached[index as usize] = true;
                index << 2 | 2
            }
            Spot::Use(field) => field << 2 | 3,
        };
        let hash =
            (u64::from(context) << 32 | u64::from(number)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let feature = (hash >> 48) as Feature;
        if !std::mem::replace(&mut self.has[usize::from(feature)], true) {
            self.features.push((feature, spot));
        }
    }

    pub(in crate::search) fn features(&self) -> &[(Feature, Spot)] {
        &self.features
    }
}

/// The path after a call at `site`. A call from a function that only helps a walk is merged with the
/// one before, so that it does not push out what tells more.
#[inline]
pub(super) fn extended(path: u32, site: Address, is_from_walk: bool) -> u32 {
    let earlier = if is_from_walk {
        path << BITS_PER_CALL
    } else {
        path
    };
    (earlier ^ site.wrapping_mul(0x9e37_79b9) >> (32 - BITS_PER_CALL))
        & ((1 << (CALLS_IN_PATH * BITS_PER_CALL)) - 1)
}

impl Quick<'_, '_> {
    /// Mistakes with binders show where a substitution does something, so each place where it has
    /// replaced a variable is a feature, and so is the kind of `replacement`.
    pub(super) fn cover_substitution(
        &mut self,
        at: Position,
        old: Term,
        new: Term,
        replacement: Term,
    ) {
        if old == new {
            return;
        }
        let spot = Spot::Substitution(at.next);
        let is_open = self.heap.atoms(replacement) != Atoms::NONE;
        self.coverage.add(
            spot,
            1 << 31 | self.heap.head(replacement).0 << 1 | u32::from(is_open),
        );
        self.coverage.add(spot, 1 << 30 | at.path);
        self.cover_changes(spot, old, new, 0, 0);
    }

    /// `field` says which field of which constructor `old` is in.
    fn cover_changes(&mut self, spot: Spot, old: Term, new: Term, field: u32, depth: u32) {
        let heap = &mut self.heap;
        let head = heap.head(old);
        let arity = heap.arity(head);
        let is_variable =
            head == Head::ATOM || (arity == 1 && heap.head(heap.child(old, 0)) == Head::ATOM);
        if is_variable || head != heap.head(new) || depth > MOST_DEPTH || heap.spend(3).is_err() {
            return self.coverage.add(spot, field);
        }
        for index in 0..arity {
            let [old, new] = [old, new].map(|it| self.heap.child(it, index));
            let field = match (head, index) {
                // The binder has had to make way.
                (Head::ABSTRACTION, 0) => field | 1 << 29,
                (Head::ABSTRACTION, _) => field,
                _ => head.0 << 4 | index & 15,
            };
            if old != new {
                self.cover_changes(spot, old, new, field, depth + 1);
            }
        }
    }
}
