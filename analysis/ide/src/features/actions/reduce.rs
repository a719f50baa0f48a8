//! One step of β or η in a λ-term.

use hir::body::{Expr, ExprId, LocalId, Ref};
use syntax::TextSize;

use super::Change;
use super::inline::substituted;
use super::site::Site;

/// How many of the terms around the cursor are tried for η.
const NEAREST: usize = 16;

/// `\binder. function binder`
struct EtaRedex {
    lambda: ExprId,
    binder: LocalId,
    function: ExprId,
}

/// `(\x. body) argument` to `body[x := argument]`
pub(super) fn beta(site: &Site<'_>) -> Option<Change> {
    for redex in site.selected() {
        if let Expr::Apply { function, argument } = site.body[redex].kind
            && let Expr::Lambda { binder, body } = site.body[function].kind
        {
            let edit = site.rewrite(redex, &substituted(site, body, binder, argument)?)?;
            let title = format!("Contract the β-redex on `{}`", site.body[binder].name);
            return Some(Change::new(title, vec![edit]));
        }
    }
    None
}

/// `\x. function x` to `function`, where `x` is fresh for `function`.
pub(super) fn eta(site: &Site<'_>) -> Option<Change> {
    let redex = nearest_eta_redex(site)?;
    let range = site.body[redex.lambda].range;
    let binder = &site.body[redex.binder];

    let mut edit = site.rewrite(redex.lambda, &site.fragment(redex.function))?;
    if range.start() == binder.range.start() {
        // The last of several binders goes, and the dot or the `=` stays.
        let before = site.text[..range.start().into()].trim_end_matches(' ');
        let equals = site.equals_after_parameters(redex.lambda);
        let dot = equals.map_or(".", |equals| &site.text[equals]);
        let text = format!("{dot} {}", edit.text.trim_start());
        edit = site.edit(range.cover_offset(TextSize::of(before)), text);
    }
    Some(Change::new(
        format!("η-reduce `{}`", binder.name),
        vec![edit],
    ))
}

fn nearest_eta_redex(site: &Site<'_>) -> Option<EtaRedex> {
    for expr in site.body.exprs_around(site.selection).take(NEAREST) {
        if let Expr::Lambda { body, .. } = site.body[expr].kind
            && let Some(redex) = as_eta_redex(site, expr).or_else(|| as_eta_redex(site, body))
        {
            return Some(redex);
        }
    }
    None
}

fn as_eta_redex(site: &Site<'_>, lambda: ExprId) -> Option<EtaRedex> {
    if let Expr::Lambda { binder, body } = site.body[lambda].kind
        && let Expr::Apply { function, argument } = site.body[body].kind
        && site.body[argument].kind == Expr::Name(Ref::Local(binder))
        && !site.occurs_in(binder, function)
    {
        return Some(EtaRedex {
            lambda,
            binder,
            function,
        });
    }
    None
}
