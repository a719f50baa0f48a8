//! Code actions: quick fixes, and rewrites that keep meaning. Each has a file of its own.

mod add_arms;
mod add_assumptions;
mod append_step;
mod ascribe;
mod ask_for_switch;
mod assert_case;
mod carry_out;
mod compare;
mod contain_atom;
mod declare_name;
mod dialects;
mod extract;
mod fold_term;
mod inline;
mod quote;
mod reduce;
mod rename_binders;
mod site;
mod split;
mod transplant;

use hir::{FileId, FileRange};
use semantics::{Code, Fix, Problem, Semantics};
use syntax::{Correction, TextRange, TextSize};

use crate::caches::Caches;
use crate::diagnostic::Diagnostic;
use crate::edit::TextEdit;
use crate::features::diagnostics::problems_of;
use site::Site;

/// A change that the user may pick from a menu.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    pub title: String,
    pub kind: ActionKind,
    /// In order, and all in the file that was asked about.
    pub edits: Vec<TextEdit>,
    pub fixes: Option<Diagnostic>,
}

/// Which menu an action is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix,
    Rewrite,
    Inline,
    Extract,
}

/// What an action would do. The edits may be in any order.
struct Change {
    title: String,
    edits: Vec<TextEdit>,
}

/// Says how the file that was asked about would import another.
type ImportPath<'a> = &'a dyn Fn(FileId) -> Option<String>;

