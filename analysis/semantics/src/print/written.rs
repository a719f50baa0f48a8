//! Prints the expressions of one item: for a document, and as quotations or as constructors for the
//! code actions.

use hir::Linked;
use hir::body::{Arm, Expr, ExprId, ItemKind, LocalId, Pattern, PatternId, Ref, SortExprId};
use hir::notation::{Grammar, grammar_of};
use hir::sorts::{Inference, Sort};
use syntax::Level;

use super::choice::{Medium, Speller};
use super::of_expr::ExprTerms;
use super::of_sort::sort_formula;
use super::piece::{Formula, Gap, Piece, PieceKind};
use super::term::{Bit, Kind, Known, TermId, Terms, sign};
use super::writer::Writer;

/// One item, ready to be printed.
#[derive(Clone, Copy)]
pub struct Written<'a> {
    linked: Linked<'a>,
    inference: &'a Inference,
    grammar: &'a Grammar,
}

/// One case of a function.
pub struct Equation {
    pub left: Formula,
    pub right: Formula,
    pub condition: Option<Formula>,
}

/// How a term is to be written as source.
#[derive(Clone, Copy, PartialEq)]
pub enum Quoting {
    /// With constructors.
    None,
    /// As a quotation in which `Var(x)` is `x`, whatever `x` is.
    Short,
    /// The same only where the sort of `x` is sure to be known.
    Safe,
}

impl Equation {
    /// The right side, and the condition after it.
    pub fn right_side(&self) -> Formula {
        let Some(condition) = &self.condition else {
            return self.right.clone();
        };
        let mut side = Piece::between(self.right.clone(), "if", condition.clone());
        side[self.right.len()].gap = Gap::Part { depth: 0 };
        side
    }
}

