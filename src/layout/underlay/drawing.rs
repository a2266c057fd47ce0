//! The building's own drawing, which lies under the room. No rule depends on it.

use super::linework::{Linework, Stroke, clipped};
use crate::layout::{AXES, Length, Rect, Unit, X, Y};
use kurbo::{Affine, Line, ParamCurve, ParamCurveNearest, Point};
use std::sync::Arc;

/// Clones share the lines, so undo steps stay cheap.
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    pub lines: Arc<Linework>,
    /// For each layer.
    pub shown: Vec<bool>,
    pub frame: Frame,
    /// The code of the unit that the file stated, right or wrong. CAD programs scale by it when they insert.
    pub stated_unit: u8,
}

/// Where the room lies in the drawing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// What 1 in the drawing measures.
    pub scale: Length,
    /// The room's bottom-left corner, in the drawing's numbers.
    pub origin: Point,
    /// From the drawing's x axis to the room's, in degrees counter-clockwise.
    pub turn: f64,
}

impl Frame {
    pub fn plain(scale: Length) -> Self {
        Self { scale, origin: Point::ZERO, turn: 0.0 }
    }

    /// The room's side is in metres.
    pub fn drawing_from_room(&self) -> Affine {
        Affine::translate(self.origin.to_vec2())
            * Affine::rotate(self.turn.to_radians())
            * Affine::scale(Length::METRE.ratio(self.scale))
    }

    pub fn room_from_drawing(&self) -> Affine {
        self.drawing_from_room().inverse()
    }

    /// The frame whose corner lies at this point of the present room.
    pub fn starting_at(&self, corner: [Length; 2]) -> Self {
        Self { origin: self.drawing_from_room() * in_metres(corner), ..*self }
    }

    /// The unit that suits a layout on this drawing.
    pub fn unit(&self) -> Unit {
        let usual = if self.scale.is_multiple_of(Unit::Ft.one()) { Unit::Ft } else { Unit::M };
        Unit::ALL.into_iter().find(|unit| unit.one() == self.scale).unwrap_or(usual)
    }

    /// The finest step worth taking from the drawing: a millimetre, or a sixteenth of an inch.
    pub fn grain(&self) -> Length {
        if self.unit().is_imperial() { Unit::In.one() / 16 } else { Unit::Mm.one() }
    }
}

pub fn in_metres([x, y]: [Length; 2]) -> Point {
    Point::new(x.metres(), y.metres())
}

pub fn rect_in_metres(rect: &Rect) -> kurbo::Rect {
    kurbo::Rect::from_points(in_metres(rect.min), in_metres(rect.max))
}

pub fn in_lengths(point: Point) -> [Length; 2] {
    [point.x, point.y].map(Length::from_metres)
}

impl Drawing {
    /// The shown strokes that may meet a part of the room, each with its index. They are in the drawing's numbers.
    pub fn strokes_near(&self, part: kurbo::Rect) -> impl Iterator<Item = (usize, &Stroke)> {
        let part = self.frame.drawing_from_room().transform_rect_bbox(part);
        self.lines.near(part).filter(|(_, stroke)| self.shown[stroke.layer])
    }

    /// What is shown in a part of the room, cut to it, in metres.
    pub fn lines_in(&self, part: kurbo::Rect) -> impl Iterator<Item = Line> {
        let room_from_drawing = self.frame.room_from_drawing();
        let lines = self.strokes_near(part).flat_map(|(_, stroke)| stroke.lines());
        lines.filter_map(move |line| clipped(room_from_drawing * line, part))
    }

    /// Of all that is shown, in the room's coordinates.
    pub fn bounds(&self) -> Option<Rect> {
        let bounds = self.lines.bounds(|layer| self.shown[layer])?;
        let bounds = self.frame.room_from_drawing().transform_rect_bbox(bounds);
        Some(Rect {
            min: [bounds.x0, bounds.y0].map(Length::from_metres),
            max: [bounds.x1, bounds.y1].map(Length::from_metres),
        })
    }

    /// The coordinates within `reach` of a point that a corner offers, or else an edge. A level edge offers only y.
    pub fn snap(&self, at: [Length; 2], reach: Length) -> [Option<Length>; 2] {
        const MOST_LINES: usize = 2000;
        let (point, radius, grain) = (in_metres(at), reach.metres(), self.frame.grain());
        // Ends that the cut makes lie out of reach.
        let lines: Vec<Line> =
            self.lines_in(rect_in_metres(&Rect::point(at).grown(reach * 2))).take(MOST_LINES).collect();
        let nearest = |points: &mut dyn Iterator<Item = Point>| {
            let near = points.filter(|it| it.distance(point) < radius);
            let best = near.min_by(|a, b| a.distance(point).total_cmp(&b.distance(point)))?;
            Some(in_lengths(best).map(|at| at.rounded_to(grain)))
        };
        if let Some(corner) = nearest(&mut lines.iter().flat_map(|line| [line.p0, line.p1])) {
            return corner.map(Some);
        }
        let foot = |line: &Line| line.eval(line.nearest(point, 0.0).t);
        let is_square_to = |line: &Line, axis: usize| {
            [line.p1.x - line.p0.x, line.p1.y - line.p0.y][axis].abs() < grain.metres() / 2.0
        };
        let edges = AXES.map(|s| Some(nearest(&mut lines.iter().filter(|it| is_square_to(it, s)).map(foot))?[s]));
        match nearest(&mut lines.iter().map(foot)) {
            Some(on_a_slant) if edges[X].or(edges[Y]).is_none() => on_a_slant.map(Some),
            _ => edges,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::linework::Layer;
    use super::*;

    #[test]
    fn corners_catch_before_edges_and_hidden_layers_not_at_all() {
        let points = [(100.0, 100.0), (100.0, 500.0), (-200.0, 500.0), (-600.0, 100.0)].map(Point::from).into();
        let layers = vec![Layer::plain("Walls")];
        let mut drawing = Drawing {
            lines: Arc::new(Linework::new(layers, vec![Stroke { layer: 0, points }], 3)),
            shown: vec![true],
            frame: Frame { scale: Unit::Cm.one(), origin: Point::new(100.0, 100.0), turn: 90.0 },
            stated_unit: 5,
        };
        let snap = |drawing: &Drawing, at: [f64; 2]| {
            drawing.snap(at.map(Length::from_metres), Length::METRE / 10).map(|at| at.map(Length::metres))
        };
        assert_eq!(snap(&drawing, [3.95, 0.03]), [Some(4.0), Some(0.0)]);
        assert_eq!(snap(&drawing, [2.0, 0.03]), [None, Some(0.0)]);
        assert_eq!(snap(&drawing, [2.03, 5.03]), [Some(2.0), Some(5.0)]);
        assert_eq!(snap(&drawing, [2.0, 1.0]), [None, None]);
        drawing.shown[0] = false;
        assert_eq!(snap(&drawing, [3.95, 0.03]), [None, None]);
    }
}
