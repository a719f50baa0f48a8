//! Goes on with a proof of an Elsa script, by contracting a redex of its last term.

use syntax::{TextRange, TextSize};

use super::Change;
use super::site::Site;

pub(super) fn at_selection(site: &Site<'_>) -> Option<Change> {
    at(site, site.selection)
}

pub(super) fn at(site: &Site<'_>, selection: TextRange) -> Option<Change> {
    let steps = site.sema.next_steps(site.item(), selection)?;
    let last_operator = site.body.as_proof()?.steps.last().map(|step| step.range);
    let lead = last_operator.map(|operator| site.lead(operator.start()));
    let indentation = lead.filter(|lead| lead.trim().is_empty()).unwrap_or("  ");

    let mut text = String::new();
    let mut operators = Vec::new();
    for (step, term) in steps {
        text += &format!("{}{indentation}{step} {term}", site.newline());
        operators.push(format!("`{step}`"));
    }
    let title = format!("Append {} for this redex", operators.join(", "));
    Some(Change::new(
        title,
        vec![site.insert(end_of_proof(site), text)],
    ))
}

/// A comment after the last term stays on its line.
fn end_of_proof(site: &Site<'_>) -> TextSize {
    let end = site.range().end();
    let after = &site.text[end.into()..];
    if !after.trim_start().starts_with("--") {
        return end;
    }
    end + TextSize::of(after.trim_end_matches(['\n', '\r']))
}
