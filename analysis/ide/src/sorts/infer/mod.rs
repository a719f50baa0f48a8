//! Sort inference for one item. Each expression is checked against the sort that its place expects.

mod patterns;
mod replacements;
mod substitution;

use std::borrow::Cow;

use kernel::Constructor;
use rustc_hash::FxHashMap;
use syntax::TextRange;

use super::signatures::{stated, written, written_atom_sort};
use super::solver::Solver;
use super::{Head, Signature, Sort, signature};
use crate::body::{
    DeclKind, Expr, ExprId, ItemKind, Literal, LocalId, LocalKind, MentionId, Operator, Ref,
};
use crate::db::{Item, Link, Linked};
use crate::deep;
use crate::diagnostic::{Code, Problem, counted};
use replacements::{Placed, Replacement};

pub(crate) use replacements::generic_replacements;

#[derive(Default, PartialEq, Eq)]
pub(crate) struct Inference {
    exprs: Vec<Sort>,
    locals: Vec<Sort>,
    /// For each local, the name that its atom first had: see [`Inference::root`].
    roots: Vec<Ref>,
    /// The constructor that each substitution replaces. One that replaces bare atoms has none.
    pub(crate) variable_constructors: FxHashMap<ExprId, Constructor>,
    /// The signature of a constant that states no sort.
    pub(crate) generalized: Option<Signature>,
    /// The replacements that depend on the sort parameters.
    open_replacements: Vec<Replacement>,
}

impl Inference {
    /// The sort that the place of this expression expects, which is its own unless that was reported.
    pub(crate) fn of_expr(&self, expr: ExprId) -> &Sort {
        &self.exprs[expr.index()]
    }

    pub(crate) fn of_local(&self, local: LocalId) -> &Sort {
        &self.locals[local.index()]
    }

    /// The declared atom, variable or outermost binder whose atom a binder abstracts. Any other name is its own root.
    pub(crate) fn root(&self, name: Ref) -> Ref {
        if let Ref::Local(local) = name {
            self.roots.get(local.index()).copied().unwrap_or(name)
        } else {
            name
        }
    }

    /// Whether this is a binder that abstracts the atom that its name means outside, and not a new one.
    pub(crate) fn reuses_atom(&self, local: LocalId) -> bool {
        self.root(Ref::Local(local)) != Ref::Local(local)
    }
}

struct Inferrer<'a> {
    linked: Linked<'a>,
    solver: Solver,
    result: Inference,
    problems: &'a mut Vec<Problem>,
    is_detached: &'a dyn Fn(LocalId) -> bool,
    /// Each waits until the sorts of its atom and its replacement are known.
    substitutions: Vec<(ExprId, ExprId, ExprId)>,
    replacements: Vec<Placed>,
    replacements_of: &'a dyn Fn(Item) -> Vec<Replacement>,
}

/// Binders for which `is_detached` holds are inferred as if their names meant nothing outside.
pub(crate) fn infer(
    linked: Linked<'_>,
    is_detached: &dyn Fn(LocalId) -> bool,
    problems: &mut Vec<Problem>,
) -> Inference {
    infer_given(
        linked,
        is_detached,
        &|callee| generic_replacements(linked.db, callee).to_vec(),
        problems,
    )
}

