//! The code of a `match`: each way of each arm is a row of tests, and a failure goes to the next.

use super::premise::Stance;
use super::{Compiler, PendingJump, Target};
use crate::deep;
use crate::language::{Arm, Expr, ExprId, Pattern, PatternId, Primitive, Variable};
use crate::search::quick::code::{Address, Op, Operand, Slot, Table};
use crate::search::quick::terms::{Head, Shape, Term};

/// An arm whose alternatives match in more ways is left to the plain evaluator.
const MOST_WAYS: usize = 256;

/// A table of targets is worth it for this many rows, unless it would be too long.
const FEWEST_SWITCHED: usize = 3;
const LONGEST_TABLE: u32 = 512;

/// What is matched.
#[derive(Clone, Copy)]
enum Subject<'a> {
    Slot(Slot),
    /// A tuple that need not be built.
    Parts(&'a [Slot]),
}

impl Compiler<'_> {
    pub(super) fn arms(&mut self, expr: ExprId, target: Target, stance: Stance) {
        let Expr::Match { scrutinee, arms } = &self.function.exprs[expr] else {
            unreachable!("only a `match` has arms")
        };
        let parts = match &self.function.exprs[*scrutinee] {
            Expr::Primitive {
                primitive: Primitive::Tuple,
                operands,
            } => Some(&operands[..]),
            _ => None,
        };
        let mut slots = Vec::new();
        for &part in parts.unwrap_or(&[*scrutinee]) {
            let operand = self.operand(part);
            slots.push(self.slot_of(operand));
        }
        let subject = match parts {
            Some(_) => Subject::Parts(&slots),
            None => Subject::Slot(slots[0]),
        };

        let switch = (arms.len() >= FEWEST_SWITCHED).then(|| self.jump(Op::Jump(self.here() + 1)));
        let mut rows = Vec::new();
        let mut to_end = Vec::new();
        let top = self.top;
        for arm in arms {
            let to_next_arm = self.ways_of_arm(arm, subject, &mut rows);
            if arm.site.is_some() {
                self.mark_branch(arm.site);
            }
            self.branch(expr, arm.result, target, stance);
            to_end.extend(self.leave_branch(target));
            self.land(to_next_arm);
            self.top = top;
        }
        rows.push(self.here());
        self.emit(Op::GiveUp);
        self.land(to_end);

        if let (Some(switch), Some(&on)) = (switch, slots.first()) {
            self.switch_at(switch, on, &rows);
        }
    }

    /// Goes on if the arm is taken. Adds where each row starts, and gives the jumps for if none fits.
    fn ways_of_arm(
        &mut self,
        arm: &Arm,
        subject: Subject<'_>,
        rows: &mut Vec<Address>,
    ) -> Vec<PendingJump> {
        let ways = self.ways(arm.pattern);
        let variables = self.variables_of(arm.pattern);
        let top = self.top;
        if ways > MOST_WAYS || self.is_too_large() {
            rows.push(self.here());
            self.emit(Op::GiveUp);
            return Vec::new();
        }

        let mut failures = Vec::new();
        let mut to_result = Vec::new();
        for way in 0..ways {
            self.land(failures.drain(..));
            self.top = top;
            rows.push(self.here());
            for variable in &variables {
                self.variables[variable.0 as usize] = Operand::Constant(Term::FALSE);
            }

            self.pattern(arm.pattern, subject, way, &mut failures);
            failures.extend(
                arm.guard
                    .into_iter()
                    .flat_map(|it| self.jumps_if(it, false)),
            );
            if ways > 1 {
                let from = variables.iter().map(|&it| self.read(it)).collect();
                self.emit(Op::Gather { to: top, from });
                to_result.push(self.jump(Op::Jump(0)));
            }
        }

        if ways > 1 {
            self.land(to_result);
            self.top = top;
            self.receive(variables.into_iter());
        }
        failures
    }

    /// Puts a jump past the first test of the first row that the head of the term in `on` does not rule out.
    fn switch_at(&mut self, place: PendingJump, on: Slot, rows: &[Address]) {
        let needed_by = |row: Address| match self.program.ops[row as usize] {
            Op::Test { on: own, head, .. } if own == on => Some(head),
            _ => None,
        };
        let tested: Vec<Head> = rows.iter().map_while(|&row| needed_by(row)).collect();
        let (Some(&first), Some(&last)) = (tested.iter().min(), tested.iter().max()) else {
            return;
        };
        if last.0 - first.0 > LONGEST_TABLE {
            return;
        }

        let otherwise = rows[tested.len()];
        let mut table = Box::new(Table {
            first,
            rows: vec![(otherwise, 0); (last.0 - first.0 + 1) as usize],
            otherwise,
        });
        for (&head, &row) in tested.iter().zip(rows).rev() {
            table.rows[(head.0 - first.0) as usize] = (row + 1, self.program.heap.arity(head));
        }
        let to = self.top;
        self.program.ops[place.0] = Op::Switch { on, to, table };
    }

    /// The tests for one of the ways of `pattern`, numbered as the plain evaluator does.
    fn pattern(
        &mut self,
        id: PatternId,
        subject: Subject<'_>,
        mut way: usize,
        failures: &mut Vec<PendingJump>,
    ) {
        let pattern = &self.function.patterns[id];
        let parts: Vec<Slot> = match (pattern, subject) {
            (Pattern::Any, _) => return,
            (Pattern::Either(alternatives), _) => {
                for &alternative in alternatives {
                    let Some(later) = way.checked_sub(self.ways(alternative)) else {
                        return deep(|| self.pattern(alternative, subject, way, failures));
                    };
                    way = later;
                }
                return;
            }
            (Pattern::Tuple(_), Subject::Parts(parts)) => parts.to_vec(),
            (_, Subject::Parts(parts)) => {
                let head = self.program.heap.head_for(Shape::Tuple, parts.len());
                let parts = parts.iter().map(|&it| Operand::Slot(it)).collect();
                let to = self.take_slots(1);
                self.emit(Op::Build { to, head, parts });
                self.outermost_layer(pattern, to, failures)
            }
            (_, Subject::Slot(on)) => self.outermost_layer(pattern, on, failures),
        };

        for (part, slot) in pattern.parts().into_iter().zip(parts) {
            let base = self.ways(part);
            deep(|| self.pattern(part, Subject::Slot(slot), way % base, failures));
            way /= base;
        }
    }

    /// Tests and binds what `pattern` itself does, and gives the slots for its parts.
    fn outermost_layer(
        &mut self,
        pattern: &Pattern,
        on: Slot,
        failures: &mut Vec<PendingJump>,
    ) -> Vec<Slot> {
        let heap = &mut self.program.heap;
        let head = match *pattern {
            Pattern::Any | Pattern::Either(_) => unreachable!("these look at no layer"),
            Pattern::Bind(variable)
            | Pattern::Named {
                whole: variable, ..
            } => {
                self.variables[variable.0 as usize] = Operand::Slot(on);
                return vec![on];
            }
            Pattern::Equal(ref literal) => {
                let literal = self.constant(&literal.value);
                failures.push(self.test_literal(on, literal));
                return Vec::new();
            }
            Pattern::Open { atom, .. } => return vec![self.open(atom, on, false)],
            Pattern::OpenList { atoms, .. } => return vec![self.open(atoms, on, true)],
            Pattern::OpenEach { ref atoms, .. } => {
                let count = Operand::Constant(heap.int(atoms.len() as i64));
                let (first, never) = self.test(on, Head::BINDERS);
                failures.extend([never, self.test_literal(first, count)]);
                let open = |nested: Slot, &atom: &Variable| self.open(atom, nested, false);
                return vec![atoms.iter().fold(first + 1, open)];
            }
            Pattern::Construct {
                constructor,
                ref fields,
            } => heap.head_for(Shape::Construct(constructor), fields.len()),
            Pattern::Tuple(ref parts) => heap.head_for(Shape::Tuple, parts.len()),
            Pattern::Cons { .. } => Head::CONS,
        };
        let (first, failure) = self.test(on, head);
        failures.push(failure);
        (first..self.top).collect()
    }

    /// Gives the slot of the first child, and the jump for a term with another head.
    pub(super) fn test(&mut self, on: Slot, head: Head) -> (Slot, PendingJump) {
        let arity = self.program.heap.arity(head);
        let to = self.take_slots(arity as usize);
        let test = Op::Test {
            on,
            head,
            to,
            arity,
            otherwise: 0,
        };
        (to, self.jump(test))
    }

    fn test_literal(&mut self, on: Slot, literal: Operand) -> PendingJump {
        if let Operand::Constant(term) = literal
            && let head @ (Head::FALSE | Head::TRUE | Head::NIL) = self.program.heap.head(term)
        {
            return self.test(on, head).1;
        }
        self.jump(Op::JumpIfEqual {
            sides: [Operand::Slot(on), literal],
            truth: false,
            target: 0,
        })
    }

    /// Gives the slot of the body.
    fn open(&mut self, atom: Variable, from: Slot, is_list: bool) -> Slot {
        let to = self.take_slots(2);
        self.variables[atom.0 as usize] = Operand::Slot(to);
        self.emit(Op::Open { to, from, is_list });
        to + 1
    }

    fn ways(&self, id: PatternId) -> usize {
        let pattern = &self.function.patterns[id];
        let each = pattern.parts().into_iter().map(|it| deep(|| self.ways(it)));
        match pattern {
            Pattern::Either(_) => each.fold(0, usize::saturating_add),
            _ => each.fold(1, usize::saturating_mul),
        }
    }

    /// Those that any of its alternatives binds.
    fn variables_of(&self, pattern: PatternId) -> Vec<Variable> {
        let mut variables = Vec::new();
        let mut unvisited = vec![pattern];
        while let Some(next) = unvisited.pop() {
            variables.extend(self.function.patterns[next].variables());
            unvisited.extend(self.function.patterns[next].parts());
        }
        variables.sort_by_key(|it: &Variable| it.0);
        variables.dedup();
        variables
    }
}
