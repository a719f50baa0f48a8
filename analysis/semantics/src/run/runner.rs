//! Runs the expressions of one item on the engine, and puts what goes wrong into words.

use engine::rules::{Findings, Wanted};
use engine::{Budget, Halt, Machine, Place, StaleConcretion};
use hir::body::{Arm, Expr, ExprId, LocalId, id_at};
use hir::sorts::counted;
use hir::{Db, Linked};
use kernel::{Value, View};
use syntax::TextRange;

use super::definitions::Program;
use super::show::show_with_atom;
use super::structures::Structures;
use super::translate::{Translator, function_code, item_of};
use crate::problem::{Code, Problem};
use crate::settings::{budget, fuel};

/// One run of an item that may run.
pub(super) struct Runner<'db> {
    pub(super) linked: Linked<'db>,
    pub(super) translator: Translator<'db>,
    pub(super) machine: Machine<'db>,
    pub(super) budget: Budget<'db>,
    problems: Vec<Problem>,
}

/// A machine for the code of one item, and all that it uses.
pub(super) fn machine<'db>(linked: Linked<'db>, structures: Structures<'db>) -> Machine<'db> {
    machine_of(linked.db, Program::new(linked, structures))
}

pub(super) fn machine_of<'db>(db: &'db dyn Db, program: Program<'db>) -> Machine<'db> {
    Machine::new(move |function| function_code(db, item_of(function))).with_definitions(program)
}

