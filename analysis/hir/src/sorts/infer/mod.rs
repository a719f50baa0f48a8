//! Sort inference for one item. Each expression is checked against the sort that its place
//! expects.

mod binders;
mod exprs;
mod functions;
mod loose;
mod names;
mod patterns;
mod replacements;
mod rules;
mod substitution;

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::TextRange;

use self::loose::Loosening;
pub(crate) use self::loose::{LooseKind, LoosePlace, LooseSorts, infer_loosely};
pub(super) use self::replacements::generic_replacements;
use self::replacements::{Placed, Replacement};
use self::substitution::Substitution;
use super::error::SortError;
use super::signatures::{Signature, Variant};
use super::solver::Solver;
use super::sort::{Head, Sort};
use super::written::stated;
use crate::body::{Body, Expr, ExprId, ItemKind, Literal, LocalId, LocalKind, Pair, Ref};
use crate::item::{Constructor, Item};
use crate::linked::Linked;
use crate::name::Builtin;
use crate::outline::MentionId;

/// The sorts inside one item, and where they disagree.
#[derive(Default, PartialEq, Eq)]
pub struct Inference {
    exprs: ArenaMap<ExprId, Sort>,
    locals: ArenaMap<LocalId, Sort>,
    /// For each binder that reuses an atom, the name that the atom first had.
    roots: ArenaMap<LocalId, Ref>,
    variable_constructors: FxHashMap<ExprId, Constructor>,
    /// The calls of `supp` that nothing gives an atom sort.
    guessed_supports: Vec<ExprId>,
    pub errors: Vec<SortError>,
    /// The signature of a constant that states no sort.
    pub generalized: Option<Signature>,
    /// The replacements that depend on the sort parameters.
    open_replacements: Vec<Replacement>,
}

impl Inference {
    /// The sort that the place of this expression expects, which is its own unless that was
    /// reported.
    pub fn of_expr(&self, expr: ExprId) -> &Sort {
        &self.exprs[expr]
    }

    pub fn of_local(&self, local: LocalId) -> &Sort {
        &self.locals[local]
    }

    /// The declared atom, variable or outermost binder whose atom a binder abstracts. Any other
    /// name is its own root.
    pub fn root(&self, name: Ref) -> Ref {
        let root = name.local().and_then(|local| self.roots.get(local));
        root.copied().unwrap_or(name)
    }

    /// Whether this is a binder that abstracts the atom that its name means outside, and not a
    /// new one.
    pub fn reuses_atom(&self, local: LocalId) -> bool {
        self.roots.contains_idx(local)
    }

    /// The locals from outside `fun`, or an `exists`, whose values it uses, each once. A binder in
    /// it uses the atom that it abstracts.
    pub fn captured_by(&self, body: &Body, fun: ExprId) -> Vec<LocalId> {
        let range = body[fun].range;
        let mut seen = FxHashSet::default();
        let mut captured = Vec::new();
        for occurrence in body.occurrences_in(range) {
            if let Ref::Local(local) = self.root(occurrence.target)
                && !range.contains_range(body.scope_of(local))
                && !body[local].is_sort_parameter()
                && seen.insert(local)
            {
                captured.push(local);
            }
        }
        // A `_` of a rule is a variable too, but is no occurrence of a name.
        if body.as_rule().is_some() {
            let nameless = body
                .locals
                .iter()
                .filter(|(_, it)| it.kind == LocalKind::RuleVariable && it.name == "_");
            captured.extend(
                nameless
                    .filter(|(_, it)| range.contains_range(it.range))
                    .map(|(id, _)| id),
            );
        }
        captured
    }

    /// The constructor that a pair of a substitution replaces. One that replaces bare atoms has
    /// none.
    pub fn variable_constructor(&self, pair: Pair) -> Option<Constructor> {
        self.variable_constructors.get(&pair.atom).copied()
    }

    /// Whether the sides of a pair of a substitution are lists.
    pub fn is_of_lists(&self, pair: Pair) -> bool {
        *self.of_expr(pair.atom).head() == Head::List
    }

    /// Whether this call of `supp` lists `Atom`s only because nothing asks for another sort.
    pub fn is_guessed_support(&self, call: ExprId) -> bool {
        self.guessed_supports.binary_search(&call).is_ok()
    }

