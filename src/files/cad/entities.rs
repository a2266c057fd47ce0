//! The lines that each kind of entity draws.

use super::curves::{self, Fineness, Vertex};
use super::model::Shape;
use super::record::{Record, number};
use super::space::{Placement, Vector, cross, in_plan};
use crate::files::reading::limits;
use kurbo::{Point, Vec2};

const CLOSED: i64 = 1;
/// A curve's few numbers make up to this many points each.
pub const MOST_CURVE_VALUES: usize = limits::DRAWING_POINTS / 24;

/// `None` for a kind that is not drawn.
pub fn shapes(record: &Record<'_>, fineness: Fineness) -> Result<Option<Vec<Shape>>, String> {
    let level = || record.number(30).map(|height| Placement::shift([0.0, 0.0, height]));
    let laid = |plane: Placement, points: Vec<Point>| Shape::Stroke(plane.of_flat(points));
    Ok(Some(match record.kind {
        "LINE" => vec![Shape::Stroke(vec![record.vector(10)?, record.vector(11)?])],
        "LEADER" => vec![laid(level()?, record.points(10)?)],
        "ARC" if record.number(50)? == record.number(51)? => Vec::new(),
        "CIRCLE" | "ARC" => vec![laid(record.plane()?, arc(record, fineness)?)],
        "ELLIPSE" => vec![laid(level()?, ellipse(record, fineness)?)],
        "SPLINE" => match spline(record, fineness)? {
            Some(points) => vec![laid(level()?, points)],
            None => return Ok(None),
        },
        "LWPOLYLINE" => polyline(&light_vertices(record)?, record.has(70, CLOSED)?, record.plane()?, fineness)?,
        "MLINE" => {
            let level = level()?;
            parallels(record)?.into_iter().map(|points| laid(level, points)).collect()
        }
        // Their corners are listed in a zigzag.
        "SOLID" | "TRACE" => {
            let third = record.point(12)?;
            let fourth = record.points(13)?.first().copied().unwrap_or(third);
            vec![laid(record.plane()?, vec![record.point(10)?, record.point(11)?, fourth, third, record.point(10)?])]
        }
        _ => return Ok(None),
    }))
}

pub fn polyline(
    vertices: &[Vertex],
    is_closed: bool,
    plane: Placement,
    fineness: Fineness,
) -> Result<Vec<Shape>, String> {
    let curved = vertices.iter().filter(|vertex| vertex.bulge != 0.0 || vertex.width > 0.0).count();
    limits::count(curved, MOST_CURVE_VALUES / 4, "arcs and wide stretches in one polyline")?;
    let mut strokes = curves::polyline(vertices, is_closed, fineness).into_iter().map(|points| plane.of_flat(points));
    Ok(strokes.next().map(Shape::Stroke).into_iter().chain(strokes.map(Shape::Band)).collect())
}

/// Whether a face of a 3D model stands upright, so that it is a line in the plan.
pub fn is_upright(corners: &[Vector]) -> bool {
    let from_first = |index: usize| in_plan(corners[index]) - in_plan(corners[0]);
    let is_flat = |index: usize| {
        let [a, b] = [index - 1, index].map(from_first);
        a.cross(b).abs() <= 1e-3 * a.hypot2().max(b.hypot2())
    };
    (2..corners.len()).all(is_flat)
}

fn arc(record: &Record<'_>, fineness: Fineness) -> Result<Vec<Point>, String> {
    let (radius, start, end) = (record.number(40)?, record.number(50)?.to_radians(), record.number(51)?.to_radians());
    let axes = [Vec2::new(radius, 0.0), Vec2::new(0.0, radius)];
    Ok(curves::ellipse(record.point(10)?, axes, start, curves::sweep(start, end), fineness))
}

fn ellipse(record: &Record<'_>, fineness: Fineness) -> Result<Vec<Point>, String> {
    let (major, start, end) = (record.point(11)?.to_vec2(), record.number(41)?, record.number(42)?);
    let [x, y, _] = cross(record.normal()?, [major.x, major.y, record.number(31)?]);
    let minor = Vec2::new(x, y) * record.number_or(40, 1.0)?;
    Ok(curves::ellipse(record.point(10)?, [major, minor], start, curves::sweep(start, end), fineness))
}

