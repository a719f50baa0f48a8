//! Whether the arms of a `match` cover its sort, and whether each can be reached.
//!
//! This is Maranget's splitting of a pattern matrix by its first column, in one pass for both questions.

use rpds::List;
use rustc_hash::FxHashMap;

use crate::body::{Expr, ExprId, Literal, Pattern, PatternId};
use crate::db::Linked;
use crate::deep;
use crate::diagnostic::{Code, Cure, Problem};
use crate::sorts::Signature;

const MOST_EXAMPLES: usize = 16;
/// The question is NP-hard, so the search has a budget.
const MOST_STEPS: usize = 5_000_000;

pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    let body = linked.body;
    for expr in body.expr_ids() {
        match body[expr].kind {
            Expr::Let(pattern, ..) => check_arms(linked, expr, &[pattern], problems),
            Expr::Match(_, ref arms) => check_arms(
                linked,
                expr,
                &arms.iter().map(|arm| arm.0).collect::<Vec<_>>(),
                problems,
            ),
            _ => {}
        }
    }
}

fn check_arms(
    linked: Linked<'_>,
    expr: ExprId,
    patterns: &[PatternId],
    problems: &mut Vec<Problem>,
) {
    let body = linked.body;
    let mut search = Search {
        linked,
        is_reached: vec![false; patterns.len()],
        steps: 0,
    };
    let rows = patterns
        .iter()
        .enumerate()
        .map(|(arm, &it)| {
            search.push(
                Row {
                    arm,
                    ..Row::default()
                },
                Some(it),
            )
        })
        .collect();
    let missing: Vec<String> = search.missing(rows, 1).into_iter().flatten().collect();
    let range = match body[expr].kind {
        Expr::Match(scrutinee, _) => {
            syntax::TextRange::new(body[expr].range.start(), body[scrutinee].range.end())
        }
        _ => body[patterns[0]].range,
    };
    if search.steps > MOST_STEPS {
        return problems.push(Problem::new(
            Code::Limit,
            range,
            "these patterns are too intricate to check: split the `match`",
        ));
    }
    if let Some(first) = missing.first() {
        let others = if missing.len() > 1 {
            ", among others"
        } else {
            ""
        };
        problems.push(match body[expr].kind {
            Expr::Match(..) => Problem::new(
                Code::MissingCase,
                range,
                format!("no arm matches `{first}`{others}"),
            )
            .cure(Cure::AddArms(expr, missing.clone())),
            _ => Problem::new(
                Code::MissingCase,
                range,
                format!("this pattern does not match `{first}`: use `match`"),
            ),
        });
    }
    for (&pattern, _) in patterns
        .iter()
        .zip(search.is_reached)
        .filter(|(_, is_reached)| !is_reached)
    {
        problems.push(Problem::new(
            Code::UnreachableCase,
            body[pattern].range,
            "the arms above match all that this one does",
        ));
    }
}

/// What is left of an arm's pattern. `None` is a wildcard.
#[derive(Clone, Default)]
struct Row {
    arm: usize,
    columns: List<Option<PatternId>>,
    /// How many columns are not wildcards.
    tests: usize,
}

/// The outermost form of a pattern.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Variant(kernel::Constructor, usize),
    Literal(Literal),
    Tuple(usize),
    Nil,
    Cons,
    Abstraction,
}

struct Search<'a> {
    linked: Linked<'a>,
    is_reached: Vec<bool>,
    steps: usize,
}

