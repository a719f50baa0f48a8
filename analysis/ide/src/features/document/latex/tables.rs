//! Grammars and equations as LaTeX arrays.

use semantics::{Equation, Formula};

use super::Writer;
use super::text::Align;
use crate::features::document::grammars::SortGrammar;
use crate::features::document::lines::{lines, width};

/// A table with more lines is broken, so that it can go on on the next page.
const MOST_LINES_OF_GRAMMAR: usize = 42;
const MOST_LINES_OF_EQUATIONS: usize = 24;

/// A right side with more lines goes below its left side, where it has more room.
const MOST_LINES_BESIDE: usize = 2;

impl Writer<'_> {
    pub(super) fn grammars(&mut self, sorts: &[SortGrammar]) -> String {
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
                        self.formula(&sort.name, self.width, Align::Top),
                        self.formula(&sort.metavariables, self.width, Align::Top),
                        if is_inductive { "{::=}" } else { "=" },
                    ),
                    _ => r"& & \vert".to_owned(),
                };
                let formula = self.formula(&production.formula, self.width * 0.6, Align::Top);
                let name = production.constructor.filter(|_| production.hides_name);
                let name = self.text(name.map_or("", |it| &it.key(self.sema.db()).name));
                let row = format!(r"{start} & {formula} & \text{{\footnotesize {name}}}");
                rows.push((row, lines(&production.formula, self.width * 0.6).len()));
            }
        }
        tables(
            r"@{}l@{\quad}r@{\;\;}c@{\;\;}l@{\qquad}l@{}",
            rows,
            MOST_LINES_OF_GRAMMAR,
        )
        .map(|it| format!("\\nominalDisplay{{{it}}}"))
        .collect()
    }

    pub(super) fn definition(
        &mut self,
        signature: Option<&Formula>,
        equations: &[Equation],
    ) -> String {
        let lefts = equations.iter().map(|it| width(&it.left));
        let widest = lefts
            .filter(|&it| it <= self.width * 0.45)
            .fold(0.0, f32::max);
        let rows = equations
            .iter()
            .map(|it| self.equation(it, widest))
            .collect();

        let mut latex = r"\addvspace{\medskipamount}".to_owned();
        if let Some(signature) = signature {
            let signature = self.formula(signature, self.width, Align::Top);
            latex += &format!("\\noindent${signature}$\\par\\nobreak\n");
        }
        for table in tables(r"@{}l@{\;}c@{\;}l@{}", rows, MOST_LINES_OF_EQUATIONS) {
            latex += &format!("\\noindent\\hskip1.5em${table}$\\par\n");
        }
        format!("\\nominalBlock{{{latex}\\addvspace{{\\medskipamount}}}}")
    }

    /// Its rows and their number of lines, where the column of left sides is `left_width` wide.
    fn equation(&mut self, equation: &Equation, left_width: f32) -> (String, usize) {
        let right_side = equation.right_side();
        let left = self.formula(&equation.left, self.width - 3.0, Align::Top);
        let beside = self.width - 6.0 - left_width;
        let count = lines(&right_side, beside).len();
        if width(&equation.left) <= left_width && count <= MOST_LINES_BESIDE {
            let right = self.formula(&right_side, beside, Align::Top);
            return (format!("{left} & = & {right}"), count);
        }

        let below = self.width - 6.0;
        let right = self.formula(&right_side, below, Align::Top);
        let rows = format!("\\rlap{{${left}\\;{{=}}$}}\\\\\n\\rlap{{$\\quad{right}$}}");
        (rows, lines(&right_side, below).len() + 1)
    }
}

/// The `rows`, each with its number of lines, as arrays with these `columns`.
fn tables(
    columns: &str,
    rows: Vec<(String, usize)>,
    most_lines: usize,
) -> impl Iterator<Item = String> {
    let mut tables: Vec<(Vec<String>, usize)> = Vec::new();
    for (row, lines) in rows {
        match tables
            .last_mut()
            .filter(|(_, count)| count + lines <= most_lines)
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
