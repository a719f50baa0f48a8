//! Declarations, values and documentation as text, for the features that show them.

use hir::body::{Expr, ExprId, ItemKind};
use hir::sorts::{Sort, Variant};
use hir::{Builtin, Decl, DeclKind, Item, Key, Link, Namespace};
use kernel::{Atom, AtomSort, Value, View};
use semantics::{Derived, Semantics, ValuePrinter};
use syntax::comments::{comment_lines, is_command};
use syntax::print::listed;
use syntax::{Language, Level, TokenKind, is_capital_variable};

const MOST_VARIANTS_SHOWN: usize = 24;

/// A declaration without its body, such as `def size(t: Term): Int`.
pub(crate) fn heading(sema: &Semantics, decl: Decl) -> String {
    let name = &decl.key(sema.db()).name;
    if sema.outline(decl.item).language == Language::Lam {
        return name.to_string();
    }

    let body = sema.body(decl.item);
    let signature = sema.signature(decl.item);
    let sort = &signature.sort;
    let generics = body.sort_parameters.iter().map(|&it| &body[it].name);
    let generics = listed("<", generics, ">");

    match decl.kind {
        DeclKind::Atom => format!("atom {name}: {sort}"),
        DeclKind::AtomSort => format!("atom sort {name}"),
        DeclKind::Alias => format!("sort {name}{generics} = {sort}"),
        DeclKind::Constant | DeclKind::Function => {
            let def = match body.kind {
                ItemKind::Def { is_equivariant, .. } if is_equivariant => "equivariant def",
                _ => "def",
            };
            let parameters = listed("(", parameters(sema, decl), ")");
            format!("{def} {name}{generics}{parameters}: {sort}")
        }
        DeclKind::Relation => format!(
            "rel {name}{generics}{}",
            listed("(", parameters(sema, decl), ")")
        ),
        DeclKind::Constructor { variant } => {
            let variant = show_variant(&signature.variants[variant as usize]);
            format!("{variant}: {sort}")
        }
        DeclKind::Data { .. } => {
            let variants = show_variants(&signature.variants);
            format!("data {name}{generics} = {variants}")
        }
    }
}

/// The declaration of a notation, on one line.
pub(crate) fn notation_heading(sema: &Semantics, item: Item) -> String {
    on_one_line(&sema.text(item)[sema.outline(item).range])
}

pub(crate) fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<&str>>().join(" ")
}

/// The text of `expr`. A part of a quotation gets backticks of its own.
pub(crate) fn source_of(sema: &Semantics, item: Item, expr: ExprId) -> String {
    let body = sema.body(item);
    let text = &sema.text(item)[body[expr].range];
    if body.quotation_around(body[expr].range).is_some()
        && !matches!(body[expr].kind, Expr::Name(_))
    {
        return format!("`{text}`");
    }
    text.to_owned()
}

/// The parameters of a function or a relation, or the fields of a constructor.
pub(crate) fn parameters(sema: &Semantics, decl: Decl) -> Vec<String> {
    let signature = sema.signature(decl.item);
    if let DeclKind::Constructor { variant } = decl.kind {
        let fields = &signature.variants[variant as usize].fields;
        return fields.iter().map(Sort::to_string).collect();
    }

    if decl.kind == DeclKind::Relation {
        return signature.parameters.iter().map(Sort::to_string).collect();
    }

    let body = sema.body(decl.item);
    let parameters = body.parameters.iter().zip(&signature.parameters);
    parameters
        .map(|(parameter, sort)| format!("{}: {sort}", body[parameter.local].name))
        .collect()
}

/// Each answer of `item` with its derivation below it, in about `most_lines`.
pub(crate) fn derivation_trees(sema: &Semantics, item: Item, most_lines: usize) -> String {
    trees_of(sema.derivations(item), most_lines)
}

pub(crate) fn trees_of(all: &[Derived], most_lines: usize) -> String {
    let mut lines = Vec::new();
    for derived in all {
        if !lines.is_empty() {
            lines.push(String::new());
        }
        lines.push(derived.answer.clone());
        lines.extend(derived.lines.iter().map(|line| format!("  {line}")));
    }
    if lines.len() > most_lines {
        lines.truncate(most_lines);
        lines.push("… (cut short)".to_owned());
    }
    lines.join("\n")
}

