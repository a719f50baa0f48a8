//! Matching a partial value against the arms of a `match`. It waits only for an unknown that some
//! pattern looks at.

use kernel::{Atom, Value};

use crate::deep;
use crate::language::{Arm, Expr, Pattern, PatternId, Variable};
use crate::rules::search::agenda::Need;
use crate::rules::search::goal::{Arms, Origin, Task};
use crate::rules::search::{Failure, Search, Solving, Stop};
use crate::rules::terms::{Cause, Head, Term, UnknownId};

/// What keeps it from being known whether a pattern matches.
#[derive(Clone, Copy)]
struct Blocked {
    unknown: UnknownId,
    /// The number or string that it is compared with.
    literal: Option<Term>,
}

impl<'s> Search<'s> {
    pub(in crate::rules::search) fn arms(&mut self, mut from: Arms, mut at: Origin) -> Solving<'s> {
        let Expr::Match { arms, .. } = &self.frame(at).function.exprs[from.expr] else {
            unreachable!("only a `match` has arms")
        };
        if let Some(guard) = from.guard {
            match self.heap.truth(guard) {
                Ok(true) => return self.take_arm(&arms[from.arm as usize], from.target, at),
                Ok(false) => from.way += 1,
                Err(unknown) => return self.wait_for(Task::Arms(from).at(at), unknown),
            }
            from.guard = None;
        }

