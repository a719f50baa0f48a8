//! A lazy push/enter machine that goes on under λs and into the arguments of variables.
//!
//! It writes the normal form from left to right, and keeps all its stacks on the heap, so depth is
//! no limit.

use super::Stopped;
use super::cells::{Cell, Cells};
use super::heap::{self, Heap, Tag};
use super::meter::Meter;
use super::normal_form::NormalForm;
use super::program::{Program, Static, field};

/// Runs `program` to its normal form.
pub(super) fn run(program: Program, meter: &mut Meter<'_>) -> Result<NormalForm, Stopped> {
    let mut heap = Heap::new(2 * program.statics.len() + 2);
    let mut registers = vec![0; program.registers];
    for (register, object) in registers.iter_mut().zip(&program.statics) {
        *register = match *object {
            Static::Function(header) => heap.allocate(header, 0, &[]),
            Static::FreeAtom(index) => heap.allocate(Tag::VARIABLE, Cell::free(index).0, &[]),
        };
    }
    let term = heap.allocate(heap::header(Tag::THUNK, program.entry), 0, &[]);

    let mut machine = Machine {
        code: &program.code,
        heap,
        registers,
        frame_start: program.statics.len(),
        stack: Vec::new(),
        base: 0,
        updates: Vec::new(),
        output: Cells::default(),
    };
    machine.normalize(term, meter)?;
    Ok(NormalForm::new(
        machine.output,
        program.binder_names,
        program.free_atoms,
    ))
}

/// The state of a running program.
struct Machine<'p> {
    code: &'p [u32],
    heap: Heap,
    registers: Vec<u32>,
    /// How many registers are static.
    frame_start: usize,
    /// Above `base`, the arguments of the current term, first on top. At the bottom, terms still to
    /// be written.
    stack: Vec<u32>,
    base: usize,
    /// The thunks that are being evaluated, innermost last.
    updates: Vec<Update>,
    output: Cells,
}

/// A thunk that waits for its value.
#[derive(Clone, Copy)]
struct Update {
    thunk: u32,
    /// The `base` to go back to.
    base: u32,
}

