//! The sorts that an item's own text states.

use smol_str::SmolStr;
use syntax::{TextRange, deep};

use super::error::{SortError, counted};
use super::signature;
use super::signatures::{Signature, Variant};
use super::sort::{Head, Sort};
use crate::body::{ItemKind, LocalId, LocalKind, Ref, SortExpr, SortExprId};
use crate::item::Link;
use crate::linked::Linked;
use crate::name::Builtin;
use crate::outline::DeclKind;

/// The signature that an item's own text gives.
pub(super) fn stated(linked: Linked<'_>, errors: &mut Vec<SortError>) -> Signature {
    let Linked { item, body, .. } = linked;
    let name = SmolStr::new(linked.outline.name());
    let mut variants = Vec::new();

    let sort = match body.kind {
        ItemKind::AtomSort => Sort::new(Head::Atom(Some((item, name))), []),
        ItemKind::Atoms { sort: None } => Sort::atom(),
        ItemKind::Atoms { sort: Some(sort) } => written_atom_sort(linked, sort, errors),
        ItemKind::Alias { sort } => {
            if item.cycle(linked.db).is_some() || linked.outline.error.is_some() {
                Sort::error()
            } else {
                written(linked, sort, errors)
            }
        }
        ItemKind::Data { .. } => {
            variants = stated_variants(linked, errors);
            let parameters = body.sort_parameters.iter();
            let parameters = parameters.map(|&local| sort_parameter(linked, local));
            Sort::new(Head::Data(item, name), parameters)
        }
        ItemKind::Def { sort, .. } => match sort {
            Some(sort) => written(linked, sort, errors),
            None => Sort::error(),
        },
        ItemKind::Relation { .. } => Sort::bool(),
        ItemKind::Blank
        | ItemKind::Import
        | ItemKind::Eval { .. }
        | ItemKind::Assert { .. }
        | ItemKind::Property { .. }
        | ItemKind::Unify { .. }
        | ItemKind::Rule(_)
        | ItemKind::Query(_)
        | ItemKind::Notation(_)
        | ItemKind::Proof(_) => Sort::error(),
    };

    let parameters = match &body.kind {
        ItemKind::Relation { arguments } => arguments.to_vec(),
        _ => body
            .parameters
            .iter()
            .map(|parameter| parameter.sort)
            .collect(),
    };
    // A property would have to try every function.
    let read = if body.is_function() {
        of_parameter
    } else {
        written
    };
    let parameters = parameters
        .into_iter()
        .map(|sort| read(linked, sort, errors));
    Signature {
        generics: body.sort_parameters.len(),
        sort,
        parameters: parameters.collect(),
        variants,
        is_guessed: has_broken_head(linked),
    }
}

fn stated_variants(linked: Linked<'_>, errors: &mut Vec<SortError>) -> Vec<Variant> {
    let mut variants = Vec::new();
    for (constructor, variant) in linked.own_constructors() {
        variants.push(Variant {
            constructor,
            name: linked.name(variant.name).clone(),
            fields: all_written(linked, &variant.fields, errors),
        });
    }
    variants
}

/// An error after a definition's stated sort leaves its signature whole.
pub(super) fn has_broken_head(linked: Linked<'_>) -> bool {
    let Some(error) = &linked.outline.error else {
        return false;
    };
    let ItemKind::Def {
        sort: Some(sort), ..
    } = linked.body.kind
    else {
        return true;
    };

    let sort = &linked.body[sort];
    sort.kind == SortExpr::Missing || error.range.start() < sort.range.end()
}

/// The sort that a sort expression stands for.
pub(super) fn written(linked: Linked<'_>, id: SortExprId, errors: &mut Vec<SortError>) -> Sort {
    deep(|| match linked.body[id].kind {
        SortExpr::Missing => Sort::error(),
        SortExpr::Given(ref sort) => sort.clone(),
        SortExpr::Function { .. } => {
            let message = "only a parameter of a function may have the sort of a function";
            errors.push(SortError::new(linked.body[id].range, message.to_owned()));
            Sort::error()
        }
        SortExpr::Tuple { ref parts } => Sort::new(Head::Tuple, all_written(linked, parts, errors)),
        SortExpr::Abstraction { binder, body } => {
            let body = written(linked, body, errors);
            let bound = written(linked, binder, errors);
            let atoms = bound.element_or_self().clone();
            let atoms = atom_sort(atoms, linked.body[binder].range, errors);
            Sort::new(Head::of_abstraction(&bound), [atoms, body])
        }
        SortExpr::Named {
            name,
            ref arguments,
        } => {
            let arguments = all_written(linked, arguments, errors);
            applied(linked, name, arguments, linked.body[id].range, errors)
        }
    })
}

