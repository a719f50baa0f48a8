//! Typeset documents, reduction graphs, and the live view of both.
//!
//! `content` says what a file has to show, as formulas in the user's notation. `html` and `latex`
//! set that, with the help of `lines` and `trees`.

mod anchors;
mod content;
mod focus;
mod formulas;
mod grammars;
pub(crate) mod graph;
mod html;
mod latex;
mod lines;
mod names;
mod prose;
mod trees;

use hir::{FileId, FilePosition, FileRange};
use semantics::Semantics;

use self::anchors::Anchors;
use self::content::blocks;
pub use self::focus::FocusChoice;
pub(crate) use self::focus::derivation_text;
use self::html::Html;
pub use self::latex::{Latex, Paper};
use super::inlay_hints::Unsearched;
use crate::caches::Caches;

/// A document in parts, so that a panel need only replace those that change.
pub struct LiveView {
    pub style: &'static str,
    pub sections: Vec<Section>,
    /// The source of each element that has an id, or that a link names.
    pub places: Vec<(String, FileRange)>,
    /// The id of the element that the cursor is in.
    pub current: Option<String>,
    /// What there is to show for the cursor: derivations, or a reduction graph.
    pub focus: Option<Section>,
    /// Whether a property is still being searched.
    pub is_pending: bool,
}

/// Some HTML, under an id that stays the same while its item is edited.
pub struct Section {
    pub id: String,
    pub html: String,
    /// Whether its text cannot be read, and so is shown as it is.
    pub is_broken: bool,
}

/// A page that needs nothing from elsewhere.
pub(crate) fn page(sema: &Semantics, caches: &Caches, file: FileId, title: &str) -> String {
    let blocks = blocks(sema, caches, file, Unsearched::Search);
    let mut html = Html::new(sema, Anchors::within(sema, file));
    let sections: Vec<String> = blocks.iter().map(|it| html.section(it).html).collect();
    html::page(title, &sections.join("\n"))
}

/// A page with only what the live view would show for `position`.
pub(crate) fn focus_page(
    sema: &Semantics,
    caches: &Caches,
    position: FilePosition,
    title: &str,
) -> Option<String> {
    let focus = focus::focus(
        sema,
        caches,
        position,
        &FocusChoice::whole_graph(),
        Unsearched::Search,
    )?;
    let section = Html::new(sema, Anchors::none(sema)).focus(&focus);
    Some(html::page(title, &section.html))
}

pub(crate) fn latex(sema: &Semantics, caches: &Caches, file: FileId, paper: Paper<'_>) -> Latex {
    latex::document(sema, &blocks(sema, caches, file, Unsearched::Search), paper)
}

pub(crate) fn live_view(
    sema: &Semantics,
    caches: &Caches,
    file: FileId,
    position: Option<FilePosition>,
    choice: &FocusChoice,
) -> LiveView {
    let blocks = blocks(sema, caches, file, Unsearched::SaySo);
    let mut html = Html::new(sema, Anchors::anywhere(sema, file));
    let sections = blocks.iter().map(|it| html.section(it)).collect();
    let focus = position.and_then(|it| focus::focus(sema, caches, it, choice, Unsearched::SaySo));
    let focus = focus.map(|it| html.focus(&it));

    let item = position.and_then(|it| sema.item_at(it));
    LiveView {
        style: html::STYLE,
        sections,
        current: item.and_then(|(item, _)| html.anchors.element_of(item)),
        places: html.anchors.into_places(),
        focus,
        is_pending: blocks.iter().any(|it| it.is_pending),
    }
}
