//! Unifying the conclusion of a rule with a goal, and giving the rule its names.
//!
//! Where the goal is known, the conclusion only takes it apart, and builds nothing.

use kernel::{Atom, Name};
use smallvec::SmallVec;

use super::goal::{Call, Frame, Origin, Task};
use super::{Search, Solving, below};
use crate::language::{Expr, ExprId, Primitive, Variable};
use crate::rules::findings::Why;
use crate::rules::relation::{Rule, RuleName, written_head};
use crate::rules::terms::{Clash, Head, Source, Term, Terms};

/// The parts of a conclusion that must be computed, each with what it must come to. That waits
/// until all the variables of the rule are there.
pub(super) type Computed = SmallVec<[(ExprId, Term); 2]>;

/// The conclusion that is being unified.
struct Conclusion<'s, 'c> {
    rule: &'s Rule,
    frame: Frame<'s>,
    computed: &'c mut Computed,
}

impl Conclusion<'_, '_> {
    /// The name that `binder` is, if it is one.
    fn name_at(&self, binder: ExprId) -> Option<RuleName> {
        let Expr::Variable(variable) = self.rule.function.exprs[binder] else {
            return None;
        };
        self.name(variable)
    }

    #[inline]
    fn name(&self, variable: Variable) -> Option<RuleName> {
        let mut names = self.rule.names.iter().copied();
        names.find(|name| name.variable == variable && !name.is_list)
    }
}

impl<'s> Search<'s> {
    /// Gives each variable of the rule a term. In a clash, the rule's side comes first.
    #[inline]
    pub(super) fn conclude(
        &mut self,
        rule: &'s Rule,
        call: Call<'s>,
        at: Origin,
        computed: &mut Computed,
    ) -> Result<(), Clash> {
        let frame = self.frame(at);
        let mut conclusion = Conclusion {
            rule,
            frame,
            computed,
        };
        for (index, &expr) in rule.conclusion.iter().enumerate() {
            self.fit(&mut conclusion, expr, self.argument(call, index))?;
        }
        for &variable in &rule.variables {
            self.variable(&conclusion, variable);
        }

        for name in &rule.names {
            let term = self.variable(&conclusion, name.variable);
            if !name.is_list {
                let atom = self.heap.atom(term).expect("a name is never unknown");
                self.require_fresh_for_conclusion(atom, name, at)?;
            }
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
            self.require_fresh_for_conclusion(atom, name, at)?;
            let atom = self.heap.known(atom.into());
            self.heap.unify(atom, element)?;
        }

        match self.heap.head(rest) {
            Ok(_) => Ok(()),
            Err(unknown) => self.wait_for(Task::NewAtoms { list: rest, name }.at(at), unknown),
        }
    }

    fn require_fresh_for_conclusion(
        &mut self,
        atom: Atom,
        name: &RuleName,
        at: Origin,
    ) -> Result<(), Clash> {
        let Some(call) = self.steps[at.step as usize].call else {
            return Ok(());
        };
        let cause = self.cause(at, Why::Name(self.frame(at).function.id, name.variable));
        for index in 0..call.arguments.count as usize {
            self.heap
                .require_fresh(atom, self.argument(call, index), cause)?;
        }
        Ok(())
    }

    /// Unifies `expr`, a part of a conclusion, with `term`.
    #[inline]
    fn fit(
        &mut self,
        conclusion: &mut Conclusion<'s, '_>,
        expr: ExprId,
        term: Term,
    ) -> Result<(), Clash> {
        let slots = conclusion.frame.slots;
        if let Expr::Variable(variable) = conclusion.rule.function.exprs[expr]
            && self.heap.slot(slots, variable).is_none()
            && conclusion.name(variable).is_none()
        {
            self.heap.initialize(slots, variable, term);
            return Ok(());
        }
        below(conclusion.frame.function, || {
            self.fit_form(conclusion, expr, term)
        })
    }

    fn fit_form(
        &mut self,
        conclusion: &mut Conclusion<'s, '_>,
        expr: ExprId,
        term: Term,
    ) -> Result<(), Clash> {
        self.heap.steps += 1;
        let function = &conclusion.rule.function;
        let term = self.heap.resolve(term);
        let found = self.heap.head(term);

        if let (
            Ok(found),
            Expr::Primitive {
                primitive,
                operands,
            },
        ) = (found, &function.exprs[expr])
            && Some(found) == written_head(function, expr)
        {
            match *primitive {
                Primitive::Construct(_) | Primitive::Tuple | Primitive::Cons => {
                    for (index, &operand) in operands.iter().enumerate() {
                        let child = self.heap.child(term, index);
                        self.fit(conclusion, operand, child)?;
                    }
                    return Ok(());
                }
                Primitive::Abstract if let Some(name) = conclusion.name_at(operands[1]) => {
                    let body = self.open_at_name(conclusion.frame, name, term);
                    return self.fit(conclusion, operands[0], body);
                }
                _ => {}
            }
        }

        if !is_pattern(conclusion, expr) {
            conclusion.computed.push((expr, term));
            return Ok(());
        }
        let built = self.build(conclusion, expr);
        match (found, &function.exprs[expr]) {
            (Err(unknown), Expr::Primitive { .. } | Expr::Value(_)) => {
                self.heap.solve_for(unknown, term, built)
            }
            _ => self.heap.unify(built, term),
        }
    }