/// An action that keeps the meaning, if it applies to the selection.
type Rewrite = fn(&Site<'_>) -> Option<Change>;

const REWRITES: &[(ActionKind, Rewrite)] = &[
    (ActionKind::Rewrite, reduce::beta),
    (ActionKind::Rewrite, reduce::eta),
    (ActionKind::Rewrite, carry_out::carry_out),
    (ActionKind::Rewrite, fold_term::fold_term),
    (ActionKind::Rewrite, rename_binders::freshen),
    (ActionKind::Rewrite, rename_binders::make_distinct),
    (ActionKind::Rewrite, split::variable),
    (ActionKind::Rewrite, quote::quote),
    (ActionKind::Rewrite, quote::unquote),
    (ActionKind::Inline, inline::definition),
    (ActionKind::Inline, inline::all_uses),
    (ActionKind::Inline, inline::binding),
    (ActionKind::Inline, inline::lambda_binding),
    (ActionKind::Extract, extract::extract),
];

/// The others bring in names or binders, which would mean something else in a rule.
const REWRITES_IN_RULES: &[(ActionKind, Rewrite)] = &[
    (ActionKind::Rewrite, quote::quote),
    (ActionKind::Rewrite, quote::unquote),
    (ActionKind::Extract, extract::extract),
];

/// The others would change what a step of a proof is.
const REWRITES_IN_ELSA: &[(ActionKind, Rewrite)] = &[
    (ActionKind::Rewrite, append_step::at_selection),
    (ActionKind::Rewrite, rename_binders::freshen),
];

/// How many items of a selection get quick fixes, and how many problems of each.
const MOST_FIXED: usize = 16;

pub(crate) fn actions(
    sema: &Semantics,
    caches: &Caches,
    place: FileRange,
    import_path: ImportPath<'_>,
) -> Vec<Action> {
    if place.file == FileId::PRELUDE {
        return Vec::new();
    }
    let entries = sema.entries_in(place.file, Some(place.range));
    let mut actions = Vec::new();
    for entry in entries.iter().take(MOST_FIXED) {
        if let Some(site) = Site::with_selection(sema, entry.item, place.range) {
            actions.extend(quick_fixes(&site, caches, import_path));
        }
    }

    // In an item with an error there is no meaning to keep.
    if let Some(first) = entries.first()
        && let Some(site) = Site::with_selection(sema, first.item, place.range)
        && site.selection.len() == place.range.len()
        && sema.checked(first.item).is_sound
        && !site.linked.outline.is_notation
    {
        for &(kind, rewrite) in rewrites_in(&site) {
            if let Some(change) = rewrite(&site)
                && (kind == ActionKind::Extract || keeps_readings(&site, &change))
                && let action = change.into_action(kind, None)
                && !actions
                    .iter()
                    .any(|fix| fix.edits == action.edits && fix.title == action.title)
                && dialects::is_read_as_meant(&site, &action.edits)
            {
                actions.push(action);
            }
        }
    }
    actions
}

fn rewrites_in(site: &Site<'_>) -> &'static [(ActionKind, Rewrite)] {
    if site.body.as_rule().is_some() {
        REWRITES_IN_RULES
    } else if site.linked.outline.is_elsa {
        REWRITES_IN_ELSA
    } else {
        REWRITES
    }
}

/// Whether each quotation in the items that `change` edits would still have one reading.
fn keeps_readings(site: &Site<'_>, change: &Change) -> bool {
    let sema = site.sema;
    if sema.grammar(site.item()).notations.is_empty() {
        return true;
    }
    let file = sema.file(site.file());
    let edits = joined(change.edits.clone());
    let index_of = |edit: &TextEdit| file.index_at(edit.range.start());
    edits
        .chunk_by(|one, next| index_of(one) == index_of(next))
        .all(|edits| {
            let entry = file.entries()[index_of(&edits[0])];
            let code = sema.outline(entry.item).range + entry.start;
            // An edit of more than the inside of an item adds or removes one.
            if edits
                .iter()
                .any(|it| it.range.start() <= code.start() || code.end() < it.range.end())
            {
                return true;
            }
            let moved = edits
                .iter()
                .map(|it| TextEdit::new(it.range - entry.start, it.text.clone()));
            let text = TextEdit::apply(&moved.collect::<Vec<_>>(), sema.text(entry.item));
            !text.contains('`') || sema.would_be_sound(entry.item, &text)
        })
}

fn quick_fixes(site: &Site<'_>, caches: &Caches, import_path: ImportPath<'_>) -> Vec<Action> {
    let problems = problems_of(site.sema, caches, site.item());
    let is_selected = |problem: &&Problem| site.selection.intersect(reach(site, problem)).is_some();

    let mut actions = Vec::new();
    for problem in problems.iter().filter(is_selected).take(MOST_FIXED) {
        for change in fixes(site, problem, import_path) {
            let diagnostic = Diagnostic::of(site.sema, site.item(), problem);
            actions.push(change.into_action(ActionKind::QuickFix, Some(diagnostic)));
        }
    }
    actions
}

/// Where the fixes of `problem` are offered. The missing arms are wanted anywhere in their `match`.
fn reach(site: &Site<'_>, problem: &Problem) -> TextRange {
    if let Some(Fix::AddArms(expr, _)) = problem.fix {
        return site.body[expr].range;
    }
    problem.range
}

fn fixes(site: &Site<'_>, problem: &Problem, import_path: ImportPath<'_>) -> Vec<Change> {
    match &problem.fix {
        Some(Fix::Correct(corrections)) => corrections.iter().map(|it| correct(site, it)).collect(),
        Some(Fix::Ascribe(expr, sorts)) => sorts
            .iter()
            .filter_map(|sort| ascribe::ascribe(site, *expr, sort))
            .collect(),
        Some(Fix::Comment(gap)) => Vec::from_iter(start_comment(site, *gap)),
        Some(Fix::DeclareBinder(binder)) => {
            Vec::from_iter(declare_name::declare_binder(site, *binder))
        }
        Some(Fix::AddArms(expr, patterns)) => {
            Vec::from_iter(add_arms::add_arms(site, *expr, patterns))
        }
        Some(Fix::AddAssumptions(missing)) => {
            Vec::from_iter(add_assumptions::add_assumptions(site, missing))
        }
        Some(Fix::RenameBinder(binder)) => vec![rename_binders::untie(site, *binder)],
        Some(Fix::Contain(atom, result)) => contain_atom::contain(site, *atom, *result),
        Some(Fix::Compare(variable)) => Vec::from_iter(compare::compare(site, *variable)),
        Some(Fix::Ask(switch)) => {
            let mut changes = vec![ask_for_switch::ask(site, *switch)];
            if problem.code == Code::FreeAtom {
                changes.extend(declare_name::resolve(site, problem.range, import_path));
            }
            changes
        }
        Some(Fix::AppendStep(redex)) => {
            let selected = append_step::at_selection(site);
            Vec::from_iter(selected.or_else(|| append_step::at(site, *redex)))
        }
        Some(Fix::Free(_) | Fix::MayHide(_)) | None => match problem.code {
            Code::UnknownName | Code::FreeAtom => {
                declare_name::resolve(site, problem.range, import_path)
            }
            Code::Counterexample => Vec::from_iter(assert_case::assert_case(site)),
            Code::Hole => split::hole(site, problem.range),
            _ => Vec::new(),
        },
    }
}

fn correct(site: &Site<'_>, correction: &Correction) -> Change {
    let edits = correction.edits.iter();
    let edits = edits.map(|(range, text)| site.edit(*range, text.as_str()));
    Change::new(&correction.title, edits.collect())
}

fn start_comment(site: &Site<'_>, gap: TextRange) -> Option<Change> {
    let offset = gap.start() + TextSize::new(site.text[gap].find('#')? as u32);
    let sign = TextRange::at(offset, TextSize::of('#'));
    Some(correct(site, &Correction::write(sign, "--")))
}

impl Change {
    fn new(title: impl Into<String>, edits: Vec<TextEdit>) -> Change {
        let title = title.into();
        Change { title, edits }
    }

    fn into_action(self, kind: ActionKind, fixes: Option<Diagnostic>) -> Action {
        Action {
            title: self.title,
            kind,
            edits: joined(self.edits),
            fixes,
        }
    }
}

/// In order, with those that touch made one: clients differ on the order of two edits at one place.
fn joined(mut edits: Vec<TextEdit>) -> Vec<TextEdit> {
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));

    let mut joined = Vec::new();
    for run in edits.chunk_by(|a, b| a.range.end() == b.range.start()) {
        let range = run[0].range.cover(run[run.len() - 1].range);
        let text: String = run.iter().map(|edit| edit.text.as_str()).collect();
        joined.push(TextEdit::new(range, text));
    }
    joined
}
