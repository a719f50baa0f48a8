//! A document as LaTeX: a definition for each figure, and `\nominaldocument` for all in order.

mod derivations;
mod prose;
mod symbols;
mod tables;
mod text;

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;
use semantics::{Formula, Piece, Semantics};

use self::text::{Align, key};
use super::content::{Block, Content};
use super::grammars::SortGrammar;
use super::lines::width;

const MACROS: &str = include_str!("macros.tex");

/// How many points a unit of estimated width may take at 10 pt.
const POINTS_PER_UNIT: f32 = 5.1;

const STANDALONE_PREAMBLE: &str = include_str!("preamble.tex");

/// What the LaTeX is for.
#[derive(Clone, Copy)]
pub enum Paper<'a> {
    /// Definitions to `\input`, for a text this many points wide.
    Figures {
        width: u16,
    },
    Standalone {
        title: &'a str,
    },
}

impl Paper<'_> {
    /// The width of the text in the `article` class.
    pub const ARTICLE_WIDTH: u16 = 345;

    fn width(self) -> u16 {
        match self {
            Paper::Figures { width } => width,
            // The preamble adds an inch and a half.
            Paper::Standalone { .. } => Paper::ARTICLE_WIDTH + 108,
        }
    }
}

/// A file for pdflatex.
pub struct Latex {
    pub text: String,
    /// The characters that it has no command for, and shows by their numbers.
    pub missing: Vec<char>,
    /// Each group of different signs that it sets alike.
    pub alike: Vec<Vec<String>>,
}

/// Writes one document.
struct Writer<'a> {
    sema: &'a Semantics,
    /// The width at which formulas break.
    width: f32,
    definitions: String,
    defined: FxHashSet<(&'static str, String)>,
    queries: usize,
    missing: BTreeSet<char>,
    /// The signs that each piece of LaTeX has stood for.
    signs: BTreeMap<String, BTreeSet<String>>,
}

pub(super) fn document(sema: &Semantics, blocks: &[Block<'_>], paper: Paper<'_>) -> Latex {
    let mut writer = Writer {
        sema,
        width: f32::from(paper.width()) / POINTS_PER_UNIT,
        definitions: String::new(),
        defined: FxHashSet::default(),
        queries: 0,
        missing: BTreeSet::new(),
        signs: BTreeMap::new(),
    };
    let all: String = blocks.iter().map(|it| writer.block(it)).collect();

    let definitions = format!(
        "{MACROS}\n{}\\gdef\\nominaldocument{{%\n{all}}}\n",
        writer.definitions
    );
    let text = match paper {
        Paper::Figures { .. } => format!(
            "% Written by `nominal doc`. It needs the packages amsmath and amssymb.\n{definitions}"
        ),
        Paper::Standalone { title } => format!(
            "{STANDALONE_PREAMBLE}\n{definitions}\n\
             \\begin{{document}}\n\\begin{{center}}\\Large {}\\end{{center}}\n\
             \\nominaldocument\n\\end{{document}}\n",
            writer.text(title)
        ),
    };
    // Our own signs, such as the `→` of a function's sorts, do not count.
    let declared = blocks.first().map(|it| &sema.grammar(it.item).signs);
    let is_declared = |sign: &String| declared.is_some_and(|it| it.find(sign).is_some());
    let groups = writer
        .signs
        .into_values()
        .map(|it| it.into_iter().filter(is_declared).collect());
    Latex {
        text,
        alike: groups.filter(|it: &Vec<String>| it.len() > 1).collect(),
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
            Content::Grammars(sorts) => self.sorts(sorts),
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

    /// Defines the grammar of each sort alone, and their common table under the name of each.
    fn sorts(&mut self, sorts: &[SortGrammar]) -> String {
        let mut together = self.grammars(sorts);
        for sort in sorts {
            let name = self.sema.outline(sort.item).name();
            let alone = self.grammars(std::slice::from_ref(sort));
            self.define("sort", name, alone);
            together = self.define("grammar", name, together);
        }
        together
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
        format!(
            "\\nominalRows{{${}$}}\n",
            self.formula(formula, self.width, Align::Top)
        )
    }

    /// `\nominalrel` has only the rules. The document has their comments between them too.
    fn relation(
        &mut self,
        name: &str,
        form: &Formula,
        declaration: Option<&Formula>,
        rules: &[Block<'_>],
    ) -> String {
        let form = self.formula(form, self.width, Align::Top);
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
            .map(|it| self.formula(it, self.width, Align::Top))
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

    /// One short formula stays on the line of its heading.
    fn claim(&mut self, noun: &str, name: &str, formulas: &[Formula]) -> String {
        let title = match name {
            "" => format!(r"\textbf{{{noun}.}}"),
            _ => format!(r"\textbf{{{noun}}} ({}).", self.text(name)),
        };
        let mut latex = format!("\\par\\addvspace{{\\medskipamount}}\\noindent{title}");
        if let [only] = formulas
            && width(only) + (noun.len() + name.len()) as f32 * 1.1 + 6.0 < self.width
        {
            return format!(
                "{latex}\\quad${}$\\par\n",
                self.formula(only, self.width, Align::Top)
            );
        }
        for formula in formulas {
            latex += &format!(
                "\\par\\nobreak\\noindent\\hskip1.5em${}$\n",
                self.formula(formula, self.width - 3.0, Align::Top)
            );
        }
        latex + "\\par\n"
    }
}
