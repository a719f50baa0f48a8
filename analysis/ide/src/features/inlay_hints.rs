//! Inlay hints: supports, inferred sorts, results, and how far a property was searched.

use syntax::{Language, TextRange, TextSize};

use super::constant_index::ConstantIndex;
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
/// How many of the definitions that equal a result are named.
const MOST_NAMES: usize = 3;

impl Snapshot {
    /// The hints of these kinds in `range`, in source order.
    pub fn inlay_hints(
        &self,
        file: FileId,
        range: TextRange,
        kinds: &[HintKind],
    ) -> Vec<InlayHint> {
        let mut hints = Vec::new();
        let mut constants = None;
        for (item, start) in self
            .items_in(file, Some(range))
            .filter(|(item, _)| item.body(&self.db).error.is_none())
        {
            for &kind in kinds {
                let labels = self
                    .contained(|| self.labels(item, kind, &mut constants))
                    .unwrap_or_default();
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

    /// The index of `constants` is made when a result first needs it.
    fn labels<'a>(
        &'a self,
        item: Item,
        kind: HintKind,
        constants: &mut Option<ConstantIndex<'a>>,
    ) -> Vec<(TextSize, String)> {
        let body = item.body(&self.db);
        let at_end = |label: Option<String>| {
            label
                .map(|label| (body.range.end(), label))
                .into_iter()
                .collect()
        };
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
                let Some((mut label, term)) = self.quick_value(item, LONGEST_RESULT) else {
                    return Vec::new();
                };
                if let Some(term) = term {
                    let constants = constants.get_or_insert_with(|| ConstantIndex::new(self, item));
                    label.extend(
                        constants
                            .names_for(item, &term, MOST_NAMES)
                            .iter()
                            .map(|name| format!(" = {name}")),
                    );
                }
                at_end(Some(format!("⇒ {label}")))
            }
            (HintKind::Property, ItemKind::Property { .. }) => {
                at_end(search(self.ready(item).db, item).summary.clone())
            }
            (HintKind::Sort, _) if body.language == Language::Nom => {
                let inference = &self.checked(item).inference;
                let constant = inference
                    .generalized
                    .as_ref()
                    .map(|signature| (body.name_range().end(), &signature.sort));
                let is_inferred = |&it: &LocalId| {
                    matches!(
                        body[it].kind,
                        LocalKind::Variable { .. } | LocalKind::Unknown
                    )
                };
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
