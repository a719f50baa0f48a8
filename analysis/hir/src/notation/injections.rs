//! Which sorts may stand for a sort in a quotation, and by what they are put into it.

use std::sync::Arc;

use syntax::deep;

use super::declared::Notation;
use super::shape::Shape;
use crate::db::Db;
use crate::sorts::{Head, Sort, Variant, variants};

/// Lets a value of one sort stand for one of another.
#[derive(Debug, PartialEq, Eq)]
pub struct Injection {
    /// It has one hole.
    pub head: Shape,
    pub from: Sort,
    pub into: Sort,
}

/// A chain of injections.
#[derive(Debug, PartialEq, Eq)]
pub struct Route {
    pub innermost: Arc<Injection>,
    outer: Option<Arc<Route>>,
}

/// The routes into one sort. Of those from the same sort, two are enough to show an ambiguity.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Routes(Vec<Arc<Route>>);

impl Injection {
    pub(super) fn of(notation: &Notation) -> Injection {
        Injection {
            head: notation.head.clone(),
            from: notation.holes[0].sort.clone(),
            into: notation.sort.clone(),
        }
    }
}

impl Route {
    /// Innermost first.
    pub fn injections(&self) -> impl Iterator<Item = &Injection> {
        let routes = std::iter::successors(Some(self), |it| it.outer.as_deref());
        routes.map(|it| &*it.innermost)
    }
}

impl Routes {
    /// The `declared` injections form no circle.
    pub(super) fn into(db: &dyn Db, declared: &[Arc<Injection>], sort: &Sort) -> Routes {
        let mut routes = Routes::default();
        let mut unvisited: Vec<(Sort, Option<Arc<Route>>)> = vec![(sort.clone(), None)];
        while let Some((sort, outer)) = unvisited.pop() {
            for innermost in direct(db, declared, &sort) {
                if routes.from(&innermost.from).nth(1).is_none() {
                    let from = innermost.from.clone();
                    let outer = outer.clone();
                    let route = Arc::new(Route { innermost, outer });
                    routes.0.push(route.clone());
                    unvisited.push((from, Some(route)));
                }
            }
        }
        routes
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Those that start at `sort`.
    pub fn from<'a>(&'a self, sort: &Sort) -> impl Iterator<Item = &'a Arc<Route>> {
        self.0
            .iter()
            .filter(|it| may_be_same(&it.innermost.from, sort))
    }

    /// The sorts that they start at.
    pub fn sources(&self) -> impl Iterator<Item = &Sort> {
        self.0.iter().map(|it| &it.innermost.from)
    }
}

/// The injections into `sort` itself, each once.
fn direct(db: &dyn Db, declared: &[Arc<Injection>], sort: &Sort) -> Vec<Arc<Injection>> {
    let implied = variable_constructors(db, sort).into_iter().map(|variant| {
        Arc::new(Injection {
            from: variant.fields[0].clone(),
            into: sort.clone(),
            head: Shape::Construct {
                constructor: variant.constructor,
                name: variant.name,
                fields: vec![Shape::Hole(0)],
            },
        })
    });
    let declared = declared.iter().filter(|it| it.into == *sort).cloned();

    let mut found: Vec<Arc<Injection>> = Vec::new();
    for injection in declared.chain(implied) {
        let head = injection.head.without_ascription();
        if found.iter().all(|it| it.head.without_ascription() != head) {
            found.push(injection);
        }
    }
    found
}

/// The constructors that a substitution replaces: each is the only one of `sort` whose one field is
/// an atom of its sort.
pub fn variable_constructors(db: &dyn Db, sort: &Sort) -> Vec<Variant> {
    if !matches!(sort.head(), Head::Data(..)) {
        return Vec::new();
    }
    let mut found = variants(db, sort);
    found.retain(|it| matches!(&it.fields[..], [only] if only.as_atom_sort().is_some()));
    let fields: Vec<Sort> = found.iter().map(|it| it.fields[0].clone()).collect();
    found.retain(|it| {
        fields
            .iter()
            .filter(|&field| *field == it.fields[0])
            .count()
            == 1
    });
    found
}

/// Whether two sorts agree wherever both are known.
pub fn may_be_same(one: &Sort, other: &Sort) -> bool {
    if one == other || one.is_open() || other.is_open() {
        return true;
    }
    let mut parts = one.arguments().iter().zip(other.arguments());
    !(one.is_ground() && other.is_ground())
        && one.head() == other.head()
        && one.arguments().len() == other.arguments().len()
        && deep(|| parts.all(|(one, other)| may_be_same(one, other)))
}
