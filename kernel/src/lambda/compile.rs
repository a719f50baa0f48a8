//! λ-terms to blocks of code: one for each run of λs, and one for each argument that must wait.
//!
//! A block allocates its closures, pushes its arguments and jumps to its head. It never returns, so one file of
//! registers serves all blocks. Closures are flat: each holds the support of its term, and keeps nothing else alive.

use rustc_hash::FxHashMap;

use super::heap::{self, Tag};
use super::program::{Program, Static, field};
use super::{Form, Meter, Stopped, Term, form};
use crate::stack::deep;
use crate::{Atom, Name, Value};

/// A register. A frame holds the captured variables, then the parameters, then the closures that the block makes.
#[derive(Clone, Copy, PartialEq)]
enum Operand {
    Static(u32),
    Frame(u32),
}

#[derive(Default)]
struct Block {
    captured: u32,
    arity: u32,
    first_name: u32,
    closures: Vec<(usize, Vec<Operand>)>,
    /// The arguments, last first, and then the head.
    call: Vec<Operand>,
}

type Scope = FxHashMap<Atom, Operand>;

struct Compiler<'m, 'f> {
    meter: &'m mut Meter<'f>,
    blocks: Vec<Block>,
    static_functions: Vec<usize>,
    free_atoms: Vec<Atom>,
    binder_names: Vec<Name>,
}

pub(super) fn compile(term: &Value, meter: &mut Meter<'_>) -> Result<Program, Stopped> {
    let free_atoms = term.support();
    let scope = free_atoms
        .iter()
        .zip(0..)
        .map(|(&atom, index)| (atom, Operand::Static(index)))
        .collect();
    let (blocks, static_functions, binder_names) = Default::default();
    let mut compiler = Compiler {
        meter,
        blocks,
        static_functions,
        free_atoms,
        binder_names,
    };
    let entry = compiler.block(term, Block::default(), scope)?;
    compiler.assemble(entry)
}

impl Compiler<'_, '_> {
    fn block(
        &mut self,
        mut term: &Value,
        mut block: Block,
        mut scope: Scope,
    ) -> Result<usize, Stopped> {
        let head = loop {
            self.meter.spend(8)?;
            term = match form(term) {
                Form::Apply(function, argument)
                    if let Some(knot) = as_fixed_point(function, argument) =>
                {
                    return deep(|| self.block(&knot.0, block, scope));
                }
                Form::Apply(function, argument) => {
                    let argument = self.operand(argument, None, &mut block, &scope)?;
                    block.call.push(argument);
                    function
                }
                Form::Let(binder, value, body) => {
                    let value = self.operand(value, Some(binder), &mut block, &scope)?;
                    scope.insert(binder, value);
                    body
                }
                // A redex in the source only names its argument.
                Form::Lambda(binder, body) if !block.call.is_empty() => {
                    scope.extend(block.call.pop().map(|argument| (binder, argument)));
                    body
                }
                Form::Lambda(..) | Form::Variable => {
                    break self.operand(term, None, &mut block, &scope)?;
                }
            };
        };
        block.call.push(head);
        self.blocks.push(block);
        Ok(self.blocks.len() - 1)
    }

