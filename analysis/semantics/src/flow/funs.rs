//! Where the parameters of a `fun` get their atoms from.

use hir::body::{Body, Expr, ExprId, LocalId, LocalKind};
use hir::sorts::Inference;
use rustc_hash::FxHashMap;

/// For each parameter of a `fun`, the call that it is given to. A parameter holds only what that
/// call mentions.
///
/// There are none if some `fun` takes a function, since it can hand that the atom of a binder.
pub(super) fn calls_of_parameters(
    body: &Body,
    inference: &Inference,
) -> FxHashMap<LocalId, ExprId> {
    let mut calls = FxHashMap::default();
    if !body
        .locals
        .values()
        .any(|it| it.kind == LocalKind::FunParameter)
    {
        return calls;
    }

    for (call, expr) in body.exprs.iter() {
        let Expr::Call { arguments, .. } = &expr.kind else {
            continue;
        };
        for &argument in arguments {
            if let Expr::Fun(arm) = body[argument].kind {
                let names = body.occurrences_in(body[arm.pattern].range).iter();
                calls.extend(names.filter_map(|it| Some((it.target.local()?, call))));
            }
        }
    }

    if calls
        .keys()
        .any(|&it| inference.of_local(it).as_function().is_some())
    {
        calls.clear();
    }
    calls
}
