//! The fix for `missing-case`.

use hir::body::{Expr, ExprId, LocalId};
use hir::sorts::{Head, Sort, Variant};
use syntax::ast::{self, AstNode};
use syntax::print::Fragment;

use super::Change;
use super::site::Site;
use crate::edit::TextEdit;

/// How deep the result of a new arm may be, and how many constructors or fields are tried for it.
const FILLER_DEPTH: u32 = 2;
const FILLER_WIDTH: usize = 8;

/// How many locals are tried as the result of a new arm.
const MOST_LOCALS_TRIED: usize = 64;

pub(super) fn add_arms(site: &Site<'_>, expr: ExprId, missing: &[String]) -> Option<Change> {
    let range = site.body[expr].range;
    let tree = site.sema.tree(site.item());
    let nodes = tree
        .root()
        .covering(range)
        .filter(|node| node.range() == range);
    let written = nodes.filter_map(ast::Match::cast).last()?;

    let (scrutinee, arms) = site.body[expr].kind.arms()?;
    let mut patterns = Vec::new();
    if arms.is_empty() {
        patterns = outermost_forms(site, site.inference.of_expr(scrutinee));
    }
    if patterns.is_empty() {
        patterns = missing.to_vec();
    }

    let result = filler(site, expr, scrutinee);
    let new_arms: Vec<String> = patterns
        .iter()
        .map(|pattern| format!("{pattern} -> {result}"))
        .collect();
    let title = match new_arms.len() {
        1 => "Add the missing arm",
        _ => "Add the missing arms",
    };
    Some(Change::new(title, append_arms(site, written, &new_arms)?))
}

/// Each arm gets a line, if the closing brace has its own.
fn append_arms(site: &Site<'_>, written: ast::Match<'_>, arms: &[String]) -> Option<Vec<TextEdit>> {
    let close = written.close_brace()?.range.start();
    let last_sign = written.commas().last().or(written.open_brace())?;

    let mut edits = Vec::new();
    let mut end = last_sign.range.end();
    if let Some(last_arm) = written.arms().last()
        && last_arm.range().end() > end
    {
        end = last_arm.range().end();
        edits.push(site.insert(end, ","));
    }

    let before_close = &site.text[..close.into()];
    let indent = before_close.rsplit(['\n', '\r']).next().unwrap_or_default();
    if indent.trim().is_empty() {
        let line = |arm| format!("  {arm},{}{indent}", site.newline());
        edits.push(site.insert(close, arms.iter().map(line).collect::<String>()));
    } else {
        edits.push(site.insert(end, format!(" {}", arms.join(", "))));
    }
    Some(edits)
}

/// What an empty `match` starts from: one pattern for each form of `sort`, if they can be listed.
fn outermost_forms(site: &Site<'_>, sort: &Sort) -> Vec<String> {
    let pattern = |variant: &Variant| {
        let fields = variant.fields.iter().map(|_| Fragment::primary("_"));
        Fragment::call(&variant.name, fields).to_string()
    };
    match sort.head() {
        Head::Bool => vec!["true".to_owned(), "false".to_owned()],
        Head::List => vec!["[]".to_owned(), "_ :: _".to_owned()],
        _ => site.sema.variants(sort).iter().map(pattern).collect(),
    }
}

/// Something of the right sort for the user to replace: the name that is matched, the simplest
/// value, or else a variable in scope.
fn filler(site: &Site<'_>, expr: ExprId, scrutinee: ExprId) -> Fragment {
    let body = site.body;
    let sort = site.inference.of_expr(expr);
    if site.inference.of_expr(scrutinee) == sort && matches!(body[scrutinee].kind, Expr::Name(_)) {
        return site.fragment(scrutinee);
    }
    if let Some(value) = simplest(site, sort, FILLER_DEPTH) {
        return value;
    }

    let is_usable = |&local: &LocalId| {
        site.inference.of_local(local) == sort
            && site.is_visible_at(local, body[expr].range.start())
    };
    match body.local_ids().take(MOST_LOCALS_TRIED).find(is_usable) {
        Some(local) => Fragment::primary(body[local].name.as_str()),
        None => Fragment::primary("todo"),
    }
}

fn simplest(site: &Site<'_>, sort: &Sort, depth: u32) -> Option<Fragment> {
    match sort.head() {
        Head::Bool => Some(Fragment::primary("false")),
        Head::Int => Some(Fragment::primary("0")),
        Head::String => Some(Fragment::primary("\"\"")),
        Head::List => Some(Fragment::primary("[]")),
        Head::Tuple => Some(Fragment::tuple(simplest_parts(
            site,
            sort.arguments(),
            depth,
        )?)),
        _ => {
            let mut values = Vec::new();
            for variant in site.sema.variants(sort).iter().take(FILLER_WIDTH) {
                if let Some(fields) = simplest_parts(site, &variant.fields, depth) {
                    values.push(Fragment::call(&variant.name, fields));
                }
            }
            values.into_iter().min_by_key(|value| value.text().len())
        }
    }
}

fn simplest_parts(site: &Site<'_>, sorts: &[Sort], depth: u32) -> Option<Vec<Fragment>> {
    if sorts.len() > FILLER_WIDTH {
        return None;
    }

    let mut parts = Vec::new();
    for sort in sorts {
        parts.push(simplest(site, sort, depth.checked_sub(1)?)?);
    }
    Some(parts)
}
