//! Rules and derivations as LaTeX. What is too wide for the page is stacked, or split into parts.

use hir::Item;
use semantics::{Drawn, Formula};

use super::Writer;
use super::text::{Align, stacked};
use crate::features::document::content::Note;
use crate::features::document::formulas::listed_apart;
use crate::features::document::lines::broken_width;
use crate::features::document::trees::{
    BETWEEN_PREMISES, Forest, Premise, Room, Tree, label_width,
};

/// A rule with more rows of premises would not fit on a page.
const MOST_ROWS: usize = 36;

const LONGEST_LABEL: usize = 60;

/// As wide as [`BETWEEN_PREMISES`].
const GAP: &str = "\\hskip1.5em\n";

/// Where a tree stands.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Root,
    Premise,
    LastPremise,
}

impl Writer<'_> {
    pub(super) fn rule(
        &mut self,
        rule: Item,
        premises: &[Formula],
        conclusion: &Formula,
    ) -> String {
        let label = self.sema.outline(rule).name();
        let room = (self.width - label_width(label)).max(self.width / 2.0);

        let mut rows: Vec<String> = Vec::new();
        let mut left = 0.0;
        for premise in premises {
            let width = broken_width(premise, room);
            let latex = self.formula(premise, room, Align::Bottom);
            match rows.last_mut().filter(|_| width <= left) {
                Some(row) => row.extend([GAP, &latex]),
                None => {
                    rows.push(latex);
                    left = room;
                }
            }
            left -= width + BETWEEN_PREMISES;
        }
        if rows.len() > MOST_ROWS {
            rows.splice(MOST_ROWS.., [r"\vdots".to_owned()]);
        }
        let conclusion = self.formula(conclusion, room, Align::Bottom);
        inference(
            &self.label(label),
            &stacked(rows, 'c', Align::Bottom),
            &conclusion,
        )
    }

    /// Each answer of `item` with its derivation, or the attempt that came closest.
    pub(super) fn drawings(&mut self, item: Item, drawings: &[Drawn]) -> String {
        let mut latex = String::new();
        for drawn in drawings {
            if !drawn.answer.is_empty() {
                latex += &self.display(&listed_apart(drawn.answer.clone()));
            }
            let forest = Forest::new(self.sema, &drawn.nodes, self.room());
            let mut trees: Vec<String> = forest
                .roots
                .iter()
                .map(|it| format!("${}$", self.tree(it, Place::Root)))
                .collect();
            for (number, tree) in (1..).zip(&forest.parts) {
                trees.push(format!(
                    "${{{} =\\;{}}}$",
                    reference(number),
                    self.tree(tree, Place::Root)
                ));
            }
            if !trees.is_empty() {
                latex += &format!("\\nominalRows{{{}}}\n", trees.join("\\nominalAnd\n"));
            }
            latex += &self.notes(&Note::of_drawing(self.sema, item, drawn));
        }
        latex
    }

    /// A part leaves room for its name.
    fn room(&self) -> Room {
        Room {
            width: self.width - 5.0,
            height: 12,
        }
    }

    fn tree(&mut self, tree: &Tree<'_>, place: Place) -> String {
        let align = if place == Place::Root {
            Align::Top
        } else {
            Align::Bottom
        };
        let conclusion = self.formula(tree.conclusion, self.room().for_conclusion(), align);
        let Some(rule) = tree.rule else {
            return format!(r"\boxed{{{conclusion}}}");
        };
        let each = |(number, premise): (usize, &Premise<'_>)| match premise {
            Premise::Here(above) if number == tree.premises.len() => {
                self.tree(above, Place::LastPremise)
            }
            Premise::Here(above) => self.tree(above, Place::Premise),
            Premise::Part(number) => reference(*number),
        };
        let premises: Vec<String> = (1..).zip(&tree.premises).map(each).collect();

        let name = self.sema.outline(rule).name();
        let mut label = self.label(name);
        if place == Place::LastPremise {
            label = format!(r"\rlap{{{label}}}");
        } else if tree.widest_label != name {
            label = format!(
                r"\rlap{{{label}}}\hphantom{{{}}}",
                self.label(tree.widest_label)
            );
        }
        inference(&label, &premises.join(GAP), &conclusion)
    }

    fn label(&mut self, name: &str) -> String {
        self.text(&String::from_iter(name.chars().take(LONGEST_LABEL)))
    }
}

fn inference(label: &str, premises: &str, conclusion: &str) -> String {
    format!("\\nominalInfer{{{label}}}\n{{{{{premises}}}}}\n{{{{{conclusion}}}}}")
}

fn reference(number: usize) -> String {
    format!(r"\mathcal{{D}}_{{{number}}}")
}
