//! The calculi of the search's benchmark: the right ones pass, and the bugs of two are all found.

use std::fs;

use crate::support::{Folder, repository, run_in};

const MODELS: &str = "benches/search/models";

#[test]
fn no_right_model_is_reported() {
    let output = run_in(repository(), &["check", "--deny-warnings", MODELS]);
    assert_eq!(output.status, 0, "{}{}", output.stdout, output.stderr);
}

#[test]
fn each_bug_in_the_typed_calculus_is_found() {
    check_bugs("stlc");
}

#[test]
fn each_bug_in_the_cps_transform_is_found() {
    check_bugs("cps");
}

fn check_bugs(model: &str) {
    let read = |extension: &str| {
        fs::read_to_string(
            repository()
                .join(MODELS)
                .join(format!("{model}.{extension}")),
        )
        .unwrap()
    };
    let bugs: toml::Table = read("toml").parse().unwrap();
    for bug in bugs["bug"].as_array().unwrap() {
        let [old, new] = ["old", "new"].map(|key| bug[key].as_str().unwrap());
        let found =
            Folder::with(&[("model.nom", &read("nom").replace(old, new))]).check("model.nom");
        assert!(
            found.iter().any(|it| it["code"] == "counterexample"),
            "{:?}",
            bug["name"]
        );
    }
}
