//! Copies an expression to other places so that it captures, and is captured, exactly as before.

use hir::body::{Expr, ExprId, LocalId, LocalKind, Ref, starting_in};
use hir::{DeclKind, Key, Link};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use syntax::print::Fragment;
use syntax::{Switch, TextRange};

use super::site::Site;
use crate::common::describe::is_constructor;
use crate::common::fresh_names::{FreshNames, locals_that_lose_sorts};
use crate::edit::TextEdit;

/// A copy of `source`, an expression of `from`, for each of `uses` in `to`.
pub(super) struct Transplant<'a> {
    pub(super) from: &'a Site<'a>,
    pub(super) source: ExprId,
    pub(super) to: &'a Site<'a>,
    pub(super) uses: &'a [ExprId],
    /// A local of `to` that the caller removes.
    pub(super) going: Option<LocalId>,
}

impl Transplant<'_> {
    /// The edits to `to` that put the copies in, and move the locals in their way. None if that
    /// cannot keep the meaning.
    pub(super) fn edits(&self) -> Option<Vec<TextEdit>> {
        let Transplant {
            from, to, source, ..
        } = *self;
        // A `?` must leave the same function, at the same point of its run.
        if from.body.may_return_from(source) {
            return None;
        }
        let range = from.body[source].range;
        let has_other_notations = from.file() != to.file() && from.text[range].contains('`');
        if has_other_notations && !sees_notations_of(from, to) {
            return None;
        }
        if !from.is_nom() && !self.is_read_alike() {
            return None;
        }
        let free = free_names(from, range);
        for (key, &name) in &free {
            if let Ref::Global(mention) = name
                && to.resolve(key) != *from.linked.link(mention)
            {
                return None;
            }
        }

        let mut copied = from
            .body
            .locals
            .values()
            .filter(|it| range.contains_range(it.range));
        if from.is_nom() && copied.any(|local| is_constructor(to.sema, to.item(), &local.name)) {
            return None;
        }

        let mut fresh = FreshNames::new(to.sema, to.item());
        fresh.avoid_those_of(from.item());
        let crossed = self.crossed_locals();
        let capturers = self.capturers(&crossed, &free);
        let outer_names = new_names(to, capturers, to.range(), &mut fresh)?;
        let inner_names = new_names(from, self.newly_tied(&crossed), range, &mut fresh)?;

        let mut edits = to.renamed(&outer_names, to.range());
        let copy = from.edited_fragment(source, from.renamed(&inner_names, range));
        let is_name = matches!(from.body[source].kind, Expr::Name(_));
        // Its place may not expect the sort that a quotation is injected into.
        let needs_its_sort = from
            .body
            .quotations()
            .iter()
            .any(|it| range.contains_range(it.range) && it.depends_on_sort);
        for &place in self.uses {
            if is_name {
                edits.push(to.replace(place, &copy));
            } else if needs_its_sort && !to.is_quoted(to.body[place].range) {
                let sort = to.write_sort(to.inference.of_expr(place))?;
                edits.push(to.replace(place, &Fragment::ascription(&copy, &sort)));
            } else {
                edits.push(to.replace(place, &to.with_sort_of(place, copy.clone())?));
            }
        }
        Some(edits)
    }

    /// In λ files: whether the text of the source has the same words, and the same numerals, in `to`.
    fn is_read_alike(&self) -> bool {
        let Transplant { from, to, .. } = *self;
        let has_letters = from.dialect().switches.has(Switch::Letters);
        if from.file() != to.file() && (has_letters || from.dialect() != to.dialect()) {
            return false;
        }

        let source = from.body[self.source].range;
        let mut exprs = from.body.exprs.values();
        exprs.all(|expr| {
            let is_numeral =
                matches!(expr.kind, Expr::Literal(_)) && source.contains_range(expr.range);
            let key = || Key::value(&from.text[expr.range]);
            !is_numeral
                || to.resolve(&key()).is_free()
                    && !to.body.locals.values().any(|it| it.is_called(&key()))
        })
    }

    fn is_within_item(&self) -> bool {
        self.to.item() == self.from.item()
    }

    /// The locals that a copy comes under, and that the source is not under.
    fn crossed_locals(&self) -> Vec<LocalId> {
        let body = self.to.body;
        let source = self.from.body[self.source].range;
        let mut places: Vec<TextRange> = self.uses.iter().map(|&it| body[it].range).collect();
        places.sort_by_key(|place| place.start());

        let is_crossed = |&local: &LocalId| {
            let scope = body.scope_of(local);
            let is_over_source = self.is_within_item() && body.is_in_scope(local, source);
            let mut inside = starting_in(&places, scope, |&place| place).iter();
            let is_over_copy = inside.any(|&place| body.is_in_scope(local, place));
            Some(local) != self.going && is_over_copy && !is_over_source
        };
        body.local_ids().filter(is_crossed).collect()
    }

    /// The heads of those `crossed` locals that would give a `free` name another meaning.
    fn capturers(&self, crossed: &[LocalId], free: &FxHashMap<Key, Ref>) -> FxHashSet<LocalId> {
        let mut capturers = FxHashSet::default();
        for &local in crossed {
            let Some(&name) = free.get(&self.to.body[local].key()) else {
                continue;
            };
            let root = self.to.inference.root(Ref::Local(local));
            let is_same_atom = if self.is_within_item() {
                root == self.from.inference.root(name)
            } else {
                self.to.linked.decl(root).is_some()
            };
            if !is_same_atom {
                capturers.extend(self.to.ties.head(Ref::Local(local)).local());
            }
        }
        capturers
    }

    /// The untied binders of the source whose names would mean another atom around a copy.
    fn newly_tied(&self, crossed: &[LocalId]) -> FxHashSet<LocalId> {
        let from = self.from;
        let source = from.body[self.source].range;
        let crossed_names: FxHashSet<&SmolStr> = crossed
            .iter()
            .map(|&local| &self.to.body[local].name)
            .collect();

        let mut binders = FxHashSet::default();
        for (id, local) in from.body.locals.iter() {
            if let Some(outer) = local.outer()
                && source.contains_range(local.range)
                && !from.ties.is_tied(id)
                && (crossed_names.contains(&local.name) || self.means_other_atom(outer))
            {
                binders.insert(id);
            }
        }
        binders
    }

    /// Whether a name of `from` is linked differently in `to`, and may be an atom in either.
    fn means_other_atom(&self, name: Ref) -> bool {
        let Ref::Global(mention) = name else {
            return false;
        };
        let before = self.from.linked.link(mention);
        let after = self.to.resolve(&self.from.linked.key_of(name));
        *before != after && (may_be_atom(before) || may_be_atom(&after))
    }
}

