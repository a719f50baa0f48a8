//! The fix for `missing-case`.

use hir::body::ExprId;
use semantics::Example;
use syntax::ast::{self, AstNode};

use super::Change;
use super::site::Site;
use crate::common::new_arms::PatternWriter;
use crate::edit::TextEdit;

pub(super) fn add_arms(site: &Site<'_>, expr: ExprId, missing: &[Example]) -> Option<Change> {
    let range = site.body[expr].range;
    let tree = site.sema.tree(site.item());
    let nodes = tree
        .root()
        .covering(range)
        .filter(|node| node.range() == range);
    let written = nodes.filter_map(ast::Match::cast).last()?;

    let (scrutinee, arms) = site.body[expr].kind.arms()?;
    let sort = site.inference.of_expr(scrutinee);
    let mut patterns = Vec::new();
    if arms.is_empty() {
        patterns = Example::of_each_form(site.sema.db(), sort);
    }
    if patterns.is_empty() {
        patterns = missing.to_vec();
    }

    let writer = PatternWriter::new(site.sema, site.item(), range.start());
    let new_arms: Vec<String> = patterns
        .iter()
        .map(|pattern| format!("{} -> _", writer.write(pattern, sort)))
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

    let indent = site.lead(close);
    if indent.trim().is_empty() {
        let line = |arm| format!("  {arm},{}{indent}", site.newline());
        edits.push(site.insert(close, arms.iter().map(line).collect::<String>()));
    } else {
        edits.push(site.insert(end, format!(" {}", arms.join(", "))));
    }
    Some(edits)
}
