//! The lines that each kind of entity draws.

use super::curves::{self, Fineness, Vertex};
use super::record::{Record, cross, number};
use crate::files::reading::limits;
use kurbo::{Affine, Point, Vec2};

const CLOSED: i64 = 1;
/// A curve's few numbers make up to this many points each.
const MOST_CURVE_VALUES: usize = limits::DRAWING_POINTS / 24;

/// `None` for a kind that is not drawn.
pub fn strokes(record: &Record<'_>, fineness: Fineness) -> Result<Option<Vec<Vec<Point>>>, String> {
    Ok(Some(match record.kind {
        "LINE" => vec![vec![record.point(10)?, record.point(11)?]],
        "LEADER" => vec![record.points(10)?],
        "CIRCLE" | "ARC" => laid(record.plane()?, vec![arc(record, fineness)?]),
        "ELLIPSE" => vec![ellipse(record, fineness)?],
        "SPLINE" => return Ok(spline(record, fineness)?.map(|points| vec![points])),
        "LWPOLYLINE" => polyline(&light_vertices(record)?, record.has(70, CLOSED)?, record.plane()?, fineness)?,
        "MLINE" => parallels(record)?,
        // Their corners are listed in a zigzag.
        "SOLID" | "TRACE" => {
            let third = record.point(12)?;
            let fourth = record.points(13)?.first().copied().unwrap_or(third);
            laid(record.plane()?, vec![vec![record.point(10)?, record.point(11)?, fourth, third, record.point(10)?]])
        }
        _ => return Ok(None),
    }))
}

fn laid(plane: Affine, mut strokes: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    strokes.iter_mut().flatten().for_each(|point| *point = plane * *point);
    strokes
}

pub fn polyline(
    vertices: &[Vertex],
    is_closed: bool,
    plane: Affine,
    fineness: Fineness,
) -> Result<Vec<Vec<Point>>, String> {
    let curved = vertices.iter().filter(|vertex| vertex.bulge != 0.0 || vertex.width > 0.0).count();
    limits::count(curved, MOST_CURVE_VALUES / 4, "arcs and wide stretches in one polyline")?;
    Ok(laid(plane, curves::polyline(vertices, is_closed, fineness)))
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
    let is_closed = record.has(70, CLOSED)?;
    Ok(exact.or_else(|| (fit.len() > 1).then(|| curves::through(&fit, is_closed, fineness))))
}

fn light_vertices(record: &Record<'_>) -> Result<Vec<Vertex>, String> {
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

/// A multiline. At each vertex, each of its lines starts with its offset along the mitre.
fn parallels(record: &Record<'_>) -> Result<Vec<Vec<Point>>, String> {
    const CLOSED: i64 = 2;
    let (vertices, mitres, is_closed) = (record.points(11)?, record.points(13)?, record.has(71, CLOSED)?);
    let offsets = record.groups.windows(2).filter(|pair| [pair[0].code, pair[1].code] == [74, 41]);
    let offsets = offsets.map(|pair| number(&pair[1])).collect::<Result<Vec<_>, _>>()?;
    let count = offsets.len() / vertices.len().max(1);
    let line = |line: usize| {
        let corner = |(index, (vertex, mitre)): (usize, (&Point, &Point))| {
            *vertex + mitre.to_vec2() * offsets[index * count + line]
        };
        let corners = vertices.iter().zip(&mitres).enumerate().map(corner);
        corners.clone().chain(corners.take(usize::from(is_closed))).collect()
    };
    Ok((0..count).map(line).collect())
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
        "3DSOLID" | "3DFACE" | "BODY" | "MESH" | "POLYLINE" | "REGION" | "SURFACE" => "3D shape",
        _ => "other object",
    }
}
