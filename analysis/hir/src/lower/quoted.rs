//! The second step for an item with quotations.
//!
//! A reading may need sorts that only inference finds, and inference needs a body. So the item is
//! lowered with what is known, inferred loosely, and lowered again with what that has shown. Where
//! all sorts are known beforehand, one walk is enough.

use std::sync::Arc;

use syntax::ast::{self, AstNode};
use syntax::notation::Unknowns;
use syntax::{Node, NodeKind, TextSize, Tree};

use super::quoting::{Findings, Learned, Loose, Quoting};
use super::{Lowered, lower_with_links};
use crate::body::{Expr, ExprId, ItemKind, Pattern};
use crate::db::Db;
use crate::item::{Item, Uses};
use crate::linked::Linked;
use crate::notation::{Grammar, Route, grammar_of, may_be_same, variable_constructors};
use crate::sorts::{Inference, LooseKind, LoosePlace, LooseSorts, Sort, infer_loosely, signature};

/// Each round may find the sort of a pattern, whose variables give that of a later quotation.
const MOST_ROUNDS: usize = 8;

#[salsa::tracked]
pub(super) fn quoted_body(db: &dyn Db, item: Item) -> Lowered {
    let uses = item.uses(db).as_deref();
    let may_ask = |other: Item| {
        uses.is_none_or(|uses| uses.items.contains(&other)) || states_its_sort(db, other)
    };
    let mut lowered = lower_quoting(Linked::unread(db, item), item.tree(db), &may_ask);

    // The item has its place among the others by `uses`, which more sorts can only narrow.
    if let Some(uses) = uses
        && lowered.outline.error.is_none()
        && !lowered
            .linked(db, item)
            .dependencies()
            .all(|it| uses.items.contains(&it))
    {
        let message = "the sort of a constant changes what this calls: state that sort";
        lowered.fail(message);
    }
    lowered.findings = Findings::default();
    lowered
}

/// What `item` depends on, found without the sorts that depend on that in turn.
#[salsa::tracked]
pub(crate) fn uses_of(db: &dyn Db, item: Item) -> Arc<Uses> {
    let lowered = lower_quoting(Linked::unread(db, item), item.tree(db), &|other| {
        states_its_sort(db, other)
    });
    let linked = lowered.linked(db, item);
    let mut items: Vec<Item> = linked.dependencies().collect();
    let mut concluded = linked
        .outline
        .concluded()
        .and_then(|it| linked.link(it).decl());

    if linked.outline.error.is_some() {
        let text: String = item.tree(db).root().leaves().map(|it| it.text).collect();
        let grammar = grammar_of(db, item.notations(db));
        if lowered.findings.has_ambiguity {
            items.extend(Linked::unread(db, item).dependencies());
            items.extend(grammar.callees_spelled_in(&text).map(|it| it.item));
        }
        // A rule that is half typed still belongs to its relation, which must not run without it.
        if linked.body.as_rule().is_some() && concluded.is_none() {
            let below_bar = text
                .rsplit("---")
                .next()
                .and_then(|it| it.rsplit("───").next());
            concluded = grammar.likeliest_relation(below_bar.unwrap_or_default());
            items.extend(concluded.map(|it| it.item));
        }
    }
    Arc::new(Uses { items, concluded })
}

fn states_its_sort(db: &dyn Db, item: Item) -> bool {
    !Linked::unread(db, item).body.leaves_sort_unstated()
}

/// `unread` is what the first step has made of `tree`.
pub(super) fn lower_quoting(
    unread: Linked<'_>,
    tree: &Tree,
    may_ask: &dyn Fn(Item) -> bool,
) -> Lowered {
    let Linked { db, item, .. } = unread;
    let stated = (!unread.body.leaves_sort_unstated()).then(|| signature(db, item));
    let grammar = grammar_of(db, item.notations(db));
    let lower = |learned: &Learned| {
        let quoting = Quoting {
            db,
            grammar,
            unknowns: match unread.body.kind {
                ItemKind::Assert { .. } | ItemKind::Unify { .. } | ItemKind::Query(_) => {
                    Unknowns::Allowed
                }
                _ => Unknowns::Absent,
            },
            parameters: stated.map_or(&[], |it| &it.parameters),
            may_ask,
            learned,
        };
        lower_with_links(db, unread.outline, unread.links, tree, Some(quoting))
    };

    let mut learned = Learned::default();
    learned
        .expected
        .extend(evident_sorts(tree, stated.map(|it| &it.sort)));
    let mut lowered = lower(&learned);
    for round in 1..=MOST_ROUNDS {
        if lowered.findings.loose.is_empty() {
            break;
        }
        let known = learned.expected.len();
        learn(
            db,
            grammar,
            lowered.linked(db, item),
            &lowered.findings.loose,
            may_ask,
            &mut learned,
        );

        let is_settled = learned.expected.len() == known || round == MOST_ROUNDS;
        if !is_settled {
            learned.routes.clear();
        } else if learned.routes.is_empty() {
            break;
        }
        lowered = lower(&learned);
        if is_settled {
            break;
        }
    }
    lowered
}

