//! From terms back to a case. The holes that are left are filled on the way.

use fastrand::Rng;
use kernel::{AtomSort, View};
use smallvec::SmallVec;

use super::Quick;
use super::fill::Tried;
use super::terms::{Head, Number, Stop, Term};
use crate::search::SortId;
use crate::search::cases::{CaseAtom, FormId, Kind, Part, Text, Token};

/// A case may have this many more parts than the smallest has size.
const MOST_MORE_PARTS: usize = 160;

/// The unloading of one case.
struct Unloading<'a> {
    rng: &'a mut Rng,
    case: &'a mut Vec<Part>,
    /// The atoms in scope, outermost first.
    binders: SmallVec<[(Number, AtomSort); 16]>,
    /// The atoms that have been made up, in order.
    invented: SmallVec<[(Number, AtomSort); 8]>,
}

impl Quick<'_, '_> {
    /// Fails if the case would be too large.
    pub(super) fn unload(&mut self, whole: Term, rng: &mut Rng, case: &mut Vec<Part>) -> bool {
        case.clear();
        self.heap.most_steps = u64::MAX;
        let mut unloading = Unloading {
            rng,
            case,
            binders: SmallVec::new(),
            invented: SmallVec::new(),
        };
        self.unload_part(whole, self.grammar.root, &mut unloading, 0)
            .is_ok()
    }

    /// Makes a case of `sketch`, with no regard to the premise. Fails if it would be too large.
    pub(in crate::search) fn tidy(
        &mut self,
        sketch: &[Part],
        rng: &mut Rng,
        case: &mut Vec<Part>,
    ) -> bool {
        let whole = self.load(sketch, u64::MAX);
        whole.is_ok_and(|whole| self.unload(whole, rng, case))
    }

    fn unload_part(
        &mut self,
        term: Term,
        sort: SortId,
        to: &mut Unloading<'_>,
        depth: u32,
    ) -> Result<(), Stop> {
        let grammar = self.grammar;
        let depth = self.heap.descend(depth)?;
        if to.case.len().saturating_sub(MOST_MORE_PARTS) / 2 > grammar.least(grammar.root) {
            return Err(Stop::TooLong);
        }
        let mut term = self.heap.follow(term);
        while self.heap.head(term) == Head::HOLE {
            self.fill(term, &mut Tried::default(), to.rng);
            term = self.heap.follow(term);
        }

        self.heap.steps += 3;
        let part = |token: Token| Part { sort, token };
        match grammar.sort(sort).kind {
            Kind::Int => to.case.push(part(Token::Int(self.heap.int_of(term)))),
            Kind::String => to.case.push(part(Token::String(self.text_of(term)))),
            Kind::Atom(atoms) => {
                let atom = self.unload_atom(self.heap.number(term), atoms, to);
                to.case.push(part(Token::Atom(atom)));
            }
            Kind::Forms(_) => {
                let form = self.form_with(sort, self.heap.head(term));
                let form = form.ok_or(Stop::Unsure)?;
                to.case.push(part(Token::Form(form)));
                for (index, &field) in (0..).zip(&grammar.form(form).fields) {
                    self.unload_part(self.heap.child(term, index), field, to, depth)?;
                }
            }
            Kind::Binder { atoms, body, .. } => {
                let (binders, term) = self.heap.binders_and_body(term);
                let count = binders.len() as u32;
                let name = to.binders.len() as u32;
                to.case.push(part(Token::Binder { name, count }));
                to.binders
                    .extend(binders.iter().map(|&it| (self.heap.number(it), atoms)));
                self.unload_part(term, body, to, depth)?;
                to.binders.truncate(name as usize);
            }
        }
        Ok(())
    }

    /// The form of `sort` that has this head.
    pub(super) fn form_with(&self, sort: SortId, head: Head) -> Option<FormId> {
        let mut forms = self.grammar.forms_of(sort).iter().copied();
        forms.find(|form| self.program.form_heads[form.0 as usize] == head)
    }

    fn unload_atom(&self, number: Number, sort: AtomSort, to: &mut Unloading<'_>) -> CaseAtom {
        let own = (number, sort);
        if let Some(level) = to.binders.iter().rposition(|&it| it == own) {
            return CaseAtom::Bound(level as u32);
        }
        if let Some((index, atom)) = self.heap.named(number).filter(|(_, it)| it.sort() == sort) {
            if index < self.grammar.support.len() {
                return CaseAtom::Declared(index as u32);
            }
            if let Some(Ok(supplied)) = atom.supply_number().map(u32::try_from) {
                return CaseAtom::Supply(supplied);
            }
        }

        if !to.invented.contains(&own) {
            to.invented.push(own);
        }
        let of_sort = to.invented.iter().filter(|it| it.1 == sort);
        CaseAtom::Invented(of_sort.take_while(|&&it| it != own).count() as u32)
    }

    /// A string that no case can hold is taken for one of its length.
    fn text_of(&self, term: Term) -> Text {
        let View::String(text) = self.heap.string_of(term).view() else {
            unreachable!("the term has the sort `String`")
        };
        let mentioned = &self.grammar.literals.strings;
        match mentioned.iter().position(|it| it == text) {
            Some(index) if text.contains(|c| c != 'a' && c != 'b') => Text::Mentioned(index as u32),
            _ => Text::Word {
                bits: text
                    .chars()
                    .rfold(0, |bits, c| bits << 1 | u32::from(c == 'b')),
                length: text.chars().count() as u32,
            },
        }
    }
}
