//! Finds the room round a point of a drawing: its outline, its doors, and what stands in it.
//!
//! Every line is covered by boxes, and the room is made of what they leave free. So it lies inside the true walls,
//! however those slant or curve, and nothing depends on how lines are joined or ordered.

mod clues;
mod doors;
mod floor;
mod found;
mod grid;
mod names;
mod obstacles;
mod readings;
mod site;
mod skew;
mod swings;
#[cfg(test)]
mod tests;
mod things;
mod walls;

pub use clues::Clues;
pub use found::FoundRoom;
pub use readings::{Reading, find_rooms};
pub use site::Part;

use crate::layout::geometry::rect_set::TooIntricate;
use crate::layout::underlay::drawing::rect_in_metres;
use crate::layout::{Drawing, Frame, Length, Outline, Rect, X, Y};
use floor::{Floor, HAIR, Places};
use grid::{Cell, Grid};
use kurbo::Point;
use site::{Site, around};
use std::collections::BTreeMap;
use walls::Walls;

/// In metres: from a wide door to a gate. Each is tried while the room is still open.
const GAPS: [f64; 5] = [1.2, 2.0, 3.0, 4.0, 5.0];
/// How far steps may stand off a slanted or curved wall. Finer ones are taken while they make few corners.
const STEPS: [f64; 5] = [0.05, 0.1, 0.2, 0.4, 0.8];
const FEW_CORNERS: usize = 120;
const RECESS_DEPTHS: [f64; 3] = [4.0, 16.0, 64.0];
const NARROWEST_FLOOR: f64 = 0.16;
/// No room reaches this far from a point in it.
const FARTHEST: f64 = 5000.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Search {
    /// In the drawing's numbers.
    pub at: Point,
    /// Openings up to this width are doorways.
    pub gap: Option<Length>,
    /// The direction of the room's x axis, in degrees. Without one, that of its walls.
    pub turn: Option<f64>,
    /// By their index, the strokes that the user has made walls or switched off.
    pub switched: BTreeMap<usize, bool>,
    /// The user has listed the layers that are shown, so their names do not count against them.
    pub has_chosen_layers: bool,
}

enum Miss {
    Open,
    Narrow,
    Intricate,
    Shape(String),
}

impl From<TooIntricate> for Miss {
    fn from(_: TooIntricate) -> Self {
        Self::Intricate
    }
}

/// How one tracing is made.
#[derive(Clone, Copy)]
struct Attempt {
    gap: f64,
    step: f64,
    /// Whether what stands free is walked round, however narrow the way past it.
    loosens: bool,
}

struct Tracer<'a> {
    site: Site<'a>,
    grid: Grid,
    at: Point,
    /// Of all that may be wall.
    bounds: kurbo::Rect,
}

const NO_FLOOR: &str = "there is no floor at this point; choose one farther from the lines, or check the scale";

/// A point on a wall stands for the room beside it, if there is just one.
fn trace(drawing: &Drawing, parts: &[Part], search: &Search) -> Result<FoundRoom, String> {
    trace_at(drawing, parts, search).or_else(|cause| {
        let step = NARROWEST_FLOOR / drawing.frame.scale.metres();
        let beside = [(step, step), (-step, -step)].into_iter().filter(|_| cause == NO_FLOOR);
        let mut rooms =
            beside.filter_map(|by| trace_at(drawing, parts, &Search { at: search.at + by, ..search.clone() }).ok());
        rooms.next().filter(|_| rooms.next().is_none()).ok_or(cause)
    })
}

