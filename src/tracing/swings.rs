//! Door swings: an arc, and a leaf from its hinge to it. They are drawn on the floor, but are no walls.

use super::site::{LineId, Site, around, distance};
use crate::layout::underlay::linework::{bounds_of, lines_through};
use kurbo::{Line, Point, Vec2};
use std::ops::Range;

/// In metres.
const LEAF_LENGTHS: std::ops::RangeInclusive<f64> = 0.5..=3.0;
/// Of a door that lacks its leaf or its arc.
const BARE_WIDTHS: std::ops::RangeInclusive<f64> = 0.6..=1.4;
const LEAF_THICKNESS: f64 = 0.07;
const TOUCHING: f64 = 0.01;
/// How far, as a share of the leaf, people draw things beside where they belong.
const SLACK: f64 = 0.15;

pub struct Swing {
    /// The leaf when it is shut, from the hinge.
    pub shut: Line,
    /// From the shut leaf's tip to the open one's.
    pub opening: Vec2,
    /// The arc and the open leaf.
    pub lines: Vec<LineId>,
    /// Whether no line is drawn across the doorway.
    pub is_open: bool,
}

impl Swing {
    /// Whether the two are the halves of a double door.
    pub fn meets(&self, other: &Self) -> bool {
        let faces = (self.shut.p1 - self.shut.p0).normalize().dot((other.shut.p1 - other.shut.p0).normalize()) < -0.95;
        faces && self.shut.p1.distance(other.shut.p1) < 0.25
    }
}

/// The swing that the `curve` among a stroke's lines belongs to.
pub fn of(site: &Site<'_>, stroke: usize, points: &[Point], curve: &Range<usize>) -> Option<Swing> {
    with_leaf(site, stroke, points, curve).or_else(|| without_leaf(site, stroke, points, curve))
}

/// Some draw only the quarter circle. It turns about one side of an opening, and ends at the other.
fn without_leaf(site: &Site<'_>, stroke: usize, points: &[Point], curve: &Range<usize>) -> Option<Swing> {
    let arc = &points[curve.start..=curve.end];
    let circle = circle_through(arc).filter(|it| it.is_quarter() && BARE_WIDTHS.contains(&it.radius))?;
    let lines: Vec<LineId> = curve.clone().map(|place| (stroke, place)).collect();
    let [first, last] = [arc[0], arc[arc.len() - 1]];
    [[first, last], [last, first]]
        .into_iter()
        .find_map(|[tip, open]| in_opening(site, [circle.centre, tip, open], &lines))
}

/// Some draw a triangle: the open leaf, and a straight line from its tip to where it shuts.
pub fn as_triangle(site: &Site<'_>, id: LineId, line: Line) -> Option<Swing> {
    /// At the tip, between the leaf and the line. Walls meet at right angles and more.
    const WIDEST_ANGLE: f64 = 78.0;
    let sweep = |leaf: Line| {
        let mut at_tip = site.lines_within(TOUCHING, leaf.p1).filter(|it| it.0 != id);
        let (other, chord) = at_tip.next().filter(|_| at_tip.next().is_none())?;
        let tip = [chord.p0, chord.p1].into_iter().find(|end| end.distance(leaf.p1) > 0.3 * leaf.length())?;
        let angle = (leaf.p0 - leaf.p1).normalize().dot((tip - leaf.p1).normalize()).acos().to_degrees();
        let is_as_wide = (tip.distance(leaf.p0) / leaf.length() - 1.0).abs() < SLACK;
        (is_as_wide && (30.0..WIDEST_ANGLE).contains(&angle)).then_some(())?;
        in_opening(site, [leaf.p0, tip, leaf.p1], &[id, other])
    };
    BARE_WIDTHS.contains(&line.length()).then(|| sweep(line).or_else(|| sweep(line.reversed())))?
}

/// The swing of these `lines`, if walls end at its hinge and its tip, none runs between them, and it opens onto floor.
fn in_opening(site: &Site<'_>, [hinge, tip, open]: [Point; 3], lines: &[LineId]) -> Option<Swing> {
    let slack = SLACK * hinge.distance(tip);
    let has_wall = |at: Point, reach: f64| site.lines_within(reach, at).any(|(id, _)| !lines.contains(&id));
    let is_door = has_wall(hinge, slack)
        && has_wall(tip, slack)
        && !has_wall(hinge.midpoint(tip), LEAF_THICKNESS)
        && !has_wall(open, TOUCHING);
    let shut = Line::new(hinge, hinge + squared_up(tip - hinge, hinge.distance(tip)));
    is_door.then(|| Swing { shut, opening: open - tip, lines: lines.to_vec(), is_open: true })
}

