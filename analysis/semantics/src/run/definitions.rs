//! Tells the engine's search for derivations about relations and sorts.

use std::cell::RefCell;

use engine::Place;
use engine::language::{FunctionId, Variable};
use engine::rules::{Definitions, Instance, Relation, SortsOfUnknowns};
use engine::search::{SortId, Sorts, Structure};
use hir::Linked;
use hir::body::{Expr, ExprId, LocalId, id_at};
use hir::sorts::{Head, Sort, can_hold, signature};
use kernel::{Atom, AtomSort, Name};
use rustc_hash::FxHashMap;

use super::inhabitants::Inhabitants;
use super::structures::Structures;
use super::translate::{item_of, local_of, relation_code};
use super::written_support;
use crate::naming::{is_whole_supply, sort_of_atom, whole_supply};

/// The program around the item that is being run.
pub(super) struct Program<'db> {
    linked: Linked<'db>,
    structures: RefCell<Structures<'db>>,
    inhabitants: RefCell<Inhabitants<'db>>,
    instances: RefCell<Instances>,
    /// In a query for what a term reduces to: the sort of its one unknown, which is no local.
    reduct: Option<Sort>,
    /// The atoms that such a query depends on.
    more_atoms: Vec<Atom>,
}

/// The sorts that generic relations have been used at.
#[derive(Default)]
struct Instances {
    /// Those of each instance but [`Instance::OPEN`].
    arguments: Vec<Vec<Sort>>,
    by_arguments: FxHashMap<Vec<Sort>, Instance>,
    by_call: FxHashMap<(Place, Instance), Instance>,
}

impl Instances {
    /// `sort`, which is written in a rule, as it is in this `instance` of the rule.
    fn apply(&self, instance: Instance, sort: &Sort) -> Sort {
        match instance.0.checked_sub(1) {
            Some(index) => sort.instantiate(&self.arguments[index as usize]),
            None => sort.clone(),
        }
    }
}

impl<'db> Program<'db> {
    /// What the unknown of such a query is called.
    pub(super) const REDUCT: &'static str = "?N";

    pub(super) fn new(linked: Linked<'db>, structures: Structures<'db>) -> Program<'db> {
        Program {
            linked,
            structures: RefCell::new(structures),
            inhabitants: RefCell::new(Inhabitants::new(linked.db)),
            instances: RefCell::default(),
            reduct: None,
            more_atoms: Vec::new(),
        }
    }

    pub(super) fn with_reduct(self, sort: Sort, more_atoms: Vec<Atom>) -> Program<'db> {
        Program {
            reduct: Some(sort),
            more_atoms,
            ..self
        }
    }

    /// The sort of the unknown of the query, if `function` is one for what a term reduces to.
    fn sort_of_reduct(&self, function: FunctionId) -> Option<&Sort> {
        self.reduct
            .as_ref()
            .filter(|_| item_of(function) == self.linked.item)
    }

    fn sort(&self, id: SortId) -> Sort {
        self.structures.borrow().sort(id).clone()
    }

    fn local(&self, function: FunctionId, variable: Variable) -> (Linked<'db>, LocalId) {
        let inside = Linked::new(self.linked.db, item_of(function));
        (inside, local_of(inside.body, variable))
    }

    fn written_support(&self) -> impl Iterator<Item = Atom> {
        let db = self.linked.db;
        let written = written_support(db, self.linked.item.group(db)[0]);
        let more = self.more_atoms.iter().filter(|it| !written.contains(it));
        written.iter().chain(more).copied()
    }

    /// The sort arguments of the relation that is named at `call`.
    fn sort_arguments(&self, call: Place) -> Vec<Sort> {
        let inside = Linked::new(self.linked.db, item_of(call.function));
        let inference = inside.inference();
        let expr: ExprId = id_at(call.site.0 as usize);
        let (name, given): (_, Vec<&Sort>) = match &inside.body[expr].kind {
            Expr::Call { callee, arguments } => (
                *callee,
                arguments.iter().map(|&it| inference.of_expr(it)).collect(),
            ),
            Expr::Name(name) => (*name, inference.of_expr(expr).arguments().iter().collect()),
            _ => unreachable!("no other form names a relation"),
        };

        let relation = inside
            .decl(name)
            .expect("an item runs only if its names are known");
        let signature = signature(inside.db, relation.item);
        let mut arguments = vec![Sort::atom(); signature.generics];
        let mut unvisited: Vec<(&Sort, &Sort)> = signature.parameters.iter().zip(given).collect();
        while let Some((stated, found)) = unvisited.pop() {
            if let Head::Parameter(index, _) = *stated.head() {
                arguments[index as usize] = found.clone();
            } else if stated.has_parameter() {
                unvisited.extend(stated.arguments().iter().zip(found.arguments()));
            }
        }
        arguments
    }
}

