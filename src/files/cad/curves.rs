//! Curves as runs of short straight lines.

use kurbo::{CubicBez, ParamCurve, Point, Vec2};
use std::f64::consts::TAU;

/// So that even a slight arc can be told from a corner.
const FEWEST_LINES: f64 = 4.0;
const HIGHEST_DEGREE: usize = 25;

/// How many lines a circle gets. A span of a spline gets a quarter of that.
#[derive(Clone, Copy)]
pub enum Fineness {
    Smooth = 48,
    /// For a drawing that would be too large otherwise.
    Rough = 16,
}

/// A corner of a polyline, and how the line from it to the next is drawn.
#[derive(Clone, Copy, Default)]
pub struct Vertex {
    pub at: Point,
    /// The tangent of a quarter of the arc's angle; positive is counter-clockwise.
    pub bulge: f64,
    pub width: f64,
}

/// Counter-clockwise from `start` to `end`, which are equal for a whole turn.
pub fn sweep(start: f64, end: f64) -> f64 {
    Some((end - start).rem_euclid(TAU)).filter(|&sweep| sweep > 1e-6).unwrap_or(TAU)
}

pub fn ellipse(centre: Point, [major, minor]: [Vec2; 2], start: f64, sweep: f64, fineness: Fineness) -> Vec<Point> {
    let count = (sweep.abs() / TAU * f64::from(fineness as u8) - 1e-6).ceil().max(FEWEST_LINES);
    let at = |step: u32| {
        let (sin, cos) = (start + sweep * f64::from(step) / count).sin_cos();
        centre + major * cos + minor * sin
    };
    (0..=count as u32).map(at).collect()
}

/// From a vertex to the next, both included.
fn stretch(from: &Vertex, to: Point, fineness: Fineness) -> Vec<Point> {
    if from.bulge.abs() < 1e-6 {
        return vec![from.at, to];
    }
    let centre = from.at.midpoint(to) + (to - from.at).turn_90() * (1.0 / from.bulge - from.bulge) / 4.0;
    let mut points =
        ellipse(centre, [from.at - centre, (from.at - centre).turn_90()], 0.0, 4.0 * from.bulge.atan(), fineness);
    points.pop();
    points.push(to);
    points
}

/// The middle line, and a frame round each stretch that has a width, as walls often do.
pub fn polyline(vertices: &[Vertex], is_closed: bool, fineness: Fineness) -> Vec<Vec<Point>> {
    let Some(first) = vertices.first() else { return Vec::new() };
    let count = vertices.len() - usize::from(!is_closed);
    let mut strokes = vec![vec![first.at]];
    for (index, vertex) in vertices[..count].iter().enumerate() {
        let points = stretch(vertex, vertices[(index + 1) % vertices.len()].at, fineness);
        strokes[0].extend(&points[1..]);
        if vertex.width > 0.0 && points[0] != points[1] {
            strokes.push(frame(points, vertex.width / 2.0, [is_closed || index > 0, is_closed || index + 1 < count]));
        }
    }
    strokes
}

/// A `joined` end is lengthened to fill the corner.
fn frame(mut points: Vec<Point>, half: f64, joined: [bool; 2]) -> Vec<Point> {
    let last = points.len() - 1;
    let along: Vec<Vec2> =
        (0..=last).map(|at| (points[last.min(at + 1)] - points[at.saturating_sub(1)]).normalize() * half).collect();
    points[0] -= along[0] * f64::from(u8::from(joined[0]));
    points[last] += along[last] * f64::from(u8::from(joined[1]));
    let side = |sign: f64| points.iter().zip(&along).map(move |(&point, along)| point + along.turn_90() * sign);
    side(1.0).chain(side(-1.0).rev()).chain(side(1.0).take(1)).collect()
}