    /// Every sort is the error sort, until it is inferred.
    fn unknown(body: &Body) -> Inference {
        let mut inference = Inference {
            exprs: ArenaMap::with_capacity(body.exprs.len()),
            locals: ArenaMap::with_capacity(body.locals.len()),
            ..Inference::default()
        };
        let error = Sort::error();
        for expr in body.expr_ids() {
            inference.exprs.insert(expr, error.clone());
        }
        for local in body.local_ids() {
            inference.locals.insert(local, error.clone());
        }
        inference
    }
}

/// Infers an item anew. A binder that `is_detached` is read as if its name meant nothing outside.
pub fn infer_detached(linked: Linked<'_>, is_detached: &dyn Fn(LocalId) -> bool) -> Inference {
    let replacements_of = |callee| generic_replacements(linked.db, callee).to_vec();
    infer(linked, is_detached, &replacements_of)
}

/// What a binder means depends on whether its name is an atom outside. The parameter of a `fun`
/// may turn out to be one only later, and then the item is inferred again.
fn infer(
    linked: Linked<'_>,
    is_detached: &dyn Fn(LocalId) -> bool,
    replacements_of: &dyn Fn(Item) -> Vec<Replacement>,
) -> Inference {
    let mut late_atoms = FxHashSet::default();
    loop {
        let mut inferrer = Inferrer::new(linked, is_detached, replacements_of, &late_atoms);
        inferrer.infer_item();
        let Inferrer {
            result,
            mut undecided,
            ..
        } = inferrer;

        undecided.retain(|&local| result.of_local(local).as_atom_sort().is_some());
        if undecided.is_empty() || linked.body.funs().next().is_none() {
            return result;
        }
        late_atoms.extend(undecided);
    }
}

/// The state of one item's inference.
struct Inferrer<'a> {
    linked: Linked<'a>,
    is_detached: &'a dyn Fn(LocalId) -> bool,
    /// What a generic function asks of its callers.
    replacements_of: &'a dyn Fn(Item) -> Vec<Replacement>,
    /// A term repeats a few constructors many times, and each lookup asks a query.
    constructors: ArenaMap<MentionId, (&'a Signature, &'a Variant)>,
    /// The variables that an earlier round found to be atoms, after a binder had their name.
    late_atoms: &'a FxHashSet<LocalId>,
    /// The variables whose sort was not known when a binder had their name.
    undecided: Vec<LocalId>,
    solver: Solver,
    result: Inference,
    /// The sort of the result of the innermost `def` or `fun`, which a `?` leaves.
    returned: Option<Sort>,
    /// Each `++` whose operands are not yet known to be lists or strings.
    joins: Vec<(TextRange, Sort)>,
    /// Each waits until the sorts of its atom and its replacement are known.
    substitutions: Vec<Substitution>,
    replacements: Vec<Placed>,
    /// Only while the quotations of the item are being read.
    loosening: Option<Loosening<'a>>,
}