/// Like `written`, where the sort of a function may stand too.
fn of_parameter(linked: Linked<'_>, id: SortExprId, errors: &mut Vec<SortError>) -> Sort {
    let SortExpr::Function { parameters, result } = &linked.body[id].kind else {
        return written(linked, id, errors);
    };
    let parameters = parameters
        .iter()
        .map(|&it| deep(|| of_parameter(linked, it, errors)));
    let parameters: Vec<Sort> = parameters.collect();
    Sort::function(parameters, written(linked, *result, errors))
}

/// Like `written`, where only an atom sort may stand.
pub(super) fn written_atom_sort(
    linked: Linked<'_>,
    id: SortExprId,
    errors: &mut Vec<SortError>,
) -> Sort {
    atom_sort(written(linked, id, errors), linked.body[id].range, errors)
}

/// `sort`, which is written at `range`, if it is an atom sort.
fn atom_sort(sort: Sort, range: TextRange, errors: &mut Vec<SortError>) -> Sort {
    if sort.as_atom_sort().is_some() || sort.has_error() {
        return sort;
    }

    let message = format!("`{sort}` is not an atom sort");
    errors.push(SortError::new(range, message));
    Sort::error()
}

fn all_written(linked: Linked<'_>, ids: &[SortExprId], errors: &mut Vec<SortError>) -> Vec<Sort> {
    ids.iter().map(|&id| written(linked, id, errors)).collect()
}

/// `name<arguments>`, written at `range`.
fn applied(
    linked: Linked<'_>,
    name: Ref,
    arguments: Vec<Sort>,
    range: TextRange,
    errors: &mut Vec<SortError>,
) -> Sort {
    let given = arguments.len();
    let Some((arity, sort)) = meaning(linked, name, arguments) else {
        return Sort::error();
    };
    if arity == given {
        return sort;
    }

    let name = linked.name_of(name);
    let takes = counted(arity, "sort argument");
    let message = format!("`{name}` takes {takes}, but is given {given}");
    errors.push(SortError::new(range, message));
    Sort::error()
}

/// How many arguments `name` takes, and the sort that it makes of `arguments`.
fn meaning(linked: Linked<'_>, name: Ref, arguments: Vec<Sort>) -> Option<(usize, Sort)> {
    let link = match name {
        Ref::Local(local) => return Some((0, sort_parameter(linked, local))),
        Ref::Global(mention) => linked.link(mention),
    };

    match link {
        Link::Builtin(Builtin::Atom) => Some((0, Sort::atom())),
        Link::Builtin(Builtin::Bool) => Some((0, Sort::bool())),
        Link::Builtin(Builtin::Int) => Some((0, Sort::int())),
        Link::Builtin(Builtin::String) => Some((0, Sort::string())),
        Link::Builtin(Builtin::List) => Some((1, Sort::new(Head::List, arguments))),
        Link::Builtin(Builtin::Option) => Some((1, Sort::new(Head::Option, arguments))),
        Link::Decl(decl) => {
            // A data sort may be recursive, so its own signature is not asked for.
            if let DeclKind::Data { parameters } = decl.kind {
                let head = Head::Data(decl.item, linked.name_of(name).clone());
                return Some((parameters as usize, Sort::new(head, arguments)));
            }
            let signature = signature(linked.db, decl.item);
            Some((signature.generics, signature.sort.instantiate(&arguments)))
        }
        Link::Builtin(
            Builtin::None | Builtin::Some | Builtin::Supp | Builtin::Supply | Builtin::Fresh,
        )
        | Link::Ambiguous(_)
        | Link::OutOfScope
        | Link::Unknown
        | Link::MaybeImported => None,
    }
}

fn sort_parameter(linked: Linked<'_>, local: LocalId) -> Sort {
    let local = &linked.body[local];
    match local.kind {
        LocalKind::SortParameter { index } => Sort::parameter(index, local.name.clone()),
        _ => Sort::error(),
    }
}
