//! Code actions: quick fixes, and rewrites that keep meaning. Each has a file of its own.

mod add_arms;
mod add_assumptions;
mod carry_out;
mod contain_atom;
mod declare_name;
mod extract;
mod fold_term;
mod inline;
mod reduce;
mod rename_binders;
mod site;
mod transplant;

use crate::diagnostic::{Code, Cure, Problem};
use crate::{Diagnostic, FileId, FileRange, Snapshot, TextEdit};
use site::Site;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix,
    Rewrite,
    Inline,
    Extract,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    pub title: String,
    pub kind: ActionKind,
    /// In order, and all in the file that was asked about.
    pub edits: Vec<TextEdit>,
    pub fixes: Option<Diagnostic>,
}

/// A title, and edits to the file.
type Change = (String, Vec<TextEdit>);

type Rewrite = fn(&Site<'_>) -> Option<Change>;

const REWRITES: &[(ActionKind, Rewrite)] = &[
    (ActionKind::Rewrite, reduce::beta),
    (ActionKind::Rewrite, reduce::eta),
    (ActionKind::Rewrite, carry_out::carry_out),
    (ActionKind::Rewrite, fold_term::fold_term),
    (ActionKind::Rewrite, rename_binders::freshen),
    (ActionKind::Rewrite, rename_binders::make_distinct),
    (ActionKind::Inline, inline::definition),
    (ActionKind::Inline, inline::all_uses),
    (ActionKind::Inline, inline::binding),
    (ActionKind::Inline, inline::lambda_binding),
    (ActionKind::Extract, extract::extract),
];

impl Snapshot {
    /// The actions for a cursor or a selection. `import_path` says how this file would import another.
    pub fn actions(
        &self,
        FileRange { file, range }: FileRange,
        import_path: &dyn Fn(FileId) -> Option<String>,
    ) -> Vec<Action> {
        const MOST_FIXED: usize = 16;
        let mut actions = Vec::new();
        let mut add = |kind, fixes: Option<Diagnostic>, (title, edits): Change| {
            actions.push(Action {
                title,
                kind,
                edits: joined(edits),
                fixes,
            });
        };
        for site in self
            .items_in(file, Some(range))
            .take(MOST_FIXED)
            .filter_map(|(item, _)| Site::new(self, item, range))
        {
            for problem in self
                .problems(site.linked.item)
                .iter()
                .filter(|it| is_wanted(&site, it))
                .take(MOST_FIXED)
            {
                for change in fixes(&site, problem, import_path) {
                    add(
                        ActionKind::QuickFix,
                        Some(self.diagnostic(site.linked.item, problem)),
                        change,
                    );
                }
            }
        }
        let first = self
            .items_in(file, Some(range))
            .next()
            .and_then(|(item, _)| Site::new(self, item, range));
        // In an item with an error there is no meaning to keep.
        if let Some(site) = first.filter(|site| {
            site.selection.len() == range.len() && self.checked(site.linked.item).is_sound
        }) {
            REWRITES.iter().for_each(|(kind, rewrite)| {
                rewrite(&site)
                    .into_iter()
                    .for_each(|change| add(*kind, None, change))
            });
        }
        actions
    }
}

/// The missing arms are wanted anywhere in their `match`.
fn is_wanted(site: &Site<'_>, problem: &Problem) -> bool {
    let range = if let Some(Cure::AddArms(expr, _)) = problem.cure {
        site.body[expr].range
    } else {
        problem.range
    };
    site.selection.intersect(range).is_some()
}

/// In order, with those that touch made one: clients differ on the order of two edits at one place.
fn joined(mut edits: Vec<TextEdit>) -> Vec<TextEdit> {
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    let runs = edits.chunk_by(|a, b| a.range.end() == b.range.start());
    runs.map(|run| TextEdit {
        range: run[0].range.cover(run[run.len() - 1].range),
        text: run.iter().map(|edit| edit.text.as_str()).collect(),
    })
    .collect()
}

fn fixes(
    site: &Site<'_>,
    problem: &Problem,
    import_path: &dyn Fn(FileId) -> Option<String>,
) -> Vec<Change> {
    let only = |change: Option<Change>| change.into_iter().collect();
    match (&problem.cure, problem.code) {
        (Some(Cure::DeclareBinder(binder)), _) => only(declare_name::declare_binder(site, *binder)),
        (Some(Cure::AddArms(expr, patterns)), _) => only(add_arms::add_arms(site, *expr, patterns)),
        (Some(Cure::AddAssumptions(missing)), _) => {
            only(add_assumptions::add_assumptions(site, missing))
        }
        (Some(Cure::RenameBinder(binder)), _) => only(rename_binders::untie(site, *binder)),
        (Some(Cure::Contain(atom, result)), _) => contain_atom::contain(site, *atom, *result),
        (_, Code::UnknownName | Code::FreeAtom) => {
            declare_name::resolve(site, problem.range, import_path)
        }
        _ => Vec::new(),
    }
}