fn with_leaf(site: &Site<'_>, stroke: usize, points: &[Point], curve: &Range<usize>) -> Option<Swing> {
    let arc = &points[curve.start..=curve.end];
    let (ends, radius) = ([arc[0], arc[arc.len() - 1]], radius(arc)?);
    let is_arc = |id: &LineId| id.0 == stroke && curve.contains(&id.1);
    let near = site.lines(bounds_of(arc).inflate(SLACK * radius, SLACK * radius)).filter(|(id, _)| !is_arc(id));
    let either_way = near.flat_map(|(id, line)| [(id, line), (id, line.reversed())]);
    let leaves: Vec<_> = either_way.filter_map(|(id, leaf)| Some((misfit(leaf, arc, radius)?, id, leaf))).collect();
    let &(_, _, leaf) = leaves.iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
    let (hinge, slack) = (leaf.p0, SLACK * leaf.length());
    let leaves: Vec<_> =
        leaves.into_iter().filter(|it| it.2.p0.distance(hinge) < slack).map(|it| (it.1, it.2)).collect();
    let is_part_of = |leaf: Line, line: Line| distance(leaf, line.p0).max(distance(leaf, line.p1)) < LEAF_THICKNESS;

    // The door shuts at the end that has a wall beside it. If both have, the leaf is drawn open.
    let [first, last] = ends.map(|end| {
        let is_wall = |(id, line): &(LineId, Line)| !is_arc(id) && !leaves.iter().any(|leaf| is_part_of(leaf.1, *line));
        let to_wall = site.lines_within(slack, end).filter(is_wall).map(|it| distance(it.1, end)).reduce(f64::min);
        let has_leaf = leaves.iter().any(|leaf| leaf.1.p1.distance(end) < slack.min(ends[0].distance(ends[1]) / 2.0));
        (to_wall.is_none(), has_leaf, to_wall)
    });
    let (tip, open_tip) = if first <= last { (ends[0], ends[1]) } else { (ends[1], ends[0]) };
    first.2.or(last.2)?;
    let shut = Line::new(hinge, hinge + squared_up(tip - hinge, leaf.length()));

    let is_open_leaf =
        |leaf: &Line| (leaf.p1 - leaf.p0).normalize().dot((tip - hinge).normalize()) < 6f64.to_radians().cos();
    let open: Vec<Line> = leaves.iter().map(|leaf| leaf.1).filter(is_open_leaf).collect();
    let drawn_open =
        site.lines(around(hinge, leaf.length() + slack)).filter(|it| open.iter().any(|&leaf| is_part_of(leaf, it.1)));
    let lines: Vec<LineId> = drawn_open.map(|it| it.0).chain(curve.clone().map(|place| (stroke, place))).collect();
    let is_open = site.lines_within(LEAF_THICKNESS, shut.midpoint()).all(|(id, _)| lines.contains(&id));
    Some(Swing { shut, opening: open_tip - tip, lines, is_open })
}

pub struct Circle {
    pub centre: Point,
    pub radius: f64,
    /// Of the arc, in degrees.
    angle: f64,
}

impl Circle {
    pub fn is_quarter(&self) -> bool {
        (70.0..110.0).contains(&self.angle)
    }
}

/// Through an arc's ends and its middle.
pub fn circle_through(arc: &[Point]) -> Option<Circle> {
    let [middle, last] = [arc.len() / 2, arc.len() - 1].map(|index| arc[index] - arc[0]);
    let from_start = (last * middle.hypot2() - middle * last.hypot2()).turn_90() / (-2.0 * middle.cross(last));
    let radius = Some(from_start.hypot()).filter(|radius| radius.is_normal())?;
    let angle = (lines_through(arc).map(|line| line.length()).sum::<f64>() / radius).to_degrees();
    Some(Circle { centre: arc[0] + from_start, radius, angle })
}

/// Of an arc that a door can sweep.
fn radius(arc: &[Point]) -> Option<f64> {
    circle_through(arc)
        .filter(|it| (0.25..4.0).contains(&it.radius) && (8.0..130.0).contains(&it.angle))
        .map(|it| it.radius)
}

/// How badly a line suits an arc as its leaf, hinged at its start. `None` if it is no leaf.
fn misfit(leaf: Line, arc: &[Point], radius: f64) -> Option<f64> {
    let (hinge, length) = (leaf.p0, leaf.length());
    if !LEAF_LENGTHS.contains(&length) || !(0.4..1.6).contains(&(radius / length)) {
        return None;
    }
    let [first, middle, last] = [0, arc.len() / 2, arc.len() - 1].map(|index| arc[index]);
    let spread = arc.iter().map(|point| (point.distance(hinge) - length).abs()).fold(0.0, f64::max);
    let to_arc = lines_through(arc).map(|line| distance(line, leaf.p1)).fold(f64::MAX, f64::min);
    let faces_hinge = (first.distance(hinge) - last.distance(hinge)).abs() < 0.4 * first.distance(last)
        && (last - first).cross(middle - first) * (last - first).cross(hinge - first) < 0.0;
    (faces_hinge && spread.max(to_arc) < SLACK * length).then_some(spread + to_arc)
}

/// A way of this length, made level or upright if it nearly is.
fn squared_up(way: Vec2, length: f64) -> Vec2 {
    match way.normalize() {
        Vec2 { x, y } if y.abs() < SLACK => Vec2::new(length.copysign(x), 0.0),
        Vec2 { x, y } if x.abs() < SLACK => Vec2::new(0.0, length.copysign(y)),
        way => way * length,
    }
}