fn spline(record: &Record<'_>, fineness: Fineness) -> Result<Option<Vec<Point>>, String> {
    let (controls, fit) = (record.points(10)?, record.points(11)?);
    limits::count(controls.len().max(fit.len()), MOST_CURVE_VALUES, "points in one spline")?;
    let exact =
        curves::spline(record.number(71)? as usize, &controls, &record.numbers(41)?, &record.numbers(40)?, fineness);
    let given = |code: u16| record.point(code).map(|it| Some(it.to_vec2()).filter(|way| way.hypot() > 0.0));
    let (tangents, is_closed) = ([given(12)?, given(13)?], record.has(70, CLOSED)?);
    Ok(exact.or_else(|| (fit.len() > 1).then(|| curves::through(&fit, tangents, is_closed, fineness))))
}

pub fn light_vertices(record: &Record<'_>) -> Result<Vec<Vertex>, String> {
    let (mut vertices, width): (Vec<Vertex>, _) = (Vec::new(), record.number(43)?);
    for group in &record.groups {
        match (group.code, vertices.last_mut()) {
            (10, _) => vertices.push(Vertex { at: Point::new(number(group)?, 0.0), bulge: 0.0, width }),
            (20, Some(vertex)) => vertex.at.y = number(group)?,
            (40 | 41, Some(vertex)) => vertex.width = vertex.width.max(number(group)?),
            (42, Some(vertex)) => vertex.bulge = number(group)?,
            _ => {}
        }
    }
    Ok(vertices)
}

/// A multiline. At each vertex, each of its lines has its offset along the mitre, and then the distances along the wall
/// at which it starts, stops for an opening, starts again, and so on.
fn parallels(record: &Record<'_>) -> Result<Vec<Vec<Point>>, String> {
    const CLOSED: i64 = 2;
    let corner = |vertex: Record<'_>| {
        let (at, mitre) = (vertex.point(11)?, vertex.point(13)?.to_vec2());
        let start = |line: Record<'_>| {
            let numbers = line.numbers(41)?;
            Ok((at + mitre * numbers.first().copied().unwrap_or(0.0), numbers.into_iter().skip(1).collect()))
        };
        vertex.parts_from(74).map(start).collect::<Result<Vec<(Point, Vec<f64>)>, String>>()
    };
    let corners = record.parts_from(11).map(corner).collect::<Result<Vec<_>, _>>()?;
    let count = corners.len().saturating_sub(usize::from(!record.has(71, CLOSED)?));
    let mut strokes = Vec::new();
    for (index, lines) in corners[..count].iter().enumerate() {
        for ((from, cuts), (to, _)) in lines.iter().zip(&corners[(index + 1) % corners.len()]) {
            let along = |distance: f64| from.lerp(*to, (distance / from.distance(*to)).clamp(0.0, 1.0));
            let stops = cuts.iter().copied().map(along).chain(cuts.is_empty().then_some(*from)).chain([*to]);
            strokes.extend(Vec::from_iter(stops).chunks_exact(2).map(<[Point]>::to_vec));
        }
    }
    Ok(strokes)
}

/// What a kind that is not drawn is called in a note.
pub fn noun(kind: &str) -> &'static str {
    match kind {
        "TEXT" | "MTEXT" | "ATTRIB" | "TOLERANCE" | "MULTILEADER" | "MLEADER" | "ACAD_TABLE" => "text",
        "HATCH" | "MPOLYGON" | "WIPEOUT" => "fill",
        "POINT" => "point",
        "IMAGE" | "OLE2FRAME" | "PDFUNDERLAY" => "picture",
        "XLINE" | "RAY" => "construction line",
        "SPLINE" => "faulty spline",
        "3DSOLID" | "BODY" | "MESH" | "POLYLINE" | "REGION" | "SURFACE" => "3D shape",
        _ => "other object",
    }
}
