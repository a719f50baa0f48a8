//! Extracts the selection as a definition. The locals that it uses become parameters.

use hir::body::{Expr, ExprId, LocalId, LocalKind, Ref};
use hir::{Key, Namespace};
use smol_str::SmolStr;
use syntax::ast::{AstNode, LamItem};
use syntax::print::{Fragment, listed};
use syntax::{Language, TextRange, TextSize};

use super::Change;
use super::site::Site;
use super::transplant::free_names;
use crate::common::describe::atom_called;
use crate::common::fresh_names::FreshNames;
use crate::edit::TextEdit;

/// The definition that is to be made.
struct Extraction<'a> {
    site: &'a Site<'a>,
    expr: ExprId,
    name: SmolStr,
    parameters: Vec<LocalId>,
}

pub(super) fn extract(site: &Site<'_>) -> Option<Change> {
    let expr = selected_expr(site)?;
    let is_function = site.is_nom() && site.inference.of_expr(expr).as_function().is_some();
    if has_unknown(site, expr) || is_function || site.body.may_return_from(expr) {
        return None;
    }

    let is_in_rule = site.body.as_rule().is_some();
    if is_in_rule && needs_its_rule(site, expr) {
        return None;
    }

    let mut parameters = Vec::new();
    let mut is_recursive = false;
    for (key, name) in free_names(site, site.body[expr].range) {
        if key.namespace == Namespace::Value {
            parameters.extend(name.local());
        }
        if let Some(decl) = site.linked.decl(name) {
            is_recursive |= decl.is_definition() && site.is_needed_by(decl.item);
        }
    }
    parameters.sort();

    // Only a function of `.nom` may be part of a cycle.
    if is_recursive && (parameters.is_empty() || !site.is_nom()) {
        return None;
    }
    if is_in_rule && (is_recursive || parameters.is_empty()) {
        return None;
    }
    let name = unused_name(site);
    let title = format!("Extract as `{name}`");
    let extraction = Extraction {
        site,
        expr,
        name,
        parameters,
    };
    let edits = match site.language() {
        Language::Nom => extraction.as_definition()?,
        Language::Lam => extraction.as_lambda()?,
    };
    Some(Change::new(title, edits))
}

impl Extraction<'_> {
    fn parameter_names(&self) -> Vec<&str> {
        let name_of = |&local: &LocalId| self.site.body[local].name.as_str();
        self.parameters.iter().map(name_of).collect()
    }

    fn as_lambda(&self) -> Option<Vec<TextEdit>> {
        let names = self.parameter_names();
        let mut term = self.site.fragment(self.expr);
        if term.text().contains(['\n', '\r']) {
            term = term.bracketed();
        }
        let binding = format!("{} = {}", self.name, Fragment::lambda(&names, &term));

        let mut call = Fragment::primary(self.name.as_str());
        for name in names {
            call = Fragment::apply(&call, &Fragment::primary(name));
        }
        Some(vec![
            insert_binding(self.site, &binding)?,
            self.site.replace(self.expr, &call),
        ])
    }

    fn as_definition(&self) -> Option<Vec<TextEdit>> {
        let site = self.site;
        if self.changes_a_binder() {
            return None;
        }
        if self.parameters.is_empty() && !makes_a_sound_constant(site, self.expr) {
            return None;
        }

        let rest = format!("{} = {}", self.signature()?, site.fragment(self.expr));
        let generics = site
            .body
            .sort_parameters
            .iter()
            .map(|&local| &site.body[local].name);
        let generics = listed("<", generics.filter(|name| has_token(&rest, name)), ">");
        let definition = format!("def {}{generics}{rest}", self.name);

        let arguments = self.parameter_names().into_iter().map(Fragment::primary);
        let call = Fragment::call(&self.name, arguments);
        Some(vec![
            site.insert_item(&definition),
            site.replace(self.expr, &call),
        ])
    }

    /// The parameters and the result sort, as far as they must be stated.
    fn signature(&self) -> Option<String> {
        let site = self.site;
        let result = site.inference.of_expr(self.expr);
        // A quotation may need its sort to be read.
        let is_plain = !result.names_atom_sort() && !site.fragment(self.expr).text().contains('`');
        if self.parameters.is_empty() && is_plain {
            return Some(String::new());
        }

        let mut parameters = Vec::new();
        for &local in &self.parameters {
            let sort = site.write_sort(site.inference.of_local(local))?;
            parameters.push(format!("{}: {sort}", site.body[local].name));
        }
        Some(format!(
            "{}: {}",
            listed("(", parameters, ")"),
            site.write_sort(result)?
        ))
    }

    /// Whether an untied binder would find another meaning for its name in the new definition.
    fn changes_a_binder(&self) -> bool {
        let site = self.site;
        let range = site.body[self.expr].range;
        for (id, binder) in site.body.locals.iter() {
            let Some(Ref::Local(outer)) = binder.outer() else {
                continue;
            };
            let is_parted_from_outer =
                range.contains_range(binder.range) && !range.contains_range(site.body[outer].range);
            if !is_parted_from_outer || site.ties.is_tied(id) {
                continue;
            }

            let changes = if self.parameters.contains(&outer) {
                site.body[outer].outer().is_some()
            } else {
                site.inference.of_local(id).names_atom_sort()
                    || atom_called(site.sema, site.item(), &binder.name).is_some()
            };
            if changes {
                return true;
            }
        }
        false
    }
}

