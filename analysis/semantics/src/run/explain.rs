//! Puts into words why there is no derivation, or why there is one.

use engine::language::{FunctionId, Variable};
use engine::rules::{End, Explanation, Judgement, Mismatch, Nearest, Part, Reason, Wanted, Why};
use hir::body::{Body, Expr, ExprId, LocalId, Ref};
use hir::sorts::{Related, signature};
use hir::{Db, DeclKind, Item, Linked};
use kernel::Value;

use super::query::show_answer;
use super::runner::Runner;
use super::translate::{item_of, local_of};
use crate::print::{ValuePrinter, code};
use crate::problem::{Code, Problem};
use crate::settings::fuel;

/// A value is cut short after about this many characters.
const LONGEST_VALUE: usize = 200;

/// Of a longer list of rules, the middle is left out.
const RULES_AT_EACH_END: usize = 3;

/// An explanation in words.
pub(super) struct Told {
    pub(super) text: String,
    /// The premise that fails, and the conclusion that nearly fits it.
    related: Vec<Related>,
}

/// What there is to say of `goal`, a goal of an `assert` that is false, if it needs a search.
pub(super) fn false_goal(runner: &mut Runner<'_>, goal: ExprId) -> Option<Problem> {
    let linked = runner.linked;
    if !needs_search(linked, goal) {
        return None;
    }
    let problem =
        |message: String| Problem::new(Code::AssertionFailed, linked.body[goal].range, message);
    let wanted = Wanted {
        answers: 1,
        inferences: 1,
    };
    runner.budget.allow(fuel(linked.db));

    if let Expr::Not(denied) = linked.body[goal].kind {
        let (variables, body) = open_exists(linked.body, denied);
        let answer = runner.ask(&variables, &[body], wanted).answers.pop()?;
        let mut message = "what this denies holds".to_owned();
        if !answer.bindings.is_empty() {
            message += &format!(", with {}", show_answer(linked, &answer));
        }
        let Some(root) = answer.derivation.inferences.first() else {
            return Some(problem(message));
        };
        message += &format!(", by rule `{}`", label(linked.db, root.rule));
        let rule = item_of(root.rule);
        return Some(problem(message).with_related(
            rule,
            rule.outline(linked.db).name_range(),
            "this rule derives it",
        ));
    }

    let End::None(Some(why)) = runner.ask(&[], &[goal], wanted).end else {
        return None;
    };
    if why.path.is_empty() && matches!(why.reason, Reason::False) {
        return None;
    }
    let told = tell(linked, Some(&why), &[]);
    let mut problem = problem(format!("no derivation: {}", told.text));
    problem.related = told.related;
    Some(problem)
}

/// The variables and the body of `goal`. If it is no `exists`, it has none, and is its own body.
pub(super) fn open_exists(body: &Body, goal: ExprId) -> (Vec<LocalId>, ExprId) {
    match &body[goal].kind {
        Expr::Exists { variables, body } => (variables.iter().map(|it| it.local).collect(), *body),
        _ => (Vec::new(), goal),
    }
}

/// Whether `expr` calls a relation, or has an `exists`.
pub(super) fn needs_search(linked: Linked<'_>, expr: ExprId) -> bool {
    let range = linked.body[expr].range;
    let mut inside = linked
        .body
        .exprs
        .values()
        .filter(|it| range.contains_range(it.range));
    inside.any(|it| match it.kind {
        Expr::Call { callee, .. } => linked
            .decl(callee)
            .is_some_and(|it| it.kind == DeclKind::Relation),
        _ => matches!(it.kind, Expr::Exists { .. }),
    })
}

/// `goals` has the text of each goal that was asked, if that is known.
pub(super) fn tell(linked: Linked<'_>, why: Option<&Explanation>, goals: &[String]) -> Told {
    let mut teller = Teller {
        db: linked.db,
        printer: ValuePrinter::new(linked.db, linked.item, LONGEST_VALUE),
        related: Vec::new(),
    };
    let text = match why {
        None => "no values meet its goals".to_owned(),
        Some(why) => match why.path.split_last() {
            Some((&rule, above)) => {
                teller.in_rule(why, Linked::new(linked.db, item_of(rule)), above)
            }
            None => teller.in_goal(why, linked.item, goals),
        },
    };
    Told {
        text,
        related: teller.related,
    }
}

pub(super) fn label(db: &dyn Db, rule: FunctionId) -> &str {
    item_of(rule).outline(db).name()
}

