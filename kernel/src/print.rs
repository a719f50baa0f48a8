//! Values as source text that reads back α-equivalent.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::spellings::Spellings;
use crate::value::Head;
use crate::{Atom, Binders, Value, View};

/// Prints values. Binders keep their names, with a number added only where they would capture.
///
/// One printer gives different free atoms different names, across all the values that it prints.
pub struct Printer<'a> {
    limit: usize,
    declared: Box<AtomCalled<'a>>,
    spellings: Spellings<Atom>,
    shown_as: FxHashMap<Atom, String>,
}

/// Finds the atom that a name means where the text will be read.
type AtomCalled<'a> = dyn Fn(&str) -> Option<Atom> + 'a;

/// What stands at the end of a text that was too long.
pub(crate) const CUT_SHORT: &str = "… (cut short)";

/// What is left to print. Tasks are on a stack, so they are pushed last first.
enum Task<'v> {
    Value(&'v Value),
    Text(&'static str),
    /// The elements after the first, each after a comma.
    RestOfList(&'v Value),
    LeaveBinder(Binding),
}

/// A binder whose body is being printed, and what it hides there.
struct Binding {
    binder: Atom,
    /// The name that the same atom has outside.
    hidden_name: Option<String>,
    /// The atom that has the same name outside.
    hidden_atom: Option<Atom>,
}

impl<'a> Printer<'a> {
    /// A printer that cuts each value short, and says so, after about `limit` bytes.
    pub fn new(limit: usize) -> Printer<'a> {
        Printer {
            limit,
            declared: Box::new(|_| None),
            spellings: Spellings::default(),
            shown_as: FxHashMap::default(),
        }
    }

    /// Gives the atom that each name means where the text will be read. No other free atom takes
    /// that name, and no binder of another sort.
    pub fn with_declared(self, declared: impl Fn(&str) -> Option<Atom> + 'a) -> Printer<'a> {
        Printer {
            declared: Box::new(declared),
            ..self
        }
    }

    /// The text of `value`.
    pub fn print(&mut self, value: &Value) -> String {
        self.name_free_atoms(value);

        let mut text = String::new();
        let mut tasks = vec![Task::Value(value)];
        let mut is_cut = false;
        while let Some(task) = tasks.pop() {
            match task {
                // Even past the limit, so that the next value finds the names free again.
                Task::LeaveBinder(binding) => self.leave_binder(binding),
                _ if text.len() > self.limit => is_cut = true,
                Task::Text(more) => text.push_str(more),
                Task::Value(value) => self.start(value, &mut text, &mut tasks),
                Task::RestOfList(list) => {
                    if let View::Cons(first, rest) = list.view() {
                        tasks.push(Task::RestOfList(rest));
                        tasks.push(Task::Value(first));
                        tasks.push(Task::Text(", "));
                    }
                }
            }
        }

        if is_cut {
            text.push_str(CUT_SHORT);
        }
        text
    }

    /// Runs `inside` as if the text were under `binder`, whose abstraction has this `body`. There,
    /// `binder` prints under a name that captures nothing. This is for printing in another syntax.
    ///
    /// The free atoms of the whole value must have their names: see [`Printer::name_free_atoms`].
    pub fn under_binder<T>(
        &mut self,
        binder: Atom,
        body: &Value,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let name = self.name_for_binder(binder, body);
        let binding = self.enter_binder(binder, name);
        let result = inside(self);
        self.leave_binder(binding);
        result
    }

    /// Gives the free atoms of `value` the names that printing it would. Those that a user can name
    /// choose first, so that fresh ones get the numbers.
    pub fn name_free_atoms(&mut self, value: &Value) {
        let support = value.support();
        let scoped = support.iter().filter(|atom| atom.scope().is_some());
        let fresh = support.iter().filter(|atom| atom.scope().is_none());
        for &atom in scoped.chain(fresh) {
            if self.shown_as.contains_key(&atom) {
                continue;
            }
            if atom.supply_number().is_some() {
                self.shown_as.insert(atom, atom.to_string());
                continue;
            }
            let name = self.spellings.choose(atom.name().as_str(), |name, holder| {
                holder.is_none() && (self.declared)(name).is_none_or(|declared| declared == atom)
            });
            self.spellings.take(name.clone(), atom);
            self.shown_as.insert(atom, name);
        }
    }

    /// Writes the start of `value`, and leaves the rest of it as tasks.
    fn start<'v>(&mut self, value: &'v Value, text: &mut String, tasks: &mut Vec<Task<'v>>) {
        match value.view() {
            View::Atom(atom) => text.push_str(&self.shown_as[&atom]),
            View::Int(number) => text.push_str(&number.to_string()),
            View::Bool(truth) => text.push_str(if truth { "true" } else { "false" }),
            View::String(verbatim) if is_verbatim(value) => text.push_str(verbatim),
            View::String(string) => {
                let end = string.ceil_char_boundary(self.limit);
                push_quoted(text, &string[..end]);
            }
            View::Nil => text.push_str("[]"),
            View::Cons(first, rest) if ends_in_nil(rest, self.limit) => {
                text.push('[');
                tasks.extend([Task::Text("]"), Task::RestOfList(rest), Task::Value(first)]);
            }
            View::Cons(..) => push_open_list(value, tasks),
            View::Tuple(parts) => push_bracketed(parts, tasks),
            View::Construct(constructor, fields) => {
                text.push_str(constructor.name().as_str());
                if !fields.is_empty() {
                    push_bracketed(fields, tasks);
                }
            }
            View::Abstraction(binder, body) => {
                self.start_binder(binder, body, text, tasks);
                text.push_str(". ");
                tasks.push(Task::Value(body));
            }
            View::ListAbstraction(binders) => self.start_binders(binders, text, tasks),
        }
    }

    fn start_binders<'v>(
        &mut self,
        binders: Binders<'v>,
        text: &mut String,
        tasks: &mut Vec<Task<'v>>,
    ) {
        text.push('[');
        for (index, (binder, below)) in binders.layers().enumerate() {
            if text.len() > self.limit {
                break;
            }
            if index > 0 {
                text.push_str(", ");
            }
            self.start_binder(binder, below, text, tasks);
        }
        tasks.extend([Task::Value(binders.body()), Task::Text("]. ")]);
    }

    /// Writes the name of `binder`, which it keeps until the tasks that are pushed next are done.
    fn start_binder(
        &mut self,
        binder: Atom,
        body: &Value,
        text: &mut String,
        tasks: &mut Vec<Task<'_>>,
    ) {
        let name = self.name_for_binder(binder, body);
        text.push_str(&name);
        tasks.push(Task::LeaveBinder(self.enter_binder(binder, name)));
    }

    /// A name that captures nothing in `body`, and has no other sort outside it.
    fn name_for_binder(&mut self, binder: Atom, body: &Value) -> String {
        self.spellings
            .choose(binder.name().as_str(), |name, holder| {
                let outside = holder.or_else(|| (self.declared)(name));
                holder.is_none_or(|holder| holder == binder || holder.is_fresh_for(body))
                    && outside.is_none_or(|outside| outside.sort() == binder.sort())
            })
    }

    fn enter_binder(&mut self, binder: Atom, name: String) -> Binding {
        let hidden_atom = self.spellings.take(name.clone(), binder);
        let hidden_name = self.shown_as.insert(binder, name);
        Binding {
            binder,
            hidden_name,
            hidden_atom,
        }
    }

    fn leave_binder(&mut self, binding: Binding) {
        let name = match binding.hidden_name {
            Some(hidden) => self.shown_as.insert(binding.binder, hidden),
            None => self.shown_as.remove(&binding.binder),
        };
        self.spellings
            .release(name.unwrap_or_default(), binding.hidden_atom);
    }
}

