//! Rename. It never changes meaning: what is in the way is moved, or else the rename is refused.

mod capitals;
mod in_files;
mod in_item;
mod in_proof;
mod labels;
mod make_way;
mod moved;
mod signs;
mod spelling;
mod trial;

use std::collections::BTreeMap;

use hir::body::{Ref, is_run_of_letters};
use hir::{FileId, FilePosition, FileRange, Item, Key, Link};
use semantics::Semantics;
use smol_str::{SmolStr, format_smolstr};
use syntax::notation::possible_names;
use syntax::{Switch, TextRange, TokenKind, normalize};

use crate::common::cursor::{label_at, occurrence_at, sign_at};
use crate::common::letters::set_apart;
use crate::common::symbol::Symbol;
use crate::edit::TextEdit;
use moved::Moved;
pub use moved::RenameNote;
use spelling::check_spelling;

/// Why a rename cannot be done, and the place that is in the way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub reason: String,
    pub place: Option<FileRange>,
}

/// A rename that can be done.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Renamed {
    /// The edits to each file, in order.
    pub edits: BTreeMap<FileId, Vec<TextEdit>>,
    /// If other names had to move out of the way.
    pub note: Option<RenameNote>,
}

/// The edits to each file, in order.
pub(crate) type Edits = BTreeMap<FileId, Vec<TextEdit>>;

/// One rename under way.
struct Rename<'a> {
    sema: &'a Semantics,
    request: &'a Request,
    edits: Edits,
    moved: Vec<Moved>,
}

/// What is to be renamed, and to what.
struct Request {
    symbol: Symbol,
    old: Key,
    new: Key,
    /// The new name as the user typed it.
    spelling: SmolStr,
}

pub(crate) fn rename(
    sema: &Semantics,
    position: FilePosition,
    new_name: &str,
) -> Result<Renamed, Refusal> {
    if let Some((item, label)) = label_at(sema, position) {
        let edits = labels::rename_label(sema, item, label, new_name)?;
        return Ok(Renamed { edits, note: None });
    }
    let (symbol, _) = renamable_at(sema, position)?;
    rename_symbol(sema, symbol, new_name)
}

pub(crate) fn prepare_rename(
    sema: &Semantics,
    position: FilePosition,
) -> Result<TextRange, Refusal> {
    if let Some((item, label)) = label_at(sema, position) {
        return Ok(sema.locate(item, label.range).range);
    }
    let (_, range) = renamable_at(sema, position)?;
    Ok(range)
}

/// The class at `position`, and the range of the name there.
fn renamable_at(sema: &Semantics, position: FilePosition) -> Result<(Symbol, TextRange), Refusal> {
    let Some((symbol, range)) = Symbol::at(sema, position) else {
        return Err(nothing_to_rename(sema, position));
    };
    let (home, key) = symbol.home_and_key(sema);
    if home == FileId::PRELUDE {
        let reason = format!("`{}` is in the prelude, which cannot be changed", key.name);
        return Err(Refusal::new(reason));
    }
    Ok((symbol, range))
}

pub(crate) fn rename_symbol(
    sema: &Semantics,
    symbol: Symbol,
    new_name: &str,
) -> Result<Renamed, Refusal> {
    let (home, old) = symbol.home_and_key(sema);
    let local = match symbol {
        Symbol::Local(item, local) => Some(sema.body(item)[local].kind),
        Symbol::Declared(_) | Symbol::Free(..) => None,
    };
    check_spelling(sema.file(home).dialect(), old.namespace, local, new_name)?;

    let new = Key::new(old.namespace, normalize(new_name));
    if old == new {
        return Ok(Renamed::default());
    }

    let request = Request {
        symbol,
        old,
        new,
        spelling: new_name.into(),
    };
    let mut rename = Rename::new(sema, &request);
    rename.check_capital(home)?;
    if let Symbol::Local(item, local) = request.symbol {
        rename.check_parses(item)?;
        if sema.body(item).as_proof().is_some() {
            rename.in_proof(item, local)?;
        } else {
            rename.in_item(item, Some(Ref::Local(local)))?;
        }
    } else {
        rename.in_files(home)?;
    }

    for edits in rename.edits.values_mut() {
        edits.sort_unstable_by_key(|edit| edit.range.start());
    }
    rename.try_out(home)?;
    Ok(Renamed {
        edits: rename.edits,
        note: moved::note(rename.moved),
    })
}

