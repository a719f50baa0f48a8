//! What one `notation` item declares, or what is wrong with it.

use smol_str::SmolStr;
use syntax::notation::PieceKind;
use syntax::{Grouping, TextRange};

use super::shape::Shape;
use crate::body::{
    Body, Expr, ExprId, ItemKind, LocalId, Ref, Term, WrittenNotation, WrittenPiece,
};
use crate::db::Db;
use crate::item::Item;
use crate::linked::Linked;
use crate::sorts::{Head, Sort, signature};

/// A sound notation. It holds no ranges, so a change of layout reparses no quotation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notation {
    pub item: Item,
    pub head: Shape,
    pub sort: Sort,
    pub parts: Vec<Part>,
    /// In the order of the template.
    pub holes: Vec<Hole>,
    pub level: u32,
    pub side: Grouping,
}

/// A part of a template.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    Sign {
        text: SmolStr,
        /// Whether it is a letter that splits off a word, as in `λx`.
        is_letter: bool,
        follows_space: bool,
    },
    Hole {
        index: usize,
        follows_space: bool,
    },
}

/// A variable of a notation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hole {
    pub name: SmolStr,
    /// For a list, that of the whole list.
    pub sort: Sort,
    pub filling: Filling,
    pub is_binder: bool,
    /// The holes whose names are bound in this one.
    pub binders: Vec<usize>,
}

/// What is written in the place of a hole.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Filling {
    One,
    /// `xs…`: one or more names or bracketed forms.
    Adjacent,
    /// `args,…`: any number of elements.
    Separated {
        sign: SmolStr,
        follows_space: bool,
    },
}

/// Why an item declares no notation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mistake {
    At(TextRange, String),
    /// Its syntax, a name or a sort is wrong, which is reported as such.
    Elsewhere,
}

/// A head or a template with more parts is refused, so that walks over them may recurse.
const MOST_PARTS: usize = 200;
const HIGHEST_LEVEL: u32 = 1_000_000;

/// The notation that `item` declares.
#[salsa::tracked]
pub fn notation_of(db: &dyn Db, item: Item) -> Result<Notation, Mistake> {
    let linked = Linked::new(db, item);
    let ItemKind::Notation(written) = &linked.body.kind else {
        return Err(Mistake::Elsewhere);
    };
    if linked.outline.error.is_some() {
        return Err(Mistake::Elsewhere);
    }

    // The sorts are asked for only after this, as a head with a constant in it might depend on
    // them.
    check_head(linked.body, written)?;
    check_variables(linked.body, written)?;
    let sort = checked_sort(linked, written.head)?;

    let (parts, variables) = template(linked, written)?;
    let hole_of = |local| {
        variables
            .iter()
            .position(|(it, _)| *it == local)
            .unwrap_or_default()
    };
    let head = Shape::of(linked, written.head, &hole_of).ok_or(Mistake::Elsewhere)?;
    let mut holes: Vec<Hole> = variables.iter().map(|(_, hole)| hole.clone()).collect();
    note_binders(&head, &mut Vec::new(), &mut holes);

    if written.level > HIGHEST_LEVEL {
        return mistake(
            written.template,
            format!("a level is at most {HIGHEST_LEVEL}"),
        );
    }
    let notation = Notation {
        item,
        head,
        sort,
        parts,
        holes,
        level: written.level,
        side: written.side,
    };
    if notation.is_injection() && notation.holes[0].sort.has_variable() {
        let message = "a template that is just a hole needs a known sort for it, as in `(x: Term)`";
        return mistake(written.template, message);
    }
    if notation.is_injection() && notation.head.binds_a_hole() {
        return mistake(
            written.template,
            "a template that is just a hole cannot bind it",
        );
    }
    Ok(notation)
}

impl Notation {
    /// Whether the template is just a hole, whose sort may then stand for this one.
    pub fn is_injection(&self) -> bool {
        self.only_hole()
            .is_some_and(|it| it.filling == Filling::One)
    }

    pub(super) fn only_hole(&self) -> Option<&Hole> {
        match self.parts[..] {
            [Part::Hole { index, .. }] => Some(&self.holes[index]),
            _ => None,
        }
    }

    pub fn hole_at(&self, part: Option<&Part>) -> Option<&Hole> {
        match part? {
            Part::Hole { index, .. } => Some(&self.holes[*index]),
            Part::Sign { .. } => None,
        }
    }

