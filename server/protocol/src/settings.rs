//! The user's settings.

use ide::{DEFAULT_FUEL, HintKind, Switch, Switches};
use serde_json::Value;

const SECTION: &str = "nominal";
const FUEL: &str = "fuel";
const DIALECT: &str = "dialect";
const EQUIVALENTS_LENS: &str = "codeLens.equivalents";
const SEARCH_LENS: &str = "codeLens.search";
const FADE_UNREACHED: &str = "fadeUnreached";

/// Each kind of hint, with its key and its default.
const HINTS: [(HintKind, &str, bool); 5] = [
    (HintKind::Sort, "inlayHints.sorts", false),
    (HintKind::Support, "inlayHints.supports", false),
    (HintKind::Result, "inlayHints.results", true),
    (HintKind::Property, "inlayHints.properties", true),
    (HintKind::Freshness, "inlayHints.freshness", true),
];

/// The value of each setting.
#[derive(Clone, PartialEq)]
pub struct Settings {
    pub fuel: u64,
    pub switches: Switches,
    /// The kinds that are on.
    pub hints: Vec<HintKind>,
    pub shows_equivalents_lens: bool,
    pub shows_search_lens: bool,
    pub fades_unreached: bool,
}

impl Settings {
    /// Reads the object under `nominal`, with or without that key. What is absent or malformed
    /// takes its default.
    pub fn new(json: &Value) -> Settings {
        let json = json.get(SECTION).unwrap_or(json);
        let is_on = |key, default| get(json, key).and_then(Value::as_bool).unwrap_or(default);

        let fuel = match get(json, FUEL).and_then(Value::as_f64) {
            Some(fuel) if fuel >= 0.0 => fuel.ceil() as u64,
            _ => DEFAULT_FUEL,
        };
        let mut hints = Vec::new();
        for (kind, key, default) in HINTS {
            if is_on(key, default) {
                hints.push(kind);
            }
        }
        Settings {
            fuel,
            switches: get(json, DIALECT).map(switches).unwrap_or_default(),
            hints,
            shows_equivalents_lens: is_on(EQUIVALENTS_LENS, true),
            shows_search_lens: is_on(SEARCH_LENS, true),
            fades_unreached: is_on(FADE_UNREACHED, false),
        }
    }

    /// Whether `json` speaks of our settings at all. Some clients send each change to every server.
    pub fn are_in(json: &Value) -> bool {
        let others = [
            SECTION,
            FUEL,
            DIALECT,
            EQUIVALENTS_LENS,
            SEARCH_LENS,
            FADE_UNREACHED,
        ];
        let mut keys = HINTS.iter().map(|&(_, key, _)| key).chain(others);
        keys.any(|key| get(json, key).is_some())
    }
}

/// A list of names, or one text with commas between them.
fn switches(json: &Value) -> Switches {
    let texts = json
        .as_array()
        .map_or(std::slice::from_ref(json), Vec::as_slice);
    let names = texts
        .iter()
        .filter_map(Value::as_str)
        .flat_map(|text| text.split(','));
    names
        .filter_map(|name| Switch::called(name.trim()))
        .collect()
}

/// A key with dots may be one key, or a path.
fn get<'a>(json: &'a Value, key: &str) -> Option<&'a Value> {
    json.get(key)
        .or_else(|| json.pointer(&format!("/{}", key.replace('.', "/"))))
}