    /// A register that holds `term`, in which `itself` stands for the term.
    fn operand(
        &mut self,
        term: &Value,
        itself: Option<Atom>,
        outer: &mut Block,
        scope: &Scope,
    ) -> Result<Operand, Stopped> {
        if let Some(atom) = term.as_atom().filter(|&atom| Some(atom) != itself) {
            return Ok(scope[&atom]);
        }
        let support = term.support_set();
        self.meter.spend(support.len())?;
        let is_static = term.as_abstraction().is_some()
            && support
                .iter()
                .all(|atom| Some(atom) == itself || matches!(scope[&atom], Operand::Static(_)));
        let static_index = self.static_functions.len();
        let register = if is_static {
            self.static_functions.push(0);
            Operand::Static((self.free_atoms.len() + static_index) as u32)
        } else {
            Operand::Frame(outer.captured + outer.arity + outer.closures.len() as u32)
        };

        let (mut inner, mut captures) = (Scope::default(), Vec::new());
        for atom in support.iter() {
            let mut operand = if Some(atom) == itself {
                register
            } else {
                scope[&atom]
            };
            if let Operand::Frame(_) = operand {
                captures.push(operand);
                operand = Operand::Frame(captures.len() as u32 - 1);
            }
            inner.insert(atom, operand);
        }
        let (captured, first_name) = (captures.len() as u32, self.binder_names.len() as u32);
        let (mut block, mut body) = (
            Block {
                captured,
                first_name,
                ..Block::default()
            },
            term,
        );
        while let Form::Lambda(binder, under) = form(body) {
            inner.insert(binder, Operand::Frame(captured + block.arity));
            self.binder_names.push(binder.name());
            (block.arity, body) = (block.arity + 1, under);
        }

        let index = deep(|| self.block(body, block, inner))?;
        if is_static {
            self.static_functions[static_index] = index;
        } else {
            outer.closures.push((index, captures));
        }
        Ok(register)
    }

    /// A block comes after those that it makes closures of, so their addresses are known.
    fn assemble(self, entry: usize) -> Result<Program, Stopped> {
        let frame_start = (self.free_atoms.len() + self.static_functions.len()) as u32;
        let register = |operand: &Operand| match *operand {
            Operand::Static(index) => index,
            Operand::Frame(index) => frame_start + index,
        };
        let (mut code, mut headers, mut largest_frame) = (Vec::new(), Vec::<u32>::new(), 0);
        for block in self.blocks {
            if code.len() > heap::MAX_PAYLOAD {
                return Err(Stopped::TooLarge);
            }
            headers.push(heap::header(
                if block.arity == 0 {
                    Tag::THUNK
                } else {
                    Tag::FUNCTION
                },
                code.len(),
            ));
            let mut fields = [0; field::COUNT];
            fields[field::ARITY] = block.arity;
            fields[field::CAPTURED] = block.captured;
            fields[field::HEAP_WORDS] = block
                .closures
                .iter()
                .map(|(_, c)| heap::closure_words(c.len()) as u32)
                .sum();
            fields[field::CLOSURES] = block.closures.len() as u32;
            fields[field::ARGUMENTS] = block.call.len() as u32 - 1;
            fields[field::FIRST_NAME] = block.first_name;
            code.extend(fields);
            for (index, captures) in &block.closures {
                code.extend([headers[*index], captures.len() as u32]);
                code.extend(captures.iter().map(register));
            }
            code.extend(block.call.iter().map(register));
            largest_frame =
                largest_frame.max((block.captured + block.arity) as usize + block.closures.len());
        }
        let functions = self
            .static_functions
            .iter()
            .map(|&block| Static::Function(headers[block]));
        Ok(Program {
            code,
            entry: heap::payload(headers[entry]),
            statics: (0..self.free_atoms.len() as u32)
                .map(Static::FreeAtom)
                .chain(functions)
                .collect(),
            registers: frame_start as usize + largest_frame,
            binder_names: self.binder_names,
            free_atoms: self.free_atoms,
        })
    }
}

/// `(\x. f (x x)) (\x. f (x x))` as `let x = f x in x`. With sharing, the first leaves a new closure behind at each
/// level of recursion, for as long as the function lives. The second is one closure that refers to itself.
fn as_fixed_point(function: &Value, argument: &Value) -> Option<Term> {
    let Form::Lambda(x, body) = form(function) else {
        return None;
    };
    let Form::Apply(f, again) = form(body) else {
        return None;
    };
    let is_self_application = matches!(form(again), Form::Apply(a, b) if a.as_atom() == Some(x) && b.as_atom() == Some(x));
    (is_self_application && x.is_fresh_for(f) && function == argument).then(|| {
        Term::recursive_let(
            x,
            Term::apply(Term(f.clone()), Term::variable(x)),
            Term::variable(x),
        )
    })
}
