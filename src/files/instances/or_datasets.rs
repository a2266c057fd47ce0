//! The JSON form of rectangular instances in the OR-Datasets collection.

use super::demands::{Demand, Sheet, open_strip};
use super::fields;
use crate::files::reading::fields::Raw;
use crate::files::reading::json::Json;
use crate::files::reading::limits;
use crate::layout::Layout;
use serde::Deserialize;
use serde::de::IgnoredAny;

/// The keys that tell an instance from a layout document.
#[derive(Deserialize)]
struct Marks {
    #[serde(rename = "Objects")]
    objects: Option<IgnoredAny>,
    version: Option<IgnoredAny>,
}

// An unknown key may be a third dimension or a defect in the sheet, so it is refused.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "PascalCase")]
struct Instance {
    #[serde(rename = "Name")]
    _name: Option<IgnoredAny>,
    objects: Vec<Stock>,
    items: Vec<Piece>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "PascalCase", expecting = "an object with Length and Height")]
struct Stock {
    length: Raw,
    height: Option<Raw>,
    #[serde(rename = "Stock")]
    _stock: Option<IgnoredAny>,
    #[serde(rename = "Cost")]
    _cost: Option<IgnoredAny>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "PascalCase", expecting = "an object with Length, Height and Demand")]
struct Piece {
    length: Raw,
    height: Raw,
    demand: Raw,
    demand_max: Option<Raw>,
    #[serde(rename = "Value")]
    _value: Option<IgnoredAny>,
}

/// Where the JSON is broken, its text settles which reader explains the fault.
pub fn is_instance(json: &Json, text: &str) -> bool {
    text.contains("\"Objects\"")
        && json
            .parse()
            .map_or(!text.contains("\"version\""), |marks: Marks| marks.objects.is_some() && marks.version.is_none())
}

pub fn read(json: &Json, notes: &mut Vec<String>) -> Result<Layout, String> {
    let Instance { objects, items, .. } =
        json.parse().map_err(|cause| format!("not an OR-Datasets instance of rectangles: {cause}"))?;
    limits::contents(items.len(), 0)?;
    let [stock] = &objects[..] else {
        return Err(format!("Objects: has {} sheets; keep exactly one, whose Length is the width", objects.len()));
    };
    let height = stock.height.as_ref().map(|height| height.get());
    let sheet = Sheet { place: fields("Objects"), width: stock.length.get(), height };
    let demands: Vec<Demand> = (1..).zip(&items).map(|(number, piece)| piece.demand(number)).collect();
    open_strip(&sheet, &demands, notes)
}

impl Piece {
    fn demand(&self, number: usize) -> Demand<'_> {
        Demand {
            place: fields(format!("item {number}")),
            name: number.to_string(),
            size: [self.length.get(), self.height.get()],
            copies: Some(self.demand.get()),
            most_copies: self.demand_max.as_ref().map(|most| most.get()),
        }
    }
}
