//! The lines that may be walls, in metres.

use crate::layout::Drawing;
use crate::layout::underlay::linework::{Manner, Stroke, bounds_of, clipped, lines_through};
use kurbo::{Line, ParamCurveNearest, Point, Rect};
use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

/// A line by its stroke and its place in that.
pub type LineId = (usize, usize);

/// In metres. A larger fill is a floor's tint, and a larger shape of no known kind is a room's outline.
const THICKEST_FILL: f64 = 0.6;
const LARGEST_UNKNOWN_THING: f64 = 3.0;

/// What a layer's lines are taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Wall,
    WallIfSlim,
    /// They may show a door's swing, and stop nothing.
    Swing,
    /// They stand in the room, and do not bound it.
    Thing,
    ThingIfSmall,
    None,
}

/// Walls and doors.
pub const BUILT: &[Part] = &[Part::Wall, Part::Swing];

pub struct Site<'a> {
    pub drawing: Drawing,
    /// For each layer.
    pub parts: &'a [Part],
    pub switched: &'a BTreeMap<usize, bool>,
}

impl Part {
    /// `Wall`, `Swing`, `Thing` or `None`, for one stroke of a layer with this part.
    pub fn of_stroke(self, drawing: &Drawing, stroke: &Stroke) -> Self {
        let metres = drawing.frame.scale.metres();
        let is_slim = || {
            let from_start = |line: Line| (line.p0 - stroke.points[0]).cross(line.p1 - stroke.points[0]);
            let twice_area = stroke.lines().map(from_start).sum::<f64>().abs();
            let perimeter: f64 = stroke.lines().map(|line| line.length()).sum();
            drawing.lines.layers[stroke.layer].manner != Manner::Filled
                || twice_area / perimeter * metres <= THICKEST_FILL
        };
        let is_small = || bounds_of(&stroke.points).size().max_side() * metres <= LARGEST_UNKNOWN_THING;
        match self {
            Self::WallIfSlim if is_slim() => Self::Wall,
            Self::ThingIfSmall if is_small() && is_slim() => Self::Thing,
            Self::WallIfSlim | Self::ThingIfSmall => Self::None,
            plain => plain,
        }
    }
}

impl Site<'_> {
    pub fn part(&self, index: usize) -> Part {
        let stroke = &self.drawing.lines.strokes()[index];
        match self.switched.get(&index) {
            Some(true) => Part::Wall,
            Some(false) => Part::None,
            None => self.parts[stroke.layer].of_stroke(&self.drawing, stroke),
        }
    }

    /// Of all that may be wall, in the room's coordinates.
    pub fn bounds(&self) -> Option<Rect> {
        let lines = &self.drawing.lines;
        let of_layers = lines.bounds(|layer| matches!(self.parts[layer], Part::Wall | Part::WallIfSlim));
        let switched_on =
            self.switched.iter().filter(|it| *it.1).map(|(&it, _)| bounds_of(&lines.strokes()[it].points));
        let all = of_layers.into_iter().chain(switched_on).reduce(|all, one| all.union(one))?;
        Some(self.drawing.frame.room_from_drawing().transform_rect_bbox(all))
    }

    fn near(&self, window: Rect, parts: &'static [Part]) -> impl Iterator<Item = (usize, &Stroke)> {
        self.drawing.strokes_near(window).filter(|(index, _)| parts.contains(&self.part(*index)))
    }

    /// Each stroke of these parts that may meet a window, whole, with its index.
    pub fn strokes(&self, window: Rect, parts: &'static [Part]) -> impl Iterator<Item = (usize, Vec<Point>)> {
        let room_from_drawing = self.drawing.frame.room_from_drawing();
        let in_room = move |points: &[Point]| points.iter().map(|&point| room_from_drawing * point).collect();
        self.near(window, parts).map(move |(index, stroke)| (index, in_room(&stroke.points)))
    }

    /// Each line of a wall or a door that meets a window, whole.
    pub fn lines(&self, window: Rect) -> impl Iterator<Item = (LineId, Line)> {
        let room_from_drawing = self.drawing.frame.room_from_drawing();
        let lines = self.near(window, BUILT).flat_map(move |(index, stroke)| {
            stroke.lines().enumerate().map(move |(place, line)| ((index, place), room_from_drawing * line))
        });
        lines.filter(move |(_, line)| clipped(*line, window).is_some())
    }

    pub fn lines_within(&self, reach: f64, of: Point) -> impl Iterator<Item = (LineId, Line)> {
        self.lines(around(of, reach)).filter(move |(_, line)| distance(*line, of) <= reach)
    }

    /// A tick or a cross: small, and with both ends free of all lines but those that are `swung`.
    pub fn is_mark(&self, index: usize, points: &[Point], swung: &HashSet<LineId>) -> bool {
        const LARGEST: f64 = 0.2;
        const JOINED: f64 = 0.03;
        let (first, last) = (points[0], points[points.len() - 1]);
        let length: f64 = lines_through(points).map(|line| line.length()).sum();
        let is_free = |end: Point| self.lines_within(JOINED, end).all(|(id, _)| id.0 == index || swung.contains(&id));
        length < LARGEST && first.distance(last) > 0.9 * length && is_free(first) && is_free(last)
    }
}

pub fn around(centre: Point, reach: f64) -> Rect {
    Rect::from_center_size(centre, (2.0 * reach, 2.0 * reach))
}

pub fn distance(line: Line, point: Point) -> f64 {
    line.nearest(point, 0.0).distance_sq.sqrt()
}

/// The angle by which a stroke turns left at the point after `index`.
pub fn turn(points: &[Point], index: usize) -> f64 {
    let (before, after) = (points[index + 1] - points[index], points[index + 2] - points[index + 1]);
    before.cross(after).atan2(before.dot(after))
}

/// The stretches of a stroke's lines that bend gently and evenly one way, as an arc does.
pub fn curves(points: &[Point]) -> Vec<Range<usize>> {
    const FEWEST_LINES: usize = 3;
    let gentle = 0.05f64.to_radians()..25f64.to_radians();
    let bend = |index: usize| {
        let ratio = points[index].distance(points[index + 1]) / points[index + 1].distance(points[index + 2]);
        let turn = turn(points, index);
        (gentle.contains(&turn.abs()) && (0.2..5.0).contains(&ratio)).then_some(turn > 0.0)
    };
    let mut bends: Vec<Option<bool>> = (0..points.len().saturating_sub(2)).map(bend).collect();
    // Where two curves were joined into one, it may run straight on for a moment.
    for index in 1..bends.len().saturating_sub(1) {
        if bends[index - 1] == bends[index + 1] && turn(points, index).abs() < 1f64.to_radians() {
            bends[index] = bends[index - 1];
        }
    }
    let (mut found, mut start) = (Vec::new(), 0);
    for run in bends.chunk_by(|a, b| a == b) {
        found.extend((run[0].is_some() && run.len() + 1 >= FEWEST_LINES).then_some(start..start + run.len() + 1));
        start += run.len();
    }
    found
}
