//! What a document shows of each item.

use hir::body::{ExprId, ItemKind};
use hir::sorts::counted;
use hir::{FileId, Item};
use semantics::{Answer, Code, Drawn, Equation, Formula, Piece, Semantics, Severity};
use syntax::Language;

use super::formulas::{atoms, listed, listed_apart, signature};
use super::grammars::{SortGrammar, form_of_relation, grammar_of_sort};
use super::prose::{Inline, Paragraph, inlines, paragraphs};
use crate::caches::Caches;
use crate::common::evidence;
use crate::common::quick_value::ends_broken_let;
use crate::features::diagnostics::{is_being_searched, searched};
use crate::features::inlay_hints::Unsearched;

/// A value is cut short after this many nodes.
pub(super) const LARGEST_VALUE: usize = 600;

/// One item, or a few that are set together.
pub(super) struct Block<'a> {
    pub(super) item: Item,
    pub(super) prose: Vec<Paragraph>,
    pub(super) content: Content<'a>,
    pub(super) notes: Vec<Note>,
    pub(super) is_pending: bool,
}

/// What a block shows below its prose.
pub(super) enum Content<'a> {
    Nothing,
    /// The text of an item that cannot be read, or has an error that keeps it from being set.
    Source(&'a str),
    /// Sorts that follow each other share a table.
    Grammars(Vec<SortGrammar>),
    Relation {
        /// Its judgement, and if that has a notation its declaration too.
        form: Formula,
        declaration: Option<Formula>,
        rules: Vec<Block<'a>>,
    },
    Rule {
        premises: Vec<Formula>,
        conclusion: Formula,
    },
    Definition {
        signature: Option<Formula>,
        equations: Vec<Equation>,
    },
    /// An assertion or a property.
    Claim {
        noun: &'static str,
        formulas: Vec<Formula>,
    },
    Formulas(Vec<Formula>),
    Query {
        goals: Formula,
        drawings: &'a [Drawn],
    },
}

/// A result or an error, in words.
pub(super) struct Note {
    pub(super) lines: Vec<Vec<Inline>>,
    pub(super) is_error: bool,
}

/// In source order, but for the rules, which go with their relation.
pub(super) fn blocks<'a>(
    sema: &'a Semantics,
    caches: &Caches,
    file: FileId,
    unsearched: Unsearched,
) -> Vec<Block<'a>> {
    let mut blocks: Vec<Block<'a>> = Vec::new();
    for entry in sema.file(file).entries() {
        let relation = entry.item.concluded_relation(sema.db());
        if relation.is_some_and(|it| sema.file_of(it) == file && sema.outline(it).error.is_none()) {
            continue;
        }
        let block = Block::of(sema, caches, entry.item, unsearched);
        let is_bare = block.prose.is_empty() && block.notes.is_empty();
        match (blocks.last_mut().map(|it| &mut it.content), block.content) {
            (_, Content::Nothing) if is_bare => {}
            (Some(Content::Grammars(earlier)), Content::Grammars(more)) if is_bare => {
                earlier.extend(more)
            }
            (_, content) => blocks.push(Block { content, ..block }),
        }
    }
    blocks
}

