//! λ-terms to blocks of code: one for each run of λs, and one for each argument that must wait.
//!
//! A block allocates its closures, pushes its arguments and jumps to its head. It never returns, so
//! one file of registers serves all blocks. Closures are flat: each holds the support of its term,
//! and keeps nothing else alive.

use rustc_hash::FxHashMap;

use super::heap::{self, Tag};
use super::meter::Meter;
use super::program::{Program, Static, field};
use super::{Form, Stopped, Term, form};
use crate::stack::deep;
use crate::{Atom, Name, Value};

/// The program that computes `term`.
pub(super) fn compile(term: &Value, meter: &mut Meter<'_>) -> Result<Program, Stopped> {
    let free_atoms = term.support();
    let registers = (0..).map(Operand::Static);
    let scope = free_atoms.iter().copied().zip(registers).collect();

    let mut compiler = Compiler {
        meter,
        blocks: Vec::new(),
        static_functions: Vec::new(),
        free_atoms,
        binder_names: Vec::new(),
    };
    let entry = compiler.block(term, Block::default(), scope)?;
    compiler.assemble(entry)
}

/// A register. A frame holds the captured variables, then the parameters, then the closures that
/// the block makes.
#[derive(Clone, Copy, PartialEq)]
enum Operand {
    Static(u32),
    Frame(u32),
}

/// A block before it has an address. Its header is described in [`field`].
#[derive(Default)]
struct Block {
    captured: u32,
    arity: u32,
    first_name: u32,
    closures: Vec<Closure>,
    /// The arguments, last first, and then the head.
    call: Vec<Operand>,
}

/// A closure that a block makes.
struct Closure {
    /// An index into the compiler's `blocks`.
    block: usize,
    captures: Vec<Operand>,
}

/// The register that holds each variable.
type Scope = FxHashMap<Atom, Operand>;

/// The parts of a program that have been compiled so far.
struct Compiler<'m, 'f> {
    meter: &'m mut Meter<'f>,
    blocks: Vec<Block>,
    /// The blocks of the functions that capture nothing. Their registers follow the free atoms.
    static_functions: Vec<usize>,
    free_atoms: Vec<Atom>,
    binder_names: Vec<Name>,
}

impl Compiler<'_, '_> {
    /// Ends `block` with the code for `term`, and returns its index.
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
                Form::Lambda(binder, body) if let Some(argument) = block.call.pop() => {
                    scope.insert(binder, argument);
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
        if let Some(atom) = term.as_atom()
            && Some(atom) != itself
        {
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
            // The index of its block is known only once its body is compiled.
            self.static_functions.push(0);
            Operand::Static((self.free_atoms.len() + static_index) as u32)
        } else {
            Operand::Frame(outer.frame_size() as u32)
        };

        let mut inner = Scope::default();
        let mut captures = Vec::new();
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

        let mut block = Block {
            captured: captures.len() as u32,
            first_name: self.binder_names.len() as u32,
            ..Block::default()
        };
        let mut body = term;
        while let Form::Lambda(binder, under) = form(body) {
            inner.insert(binder, Operand::Frame(block.captured + block.arity));
            self.binder_names.push(binder.name());
            block.arity += 1;
            body = under;
        }

        let index = deep(|| self.block(body, block, inner))?;
        if is_static {
            self.static_functions[static_index] = index;
        } else {
            outer.closures.push(Closure {
                block: index,
                captures,
            });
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

        let mut code = Vec::new();
        let mut headers: Vec<u32> = Vec::new();
        let mut largest_frame = 0;
        for block in self.blocks {
            if code.len() > heap::MAX_PAYLOAD {
                return Err(Stopped::TooLarge);
            }
            headers.push(heap::header(block.tag(), code.len()));
            largest_frame = largest_frame.max(block.frame_size());

            code.extend(block.fields());
            for closure in &block.closures {
                code.extend([headers[closure.block], closure.captures.len() as u32]);
                code.extend(closure.captures.iter().map(register));
            }
            code.extend(block.call.iter().map(register));
        }

        let atoms = (0..self.free_atoms.len() as u32).map(Static::FreeAtom);
        let functions = self
            .static_functions
            .iter()
            .map(|&block| Static::Function(headers[block]));
        Ok(Program {
            code,
            entry: heap::payload(headers[entry]),
            statics: atoms.chain(functions).collect(),
            registers: frame_start as usize + largest_frame,
            binder_names: self.binder_names,
            free_atoms: self.free_atoms,
        })
    }
}

impl Block {
    /// The tag of the objects that run this block.
    fn tag(&self) -> u32 {
        if self.arity == 0 {
            Tag::THUNK
        } else {
            Tag::FUNCTION
        }
    }

    /// How many registers the frame has so far.
    fn frame_size(&self) -> usize {
        (self.captured + self.arity) as usize + self.closures.len()
    }

    /// The words that the block's code starts with.
    fn fields(&self) -> [u32; field::COUNT] {
        let sizes = self
            .closures
            .iter()
            .map(|closure| heap::closure_words(closure.captures.len()) as u32);

        let mut fields = [0; field::COUNT];
        fields[field::ARITY] = self.arity;
        fields[field::CAPTURED] = self.captured;
        fields[field::HEAP_WORDS] = sizes.sum();
        fields[field::CLOSURES] = self.closures.len() as u32;
        fields[field::ARGUMENTS] = self.call.len() as u32 - 1;
        fields[field::FIRST_NAME] = self.first_name;
        fields
    }
}

/// `(\x. f (x x)) (\x. f (x x))` as `let x = f x in x`. With sharing, the first leaves a new
/// closure behind at each level of recursion, for as long as the function lives. The second is one
/// closure that refers to itself.
fn as_fixed_point(function: &Value, argument: &Value) -> Option<Term> {
    let Form::Lambda(x, body) = form(function) else {
        return None;
    };
    let Form::Apply(f, again) = form(body) else {
        return None;
    };
    let Form::Apply(left, right) = form(again) else {
        return None;
    };
    let is_self_application = left.as_atom() == Some(x) && right.as_atom() == Some(x);
    if !is_self_application || !x.is_fresh_for(f) || function != argument {
        return None;
    }

    let value = Term::apply(Term(f.clone()), Term::variable(x));
    Some(Term::recursive_let(x, value, Term::variable(x)))
}
