//! An abstraction as a string of bytes, which α-equivalent ones share and no others do.

use crate::Atom;
use crate::stack::deep;
use crate::typed::levels::Levels;
use crate::typed::summary::Summary;
use crate::typed::{Nominal, Visitor};

/// The parts in prefix order, with the level of its binder for each bound atom. It lacks whatever
/// is opaque.
#[derive(PartialEq, Hash)]
pub(super) struct Key(Box<[u8]>);

impl Key {
    pub(super) fn of(binders: &[Atom], body: &impl Nominal) -> Key {
        let mut writer = Writer {
            bytes: Vec::with_capacity(USUAL_BYTES),
            levels: Levels::default(),
        };
        writer.number(binders.len() as u64);
        writer.write_abstraction(binders, body);
        Key(writer.bytes.into())
    }
}

/// Room for a term of a hundred nodes or so.
const USUAL_BYTES: usize = 256;

/// Stands before a free atom. A bound one is written as one more than its level.
const FREE: u64 = 0;

struct Writer {
    bytes: Vec<u8>,
    levels: Levels,
}

impl Writer {
    #[inline]
    fn write_abstraction(&mut self, binders: &[Atom], body: &impl Nominal) {
        for binder in binders {
            self.number(binder.sort().number().into());
        }

        self.levels.enter(binders);
        deep(|| body.__visit(self));
        self.levels.leave(binders.len());
    }
}

impl Visitor for Writer {
    #[inline]
    fn atom(&mut self, atom: Atom) {
        match self.levels.of(atom) {
            Some(level) => self.number(level as u64 + 1),
            None => {
                self.number(FREE);
                for word in atom.bits() {
                    self.bytes.extend(word.to_le_bytes());
                }
            }
        }
    }

    #[inline]
    fn abstraction(&mut self, binders: &[Atom], body: &impl Nominal, _: &Summary) {
        self.write_abstraction(binders, body);
    }

    /// Seven bits to a byte. The eighth says that more follow.
    #[inline]
    fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    fn text(&mut self, text: &str) {
        self.number(text.len() as u64);
        self.bytes.extend(text.as_bytes());
    }
}
