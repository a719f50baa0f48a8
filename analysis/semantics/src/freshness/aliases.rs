//! Which expressions of an item must have the same value, and where each pattern variable gets its
//! own.

use hir::body::{Body, Expr, ExprId, LocalId, Operation, Pattern, PatternId, Ref, Term};
use hir::sorts::{Inference, Sort};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// What an expression stands for. Evaluation is pure, so equal identities have equal values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    /// A name that is no alias of anything else.
    Name(Ref),
    /// The first expression that is written this way, up to aliases.
    Expr(ExprId),
}

/// The identity of each expression of an item.
pub(super) struct Aliases {
    exprs: ArenaMap<ExprId, Identity>,
    sources: FxHashMap<LocalId, Source>,
}

/// What a pattern variable is bound to.
#[derive(Clone, Copy)]
enum Source {
    Whole(ExprId),
    PartOf(ExprId),
}

/// All that the value of an expression depends on.
#[derive(PartialEq, Eq, Hash)]
struct Spelling<'a> {
    operation: Operation<'a>,
    /// The sort of a call's result is an argument too, as it is for `supp`.
    result: Option<&'a Sort>,
    operands: SmallVec<[Identity; 2]>,
}

impl Aliases {
    pub(super) fn new(body: &Body, inference: &Inference) -> Aliases {
        let mut aliases = Aliases {
            exprs: ArenaMap::with_capacity(body.exprs.len()),
            sources: sources(body),
        };

        let mut first: FxHashMap<Spelling<'_>, ExprId> = FxHashMap::default();
        for (id, expr) in body.exprs.iter() {
            let identity = match expr.kind.as_term() {
                Some(Term::Name(name)) => aliases.of_root(inference.root(name)),
                Some(Term::Ascribed(inner)) => aliases.of_expr(inner),
                _ => match aliases.spelling(id, &expr.kind, inference) {
                    Some(spelling) => Identity::Expr(*first.entry(spelling).or_insert(id)),
                    None => Identity::Expr(id),
                },
            };
            aliases.exprs.insert(id, identity);
        }
        aliases
    }

    pub(super) fn of_expr(&self, expr: ExprId) -> Identity {
        self.exprs[expr]
    }

    /// What a name stands for, given by its root.
    pub(super) fn of_root(&self, root: Ref) -> Identity {
        match root.local().and_then(|local| self.sources.get(&local)) {
            Some(&Source::Whole(source)) => self.of_expr(source),
            Some(Source::PartOf(_)) | None => Identity::Name(root),
        }
    }

    /// What a pattern took `variable` out of.
    pub(super) fn whole_of(&self, variable: LocalId) -> Option<Identity> {
        let source = self.sources.get(&variable)?;
        Some(self.of_expr(source.expr()))
    }

    fn spelling<'a>(
        &self,
        id: ExprId,
        expr: &'a Expr,
        inference: &'a Inference,
    ) -> Option<Spelling<'a>> {
        let mut spelling = Spelling {
            operation: expr.operation()?,
            result: None,
            operands: expr.children().iter().map(|&it| self.of_expr(it)).collect(),
        };

        for &binder in expr.binders() {
            let atom = inference.root(Ref::Local(binder));
            spelling.operands.push(self.of_root(atom));
        }
        let sort = inference.of_expr(id);
        if matches!(expr, Expr::Call { .. }) && !sort.has_variable() {
            spelling.result = Some(sort);
        }
        Some(spelling)
    }
}

impl Identity {
    pub(crate) fn of_local(local: LocalId) -> Identity {
        Identity::Name(Ref::Local(local))
    }

    pub(crate) fn local(self) -> Option<LocalId> {
        match self {
            Identity::Name(name) => name.local(),
            Identity::Expr(_) => None,
        }
    }
}

impl Source {
    fn expr(self) -> ExprId {
        match self {
            Source::Whole(expr) | Source::PartOf(expr) => expr,
        }
    }
}

fn sources(body: &Body) -> FxHashMap<LocalId, Source> {
    let mut unvisited: Vec<(PatternId, Source)> = Vec::new();
    for expr in body.exprs.values() {
        if let Some((source, arms)) = expr.kind.arms() {
            unvisited.extend(arms.iter().map(|arm| (arm.pattern, Source::Whole(source))));
        }
    }

    let mut sources = FxHashMap::default();
    while let Some((pattern, source)) = unvisited.pop() {
        let pattern = &body[pattern].kind;
        if let Pattern::Bind(variable) = *pattern {
            sources.insert(variable, source);
        } else if let Pattern::As { inner, whole } = *pattern {
            sources.insert(whole, source);
            unvisited.push((inner, source));
        } else if let Pattern::Tuple { parts: patterns } = pattern
            && let Source::Whole(whole) = source
            && let Expr::Tuple { parts } = &body[whole].kind
        {
            for (&pattern, &part) in patterns.iter().zip(parts) {
                unvisited.push((pattern, Source::Whole(part)));
            }
        } else {
            for child in pattern.children() {
                unvisited.push((child, Source::PartOf(source.expr())));
            }
        }
    }
    sources
}
