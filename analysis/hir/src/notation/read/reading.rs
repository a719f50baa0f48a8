//! The phrases that a quotation is read as.

use std::ops::Range;

use smallvec::SmallVec;

/// An index of the phrases of a reading.
pub type PhraseId = usize;

/// An index of the steps of a reading.
pub(super) type LinkId = usize;

/// A tree of phrases. The parser's tables also hold those that led nowhere.
#[derive(Default)]
pub struct Reading {
    pub(super) phrases: Vec<Phrase>,
    pub(super) links: Vec<Link>,
    pub(super) root: PhraseId,
    pub(super) has_rivals: bool,
}

/// Some tokens that are one operand or one form.
#[derive(Clone)]
pub struct Phrase {
    pub kind: PhraseKind,
    pub tokens: Range<usize>,
    pub(super) last: Option<LinkId>,
    /// Another phrase for the same tokens, in the same place.
    pub(super) rival: Option<PhraseId>,
}

/// What a phrase is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PhraseKind {
    /// One token.
    Operand,
    Group,
    /// Its children are the operand, and then each atom with its replacement.
    Substitution,
    /// The one with this index in the grammar.
    Notation(usize),
}

/// A step through a form. Forms that start alike share their first steps.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) earlier: Option<LinkId>,
    /// None for a sign.
    pub(super) child: Option<Child>,
    /// Other steps through the same tokens to the same point.
    pub(super) rival: Option<LinkId>,
}

/// A phrase in a hole of another.
#[derive(Clone, Copy)]
pub struct Child {
    pub hole: usize,
    pub role: Role,
    pub phrase: PhraseId,
}

/// What a child is to its hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// All of it, or one element.
    Plain,
    Binder,
    /// The rest of a list.
    Rest,
}

impl Reading {
    pub fn root(&self) -> PhraseId {
        self.root
    }

    pub fn phrase(&self, id: PhraseId) -> &Phrase {
        &self.phrases[id]
    }

    /// In source order.
    pub fn children(&self, id: PhraseId) -> SmallVec<[Child; 4]> {
        self.children_up_to(self.phrases[id].last)
    }

    /// The root and all the phrases in it, each before its children, in source order.
    pub fn descendants(&self) -> impl Iterator<Item = PhraseId> {
        let mut unvisited = vec![self.root];
        std::iter::from_fn(move || {
            let id = unvisited.pop()?;
            let children = self
                .links_back(self.phrases[id].last)
                .filter_map(|(_, it)| it.child);
            unvisited.extend(children.map(|child| child.phrase));
            Some(id)
        })
    }

    pub(super) fn children_up_to(&self, last: Option<LinkId>) -> SmallVec<[Child; 4]> {
        let mut children: SmallVec<_> = self
            .links_back(last)
            .filter_map(|(_, it)| it.child)
            .collect();
        children.reverse();
        children
    }

    pub(super) fn links_back(&self, last: Option<LinkId>) -> impl Iterator<Item = (LinkId, Link)> {
        let ids = std::iter::successors(last, |&id| self.links[id].earlier);
        ids.map(|id| (id, self.links[id]))
    }

    pub(super) fn add_link(&mut self, earlier: Option<LinkId>, child: Option<Child>) -> LinkId {
        let rival = None;
        self.links.push(Link {
            earlier,
            child,
            rival,
        });
        self.links.len() - 1
    }

    pub(super) fn add_phrase(
        &mut self,
        kind: PhraseKind,
        tokens: Range<usize>,
        last: Option<LinkId>,
    ) -> PhraseId {
        let rival = None;
        self.phrases.push(Phrase {
            kind,
            tokens,
            last,
            rival,
        });
        self.phrases.len() - 1
    }

    /// The shortest phrase that has a rival, and that rival.
    pub(super) fn first_ambiguity(&mut self) -> Option<[PhraseId; 2]> {
        if !self.has_rivals {
            return None;
        }
        let is_ambiguous = |&id: &PhraseId| {
            let phrase = &self.phrases[id];
            phrase.rival.is_some()
                || self
                    .links_back(phrase.last)
                    .any(|(_, it)| it.rival.is_some())
        };
        let ambiguous = self.descendants().filter(is_ambiguous);
        let id = ambiguous.min_by_key(|&id| self.phrases[id].tokens.len())?;
        let phrase = self.phrases[id].clone();
        if let Some(rival) = phrase.rival {
            return Some([id, rival]);
        }

        // The rival has other first steps, and then the same.
        let links: Vec<Link> = self.links_back(phrase.last).map(|(_, it)| it).collect();
        let fork = links.iter().position(|it| it.rival.is_some())?;
        let mut last = links[fork].rival;
        for link in links[..fork].iter().rev() {
            last = Some(self.add_link(last, link.child));
        }
        Some([id, self.add_phrase(phrase.kind, phrase.tokens, last)])
    }
}
