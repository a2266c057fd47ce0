//! The lines that may be walls, in metres.

use crate::layout::Drawing;
use crate::layout::underlay::linework::{clipped, lines_through};
use kurbo::{Line, ParamCurveNearest, Point, Rect};
use std::collections::HashSet;
use std::ops::Range;

/// A line by its stroke and its place in that.
pub type LineId = (usize, usize);

pub struct Site {
    /// With only those layers shown that may hold walls.
    pub drawing: Drawing,
}

impl Site {
    pub fn new(drawing: &Drawing) -> Self {
        let layers =
            || drawing.shown.iter().zip(&drawing.lines.layers).map(|(&shown, it)| (shown && !it.is_annotation, it));
        let has_only_guides = layers().all(|(shown, layer)| !shown || layer.is_guide());
        let may_hold_walls = layers().map(|(shown, layer)| shown && (has_only_guides || !layer.is_guide()));
        Self { drawing: Drawing { shown: may_hold_walls.collect(), ..drawing.clone() } }
    }

    /// Each stroke that may meet a window, whole, with its index.
    pub fn strokes(&self, window: Rect) -> impl Iterator<Item = (usize, Vec<Point>)> {
        let room_from_drawing = self.drawing.frame.room_from_drawing();
        let in_room = move |points: &[Point]| points.iter().map(|&point| room_from_drawing * point).collect();
        self.drawing.strokes_near(window).map(move |(index, stroke)| (index, in_room(&stroke.points)))
    }

    /// Each line that meets a window, whole.
    pub fn lines(&self, window: Rect) -> impl Iterator<Item = (LineId, Line)> {
        let room_from_drawing = self.drawing.frame.room_from_drawing();
        let lines = self.drawing.strokes_near(window).flat_map(move |(index, stroke)| {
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