/// The names in `range` that mean something outside it. A tied binder is a use of what it is tied
/// to.
pub(super) fn free_names(site: &Site<'_>, range: TextRange) -> FxHashMap<Key, Ref> {
    let mut free = FxHashMap::default();
    for occurrence in site.body.occurrences_in(range) {
        let mut name = occurrence.target;
        // Wherever it is first written, it is bound by the whole rule.
        if name
            .local()
            .is_some_and(|it| site.body[it].kind == LocalKind::RuleVariable)
        {
            free.insert(site.linked.key_of(name), name);
            continue;
        }
        if let Ref::Local(binder) = name
            && occurrence.is_declaration
        {
            match site.body[binder].outer() {
                Some(outer) if site.ties.is_tied(binder) => name = outer,
                _ => continue,
            }
        }

        let is_inside = name
            .local()
            .is_some_and(|it| range.contains_range(site.body[it].range));
        if !is_inside {
            free.insert(site.linked.key_of(name), name);
        }
    }
    free
}

/// Whether `to` has just the notations that `from` has.
fn sees_notations_of(from: &Site<'_>, to: &Site<'_>) -> bool {
    from.sema.grammar(from.item()).notations == to.sema.grammar(to.item()).notations
}

fn may_be_atom(link: &Link) -> bool {
    match link {
        Link::Decl(decl) => decl.kind == DeclKind::Atom,
        Link::Builtin(_) | Link::Ambiguous(_) | Link::MaybeImported => true,
        Link::Unknown | Link::OutOfScope => false,
    }
}

/// New names for the `moved` locals, and for the untied binders in `range` that they hide
/// something from. None if a local would lose its sort.
fn new_names(
    site: &Site<'_>,
    mut moved: FxHashSet<LocalId>,
    range: TextRange,
    fresh: &mut FreshNames<'_>,
) -> Option<FxHashMap<LocalId, SmolStr>> {
    for (id, local) in site.body.locals.iter() {
        if range.contains_range(local.range)
            && !site.ties.is_tied(id)
            && let Some(outer) = local.outer()
            && let Some(head) = site.ties.head(outer).local()
            && moved.contains(&head)
        {
            moved.insert(id);
        }
    }
    if site.is_nom() && !locals_that_lose_sorts(site.sema, site.item(), &moved).is_empty() {
        return None;
    }

    let mut names = FxHashMap::default();
    for (id, local) in site.body.locals.iter() {
        if moved.contains(&id) {
            names.insert(id, fresh.for_local(local));
        }
    }
    Some(names)
}