/// The comments directly above an item.
pub(crate) fn documentation(sema: &Semantics, item: Item) -> Option<String> {
    let outline = sema.outline(item);
    let above = &sema.text(item)[..outline.range.start().into()];

    let mut lines = Vec::new();
    let mut line_ends = 0;
    for token in sema.dialect(item).lex(above) {
        let text = &above[token.start..token.end];
        if token.kind == TokenKind::Comment && !is_command(text) {
            lines.extend(comment_lines(text));
            line_ends = 0;
        } else if text.ends_with(['\n', '\r']) {
            line_ends += 1;
            // A blank line parts a comment from the item.
            if line_ends > 1 {
                lines.clear();
            }
        }
    }

    if lines.is_empty() {
        return None;
    }
    Some(lines.join("\n"))
}

/// What `heading` is to a declaration.
pub(crate) fn builtin_heading(builtin: Builtin) -> &'static str {
    match builtin {
        Builtin::Atom => "atom sort Atom",
        Builtin::Bool | Builtin::Int | Builtin::String => builtin.name(),
        Builtin::List => "List<A>",
        Builtin::Option => "data Option<A> = None | Some(A)",
        Builtin::None => "None: Option<A>",
        Builtin::Some => "Some(A): Option<A>",
        Builtin::Supp => "supp(A): List<Atom>",
        Builtin::Supply => "supply(Int): Atom",
        Builtin::Fresh => "fresh(A): Atom",
    }
}

pub(crate) fn builtin_meaning(builtin: Builtin) -> &'static str {
    match builtin {
        Builtin::Atom => "Names that can be compared, swapped and bound.",
        Builtin::Bool => "`true` or `false`.",
        Builtin::Int => "Integers of 64 bits.",
        Builtin::String => "Text.",
        Builtin::List => "`[]`, or `first :: rest`.",
        Builtin::Option => "A value, or none.",
        Builtin::None => "No value.",
        Builtin::Some => "One value.",
        Builtin::Supp => "The free atoms of the expected sort, in order of first occurrence.",
        Builtin::Supply => {
            "The atom of the expected sort with this number, from 0, in an endless series."
        }
        Builtin::Fresh => {
            "The first atom of the expected sort in the `supply` that is fresh for this."
        }
    }
}

/// The declared atom that `name` means to `item`.
pub(crate) fn atom_called(sema: &Semantics, item: Item, name: &str) -> Option<Atom> {
    let link = sema.workspace().resolve(item, &Key::value(name));
    sema.declared_atom(link.decl()?)
}

/// How tightly the text of `value` binds.
pub(crate) fn level_of(value: &Value) -> Level {
    match value.view() {
        View::Abstraction(..) | View::ListAbstraction(_) | View::Int(..0) => Level::Open,
        _ => Level::Primary,
    }
}

/// The `value` of a constant or an `eval`, in about `limit` bytes.
pub(crate) fn result_text(sema: &Semantics, item: Item, value: &Value, limit: usize) -> String {
    let sort = sema
        .body(item)
        .value()
        .map(|it| sema.inference(item).of_expr(it));
    printer(sema, item, limit).print(value, sort)
}

/// A printer whose text reads back in the file of `item`.
pub(crate) fn printer(sema: &Semantics, item: Item, limit: usize) -> ValuePrinter<'_> {
    sema.printer(item, limit).with_declared(move |name| {
        if is_constructor(sema, item, name) {
            return Some(rival_of_every_binder(name));
        }
        atom_called(sema, item, name)
    })
}

/// Whether `name` is one capital that, to `item`, is or may be a constructor and so no variable.
pub(crate) fn is_constructor(sema: &Semantics, item: Item, name: &str) -> bool {
    let link = || {
        sema.workspace()
            .resolve(item, &Key::new(Namespace::Constructor, name))
    };
    is_capital_variable(name) && link() != Link::Unknown
}

/// An atom of a sort that no program has, so that a printer gives its name to no binder.
pub(crate) fn rival_of_every_binder(name: &str) -> Atom {
    Atom::new(name, AtomSort::new(u32::MAX))
}

fn show_variants(variants: &[Variant]) -> String {
    let shown = variants.iter().take(MOST_VARIANTS_SHOWN);
    let mut shown: Vec<String> = shown.map(show_variant).collect();
    if variants.len() > MOST_VARIANTS_SHOWN {
        shown.push("…".to_owned());
    }
    shown.join(" | ")
}

fn show_variant(variant: &Variant) -> String {
    let fields = listed("(", &variant.fields, ")");
    format!("{}{fields}", variant.name)
}
