//! Tries a rename of λ files out on a copy of them.
//!
//! A new name may change a file's dialect, join a run of letters, hide a definition in a file that
//! imports this one, or break a step of a proof. To read the files again finds all of that.

use hir::body::{Expr, Ref};
use hir::workspace::Parsed;
use hir::{FileId, Item, Linked};
use rustc_hash::FxHashMap;
use semantics::{Code, Semantics, Store, Verdict};
use smol_str::SmolStr;
use syntax::{Dialect, Language, TextRange};

use super::{Refusal, Rename};
use crate::common::symbol::Symbol;
use crate::edit::TextEdit;

/// The files before and after a rename.
struct Trial<'a> {
    before: &'a Semantics,
    after: &'a Semantics,
    /// Each file's copy.
    copies: &'a FxHashMap<FileId, FileId>,
    /// What each free name has become, and the other way round. No two may become one.
    free_names: [FxHashMap<SmolStr, SmolStr>; 2],
}

impl Rename<'_> {
    /// Refuses unless all names and verdicts would stay as they are.
    pub(super) fn try_out(&self, home: FileId) -> Result<(), Refusal> {
        let workspace = self.sema.workspace();
        if workspace.file(home).language() == Language::Nom {
            return Ok(());
        }
        let files = workspace.with_imported(workspace.dependents(home));
        if files == [home] && self.stays_plain(home) {
            return Ok(());
        }

        let (store, copies) = self.edited_copy(&files);
        let mut trial = Trial {
            before: self.sema,
            after: &store.semantics(),
            copies: &copies,
            free_names: Default::default(),
        };
        for file in files {
            self.compare(&mut trial, file)?;
        }
        Ok(())
    }

    /// In a plain file that stands alone, the rules of the rename itself are enough.
    fn stays_plain(&self, file: FileId) -> bool {
        let plain = Dialect::plain(Language::Lam);
        let mut trees = syntax::parse_file(&plain, &self.request.spelling);
        self.sema.file(file).is_surely_plain() && !trees.any(|(_, tree)| tree.has_clue())
    }

    fn edited_copy(&self, files: &[FileId]) -> (Store, FxHashMap<FileId, FileId>) {
        let mut store = Store::default();
        store.set_fuel(self.sema.fuel());
        let mut editor = store.editor();
        let copy_of = |&file: &FileId| (file, editor.add_file(Language::Lam));
        let copies: FxHashMap<FileId, FileId> = files.iter().map(copy_of).collect();

        for (&id, &copy) in &copies {
            let file = self.sema.file(id);
            let edits = self.edits.get(&id).map_or(&[][..], Vec::as_slice);
            let text = TextEdit::apply(edits, file.source().text());
            editor.set_parsed(copy, Parsed::new(Language::Lam, text));
            editor.assume_switches(copy, file.dialect().switches);

            let mut imports = file.imports().to_vec();
            for target in imports.iter_mut().flat_map(|(_, target)| target) {
                *target = copies[target];
            }
            editor.set_imports(copy, imports);
        }
        store.link();
        (store, copies)
    }

    fn compare(&self, trial: &mut Trial<'_>, file: FileId) -> Result<(), Refusal> {
        let new = &self.request.new.name;
        let before = self.sema.file(file).entries();
        let after = trial.after.file(trial.copies[&file]).entries();
        let misread = |item: Item| {
            let reason = format!("with the name `{new}`, this would be read in another way");
            self.refusal(item, self.sema.outline(item).range, reason)
        };

        for (index, old) in before.iter().map(|it| it.item).enumerate() {
            self.sema.check_cancelled();
            let copy = after.get(index).map(|it| it.item);
            let copy = copy.filter(|&copy| trial.has_same_shape(old, copy));
            let copy = copy.ok_or_else(|| misread(old))?;

            if let Some(range) = trial.name_with_other_meaning(old, copy) {
                let reason = format!("`{new}` is not fresh here: this name would mean another");
                return Err(self.refusal(old, range, reason));
            }
            if self.may_change_verdict(old) && fault(self.sema, old) != fault(trial.after, copy) {
                let name = self.sema.outline(old).name();
                let reason = format!(
                    "it would change the verdict on `{name}`, whose steps compare the names of binders"
                );
                return Err(self.refusal(old, self.sema.outline(old).name_range(), reason));
            }
        }
        match before.last() {
            Some(last) if after.len() > before.len() => Err(misread(last.item)),
            _ => Ok(()),
        }
    }

    /// The binder of one proof is nothing to the others.
    fn may_change_verdict(&self, item: Item) -> bool {
        let is_proof = |item: Item| self.sema.body(item).as_proof().is_some();
        match self.request.symbol {
            Symbol::Local(home, _) if is_proof(home) => item == home,
            _ => is_proof(item),
        }
    }
}

impl Trial<'_> {
    /// Whether the two have the same terms, but for what their free and defined names mean.
    fn has_same_shape(&self, old: Item, new: Item) -> bool {
        let old = self.before.linked(old);
        let new = self.after.linked(new);
        let is_global = |expr: &Expr| matches!(expr, Expr::Name(Ref::Global(_)));
        let mut pairs = old.body.exprs.values().zip(new.body.exprs.values());

        old.outline.error.is_some() == new.outline.error.is_some()
            && old.outline.is_elsa == new.outline.is_elsa
            && old.outline.declarations.len() == new.outline.declarations.len()
            && old.body.exprs.len() == new.body.exprs.len()
            && pairs.all(|(one, other)| {
                one.kind == other.kind || is_global(&one.kind) && is_global(&other.kind)
            })
    }

    /// The two items have the same shape.
    fn name_with_other_meaning(&mut self, old: Item, new: Item) -> Option<TextRange> {
        let old = self.before.linked(old);
        let new = self.after.linked(new);
        for (one, other) in old.body.exprs.values().zip(new.body.exprs.values()) {
            if let (Expr::Name(name @ Ref::Global(_)), Expr::Name(renamed)) =
                (&one.kind, &other.kind)
                && !self.mean_the_same((old, *name), (new, *renamed))
            {
                return Some(one.range);
            }
        }
        None
    }

    fn mean_the_same(
        &mut self,
        (old, name): (Linked<'_>, Ref),
        (new, renamed): (Linked<'_>, Ref),
    ) -> bool {
        match (old.decl(name), new.decl(renamed)) {
            (Some(meant), Some(now_meant)) => {
                let place = self.before.workspace().place(meant.item);
                let now = self.after.workspace().place(now_meant.item);
                (self.copies[&place.file], place.index) == (now.file, now.index)
            }
            (None, None) => {
                let name = old.name_of(name);
                let renamed = new.name_of(renamed);
                let [forth, back] = &mut self.free_names;
                forth.entry(name.clone()).or_insert(renamed.clone()) == renamed
                    && back.entry(renamed.clone()).or_insert(name.clone()) == name
            }
            _ => false,
        }
    }
}

/// A verdict as far as names do not matter: its code, and how many steps come before it.
fn fault(sema: &Semantics, proof: Item) -> Option<(Code, usize)> {
    let Verdict::Fault(problem) = sema.verdict(proof) else {
        return None;
    };
    let steps = &sema.body(proof).as_proof()?.steps;
    let before = steps.partition_point(|step| step.range.start() < problem.range.start());
    Some((problem.code, before))
}
