//! Unifying the conclusion of a rule with a goal, and giving the rule its names.
//!
//! Where the goal is known, the conclusion only takes it apart, and builds nothing.

use kernel::{Atom, Name};
use smallvec::SmallVec;

use super::goal::{Call, Frame, Origin, Task};
use super::{Search, Solving};
use crate::deep;
use crate::language::{Expr, ExprId, Variable};
use crate::rules::clause::{Clause, Shape};
use crate::rules::findings::Why;
use crate::rules::relation::{Rule, RuleName};
use crate::rules::terms::{Clash, Head, Source, Span, Term};

/// A clause that is being used, and the frame of that use.
#[derive(Clone, Copy)]
pub(super) struct Use<'s> {
    pub(super) clause: &'s Clause,
    pub(super) frame: Frame<'s>,
}

impl<'s> Search<'s> {
    /// Gives each variable of the rule a term, and adds to [`Search::computed`] the parts that are no
    /// patterns. In a clash, the rule's side comes first.
    #[inline]
    pub(super) fn conclude(
        &mut self,
        used: &Use<'s>,
        call: &Call<'s>,
        at: Origin,
    ) -> Result<(), Clash> {
        let rule = &*used.clause.rule;
        // A new atom cannot come to be in what is ground already.
        let is_open = if rule.names.is_empty() {
            SmallVec::new()
        } else {
            self.open_arguments(call)
        };

        for (index, shape) in used.clause.conclusion().iter().enumerate() {
            self.fit(used, shape, self.argument(call, index))?;
        }
        for &variable in &used.clause.other_variables {
            self.new_variable(&used.frame, variable);
        }

        for name in rule.names.iter().filter(|name| !name.is_list) {
            let atom = self.atom_of_name(&used.frame, name, name.name);
            self.require_fresh_for_conclusion(atom, name, at, |index| is_open[index])?;
        }
        Ok(())
    }

    /// A list of names gets its atoms when it gets its length.
    #[inline]
    pub(super) fn start_name_lists(&mut self, rule: &'s Rule, at: Origin) {
        for name in rule.names.iter().filter(|name| name.is_list) {
            let list = self.read(name.variable, at);
            self.agenda.add(Task::NewAtoms { list, name }.at(at));
        }
    }

