//! `assert forall`: hands a property to the engine's search, and puts its report into words.

use engine::search::{Progress, Property, Report, Verdict};
use hir::body::{ExprId, ItemKind};
use hir::sorts::{Sort, counted, has_unknown_contents};
use hir::{Db, Item, Linked};
use kernel::{Atom, Printer, Value};
use rustc_hash::FxHashSet;
use syntax::Operator;

use super::literals::literals_in_reach;
use super::runner::Runner;
use super::show::show_difference;
use super::structures::Structures;
use super::{may_run, written_support};
use crate::naming::is_whole_supply;
use crate::problem::{Code, Problem};
use crate::settings::fuel;

/// What the search for a counterexample to one property has found.
#[derive(Default, PartialEq, Eq)]
pub struct Search {
    /// How far it looked without finding a counterexample.
    pub summary: Option<String>,
    pub problems: Vec<Problem>,
}

/// The value of a parameter is cut short after about this many characters.
const LONGEST_ARGUMENT: usize = 1000;

#[salsa::tracked]
pub(crate) fn search(db: &dyn Db, item: Item) -> Search {
    let linked = Linked::new(db, item);
    let ItemKind::Property { upto, claim } = linked.body.kind else {
        return Search::default();
    };

    let inference = linked.inference();
    let parameters = linked.body.parameters.iter();
    let sorts = parameters.map(|parameter| inference.of_local(parameter.local).clone());
    let sorts: Vec<Sort> = sorts.collect();
    let is_unknown = |sort: &Sort| sort.has_error() || has_unknown_contents(db, sort);
    if !may_run(db, item) || sorts.iter().any(is_unknown) {
        return Search::default();
    }

    let mut runner = Runner::new(linked);
    let mut structures = Structures::new(db);
    let written = written_support(db, item).iter();
    let (supplies, support): (Vec<Atom>, Vec<Atom>) = written.partition(|&&it| is_whole_supply(it));
    let property = Property {
        claim: &runner.translator.compile(claim),
        parameters: &structures.ids(&sorts),
        upto,
        support: &support,
        supplies: &Vec::from_iter(supplies.into_iter().map(Atom::sort)),
        taken_names: &names_in_use(linked, &support),
        mentioned: &|| literals_in_reach(db, item),
    };

    let Runner {
        machine, budget, ..
    } = &mut runner;
    let report = engine::search::search(&property, &mut structures, machine, budget);
    conclude(runner, claim, report)
}

/// The names that a reader of the property would take to mean something else than a made-up atom.
fn names_in_use(linked: Linked<'_>, support: &[Atom]) -> FxHashSet<String> {
    let locals = linked.body.locals.values().map(|it| it.name.to_string());
    let mentions = linked.outline.mentions.values();
    let mentions = mentions.map(|it| it.key.name.to_string());
    let atoms = support.iter().map(Atom::to_string);
    locals.chain(mentions).chain(atoms).collect()
}

fn conclude(mut runner: Runner<'_>, claim: ExprId, report: Report) -> Search {
    let linked = runner.linked;
    let whole = linked.outline.range;
    let vacuous = |message: &str| Problem::new(Code::Vacuous, whole, message);
    let mut summary = None;

    match report.verdict {
        Verdict::NoCounterexample => summary = Some(summarize(&report.progress)),
        Verdict::OutOfFuel => {
            let so_far = summarize(&report.progress);
            let message = format!("the search ran out of fuel: {so_far}");
            runner.report(Problem::new(Code::OutOfFuel, whole, message));
            summary = Some(so_far);
        }
        Verdict::Counterexample(case) => {
            let problem = counterexample(&mut runner, claim, &case);
            runner.report(problem);
        }
        Verdict::Halted { halt, case } => {
            runner.report_halt(halt, &format!("\nwith {}", show_case(linked, &case)));
        }
        Verdict::NoValues => runner.report(vacuous(
            "no case exists: the sort of a parameter has no values",
        )),
        Verdict::NoneSmallEnough { upto, least } => runner.report(vacuous(&format!(
            "no case is as small as {upto}: the smallest has size {least}"
        ))),
        Verdict::NoneBuilt => runner.report(vacuous("no case could be built")),
    }

    let problems = runner.into_problems();
    Search { summary, problems }
}

fn summarize(progress: &Progress) -> String {
    let tried = counted(progress.cases, "case");
    let mut summary = match progress.largest {
        Some(_) if progress.is_complete => format!("no counterexample in all {tried}"),
        Some(size) => format!("no counterexample in {tried}, up to size {size}"),
        None => "no size was searched to its end".to_owned(),
    };

    if progress.literal_cases > 0 {
        summary += &format!("; {} more with its literals", progress.literal_cases);
    }
    if progress.set_aside > 0 {
        summary += &format!(", of which {} gave no answer", progress.set_aside);
    }
    summary
}

/// If the claim concludes that two values are equal, both are shown.
fn counterexample(runner: &mut Runner<'_>, claim: ExprId, case: &[Value]) -> Problem {
    let linked = runner.linked;
    let mut message = format!("this fails for {}", show_case(linked, case));

    let mut conclusion = &linked.body[claim].kind;
    while let Some((_, right)) = conclusion.sides(Operator::Implies) {
        conclusion = &linked.body[right].kind;
    }

    if let Some((left, right)) = conclusion.sides(Operator::Equal) {
        runner.budget.allow(fuel(linked.db));
        if let Ok(left) = runner.evaluate_with(left, case)
            && let Ok(right) = runner.evaluate_with(right, case)
        {
            message.push('\n');
            message += &show_difference(&left, &right, &runner.budget);
        }
    }
    Problem::new(Code::Counterexample, linked.body[claim].range, message)
}

fn show_case(linked: Linked<'_>, case: &[Value]) -> String {
    let mut printer = Printer::new(LONGEST_ARGUMENT);
    let mut bindings = Vec::new();
    for (parameter, value) in linked.body.parameters.iter().zip(case) {
        let name = &linked.body[parameter.local].name;
        bindings.push(format!("{name} = {}", printer.print(value)));
    }
    bindings.join(", ")
}
