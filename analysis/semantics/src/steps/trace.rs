//! A reduction in normal order, a line for each step.

use engine::OutOfFuel;
use engine::reduction::{Form, Name, Strategy, Term, Terms};
use hir::body::{ExprId, LambdaTerm, Ref};
use hir::{Db, Item, Linked};
use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::print::{in_elsa_syntax, print};
use crate::run::{may_run, needed};
use crate::settings::{budget, fuel};

/// So that the default budget stops an endless reduction after a few megabytes.
const STEPS_PER_BYTE: u64 = 16;

/// A term, and the definitions that it needs.
struct Program<'a> {
    terms: Terms<'a>,
    /// Two definitions with one name get two names here.
    names: FxHashMap<Item, Name>,
    values: FxHashMap<Name, Term>,
}

/// Gives `on_line` each term that the term of `item` goes through, or the first term of its proof,
/// for as long as that says to go on. The next redex is in `[ ]`, and so is a definition that is
/// about to be unfolded. None if the item may not be run.
pub(crate) fn trace(
    db: &dyn Db,
    item: Item,
    on_line: &mut dyn FnMut(&str) -> bool,
) -> Option<Result<(), OutOfFuel>> {
    let linked = Linked::new(db, item);
    let start = *linked.body.roots().first().filter(|_| may_run(db, item))?;
    let groups = needed(db, item, usize::MAX)?;
    let used = groups.iter().rev().flat_map(|first| first.group(db));
    let used: Vec<Linked<'_>> = used.map(|&it| Linked::new(db, it)).collect();

    let mut program = Program::new(Terms::new(budget(db, fuel(db))), &used);
    let mut on_line = |line: &str| match linked.outline.is_elsa {
        true => on_line(&in_elsa_syntax(line)),
        false => on_line(line),
    };
    let term = program
        .define(&used)
        .and_then(|()| program.read(linked, start));
    Some(term.and_then(|term| program.reduce(term, &mut on_line)))
}

impl<'a> Program<'a> {
    /// Names the definitions among the `items`. The first with a name keeps it.
    fn new(mut terms: Terms<'a>, items: &[Linked<'_>]) -> Program<'a> {
        let mut written = FxHashSet::default();
        let mut taken = FxHashSet::default();
        for linked in items {
            for occurrence in &linked.body.occurrences {
                let name = terms.name(linked.name_of(occurrence.target));
                written.insert(name);
                let is_free = occurrence.target.local().is_none()
                    && !occurrence.is_declaration
                    && linked.decl(occurrence.target).is_none();
                if is_free {
                    taken.insert(name);
                }
            }
        }

        let mut names = FxHashMap::default();
        for linked in items.iter().filter(|it| it.body.is_constant()) {
            let mut name = terms.name(linked.outline.name());
            if !taken.insert(name) {
                name = terms.numbered(name, |_, it| !written.contains(&it));
                written.insert(name);
            }
            names.insert(linked.item, name);
        }
        Program {
            terms,
            names,
            values: FxHashMap::default(),
        }
    }

    fn define(&mut self, items: &[Linked<'_>]) -> Result<(), OutOfFuel> {
        for &linked in items {
            if let Some(&name) = self.names.get(&linked.item)
                && let Some(value) = linked.body.value()
            {
                let value = self.read(linked, value)?;
                self.values.insert(name, value);
            }
        }
        Ok(())
    }

    fn reduce(
        &mut self,
        mut term: Term,
        on_line: &mut dyn FnMut(&str) -> bool,
    ) -> Result<(), OutOfFuel> {
        loop {
            let redex = self.terms.first_redex(term, Strategy::Normal);
            let limit = (self.terms.budget.left() / STEPS_PER_BYTE) as usize;
            let line = print(&self.terms, term, redex.as_deref(), limit);
            self.terms
                .budget
                .spend(STEPS_PER_BYTE * line.len() as u64)?;

            let (true, Some(redex)) = (on_line(&line), redex) else {
                return Ok(());
            };
            term = match self.terms.form(self.terms.at(term, &redex)) {
                Form::Constant(name) => self.terms.unfold(term, &redex, self.values[&name])?,
                _ => self.terms.contract(term, &redex)?,
            };
        }
    }

    fn read(&mut self, linked: Linked<'_>, wanted: ExprId) -> Result<Term, OutOfFuel> {
        let mut read: ArenaMap<ExprId, Term> = ArenaMap::new();
        for (id, expr) in linked.body.exprs.iter() {
            let form = match expr.kind.as_lambda() {
                Some(LambdaTerm::Variable(name)) => self.variable(linked, name),
                Some(LambdaTerm::Numeral(number)) => self.numeral(number)?,
                Some(LambdaTerm::Lambda { binder, body }) => {
                    Form::Lambda(self.terms.name(&linked.body[binder].name), read[body])
                }
                Some(LambdaTerm::Apply { function, argument }) => {
                    Form::Apply(read[function], read[argument])
                }
                Some(LambdaTerm::Let {
                    binder,
                    value,
                    body,
                }) => {
                    let name = self.terms.name(&linked.body[binder].name);
                    self.local_let(name, read[value], read[body])
                }
                None => unreachable!("an item that may be run has no gap"),
            };
            read.insert(id, self.terms.make(form));
        }
        Ok(read[wanted])
    }

    fn variable(&mut self, linked: Linked<'_>, name: Ref) -> Form {
        match linked.decl(name) {
            Some(decl) => Form::Constant(self.names[&decl.item]),
            None => Form::Variable(self.terms.name(linked.name_of(name))),
        }
    }

    fn numeral(&mut self, number: u64) -> Result<Form, OutOfFuel> {
        let [f, x] = ["f", "x"].map(|it| self.terms.name(it));
        let function = self.terms.make(Form::Variable(f));
        let mut body = self.terms.make(Form::Variable(x));
        for _ in 0..number {
            self.terms.budget.spend(1)?;
            body = self.terms.make(Form::Apply(function, body));
        }
        Ok(Form::Lambda(f, self.terms.make(Form::Lambda(x, body))))
    }

    /// `let x = v in b` is `(\x. b) v`. If `v` uses `x`, it is first made a fixed point.
    fn local_let(&mut self, name: Name, mut value: Term, body: Term) -> Form {
        if self.terms.is_free_in(name, value) {
            let function = self.terms.make(Form::Lambda(name, value));
            let fix = self.fixed_point_combinator();
            value = self.terms.make(Form::Apply(fix, function));
        }
        Form::Apply(self.terms.make(Form::Lambda(name, body)), value)
    }

    /// `\f. (\x. f (x x)) (\x. f (x x))`
    fn fixed_point_combinator(&mut self) -> Term {
        let terms = &mut self.terms;
        let [f, x] = ["f", "x"].map(|it| terms.name(it));
        let [function, argument] = [f, x].map(|it| terms.make(Form::Variable(it)));
        let doubled = terms.make(Form::Apply(argument, argument));
        let body = terms.make(Form::Apply(function, doubled));
        let half = terms.make(Form::Lambda(x, body));
        let both = terms.make(Form::Apply(half, half));
        terms.make(Form::Lambda(f, both))
    }
}