/// The quotations that are a whole value or goal, each with the sort that is expected of it.
fn evident_sorts(tree: &Tree, stated: Option<&Sort>) -> Vec<(TextSize, Sort)> {
    let root = tree.root();
    let sort = match root.kind() {
        NodeKind::DefItem | NodeKind::EvalItem => stated.cloned().unwrap_or_else(Sort::error),
        _ => Sort::bool(),
    };
    let conclusion = ast::RuleItem::cast(root).and_then(|it| it.conclusion());
    let parents = std::iter::once(root).chain(conclusion.map(AstNode::node));
    let children = parents.flat_map(Node::elements).filter_map(|it| it.node());
    let quotations = children.filter(|it| it.kind() == NodeKind::Quotation);
    quotations
        .map(|it| (it.range().start(), sort.clone()))
        .collect()
}

/// Infers the body that has the `loose` phrases, and notes what that shows of them.
fn learn(
    db: &dyn Db,
    grammar: &Grammar,
    linked: Linked<'_>,
    loose: &[Loose],
    may_ask: &dyn Fn(Item) -> bool,
    learned: &mut Learned,
) {
    let places: Vec<&LoosePlace> = loose.iter().map(|it| &it.place).collect();
    let routes_into = |sort: &Sort| grammar.routes_into(db, sort);
    let (inference, sorts) = infer_loosely(linked, &places, may_ask, &routes_into);

    for (loose, LooseSorts { own, expected }) in loose.iter().zip(sorts) {
        let routes = match loose.place.kind {
            LooseKind::Replacement { atom, .. } => {
                routes_of_replacement(db, grammar, &inference, atom, &own)
            }
            _ if may_be_same(&own, &expected) => Vec::new(),
            _ => routes_into(&expected).from(&own).cloned().collect(),
        };

        let has_failed = own.has_error() || is_missing(linked, loose.place.kind);
        let misfits =
            routes.is_empty() && !may_be_same(&own, &expected) && loose.place.own.is_some();
        if let Some(start) = loose.quotation
            && (has_failed || misfits)
            && !expected.is_open()
        {
            learned.expected.insert(start, expected);
        }
        if !routes.is_empty() {
            learned.routes.insert(loose.range, routes);
        }
    }
}

fn is_missing(linked: Linked<'_>, place: LooseKind) -> bool {
    match place {
        LooseKind::Expr(expr) => linked.body[expr].kind == Expr::Missing,
        // A `_` that is written is never loose.
        LooseKind::Pattern(pattern) => linked.body[pattern].kind == Pattern::Wildcard,
        LooseKind::Replacement { .. } => false,
    }
}

/// The ways from `own` into a sort that has variables like `atom`, unless it is one already.
fn routes_of_replacement(
    db: &dyn Db,
    grammar: &Grammar,
    inference: &Inference,
    atom: ExprId,
    own: &Sort,
) -> Vec<Arc<Route>> {
    let atoms = inference.of_expr(atom);
    let has_variables = |sort: &Sort| {
        let mut constructors = variable_constructors(db, sort).into_iter();
        constructors.any(|it| may_be_same(&it.fields[0], atoms))
    };
    if own.is_open() || own.as_atom_sort().is_some() || has_variables(own) {
        return Vec::new();
    }

    let mut routes = Vec::new();
    for sort in grammar
        .sorts_with_variables()
        .filter(|it| has_variables(it))
    {
        routes.extend(grammar.routes_into(db, sort).from(own).cloned());
    }
    routes
}
