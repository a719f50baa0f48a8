//! Finds the dialect of a file from its text.
//!
//! A habit of another interpreter is taken up only where the plain reading has an error or a free
//! name, so no valid file changes its meaning.

mod free_names;
mod layout;
mod semicolons;
mod survey;

use smol_str::SmolStr;

pub(crate) use self::free_names::Scope;
use self::survey::Survey;
use crate::ast::{AstNode, Definition};
use crate::comments::{REQUEST, requested_switches};
use crate::dialect::{Dialect, IMPORT_WORDS, LAMBDA_WORD, PRINT_WORDS, Switches};
use crate::grammar::parse_file;
use crate::lexer::is_space;
use crate::step::Step;
use crate::tree::Tree;
use crate::vocabulary::Language;

/// The dialect in which `text` is read.
pub fn dialect_of(language: Language, text: &str) -> Dialect {
    let plain = Dialect::plain(language);
    if language == Language::Nom {
        return plain;
    }

    let mut dialect = if has_proof(text) {
        Dialect::elsa()
    } else {
        habits_of(text)
    };
    if dialect != plain && is_valid_as_plain(text) {
        dialect = plain;
    }
    // An Elsa script must get Elsa's own verdicts.
    if !dialect.is_elsa {
        dialect.switches = switches_of(&dialect, text);
    }
    dialect
}

/// Whether some line starts `eval name :` or `conf name :`. With a step on a line of its own, the
/// keyword is enough, so that a slip in a heading leaves no proof unchecked.
fn has_proof(text: &str) -> bool {
    let lines = || {
        text.split(['\n', '\r'])
            .map(|it| it.trim_start_matches(is_space))
    };
    let first_word = |line| str::split(line, is_space).next().unwrap_or_default();

    let mut has_keyword = false;
    for line in lines().filter(|&line| matches!(first_word(line), "eval" | "conf")) {
        has_keyword = true;
        if is_name_and_colon(&line["eval".len()..]) {
            return true;
        }
    }
    has_keyword && lines().any(|line| Step::parse(first_word(line)).is_some())
}

fn is_name_and_colon(text: &str) -> bool {
    let Some((name, after)) = text.split_once(':') else {
        return false;
    };
    let name = name.trim();
    let ends_name = |c: char| is_space(c) || matches!(c, '\\' | 'λ' | '(' | '.' | '=');
    !name.is_empty() && !name.contains(ends_name) && !after.starts_with('=')
}

/// What `text` seems to have. Each finding changes the tokens that the next one looks at.
fn habits_of(text: &str) -> Dialect {
    let mut dialect = Dialect::plain(Language::Lam);
    let mut survey = Survey::new(&dialect, text);

    dialect.has_slash_comments = survey.has_slash_comments();
    dialect.has_brace_comments = survey.has_brace_comments();
    survey.follow(&dialect);

    dialect.has_semicolon_comments = semicolons::start_comments(&survey);
    survey.follow(&dialect);

    dialect.words.extend(survey.commands().map(SmolStr::new));
    survey.follow(&dialect);

    if let Some(dots) = survey.dots_after(LAMBDA_WORD) {
        dialect.words.insert(LAMBDA_WORD.into());
        dialect.has_colon_dots = dots.has_colon;
        survey.follow(&dialect);
    }
    for word in PRINT_WORDS.into_iter().chain(IMPORT_WORDS) {
        if survey.leaves_undefined(word) {
            dialect.words.insert(word.into());
        }
    }
    survey.follow(&dialect);

    dialect.has_let_definitions = survey.has_let_definitions();
    if survey.has_long_definition() {
        dialect.unindented = layout::unindented(&dialect, text);
    }
    dialect
}

/// Whether the plain reading has no error, no free name and no definition with parameters.
fn is_valid_as_plain(text: &str) -> bool {
    let mut scope = Scope::default();
    parse_file(&Dialect::plain(Language::Lam), text).all(|(_, tree)| {
        tree.error().is_none() && !has_parameters(&tree) && scope.read(&tree).is_empty()
    })
}

fn has_parameters(tree: &Tree) -> bool {
    let nodes = tree.root().descendants().filter_map(|it| it.node());
    let mut definitions = nodes.filter_map(Definition::cast);
    definitions.any(|it| it.parameters().next().is_some())
}

fn switches_of(dialect: &Dialect, text: &str) -> Switches {
    if !text.contains(REQUEST) {
        return Switches::default();
    }
    let comments = dialect.comments(text);
    let requests = comments.map(|it| requested_switches(&text[it.start..it.end]));
    requests.fold(Switches::default(), Switches::union)
}
