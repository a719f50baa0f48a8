//! A document as HTML. It has no scripts and no `style` attributes, and all text in it is escaped.

mod derivations;
mod math;

use hir::Decl;
use semantics::{Equation, Formula, Piece, Semantics};

use super::Section;
use super::anchors::Anchors;
use super::content::{Block, Content, Note};
use super::focus::{Focus, Picture};
use super::grammars::SortGrammar;
use super::graph::{Graph, Stepper, svg};
use super::lines::broken_width;
use super::prose::{Inline, Paragraph};

/// For all elements. Whoever shows them chooses the colours.
pub(super) const STYLE: &str = include_str!("style.css");

/// The colours and margins of a page.
const PAGE_STYLE: &str = include_str!("page.css");

/// The width at which formulas break.
const WIDTH: f32 = 74.0;

/// Writes the parts of one document.
pub(super) struct Html<'a> {
    sema: &'a Semantics,
    pub(super) anchors: Anchors<'a>,
}

pub(super) fn page(title: &str, body: &str) -> String {
    let title = escaped(title);
    format!(
        "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{PAGE_STYLE}\n{STYLE}</style>\n</head>\n\
         <body>\n<main>\n<h1>{title}</h1>\n{body}\n</main>\n</body>\n</html>\n"
    )
}

