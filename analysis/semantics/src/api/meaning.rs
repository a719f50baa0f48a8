//! The questions about one item.

use hir::body::{ExprId, LocalId};
use hir::notation::{Grammar, grammar_of};
use hir::sorts::{
    Inference, Signature, Sort, Variant, constructor_of, infer_detached, inference, signature,
    variants,
};
use hir::{AtomSort, Decl, FileId, Item, Link};
use kernel::lambda::{NormalForm, Stopped};
use kernel::{Atom, Constructor, Value};
use syntax::Language;

use super::{Semantics, lock};
use crate::check::{self, Checked, checked};
use crate::denotation::{Denotations, HashedTerm, constant_value, hashed_terms};
use crate::flow::Flow;
use crate::naming::{constructors_of, declared_atom, sort_of_atom};
use crate::print::{ValuePrinter, Written};
use crate::problem::Problem;
use crate::run::{self, Derived, Drawn, Outcome, Reducts, Searched, Searcher, Support};
use crate::settings::{budget, fuel};
use crate::steps::Verdict;
use crate::ties::{Ties, may_be_tied, ties};

/// Questions that run nothing.
impl Semantics {
    pub fn signature(&self, item: Item) -> &Signature {
        self.settle_sorts(item);
        signature(&self.db, item)
    }

    /// The constructor that `link` leads to, with the sorts of its fields.
    pub fn variant(&self, link: &Link) -> Option<&Variant> {
        if let Link::Decl(decl) = link {
            self.settle_sorts(decl.item);
        }
        let (_, variant) = constructor_of(&self.db, link)?;
        Some(variant)
    }

    /// The constructors of `sort`, with the sorts of their fields.
    pub fn variants(&self, sort: &Sort) -> Vec<Variant> {
        if let Some(item) = sort.head().item() {
            self.settle_sorts(item);
        }
        variants(&self.db, sort)
    }

    /// The constructors that the values of a data sort are built with.
    pub fn declared_constructors(&self, data: Item) -> &[Constructor] {
        self.settle_sorts(data);
        constructors_of(&self.db, data)
    }

    pub fn inference(&self, item: Item) -> &Inference {
        self.settle_sorts(item);
        inference(&self.db, item)
    }

    /// The sorts that `item` would have if the binders that are `detached` had new names.
    pub fn inference_with(&self, item: Item, detached: &dyn Fn(LocalId) -> bool) -> Inference {
        self.settle_sorts(item);
        infer_detached(self.linked(item), detached)
    }

    pub fn checked(&self, item: Item) -> &Checked {
        self.settle_sorts(item);
        checked(&self.db, item)
    }

    /// The atom that `decl` declares, if it declares one and its sort is known.
    pub fn declared_atom(&self, decl: Decl) -> Option<Atom> {
        self.settle_sorts(decl.item);
        declared_atom(&self.db, decl)
    }

    pub fn sort_of_atom(&self, atom: Atom) -> Sort {
        match sort_of_atom(atom) {
            AtomSort::Builtin => Sort::atom(),
            AtomSort::Declared(item) => self.signature(item).sort.clone(),
        }
    }

    /// The imports of `file` that fail or lead back to it, and its assertions that share a name.
    pub fn file_errors(&self, file: FileId) -> Vec<(Item, Problem)> {
        let mut errors = check::import_errors(&self.db, &self.workspace, file);
        errors.extend(check::repeated_assertions(&self.db, &self.workspace, file));
        errors
    }

    /// The imports and top-level `let` bindings of `file` that nothing uses.
    pub fn unused_items(&self, file: FileId) -> Vec<(Item, Problem)> {
        let mut unused = check::unused_imports(&self.db, &self.workspace, file);
        unused.extend(check::unused_bindings(&self.db, self.file(file)));
        unused
    }

    /// The sort of the terms that `decl` takes a step from, if it is a relation or a function for
    /// that.
    pub fn reduced_sort(&self, decl: Decl) -> Option<&Sort> {
        self.settle_sorts(decl.item);
        run::reduced_sort(&self.db, decl)
    }

    /// The notations that `item` sees.
    pub fn grammar(&self, item: Item) -> &Grammar {
        grammar_of(&self.db, item.notations(&self.db))
    }

    /// A printer of values in the notation of `item`. It cuts each short after about `limit` bytes.
    pub fn printer(&self, item: Item, limit: usize) -> ValuePrinter<'_> {
        ValuePrinter::new(&self.db, item, limit)
    }

    /// A printer of the expressions of `item`.
    pub fn written(&self, item: Item) -> Written<'_> {
        Written::new(self.linked(item), self.inference(item))
    }

    /// The budget of each item, in steps.
    pub fn fuel(&self) -> u64 {
        fuel(&self.db)
    }
}

/// Questions that may run the item, or what it uses.
impl Semantics {
    pub fn may_run(&self, item: Item) -> bool {
        self.settle_values(item);
        run::may_run(&self.db, item)
    }

    pub fn outcome(&self, item: Item) -> &Outcome {
        self.settle_values(item);
        run::outcome(&self.db, item)
    }

    pub fn support(&self, item: Item) -> &Support {
        self.settle_values(item);
        run::support(&self.db, item)
    }

