//! What a term reduces to in one step: by a relation, by a function, or by β.

use engine::Halt;
use engine::rules::{End, Wanted};
use hir::sorts::{Head, Sort, signature};
use hir::{Db, Decl, DeclKind, Item, Linked};
use kernel::{Value, View};
use syntax::deep;

use super::definitions::Program;
use super::runner::{Runner, machine_of};
use super::structures::Structures;
use super::translate::{Translator, function_code, item_of};
use super::{Export, export, written_support};
use crate::lambda_form::LambdaForm;

/// How many of the rules of one step are named.
const MOST_RULES: usize = 32;

/// The steps from one term.
#[derive(Default)]
pub struct Reducts {
    pub steps: Vec<Reduct>,
    /// Why there may be others.
    pub stopped: Option<String>,
}

/// One step.
pub struct Reduct {
    pub value: Value,
    pub reason: StepReason,
}

/// What makes a step.
#[derive(Clone, PartialEq)]
pub enum StepReason {
    /// Those of its derivation, from the root on.
    Rules(Vec<Item>),
    Function,
    Beta,
    /// A recursive definition of a λ file is put in for its name.
    Unfolding,
}

/// The sort that `decl` reduces: it is a relation of two places of that sort, or a function from it
/// to an option or a list of it.
pub(crate) fn reduced_sort(db: &dyn Db, decl: Decl) -> Option<&Sort> {
    if !decl.kind.is_callable() {
        return None;
    }
    let signature = signature(db, decl.item);
    let (from, to) = match (&signature.parameters[..], signature.sort.head()) {
        ([from, to], _) if decl.kind == DeclKind::Relation => (from, to),
        ([from], Head::Option | Head::List) => (from, &signature.sort.arguments()[0]),
        _ => return None,
    };
    (from == to && from.is_ground()).then_some(from)
}

/// Up to `most` steps from `term`, a value of the item `linked`, by `decl`.
pub(crate) fn reducts(linked: Linked<'_>, decl: Decl, term: &Value, most: usize) -> Reducts {
    if *export(linked.db, decl.item) == Export::Broken {
        let name = &decl.key(linked.db).name;
        return Reducts {
            steps: Vec::new(),
            stopped: Some(format!(
                "`{name}` cannot run: it has an error, or uses something that has"
            )),
        };
    }

    let mut runner = Runner::new(linked);
    let mut steps = Vec::new();
    let halt = match decl.kind {
        DeclKind::Relation => by_relation(&mut runner, decl.item, term, most, &mut steps),
        _ => by_function(&mut runner, decl.item, term, most, &mut steps),
    };
    let stopped = halt.map(|halt| runner.problem_of(halt).message);
    Reducts { steps, stopped }
}

fn by_relation(
    runner: &mut Runner<'_>,
    relation: Item,
    term: &Value,
    most: usize,
    steps: &mut Vec<Reduct>,
) -> Option<Halt> {
    let Linked { db, .. } = runner.linked;
    let mut atoms = term.support();
    atoms.extend(written_support(db, relation.group(db)[0]).iter());
    let sort = signature(db, relation).parameters[1].clone();
    let program = Program::new(runner.linked, Structures::with(db, &[])).with_reduct(sort, atoms);

    let query = Translator::new(runner.linked).step_query(relation, term);
    let wanted = Wanted {
        answers: most,
        inferences: MOST_RULES,
    };
    let findings = engine::rules::ask(
        &query,
        wanted,
        &mut machine_of(db, program),
        &mut runner.budget,
    );
    for answer in findings.answers {
        let rules = answer
            .derivation
            .inferences
            .iter()
            .map(|it| item_of(it.rule));
        let any_term = || Value::construct(kernel::Constructor::new(Program::REDUCT, u32::MAX), []);
        steps.push(Reduct {
            reason: StepReason::Rules(rules.collect()),
            value: answer
                .bindings
                .first()
                .map_or_else(any_term, |(_, value)| value.clone()),
        });
    }
    match findings.end {
        End::Halted(halt) => Some(halt),
        End::Enough | End::NoMore | End::None(_) => None,
    }
}

fn by_function(
    runner: &mut Runner<'_>,
    function: Item,
    term: &Value,
    most: usize,
    steps: &mut Vec<Reduct>,
) -> Option<Halt> {
    let code = function_code(runner.linked.db, function);
    let result = match runner
        .machine
        .run(code, std::slice::from_ref(term), &mut runner.budget)
    {
        Ok(result) => result,
        Err(halt) => return Some(halt),
    };
    let values: Vec<&Value> = match result.view() {
        View::Construct(_, content) => content.iter().collect(),
        _ => result.elements().take(most).collect(),
    };
    steps.extend(values.into_iter().map(|value| Reduct {
        value: value.clone(),
        reason: StepReason::Function,
    }));
    None
}

/// Whether `value`, an answer of a search, still has an unknown in it.
pub fn has_unknown(value: &Value) -> bool {
    deep(|| match value.view() {
        View::Construct(constructor, []) => {
            !constructor.name().as_str().starts_with(char::is_uppercase)
        }
        View::Construct(_, parts) | View::Tuple(parts) => parts.iter().any(has_unknown),
        View::Cons(first, rest) => has_unknown(first) || has_unknown(rest),
        View::Abstraction(_, body) => has_unknown(body),
        View::ListAbstraction(binders) => has_unknown(binders.body()),
        _ => false,
    })
}

/// Up to `most` steps from a λ-term, the leftmost and outermost first.
pub fn beta_reducts(term: &Value, most: usize) -> Vec<Reduct> {
    let mut steps = Vec::new();
    let within = |steps: &mut Vec<Reduct>, part: &Value, around: &dyn Fn(Value) -> Value| {
        let inner = deep(|| beta_reducts(part, most - steps.len()));
        steps.extend(inner.into_iter().map(|it| Reduct {
            value: around(it.value),
            ..it
        }));
    };
    match LambdaForm::of(term) {
        _ if most == 0 => {}
        LambdaForm::Variable => {}
        LambdaForm::Lambda(binder, body) => {
            within(&mut steps, body, &|it| Value::abstraction(binder, it))
        }
        LambdaForm::Apply(function, argument) => {
            if let LambdaForm::Lambda(binder, body) = LambdaForm::of(function) {
                steps.push(Reduct {
                    value: body.replace(binder, argument),
                    reason: StepReason::Beta,
                });
            }
            within(&mut steps, function, &|it| {
                Value::tuple([it, argument.clone()])
            });
            within(&mut steps, argument, &|it| {
                Value::tuple([function.clone(), it])
            });
        }
        LambdaForm::Let(binder, value, body) => {
            let knot = Value::abstraction(binder, Value::tuple([value.clone(), binder.into()]));
            let itself = Value::cons(knot, false.into());
            let unfolded = if body.as_atom() == Some(binder) {
                value
            } else {
                body
            };
            steps.push(Reduct {
                value: unfolded.replace(binder, &itself),
                reason: StepReason::Unfolding,
            });
        }
    }
    steps
}
