//! Random λ programs, each written in the habits of some interpreter and in the plain dialect.

use fastrand::Rng;

use super::model::{Term, random_term};

pub(super) const DEFINED: [&str; 4] = ["id", "two", "K", "g"];

/// The files of one program, for a fixture.
pub(super) struct Program {
    pub(super) in_dialect: String,
    /// One file with the same bare terms. None if it depends on the switch `forward`.
    pub(super) plain: Option<String>,
}

/// The habits of one author.
#[derive(Clone)]
struct Style {
    lambda: (&'static str, &'static str),
    /// What comes before and after a comment's words.
    comment: (&'static str, &'static str),
    keyword: &'static str,
    print: &'static str,
    /// What ends each item.
    end: &'static str,
    has_parameters: bool,
    has_commands: bool,
    is_unindented: bool,
    has_letters: bool,
    has_numerals: bool,
}

const PLAIN: Style = Style {
    lambda: ("\\", "."),
    comment: ("--", "\n"),
    keyword: "",
    print: "",
    end: "",
    has_parameters: false,
    has_commands: false,
    is_unindented: false,
    has_letters: false,
    has_numerals: false,
};

/// A definition, or with no name a bare term.
type Item = (Option<&'static str>, Term);

pub(super) fn random_program(rng: &mut Rng) -> Program {
    let style = Style::random(rng);
    let is_forward = rng.u8(..5) == 0;
    let mut known = vec!["a", "2"];
    if is_forward {
        known.extend(DEFINED);
    }
    let parts = [(); 3].map(|()| random_items(rng, &mut known));

    let mut switches = Vec::new();
    switches.extend(style.has_letters.then_some("letters"));
    switches.extend(style.has_numerals.then_some("numerals"));
    switches.extend(is_forward.then_some("forward"));
    let (open, close) = style.comment;
    let request = format!("{open} nominal: {} {close}\n", switches.join(", "));

    let mut in_dialect = String::new();
    let names = ["base.lam", "middle.lam", "main.lam"];
    for index in (0..3).rev() {
        in_dialect += &format!("//- {}\n", names[index]);
        if index == 2 {
            in_dialect += &request;
        }
        if index > 0 {
            in_dialect += &style.import(rng, names[index - 1]);
        }
        in_dialect += &style.file(rng, &parts[index]);
    }

    let imported = parts[..2]
        .iter()
        .flatten()
        .filter(|(name, _)| name.is_some());
    let all: Vec<Item> = imported.chain(&parts[2]).cloned().collect();
    let two = if style.has_numerals {
        "2 = \\f x. f (f x)\n"
    } else {
        ""
    };
    let plain = format!("//- main.lam\n{two}{}", PLAIN.file(rng, &all));
    Program {
        in_dialect,
        plain: (!is_forward).then_some(plain),
    }
}

/// Some definitions, whose names become `known`, and then two bare terms.
fn random_items(rng: &mut Rng, known: &mut Vec<&'static str>) -> Vec<Item> {
    let mut items = Vec::new();
    for _ in 0..2 {
        let name = rng.choice(DEFINED).unwrap();
        let others: Vec<&str> = known.iter().copied().filter(|&it| it != name).collect();
        items.push((Some(name), random_term(rng, 6, &others)));
        known.push(name);
    }
    items.extend([(); 2].map(|()| (None, random_term(rng, 6, known))));
    items
}

impl Style {
    fn random(rng: &mut Rng) -> Style {
        let lambdas = [
            ("\\", "."),
            ("λ", " → "),
            ("lambda ", "."),
            ("lambda ", ": "),
        ];
        let comments = [
            ("#", "\n"),
            (";", "\n"),
            (";;", "\n"),
            ("/*", "*/"),
            ("{-", "-}"),
        ];
        let comment = rng.choice(comments).unwrap();
        let has_semicolons = !comment.0.starts_with(';') && rng.bool();
        Style {
            lambda: rng.choice(lambdas).unwrap(),
            comment,
            keyword: rng.choice(["", "let "]).unwrap(),
            print: rng.choice(["", "", "print ", "println ", "eval "]).unwrap(),
            end: if has_semicolons { ";" } else { "" },
            has_parameters: rng.bool(),
            has_commands: rng.u8(..4) == 0,
            is_unindented: has_semicolons && rng.bool(),
            has_letters: rng.u8(..3) == 0,
            has_numerals: rng.bool(),
        }
    }

    fn import(&self, rng: &mut Rng, path: &str) -> String {
        match rng.u8(..4) {
            0 => format!("#import \"{path}\"\n"),
            1 => format!("import {path}{}\n", self.end),
            2 => format!("include \"{path}\"{}\n", self.end),
            _ => format!("import \"{path}\"{}\n", self.end),
        }
    }

    fn file(&self, rng: &mut Rng, items: &[Item]) -> String {
        let mut text = format!("{}\n", self.remark(rng));
        if self.is_unindented {
            text += "Shows = \\x. x\nx;\n";
        }
        for (name, term) in items {
            text += &match name {
                Some(name) => self.definition(rng, name, term),
                None => format!("{}{}", self.print, self.term(rng, term, "\n  ")),
            };
            text += self.end;
            if rng.u8(..3) == 0 {
                text += &format!(" {}", self.remark(rng));
            }
            text += if self.has_commands && rng.bool() {
                "\n:set trace\n"
            } else {
                "\n"
            };
        }
        text
    }

    fn remark(&self, rng: &mut Rng) -> String {
        let (open, close) = self.comment;
        let words = [
            "remark (in brackets",
            "remark: let it be",
            "remark on x, in y",
        ];
        let more = if close != "\n" && rng.bool() {
            "\nwith more = lines "
        } else {
            " "
        };
        format!("{open} {}{more}{close}", rng.choice(words).unwrap())
    }

    fn definition(&self, rng: &mut Rng, name: &str, mut value: &Term) -> String {
        let mut text = format!("{}{name}", self.keyword);
        while self.has_parameters
            && let Term::Lambda(binder, body) = value
        {
            text += &format!(" {binder}");
            value = body;
        }
        let line_end = if self.is_unindented { "\n" } else { "\n " };
        format!("{text} = {}", self.term(rng, value, line_end))
    }

    fn term(&self, rng: &mut Rng, term: &Term, line_end: &str) -> String {
        match term {
            Term::Name(name) => name.clone(),
            Term::Lambda(binder, body) => {
                let mut binders = binder.clone();
                let mut body = &**body;
                while let Term::Lambda(next, inner) = body {
                    binders += if self.has_letters { "" } else { " " };
                    binders += next;
                    body = inner;
                }
                let (lambda, dot) = self.lambda;
                format!("{lambda}{binders}{dot}{}", self.term(rng, body, line_end))
            }
            Term::Apply(function, argument) => {
                let mut left = self.term(rng, function, line_end);
                let mut right = self.term(rng, argument, line_end);
                if let Term::Lambda(..) = **function {
                    left = format!("({left})");
                }
                if !matches!(**argument, Term::Name(_)) {
                    right = format!("({right})");
                }

                let is_letter = |c: char| "xyzf()".contains(c);
                let may_join =
                    self.has_letters && left.ends_with(is_letter) && right.starts_with(is_letter);
                match rng.u8(..8) {
                    0 => format!("{left}{line_end}{right}"),
                    1 => format!("{left} {}{line_end}{right}", self.remark(rng)),
                    2 if self.has_commands => format!("{left}\n:set inside{line_end}{right}"),
                    _ if may_join => format!("{left}{right}"),
                    _ => format!("{left} {right}"),
                }
            }
        }
    }
}