/// `replacements_of` gives what a generic function asks of its callers.
fn infer_given(
    linked: Linked<'_>,
    is_detached: &dyn Fn(LocalId) -> bool,
    replacements_of: &dyn Fn(Item) -> Vec<Replacement>,
    problems: &mut Vec<Problem>,
) -> Inference {
    let body = linked.body;
    let stated = stated(linked, problems);
    let (exprs, locals) = (
        vec![Sort::error(); body.exprs.len()],
        vec![Sort::error(); body.locals.len()],
    );
    let result = Inference {
        exprs,
        locals,
        roots: body.local_ids().map(Ref::Local).collect(),
        ..Inference::default()
    };
    let mut it = Inferrer {
        linked,
        solver: Solver::default(),
        result,
        problems,
        is_detached,
        substitutions: Vec::new(),
        replacements: Vec::new(),
        replacements_of,
    };
    for ((parameter, _), sort) in body.parameters().zip(stated.parameters) {
        it.result.locals[parameter.index()] = sort;
    }
    for unknown in body
        .local_ids()
        .filter(|&local| body[local].kind == LocalKind::Unknown)
    {
        it.result.locals[unknown.index()] = it.solver.any();
    }
    match &body.kind {
        ItemKind::Def {
            sort: Some(_),
            value,
            ..
        } => it.check(*value, &stated.sort),
        ItemKind::Def { value, .. } | ItemKind::Eval { value } => _ = it.infer(*value),
        ItemKind::Assert { assumptions, goals } => assumptions
            .iter()
            .chain(goals)
            .for_each(|&e| it.check(e, &Sort::bool())),
        ItemKind::Unify { goals } => goals.iter().for_each(|&goal| it.check(goal, &Sort::bool())),
        ItemKind::Property { claim, .. } => it.check(*claim, &Sort::bool()),
        _ => {}
    }
    it.finish()
}

impl<'a> Inferrer<'a> {
    fn finish(mut self) -> Inference {
        let waiting = std::mem::take(&mut self.substitutions);
        let waiting: Vec<_> = waiting
            .into_iter()
            .filter(|&parts| !self.settle_substitution(parts, false))
            .collect();
        // Each of these steps guesses, and so comes after all that is known for sure.
        self.fit_replacements();
        waiting
            .into_iter()
            .for_each(|parts| _ = self.settle_substitution(parts, true));
        self.fit_replacements();
        self.solver.default_atoms();
        self.fit_replacements();
        self.result.open_replacements = self.open_replacements();

        let (body, mut known) = (self.linked.body, FxHashMap::default());
        for sort in self
            .result
            .exprs
            .iter_mut()
            .chain(&mut self.result.locals)
            .filter(|sort| sort.has_variable())
        {
            *sort = self
                .solver
                .resolve(sort, &mut known, &mut |variable, _| variable.clone());
        }
        if let ItemKind::Def {
            is_function: false,
            sort: None,
            value,
            ..
        } = body.kind
        {
            let mut generics = body.sort_parameters().len();
            let sort = self.solver.resolve(
                self.result.of_expr(value),
                &mut FxHashMap::default(),
                &mut |_, _| {
                    generics += 1;
                    Sort::new(Head::Parameter(generics as u32 - 1, "_".into()), [])
                },
            );
            self.result.generalized = Some(Signature {
                generics,
                ..Signature::plain(sort)
            });
        }
        self.result
    }

    fn infer(&mut self, expr: ExprId) -> Sort {
        let sort = self.solver.any();
        self.check(expr, &sort);
        sort
    }

    fn infer_atom(&mut self, expr: ExprId) -> Sort {
        let sort = self.solver.any_atom();
        self.check(expr, &sort);
        sort
    }

    fn check(&mut self, expr: ExprId, expected: &Sort) {
        self.result.exprs[expr.index()] = expected.clone();
        deep(|| self.check_form(expr, expected));
    }

    /// Branches or operands that are all wrong in the same way are one mistake.
    fn check_alike(&mut self, exprs: impl IntoIterator<Item = ExprId>, expected: &Sort) {
        let (start, mut count, mut are_all_wrong) = (self.problems.len(), 0, true);
        for expr in exprs {
            self.check(expr, expected);
            count += 1;
            let range = self.linked.body[expr].range;
            let found = &self.problems[start..];
            are_all_wrong &= found.len() == count
                && found[count - 1].range == range
                && found[count - 1].message == found[0].message;
        }
        if are_all_wrong {
            self.problems.truncate(start + 1);
        }
    }

