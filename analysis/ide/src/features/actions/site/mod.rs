//! The item that an action works in, and the questions about it that actions share.

mod editing;
mod sorts;

use hir::body::{Body, Expr, ExprId, LocalId, Ref, index_of};
use hir::sorts::Inference;
use hir::{FileId, Item, Key, Link, Linked};
use rustc_hash::FxHashSet;
use semantics::{Fix, Semantics, Ties};
use syntax::{Dialect, Language, TextRange, TextSize};

pub(super) use self::editing::is_one_token;

/// An item, and what is selected in it.
pub(super) struct Site<'a> {
    pub(super) sema: &'a Semantics,
    pub(super) linked: Linked<'a>,
    pub(super) body: &'a Body,
    pub(super) inference: &'a Inference,
    pub(super) ties: &'a Ties,
    pub(super) text: &'a str,
    /// Where the item starts in its file. Other ranges count from there, but those of a `TextEdit`
    /// do not.
    pub(super) start: TextSize,
    pub(super) selection: TextRange,
    /// For each expression, the one that it is a child of.
    parents: Vec<Option<ExprId>>,
}

impl<'a> Site<'a> {
    /// An item with nothing selected.
    pub(super) fn new(sema: &'a Semantics, item: Item) -> Site<'a> {
        let linked = sema.linked(item);
        let mut parents = vec![None; linked.body.exprs.len()];
        for (id, expr) in linked.body.exprs.iter() {
            for child in expr.kind.children() {
                parents[index_of(child)] = Some(id);
            }
        }

        Site {
            sema,
            linked,
            body: linked.body,
            inference: sema.inference(item),
            ties: sema.ties(item),
            text: sema.text(item),
            start: sema.locate(item, TextRange::default()).range.start(),
            selection: TextRange::default(),
            parents,
        }
    }

    /// An item with the part of `selection`, a range of its file, that touches it.
    pub(super) fn with_selection(
        sema: &'a Semantics,
        item: Item,
        selection: TextRange,
    ) -> Option<Site<'a>> {
        let mut site = Site::new(sema, item);
        let extent = TextRange::at(site.start, TextSize::of(site.text));
        site.selection = extent.intersect(selection)? - site.start;
        Some(site)
    }

    pub(super) fn item(&self) -> Item {
        self.linked.item
    }

    pub(super) fn file(&self) -> FileId {
        self.sema.file_of(self.item())
    }

    /// The item without the comments and space around it.
    pub(super) fn range(&self) -> TextRange {
        self.linked.outline.range
    }

    pub(super) fn language(&self) -> Language {
        self.linked.outline.language
    }

    pub(super) fn dialect(&self) -> &'a Dialect {
        self.sema.dialect(self.item())
    }

    pub(super) fn is_nom(&self) -> bool {
        self.language() == Language::Nom
    }

    pub(super) fn newline(&self) -> &'a str {
        self.sema.file(self.file()).source().newline()
    }

    /// What is before `offset` on its line.
    pub(super) fn lead(&self, offset: TextSize) -> &'a str {
        let before = &self.text[..offset.into()];
        before.rsplit(['\n', '\r']).next().unwrap_or_default()
    }

    pub(super) fn resolve(&self, key: &Key) -> Link {
        self.sema.workspace().resolve(self.item(), key)
    }

    /// Whether the item's file declares or imports `key`.
    pub(super) fn is_declared(&self, key: &Key) -> bool {
        match self.resolve(key) {
            Link::Decl(decl) => !decl.item.is_in_prelude(self.sema.db()),
            Link::Ambiguous(_) => true,
            Link::Builtin(_) | Link::Unknown | Link::MaybeImported | Link::OutOfScope => false,
        }
    }

    /// None if the selection splits a character.
    pub(super) fn selected_text(&self) -> Option<&'a str> {
        self.text
            .get(self.selection.start().into()..self.selection.end().into())
    }

    /// The expressions around the selection whose text could stand alone, innermost first.
    pub(super) fn selected(&self) -> impl Iterator<Item = ExprId> {
        let text = self.selected_text().unwrap_or_default();
        let mut inside = self.selection;
        if text.starts_with('(') && text.ends_with(')') {
            inside = TextRange::new(
                inside.start() + TextSize::of('('),
                inside.end() - TextSize::of(')'),
            );
        }
        self.body
            .exprs_around(inside)
            .filter(|&expr| self.stands_alone(expr))
    }

    /// The local whose name is under the cursor.
    pub(super) fn selected_local(&self) -> Option<LocalId> {
        self.body
            .occurrence_at(self.selection.start())?
            .target
            .local()
    }

    pub(super) fn stands_alone(&self, expr: ExprId) -> bool {
        self.missing_start(expr).is_none()
    }

    pub(super) fn occurs_in(&self, local: LocalId, expr: ExprId) -> bool {
        let occurrences = self.body.occurrences_in(self.body[expr].range);
        occurrences.iter().any(|it| it.target == Ref::Local(local))
    }

    /// Whether the name of `local` means it at `offset`.
    pub(super) fn is_visible_at(&self, local: LocalId, offset: TextSize) -> bool {
        self.body.local_at(&self.body[local].key(), offset) == Some(local)
    }

    /// Whether `expr` mentions an atom that is warned to escape. Simpler text might show that it
    /// does, which is an error even where it is never run.
    pub(super) fn mentions_escaping_atom(&self, expr: ExprId) -> bool {
        let mut escaping = FxHashSet::default();
        for problem in &self.sema.checked(self.item()).problems {
            if let Some(Fix::Contain(atom, _)) = problem.fix {
                escaping.insert(Ref::Local(atom));
            }
        }

        let occurrences = self.body.occurrences_in(self.body[expr].range);
        occurrences
            .iter()
            .any(|it| escaping.contains(&self.inference.root(it.target)))
    }

    /// Whether `other` is this item or uses it, directly or not.
    pub(super) fn is_needed_by(&self, other: Item) -> bool {
        let depth = |item| self.sema.workspace().place(item).depth;
        let mut unvisited = vec![other];
        let mut seen = FxHashSet::from_iter([other]);
        while let Some(item) = unvisited.pop() {
            for next in item.dependencies(self.sema.db()) {
                if depth(next) >= depth(self.item()) && seen.insert(next) {
                    unvisited.push(next);
                }
            }
        }
        seen.contains(&self.item())
    }

    fn parent(&self, expr: ExprId) -> Option<ExprId> {
        self.parents[index_of(expr)]
    }

    /// What an inner part of `\x y. e`, of `let a = x; b = y in e` or of `new a, b. e` lacks.
    fn missing_start(&self, expr: ExprId) -> Option<&'static str> {
        let range = self.body[expr].range;
        let kind = &self.body[expr].kind;
        let starts_with = |binder: LocalId| self.body[binder].range.start() == range.start();

        if let Expr::Lambda { binder, .. } = *kind
            && starts_with(binder)
        {
            return Some("\\");
        }
        if let Expr::RecursiveLet { binder, .. } = *kind
            && starts_with(binder)
        {
            return Some("let ");
        }
        if let Expr::New { .. } = kind
            && let Some(parent) = self.parent(expr)
            && self.body[parent].range == range
        {
            return Some("");
        }
        None
    }
}
