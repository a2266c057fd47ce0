//! Lines a frame up with the walls that can be seen from a point.

use super::site::{LineId, Site, around};
use crate::layout::Frame;
use crate::layout::underlay::drawing::in_lengths;
use kurbo::{Affine, Line, Point, Vec2};
use std::collections::BTreeMap;

const RAYS: usize = 90;
const MOST_LINES: usize = 50_000;
/// Walls within this many degrees of each other run the same way.
const PARALLEL: f64 = 0.1;

/// The frame has a level and an upright wall on its axes, so that walls of round lengths lie on round coordinates.
/// `site` is not turned yet.
pub fn aligned(site: &Site<'_>, at: Point, turn: Option<f64>) -> Frame {
    let walls = visible(site, at);
    let turn = turn.unwrap_or_else(|| main_direction(&walls));
    let square = Affine::rotate(-turn.to_radians());
    let longest = |is_level: bool| {
        let turned = walls.iter().map(|&wall| square * wall);
        let along = turned.filter(|it| (if is_level { it.p1.y - it.p0.y } else { it.p1.x - it.p0.x }).abs() < 1e-4);
        along.max_by(|a, b| a.length().total_cmp(&b.length())).map_or(square * at, |wall| wall.p0)
    };
    let corner = square.inverse() * Point::new(longest(false).x, longest(true).y);
    Frame { turn, ..site.drawing.frame.starting_at(in_lengths(corner)) }
}

fn visible(site: &Site<'_>, at: Point) -> Vec<Line> {
    let rays: Vec<Vec2> =
        (0..RAYS).map(|ray| Vec2::from_angle((ray as f64 + 0.3) * std::f64::consts::TAU / RAYS as f64)).collect();
    let mut hits: [Option<(f64, LineId, Line)>; RAYS] = [None; RAYS];
    for reach in [10.0, 40.0, 160.0, 640.0] {
        let open: Vec<usize> = (0..RAYS).filter(|&ray| hits[ray].is_none_or(|hit| hit.0 > reach / 4.0)).collect();
        let lines: Vec<_> = site.lines(around(at, reach)).take(if open.is_empty() { 0 } else { MOST_LINES }).collect();
        for (id, line) in lines.iter().copied() {
            let (start, way) = (line.p0 - at, line.p1 - line.p0);
            for &ray in &open {
                let across = rays[ray].cross(way);
                let (far, along) = (start.cross(way) / across, start.cross(rays[ray]) / across);
                if far > 0.0 && (0.0..=1.0).contains(&along) && hits[ray].is_none_or(|hit| far < hit.0) {
                    hits[ray] = Some((far, id, line));
                }
            }
        }
        if lines.len() == MOST_LINES {
            break;
        }
    }
    BTreeMap::from_iter(hits.into_iter().flatten().map(|(_, id, line)| (id, line))).into_values().collect()
}

/// The least turn that makes a direction level or upright, in degrees.
fn askew(degrees: f64) -> f64 {
    (degrees + 45.0).rem_euclid(90.0) - 45.0
}

/// The one that most wall runs in. The drawing's own is kept unless another is clearly better.
fn main_direction(walls: &[Line]) -> f64 {
    let direction = |wall: &Line| askew((wall.p1 - wall.p0).atan2().to_degrees());
    let along = |turn: f64| walls.iter().filter(move |wall| askew(direction(wall) - turn).abs() < PARALLEL);
    let length = |turn: f64| along(turn).map(|wall| wall.length()).sum::<f64>();
    let best = walls.iter().map(direction).max_by(|a, b| length(*a).total_cmp(&length(*b))).unwrap_or_default();
    // The longest wall gives the truest angle.
    let Some(wall) = along(best).max_by(|a, b| a.length().total_cmp(&b.length())) else { return 0.0 };
    let all: f64 = walls.iter().map(|wall| wall.length()).sum();
    let is_level = (wall.length() * direction(wall).to_radians()).abs() < 1e-3;
    let has_rival = best.abs() >= PARALLEL && length(0.0) > 0.7 * length(best);
    if is_level || has_rival || length(best) < 0.2 * all { 0.0 } else { direction(wall) }
}
