//! Habits from other languages that parse, but as something else: `λx. e`, `p.0` and `# note`.
//!
//! Each is looked for only among errors that it would explain, and takes their place.

use hir::body::{Expr, ExprId, Literal, Local, Ref};
use hir::sorts::{Head, binding_constructor};
use hir::{DeclKind, Link, Linked};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use syntax::{Correction, Operator, TextRange, TextSize, is_capital_variable};

use crate::problem::{Code, Fix, Problem};

/// An item with more errors than this is not searched for each one's habit.
const MOST_ERRORS: usize = 256;

pub(super) fn explain(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    if problems.len() > MOST_ERRORS {
        return;
    }
    lambdas(linked, problems);
    if linked.body.as_rule().is_some() {
        constructors_as_variables(linked, problems);
    }
    for expr in linked.body.expr_ids() {
        if let Some(projection) = projection(linked, expr) {
            // What follows the dot has been read as its body, so any sort around it may be off.
            replace(problems, projection, |it| it.code == Code::SortMismatch);
            return;
        }
        if let Some(comment) = comment(linked, expr) {
            let range = linked.body[expr].range;
            replace(problems, comment, |it| range.contains_range(it.range));
        }
    }
}

/// Puts `better` in the place of the errors that it `explains`, under the code of the first.
fn replace(problems: &mut Vec<Problem>, better: Problem, explains: impl Fn(&Problem) -> bool) {
    let is_explained = |problem: &Problem| problem.is_error() && explains(problem);
    if let Some(first) = problems.iter().find(|it| is_explained(it)) {
        let code = first.code;
        problems.retain(|it| !is_explained(it));
        problems.push(Problem { code, ..better });
    }
}

/// In a rule, `P` looks like a variable even where a sort has a constructor `P`.
fn constructors_as_variables(linked: Linked<'_>, problems: &mut [Problem]) {
    for expr in linked.body.exprs.values() {
        let Expr::Construct {
            constructor,
            fields,
        } = &expr.kind
        else {
            continue;
        };
        let name = linked.name(*constructor);
        if !fields.is_empty() || !is_capital_variable(name) {
            continue;
        }
        let is_here = |it: &&mut Problem| it.code == Code::SortMismatch && it.range == expr.range;
        if let Some(problem) = problems.iter_mut().find(is_here) {
            problem.message += &format!(": `{name}` is a constructor, and no variable of the rule");
        }
    }
}

/// In `λx. Var(x)` the binder is called `λx`, so `x` is unknown and the constructor is missing.
fn lambdas(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    let body = linked.body;
    let binds_atom = |local: &Local| local.outer().is_some() || local.is_new();
    let binders = body.locals.iter().filter(|(_, local)| binds_atom(local));
    let binders: Vec<_> = binders.filter(|(_, it)| meant_name(it).is_some()).collect();
    let Some(&(_, first)) = binders.first() else {
        return;
    };

    let mut edits = Vec::new();
    for (_, binder) in &binders {
        edits.push((
            TextRange::at(binder.range.start(), TextSize::of('λ')),
            String::new(),
        ));
    }
    let abstractions = lambda_abstractions(linked);
    for (range, constructor) in &abstractions {
        if let Some(constructor) = constructor {
            edits.extend(Correction::wrap(*range, constructor).edits);
        }
    }

    let name = meant_name(first).unwrap_or_default();
    let mut message = format!(
        "`{}` is one name: a binder is `{name}. body` with no `λ`, inside its constructor as in \
         `Lam({name}. body)`",
        first.name
    );
    let title = "Leave out the `λ`".to_owned();
    let mut correction = Correction { title, edits };
    if is_for_function(linked, first) {
        message = format!(
            "`{}` is one name: a function is `fun {name} -> body`",
            first.name
        );
        let with_dot = TextRange::at(first.range.start(), first.range.len() + TextSize::of('.'));
        correction = Correction::write(with_dot, format!("fun {name} ->"));
    }
    let better = Problem::new(Code::UnknownName, first.range, message);
    let better = better.with_corrections(vec![correction]);

    replace(problems, better, |problem| match problem.code {
        Code::UnknownName => binders.iter().any(|&(id, binder)| {
            let used = body.occurrence_at(problem.range.start());
            let used = used.map(|it| linked.name_of(it.target).as_str());
            used == meant_name(binder) && body.scope_of(id).contains_range(problem.range)
        }),
        _ => abstractions
            .iter()
            .any(|(range, _)| *range == problem.range),
    });
}

