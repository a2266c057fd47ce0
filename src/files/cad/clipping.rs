//! Cuts lines to the boundary that a block or a part of a PDF is clipped to.

use crate::layout::underlay::linework::{bounds_of, clipped, lines_through};
use kurbo::{Line, Point};

/// Of a boundary with more corners, only its bounding box counts, as each line is tried against each edge.
const MOST_CORNERS: usize = 64;

pub struct Boundary {
    /// The last is the first again.
    corners: Vec<Point>,
    bounds: kurbo::Rect,
}

impl Boundary {
    pub fn new(mut corners: Vec<Point>) -> Self {
        let bounds = bounds_of(&corners);
        if corners.len() < 3 || corners.len() > MOST_CORNERS {
            let kurbo::Rect { x0, y0, x1, y1 } = bounds;
            corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from).into();
        }
        corners.push(corners[0]);
        Self { corners, bounds }
    }

    /// By the even-odd rule. A point on an edge counts, so that a wall along the boundary stays.
    fn holds(&self, point: Point) -> bool {
        let is_on = |edge: Line| {
            let (way, to) = (edge.p1 - edge.p0, point - edge.p0);
            way.cross(to).abs() < 1e-9 * way.hypot2() && (0.0..=way.hypot2()).contains(&way.dot(to))
        };
        let crosses = |edge: &Line| {
            let share = (point.y - edge.p0.y) / (edge.p1.y - edge.p0.y);
            (edge.p0.y > point.y) != (edge.p1.y > point.y) && edge.p0.lerp(edge.p1, share).x > point.x
        };
        lines_through(&self.corners).filter(crosses).count() % 2 == 1 || lines_through(&self.corners).any(is_on)
    }

    /// The stretches of a stroke that lie inside.
    pub fn cut(&self, points: &[Point]) -> Vec<Vec<Point>> {
        let mut stretches: Vec<Vec<Point>> = Vec::new();
        for line in lines_through(points).filter(|line| clipped(*line, self.bounds).is_some()) {
            let way = line.p1 - line.p0;
            let crossing = |edge: Line| (edge.p0 - line.p0).cross(edge.p1 - edge.p0) / way.cross(edge.p1 - edge.p0);
            let mut shares: Vec<f64> =
                lines_through(&self.corners).map(crossing).filter(|it| *it > 0.0 && *it < 1.0).collect();
            shares.sort_by(f64::total_cmp);
            let stops: Vec<Point> =
                [line.p0].into_iter().chain(shares.iter().map(|&it| line.p0 + way * it)).chain([line.p1]).collect();
            for piece in lines_through(&stops).filter(|piece| self.holds(piece.midpoint())) {
                match stretches.last_mut().filter(|last| last.last() == Some(&piece.p0)) {
                    Some(last) => last.push(piece.p1),
                    None => stretches.push(vec![piece.p0, piece.p1]),
                }
            }
        }
        stretches
    }
}