impl<'db> Definitions<'db> for Program<'db> {
    fn relation(&self, id: FunctionId) -> &'db Relation {
        relation_code(self.linked.db, item_of(id))
    }
}

impl SortsOfUnknowns for Program<'_> {
    fn sort_of(&self, function: FunctionId, variable: Variable, instance: Instance) -> SortId {
        if let Some(sort) = self.sort_of_reduct(function) {
            return self.structures.borrow_mut().id(sort);
        }
        let (inside, local) = self.local(function, variable);
        let sort = self
            .instances
            .borrow()
            .apply(instance, inside.inference().of_local(local));
        self.structures.borrow_mut().id(&sort)
    }

    fn name_of(&self, function: FunctionId, variable: Variable) -> Name {
        if self.sort_of_reduct(function).is_some() {
            return Program::REDUCT.into();
        }
        let (inside, local) = self.local(function, variable);
        inside.body[local].name.as_str().into()
    }

    fn instance_at(&self, call: Place, caller: Instance) -> Instance {
        let instances = &mut *self.instances.borrow_mut();
        if let Some(&known) = instances.by_call.get(&(call, caller)) {
            return known;
        }

        let written = self.sort_arguments(call);
        let arguments: Vec<Sort> = written
            .iter()
            .map(|it| instances.apply(caller, it))
            .collect();
        let instance = *instances
            .by_arguments
            .entry(arguments.clone())
            .or_insert_with(|| {
                instances.arguments.push(arguments);
                Instance(instances.arguments.len() as u32)
            });
        instances.by_call.insert((call, caller), instance);
        instance
    }

    fn structure(&self, id: SortId) -> Option<Structure> {
        let structure = match self.sort(id).head() {
            Head::Parameter(..) => return None,
            // Nothing says which sort this is, so any will do.
            Head::Variable(_) => Structure::Atom(AtomSort::DEFAULT),
            _ => self.structures.borrow_mut().structure(id),
        };
        Some(match structure {
            Structure::Data(mut variants) => {
                variants.retain(|variant| variant.fields.iter().all(|&it| self.has_values(it)));
                Structure::Data(variants)
            }
            other => other,
        })
    }

    fn is_endless(&self, sort: SortId) -> bool {
        self.inhabitants.borrow_mut().is_endless(&self.sort(sort))
    }

    fn has_values(&self, sort: SortId) -> bool {
        self.inhabitants.borrow_mut().has_values(&self.sort(sort))
    }

    fn can_hold(&self, sort: SortId, atoms: AtomSort) -> bool {
        can_hold(
            self.linked.db,
            &self.sort(sort),
            sort_of_atom(whole_supply(atoms)),
        )
    }

    fn support(&self) -> Vec<Atom> {
        let atoms = self.written_support();
        atoms.filter(|&atom| !is_whole_supply(atom)).collect()
    }

    fn uses_supply(&self, sort: AtomSort) -> bool {
        self.written_support().any(|it| it == whole_supply(sort))
    }

    fn is_taken(&self, name: &str) -> bool {
        let Linked { outline, body, .. } = self.linked;
        let mut mentions = outline.mentions.iter();
        mentions.any(|(id, it)| it.key.name == name && self.linked.link(id).decl().is_some())
            || (name.starts_with('?') && body.locals.values().any(|it| it.name == name))
            || self
                .written_support()
                .any(|atom| atom.name().as_str() == name)
    }
}