/// Whether the abstraction of `binder` stands where a function is wanted.
fn is_for_function(linked: Linked<'_>, binder: &Local) -> bool {
    let abstraction = linked.body.exprs_around(binder.range).next();
    abstraction.is_some_and(|it| linked.inference().of_expr(it).as_function().is_some())
}

/// The `x` of a binder that is called `λx`.
fn meant_name(binder: &Local) -> Option<&str> {
    let name = binder.name.strip_prefix(['λ', 'ƛ'])?;
    Some(name).filter(|name| name.starts_with(char::is_alphabetic))
}

/// Where each abstraction with such a binder is, and the constructor that it lacks.
fn lambda_abstractions(linked: Linked<'_>) -> Vec<(TextRange, Option<SmolStr>)> {
    let mut found = Vec::new();
    // The body of one that lacks a constructor is expected to have the same sort.
    let mut inherited: FxHashMap<ExprId, SmolStr> = FxHashMap::default();
    for (id, expr) in linked.body.exprs.iter().rev() {
        if let Expr::Abstraction { binder, body } = expr.kind
            && meant_name(&linked.body[binder]).is_some()
        {
            let own = || binding_constructor(linked.db, linked.inference().of_expr(id));
            let constructor = inherited.remove(&id).or_else(own);
            inherited.extend(constructor.clone().map(|it| (body, it)));
            found.push((expr.range, constructor));
        }
    }
    found
}

/// `p.0` is an abstraction of a number, whose binder has the name of a tuple.
fn projection(linked: Linked<'_>, expr: ExprId) -> Option<Problem> {
    let body = linked.body;
    let Expr::Abstraction {
        binder,
        body: inner,
    } = body[expr].kind
    else {
        return None;
    };
    let binder = &body[binder];
    let mut first = inner;
    while let Expr::Binary { left, .. } = body[first].kind {
        first = left;
    }
    let Expr::Literal(Literal::Int(index)) = body[first].kind else {
        return None;
    };
    if body[first].range.start() != binder.range.end() + TextSize::of('.') {
        return None;
    }

    let is_pair = match binder.outer()? {
        Ref::Local(local) => {
            let sort = linked.inference().of_local(local);
            Some(sort.arguments().len() == 2).filter(|_| *sort.head() == Head::Tuple)?
        }
        // The item does not depend on the constant, so its sort is not asked for.
        global => linked
            .decl(global)
            .filter(|it| it.kind == DeclKind::Constant)
            .map(|_| true)?,
    };
    // Some languages count from 0 and some from 1.
    let functions: &[&str] = match index {
        0 if is_pair => &["first"],
        1 if is_pair => &["second", "first"],
        2 if is_pair => &["second"],
        _ => &[],
    };

    let name = &binder.name;
    let range = binder.range.cover(body[first].range);
    let message = format!(
        "a tuple has no numbered fields: write `first({name})` or `second({name})` for a pair, \
         or `let (x, y, ..) = {name} in ..`"
    );
    let corrections = functions
        .iter()
        .map(|it| Correction::write(range, format!("{it}({name})")));
    Some(Problem::new(Code::SortMismatch, range, message).with_corrections(corrections.collect()))
}

/// `value # note` is a freshness whose left side is no atom, and whose right side is unknown.
fn comment(linked: Linked<'_>, expr: ExprId) -> Option<Problem> {
    let body = linked.body;
    let (left, right) = body[expr].kind.sides(Operator::Fresh)?;
    let word = body.occurrences_in(body[right].range).first()?;
    let Ref::Global(mention) = word.target else {
        return None;
    };
    let is_wrong = |range: TextRange| linked.inference().errors.iter().any(|it| it.range == range);
    if *linked.link(mention) != Link::Unknown || !is_wrong(body[left].range) {
        return None;
    }

    let gap = TextRange::new(body[left].range.end(), body[right].range.start());
    let message = "a comment starts with `--`: `#` says that an atom is fresh";
    Some(Problem::new(Code::Syntax, word.range, message).with_fix(Fix::Comment(gap)))
}
