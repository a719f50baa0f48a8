//! Names for the atoms that a search makes up.

use kernel::Name;
use rustc_hash::FxHashSet;

/// An endless list of names, none of which could be taken for one of the property's own.
pub(super) struct InventedNames<'a> {
    letters: &'static [&'static str],
    taken: &'a FxHashSet<String>,
    names: Vec<Name>,
    /// How many spellings have been considered.
    tried: usize,
}

impl<'a> InventedNames<'a> {
    pub(super) fn for_free_atoms(taken: &'a FxHashSet<String>) -> Self {
        InventedNames::new(&["a", "b", "c", "d", "e", "p", "q", "r", "s"], taken)
    }

    pub(super) fn for_binders(taken: &'a FxHashSet<String>) -> Self {
        InventedNames::new(&["x", "y", "z", "u", "v", "w"], taken)
    }

    fn new(letters: &'static [&'static str], taken: &'a FxHashSet<String>) -> Self {
        InventedNames {
            letters,
            taken,
            names: Vec::new(),
            tried: 0,
        }
    }

    pub(super) fn get(&mut self, index: usize) -> Name {
        while self.names.len() <= index {
            let letter = self.letters[self.tried % self.letters.len()];
            let spelling = match self.tried / self.letters.len() {
                0 => letter.to_owned(),
                round => format!("{letter}{round}"),
            };
            if !self.taken.contains(&spelling) {
                self.names.push(spelling.as_str().into());
            }
            self.tried += 1;
        }
        self.names[index]
    }
}
