//! Puts the report of a search into words.

use engine::Halt;
use engine::search::{Landmark, Report, Tally, Verdict};
use hir::body::{Expr, ItemKind, PatternId, id_at};
use hir::sorts::counted;
use hir::{Item, Key};
use kernel::{Atom, Value};
use syntax::TextRange;

use super::blame::blame;
use crate::Semantics;
use crate::problem::{Code, Problem};
use crate::run::derivations::rules_of_premises;
use crate::run::explain::without_middle;
use crate::run::runner::Runner;
use crate::run::translate::item_of;
use crate::settings::fuel;

/// The value of a parameter is cut short after about this many characters.
const LONGEST_ARGUMENT: usize = 1000;

/// What the search of one property has come to.
#[derive(Clone, PartialEq, Eq)]
pub struct Searched {
    pub tally: Tally,
    /// The value of each parameter. The atoms that were made up have names that are free to declare.
    pub counterexample: Option<Vec<Value>>,
    /// Whether it has ended with no counterexample and no error, so that the tally says what it is
    /// worth.
    pub has_run_through: bool,
    /// The definitions and rules with something that a case could reach, but for the prelude's.
    pub used: Vec<Item>,
    pub unreached: Vec<Unreached>,
    pub problems: Vec<Problem>,
}

/// A rule or an arm that no case has reached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Unreached {
    pub item: Item,
    pub range: TextRange,
    /// If it is an arm, the range of its pattern.
    pub pattern: Option<TextRange>,
}

pub(crate) fn searched(sema: &Semantics, item: Item, report: &Report) -> Searched {
    let mut runner = Runner::new(sema.linked(item));
    runner.report_stale_concretions(&report.warnings);
    let whole = sema.outline(item).range;
    let vacuous = |message: &str| Problem::new(Code::Vacuous, whole, message);
    let tally = report.tally;
    let mut counterexample = None;

    match &report.verdict {
        Verdict::NoCounterexample => {}
        Verdict::OutOfFuel => {
            let message = format!("the search ran out of fuel: {}", so_far(&tally));
            runner.report(Problem::new(Code::OutOfFuel, whole, message));
        }
        Verdict::Counterexample(case) => {
            let case = respelled(sema, item, case);
            runner.report(failure(sema, item, &case));
            counterexample = Some(case);
        }
        Verdict::Halted { halt, case } => {
            let mut more = format!("\nwith {}", show_case(sema, item, case));
            if matches!(halt, Halt::OutOfFuel) && tally.cases > 1 {
                let set_aside = counted(tally.set_aside as usize, "case");
                more += &format!("\nThe search set {set_aside} aside");
                if tally.cases > tally.set_aside {
                    more += &format!(", and found {}", so_far(&tally));
                }
            }
            runner.report_halt(halt.clone(), &more);
        }
        Verdict::NoValues => runner.report(vacuous(
            "no case exists: the sort of a parameter has no values",
        )),
        Verdict::NoneSmallEnough { upto, least } => runner.report(vacuous(&format!(
            "no case is as small as {upto}: the smallest has size {least}"
        ))),
        Verdict::NoneMetPremise => runner.report(vacuous(&none_met(&tally))),
    }

    let is_own = |item: &Item| !item.is_in_prelude(sema.db());
    let owners = report
        .landmarks
        .iter()
        .map(|&(landmark, _)| owner(landmark));
    let mut used: Vec<Item> = owners.filter(is_own).collect();
    used.dedup();
    let missed = report
        .landmarks
        .iter()
        .filter(|(_, is_reached)| !is_reached);
    let unreached = missed.filter_map(|&(landmark, _)| locate(sema, landmark));
    Searched {
        tally,
        counterexample,
        has_run_through: !report.is_failure() && tally.met_premise > 0,
        used,
        unreached: unreached.filter(|it| is_own(&it.item)).collect(),
        problems: runner.into_problems(),
    }
}

fn so_far(tally: &Tally) -> String {
    let answered = counted((tally.cases - tally.set_aside) as usize, "case");
    match tally.exhaustive_size {
        Some(size) => format!("no counterexample in {answered}, among them all up to size {size}"),
        None if tally.cases > tally.set_aside => format!("no counterexample in {answered}"),
        None => "no size was searched to its end".to_owned(),
    }
}

