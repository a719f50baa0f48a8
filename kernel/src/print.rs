//! Values as source text that reads back α-equivalent.

use std::fmt::{self, Write};

use rustc_hash::FxHashMap;

use crate::value::Head;
use crate::{Atom, Value, View};

/// Prints values. Binders keep their names, with a number added only where they would capture.
///
/// One printer gives different free atoms different names, across all the values that it prints.
pub struct Printer<'a> {
    limit: usize,
    declared: Box<AtomCalled<'a>>,
    spellings: Spellings<Atom>,
    shown_as: FxHashMap<Atom, String>,
}

type AtomCalled<'a> = dyn Fn(&str) -> Option<Atom> + 'a;

/// What stands at the end of a text that was too long.
pub(crate) const CUT_SHORT: &str = "… (cut short)";

enum Task<'v> {
    Value(&'v Value),
    Text(&'static str),
    RestOfList(&'v Value),
    LeaveBinder {
        binder: Atom,
        hidden_name: Option<String>,
        hidden_atom: Option<Atom>,
    },
}

impl<'a> Printer<'a> {
    /// A printer that cuts each value short, and says so, after about `limit` bytes.
    pub fn new(limit: usize) -> Printer<'a> {
        let (spellings, shown_as) = (Spellings::default(), FxHashMap::default());
        Printer {
            limit,
            declared: Box::new(|_| None),
            spellings,
            shown_as,
        }
    }

    /// Gives the atom that each name means where the text will be read. No other free atom takes that name, and no
    /// binder of another sort.
    pub fn with_declared(self, declared: impl Fn(&str) -> Option<Atom> + 'a) -> Printer<'a> {
        Printer {
            declared: Box::new(declared),
            ..self
        }
    }

    /// The text of `value`.
    pub fn print(&mut self, value: &Value) -> String {
        let (scoped, fresh): (Vec<Atom>, Vec<Atom>) = value
            .support()
            .into_iter()
            .partition(|a| a.scope().is_some());
        scoped
            .into_iter()
            .chain(fresh)
            .for_each(|atom| self.name_free_atom(atom));
        let (mut text, mut tasks, mut is_cut) = (String::new(), vec![Task::Value(value)], false);
        while let Some(task) = tasks.pop() {
            match task {
                Task::LeaveBinder {
                    binder,
                    hidden_name,
                    hidden_atom,
                } => {
                    let name = match hidden_name {
                        Some(hidden) => self.shown_as.insert(binder, hidden),
                        None => self.shown_as.remove(&binder),
                    };
                    self.spellings
                        .release(name.unwrap_or_default(), hidden_atom);
                }
                _ if text.len() > self.limit => is_cut = true,
                Task::Text(more) => text.push_str(more),
                Task::Value(value) => self.start(value, &mut text, &mut tasks),
                Task::RestOfList(rest) => {
                    if let View::Cons(first, rest) = rest.view() {
                        tasks.extend([
                            Task::RestOfList(rest),
                            Task::Value(first),
                            Task::Text(", "),
                        ]);
                    }
                }
            }
        }
        if is_cut {
            text.push_str(CUT_SHORT);
        }
        text
    }

    fn name_free_atom(&mut self, atom: Atom) {
        if !self.shown_as.contains_key(&atom) {
            let name = self.spellings.choose(atom.name().as_str(), |name, holder| {
                holder.is_none() && (self.declared)(name).is_none_or(|declared| declared == atom)
            });
            self.spellings.take(name.clone(), atom);
            self.shown_as.insert(atom, name);
        }
    }

    fn start<'v>(&mut self, value: &'v Value, text: &mut String, tasks: &mut Vec<Task<'v>>) {
        match value.view() {
            View::Atom(atom) => text.push_str(&self.shown_as[&atom]),
            View::Int(number) => text.push_str(&number.to_string()),
            View::Bool(truth) => text.push_str(if truth { "true" } else { "false" }),
            View::String(verbatim) if is_verbatim(value) => text.push_str(verbatim),
            View::String(string) => {
                push_quoted(text, &string[..string.ceil_char_boundary(self.limit)])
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
                let name = self
                    .spellings
                    .choose(binder.name().as_str(), |name, holder| {
                        let sort_outside = holder.or_else(|| (self.declared)(name)).map(Atom::sort);
                        holder.is_none_or(|holder| holder.is_fresh_for(value))
                            && sort_outside.is_none_or(|sort| sort == binder.sort())
                    });
                text.extend([&name, ". "]);
                let hidden_atom = self.spellings.take(name.clone(), binder);
                let hidden_name = self.shown_as.insert(binder, name);
                tasks.extend([
                    Task::LeaveBinder {
                        binder,
                        hidden_name,
                        hidden_atom,
                    },
                    Task::Value(body),
                ]);
            }
        }
    }
}

fn is_verbatim(value: &Value) -> bool {
    value
        .as_node()
        .is_some_and(|node| matches!(node.head, Head::Verbatim(_)))
}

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
        if matches!(first.view(), View::Abstraction(..) | View::Cons(..)) {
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
        tasks.extend([
            Task::Value(part),
            Task::Text(if index == 0 { "" } else { ", " }),
        ]);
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

/// Which variable each name stands for at a point in the text.
pub(crate) struct Spellings<V> {
    holders: FxHashMap<String, V>,
    /// Where to go on once the small numbers are taken: a search from 1 would be quadratic in the depth.
    next_large_number: u64,
}

const SMALL_NUMBERS: u64 = 32;

impl<V> Default for Spellings<V> {
    fn default() -> Self {
        Spellings {
            holders: FxHashMap::default(),
            next_large_number: SMALL_NUMBERS,
        }
    }
}

impl<V: Copy> Spellings<V> {
    /// `wanted`, with a number if need be. `suits` is given a name and the variable that now holds it.
    pub(crate) fn choose(
        &mut self,
        wanted: &str,
        suits: impl Fn(&str, Option<V>) -> bool,
    ) -> String {
        let (mut name, mut number) = (wanted.to_owned(), 0);
        while !suits(&name, self.holders.get(&name).copied()) {
            number += 1;
            if number >= SMALL_NUMBERS {
                number = self.next_large_number;
                self.next_large_number += 1;
            }
            name.truncate(wanted.len());
            write!(name, "{number}").expect("a string takes any text");
        }
        name
    }

    /// Gives `name` to `variable`, and returns the variable that this hides.
    pub(crate) fn take(&mut self, name: String, variable: V) -> Option<V> {
        self.holders.insert(name, variable)
    }

    pub(crate) fn release(&mut self, name: String, hidden: Option<V>) {
        match hidden {
            Some(hidden) => self.holders.insert(name, hidden),
            None => self.holders.remove(&name),
        };
    }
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
