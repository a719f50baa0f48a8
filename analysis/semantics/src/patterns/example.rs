//! Patterns that a `match` lacks, before their blanks have names.

use hir::body::{Arm, PatternId};
use hir::sorts::{Head, Sort};
use hir::{Db, Linked};

use super::form::{Alternative, Form};
use crate::naming::literal_value;

/// A pattern with no variables. The default is a blank, which matches anything.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Example {
    form: Option<Form>,
    parts: Vec<Example>,
    /// How many forms and blanks there are below it.
    size: usize,
}

/// A place in an example where a name may be written.
#[derive(Clone, Copy, PartialEq)]
pub enum Blank {
    Part,
    /// What lies directly under binders.
    Body,
    /// One atom of an abstraction, or the list of them.
    Binder,
}

/// Gives the text of a blank, given its sort.
type Fill<'a> = dyn FnMut(Blank, &Sort) -> String + 'a;

/// A larger part is left blank. That matches more than what it replaces, which is no harm in an
/// example so long.
const LARGEST_PART: usize = 40;

impl Example {
    pub(crate) fn new(form: Form, mut parts: Vec<Example>) -> Example {
        for part in &mut parts {
            if part.size > LARGEST_PART {
                *part = Example::default();
            }
        }
        Example {
            form: Some(form),
            size: parts.iter().map(|part| part.size + 1).sum(),
            parts,
        }
    }

    /// `form` with a blank for each part.
    pub(crate) fn of_form(form: Form) -> Example {
        let parts = vec![Example::default(); form.arity()];
        Example::new(form, parts)
    }

    /// One for each form of `sort`, if patterns can list them.
    pub fn of_each_form(db: &dyn Db, sort: &Sort) -> Vec<Example> {
        let alternatives = Alternative::all_of(db, sort).unwrap_or_default();
        let forms = alternatives.into_iter().map(|it| it.form);
        forms.map(Example::of_form).collect()
    }

    /// Whether `arm` plainly takes every value that has the outermost form of this example.
    pub fn is_taken_by(&self, linked: Linked<'_>, arm: Arm) -> bool {
        let takes_all = |pattern: PatternId| {
            let mut parts = linked.body[pattern].kind.children().into_iter();
            Form::of(linked, pattern) == self.form
                && parts.all(|part| linked.body[part].kind.matches_anything())
        };
        let mut alternatives = linked.body.alternatives(arm.pattern).into_iter();
        arm.guard.is_none() && alternatives.any(takes_all)
    }

    /// Its text as a pattern of `sort`.
    pub fn write(&self, db: &dyn Db, sort: &Sort, fill: &mut Fill<'_>) -> String {
        self.write_at(Blank::Part, db, sort, fill)
    }

    fn write_at(&self, place: Blank, db: &dyn Db, sort: &Sort, fill: &mut Fill<'_>) -> String {
        let Some(form) = &self.form else {
            return fill(place, sort);
        };
        if sort.head().binds() {
            let binders = self.write_binders(sort, fill);
            let body = self.parts.last().expect("an abstraction has a body");
            let body = body.write_at(Blank::Body, db, &sort.arguments()[1], fill);
            return format!("{binders}. {body}");
        }

        let alternatives = Alternative::all_of(db, sort).unwrap_or_default();
        let own = alternatives.into_iter().find(|it| it.form == *form);
        let mut sorts = own.map(|it| it.parts).unwrap_or_default();
        sorts.resize(self.parts.len(), Sort::error());
        let parts = self.parts.iter().zip(&sorts);
        let parts: Vec<String> = parts.map(|(it, sort)| it.write(db, sort, fill)).collect();

        match form {
            Form::Variant(constructor, 0) => constructor.name(db).to_owned(),
            Form::Variant(constructor, _) => {
                format!("{}({})", constructor.name(db), parts.join(", "))
            }
            Form::Literal(literal) => literal_value(literal).to_string(),
            Form::Tuple(_) => format!("({})", parts.join(", ")),
            Form::Nil => "[]".to_owned(),
            Form::Cons if parts[0].contains([':', '.']) => {
                format!("({}) :: {}", parts[0], parts[1])
            }
            Form::Cons => parts.join(" :: "),
            // Only a mistake in a declaration leaves these without their sort.
            Form::Abstraction | Form::ListAbstraction | Form::Length(_) => "_".to_owned(),
        }
    }

    /// What comes before the dot, in an abstraction of `sort`.
    fn write_binders(&self, sort: &Sort, fill: &mut Fill<'_>) -> String {
        let atoms = &sort.arguments()[0];
        if *sort.head() == Head::Abstraction {
            return fill(Blank::Binder, atoms);
        }
        let Some(Form::Length(length)) = self.parts[0].form else {
            return format!("({})", fill(Blank::Binder, &Sort::list(atoms.clone())));
        };
        let names: Vec<String> = (0..length).map(|_| fill(Blank::Binder, atoms)).collect();
        format!("[{}]", names.join(", "))
    }
}
