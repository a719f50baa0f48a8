//! Hover: what a name or a term is, its sort, its support and its value.

use hir::body::{Body, ExprId, ItemKind, LocalId, LocalKind, Occurrence, Ref, Sign};
use hir::sorts::counted;
use hir::{Decl, DeclKind, FilePosition, Item, Link};
use kernel::Value;
use semantics::{Semantics, code, show_atoms};
use syntax::{Language, TextRange, lay_out};

use crate::common::cursor::{binder_at, label_at};
use crate::common::describe::{
    builtin_heading, builtin_meaning, derivation_trees, documentation, heading, notation_heading,
};
use crate::common::equivalents::{Equivalent, equivalents_of_binder};
use crate::common::evidence;
use crate::common::implied_freshness::implied_freshness;
use crate::common::proofs::meaning_of;
use crate::common::quick_value::QuickValue;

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
/// The columns that a hover has in most editors.
const WIDTH: usize = 72;
const MOST_EQUIVALENTS: usize = 8;
const MOST_LABELS: usize = 24;
const MOST_LINES_OF_DERIVATIONS: usize = 60;
const NO_QUICK_NORMAL_FORM: &str = "No normal form was found within the editor's small budget.";

pub(crate) fn hover(sema: &Semantics, position: FilePosition) -> Option<Hover> {
    let (item, offset) = sema.item_at(position)?;
    let outline = sema.outline(item);
    let body = sema.body(item);
    let over = |range: TextRange, hover: Hover| Hover {
        range: sema.locate(item, range).range,
        ..hover
    };

    if let Some(sign) = body.sign_at(offset).filter(|it| it.range.contains(offset)) {
        return Some(over(sign.range, of_sign(sema, item, sign)));
    }
    if let Some(occurrence) = body.occurrence_at(offset) {
        return Some(over(occurrence.range, of_name(sema, item, occurrence)?));
    }
    let mut steps = body.as_proof().into_iter().flat_map(|proof| &proof.steps);
    if let Some(step) = steps.find(|step| step.range.contains(offset)) {
        let hover = Hover::new(step.step.to_string(), meaning_of(step.step));
        return Some(over(step.range, hover));
    }
    if let Some((_, label)) = label_at(sema, position) {
        return Some(over(label.range, of_item(sema, item)?));
    }
    if !outline.range.contains(offset) {
        return None;
    }
    if let Some((_, binder)) = binder_at(sema, position) {
        let range = body[binder].range.cover_offset(offset);
        return Some(over(range, of_local(sema, item, binder, true)));
    }

    if outline.language == Language::Nom
        && !outline.is_notation
        && !matches!(body.kind, ItemKind::Unify { .. } | ItemKind::Query(_))
        && let Some(expr) = body.exprs_around(TextRange::at(offset, 1.into())).next()
    {
        return Some(over(body[expr].range, of_expr(sema, item, expr)));
    }
    Some(over(outline.range, of_item(sema, item)?))
}

impl Hover {
    fn new(code: impl Into<String>, fact: impl Into<String>) -> Hover {
        Hover {
            code: code.into(),
            facts: vec![fact.into()],
            ..Hover::default()
        }
    }

    /// Tells of `value`, which may equal a `definition`. One that is too long for a fact goes below
    /// the code.
    fn add_value(
        &mut self,
        language: Language,
        label: &str,
        value: &str,
        definition: Option<&str>,
    ) {
        if value.chars().count() <= WIDTH {
            let name = definition
                .map(|name| format!(" = `{name}`"))
                .unwrap_or_default();
            self.facts.push(format!("{label} {}{name}", code(value)));
            return;
        }
        let name = definition
            .map(|name| format!(" {name}, which is"))
            .unwrap_or_default();
        self.code += &format!("\n\n-- {label}{name}\n{}", lay_out(language, value, WIDTH));
    }
}

