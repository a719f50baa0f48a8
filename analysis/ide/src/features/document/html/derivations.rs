//! Rules and derivations as HTML.

use hir::Item;
use semantics::{Drawn, Formula};

use super::{Html, WIDTH, escaped};
use crate::features::document::content::Note;
use crate::features::document::formulas::listed_apart;
use crate::features::document::trees::{Forest, Premise, Room, Tree};

/// A wide derivation scrolls. Browsers nest elements only so deep, so a high one is split.
const ROOM: Room = Room {
    width: f32::INFINITY,
    height: 40,
};

/// A derivation with more inferences has folds, which start closed at every few levels.
const MOST_UNFOLDED: usize = 24;
const LEVELS_PER_FOLD: usize = 4;

impl Html<'_> {
    pub(super) fn rule(
        &mut self,
        rule: Item,
        premises: &[Formula],
        conclusion: &Formula,
    ) -> String {
        let id = self.anchors.element(rule);
        let premises: String = premises
            .iter()
            .map(|it| self.formula_in(it, WIDTH))
            .collect();
        let conclusion = self.formula_in(conclusion, WIDTH);
        format!(
            "<div class=\"rule inference\" id=\"{id}\"><div class=\"premises\">{premises}</div>\
             <div class=\"conclusion\">{conclusion}</div>{}</div>",
            self.label(rule, "")
        )
    }

    /// Each answer of `item` with its derivation, or the attempt that came closest.
    pub(super) fn drawings(&mut self, item: Item, drawings: &[Drawn]) -> String {
        let mut html = String::new();
        for drawn in drawings {
            if !drawn.answer.is_empty() {
                let answer = self.formula_in(&listed_apart(drawn.answer.clone()), WIDTH);
                html += &format!(r#"<div class="display answer">{answer}</div>"#);
            }

            let forest = Forest::new(self.sema, &drawn.nodes, ROOM);
            let folds = drawn.nodes.len() > MOST_UNFOLDED;
            for tree in &forest.roots {
                html += &format!(
                    r#"<div class="derivation">{}</div>"#,
                    self.tree(tree, 0, folds)
                );
            }
            for (number, tree) in (1..).zip(&forest.parts) {
                let name = format!(r#"<div class="part">{} =</div>"#, reference(number));
                html += &format!(
                    r#"<div class="derivation">{name}{}</div>"#,
                    self.tree(tree, 0, folds)
                );
            }
            for note in Note::of_drawing(self.sema, item, drawn) {
                html += &self.note(&note);
            }
        }
        html
    }

    fn tree(&mut self, tree: &Tree<'_>, depth: usize, folds: bool) -> String {
        let conclusion = self.formula(tree.conclusion);
        let Some(rule) = tree.rule else {
            return format!(r#"<div class="failed">{conclusion}</div>"#);
        };

        let each = |premise: &Premise<'_>| match premise {
            Premise::Here(tree) => self.tree(tree, depth + 1, folds),
            Premise::Part(number) => reference(*number),
        };
        let premises: String = tree.premises.iter().map(each).collect();
        let mut above = format!(r#"<div class="premises">{premises}</div>"#);
        if folds && tree.size > 3 {
            let is_closed = depth % LEVELS_PER_FOLD == LEVELS_PER_FOLD - 1 && !tree.has_failure;
            let state = if is_closed { "" } else { " open" };
            let summary = format!("<summary><span>{} more</span></summary>", tree.size - 1);
            above = format!(r#"<details class="fold"{state}>{summary}{above}</details>"#);
        }
        format!(
            r#"<div class="inference">{above}<div class="conclusion">{conclusion}</div>{}</div>"#,
            self.label(rule, tree.widest_label)
        )
    }

    /// It takes the room of `widest` too.
    fn label(&mut self, rule: Item, widest: &str) -> String {
        // A Greek letter in small capitals would look like a Latin one.
        let letters: Vec<char> = self.sema.outline(rule).name().chars().collect();
        let mut text = String::new();
        for run in letters.chunk_by(|one, next| one.is_ascii() == next.is_ascii()) {
            let part = escaped(&String::from_iter(run));
            text += &if run[0].is_ascii() {
                part
            } else {
                format!("<span>{part}</span>")
            };
        }
        let attributes = format!(r#"class="label" data-widest="{}""#, escaped(widest));
        match self.anchors.link_item(rule) {
            Some(id) => format!(r##"<a {attributes} href="#{id}">{text}</a>"##),
            None => format!("<span {attributes}>{text}</span>"),
        }
    }
}

fn reference(number: usize) -> String {
    format!("<math><msub><mi>𝒟</mi><mn>{number}</mn></msub></math>")
}
