//! From a layout to its document.

use super::form::*;
use crate::files::backdrop::picture;
use crate::files::reading::fields::{access_key, color_text};
use crate::layout::rules::Switch;
use crate::layout::{
    AXES, Access, Area, AreaKind, Backdrop, DistanceRule, Flow, Footprint, Group, Item, Layout, Length,
};
use crate::layout::{Annotation, Measure, Placement, Product, Rates, Rect, Target, Unit, Variant, X, Y};
use serde_json::value::RawValue;

/// A JSON number that holds a length digit for digit.
pub fn number(unit: Unit, length: Length) -> Box<RawValue> {
    decimal(unit.decimal(length))
}

/// A JSON number from the text of a plain decimal.
pub fn decimal(text: String) -> Box<RawValue> {
    RawValue::from_string(text).expect("a decimal is a JSON number")
}

fn exact(unit: Unit, length: Length) -> Box<RawValue> {
    if unit.has_exact_decimal(length) { number(unit, length) } else { to_raw(unit.exact_text(length)) }
}

fn fill(layout: &Layout, target: Target, switches: Vec<(&Switch, &mut bool)>) {
    switches.into_iter().for_each(|(switch, is_on)| *is_on = switch.get(layout, target) == Some(true));
}

/// Those of one kind, as a document has them.
pub fn areas(layout: &Layout, kind: AreaKind) -> impl serde::Serialize + use<> {
    area_files(layout, kind)
}

fn area_files(layout: &Layout, kind: AreaKind) -> Vec<AreaFile> {
    let raw = |length: Length| exact(layout.unit, length);
    let area = |(index, area): (usize, &Area)| {
        let mut file = AreaFile::new(area.name.clone(), area.rect.min.map(raw), area.rect.size().map(raw));
        file.strict = (area.strict != Area::of_kind(kind, "", area.rect).strict).then_some(area.strict);
        fill(layout, Target::Area(kind, index), file.switches());
        file
    };
    layout.areas(kind).iter().enumerate().map(area).collect()
}

pub fn write(layout: &Layout) -> String {
    let unit = layout.unit;
    let raw = |length: Length| exact(unit, length);
    let item = |(index, item): (usize, &Item)| {
        let Footprint { size, low, high } = item.footprint;
        let ([left, bottom], [right, top]) = (low.map(raw).map(Some), high.map(raw).map(Some));
        let [x, y] = AXES.map(|s| item.position.map(|corner| raw(corner[s])));
        let [in_point, out_point] = item.ports.map(|port| port.map(|point| point.map(raw)));
        let mut file = ItemFile {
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
            within: item.within.map(|region| layout.regions[region].name.clone()),
            own_front: false,
            move_cost: item.move_cost.map(|cost| decimal(cost.to_string())),
            asset: item.asset.clone(),
            note: item.note.clone(),
        };
        fill(layout, Target::Item(index), file.switches());
        file
    };
    let areas = |kind: AreaKind| area_files(layout, kind);
    let group = |group: &Group| GroupFile {
        name: group.name.clone(),
        members: group.members.iter().map(|&item| layout.items[item].name.clone()).collect(),
        at_most: group.at_most.map(raw),
    };
    let name = |target| layout.name(target).to_owned();
    let flow = |&Flow { from, to, amount, direct }: &Flow| FlowFile {
        from: name(from),
        to: name(to),
        amount: decimal(amount.to_string()),
        direct,
    };
    let distance = |rule: &DistanceRule| DistanceFile {
        between: rule.between.map(name),
        at_least: rule.at_least.map(raw),
        at_most: rule.at_most.map(raw),
    };
    let placement = |placement: &Placement| {
        let ([x, y], rotation) = (placement.position.map(raw), Some(to_raw(placement.rotation.degrees())));
        PlacementFile { name: layout.items[placement.item].name.clone(), x, y, rotation }
    };
    let aisle = |rect: &Rect| {
        let ([x, y], [width, height]) = (rect.min.map(raw), rect.size().map(raw));
        RectFile { x, y, width, height }
    };
    let variant = |it: &Variant| VariantFile {
        name: it.name.clone(),
        placements: it.arrangement.placements.iter().map(placement).collect(),
        aisles: it.arrangement.aisles.iter().map(aisle).collect(),
    };
    let backdrop = |backdrop: &Backdrop| {
        let ([x, y], picture) = (backdrop.corner.map(raw), picture::to_url(&backdrop.picture.bytes));
        BackdropFile { x, y, width: raw(backdrop.width), opacity: Some(to_raw(backdrop.opacity)), picture }
    };
    let product = |it: &Product| ProductFile { name: it.name.clone(), legs: it.legs.iter().map(flow).collect() };
    let (mut notes, mut dimensions) = (Vec::new(), Vec::new());
    for annotation in &layout.annotations {
        match annotation {
            Annotation::Note([x, y], text) => notes.push(NoteFile { text: text.clone(), x: raw(*x), y: raw(*y) }),
            Annotation::Dimension([from, to]) => {
                dimensions.push(DimensionFile { from: from.map(raw), to: to.map(raw) })
            }
        }
    }
    let file = DocumentFile {
        version: to_raw(version(layout)),
        unit: Some(unit.key().to_owned()),
        measure: (layout.measure != Measure::Direct).then(|| layout.measure.key().to_owned()),
        room: RoomFile {
            width: raw(layout.room.width),
            height: layout.room.height.map(raw),
            walkway: layout.walkway.map(raw),
            lay_aisles: layout.lay_aisles.map(|it| LayingFile { width: raw(it.width), most: to_raw(it.most) }),
            outline: layout
                .outline
                .as_ref()
                .map(|outline| outline.corners().iter().map(|corner| corner.map(raw)).collect()),
        },
        items: layout.items.iter().enumerate().map(item).collect(),
        obstacles: areas(AreaKind::Obstacle),
        zones: areas(AreaKind::Zone),
        doors: areas(AreaKind::Door),
        regions: areas(AreaKind::Region),
        aisles: areas(AreaKind::Aisle),
        groups: layout.groups.iter().map(group).collect(),
        flows: layout.flows.iter().map(flow).collect(),
        distances: layout.distances.iter().map(distance).collect(),
        variants: layout.variants.iter().map(variant).collect(),
        baseline: layout.baseline_variant().map(|variant| variant.name.clone()),
        costs: layout.costs.as_ref().map(costs_file),
        products: layout.products.iter().map(product).collect(),
        notes,
        dimensions,
        backdrop: layout.backdrop.as_ref().map(backdrop),
        drawing: layout.drawing.as_ref().map(|drawing| super::drawing::write(drawing, raw(drawing.frame.scale))),
    };
    serde_json::to_string_pretty(&file).expect("a document is plain data") + "\n"
}

