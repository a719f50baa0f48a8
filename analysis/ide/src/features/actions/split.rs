//! Splits a variable into cases.

use hir::body::{Arm, Expr, ExprId, LocalId, LocalKind, Ref};
use semantics::Example;
use syntax::ast::{self, AstNode};
use syntax::print::Fragment;
use syntax::{Language, Level, TextRange, TextSize, TokenKind};

use super::Change;
use super::site::Site;
use crate::common::new_arms::PatternWriter;

/// How many of the variables around a hole it may be split on.
const MOST_OFFERED: usize = 8;

/// A sort with more forms is not split.
const MOST_CASES: usize = 256;

/// The variable under the cursor: in its arm if a `match` binds it, or else at the first hole that
/// can see it.
pub(super) fn variable(site: &Site<'_>) -> Option<Change> {
    let variable = site.selected_local().filter(|_| site.is_nom())?;
    if let LocalKind::Variable { is_let: false, .. } = site.body[variable].kind
        && let Some(change) = in_arm(site, variable)
    {
        return Some(change);
    }

    let mut holes = site
        .body
        .expr_ids()
        .filter(|&it| site.body[it].kind == Expr::Hole);
    let hole = holes.find(|&it| site.is_visible_at(variable, site.body[it].range.start()))?;
    at_hole(site, variable, hole)
}

/// For the hole at `range`, a `match` on each of the nearest variables.
pub(super) fn hole(site: &Site<'_>, range: TextRange) -> Vec<Change> {
    let is_hole = |&expr: &ExprId| site.body[expr].kind == Expr::Hole;
    let Some(hole) = site.body.exprs_around(range).next().filter(is_hole) else {
        return Vec::new();
    };

    let nearest = site
        .body
        .locals_in_scope(range.start())
        .rev()
        .map(|(id, _)| id);
    let visible = nearest.filter(|&it| site.is_visible_at(it, range.start()));
    let changes = visible.filter_map(|variable| at_hole(site, variable, hole));
    changes.take(MOST_OFFERED).collect()
}

fn at_hole(site: &Site<'_>, variable: LocalId, hole: ExprId) -> Option<Change> {
    if site.inference.of_expr(hole).as_function().is_some() {
        return None;
    }
    let offset = site.body[hole].range.start();
    let writer = PatternWriter::new(site.sema, site.item(), offset);

    let indent = format!("{}{}", site.newline(), indentation(site, offset));
    let mut text = format!("match {} {{", site.body[variable].name);
    for pattern in cases(site, variable, &[], &writer)? {
        text += &format!("{indent}  {pattern} -> _,");
    }
    text += &format!("{indent}}}");
    // The lines of a quotation are indented.
    if site.is_quoted(site.body[hole].range) {
        return None;
    }
    let edit = site.replace(hole, &Fragment::new(text, Level::Open));
    Some(Change::new(title(site, variable), vec![edit]))
}

/// A copy of the variable's arm for each case. One that uses the variable names the case with `as`.
fn in_arm(site: &Site<'_>, variable: LocalId) -> Option<Change> {
    let body = site.body;
    let (_, arm) = body.arm_binding(variable)?;
    let place = body[variable].range;
    let range = range_of_arm(site, place)?;
    // After `as` there can only be a name, and all alternatives must bind the same ones.
    let is_whole_pattern = body.patterns.values().any(|it| it.range == place);
    if !is_whole_pattern || occurs_twice_in_pattern(site, arm, variable) {
        return None;
    }

    let name = &body[variable].name;
    let is_used = body
        .locals
        .values()
        .any(|it| it.outer() == Some(Ref::Local(variable)))
        || arm
            .guard
            .into_iter()
            .chain([arm.result])
            .any(|it| site.occurs_in(variable, it));
    let before = &site.text[TextRange::new(range.start(), place.start())];
    let after = &site.text[TextRange::new(place.end(), range.end())];
    let is_delimited = is_delimited(before, after);

    let writer = PatternWriter::new(site.sema, site.item(), place.start()).avoiding_all_locals();
    let mut arms = Vec::new();
    for mut pattern in cases(site, variable, arms_above(site, place), &writer)? {
        if is_used {
            pattern += &format!(" as {name}");
        }
        if site.is_quoted(place) {
            pattern = site.for_quotation(place, &pattern);
        } else if !is_delimited && (is_used || is_open(&pattern)) {
            pattern = format!("({pattern})");
        }
        arms.push(format!("{before}{pattern}{after}"));
    }

    let lead = site.lead(range.start());
    let separator = if lead.trim_matches([' ', '\t']).is_empty() {
        format!(",{}{lead}", site.newline())
    } else {
        ", ".to_owned()
    };
    Some(Change::new(
        title(site, variable),
        vec![site.edit(range, arms.join(&separator))],
    ))
}

