//! The loop of the quick machine.

use smallvec::SmallVec;

use super::code::{Call, Op, Operand, Slot};
use super::coverage::extended;
use super::terms::{Atoms, Head, Shape, Stop, Term};
use super::{Caller, Position, Quick, Stage};

/// What a run is for. Each has a loop of its own, without what only the others need.
pub(super) type Purpose = u8;
/// It runs a case, and records its features.
pub(super) const TESTING: Purpose = 0;
/// It runs a sketch, and stops at its holes.
pub(super) const COMPLETING: Purpose = 1;
/// It runs a case, and records its calls.
pub(super) const CLASSIFYING: Purpose = 2;

/// What an instruction has come to.
enum Flow {
    GoOn,
    End(Term),
}

impl Quick<'_, '_> {
    /// Goes on with the run, and gives its value. After a [`Stop::Need`], it stands before the
    /// instruction that has stopped.
    pub(super) fn resume<const PURPOSE: Purpose>(&mut self) -> Result<Term, Stop> {
        let ops = &self.program.ops[..];
        let mut at = self.at;
        loop {
            self.heap.steps += 1;
            match self.execute::<PURPOSE>(&ops[at.next as usize], &mut at) {
                Ok(Flow::GoOn) => {}
                Ok(Flow::End(value)) => return Ok(value),
                Err(stop) => {
                    self.at = at;
                    return Err(stop);
                }
            }
        }
    }

    /// Moves `at` on, unless the instruction stops.
    #[inline(always)]
    fn execute<const PURPOSE: Purpose>(
        &mut self,
        op: &Op,
        at: &mut Position,
    ) -> Result<Flow, Stop> {
        let frame = at.frame as usize;
        let mut next = at.next + 1;
        match *op {
            Op::Move { to, from } => self.write(frame, to, self.read(frame, from)),
            Op::Gather { to, ref from } => {
                let terms: SmallVec<[Term; 8]> = self.read_all(frame, from);
                self.stack[frame + to as usize..][..terms.len()].copy_from_slice(&terms);
            }
            Op::Build {
                to,
                head,
                ref parts,
            } => {
                let node = self.build_from(frame, head, parts);
                self.write(frame, to, node);
            }
            Op::New { to, sort } => {
                let seen = self.seen(frame, to);
                let atom = self.heap.new_atom(sort, seen);
                self.write(frame, to, atom);
            }
            Op::Open { to, from, is_list } => {
                let abstraction = self.inspect::<PURPOSE>(self.slot(frame, from))?;
                let seen = self.seen(frame, to);
                let [atoms, body] = if is_list {
                    self.open_list(abstraction, seen)?
                } else {
                    self.heap.open(abstraction, seen)?
                };
                self.write(frame, to, atoms);
                self.write(frame, to + 1, body);
            }
            Op::Test {
                on,
                head,
                to,
                arity,
                otherwise,
            } => {
                let term = self.inspect::<PURPOSE>(self.slot(frame, on))?;
                if self.heap.head(term) == head {
                    self.unpack(term, frame, to, arity);
                } else {
                    next = otherwise;
                }
            }
            Op::Switch { on, to, ref table } => {
                let term = self.inspect::<PURPOSE>(self.slot(frame, on))?;
                let (target, arity) = table.look_up(self.heap.head(term));
                self.unpack(term, frame, to, arity);
                next = target;
            }
            Op::Jump(target) => next = target,
            Op::JumpIf { on, truth, target } => {
                if self.inspect::<PURPOSE>(self.read(frame, on))? == Term::truth(truth) {
                    next = target;
                }
            }
            Op::JumpIfEqual {
                sides,
                truth,
                target,
            } => {
                if self.compare::<PURPOSE>(frame, sides)? == truth {
                    next = target;
                }
            }
            Op::Compare {
                to,
                sides,
                if_equal,
            } => {
                let is_equal = self.compare::<PURPOSE>(frame, sides)?;
                self.write(frame, to, Term::truth(is_equal == if_equal));
            }
            Op::Apply {
                to,
                primitive,
                ref operands,
            } => {
                let result = match operands[..] {
                    [left, right] => {
                        self.apply(primitive, &[left, right].map(|it| self.read(frame, it)))?
                    }
                    _ => self.apply(
                        primitive,
                        &self.read_all::<SmallVec<[Term; 4]>>(frame, operands),
                    )?,
                };
                self.write(frame, to, result);
            }
            Op::Substitute {
                to,
                ref substitution,
            } => {
                let operands: SmallVec<[Term; 4]> = self.read_all(frame, &substitution.operands);
                let result = self.substitute(&substitution.pairs, &operands)?;
                if PURPOSE == TESTING {
                    self.cover_substitution(*at, operands[0], result, operands[2]);
                }
                self.write(frame, to, result);
            }
            Op::Call { to, ref call } => {
                let callee = self.enter(*at, call)?;
                if PURPOSE == CLASSIFYING {
                    self.note_call(call, callee.frame);
                }
                self.callers.push(Caller {
                    at: Position { next, ..*at },
                    to,
                });
                *at = callee;
                return Ok(Flow::GoOn);
            }
            Op::TailCall(ref call) => {
                let callee = self.enter(*at, call)?;
                for index in 0..call.arguments.len() {
                    self.stack[frame + index] = self.stack[callee.frame as usize + index];
                }
                *at = Position {
                    frame: at.frame,
                    ..callee
                };
                return Ok(Flow::GoOn);
            }
            Op::Return { result, parameters } => {
                let result = self.read(frame, result);
                if PURPOSE == COMPLETING {
                    self.note_result(result, frame, parameters as usize);
                }
                let Some(caller) = self.callers.pop() else {
                    return Ok(Flow::End(result));
                };
                if PURPOSE == CLASSIFYING {
                    self.note_return(result);
                }
                *at = caller.at;
                self.write(at.frame as usize, caller.to, result);
                return Ok(Flow::GoOn);
            }
            Op::Decide { to, ref question } => {
                let operands: SmallVec<[Term; 4]> = self.read_all(frame, &question.operands);
                let truth = self.decide(question, &operands)?;
                self.write(frame, to, Term::truth(truth));
            }
            Op::Confine { atoms, value } => {
                self.confine(self.read(frame, atoms), self.read(frame, value))?
            }
            Op::Reach(spot) => self.coverage.add(spot, at.path),
            Op::Settle => self.stage = self.stage.max(Stage::Settled),
            Op::Conclude => {
                self.stage_before_conclusion = self.stage;
                self.stage = Stage::Tested;
                if PURPOSE != TESTING {
                    return Ok(Flow::End(Term::TRUE));
                }
            }
            Op::Retract => self.stage = self.stage_before_conclusion,
            Op::GiveUp => return Err(Stop::Unsure),
        }
        at.next = next;
        Ok(Flow::GoOn)
    }

