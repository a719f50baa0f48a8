//! α-equivalence.

use super::{Head, Heap, Need, Stop, Term};

impl Heap {
    #[inline]
    pub(in crate::search::quick) fn equal(
        &mut self,
        left: Term,
        right: Term,
    ) -> Result<bool, Stop> {
        let [one, other] = [left, right].map(|it| self.head(it));
        if left == right || (one != other && one != Head::HOLE && other != Head::HOLE) {
            return Ok(left == right);
        }
        match self.compare(left, right, 0) {
            Err(Stop::Need(Need::Equality { hole, .. } | Need::Freshness(hole, _))) => {
                Err(Stop::Need(Need::Equality { left, right, hole }))
            }
            other => other,
        }
    }

    /// Like [`Heap::equal`], but what it needs is about the first parts that may differ.
    pub(super) fn compare(&mut self, left: Term, right: Term, depth: u32) -> Result<bool, Stop> {
        let left = self.follow(left);
        let right = self.follow(right);
        if left == right {
            return Ok(true);
        }

        let need = |hole| Err(Stop::Need(Need::Equality { left, right, hole }));
        match (self.head(left), self.head(right)) {
            (Head::HOLE, _) => need(left),
            (_, Head::HOLE) => need(right),
            (one, other) if one != other => Ok(false),
            (Head::ATOM, _) => Ok(self.number(left) == self.number(right)),
            (Head::INT, _) => Ok(self.int_of(left) == self.int_of(right)),
            (Head::STRING, _) => Ok(self.string_of(left) == self.string_of(right)),
            (Head::ABSTRACTION, _) => self.compare_bodies(left, right, depth),
            (head, _) => self.compare_children(left, right, self.arity(head), depth),
        }
    }

    /// Children that differ settle it, whatever the others need.
    fn compare_children(
        &mut self,
        left: Term,
        right: Term,
        arity: u32,
        depth: u32,
    ) -> Result<bool, Stop> {
        let depth = self.descend(depth)?;
        let mut outcome = Ok(true);
        for index in 0..arity {
            match self.compare(self.child(left, index), self.child(right, index), depth) {
                Ok(true) => {}
                need @ Err(Stop::Need(_)) => outcome = outcome.and(need),
                settled => return settled,
            }
        }
        outcome
    }

    fn compare_bodies(&mut self, left: Term, right: Term, depth: u32) -> Result<bool, Stop> {
        let depth = self.descend(depth)?;
        let binder = self.child(left, 0);
        let other = self.number(self.child(right, 0));
        let mut body = self.child(right, 1);
        if self.number(binder) != other {
            if self.is_free(self.number(binder), right, depth)? {
                return Ok(false);
            }
            body = self.rename(body, other, binder, depth)?;
        }
        self.compare(self.child(left, 1), body, depth)
    }
}
