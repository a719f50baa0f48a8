//! What the client can take.

use ide::Unit;
use serde_json::Value;

const ENCODINGS: [(&str, Unit); 3] = [
    ("utf-8", Unit::Utf8),
    ("utf-16", Unit::Utf16),
    ("utf-32", Unit::Character),
];

/// The protocol's own choice, for a client that offers none that we know.
const DEFAULT_ENCODING: (&str, Unit) = ENCODINGS[1];

/// The capabilities that the client sent. They stay JSON, since lsp-types loses some.
pub struct ClientCapabilities {
    json: Value,
    encoding: &'static str,
    unit: Unit,
}

impl ClientCapabilities {
    pub fn new(json: Value) -> ClientCapabilities {
        let offered = json["general"]["positionEncodings"].as_array();
        let known = |offered: &Value| ENCODINGS.into_iter().find(|(name, _)| offered == name);
        let chosen = offered.into_iter().flatten().find_map(known);

        let (encoding, unit) = chosen.unwrap_or(DEFAULT_ENCODING);
        ClientCapabilities {
            json,
            encoding,
            unit,
        }
    }

    /// Whether the capability at this JSON pointer is there, and is not `false`.
    pub fn has(&self, pointer: &str) -> bool {
        !matches!(
            self.json.pointer(pointer),
            None | Some(Value::Null | Value::Bool(false))
        )
    }

    pub fn lists(&self, pointer: &str, entry: &str) -> bool {
        let entries = self.json.pointer(pointer).and_then(Value::as_array);
        entries.is_some_and(|entries| entries.iter().any(|listed| listed == entry))
    }

    pub fn number(&self, pointer: &str) -> Option<u64> {
        self.json.pointer(pointer)?.as_u64()
    }

    /// The protocol's name for the [unit](Self::unit).
    pub fn encoding(&self) -> &'static str {
        self.encoding
    }

    /// What the client counts columns in.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    pub fn pulls_diagnostics(&self) -> bool {
        self.has("/textDocument/diagnostic")
    }

    pub fn refreshes_diagnostics(&self) -> bool {
        self.has("/workspace/diagnostics/refreshSupport")
            || self.has("/workspace/diagnostic/refreshSupport")
    }

    /// Whether it can be given diagnostics, or told to pull them, without asking.
    pub fn is_told_of_diagnostics(&self) -> bool {
        !self.pulls_diagnostics() || self.refreshes_diagnostics()
    }

    pub fn refreshes_hints(&self) -> bool {
        self.has("/workspace/inlayHint/refreshSupport")
    }

    /// Whether diagnostics, pushed or pulled, may have this feature.
    pub fn takes_in_diagnostics(&self, feature: &str) -> bool {
        let is_on = |way: &str| {
            self.json["textDocument"][way]
                .get(feature)
                .is_some_and(|it| *it != false)
        };
        is_on("publishDiagnostics") || is_on("diagnostic")
    }
}
