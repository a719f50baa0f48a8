//! Real input: the terms of Stephanie Weirich's `lambda-n-ways`, each `X.lam` beside its normal
//! forms in `X.nf.lam`.
//!
//! `NOMINAL_CORPUS=FOLDER cargo test -p nominal --test end_to_end corpus:: -- --ignored`

use std::path::{Path, PathBuf};

use serde_json::json;
use syntax::Language;

use crate::client::text::{apply, edits_by_uri, position_of};
use crate::client::{Client, REQUEST_FAILED, capabilities, uri_of};
use crate::support::{Folder, run_in};

fn corpus() -> Vec<(PathBuf, String)> {
    let folder = std::env::var_os("NOMINAL_CORPUS")
        .expect("NOMINAL_CORPUS should name the folder of the corpus");
    let paths = dunce::canonicalize(folder)
        .unwrap()
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let sources = paths.filter(|path| path.extension().is_some_and(|it| it == "lam"));
    let files: Vec<_> = sources
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect();
    assert!(!files.is_empty());
    files
}

/// A term with de Bruijn indices, so that `==` is α-equivalence.
#[derive(Debug, PartialEq)]
enum Nameless {
    Bound(usize),
    Free(String),
    Lambda(Box<Nameless>),
    Apply(Box<Nameless>, Box<Nameless>),
}

/// Reads terms without `let`, one on each line, with none of the product's code.
fn nameless_terms(text: &str) -> Vec<Nameless> {
    let lines = text
        .lines()
        .filter(|line| !line.trim().is_empty() && !line.starts_with("--"));
    let spaced = lines.map(|line| {
        ["\\", ".", "(", ")"]
            .iter()
            .fold(line.to_owned(), |it, sign| {
                it.replace(sign, &format!(" {sign} "))
            })
    });
    spaced
        .map(|line| read_term(&mut line.split_whitespace(), &[]))
        .collect()
}

/// Reads to the end, or through the `)` that closes the term.
fn read_term<'a>(words: &mut impl Iterator<Item = &'a str>, scope: &[&'a str]) -> Nameless {
    let mut operands = Vec::new();
    while let Some(word) = words.next().filter(|&word| word != ")") {
        if word == "\\" {
            let binders: Vec<&str> = words.by_ref().take_while(|&word| word != ".").collect();
            let body = read_term(words, &[scope, &binders].concat());
            operands.push(
                binders
                    .iter()
                    .fold(body, |body, _| Nameless::Lambda(body.into())),
            );
            break;
        }
        operands.push(match scope.iter().rev().position(|&name| name == word) {
            Some(index) => Nameless::Bound(index),
            None if word == "(" => read_term(words, scope),
            None => Nameless::Free(word.to_owned()),
        });
    }
    operands
        .into_iter()
        .reduce(|function, argument| Nameless::Apply(function.into(), argument.into()))
        .unwrap()
}

fn normal_forms(path: &Path) -> Vec<Nameless> {
    let ran = run_in(path.parent().unwrap(), &["eval", path.to_str().unwrap()]);
    assert_eq!(ran.status, 0, "{}: {}", path.display(), ran.stderr);
    nameless_terms(&ran.stdout)
}

#[test]
fn the_model_tells_terms_apart_only_up_to_alpha() {
    assert_eq!(
        nameless_terms("\\x.\\y.x (\\x.x) y z"),
        nameless_terms("\\a b. (a (\\b. b)) b z")
    );
    for other in ["\\x.\\x.x x", "\\x.\\y.y x", "\\x.(\\y.x) y", "\\x.\\y.x z"] {
        assert_ne!(nameless_terms("\\x.\\y.x y"), nameless_terms(other));
    }
}

#[test]
#[ignore = "needs the folder of lambda-n-ways in NOMINAL_CORPUS"]
fn every_file_parses_and_prints_back() {
    for (path, text) in corpus() {
        let mut printed = String::new();
        for (_, tree) in syntax::parse_file(&syntax::dialect_of(Language::Lam, &text), &text) {
            assert!(tree.error().is_none(), "{}", path.display());
            printed.extend(tree.root().leaves().map(|leaf| leaf.text));
        }
        assert!(printed == text, "{}", path.display());
    }
}

#[test]
#[ignore = "needs the folder of lambda-n-ways in NOMINAL_CORPUS"]
fn every_term_has_its_normal_form() {
    for (path, _) in corpus()
        .iter()
        .filter(|(path, _)| !path.to_str().unwrap().ends_with(".nf.lam"))
    {
        let wanted =
            nameless_terms(&std::fs::read_to_string(path.with_extension("nf.lam")).unwrap());
        assert!(!wanted.is_empty());
        assert_eq!(normal_forms(path), wanted, "{}", path.display());
    }
}

#[test]
#[ignore = "needs the folder of lambda-n-ways in NOMINAL_CORPUS"]
fn renames_keep_every_normal_form() {
    let scratch = Folder::with(&[]);
    let mut random = fastrand::Rng::with_seed(1);
    let mut client = Client::in_folders(&[], capabilities::pulling());
    let uri = uri_of(scratch.root.join("renamed.lam"));
    for (path, mut text) in corpus() {
        client.open(&uri, &text);
        for round in 0..40 {
            let binder = random
                .choice(
                    text.match_indices('\\')
                        .map(|(at, _)| at + 1)
                        .collect::<Vec<_>>(),
                )
                .unwrap();
            let binder = text.len() - text[binder..].trim_start().len();
            // Names such as `x3` are in use all over the corpus, so they force binders to move, or
            // a refusal.
            let is_unused = round % 2 == 0;
            let name = if is_unused {
                format!("unused{round}")
            } else {
                format!("x{}", random.u8(..8))
            };
            match client.rename(&uri, &position_of(&text, binder, "utf-16"), &name) {
                Ok(edit) => {
                    text = apply(
                        &text,
                        edits_by_uri(&edit).get(&uri).unwrap_or(&json!([])),
                        "utf-16",
                    )
                }
                Err(error) => assert!(
                    !is_unused && error["code"] == REQUEST_FAILED,
                    "{}: {error}",
                    path.display()
                ),
            }
            assert!(!is_unused || text.contains(&name));
            client.replace(&uri, &text);
        }
        client.close(&uri);
        scratch.write("renamed.lam", text);
        assert_eq!(
            normal_forms(&scratch.root.join("renamed.lam")),
            normal_forms(&path),
            "{}",
            path.display()
        );
    }
}