fn of_name(sema: &Semantics, item: Item, occurrence: Occurrence) -> Option<Hover> {
    let mention = match occurrence.target {
        Ref::Local(local) => return Some(of_local(sema, item, local, occurrence.is_declaration)),
        Ref::Global(mention) => mention,
    };

    let linked = sema.linked(item);
    let mut hover = match linked.link(mention) {
        Link::Decl(decl) => of_declaration(sema, *decl),
        Link::Builtin(builtin) => Hover::new(builtin_heading(*builtin), builtin_meaning(*builtin)),
        Link::Ambiguous(_) | Link::Unknown | Link::MaybeImported | Link::OutOfScope => {
            if linked.outline.language == Language::Nom {
                return None;
            }
            let name = linked.name(mention).as_str();
            match linked.link(mention) {
                Link::MaybeImported => Hover::new(name, "An import that fails may define it."),
                _ => Hover::new(name, "A free atom: nothing binds or defines it."),
            }
        }
    };
    if linked
        .decl(occurrence.target)
        .is_some_and(|it| it.kind == DeclKind::Relation)
        && let Some(trees) = derivations(sema, item)
    {
        hover.code += &format!("\n\n{trees}");
    }
    add_normal_form(sema, item, &mut hover);
    Some(hover)
}

/// The declaration of its notation, and what that stands for.
fn of_sign(sema: &Semantics, item: Item, sign: Sign) -> Hover {
    let mut notations = sema.grammar(item).notations.iter();
    let head = notations
        .find(|it| it.item == sign.notation)
        .and_then(|it| it.head.decl());
    let mut hover = head
        .map(|decl| of_declaration(sema, decl))
        .unwrap_or_default();
    hover.code = [notation_heading(sema, sign.notation), hover.code]
        .join("\n")
        .trim_end()
        .to_owned();
    hover.documentation = documentation(sema, sign.notation).or(hover.documentation);

    if head.is_some_and(|it| it.kind == DeclKind::Relation) {
        hover
            .code
            .extend(derivations(sema, item).map(|trees| format!("\n\n{trees}")));
    } else if let Some(expr) = sema.body(item).exprs_around(sign.range).next()
        && let Some(value) = value_of(sema, item, expr)
    {
        hover.facts = vec![support_fact(&value)];
    }
    hover
}

fn of_declaration(sema: &Semantics, decl: Decl) -> Hover {
    let item = decl.item;
    let mut hover = Hover {
        code: heading(sema, decl),
        documentation: documentation(sema, item),
        ..Hover::default()
    };
    if !decl.is_definition() {
        return hover;
    }

    if decl.kind == DeclKind::Relation {
        hover.facts.push(rules_fact(sema, item));
    }
    let support = sema.support(item);
    let bound = if support.is_bound { "at most " } else { "" };
    let atoms = show_atoms(&support.atoms);
    hover.facts.push(format!("Support: {bound}`{atoms}`"));

    if let Some(value) = QuickValue::of(sema, item, LONGEST_VALUE) {
        hover.code = definition(sema.outline(item).language, &hover.code, &value.text);
        let equivalents = value.equivalents(sema, item);
        hover.facts.extend(equivalence_fact(&equivalents));
        hover.facts.extend(numeral_fact(sema, item, &value));
    } else if sema.outline(item).language == Language::Lam && sema.may_run(item) {
        hover.facts.push(NO_QUICK_NORMAL_FORM.to_owned());
    }
    hover
}

fn rules_fact(sema: &Semantics, relation: Item) -> String {
    let rules = relation.rules(sema.db());
    let shown = rules.iter().take(MOST_LABELS);
    let mut labels: Vec<String> = shown
        .map(|&it| format!("`{}`", sema.outline(it).name()))
        .collect();
    if rules.len() > MOST_LABELS {
        labels.push("…".to_owned());
    }
    if labels.is_empty() {
        return "It has no rules.".to_owned();
    }
    format!("{}: {}", counted(rules.len(), "rule"), labels.join(", "))
}

fn derivations(sema: &Semantics, item: Item) -> Option<String> {
    let trees = derivation_trees(sema, item, MOST_LINES_OF_DERIVATIONS);
    Some(trees).filter(|trees| !trees.is_empty())
}

