//! The sorts of abstractions, and of their binders.

use syntax::{Correction, TextRange};

use super::Inferrer;
use crate::body::{ExprId, LocalId, LocalKind, Ref};
use crate::item::Item;
use crate::outline::DeclKind;
use crate::sorts::error::{Related, SortError};
use crate::sorts::signature;
use crate::sorts::signatures::binding_constructor;
use crate::sorts::sort::{Head, Sort};

/// A name as it is outside a binder that has the same name.
struct OuterName {
    sort: Sort,
    item: Item,
    range: TextRange,
}

impl Inferrer<'_> {
    /// `binder. body`
    pub(super) fn abstraction(
        &mut self,
        range: TextRange,
        binder: LocalId,
        body: ExprId,
        expected: &Sort,
    ) {
        let known = self.solver.shallow(expected);
        if *known.head() == Head::ListAbstraction {
            let is_list = self.means_list_outside(binder);
            self.lacks_brackets(self.place_of_binder(binder, range), binder, is_list, &known);
            return self.check(body, &known.arguments()[1]);
        }

        let errors = self.result.errors.len();
        let sort = self.shaped(range, expected, Head::Abstraction, 2);
        if let Some(error) = self.result.errors.get_mut(errors)
            && let Some(constructor) = binding_constructor(self.linked.db, &known)
        {
            let name = &self.linked.body[binder].name;
            error.message +=
                &format!(": a binder goes inside a constructor, as in `{constructor}({name}. ..)`");
            error
                .corrections
                .push(Correction::wrap(range, &constructor));
        }
        self.binder(range, binder, &sort.arguments()[0]);
        self.check(body, &sort.arguments()[1]);
    }

    /// Reports the one `binder` where `expected` binds a list.
    pub(super) fn lacks_brackets(
        &mut self,
        range: TextRange,
        binder: LocalId,
        is_list: bool,
        expected: &Sort,
    ) {
        let name = &self.linked.body[binder].name;
        let meant = if is_list {
            format!("({name})")
        } else {
            format!("[{name}]")
        };

        let expected = self.solver.describe(expected);
        let message = format!(
            "expected {expected}, but `{name}.` binds one name: write `{meant}.` to bind a list"
        );
        let mut error = SortError::new(range, message);
        error.corrections.push(Correction::write(range, meant));
        self.result.errors.push(error);
    }

    /// A binder whose name means an atom outside abstracts that atom, and so has its sort.
    pub(super) fn binder(&mut self, range: TextRange, binder: LocalId, expected: &Sort) {
        let local = &self.linked.body[binder];
        if local.kind == LocalKind::RuleVariable {
            let sort = self.result.of_local(binder).clone();
            return self.agree(self.place_of_binder(binder, range), expected, &sort);
        }

        self.result.locals[binder] = expected.clone();
        if (self.is_detached)(binder) {
            return;
        }
        let binder_local = &self.linked.body[binder];
        let (Some(outer), Some(atom)) = (binder_local.outer(), self.outer_name(binder)) else {
            return;
        };
        if !self.is_atom_by_now(outer, &atom.sort) {
            return;
        }

        self.result.roots.insert(binder, self.result.root(outer));
        if self.solver.unify(expected, &atom.sort) {
            return;
        }

        let name = &binder_local.name;
        let found = self.solver.describe(&atom.sort);
        let expected = self.solver.describe(expected);
        let message =
            format!("expected {expected}, but `{name}` is already an atom of sort {found}");
        let mut error = SortError::new(binder_local.range, message);
        error.related = Some(Related {
            item: atom.item,
            range: atom.range,
            message: format!("the binder abstracts this `{name}`"),
        });
        self.result.errors.push(error);
    }

    /// Where the abstraction at `range` has `binder`. A name of a rule may be written in many places.
    fn place_of_binder(&self, binder: LocalId, range: TextRange) -> TextRange {
        let mut inside = self.linked.body.occurrences_in(range).iter();
        let first = inside.find(|it| it.target == Ref::Local(binder));
        first.map_or(self.linked.body[binder].range, |it| it.range)
    }

    /// Whether `name`, which has `sort`, is an atom. If that is not known yet, the answer is no,
    /// and is checked at the end.
    fn is_atom_by_now(&mut self, name: Ref, sort: &Sort) -> bool {
        // In a rule a binder has no atom of its own, so it is an error if its name means no atom.
        if self.solver.is_atom(sort) || self.linked.body.as_rule().is_some() {
            return true;
        }
        let (Ref::Local(local), Head::Variable(_)) =
            (name, self.solver.shallow(sort).head().clone())
        else {
            return false;
        };
        if self.late_atoms.contains(&local) {
            let atom = self.solver.any_atom();
            return self.solver.unify(sort, &atom);
        }
        self.undecided.push(local);
        false
    }

    /// A constant's sort is not asked for: the item does not depend on it.
    fn means_list_outside(&mut self, binder: LocalId) -> bool {
        if let Some(outer) = self.outer_name(binder) {
            // A pattern that lacks its own brackets leaves its binder without a sort.
            let sort = self.solver.shallow(&outer.sort);
            return matches!(sort.head(), Head::List | Head::Error);
        }
        let outer = self.linked.body[binder].outer();
        let decl = outer.and_then(|name| self.linked.decl(name));
        decl.is_some_and(|decl| decl.kind == DeclKind::Constant)
    }

    /// The local or the declared atom that the name of `binder` means outside.
    fn outer_name(&mut self, binder: LocalId) -> Option<OuterName> {
        let db = self.linked.db;
        let name = self.linked.body[binder].outer()?;
        if let Ref::Local(local) = name {
            return Some(OuterName {
                sort: self.result.of_local(local).clone(),
                item: self.linked.item,
                range: self.linked.body[local].range,
            });
        }

        let decl = self.linked.decl(name)?;
        if decl.kind != DeclKind::Atom {
            return None;
        }
        Some(OuterName {
            sort: signature(db, decl.item).sort.clone(),
            item: decl.item,
            range: decl.range(db),
        })
    }
}
