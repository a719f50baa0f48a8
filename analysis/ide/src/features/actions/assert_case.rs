//! The fix for a `counterexample`: keeps it as an assertion of its own.

use hir::body::ItemKind;
use hir::{Key, Link};
use kernel::{Atom, Value};
use syntax::Language;
use syntax::print::Fragment;

use super::Change;
use super::site::Site;
use crate::common::describe::{atom_called, level_of, printer};
use crate::edit::TextEdit;
use crate::features::formatting;

pub(super) fn assert_case(site: &Site<'_>) -> Option<Change> {
    let ItemKind::Property { claim, .. } = site.body.kind else {
        return None;
    };
    let case = site.sema.search(site.item())?.counterexample?;
    if !case.iter().all(|value| site.can_name_constructors(value)) {
        return None;
    }

    let mut lines = Vec::new();
    for atom in Value::tuple(case.clone()).support() {
        let name = atom.name();
        match atom_called(site.sema, site.item(), name.as_str()) {
            _ if atom.supply_number().is_some() => {}
            Some(declared) if declared == atom => {}
            // A declared atom that is not in scope here.
            _ if atom.scope().is_some() => return None,
            _ => lines.push(declaration(site, atom)?),
        }
    }

    let mut printer = printer(site.sema, site.item(), usize::MAX);
    let mut names = Vec::new();
    let mut values = Vec::new();
    for (parameter, value) in site.body.parameters.iter().zip(&case) {
        names.push(site.body[parameter.local].name.to_string());
        let sort = site.inference.of_local(parameter.local);
        let text = printer.print(value, Some(sort));
        values.push(if sort.arguments().is_empty() && !sort.names_atom_sort() {
            text
        } else {
            let written = &site.text[site.body[parameter.sort].range];
            Fragment::ascription(&Fragment::new(text, level_of(value)), written).to_string()
        });
    }
    let claim = site.fragment(claim);
    let text = format!(
        "assert let {} = {} in {claim}",
        tuple(&names),
        tuple(&values)
    );
    let formatted = TextEdit::apply(&formatting::format(Language::Nom, &text, None).ok()?, &text);
    lines.extend(formatted.lines().map(str::to_owned));

    let edit = site.insert_item(&lines.join(site.newline()));
    Some(Change::new(
        "Add the counterexample as an `assert`",
        vec![edit],
    ))
}

fn declaration(site: &Site<'_>, atom: Atom) -> Option<String> {
    let name = atom.name();
    if !matches!(site.resolve(&Key::value(name.as_str())), Link::Unknown) {
        return None;
    }
    site.declare_atom(name.as_str(), &site.sema.sort_of_atom(atom))
}

fn tuple(parts: &[String]) -> String {
    match parts {
        [only] => only.clone(),
        _ => format!("({})", parts.join(", ")),
    }
}
