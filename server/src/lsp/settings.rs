//! The user's settings.

use ide::{DEFAULT_FUEL, HintKind};
use serde_json::Value;

#[derive(Clone, PartialEq)]
pub(super) struct Settings {
    pub(super) fuel: u64,
    pub(super) hints: Vec<HintKind>,
    pub(super) shows_lenses: bool,
}

const FUEL: &str = "fuel";
const LENSES: &str = "codeLens.equivalents";
/// Each kind of hint, with its key and its default.
const HINTS: [(HintKind, &str, bool); 4] = [
    (HintKind::Sort, "inlayHints.sorts", false),
    (HintKind::Support, "inlayHints.supports", false),
    (HintKind::Result, "inlayHints.results", true),
    (HintKind::Property, "inlayHints.properties", true),
];

impl Settings {
    /// Reads the object under `nominal`, with or without that key. What is absent or malformed takes its default.
    pub(super) fn new(json: &Value) -> Settings {
        let json = json.get("nominal").unwrap_or(json);
        let is_on =
            |key: &str, default: bool| get(json, key).and_then(Value::as_bool).unwrap_or(default);
        let fuel = get(json, FUEL)
            .and_then(Value::as_f64)
            .filter(|&fuel| fuel >= 0.0);
        Settings {
            fuel: fuel.map_or(DEFAULT_FUEL, |fuel| fuel.ceil() as u64),
            hints: HINTS
                .into_iter()
                .filter(|&(_, key, default)| is_on(key, default))
                .map(|(kind, ..)| kind)
                .collect(),
            shows_lenses: is_on(LENSES, true),
        }
    }

    /// Whether `json` speaks of our settings at all. Some clients send each change to every server.
    pub(super) fn are_in(json: &Value) -> bool {
        let mut keys = ["nominal", FUEL, LENSES]
            .into_iter()
            .chain(HINTS.map(|(_, key, _)| key));
        keys.any(|key| get(json, key).is_some())
    }
}

/// A key with dots may be one key, or a path.
fn get<'a>(json: &'a Value, key: &str) -> Option<&'a Value> {
    json.get(key)
        .or_else(|| json.pointer(&format!("/{}", key.replace('.', "/"))))
}
