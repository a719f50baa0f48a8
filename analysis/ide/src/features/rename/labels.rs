//! The label of a rule, or the name of an assertion or a proof. Nothing refers to one, so it is one
//! edit.

use hir::{Item, Label};
use semantics::Semantics;
use syntax::{Dialect, Language, TokenKind, normalize};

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
        let relation = item.concluded_relation(sema.db());
        let rules = relation.iter().flat_map(|it| it.rules(sema.db()));
        check_no_namesake(sema, item, rules.copied(), "rule of this relation", new)?;
    } else if matches!(
        kinds(sema.dialect(item), new)[..],
        [TokenKind::Name | TokenKind::Upper]
    ) {
        let assertions = sema.file(place.file).named_assertions();
        let noun = if sema.outline(item).is_elsa {
            "proof"
        } else {
            "assertion"
        };
        check_no_namesake(sema, item, assertions, noun, new)?;
    } else {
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

/// The `peers` of `item` must all have different names. Each is a `noun`.
fn check_no_namesake(
    sema: &Semantics,
    item: Item,
    mut peers: impl Iterator<Item = Item>,
    noun: &str,
    new: &str,
) -> Result<(), Refusal> {
    let is_namesake = |&it: &Item| it != item && sema.outline(it).name() == normalize(new);
    let Some(namesake) = peers.find(is_namesake) else {
        return Ok(());
    };
    Err(Refusal {
        reason: format!("another {noun} is called `{new}`"),
        place: Some(sema.locate(namesake, sema.outline(namesake).name_range())),
    })
}

fn kinds(dialect: &Dialect, text: &str) -> Vec<TokenKind> {
    dialect.lex(text).map(|token| token.kind).collect()
}
