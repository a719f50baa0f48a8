//! Makes a property ready to be searched. That is done again only if its meaning may have changed.

use std::sync::{Arc, Mutex};

use engine::language::FunctionId;
use engine::rules::Relation;
use engine::search::{Library, Plan, Property, Report, Search};
use engine::{Code, Machine};
use hir::body::ItemKind;
use hir::sorts::{Sort, has_unknown_contents, signature};
use hir::{Db, Item, Link, Linked};
use kernel::Atom;
use rustc_hash::FxHashSet;

use super::literals::literals_in_reach;
use crate::naming::is_whole_supply;
use crate::run::runner::machine;
use crate::run::structures::Structures;
use crate::run::translate::{Translator, function_code, item_of, relation_code};
use crate::run::{may_run, written_support};
use crate::settings::fuel;

/// A property that can be searched, and what its searches have left for later.
pub(super) struct Prepared {
    pub(super) item: Item,
    pub(super) plan: Arc<Plan>,
    /// The sorts of the plan, by number.
    sorts: Vec<Sort>,
    /// The usual search, while it is under way. An edit that cancels it thus only pauses it.
    pub(super) paused: Mutex<Option<Search>>,
    /// What a longer search has found.
    pub(super) further: Mutex<Option<Arc<Report>>>,
}

/// What a property says, without the places, so that a change of layout starts no search.
#[derive(PartialEq, Eq)]
struct Claim {
    code: Arc<Code>,
    sorts: Vec<Sort>,
    upto: Option<usize>,
    /// The names that it binds or mentions.
    names: FxHashSet<String>,
}

impl Prepared {
    /// A machine that numbers sorts as the plan does.
    pub(super) fn machine<'db>(&self, db: &'db dyn Db) -> Machine<'db> {
        machine(
            Linked::new(db, self.item),
            Structures::with(db, &self.sorts),
        )
    }
}

#[salsa::tracked(no_eq)]
pub(super) fn prepared(db: &dyn Db, item: Item) -> Option<Arc<Prepared>> {
    let claim = claim(db, item).as_ref()?;
    read_sorts_in_reach(db, item);

    let written = written_support(db, item).iter();
    let (supplies, support): (Vec<Atom>, Vec<Atom>) = written.partition(|&&it| is_whole_supply(it));
    let mut taken_names = claim.names.clone();
    taken_names.extend(support.iter().map(Atom::to_string));

    let mut structures = Structures::with(db, &[]);
    let property = Property {
        claim: claim.code.clone(),
        parameters: &structures.ids(&claim.sorts),
        upto: claim.upto,
        support: &support,
        supplies: &Vec::from_iter(supplies.into_iter().map(Atom::sort)),
        taken_names,
        mentioned: literals_in_reach(db, item),
        fuel: fuel(db),
    };
    let plan = Plan::new(property, &mut structures, &Program(db));
    Some(Arc::new(Prepared {
        item,
        plan: Arc::new(plan),
        sorts: structures.into_sorts(),
        paused: Mutex::default(),
        further: Mutex::default(),
    }))
}

/// The code of a program.
struct Program<'db>(&'db dyn Db);

impl Library for Program<'_> {
    fn function(&self, id: FunctionId) -> &Code {
        function_code(self.0, item_of(id))
    }

    fn relation(&self, id: FunctionId) -> &Relation {
        relation_code(self.0, item_of(id))
    }
}

/// There is none for an item that is no property, or may not run.
#[salsa::tracked]
fn claim(db: &dyn Db, item: Item) -> Option<Claim> {
    let linked = Linked::new(db, item);
    let ItemKind::Property { upto, claim } = linked.body.kind else {
        return None;
    };

    let inference = linked.inference();
    let parameters = linked.body.parameters.iter();
    let sorts = parameters.map(|parameter| inference.of_local(parameter.local).clone());
    let sorts: Vec<Sort> = sorts.collect();
    let is_unknown = |sort: &Sort| sort.has_error() || has_unknown_contents(db, sort);
    if !may_run(db, item) || sorts.iter().any(is_unknown) {
        return None;
    }

    let locals = linked.body.locals.values().map(|it| it.name.to_string());
    let mentions = linked.outline.mentions.values();
    Some(Claim {
        code: Arc::new(Translator::new(linked).compile(claim)),
        sorts,
        upto,
        names: locals
            .chain(mentions.map(|it| it.key.name.to_string()))
            .collect(),
    })
}

/// A search for a derivation asks for sorts as it goes. A paused one would not ask again, so they
/// are all read here, to make the plan depend on them.
fn read_sorts_in_reach(db: &dyn Db, property: Item) {
    let mut seen = FxHashSet::from_iter([property]);
    let mut unvisited = vec![property];
    while let Some(item) = unvisited.pop() {
        let used = sorts_and_uses(db, item).used.iter();
        unvisited.extend(used.filter(|&&it| seen.insert(it)));
    }
}

/// The sorts within an item, and the items that it names.
#[derive(PartialEq, Eq)]
struct SortsAndUses {
    sorts: Vec<Sort>,
    used: Vec<Item>,
}

#[salsa::tracked]
fn sorts_and_uses(db: &dyn Db, item: Item) -> SortsAndUses {
    let linked = Linked::new(db, item);
    let locals = linked.body.local_ids();
    let mut sorts: Vec<Sort> = locals
        .map(|it| linked.inference().of_local(it).clone())
        .collect();
    for variant in &signature(db, item).variants {
        sorts.extend_from_slice(&variant.fields);
        sorts.push(Sort::atom());
    }

    let named = linked.links.values().filter_map(Link::decl);
    let rules = item.rules(db).iter().copied();
    let used = named.map(|decl| decl.item).chain(rules).collect();
    SortsAndUses { sorts, used }
}
