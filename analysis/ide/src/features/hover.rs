//! Hover: what a name or a term is, its sort, its support and its value.

use kernel::Printer;
use syntax::{Language, TextRange};

use super::describe::listed;
use crate::binding::{show_atoms, support};
use crate::body::{ExprId, ItemKind, LocalId, LocalKind, Occurrence, Ref};
use crate::db::{Builtin, Decl, Item, Link};
use crate::equivalents::{Denotations, Match, headed_by};
use crate::run::{outcome, search};
use crate::{FilePosition, Snapshot};

/// All of it is plain text, with code between backticks in `facts`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    /// Source text, in the file's language.
    pub code: String,
    pub facts: Vec<String>,
    /// The user's own words.
    pub documentation: Option<String>,
}

const LONGEST_VALUE: usize = 1000;

impl Snapshot {
    pub fn hover(&self, position: FilePosition) -> Option<Hover> {
        let (item, offset) = self.item_at(position)?;
        let body = item.body(&self.db);
        let hover = match body.occurrence_at(offset) {
            Some(occurrence) => Hover {
                range: occurrence.range,
                ..self.hover_name(item, occurrence)?
            },
            None if !body.range.contains(offset) => return None,
            None if let Some((_, binder)) = self.binder_at(position) => Hover {
                range: body[binder].range.cover_offset(offset),
                ..self.hover_local(item, binder, true)
            },
            None => match body.exprs_around(TextRange::at(offset, 1.into())).next() {
                Some(expr)
                    if body.language == Language::Nom
                        && !matches!(body.kind, ItemKind::Unify { .. }) =>
                {
                    self.hover_expr(item, expr)
                }
                _ => Hover {
                    range: body.range,
                    ..self.hover_item(item)?
                },
            },
        };
        Some(Hover {
            range: self.workspace.locate(item, hover.range).range,
            ..hover
        })
    }

    fn hover_name(&self, item: Item, occurrence: Occurrence) -> Option<Hover> {
        let (linked, mention) = match occurrence.target {
            Ref::Local(local) => {
                return Some(self.hover_local(item, local, occurrence.is_declaration));
            }
            Ref::Global(mention) => (self.linked(item), mention),
        };
        let plain = |(code, fact): (&str, &str)| Hover {
            code: code.to_owned(),
            facts: vec![fact.to_owned()],
            ..Hover::default()
        };
        let mut hover = match linked.link(mention) {
            Link::Decl(decl) => self.hover_declaration(*decl),
            Link::Builtin(builtin) => plain(describe_builtin(*builtin)),
            _ if linked.body.language == Language::Lam => plain((
                linked.name(mention),
                "A free atom: nothing binds or defines it.",
            )),
            _ => return None,
        };
        hover.facts.extend(self.normal_form_fact(item));
        Some(hover)
    }

    fn hover_declaration(&self, decl: Decl) -> Hover {
        let mut hover = Hover {
            code: self.heading(decl),
            documentation: self.documentation(decl.item),
            ..Hover::default()
        };
        if !decl.is_definition() {
            return hover;
        }
        let linked = self.ready(decl.item);
        let support = support(linked.db, decl.item);
        hover.facts.push(format!(
            "Support: {}`{}`",
            if support.is_bound { "at most " } else { "" },
            show_atoms(&support.atoms)
        ));
        match self.quick_result(decl.item, LONGEST_VALUE) {
            Some((value, matches)) => {
                hover.code = format!("{} = {value}", hover.code);
                hover.facts.extend(equivalence_fact(&matches));
            }
            None if linked.body.language == Language::Lam => {
                hover.facts.push(NO_QUICK_NORMAL_FORM.to_owned())
            }
            None => {}
        }
        hover
    }

    fn hover_local(&self, item: Item, local: LocalId, is_declaration: bool) -> Hover {
        let (body, ties) = (item.body(&self.db), self.ties(item));
        let name = &body[local].name;
        let role = match body[local].kind {
            LocalKind::Binder(_) if ties.is_tied(local) => match ties.head(Ref::Local(local)) {
                Ref::Global(_) => {
                    format!("A bound atom, tied to the declared `{name}`: the binder captures it.")
                }
                Ref::Local(_) => format!(
                    "A bound atom, tied to the `{name}` outside: the binder abstracts that atom."
                ),
            },
            LocalKind::Binder(_) | LocalKind::Lambda => {
                "A bound atom: its name does not matter.".to_owned()
            }
            LocalKind::New(_) => "A new atom, fresh for everything outside its scope.".to_owned(),
            LocalKind::SortParameter => "A sort parameter.".to_owned(),
            LocalKind::Parameter(_) => "A parameter.".to_owned(),
            LocalKind::Variable { .. } => "A variable.".to_owned(),
            LocalKind::Recursive => "A `let` binding.".to_owned(),
            LocalKind::Unknown => {
                "An unknown: it stands for any term, and may be captured.".to_owned()
            }
        };
        let mut hover = Hover {
            code: name.to_string(),
            facts: vec![role],
            ..Hover::default()
        };
        if body.language == Language::Nom && body[local].kind != LocalKind::SortParameter {
            hover.code = format!("{name}: {}", self.checked(item).inference.of_local(local));
        }
        if is_declaration && !ties.is_tied(local) {
            hover
                .facts
                .extend(equivalence_fact(&self.equivalent_definitions(
                    item,
                    body[local].range.start(),
                    &headed_by(body, local),
                )));
        }
        if matches!(body.kind, ItemKind::Unify { .. }) {
            hover.facts.extend(
                self.quick_result(item, LONGEST_VALUE)
                    .map(|(answer, _)| format!("Unifier: `{answer}`")),
            );
        }
        hover.facts.extend(self.normal_form_fact(item));
        hover
    }

