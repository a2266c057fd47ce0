//! A DXF that Elbowroom wrote, as a layout again. Its lines decide, since it may have been edited in CAD; the
//! document that it carries adds what lines cannot say.

mod drawn;

use super::model::{Model, Part, Shape};
use super::names::{self, AREA_LAYERS, BODIES, CLEARANCES, LABELS, LONGEST_NAME, MARK_LAYERS, ROOM};
use super::space::in_plan;
use super::units::UNITS;
use crate::files::document;
use crate::files::reading::soundness;
use crate::files::reading::text::{counted, shortened};
use crate::layout::geometry::rect_set::hull;
use crate::layout::underlay::drawing::in_lengths;
use crate::layout::underlay::linework::bounds_of;
use crate::layout::{AXES, Area, AreaKind, Footprint, Frame, Item, Layout, Length, Outline, Rect, Room, Rotation};
use crate::layout::{Target, Unit, X, Y};
use base64::prelude::{BASE64_STANDARD, Engine};
use drawn::Drawn;
use kurbo::Point;
use std::collections::{BTreeSet, HashMap, HashSet, VecDeque};

/// Less than this is the rounding of coordinates, and no change.
const TOLERANCE: Length = Length::from_ticks(5_000_000);

/// Purging in CAD removes the layers that hold nothing.
pub fn is_ours(model: &Model) -> bool {
    let has_layer = |name: &str| model.layers.iter().any(|layer| layer.name == name);
    let is_marked = !model.document.is_empty() || [BODIES, LABELS].into_iter().all(has_layer);
    is_marked && strokes_on(model, ROOM).count() == 1
}

fn strokes_on<'a>(model: &'a Model, layer: &'a str) -> impl Iterator<Item = Vec<Point>> {
    model.parts.iter().filter_map(move |part| match &part.shape {
        Shape::Stroke(points) if model.layers[part.layer].name == layer => {
            Some(points.iter().copied().map(in_plan).collect())
        }
        _ => None,
    })
}

/// The factor by which CAD has multiplied all numbers, to put the drawing in another unit. The room's size tells it,
/// and the header does where the room was changed too.
fn conversion(layout: &Layout, frame: Frame, walls: &[Point], stated: u8) -> Option<f64> {
    let exported = layout.drawing.as_ref().map_or(names::unit_code(layout.unit), |it| it.stated_unit);
    let in_room: Vec<Point> = walls.iter().map(|&point| frame.room_from_drawing() * point).collect();
    let by_room = bounds_of(&in_room).width() / layout.room.width.metres();
    let by_header = names::unit_length(exported).zip(names::unit_length(stated)).map(|(old, new)| old.ratio(new));
    let mut between_units = UNITS.iter().flat_map(|old| UNITS.map(|new| old.one().ratio(new.one())));
    let exact = between_units.find(|factor| (by_room / factor - 1.0).abs() < 1e-6);
    exact.or(by_header.filter(|factor| (by_room / factor).ln().abs() < by_room.ln().abs())).filter(|&it| it != 1.0)
}

