//! Parts of the cases that were worth keeping, by class. One can be put for another of its class,
//! and the premise most likely still holds.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::corpus::Kept;
use crate::search::cases::{CaseAtom, Grammar, Part, Token, hash_of};
use crate::search::chance::one_of;
use crate::search::quick::Class;

/// These bound the memory.
const MOST_CLASSES: usize = 256;
const MOST_OF_A_CLASS: usize = 128;
const MOST_WEIGHT: usize = 16;

/// The parts of each class, each with its hash.
#[derive(Default)]
pub(super) struct Library {
    shelves: FxHashMap<Class, Vec<(u64, Vec<Part>)>>,
}

impl Library {
    pub(super) fn add(&mut self, grammar: &Grammar, kept: &Kept) {
        for (start, class) in kept.classes.iter().enumerate() {
            let parts = &kept.case[start..];
            let has_room =
                |it: &Class| self.shelves.len() < MOST_CLASSES || self.shelves.contains_key(it);
            if let Some(class) = class.filter(has_room)
                && let parts = &parts[..grammar.end_of(parts, 0)]
                && grammar.weight(parts) <= MOST_WEIGHT
            {
                self.shelve(class, detached(parts));
            }
        }
    }

    /// On a full shelf, it takes the place of another.
    fn shelve(&mut self, class: Class, parts: Vec<Part>) {
        let shelf = self.shelves.entry(class).or_default();
        let hash = hash_of(&parts);
        if shelf.iter().any(|(known, _)| *known == hash) {
            return;
        }
        if shelf.len() < MOST_OF_A_CLASS {
            shelf.push((hash, parts));
        } else {
            shelf[(hash >> 32) as usize % MOST_OF_A_CLASS] = (hash, parts);
        }
    }

    pub(super) fn pick(&self, class: Class, rng: &mut Rng) -> Option<&[Part]> {
        let shelf = self.shelves.get(&class).filter(|it| it.len() > 1)?;
        one_of(shelf, rng).map(|(_, parts)| &parts[..])
    }
}

/// `parts` as if nothing were bound around them, with a hole for each atom that was.
fn detached(parts: &[Part]) -> Vec<Part> {
    let name_of = |part: &Part| match part.token {
        Token::Binder { name, .. } => Some(name),
        _ => None,
    };
    let first = parts.iter().find_map(name_of).unwrap_or(u32::MAX);
    let token = |part: Part| match part.token {
        Token::Binder { name, count } => Token::Binder {
            name: name - first,
            count,
        },
        Token::Atom(CaseAtom::Bound(name)) if name >= first => {
            Token::Atom(CaseAtom::Bound(name - first))
        }
        Token::Atom(CaseAtom::Bound(_)) => Token::Hole { room: 0 },
        other => other,
    };
    parts.iter().map(|&part| part.with(token(part))).collect()
}