    fn hover_expr(&self, item: Item, expr: ExprId) -> Hover {
        let linked = self.ready(item);
        let (body, sort) = (linked.body, self.checked(item).inference.of_expr(expr));
        let whole = outcome(linked.db, item)
            .value()
            .filter(|_| body.value() == Some(expr))
            .cloned();
        let mut hover = Hover {
            range: body[expr].range,
            code: sort.to_string(),
            ..Hover::default()
        };
        if let Some(value) = whole.or_else(|| Denotations::new(linked).get(expr).cloned()) {
            hover.code = format!("({}: {sort})", Printer::new(LONGEST_VALUE).print(&value));
            hover
                .facts
                .push(format!("Support: `{}`", show_atoms(&value.support())));
        }
        hover
    }

    fn hover_item(&self, item: Item) -> Option<Hover> {
        let linked = self.ready(item);
        if let ItemKind::Property { .. } = linked.body.kind {
            let summary = search(linked.db, item).summary.as_ref()?;
            return Some(Hover {
                facts: vec![format!("Searched: {summary}.")],
                ..Hover::default()
            });
        }
        let Some((code, matches)) = self.quick_result(item, LONGEST_VALUE) else {
            let is_term = linked.body.language == Language::Lam && linked.body.error.is_none();
            return is_term.then(|| Hover {
                facts: vec![NO_QUICK_NORMAL_FORM.to_owned()],
                ..Hover::default()
            });
        };
        let mut hover = Hover {
            code,
            ..Hover::default()
        };
        if let Some((value, expr)) = outcome(linked.db, item).value().zip(linked.body.value()) {
            hover.facts.push(format!(
                "Sort: `{}`",
                self.checked(item).inference.of_expr(expr)
            ));
            hover
                .facts
                .push(format!("Support: `{}`", show_atoms(&value.support())));
        }
        hover.facts.extend(equivalence_fact(&matches));
        Some(hover)
    }

    /// A bare λ-term has no name to hover on, so all its names show its normal form.
    fn normal_form_fact(&self, item: Item) -> Option<String> {
        let body = item.body(&self.db);
        let is_bare = body.language == Language::Lam && !body.is_constant();
        let (normal, matches) = is_bare.then(|| self.quick_result(item, LONGEST_VALUE))??;
        Some(format!(
            "The whole term normalises to `{normal}`{}",
            matches
                .first()
                .map_or(String::new(), |it| format!(" = `{}`", it.name))
        ))
    }
}

const NO_QUICK_NORMAL_FORM: &str = "No normal form was found within the editor's small budget.";

fn equivalence_fact(matches: &[Match]) -> Option<String> {
    const MOST_SHOWN: usize = 8;
    let more =
        (matches.len() > MOST_SHOWN).then(|| format!("and {} more", matches.len() - MOST_SHOWN));
    let names = matches
        .iter()
        .take(MOST_SHOWN)
        .map(|it| format!("`{}`", it.name))
        .chain(more);
    (!matches.is_empty()).then(|| listed("α-equivalent to ", names, ""))
}

pub(super) fn describe_builtin(builtin: Builtin) -> (&'static str, &'static str) {
    match builtin {
        Builtin::Atom => (
            "atom sort Atom",
            "Names that can be compared, swapped and bound.",
        ),
        Builtin::Bool => ("Bool", "`true` or `false`."),
        Builtin::Int => ("Int", "Integers of 64 bits."),
        Builtin::String => ("String", "Text."),
        Builtin::List => ("List<A>", "`[]`, or `first :: rest`."),
        Builtin::Option => ("data Option<A> = None | Some(A)", "A value, or none."),
        Builtin::None => ("None: Option<A>", "No value."),
        Builtin::Some => ("Some(A): Option<A>", "One value."),
        Builtin::Supp => (
            "supp(A): List<Atom>",
            "The free atoms of the expected sort, in order of first occurrence.",
        ),
    }
}
