//! Makes terms of expressions and patterns.

mod patterns;

use hir::body::{Arm, Expr, ExprId, Literal, LocalId, LocalKind, Parameter, Ref, index_of};
use hir::sorts::Inference;
use hir::{Constructor, DeclKind, Linked, MentionId};
use syntax::{Grouping, Language, Level, Operator, deep};

use super::of_lambda::{apply, lambda, recursive_let};
use super::of_sort::sort_formula;
use super::piece::{Binding, Piece, PieceKind};
use super::term::{Bit, Kind, Known, TermId, Terms, sign};
use crate::naming::literal_value;

/// The terms of one item, as they are being made.
pub(super) struct ExprTerms<'a> {
    linked: Linked<'a>,
    inference: &'a Inference,
    /// The item's text, if what no notation can stand for is to stay as it is written. Otherwise
    /// that is set as mathematics.
    pub(super) source: Option<&'a str>,
    pub(super) terms: Terms,
}

impl<'a> ExprTerms<'a> {
    pub(super) fn new(linked: Linked<'a>, inference: &'a Inference) -> ExprTerms<'a> {
        ExprTerms {
            linked,
            inference,
            source: None,
            terms: Terms::default(),
        }
    }

    pub(super) fn expr(&mut self, id: ExprId) -> TermId {
        let body = self.linked.body;
        let expr = &body[id];
        let sort = self.has_sorts().then(|| self.inference.of_expr(id));
        if let Some(text) = self.as_written(id) {
            return self.terms.add_verbatim(
                Piece::new(PieceKind::Sign, text),
                expr.kind.level(),
                sort,
            );
        }

        let kind = match expr.kind {
            Expr::Ascribe { inner, .. } => return deep(|| self.expr(inner)),
            Expr::List { ref elements } => {
                let elements = self.exprs(elements);
                return self.terms.add_list(&elements, None, sort);
            }
            _ => deep(|| self.form(id)),
        };
        self.terms.add(kind, sort)
    }

    pub(super) fn has_sorts(&self) -> bool {
        self.linked.outline.language == Language::Nom
    }

    /// The text of `id`, if it is to stay as it is.
    fn as_written(&self, id: ExprId) -> Option<&'a str> {
        let body = self.linked.body;
        let is_term = match &body[id].kind {
            Expr::Name(Ref::Global(_)) => body.as_rule().is_none(),
            Expr::Swap { .. } => false,
            Expr::Call { .. } | Expr::Substitute { .. } | Expr::Hole => true,
            other => other.as_term().is_some(),
        };
        let text = self.source.filter(|_| !is_term)?;
        Some(&text[body[id].range])
    }

    fn exprs(&mut self, ids: &[ExprId]) -> Vec<TermId> {
        ids.iter().map(|&it| deep(|| self.expr(it))).collect()
    }

    fn at(&mut self, expr: ExprId, least: Level) -> Bit {
        Bit::Term(self.expr(expr), least)
    }

    fn form(&mut self, id: ExprId) -> Kind {
        let linked = self.linked;
        let kind = &linked.body[id].kind;
        let bits = match *kind {
            Expr::Name(name) => return self.name(name, false),
            Expr::Literal(ref literal) => return of_literal(literal),
            Expr::Hole => return Kind::Name(Piece::new(PieceKind::Variable, "_"), Known::Nothing),
            Expr::Construct {
                constructor,
                ref fields,
            } => {
                let fields = self.exprs(fields);
                return self.construct(constructor, fields);
            }
            Expr::Call {
                callee,
                ref arguments,
            } => {
                return Kind::Call {
                    callee: linked.decl(callee),
                    name: linked.name_of(callee).clone(),
                    arguments: self.exprs(arguments),
                };
            }
            Expr::Tuple { ref parts } => return Kind::Tuple(self.exprs(parts)),
            Expr::Binary {
                operator: Operator::Cons,
                left,
                right,
            } => {
                return Kind::Cons(self.expr(left), self.expr(right));
            }
            Expr::Abstraction { binder, body } => {
                return Kind::Abstraction(self.local(binder), self.expr(body));
            }
            Expr::ListAbstraction { ref binders, body } => {
                return Kind::ListAbstraction(self.locals(binders), self.expr(body));
            }
            Expr::AbstractAll { atoms, body } => {
                return Kind::AbstractAll(self.expr(atoms), self.expr(body));
            }
            Expr::Substitute { operand, ref pairs } => {
                let operand = self.expr(operand);
                let pairs = pairs
                    .iter()
                    .map(|it| (self.expr(it.atom), self.expr(it.replacement)));
                return Kind::Substitute(operand, pairs.collect());
            }

            Expr::Binary {
                operator,
                left,
                right,
            } => self.binary(operator, left, right),
            Expr::Not(operand) => vec![sign("¬"), self.at(operand, Level::Operand)],
            Expr::Negate(operand) => vec![sign("−"), self.at(operand, Level::Application)],
            Expr::Try(operand) => vec![self.at(operand, Level::Application), sign("?")],
            Expr::Concrete { abstraction, atom } => {
                vec![
                    self.at(abstraction, Level::Operand),
                    Bit::Space,
                    sign("@"),
                    Bit::Space,
                    self.at(atom, Level::Primary),
                ]
            }
            Expr::Swap {
                left,
                right,
                operand,
            } => {
                let mut bits = vec![
                    sign("("),
                    self.at(left, Level::Primary),
                    Bit::Space,
                    self.at(right, Level::Primary),
                ];
                bits.extend([
                    sign(")"),
                    Bit::Space,
                    sign("·"),
                    Bit::Space,
                    self.at(operand, Level::Operand),
                ]);
                bits
            }
            Expr::If { .. } | Expr::Let { .. } => self.steps(id),
            Expr::Match {
                scrutinee,
                ref arms,
            } => self.cases(scrutinee, arms),
            Expr::Fun(arm) => {
                let pattern = Bit::Term(self.pattern(arm.pattern, None), Level::Primary);
                vec![
                    pattern,
                    Bit::Space,
                    sign("↦"),
                    Bit::Space,
                    self.at(arm.result, Level::Open),
                ]
            }
            Expr::New { atom, body } => {
                let atom = Bit::Term(self.local(atom), Level::Primary);
                vec![
                    sign("new"),
                    Bit::Space,
                    atom,
                    sign("."),
                    Bit::Space,
                    self.at(body, Level::Open),
                ]
            }
            Expr::Exists {
                ref variables,
                body,
            } => self.quantified("∃", variables, body),
            Expr::Missing | Expr::Ascribe { .. } | Expr::List { .. } => vec![sign("…")],

            Expr::Lambda { binder, body } => return lambda(self.local(binder), self.expr(body)),
            Expr::Apply { function, argument } => {
                return apply(self.expr(function), self.expr(argument));
            }
            Expr::RecursiveLet {
                binder,
                value,
                body,
            } => return recursive_let(self.local(binder), self.expr(value), self.expr(body)),
        };
        Kind::Other(kind.level(), bits)
    }

    fn binary(&mut self, operator: Operator, left: ExprId, right: ExprId) -> Vec<Bit> {
        let level = operator.level();
        let least = |side: Grouping| {
            if level.grouping() == side {
                level
            } else {
                level.tighter()
            }
        };
        let text = match operator {
            Operator::Implies => "⟹",
            Operator::Iff => "⟺",
            Operator::Or => "∨",
            Operator::And => "∧",
            Operator::Equal => "=",
            Operator::NotEqual => "≠",
            Operator::LessEqual => "≤",
            Operator::GreaterEqual => "≥",
            Operator::Subtract => "−",
            Operator::Multiply => "×",
            Operator::Fresh
            | Operator::Less
            | Operator::Greater
            | Operator::Cons
            | Operator::Append
            | Operator::Add => operator.token().spelling(),
        };
        // What reaches as far right as it can needs no brackets at the end of a proposition.
        let is_last_open =
            level == Level::Implies && self.linked.body[right].kind.level() == Level::Open;
        let right_level = if is_last_open {
            Level::Open
        } else {
            least(Grouping::Right)
        };
        vec![
            self.at(left, least(Grouping::Left)),
            Bit::Space,
            sign(text),
            Bit::Space,
            self.at(right, right_level),
        ]
    }

    /// A run of `if`s and `let`s, each a part of its own.
    fn steps(&mut self, mut expr: ExprId) -> Vec<Bit> {
        let mut bits = Vec::new();
        loop {
            match self.linked.body[expr].kind {
                Expr::If {
                    condition,
                    then,
                    otherwise,
                } => {
                    bits.extend([
                        sign("if"),
                        Bit::Space,
                        self.at(condition, Level::Open),
                        Bit::Space,
                        sign("then"),
                    ]);
                    bits.extend([
                        Bit::Space,
                        self.at(then, Level::Implies),
                        Bit::Part,
                        sign("else"),
                        Bit::Space,
                    ]);
                    expr = otherwise;
                }
                Expr::Let { source, arm } => {
                    let pattern = self.pattern(arm.pattern, Some(self.inference.of_expr(source)));
                    bits.extend([
                        sign("let"),
                        Bit::Space,
                        Bit::Term(pattern, Level::Open),
                        Bit::Space,
                        sign("="),
                    ]);
                    bits.extend([
                        Bit::Space,
                        self.at(source, Level::Open),
                        Bit::Space,
                        sign("in"),
                        Bit::Part,
                    ]);
                    expr = arm.result;
                }
                _ => {
                    bits.push(self.at(expr, Level::Open));
                    return bits;
                }
            }
        }
    }

    fn cases(&mut self, scrutinee: ExprId, arms: &[Arm]) -> Vec<Bit> {
        let sort = self.inference.of_expr(scrutinee);
        let mut bits = vec![
            sign("case"),
            Bit::Space,
            self.at(scrutinee, Level::Implies),
            Bit::Space,
            sign("of"),
        ];
        for (index, arm) in arms.iter().enumerate() {
            let pattern = self.pattern(arm.pattern, Some(sort));
            bits.extend([
                Bit::Part,
                sign("|"),
                Bit::Space,
                Bit::Term(pattern, Level::Open),
                Bit::Space,
            ]);
            if let Some(guard) = arm.guard {
                bits.extend([
                    sign("if"),
                    Bit::Space,
                    self.at(guard, Level::Implies),
                    Bit::Space,
                ]);
            }
            // An inner `case` would seem to take the later arms.
            let has_arms = matches!(self.linked.body[arm.result].kind, Expr::Match { .. });
            let least = if has_arms && index + 1 < arms.len() {
                Level::Implies
            } else {
                Level::Open
            };
            bits.extend([sign("↦"), Bit::Space, self.at(arm.result, least)]);
        }
        bits
    }

    /// Such as `∀t, u:Term. body`.
    pub(super) fn quantified(
        &mut self,
        quantifier: &str,
        variables: &[Parameter],
        body: ExprId,
    ) -> Vec<Bit> {
        let sort_of = |it: &Parameter| self.inference.of_local(it.local);
        let mut bits = vec![sign(quantifier)];
        for run in variables.chunk_by(|one, next| sort_of(one) == sort_of(next)) {
            for variable in run {
                if bits.len() > 1 {
                    bits.extend([sign(","), Bit::Space]);
                }
                let name = self.name(Ref::Local(variable.local), true);
                bits.push(Bit::Term(self.terms.add(name, None), Level::Primary));
            }
            bits.push(sign(":"));
            bits.extend(
                sort_formula(self.linked, run[0].sort)
                    .into_iter()
                    .map(Bit::Piece),
            );
        }
        bits.extend([sign("."), Bit::Part, self.at(body, Level::Open)]);
        bits
    }

    fn construct(&self, constructor: MentionId, fields: Vec<TermId>) -> Kind {
        Kind::Construct {
            constructor: Constructor::of(self.linked.link(constructor)),
            name: self.linked.name(constructor).clone(),
            fields,
        }
    }

    fn name(&self, name: Ref, is_binder: bool) -> Kind {
        let text = self.linked.name_of(name).clone();
        let Ref::Local(local) = name else {
            let decl = self.linked.decl(name);
            let is_atom = decl.is_none_or(|it| it.kind == DeclKind::Atom);
            let kind = if is_atom {
                PieceKind::Variable
            } else {
                PieceKind::Function
            };
            return Kind::Name(Piece::new(kind, text).of(decl), Known::Sort);
        };

        let known = match self.linked.body[local].kind {
            LocalKind::Parameter => Known::Sort,
            LocalKind::Binder(_) => Known::Binder,
            _ => Known::Nothing,
        };
        let number = index_of(local) as u32;
        let piece = Piece {
            binding: Some(Binding { number, is_binder }),
            ..Piece::new(PieceKind::Variable, text)
        };
        Kind::Name(piece, known)
    }

    /// `local`, where it is bound.
    pub(super) fn local(&mut self, local: LocalId) -> TermId {
        let name = self.name(Ref::Local(local), true);
        self.terms.add(
            name,
            self.has_sorts().then(|| self.inference.of_local(local)),
        )
    }

    fn locals(&mut self, locals: &[LocalId]) -> TermId {
        let names: Vec<TermId> = locals.iter().map(|&it| self.local(it)).collect();
        self.terms.add_list(&names, None, None)
    }
}

fn of_literal(literal: &Literal) -> Kind {
    let kind = match literal {
        Literal::Int(_) => PieceKind::Number,
        Literal::Bool(_) => PieceKind::Keyword,
        Literal::String(_) => PieceKind::String,
    };
    let text = literal_value(literal).to_string();
    Kind::Literal(literal.clone(), Piece::new(kind, text))
}
