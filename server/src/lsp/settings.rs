//! The user's settings.

use analysis::{DEFAULT_FUEL, HintKind};
use serde_json::Value;

#[derive(Clone, PartialEq)]
pub(super) struct Settings {
    pub(super) fuel: u64,
    pub(super) hints: Vec<HintKind>,
    pub(super) shows_lenses: bool,
}

impl Settings {
    /// Reads the object under `nominal`, with or without that key. What is absent or malformed takes its default.
    pub(super) fn new(json: &Value) -> Settings {
        let json = json.get("nominal").unwrap_or(json);
        let get = |key: &str| json.get(key).or_else(|| json.pointer(&format!("/{}", key.replace('.', "/"))));
        let is_on = |key: &str, default: bool| get(key).and_then(Value::as_bool).unwrap_or(default);
        let hints = [
            (HintKind::Sort, is_on("inlayHints.sorts", false)),
            (HintKind::Support, is_on("inlayHints.supports", false)),
            (HintKind::Result, is_on("inlayHints.results", true)),
            (HintKind::Property, is_on("inlayHints.properties", true)),
        ];
        Settings {
            fuel: get("fuel")
                .and_then(Value::as_f64)
                .filter(|&fuel| fuel >= 0.0)
                .map_or(DEFAULT_FUEL, |fuel| fuel.ceil() as u64),
            hints: hints.into_iter().filter_map(|(kind, is_on)| is_on.then_some(kind)).collect(),
            shows_lenses: is_on("codeLens.equivalents", true),
        }
    }
}
