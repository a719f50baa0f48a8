//! Sorts as grammars. The variables of the notations serve as their metavariables.

use std::cmp::Reverse;

use hir::body::ItemKind;
use hir::notation::{Filling, Grammar, Hole, Notation, Part, Shape, variable_constructors};
use hir::sorts::{Head, Sort, Variant};
use hir::{Decl, Item};
use semantics::{Formula, Piece, PieceKind, Semantics};
use smol_str::SmolStr;

use super::formulas::listed;

/// How many metavariables of a sort are named.
const MOST_METAVARIABLES: usize = 3;

/// One sort.
pub(super) struct SortGrammar {
    pub(super) item: Item,
    pub(super) name: Formula,
    pub(super) metavariables: Formula,
    pub(super) productions: Vec<Production>,
    /// False for an alias that is only another name.
    pub(super) is_inductive: bool,
}

/// One way to write a value.
pub(super) struct Production {
    pub(super) formula: Formula,
    pub(super) constructor: Option<Decl>,
    /// Whether the formula does not show the constructor's name.
    pub(super) hides_name: bool,
}

/// `item` is a data sort or an alias.
pub(super) fn grammar_of_sort(sema: &Semantics, item: Item) -> SortGrammar {
    let linked = sema.linked(item);
    let grammar = sema.grammar(item);
    let signature = sema.signature(item);
    let mut name = vec![Piece::new(PieceKind::Constructor, linked.outline.name())];
    let parameters = linked.body.sort_parameters.iter();
    let parameters = parameters.map(|&it| {
        vec![Piece::new(
            PieceKind::Constructor,
            linked.body[it].name.clone(),
        )]
    });
    name.extend(bracketed("⟨", parameters.collect(), "⟩"));

    let mut productions = Vec::new();
    let mut is_inductive = true;
    match linked.body.kind {
        ItemKind::Alias { sort } => {
            let has_constructors = matches!(signature.sort.head(), Head::Data(..) | Head::Bool);
            let notations = grammar.notations.iter().filter(|it| {
                it.sort == signature.sort && it.head.callee().is_none() && !has_constructors
            });
            let mut heads = Vec::new();
            for notation in notations {
                if !heads.contains(&&notation.head) {
                    heads.push(&notation.head);
                    productions.push(Production::plain(template(notation), None));
                }
            }
            if productions.is_empty() {
                is_inductive = false;
                productions.push(Production::plain(sema.written(item).sort(sort), None));
            }
        }
        _ => productions
            .extend((0..signature.variants.len()).map(|index| production(sema, item, index))),
    }

    let metavariables = metavariables(grammar, &signature.sort)
        .into_iter()
        .take(MOST_METAVARIABLES);
    SortGrammar {
        item,
        name,
        metavariables: listed(metavariables.map(|it| vec![variable(it)]).collect()),
        productions,
        is_inductive,
    }
}

/// The judgement of `relation`, and if that has a notation its declaration too.
pub(super) fn form_of_relation(sema: &Semantics, relation: Item) -> (Formula, Option<Formula>) {
    let linked = sema.linked(relation);
    let mut declaration = vec![Piece::new(PieceKind::Function, linked.outline.name())];
    if let ItemKind::Relation { arguments } = &linked.body.kind {
        let written = sema.written(relation);
        declaration.extend(bracketed(
            "(",
            arguments.iter().map(|&it| written.sort(it)).collect(),
            ")",
        ));
    }

    let mut notations = sema.grammar(relation).notations.iter();
    match notations.find(|it| it.head.callee().is_some_and(|it| it.item == relation)) {
        Some(notation) => (template(notation), Some(declaration)),
        None => (declaration, None),
    }
}

impl Production {
    fn plain(formula: Formula, constructor: Option<Decl>) -> Production {
        Production {
            formula,
            constructor,
            hides_name: false,
        }
    }
}

/// That of the variant at `index` of `data`.
fn production(sema: &Semantics, data: Item, index: usize) -> Production {
    let grammar = sema.grammar(data);
    let signature = sema.signature(data);
    let variant = &signature.variants[index];
    let constructor = variant.constructor.link().decl();

    let mut formula = grammar
        .notations
        .iter()
        .find(|it| covers(it, variant))
        .map(template);
    let is_variable = variable_constructors(sema.db(), &signature.sort).contains(variant);
    if formula.is_none() && is_variable && !metavariables(grammar, &signature.sort).is_empty() {
        formula = Some(vec![variable(atom_metavariable(
            grammar,
            &variant.fields[0],
        ))]);
    }
    if let Some(formula) = formula {
        return Production {
            formula,
            constructor,
            hides_name: true,
        };
    }

    let ItemKind::Data { variants } = &sema.body(data).kind else {
        unreachable!("only a data sort has variants")
    };
    let fields = variant.fields.iter().zip(&variants[index].fields);
    let fields = fields.map(|(sort, &written)| {
        field(grammar, sort).unwrap_or_else(|| sema.written(data).sort(written))
    });
    let mut formula = vec![Piece::new(PieceKind::Constructor, variant.name.clone())];
    formula.extend(bracketed("(", fields.collect(), ")"));
    Production::plain(formula, constructor)
}

