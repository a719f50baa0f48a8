//! What other items may know of an item's sorts. A signature does not change when a body does.

use kernel::Constructor;
use smol_str::SmolStr;

use super::{Head, Sort};
use crate::body::{Body, DeclKind, ItemKind, MentionId, Ref, SortExpr, SortId};
use crate::check::checked;
use crate::db::{Builtin, Db, Decl, Item, Link, Linked};
use crate::deep;
use crate::diagnostic::{Code, Problem, counted};

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Signature {
    /// How many sort parameters it has.
    pub(crate) generics: usize,
    /// The sort of the atoms, of the constant, of the function's result or of the constructors, or an alias's meaning.
    pub(crate) sort: Sort,
    pub(crate) parameters: Vec<Sort>,
    pub(crate) variants: Vec<Variant>,
    /// Whether the text that states it does not parse, so that a use which disagrees with it may be right.
    pub(crate) is_guessed: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Variant {
    pub(crate) constructor: Constructor,
    pub(crate) fields: Vec<Sort>,
}

#[salsa::tracked]
pub(crate) fn signature(db: &dyn Db, item: Item) -> Signature {
    let linked = Linked::new(db, item);
    match linked.body.kind {
        ItemKind::Def {
            is_function: false,
            sort: None,
            ..
        } if item.cycle(db).is_none() => {
            let inferred = checked(db, item).inference.generalized.clone();
            Signature {
                is_guessed: has_broken_head(linked.body),
                ..inferred.unwrap_or_else(|| Signature::plain(Sort::error()))
            }
        }
        _ => stated(linked, &mut Vec::new()),
    }
}

impl Signature {
    pub(crate) fn plain(sort: Sort) -> Signature {
        Signature {
            generics: 0,
            sort,
            parameters: Vec::new(),
            variants: Vec::new(),
            is_guessed: false,
        }
    }

    fn option() -> Signature {
        let element = Sort::new(Head::Parameter(0, "A".into()), []);
        let variant = |name, fields| Variant {
            constructor: Constructor::new(name, 0),
            fields,
        };
        let variants = vec![
            variant("None", vec![]),
            variant("Some", vec![element.clone()]),
        ];
        Signature {
            generics: 1,
            variants,
            ..Signature::plain(Sort::new(Head::Option, [element]))
        }
    }
}

impl<'db> Linked<'db> {
    /// The signature of the sort that a constructor belongs to, and the constructor's index in it.
    pub(crate) fn constructor(self, name: MentionId) -> Option<(&'db Signature, usize)> {
        static OPTION: std::sync::LazyLock<Signature> = std::sync::LazyLock::new(Signature::option);
        match self.link(name) {
            Link::Builtin(builtin) => Some((&OPTION, usize::from(*builtin == Builtin::Some))),
            Link::Decl(Decl {
                item,
                kind: DeclKind::Constructor { variant },
                ..
            }) => Some((signature(self.db, *item), *variant as usize)),
            _ => None,
        }
    }
}

/// The signature that an item's own text gives.
pub(super) fn stated(linked: Linked<'_>, problems: &mut Vec<Problem>) -> Signature {
    let Linked { db, item, body, .. } = linked;
    let (mut variants, name) = (Vec::new(), SmolStr::new(body.name()));
    let sort = match &body.kind {
        ItemKind::AtomSort => Sort::new(Head::Atom(Some((item, name))), []),
        ItemKind::Atoms { sort } => {
            sort.map_or_else(Sort::atom, |sort| written_atom_sort(linked, sort, problems))
        }
        ItemKind::Alias { sort } if item.cycle(db).is_none() && body.error.is_none() => {
            written(linked, *sort, problems)
        }
        ItemKind::Def {
            sort: Some(sort), ..
        } => written(linked, *sort, problems),
        ItemKind::Data {
            variants: written_variants,
        } => {
            for (constructor, fields) in linked.own_constructors().zip(written_variants) {
                let fields = fields
                    .iter()
                    .map(|&field| written(linked, field, problems))
                    .collect();
                variants.push(Variant {
                    constructor,
                    fields,
                });
            }
            let parameters = (0..).zip(body.sort_parameters());
            Sort::new(
                Head::Data(item, name),
                parameters.map(|(n, it)| Sort::new(Head::Parameter(n, it.name.clone()), [])),
            )
        }
        _ => Sort::error(),
    };
    let parameters = body
        .parameters()
        .map(|(_, sort)| written(linked, sort, problems))
        .collect();
    Signature {
        generics: body.sort_parameters().len(),
        sort,
        parameters,
        variants,
        is_guessed: has_broken_head(body),
    }
}

/// An error after a definition's stated sort leaves its signature whole.
fn has_broken_head(body: &Body) -> bool {
    body.error.as_ref().is_some_and(|error| match body.kind {
        ItemKind::Def {
            sort: Some(sort), ..
        } if body[sort].kind != SortExpr::Missing => error.range.start() < body[sort].range.end(),
        _ => true,
    })
}

/// The sort that a sort expression stands for.
pub(super) fn written(linked: Linked<'_>, id: SortId, problems: &mut Vec<Problem>) -> Sort {
    let mut all = |ids: &[SortId]| {
        deep(|| {
            ids.iter()
                .map(|&id| written(linked, id, problems))
                .collect::<Vec<_>>()
        })
    };
    let (name, arguments) = match &linked.body[id].kind {
        SortExpr::Missing => return Sort::error(),
        SortExpr::Tuple(parts) => return Sort::new(Head::Tuple, all(parts)),
        SortExpr::Abstraction(binder, body) => {
            let body = all(&[*body]);
            return Sort::new(
                Head::Abstraction,
                [written_atom_sort(linked, *binder, problems)]
                    .into_iter()
                    .chain(body),
            );
        }
        SortExpr::Named(name, arguments) => (*name, all(arguments)),
    };
    let (spelling, given) = (linked.body.name_of(name).clone(), arguments.len());
    let (arity, sort) = match name {
        Ref::Local(local) => (0, Sort::new(Head::Parameter(local.0, spelling.clone()), [])),
        Ref::Global(mention) => match linked.link(mention) {
            Link::Builtin(Builtin::Atom) => (0, Sort::atom()),
            Link::Builtin(Builtin::Bool) => (0, Sort::bool()),
            Link::Builtin(Builtin::Int) => (0, Sort::int()),
            Link::Builtin(Builtin::String) => (0, Sort::string()),
            Link::Builtin(Builtin::List) => (1, Sort::new(Head::List, arguments)),
            Link::Builtin(_) => (1, Sort::new(Head::Option, arguments)),
            Link::Decl(decl) => match decl.kind {
                DeclKind::Data { parameters } => (
                    parameters as usize,
                    Sort::new(Head::Data(decl.item, spelling.clone()), arguments),
                ),
                _ => {
                    let meaning = signature(linked.db, decl.item);
                    (meaning.generics, meaning.sort.instantiate(&arguments))
                }
            },
            Link::Ambiguous(_) | Link::Unknown | Link::Excused => return Sort::error(),
        },
    };
    if arity != given {
        let message = format!(
            "`{spelling}` takes {}, but is given {given}",
            counted(arity, "sort argument")
        );
        problems.push(Problem::new(
            Code::SortMismatch,
            linked.body[id].range,
            message,
        ));
        return Sort::error();
    }
    sort
}

pub(super) fn written_atom_sort(
    linked: Linked<'_>,
    id: SortId,
    problems: &mut Vec<Problem>,
) -> Sort {
    let sort = written(linked, id, problems);
    if sort.as_atom_sort().is_some() || sort.has_error() {
        return sort;
    }
    problems.push(Problem::new(
        Code::SortMismatch,
        linked.body[id].range,
        format!("`{sort}` is not an atom sort"),
    ));
    Sort::error()
}

/// The constructors of a data sort or of `Option`, with the fields that they have at this sort.
pub(crate) fn variants(db: &dyn Db, sort: &Sort) -> Vec<Variant> {
    let mut variants = match sort.head() {
        Head::Data(item, _) => signature(db, *item).variants.clone(),
        Head::Option => Signature::option().variants,
        _ => Vec::new(),
    };
    let fields = variants.iter_mut().flat_map(|variant| &mut variant.fields);
    fields.for_each(|field| *field = field.instantiate(sort.arguments()));
    variants
}
