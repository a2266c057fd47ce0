//! The layout document, versions 1 to 3.

mod drawing;
mod form;
mod relations;
mod writing;

pub use drawing::require_room_for;
pub use writing::{areas, decimal, number, write};

use super::backdrop::picture;
use super::reading::fields::{
    Fields, Raw, access, color, measure, require_unique_names, side, sum, unquoted, whole_number,
};
use super::reading::json::Json;
use super::reading::text::excerpt;
use super::reading::{limits, soundness};
use crate::layout::rules::STRICT;
use crate::layout::{
    Annotation, Area, AreaKind, Backdrop, Footprint, Item, Laying, Layout, Length, Outline, Rates, Rect, Unit,
};
use form::{AreaFile, BackdropFile, CostsFile, DocumentFile, ItemFile, LayingFile, RoomFile, Versioned};

/// The first is Elbowroom's own, so that a double click can open it.
pub const EXTENSIONS: [&str; 2] = ["elbowroom", "json"];
/// The newest. It only adds keys, so one reader serves all.
const VERSION: i64 = 3;

pub fn read(text: &str) -> Result<Layout, String> {
    from_json(&Json::new(text)?)
}

fn require_known_version(written: &str) -> Result<(), String> {
    match whole_number(&unquoted(written)) {
        Some(1..=VERSION) => Ok(()),
        Some(newer) if newer > VERSION => Err(format!(
            "version: format version {newer} is newer than this program, which reads up to version {VERSION}; update Elbowroom"
        )),
        _ => Err(format!(
            "version: there is no format version {}; this program reads versions 1 to {VERSION}",
            excerpt(written)
        )),
    }
}

pub(super) fn from_json(json: &Json) -> Result<Layout, String> {
    // A fault here is one in the second reading too, which can say more about it.
    if let Ok(Versioned { version: Some(version) }) = json.parse() {
        require_known_version(version.get())?;
    }
    let mut file: DocumentFile = json.parse()?;
    require_known_version(file.version.get())?;
    let areas = [&mut file.obstacles, &mut file.zones, &mut file.doors, &mut file.regions, &mut file.aisles]
        .map(std::mem::take);
    limits::contents(file.items.len(), areas.iter().map(Vec::len).sum())?;
    limits::count(file.groups.len(), limits::GROUPS, "groups")?;
    limits::relations(file.flows.len(), file.distances.len(), file.variants.len())?;
    let unit = file.unit.take().map_or(Ok(Unit::None), |word| {
        Unit::from_word(&word).ok_or_else(|| format!("unit: `{}` is not mm, cm, m, in, ft or none", excerpt(&word)))
    })?;
    let mut layout = read_room(&file.room, unit)?;
    if let Some(word) = &file.measure {
        layout.measure = measure(word).map_err(|cause| format!("measure: {cause}"))?;
    }
    for (index, item) in file.items.iter_mut().enumerate() {
        let fields = Fields { unit, owner: format!("item {} ({})", index + 1, excerpt(&item.name)) };
        layout.items.push(read_item(item, &fields)?);
    }
    for (kind, areas) in AreaKind::ALL.into_iter().zip(areas) {
        for (index, area) in areas.into_iter().enumerate() {
            layout.areas_mut(kind).push(read_area(area, kind, index, unit)?);
        }
    }
    require_unique_names(&layout.items)?;
    relations::read(&mut layout, &file)?;
    layout.costs = file.costs.as_ref().map(read_costs).transpose()?;
    layout.annotations = read_annotations(&file, unit)?;
    layout.backdrop = file.backdrop.map(|backdrop| read_backdrop(&backdrop, unit)).transpose()?;
    layout.drawing = file.drawing.map(|file| drawing::read(file, unit)).transpose()?;
    soundness::require(&layout)?;
    Ok(layout)
}

fn read_room(file: &RoomFile, unit: Unit) -> Result<Layout, String> {
    let fields = Fields { unit, owner: "room".to_owned() };
    let size = |key: &str, raw: &Option<Raw>| raw.as_ref().map(|raw| fields.size(key, raw.get())).transpose();
    let mut layout = Layout::new(unit, fields.size("width", file.width.get())?, size("height", &file.height)?);
    layout.walkway = size("walkway", &file.walkway)?;
    if let Some(LayingFile { width, most }) = &file.lay_aisles {
        let most = whole_number(most.get()).and_then(|most| usize::try_from(most).ok());
        let most = most.ok_or_else(|| fields.fault("lay_aisles, most", "must be a whole number, such as 3"))?;
        layout.lay_aisles = Some(Laying { width: fields.size("lay_aisles, width", width.get())?, most });
    }
    if let Some(corners) = &file.outline {
        let corners = corners.iter().map(|corner| fields.point("outline", corner)).collect::<Result<_, _>>()?;
        layout.outline = Some(Outline::new(corners, unit).map_err(|cause| fields.fault("outline", cause))?);
    }
    Ok(layout)
}

