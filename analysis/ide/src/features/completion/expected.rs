//! The sort that is expected at the cursor.

use hir::Item;
use hir::body::{Expr, ExprId};
use hir::sorts::{Head, Sort};
use semantics::Semantics;
use syntax::{Language, TextRange, TextSize};

use super::Word;
use super::wanted::Wanted;

pub(super) fn expected_sort<'a>(
    sema: &'a Semantics,
    word: &Word<'_>,
    wanted: Wanted,
) -> Option<&'a Sort> {
    if word.language == Language::Lam {
        return None;
    }
    let text = sema.text(word.item);
    let before = &text[..text.len().min(word.offset.into())];
    let last_end = TextSize::of(before.trim_end());
    if wanted == Wanted::Pattern {
        return sort_of_scrutinee(sema, word.item, last_end);
    }

    let body = sema.body(word.item);
    let is_here = |&expr: &ExprId| {
        let start = body[expr].range.start();
        let is_gap = body[expr].kind == Expr::Missing;
        start == word.offset || (is_gap && (last_end..=word.offset).contains(&start))
    };
    if let Some(expr) = body.expr_ids().find(is_here) {
        return Some(sema.inference(word.item).of_expr(expr));
    }

    // Between `(` and `)`, or after a last comma, there is no expression yet.
    let around = body.exprs_around(TextRange::empty(last_end)).next()?;
    sort_of_next_argument(sema, word.item, around)
}

/// Whether a value of `sort` may stand where `expected` is wanted, judging by their heads.
pub(super) fn may_be(sort: &Sort, expected: &Sort) -> bool {
    if let Some((_, result)) = expected.as_function()
        && sort.as_function().is_none()
    {
        return may_be(sort, result);
    }
    let is_known = !matches!(expected.head(), Head::Error | Head::Variable(_));
    is_known && (sort.head() == expected.head() || matches!(sort.head(), Head::Variable(_)))
}

/// What the innermost `match` takes apart, if a whole pattern is wanted after `last_end`.
fn sort_of_scrutinee(sema: &Semantics, item: Item, last_end: TextSize) -> Option<&Sort> {
    let body = sema.body(item);
    let mut patterns = body.patterns.values().map(|pattern| pattern.range);
    if patterns.any(|range| range.start() < last_end && last_end <= range.end()) {
        return None;
    }

    for expr in body.exprs_around(TextRange::empty(last_end)) {
        if let Expr::Match { scrutinee, .. } = body[expr].kind {
            return Some(sema.inference(item).of_expr(scrutinee));
        }
    }
    None
}

fn sort_of_next_argument(sema: &Semantics, item: Item, expr: ExprId) -> Option<&Sort> {
    let linked = sema.linked(item);
    let kind = &linked.body[expr].kind;
    if let Expr::Construct {
        constructor,
        fields,
    } = kind
    {
        let variant = sema.variant(linked.link(*constructor))?;
        return variant.fields.get(fields.len());
    }

    let Expr::Call { callee, arguments } = kind else {
        return None;
    };
    let function = linked.decl(*callee)?.item;
    sema.signature(function).parameters.get(arguments.len())
}
