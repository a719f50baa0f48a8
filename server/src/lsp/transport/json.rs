//! Values that are already serialised.

use serde::Serialize;

/// The text of a JSON value, which takes a fraction of the memory of its tree.
pub(crate) struct Json(pub(super) String);

impl Json {
    pub(crate) fn of(value: impl Serialize) -> Json {
        Json(serde_json::to_string(&value).expect("the protocol's types are all JSON"))
    }

    pub(crate) fn null() -> Json {
        Json::of(())
    }
}