fn of_rule(sema: &Semantics, rule: Item) -> Option<Hover> {
    let relation = sema.linked(rule.concluded_relation(sema.db())?).own(0);
    let label = sema.outline(rule).name();
    let name = sema.outline(relation.item).name();
    let mut hover = Hover::new(
        heading(sema, relation),
        format!("Rule `{label}` of `{name}`."),
    );
    let conditions = implied_freshness(sema, rule);
    if !conditions.is_empty() {
        hover
            .facts
            .push(format!("It implies {}.", code(&conditions.join(", "))));
    }
    hover.documentation = documentation(sema, rule);
    Some(hover)
}

/// `heading = value`. A value that does not fit on that line goes below it.
fn definition(language: Language, heading: &str, value: &str) -> String {
    let line = format!("{heading} = {value}");
    if line.chars().count() <= WIDTH {
        return line;
    }
    let lines = lay_out(language, value, WIDTH - "  ".len());
    format!("{heading} =\n  {}", lines.replace('\n', "\n  "))
}

fn of_local(sema: &Semantics, item: Item, local: LocalId, is_declaration: bool) -> Hover {
    let body = sema.body(item);
    let mut hover = Hover::new(body[local].name.as_str(), role(sema, item, local));
    if sema.outline(item).language == Language::Nom && !body[local].is_sort_parameter() {
        hover.code += &format!(": {}", sema.inference(item).of_local(local));
    }

    if is_declaration && !sema.ties(item).is_tied(local) {
        let equivalents = equivalents_of_binder(sema, item, local);
        hover.facts.extend(equivalence_fact(&equivalents));
    }
    let label = match body.kind {
        ItemKind::Unify { .. } => Some("Unifier:"),
        ItemKind::Query(_) => Some("Answer:"),
        _ => None,
    };
    if let Some(label) = label
        && let Some(answer) = QuickValue::of(sema, item, LONGEST_VALUE)
    {
        if sema.derivations(item).is_empty() && matches!(body.kind, ItemKind::Query(_)) {
            hover.facts.push(answer.text);
        } else {
            hover.add_value(Language::Nom, label, &answer.text, None);
        }
    }
    add_normal_form(sema, item, &mut hover);
    hover
}

/// What a local is, in a sentence.
fn role(sema: &Semantics, item: Item, id: LocalId) -> String {
    let local = &sema.body(item)[id];
    let name = &local.name;
    let ties = sema.ties(item);
    if ties.is_tied(id) {
        return match ties.head(Ref::Local(id)) {
            Ref::Global(_) => {
                format!("A bound atom, tied to the declared `{name}`: the binder captures it.")
            }
            Ref::Local(_) => format!(
                "A bound atom, tied to the `{name}` outside: the binder abstracts that atom."
            ),
        };
    }

    let role = match local.kind {
        LocalKind::Binder(_) | LocalKind::Lambda => "A bound atom: its name does not matter.",
        LocalKind::New(_) => "A new atom, fresh for everything outside its scope.",
        LocalKind::NewList => "Distinct new atoms, fresh for everything outside their scope.",
        LocalKind::SortParameter { .. } => "A sort parameter.",
        LocalKind::Parameter | LocalKind::FunParameter => "A parameter.",
        LocalKind::Variable { .. } => "A variable.",
        LocalKind::RuleVariable => role_in_rule(sema.body(item), id),
        LocalKind::Witness => "A variable of `exists`: a search looks for its value.",
        LocalKind::Recursive => "A `let` binding.",
        LocalKind::Unknown => "An unknown: it stands for any term, and may be captured.",
    };
    role.to_owned()
}

fn role_in_rule(body: &Body, variable: LocalId) -> &'static str {
    if let ItemKind::Notation(_) = body.kind {
        "A variable of the notation: in the template it is a hole."
    } else if body.rule_names().contains(&variable) {
        "A name of the rule: it differs from its other names, and is fresh for its conclusion."
    } else if body
        .locals_of_negations()
        .values()
        .any(|locals| locals.contains(&variable))
    {
        "A variable that is local to its `not` or `!=`, which denies that any value will do."
    } else {
        "A variable of the rule: it may take any value."
    }
}

