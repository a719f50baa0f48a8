//! λ-terms that are valid, and rarely what was meant.

use hir::Linked;
use hir::body::{Body, Expr, ExprId, Ref, is_run_of_letters};
use rustc_hash::FxHashMap;
use syntax::comments::request_for;
use syntax::{Switch, TextRange};

use crate::problem::{Code, Fix, Problem};

/// The most letters that are likely to be binders written without spaces.
pub(super) const MOST_RUN_TOGETHER: usize = 4;

pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    let body = linked.body;
    if let Some(own) = linked.outline.declarations.first()
        && let Some(value) = body.value()
        && let Some(range) = unguarded_use(body, value, Ref::Global(own.mention))
    {
        let name = linked.name(own.mention);
        problems.push(uses_itself(name, range).with_fix(Fix::MayHide(name.clone())));
    }

    problems.extend(equation(linked));

    for (binder, value) in body.recursive_bindings() {
        let local = &body[binder];
        if let Some(range) = unguarded_use(body, value, Ref::Local(binder)) {
            let problem = uses_itself(&local.name, range);
            problems.push(match local.hides {
                Some(it) => {
                    problem.with_related(linked.item, body[it].range, "the earlier one is here")
                }
                None => problem.with_fix(Fix::MayHide(local.name.clone())),
            });
        }
    }

    if !linked.outline.switches.has(Switch::Letters) {
        problems.extend(body.expr_ids().filter_map(|it| run_together(body, it)));
    }
}

/// Where `value` uses `name` with no λ around it.
fn unguarded_use(body: &Body, value: ExprId, name: Ref) -> Option<TextRange> {
    // Only the nearest parts are looked at, as each `let` in them has a search of its own.
    const MOST_VISITED: usize = 256;
    let mut unvisited = vec![value];
    for _ in 0..MOST_VISITED {
        let expr = &body[unvisited.pop()?];
        if expr.kind == Expr::Name(name) {
            return Some(expr.range);
        }
        if !matches!(expr.kind, Expr::Lambda { .. }) {
            unvisited.extend(expr.kind.children());
        }
    }
    None
}

fn uses_itself(name: &str, range: TextRange) -> Problem {
    let message = format!(
        "this is the `{name}` that is being defined, and not the earlier one: \
         give one of them another name"
    );
    Problem::new(Code::HiddenName, range, message)
}

/// The warning for `not true = false`, which is neither a test nor a case of `not`.
fn equation(linked: Linked<'_>) -> Option<Problem> {
    let parameters = linked.body.lambda_parameters();
    let by_name: FxHashMap<_, _> = parameters.map(|it| (&linked.body[it].name, it)).collect();
    let mut mentions = linked.outline.mentions.iter();
    let parameter = mentions.find_map(|(id, mention)| {
        let parameter = *by_name.get(&mention.key.name)?;
        linked.link(id).decl().map(|_| &linked.body[parameter])
    })?;

    let name = linked.outline.name();
    let message = format!(
        "this `{}` is a new parameter, so the line defines another `{name}`, for any argument",
        parameter.name
    );
    let problem = Problem::new(Code::HiddenName, parameter.range, message);
    Some(problem.with_fix(Fix::MayHide(name.into())))
}

/// The hint for `\xy.xy`, which is the identity.
fn run_together(body: &Body, expr: ExprId) -> Option<Problem> {
    let Expr::Lambda { binder, body: used } = body[expr].kind else {
        return None;
    };
    let word = &body[binder].name;
    if body[used].kind != Expr::Name(Ref::Local(binder)) || !looks_run_together(word) {
        return None;
    }

    let request = request_for(Switch::Letters);
    let message =
        format!("`{word}` is one name: to read each letter as a name, add the comment `{request}`");
    let problem = Problem::new(Code::Dialect, body[binder].range, message);
    Some(problem.with_fix(Fix::Ask(Switch::Letters)))
}

/// `xy`, `fx` and `abc` do, but `acc`, `new` and `xs` do not.
fn looks_run_together(word: &str) -> bool {
    let letters: Vec<char> = word.chars().collect();
    if !is_run_of_letters(word) || letters.len() > MOST_RUN_TOGETHER {
        return false;
    }
    let is_in_order = |pair: &[char]| u32::from(pair[0]) + 1 == u32::from(pair[1]);
    let is_word = word.contains(['a', 'e', 'i', 'o', 'u']) || word.ends_with('s');
    !is_word || letters.windows(2).all(is_in_order)
}