/// One explanation, as it is being told. Its atoms keep their names throughout.
struct Teller<'db> {
    db: &'db dyn Db,
    printer: ValuePrinter<'db>,
    related: Vec<Related>,
}

impl Teller<'_> {
    fn in_goal(&mut self, why: &Explanation, item: Item, goals: &[String]) -> String {
        let reason = self.reason(&why.reason, item);
        let goal = match why.part {
            Part::Premise(index) => goals.get(index as usize),
            Part::Conclusion => None,
        };
        match (goal, reason) {
            (_, Some(reason)) if matches!(why.reason, Reason::NoRule { .. }) => reason,
            (Some(goal), Some(reason)) => format!("{} fails: {reason}", code(goal)),
            (Some(goal), None) => format!("{} is false", code(goal)),
            (None, reason) => reason.unwrap_or_else(|| "it is false".to_owned()),
        }
    }

    /// The rules `above` have led to the one that failed. The reason comes before how the search got
    /// there, so that a hint which is cut short still has it.
    fn in_rule(&mut self, why: &Explanation, inside: Linked<'_>, above: &[FunctionId]) -> String {
        let name = inside.outline.name();
        let rule = inside.body.as_rule().expect("only a rule is on the path");
        let (noun, index) = match why.part {
            Part::Premise(index) if index as usize >= rule.premises.len() => {
                return format!("rule `{name}` has a variable of a sort with no values");
            }
            Part::Premise(index) => ("premise", index as usize),
            Part::Conclusion => ("conclusion", rule.premises.len()),
        };
        let part = rule.premises.get(index).copied().or(rule.conclusion);
        let part = part.expect("a rule that runs is whole");
        self.point_out(inside, part, format!("this {noun} of `{name}` fails"));

        let written = code(&rule.written[index]);
        let mut text = format!("rule `{name}` comes closest, but its {noun} {written} fails");
        let shows_values_itself = matches!(
            why.reason,
            Reason::NoRule { .. } | Reason::Repeats(_) | Reason::Holds(_)
        );
        if why.is_reason_deeper || !shows_values_itself {
            text += &self.values(inside, part, &why.variables);
        }
        if let Some(reason) = self.reason(&why.reason, inside.item) {
            text += &format!(": {reason}");
        }

        if let Some(conclusion) = &why.conclusion {
            text += &format!(". `{name}` was to conclude {}", self.judgement(conclusion));
        }
        if !above.is_empty() {
            text += &format!(", for {}", self.chain(above));
        }
        if let Some((rival, mismatch)) = &why.rival {
            text += &format!(", and {}", self.misfit(*rival, mismatch));
        }
        text
    }

    /// A run of one rule is named once.
    fn chain(&self, rules: &[FunctionId]) -> String {
        let runs = rules
            .chunk_by(|one, other| one == other)
            .map(|run| match run.len() {
                1 => format!("`{}`", label(self.db, run[0])),
                count => format!("`{}` ×{count}", label(self.db, run[0])),
            });
        without_middle(runs.collect()).join(" > ")
    }

    /// Those of the variables that `part` mentions.
    fn values(&mut self, inside: Linked<'_>, part: ExprId, values: &[(Variable, Value)]) -> String {
        let mut shown: Vec<LocalId> = Vec::new();
        let mut parts = Vec::new();
        for occurrence in inside.body.occurrences_in(inside.body[part].range) {
            let is_here = |it: &&(Variable, Value)| {
                Ref::Local(local_of(inside.body, it.0)) == occurrence.target
            };
            if let Ref::Local(local) = occurrence.target
                && !shown.contains(&local)
                && let Some((_, value)) = values.iter().find(is_here)
            {
                shown.push(local);
                let name = &inside.body[local].name;
                let value = self
                    .printer
                    .print(value, Some(inside.inference().of_local(local)));
                if *name != value {
                    parts.push(code(&format!("{name} = {value}")));
                }
            }
        }
        if parts.is_empty() {
            return String::new();
        }
        format!(" with {}", parts.join(", "))
    }

    fn reason(&mut self, reason: &Reason, item: Item) -> Option<String> {
        Some(match reason {
            Reason::NoRule { goal, nearest } => self.no_rule(goal, nearest),
            Reason::Repeats(goal) => {
                format!("{} could be derived only from itself", self.judgement(goal))
            }
            Reason::Holds(goal) => format!("{} holds", self.judgement(goal)),
            Reason::Same(value) => format!("both sides are {}", self.value(value)),
            Reason::Mismatch(mismatch @ Mismatch::Differ { left, right, .. }) => {
                format!(
                    "{} is not {}{}",
                    self.value(left),
                    self.value(right),
                    self.note_on_name(mismatch, item)
                )
            }
            Reason::Mismatch(other) => self.cannot_be(other),
            Reason::False => return None,
        })
    }

    fn no_rule(&mut self, goal: &Judgement, nearest: &Nearest) -> String {
        let text = format!("no rule concludes {}", self.judgement(goal));
        let rules = item_of(goal.relation).rules(self.db);
        match nearest {
            _ if rules.is_empty() => format!(
                "{text}, as `{}` has no rules",
                label(self.db, goal.relation)
            ),
            Nearest::NoneTakes(index) => {
                let labels = rules
                    .iter()
                    .map(|it| format!("`{}`", it.outline(self.db).name()));
                let labels = without_middle(labels.collect()).join(", ");
                let sort = signature(self.db, item_of(goal.relation))
                    .parameters
                    .get(*index);
                let argument = code(&self.printer.print(&goal.arguments[*index], sort));
                format!(
                    "{text}, as none of {labels} takes {argument} as argument {}",
                    index + 1
                )
            }
            Nearest::Rule(rule, mismatch) => format!("{text}, as {}", self.misfit(*rule, mismatch)),
            Nearest::Nothing => text,
        }
    }

    /// Why the conclusion of `rule` does not fit a goal.
    fn misfit(&mut self, rule: FunctionId, mismatch: &Mismatch) -> String {
        let inside = Linked::new(self.db, item_of(rule));
        let name = inside.outline.name();
        if let Some(conclusion) = inside.body.as_rule().and_then(|rule| rule.conclusion) {
            self.point_out(
                inside,
                conclusion,
                format!("this conclusion of `{name}` nearly fits"),
            );
        }

        let Mismatch::Differ { left, right, .. } = mismatch else {
            return format!("with `{name}`, {}", self.cannot_be(mismatch));
        };
        let note = self.note_on_name(mismatch, inside.item);
        format!(
            "`{name}` needs {} in place of {}{note}",
            self.value(left),
            self.value(right)
        )
    }

    fn note_on_name(&self, mismatch: &Mismatch, rule: Item) -> String {
        match *mismatch {
            Mismatch::Differ {
                name: Some(name), ..
            } => self.implied_freshness(rule, name),
            _ => String::new(),
        }
    }

    fn implied_freshness(&self, rule: Item, name: Variable) -> String {
        let body = rule.body(self.db);
        format!(
            " (`{}` binds `{}`, which implies that it is fresh for the whole conclusion)",
            rule.outline(self.db).name(),
            body[local_of(body, name)].name
        )
    }

    fn cannot_be(&mut self, mismatch: &Mismatch) -> String {
        match mismatch {
            Mismatch::Differ { left, right, .. } => {
                format!("{} is not {}", self.value(left), self.value(right))
            }
            Mismatch::Occurs { unknown, term } => {
                format!(
                    "{} would have to be {}, which holds it",
                    self.value(unknown),
                    self.value(term)
                )
            }
            Mismatch::NotFresh { atom, term, why } => {
                let fact = format!("{} is not fresh for {}", self.value(atom), self.value(term));
                match *why {
                    Why::Stated => fact,
                    Why::Binder => format!("{fact}, as a bound or new atom must be"),
                    Why::Name(rule, name) => fact + &self.implied_freshness(item_of(rule), name),
                    Why::Concretion(rule) => {
                        format!(
                            "{fact} (the `@` in rule `{}` implies that it is fresh)",
                            label(self.db, rule)
                        )
                    }
                }
            }
        }
    }

    fn value(&mut self, value: &Value) -> String {
        code(&self.printer.print(value, None))
    }

    fn judgement(&mut self, judgement: &Judgement) -> String {
        code(
            &self
                .printer
                .judgement(item_of(judgement.relation), &judgement.arguments),
        )
    }

    fn point_out(&mut self, inside: Linked<'_>, expr: ExprId, message: String) {
        self.related.push(Related {
            item: inside.item,
            range: inside.body[expr].range,
            message,
        });
    }
}

pub(super) fn without_middle(mut labels: Vec<String>) -> Vec<String> {
    if labels.len() > 2 * RULES_AT_EACH_END + 1 {
        let middle = RULES_AT_EACH_END..labels.len() - RULES_AT_EACH_END;
        labels.splice(middle, ["…".to_owned()]);
    }
    labels
}
