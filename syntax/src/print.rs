//! The one printer of expressions. It knows the levels, so its users never place a bracket.
//!
//! Code actions move the user's own text, comments and all, so the leaves are text and not trees.

use std::fmt;

use crate::vocabulary::{Grouping, Level, Operator};

/// The text of an expression, and how tightly it holds together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fragment {
    text: String,
    level: Level,
}

impl Fragment {
    pub fn new(text: impl Into<String>, level: Level) -> Fragment {
        Fragment {
            text: text.into(),
            level,
        }
    }

    /// A name, or other text that fits anywhere.
    pub fn primary(text: impl Into<String>) -> Fragment {
        Fragment::new(text, Level::Primary)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn level(&self) -> Level {
        self.level
    }

    pub fn bracketed(&self) -> Fragment {
        Fragment::primary(format!("({self})"))
    }

    /// This expression for a place that takes nothing looser than `level`.
    pub fn at(&self, level: Level) -> Fragment {
        if self.level >= level {
            self.clone()
        } else {
            self.bracketed()
        }
    }

    /// `name(argument, ..)`, or `name` alone if there are no arguments.
    pub fn call(name: &str, arguments: impl IntoIterator<Item = Fragment>) -> Fragment {
        Fragment::primary(format!("{name}{}", listed("(", arguments, ")")))
    }

    /// `(part, part, ..)`
    pub fn tuple(parts: impl IntoIterator<Item = Fragment>) -> Fragment {
        Fragment::primary(listed("(", parts, ")"))
    }

    /// `(inner: sort)`
    pub fn ascription(inner: &Fragment, sort: &str) -> Fragment {
        Fragment::primary(format!("({inner}: {sort})"))
    }

    /// `binder. body`
    pub fn abstraction(binder: &str, body: &Fragment) -> Fragment {
        Fragment::new(format!("{binder}. {}", body.at(Level::List)), Level::Open)
    }

    /// `left operator right`
    pub fn binary(operator: Operator, left: &Fragment, right: &Fragment) -> Fragment {
        let level = operator.level();
        let side = |operand: &Fragment, side: Grouping| {
            if level.grouping() == side {
                operand.at(level)
            } else {
                operand.at(level.tighter())
            }
        };

        let left = side(left, Grouping::Left);
        let right = side(right, Grouping::Right);
        let sign = operator.token().spelling();
        Fragment::new(format!("{left} {sign} {right}"), level)
    }

    /// `if condition then result else otherwise`
    pub fn conditional(condition: &Fragment, result: &Fragment, otherwise: &Fragment) -> Fragment {
        let text = format!("if {condition} then {result} else {otherwise}");
        Fragment::new(text, Level::Open)
    }

    /// `let name = value in body`
    pub fn let_in(name: &str, value: &Fragment, body: &Fragment) -> Fragment {
        Fragment::new(format!("let {name} = {value} in {body}"), Level::Open)
    }

    /// `\binder binder. body` in `.lam`, or `body` alone if there are no binders.
    pub fn lambda(binders: &[&str], body: &Fragment) -> Fragment {
        if binders.is_empty() {
            return body.clone();
        }
        Fragment::new(format!("\\{}. {body}", binders.join(" ")), Level::Open)
    }

    /// `function argument` in `.lam`
    pub fn apply(function: &Fragment, argument: &Fragment) -> Fragment {
        let function = function.at(Level::Application);
        let argument = argument.at(Level::Primary);
        Fragment::new(format!("{function} {argument}"), Level::Application)
    }
}

impl fmt::Display for Fragment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Such as `(a, b)`, or nothing if there are no parts.
pub fn listed(open: &str, parts: impl IntoIterator<Item: ToString>, close: &str) -> String {
    let parts: Vec<String> = parts.into_iter().map(|part| part.to_string()).collect();
    if parts.is_empty() {
        String::new()
    } else {
        format!("{open}{}{close}", parts.join(", "))
    }
}