fn nothing_to_rename(sema: &Semantics, position: FilePosition) -> Refusal {
    if let Some((item, occurrence)) = occurrence_at(sema, position)
        && let Ref::Global(mention) = occurrence.target
    {
        let linked = sema.linked(item);
        let name = linked.name(mention);
        return Refusal::new(match linked.link(mention) {
            Link::Builtin(_) => format!("`{name}` is built in"),
            Link::Ambiguous(_) => {
                format!("two imports bring `{name}`: rename it where it is declared")
            }
            Link::Decl(_) | Link::Unknown | Link::MaybeImported | Link::OutOfScope => {
                format!("`{name}` is not declared")
            }
        });
    }

    if sign_at(sema, position).is_some() {
        return Refusal::new("this is a sign: change it in its notation");
    }
    if let Some((item, _)) = sema.item_at(position)
        && sema.linked(item).outline.error.is_some()
    {
        return Refusal::new("there is no name here, or it is in text that does not parse");
    }
    Refusal::new("there is no name here to rename")
}

impl Refusal {
    fn new(reason: impl Into<String>) -> Refusal {
        Refusal {
            reason: reason.into(),
            place: None,
        }
    }
}

impl<'a> Rename<'a> {
    fn new(sema: &'a Semantics, request: &'a Request) -> Rename<'a> {
        Rename {
            sema,
            request,
            edits: Edits::new(),
            moved: Vec::new(),
        }
    }

    fn refusal(&self, item: Item, range: TextRange, reason: String) -> Refusal {
        let place = Some(self.sema.locate(item, range));
        Refusal { reason, place }
    }

    /// Nobody can tell what a name means in text that does not parse.
    fn check_parses(&self, item: Item) -> Result<(), Refusal> {
        let outline = self.sema.outline(item);
        let is_mentioned = |key: &Key| outline.mentions.values().any(|it| it.key.name == key.name);
        // Only a quotation that may hold one of the names has to be read.
        let may_be_unread = outline.has_quotations
            && (is_mentioned(&self.request.old)
                || is_mentioned(&self.request.new)
                || self.request.old.name.starts_with('?'));
        if outline.error.is_none()
            && !(may_be_unread && self.sema.linked(item).outline.error.is_some())
        {
            return Ok(());
        }

        let text = self.sema.text(item);
        for token in self.sema.dialect(item).lex(text) {
            if token.kind.is_trivia() || matches!(token.kind, TokenKind::String | TokenKind::Label)
            {
                continue;
            }
            let spelling = normalize(&text[token.start..token.end]);
            for name in [&self.request.old.name, &self.request.new.name] {
                let is_letter_of_it = outline.switches.has(Switch::Letters)
                    && name.chars().count() == 1
                    && is_run_of_letters(&spelling)
                    && spelling.contains(name.as_str());
                if may_spell(token.kind, &spelling, name) || is_letter_of_it {
                    let reason =
                        format!("`{name}` is in text that does not parse: mend that first");
                    return Err(self.refusal(item, token.range(), reason));
                }
            }
        }
        Ok(())
    }

    /// Records that the name which is declared at `range_in_item` gives way.
    fn note_move(&mut self, item: Item, range_in_item: TextRange, old: &SmolStr, new: &SmolStr) {
        self.moved.push(Moved {
            place: self.sema.locate(item, range_in_item),
            old: old.clone(),
            new: new.clone(),
        });
    }

    fn replace(&mut self, item: Item, range_in_item: TextRange, name: &SmolStr) {
        let FileRange { file, range } = self.sema.locate(item, range_in_item);
        let after = &self.sema.file(file).source().text()[range.end().into()..];

        // A name of `.lam` may end in a sign that would join the next one, as in `-->` or `:=`.
        let text = if name.ends_with(['-', ':', '/']) && after.starts_with(['-', '=', '/']) {
            format_smolstr!("{name} ")
        } else if self.would_join_sign(item, range_in_item, name) {
            format_smolstr!(" {name}")
        } else {
            set_apart(self.sema, item, range_in_item, name)
        };
        self.edits
            .entry(file)
            .or_default()
            .push(TextEdit { range, text });
    }
}

/// Whether a token is `name`, or is stray or quoted text that holds it as a word.
fn may_spell(kind: TokenKind, spelling: &str, name: &str) -> bool {
    if kind == TokenKind::Quoted {
        return possible_names(spelling).any(|word| word == name.trim_start_matches('?'));
    }
    if kind != TokenKind::Stray {
        return spelling == name;
    }
    let parts_words = |c: char| !c.is_alphanumeric() && c != '_' && c != '\'';
    spelling.split(parts_words).any(|word| word == name)
}