impl<'a> Written<'a> {
    pub(crate) fn new(linked: Linked<'a>, inference: &'a Inference) -> Written<'a> {
        Written {
            linked,
            inference,
            grammar: grammar_of(linked.db, linked.item.notations(linked.db)),
        }
    }

    pub fn formula(self, expr: ExprId) -> Formula {
        let mut terms = self.terms();
        let term = terms.expr(expr);
        self.on_paper(&terms.terms, term)
    }

    pub fn sort(self, sort: SortExprId) -> Formula {
        sort_formula(self.linked, sort)
    }

    /// What a property says, with its quantifier.
    pub fn claim(self, claim: ExprId) -> Formula {
        let mut terms = self.terms();
        let bits = terms.quantified("∀", &self.linked.body.parameters, claim);
        let term = terms.terms.add(Kind::Other(Level::Open, bits), None);
        self.on_paper(&terms.terms, term)
    }

    /// A definition as equations: one for each arm if it is one `match` on its parameters.
    pub fn equations(self) -> Vec<Equation> {
        let body = self.linked.body;
        let Some(value) = body.value() else {
            return Vec::new();
        };
        let mut equations = Vec::new();
        if let Expr::Match { scrutinee, arms } = &body[value].kind
            && let Some(matched) = self.matched_parameters(*scrutinee)
        {
            let each = arms.iter().flat_map(|&arm| {
                let alternatives = match &body[arm.pattern].kind {
                    Pattern::Or { alternatives } => alternatives.to_vec(),
                    _ => vec![arm.pattern],
                };
                alternatives
                    .into_iter()
                    .map(move |pattern| Arm { pattern, ..arm })
            });
            let all: Option<Vec<Equation>> = each.map(|arm| self.case(&matched, arm)).collect();
            equations = all.unwrap_or_default();
        }
        if equations.is_empty() {
            equations.push(Equation {
                left: self.left_side(&[], &[], &[]),
                right: self.formula(value),
                condition: None,
            });
        }
        equations
    }

    /// `expr` as source. What no notation can stand for keeps its `text`.
    pub fn source_of_expr(self, expr: ExprId, text: &str, quoting: Quoting) -> String {
        let mut terms = self.terms();
        terms.source = Some(text);
        let term = terms.expr(expr);
        self.as_source(&terms.terms, term, quoting)
    }

    /// The same for a pattern of this `sort`.
    pub fn source_of_pattern(
        self,
        pattern: PatternId,
        sort: Option<&Sort>,
        text: &str,
        quoting: Quoting,
    ) -> String {
        let mut terms = self.terms();
        terms.source = Some(text);
        let term = terms.pattern(pattern, sort);
        self.as_source(&terms.terms, term, quoting)
    }

    /// Equal for two texts of an item that mean the same, and differ only in their quotations.
    pub(crate) fn meaning(self) -> String {
        let mut terms = self.terms();
        let roots = self
            .linked
            .body
            .roots()
            .into_iter()
            .map(|it| terms.expr(it))
            .collect();
        let whole = terms.terms.add(Kind::Tuple(roots), None);
        let sorts: Vec<Option<String>> = terms
            .terms
            .sorts()
            .map(|sort| sort.map(Sort::to_string))
            .collect();
        format!(
            "{} {sorts:?}",
            self.as_source(&terms.terms, whole, Quoting::None)
        )
    }

    fn terms<'t>(self) -> ExprTerms<'t>
    where
        'a: 't,
    {
        ExprTerms::new(self.linked, self.inference)
    }

    fn writer<'t>(self, terms: &'t Terms, medium: Medium) -> Writer<'t>
    where
        'a: 't,
    {
        Writer::new(Speller {
            db: self.linked.db,
            grammar: self.grammar,
            terms,
            medium,
        })
    }

    fn on_paper(self, terms: &Terms, term: TermId) -> Formula {
        self.writer(terms, Medium::Paper).write(term)
    }

    fn as_source(self, terms: &Terms, term: TermId, quoting: Quoting) -> String {
        let trusts_variables = quoting == Quoting::Short;
        let mut writer = self.writer(terms, Medium::Source { trusts_variables });
        writer.uses_notation = quoting != Quoting::None;
        Piece::join(&writer.write(term))
    }

    /// The parameters that `scrutinee` is, or is a tuple of.
    fn matched_parameters(self, scrutinee: ExprId) -> Option<Vec<LocalId>> {
        let body = self.linked.body;
        let parts = match &body[scrutinee].kind {
            Expr::Tuple { parts } => &parts[..],
            _ => std::slice::from_ref(&scrutinee),
        };
        let mut matched = Vec::new();
        for &part in parts {
            let is_part = |local: &LocalId| body[part].kind == Expr::Name(Ref::Local(*local));
            let mut parameters = body.parameters.iter().map(|it| it.local);
            matched.push(
                parameters
                    .find(is_part)
                    .filter(|it| !matched.contains(it))?,
            );
        }
        Some(matched)
    }

    /// None if the pattern of `arm` does not give one for each of the `matched` parameters.
    fn case(self, matched: &[LocalId], arm: Arm) -> Option<Equation> {
        let body = self.linked.body;
        let patterns = match &body[arm.pattern].kind {
            _ if matched.len() == 1 => vec![arm.pattern],
            Pattern::Tuple { parts } => parts.to_vec(),
            Pattern::Wildcard => Vec::new(),
            _ => return None,
        };
        let mut given: Vec<(LocalId, PatternId)> = matched.iter().copied().zip(patterns).collect();
        given.retain(|&(_, pattern)| body[pattern].kind != Pattern::Wildcard);

        let inside = arm.guard.into_iter().chain([arm.result]);
        let used: Vec<Ref> = inside
            .flat_map(|it| body.occurrences_in(body[it].range))
            .map(|it| it.target)
            .collect();
        let bound = body.occurrences_in(body[arm.pattern].range).iter();
        let hidden: Vec<LocalId> = bound
            .filter_map(|it| body[it.target.local()?].hides)
            .collect();
        Some(Equation {
            left: self.left_side(&given, &used, &hidden),
            right: self.formula(arm.result),
            condition: arm.guard.map(|guard| self.formula(guard)),
        })
    }

    /// The call of this definition, with the `given` patterns for some parameters. One that is also
    /// `used` keeps its name, and one that a pattern's variable has `hidden` has none.
    fn left_side(
        self,
        given: &[(LocalId, PatternId)],
        used: &[Ref],
        hidden: &[LocalId],
    ) -> Formula {
        let body = self.linked.body;
        let mut terms = self.terms();
        let mut arguments = Vec::new();
        for parameter in body.parameters.iter().map(|it| it.local) {
            let name = terms.local(parameter);
            let sort = self.inference.of_local(parameter);
            let pattern = given.iter().find(|it| it.0 == parameter);
            arguments.push(match pattern.map(|it| terms.pattern(it.1, Some(sort))) {
                Some(pattern) if used.contains(&Ref::Local(parameter)) => {
                    let bits = vec![
                        Bit::Term(pattern, Level::Open),
                        Bit::Space,
                        sign("as"),
                        Bit::Space,
                        Bit::Term(name, Level::Primary),
                    ];
                    terms.terms.add(Kind::Other(Level::Open, bits), Some(sort))
                }
                Some(pattern) => pattern,
                None if hidden.contains(&parameter) => {
                    let wildcard = Piece::new(PieceKind::Variable, "_");
                    terms
                        .terms
                        .add(Kind::Name(wildcard, Known::Nothing), Some(sort))
                }
                None => name,
            });
        }

        let ItemKind::Def { value, .. } = body.kind else {
            return Vec::new();
        };
        let call = Kind::Call {
            callee: self.linked.own_decls().next(),
            name: self.linked.outline.name().into(),
            arguments,
        };
        let sort = terms.has_sorts().then(|| self.inference.of_expr(value));
        let call = terms.terms.add(call, sort);
        self.on_paper(&terms.terms, call)
    }
}
