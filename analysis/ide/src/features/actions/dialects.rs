//! Rewrites are written for the plain dialect. In any other, each is tried out before it is offered.

use syntax::{Dialect, Switch};

use super::site::Site;
use crate::common::letters::may_cut_runs;
use crate::edit::TextEdit;

/// What an edit must leave as it is.
#[derive(PartialEq)]
struct Reading {
    dialect: Dialect,
    errors: usize,
    comments: usize,
}

/// Whether the file of `site` would keep its dialect after `edits`, and read them as code.
pub(super) fn is_read_as_meant(site: &Site<'_>, edits: &[TextEdit]) -> bool {
    let file = site.sema.file(site.file());
    if file.dialect().is_plain() || file.dialect().is_elsa {
        return true;
    }

    let edited = |edit: &TextEdit| file.entries()[file.index_at(edit.range.start())].item;
    let mut items: Vec<_> = edits.iter().map(edited).collect();
    items.dedup();
    if file.dialect().switches.has(Switch::Letters)
        && !items.into_iter().all(|item| may_cut_runs(site.sema, item))
    {
        return false;
    }

    let text = file.source().text();
    reading(site, text) == reading(site, &TextEdit::apply(edits, text))
}

fn reading(site: &Site<'_>, text: &str) -> Reading {
    let dialect = syntax::dialect_of(site.language(), text);
    let trees = syntax::parse_file(&dialect, text);
    Reading {
        errors: trees.filter(|(_, tree)| tree.error().is_some()).count(),
        comments: dialect.comments(text).count(),
        dialect,
    }
}