fn of_expr(sema: &Semantics, item: Item, expr: ExprId) -> Hover {
    let sort = sema.inference(item).of_expr(expr);
    let Some(value) = value_of(sema, item, expr) else {
        return Hover {
            code: sort.to_string(),
            ..Hover::default()
        };
    };

    let text = sema.printer(item, LONGEST_VALUE).print(&value, Some(sort));
    let code = format!("({}: {sort})", lay_out(Language::Nom, &text, WIDTH));
    Hover::new(code, support_fact(&value))
}

fn value_of(sema: &Semantics, item: Item, expr: ExprId) -> Option<Value> {
    if sema.body(item).value() == Some(expr)
        && let Some(whole) = sema.outcome(item).value()
    {
        return Some(whole.clone());
    }
    sema.denotations(item).get(expr).cloned()
}

fn of_item(sema: &Semantics, item: Item) -> Option<Hover> {
    let body = sema.body(item);
    if let ItemKind::Property { .. } = body.kind {
        let searched = sema.search(item).filter(|it| it.has_run_through)?;
        return Some(Hover {
            facts: evidence::as_sentences(sema, item, &searched),
            documentation: documentation(sema, item),
            ..Hover::default()
        });
    }

    if body.as_proof().is_some() || body.kind == ItemKind::Import {
        return None;
    }
    if body.as_rule().is_some() {
        return of_rule(sema, item);
    }
    if let Some(trees) = derivations(sema, item) {
        return Some(Hover {
            code: trees,
            documentation: documentation(sema, item),
            ..Hover::default()
        });
    }
    if let ItemKind::Query(_) = body.kind {
        return Some(Hover::new(
            "",
            QuickValue::of(sema, item, LONGEST_VALUE)?.text,
        ));
    }

    let Some(quick) = QuickValue::of(sema, item, LONGEST_VALUE) else {
        let outline = sema.linked(item).outline;
        if outline.language == Language::Nom || outline.error.is_some() {
            return None;
        }
        return Some(Hover::new("", NO_QUICK_NORMAL_FORM));
    };

    let mut facts = Vec::new();
    if let Some(value) = sema.outcome(item).value()
        && let Some(expr) = body.value()
    {
        facts.push(format!("Sort: `{}`", sema.inference(item).of_expr(expr)));
        facts.push(support_fact(value));
    }
    facts.extend(equivalence_fact(&quick.equivalents(sema, item)));
    facts.extend(numeral_fact(sema, item, &quick));
    Some(Hover {
        code: lay_out(sema.outline(item).language, &quick.text, WIDTH),
        facts,
        ..Hover::default()
    })
}

/// A bare λ-term has no name to hover on, so all its names show its normal form.
fn add_normal_form(sema: &Semantics, item: Item, hover: &mut Hover) {
    if sema.outline(item).language == Language::Lam
        && !sema.body(item).is_constant()
        && let Some(normal) = QuickValue::of(sema, item, LONGEST_VALUE)
    {
        let equivalents = normal.equivalents(sema, item);
        let name = equivalents.first().map(|it| it.name.as_str());
        hover.add_value(
            Language::Lam,
            "The whole term normalises to",
            &normal.text,
            name,
        );
        hover.facts.extend(numeral_fact(sema, item, &normal));
    }
}

fn numeral_fact(sema: &Semantics, item: Item, value: &QuickValue) -> Option<String> {
    Some(format!(
        "That is the Church numeral {}.",
        value.number(sema, item)?
    ))
}

fn support_fact(value: &Value) -> String {
    format!("Support: `{}`", show_atoms(&value.support()))
}

fn equivalence_fact(equivalents: &[Equivalent]) -> Option<String> {
    if equivalents.is_empty() {
        return None;
    }

    let shown = equivalents.iter().take(MOST_EQUIVALENTS);
    let mut names: Vec<String> = shown.map(|it| format!("`{}`", it.name)).collect();
    if equivalents.len() > MOST_EQUIVALENTS {
        names.push(format!("and {} more", equivalents.len() - MOST_EQUIVALENTS));
    }
    Some(format!("α-equivalent to {}", names.join(", ")))
}