fn is_verbatim(value: &Value) -> bool {
    value
        .as_node()
        .is_some_and(|node| matches!(node.head, Head::Verbatim(_)))
}

/// Whether `list` can be written in brackets. One that will be cut short before its end can.
fn ends_in_nil(mut list: &Value, longest_shown: usize) -> bool {
    for _ in 0..longest_shown {
        match list.view() {
            View::Cons(_, rest) => list = rest,
            end => return matches!(end, View::Nil),
        }
    }
    true
}

/// A list whose end is unknown is written with `::`.
fn push_open_list<'v>(mut list: &'v Value, tasks: &mut Vec<Task<'v>>) {
    let start = tasks.len();
    while let View::Cons(first, rest) = list.view() {
        if matches!(
            first.view(),
            View::Abstraction(..) | View::ListAbstraction(_) | View::Cons(..)
        ) {
            tasks.extend([Task::Text("("), Task::Value(first), Task::Text(") :: ")]);
        } else {
            tasks.extend([Task::Value(first), Task::Text(" :: ")]);
        }
        list = rest;
    }
    tasks.push(Task::Value(list));

    tasks[start..].reverse();
}

fn push_bracketed<'v>(parts: &'v [Value], tasks: &mut Vec<Task<'v>>) {
    tasks.push(Task::Text(")"));
    for (index, part) in parts.iter().enumerate().rev() {
        tasks.push(Task::Value(part));
        if index > 0 {
            tasks.push(Task::Text(", "));
        }
    }
    tasks.push(Task::Text("("));
}

fn push_quoted(text: &mut String, string: &str) {
    text.push('"');
    for c in string.chars() {
        match c {
            '"' | '\\' | '\n' | '\r' | '\t' => text.extend(c.escape_default()),
            _ if c.is_control() => text.extend(c.escape_unicode()),
            _ => text.push(c),
        }
    }
    text.push('"');
}

impl fmt::Display for Value {
    /// The whole value, however large. A [`Printer`] sets a limit.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Printer::new(usize::MAX).print(self))
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Printer::new(10_000).print(self))
    }
}
