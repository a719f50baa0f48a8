//! Whether the arms of a `match` cover its sort, and whether each can be reached.
//!
//! This is Maranget's splitting of a pattern matrix by its first column, in one pass for both
//! questions.

use engine::Budget;
use hir::Linked;
use hir::body::{Arm, Body, Expr, ExprId, Pattern, PatternId};
use hir::sorts::{Head, Sort};
use rpds::List;
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{TextRange, deep};

use crate::patterns::{Example, Form};
use crate::problem::{Code, Fix, Problem};
use crate::settings::budget;

const MOST_EXAMPLES: usize = 16;

/// The question is NP-hard, so the search has a budget.
const MOST_STEPS: u64 = 5_000_000;

/// The row of an alternative takes memory of its own.
const STEPS_PER_ALTERNATIVE: u64 = 8;

pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    for (id, expr) in linked.body.exprs.iter() {
        if let Some((source, arms)) = expr.kind.arms() {
            check_arms(
                linked,
                id,
                linked.inference().of_expr(source),
                arms,
                problems,
            );
        } else if let Expr::Fun(arm) = expr.kind
            && let Some((parameters, _)) = linked.inference().of_expr(id).as_function()
        {
            let sort = match parameters {
                [only] => only.clone(),
                several => Sort::new(Head::Tuple, several.to_vec()),
            };
            check_arms(linked, id, &sort, &[arm], problems);
        }
    }
}

/// `arms` are those of `expr`, and take apart a value of `sort`.
fn check_arms(
    linked: Linked<'_>,
    expr: ExprId,
    sort: &Sort,
    arms: &[Arm],
    problems: &mut Vec<Problem>,
) {
    let body = linked.body;
    let is_match = matches!(body[expr].kind, Expr::Match { .. });
    let range = if let Expr::Match { scrutinee, .. } = body[expr].kind {
        TextRange::new(body[expr].range.start(), body[scrutinee].range.end())
    } else {
        body[arms[0].pattern].range
    };

    let mut search = Search {
        linked,
        arms,
        reached: FxHashSet::default(),
        budget: budget(linked.db, MOST_STEPS),
    };
    let missing = search.missing_patterns();
    if search.budget.has_run_out() {
        let message = "these patterns are too intricate to check: split the `match`";
        problems.push(Problem::new(Code::Limit, range, message));
        return;
    }

    if let Some(first) = missing.first() {
        let first = first.write(linked.db, sort, &mut |_, _| "_".to_owned());
        problems.push(if is_match {
            let mut problem = missing_arms(expr, range, &first, missing);
            if arms.iter().any(|arm| arm.guard.is_some()) {
                problem
                    .message
                    .push_str("; an arm with a guard does not count");
            }
            problem
        } else {
            let message = format!("this pattern does not match `{first}`: use `match`");
            Problem::new(Code::MissingCase, range, message)
        });
    }

    for arm in arms {
        if search.reached.contains(&arm.pattern) {
            idle_alternatives(body, arm.pattern, &search.reached, problems);
        } else {
            let range = body[arm.pattern].range;
            let message = "the arms above match all that this one does";
            problems.push(Problem::new(Code::UnreachableCase, range, message));
        }
    }
}

/// Reports the outermost alternatives in `pattern` by which no value is matched.
fn idle_alternatives(
    body: &Body,
    pattern: PatternId,
    reached: &FxHashSet<PatternId>,
    problems: &mut Vec<Problem>,
) {
    let mut unvisited = vec![pattern];
    while let Some(pattern) = unvisited.pop() {
        if !matches!(body[pattern].kind, Pattern::Or { .. }) {
            unvisited.extend(body[pattern].kind.children());
            continue;
        }
        for alternative in body.alternatives(pattern) {
            if reached.contains(&alternative) {
                unvisited.push(alternative);
            } else {
                let message = "the patterns before this alternative match all that it does";
                problems.push(Problem::new(
                    Code::UnreachableCase,
                    body[alternative].range,
                    message,
                ));
            }
        }
    }
}

fn missing_arms(expr: ExprId, range: TextRange, first: &str, missing: Vec<Example>) -> Problem {
    let mut message = format!("no arm matches `{first}`");
    if missing.len() > 1 {
        message.push_str(", among others");
    }
    Problem::new(Code::MissingCase, range, message).with_fix(Fix::AddArms(expr, missing))
}

/// The search through the arms of one `match`.
struct Search<'a> {
    linked: Linked<'a>,
    arms: &'a [Arm],
    /// The patterns of arms, and the alternatives in them, that some value is matched by.
    reached: FxHashSet<PatternId>,
    budget: Budget<'a>,
}

/// What is left of an arm's pattern.
#[derive(Clone, Default)]
struct Row {
    arm: usize,
    /// Its place among the rows, which are tried in order.
    place: usize,
    /// The alternatives that it has taken so far.
    chosen: List<PatternId>,
    /// `None` is a wildcard.
    columns: List<Option<PatternId>>,
    /// How many columns are not wildcards.
    tests: usize,
}

/// Rows, sorted by the form in their first column, whose children have taken its place.
#[derive(Default)]
struct Split {
    /// In the order in which they are written.
    forms: Vec<Form>,
    with_form: FxHashMap<Form, Vec<Row>>,
    with_wildcard: Vec<Row>,
}

/// One pattern for each column, the last column first.
type MissingRow = Vec<Example>;

