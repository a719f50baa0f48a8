//! Sound `.nom` expressions to the code of a stack machine. Code holds no ranges, so it outlives changes of layout.

use kernel::{AtomSort, Constructor, Name, Value};

use super::{Exact, Export, export};
use crate::binding::declared_atom;
use crate::body::{Expr, ExprId, LocalId, MentionId, Operator, Pattern, PatternId, Ref};
use crate::check::checked;
use crate::db::{Db, Item, Link, Linked};
use crate::deep;
use crate::sorts::{Inference, can_hold};

#[derive(PartialEq, Eq)]
pub(super) struct Code {
    pub(super) item: Item,
    pub(super) ops: Vec<Op>,
    pub(super) patterns: Vec<Matcher>,
    /// The slots of a frame, of which the parameters are the first.
    pub(super) slots: usize,
}

pub(super) type Slot = u32;
pub(super) type Address = u32;

/// Operands are on the stack, last on top. An `ExprId` says where to report what goes wrong.
#[derive(PartialEq, Eq)]
pub(super) enum Op {
    Push(Exact),
    Load(Slot),
    Fresh(Slot, Name, AtomSort),
    Construct(Constructor, u32),
    Tuple(u32),
    List(u32),
    Call {
        function: Item,
        arguments: u32,
        is_tail: bool,
    },
    Return,
    Jump(Address),
    JumpUnless(Address),
    /// Takes the top value apart, or leaves it and jumps.
    Match(u32, Address),
    /// The top value must not hold the atom in this slot.
    CheckEscape(Slot, LocalId),
    Binary(Operator, ExprId),
    Not,
    Support(AtomSort),
    Swap,
    Abstract,
    Concrete(ExprId),
    Substitute(Option<Constructor>),
}

/// A pattern. Its parts are indices into `Code::patterns`.
#[derive(PartialEq, Eq)]
pub(super) enum Matcher {
    Any,
    Bind(Slot),
    Equal(Exact),
    Construct(Constructor, Box<[u32]>),
    /// A tuple or a list cell.
    Parts(Box<[u32]>),
    Open(Slot, u32),
}

#[salsa::tracked]
pub(super) fn function_code(db: &dyn Db, item: Item) -> Option<Code> {
    let linked = Linked::new(db, item);
    Some(compile(linked, linked.body.value()?))
}

/// The item must be one that may run.
pub(super) fn compile(linked: Linked<'_>, expr: ExprId) -> Code {
    let (body, inference) = (linked.body, &checked(linked.db, linked.item).inference);
    let slots = body.parameters().count();
    let code = Code {
        item: linked.item,
        ops: Vec::with_capacity(32),
        patterns: Vec::new(),
        slots,
    };
    let mut compiler = Compiler {
        linked,
        inference,
        code,
        first_local: body.sort_parameters().len() as u32,
    };
    compiler.expr(expr, true);
    compiler.code.ops.push(Op::Return);
    compiler.code
}

struct Compiler<'a> {
    linked: Linked<'a>,
    inference: &'a Inference,
    code: Code,
    first_local: u32,
}