fn trace_at(drawing: &Drawing, parts: &[Part], search: &Search) -> Result<FoundRoom, String> {
    let frame = Frame { origin: search.at, ..Frame::plain(drawing.frame.scale) };
    let mut site = Site { drawing: Drawing { frame, ..drawing.clone() }, parts, switched: &search.switched };
    site.drawing.frame = skew::aligned(&site, Point::ZERO, search.turn);
    let (frame, bounds) = (site.drawing.frame, site.bounds().ok_or("no layer with walls is switched on")?);
    let at = frame.room_from_drawing() * search.at;
    let tracer = Tracer { site, grid: Grid { grain: frame.grain() }, at, bounds };
    let gaps = search.gap.map_or(GAPS.into(), |gap| vec![gap.metres()]);
    let mut room = tracer.closing(&gaps).map_err(|miss| match miss {
        Miss::Open => format!(
            "this point is in no closed room, even with openings of {} closed; choose a point inside a room, close wider \
             gaps, or switch more layers on",
            tracer.text(gaps[gaps.len() - 1])
        ),
        Miss::Narrow => NO_FLOOR.to_owned(),
        Miss::Intricate => format!(
            "there are too many lines round this point; the limit is {} lines, or {} pieces once slanted ones are cut \
             into steps. Switch off layers that hold no walls",
            walls::MOST_LINES,
            walls::MOST_CELLS
        ),
        Miss::Shape(cause) => format!("the room's outline cannot be used: {cause}"),
    })?;
    if room.gap != tracer.rounded(gaps[0]) {
        let why = if room.gap.metres() < gaps[0] { "narrow" } else { "open otherwise" };
        room.notes
            .push(format!("Openings up to {} were closed, since the room is {why}", frame.unit().format(room.gap)));
    }
    if frame.turn != 0.0 && search.turn.is_none() {
        room.notes.push(format!("The drawing was turned by {:.2}° to make the walls level", -frame.turn));
    }
    if room.square_metres() < 3.0 {
        room.notes
            .push("That is small for a room. Check the unit, and switch off layers with tiles or furniture".to_owned());
    }
    Ok(room)
}

/// A rectangle round all that is shown.
pub fn whole(drawing: &Drawing) -> Result<FoundRoom, String> {
    let (frame, bounds) = (drawing.frame, drawing.bounds().ok_or("no layer is switched on")?);
    let size = bounds.size().map(|side| side.rounded_to(frame.grain()).clamp(frame.grain(), Length::LIMIT));
    let outline = Outline::new(Rect::at([Length::ZERO; 2], size).corners().into(), frame.unit())?;
    let (obstacles, doors, gap, reading, parts, notes) = Default::default();
    Ok(FoundRoom { frame: frame.starting_at(bounds.min), outline, obstacles, doors, gap, reading, parts, notes })
}

