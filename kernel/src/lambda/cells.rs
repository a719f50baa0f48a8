//! How normal forms are stored: four bytes a node, in prefix order.

/// A node: its kind in two bits, and a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Cell(pub(super) u32);

/// A cell, unpacked.
pub(super) enum Kind {
    Apply,
    /// With an index into `binder_names`.
    Lambda(usize),
    /// With the position of its λ.
    Bound(usize),
    /// With an index into `free_atoms`.
    Free(usize),
}

impl Cell {
    pub(super) const APPLY: Cell = Cell(0);

    pub(super) fn lambda(name: u32) -> Cell {
        Cell(name << 2 | 1)
    }

    pub(super) fn bound(binder: usize) -> Cell {
        Cell((binder as u32) << 2 | 2)
    }

    pub(super) fn free(atom: u32) -> Cell {
        Cell(atom << 2 | 3)
    }

    pub(super) fn kind(self) -> Kind {
        let number = (self.0 >> 2) as usize;
        match self.0 & 3 {
            0 => Kind::Apply,
            1 => Kind::Lambda(number),
            2 => Kind::Bound(number),
            _ => Kind::Free(number),
        }
    }
}

/// Cells in blocks, so that a long result is never copied as it grows.
#[derive(Clone, Debug, Default)]
pub(super) struct Cells {
    full: Vec<Vec<Cell>>,
    last: Vec<Cell>,
}

/// How many cells a full block holds.
const BLOCK: usize = 1 << 16;

impl Cells {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.full.len() * BLOCK + self.last.len()
    }

    #[inline]
    pub(super) fn push(&mut self, cell: Cell) {
        if self.last.len() == BLOCK {
            self.start_block();
        }
        self.last.push(cell);
    }

    #[cold]
    fn start_block(&mut self) {
        let full = std::mem::replace(&mut self.last, Vec::with_capacity(BLOCK));
        self.full.push(full);
    }

    /// Each cell with its position.
    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = (usize, Cell)> {
        (0..self.len()).map(|position| {
            let block = self.full.get(position / BLOCK).unwrap_or(&self.last);
            (position, block[position % BLOCK])
        })
    }
}