impl Compiler<'_> {
    fn expr(&mut self, expr: ExprId, is_tail: bool) {
        if let Some(op) = deep(|| self.operands(expr, is_tail)) {
            self.code.ops.push(op);
        }
    }

    /// Emits all but the last operation of `expr`, and returns that.
    fn operands(&mut self, expr: ExprId, is_tail: bool) -> Option<Op> {
        let kind = &self.linked.body[expr].kind;
        match *kind {
            Expr::Ascribe(inner, _) => self.expr(inner, is_tail),
            Expr::If(condition, then, otherwise) => {
                self.branch(condition, [Ok(then), Ok(otherwise)], is_tail)
            }
            Expr::Binary(Operator::And, left, right) => {
                self.branch(left, [Ok(right), Err(false)], is_tail)
            }
            Expr::Binary(Operator::Or, left, right) => {
                self.branch(left, [Err(true), Ok(right)], is_tail)
            }
            Expr::Binary(Operator::Implies, left, right) => {
                self.branch(left, [Ok(right), Err(true)], is_tail)
            }
            Expr::Match(scrutinee, ref arms) => self.arms(scrutinee, arms, is_tail),
            Expr::Let(pattern, source, result) => self.arms(source, &[(pattern, result)], is_tail),
            Expr::New(atom, result) => {
                self.fresh(atom);
                self.guarded(&[atom], result, is_tail);
            }
            Expr::Abstraction(binder, inner) => {
                if !self.inference.reuses_atom(binder) {
                    self.fresh(binder);
                }
                self.expr(inner, false);
                let atom = self.name(Ref::Local(binder));
                self.code.ops.push(atom);
                return Some(Op::Abstract);
            }
            Expr::Negate(operand) => {
                self.code.ops.push(Op::Push(Exact::plain(0)));
                self.expr(operand, false);
                return Some(Op::Binary(Operator::Subtract, expr));
            }
            _ => {
                let parts = kind.parts();
                parts.iter().for_each(|&part| self.expr(part, false));
                return Some(self.operation(expr, parts.len() as u32, is_tail));
            }
        }
        None
    }

    fn operation(&mut self, expr: ExprId, parts: u32, is_tail: bool) -> Op {
        match self.linked.body[expr].kind {
            Expr::Name(name) => self.name(name),
            Expr::Literal(ref literal) => Op::Push(Exact::plain(literal.value())),
            Expr::Call(function, _) => match self.linked.decl(function) {
                Some(decl) => Op::Call {
                    function: decl.item,
                    arguments: parts,
                    is_tail,
                },
                None => Op::Support(
                    self.inference.of_expr(expr).arguments()[0]
                        .as_atom_sort()
                        .unwrap_or(AtomSort::DEFAULT),
                ),
            },
            Expr::Construct(name, _) if parts == 0 => {
                Op::Push(Exact::plain(Value::construct(self.constructor(name), [])))
            }
            Expr::Construct(name, _) => Op::Construct(self.constructor(name), parts),
            Expr::Tuple(_) => Op::Tuple(parts),
            Expr::List(_) => Op::List(parts),
            Expr::Binary(operator, ..) => Op::Binary(operator, expr),
            Expr::Not(_) => Op::Not,
            Expr::Swap(..) => Op::Swap,
            Expr::Concrete(..) => Op::Concrete(expr),
            Expr::Substitute(..) => {
                Op::Substitute(self.inference.variable_constructors.get(&expr).copied())
            }
            _ => unreachable!("a sound item of `.nom` has no other expression"),
        }
    }

    fn name(&mut self, name: Ref) -> Op {
        let (db, root) = (self.linked.db, self.inference.root(name));
        let decl = match root {
            Ref::Local(local) => return Op::Load(self.slot(local)),
            Ref::Global(mention) => self.linked.link(mention),
        };
        match decl {
            Link::Decl(decl) if let Some(atom) = declared_atom(db, *decl) => {
                Op::Push(Exact::plain(atom))
            }
            Link::Decl(decl) if let Export::Constant(value) = export(db, decl.item) => {
                Op::Push(value.clone())
            }
            _ => unreachable!("an item runs only if the names that it uses have values"),
        }
    }

    fn constructor(&self, name: MentionId) -> Constructor {
        let (sort, index) = self
            .linked
            .constructor(name)
            .expect("an item runs only if its constructors are known");
        sort.variants[index].constructor
    }

    fn slot(&mut self, local: LocalId) -> Slot {
        let slot = local.0 - self.first_local;
        self.code.slots = self.code.slots.max(slot as usize + 1);
        slot
    }

    fn atom_sort(&self, local: LocalId) -> AtomSort {
        self.inference
            .of_local(local)
            .as_atom_sort()
            .unwrap_or(AtomSort::DEFAULT)
    }

    fn fresh(&mut self, local: LocalId) {
        let op = Op::Fresh(
            self.slot(local),
            self.linked.body[local].name.as_str().into(),
            self.atom_sort(local),
        );
        self.code.ops.push(op);
    }

    /// `result`, checked to hold none of `atoms`. If its sort cannot hold them, a tail call stays one.
    fn guarded(&mut self, atoms: &[LocalId], result: ExprId, is_tail: bool) {
        let sort = self.inference.of_expr(result);
        let atoms: Vec<LocalId> = atoms
            .iter()
            .copied()
            .filter(|&it| can_hold(self.linked.db, sort, self.atom_sort(it)))
            .collect();
        self.expr(result, is_tail && atoms.is_empty());
        for atom in atoms {
            let op = Op::CheckEscape(self.slot(atom), atom);
            self.code.ops.push(op);
        }
    }

    /// Emits a jump whose target `land` fills in.
    fn jump(&mut self, op: Op) -> usize {
        self.code.ops.push(op);
        self.code.ops.len() - 1
    }

    fn land(&mut self, jump: usize) {
        let here = self.code.ops.len() as Address;
        if let Op::Jump(target) | Op::JumpUnless(target) | Op::Match(_, target) =
            &mut self.code.ops[jump]
        {
            *target = here;
        }
    }

    /// Each branch is an expression or a truth value.
    fn branch(
        &mut self,
        condition: ExprId,
        [then, otherwise]: [Result<ExprId, bool>; 2],
        is_tail: bool,
    ) {
        let emit = |compiler: &mut Self, branch: Result<ExprId, bool>| match branch {
            Ok(expr) => compiler.expr(expr, is_tail),
            Err(truth) => compiler.code.ops.push(Op::Push(Exact::plain(truth))),
        };
        self.expr(condition, false);
        let to_otherwise = self.jump(Op::JumpUnless(0));
        emit(self, then);
        let to_end = self.jump(if is_tail { Op::Return } else { Op::Jump(0) });
        self.land(to_otherwise);
        emit(self, otherwise);
        self.land(to_end);
    }

    fn arms(&mut self, scrutinee: ExprId, arms: &[(PatternId, ExprId)], is_tail: bool) {
        self.expr(scrutinee, false);
        let mut to_end = Vec::new();
        for &(pattern, result) in arms {
            let mut opened = Vec::new();
            let matcher = self.matcher(pattern, &mut opened);
            let to_next = self.jump(Op::Match(matcher, 0));
            self.guarded(&opened, result, is_tail);
            to_end.push(self.jump(if is_tail { Op::Return } else { Op::Jump(0) }));
            self.land(to_next);
        }
        to_end.into_iter().for_each(|jump| self.land(jump));
    }

    fn matcher(&mut self, pattern: PatternId, opened: &mut Vec<LocalId>) -> u32 {
        let body = self.linked.body;
        let parts: Box<[u32]> = deep(|| {
            body[pattern]
                .kind
                .parts()
                .iter()
                .map(|&it| self.matcher(it, opened))
                .collect()
        });
        let matcher = match body[pattern].kind {
            Pattern::Wildcard => Matcher::Any,
            Pattern::Bind(variable) => Matcher::Bind(self.slot(variable)),
            Pattern::Literal(ref literal) => Matcher::Equal(Exact::plain(literal.value())),
            Pattern::Nil => Matcher::Equal(Exact::plain(Value::list([]))),
            Pattern::Construct(name, _) => Matcher::Construct(self.constructor(name), parts),
            Pattern::Tuple(_) | Pattern::Cons(_) => Matcher::Parts(parts),
            Pattern::Abstraction(atom, _) => {
                opened.push(atom);
                Matcher::Open(self.slot(atom), parts[0])
            }
        };
        self.code.patterns.push(matcher);
        self.code.patterns.len() as u32 - 1
    }
}