/// A rational B-spline, by de Boor's algorithm. `None` if its numbers do not fit together.
pub fn spline(
    degree: usize,
    controls: &[Point],
    weights: &[f64],
    knots: &[f64],
    fineness: Fineness,
) -> Option<Vec<Point>> {
    let fits = (1..=HIGHEST_DEGREE).contains(&degree) && degree < controls.len();
    if !fits || knots.len() != controls.len() + degree + 1 || !knots.is_sorted() || weights.iter().any(|&it| it <= 0.0)
    {
        return None;
    }
    let weighted = |index: usize| {
        let weight = weights.get(index).copied().unwrap_or(1.0);
        (controls[index].to_vec2() * weight, weight)
    };
    let at = |span: usize, t: f64| {
        let mut mixed: Vec<_> = (span - degree..=span).map(weighted).collect();
        for round in 1..=degree {
            for j in (round..=degree).rev() {
                let (low, high) = (knots[span - degree + j], knots[span + 1 + j - round]);
                let (share, before, own) = ((t - low) / (high - low), mixed[j - 1], mixed[j]);
                mixed[j] = (before.0.lerp(own.0, share), before.1 + (own.1 - before.1) * share);
            }
        }
        (mixed[degree].0 / mixed[degree].1).to_point()
    };
    let (mut points, lines) = (Vec::new(), if degree == 1 { 1 } else { fineness as usize / 4 });
    for span in (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]) {
        let steps = usize::from(!points.is_empty())..=lines;
        points.extend(
            steps.map(|step| at(span, knots[span] + (knots[span + 1] - knots[span]) * step as f64 / lines as f64)),
        );
    }
    Some(points)
}

/// The cubic spline through points, as CAD draws one that gives nothing else: each span takes as long as its chord,
/// and an end runs straight on unless its tangent is given.
pub fn through(points: &[Point], tangents: [Option<Vec2>; 2], is_closed: bool, fineness: Fineness) -> Vec<Point> {
    /// A closed curve is worked out with this many points more at each end, whose pull has faded by then.
    const OVERLAP: usize = 6;
    let mut points = points.to_vec();
    points.dedup();
    let (first, skipped) = (points.first().copied(), if is_closed { OVERLAP } else { 0 });
    points.pop_if(|last| is_closed && Some(*last) == first);
    if points.len() < 2 {
        return points;
    }
    if is_closed {
        let count = points.len();
        points = (0..=count + 2 * OVERLAP).map(|index| points[(index + count * OVERLAP - OVERLAP) % count]).collect();
    }
    let velocities = velocities(&points, if is_closed { [None; 2] } else { tangents });
    let lines = fineness as usize / 4;
    let span = |index: usize| {
        let (from, to) = (points[index], points[index + 1]);
        let third = from.distance(to) / 3.0;
        let curve = CubicBez::new(from, from + velocities[index] * third, to - velocities[index + 1] * third, to);
        (1..=lines).map(move |step| curve.eval(step as f64 / lines as f64))
    };
    [points[skipped]].into_iter().chain((skipped..points.len() - 1 - skipped).flat_map(span)).collect()
}

/// Those at which the curvature is continuous. The equations are tridiagonal, and are solved by the Thomas algorithm.
fn velocities(points: &[Point], tangents: [Option<Vec2>; 2]) -> Vec<Vec2> {
    let last = points.len() - 1;
    let chord = |index: usize| points[index + 1] - points[index];
    // The weights of the velocities before, at and after a point, and what they add up to.
    let equation = |index: usize| match (index, tangents) {
        (0, [Some(tangent), _]) => ([0.0, 1.0, 0.0], tangent.normalize()),
        (0, _) => ([0.0, 2.0, 1.0], chord(0).normalize() * 3.0),
        (_, [_, Some(tangent)]) if index == last => ([0.0, 1.0, 0.0], tangent.normalize()),
        _ if index == last => ([1.0, 2.0, 0.0], chord(last - 1).normalize() * 3.0),
        _ => {
            let [before, after] = [chord(index - 1), chord(index)];
            let sum = (before.normalize() * after.hypot() + after.normalize() * before.hypot()) * 3.0;
            ([after.hypot(), 2.0 * (before.hypot() + after.hypot()), before.hypot()], sum)
        }
    };
    let mut swept: Vec<(f64, Vec2)> = Vec::new();
    for ([before, own, after], sum) in (0..=last).map(equation) {
        let (earlier_after, earlier_sum) = swept.last().copied().unwrap_or_default();
        let pivot = own - before * earlier_after;
        swept.push((after / pivot, (sum - earlier_sum * before) / pivot));
    }
    let mut velocities = vec![Vec2::ZERO; last + 2];
    for index in (0..=last).rev() {
        velocities[index] = swept[index].1 - velocities[index + 1] * swept[index].0;
    }
    velocities
}