        while let Some(arm) = arms.get(from.arm as usize) {
            match self.ways(arm.pattern, from.scrutinee, at) {
                Ok(ways) if ways > u64::from(from.way) => {}
                Ok(_) => {
                    from.arm += 1;
                    from.way = 0;
                    continue;
                }
                Err(Blocked { unknown, literal }) => {
                    let need =
                        literal.map_or(Need::Value(unknown), |it| Need::Literal(unknown, it));
                    self.wait(Task::Arms(from).at(at), need, &[unknown]);
                    return Ok(());
                }
            }

            // Goals of the guard for the last way may still read the variables as they were.
            if from.way > 0 {
                at.frame = self.copy_frame(at);
            }
            self.bind(arm.pattern, from.scrutinee, from.way.into(), at)?;
            let Some(guard) = arm.guard else {
                return self.take_arm(arm, from.target, at);
            };
            from.guard = Some(self.term_of(guard, at)?);
            self.agenda.add(Task::Arms(from).at(at));
            return Ok(());
        }
        Err(Stop::Failed(Failure::False))
    }

    fn take_arm(&mut self, arm: &Arm, target: Term, at: Origin) -> Solving<'s> {
        self.trace_arm(arm, at);
        self.evaluate(arm.result, target, at)
    }

    fn copy_frame(&mut self, at: Origin) -> u32 {
        let old = self.frame(at);
        let new = self.new_frame(old.function, old.instance);
        for variable in (0..old.slots.count).map(Variable) {
            if let Some(term) = self.heap.slot(old.slots, variable) {
                self.heap
                    .initialize(self.frames[new as usize].slots, variable, term);
            }
        }
        new
    }

    /// In how many ways `term` matches `pattern`. No test looks at an atom, so no binder is opened.
    fn ways(&mut self, pattern: PatternId, term: Term, at: Origin) -> Result<u64, Blocked> {
        self.heap.steps += 1;
        let pattern = &self.frame(at).function.patterns[pattern];
        let term = self.heap.resolve(term);
        let head = self.heap.head(term).map_err(|unknown| Blocked {
            unknown,
            literal: None,
        });

        deep(|| match pattern {
            Pattern::Any | Pattern::Bind(_) => Ok(1),
            Pattern::Named { inner, .. } => self.ways(*inner, term, at),
            Pattern::Either(alternatives) => {
                let mut ways: u64 = 0;
                for &alternative in alternatives {
                    ways = ways.saturating_add(self.ways(alternative, term, at)?);
                }
                Ok(ways)
            }
            Pattern::Equal(literal) => {
                let literal = self.heap.known(literal.value.clone());
                self.ways_of_literal(literal, term, head)
            }
            Pattern::Construct {
                constructor,
                fields,
            } if head? == Head::Construct(*constructor) => self.ways_of_children(fields, term, at),
            Pattern::Tuple(parts) if head? == Head::Tuple => self.ways_of_children(parts, term, at),
            Pattern::Cons { first, rest } if head? == Head::Cons => {
                self.ways_of_children(&[*first, *rest], term, at)
            }
            Pattern::OpenEach { atoms, .. } if head? != Head::Binders(atoms.len() as u32) => Ok(0),
            Pattern::Open { body, .. }
            | Pattern::OpenList { body, .. }
            | Pattern::OpenEach { body, .. } => {
                let (count, mut inner) = self.binders_of(term, head?);
                for _ in 0..count {
                    inner = self.heap.binder_and_body(inner).1;
                }
                self.ways(*body, inner, at)
            }
            Pattern::Construct { .. } | Pattern::Tuple(_) | Pattern::Cons { .. } => Ok(0),
        })
    }

    fn ways_of_literal(
        &mut self,
        literal: Term,
        term: Term,
        head: Result<Head, Blocked>,
    ) -> Result<u64, Blocked> {
        let wanted = self.heap.head(literal);
        match head {
            Ok(Head::String) => Ok(u64::from(
                self.heap.as_value(literal) == self.heap.as_value(term),
            )),
            Ok(head) => Ok(u64::from(Ok(head) == wanted)),
            Err(blocked) if !matches!(wanted, Ok(Head::Int(_) | Head::String)) => Err(blocked),
            Err(blocked) if self.excludes(blocked.unknown, literal) => Ok(0),
            Err(blocked) => Err(Blocked {
                literal: Some(literal),
                ..blocked
            }),
        }
    }

    /// A part that cannot match settles it, whatever the others wait for.
    fn ways_of_children(
        &mut self,
        parts: &[PatternId],
        term: Term,
        at: Origin,
    ) -> Result<u64, Blocked> {
        let mut ways = Ok(1_u64);
        for (index, &part) in parts.iter().enumerate() {
            let child = self.heap.child(term, index);
            match self.ways(part, child, at) {
                Ok(0) => return Ok(0),
                own => ways = ways.and_then(|so_far| Ok(so_far.saturating_mul(own?))),
            }
        }
        ways
    }

    /// Gives the variables of `pattern` the terms that they have when `term` matches it in this
    /// `way`.
    fn bind(&mut self, pattern: PatternId, term: Term, mut way: u64, at: Origin) -> Solving<'s> {
        let frame = self.frame(at);
        deep(|| match &frame.function.patterns[pattern] {
            Pattern::Any | Pattern::Equal(_) => Ok(()),
            Pattern::Bind(variable) => {
                self.heap.assign(frame.slots, *variable, term);
                Ok(())
            }
            Pattern::Named { inner, whole } => {
                self.heap.assign(frame.slots, *whole, term);
                self.bind(*inner, term, way, at)
            }
            Pattern::Construct { fields: parts, .. } | Pattern::Tuple(parts) => {
                self.bind_children(parts, term, way, at)
            }
            Pattern::Cons { first, rest } => self.bind_children(&[*first, *rest], term, way, at),
            Pattern::Either(alternatives) => {
                for &alternative in alternatives {
                    let ways = self.ways(alternative, term, at).unwrap_or(0);
                    if way < ways {
                        return self.bind(alternative, term, way, at);
                    }
                    way -= ways;
                }
                Ok(())
            }
            Pattern::Open { atom, body } => self.bind_each(&[*atom], *body, term, way, at),
            Pattern::OpenEach { atoms, body } => self.bind_each(atoms, *body, term, way, at),
            Pattern::OpenList { atoms, body } => {
                let (new, opened) = self.open(term)?;
                for &atom in &new {
                    self.require_fresh_for_frame(atom, at)?;
                }
                let list = Value::list(new.into_iter().map(Into::into));
                let list = self.heap.known(list);
                self.heap.assign(frame.slots, *atoms, list);
                self.bind(*body, opened, way, at)
            }
        })
    }

    /// The way of each part is one digit of `way`.
    fn bind_children(
        &mut self,
        parts: &[PatternId],
        term: Term,
        mut way: u64,
        at: Origin,
    ) -> Solving<'s> {
        let term = self.heap.resolve(term);
        for (index, &part) in parts.iter().enumerate() {
            let child = self.heap.child(term, index);
            let mut digit = 0;
            if way > 0 {
                let base = self.ways(part, child, at).unwrap_or(1).max(1);
                digit = way % base;
                way /= base;
            }
            self.bind(part, child, digit, at)?;
        }
        Ok(())
    }

    fn bind_each(
        &mut self,
        atoms: &[Variable],
        body: PatternId,
        term: Term,
        way: u64,
        at: Origin,
    ) -> Solving<'s> {
        let (new, opened) = self.open(term)?;
        for (&variable, atom) in atoms.iter().zip(new) {
            self.bind_new_atom(variable, atom, at)?;
        }
        self.bind(body, opened, way, at)
    }

    /// Takes apart what is known to be an abstraction, of one atom or of a list, at new atoms.
    pub(super) fn open(&mut self, abstraction: Term) -> Solving<'s, (Vec<Atom>, Term)> {
        let abstraction = self.heap.resolve(abstraction);
        let head = self.heap.head(abstraction).expect("it is known");
        let (count, mut body) = self.binders_of(abstraction, head);

        let mut atoms = Vec::new();
        for _ in 0..count {
            let (binder, _) = self.heap.binder_and_body(body);
            let atom = self.invent(binder.name(), binder.sort());
            self.heap.require_fresh(atom, abstraction, Cause::BINDER)?;
            body = self.heap.open_at(body, atom);
            atoms.push(atom);
        }
        Ok((atoms, body))
    }

    /// How many atoms a resolved abstraction binds, and the term in which they are bound one by one.
    fn binders_of(&mut self, abstraction: Term, head: Head) -> (u32, Term) {
        match head {
            Head::Binders(count) => (count, self.heap.child(abstraction, 0)),
            _ => (1, abstraction),
        }
    }
}