fn costs_file(rates: &Rates) -> CostsFile {
    let [periods_a_year, metres_an_hour, hourly_rate] =
        [rates.periods_a_year, rates.metres_an_hour, rates.hourly_rate].map(|rate| Some(decimal(rate.to_string())));
    let (currency, period) = (rates.currency.clone(), rates.period.clone());
    CostsFile { periods_a_year, metres_an_hour, hourly_rate, currency, returns_empty: rates.returns_empty, period }
}

/// The oldest that holds the layout, so that older programs open what they can.
fn version(layout: &Layout) -> i64 {
    // Rules know their version. The pattern names every field, so that nothing else can be forgotten.
    let Layout {
        unit: _,
        room: _,
        outline,
        walkway: _,
        measure: _,
        lay_aisles,
        items,
        obstacles: _,
        zones,
        doors,
        regions,
        aisles: _,
        groups: _,
        flows,
        distances: _,
        variants,
        baseline,
        costs,
        products,
        annotations,
        backdrop: _,
        drawing,
    } = layout;
    let needs_second = outline.is_some()
        || drawing.is_some()
        || items.iter().any(|item| item.ports != [None; 2] || item.access != Access::Deepest)
        || zones.iter().any(|zone| zone.strict)
        || !(doors.is_empty() && flows.is_empty() && variants.is_empty());
    let needs_third = !regions.is_empty()
        || flows.iter().any(|flow| flow.direct)
        || lay_aisles.is_some()
        || drawing.iter().flat_map(|it| &it.lines.layers).any(|layer| super::drawing::later_manner(layer).is_some())
        || baseline.is_some()
        || costs.is_some()
        || !(products.is_empty() && annotations.is_empty())
        || items.iter().any(|item| item.move_cost.is_some() || !item.asset.is_empty() || !item.note.is_empty())
        || variants.iter().any(|variant| !variant.arrangement.aisles.is_empty());
    let of_things = if needs_third { 3 } else { 1 + i64::from(needs_second) };
    layout.rules().map(|rule| rule.facts().version).fold(of_things, i64::max)
}
