//! An upper bound on a support, which takes constant time and space.

use crate::Atom;
use crate::atom::Tag;

/// Holds every atom that is free in some value, and perhaps others.
#[derive(Clone, Copy)]
pub struct FreeAtoms(Form);

#[derive(Clone, Copy)]
enum Form {
    /// Up to three, filled from the front. A binder can take its own out again, so a closed term is
    /// known to be closed, however large it is, if few atoms are free at each point in it.
    Few([Option<Tag>; 3]),
    Many(Filter),
}

impl Default for FreeAtoms {
    #[inline]
    fn default() -> FreeAtoms {
        FreeAtoms(Form::Few([None; 3]))
    }
}

impl FreeAtoms {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        matches!(self.0, Form::Few([None, ..]))
    }

    #[inline]
    pub(super) fn may_contain(&self, atom: Atom) -> bool {
        let tag = atom.tag();
        match self.0 {
            Form::Few(tags) => tags.contains(&Some(tag)),
            Form::Many(filter) => filter.meets(Filter::of(tag)),
        }
    }

    /// Whether `atom` may be free in the abstraction of `binders` that this is the bound for. A
    /// filter cannot forget those binders, so they are ruled out here.
    #[inline]
    pub(super) fn may_contain_despite(&self, binders: &[Atom], atom: Atom) -> bool {
        self.may_contain(atom) && !binders.contains(&atom)
    }

    pub(super) fn may_meet(&self, atoms: Filter) -> bool {
        self.filter().meets(atoms)
    }

    #[inline]
    pub(super) fn insert(&mut self, atom: Atom) {
        self.insert_tag(atom.tag());
    }

    #[inline]
    pub(super) fn insert_all(&mut self, other: &FreeAtoms) {
        match other.0 {
            _ if self.is_empty() => *self = *other,
            Form::Few(tags) => {
                for tag in tags.into_iter().flatten() {
                    self.insert_tag(tag);
                }
            }
            Form::Many(filter) => self.0 = Form::Many(self.filter().union(filter)),
        }
    }

    /// Takes `atom` out, if that cannot take another with it.
    #[inline]
    pub(super) fn remove(&mut self, atom: Atom) {
        let tag = atom.tag();
        if let Form::Few(tags) = &mut self.0
            && tag.is_unique()
        {
            *tags = match *tags {
                [first, b, c] if first == Some(tag) => [b, c, None],
                [a, second, c] if second == Some(tag) => [a, c, None],
                [a, b, third] if third == Some(tag) => [a, b, None],
                others => others,
            };
        }
    }

    #[inline]
    fn insert_tag(&mut self, tag: Tag) {
        self.0 = match self.0 {
            Form::Few(tags) if tags.contains(&Some(tag)) => return,
            Form::Few([a, b, None]) => Form::Few([Some(tag), a, b]),
            Form::Few(_) | Form::Many(_) => Form::Many(self.filter().union(Filter::of(tag))),
        };
    }

    #[inline]
    fn filter(&self) -> Filter {
        match self.0 {
            Form::Few(tags) => {
                let filters = tags.into_iter().flatten().map(Filter::of);
                filters.fold(Filter::default(), Filter::union)
            }
            Form::Many(filter) => filter,
        }
    }
}

/// A Bloom filter of atoms. Each has one bit in each word.
#[derive(Clone, Copy, Default)]
pub(super) struct Filter([u64; 3]);

impl Filter {
    #[inline]
    pub(super) fn of(tag: Tag) -> Filter {
        let hash = tag.scrambled();
        Filter([0, 6, 12].map(|shift| 1 << (hash >> shift & 63)))
    }

    #[inline]
    pub(super) fn union(self, other: Filter) -> Filter {
        Filter([0, 1, 2].map(|word| self.0[word] | other.0[word]))
    }

    /// False only if the two have no atom in common.
    #[inline]
    fn meets(self, other: Filter) -> bool {
        (0..3).all(|word| self.0[word] & other.0[word] != 0)
    }
}
