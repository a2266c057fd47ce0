//! From a layout to its document.

use super::form::*;
use crate::files::fields::{access_key, color_text};
use crate::files::picture;
use crate::layout::{AXES, Access, Area, Backdrop, DistanceRule, Flow, Footprint, Item, Layout, Length};
use crate::layout::{Placement, Unit, Variant, X, Y};
use serde_json::value::RawValue;

/// A JSON number that holds a length digit for digit.
pub fn number(unit: Unit, length: Length) -> Box<RawValue> {
    decimal(unit.decimal(length))
}

/// A JSON number from the text of a plain decimal.
pub fn decimal(text: String) -> Box<RawValue> {
    RawValue::from_string(text).expect("a decimal is a JSON number")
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
        let [in_point, out_point] = item.ports.map(|port| port.map(|point| point.map(raw)));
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
            in_point,
            out_point,
            access: access_key(item.access).map(str::to_owned),
            wall: item.wall.map(|side| side.key().to_owned()),
        }
    };
    let area = |area: &Area| {
        let ([x, y], [width, height]) = (area.rect.min.map(raw), area.rect.size().map(raw));
        AreaFile { name: Some(area.name.clone()), x, y, width, height, strict: area.strict }
    };
    let name = |target| layout.name(target).to_owned();
    let flow =
        |flow: &Flow| FlowFile { from: name(flow.from), to: name(flow.to), amount: decimal(flow.amount.to_string()) };
    let distance = |rule: &DistanceRule| DistanceFile {
        between: rule.between.map(name),
        at_least: rule.at_least.map(raw),
        at_most: rule.at_most.map(raw),
    };
    let placement = |placement: &Placement| {
        let ([x, y], rotation) = (placement.position.map(raw), Some(to_raw(placement.rotation.degrees())));
        PlacementFile { name: layout.items[placement.item].name.clone(), x, y, rotation }
    };
    let variant = |it: &Variant| VariantFile {
        name: it.name.clone(),
        placements: it.arrangement.placements.iter().map(placement).collect(),
    };
    let backdrop = |backdrop: &Backdrop| {
        let ([x, y], picture) = (backdrop.corner.map(raw), picture::to_url(&backdrop.picture.bytes));
        BackdropFile { x, y, width: raw(backdrop.width), opacity: Some(to_raw(backdrop.opacity)), picture }
    };
    let file = DocumentFile {
        version: to_raw(version(layout)),
        unit: Some(unit.key().to_owned()),
        room: RoomFile {
            width: raw(layout.room.width),
            height: layout.room.height.map(raw),
            walkway: layout.walkway.map(raw),
            outline: layout
                .outline
                .as_ref()
                .map(|outline| outline.corners().iter().map(|corner| corner.map(raw)).collect()),
        },
        items: layout.items.iter().map(item).collect(),
        obstacles: layout.obstacles.iter().map(area).collect(),
        zones: layout.zones.iter().map(area).collect(),
        doors: layout.doors.iter().map(area).collect(),
        flows: layout.flows.iter().map(flow).collect(),
        distances: layout.distances.iter().map(distance).collect(),
        variants: layout.variants.iter().map(variant).collect(),
        backdrop: layout.backdrop.as_ref().map(backdrop),
        drawing: layout.drawing.as_ref().map(|drawing| super::drawing::write(drawing, raw(drawing.frame.scale))),
    };
    serde_json::to_string_pretty(&file).expect("a document is plain data") + "\n"
}

/// The oldest that holds the layout, so that older programs open what they can.
fn version(layout: &Layout) -> i64 {
    let is_plain = |item: &Item| item.ports == [None; 2] && item.access == Access::Deepest && item.wall.is_none();
    let fits_first = layout.items.iter().all(is_plain)
        && layout.drawing.is_none()
        && layout.zones.iter().all(|zone| !zone.strict)
        && (layout.outline.is_none() && layout.walkway.is_none() && layout.doors.is_empty())
        && (layout.flows.is_empty() && layout.distances.is_empty() && layout.variants.is_empty());
    if fits_first { 1 } else { 2 }
}
