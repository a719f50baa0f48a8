//! The prelude, as the editor and the command line show it.

use std::fs;

use serde_json::json;

use crate::client::text::position;
use crate::client::{Client, capabilities, uri_of};
use crate::support::Folder;

/// A server whose cache and temporary files are in `folder`.
fn start(folder: &Folder) -> Client {
    let root = folder.root.to_str().unwrap();
    let cache = format!("{root}/cache");
    let mut client = Client::spawn_with(&[("XDG_CACHE_HOME", &cache), ("TMPDIR", root)]);
    client.initialize(json!({ "capabilities": capabilities::vscode() }));
    client.open("untitled:main", "eval length([1])");
    client
}

#[test]
fn a_definition_opens_a_read_only_copy_in_which_the_features_work() {
    let folder = Folder::with(&[]);
    let cache = folder.root.join("cache");
    let mut client = start(&folder);
    let found = client.ask_at("definition", "untitled:main", &position(0, 6));

    let release = fs::read_dir(cache.join("nominal")).unwrap().next().unwrap();
    let copy = release.unwrap().path().join("prelude.nom");
    let uri = uri_of(&copy);
    assert_eq!(found[0]["uri"], uri);
    assert!(fs::metadata(&copy).unwrap().permissions().readonly());

    let text = fs::read_to_string(&copy).unwrap();
    let name = &found[0]["range"]["start"];
    let line = text.lines().nth(name["line"].as_u64().unwrap() as usize);
    assert!(line.unwrap().starts_with("def length<A>"));

    client.open(&uri, &text);
    let hover = client.ask_at("hover", &uri, name);
    assert!(hover.to_string().contains("How many elements"), "{hover}");
    assert!(client.rename(&uri, name, "size").is_err());

    // An editor may change it all the same.
    client.replace(&uri, "def length = true");
    let hover = client.ask_at("hover", "untitled:main", &position(0, 6));
    assert!(hover.to_string().contains("How many elements"), "{hover}");
}

#[test]
fn a_cache_that_cannot_be_written_gives_way_to_a_temporary_folder() {
    let folder = Folder::with(&[("cache", "a file, and no folder")]);
    let mut client = start(&folder);
    let found = client.ask_at("definition", "untitled:main", &position(0, 6));
    let uri = found[0]["uri"].as_str().unwrap();
    assert!(
        uri.contains("/nominal/prelude-") && !uri.contains("/cache/"),
        "{uri}"
    );
}