/// If the pattern at `place` is the whole pattern of an arm, the arms before that one.
fn arms_above<'a>(site: &Site<'a>, place: TextRange) -> &'a [Arm] {
    let body = site.body;
    let above = body.exprs.values().find_map(|expr| {
        let arms = expr.kind.own_arms();
        let index = arms
            .iter()
            .position(|arm| body[arm.pattern].range == place)?;
        Some(&arms[..index])
    });
    above.unwrap_or_default()
}

/// A pattern for each form of the variable's sort that the arms `above` leave.
fn cases(
    site: &Site<'_>,
    variable: LocalId,
    above: &[Arm],
    writer: &PatternWriter<'_>,
) -> Option<Vec<String>> {
    let local = &site.body[variable];
    let sort = site.inference.of_local(variable);
    let mut forms = Example::of_each_form(site.sema.db(), sort);
    if forms.len() > MOST_CASES {
        return None;
    }
    forms.retain(|form| !above.iter().any(|&arm| form.is_taken_by(site.linked, arm)));

    let can_split = local.is_variable() && local.kind != LocalKind::Unknown && local.name != "_";
    if !can_split || forms.is_empty() || !site.can_name_variants(sort) {
        return None;
    }
    Some(forms.iter().map(|form| writer.write(form, sort)).collect())
}

/// Whether any pattern can stand between these two parts of an arm with no brackets.
fn is_delimited(before: &str, after: &str) -> bool {
    use TokenKind::*;
    let kinds = |text| {
        syntax::lex(Language::Nom, text)
            .map(|it| it.kind)
            .filter(|it| !it.is_trivia())
    };
    matches!(
        kinds(before).last(),
        None | Some(OpenParen | OpenBracket | Comma)
    ) && !matches!(kinds(after).next(), Some(ColonColon | Bar | AsKw))
}

/// Whether a case is `first :: rest` or an abstraction, which would join what is around it.
fn is_open(case: &str) -> bool {
    let outside_brackets = case.rsplit(')').next().unwrap_or_default();
    outside_brackets.contains(['.', ':'])
}

fn occurs_twice_in_pattern(site: &Site<'_>, arm: Arm, variable: LocalId) -> bool {
    let names = site.body.occurrences_in(site.body[arm.pattern].range);
    names
        .iter()
        .filter(|it| it.target == Ref::Local(variable))
        .count()
        > 1
}

/// The innermost arm around `place`, with the brackets that its pattern and its result have.
fn range_of_arm(site: &Site<'_>, place: TextRange) -> Option<TextRange> {
    let tree = site.sema.tree(site.item());
    let arm = tree
        .root()
        .covering(place)
        .filter_map(ast::Arm::cast)
        .last()?;
    Some(arm.range())
}

/// The white space that starts the line of `offset`.
fn indentation<'a>(site: &Site<'a>, offset: TextSize) -> &'a str {
    let line = site.lead(offset);
    &line[..line.len() - line.trim_start().len()]
}

fn title(site: &Site<'_>, variable: LocalId) -> String {
    format!("Split `{}` into cases", site.body[variable].name)
}
