//! Go to definition, and to the definition of a sort.

use rustc_hash::FxHashSet;
use syntax::{Language, TextRange};

use crate::body::{DeclKind, Expr, LocalId, LocalKind, Ref};
use crate::db::{Item, Link};
use crate::equivalents::headed_by;
use crate::{FilePosition, FileRange, Snapshot};

impl Snapshot {
    /// From an occurrence its binder, from a tied binder what it is tied to, and from any other binder the
    /// definitions that are α-equivalent to the term which it heads.
    pub fn definition(&self, position: FilePosition) -> Vec<FileRange> {
        if let Some((item, binder)) = self.binder_at(position) {
            let body = item.body(&self.db);
            if let Some(outer) = body[binder]
                .outer()
                .filter(|_| self.ties(item).is_tied(binder))
            {
                return self.declarations_of(item, outer);
            }
            let matches = self.equivalent_definitions(
                item,
                body[binder].range.start(),
                &headed_by(body, binder),
            );
            let places: Vec<FileRange> = matches.into_iter().map(|it| it.place).collect();
            return if places.is_empty() {
                self.declarations_of(item, Ref::Local(binder))
            } else {
                places
            };
        }
        match self.occurrence_at(position) {
            Some((item, occurrence)) => self.declarations_of(item, occurrence.target),
            None => {
                let import = self
                    .imports(position.file)
                    .into_iter()
                    .find(|it| it.range.contains_inclusive(position.offset));
                import
                    .and_then(|it| it.target)
                    .map(|file| FileRange {
                        file,
                        range: TextRange::default(),
                    })
                    .into_iter()
                    .collect()
            }
        }
    }

    /// The declarations of the sorts that make up the sort of the name at `position`.
    pub fn type_definition(&self, position: FilePosition) -> Vec<FileRange> {
        let Some((item, occurrence)) = self.occurrence_at(position) else {
            return Vec::new();
        };
        let linked = self.linked(item);
        let sort = match (occurrence.target, linked.decl(occurrence.target)) {
            _ if linked.body.language == Language::Lam => return Vec::new(),
            (Ref::Local(local), _) => self.checked(item).inference.of_local(local),
            (_, Some(decl)) if matches!(decl.kind, DeclKind::AtomSort | DeclKind::Data { .. }) => {
                return vec![self.declaration(decl)];
            }
            (_, Some(decl)) => &self.signature(decl.item).sort,
            _ => return Vec::new(),
        };
        let (mut places, mut unvisited, mut seen) = (Vec::new(), vec![sort], FxHashSet::default());
        while let Some(sort) = unvisited.pop() {
            let place = sort.head().item().map(|item| {
                self.workspace
                    .locate(item, item.body(&self.db).name_range())
            });
            places.extend(place.filter(|place| !places.contains(place)));
            unvisited.extend(
                sort.arguments()
                    .iter()
                    .rev()
                    .filter(|part| seen.insert(*part)),
            );
        }
        places
    }

    /// The binder of an abstraction or a λ, if the cursor is on it or on its `λ`.
    pub(crate) fn binder_at(&self, position: FilePosition) -> Option<(Item, LocalId)> {
        let (item, offset) = self.item_at(position)?;
        let body = item.body(&self.db);
        let on_sign = body.exprs.iter().find_map(|expr| match expr.kind {
            Expr::Lambda(binder, _) if expr.range.start() == offset => Some(binder),
            _ => None,
        });
        let on_name = body
            .occurrence_at(offset)
            .filter(|it| it.is_declaration)
            .and_then(|it| it.target.local());
        let binder = on_sign.or(on_name)?;
        matches!(body[binder].kind, LocalKind::Binder(_) | LocalKind::Lambda)
            .then_some((item, binder))
    }

    fn declarations_of(&self, item: Item, name: Ref) -> Vec<FileRange> {
        if let Ref::Global(mention) = name
            && let Link::Ambiguous(decls) = self.linked(item).link(mention)
        {
            return decls.iter().map(|&decl| self.declaration(decl)).collect();
        }
        self.symbol(item, name)
            .and_then(|symbol| self.head_of(&symbol))
            .into_iter()
            .collect()
    }
}