impl<'a> Block<'a> {
    fn of(sema: &'a Semantics, caches: &Caches, item: Item, unsearched: Unsearched) -> Block<'a> {
        sema.check_cancelled();
        let source = &sema.text(item)[sema.outline(item).range];
        let mut block = Block {
            item,
            prose: Vec::new(),
            content: Content::Source(source),
            notes: Vec::new(),
            is_pending: false,
        };
        if let Err(panic) = sema.contained(|| block.fill(sema, caches, unsearched)) {
            block.notes.push(Note {
                lines: vec![vec![Inline::Text(format!(
                    "A fault in nominal itself: {panic}"
                ))]],
                is_error: true,
            });
        }
        block
    }

    /// Whether it, or one of its rules, is shown as source.
    pub(super) fn is_broken(&self) -> bool {
        match &self.content {
            Content::Source(_) => true,
            Content::Relation { rules, .. } => rules.iter().any(Block::is_broken),
            _ => false,
        }
    }

    fn fill(&mut self, sema: &'a Semantics, caches: &Caches, unsearched: Unsearched) {
        let item = self.item;
        self.prose = paragraphs(sema, item);
        self.notes.clear();
        let problems = sema
            .checked(item)
            .problems
            .iter()
            .cloned()
            .chain(sema.run_problems(item));
        for problem in problems.filter(|it| it.is_error() || it.code == Code::OutOfFuel) {
            self.note(sema, &problem.message, true);
        }
        if sema.linked(item).outline.error.is_some() {
            return;
        }

        let written = sema.written(item);
        let all = |exprs: &[ExprId]| -> Vec<Formula> {
            exprs.iter().map(|&it| written.formula(it)).collect()
        };
        self.content = match &sema.body(item).kind {
            ItemKind::Blank | ItemKind::Import | ItemKind::Notation(_) | ItemKind::AtomSort => {
                Content::Nothing
            }
            ItemKind::Proof(proof) => {
                let mut formulas = vec![written.formula(proof.first)];
                for step in &proof.steps {
                    let operator = step.step.to_string();
                    formulas.push(Piece::between(
                        Vec::new(),
                        &operator,
                        written.formula(step.term),
                    ));
                }
                Content::Claim {
                    noun: "Reduction",
                    formulas,
                }
            }
            ItemKind::Atoms { .. } => Content::Formulas(vec![atoms(sema, item)]),
            ItemKind::Data { .. } | ItemKind::Alias { .. } => {
                Content::Grammars(vec![grammar_of_sort(sema, item)])
            }
            ItemKind::Relation { .. } => {
                let (form, declaration) = form_of_relation(sema, item);
                let rules = item.rules(sema.db()).iter();
                let rules = rules
                    .map(|&rule| Block::of(sema, caches, rule, unsearched))
                    .collect();
                Content::Relation {
                    form,
                    declaration,
                    rules,
                }
            }
            ItemKind::Rule(rule) => Content::Rule {
                premises: all(&rule.premises),
                conclusion: all(rule.conclusion.as_slice()).concat(),
            },
            ItemKind::Def { .. } => Content::Definition {
                signature: signature(sema, item),
                equations: written.equations(),
            },
            ItemKind::Eval { value } => {
                Content::Formulas(vec![self.result(sema, written.formula(*value))])
            }
            ItemKind::Assert { assumptions, goals } => {
                let mut formulas = all(goals);
                if !assumptions.is_empty() {
                    formulas = vec![Piece::between(
                        listed(all(assumptions)),
                        "⊢",
                        listed(formulas),
                    )];
                }
                Content::Claim {
                    noun: "Fact",
                    formulas,
                }
            }
            ItemKind::Property { claim, .. } => {
                self.note_search(sema, caches, unsearched);
                let formulas = vec![written.claim(*claim)];
                Content::Claim {
                    noun: "Lemma",
                    formulas,
                }
            }
            ItemKind::Unify { goals } => {
                if let Some(Answer::Text(answer)) = &sema.outcome(item).answer {
                    self.note(sema, answer, false);
                }
                let formulas = vec![listed_apart(all(goals))];
                Content::Claim {
                    noun: "Problem",
                    formulas,
                }
            }
            ItemKind::Query(query) => Content::Query {
                goals: listed_apart(all(&query.goals)),
                drawings: sema.drawings(item),
            },
        };
    }

    fn note(&mut self, sema: &Semantics, message: &str, is_error: bool) {
        self.notes
            .push(Note::new(sema, self.item, message, is_error));
    }

    /// `term ⇓ value`, with an arrow that is not the user's, unless the term is a value already.
    fn result(&mut self, sema: &Semantics, term: Formula) -> Formula {
        let item = self.item;
        let mut printer = sema.printer(item, LARGEST_VALUE);
        let value = match (sema.outline(item).language, sema.outcome(item).value()) {
            (Language::Nom, None) => return term,
            (Language::Nom, Some(value)) => printer.formula(
                value,
                sema.body(item)
                    .value()
                    .map(|it| sema.inference(item).of_expr(it)),
            ),
            (Language::Lam, _) => match sema
                .quick_normal_form(item)
                .filter(|_| !ends_broken_let(sema, item))
            {
                Some(normal) => printer.lambda_formula(normal.to_term().as_value()),
                None => {
                    self.note(
                        sema,
                        "no normal form was found quickly: `nominal eval` tries for longer",
                        false,
                    );
                    return term;
                }
            },
        };
        if Piece::join(&value) == Piece::join(&term) {
            return term;
        }
        let signs = &sema.grammar(item).signs;
        let unused = ["⇓", "⇝", "↠"]
            .into_iter()
            .find(|it| signs.find(it).is_none());
        Piece::between(term, unused.unwrap_or("gives"), value)
    }

    fn note_search(&mut self, sema: &Semantics, caches: &Caches, unsearched: Unsearched) {
        if unsearched == Unsearched::SaySo && is_being_searched(sema, caches, self.item) {
            self.is_pending = true;
            return self.note(sema, "searching for a counterexample…", false);
        }
        let Some(searched) = searched(sema, caches, self.item) else {
            return self.note(
                sema,
                "not tested: it has an error, or uses something that has",
                true,
            );
        };
        for problem in searched
            .problems
            .iter()
            .filter(|it| it.code.severity() != Severity::Hint)
        {
            self.note(sema, &problem.message, true);
        }
        if searched.has_run_through {
            self.note(
                sema,
                &format!("tested: {}", evidence::in_brief(&searched.tally)),
                false,
            );
        }
    }
}

impl Note {
    /// What a derivation of `item` does not show.
    pub(super) fn of_drawing(sema: &Semantics, item: Item, drawn: &Drawn) -> Vec<Note> {
        let mut notes = Vec::from_iter(
            drawn
                .failure
                .iter()
                .map(|it| Note::new(sema, item, it, true)),
        );
        if drawn.omitted > 0 {
            let message = format!(
                "{} further from the root are left out",
                counted(drawn.omitted, "inference")
            );
            notes.push(Note::new(sema, item, &message, false));
        } else if drawn.nodes.is_empty() && drawn.answer.is_empty() && notes.is_empty() {
            notes.push(Note::new(sema, item, "it holds", false));
        }
        notes
    }

    /// `message` as a sentence.
    pub(super) fn new(sema: &Semantics, item: Item, message: &str, is_error: bool) -> Note {
        let mut sentence = message.to_owned();
        if let Some(first) = sentence.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        if !sentence.contains('\n') && !sentence.ends_with('…') {
            sentence.push('.');
        }
        let lines = sentence
            .lines()
            .map(|line| inlines(sema, item, line.trim_start()))
            .collect();
        Note { lines, is_error }
    }
}
