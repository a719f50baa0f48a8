//! Declarations, values and documentation as text, for the features that show them.

use kernel::{Atom, Printer};
use syntax::{Language, TokenKind};

use crate::Snapshot;
use crate::binding::declared_atom;
use crate::body::{DeclKind, ItemKind, Key};
use crate::db::{Decl, Item};
use crate::sorts::Variant;

impl Snapshot {
    /// A declaration without its body, such as `def size(t: Term): Int`.
    pub(crate) fn heading(&self, decl: Decl) -> String {
        let (body, name) = (decl.item.body(&self.db), &decl.key(&self.db).name);
        if body.language == Language::Lam {
            return name.to_string();
        }
        let signature = self.signature(decl.item);
        let (sort, generics) = (
            &signature.sort,
            listed(
                "<",
                body.sort_parameters().iter().map(|it| it.name.to_string()),
                ">",
            ),
        );
        let def = if matches!(
            body.kind,
            ItemKind::Def {
                is_equivariant: true,
                ..
            }
        ) {
            "equivariant def"
        } else {
            "def"
        };
        match decl.kind {
            DeclKind::Atom => format!("atom {name}: {sort}"),
            DeclKind::AtomSort => format!("atom sort {name}"),
            DeclKind::Alias => format!("sort {name}{generics} = {sort}"),
            DeclKind::Constant | DeclKind::Function => {
                format!(
                    "{def} {name}{generics}{}: {sort}",
                    listed("(", self.parameters(decl), ")")
                )
            }
            DeclKind::Constructor { variant } => {
                format!(
                    "{}: {sort}",
                    show_variant(&signature.variants[variant as usize])
                )
            }
            DeclKind::Data { .. } => {
                const MOST_SHOWN: usize = 24;
                let more = (signature.variants.len() > MOST_SHOWN).then(|| "…".to_owned());
                let variants: Vec<String> = signature
                    .variants
                    .iter()
                    .take(MOST_SHOWN)
                    .map(show_variant)
                    .chain(more)
                    .collect();
                format!("data {name}{generics} = {}", variants.join(" | "))
            }
        }
    }

    /// The parameters of a function, or the fields of a constructor.
    pub(crate) fn parameters(&self, decl: Decl) -> Vec<String> {
        let (body, signature) = (decl.item.body(&self.db), self.signature(decl.item));
        match decl.kind {
            DeclKind::Constructor { variant } => signature.variants[variant as usize]
                .fields
                .iter()
                .map(ToString::to_string)
                .collect(),
            _ => body
                .parameters()
                .zip(&signature.parameters)
                .map(|((it, _), sort)| format!("{}: {sort}", body[it].name))
                .collect(),
        }
    }

    /// The comments directly above an item.
    pub(crate) fn documentation(&self, item: Item) -> Option<String> {
        let body = item.body(&self.db);
        let above = &self.text(item)[..body.range.start().into()];
        let (mut lines, mut line_ends) = (Vec::new(), 0);
        for token in syntax::lex(body.language, above) {
            let text = &above[token.start..token.end];
            if token.kind == TokenKind::Comment {
                let words = text.trim_start_matches(['-', '#', '/']);
                lines.push(words.strip_prefix(' ').unwrap_or(words).trim_end());
                line_ends = 0;
            } else if text.ends_with(['\n', '\r']) {
                line_ends += 1;
                lines.retain(|_| line_ends < 2);
            }
        }
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    /// The declared atom that `name` means to `item`.
    pub(crate) fn atom_called(&self, item: Item, name: &str) -> Option<Atom> {
        declared_atom(
            &self.db,
            self.workspace.resolve(item, &Key::value(name)).decl()?,
        )
    }

    /// A printer whose text reads back in the file of `item`.
    pub(crate) fn printer(&self, item: Item, limit: usize) -> Printer<'_> {
        Printer::new(limit).with_declared(move |name| self.atom_called(item, name))
    }
}

fn show_variant(variant: &Variant) -> String {
    format!(
        "{}{}",
        variant.constructor.name(),
        listed("(", variant.fields.iter().map(ToString::to_string), ")")
    )
}

/// Such as `(a, b)`, or nothing if there are no parts.
pub(crate) fn listed(open: &str, parts: impl IntoIterator<Item = String>, close: &str) -> String {
    let parts: Vec<String> = parts.into_iter().collect();
    if parts.is_empty() {
        String::new()
    } else {
        format!("{open}{}{close}", parts.join(", "))
    }
}
