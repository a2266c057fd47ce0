//! The study's JSON files, whose objects have clearances.

use super::fields;
use crate::files::reading::fields::{Raw, require_unique_names};
use crate::files::reading::json::Json;
use crate::files::reading::limits;
use crate::files::reading::text::excerpt;
use crate::layout::{Footprint, Item, Layout, Unit};
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with dim and clr")]
struct StudyObject {
    dim: [Raw; 2],
    /// Right, top, left, bottom.
    clr: [Raw; 4],
}

/// In file order, and with repeated names kept so that they can be reported.
struct StudyObjects(Vec<(String, StudyObject)>);

impl<'de> Deserialize<'de> for StudyObjects {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for StudyObjects {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("the objects by name")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

pub fn read_study(json: &Json) -> Result<Layout, String> {
    let ([width, height], StudyObjects(objects)): ([Raw; 2], StudyObjects) =
        json.parse().map_err(|cause| format!("not a study instance of the form [[W, Hmax], {{objects}}]: {cause}"))?;
    limits::contents(objects.len(), 0)?;
    let room = fields("room");
    let mut layout =
        Layout::new(Unit::None, room.size("width", width.get())?, Some(room.size("height", height.get())?));
    for (name, StudyObject { dim: [width, height], clr: [right, top, left, bottom] }) in objects {
        let object = fields(format!("object {}", excerpt(&name)));
        let footprint = Footprint {
            size: [object.size("width", width.get())?, object.size("height", height.get())?],
            low: [object.clearance("left", left.get())?, object.clearance("bottom", bottom.get())?],
            high: [object.clearance("right", right.get())?, object.clearance("top", top.get())?],
        };
        layout.items.push(Item::new(name, footprint));
    }
    require_unique_names(&layout.items)?;
    // A ceiling above all the items stacked is the study's way to say "open strip".
    let stacked = layout.items.iter().map(|item| item.footprint.extent(crate::layout::Y)).sum();
    layout.room.height = layout.room.height.filter(|&height| height <= stacked);
    Ok(layout)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::units;

    fn read_study(text: &str) -> Result<Layout, String> {
        super::read_study(&Json::new(text)?)
    }

    #[test]
    fn study_clearances_run_right_top_left_bottom() {
        let layout = read_study(r#"[[100, 10000], {"B1": {"dim": [5, 6], "clr": [1, 2, 3, 4]}}]"#).unwrap();
        assert_eq!(layout.items[0].footprint, Footprint { size: [5, 6], low: [3, 4], high: [1, 2] }.map(units));
        assert_eq!((layout.room.width, layout.room.height), (units(100), None));
        let twice =
            r#"[[9, 9], {"A": {"dim": [1, 1], "clr": [0, 0, 0, 0]}, "A": {"dim": [2, 2], "clr": [0, 0, 0, 0]}}]"#;
        assert!(read_study(twice).unwrap_err().contains("duplicate name `A`"));
    }
}