    /// `term`, with its outermost form in view.
    #[inline]
    fn inspect<const PURPOSE: Purpose>(&self, term: Term) -> Result<Term, Stop> {
        if PURPOSE == COMPLETING {
            return self.heap.known(term);
        }
        Ok(term)
    }

    #[inline]
    fn compare<const PURPOSE: Purpose>(
        &mut self,
        frame: usize,
        sides: [Operand; 2],
    ) -> Result<bool, Stop> {
        let [left, right] = sides.map(|it| self.read(frame, it));
        let is_equal = self.heap.equal(left, right)?;
        // A comparison with a constant most often only asks which form a result has.
        if PURPOSE == COMPLETING
            && !is_equal
            && matches!(sides, [Operand::Slot(_), Operand::Slot(_)])
        {
            self.mismatches.push([left, right]);
        }
        Ok(is_equal)
    }

    /// Puts the arguments of `call` at the start of a new frame, and gives where the callee starts.
    #[inline(always)]
    fn enter(&mut self, from: Position, call: &Call) -> Result<Position, Stop> {
        self.heap.spend(2 + call.arguments.len() as u64 / 2)?;
        let start = (from.frame + call.frame) as usize;
        self.make_room(start);
        for (index, &argument) in call.arguments.iter().enumerate() {
            self.stack[start + index] = self.read(from.frame as usize, argument);
        }
        let entry = call
            .entry
            .unwrap_or_else(|| self.unpack_closure(start + call.arguments.len() - 1));
        Ok(Position {
            next: self.program.entries[entry as usize],
            frame: start as u32,
            path: extended(from.path, from.next, call.is_from_walk),
        })
    }

    /// Replaces the closure at `index` of the stack by what it has captured, and gives its entry.
    fn unpack_closure(&mut self, index: usize) -> u32 {
        let closure = self.stack[index];
        let head = self.heap.head(closure);
        let Shape::Closure(code) = self.heap.shape(head) else {
            unreachable!("only a closure has the sort of a function")
        };
        self.unpack(closure, index, 0, self.heap.arity(head));
        self.program.closures[code as usize].entry
    }

    /// Sees that any frame fits at `start`, with a closure after its arguments.
    #[inline]
    pub(super) fn make_room(&mut self, start: usize) {
        let end = start + self.program.most_slots + 1;
        if self.stack.len() < end {
            self.stack.resize(2 * end, Term::FALSE);
        }
    }

    #[inline(always)]
    fn build_from(&mut self, frame: usize, head: Head, parts: &[Operand]) -> Term {
        self.heap.steps += parts.len() as u64;
        match *parts {
            [only] => self.heap.small_node(head, [self.read(frame, only)]),
            [first, second] => self
                .heap
                .small_node(head, [first, second].map(|it| self.read(frame, it))),
            _ => self
                .heap
                .node(head, &self.read_all::<SmallVec<[Term; 8]>>(frame, parts)),
        }
    }

    /// Copies the first `count` children of `term` to the slots from `to` on.
    #[inline(always)]
    fn unpack(&mut self, term: Term, frame: usize, to: Slot, count: u32) {
        for index in 0..count {
            self.write(frame, to + index, self.heap.child(term, index));
        }
    }

    /// The atoms that are free in the slots before `top`.
    #[inline]
    fn seen(&mut self, frame: usize, top: Slot) -> Atoms {
        self.heap.steps += 1 + u64::from(top / 4);
        self.heap
            .atoms_of_all(&self.stack[frame..frame + top as usize])
    }

    #[inline(always)]
    fn slot(&self, frame: usize, slot: Slot) -> Term {
        self.stack[frame + slot as usize]
    }

    #[inline(always)]
    fn read(&self, frame: usize, operand: Operand) -> Term {
        match operand {
            Operand::Slot(slot) => self.slot(frame, slot),
            Operand::Constant(term) => term,
        }
    }

    #[inline]
    pub(super) fn read_all<T: FromIterator<Term>>(&self, frame: usize, operands: &[Operand]) -> T {
        operands.iter().map(|&it| self.read(frame, it)).collect()
    }

    #[inline(always)]
    pub(super) fn write(&mut self, frame: usize, slot: Slot, term: Term) {
        self.stack[frame + slot as usize] = term;
    }
}
