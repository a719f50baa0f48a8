//! Names that are declared twice in one file, pattern or list of parameters, and variables that
//! have the name of a constructor.

use hir::body::{LocalId, LocalKind};
use hir::workspace::Workspace;
use hir::{Db, FileId, Item, Link, Linked, Namespace};
use rustc_hash::FxHashMap;
use syntax::{TextRange, is_capital_variable};

use crate::problem::{Code, Fix, Problem};

pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    check_declarations(linked, problems);
    for (id, local) in linked.body.locals.iter() {
        if let Some(first) = local.hides
            && linked.body[first].scope == local.scope
        {
            problems.push(bound_twice(linked, first, id));
        }
    }
    check_capitals(linked, problems);
}

pub(super) fn check_declarations(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    for (index, declaration) in linked.outline.declarations.iter().enumerate() {
        if let Some(first) = linked.link(declaration.mention).decl()
            && first != linked.own(index)
        {
            let name = linked.name(declaration.mention);
            let first_range = first.range(linked.db);
            problems.push(duplicate(name, declaration.range, first.item, first_range));
        }
    }
}

/// The assertions or proofs of `file` that have the name of an earlier one.
pub(crate) fn repeated_assertions(
    db: &dyn Db,
    workspace: &Workspace,
    file: FileId,
) -> Vec<(Item, Problem)> {
    let mut assertions: Vec<Item> = workspace.file(file).named_assertions().collect();
    assertions.sort_by_key(|&it| workspace.place(it).index);

    let mut firsts = FxHashMap::default();
    let mut found = Vec::new();
    for item in assertions {
        let outline = item.outline(db);
        let first = *firsts.entry(outline.name()).or_insert(item);
        if first != item {
            let nouns = if outline.is_elsa {
                "proofs"
            } else {
                "assertions"
            };
            let message = format!("two {nouns} are called `{}`", outline.name());
            let problem = Problem::new(Code::Duplicate, outline.name_range(), message);
            let earlier = first.outline(db).name_range();
            found.push((
                item,
                problem.with_related(first, earlier, "the first is here"),
            ));
        }
    }
    found
}

fn check_capitals(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    let mut constructors = FxHashMap::default();
    for (id, mention) in linked.outline.mentions.iter() {
        let key = &mention.key;
        if key.namespace == Namespace::Constructor && is_capital_variable(&key.name) {
            match linked.link(id) {
                Link::Decl(decl) => constructors.insert(&key.name, *decl),
                Link::Ambiguous(decls) => constructors.insert(&key.name, decls[0]),
                Link::Builtin(_) | Link::Unknown | Link::MaybeImported | Link::OutOfScope => {
                    continue;
                }
            };
        }
    }

    for local in linked
        .body
        .locals
        .values()
        .filter(|it| !it.is_sort_parameter())
    {
        if let Some(decl) = constructors.remove(&local.name) {
            let message = format!(
                "`{}` is a constructor, so it cannot name a variable",
                local.name
            );
            let problem = Problem::new(Code::Duplicate, local.range, message);
            problems.push(problem.with_related(decl.item, decl.range(linked.db), "declared here"));
        }
    }
}

fn bound_twice(linked: Linked<'_>, first: LocalId, second: LocalId) -> Problem {
    let earlier = &linked.body[first];
    let local = &linked.body[second];
    let name = &local.name;
    let mut problem = duplicate(name, local.range, linked.item, earlier.range);

    if earlier.is_new() && local.is_new() {
        problem.message = format!(
            "`{name}` is twice in this pattern: to open two abstractions at one atom, \
             write `({name}. s, other)`, and use `other @ {name}`"
        );
    } else if let LocalKind::Variable { .. } = local.kind {
        problem.message = format!(
            "`{name}` is twice in this pattern: to ask for equal parts, give one another name, \
             as in `({name}, {name}1) if {name} == {name}1 -> ..`"
        );
        problem.fix = Some(Fix::Compare(second));
    }
    problem
}

fn duplicate(name: &str, range: TextRange, first_item: Item, first_range: TextRange) -> Problem {
    let message = format!("`{name}` is declared twice");
    let problem = Problem::new(Code::Duplicate, range, message);
    problem.with_related(first_item, first_range, "first declared here")
}
