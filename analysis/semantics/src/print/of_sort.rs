//! Sorts as they are written, for documents. An alias keeps its name.

use hir::Linked;
use hir::body::{SortExpr, SortExprId};
use syntax::deep;

use super::piece::{Formula, Gap, Piece, PieceKind};

pub(super) fn sort_formula(linked: Linked<'_>, sort: SortExprId) -> Formula {
    let mut formula = Vec::new();
    push_sort(linked, sort, &mut formula);
    formula
}

fn push_sort(linked: Linked<'_>, sort: SortExprId, formula: &mut Formula) {
    deep(|| match &linked.body[sort].kind {
        SortExpr::Missing => formula.push(Piece::sign("…")),
        SortExpr::Given(sort) => formula.push(Piece::new(PieceKind::Constructor, sort.to_string())),
        SortExpr::Named { name, arguments } => {
            let piece = Piece::new(PieceKind::Constructor, linked.name_of(*name).clone());
            formula.push(piece.of(linked.decl(*name)));
            if !arguments.is_empty() {
                push_all(linked, ["⟨", ",", "⟩"], arguments, formula);
            }
        }
        SortExpr::Abstraction { binder, body } => {
            push_all(linked, ["", ".", ""], &[*binder, *body], formula)
        }
        SortExpr::Tuple { parts } => push_all(linked, ["(", ",", ")"], parts, formula),
        SortExpr::Function { parameters, result } => {
            push_all(linked, ["(", "×", ""], parameters, formula);
            formula.push(Piece::sign("→").spaced());
            push_spaced(linked, *result, formula);
            formula.push(Piece::sign(")"));
        }
    });
}

fn push_all(
    linked: Linked<'_>,
    [open, between, close]: [&str; 3],
    sorts: &[SortExprId],
    formula: &mut Formula,
) {
    formula.extend(Some(Piece::sign(open)).filter(|_| !open.is_empty()));
    for (index, &sort) in sorts.iter().enumerate() {
        if index == 0 {
            push_sort(linked, sort, formula);
            continue;
        }
        let sign = Piece::sign(between);
        formula.push(if between == "×" { sign.spaced() } else { sign });
        push_spaced(linked, sort, formula);
    }
    formula.extend(Some(Piece::sign(close)).filter(|_| !close.is_empty()));
}

fn push_spaced(linked: Linked<'_>, sort: SortExprId, formula: &mut Formula) {
    let start = formula.len();
    push_sort(linked, sort, formula);
    formula[start].gap = Gap::Space { depth: 1 };
}