impl Machine<'_> {
    /// Writes the normal form of `term` to the output.
    fn normalize(&mut self, mut term: u32, meter: &mut Meter<'_>) -> Result<(), Stopped> {
        loop {
            let header = self.heap.words[term as usize];
            let payload = heap::payload(header);
            term = match heap::tag(header) {
                Tag::THUNK => self.force(term, payload, meter)?,
                Tag::FUNCTION => self.call(term, payload, meter)?,
                Tag::INDIRECTION => self.heap.words[term as usize + 1],
                Tag::PARTIAL if self.stack.len() == self.base && !self.updates.is_empty() => {
                    self.update(term)
                }
                Tag::PARTIAL => self.unpack(term, payload),
                Tag::RUNNING => return Err(Stopped::Loops),
                _ if !self.updates.is_empty() => self.update_applied(Tag::STUCK, term)?,
                _ => {
                    self.write_stuck(term, meter)?;
                    let Some(next) = self.stack.pop() else {
                        return Ok(());
                    };
                    self.base = self.stack.len();
                    next
                }
            };
        }
    }

    /// Starts to evaluate a thunk, and returns the term to go on with.
    #[inline(always)]
    fn force(&mut self, thunk: u32, block: usize, meter: &mut Meter<'_>) -> Result<u32, Stopped> {
        let thunk = self.load(thunk, block)?;
        match self.updates.last() {
            // Both thunks get the same value, so a loop of thunks needs no stack.
            Some(waiting) if self.stack.len() == self.base => self.redirect(thunk, waiting.thunk),
            _ => {
                self.heap.words[thunk as usize] = Tag::RUNNING;
                self.updates.push(Update {
                    thunk,
                    base: self.base as u32,
                });
                self.base = self.stack.len();
            }
        }
        self.execute(block, meter)
    }

    /// Applies a function to the current arguments, and returns the term to go on with.
    #[inline(always)]
    fn call(
        &mut self,
        mut function: u32,
        block: usize,
        meter: &mut Meter<'_>,
    ) -> Result<u32, Stopped> {
        let arity = self.code[block + field::ARITY] as usize;
        if self.stack.len() - self.base < arity {
            if !self.updates.is_empty() {
                return self.update_applied(Tag::PARTIAL, function);
            }
            function = self.write_binders(function, block)?;
        }

        self.load(function, block)?;
        let parameters = self.frame_start + self.code[block + field::CAPTURED] as usize;
        let rest = self.stack.len() - arity;
        let arguments = self.stack[rest..].iter().rev();
        for (register, &argument) in self.registers[parameters..].iter_mut().zip(arguments) {
            *register = argument;
        }
        self.stack.truncate(rest);
        self.execute(block, meter)
    }

    /// Makes room for a closure's block, and puts what it captured into the frame. Returns its
    /// address, which may move.
    #[inline(always)]
    fn load(&mut self, closure: u32, block: usize) -> Result<u32, Stopped> {
        let closure = self.make_room(self.code[block + field::HEAP_WORDS] as usize, closure)?;
        for index in 0..self.code[block + field::CAPTURED] as usize {
            self.registers[self.frame_start + index] =
                self.heap.words[closure as usize + 1 + index];
        }
        Ok(closure)
    }

    /// Runs a block whose frame is loaded, and returns its head.
    #[inline(always)]
    fn execute(&mut self, block: usize, meter: &mut Meter<'_>) -> Result<u32, Stopped> {
        let (fields, mut code) = self.code[block..].split_at(field::COUNT);
        let registers = &mut self.registers[..];
        let words = &mut self.heap.words[..];
        let first_local =
            self.frame_start + (fields[field::CAPTURED] + fields[field::ARITY]) as usize;

        let mut top = self.heap.top;
        for local in first_local..first_local + fields[field::CLOSURES] as usize {
            let header = code[0];
            let captured = code[1] as usize;
            registers[local] = top as u32;
            words[top] = header;
            for (word, &register) in words[top + 1..].iter_mut().zip(&code[2..2 + captured]) {
                *word = registers[register as usize];
            }
            top += heap::closure_words(captured);
            code = &code[2 + captured..];
        }
        self.heap.top = top;

        let arguments = fields[field::ARGUMENTS] as usize;
        for &register in &code[..arguments] {
            self.stack.push(registers[register as usize]);
        }

        let loaded = first_local - self.frame_start;
        let words_written = loaded + fields[field::HEAP_WORDS] as usize + arguments;
        self.spend(meter, 1 + words_written / 2)?;
        Ok(self.registers[code[arguments] as usize])
    }

    /// Pushes the arguments of a partial or stuck application, and returns what they were applied
    /// to.
    #[inline(always)]
    fn unpack(&mut self, application: u32, arguments: usize) -> u32 {
        let object = &self.heap.words[application as usize + 1..][..1 + arguments];
        for &argument in &object[1..] {
            self.stack.push(argument);
        }
        object[0]
    }

    /// Gives the thunk that is waiting the value of `head` applied to the current arguments.
    #[inline(always)]
    fn update_applied(&mut self, tag: u32, mut head: u32) -> Result<u32, Stopped> {
        let arguments = self.stack.len() - self.base;
        if arguments == 0 {
            return Ok(self.update(head));
        }

        head = self.make_room(2 + arguments, head)?;
        let header = heap::header(tag, arguments);
        let value = self.heap.allocate(header, head, &self.stack[self.base..]);
        if tag == Tag::STUCK {
            // A long spine is then a chain, and is not copied again for each thunk along it.
            self.stack.truncate(self.base);
            head = value;
        }
        self.update(value);
        Ok(head)
    }

    /// Gives `value` to the thunk that is waiting, and returns it.
    #[inline(always)]
    fn update(&mut self, value: u32) -> u32 {
        if let Some(Update { thunk, base }) = self.updates.pop() {
            self.redirect(thunk, value);
            self.base = base as usize;
        }
        value
    }

    #[inline(always)]
    fn redirect(&mut self, thunk: u32, target: u32) {
        self.heap.words[thunk as usize..][..2].copy_from_slice(&[Tag::INDIRECTION, target]);
    }

    /// Writes a λ for each argument that `function` lacks, and gives it their variables.
    fn write_binders(&mut self, function: u32, block: usize) -> Result<u32, Stopped> {
        let given = self.stack.len() - self.base;
        let arity = self.code[block + field::ARITY] as usize;
        let function = self.make_room(2 * (arity - given), function)?;

        for parameter in given..arity {
            let cell = Cell::bound(self.output.len());
            let variable = self.heap.allocate(Tag::VARIABLE, cell.0, &[]);
            self.stack.push(variable);

            let name = self.code[block + field::FIRST_NAME] + parameter as u32;
            self.output.push(Cell::lambda(name));
        }

        // The first argument belongs on top, so the variables go under those that were given.
        self.stack[self.base + given..].reverse();
        self.stack[self.base..].rotate_left(given);
        Ok(function)
    }

    /// Writes a variable and the applications above it. Its arguments stay on the stack, to be
    /// written in turn.
    #[inline(always)]
    fn write_stuck(&mut self, mut term: u32, meter: &mut Meter<'_>) -> Result<(), Stopped> {
        while let header = self.heap.words[term as usize]
            && heap::tag(header) == Tag::STUCK
        {
            term = self.unpack(term, heap::payload(header));
        }

        let arguments = self.stack.len() - self.base;
        for _ in 0..arguments {
            self.output.push(Cell::APPLY);
        }
        self.output.push(Cell(self.heap.words[term as usize + 1]));
        self.spend(meter, 1 + arguments)
    }

    /// The stack and the output grow only by what is paid for, so their limit is checked only with
    /// the budget.
    #[inline(always)]
    fn spend(&self, meter: &mut Meter<'_>, steps: usize) -> Result<(), Stopped> {
        meter.spend_checking(steps, || {
            self.stack.len().max(self.output.len()) < heap::MAX_PAYLOAD / 2
        })
    }

    /// Returns the address of `live`, which a collection moves.
    #[inline(always)]
    fn make_room(&mut self, words: usize, live: u32) -> Result<u32, Stopped> {
        if self.heap.has_room(words) {
            return Ok(live);
        }
        self.collect(words, live)
    }

    #[cold]
    fn collect(&mut self, words: usize, mut live: u32) -> Result<u32, Stopped> {
        let waiting = self.updates.iter_mut().map(|update| &mut update.thunk);
        let statics = self.registers[..self.frame_start].iter_mut();
        let roots = statics
            .chain(&mut self.stack)
            .chain(waiting)
            .chain([&mut live]);
        self.heap.collect(self.code, roots, words)?;
        Ok(live)
    }
}