impl Tracer<'_> {
    fn rounded(&self, metres: f64) -> Length {
        self.grid.length(self.grid.quarters(metres))
    }

    fn text(&self, metres: f64) -> String {
        self.site.drawing.frame.unit().format(self.rounded(metres))
    }

    /// With the first of `gaps` that closes the room, or with less if the room itself is narrower.
    fn closing(&self, gaps: &[f64]) -> Result<FoundRoom, Miss> {
        let mut gap = gaps[0];
        let leaking = loop {
            match self.closed(gap) {
                Err(Miss::Narrow) if gap > NARROWEST_FLOOR => gap *= 0.75,
                Err(Miss::Open) => break Err(Miss::Open),
                Ok(room) if self.is_whole_sheet(&room) => break Ok(room),
                result => return result,
            }
        };
        let is_settled = |result: &Result<FoundRoom, Miss>| match result {
            Ok(room) => !self.is_whole_sheet(room),
            Err(miss) => !matches!(miss, Miss::Open | Miss::Narrow),
        };
        gaps[1..].iter().map(|&gap| self.closed(gap)).find(is_settled).unwrap_or(leaking)
    }

    /// Whether the floor has run out through a gate to the frame of the sheet. The building then stands in the room,
    /// round the point.
    fn is_whole_sheet(&self, room: &FoundRoom) -> bool {
        const SHORTEST_WALL: f64 = 3.0;
        let at = room.frame.room_from_drawing() * (self.site.drawing.frame.drawing_from_room() * self.at);
        let walls = || room.obstacles.iter().map(rect_in_metres).filter(|it| it.size().max_side() >= SHORTEST_WALL);
        let level = || walls().filter(|it| (it.y0..=it.y1).contains(&at.y));
        let upright = || walls().filter(|it| (it.x0..=it.x1).contains(&at.x));
        let sides = [
            level().any(|it| it.x1 < at.x),
            level().any(|it| it.x0 > at.x),
            upright().any(|it| it.y1 < at.y),
            upright().any(|it| it.y0 > at.y),
        ];
        let fills_sheet = rect_in_metres(&room.outline.bounds()).area() > 0.7 * self.bounds.area();
        fills_sheet && sides.into_iter().filter(|&is_walled| is_walled).count() >= 3
    }

    /// Piers between windows stand free, and yet may be all that closes a room.
    fn closed(&self, gap: f64) -> Result<FoundRoom, Miss> {
        match self.simplest(Attempt { gap, step: STEPS[0], loosens: true }) {
            Err(Miss::Open) => self.simplest(Attempt { gap, step: STEPS[0], loosens: false }),
            result => result,
        }
    }

    /// Every step is work for a solver, so steps grow while that spares many corners.
    fn simplest(&self, attempt: Attempt) -> Result<FoundRoom, Miss> {
        let corners = |room: &FoundRoom| room.outline.corners().len();
        let mut best = self.trace(attempt);
        for &step in &STEPS[1..] {
            let before = match &best {
                Ok(room) if corners(room) > FEW_CORNERS => corners(room),
                Err(Miss::Shape(_)) => usize::MAX,
                _ => break,
            };
            match self.trace(Attempt { step, ..attempt }) {
                Ok(room) if corners(&room) < before / 4 * 3 => best = Ok(room),
                Err(Miss::Shape(_)) => {}
                _ => break,
            }
        }
        best
    }

    /// Looks at ever more of the drawing, until the room ends within it.
    fn trace(&self, Attempt { gap, step, loosens }: Attempt) -> Result<FoundRoom, Miss> {
        let (grid, half) = (self.grid, (self.grid.quarters(gap) / 2).max(HAIR));
        let (mut window, mut depth) = (around(self.at, 12.0 + gap), RECESS_DEPTHS[0]);
        while self.bounds.contains(self.at) && window.width().max(window.height()) < 2.0 * FARTHEST {
            let walls = Walls::within(&self.site, window, |clusters, stroke| {
                loosens && clusters.is_loose(&self.site, stroke, self.at, gap > GAPS[0])
            })?;
            let cells = walls.cells(grid, gap, step)?;
            let places = Places::around(grid.point(self.at), half, &cells, grid.cell(window).grown(-half))?
                .ok_or(Miss::Narrow)?;
            let (swept, needed) = (places.bounds(), places.bounds().grown(grid.quarters(depth)));
            if !grid.cell(self.bounds).grown(HAIR).holds(&swept) {
                break;
            }
            if grid.cell(window).holds(&needed) {
                let floor = places.floor(&cells, needed, |recess| walls.has_door_in(recess, grid))?;
                match RECESS_DEPTHS.into_iter().find(|&deeper| deeper > depth && floor.is_cut_short) {
                    Some(deeper) => depth = deeper,
                    None => return self.room(&floor, &walls, gap),
                }
            }
            let swept = rect_in_metres(&swept.map(|at| grid.length(at)));
            let margin = |side: f64| side / 2.0 + depth + 1.0;
            window = window.union(swept.inflate(margin(swept.width()), margin(swept.height())));
        }
        Err(Miss::Open)
    }

    fn room(&self, floor: &Floor, walls: &Walls, gap: f64) -> Result<FoundRoom, Miss> {
        let (grid, frame) = (self.grid, self.site.drawing.frame);
        let shape = floor.shape(grid.quarters(NARROWEST_FLOOR / 2.0))?;
        let corner = shape.bounds().min;
        let in_room = |cell: Cell| cell.moved(corner.map(|at| -at)).map(|at| grid.length(at));
        let sorted = |mut cells: Vec<Cell>| {
            cells.sort_by_key(|cell| (cell.min[Y], cell.min[X]));
            cells.into_iter().map(in_room).collect()
        };
        let corners = shape.loops().pop().ok_or(Miss::Narrow)?.into_iter().map(|at| in_room(Rect::point(at)).min);
        let has_marks = walls.marks.iter().any(|&mark| shape.touches(&Rect::point(grid.point(mark))));
        let mut doors = doors::find(&shape, &walls.swings, &floor.openings, grid);
        doors.retain(|door| shape.rects().any(|cell| cell.overlaps(door)));
        let mut islands = floor.islands(&shape)?;
        islands.extend(things::standing_in(&shape, &walls.things, grid)?);
        Ok(FoundRoom {
            frame: frame.starting_at(corner.map(|at| grid.length(at))),
            outline: Outline::new(corners.collect(), frame.unit()).map_err(Miss::Shape)?,
            obstacles: sorted(islands.iter().flat_map(|it| obstacles::covering(it, grid)).collect()),
            doors: sorted(doors),
            gap: self.rounded(gap),
            reading: None,
            parts: self.site.parts.to_vec(),
            notes: Vec::from_iter(
                has_marks.then(|| "Ticks, crosses and other small loose lines were passed over".to_owned()),
            ),
        })
    }
}