/// Whether every value that `variant` makes fits the head of `notation`.
fn covers(notation: &Notation, variant: &Variant) -> bool {
    fn takes_all(shape: &Shape) -> bool {
        let is_general = matches!(
            shape,
            Shape::Hole(_)
                | Shape::Tuple(_)
                | Shape::Abstraction(..)
                | Shape::AbstractAll(..)
                | Shape::Ascribed(..)
        );
        is_general && shape.parts().into_iter().all(takes_all)
    }
    let head = notation.head.without_ascription();
    matches!(head, Shape::Construct { constructor, .. } if *constructor == variant.constructor)
        && head.parts().into_iter().all(takes_all)
}

/// A field of this `sort` in metavariables, if it has any.
fn field(grammar: &Grammar, sort: &Sort) -> Option<Formula> {
    if let (Head::Abstraction, [binder, body]) = (sort.head(), sort.arguments()) {
        let name = atom_metavariable(grammar, binder);
        let mut body = field(grammar, body)?;
        // Binders in a row differ by their primes.
        for piece in body
            .iter_mut()
            .filter(|it| it.text.trim_end_matches('\'') == name)
        {
            piece.text = format!("{}'", piece.text).into();
        }
        let mut formula = vec![variable(name), Piece::sign(".")];
        body[0] = body[0].clone().spaced();
        formula.extend(body);
        return Some(formula);
    }
    Some(vec![variable(
        metavariables(grammar, sort).into_iter().next()?,
    )])
}

/// The names of the holes of `sort`, the most used first. Those that differ only in their marks are
/// one.
fn metavariables(grammar: &Grammar, sort: &Sort) -> Vec<SmolStr> {
    let mut counts: Vec<(SmolStr, usize)> = Vec::new();
    let holes = grammar.notations.iter().flat_map(|it| &it.holes);
    for hole in holes.filter(|it| it.sort == *sort && it.filling == Filling::One) {
        let stem = hole
            .name
            .trim_end_matches(|c: char| c.is_numeric() || matches!(c, '\'' | '′'));
        match counts.iter_mut().find(|(name, _)| name == stem) {
            Some((_, count)) => *count += 1,
            None => counts.push((stem.into(), 1)),
        }
    }
    counts.sort_by_key(|&(_, count)| Reverse(count));
    counts.into_iter().map(|(name, _)| name).collect()
}

/// If only a list has such atoms, its `αs` gives `α`.
fn atom_metavariable(grammar: &Grammar, sort: &Sort) -> SmolStr {
    let holes = grammar.notations.iter().flat_map(|it| &it.holes);
    let lists = holes.filter(|it| it.written_sort() == sort);
    let singulars = lists.filter_map(|it| it.name.strip_suffix('s').filter(|it| !it.is_empty()));
    let mut names = metavariables(grammar, sort)
        .into_iter()
        .chain(singulars.map(SmolStr::from));
    names.next().unwrap_or("x".into())
}

fn variable(name: SmolStr) -> Piece {
    Piece::new(PieceKind::Variable, name)
}

fn template(notation: &Notation) -> Formula {
    let mut formula = Vec::new();
    for part in &notation.parts {
        let start = formula.len();
        match part {
            Part::Sign { text, .. } => formula.push(Piece::sign(text)),
            Part::Hole { index, .. } => formula.extend(hole(&notation.holes[*index])),
        }
        if part.follows_space() {
            formula[start] = formula[start].clone().spaced();
        }
    }
    formula
}

fn hole(hole: &Hole) -> Formula {
    let name = variable(hole.name.clone());
    match &hole.filling {
        Filling::One => vec![name],
        Filling::Adjacent => vec![name, Piece::sign("…")],
        Filling::Separated { sign, .. } => vec![name, Piece::sign(sign), Piece::sign("…").spaced()],
    }
}

/// Nothing, if there are no `parts`.
fn bracketed(open: &str, parts: Vec<Formula>, close: &str) -> Formula {
    if parts.is_empty() {
        return Vec::new();
    }
    [
        vec![Piece::sign(open)],
        listed(parts),
        vec![Piece::sign(close)],
    ]
    .concat()
}
