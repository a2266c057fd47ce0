//! The document as JSON has it. Values stay as written, so that no digit passes through a float.

use crate::files::reading::fields::Raw;
use crate::layout::rules::{self, Switch};
use serde::de::{Deserializer, Error, MapAccess, Visitor, value::MapAccessDeserializer};
use serde::{Deserialize, Serialize};

/// Read first, so that a newer document is not blamed for its new keys.
#[derive(Deserialize)]
#[serde(expecting = "a layout document")]
pub struct Versioned {
    pub version: Option<Raw>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a layout document")]
pub struct DocumentFile {
    pub version: Raw,
    pub unit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub measure: Option<String>,
    pub room: RoomFile,
    pub items: Vec<ItemFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub obstacles: Vec<AreaFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub zones: Vec<AreaFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub doors: Vec<AreaFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub regions: Vec<AreaFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub aisles: Vec<AreaFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub groups: Vec<GroupFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub flows: Vec<FlowFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub distances: Vec<DistanceFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub variants: Vec<VariantFile>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub baseline: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub costs: Option<CostsFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub products: Vec<ProductFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<NoteFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub dimensions: Vec<DimensionFile>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub backdrop: Option<BackdropFile>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub drawing: Option<DrawingFile>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with a width")]
pub struct RoomFile {
    pub width: Raw,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub height: Option<Raw>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub walkway: Option<Raw>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outline: Option<Vec<[Raw; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lay_aisles: Option<LayingFile>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with width and most")]
pub struct LayingFile {
    pub width: Raw,
    pub most: Raw,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with a name, a width and a height")]
pub struct ItemFile {
    pub name: String,
    pub width: Raw,
    pub height: Raw,
    #[serde(default, deserialize_with = "sides_or_one_length")]
    pub clearance: ClearanceFile,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<Raw>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<Raw>,
    pub rotation: Option<Raw>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rotations: Vec<Raw>,
    #[serde(default)]
    pub pinned: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub color: Option<String>,
    #[serde(rename = "in", skip_serializing_if = "Option::is_none")]
    pub in_point: Option<[Raw; 2]>,
    #[serde(rename = "out", skip_serializing_if = "Option::is_none")]
    pub out_point: Option<[Raw; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub access: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wall: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub within: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub own_front: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub move_cost: Option<Raw>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub asset: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub note: String,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with periods_a_year, metres_an_hour and hourly_rate")]
pub struct CostsFile {
    pub periods_a_year: Option<Raw>,
    pub metres_an_hour: Option<Raw>,
    pub hourly_rate: Option<Raw>,
    #[serde(default)]
    pub currency: String,
    #[serde(default)]
    pub returns_empty: bool,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub period: String,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with a name and legs")]
pub struct ProductFile {
    pub name: String,
    pub legs: Vec<FlowFile>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with text, x and y")]
pub struct NoteFile {
    pub text: String,
    pub x: Raw,
    pub y: Raw,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with from and to")]
pub struct DimensionFile {
    pub from: [Raw; 2],
    pub to: [Raw; 2],
}

impl ItemFile {
    pub fn switches(&mut self) -> Vec<(&'static Switch, &mut bool)> {
        vec![(&rules::own_front::SWITCH, &mut self.own_front)]
    }
}

#[derive(Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with left, right, bottom or top")]
pub struct ClearanceFile {
    pub left: Option<Raw>,
    pub right: Option<Raw>,
    pub bottom: Option<Raw>,
    pub top: Option<Raw>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with x, y, width and height")]
pub struct AreaFile {
    pub name: Option<String>,
    pub x: Raw,
    pub y: Raw,
    pub width: Raw,
    pub height: Raw,
    /// Without it, only an aisle is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub strict: Option<bool>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub exit: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub laid: bool,
}

impl AreaFile {
    /// With every switch off.
    pub fn new(name: String, [x, y]: [Raw; 2], [width, height]: [Raw; 2]) -> Self {
        Self { name: Some(name), x, y, width, height, strict: None, exit: false, laid: false }
    }

    pub fn switches(&mut self) -> Vec<(&'static Switch, &mut bool)> {
        vec![(&rules::exit::SWITCH, &mut self.exit), (&rules::clear_aisle::LAID, &mut self.laid)]
    }
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with a name and members")]
pub struct GroupFile {
    pub name: String,
    pub members: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_most: Option<Raw>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with from, to and amount")]
pub struct FlowFile {
    pub from: String,
    pub to: String,
    pub amount: Raw,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub direct: bool,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with between, and at_least or at_most")]
pub struct DistanceFile {
    pub between: [String; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_least: Option<Raw>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_most: Option<Raw>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with a name and placements")]
pub struct VariantFile {
    pub name: String,
    pub placements: Vec<PlacementFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub aisles: Vec<RectFile>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with x, y, width and height")]
pub struct RectFile {
    pub x: Raw,
    pub y: Raw,
    pub width: Raw,
    pub height: Raw,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with name, x and y")]
pub struct PlacementFile {
    pub name: String,
    pub x: Raw,
    pub y: Raw,
    pub rotation: Option<Raw>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with x, y, width and picture")]
pub struct BackdropFile {
    pub x: Raw,
    pub y: Raw,
    pub width: Raw,
    pub opacity: Option<Raw>,
    pub picture: String,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with scale, origin, turn, stated_unit, decimals and layers")]
pub struct DrawingFile {
    pub scale: Raw,
    pub origin: [f64; 2],
    pub turn: f64,
    pub stated_unit: u8,
    pub decimals: i32,
    pub layers: Vec<LayerFile>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with name, shown and lines")]
pub struct LayerFile {
    pub name: String,
    pub shown: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub annotation: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub manner: Option<crate::layout::underlay::linework::Manner>,
    pub lines: String,
}

pub fn to_raw(value: impl Serialize) -> Raw {
    serde_json::value::to_raw_value(&value).expect("numbers and strings are JSON")
}

fn sides_or_one_length<'de, D: Deserializer<'de>>(deserializer: D) -> Result<ClearanceFile, D::Error> {
    struct Clearance;

    impl<'de> Visitor<'de> for Clearance {
        type Value = ClearanceFile;

        fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            formatter.write_str("one length, or an object with left, right, bottom or top")
        }

        fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<ClearanceFile, A::Error> {
            ClearanceFile::deserialize(MapAccessDeserializer::new(map))
        }

        fn visit_str<E: Error>(self, length: &str) -> Result<ClearanceFile, E> {
            let [left, right, bottom, top] = [length; 4].map(to_raw).map(Some);
            Ok(ClearanceFile { left, right, bottom, top })
        }

        fn visit_f64<E: Error>(self, length: f64) -> Result<ClearanceFile, E> {
            self.visit_str(&length.to_string())
        }

        fn visit_u64<E: Error>(self, length: u64) -> Result<ClearanceFile, E> {
            self.visit_str(&length.to_string())
        }
    }

    deserializer.deserialize_any(Clearance)
}
