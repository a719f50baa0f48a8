//! A document as LaTeX: a definition for each figure, and `\nominaldocument` for all in order.

mod derivations;
mod symbols;
mod text;

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use semantics::{Equation, Formula, Piece, Semantics};

use self::text::{Align, key};
use super::content::{Block, Content, Note};
use super::grammars::SortGrammar;
use super::lines::{broken_width, lines, width};
use super::prose::{Inline, Paragraph};

const MACROS: &str = include_str!("macros.tex");

/// The text of the `article` class at 10 pt is a little wider.
const WIDTH: f32 = 68.0;

/// A table with more lines is broken, so that it can go on on the next page.
const MOST_LINES_IN_TABLE: usize = 36;

/// A file for pdflatex.
pub struct Latex {
    pub text: String,
    /// The characters that it has no command for, and shows by their numbers.
    pub missing: Vec<char>,
}

/// Writes one document.
struct Writer<'a> {
    sema: &'a Semantics,
    definitions: String,
    defined: FxHashSet<(&'static str, String)>,
    queries: usize,
    missing: BTreeSet<char>,
}

/// With a `title`, it is a whole document.
pub(super) fn document(sema: &Semantics, blocks: &[Block<'_>], title: Option<&str>) -> Latex {
    let mut writer = Writer {
        sema,
        definitions: String::new(),
        defined: FxHashSet::default(),
        queries: 0,
        missing: BTreeSet::new(),
    };
    let all: String = blocks.iter().map(|it| writer.block(it)).collect();
    let title = title.map(|it| writer.text(it));

    let definitions = format!(
        "{MACROS}\n{}\\gdef\\nominaldocument{{%\n{all}}}\n",
        writer.definitions
    );
    let text = match title {
        None => format!(
            "% Written by `nominal doc`. It needs the packages amsmath and amssymb.\n{definitions}"
        ),
        Some(title) => format!(
            "\\documentclass{{article}}\n\\usepackage{{amsmath}}\n\\usepackage{{amssymb}}\n\
             \\setlength\\parindent{{0pt}}\n\\setlength\\parskip{{.5ex plus .3ex}}\n\\sloppy\n\n{definitions}\n\
             \\begin{{document}}\n\\begin{{center}}\\Large {title}\\end{{center}}\n\\nominaldocument\n\\end{{document}}\n"
        ),
    };
    Latex {
        text,
        missing: writer.missing.into_iter().collect(),
    }
}

impl Writer<'_> {
    fn block(&mut self, block: &Block<'_>) -> String {
        let name = self.sema.outline(block.item).name();
        let prose = self.prose(&block.prose);
        let content = match &block.content {
            Content::Nothing => String::new(),
            Content::Source(text) => self.verbatim(text.lines()),
            Content::Grammars(sorts) => {
                for sort in sorts {
                    let table = self.grammars(std::slice::from_ref(sort));
                    self.define("sort", self.sema.outline(sort.item).name(), table);
                }
                self.grammars(sorts)
            }
            Content::Relation {
                form,
                declaration,
                rules,
            } => self.relation(name, form, declaration.as_ref(), rules),
            Content::Rule {
                premises,
                conclusion,
            } => {
                format!(
                    "\\nominalRows{{{}}}\n",
                    self.rule(block.item, premises, conclusion)
                )
            }
            Content::Definition {
                signature,
                equations,
            } => {
                let definition = self.definition(signature.as_ref(), equations);
                self.define("def", name, definition)
            }
            Content::Claim { noun, formulas } => {
                let claim = format!("\\nominalBlock{{{}}}", self.claim(noun, name, formulas));
                self.define("lemma", name, claim)
            }
            Content::Formulas(formulas) => formulas.iter().map(|it| self.display(it)).collect(),
            Content::Query { goals, drawings } => {
                self.queries += 1;
                let drawings = format!("\\nominalBlock{{{}}}", self.drawings(block.item, drawings));
                self.claim("Query", "", std::slice::from_ref(goals))
                    + &self.define("query", &self.queries.to_string(), drawings)
            }
        };
        format!("{prose}{content}\n{}", self.notes(&block.notes))
    }

    /// Gives `latex` a name, unless that is empty or taken, and returns what sets it.
    fn define(&mut self, kind: &'static str, name: &str, latex: String) -> String {
        let key = key(name);
        if name.is_empty() || !self.defined.insert((kind, key.clone())) {
            return latex;
        }
        self.definitions += &format!(
            "\\nominalDefine{{{kind}}}{{{key}}}{{%\n{}}}\n\n",
            latex.trim_end()
        );
        format!("\\nominalUse{{{kind}}}{{{key}}}")
    }

    fn display(&mut self, formula: &[Piece]) -> String {
        format!("\\[{}\\]\n", self.formula(formula, WIDTH, Align::Top))
    }

    fn grammars(&mut self, sorts: &[SortGrammar]) -> String {
        let mut rows = Vec::new();
        for sort in sorts {
            for (index, production) in sort.productions.iter().enumerate() {
                let start = match (index, sort.is_inductive) {
                    (0, is_inductive) => format!(
                        "{}{} & {} & {}",
                        if rows.is_empty() {
                            ""
                        } else {
                            r"\rule{0pt}{3.2ex}"
                        },
                        self.formula(&sort.name, WIDTH, Align::Top),
                        self.formula(&sort.metavariables, WIDTH, Align::Top),
                        if is_inductive { "{::=}" } else { "=" },
                    ),
                    _ => r"& & \vert".to_owned(),
                };
                let formula = self.formula(&production.formula, WIDTH * 0.6, Align::Top);
                let name = production.constructor.filter(|_| production.hides_name);
                let name = self.text(name.map_or("", |it| &it.key(self.sema.db()).name));
                let row = format!(r"{start} & {formula} & \text{{\footnotesize {name}}}");
                rows.push((row, lines(&production.formula, WIDTH * 0.6).len()));
            }
        }
        tables(r"@{}l@{\quad}r@{\;\;}c@{\;\;}l@{\qquad}l@{}", rows)
            .map(|it| format!("\\nominalDisplay{{{it}}}"))
            .collect()
    }

    /// `\nominalrel` has only the rules. The document has their comments between them too.
    fn relation(
        &mut self,
        name: &str,
        form: &Formula,
        declaration: Option<&Formula>,
        rules: &[Block<'_>],
    ) -> String {
        let form = self.formula(form, WIDTH, Align::Top);
        let heading = format!("\\addvspace{{\\medskipamount}}\\noindent$\\boxed{{{form}}}$");
        let mut figures = Vec::new();
        for rule in rules {
            figures.push(match &rule.content {
                Content::Rule {
                    premises,
                    conclusion,
                } => {
                    let latex = self.rule(rule.item, premises, conclusion);
                    self.define(
                        "rule",
                        &format!("{name}/{}", self.sema.outline(rule.item).name()),
                        latex,
                    )
                }
                Content::Source(text) => {
                    format!("\\parbox{{\\linewidth}}{{{}}}", self.verbatim(text.lines()))
                }
                _ => String::new(),
            });
        }
        let rows =
            |figures: &[String]| format!("\\nominalRows{{{}}}\n", figures.join("\\nominalAnd\n"));
        self.define(
            "rel",
            name,
            format!("\\nominalBlock{{{heading}\n{}}}", rows(&figures)),
        );

        let declaration = declaration
            .map(|it| self.formula(it, WIDTH, Align::Top))
            .unwrap_or_default();
        let mut latex =
            format!("\\par{heading}\\hfill{{\\footnotesize${{{declaration}}}$}}\\par\\nobreak\n");
        let mut start = 0;
        for run in rules.chunk_by(|one, next| one.notes.is_empty() && next.prose.is_empty()) {
            latex += &self.prose(&run[0].prose);
            latex += &rows(&figures[start..start + run.len()]);
            latex += &self.notes(&run[run.len() - 1].notes);
            start += run.len();
        }
        latex
    }

    fn definition(&mut self, signature: Option<&Formula>, equations: &[Equation]) -> String {
        let left_width = WIDTH * 0.45;
        let lefts = equations.iter().map(|it| broken_width(&it.left, WIDTH));
        let widest = lefts
            .filter(|&it| it <= left_width)
            .fold(left_width / 4.0, f32::max);

        let mut rows = Vec::new();
        for equation in equations {
            let right_side = equation.right_side();
            let room = WIDTH - 6.0 - widest;
            let right = self.formula(&right_side, room, Align::Top);
            let left = self.formula(&equation.left, WIDTH - 3.0, Align::Top);
            // A long left side has a line of its own.
            let row = if width(&equation.left) > left_width {
                format!("\\rlap{{${left}$}}\\\\\n& = & {right}")
            } else {
                format!("{left} & = & {right}")
            };
            rows.push((row, lines(&right_side, room).len()));
        }

        let mut latex = r"\addvspace{\medskipamount}".to_owned();
        if let Some(signature) = signature {
            latex += &format!(
                "\\noindent${}$\\par\\nobreak\n",
                self.formula(signature, WIDTH, Align::Top)
            );
        }
        for table in tables(r"@{}l@{\;}c@{\;}l@{}", rows) {
            latex += &format!("\\noindent\\hskip1.5em${table}$\\par\n");
        }
        format!("\\nominalBlock{{{latex}\\addvspace{{\\medskipamount}}}}")
    }

    /// One short formula stays on the line of its heading.
    fn claim(&mut self, noun: &str, name: &str, formulas: &[Formula]) -> String {
        let title = match name {
            "" => format!(r"\textbf{{{noun}.}}"),
            _ => format!(r"\textbf{{{noun}}} ({}).", self.text(name)),
        };
        let mut latex = format!("\\par\\addvspace{{\\medskipamount}}\\noindent{title}");
        if let [only] = formulas
            && width(only) + (noun.len() + name.len()) as f32 * 1.1 + 6.0 < WIDTH
        {
            return format!(
                "{latex}\\quad${}$\\par\n",
                self.formula(only, WIDTH, Align::Top)
            );
        }
        for formula in formulas {
            latex += &format!(
                "\\par\\nobreak\\noindent\\hskip1.5em${}$\n",
                self.formula(formula, WIDTH - 3.0, Align::Top)
            );
        }
        latex + "\\par\n"
    }

    fn prose(&mut self, paragraphs: &[Paragraph]) -> String {
        let each = |paragraph: &Paragraph| match paragraph {
            Paragraph::Text(inlines) => format!(
                "\\par\\addvspace{{\\smallskipamount}}\n{}\\par\n",
                self.inlines(inlines)
            ),
            Paragraph::Display(lines) => self.verbatim(lines.iter().map(String::as_str)),
        };
        paragraphs.iter().map(each).collect()
    }

    fn verbatim<'t>(&mut self, lines: impl Iterator<Item = &'t str>) -> String {
        lines
            .map(|line| {
                format!(
                    "\\par\\noindent{{\\small{}}}\\par\n",
                    folded(&self.code(line))
                )
            })
            .collect()
    }

    fn notes(&mut self, notes: &[Note]) -> String {
        let lines = notes.iter().flat_map(|note| &note.lines);
        lines
            .map(|line| {
                format!(
                    "\\par\\nobreak\\noindent{{\\footnotesize {}\\par}}\n",
                    self.inlines(line)
                )
            })
            .collect()
    }

    fn inlines(&mut self, inlines: &[Inline]) -> String {
        let each = |inline: &Inline| match inline {
            Inline::Text(text) => self.text(text),
            Inline::Code(code) => self.code(code),
            Inline::Math(formula) => format!("${}$", self.formula(formula, WIDTH, Align::Top)),
        };
        folded(&inlines.iter().map(each).collect::<String>())
    }
}

