//! The terms of the workspace that are α-equivalent to a definition: go to implementation, and the code lens.

use kernel::{Value, View};
use syntax::TextRange;

use crate::body::{DeclKind, Ref};
use crate::equivalents::{Denotations, TermId, bindings, constant_value, headed_by};
use crate::{FileId, FilePosition, FileRange, Snapshot};

impl Snapshot {
    /// The other terms that are α-equivalent to the definition at `position`, or to the term that its binder heads.
    pub fn implementations(&self, position: FilePosition) -> Vec<FileRange> {
        let Some((own, value)) = self.term_at(position) else {
            return Vec::new();
        };
        let mut candidates = self.candidates(&value, usize::MAX);
        candidates.retain(|&term| term != own);
        candidates.sort_by_key(|(item, _)| item.number());
        let mut places = Vec::new();
        for terms in candidates.chunk_by(|a, b| a.0 == b.0) {
            let linked = self.ready(terms[0].0);
            let denotations = terms
                .iter()
                .any(|(_, expr)| expr.is_some())
                .then(|| Denotations::new(linked));
            for &(item, expr) in terms {
                let (candidate, range) = match expr.zip(denotations.as_ref()) {
                    Some((expr, denotations)) => {
                        (denotations.get(expr).cloned(), linked.body[expr].range)
                    }
                    None => (constant_value(linked.db, item), linked.body.name_range()),
                };
                places.extend(
                    (candidate.as_ref() == Some(&value))
                        .then(|| self.workspace.locate(item, range)),
                );
            }
        }
        places.sort_by_key(FileRange::sort_key);
        places
    }

    /// The names of the constants in `file` whose hash another term has too.
    pub fn repeated_definitions(&self, file: FileId) -> Vec<TextRange> {
        let constants = self
            .items_in(file, None)
            .filter(|(item, _)| item.body(&self.db).is_constant());
        let repeated = constants.filter(|&(item, _)| {
            let value = self
                .value_of_constant(item)
                .filter(|it| !matches!(it.view(), View::Int(_) | View::Bool(_)));
            value.is_some_and(|value| self.candidates(&value, 2).len() > 1)
        });
        repeated
            .map(|(item, start)| item.body(&self.db).name_range() + start)
            .collect()
    }

    fn term_at(&self, position: FilePosition) -> Option<(TermId, Value)> {
        let (item, name) = match self.binder_at(position) {
            Some((item, binder)) => (item, Ref::Local(binder)),
            None => self
                .occurrence_at(position)
                .map(|(item, occurrence)| (item, occurrence.target))?,
        };
        let linked = self.ready(item);
        let Ref::Local(local) = name else {
            let constant = linked
                .decl(name)
                .filter(|decl| decl.kind == DeclKind::Constant)?
                .item;
            return Some(((constant, None), self.value_of_constant(constant)?));
        };
        let bound = bindings(linked.body)
            .find(|&(binder, _)| binder == local)
            .map(|(_, value)| value);
        let expr = bound.or_else(|| headed_by(linked.body, local).first().copied())?;
        let is_whole = linked.body.is_constant() && linked.body.value() == Some(expr);
        Some((
            (item, Some(expr).filter(|_| !is_whole)),
            Denotations::new(linked).get(expr)?.clone(),
        ))
    }
}
