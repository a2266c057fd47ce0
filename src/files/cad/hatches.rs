//! The edges of a hatch. Walls and columns are often drawn as fills alone.

use super::curves::{self, Fineness};
use super::entities::{MOST_CURVE_VALUES, light_vertices};
use super::model::Shape;
use super::record::Record;
use crate::files::reading::limits;
use kurbo::{Point, Vec2};

const POLYLINE_PATH: i64 = 2;
/// A hatch leaves a box free round any text in it.
const TEXT_BOX: i64 = 8;
/// The group after the last path.
const STYLE: u16 = 75;

pub fn outlines(record: &Record<'_>, fineness: Fineness) -> Result<Vec<Shape>, String> {
    limits::count(record.groups.len(), MOST_CURVE_VALUES, "values in one hatch")?;
    let end = record.groups.iter().position(|group| group.code == STYLE).unwrap_or(record.groups.len());
    let (plane, mut shapes) = (record.plane()?, Vec::new());
    for path in record.part(&record.groups[..end]).parts_from(92) {
        let mut points = Vec::new();
        if path.has(92, TEXT_BOX)? {
            continue;
        } else if path.has(92, POLYLINE_PATH)? {
            points.extend(
                curves::polyline(&light_vertices(&path)?, true, fineness).into_iter().next().unwrap_or_default(),
            );
        } else {
            for edge in path.parts_from(72) {
                append(&mut points, points_of(&edge, fineness)?);
            }
            points.extend(points.first().copied());
        }
        shapes.push(Shape::Stroke(plane.of_flat(points)));
    }
    Ok(shapes)
}

/// Not every program lets each edge start where the last one ends.
fn append(points: &mut Vec<Point>, mut edge: Vec<Point>) {
    if let (Some(end), Some(first), Some(last)) = (points.last(), edge.first(), edge.last())
        && end.distance(*last) < end.distance(*first)
    {
        edge.reverse();
    }
    points.extend(edge);
}

fn points_of(edge: &Record<'_>, fineness: Fineness) -> Result<Vec<Point>, String> {
    let (major, ratio) = match edge.number(72)? as i64 {
        1 => return Ok(vec![edge.point(10)?, edge.point(11)?]),
        2 => (Vec2::new(edge.number(40)?, 0.0), 1.0),
        3 => (edge.point(11)?.to_vec2(), edge.number(40)?),
        _ => {
            let (controls, degree) = (edge.points(10)?, edge.number(94)? as usize);
            let exact = curves::spline(degree, &controls, &edge.numbers(42)?, &edge.numbers(40)?, fineness);
            return Ok(exact.unwrap_or(controls));
        }
    };
    // A clockwise edge counts its angles clockwise. They are true angles, and not an ellipse's parameters.
    let sign = if edge.has(73, 1)? { 1.0 } else { -1.0 };
    let parameter = |degrees: f64| (degrees.to_radians().sin() / ratio).atan2(degrees.to_radians().cos());
    let [start, end] = [edge.number(50)?, edge.number(51)?].map(parameter);
    let axes = [major, major.turn_90() * ratio * sign];
    Ok(curves::ellipse(edge.point(10)?, axes, start, curves::sweep(start, end), fineness))
}
