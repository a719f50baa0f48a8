//! What the search of a property rests on, in words.

use hir::Item;
use hir::sorts::counted;
use semantics::{Searched, Semantics, Tally, Unreached};

/// No more rules and arms that no case has reached are named.
const MOST_UNREACHED: usize = 8;
const LONGEST_PATTERN: usize = 40;

/// Short enough for the end of a line. It counts only the cases that have met the premise.
pub(crate) fn in_brief(tally: &Tally) -> String {
    let met = cases(tally.met_premise);
    match tally.exhaustive_size {
        _ if tally.is_complete && tally.met_premise == tally.cases => {
            format!("no counterexample in all {met}")
        }
        Some(size) if tally.largest <= size && tally.set_aside == 0 && !tally.is_complete => {
            format!("no counterexample up to size {size}")
        }
        _ => format!("no counterexample in {met}"),
    }
}

/// One line for each fact.
pub(crate) fn in_full(sema: &Semantics, property: Item, searched: &Searched) -> Vec<String> {
    let tally = &searched.tally;
    let mut first = format!(
        "no counterexample in {}",
        cases(tally.cases - tally.set_aside)
    );
    match tally.exhaustive_size {
        _ if tally.is_complete => first += ", which are all that there are",
        Some(size) => first += &format!(", among them all up to size {size}"),
        None => {}
    }

    let mut lines = vec![first];
    let largest = tally.largest;
    if tally.has_premise {
        let met = tally.met_premise;
        lines.push(format!(
            "{met} met the premise, the largest of size {largest}"
        ));
    } else if largest > tally.exhaustive_size.unwrap_or(0) {
        lines.push(format!("the largest has size {largest}"));
    }
    if tally.set_aside > 0 {
        let set_aside = cases(tally.set_aside);
        lines.push(format!(
            "the search set aside {set_aside} that took too long or overflowed"
        ));
    }

    let mut unreached = searched.unreached.clone();
    unreached.sort_by_key(|it| (sema.workspace().place(it.item).sort_key(), it.range.start()));
    let named = unreached.iter().take(MOST_UNREACHED);
    lines.extend(named.map(|it| format!("no case reached {}", name_of(sema, property, it))));
    if let Some(others @ 1..) = unreached.len().checked_sub(MOST_UNREACHED) {
        lines.push(format!("nor {others} more"));
    }
    lines
}

pub(crate) fn as_sentences(sema: &Semantics, property: Item, searched: &Searched) -> Vec<String> {
    let mut lines = in_full(sema, property, searched);
    for line in &mut lines {
        line[..1].make_ascii_uppercase();
        line.push('.');
    }
    lines
}

fn cases(count: u64) -> String {
    counted(count as usize, "case")
}

fn name_of(sema: &Semantics, property: Item, unreached: &Unreached) -> String {
    let owner = sema.outline(unreached.item).name();
    let Some(pattern) = unreached.pattern else {
        return format!("the rule `{owner}`");
    };
    let words: Vec<&str> = sema.text(unreached.item)[pattern]
        .split_whitespace()
        .collect();
    let mut pattern = words.join(" ");
    if let Some((end, _)) = pattern.char_indices().nth(LONGEST_PATTERN) {
        pattern.replace_range(end.., "…");
    }
    let place = sema.locate(unreached.item, unreached.range);
    let line = sema.file(place.file).source().line_of(place.range.start()) + 1;
    let is_imported = place.file != sema.workspace().place(property).file;
    match owner {
        _ if is_imported => {
            format!("the arm `{pattern}` of the imported `{owner}`, on line {line} of its file")
        }
        "" => format!("the arm `{pattern}` on line {line}"),
        _ => format!("the arm `{pattern}` of `{owner}`, on line {line}"),
    }
}