fn read_area(mut file: AreaFile, kind: AreaKind, index: usize, unit: Unit) -> Result<Area, String> {
    let place = format!("{} {}", kind.noun(), index + 1);
    let owner = file.name.as_ref().map_or(place.clone(), |name| format!("{place} ({})", excerpt(name)));
    let fields = Fields { unit, owner };
    let corner = [fields.length("x", file.x.get())?, fields.length("y", file.y.get())?];
    let size = [fields.size("width", file.width.get())?, fields.size("height", file.height.get())?];
    let mut area = Area::of_kind(kind, file.name.take().unwrap_or(place), Rect::at(corner, size));
    match file.strict {
        Some(true) => STRICT.turn_on_area(kind, &mut area).map_err(|cause| fields.fault(STRICT.key, cause))?,
        Some(false) => area.strict = false,
        None => {}
    }
    for (switch, _) in file.switches().into_iter().filter(|(_, is_on)| **is_on) {
        switch.turn_on_area(kind, &mut area).map_err(|cause| fields.fault(switch.key, cause))?;
    }
    Ok(area)
}

fn read_costs(file: &CostsFile) -> Result<Rates, String> {
    let rate = |key: &str, raw: &Option<Raw>, example: u32| match raw {
        Some(raw) => sum(&unquoted(raw.get())).map_err(|cause| format!("costs, {key}: {cause}")),
        None => Err(format!("costs, {key}: is missing; give a number such as {example}")),
    };
    Ok(Rates {
        periods_a_year: rate("periods_a_year", &file.periods_a_year, 48)?,
        metres_an_hour: rate("metres_an_hour", &file.metres_an_hour, 3600)?,
        hourly_rate: rate("hourly_rate", &file.hourly_rate, 40)?,
        currency: file.currency.clone(),
        returns_empty: file.returns_empty,
        period: file.period.clone(),
    })
}

/// The notes, and then the dimensions.
fn read_annotations(file: &DocumentFile, unit: Unit) -> Result<Vec<Annotation>, String> {
    let notes = (1..).zip(&file.notes).map(|(number, note)| {
        let fields = Fields { unit, owner: format!("note {number}") };
        Ok(Annotation::Note([fields.length("x", note.x.get())?, fields.length("y", note.y.get())?], note.text.clone()))
    });
    let dimensions = (1..).zip(&file.dimensions).map(|(number, line)| {
        let fields = Fields { unit, owner: format!("dimension {number}") };
        Ok(Annotation::Dimension([fields.point("from", &line.from)?, fields.point("to", &line.to)?]))
    });
    notes.chain(dimensions).collect()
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

fn read_item(file: &mut ItemFile, fields: &Fields) -> Result<Item, String> {
    let point = |key: &str, raw: &Option<[Raw; 2]>| raw.as_ref().map(|raw| fields.point(key, raw)).transpose();
    let ports = [point("in", &file.in_point)?, point("out", &file.out_point)?];
    let access = file.access.as_deref().map(access).transpose().map_err(|cause| fields.fault("access", cause))?;
    let wall = file.wall.as_deref().map(side).transpose().map_err(|cause| fields.fault("wall", cause))?;
    let side =
        |name: &str, raw: &Option<Raw>| raw.as_ref().map_or(Ok(Length::ZERO), |raw| fields.clearance(name, raw.get()));
    let footprint = Footprint {
        size: [fields.size("width", file.width.get())?, fields.size("height", file.height.get())?],
        low: [side("left", &file.clearance.left)?, side("bottom", &file.clearance.bottom)?],
        high: [side("right", &file.clearance.right)?, side("top", &file.clearance.top)?],
    };
    let position = match (&file.x, &file.y) {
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
    let move_cost = file.move_cost.as_ref().map(|raw| sum(&unquoted(raw.get()))).transpose();
    let mut item = Item {
        rotation: fields.rotation("rotation", file.rotation.as_ref().map_or("0", |raw| raw.get()))?,
        color: file.color.as_deref().map(color).transpose().map_err(|cause| fields.fault("color", cause))?,
        position,
        rotations,
        pinned: file.pinned,
        ports,
        access: access.unwrap_or_default(),
        wall,
        move_cost: move_cost.map_err(|cause| fields.fault("move_cost", cause))?,
        asset: file.asset.clone(),
        note: file.note.clone(),
        ..Item::new(&file.name, footprint)
    };
    for (switch, _) in file.switches().into_iter().filter(|(_, is_on)| **is_on) {
        switch.turn_on_item(&mut item).map_err(|cause| fields.fault(switch.key, cause))?;
    }
    Ok(item)
}

#[cfg(test)]
mod tests;
