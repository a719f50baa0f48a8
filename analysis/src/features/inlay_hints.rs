//! Inlay hints: supports, inferred sorts, results, and how far a property was searched.

use syntax::{Language, TextRange, TextSize};

use crate::binding::{show_atoms, support};
use crate::body::{ItemKind, LocalId, LocalKind};
use crate::db::Item;
use crate::run::search;
use crate::{FileId, Snapshot};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HintKind {
    Support,
    Sort,
    Result,
    Property,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InlayHint {
    pub offset: TextSize,
    pub kind: HintKind,
    pub label: String,
}

const LONGEST_RESULT: usize = 80;

impl Snapshot {
    /// The hints of these kinds in `range`, in source order.
    pub fn inlay_hints(&self, file: FileId, range: TextRange, kinds: &[HintKind]) -> Vec<InlayHint> {
        let mut hints = Vec::new();
        for (item, start) in self.items_in(file, Some(range)).filter(|(item, _)| item.body(&self.db).error.is_none()) {
            for &kind in kinds {
                let labels = self.contained(|| self.labels(item, kind)).unwrap_or_default();
                hints.extend(labels.into_iter().map(|(offset, label)| InlayHint {
                    offset: start + offset,
                    kind,
                    label,
                }));
            }
        }
        hints.retain(|hint| range.contains_inclusive(hint.offset));
        hints.sort_by_key(|hint| hint.offset);
        hints
    }

    fn labels(&self, item: Item, kind: HintKind) -> Vec<(TextSize, String)> {
        let body = item.body(&self.db);
        let at_end = |label: Option<String>| label.map(|label| (body.range.end(), label)).into_iter().collect();
        match (kind, &body.kind) {
            (HintKind::Support, ItemKind::Def { .. }) => {
                let support = support(self.ready(item).db, item);
                at_end(Some(format!(
                    "supp {} {}",
                    if support.is_bound { "⊆" } else { "=" },
                    show_atoms(&support.atoms)
                )))
            }
            (HintKind::Result, ItemKind::Eval { .. } | ItemKind::Unify { .. }) => {
                at_end(self.quick_result(item, LONGEST_RESULT).map(|(result, matches)| {
                    matches.iter().take(3).fold(format!("⇒ {result}"), |label, it| format!("{label} = {}", it.name))
                }))
            }
            (HintKind::Property, ItemKind::Property { .. }) => {
                at_end(search(self.ready(item).db, item).summary.clone())
            }
            (HintKind::Sort, _) if body.language == Language::Nom => {
                let inference = &self.checked(item).inference;
                let constant =
                    inference.generalized.as_ref().map(|signature| (body.name_range().end(), &signature.sort));
                let is_inferred =
                    |&it: &LocalId| matches!(body[it].kind, LocalKind::Variable { .. } | LocalKind::Unknown);
                let locals = body
                    .local_ids()
                    .filter(is_inferred)
                    .map(|local| (body[local].range.end(), inference.of_local(local)));
                constant
                    .into_iter()
                    .chain(locals)
                    .filter(|(_, sort)| !sort.has_error())
                    .map(|(end, sort)| (end, format!(": {sort}")))
                    .collect()
            }
            _ => Vec::new(),
        }
    }
}
