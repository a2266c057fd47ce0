//! The layout document, version 1.

use crate::layout::{AXES, Area, AreaKind, Footprint, Item, Layout, Length, Rect, Rotation, Unit, X, Y};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use std::collections::HashMap;

const VERSION: u64 = 1;

/// A length as written, so that no digit passes through a float.
pub(super) type Raw = Box<RawValue>;

#[derive(Deserialize)]
struct Versioned {
    version: u64,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a layout document")]
struct DocumentFile {
    version: u64,
    #[serde(default)]
    unit: Unit,
    room: RoomFile,
    items: Vec<ItemFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    obstacles: Vec<AreaFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    zones: Vec<AreaFile>,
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
    #[serde(default)]
    clearance: ClearanceFile,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<Raw>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<Raw>,
    #[serde(default)]
    rotation: i64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    rotations: Vec<i64>,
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

/// Errors name the path, the line and the column.
pub(super) fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, String> {
    let mut json = serde_json::Deserializer::from_str(text);
    let value =
        serde_path_to_error::deserialize(&mut json).map_err(|error| match error.path().to_string().as_str() {
            "." | "?" => error.inner().to_string(),
            path => format!("{path}: {}", error.inner()),
        })?;
    json.end().map_err(|error| error.to_string())?;
    Ok(value)
}

/// Reads the lengths of one thing, and names it in errors.
pub(super) struct Fields {
    pub unit: Unit,
    pub owner: String,
}

impl Fields {
    pub fn fault(&self, field: &str, cause: impl std::fmt::Display) -> String {
        format!("{}, {field}: {cause}", self.owner)
    }

    pub fn length(&self, field: &str, written: &str) -> Result<Length, String> {
        let quoted: Option<String> = written.starts_with('"').then(|| serde_json::from_str(written).ok()).flatten();
        self.unit.parse(quoted.as_deref().unwrap_or(written)).map_err(|error| self.fault(field, error))
    }

    pub fn size(&self, field: &str, written: &str) -> Result<Length, String> {
        let length = self.length(field, written)?;
        if length.is_positive() {
            Ok(length)
        } else {
            Err(self.fault(field, format!("must be positive, but is {written}")))
        }
    }

    pub fn clearance(&self, side: &str, written: &str) -> Result<Length, String> {
        let field = format!("{side} clearance");
        let length = self.length(&field, written)?;
        if length < Length::ZERO {
            Err(self.fault(&field, format!("must not be negative, but is {written}")))
        } else {
            Ok(length)
        }
    }