    /// What the search for a counterexample comes to, if `item` is a property that may run.
    pub fn search(&self, item: Item) -> Option<Searched> {
        self.settle_values(item);
        let report = run::report(&self.db, item)?;
        Some(run::searched(self, item, &report))
    }

    /// Up to `count` new searches of the same, which go on for as long as they are asked to.
    pub fn searchers(&self, item: Item, seed: u64, count: usize) -> Option<Vec<Searcher>> {
        self.settle_values(item);
        run::searchers(&self.db, item, seed, count)
    }

    /// The answers of a query with their derivations, or those of the goals of an `assert`.
    pub fn derivations(&self, item: Item) -> &[Derived] {
        self.settle_values(item);
        run::derived(&self.db, item)
    }

    /// The same for a document, with the closest attempt where there is none.
    pub fn drawings(&self, item: Item) -> &[Drawn] {
        self.settle_values(item);
        run::drawings(&self.db, item)
    }

    /// The derivations of the premises of `property`, which fails in this `case`.
    pub fn derivations_in_case(&self, property: Item, case: &[Value]) -> Vec<Derived> {
        self.settle_values(property);
        run::derived_for(self.linked(property), case)
    }

    /// The same for a document, with the closest attempt at the conclusion.
    pub fn drawings_in_case(&self, property: Item, case: &[Value]) -> Vec<Drawn> {
        self.settle_values(property);
        run::drawings_for(self.linked(property), case)
    }

    /// Up to `most` steps by `decl` from `term`, which comes from `item`. `decl` must have a
    /// [`Semantics::reduced_sort`].
    pub fn reducts(&self, item: Item, decl: Decl, term: &Value, most: usize) -> Reducts {
        self.settle_values(item);
        self.settle_values(decl.item);
        run::reducts(self.linked(item), decl, term, most)
    }

    pub fn ties(&self, item: Item) -> &Ties {
        if !may_be_tied(self.linked(item)) {
            return Ties::none();
        }
        self.settle_values(item);
        ties(&self.db, item)
    }

    /// Follows atoms through `item`, whose sorts are taken to be `inference`.
    pub fn flow<'a>(&'a self, item: Item, inference: &'a Inference) -> Flow<'a> {
        self.settle_values(item);
        let support_of = |item| &run::support(&self.db, item).atoms[..];
        Flow::new(self.linked(item), inference, support_of)
    }

    /// What running a sound item of `.nom` shows to be wrong, or checking a proof. Where an atom is
    /// free, the problem tells how it gets there.
    pub fn run_problems(&self, item: Item) -> Vec<Problem> {
        if self.outline(item).is_elsa
            && let Verdict::Fault(problem) = self.verdict(item)
        {
            return vec![Problem::clone(problem)];
        }
        if self.outline(item).language != Language::Nom || !self.checked(item).is_sound {
            return Vec::new();
        }

        let mut problems = self.outcome(item).problems.clone();
        problems.extend_from_slice(&self.ties(item).problems);
        problems.extend(run::equivariance_problem(&self.db, item));
        for problem in &mut problems {
            if let Some((atom, range)) = problem.free_atom {
                let trail = lock(&self.revision.trails).explain(&self.db, item, range, atom);
                problem.related.extend(trail);
            }
        }
        problems
    }

    /// Whether `expr`, which uses no local from outside it, has a value and raises nothing on the
    /// way.
    pub fn runs_cleanly(&self, item: Item, expr: ExprId) -> bool {
        self.settle_values(item);
        run::runs_cleanly(self.linked(item), expr)
    }

    /// The normal form of a λ-term, if it is found within a millisecond or two.
    pub fn quick_normal_form(&self, item: Item) -> Option<&NormalForm> {
        self.settle_values(item);
        run::quick_normal_form(&self.db, item).as_ref()
    }

    /// The normal form of a λ-term, on the item's whole budget, unless it may not be run.
    /// `on_progress` is given the steps so far.
    pub fn normal_form(
        &self,
        item: Item,
        on_progress: impl FnMut(u64),
    ) -> Option<Result<NormalForm, Stopped>> {
        self.settle_values(item);
        let term = run::closed_term(&self.db, item, usize::MAX)?;
        let mut budget = budget(&self.db, self.fuel());
        Some(engine::normalize(&term, &mut budget, on_progress))
    }

    /// What a constant of either language unfolds to. None if it has no value, or if the work on
    /// it fails.
    pub fn constant_value(&self, item: Item) -> Option<Value> {
        let value = self.contained(|| {
            self.settle_values(item);
            constant_value(&self.db, item)
        });
        value.ok()?
    }

    /// The λ-term of `item`, or the first of a proof, with its definitions put in, unless it may
    /// not be run.
    pub fn lambda_term(&self, item: Item) -> Option<Value> {
        self.may_run(item).then(|| {
            self.denotations(item)
                .get(*self.body(item).roots().first()?)
                .cloned()
        })?
    }

    pub fn denotations(&self, item: Item) -> Denotations {
        self.settle_values(item);
        Denotations::new(self.linked(item))
    }

    /// The terms of `item` that are worth finding by their hash.
    pub fn hashed_terms(&self, item: Item) -> Vec<HashedTerm> {
        self.settle_values(item);
        hashed_terms(self.linked(item))
    }
}
