//! The label of a rule, or the name of an assertion. Nothing refers to one, so it is one edit.

use hir::{Item, Label};
use semantics::Semantics;
use syntax::{Language, TokenKind, normalize};

use super::{Edits, Refusal};
use crate::edit::TextEdit;

pub(super) fn rename_label(
    sema: &Semantics,
    item: Item,
    label: &Label,
    new: &str,
) -> Result<Edits, Refusal> {
    let place = sema.locate(item, label.range);
    if sema.body(item).as_rule().is_some() {
        let after = &sema.text(item)[label.range.end().into()..];
        check_label(new, after)?;
        check_no_namesake(sema, item, new)?;
    } else if !matches!(kinds(new)[..], [TokenKind::Name | TokenKind::Upper]) {
        return Err(Refusal::new(format!(
            "`{new}` will not do: this needs a name"
        )));
    }
    Ok(Edits::from([(
        place.file,
        vec![TextEdit::new(place.range, new)],
    )]))
}

/// `after` is the text that would follow it, which it must not run into.
fn check_label(new: &str, after: &str) -> Result<(), Refusal> {
    // On a line of its own, what starts an item is no label.
    let before = "rule\n";
    let text = format!("{before}{new}{after}");
    let label = syntax::lex(Language::Nom, &text).nth(2);
    if label.is_some_and(|it| it.kind == TokenKind::Label && text[it.start..it.end] == *new) {
        return Ok(());
    }
    Err(Refusal::new(format!(
        "`{new}` will not do: a label has no spaces or `--`, and starts no item"
    )))
}

fn check_no_namesake(sema: &Semantics, rule: Item, new: &str) -> Result<(), Refusal> {
    let relation = rule.concluded_relation(sema.db());
    let mut others = relation
        .iter()
        .flat_map(|it| it.rules(sema.db()))
        .filter(|&&it| it != rule);
    let Some(&namesake) = others.find(|&&it| sema.outline(it).name() == normalize(new)) else {
        return Ok(());
    };
    Err(Refusal {
        reason: format!("another rule of this relation is called `{new}`"),
        place: Some(sema.locate(namesake, sema.outline(namesake).name_range())),
    })
}

fn kinds(text: &str) -> Vec<TokenKind> {
    syntax::lex(Language::Nom, text)
        .map(|token| token.kind)
        .collect()
}