impl Search<'_> {
    fn missing_patterns(&mut self) -> Vec<Example> {
        let mut rows = Vec::new();
        for (index, arm) in self.arms.iter().enumerate() {
            let empty = Row {
                arm: index,
                ..Row::default()
            };
            rows.push(self.with_column(empty, arm.pattern));
        }
        self.missing(rows, 1).into_iter().flatten().collect()
    }

    /// Examples of what no row matches, where each row has `width` columns.
    fn missing(&mut self, rows: Vec<Row>, width: usize) -> Vec<MissingRow> {
        if self.budget.spend(1 + rows.len() as u64).is_err() {
            return Vec::new();
        }
        let mut rows = self.without_alternatives(rows);

        // A row with no test left is reached, and takes all that is left unless it has a guard.
        let untested = rows.iter().take_while(|row| row.tests == 0).count();
        for row in rows.drain(..untested) {
            let arm = self.arms[row.arm];
            self.reached.insert(arm.pattern);
            self.reached.extend(&row.chosen);
            self.budget.charge(row.chosen.len() as u64);
            if arm.guard.is_none() {
                return Vec::new();
            }
        }
        if rows.is_empty() {
            return vec![wildcards(width)];
        }

        let first_test = rows.iter().find_map(Row::first);
        let all_forms = first_test.and_then(|pattern| Form::all_beside(self.linked, pattern));
        let mut split = self.split(rows);
        let unwritten = self.unwritten(all_forms, &split);

        let mut examples = Vec::new();
        for form in &split.forms {
            let rows = split.with_form.remove(form).unwrap_or_default();
            examples.extend(self.missing_with_form(form, rows, &split.with_wildcard, width));
            examples.truncate(MOST_EXAMPLES);
        }
        if !unwritten.is_empty() {
            for rest in deep(|| self.missing(split.with_wildcard, width - 1)) {
                for first in &unwritten {
                    let mut example = rest.clone();
                    example.push(first.clone());
                    examples.push(example);
                }
            }
        }

        examples.truncate(MOST_EXAMPLES);
        self.budget.charge((examples.len() * width) as u64);
        examples
    }

    /// Makes a row for each alternative in the first column.
    fn without_alternatives(&mut self, rows: Vec<Row>) -> Vec<Row> {
        let body = self.linked.body;
        let mut plain = Vec::with_capacity(rows.len());
        for row in rows {
            let Some(first) = row.first().filter(|&it| body[it].kind.is_transparent()) else {
                plain.push(row);
                continue;
            };
            for alternative in body.alternatives(first) {
                let mut rest = row.rest();
                rest.chosen.push_front_mut(alternative);
                self.budget.charge(STEPS_PER_ALTERNATIVE);
                plain.push(self.with_column(rest, alternative));
            }
        }
        for (place, row) in plain.iter_mut().enumerate() {
            row.place = place;
        }
        plain
    }

    /// The examples whose first column has `form`.
    fn missing_with_form(
        &mut self,
        form: &Form,
        mut rows: Vec<Row>,
        with_wildcard: &[Row],
        width: usize,
    ) -> Vec<MissingRow> {
        for row in with_wildcard {
            let mut row = row.clone();
            for _ in 0..form.arity() {
                row.columns.push_front_mut(None);
            }
            rows.push(row);
        }
        rows.sort_by_key(|row| row.place);

        let mut examples = deep(|| self.missing(rows, width - 1 + form.arity()));
        for example in &mut examples {
            let mut parts = example.split_off(width - 1);
            parts.reverse();
            example.push(Example::new(form.clone(), parts));
        }
        examples
    }

    fn split(&self, rows: Vec<Row>) -> Split {
        let mut split = Split::default();
        for row in rows {
            let first = row.first();
            let mut rest = row.rest();

            if let Some(pattern) = first
                && let Some(form) = Form::of(self.linked, pattern)
            {
                for child in self.linked.body[pattern].kind.children().into_iter().rev() {
                    rest = self.with_column(rest, child);
                }
                if !split.with_form.contains_key(&form) {
                    split.forms.push(form.clone());
                }
                split.with_form.entry(form).or_default().push(rest);
            } else {
                split.with_wildcard.push(rest);
            }
        }
        split
    }

    /// Patterns for those of `all_forms` that no row starts with.
    fn unwritten(&self, all_forms: Option<Vec<Form>>, split: &Split) -> Vec<Example> {
        let Some(mut forms) = all_forms else {
            return wildcards(1);
        };
        forms.retain(|form| !split.with_form.contains_key(form));

        forms.truncate(MOST_EXAMPLES);
        forms.into_iter().map(Example::of_form).collect()
    }

    fn with_column(&self, mut row: Row, pattern: PatternId) -> Row {
        if self.linked.body[pattern].kind.matches_anything() {
            row.columns.push_front_mut(None);
        } else {
            row.columns.push_front_mut(Some(pattern));
            row.tests += 1;
        }
        row
    }
}

impl Row {
    fn first(&self) -> Option<PatternId> {
        *self.columns.first()?
    }

    /// This row without its first column.
    fn rest(&self) -> Row {
        Row {
            arm: self.arm,
            place: self.place,
            chosen: self.chosen.clone(),
            columns: self.columns.drop_first().unwrap_or_default(),
            tests: self.tests - usize::from(self.first().is_some()),
        }
    }
}

fn wildcards(count: usize) -> Vec<Example> {
    vec![Example::default(); count]
}