/// The `rows`, each with its number of lines, as arrays with these `columns`.
fn tables(columns: &str, rows: Vec<(String, usize)>) -> impl Iterator<Item = String> {
    let mut tables: Vec<(Vec<String>, usize)> = Vec::new();
    for (row, lines) in rows {
        match tables
            .last_mut()
            .filter(|(_, count)| count + lines <= MOST_LINES_IN_TABLE)
        {
            Some((rows, count)) => {
                rows.push(row);
                *count += lines;
            }
            None => tables.push((vec![row], lines)),
        }
    }
    tables.into_iter().map(move |(rows, _)| {
        format!(
            "\\begin{{array}}{{{columns}}}\n{}\n\\end{{array}}",
            rows.join("\\\\\n")
        )
    })
}

/// `latex` on lines that are short enough for TeX's buffer, and for a reader.
fn folded(latex: &str) -> String {
    const LONG: usize = 80;
    const TOO_LONG: usize = 2000;
    let mut folded = String::new();
    let mut column = 0;
    let mut is_in_command = false;
    for c in latex.chars() {
        if c == ' ' && column > LONG && !folded.ends_with('\\') {
            folded.push('\n');
            column = 0;
            continue;
        }
        if column > TOO_LONG && !is_in_command {
            folded += "%\n";
            column = 0;
        }
        is_in_command =
            (c == '\\' && !folded.ends_with('\\')) || (is_in_command && c.is_ascii_alphanumeric());
        column = if c == '\n' { 0 } else { column + 1 };
        folded.push(c);
    }
    folded
}