impl Search<'_> {
    /// Examples of what no row matches, each as `width` patterns, last first.
    fn missing(&mut self, rows: Vec<Row>, width: usize) -> Vec<Vec<String>> {
        self.steps += 1 + rows.len();
        match rows.first() {
            _ if self.steps > MOST_STEPS => return Vec::new(),
            None => return vec![vec!["_".to_owned(); width]],
            Some(first) if first.tests == 0 => {
                self.is_reached[first.arm] = true;
                return Vec::new();
            }
            Some(_) => {}
        }
        let first_of = |row: &Row| row.columns.first().copied().flatten();
        let (mut forms, mut groups, mut others) = (
            Vec::new(),
            FxHashMap::<Form, Vec<Row>>::default(),
            Vec::new(),
        );
        let all = rows
            .iter()
            .find_map(first_of)
            .and_then(|pattern| self.all_forms(pattern));
        for row in rows {
            let (first, columns) = (first_of(&row), row.columns.drop_first().unwrap_or_default());
            let rest = Row {
                arm: row.arm,
                columns,
                tests: row.tests - usize::from(first.is_some()),
            };
            match first.and_then(|pattern| {
                Some((
                    Form::of(self.linked, pattern)?,
                    self.linked.body[pattern].kind.parts(),
                ))
            }) {
                Some((form, parts)) => {
                    forms.extend((!groups.contains_key(&form)).then(|| form.clone()));
                    groups.entry(form).or_default().push(
                        parts
                            .iter()
                            .rfold(rest, |row, &part| self.push(row, Some(part))),
                    );
                }
                None => others.push(rest),
            }
        }
        let absent: Option<Vec<Form>> = all.map(|all| {
            all.into_iter()
                .filter(|form| !groups.contains_key(form))
                .collect()
        });

        let mut examples = Vec::new();
        for form in forms {
            let mut rows = groups.remove(&form).unwrap_or_default();
            rows.extend(
                others
                    .iter()
                    .map(|row| (0..form.arity()).fold(row.clone(), |row, _| self.push(row, None))),
            );
            rows.sort_by_key(|row| row.arm);
            for mut example in deep(|| self.missing(rows, width - 1 + form.arity())) {
                let parts = example.split_off(width - 1);
                example.push(form.show(parts.into_iter().rev()));
                examples.push(example);
            }
            examples.truncate(MOST_EXAMPLES);
        }
        if absent.as_ref().is_none_or(|absent| !absent.is_empty()) {
            let show = |form: &Form| form.show(vec!["_".to_owned(); form.arity()].into_iter());
            let firsts: Vec<String> = absent.map_or(vec!["_".to_owned()], |it| {
                it.iter().take(MOST_EXAMPLES).map(show).collect()
            });
            for rest in deep(|| self.missing(others, width - 1)) {
                examples.extend(
                    firsts
                        .iter()
                        .map(|first| rest.iter().chain([first]).cloned().collect()),
                );
            }
        }
        examples.truncate(MOST_EXAMPLES);
        self.steps += examples.len() * width;
        examples
    }

    fn push(&self, row: Row, pattern: Option<PatternId>) -> Row {
        let pattern = pattern.filter(|&it| {
            !matches!(
                self.linked.body[it].kind,
                Pattern::Wildcard | Pattern::Bind(_)
            )
        });
        Row {
            arm: row.arm,
            columns: row.columns.push_front(pattern),
            tests: row.tests + usize::from(pattern.is_some()),
        }
    }

    /// Every form of the sort that `pattern` belongs to, unless there are too many to write.
    fn all_forms(&self, pattern: PatternId) -> Option<Vec<Form>> {
        Some(match &self.linked.body[pattern].kind {
            Pattern::Literal(Literal::Bool(_)) => [true, false]
                .map(|truth| Form::Literal(Literal::Bool(truth)))
                .into(),
            Pattern::Literal(_) => return None,
            Pattern::Construct(name, _) => {
                let (sort, _) = self.linked.constructor(*name)?;
                (0..sort.variants.len())
                    .map(|index| variant(sort, index))
                    .collect()
            }
            Pattern::Nil | Pattern::Cons(_) => vec![Form::Nil, Form::Cons],
            _ => vec![Form::of(self.linked, pattern)?],
        })
    }
}

fn variant(sort: &Signature, index: usize) -> Form {
    Form::Variant(
        sort.variants[index].constructor,
        sort.variants[index].fields.len(),
    )
}

impl Form {
    /// A wildcard or a variable has none.
    pub(super) fn of(linked: Linked<'_>, pattern: PatternId) -> Option<Form> {
        Some(match &linked.body[pattern].kind {
            Pattern::Wildcard | Pattern::Bind(_) => return None,
            Pattern::Literal(literal) => Form::Literal(literal.clone()),
            Pattern::Construct(name, _) => linked
                .constructor(*name)
                .map(|(sort, index)| variant(sort, index))?,
            Pattern::Tuple(parts) => Form::Tuple(parts.len()),
            Pattern::Nil => Form::Nil,
            Pattern::Cons(_) => Form::Cons,
            Pattern::Abstraction(..) => Form::Abstraction,
        })
    }

    fn arity(&self) -> usize {
        match *self {
            Form::Variant(_, arity) | Form::Tuple(arity) => arity,
            Form::Literal(_) | Form::Nil => 0,
            Form::Abstraction => 1,
            Form::Cons => 2,
        }
    }

    fn show(&self, parts: impl Iterator<Item = String>) -> String {
        // A wildcard matches more than what it replaces, which is no harm in an example this long.
        let parts: Vec<String> = parts
            .map(|part| {
                if part.len() > 200 {
                    "_".to_owned()
                } else {
                    part
                }
            })
            .collect();
        match self {
            Form::Variant(constructor, 0) => constructor.name().to_string(),
            Form::Variant(constructor, _) => {
                format!("{}({})", constructor.name(), parts.join(", "))
            }
            Form::Literal(literal) => literal.value().to_string(),
            Form::Tuple(_) => format!("({})", parts.join(", ")),
            Form::Nil => "[]".to_owned(),
            Form::Cons if parts[0].contains([':', '.']) => {
                format!("({}) :: {}", parts[0], parts[1])
            }
            Form::Cons => parts.join(" :: "),
            Form::Abstraction => format!("_. {}", parts[0]),
        }
    }
}