pub fn read(model: &Model, notes: &mut Vec<String>) -> Result<Layout, String> {
    if let Some(fault) = &model.first_fault {
        return Err(fault.clone());
    }
    let carried = carried_document(model)?;
    let is_carried = carried.is_some();
    let unit = Unit::ALL.into_iter().find(|&unit| names::unit_code(unit) == model.unit).unwrap_or(Unit::None);
    let mut layout = carried.unwrap_or_else(|| Layout::new(unit, Length::ZERO, None));
    let (mut frame, grain) = match &layout.drawing {
        Some(drawing) => (drawing.frame, Length::from_ticks(1_000_000)),
        None => (Frame::plain(layout.unit.one()), Length::from_ticks(1000)),
    };
    let walls = &strokes_on(model, ROOM).next().unwrap_or_default();
    if let Some(factor) = is_carried.then(|| conversion(&layout, frame, walls, model.unit)).flatten() {
        frame.scale = Length::from_metres(frame.scale.metres() / factor);
        frame.origin = (frame.origin.to_vec2() * factor).to_point();
        layout.drawing.iter_mut().for_each(|drawing| drawing.stated_unit = model.unit);
        notes.push(format!(
            "The file was put into another unit since the export: 1 in it is now {}",
            Unit::Mm.format(frame.scale)
        ));
    }
    let corners_in = |frame: Frame, points: &[Point]| -> Vec<[Length; 2]> {
        let room_from_drawing = frame.room_from_drawing();
        points.iter().map(|&point| in_lengths(room_from_drawing * point).map(|at| at.rounded_to(grain))).collect()
    };
    let corner = hull(corners_in(frame, walls).into_iter().map(Rect::point)).unwrap_or_default().min;
    let frame = if is_near(corner, [Length::ZERO; 2]) { frame } else { frame.starting_at(corner) };
    layout.drawing.iter_mut().for_each(|drawing| drawing.frame = frame);

    let drawn = drawn::things(model, |points| corners_in(frame, points))?;
    let relations = |layout: &Layout| [(layout.flows.len(), "flow"), (layout.rules().count(), "rule")];
    let carried = relations(&layout);
    let changes = usize::from(follow_walls(&mut layout, corners_in(frame, walls))?) + follow_things(&mut layout, drawn);
    if is_carried && changes > 0 {
        notes.push(format!("Took over {} made since the export", counted(changes, "change")));
    }
    if !is_carried {
        let size = layout.unit.format_size(layout.floor().size());
        notes.push(format!(
            "The record that held its flows, rules, turns, pins and scale is gone, so only its shapes were read. \
             In the unit that the file states, the room measures {size}; check that"
        ));
    }
    for ((before, noun), (after, _)) in carried.into_iter().zip(relations(&layout)) {
        if after < before {
            notes.push(format!("Lost {} with what was deleted", counted(before - after, noun)));
        }
    }
    let is_foreign = |part: &&Part| {
        let areas = AREA_LAYERS.into_iter().map(|it| it.0);
        let mut own = [ROOM, BODIES, CLEARANCES, LABELS].into_iter().chain(areas).chain(MARK_LAYERS);
        matches!(part.shape, Shape::Insert(_)) || !own.any(|name| name == model.layers[part.layer].name)
    };
    let foreign = model.parts.iter().filter(is_foreign).count();
    notes.extend((foreign > 0).then(|| format!("Left out {} in blocks or on other layers", counted(foreign, "shape"))));
    soundness::require(&layout).map(|()| layout)
}

fn carried_document(model: &Model) -> Result<Option<Layout>, String> {
    let read = || {
        let bytes = BASE64_STANDARD.decode(&model.document).map_err(|error| error.to_string())?;
        document::read(&String::from_utf8_lossy(&bytes))
    };
    (!model.document.is_empty())
        .then(read)
        .transpose()
        .map_err(|cause| format!("the layout in it cannot be read: {cause}"))
}

fn is_near(a: [Length; 2], b: [Length; 2]) -> bool {
    AXES.iter().all(|&s| (a[s] - b[s]).abs() < TOLERANCE)
}

fn is_alike(a: &Rect, b: &Rect) -> bool {
    is_near(a.min, b.min) && is_near(a.max, b.max)
}

/// Returns whether they differ from the document's.
fn follow_walls(layout: &mut Layout, corners: Vec<[Length; 2]>) -> Result<bool, String> {
    let outline =
        Outline::new(corners, layout.unit).map_err(|cause| format!("the outline on layer {ROOM}: {cause}"))?;
    let (drawn, [width, height]) = (outline.corners(), outline.bounds().max);
    let is_same = match (&layout.outline, layout.room.height) {
        (Some(own), _) => {
            own.corners().len() == drawn.len() && own.corners().iter().zip(drawn).all(|(a, b)| is_near(*a, *b))
        }
        (None, own) => drawn.len() == 4 && is_near([layout.room.width, own.unwrap_or(height)], [width, height]),
    };
    if !is_same {
        layout.room = Room { width, height: Some(height) };
        layout.outline = Some(outline).filter(|outline| outline.corners().len() > 4);
    }
    Ok(!is_same)
}

fn kind_of(target: Target) -> Option<AreaKind> {
    if let Target::Area(kind, _) = target { Some(kind) } else { None }
}

