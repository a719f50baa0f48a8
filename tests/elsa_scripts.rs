//! Real input: the test scripts of Ranjit Jhala's Elsa, in a folder for each verdict.
//!
//! `NOMINAL_ELSA_CORPUS=FOLDER cargo test -p nominal --test end_to_end elsa_scripts:: -- --ignored`

use std::path::PathBuf;

use crate::support::Folder;

/// The text of each script with this `verdict`.
fn scripts(verdict: &str) -> Vec<String> {
    let corpus = std::env::var_os("NOMINAL_ELSA_CORPUS");
    let corpus = PathBuf::from(corpus.expect("NOMINAL_ELSA_CORPUS should name the corpus"));
    let entries = corpus.join(verdict).read_dir().unwrap();
    let texts = entries.map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap());
    let scripts: Vec<String> = texts.collect();
    assert!(!scripts.is_empty(), "{verdict}");
    scripts
}

/// What `nominal eval` says of each proof.
fn verdicts(folder: &Folder) -> Vec<String> {
    let printed = folder.run(&["eval", "script.lc"]).stdout;
    let verdicts = printed.lines().map(|line| line.split_once(": ").unwrap().1);
    verdicts.map(str::to_owned).collect()
}

#[test]
#[ignore = "needs the folder of Elsa's tests in NOMINAL_ELSA_CORPUS"]
fn every_script_gets_the_verdict_of_its_folder_before_and_after_formatting() {
    for (name, of_each_proof, among_diagnostics) in [
        ("ok", Some("ok"), None),
        ("invalid", Some("invalid-step"), Some("invalid-step")),
        ("further", Some("not-normal"), Some("not-normal")),
        ("dupdefn", None, Some("duplicate")),
        ("dupeval", None, Some("duplicate")),
        ("timeout", None, Some("out-of-fuel")),
    ] {
        for text in scripts(name) {
            let folder = Folder::with(&[("script.lc", &text)]);
            let found = folder.check("script.lc");
            match among_diagnostics {
                Some(code) => assert!(found.iter().any(|it| it["code"] == code), "{text}"),
                None => assert!(found.is_empty(), "{text}"),
            }

            let before = verdicts(&folder);
            assert!(!before.is_empty(), "{text}");
            if let Some(verdict) = of_each_proof {
                assert!(
                    before.iter().all(|it| it == verdict),
                    "{before:?} in {text}"
                );
            }
            assert_eq!(folder.run(&["fmt", "script.lc"]).status, 0, "{text}");
            assert_eq!(verdicts(&folder), before, "{text}");
        }
    }
}