    /// The signs that every use of it has.
    pub fn signs(&self) -> impl Iterator<Item = &SmolStr> {
        self.parts.iter().filter_map(|part| match part {
            Part::Sign { text, .. } => Some(text),
            Part::Hole { .. } => None,
        })
    }

    /// The lowest level that a form may have at the `side` of this one.
    pub fn least_level_at(&self, side: Grouping) -> u32 {
        self.level + u32::from(self.side != side)
    }

    /// The template, as it is declared.
    pub fn template(&self) -> String {
        self.template_with(|part| self.text_of(part))
    }

    /// The template, with what `write` gives for each part.
    pub fn template_with(&self, mut write: impl FnMut(&Part) -> String) -> String {
        let mut template = String::new();
        for part in &self.parts {
            if part.follows_space() {
                template.push(' ');
            }
            template += &write(part);
        }
        template
    }

    pub fn text_of(&self, part: &Part) -> String {
        let hole = match part {
            Part::Sign { text, .. } => return text.to_string(),
            Part::Hole { index, .. } => &self.holes[*index],
        };
        match &hole.filling {
            Filling::One => hole.name.to_string(),
            Filling::Adjacent => format!("{}…", hole.name),
            Filling::Separated {
                sign,
                follows_space: true,
            } => format!("{} {sign}…", hole.name),
            Filling::Separated { sign, .. } => format!("{}{sign}…", hole.name),
        }
    }
}

impl Part {
    pub fn follows_space(&self) -> bool {
        let (Part::Sign { follows_space, .. } | Part::Hole { follows_space, .. }) = *self;
        follows_space
    }
}

impl Hole {
    /// The sort of each thing that is written in its place.
    pub fn written_sort(&self) -> &Sort {
        match self.filling {
            Filling::One => &self.sort,
            Filling::Adjacent | Filling::Separated { .. } => self.sort.element_or_self(),
        }
    }
}

fn mistake<T>(range: TextRange, message: impl Into<String>) -> Result<T, Mistake> {
    Err(Mistake::At(range, message.into()))
}

fn check_head(body: &Body, written: &WrittenNotation) -> Result<(), Mistake> {
    let head = &body[written.head];
    if body.exprs.len() + body.locals.len() > MOST_PARTS || written.pieces.len() > MOST_PARTS {
        return mistake(
            head.range,
            format!("a notation has at most {MOST_PARTS} parts"),
        );
    }
    if is_variable(body, written.head) {
        let message = "this is only a variable: a head is a constructor, a tuple, a list or a call, \
                       as in `App(M, N)`";
        return mistake(head.range, message);
    }

    if let Expr::Call { arguments, .. } = &head.kind {
        return match arguments.iter().find(|&&it| !is_variable(body, it)) {
            Some(&other) => mistake(body[other].range, "in a head, a call has only variables"),
            None => Ok(()),
        };
    }
    for expr in body.exprs.values() {
        let is_pattern = match expr.kind.as_term() {
            Some(Term::Name(Ref::Global(_)) | Term::Swap { .. }) | None => false,
            Some(Term::AbstractAll { atoms, .. }) => body.rule_variable_at(atoms).is_some(),
            Some(_) => true,
        };
        if !is_pattern {
            let message =
                "a head is made of constructors, tuples, lists and binders, or is one call";
            return mistake(expr.range, message);
        }
    }
    Ok(())
}

fn is_variable(body: &Body, mut expr: ExprId) -> bool {
    while let Expr::Ascribe { inner, .. } = body[expr].kind {
        expr = inner;
    }
    body.rule_variable_at(expr).is_some()
}

/// Each variable is once in the head and once in the template.
fn check_variables(body: &Body, written: &WrittenNotation) -> Result<(), Mistake> {
    for (id, local) in body.locals.iter() {
        let name = &local.name;
        let places = |within: TextRange| {
            let occurrences = body.occurrences_in(within).iter();
            occurrences.filter(move |it| it.target == Ref::Local(id))
        };
        if let Some(second) = places(body[written.head].range).nth(1) {
            return mistake(second.range, format!("`{name}` is twice in this head"));
        }
        if let Some(second) = places(written.template).nth(1) {
            let message =
                format!("`{name}` is twice in this template: each variable is there once");
            return mistake(second.range, message);
        }
    }

    let is_hole = |id: LocalId| written.pieces.iter().any(|it| it.variable == Some(id));
    match body.locals.iter().find(|&(id, _)| !is_hole(id)) {
        Some((_, local)) => {
            let message = format!(
                "`{}` is not in the template: each variable of the head is there once",
                local.name
            );
            mistake(local.range, message)
        }
        None => Ok(()),
    }
}

