//! What the live view shows for the cursor.

use hir::body::ItemKind;
use hir::sorts::Sort;
use hir::{Decl, FilePosition, Item};
use kernel::Value;
use semantics::{Drawn, Formula, Piece, PieceKind, Semantics};
use syntax::{Language, TextRange, TextSize};

use super::content::LARGEST_VALUE;
use super::formulas::listed_apart;
use super::graph::{DEFAULT_MOST_NODES, Graph, Stepper, steppers};
use crate::caches::Caches;
use crate::common::describe::{derivation_trees, trees_of};
use crate::features::diagnostics::{is_being_searched, searched};
use crate::features::inlay_hints::Unsearched;

/// What the user has chosen in a reduction graph.
#[derive(Clone)]
pub struct FocusChoice {
    /// The name of the relation or the function.
    pub relation: Option<String>,
    /// The nodes that were clicked, in order.
    pub expanded: Vec<usize>,
    /// How many nodes there are before any click.
    pub most_nodes: usize,
}

/// Derivations or a graph, for one item.
pub(super) struct Focus<'a> {
    pub(super) item: Item,
    pub(super) picture: Picture<'a>,
}

/// What a focus shows.
pub(super) enum Picture<'a> {
    Derivations(&'a [Drawn]),
    Counterexample {
        case: Formula,
        drawings: Vec<Drawn>,
    },
    /// With all the relations that there are to choose from.
    Graph(Graph, Vec<Decl>),
}

impl Default for FocusChoice {
    fn default() -> FocusChoice {
        FocusChoice {
            relation: None,
            expanded: Vec::new(),
            most_nodes: 8,
        }
    }
}

impl FocusChoice {
    /// For a page, where nothing can be clicked.
    pub(super) fn whole_graph() -> FocusChoice {
        FocusChoice {
            most_nodes: DEFAULT_MOST_NODES,
            ..FocusChoice::default()
        }
    }
}

pub(super) fn focus<'a>(
    sema: &'a Semantics,
    caches: &Caches,
    position: FilePosition,
    choice: &FocusChoice,
    unsearched: Unsearched,
) -> Option<Focus<'a>> {
    let (item, offset) = sema.item_at(position)?;
    let picture = sema.contained(|| match sema.body(item).kind {
        ItemKind::Property { .. }
            if unsearched == Unsearched::SaySo && is_being_searched(sema, caches, item) =>
        {
            None
        }
        ItemKind::Property { .. } => counterexample(sema, caches, item),
        ItemKind::Query(_) | ItemKind::Assert { .. } if !sema.drawings(item).is_empty() => {
            Some(Picture::Derivations(sema.drawings(item)))
        }
        ItemKind::Def {
            is_function: false, ..
        }
        | ItemKind::Eval { .. }
        | ItemKind::Assert { .. } => graph(sema, item, offset, choice),
        _ => None,
    });
    Some(Focus {
        item,
        picture: picture.ok()??,
    })
}

/// The derivations for `position` as text, or why there are none.
pub(crate) fn derivation_text(
    sema: &Semantics,
    caches: &Caches,
    position: FilePosition,
) -> Option<String> {
    let (item, _) = sema.item_at(position)?;
    let text = sema.contained(|| {
        if let ItemKind::Property { .. } = sema.body(item).kind {
            let searched = searched(sema, caches, item)?;
            let derived = sema.derivations_in_case(item, searched.counterexample.as_ref()?);
            return Some(format!(
                "{}\n\n{}",
                searched.problems.last()?.message,
                trees_of(&derived, usize::MAX)
            ));
        }
        let failures = sema
            .drawings(item)
            .iter()
            .filter_map(|it| it.failure.clone());
        let parts: Vec<String> = std::iter::once(derivation_trees(sema, item, usize::MAX))
            .chain(failures)
            .collect();
        Some(parts.join("\n\n"))
    });
    Some(text.ok()??.trim().to_owned()).filter(|it| !it.is_empty())
}

fn counterexample<'a>(sema: &Semantics, caches: &Caches, property: Item) -> Option<Picture<'a>> {
    let searched = searched(sema, caches, property)?;
    let values = searched.counterexample.as_ref()?;
    let body = sema.body(property);
    let mut printer = sema.printer(property, LARGEST_VALUE);
    let mut case = Vec::new();
    for (parameter, value) in body.parameters.iter().zip(values) {
        let name = vec![Piece::new(
            PieceKind::Variable,
            body[parameter.local].name.clone(),
        )];
        let sort = sema.inference(property).of_local(parameter.local);
        case.push(Piece::between(
            name,
            "=",
            printer.formula(value, Some(sort)),
        ));
    }
    Some(Picture::Counterexample {
        case: listed_apart(case),
        drawings: sema.drawings_in_case(property, values),
    })
}

fn graph<'a>(
    sema: &Semantics,
    item: Item,
    offset: TextSize,
    choice: &FocusChoice,
) -> Option<Picture<'a>> {
    let explored = |stepper: Stepper, term: Value| {
        Graph::explore(
            sema,
            item,
            stepper,
            term,
            choice.most_nodes,
            &choice.expanded,
        )
    };
    if sema.outline(item).language == Language::Lam {
        return Some(Picture::Graph(
            explored(Stepper::Beta, sema.lambda_term(item)?),
            Vec::new(),
        ));
    }

    let all = steppers(sema, item);
    let for_sort = |sort: &Sort| -> Vec<Decl> {
        all.iter()
            .copied()
            .filter(|&it| sema.reduced_sort(it) == Some(sort))
            .collect()
    };
    let (term, sort) = term_at(sema, item, offset, |sort| !for_sort(sort).is_empty())?;
    let offered = for_sort(sort);
    let is_chosen = |decl: &&Decl| choice.relation.as_deref() == Some(&decl.key(sema.db()).name);
    let chosen = *offered.iter().find(is_chosen).unwrap_or(&offered[0]);
    Some(Picture::Graph(explored(Stepper::By(chosen), term), offered))
}

/// The largest closed term around `offset` whose sort `reduces`, or else the value of the item.
fn term_at(
    sema: &Semantics,
    item: Item,
    offset: TextSize,
    reduces: impl Fn(&Sort) -> bool,
) -> Option<(Value, &Sort)> {
    if !sema.may_run(item) {
        return None;
    }
    let body = sema.body(item);
    let inference = sema.inference(item);
    let denotations = sema.denotations(item);
    let mut around: Vec<_> = body.exprs_around(TextRange::empty(offset)).collect();
    around.retain(|&expr| reduces(inference.of_expr(expr)));
    let written = around
        .into_iter()
        .rev()
        .find_map(|expr| Some((denotations.get(expr)?.clone(), inference.of_expr(expr))));

    let whole = || {
        Some((
            sema.outcome(item).value()?.clone(),
            inference.of_expr(body.value()?),
        ))
    };
    written.or_else(whole).filter(|(_, sort)| reduces(sort))
}
