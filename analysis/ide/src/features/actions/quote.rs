//! Turns a term into a quotation, and back. Each text is tried out, and offered only if it means
//! the same.

use hir::body::{Expr, ExprId, PatternId};
use hir::sorts::Sort;
use semantics::Quoting;
use syntax::print::Fragment;
use syntax::{Language, Level, TextRange};

use super::Change;
use super::site::{Site, is_one_token};
use crate::edit::TextEdit;

/// How many of the terms around the cursor are tried.
const MOST_TRIED: usize = 8;

/// A longer term would make each move of the cursor slow.
const LONGEST_TERM: u32 = 20_000;

pub(super) fn quote(site: &Site<'_>) -> Option<Change> {
    if site.sema.grammar(site.item()).notations.is_empty()
        || site.body.quotation_around(site.selection).is_some()
    {
        return None;
    }
    let written = site.sema.written(site.item());
    let both = |source: &dyn Fn(Quoting) -> String| [Quoting::Short, Quoting::Safe].map(source);

    let (range, texts) = match pattern_at(site) {
        Some((pattern, sort)) => {
            let texts =
                both(&|quoting| written.source_of_pattern(pattern, Some(sort), site.text, quoting));
            (site.body[pattern].range, texts.to_vec())
        }
        None => terms_at(site).into_iter().find_map(|expr| {
            let texts = both(&|quoting| written.source_of_expr(expr, site.text, quoting));
            let is_quotation = texts[0].starts_with('`') && is_one_token(Language::Nom, &texts[0]);
            is_quotation.then(|| (site.body[expr].range, with_ascriptions(site, expr, &texts)))
        })?,
    };
    let quotations = |text: &str| text.matches('`').count();
    let is_new = |text: &String| {
        quotations(text) > 0 && !site.text[range].starts_with('`') && *text != site.text[range]
    };
    let edit = first_that_fits(site, range, texts.into_iter().filter(is_new))?;
    Some(Change::new("Write as a quotation", vec![edit]))
}

pub(super) fn unquote(site: &Site<'_>) -> Option<Change> {
    let quotations = site.body.quotations().iter();
    let around = quotations.filter(|it| it.range.contains_range(site.selection));
    let range = around
        .map(|it| it.range)
        .min_by_key(|it| it.len())
        .filter(is_short)?;
    let written = site.sema.written(site.item());

    let texts = match site
        .body
        .exprs_around(range)
        .find(|&it| site.body[it].range == range)
    {
        Some(expr) => {
            let text = written.source_of_expr(expr, site.text, Quoting::None);
            with_ascriptions(site, expr, &[text.clone(), format!("({text})")])
        }
        None => {
            let (pattern, _) = site
                .body
                .patterns
                .iter()
                .rfind(|(_, it)| it.range == range)?;
            let text = written.source_of_pattern(pattern, None, site.text, Quoting::None);
            vec![text.clone(), format!("({text})")]
        }
    };
    let edit = first_that_fits(site, range, texts.into_iter())?;
    Some(Change::new("Write with constructors", vec![edit]))
}

/// The pattern of an arm or a `let` that the cursor is in, and its sort.
fn pattern_at<'a>(site: &Site<'a>) -> Option<(PatternId, &'a Sort)> {
    site.body.exprs_around(site.selection).find_map(|expr| {
        let (scrutinee, arms) = site.body[expr].kind.arms()?;
        let mut patterns = arms.iter().map(|arm| arm.pattern);
        let pattern = patterns.find(|&it| site.body[it].range.contains_range(site.selection))?;
        Some((pattern, site.inference.of_expr(scrutinee)))
    })
}

/// The terms around a selection from the smallest on, or around a cursor from the largest.
fn terms_at(site: &Site<'_>) -> Vec<ExprId> {
    let is_term = |&expr: &ExprId| {
        let kind = &site.body[expr].kind;
        is_short(&site.body[expr].range)
            && site.body.quotation_around(site.body[expr].range).is_none()
            && (kind.as_term().is_some()
                || matches!(
                    kind,
                    Expr::Call { .. } | Expr::Substitute { .. } | Expr::Hole
                ))
    };
    let mut terms: Vec<ExprId> = site.selected().take_while(is_term).collect();
    if site.selection.is_empty() {
        terms.reverse();
    }
    terms.truncate(MOST_TRIED);
    terms
}

fn is_short(range: &TextRange) -> bool {
    u32::from(range.len()) <= LONGEST_TERM
}

/// `texts`, and then the first with the sort of `expr` stated.
fn with_ascriptions(site: &Site<'_>, expr: ExprId, texts: &[String]) -> Vec<String> {
    let sort = site.write_sort(site.inference.of_expr(expr));
    let ascribed = sort.map(|sort| {
        Fragment::ascription(&Fragment::new(&texts[0], Level::Open), &sort).to_string()
    });
    texts.iter().cloned().chain(ascribed).collect()
}

/// Puts in the place of `range` the first of `texts` that keeps the meaning, and loses no comment.
fn first_that_fits(
    site: &Site<'_>,
    range: TextRange,
    texts: impl Iterator<Item = String>,
) -> Option<TextEdit> {
    let mut fitting = texts.filter(|text| {
        let edited = TextEdit::apply(&[TextEdit::new(range, text.as_str())], site.text);
        site.keeps_comments(range, text) && site.sema.would_mean_the_same(site.item(), &edited)
    });
    Some(site.edit(range, fitting.next()?))
}