fn none_met(tally: &Tally) -> String {
    let tried = counted(tally.cases as usize, "case");
    match tally.exhaustive_size {
        _ if tally.is_complete => format!("no case meets the premise, of all {tried}"),
        Some(size) => {
            format!("no case met the premise, of {tried}, among them all up to size {size}")
        }
        None => format!("no case met the premise, of {tried}"),
    }
}

fn owner(landmark: Landmark) -> Item {
    match landmark {
        Landmark::Arm(place) => item_of(place.function),
        Landmark::Rule(rule) => item_of(rule),
    }
}

fn locate(sema: &Semantics, landmark: Landmark) -> Option<Unreached> {
    let item = owner(landmark);
    let Landmark::Arm(place) = landmark else {
        let range = sema.outline(item).range;
        let pattern = None;
        return Some(Unreached {
            item,
            range,
            pattern,
        });
    };

    let body = sema.body(item);
    let pattern: PatternId = id_at(place.site.0 as usize);
    let arm = body.exprs.values().find_map(|expr| match &expr.kind {
        Expr::Match { arms, .. } => arms.iter().find(|arm| arm.pattern == pattern),
        _ => None,
    })?;
    Some(Unreached {
        item,
        range: body[pattern].range.cover(body[arm.result].range),
        pattern: Some(body[pattern].range),
    })
}

/// `case`, with no made-up atom spelled like something that the file has for another purpose.
fn respelled(sema: &Semantics, item: Item, case: &[Value]) -> Vec<Value> {
    let meaning = |name: &str| sema.workspace().resolve(item, &Key::value(name));
    let is_unknown = |name: &String| meaning(name).is_unknown();
    let mut case = case.to_vec();
    for atom in Value::tuple(case.clone()).support() {
        let name = atom.name().as_str().to_owned();
        let namesake = meaning(&name).decl().and_then(|it| sema.declared_atom(it));
        let is_made_up = atom.scope().is_none() && atom.supply_number().is_none();
        if !is_made_up || is_unknown(&name) {
            continue;
        }
        let mut spellings = (1..).map(|primes| name.clone() + &"'".repeat(primes));
        let is_local = |name: &String| sema.body(item).locals.values().any(|it| it.name == name);
        let spelling = spellings.find(|it| is_unknown(it) && !is_local(it));
        let respelled = || Atom::fresh(spelling.unwrap_or(name).as_str(), atom.sort());
        // The property does not know the namesake, so that does as well as any other.
        let new = namesake
            .filter(|it| it.sort() == atom.sort())
            .unwrap_or_else(respelled);
        case = case.iter().map(|value| value.swap(atom, new)).collect();
    }
    case
}

fn failure(sema: &Semantics, item: Item, case: &[Value]) -> Problem {
    let body = sema.body(item);
    let ItemKind::Property { claim, .. } = body.kind else {
        unreachable!("only a property is searched")
    };
    let message = format!("this fails for {}", show_case(sema, item, case));
    let mut problem = Problem::new(Code::Counterexample, body[claim].range, message);
    blame(sema, item, claim, case, fuel(sema.db()), &mut problem);

    for (premise, labels) in rules_of_premises(sema.linked(item), claim, case) {
        let labels = without_middle(labels.iter().map(|label| format!("`{label}`")).collect());
        let note = format!("this holds by {}", labels.join(", "));
        problem = problem.with_related(item, body[premise].range, note);
    }
    problem
}

fn show_case(sema: &Semantics, item: Item, case: &[Value]) -> String {
    let body = sema.body(item);
    let mut printer = sema.printer(item, LONGEST_ARGUMENT);
    let mut bindings = Vec::new();
    for (parameter, value) in body.parameters.iter().zip(case) {
        let name = &body[parameter.local].name;
        let sort = sema.inference(item).of_local(parameter.local);
        bindings.push(format!("{name} = {}", printer.print(value, Some(sort))));
    }
    bindings.join(", ")
}
