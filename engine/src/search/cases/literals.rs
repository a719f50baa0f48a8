//! The numbers and strings that a property mentions. Code treats these specially, so they are worth
//! trying.

use std::hash::Hash;

use rustc_hash::FxHashSet;

/// How many of each kind are taken from the definitions that a property uses.
const MOST_BORROWED: usize = 16;

/// Some numbers and strings, in the order in which they were met.
#[derive(Default)]
pub struct Literals {
    pub numbers: Vec<i64>,
    pub strings: Vec<String>,
}

/// The literals in reach of a property.
#[derive(Default)]
pub struct Mentioned {
    pub own: Literals,
    /// Those of the definitions that it uses, nearest first.
    pub borrowed: Literals,
}

impl Mentioned {
    /// The literals to try. Each number brings its neighbours, and the smallest are tried anyway.
    pub(super) fn select(&self) -> Literals {
        let is_large = |number: &i64| number.unsigned_abs() > 1;
        let mut numbers = distinct(
            self.own.numbers.iter().copied().filter(is_large),
            self.borrowed.numbers.iter().copied().filter(is_large),
        );

        let mut seen: FxHashSet<i64> = numbers.iter().copied().collect();
        for number in numbers.clone() {
            let neighbours = [number.checked_add(1), number.checked_sub(1)];
            for neighbour in neighbours.into_iter().flatten().filter(is_large) {
                if seen.insert(neighbour) {
                    numbers.push(neighbour);
                }
            }
        }

        Literals {
            numbers,
            strings: distinct(self.own.strings.clone(), self.borrowed.strings.clone()),
        }
    }
}

/// All of `own`, and as many of `borrowed` as there is room for, each once.
fn distinct<T: Clone + Eq + Hash>(
    own: impl IntoIterator<Item = T>,
    borrowed: impl IntoIterator<Item = T>,
) -> Vec<T> {
    let mut seen = FxHashSet::default();
    let mut is_new = |literal: &T| seen.insert(literal.clone());

    let mut taken: Vec<T> = own.into_iter().filter(&mut is_new).collect();
    let room = MOST_BORROWED.saturating_sub(taken.len());
    taken.extend(borrowed.into_iter().filter(is_new).take(room));
    taken
}