/// `text` for an element or an attribute, of HTML or of XML, which has no control characters.
pub(super) fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\n' | '\r' | '\t' => escaped.push(c),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// What lets a viewer find the binder of a bound name.
pub(super) fn binding_attributes(piece: &Piece) -> String {
    match piece.binding {
        Some(binding) if binding.is_binder => {
            format!(r#" class="binder" data-b="{}""#, binding.number)
        }
        Some(binding) => format!(r#" data-b="{}""#, binding.number),
        None => String::new(),
    }
}

impl<'a> Html<'a> {
    pub(super) fn new(sema: &'a Semantics, anchors: Anchors<'a>) -> Html<'a> {
        Html { sema, anchors }
    }

    pub(super) fn section(&mut self, block: &Block<'_>) -> Section {
        // These have the id on the rule itself, and on the rows of each sort.
        let has_inner_id = matches!(block.content, Content::Rule { .. } | Content::Grammars(_));
        let id = (!has_inner_id).then(|| self.anchors.element(block.item));
        let inside = self.prose(&block.prose) + &self.content(block) + &self.notes(&block.notes);
        let id = id.unwrap_or_else(|| {
            format!(
                "around-{}",
                self.anchors.element_of(block.item).unwrap_or_default()
            )
        });
        Section {
            html: format!(r#"<section id="{id}">{inside}</section>"#),
            id,
            is_broken: block.is_broken(),
        }
    }

    pub(super) fn focus(&mut self, focus: &Focus<'_>) -> Section {
        let inside = match &focus.picture {
            Picture::Derivations(drawings) => self.drawings(focus.item, drawings),
            Picture::Counterexample { case, drawings } => {
                let case = self.formula_in(case, WIDTH);
                format!(r#"<p><b>Counterexample.</b> {case}</p>"#)
                    + &self.drawings(focus.item, drawings)
            }
            Picture::Graph(graph, relations) => self.graph(focus, graph, relations),
        };
        Section {
            id: format!(
                "focus-{}",
                self.anchors.element_of(focus.item).unwrap_or_default()
            ),
            html: format!(r#"<section class="focus">{inside}</section>"#),
            is_broken: false,
        }
    }

    fn graph(&mut self, focus: &Focus<'_>, graph: &Graph, relations: &[Decl]) -> String {
        let mut html = String::new();
        if self.anchors.is_interactive() && relations.len() > 1 {
            let button = |&decl: &Decl| {
                let name = escaped(&decl.key(self.sema.db()).name);
                let is_chosen = graph.stepper == Stepper::By(decl);
                format!(
                    r#"<button data-relation="{name}" aria-pressed="{is_chosen}">{name}</button>"#
                )
            };
            html += &format!(
                r#"<div class="relations">{}</div>"#,
                relations.iter().map(button).collect::<String>()
            );
        }
        html += &format!(
            r#"<div class="display">{}</div>"#,
            svg::inline(self.sema, graph, &mut self.anchors)
        );

        let caption = match (&graph.trouble, self.anchors.is_interactive()) {
            (None, true) => graph
                .is_cut()
                .then(|| "click a dashed term to see what it reduces to".to_owned()),
            _ => graph.caption(),
        };
        let note = caption.map(|it| Note::new(self.sema, focus.item, &it, graph.trouble.is_some()));
        html + &self.notes(note.as_slice())
    }

    fn content(&mut self, block: &Block<'_>) -> String {
        match &block.content {
            Content::Nothing => String::new(),
            Content::Source(text) => format!(r#"<pre class="source">{}</pre>"#, escaped(text)),
            Content::Grammars(sorts) => {
                let rows: String = sorts.iter().map(|it| self.grammar(it)).collect();
                format!(r#"<div class="display"><table class="grammar">{rows}</table></div>"#)
            }
            Content::Relation {
                form,
                declaration,
                rules,
            } => self.relation(form, declaration.as_ref(), rules),
            Content::Rule {
                premises,
                conclusion,
            } => {
                format!(
                    r#"<div class="rules">{}</div>"#,
                    self.rule(block.item, premises, conclusion)
                )
            }
            Content::Definition {
                signature,
                equations,
            } => self.definition(signature.as_ref(), equations),
            Content::Claim { noun, formulas } => {
                let name = match self.sema.outline(block.item).name() {
                    "" => String::new(),
                    name => format!(r#" <span class="name">({})</span>"#, escaped(name)),
                };
                let formulas: String = formulas
                    .iter()
                    .map(|it| self.formula_in(it, WIDTH))
                    .collect();
                format!(
                    r#"<div class="claim"><b>{noun}{name}.</b><div class="statements">{formulas}</div></div>"#
                )
            }
            Content::Formulas(formulas) => formulas
                .iter()
                .map(|it| {
                    format!(
                        r#"<div class="display">{}</div>"#,
                        self.formula_in(it, WIDTH)
                    )
                })
                .collect(),
            Content::Query { goals, drawings } => {
                let goals = self.formula_in(goals, WIDTH);
                format!(
                    r#"<div class="claim"><b>Query.</b><div class="statements">{goals}</div></div>"#
                ) + &self.drawings(block.item, drawings)
            }
        }
    }

    fn grammar(&mut self, sort: &SortGrammar) -> String {
        let mut rows = format!(r#"<tbody id="{}">"#, self.anchors.element(sort.item));
        for (index, production) in sort.productions.iter().enumerate() {
            let id = production
                .constructor
                .map(|it| format!(r#" id="{}""#, self.anchors.production(it)));
            let start = match (index, sort.is_inductive) {
                (0, is_inductive) => format!(
                    r#"<td>{}</td><td class="metavariables">{}</td><td class="sign">{}</td>"#,
                    self.formula(&sort.name),
                    self.formula(&sort.metavariables),
                    self.formula(&[Piece::sign(if is_inductive { "::=" } else { "=" })]),
                ),
                _ => format!(
                    r#"<td></td><td></td><td class="sign">{}</td>"#,
                    self.formula(&[Piece::sign("|")])
                ),
            };
            let name = production.constructor.filter(|_| production.hides_name);
            rows += &format!(
                r#"<tr{}>{start}<td>{}</td><td class="aside">{}</td></tr>"#,
                id.unwrap_or_default(),
                self.formula_in(&production.formula, WIDTH * 0.7),
                escaped(name.map_or("", |it| &it.key(self.sema.db()).name)),
            );
        }
        rows + "</tbody>"
    }

    /// The rules flow into rows, which the comment of one breaks.
    fn relation(
        &mut self,
        form: &Formula,
        declaration: Option<&Formula>,
        rules: &[Block<'_>],
    ) -> String {
        let form = self.formula_in(form, WIDTH);
        let declaration = declaration.map(|it| self.formula(it)).unwrap_or_default();
        let mut html = format!(
            r#"<div class="judgement"><span class="form">{form}</span><span class="aside">{declaration}</span></div>"#
        );

        for run in rules.chunk_by(|one, next| one.notes.is_empty() && next.prose.is_empty()) {
            html += &self.prose(&run[0].prose);
            html += r#"<div class="rules">"#;
            for rule in run {
                html += &match &rule.content {
                    Content::Rule {
                        premises,
                        conclusion,
                    } => self.rule(rule.item, premises, conclusion),
                    _ => format!(
                        r#"<div class="rule" id="{}">{}</div>"#,
                        self.anchors.element(rule.item),
                        self.content(rule)
                    ),
                };
            }
            html += "</div>";
            html += &self.notes(&run[run.len() - 1].notes);
        }
        html
    }

    fn definition(&mut self, signature: Option<&Formula>, equations: &[Equation]) -> String {
        let mut html = String::new();
        if let Some(signature) = signature {
            html += &format!(
                r#"<div class="signature">{}</div>"#,
                self.formula_in(signature, WIDTH)
            );
        }

        let left_width = WIDTH / 2.0;
        let widest = equations
            .iter()
            .map(|it| broken_width(&it.left, left_width))
            .fold(0.0, f32::max);
        let equals = self.formula(&[Piece::sign("=")]);
        html += r#"<div class="display left"><table class="equations">"#;
        for equation in equations {
            let left = self.formula_in(&equation.left, left_width);
            let right = self.formula_in(&equation.right_side(), (WIDTH - widest).max(left_width));
            html += &format!(
                r#"<tr><td>{left}</td><td class="sign">{equals}</td><td>{right}</td></tr>"#
            );
        }
        html + "</table></div>"
    }

    fn prose(&mut self, paragraphs: &[Paragraph]) -> String {
        let each = |paragraph: &Paragraph| match paragraph {
            Paragraph::Text(inlines) => format!("<p>{}</p>", self.inlines(inlines)),
            Paragraph::Display(lines) => format!("<pre>{}</pre>", escaped(&lines.join("\n"))),
        };
        paragraphs.iter().map(each).collect()
    }

    fn notes(&mut self, notes: &[Note]) -> String {
        notes.iter().map(|it| self.note(it)).collect()
    }

    fn note(&mut self, note: &Note) -> String {
        let lines: Vec<String> = note.lines.iter().map(|it| self.inlines(it)).collect();
        let class = if note.is_error { "note error" } else { "note" };
        format!(r#"<p class="{class}">{}</p>"#, lines.join("<br>"))
    }

    fn inlines(&mut self, inlines: &[Inline]) -> String {
        let each = |inline: &Inline| match inline {
            Inline::Text(text) => escaped(text),
            Inline::Code(code) => format!("<code>{}</code>", escaped(code)),
            Inline::Math(formula) => self.formula_in(formula, WIDTH),
        };
        inlines.iter().map(each).collect()
    }
}
