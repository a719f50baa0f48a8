//! Which expressions of an item must have the same value, and where each pattern variable gets its own.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::body::{
    Body, Expr, ExprId, Literal, LocalId, MentionId, Operator, Pattern, PatternId, Ref,
};
use crate::sorts::{Inference, Sort};

/// What an expression stands for. Evaluation is pure, so equal terms have equal values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    /// A name that is no alias of anything else.
    Name(Ref),
    /// The first expression that is written this way, up to aliases.
    Expr(ExprId),
}

pub(super) struct Aliases {
    exprs: Vec<Term>,
    sources: FxHashMap<LocalId, Source>,
}

/// What a pattern variable is bound to.
#[derive(Clone, Copy)]
enum Source {
    Whole(ExprId),
    PartOf(ExprId),
}

/// An expression without its parts.
#[derive(PartialEq, Eq, Hash)]
enum Operation<'a> {
    Literal(&'a Literal),
    /// The sort of a result is an argument too, as it is for `supp`.
    Call(Ref, Option<&'a Sort>),
    Construct(MentionId),
    Binary(Operator),
    Abstraction(Term),
    Other(std::mem::Discriminant<Expr>),
}

impl Aliases {
    pub(super) fn new(body: &Body, inference: &Inference) -> Aliases {
        let mut aliases = Aliases {
            exprs: Vec::with_capacity(body.exprs.len()),
            sources: sources(body),
        };
        let mut first: FxHashMap<(Operation<'_>, SmallVec<[Term; 2]>), ExprId> =
            FxHashMap::default();
        for expr in body.expr_ids() {
            let kind = &body[expr].kind;
            let mut written_as = |operation| {
                let parts = kind
                    .parts()
                    .iter()
                    .map(|&part| aliases.of_expr(part))
                    .collect();
                Term::Expr(*first.entry((operation, parts)).or_insert(expr))
            };
            let term = match kind {
                Expr::Name(name) => aliases.of_root(inference.root(*name)),
                Expr::Ascribe(inner, _) => aliases.of_expr(*inner),
                Expr::Literal(literal) => written_as(Operation::Literal(literal)),
                Expr::Call(function, _) => {
                    let sort = Some(inference.of_expr(expr)).filter(|sort| !sort.has_variable());
                    written_as(Operation::Call(*function, sort))
                }
                Expr::Construct(constructor, _) => written_as(Operation::Construct(*constructor)),
                Expr::Binary(operator, ..) => written_as(Operation::Binary(*operator)),
                Expr::Abstraction(binder, _) => written_as(Operation::Abstraction(
                    aliases.of_root(inference.root(Ref::Local(*binder))),
                )),
                Expr::Tuple(_)
                | Expr::List(_)
                | Expr::If(..)
                | Expr::Not(_)
                | Expr::Negate(_)
                | Expr::Swap(..)
                | Expr::Concrete(..)
                | Expr::Substitute(..) => {
                    written_as(Operation::Other(std::mem::discriminant(kind)))
                }
                Expr::Missing
                | Expr::Match(..)
                | Expr::Let(..)
                | Expr::New(..)
                | Expr::Lambda(..)
                | Expr::Apply(..)
                | Expr::RecursiveLet(..) => Term::Expr(expr),
            };
            aliases.exprs.push(term);
        }
        aliases
    }

    pub(super) fn of_expr(&self, expr: ExprId) -> Term {
        self.exprs[expr.index()]
    }

    /// What a name stands for, given by its root.
    pub(super) fn of_root(&self, root: Ref) -> Term {
        match root.local().and_then(|local| self.sources.get(&local)) {
            Some(&Source::Whole(source)) => self.of_expr(source),
            Some(Source::PartOf(_)) | None => Term::Name(root),
        }
    }

    /// The term that a pattern took `variable` out of.
    pub(super) fn whole_of(&self, variable: LocalId) -> Option<Term> {
        self.sources
            .get(&variable)
            .map(|&(Source::Whole(source) | Source::PartOf(source))| self.of_expr(source))
    }
}

fn sources(body: &Body) -> FxHashMap<LocalId, Source> {
    let mut unvisited: Vec<(PatternId, Source)> = Vec::new();
    for expr in &body.exprs {
        match expr.kind {
            Expr::Let(pattern, source, _) => unvisited.push((pattern, Source::Whole(source))),
            Expr::Match(source, ref arms) => {
                unvisited.extend(arms.iter().map(|arm| (arm.0, Source::Whole(source))))
            }
            _ => {}
        }
    }
    let mut sources = FxHashMap::default();
    while let Some((pattern, source)) = unvisited.pop() {
        match (&body[pattern].kind, source) {
            (Pattern::Bind(variable), _) => _ = sources.insert(*variable, source),
            (Pattern::Tuple(patterns), Source::Whole(whole))
                if let Expr::Tuple(parts) = &body[whole].kind =>
            {
                unvisited.extend(
                    patterns
                        .iter()
                        .zip(parts.iter())
                        .map(|(&it, &part)| (it, Source::Whole(part))),
                );
            }
            (other, Source::Whole(whole) | Source::PartOf(whole)) => {
                unvisited.extend(
                    other
                        .parts()
                        .iter()
                        .map(|&part| (part, Source::PartOf(whole))),
                );
            }
        }
    }
    sources
}
