//! Finds the room round a point of a drawing: its outline, its doors, and what stands in it.
//!
//! Every line is covered by boxes, and the room is made of what they leave free. So it lies inside the true walls,
//! however those slant or curve, and nothing depends on how lines are joined or ordered.

mod doors;
mod floor;
mod found;
mod grid;
mod obstacles;
mod site;
mod skew;
mod swings;
#[cfg(test)]
mod tests;
mod walls;

pub use found::FoundRoom;

use crate::layout::geometry::rect_set::TooIntricate;
use crate::layout::underlay::drawing::rect_in_metres;
use crate::layout::{Drawing, Frame, Length, Outline, Rect, X, Y};
use floor::{Floor, HAIR, Places};
use grid::{Cell, Grid};
use kurbo::Point;
use site::{Site, around};
use walls::Walls;

/// In metres: from a wide door to a gate. Each is tried while the room is still open.
const GAPS: [f64; 5] = [1.2, 2.0, 3.0, 4.0, 5.0];
/// How far steps may stand off a slanted or curved wall. Finer ones are taken while they make few corners.
const STEPS: [f64; 5] = [0.05, 0.1, 0.2, 0.4, 0.8];
const FEW_CORNERS: usize = 120;
const RECESS_DEPTHS: [f64; 3] = [4.0, 16.0, 64.0];
/// Two tracings whose areas differ by less than this share have found one room.
const SAME_AREA: f64 = 0.01;
const NARROWEST_FLOOR: f64 = 0.16;
/// No room reaches this far from a point in it.
const FARTHEST: f64 = 5000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Search {
    /// In the drawing's numbers.
    pub at: Point,
    /// Openings up to this width are doorways.
    pub gap: Option<Length>,
    /// The direction of the room's x axis, in degrees. Without one, that of its walls.
    pub turn: Option<f64>,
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

struct Tracer {
    site: Site,
    grid: Grid,
    at: Point,
    /// Of all that may be wall.
    bounds: kurbo::Rect,
}

/// A roller door is drawn as a line across its opening, which looks like wall. So the room is also traced without the
/// layers of doors, and that counts if it is the same room with more doors.
pub fn find_room(drawing: &Drawing, search: &Search) -> Result<FoundRoom, String> {
    let room = trace(drawing, search)?;
    let shown = drawing.shown.iter().zip(&drawing.lines.layers).map(|(&shown, layer)| shown && !layer.is_of_doors());
    let opened = Some(Drawing { shown: shown.collect(), ..drawing.clone() }).filter(|it| it.shown != drawing.shown);
    let is_better = |other: &FoundRoom| {
        let is_same = (other.square_metres() / room.square_metres() - 1.0).abs() < SAME_AREA;
        is_same && other.doors.len() > room.doors.len() && other.obstacles.len() == room.obstacles.len()
    };
    Ok(opened.and_then(|opened| trace(&opened, search).ok()).filter(is_better).unwrap_or(room))
}

fn trace(drawing: &Drawing, search: &Search) -> Result<FoundRoom, String> {
    let mut site = Site::new(drawing);
    site.drawing.frame = Frame { origin: search.at, ..Frame::plain(drawing.frame.scale) };
    site.drawing.frame = skew::aligned(&site, Point::ZERO, search.turn);
    let (frame, bounds) = (site.drawing.frame, site.drawing.bounds().ok_or("no layer with walls is switched on")?);
    let at = frame.room_from_drawing() * search.at;
    let tracer = Tracer { site, grid: Grid { grain: frame.grain() }, at, bounds: rect_in_metres(&bounds) };
    let gaps = search.gap.map_or(GAPS.into(), |gap| vec![gap.metres()]);
    let mut room = tracer.closing(&gaps).map_err(|miss| match miss {
        Miss::Open => format!(
            "this point is in no closed room, even with openings of {} closed; choose a point inside a room, close wider \
             gaps, or switch more layers on",
            tracer.text(gaps[gaps.len() - 1])
        ),
        Miss::Narrow => "there is no floor at this point; choose one farther from the lines, or check the unit".to_owned(),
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
    let (obstacles, doors, notes) = Default::default();
    Ok(FoundRoom { frame: frame.starting_at(bounds.min), outline, obstacles, doors, gap: Length::ZERO, notes })
}

impl Tracer {
    fn rounded(&self, metres: f64) -> Length {
        self.grid.length(self.grid.quarters(metres))
    }

    fn text(&self, metres: f64) -> String {
        self.site.drawing.frame.unit().format(self.rounded(metres))
    }

    /// With the first of `gaps` that closes the room, or with less if the room itself is narrower.
    fn closing(&self, gaps: &[f64]) -> Result<FoundRoom, Miss> {
        let mut gap = gaps[0];
        loop {
            match self.simplest(gap) {
                Err(Miss::Narrow) if gap > NARROWEST_FLOOR => gap *= 0.75,
                Err(Miss::Open) => break,
                result => return result,
            }
        }
        let mut wider = gaps[1..].iter().map(|&gap| self.simplest(gap));
        wider.find(|result| !matches!(result, Err(Miss::Open | Miss::Narrow))).unwrap_or(Err(Miss::Open))
    }

    /// Every step is work for a solver, so steps grow while that spares many corners.
    fn simplest(&self, gap: f64) -> Result<FoundRoom, Miss> {
        let corners = |room: &FoundRoom| room.outline.corners().len();
        let mut best = self.trace(gap, STEPS[0]);
        for &step in &STEPS[1..] {
            let before = match &best {
                Ok(room) if corners(room) > FEW_CORNERS => corners(room),
                Err(Miss::Shape(_)) => usize::MAX,
                _ => break,
            };
            match self.trace(gap, step) {
                Ok(room) if corners(&room) < before / 4 * 3 => best = Ok(room),
                Err(Miss::Shape(_)) => {}
                _ => break,
            }
        }
        best
    }

    /// Looks at ever more of the drawing, until the room ends within it.
    fn trace(&self, gap: f64, step: f64) -> Result<FoundRoom, Miss> {
        let (grid, half) = (self.grid, (self.grid.quarters(gap) / 2).max(HAIR));
        let (mut window, mut depth) = (around(self.at, 12.0 + gap), RECESS_DEPTHS[0]);
        while self.bounds.contains(self.at) && window.width().max(window.height()) < 2.0 * FARTHEST {
            let walls = Walls::within(&self.site, window)?;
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
        Ok(FoundRoom {
            frame: frame.starting_at(corner.map(|at| grid.length(at))),
            outline: Outline::new(corners.collect(), frame.unit()).map_err(Miss::Shape)?,
            obstacles: sorted(floor.islands(&shape)?.iter().flat_map(|it| obstacles::covering(it, grid)).collect()),
            doors: sorted(doors),
            gap: self.rounded(gap),
            notes: Vec::from_iter(
                has_marks.then(|| "Ticks, crosses and other small loose lines were passed over".to_owned()),
            ),
        })
    }
}