/// The sort of the `head`. Only a call may leave it open.
fn checked_sort(linked: Linked<'_>, head: ExprId) -> Result<Sort, Mistake> {
    let inference = linked.inference();
    let has_error = linked
        .body
        .expr_ids()
        .any(|it| inference.of_expr(it).has_error());
    let decls = linked.links.values().filter_map(|link| link.decl());
    let is_guessed = decls
        .filter(|decl| decl.kind.is_callable())
        .any(|decl| signature(linked.db, decl.item).is_guessed);
    if has_error || is_guessed || !inference.errors.is_empty() {
        return Err(Mistake::Elsewhere);
    }

    let sort = inference.of_expr(head);
    let head = &linked.body[head];
    if sort.has_variable() && !matches!(head.kind, Expr::Call { .. }) {
        let message = format!("this may be any `{sort}`: state its sort, as in `([]: Context)`");
        return mistake(head.range, message);
    }
    Ok(sort.clone())
}

/// The parts of the template, and each hole with its variable.
type Template = (Vec<Part>, Vec<(LocalId, Hole)>);

fn template(linked: Linked<'_>, written: &WrittenNotation) -> Result<Template, Mistake> {
    let mut parts = Vec::new();
    let mut holes = Vec::new();
    let mut rest = &written.pieces[..];
    while let [piece, after @ ..] = rest {
        let follows_space = piece.follows_space;
        rest = after;
        let Some(variable) = piece.variable else {
            check_sign(piece, after)?;
            parts.push(Part::Sign {
                text: piece.text.clone(),
                is_letter: piece.kind == PieceKind::Letter,
                follows_space,
            });
            continue;
        };

        let sort = linked.inference().of_local(variable).clone();
        let mut filling = Filling::One;
        if *sort.head() == Head::List {
            (filling, rest) = filling_of_list(after);
        }
        let index = holes.len();
        parts.push(Part::Hole {
            index,
            follows_space,
        });
        let hole = Hole {
            name: piece.text.clone(),
            sort,
            filling,
            is_binder: false,
            binders: Vec::new(),
        };
        holes.push((variable, hole));
    }

    if parts.is_empty() {
        return mistake(written.template, "this template is empty");
    }
    Ok((parts, holes))
}

fn check_sign(sign: &WrittenPiece, after: &[WrittenPiece]) -> Result<(), Mistake> {
    if sign.text.contains(['"', '`']) {
        return mistake(sign.range, "a sign cannot hold a quote or a backtick");
    }
    // Between two holes it is a sign like any other, as in `m … n`.
    let is_before_hole = after.first().is_some_and(|it| it.kind == PieceKind::Hole);
    if sign.kind == PieceKind::Ellipsis && !is_before_hole {
        let message = "`…` goes after a variable that is a list, as in `args,…` or `xs…`";
        return mistake(sign.range, message);
    }
    Ok(())
}

/// What the pieces `after` the hole of a list say of it, and those that are left.
fn filling_of_list(after: &[WrittenPiece]) -> (Filling, &[WrittenPiece]) {
    match after {
        [dots, rest @ ..] if dots.kind == PieceKind::Ellipsis => (Filling::Adjacent, rest),
        [sign, dots, rest @ ..]
            if sign.kind == PieceKind::Sign && dots.kind == PieceKind::Ellipsis =>
        {
            let filling = Filling::Separated {
                sign: sign.text.clone(),
                follows_space: sign.follows_space,
            };
            (filling, rest)
        }
        _ => (Filling::One, after),
    }
}

/// Tells each hole of `shape` which binders are `around` it.
fn note_binders(shape: &Shape, around: &mut Vec<usize>, holes: &mut [Hole]) {
    if let Shape::Hole(index) = *shape {
        holes[index].binders.clone_from(around);
    }

    let outer = around.len();
    for &binder in shape.binders() {
        holes[binder].binders.clone_from(around);
        // A list of atoms with no `…` is written as any other list is.
        let is_whole_list =
            matches!(shape, Shape::AbstractAll(..)) && holes[binder].filling == Filling::One;
        if !is_whole_list {
            holes[binder].is_binder = true;
            around.push(binder);
        }
    }
    for part in shape.parts() {
        note_binders(part, around, holes);
    }
    around.truncate(outer);
}
