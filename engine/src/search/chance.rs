//! Random choices that come out the same whatever the width of a `usize`.

use fastrand::Rng;

pub(super) fn one_in(count: u32, rng: &mut Rng) -> bool {
    rng.u32(..count) == 0
}

/// It is 0 if `count` is.
pub(super) fn index_below(count: usize, rng: &mut Rng) -> usize {
    rng.u32(..count.max(1) as u32) as usize
}

pub(super) fn one_of<'a, T>(options: &'a [T], rng: &mut Rng) -> Option<&'a T> {
    options.get(index_below(options.len(), rng))
}

/// A hash that is the same on every machine, so that a search is.
pub(super) fn mix(hash: u64, word: u64) -> u64 {
    let product = (hash ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (product ^ product >> 29).wrapping_add(1)
}
