//! The layout document, version 1.

use super::fields::{Fields, Raw, color, color_text, require_unique_names, unquoted, whole_number};
use super::json::Json;
use super::text::excerpt;
use super::{limits, picture};
use crate::layout::{AXES, Area, AreaKind, Backdrop, Footprint, Item, Layout, Length, Rect, Unit, X, Y};
use serde::de::{Deserializer, Error, MapAccess, Visitor, value::MapAccessDeserializer};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

const VERSION: i64 = 1;

/// Read first, so that a newer document is not blamed for its new keys.
#[derive(Deserialize)]
#[serde(expecting = "a layout document")]
struct Versioned {
    version: Option<Raw>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a layout document")]
struct DocumentFile {
    version: Raw,
    unit: Option<String>,
    room: RoomFile,
    items: Vec<ItemFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    obstacles: Vec<AreaFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    zones: Vec<AreaFile>,
    #[serde(skip_serializing_if = "Option::is_none")]
    backdrop: Option<BackdropFile>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with a width")]
struct RoomFile {
    width: Raw,
    #[serde(skip_serializing_if = "Option::is_none")]
    height: Option<Raw>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with a name, a width and a height")]
struct ItemFile {
    name: String,
    width: Raw,
    height: Raw,
    #[serde(default, deserialize_with = "sides_or_one_length")]
    clearance: ClearanceFile,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<Raw>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<Raw>,
    rotation: Option<Raw>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    rotations: Vec<Raw>,
    #[serde(default)]
    pinned: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    color: Option<String>,
}

#[derive(Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with left, right, bottom or top")]
struct ClearanceFile {
    left: Option<Raw>,
    right: Option<Raw>,
    bottom: Option<Raw>,
    top: Option<Raw>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with x, y, width and height")]
struct AreaFile {
    name: Option<String>,
    x: Raw,
    y: Raw,
    width: Raw,
    height: Raw,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with x, y, width and picture")]
struct BackdropFile {
    x: Raw,
    y: Raw,
    width: Raw,
    opacity: Option<Raw>,
    picture: String,
}

fn to_raw(value: impl Serialize) -> Raw {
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

pub fn read(text: &str) -> Result<Layout, String> {
    from_json(&Json::new(text)?)
}

fn require_known_version(written: &str) -> Result<(), String> {
    match whole_number(&unquoted(written)) {
        Some(VERSION) => Ok(()),
        Some(newer) if newer > VERSION => Err(format!(
            "version: format version {newer} is newer than this program, which reads version {VERSION}; update Elbowroom"
        )),
        _ => Err(format!(
            "version: there is no format version {}; this program reads version {VERSION}",
            excerpt(written)
        )),
    }
}

pub(super) fn from_json(json: &Json) -> Result<Layout, String> {
    // A fault here is one in the second reading too, which can say more about it.
    if let Ok(Versioned { version: Some(version) }) = json.parse() {
        require_known_version(version.get())?;
    }
    let file: DocumentFile = json.parse()?;
    require_known_version(file.version.get())?;
    limits::contents(file.items.len(), file.obstacles.len() + file.zones.len())?;
    let unit = file.unit.map_or(Ok(Unit::None), |word| {
        Unit::from_word(&word).ok_or_else(|| format!("unit: `{}` is not mm, cm, m, in, ft or none", excerpt(&word)))
    })?;
    let room = Fields { unit, owner: "room".to_owned() };
    let height = file.room.height.map(|height| room.size("height", height.get())).transpose()?;
    let mut layout = Layout::new(unit, room.size("width", file.room.width.get())?, height);
    for (index, item) in file.items.into_iter().enumerate() {
        let fields = Fields { unit, owner: format!("item {} ({})", index + 1, excerpt(&item.name)) };
        layout.items.push(read_item(item, &fields)?);
    }
    for (kind, areas) in AreaKind::ALL.into_iter().zip([file.obstacles, file.zones]) {
        for (index, area) in areas.into_iter().enumerate() {
            let place = format!("{} {}", kind.noun(), index + 1);
            let fields = Fields {
                unit,
                owner: area.name.as_ref().map_or(place.clone(), |name| format!("{place} ({})", excerpt(name))),
            };
            let corner = [fields.length("x", area.x.get())?, fields.length("y", area.y.get())?];
            let size = [fields.size("width", area.width.get())?, fields.size("height", area.height.get())?];
            layout.areas_mut(kind).push(Area { name: area.name.unwrap_or(place), rect: Rect::at(corner, size) });
        }
    }
    require_unique_names(&layout.items)?;
    layout.backdrop = file.backdrop.map(|backdrop| read_backdrop(&backdrop, unit)).transpose()?;
    Ok(layout)
}

fn read_backdrop(file: &BackdropFile, unit: Unit) -> Result<Backdrop, String> {
    let fields = Fields { unit, owner: "backdrop".to_owned() };
    let percent = |raw: &Raw| whole_number(raw.get()).filter(|percent| (0..=100).contains(percent)).map(|p| p as u8);
    let opacity = file.opacity.as_ref().map_or(Some(Backdrop::USUAL_OPACITY), percent);
    Ok(Backdrop {
        corner: [fields.length("x", file.x.get())?, fields.length("y", file.y.get())?],
        width: fields.size("width", file.width.get())?,
        opacity: opacity.ok_or_else(|| fields.fault("opacity", "must be a whole percentage from 0 to 100"))?,
        picture: picture::from_url(&file.picture).map_err(|cause| fields.fault("picture", cause))?,
    })
}

fn read_item(file: ItemFile, fields: &Fields) -> Result<Item, String> {
    let side =
        |name: &str, raw: &Option<Raw>| raw.as_ref().map_or(Ok(Length::ZERO), |raw| fields.clearance(name, raw.get()));
    let footprint = Footprint {
        size: [fields.size("width", file.width.get())?, fields.size("height", file.height.get())?],
        low: [side("left", &file.clearance.left)?, side("bottom", &file.clearance.bottom)?],
        high: [side("right", &file.clearance.right)?, side("top", &file.clearance.top)?],
    };
    let position = match (file.x, file.y) {
        (Some(x), Some(y)) => Some([fields.length("x", x.get())?, fields.length("y", y.get())?]),
        (None, None) if file.pinned => return Err(fields.fault("pinned", "a pinned item needs x and y")),
        (None, None) => None,
        (x, _) => {
            return Err(fields.fault(if x.is_some() { "y" } else { "x" }, "is missing; give both x and y, or neither"));
        }
    };
    let mut rotations =
        file.rotations.iter().map(|raw| fields.rotation("rotations", raw.get())).collect::<Result<Vec<_>, _>>()?;
    rotations.sort();
    rotations.dedup();
    Ok(Item {
        rotation: fields.rotation("rotation", file.rotation.as_ref().map_or("0", |raw| raw.get()))?,
        color: file.color.as_deref().map(color).transpose().map_err(|cause| fields.fault("color", cause))?,
        name: file.name,
        footprint,
        position,
        rotations,
        pinned: file.pinned,
    })
}

/// A JSON number that holds a length digit for digit.
pub fn number(unit: Unit, length: Length) -> Box<RawValue> {
    RawValue::from_string(unit.decimal(length)).expect("a decimal is a JSON number")
}

pub fn write(layout: &Layout) -> String {
    let unit = layout.unit;
    let raw = |length: Length| match unit.has_exact_decimal(length) {
        true => number(unit, length),
        false => to_raw(unit.exact_text(length)),
    };
    let item = |item: &Item| {
        let Footprint { size, low, high } = item.footprint;
        let ([left, bottom], [right, top]) = (low.map(raw).map(Some), high.map(raw).map(Some));
        let [x, y] = AXES.map(|s| item.position.map(|corner| raw(corner[s])));
        ItemFile {
            name: item.name.clone(),
            width: raw(size[X]),
            height: raw(size[Y]),
            clearance: ClearanceFile { left, right, bottom, top },
            x,
            y,
            rotation: Some(to_raw(item.rotation.degrees())),
            rotations: item.rotations.iter().map(|rotation| to_raw(rotation.degrees())).collect(),
            pinned: item.pinned,
            color: item.color.map(color_text),
        }
    };
    let area = |area: &Area| {
        let ([x, y], [width, height]) = (area.rect.min.map(raw), area.rect.size().map(raw));
        AreaFile { name: Some(area.name.clone()), x, y, width, height }
    };
    let backdrop = |backdrop: &Backdrop| {
        let ([x, y], picture) = (backdrop.corner.map(raw), picture::to_url(&backdrop.picture.bytes));
        BackdropFile { x, y, width: raw(backdrop.width), opacity: Some(to_raw(backdrop.opacity)), picture }
    };
    let file = DocumentFile {
        version: to_raw(VERSION),
        unit: Some(unit.key().to_owned()),
        room: RoomFile { width: raw(layout.room.width), height: layout.room.height.map(raw) },
        items: layout.items.iter().map(item).collect(),
        obstacles: layout.obstacles.iter().map(area).collect(),
        zones: layout.zones.iter().map(area).collect(),
        backdrop: layout.backdrop.as_ref().map(backdrop),
    };
    serde_json::to_string_pretty(&file).expect("a document is plain data") + "\n"
}

#[cfg(test)]
mod tests;