    fn check_form(&mut self, expr: ExprId, expected: &Sort) {
        let body = self.linked.body;
        let range = body[expr].range;
        match body[expr].kind {
            Expr::Missing | Expr::Lambda(..) | Expr::Apply(..) | Expr::RecursiveLet(..) => {
                self.give_up(&[], expected)
            }
            Expr::Name(name) => {
                let sort = self.sort_of_name(name, range);
                self.agree(range, expected, &sort);
            }
            Expr::Literal(ref literal) => self.agree(range, expected, &literal_sort(literal)),
            Expr::Call(name, ref arguments) => self.call(range, name, arguments, expected),
            Expr::Construct(name, ref arguments) => {
                match self.fields(range, name, arguments.len(), expected) {
                    Some(fields) => arguments
                        .iter()
                        .zip(fields.iter())
                        .for_each(|(&it, field)| self.check(it, field)),
                    None => self.give_up(arguments, expected),
                }
            }
            Expr::Tuple(ref parts) => {
                let sorts = self.parts(range, expected, Head::Tuple, parts.len());
                parts
                    .iter()
                    .zip(sorts.arguments())
                    .for_each(|(&part, sort)| self.check(part, sort));
            }
            Expr::List(ref elements) => {
                let list = self.parts(range, expected, Head::List, 1);
                elements
                    .iter()
                    .for_each(|&element| self.check(element, &list.arguments()[0]));
            }
            Expr::Ascribe(inner, sort) => {
                let sort = written(self.linked, sort, self.problems);
                self.agree(range, expected, &sort);
                self.check(inner, &sort);
            }
            Expr::Match(scrutinee, ref arms) => self.arms(scrutinee, arms, expected),
            Expr::Let(pattern, source, result) => self.arms(source, &[(pattern, result)], expected),
            Expr::If(condition, then, otherwise) => {
                self.check(condition, &Sort::bool());
                self.check_alike([then, otherwise], expected);
            }
            Expr::New(atom, result) => {
                self.result.locals[atom.index()] = match body[atom].kind {
                    LocalKind::New(Some(sort)) => {
                        written_atom_sort(self.linked, sort, self.problems)
                    }
                    _ => self.solver.any_atom(),
                };
                self.check(result, expected);
            }
            Expr::Binary(operator, left, right) => {
                self.binary(range, operator, [left, right], expected)
            }
            Expr::Not(operand) => {
                self.operation(range, &[operand], &Sort::bool(), &Sort::bool(), expected)
            }
            Expr::Negate(operand) => {
                self.operation(range, &[operand], &Sort::int(), &Sort::int(), expected)
            }
            Expr::Swap(a, b, operand) => {
                let atoms = self.infer_atom(a);
                self.check(b, &atoms);
                self.check(operand, expected);
            }
            Expr::Abstraction(binder, inner) => {
                let sort = self.parts(range, expected, Head::Abstraction, 2);
                self.binder(binder, &sort.arguments()[0]);
                self.check(inner, &sort.arguments()[1]);
            }
            Expr::Concrete(abstraction, atom) => {
                let atoms = self.solver.any_atom();
                self.check(
                    abstraction,
                    &Sort::new(Head::Abstraction, [atoms.clone(), expected.clone()]),
                );
                self.check(atom, &atoms);
            }
            Expr::Substitute(operand, atom, replacement) => {
                self.check(operand, expected);
                self.infer_atom(atom);
                self.infer(replacement);
                if !self.settle_substitution((expr, atom, replacement), false) {
                    self.substitutions.push((expr, atom, replacement));
                }
            }
        }
    }

    fn agree(&mut self, range: TextRange, expected: &Sort, found: &Sort) {
        if !self.solver.unify(expected, found) {
            let [expected, found] = [expected, found].map(|sort| self.solver.describe(sort));
            let hint = if expected == found {
                ": two different sorts have one name"
            } else {
                ""
            };
            self.mismatch(range, format!("expected {expected}, found {found}{hint}"));
        }
    }

    fn mismatch(&mut self, range: TextRange, message: String) {
        self.problems
            .push(Problem::new(Code::SortMismatch, range, message));
    }

