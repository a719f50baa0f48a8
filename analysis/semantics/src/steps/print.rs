//! Terms with names, as text.

use engine::reduction::{Form, Term, Terms, Turn};
use syntax::deep;

/// A text that is being written.
struct Printer<'a> {
    terms: &'a Terms<'a>,
    text: String,
    limit: usize,
}

/// `term` as a normal form is printed, with the part at the end of `marked` in `[ ]`. It is cut
/// short after about `limit` bytes.
pub(super) fn print(
    terms: &Terms<'_>,
    term: Term,
    marked: Option<&[Turn]>,
    limit: usize,
) -> String {
    let mut printer = Printer {
        terms,
        text: String::new(),
        limit,
    };
    printer.part(term, marked, false);
    if printer.text.len() > limit {
        printer.text.push('…');
    }
    printer.text
}

/// A printed term of an Elsa script as Elsa writes it: `\f. \x. f x` is `\f x -> f x`.
pub fn in_elsa_syntax(printed: &str) -> String {
    printed.replace(". \\", " ").replace(". ", " -> ")
}

impl Printer<'_> {
    /// The mark of a redex does for its brackets.
    fn part(&mut self, term: Term, marked: Option<&[Turn]>, needs_brackets: bool) {
        let [open, close] = match marked {
            Some([]) => ["[", "]"],
            _ if needs_brackets => ["(", ")"],
            _ => ["", ""],
        };
        self.write(open);
        if self.text.len() <= self.limit {
            deep(|| self.inside(term, marked));
        }
        self.write(close);
    }

    fn inside(&mut self, term: Term, marked: Option<&[Turn]>) {
        let terms = self.terms;
        let below = |turn: Turn| marked?.strip_prefix(&[turn]);
        let is_lambda = |it: Term| matches!(terms.form(it), Form::Lambda(..));
        match terms.form(term) {
            Form::Variable(name) | Form::Constant(name) => self.write(terms.spelling(name)),
            Form::Lambda(binder, body) => {
                self.write(&format!("\\{}. ", terms.spelling(binder)));
                self.part(body, below(Turn::Body), false);
            }
            Form::Apply(function, argument) => {
                self.part(function, below(Turn::Function), is_lambda(function));
                self.write(" ");
                let is_name = terms.children(argument).next().is_none();
                self.part(argument, below(Turn::Argument), !is_name);
            }
        }
    }

    fn write(&mut self, text: &str) {
        if self.text.len() <= self.limit {
            self.text += text;
        }
    }
}