    fn rotation(&self, field: &str, degrees: i64) -> Result<Rotation, String> {
        Rotation::from_degrees(degrees)
            .ok_or_else(|| self.fault(field, format!("must be 0, 90, 180 or 270, but is {degrees}")))
    }
}

pub fn read(text: &str) -> Result<Layout, String> {
    match parse::<Versioned>(text)?.version {
        VERSION => {}
        0 => return Err(format!("version: there is no format version 0; this program reads version {VERSION}")),
        newer => {
            return Err(format!(
                "version: format version {newer} is newer than this program, which reads version {VERSION}; update Elbowroom"
            ));
        }
    }
    let file: DocumentFile = parse(text)?;
    let unit = file.unit;
    let room = Fields { unit, owner: "room".to_owned() };
    let height = file.room.height.map(|height| room.size("height", height.get())).transpose()?;
    let mut layout = Layout::new(unit, room.size("width", file.room.width.get())?, height);
    for (index, item) in file.items.into_iter().enumerate() {
        let fields = Fields { unit, owner: format!("item {} ({})", index + 1, item.name) };
        layout.items.push(read_item(item, &fields)?);
    }
    for (kind, areas) in AreaKind::ALL.into_iter().zip([file.obstacles, file.zones]) {
        for (index, area) in areas.into_iter().enumerate() {
            let place = format!("{} {}", kind.noun(), index + 1);
            let fields =
                Fields { unit, owner: area.name.as_ref().map_or(place.clone(), |name| format!("{place} ({name})")) };
            let corner = [fields.length("x", area.x.get())?, fields.length("y", area.y.get())?];
            let size = [fields.size("width", area.width.get())?, fields.size("height", area.height.get())?];
            layout.areas_mut(kind).push(Area { name: area.name.unwrap_or(place), rect: Rect::at(corner, size) });
        }
    }
    require_unique_names(&layout.items)?;
    Ok(layout)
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
        file.rotations.iter().map(|&degrees| fields.rotation("rotations", degrees)).collect::<Result<Vec<_>, _>>()?;
    rotations.sort();
    rotations.dedup();
    let color = |text: String| {
        read_color(&text).ok_or_else(|| fields.fault("color", format!("`{text}` is not of the form #rrggbb")))
    };
    Ok(Item {
        rotation: fields.rotation("rotation", file.rotation)?,
        color: file.color.map(color).transpose()?,
        name: file.name,
        footprint,
        position,
        rotations,
        pinned: file.pinned,
    })
}

pub(super) fn read_color(text: &str) -> Option<[u8; 3]> {
    let digits =
        text.strip_prefix('#').filter(|digits| digits.len() == 6 && digits.bytes().all(|b| b.is_ascii_hexdigit()))?;
    let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    Some([red, green, blue])
}

pub(super) fn color_text([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

pub(super) fn require_unique_names(items: &[Item]) -> Result<(), String> {
    let mut seen: HashMap<&str, usize> = HashMap::new();
    for (number, item) in (1..).zip(items) {
        if item.name.trim().is_empty() {
            return Err(format!("item {number}, name: is empty"));
        }
        if let Some(first) = seen.insert(&item.name, number) {
            return Err(format!("item {number}, name: duplicate name `{}`, which item {first} has too", item.name));
        }
    }
    Ok(())
}

/// A JSON number that holds a length digit for digit.
pub fn number(unit: Unit, length: Length) -> Box<RawValue> {
    RawValue::from_string(unit.decimal(length)).expect("a decimal is a JSON number")
}

pub fn write(layout: &Layout) -> String {
    let unit = layout.unit;
    let raw = |length: Length| match unit.has_exact_decimal(length) {
        true => number(unit, length),
        false => serde_json::value::to_raw_value(&unit.exact_text(length)).expect("a string is JSON"),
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
            rotation: item.rotation.degrees().into(),
            rotations: item.rotations.iter().map(|rotation| rotation.degrees().into()).collect(),
            pinned: item.pinned,
            color: item.color.map(color_text),
        }
    };
    let area = |area: &Area| {
        let ([x, y], [width, height]) = (area.rect.min.map(raw), area.rect.size().map(raw));
        AreaFile { name: Some(area.name.clone()), x, y, width, height }
    };
    let file = DocumentFile {
        version: VERSION,
        unit,
        room: RoomFile { width: raw(layout.room.width), height: layout.room.height.map(raw) },
        items: layout.items.iter().map(item).collect(),
        obstacles: layout.obstacles.iter().map(area).collect(),
        zones: layout.zones.iter().map(area).collect(),
    };
    serde_json::to_string_pretty(&file).expect("a document is plain data") + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    const SHOP: &str = r##"{"version": 1, "unit": "ft", "room": {"width": "30' 2\"", "height": 20}, "items": [
        {"name": "Saw", "width": 3, "height": "450 mm", "clearance": {"left": 0.5}, "x": 1, "y": 0, "rotation": 90,
         "rotations": [0, 90], "pinned": true, "color": "#3366cc"},
        {"name": "Fräse 旋盤", "width": 2, "height": 2}],
        "zones": [{"name": "Door", "x": -1, "y": 5, "width": 3, "height": 3}]}"##;

    #[test]
    fn saving_and_loading_changes_nothing_in_any_unit() {
        let mut layout = read(SHOP).unwrap();
        assert_eq!(layout.room.width, Unit::In.one() * 362);
        assert!(write(&layout).contains(r#""width": "30' 2\"""#));
        for unit in Unit::ALL {
            layout.unit = unit;
            assert_eq!(read(&write(&layout)).unwrap(), layout);
        }
    }

    #[test]
    fn faults_name_the_place_and_the_cause() {
        for (good, bad, message) in [
            (r#""version": 1"#, r#""version": 2, "floors": 3"#, "version 2 is newer"),
            (r#""version": 1,"#, "", "missing field `version`"),
            (
                r#""width": 3, "height": "450"#,
                r#""width": -3, "height": "450"#,
                "item 1 (Saw), width: must be positive",
            ),
            (r#""450 mm""#, r#""NaN""#, "item 1 (Saw), height: `NaN` is not a finite number"),
            (r#""450 mm""#, "1e999", "too large"),
            ("0.5", "-0.5", "left clearance: must not be negative"),
            ("Fräse 旋盤", "Saw", "item 2, name: duplicate name `Saw`"),
            (r#""rotation": 90"#, r#""rotation": 45"#, "must be 0, 90, 180 or 270"),
            (r#""x": 1, "#, "", "x: is missing"),
            (r#""left""#, r#""lefft""#, "`lefft`"),
            (r#""ft""#, r#""yd""#, "`yd`"),
            (r#""height": 20}"#, r#""height": 20"#, "line 5"),
        ] {
            let error = read(&SHOP.replace(good, bad)).unwrap_err();
            assert!(error.contains(message), "{error}");
        }
    }
}
