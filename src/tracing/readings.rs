//! Which lines are walls is seldom certain. So a room is traced under a few readings, and the likeliest comes first.

use super::clues::{parallels, sample};
use super::names::Role;
use super::site::{Part, around};
use super::{FoundRoom, Search, trace};
use crate::layout::Drawing;
use crate::layout::underlay::drawing::rect_in_metres;
use crate::layout::underlay::linework::{Layer, Manner, clipped};
use kurbo::Line;
use std::collections::BTreeSet;

/// Two tracings have found one room if their areas differ by less than this share, or than a door's swing.
const SAME_AREA: f64 = 0.01;
const SWING_AREA: f64 = 1.0;
const SMALLEST_ALTERNATIVE: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// By their layers' names, or as parallel pairs.
    KnownWalls,
    /// All but furniture, and what is overhead or on paper only.
    PossibleWalls,
    EveryLine,
}

impl Reading {
    pub fn title(self) -> &'static str {
        match self {
            Self::KnownWalls => "within clear walls",
            Self::PossibleWalls => "within possible walls",
            Self::EveryLine => "within every line",
        }
    }

    fn part(self, role: Role, manner: Manner) -> Part {
        match (self, role) {
            _ if manner == Manner::Annotation => Part::None,
            (Self::EveryLine, _) | (_, Role::Wall | Role::Door) => Part::Wall,
            (Self::PossibleWalls, Role::Mixed | Role::Unknown) if manner == Manner::Filled => Part::WallIfSlim,
            (Self::PossibleWalls, Role::Mixed | Role::Unknown) => Part::Wall,
            (_, Role::Mixed | Role::Unknown) => Part::ThingIfSmall,
            (_, Role::Furniture) => Part::Thing,
            (_, Role::Aside) => Part::None,
        }
    }
}

/// The rooms that differ, with the likeliest first. There is at least one.
pub fn find_rooms(drawing: &Drawing, search: &Search) -> Result<Vec<FoundRoom>, String> {
    let roles = roles_near(drawing, search);
    let (mut tried, mut rooms, mut failure) = (Vec::new(), Vec::<FoundRoom>::new(), None);
    for reading in [Reading::KnownWalls, Reading::PossibleWalls, Reading::EveryLine] {
        let layers = roles.iter().zip(&drawing.lines.layers).zip(&drawing.shown);
        let part = |((&role, layer), &shown): ((&Role, &Layer), &bool)| {
            if shown { reading.part(role, layer.manner) } else { Part::None }
        };
        let parts: Vec<Part> = layers.map(part).collect();
        if tried.contains(&parts) {
            continue;
        }
        match with_doors(drawing, &roles, &parts, search) {
            Ok(room) => admit(&mut rooms, FoundRoom { reading: Some(reading), ..room }),
            // The reading that takes the most for walls knows best why there is no room, short of every line.
            Err(cause) if reading != Reading::EveryLine || tried.len() < 2 => failure = Some(cause),
            Err(_) => {}
        }
        tried.push(parts);
    }
    rooms.iter_mut().for_each(|room| room.notes.extend(note_on_passed_over(drawing, room)));
    failure.filter(|_| rooms.is_empty()).map_or(Ok(rooms), Err)
}

fn are_one(a: &FoundRoom, b: &FoundRoom) -> bool {
    (a.square_metres() - b.square_metres()).abs() < SWING_AREA.max(SAME_AREA * a.square_metres())
}

/// `room` takes more lines for walls than those before it.
fn admit(rooms: &mut Vec<FoundRoom>, room: FoundRoom) {
    let may_lead = room.reading != Some(Reading::EveryLine);
    match rooms.iter().position(|known| are_one(known, &room)) {
        // A line that may be a wall counts, so long as it hides no door.
        Some(same) if may_lead && rooms[same].doors.len() == room.doors.len() => rooms[same] = room,
        // A wide opening with a line across it is more often a window or a wall than a gate.
        _ if may_lead && rooms.first().is_some_and(|first| room.gap < first.gap && first.has_gates()) => {
            rooms.insert(0, room);
        }
        Some(_) => {}
        None if rooms.is_empty() || room.square_metres() >= SMALLEST_ALTERNATIVE => rooms.push(room),
        None => {}
    }
}