/// The expression that the selection is, give or take white space and brackets.
fn selected_expr(site: &Site<'_>) -> Option<ExprId> {
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '(' | ')' | '`');
    let selected = site.selected_text()?;
    let start = site.selection.end() - TextSize::of(selected.trim_start_matches(is_padding));
    let core = TextRange::at(start, TextSize::of(selected.trim_matches(is_padding)));
    if core.is_empty() {
        return None;
    }

    let expr = site.body.exprs_around(core).next()?;
    let text = site.text[site.body[expr].range].trim_matches(is_padding);
    let is_name = matches!(site.body[expr].kind, Expr::Name(_));
    if TextSize::of(text) != core.len() || is_name || !site.stands_alone(expr) {
        return None;
    }
    Some(expr)
}

/// Whether `expr` has a form that means something else outside a rule.
fn needs_its_rule(site: &Site<'_>, expr: ExprId) -> bool {
    let body = site.body;
    let negations = body.locals_of_negations();
    let mut inside = body
        .exprs
        .iter()
        .filter(|(_, it)| body[expr].range.contains_range(it.range));
    inside.any(|(id, it)| {
        let is_special = match it.kind {
            Expr::Concrete { .. } | Expr::Name(Ref::Global(_)) => true,
            Expr::Name(Ref::Local(local)) => body[local].name == "_",
            _ => false,
        };
        is_special || negations.contains_key(&id) || !body.names_bound_by(id).is_empty()
    })
}

fn has_unknown(site: &Site<'_>, expr: ExprId) -> bool {
    let occurrences = site.body.occurrences_in(site.body[expr].range);
    let mut locals = occurrences.iter().filter_map(|it| it.target.local());
    locals.any(|local| site.body[local].kind == LocalKind::Unknown)
}

fn has_token(text: &str, name: &str) -> bool {
    let mut tokens = syntax::lex(Language::Nom, text);
    tokens.any(|token| syntax::normalize(&text[token.start..token.end]) == name)
}

/// A constant is always run, even if it comes from a branch that never was.
fn makes_a_sound_constant(site: &Site<'_>, expr: ExprId) -> bool {
    if site.sema.denotations(site.item()).get(expr).is_some() {
        return true;
    }

    let is_inside = |local: LocalId| site.body[expr].range.contains_range(site.body[local].range);
    for local in site.body.local_ids() {
        if is_inside(local)
            && let Ref::Local(root) = site.inference.root(Ref::Local(local))
            && !is_inside(root)
        {
            return false;
        }
    }
    site.sema.runs_cleanly(site.item(), expr)
}

/// A name that no file which would see it mentions.
fn unused_name(site: &Site<'_>) -> SmolStr {
    let workspace = site.sema.workspace();
    let is_mentioned = |name: &SmolStr| {
        let key = Key::value(name.clone());
        workspace
            .files_seeing(site.file())
            .any(|file| workspace.file(file).mentions(&key))
    };

    let base = SmolStr::new("extracted");
    let mut fresh = FreshNames::new(site.sema, site.item());
    if fresh.is_fresh(Namespace::Value, &base) && !is_mentioned(&base) {
        return base;
    }
    loop {
        let name = fresh.numbered(Namespace::Value, &base);
        if !is_mentioned(&name) {
            return name;
        }
    }
}

/// Puts `name = term` where this `.lam` item can see it, and it can see what the item does.
fn insert_binding(site: &Site<'_>, binding: &str) -> Option<TextEdit> {
    let tree = site.sema.tree(site.item());
    let item = LamItem::cast(tree.root())?;
    let first = match item {
        LamItem::DefinitionItem(_) => site.range().start(),
        LamItem::BindingItem(item) => item.definition()?.range().start(),
        LamItem::TermItem(item) => item.term()?.range().start(),
        LamItem::LetBodyItem(item) => item.term()?.range().start(),
        LamItem::LamImportItem(_) | LamItem::ProofItem(_) | LamItem::BlankItem(_) => return None,
    };

    let source = site.sema.file(site.file()).source();
    let line = source.line(source.line_of(site.start + first));
    let before = &source.text()[TextRange::new(line.start(), site.start + first)];

    let is_in_first_column = before.is_empty();
    match item {
        LamItem::LetBodyItem(_) if is_in_first_column => None,
        LamItem::LetBodyItem(_) => Some(site.insert(first, format!("let {binding} in "))),
        LamItem::DefinitionItem(_) | LamItem::TermItem(_) if is_in_first_column => {
            // It is written as its neighbour is, which the dialect may depend on.
            let has_let = matches!(item, LamItem::DefinitionItem(it) if it.keyword().is_some());
            let keyword = if has_let { "let " } else { "" };
            let semicolon = item.semicolon().map_or("", |it| it.text);
            Some(site.insert_item(&format!("{keyword}{binding}{semicolon}")))
        }
        _ if before.trim().is_empty() => {
            Some(site.insert(first, format!("{binding};{}{before}", site.newline())))
        }
        _ => Some(site.insert(first, format!("{binding}; "))),
    }
}
