//! The graph of one item's value, as a file.

use hir::body::ItemKind;
use hir::sorts::Sort;
use hir::{Decl, FilePosition, Item, Key};
use semantics::Semantics;
use syntax::Language;

use super::{Graph, Stepper, dot, steppers, svg};
use crate::features::document::anchors::Anchors;

/// The layout of a larger graph would take too long.
const MOST_LAID_OUT: usize = 1000;

/// How a graph is written.
#[derive(Clone, Copy, PartialEq)]
pub enum GraphFormat {
    Dot,
    Svg,
}

/// A graph, and what it leaves out.
pub struct Picture {
    pub text: String,
    /// Whether it has stopped at the limit on its nodes.
    pub is_cut: bool,
    /// Why else some steps are not known.
    pub trouble: Option<String>,
}

/// What the term at `position` reduces to by `relation`, or by the one that is plainly meant.
pub(crate) fn draw_graph(
    sema: &Semantics,
    position: FilePosition,
    relation: Option<&str>,
    most: usize,
    format: GraphFormat,
) -> Result<Picture, String> {
    let item = sema.item_at(position).map(|(item, _)| item);
    let is_term = |&it: &Item| {
        matches!(
            sema.body(it).kind,
            ItemKind::Eval { .. } | ItemKind::Proof(_)
        )
    };
    let item = item.filter(is_term).ok_or("this is not one term")?;
    let no_value = "the term has no value: it uses something that has an error";

    let (stepper, term) = if sema.outline(item).language == Language::Lam {
        if relation.is_some() {
            return Err("a λ file has no relations: its terms are reduced by β".to_owned());
        }
        if !sema.may_run(item) {
            return Err(no_value.to_owned());
        }
        let no_text = "the term cannot be written out: it has definitions that use each other, \
                       or a huge numeral";
        (Stepper::Beta, sema.lambda_term(item).ok_or(no_text)?)
    } else {
        let term = sema.outcome(item).value().ok_or(no_value)?;
        let value = sema.body(item).value().ok_or(no_value)?;
        let decl = choose(sema, item, sema.inference(item).of_expr(value), relation)?;
        (Stepper::By(decl), term.clone())
    };

    let graph = Graph::explore(sema, item, stepper, term, most, &[]);
    let text = match format {
        GraphFormat::Dot => dot::dot(sema, &graph),
        GraphFormat::Svg if graph.nodes.len() > MOST_LAID_OUT => {
            return Err(format!(
                "an SVG has at most {MOST_LAID_OUT} terms: lower `--max`, or use `--format dot`"
            ));
        }
        GraphFormat::Svg => svg::file(sema, &graph, &mut Anchors::none(sema)),
    };
    Ok(Picture {
        text,
        is_cut: graph.is_cut(),
        trouble: graph.trouble,
    })
}

/// The sorts, as text, whose terms the item at `position` could reduce.
pub(crate) fn reduced_sorts(sema: &Semantics, position: FilePosition) -> Vec<String> {
    let items = sema.item_at(position).map(|(item, _)| item);
    let mut sorts = Vec::new();
    for decl in items.into_iter().flat_map(|item| steppers(sema, item)) {
        let sort = sema.reduced_sort(decl).map(Sort::to_string);
        sorts.extend(sort.filter(|it| !sorts.contains(it)));
    }
    sorts
}

fn choose(
    sema: &Semantics,
    item: Item,
    sort: &Sort,
    relation: Option<&str>,
) -> Result<Decl, String> {
    let wanted = format!(
        "a relation `({sort}, {sort})`, or a function from `{sort}` to an `Option` or a `List` of it"
    );
    let name_of = |decl: &Decl| decl.key(sema.db()).name.as_str();
    let mut fitting = steppers(sema, item);
    fitting.retain(|&it| sema.reduced_sort(it) == Some(sort));

    match (relation, &fitting[..]) {
        (Some(name), _) => match sema
            .workspace()
            .resolve(item, &Key::value(syntax::normalize(name)))
            .decl()
        {
            Some(decl) if fitting.contains(&decl) => Ok(decl),
            Some(_) => Err(format!(
                "`{name}` cannot reduce this term: that needs {wanted}"
            )),
            None => Err(format!("there is no relation or function `{name}`")),
        },
        (None, []) => Err(format!("nothing reduces this term: that needs {wanted}")),
        (None, [only]) => Ok(*only),
        (None, [first, ..]) if name_of(first) == "step" => Ok(*first),
        (None, _) => {
            let names: Vec<String> = fitting
                .iter()
                .map(|it| format!("`{}`", name_of(it)))
                .collect();
            Err(format!(
                "choose with `--relation` among {}",
                names.join(", ")
            ))
        }
    }
}