/// A roller door is drawn as a line across its opening, and a leaf may stick into the room. Both look like wall. So the
/// room is also traced with the layers of doors giving swings only, and that counts if it is the same room.
fn with_doors(drawing: &Drawing, roles: &[Role], parts: &[Part], search: &Search) -> Result<FoundRoom, String> {
    let shut = trace(drawing, parts, search);
    let swung =
        |(&part, &role): (&Part, &Role)| if role == Role::Door && part == Part::Wall { Part::Swing } else { part };
    let opened: Vec<Part> = parts.iter().zip(roles).map(swung).collect();
    let Some(room) = shut.as_ref().ok().filter(|_| opened != parts) else { return shut };
    let is_better = |other: &FoundRoom| {
        are_one(room, other) && other.doors.len() >= room.doors.len() && other.obstacles.len() <= room.obstacles.len()
    };
    trace(drawing, &opened, search).ok().filter(is_better).map_or(shut, Ok)
}

/// A layer whose name says nothing holds walls if, near the point, most of its long lines run in pairs.
fn roles_near(drawing: &Drawing, search: &Search) -> Vec<Role> {
    // In metres.
    const REACH: f64 = 30.0;
    const SHORTEST: f64 = 1.0;
    const THICKNESSES: [f64; 2] = [0.05, 0.55];
    let (lines, metre) = (&drawing.lines, 1.0 / drawing.frame.scale.metres());
    let mut roles = Role::of(&lines.layers);
    for (role, layer) in roles.iter_mut().zip(&lines.layers).filter(|_| search.has_chosen_layers) {
        *role = if layer.manner == Manner::Plain && *role != Role::Door { Role::Wall } else { *role };
    }
    let mut long = vec![Vec::<Line>::new(); roles.len()];
    for (_, stroke) in lines.near(around(search.at, REACH * metre)).filter(|it| roles[it.1.layer] == Role::Unknown) {
        long[stroke.layer].extend(stroke.lines().filter(|line| line.length() >= SHORTEST * metre));
    }
    for (layer, long) in long.into_iter().enumerate() {
        let mut balance = 0.0;
        for line in sample(long) {
            // The treads of a stair have parallels on both sides.
            let [left, right] = parallels(lines, layer, line, THICKNESSES.map(|it| it * metre));
            balance += line.length() * if left.is_some() != right.is_some() { 1.0 } else { -1.5 };
        }
        if balance > 0.0 {
            roles[layer] = Role::Wall;
        }
    }
    roles
}

/// Names the layers that have lines within the room, and were not taken for anything.
fn note_on_passed_over(drawing: &Drawing, room: &FoundRoom) -> Option<String> {
    const MOST_NAMED: usize = 6;
    let inside = rect_in_metres(&room.outline.bounds()).inflate(-0.1, -0.1);
    let placed = Drawing { frame: room.frame, ..drawing.clone() };
    let (room_from_drawing, mut layers) = (room.frame.room_from_drawing(), BTreeSet::new());
    for (_, stroke) in placed.strokes_near(inside) {
        let is_passed_over = matches!(room.parts[stroke.layer], Part::None | Part::ThingIfSmall)
            && drawing.lines.layers[stroke.layer].manner != Manner::Annotation;
        if is_passed_over
            && !layers.contains(&stroke.layer)
            && stroke.lines().any(|line| clipped(room_from_drawing * line, inside).is_some())
        {
            layers.insert(stroke.layer);
        }
    }
    let titles: Vec<String> =
        layers.iter().take(MOST_NAMED).map(|&layer| drawing.lines.layers[layer].title()).collect();
    let more =
        if layers.len() > MOST_NAMED { format!(" and {} more", layers.len() - MOST_NAMED) } else { String::new() };
    (!titles.is_empty()).then(|| format!("Not taken for walls: the lines on {}{more}", titles.join(", ")))
}
