//! From the expressions of a `.nom` item that may run to the engine's core language.
//!
//! The core holds no ranges, so the code of a function outlives changes of layout.

mod binders;
mod calls;
mod patterns;
mod rules;

use engine::language::{self as core, FunctionId, Place, Primitive, Site, Unknown, Variable};
use engine::{Code, Exact};
use hir::body::{Body, Expr, ExprId, ItemKind, LocalId, LocalKind, Ref, id_at, index_of};
use hir::sorts::{Inference, constructor_of};
use hir::{Db, Item, Linked, MentionId};
use kernel::Value;
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use syntax::{Operator, deep};

pub(super) use self::rules::relation_code;
use super::inhabitants::Inhabitants;
use super::{Export, export};
use crate::naming::{declared_atom, kernel_constructor, literal_value};

/// The part of an item that has been translated so far.
pub(super) struct Translator<'a> {
    linked: Linked<'a>,
    inference: &'a Inference,
    /// A term repeats a few constructors many times, and each lookup asks two queries.
    constructors: ArenaMap<MentionId, kernel::Constructor>,
    /// In a rule, the variables that are local to each `not` or `!=`.
    locals_of_negations: FxHashMap<ExprId, Vec<LocalId>>,
    inhabitants: Inhabitants<'a>,
    /// The locals around the expressions that are translated, if their values are known.
    pub(super) given: FxHashMap<LocalId, Value>,
    /// The variables of the locals are its first.
    pub(super) function: core::Function,
}

/// The code of a function that may run.
#[salsa::tracked]
pub(super) fn function_code(db: &dyn Db, item: Item) -> Code {
    let linked = Linked::new(db, item);
    let value = linked.body.value().expect("only a definition is called");
    Translator::new(linked).compile(value)
}

pub(super) fn item_of(function: FunctionId) -> Item {
    Item::with_number(function.0)
}

/// The local that `variable` is, if it is one's.
pub(super) fn local_of(body: &Body, variable: Variable) -> LocalId {
    id_at(variable.0 as usize + body.sort_parameters.len())
}