    /// A name that first meets a binder of the goal is spelled like that, so that answers and
    /// explanations are in the user's names.
    fn open_at_name(&mut self, frame: Frame<'s>, name: RuleName, abstraction: Term) -> Term {
        let atom = if let Some(term) = self.heap.slot(frame.slots, name.variable) {
            self.heap.atom(term).expect("a name is never unknown")
        } else {
            let (binder, _) = self.heap.binder_and_body(abstraction);
            let atom = self.invent(binder.name(), binder.sort());
            let term = self.heap.known(atom.into());
            self.heap.initialize(frame.slots, name.variable, term);
            atom
        };
        // That the atom is fresh for the abstraction follows when it is so for the whole goal.
        self.heap.open_at(abstraction, atom)
    }

    /// The term that `expr` is, with a new unknown for each part that must be computed.
    fn build(&mut self, conclusion: &mut Conclusion<'s, '_>, expr: ExprId) -> Term {
        match &conclusion.rule.function.exprs[expr] {
            Expr::Variable(variable) => self.variable(conclusion, *variable),
            Expr::Value(exact) => self.heap.known(exact.value.clone()),
            Expr::Primitive {
                primitive,
                operands,
            } if is_pattern(conclusion, expr) => {
                let mut parts = Terms::new();
                for &operand in operands {
                    parts.push(below(conclusion.frame.function, || {
                        self.build(conclusion, operand)
                    }));
                }
                let built = self.put_together(*primitive, &parts);
                built.expect("a pattern can be put together at once")
            }
            _ => {
                let result = self.heap.unknown(Source::Result);
                conclusion.computed.push((expr, result));
                result
            }
        }
    }

    /// The term of a variable of the rule. One that has none yet becomes an unknown, or a new atom.
    #[inline]
    fn variable(&mut self, conclusion: &Conclusion<'s, '_>, variable: Variable) -> Term {
        let frame = conclusion.frame;
        if let Some(term) = self.heap.slot(frame.slots, variable) {
            return term;
        }
        let term = match conclusion.name(variable) {
            Some(name) => {
                let atom = self.invent(name.name, name.sort);
                self.heap.known(atom.into())
            }
            None => self.unknown_for(frame, variable),
        };
        self.heap.initialize(frame.slots, variable, term);
        term
    }

    #[inline]
    pub(super) fn unknown_for(&mut self, frame: Frame<'s>, variable: Variable) -> Term {
        self.heap.unknown(Source::Variable {
            function: frame.function.id,
            variable,
            instance: frame.instance,
        })
    }

    /// What `primitive` makes of `parts`, if it only puts them together, and knows enough of them.
    #[inline]
    pub(super) fn put_together(&mut self, primitive: Primitive, parts: &[Term]) -> Option<Term> {
        Some(match primitive {
            Primitive::Construct(constructor) => {
                self.heap.node(Head::Construct(constructor), parts)
            }
            Primitive::Tuple => self.heap.node(Head::Tuple, parts),
            Primitive::Cons => self.heap.node(Head::Cons, parts),
            Primitive::List => self.heap.list(parts, Term::NIL),
            Primitive::Abstract => {
                let binder = self.heap.atom(parts[1]).ok()?;
                self.heap.abstraction(binder, parts[0])
            }
            _ => return None,
        })
    }
}

/// Whether `expr` is a variable or a value, or only puts its operands together.
#[inline]
fn is_pattern(conclusion: &Conclusion<'_, '_>, expr: ExprId) -> bool {
    match &conclusion.rule.function.exprs[expr] {
        Expr::Variable(_) | Expr::Value(_) => true,
        Expr::Primitive {
            primitive,
            operands,
        } => match primitive {
            Primitive::Construct(_) | Primitive::Tuple | Primitive::List | Primitive::Cons => true,
            Primitive::Abstract => conclusion.name_at(operands[1]).is_some(),
            _ => false,
        },
        _ => false,
    }
}
