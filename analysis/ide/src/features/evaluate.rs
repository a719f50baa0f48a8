//! The results of `eval`, of `unify` and of bare λ-terms.

use kernel::lambda::Stopped;
use kernel::{Value, View};
use syntax::{Language, TextRange};

use crate::body::ItemKind;
use crate::db::{Item, Settings};
use crate::diagnostic::{Code, Problem};
use crate::equivalents::Match;
use crate::run::{Answer, Exact, closed_term, outcome, quick_normal_form};
use crate::{Diagnostic, FileId, FilePosition, Snapshot};

/// What to give of a result.
#[derive(Clone, Copy, PartialEq)]
pub enum Printed {
    Whole,
    NumberOfNodes,
}

/// A shared value may be exponentially larger as text.
const LONGEST_VALUE: usize = 64 << 20;

impl Snapshot {
    /// The items of `file` that give a result.
    pub fn evaluated_items(&self, file: FileId) -> Vec<TextRange> {
        let bodies = self
            .items_in(file, None)
            .map(|(item, start)| (item.body(&self.db), start));
        let evaluated = bodies.filter(|(body, _)| {
            matches!(body.kind, ItemKind::Eval { .. } | ItemKind::Unify { .. })
        });
        evaluated.map(|(body, start)| body.range + start).collect()
    }

    /// The result of the item at `position`. `on_progress` is given the steps that a λ-term has taken so far.
    ///
    /// With no result, the error says why, unless that is among the file's diagnostics.
    pub fn evaluate(
        &self,
        position: FilePosition,
        printed: Printed,
        mut on_progress: impl FnMut(u64),
    ) -> Result<String, Option<Diagnostic>> {
        let (item, _) = self
            .item_at(position)
            .filter(|&(item, _)| !self.ends_broken_let(item))
            .ok_or(None)?;
        self.contained(|| self.result(item, printed, &mut on_progress))
            .unwrap_or_else(|panic| {
                // Only `.nom` items are run for their diagnostics.
                let body = item.body(&self.db);
                let problem = Problem::internal(body.name_range(), &panic);
                Err((body.language == Language::Lam).then(|| self.diagnostic(item, &problem)))
            })
    }

    fn result(
        &self,
        item: Item,
        printed: Printed,
        mut on_progress: impl FnMut(u64),
    ) -> Result<String, Option<Diagnostic>> {
        let linked = self.ready(item);
        if linked.body.language == Language::Nom {
            return match outcome(linked.db, item).answer.as_ref().ok_or(None)? {
                Answer::Value(exact) if printed == Printed::NumberOfNodes => {
                    Ok(exact.value.size().to_string())
                }
                Answer::Value(exact) => Ok(self.printer(item, LONGEST_VALUE).print(&exact.value)),
                Answer::Text(text) => Ok(text.clone()),
            };
        }
        let fuel = Settings::get(linked.db).fuel(linked.db);
        let normal = closed_term(linked.db, item, usize::MAX)
            .ok_or(None)?
            .normalize(|steps| {
                self.check_cancelled();
                on_progress(steps);
                steps <= fuel
            });
        let (code, message) = match normal {
            Ok(normal) if printed == Printed::NumberOfNodes => {
                return Ok(normal.size().to_string());
            }
            Ok(normal) => return Ok(normal.to_string()),
            Err(Stopped::Interrupted) => (
                Code::OutOfFuel,
                format!("no normal form was found within {fuel} steps; `--fuel` allows more"),
            ),
            Err(why @ Stopped::Loops) => (Code::OutOfFuel, why.to_string()),
            Err(why) => (Code::Limit, why.to_string()),
        };
        let range = linked
            .body
            .value()
            .map_or(linked.body.range, |term| linked.body[term].range);
        Err(Some(
            self.diagnostic(item, &Problem::new(code, range, message)),
        ))
    }

    /// To the user a top-level `let` is one item, so an error in any binding keeps its body from running.
    fn ends_broken_let(&self, item: Item) -> bool {
        let place = self.workspace.places[&item];
        let entries = &self.workspace.file(place.file).entries[..=place.index as usize];
        let start = entries[place.index as usize]
            .let_start
            .filter(|_| !item.body(&self.db).is_constant());
        start.is_some_and(|start| {
            entries[start as usize..]
                .iter()
                .any(|it| it.item.body(&self.db).error.is_some())
        })
    }

    /// An item's value in at most about `limit` bytes, if it comes quickly, and the definitions α-equivalent to it.
    pub(crate) fn quick_result(&self, item: Item, limit: usize) -> Option<(String, Vec<Match>)> {
        let (text, term) = self.quick_value(item, limit)?;
        Some((
            text,
            self.equivalent_constants(item, &Vec::from_iter(&term)),
        ))
    }

    /// An item's value as text, if it comes quickly, and as a term if it is worth comparing with definitions.
    pub(super) fn quick_value(&self, item: Item, limit: usize) -> Option<(String, Option<Value>)> {
        const LARGEST_COMPARED: usize = 20_000;
        let linked = self.ready(item);
        if linked.body.language == Language::Lam {
            let normal = quick_normal_form(linked.db, item)
                .as_ref()
                .filter(|_| !self.ends_broken_let(item))?;
            let term =
                (normal.size() <= LARGEST_COMPARED).then(|| normal.to_term().as_value().clone());
            return Some((normal.print(limit), term));
        }
        Some(match outcome(linked.db, item).answer.as_ref()? {
            Answer::Value(Exact { value, .. }) => {
                let is_term = matches!(
                    value.view(),
                    View::Construct(_, [_, ..]) | View::Abstraction(..)
                );
                (
                    self.printer(item, limit).print(value),
                    is_term.then(|| value.clone()),
                )
            }
            Answer::Text(text) if text.len() <= limit => (text.clone(), None),
            Answer::Text(text) => (
                format!("{}… (cut short)", &text[..text.floor_char_boundary(limit)]),
                None,
            ),
        })
    }
}