impl<'a> Translator<'a> {
    pub(super) fn new(linked: Linked<'a>) -> Translator<'a> {
        let id = FunctionId(linked.item.number());
        let mut function = core::Function::new(id, linked.body.parameters.len());
        function.variables = (linked.body.locals.len() - linked.body.sort_parameters.len()) as u32;
        Translator {
            linked,
            inference: linked.inference(),
            constructors: ArenaMap::with_capacity(linked.outline.mentions.len()),
            locals_of_negations: FxHashMap::default(),
            inhabitants: Inhabitants::new(linked.db),
            given: FxHashMap::default(),
            function,
        }
    }

    pub(super) fn compile(&mut self, expr: ExprId) -> Code {
        let translated = self.expr(expr);
        Code::compile(&self.function, translated)
    }

    pub(super) fn expr(&mut self, expr: ExprId) -> core::ExprId {
        if self.locals_of_negations.contains_key(&expr) {
            return deep(|| self.negation_with_locals(expr));
        }
        deep(|| self.expr_by_form(expr))
    }

    fn expr_by_form(&mut self, expr: ExprId) -> core::ExprId {
        let site = Site(index_of(expr) as u32);
        let sort = self.inference.of_expr(expr);
        match self.linked.body[expr].kind {
            Expr::Name(Ref::Global(_)) | Expr::Construct { .. }
                if let Some((parameters, result)) = sort.as_function() =>
            {
                self.named_function(expr, parameters.len(), result)
            }
            Expr::Fun(arm) => self.fun(expr, arm, sort.arguments().len() - 1),
            Expr::Try(option) => {
                let option = self.expr(option);
                self.function.add(core::Expr::Unwrap(option))
            }
            Expr::Hole => {
                let function = self.function.id;
                self.function
                    .add(core::Expr::Hole(Place { function, site }))
            }
            Expr::Name(name) => self.name(name),
            Expr::Literal(ref literal) => self.function.add_value(literal_value(literal)),
            Expr::Call {
                callee,
                ref arguments,
            } => {
                let arguments = self.operands(arguments);
                self.call(callee, arguments, sort, site)
            }
            Expr::Construct {
                constructor,
                ref fields,
            } => self.construct(constructor, fields),
            Expr::Tuple { ref parts } => self.primitive(Primitive::Tuple, parts),
            Expr::List { ref elements } => self.primitive(Primitive::List, elements),
            Expr::Ascribe { inner, .. } => self.expr(inner),
            Expr::Match {
                scrutinee,
                ref arms,
            } => self.arms(scrutinee, arms),
            Expr::Let { source, arm } => self.arms(source, &[arm]),
            Expr::If {
                condition,
                then,
                otherwise,
            } => {
                let condition = self.expr(condition);
                let then = self.expr(then);
                let otherwise = self.expr(otherwise);
                self.branch(condition, then, otherwise)
            }
            Expr::New { atom, body } => {
                let body = self.confined(&[atom], body);
                self.with_new_atom(atom, body)
            }
            Expr::Exists {
                ref variables,
                body,
            } => {
                let variables: Vec<LocalId> = variables.iter().map(|it| it.local).collect();
                let body = self.expr(body);
                self.exists(expr, &variables, body)
            }
            Expr::Binary {
                operator,
                left,
                right,
            } => self.binary(operator, left, right, site),
            Expr::Not(operand) => self.primitive(Primitive::Not, &[operand]),
            Expr::Negate(operand) => {
                let operands = [self.function.add_value(0), self.expr(operand)];
                let subtract = Primitive::Subtract(site);
                self.function.add_primitive(subtract, &operands)
            }
            Expr::Swap {
                left,
                right,
                operand,
            } => self.primitive(Primitive::Swap, &[left, right, operand]),
            Expr::Abstraction { binder, body } => self.abstraction(binder, body),
            Expr::ListAbstraction { ref binders, body } => self.list_abstraction(binders, body),
            Expr::AbstractAll { atoms, body } => {
                self.primitive(Primitive::AbstractList, &[body, atoms])
            }
            Expr::Concrete { abstraction, atom } if self.linked.body.as_rule().is_some() => {
                self.primitive(Primitive::ConcreteFresh, &[abstraction, atom])
            }
            Expr::Concrete { abstraction, atom } => {
                self.primitive(Primitive::Concrete(site), &[abstraction, atom])
            }
            Expr::Substitute { operand, ref pairs } => self.substitution(operand, pairs, site),
            Expr::Missing
            | Expr::Lambda { .. }
            | Expr::Apply { .. }
            | Expr::RecursiveLet { .. } => unreachable!("a sound item of `.nom` has none of these"),
        }
    }

    fn operands(&mut self, exprs: &[ExprId]) -> core::Operands {
        exprs.iter().map(|&expr| self.expr(expr)).collect()
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[ExprId]) -> core::ExprId {
        let operands = self.operands(operands);
        self.function.add(core::Expr::Primitive {
            primitive,
            operands,
        })
    }

    fn name(&mut self, name: Ref) -> core::ExprId {
        let root = self.inference.root(name);
        // To the search, an unknown of a query is a variable like those of a rule.
        let is_query = matches!(self.linked.body.kind, ItemKind::Query(_));
        let translated = match root {
            Ref::Local(local)
                if self.linked.body[local].kind == LocalKind::Unknown && !is_query =>
            {
                core::Expr::Unknown {
                    unknown: Unknown(index_of(local) as u32),
                    name: self.linked.body[local].name.as_str().into(),
                }
            }
            Ref::Local(local) => match self.given.get(&local) {
                Some(value) => core::Expr::Value(Exact::plain(value.clone())),
                None => core::Expr::Variable(self.variable(local)),
            },
            Ref::Global(_) => {
                let value = self.value_of_global(root);
                value.expect("an item runs only if its names have values")
            }
        };
        self.function.add(translated)
    }

    fn value_of_global(&self, name: Ref) -> Option<core::Expr> {
        let db = self.linked.db;
        let decl = self.linked.decl(name)?;
        if let Some(atom) = declared_atom(db, decl) {
            return Some(core::Expr::Value(Exact::plain(atom)));
        }
        match export(db, decl.item) {
            Export::Constant(value) => Some(core::Expr::Value(value.clone())),
            Export::Unfinished(hole) => Some(core::Expr::Hole(*hole)),
            Export::Broken | Export::Sound => None,
        }
    }

    fn construct(&mut self, name: MentionId, fields: &[ExprId]) -> core::ExprId {
        let constructor = self.constructor(name);
        if fields.is_empty() {
            return self.function.add_value(Value::construct(constructor, []));
        }
        self.primitive(Primitive::Construct(constructor), fields)
    }

    fn binary(
        &mut self,
        operator: Operator,
        left: ExprId,
        right: ExprId,
        site: Site,
    ) -> core::ExprId {
        let left = self.expr(left);
        let right = self.expr(right);
        let primitive = match operator {
            Operator::And => {
                let no = self.function.add_value(false);
                return self.branch(left, right, no);
            }
            Operator::Or => {
                let yes = self.function.add_value(true);
                return self.branch(left, yes, right);
            }
            Operator::Implies => {
                let yes = self.function.add_value(true);
                let implication = self.branch(left, right, yes);
                self.function.implications.push(implication);
                return implication;
            }
            Operator::Equal | Operator::Iff => Primitive::Equal,
            Operator::NotEqual => Primitive::NotEqual,
            Operator::Fresh => Primitive::Fresh,
            Operator::Less => Primitive::Less,
            Operator::LessEqual => Primitive::LessEqual,
            Operator::Greater => Primitive::Greater,
            Operator::GreaterEqual => Primitive::GreaterEqual,
            Operator::Cons => Primitive::Cons,
            Operator::Append => Primitive::Append,
            Operator::Add => Primitive::Add(site),
            Operator::Subtract => Primitive::Subtract(site),
            Operator::Multiply => Primitive::Multiply(site),
        };
        self.function.add_primitive(primitive, &[left, right])
    }

    fn branch(
        &mut self,
        condition: core::ExprId,
        then: core::ExprId,
        otherwise: core::ExprId,
    ) -> core::ExprId {
        self.function.add(core::Expr::If {
            condition,
            then,
            otherwise,
        })
    }

    fn constructor(&mut self, name: MentionId) -> kernel::Constructor {
        if let Some(&known) = self.constructors.get(name) {
            return known;
        }

        let db = self.linked.db;
        let found = constructor_of(db, self.linked.link(name));
        let (_, variant) = found.expect("an item runs only if its constructors are known");
        let constructor = kernel_constructor(db, variant.constructor);
        self.constructors.insert(name, constructor);
        constructor
    }

    /// Sort parameters are the first locals, and are no variables.
    fn variable(&self, local: LocalId) -> Variable {
        Variable((index_of(local) - self.linked.body.sort_parameters.len()) as u32)
    }
}
