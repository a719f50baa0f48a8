//! The fix for `missing-case`.

use syntax::{NodeKind, TextSize, TokenKind};

use super::Change;
use super::site::Site;
use crate::body::{Expr, ExprId, LocalId, Ref};
use crate::features::describe::listed;
use crate::sorts::{Head, Sort, Variant, variants};

pub(super) fn add_arms(site: &Site<'_>, expr: ExprId, patterns: &[String]) -> Option<Change> {
    let (range, tree) = (site.body[expr].range, site.snapshot.tree(site.linked.item));
    let node = tree
        .root()
        .covering(range)
        .filter(|node| node.kind() == NodeKind::Match && node.range() == range)
        .last()?;
    let (last_arm, close) = (
        node.nodes().filter(|it| it.kind() == NodeKind::Arm).last(),
        node.token(TokenKind::CloseBrace)?,
    );
    let last_sign = node
        .tokens()
        .filter(|token| matches!(token.kind, TokenKind::OpenBrace | TokenKind::Comma))
        .last()?;
    let unended = last_arm.filter(|arm| arm.range().end() > last_sign.range.end());
    let (result, forms) = (filler(site, expr), outermost_forms(site, expr));
    let patterns = forms.as_deref().unwrap_or(patterns);
    let arms = patterns
        .iter()
        .map(|pattern| format!("{pattern} -> {result}"));

    let mut edits: Vec<_> = unended
        .map(|arm| site.insert(arm.range().end(), ","))
        .into_iter()
        .collect();
    let line_start = |offset: TextSize| {
        site.text[..offset.into()]
            .rfind(['\n', '\r'])
            .map_or(0, |end| end + 1)
    };
    let before_close = &site.text[line_start(close.range.start())..close.range.start().into()];
    edits.push(if before_close.trim().is_empty() {
        let lines = arms.map(|arm| format!("  {arm},{}{before_close}", site.newline()));
        site.insert(close.range.start(), lines.collect::<String>())
    } else {
        let end = unended.map_or(last_sign.range.end(), |arm| arm.range().end());
        site.insert(end, format!(" {}", arms.collect::<Vec<_>>().join(", ")))
    });
    Some((
        format!(
            "Add the missing {}",
            if patterns.len() == 1 { "arm" } else { "arms" }
        ),
        edits,
    ))
}

/// What an empty `match` starts from: one pattern for each form of its sort, if they can be listed.
fn outermost_forms(site: &Site<'_>, expr: ExprId) -> Option<Vec<String>> {
    let Expr::Match(scrutinee, ref arms) = site.body[expr].kind else {
        return None;
    };
    let sort = site.inference.of_expr(scrutinee);
    let pattern = |variant: Variant| {
        format!(
            "{}{}",
            variant.constructor.name(),
            listed("(", variant.fields.iter().map(|_| "_".to_owned()), ")")
        )
    };
    let forms: Vec<String> = match sort.head() {
        _ if !arms.is_empty() => return None,
        Head::Bool => vec!["true".to_owned(), "false".to_owned()],
        Head::List => vec!["[]".to_owned(), "_ :: _".to_owned()],
        _ => variants(site.linked.db, sort)
            .into_iter()
            .map(pattern)
            .collect(),
    };
    (!forms.is_empty()).then_some(forms)
}

/// Something of the right sort for the user to replace: the simplest value, or else a variable in scope.
fn filler(site: &Site<'_>, expr: ExprId) -> String {
    let (body, sort) = (site.body, site.inference.of_expr(expr));
    let scrutinee = if let Expr::Match(scrutinee, _) = body[expr].kind {
        scrutinee
    } else {
        expr
    };
    let is_usable = |&local: &LocalId| {
        site.inference.of_local(local) == sort
            && body.local_at(&body.key_of(Ref::Local(local)), body[expr].range.start())
                == Some(local)
    };
    let same = (site.inference.of_expr(scrutinee) == sort
        && matches!(body[scrutinee].kind, Expr::Name(_)))
    .then(|| site.text[body[scrutinee].range].to_owned());
    let variable = || {
        body.local_ids()
            .take(64)
            .find(is_usable)
            .map(|local| body[local].name.to_string())
    };
    same.or_else(|| simplest(site, sort, 2))
        .or_else(variable)
        .unwrap_or_else(|| "todo".to_owned())
}

fn simplest(site: &Site<'_>, sort: &Sort, depth: u32) -> Option<String> {
    let all = |parts: &[Sort]| {
        let texts = parts.iter().map(|part| {
            simplest(
                site,
                part,
                depth.checked_sub(1).filter(|_| parts.len() <= 8)?,
            )
        });
        Some(listed("(", texts.collect::<Option<Vec<_>>>()?, ")"))
    };
    match sort.head() {
        Head::Bool => Some("false".to_owned()),
        Head::Int => Some("0".to_owned()),
        Head::String => Some("\"\"".to_owned()),
        Head::List => Some("[]".to_owned()),
        Head::Tuple => all(sort.arguments()),
        _ => {
            let variants = variants(site.linked.db, sort).into_iter().take(8);
            variants
                .filter_map(|it| Some(format!("{}{}", it.constructor.name(), all(&it.fields)?)))
                .min_by_key(String::len)
        }
    }
}
