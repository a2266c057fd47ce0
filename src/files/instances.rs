//! Benchmark instances: the study's JSON files and classic strip packing files.

use super::fields::{Fields, Raw, require_unique_names};
use super::json::Json;
use super::limits;
use super::text::excerpt;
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

fn fields(owner: impl Into<String>) -> Fields {
    Fields { unit: Unit::None, owner: owner.into() }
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

pub fn read_classic(text: &str) -> Result<Layout, String> {
    let lines = (1..).zip(text.lines());
    let mut words = lines
        .flat_map(|(number, line)| line.split_whitespace().map(move |word| (fields(format!("line {number}")), word)));
    let mut next = |what: &str| words.next().ok_or_else(|| format!("the file ends where {what} should be"));
    let (line, word) = next("the item count")?;
    let count: usize = word.parse().map_err(|_| {
        let start = excerpt(word);
        format!(
            "{}: `{start}` is not the start of a layout document, a table, a study instance or a strip file",
            line.owner
        )
    })?;
    limits::contents(count, 0).map_err(|cause| format!("{}: {cause}", line.owner))?;
    let (line, width) = next("the strip width")?;
    let mut layout = Layout::new(Unit::None, line.size("strip width", width)?, None);
    for number in 1..=count {
        let what = format!("item {number} of {count}");
        let ((first, name), (_, width), (last, height)) = (next(&what)?, next(&what)?, next(&what)?);
        if first.owner != last.owner {
            return Err(format!("{}: expected `id width height`", first.owner));
        }
        layout
            .items
            .push(Item::new(name, Footprint::bare([first.size("width", width)?, first.size("height", height)?])));
    }
    if let Some((line, _)) = words.next() {
        return Err(format!("{}: there are more items than the {count} announced", line.owner));
    }
    require_unique_names(&layout.items)?;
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

    #[test]
    fn classic_files_are_read_and_their_count_is_checked() {
        let layout = read_classic("  2\r\n 20\r\n 7  2  12\r\n 8  7  3\r\n").unwrap();
        assert_eq!((layout.items[1].name.as_str(), layout.items[1].footprint.size), ("8", [7, 3].map(units)));
        for (text, message) in [
            ("2\n20\n1 2 12", "item 2 of 2"),
            ("1\n20\n1 2 12\n2 3 3", "line 4: there are more items"),
            ("2\n20\n1 2\n2 3 3", "line 3: expected"),
            ("1\n20\n1 -2 12", "line 3, width: must be positive"),
        ] {
            assert!(read_classic(text).unwrap_err().contains(message), "{text}");
        }
    }
}