    pub(super) fn new_atoms(&mut self, list: Term, name: &'s RuleName, at: Origin) -> Solving<'s> {
        let (elements, rest) = self.heap.spine(list);
        let one = name
            .name
            .as_str()
            .strip_suffix('s')
            .filter(|it| !it.is_empty());
        let spelling = one.map_or(name.name, Name::from);
        for element in elements {
            let atom = self.invent(spelling, name.sort);
            self.require_fresh_for_conclusion(atom, name, at, |_| true)?;
            let atom = self.heap.known(atom.into());
            self.heap.unify(atom, element)?;
        }

        match self.heap.head(rest) {
            Ok(_) => Ok(()),
            Err(unknown) => self.wait_for(Task::NewAtoms { list: rest, name }.at(at), unknown),
        }
    }

    /// Only the arguments whose indices `may_hold` it are looked at.
    fn require_fresh_for_conclusion(
        &mut self,
        atom: Atom,
        name: &RuleName,
        at: Origin,
        may_hold: impl Fn(usize) -> bool,
    ) -> Result<(), Clash> {
        let Some(call) = self.steps[at.step as usize].call else {
            return Ok(());
        };
        let cause = self.cause(at, Why::Name(self.frame(at).function.id, name.variable));
        for index in (0..call.arguments.count as usize).filter(|&it| may_hold(it)) {
            self.heap
                .require_fresh(atom, self.argument(&call, index), cause)?;
        }
        Ok(())
    }

    /// Unifies `shape`, a part of a conclusion, with `term`.
    #[inline(always)]
    fn fit(&mut self, used: &Use<'s>, shape: &Shape, term: Term) -> Result<(), Clash> {
        match *shape {
            Shape::First(variable) => {
                self.heap.initialize(used.frame.slots, variable, term);
                Ok(())
            }
            _ if used.clause.is_shallow() => self.fit_form(used, shape, term),
            _ => deep(|| self.fit_form(used, shape, term)),
        }
    }

    fn fit_form(&mut self, used: &Use<'s>, shape: &Shape, term: Term) -> Result<(), Clash> {
        self.heap.steps += 1;
        let term = self.heap.resolve(term);
        match (shape, self.heap.head(term)) {
            (Shape::Node { head, parts }, Ok(found)) if *head == found => {
                for (index, part) in used.clause.shapes(*parts).iter().enumerate() {
                    let child = self.heap.child(term, index);
                    self.fit(used, part, child)?;
                }
                Ok(())
            }
            (Shape::Abstraction { name, parts }, Ok(_)) => {
                // A name that first meets a binder of the goal is spelled like that, so that answers
                // and explanations are in the user's names.
                let (binder, _) = self.heap.binder_and_body(term);
                let atom = self.atom_of_name(&used.frame, name, binder.name());
                let body = self.heap.open_at(term, atom);
                self.fit(used, &used.clause.shapes(*parts)[0], body)
            }
            (Shape::Nil, Ok(Head::Nil)) => Ok(()),
            (Shape::Computed(expr), _) => {
                self.computed.push((*expr, term));
                Ok(())
            }
            (Shape::Node { .. } | Shape::Abstraction { .. } | Shape::Nil, Err(unknown)) => {
                let built = self.build(used, shape);
                self.heap.solve_for(unknown, term, built)
            }
            _ => {
                let built = self.build(used, shape);
                self.heap.unify(built, term)
            }
        }
    }

    /// The term that `shape` is, with a new unknown for each part that must be computed.
    #[inline(always)]
    fn build(&mut self, used: &Use<'s>, shape: &Shape) -> Term {
        match *shape {
            Shape::First(variable) => self.new_variable(&used.frame, variable),
            Shape::Again(variable) => self.heap.read(used.frame.slots, variable),
            _ if used.clause.is_shallow() => self.build_form(used, shape),
            _ => deep(|| self.build_form(used, shape)),
        }
    }

    fn build_form(&mut self, used: &Use<'s>, shape: &Shape) -> Term {
        match *shape {
            Shape::Node { head, parts } => {
                let children = self.build_all(used, parts);
                self.heap.node_over(head, children)
            }
            Shape::Abstraction { name, parts } => {
                let atom = self.atom_of_name(&used.frame, &name, name.name);
                let body = self.build(used, &used.clause.shapes(parts)[0]);
                self.heap.abstraction(atom, body)
            }
            Shape::Name(name) => {
                self.atom_of_name(&used.frame, &name, name.name);
                self.heap.read(used.frame.slots, name.variable)
            }
            Shape::Nil => Term::NIL,
            Shape::Value(expr, _) => self.constant(&used.frame, expr),
            Shape::Computed(expr) => {
                let result = self.heap.unknown(Source::Result);
                self.computed.push((expr, result));
                result
            }
            Shape::First(_) | Shape::Again(_) => unreachable!("a variable is not built"),
        }
    }

    #[inline(always)]
    fn build_all(&mut self, used: &Use<'s>, shapes: Span) -> Span {
        let cells = self.heap.new_cells(shapes.count);
        for (index, shape) in used.clause.shapes(shapes).iter().enumerate() {
            let term = self.build(used, shape);
            self.heap.set_cell(cells, index, term);
        }
        cells
    }

    /// The arguments of a premise that is a call.
    #[inline]
    pub(super) fn arguments(
        &mut self,
        used: &Use<'s>,
        shapes: Span,
        at: Origin,
    ) -> Solving<'s, Span> {
        let cells = self.heap.new_cells(shapes.count);
        for (index, shape) in used.clause.shapes(shapes).iter().enumerate() {
            let term = match *shape {
                Shape::Computed(expr) => self.term_of(expr, at)?,
                _ => self.build(used, shape),
            };
            self.heap.set_cell(cells, index, term);
        }
        Ok(cells)
    }

    fn constant(&mut self, frame: &Frame<'s>, expr: ExprId) -> Term {
        let Expr::Value(exact) = &frame.function.exprs[expr] else {
            unreachable!("the shape was made from a value")
        };
        self.heap.known(exact.value.clone())
    }

    /// A name that has no atom yet gets a new one with this `spelling`.
    fn atom_of_name(&mut self, frame: &Frame<'s>, name: &RuleName, spelling: Name) -> Atom {
        if let Some(term) = self.heap.slot(frame.slots, name.variable) {
            return self.heap.atom(term).expect("a name is never unknown");
        }
        let atom = self.invent(spelling, name.sort);
        let term = self.heap.known(atom.into());
        self.heap.initialize(frame.slots, name.variable, term);
        atom
    }

    /// Makes a variable of a new frame an unknown.
    #[inline]
    pub(super) fn new_variable(&mut self, frame: &Frame<'s>, variable: Variable) -> Term {
        let unknown = self.unknown_for(frame, variable);
        self.heap.initialize(frame.slots, variable, unknown);
        unknown
    }

    #[inline]
    pub(super) fn unknown_for(&mut self, frame: &Frame<'s>, variable: Variable) -> Term {
        self.heap.unknown(Source::Variable {
            function: frame.function.id,
            variable,
            instance: frame.instance,
        })
    }
}