    /// After a mistake: looks inside `parts`, and lets nothing more follow from it.
    fn give_up(&mut self, parts: &[ExprId], expected: &Sort) {
        if !self.solver.is_atom(expected) {
            self.solver.unify(expected, &Sort::error());
        }
        parts.iter().for_each(|&part| _ = self.infer(part));
    }

    /// A sort with this head and this many arguments, which is the expected one if that fits.
    fn parts(&mut self, range: TextRange, expected: &Sort, head: Head, count: usize) -> Sort {
        let known = self.solver.shallow(expected);
        if *known.head() == head && known.arguments().len() == count {
            return known;
        }
        let is_binder = |index| index == 0 && head == Head::Abstraction;
        let parts = (0..count).map(|index| {
            if is_binder(index) {
                self.solver.any_atom()
            } else {
                self.solver.any()
            }
        });
        let sort = Sort::new(head.clone(), parts);
        self.agree(range, expected, &sort);
        sort
    }

    fn instance(&mut self, signature: &Signature) -> Vec<Sort> {
        (0..signature.generics).map(|_| self.solver.any()).collect()
    }

    fn sort_of_name(&mut self, name: Ref, range: TextRange) -> Sort {
        let link = match name {
            Ref::Local(local) => return self.result.of_local(local).clone(),
            Ref::Global(mention) => self.linked.link(mention),
        };
        if let Some(decl) = link.decl().filter(|decl| decl.kind != DeclKind::Function) {
            let signature = signature(self.linked.db, decl.item);
            return signature.sort.instantiate(&self.instance(signature));
        }
        if let Link::Decl(_) | Link::Builtin(_) = link {
            let name = self.linked.body.name_of(name);
            self.mismatch(
                range,
                format!(
                    "`{name}` is a function, which is not a value: call it, as in `{name}(..)`"
                ),
            );
        }
        Sort::error()
    }

    fn call(&mut self, range: TextRange, name: Ref, arguments: &[ExprId], expected: &Sort) {
        let link = if let Ref::Global(mention) = name {
            Some(self.linked.link(mention))
        } else {
            None
        };
        let (parameters, result) = match link {
            Some(Link::Decl(decl)) if decl.kind == DeclKind::Function => {
                let signature = signature(self.linked.db, decl.item);
                let instance = self.instance(signature);
                if !instance.is_empty() {
                    for generic in (self.replacements_of)(decl.item) {
                        let replacement = generic.map(|sort| sort.instantiate(&instance));
                        self.replacements.push(Placed {
                            replacement,
                            range,
                            callee: Some(name),
                        });
                    }
                }
                let parameters = signature
                    .parameters
                    .iter()
                    .map(|sort| sort.instantiate(&instance))
                    .collect();
                (parameters, signature.sort.instantiate(&instance))
            }
            Some(Link::Builtin(_)) => (
                vec![self.solver.any()],
                Sort::new(Head::List, [self.solver.any_atom()]),
            ),
            Some(Link::Decl(_)) | None => {
                self.mismatch(
                    range,
                    format!("`{}` is not a function", self.linked.body.name_of(name)),
                );
                return self.give_up(arguments, expected);
            }
            Some(_) => return self.give_up(arguments, expected),
        };
        if !self.has_arity(range, name, parameters.len(), arguments.len()) {
            return self.give_up(arguments, expected);
        }
        self.agree(range, expected, &result);
        arguments
            .iter()
            .zip(&parameters)
            .for_each(|(&argument, sort)| self.check(argument, sort));
    }

    fn has_arity(&mut self, range: TextRange, name: Ref, arity: usize, given: usize) -> bool {
        if arity != given {
            let name = self.linked.body.name_of(name);
            self.mismatch(
                range,
                format!(
                    "`{name}` takes {}, but is given {given}",
                    counted(arity, "argument")
                ),
            );
        }
        arity == given
    }

