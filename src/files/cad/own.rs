//! A DXF that Elbowroom wrote, as a layout again. Its lines decide, since it may have been edited in CAD; the
//! document that it carries adds what lines cannot say.

use super::model::{Model, Part, Shape};
use super::names::{self, AREA_LAYERS, BODIES, CLEARANCES, LABELS, LONGEST_NAME, MARK_LAYERS, ROOM};
use crate::files::document;
use crate::files::reading::text::{counted, excerpt, shortened};
use crate::files::reading::{limits, soundness};
use crate::layout::geometry::rect_set::hull;
use crate::layout::underlay::drawing::in_lengths;
use crate::layout::{AXES, Area, AreaKind, Footprint, Frame, Item, Layout, Length, Outline, Rect, Room, Rotation};
use crate::layout::{Target, Unit, X, Y};
use base64::prelude::{BASE64_STANDARD, Engine};
use kurbo::Point;
use std::collections::{BTreeSet, HashMap, HashSet, VecDeque};

/// Less than this is the rounding of coordinates, and no change.
const TOLERANCE: Length = Length::from_ticks(5_000_000);

/// A body or an area as it is drawn.
struct Drawn {
    /// `None` for an item.
    area: Option<(AreaKind, bool)>,
    name: Option<String>,
    body: Rect,
    envelope: Option<Rect>,
}

pub fn is_ours(model: &Model) -> bool {
    let has_layer = |name: &str| model.layers.iter().any(|layer| layer.name == name);
    [ROOM, BODIES, CLEARANCES, LABELS].into_iter().all(has_layer) && strokes_on(model, ROOM).count() == 1
}

fn strokes_on<'a>(model: &'a Model, layer: &'a str) -> impl Iterator<Item = &'a [Point]> {
    model.parts.iter().filter_map(move |part| match &part.shape {
        Shape::Stroke(points) if model.layers[part.layer].name == layer => Some(&points[..]),
        _ => None,
    })
}

pub fn read(model: &Model, notes: &mut Vec<String>) -> Result<Layout, String> {
    let carried = carried_document(model)?;
    let is_carried = carried.is_some();
    let unit = Unit::ALL.into_iter().find(|&unit| names::unit_code(unit) == model.unit).unwrap_or(Unit::None);
    let mut layout = carried.unwrap_or_else(|| Layout::new(unit, Length::ZERO, None));
    let (frame, grain) = match &layout.drawing {
        Some(drawing) => (drawing.frame, Length::from_ticks(1_000_000)),
        None => (Frame::plain(layout.unit.one()), Length::from_ticks(1000)),
    };
    let corners_in = |frame: Frame, points: &[Point]| -> Vec<[Length; 2]> {
        let room_from_drawing = frame.room_from_drawing();
        points.iter().map(|&point| in_lengths(room_from_drawing * point).map(|at| at.rounded_to(grain))).collect()
    };
    let walls = strokes_on(model, ROOM).next().unwrap_or_default();
    let corner = hull(corners_in(frame, walls).into_iter().map(Rect::point)).unwrap_or_default().min;
    let frame = if is_near(corner, [Length::ZERO; 2]) { frame } else { frame.starting_at(corner) };
    layout.drawing.iter_mut().for_each(|drawing| drawing.frame = frame);

    let drawn = drawn_things(model, |points| corners_in(frame, points))?;
    let relations = |layout: &Layout| [(layout.flows.len(), "flow"), (layout.rules().count(), "rule")];
    let carried = relations(&layout);
    let changes = usize::from(follow_walls(&mut layout, corners_in(frame, walls))?) + follow_things(&mut layout, drawn);
    if is_carried && changes > 0 {
        notes.push(format!("Took over {} made since the export", counted(changes, "change")));
    }
    if !is_carried {
        notes.push(
            "The record that held its flows, rules, turns and pins is gone, so only its shapes were read".to_owned(),
        );
    }
    for ((before, noun), (after, _)) in carried.into_iter().zip(relations(&layout)) {
        if after < before {
            notes.push(format!("Lost {} with what was deleted or renamed", counted(before - after, noun)));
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

/// Each body or area is followed by its clearance and its name.
fn drawn_things(model: &Model, corners: impl Fn(&[Point]) -> Vec<[Length; 2]>) -> Result<Vec<Drawn>, String> {
    let mut things: Vec<Drawn> = Vec::new();
    for part in &model.parts {
        let layer = model.layers[part.layer].name.as_str();
        let area = AREA_LAYERS.iter().find(|it| it.0 == layer).map(|&(_, kind, strict)| (kind, strict));
        match (&part.shape, things.last_mut()) {
            _ if MARK_LAYERS.contains(&layer) => {}
            (Shape::Label(text), Some(last)) if last.name.is_none() => last.name = Some(names::plain(text)),
            (Shape::Stroke(points), last) if area.is_some() || [BODIES, CLEARANCES].contains(&layer) => {
                let Some(rect) = rectangle(&corners(points)) else {
                    let Point { x, y } = points.first().copied().unwrap_or_default();
                    return Err(format!(
                        "the shape at {x:.3},{y:.3} on layer {layer} is no upright rectangle; redraw it, or move it to another layer"
                    ));
                };
                match last {
                    Some(last) if layer == CLEARANCES => last.envelope = last.envelope.or(Some(rect)),
                    None if layer == CLEARANCES => {}
                    _ => things.push(Drawn { area, name: None, body: rect, envelope: None }),
                }
            }
            _ => {}
        }
        limits::count(things.len(), limits::ITEMS + limits::AREAS, "items and areas")?;
    }
    match things.iter().find(|it| it.envelope.is_some_and(|envelope| !envelope.grown(TOLERANCE).holds(&it.body))) {
        Some(Drawn { name, .. }) => Err(format!(
            "`{}` lies outside its clearance; move the two together",
            excerpt(name.as_deref().unwrap_or("A body"))
        )),
        None => Ok(things),
    }
}

fn rectangle(corners: &[[Length; 2]]) -> Option<Rect> {
    let rect = hull(corners.iter().copied().map(Rect::point))?;
    let has_area = rect.size().iter().all(|side| side.is_positive());
    let is_drawn = |corner: &[Length; 2]| corners.iter().any(|drawn| is_near(*drawn, *corner));
    (has_area && corners.len() <= 5 && rect.corners().iter().all(is_drawn)).then_some(rect)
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

/// Returns how many things were moved, resized, added or removed.
fn follow_things(layout: &mut Layout, drawn: Vec<Drawn>) -> usize {
    let mut waiting: HashMap<_, VecDeque<Target>> = HashMap::new();
    for target in layout.targets().filter(|&target| layout.body(target).is_some()) {
        let kind = if let Target::Area(kind, _) = target { Some(kind) } else { None };
        let name = shortened(layout.name(target), LONGEST_NAME).trim().to_owned();
        waiting.entry((kind, name)).or_default().push_back(target);
    }
    let mut taken: HashSet<String> = layout.named().map(|target| layout.name(target).to_owned()).collect();
    let mut changes = 0;
    for thing in drawn {
        let (kind, name) = (thing.area.map(|it| it.0), thing.name.as_deref().unwrap_or_default().trim());
        let known = waiting.get_mut(&(kind, name.to_owned())).and_then(VecDeque::pop_front);
        let target = known.unwrap_or_else(|| add(layout, kind, name, &mut taken));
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
    let gone: BTreeSet<Target> = waiting.into_values().flatten().collect();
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
