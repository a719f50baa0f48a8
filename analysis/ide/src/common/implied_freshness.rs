//! The freshness conditions that a rule has without saying so.

use hir::Item;
use hir::body::{Expr, ExprId, LocalId, Ref};
use hir::sorts::can_hold;
use semantics::Semantics;

use super::describe::{on_one_line, source_of};

/// Such as `x # Γ`: first those of the rule's names, and then those of its `@`s.
pub(crate) fn implied_freshness(sema: &Semantics, rule: Item) -> Vec<String> {
    let body = sema.body(rule);
    let mut conditions = Vec::new();
    let mut add = |atom: &str, term: ExprId| {
        let condition = format!("{atom} # {}", on_one_line(&source_of(sema, rule, term)));
        if !conditions.contains(&condition) {
            conditions.push(condition);
        }
    };

    let names = body.rule_names();
    for &name in names.iter().filter(|&&it| body[it].name != "_") {
        for part in body.parts_outside(name) {
            if is_worth_saying(sema, rule, &names, name, part) {
                add(&body[name].name, part);
            }
        }
    }
    for expr in body.exprs.values().filter(|_| body.as_rule().is_some()) {
        if let Expr::Concrete { abstraction, atom } = expr.kind
            && !matches!(body[atom].kind, Expr::Name(Ref::Local(local)) if body[local].is_new())
        {
            add(&on_one_line(&source_of(sema, rule, atom)), abstraction);
        }
    }
    conditions
}

/// It is not if `part` could not hold `name` anyway, or if nothing else speaks of `part`.
fn is_worth_saying(
    sema: &Semantics,
    rule: Item,
    names: &[LocalId],
    name: LocalId,
    part: ExprId,
) -> bool {
    let body = sema.body(rule);
    let inference = sema.inference(rule);
    let is_given = match &body[part].kind {
        Expr::Name(Ref::Local(local)) => names.contains(local) || body[*local].name == "_",
        Expr::Name(Ref::Global(_)) => true,
        Expr::Substitute { pairs, .. } => pairs
            .iter()
            .any(|it| body.rule_variable_at(it.atom) == Some(name)),
        _ => false,
    };
    let atoms = inference.of_local(name).atom_sort_of_one_or_list();
    !is_given && atoms.is_some_and(|atoms| can_hold(sema.db(), inference.of_expr(part), atoms))
}