    /// The sorts for the `given` fields of a constructor, in an expression or a pattern.
    fn fields(
        &mut self,
        range: TextRange,
        name: MentionId,
        given: usize,
        expected: &Sort,
    ) -> Option<Cow<'a, [Sort]>> {
        let (signature, index) = self.linked.constructor(name)?;
        let instance = self.instance(signature);
        let mut fields = Cow::Borrowed(&signature.variants[index].fields[..]);
        if !instance.is_empty() {
            fields = fields
                .iter()
                .map(|field| field.instantiate(&instance))
                .collect();
        }
        if given == fields.len() + 1
            && fields
                .iter()
                .any(|field| *field.head() == Head::Abstraction)
        {
            let name = self.linked.name(name);
            self.mismatch(
                range,
                format!(
                    "`{name}` takes an abstraction: write a dot after the binder, as in `x. body`"
                ),
            );
            return None;
        }
        if self.has_arity(range, Ref::Global(name), fields.len(), given) {
            self.agree(range, expected, &signature.sort.instantiate(&instance));
        } else if given > fields.len() || self.linked.body.error.is_none() {
            return None;
        }
        // In a half-typed item, the fields so far still say what to complete.
        Some(fields)
    }

    fn operation(
        &mut self,
        range: TextRange,
        operands: &[ExprId],
        operand: &Sort,
        result: &Sort,
        expected: &Sort,
    ) {
        self.agree(range, expected, result);
        self.check_alike(operands.iter().copied(), operand);
    }

    fn binary(
        &mut self,
        range: TextRange,
        operator: Operator,
        operands @ [left, right]: [ExprId; 2],
        expected: &Sort,
    ) {
        use Operator::*;
        let (operand, result) = match operator {
            Implies | Or | And => (Sort::bool(), Sort::bool()),
            Less | LessEqual | Greater | GreaterEqual => (Sort::int(), Sort::bool()),
            Add | Subtract | Multiply => (Sort::int(), Sort::int()),
            Equal | NotEqual => (self.solver.any(), Sort::bool()),
            Fresh => {
                self.agree(range, expected, &Sort::bool());
                self.infer_atom(left);
                self.infer(right);
                return;
            }
            Append => {
                let list = self.parts(range, expected, Head::List, 1);
                return self.check_alike(operands, &list);
            }
            Cons => {
                let list = self.parts(range, expected, Head::List, 1);
                self.check(left, &list.arguments()[0]);
                return self.check(right, &list);
            }
        };
        self.operation(range, &operands, &operand, &result, expected);
    }

    fn binder(&mut self, binder: LocalId, expected: &Sort) {
        let (body, db) = (self.linked.body, self.linked.db);
        self.result.locals[binder.index()] = expected.clone();
        let Some(outer) = body[binder].outer().filter(|_| !(self.is_detached)(binder)) else {
            return;
        };
        let (sort, place) = match (outer, self.linked.decl(outer)) {
            (Ref::Local(local), _) => (self.result.of_local(local).clone(), None),
            (_, Some(decl)) if decl.kind == DeclKind::Atom => {
                (signature(db, decl.item).sort.clone(), Some(decl))
            }
            _ => return,
        };
        if !self.solver.is_atom(&sort) {
            return;
        }
        self.result.roots[binder.index()] = self.result.root(outer);
        if !self.solver.unify(expected, &sort) {
            let (name, found) = (&body[binder].name, self.solver.describe(&sort));
            let message = format!(
                "expected {}, but `{name}` is already an atom of sort {found}",
                self.solver.describe(expected)
            );
            let (item, range) = match (outer, place) {
                (Ref::Local(local), _) => (self.linked.item, body[local].range),
                (_, place) => place.map_or((self.linked.item, body[binder].range), |decl| {
                    (decl.item, decl.range(db))
                }),
            };
            let problem = Problem::new(Code::SortMismatch, body[binder].range, message);
            self.problems.push(problem.related(
                item,
                range,
                format!("the binder abstracts this `{name}`"),
            ));
        }
    }
}

fn literal_sort(literal: &Literal) -> Sort {
    match literal {
        Literal::Int(_) => Sort::int(),
        Literal::Bool(_) => Sort::bool(),
        Literal::String(_) => Sort::string(),
    }
}