impl<'db> Runner<'db> {
    pub(super) fn new(linked: Linked<'db>) -> Runner<'db> {
        let db = linked.db;
        Runner {
            linked,
            translator: Translator::new(linked),
            machine: machine(linked, Structures::with(db, &[])),
            budget: budget(db, fuel(db)),
            problems: Vec::new(),
        }
    }

    pub(super) fn evaluate(&mut self, expr: ExprId) -> Result<Value, Halt> {
        let code = self.translator.compile(expr);
        self.machine.run(&code, &[], &mut self.budget)
    }

    /// Which of `arms` the value of `scrutinee` takes, and the locals that its pattern binds.
    pub(super) fn arm_taken(
        &mut self,
        scrutinee: ExprId,
        arms: &[Arm],
    ) -> Result<(usize, Vec<(LocalId, Value)>), Halt> {
        let (code, locals) = self.translator.probe(scrutinee, arms);
        let found = self.machine.run(&code, &[], &mut self.budget)?;
        let mut values = found.elements().cloned();
        let Some(View::Int(index)) = found.elements().next().map(Value::view) else {
            unreachable!("a probe starts with the index of the arm")
        };
        values.next();
        let index = index as usize;
        Ok((index, locals[index].iter().copied().zip(values).collect()))
    }

    /// Looks for values of `variables` that make all the `goals` hold.
    pub(super) fn ask(
        &mut self,
        variables: &[LocalId],
        goals: &[ExprId],
        wanted: Wanted,
    ) -> Findings {
        let mut translator = Translator::new(self.linked);
        translator.given.clone_from(&self.translator.given);
        let query = translator.query(variables, goals);
        engine::rules::ask(&query, wanted, &mut self.machine, &mut self.budget)
    }

    /// Records `problem`, after the warnings that the machine has raised on the way to it.
    pub(super) fn report(&mut self, problem: Problem) {
        self.collect_warnings();
        self.problems.push(problem);
    }

    /// `more` goes at the end of the message. A hole of the item itself has its warning already.
    pub(super) fn report_halt(&mut self, halt: Halt, more: &str) {
        if matches!(halt, Halt::Hole(place) if item_of(place.function) == self.linked.item) {
            return;
        }
        let mut problem = self.problem_of(halt);
        problem.message += more;
        self.report(problem);
    }

    pub(super) fn into_problems(mut self) -> Vec<Problem> {
        self.collect_warnings();
        self.problems
    }

    pub(super) fn problem_of(&self, halt: Halt) -> Problem {
        let db = self.linked.db;
        match halt {
            Halt::OutOfFuel => {
                let steps = counted(fuel(db) as usize, "step");
                let message = format!(
                    "this did not end within {steps}; `--fuel` or the editor setting allows more"
                );
                Problem::new(Code::OutOfFuel, self.linked.outline.name_range(), message)
            }
            Halt::OpenSort => {
                let message = "this was not decided: the search would have to try the values of a sort \
                               parameter of a function, and cannot tell which sort that is";
                Problem::new(Code::OutOfFuel, self.linked.outline.name_range(), message)
            }
            Halt::Overflow(place) => {
                self.problem_at_expr(Code::Limit, place, "integer overflow: an `Int` has 64 bits")
            }
            Halt::DivisionByZero(place) => {
                self.problem_at_expr(Code::Limit, place, "division by 0")
            }
            Halt::NegativeSupply(place, number) => {
                let message = format!("there is no `supply({number})`: the series starts at 0");
                self.problem_at_expr(Code::Limit, place, message)
            }
            Halt::LengthMismatch {
                place,
                atoms,
                replacements,
            } => {
                let atoms = counted(atoms, "atom");
                let replacements = counted(replacements, "replacement");
                let message = format!("this substitution has {atoms}, but {replacements}");
                self.problem_at_expr(Code::LengthMismatch, place, message)
            }
            Halt::Hole(place) => self.problem_at_expr(Code::Hole, place, "this stopped at a hole"),
            Halt::Escape {
                place,
                atom,
                result,
            } => {
                let local: LocalId = id_at(place.site.0 as usize);
                let local = &item_of(place.function).body(db)[local];
                // The name of a list is not that of its atom.
                let written = if local.is_variable() {
                    "_"
                } else {
                    &local.name
                };
                let (atom, result) = show_with_atom(self.linked, atom, written, &result);
                let message =
                    format!("the new atom {atom} escapes: it is free in the result {result}");
                self.problem_at(Code::Escape, place, local.range, message)
            }
        }
    }

    fn collect_warnings(&mut self) {
        let warnings = self.machine.take_warnings();
        self.report_stale_concretions(&warnings);
    }

    pub(super) fn report_stale_concretions(&mut self, warnings: &[StaleConcretion]) {
        for warning in warnings {
            self.problems.push(self.stale_concretion(warning));
        }
    }

    fn stale_concretion(&self, warning: &StaleConcretion) -> Problem {
        let place = warning.place;
        let inside = Linked::new(self.linked.db, item_of(place.function));
        let expr: ExprId = id_at(place.site.0 as usize);
        let concretion = &inside.body[expr];

        let mut written = "_";
        if let Expr::Concrete { atom, .. } = concretion.kind
            && let Expr::Name(name) = inside.body[atom].kind
        {
            written = inside.name_of(name);
        }

        let (atom, abstraction) =
            show_with_atom(self.linked, warning.atom, written, &warning.abstraction);
        let message = format!(
            "{atom} is not fresh for {abstraction}, so the result depends on its binder's name"
        );
        self.problem_at(Code::ConcretionNotFresh, place, concretion.range, message)
    }

    fn problem_at_expr(&self, code: Code, place: Place, message: impl Into<String>) -> Problem {
        let expr: ExprId = id_at(place.site.0 as usize);
        let range = item_of(place.function).body(self.linked.db)[expr].range;
        self.problem_at(code, place, range, message.into())
    }

    /// What goes wrong in another item is reported on this one, with the place inside as a related
    /// location.
    fn problem_at(&self, code: Code, place: Place, range: TextRange, message: String) -> Problem {
        let item = item_of(place.function);
        if item == self.linked.item {
            return Problem::new(code, range, message);
        }

        let inside = format!("here, in `{}`", item.outline(self.linked.db).name());
        let problem = Problem::new(code, self.linked.outline.name_range(), message);
        problem.with_related(item, range, inside)
    }
}
