//! Random terms in notation.

use super::{Kind, Writer};

/// The binder of the third comes after its scope.
pub(super) const NOTATIONS: &str = "\
notation App(M, N) = `M N` left 9
notation Lam(x. M) = `λx. M`
notation App(Lam(x. M), N) = `M where x = N` left 1
notation Fun((xs). M) = `fn xs… → M`
";

impl Writer<'_> {
    /// A term that is a quotation, or a `match` whose patterns are.
    pub(super) fn quotation(&mut self, depth: u32) -> String {
        let [x, y, z] = self.three_names();
        if depth == 0 || self.rng.u8(..4) > 0 {
            return format!("(`{}`: Term)", self.quoted(&[], depth));
        }

        let scrutinee = self.term(depth - 1);
        let (pattern, kind) = match self.rng.u8(..3) {
            0 => (format!("λ{x}. {y}"), Kind::Atom),
            1 => (format!("{y} where {x} = _"), Kind::Atom),
            _ => (format!("fn {x}… → {y}"), Kind::Atoms),
        };
        let body = self.quoted(&[(x, kind), (y, Kind::Term)], depth - 1);
        let closed = match kind {
            Kind::Atom => format!("λ{x}. {body}"),
            _ => format!("fn {x}… → {body}"),
        };
        format!("(match {scrutinee} {{ `{pattern}` -> `{closed}`, {z} -> {z} }})")
    }

    /// The inside of a quotation, in the scope of these further names.
    fn quoted(&mut self, names: &[(&'static str, Kind)], depth: u32) -> String {
        self.scope.extend(names);
        let text = self.quoted_form(depth);
        self.scope.truncate(self.scope.len() - names.len());
        text
    }

    fn quoted_form(&mut self, depth: u32) -> String {
        let [x, y, _] = self.three_names();
        let bound = [(x, Kind::Atom), (y, Kind::Atom)];
        let below = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 2 } else { 11 }) {
            0 if let Some(term) = self.visible(Kind::Term) => term.to_owned(),
            0 | 1 if let Some(atom) = self.visible(Kind::Atom) => atom.to_owned(),
            0 | 1 => format!("(λ{x}. {x})"),
            2 | 3 => format!("({} {})", self.quoted_form(below), self.quoted_form(below)),
            4 => format!("(fn {x} {y} → {})", self.quoted(&bound, below)),
            5 => {
                let body = self.quoted(&bound[..1], below);
                format!("({body} where {x} = {})", self.quoted_form(below))
            }
            6 if let Some(atom) = self.visible(Kind::Atom) => {
                let operand = self.quoted_form(below);
                format!("{operand}[{atom} := $({})]", self.term(below))
            }
            7 => format!("$({})", self.unquoted(below)),
            _ => format!("(λ{x}. {})", self.quoted(&bound[..1], below)),
        }
    }
}
