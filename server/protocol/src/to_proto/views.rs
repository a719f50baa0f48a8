//! The live view, and the results of items.

use ide::{FileId, ItemResult, LiveView, Section};
use serde_json::{Map, Value, json};

use super::places::{location, range};
use crate::view::View;

pub fn live_view(view: &View, live: LiveView) -> Value {
    let block = |it: &Section| json!({ "id": it.id, "html": it.html, "isBroken": it.is_broken });
    let place = |(id, place)| (id, json!(location(view, place)));
    json!({
        "style": live.style,
        "blocks": live.sections.iter().map(block).collect::<Value>(),
        "places": live.places.into_iter().map(place).collect::<Map<String, Value>>(),
        "current": live.current,
        "focus": live.focus.map(|it| json!({ "id": it.id, "html": it.html })),
        "isPending": live.is_pending,
    })
}

pub fn results(view: &View, file: FileId, results: Vec<ItemResult>) -> Value {
    let convert = |result: ItemResult| {
        let range = range(view, file, result.range);
        json!({ "range": range, "text": result.text, "isError": result.is_error })
    };
    results.into_iter().map(convert).collect()
}