/// The layout's thing that each drawn one is: by its name, or else by its place, or else by a size that is its alone.
/// The others are gone.
fn identify(layout: &Layout, drawn: &[Drawn]) -> (Vec<Option<Target>>, BTreeSet<Target>) {
    /// Among more things that lost their names, none is looked for by its shape.
    const MOST_UNNAMED: usize = 2000;
    let mut waiting: HashMap<_, VecDeque<Target>> = HashMap::new();
    for target in layout.targets().filter(|&target| layout.body(target).is_some()) {
        let name = shortened(layout.name(target), LONGEST_NAME).trim().to_owned();
        waiting.entry((kind_of(target), name)).or_default().push_back(target);
    }
    let by_name = |thing: &Drawn| waiting.get_mut(&(thing.kind(), thing.name.clone())).and_then(VecDeque::pop_front);
    let mut known: Vec<Option<Target>> = drawn.iter().map(by_name).collect();
    let mut left: BTreeSet<Target> = waiting.into_values().flatten().collect();
    if left.len() > MOST_UNNAMED {
        return (known, left);
    }
    let tests: [fn(&Rect, &Rect) -> bool; 2] = [is_alike, |a, b| is_near(a.size(), b.size())];
    for is_same in tests {
        for (thing, known) in drawn.iter().zip(&mut known).filter(|(_, known)| known.is_none()) {
            let suits = |target: &&Target| {
                kind_of(**target) == thing.kind() && layout.body(**target).is_some_and(|it| is_same(&it, &thing.body))
            };
            if let [&only] = left.iter().filter(suits).take(2).collect::<Vec<_>>()[..] {
                *known = left.take(&only);
            }
        }
    }
    (known, left)
}

/// Returns how many things were renamed, moved, resized, added or removed.
fn follow_things(layout: &mut Layout, drawn: Vec<Drawn>) -> usize {
    let (known, gone) = identify(layout, &drawn);
    let mut taken: HashSet<String> = layout.named().map(|target| layout.name(target).to_owned()).collect();
    let mut changes = 0;
    for (thing, known) in drawn.into_iter().zip(known) {
        let target = known.unwrap_or_else(|| add(layout, thing.kind(), &thing.name, &mut taken));
        let is_renamed = known.is_some() && shortened(layout.name(target), LONGEST_NAME).trim() != thing.name;
        if is_renamed && !thing.name.is_empty() && taken.insert(thing.name.clone()) {
            match target {
                Target::Item(index) => layout.items[index].name.clone_from(&thing.name),
                Target::Area(kind, index) => layout.areas_mut(kind)[index].name.clone_from(&thing.name),
                Target::Group(_) => {}
            }
            changes += 1;
        }
        changes += usize::from(match target {
            Target::Item(index) => follow_item(&mut layout.items[index], &thing),
            Target::Area(kind, index) => {
                let area = &mut layout.areas_mut(kind)[index];
                let is_moved = !is_alike(&area.rect, &thing.body);
                area.strict = thing.area.is_some_and(|it| it.1);
                area.rect = if is_moved { thing.body } else { area.rect };
                is_moved
            }
            Target::Group(_) => false,
        });
    }
    layout.remove(&gone);
    changes + gone.len()
}

fn add(layout: &mut Layout, kind: Option<AreaKind>, name: &str, taken: &mut HashSet<String>) -> Target {
    let stem = if name.is_empty() { kind.map_or("Machine", AreaKind::noun) } else { name };
    let numbers = 2.max(taken.len().saturating_sub(100))..;
    let mut names = std::iter::once(stem.to_owned()).chain(numbers.map(|number| format!("{stem} {number}")));
    let name = names.find(|name| taken.insert(name.clone())).unwrap_or_default();
    match kind {
        Some(kind) => {
            layout.areas_mut(kind).push(Area::drawn(kind, name, Rect::default()));
            Target::Area(kind, layout.areas(kind).len() - 1)
        }
        None => {
            layout.items.push(Item::new(name, Footprint::default()));
            Target::Item(layout.items.len() - 1)
        }
    }
}

/// Returns whether it changed. It is turned if that explains its new shape, and else resized.
fn follow_item(item: &mut Item, drawn: &Drawn) -> bool {
    let (body, envelope) = (drawn.body, drawn.envelope.unwrap_or(drawn.body).union(&drawn.body));
    let fits = |footprint: Footprint, corner| {
        is_alike(&footprint.body(corner), &body) && is_alike(&footprint.envelope(corner), &envelope)
    };
    if item.position.is_some_and(|corner| fits(item.standing(), corner)) {
        return false;
    }
    let mut turns = Rotation::ALL.into_iter().map(|by| item.rotation.then(by));
    match turns.find(|&rotation| fits(item.footprint.turned(rotation), body.min)) {
        Some(rotation) => item.rotation = rotation,
        None => {
            let [low, high] =
                [(envelope.min, body.min), (body.max, envelope.max)].map(|(from, to)| [X, Y].map(|s| to[s] - from[s]));
            item.footprint = Footprint { size: body.size(), low, high }.turned(item.rotation.inverse());
        }
    }
    item.position = Some(body.min);
    true
}
