//! Patterns for the arms that a feature writes: their variables have names, and their binders are
//! open.

use hir::sorts::{Head, Sort};
use hir::{Item, Key};
use rustc_hash::FxHashSet;
use semantics::{Blank, Example, Semantics};
use syntax::{Language, TextSize, TokenKind};

/// Writes patterns whose names hide nothing.
pub(crate) struct PatternWriter<'a> {
    sema: &'a Semantics,
    item: Item,
    /// The names of the locals that must stay visible.
    taken: FxHashSet<String>,
}

impl<'a> PatternWriter<'a> {
    /// For patterns at `offset` of `item`.
    pub(crate) fn new(sema: &'a Semantics, item: Item, offset: TextSize) -> PatternWriter<'a> {
        let locals = sema.body(item).locals_in_scope(offset);
        let taken = locals.map(|(_, local)| local.name.to_string()).collect();
        PatternWriter { sema, item, taken }
    }

    /// Also keeps off the name of every other local of the item.
    pub(crate) fn avoiding_all_locals(mut self) -> PatternWriter<'a> {
        let locals = self.sema.body(self.item).locals.values();
        self.taken
            .extend(locals.map(|local| local.name.to_string()));
        self
    }

    pub(crate) fn write(&self, example: &Example, sort: &Sort) -> String {
        self.write_avoiding(example, sort, &mut self.taken.clone())
    }

    fn write_avoiding(
        &self,
        example: &Example,
        sort: &Sort,
        taken: &mut FxHashSet<String>,
    ) -> String {
        let mut fill = |blank: Blank, sort: &Sort| self.fill(blank, sort, taken);
        example.write(self.sema.db(), sort, &mut fill)
    }

    fn fill(&self, blank: Blank, sort: &Sort, taken: &mut FxHashSet<String>) -> String {
        if blank == Blank::Part
            && sort.head().binds()
            && let [opened] = &Example::of_each_form(self.sema.db(), sort)[..]
        {
            return self.write_avoiding(opened, sort, taken);
        }

        let stem = match blank {
            Blank::Body => "body".to_owned(),
            Blank::Part | Blank::Binder => stem_for(sort),
        };
        let numbered = (1..).map(|number: u32| format!("{stem}{number}"));
        let mut candidates = std::iter::once(stem.clone()).chain(numbered);
        let name = candidates.find(|name| !taken.contains(name) && self.is_unused(name));
        let name = name.expect("the numbers do not end");
        taken.insert(name.clone());
        name
    }

    fn is_unused(&self, name: &str) -> bool {
        let link = self.sema.workspace().resolve(self.item, &Key::value(name));
        link.is_unknown()
    }
}

/// What people tend to call a value of `sort`.
fn stem_for(sort: &Sort) -> String {
    let stem = match sort.head() {
        Head::List if *sort.arguments()[0].head() != Head::List => {
            return stem_for(&sort.arguments()[0]) + "s";
        }
        Head::List => "lists",
        Head::Atom(_) => "x",
        Head::Int => "n",
        Head::Bool => "b",
        Head::String => "s",
        Head::Tuple => "p",
        Head::Data(_, name) if name == "Type" || name == "Ty" => "ty",
        Head::Data(_, name) => return initial(name).unwrap_or_else(|| "v".to_owned()),
        _ => "v",
    };
    stem.to_owned()
}

/// The first letter of `name` in lower case, if that is a name, and with an `s` is no keyword.
fn initial(name: &str) -> Option<String> {
    let letter = name.chars().next()?.to_lowercase().to_string();
    let plural = format!("{letter}s");
    let mut kinds = syntax::lex(Language::Nom, &plural).map(|token| token.kind);
    if kinds.next() != Some(TokenKind::Name) {
        return None;
    }
    Some(letter)
}
