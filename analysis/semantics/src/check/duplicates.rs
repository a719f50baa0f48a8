//! Names that are declared twice in one file, pattern or list of parameters.

use hir::{Item, Linked};
use syntax::TextRange;

use crate::problem::{Code, Problem};

pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    for (index, declaration) in linked.outline.declarations.iter().enumerate() {
        if let Some(first) = linked.link(declaration.mention).decl()
            && first != linked.own(index)
        {
            let name = linked.name(declaration.mention);
            let first_range = first.range(linked.db);
            problems.push(duplicate(name, declaration.range, first.item, first_range));
        }
    }

    for local in linked.body.locals.values() {
        let Some(hidden) = local.hides else {
            continue;
        };
        let first = &linked.body[hidden];
        if first.scope == local.scope {
            problems.push(duplicate(
                &local.name,
                local.range,
                linked.item,
                first.range,
            ));
        }
    }
}

fn duplicate(name: &str, range: TextRange, first_item: Item, first_range: TextRange) -> Problem {
    let message = format!("`{name}` is declared twice");
    let problem = Problem::new(Code::Duplicate, range, message);
    problem.with_related(first_item, first_range, "first declared here")
}