impl<'a> Inferrer<'a> {
    fn new(
        linked: Linked<'a>,
        is_detached: &'a dyn Fn(LocalId) -> bool,
        replacements_of: &'a dyn Fn(Item) -> Vec<Replacement>,
        late_atoms: &'a FxHashSet<LocalId>,
    ) -> Inferrer<'a> {
        Inferrer {
            linked,
            is_detached,
            replacements_of,
            constructors: ArenaMap::with_capacity(linked.outline.mentions.len()),
            late_atoms,
            undecided: Vec::new(),
            returned: None,
            joins: Vec::new(),
            solver: Solver::default(),
            result: Inference::unknown(linked.body),
            substitutions: Vec::new(),
            replacements: Vec::new(),
            loosening: None,
        }
    }

    fn infer_item(&mut self) {
        let body = self.linked.body;
        let stated = stated(self.linked, &mut self.result.errors);
        for (parameter, sort) in body.parameters.iter().zip(stated.parameters) {
            self.result.locals[parameter.local] = sort;
        }
        for (id, local) in body.locals.iter() {
            if matches!(local.kind, LocalKind::Unknown | LocalKind::RuleVariable) {
                self.result.locals[id] = self.solver.any();
            }
        }

        self.check_item(&stated.sort);
        self.settle_loose();
        self.settle();
        self.generalize();
    }

    fn check_item(&mut self, stated: &Sort) {
        match self.linked.body.kind {
            ItemKind::Def { sort, value, .. } => {
                let sort = match sort {
                    Some(_) => stated.clone(),
                    None => self.solver.any(),
                };
                self.returned = Some(sort.clone());
                self.check(value, &sort);
            }
            ItemKind::Eval { value } => {
                self.infer(value);
            }
            ItemKind::Assert {
                ref assumptions,
                ref goals,
            } => {
                self.check_all(assumptions, &Sort::bool());
                self.check_all(goals, &Sort::bool());
            }
            ItemKind::Unify { ref goals } => self.check_all(goals, &Sort::bool()),
            ItemKind::Property { claim, .. } => self.check(claim, &Sort::bool()),
            ItemKind::Query(ref query) => self.check_all(&query.goals, &Sort::bool()),
            ItemKind::Rule(ref rule) => self.rule(rule),
            ItemKind::Notation(ref notation) => {
                self.infer(notation.head);
            }
            ItemKind::Blank
            | ItemKind::Import
            | ItemKind::AtomSort
            | ItemKind::Atoms { .. }
            | ItemKind::Alias { .. }
            | ItemKind::Data { .. }
            | ItemKind::Relation { .. }
            | ItemKind::Proof(_) => {}
        }
    }

    /// Decides all that had to wait, and solves each sort as far as it can be.
    fn settle(&mut self) {
        for (range, sort) in std::mem::take(&mut self.joins) {
            match self.solver.shallow(&sort).head() {
                Head::String | Head::List | Head::Variable(_) | Head::Error => {
                    self.joined(range, &sort);
                }
                _ => {
                    let found = self.solver.describe(&sort);
                    self.mismatch(range, format!("`++` joins lists or strings, not {found}"));
                }
            }
        }
        let mut waiting = std::mem::take(&mut self.substitutions);
        waiting.retain(|&substitution| !self.settle_substitution(substitution, false));

        // Each of these steps guesses, and so comes after all that is known for sure.
        self.fit_replacements();
        for substitution in waiting {
            self.settle_substitution(substitution, true);
        }
        self.fit_replacements();
        self.note_guessed_supports();
        self.solver.default_atoms();
        self.fit_replacements();
        self.result.open_replacements = self.open_replacements();

        let exprs = self.result.exprs.values_mut();
        let locals = self.result.locals.values_mut();
        self.solver.resolve_all(exprs.chain(locals));
    }

    fn note_guessed_supports(&mut self) {
        let linked = self.linked;
        if !linked.uses_builtin(|it| it == Builtin::Supp) {
            return;
        }
        for (id, expr) in linked.body.exprs.iter() {
            if let Expr::Call { callee, .. } = expr.kind
                && linked.builtin(callee) == Some(Builtin::Supp)
                && self.solver.so_far(&self.result.exprs[id]).has_variable()
            {
                self.result.guessed_supports.push(id);
            }
        }
    }

    /// What is left open in the sort of a constant that states none becomes a sort parameter.
    fn generalize(&mut self) {
        let body = self.linked.body;
        let ItemKind::Def {
            is_function: false,
            sort: None,
            value,
            ..
        } = body.kind
        else {
            return;
        };

        let mut generics = body.sort_parameters.len();
        let sort = self.solver.close(self.result.of_expr(value), |_, _| {
            let parameter = Sort::parameter(generics as u32, "_");
            generics += 1;
            parameter
        });
        self.result.generalized = Some(Signature {
            generics,
            ..Signature::plain(sort)
        });
    }

    fn agree(&mut self, range: TextRange, expected: &Sort, found: &Sort) {
        if self.solver.unify(expected, found) {
            return;
        }

        let expected = self.solver.describe(expected);
        let found = self.solver.describe(found);
        let mut message = format!("expected {expected}, found {found}");
        if expected == found {
            message.push_str(": two different sorts have one name");
        }
        self.mismatch(range, message);
    }

    fn agree_literal(&mut self, range: TextRange, expected: &Sort, literal: &Literal) {
        let sort = match literal {
            Literal::Int(_) => Sort::int(),
            Literal::Bool(_) => Sort::bool(),
            Literal::String(_) => Sort::string(),
        };
        self.agree(range, expected, &sort);
    }

    fn mismatch(&mut self, range: TextRange, message: String) {
        self.result.errors.push(SortError::new(range, message));
    }

    /// A sort with this head and this many arguments, which is the expected one if that fits.
    fn shaped(&mut self, range: TextRange, expected: &Sort, head: Head, count: usize) -> Sort {
        let known = self.solver.shallow(expected);
        if *known.head() == head && known.arguments().len() == count {
            return known;
        }

        let parts = (0..count).map(|index| {
            if index == 0 && head.binds() {
                self.solver.any_atom()
            } else {
                self.solver.any()
            }
        });
        let sort = Sort::new(head.clone(), parts);
        self.agree(range, expected, &sort);
        sort
    }
}
