//! The formulas that a document puts together itself: lists, and declarations.

use hir::body::{ItemKind, SortExpr, SortExprId};
use hir::{DeclKind, Item};
use semantics::{Formula, Gap, Piece, PieceKind, Semantics};

/// The `formulas` with commas between them.
pub(super) fn listed(formulas: Vec<Formula>) -> Formula {
    joined(formulas, Piece::sign(","))
}

/// The same for whole statements, which stand further apart.
pub(super) fn listed_apart(mut formulas: Vec<Formula>) -> Formula {
    let count = formulas.len();
    for (index, formula) in formulas.iter_mut().enumerate() {
        if let Some(first) = formula.first_mut().filter(|_| index > 0) {
            first.gap = Gap::Part { depth: 0 };
        }
        if index + 1 < count {
            formula.push(Piece::sign(","));
        }
    }
    formulas.concat()
}

fn joined(formulas: Vec<Formula>, between: Piece) -> Formula {
    let mut all = Vec::new();
    for mut formula in formulas {
        if let (false, Some(first)) = (all.is_empty(), formula.first_mut()) {
            all.push(between.clone());
            *first = first.clone().spaced();
        }
        all.extend(formula);
    }
    all
}

/// Such as `a, b : Atom`.
pub(super) fn atoms(sema: &Semantics, item: Item) -> Formula {
    let names = sema.outline(item).declared_keys();
    let names = names.map(|key| vec![Piece::new(PieceKind::Variable, key.name.clone())]);
    let sort = Piece::new(
        PieceKind::Constructor,
        sema.signature(item).sort.to_string(),
    );
    Piece::between(listed(names.collect()), ":", vec![sort])
}

/// Such as `size : Term → Int`, for a function.
pub(super) fn signature(sema: &Semantics, item: Item) -> Option<Formula> {
    let linked = sema.linked(item);
    let ItemKind::Def {
        sort: Some(result), ..
    } = linked.body.kind
    else {
        return None;
    };
    let decl = linked
        .own_decls()
        .next()
        .filter(|it| it.kind == DeclKind::Function)?;
    let written = sema.written(item);
    let factor = |sort: SortExprId| {
        let formula = written.sort(sort);
        if let SortExpr::Abstraction { .. } = linked.body[sort].kind {
            return [vec![Piece::sign("(")], formula, vec![Piece::sign(")")]].concat();
        }
        formula
    };
    let parameters = linked.body.parameters.iter().map(|it| factor(it.sort));
    let sort = Piece::between(
        joined(parameters.collect(), Piece::sign("×").spaced()),
        "→",
        written.sort(result),
    );
    let name = Piece::new(PieceKind::Function, linked.outline.name()).of(Some(decl));
    Some(Piece::between(vec![name], ":", sort))
}
