//! Choosing names for variables, so that no binder captures in the printed text.

use std::fmt::Write;

use rustc_hash::FxHashMap;

/// Which variable each name stands for at a point in the text.
pub(crate) struct Spellings<V> {
    holders: FxHashMap<String, V>,
    /// Where to go on once the small numbers are taken: a search from 1 would be quadratic in the
    /// depth.
    next_large_number: u64,
}

/// The numbers below this are tried in turn for every name.
const SMALL_NUMBERS: u64 = 32;

impl<V> Default for Spellings<V> {
    fn default() -> Self {
        Spellings {
            holders: FxHashMap::default(),
            next_large_number: SMALL_NUMBERS,
        }
    }
}

impl<V: Copy> Spellings<V> {
    /// `wanted`, with a number if need be. `suits` is given a name and the variable that now holds
    /// it.
    pub(crate) fn choose(
        &mut self,
        wanted: &str,
        suits: impl Fn(&str, Option<V>) -> bool,
    ) -> String {
        let mut name = wanted.to_owned();
        let mut number = 0;
        while !suits(&name, self.holders.get(&name).copied()) {
            number += 1;
            if number >= SMALL_NUMBERS {
                number = self.next_large_number;
                self.next_large_number += 1;
            }
            name.truncate(wanted.len());
            write!(name, "{number}").expect("a string takes any text");
        }
        name
    }

    /// Gives `name` to `variable`, and returns the variable that this hides.
    pub(crate) fn take(&mut self, name: String, variable: V) -> Option<V> {
        self.holders.insert(name, variable)
    }

    /// Undoes `take`: gives `name` back to the variable that it hid.
    pub(crate) fn release(&mut self, name: String, hidden: Option<V>) {
        match hidden {
            Some(hidden) => self.holders.insert(name, hidden),
            None => self.holders.remove(&name),
        };
    }
}
