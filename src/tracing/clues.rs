//! What a drawing's lines show whatever its scale: how large it is, how wide its doors are and how thick its walls.

use super::names::Role;
use super::site::{around, curves};
use super::swings::circle_through;
use crate::layout::Drawing;
use crate::layout::underlay::linework::{Linework, Manner, Stroke, bounds_of};
use kurbo::{Line, Rect};

/// Each clue rests on at most this many lines or arcs.
const MOST_SAMPLES: usize = 400;
/// Round one sample, at most this many lines are looked at.
const MOST_NEIGHBOURS: usize = 3000;

/// In the drawing's own numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clues {
    /// Of the walls if a layer is named so, and without stray lines.
    pub size: [f64; 2],
    pub door_width: Option<f64>,
    pub wall_thickness: Option<f64>,
}

/// Evenly spread over all.
pub fn sample<T>(all: Vec<T>) -> impl Iterator<Item = T> {
    let step = all.len().div_ceil(MOST_SAMPLES).max(1);
    all.into_iter().step_by(step)
}

/// The value under which lies this share of the weight.
fn quantile(mut weighted: Vec<(f64, f64)>, share: f64) -> Option<f64> {
    weighted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut left = share * weighted.iter().map(|it| it.1).sum::<f64>();
    let reaches = |&(_, weight): &(f64, f64)| {
        left -= weight;
        left <= 0.0
    };
    weighted.into_iter().find(reaches).map(|it| it.0)
}

/// On its left and its right, how far the nearest parallel of its layer lies from the middle of a line.
pub fn parallels(lines: &Linework, layer: usize, line: Line, [least, most]: [f64; 2]) -> [Option<f64>; 2] {
    let (middle, along) = (line.midpoint(), (line.p1 - line.p0).normalize());
    let near = lines.near(around(middle, most)).filter(|(_, stroke)| stroke.layer == layer);
    let mut nearest = [None::<f64>; 2];
    for other in near.flat_map(|(_, stroke)| stroke.lines()).take(MOST_NEIGHBOURS) {
        let [from, to] = [other.p0, other.p1].map(|end| end - middle);
        let is_parallel = along.cross(to - from).abs() < 0.02 * other.length() && other.length() > 0.3 * line.length();
        let across = along.cross(from.lerp(to, 0.5));
        if is_parallel && along.dot(from) * along.dot(to) <= 0.0 && (least..=most).contains(&across.abs()) {
            let side = &mut nearest[usize::from(across < 0.0)];
            *side = Some(side.map_or(across.abs(), |known| known.min(across.abs())));
        }
    }
    nearest
}

impl Clues {
    pub fn of(drawing: &Drawing) -> Self {
        let (lines, roles) = (&drawing.lines, Role::of(&drawing.lines.layers));
        let on = |wanted: &dyn Fn(usize) -> bool| -> Vec<&Stroke> {
            lines.strokes().iter().filter(|stroke| drawing.shown[stroke.layer] && wanted(stroke.layer)).collect()
        };
        let choices: [&dyn Fn(usize) -> bool; 3] =
            [&|layer| roles[layer] == Role::Wall, &|layer| roles[layer] == Role::Unknown, &|_| true];
        let walls = choices.into_iter().map(on).find(|strokes| !strokes.is_empty()).unwrap_or_default();
        let swung = |wanted: &dyn Fn(usize) -> bool| door_width(lines, on(wanted));
        let may_be_door = |layer: usize| roles[layer] != Role::Furniture && lines.layers[layer].manner == Manner::Plain;
        let size = main_bounds(&walls).size();
        Self {
            size: [size.width, size.height],
            door_width: swung(&|layer| roles[layer] == Role::Door).or_else(|| swung(&may_be_door)),
            wall_thickness: wall_thickness(lines, &walls),
        }
    }
}

/// Round nearly all of the strokes' length, and what lies near that.
fn main_bounds(strokes: &[&Stroke]) -> Rect {
    const STRAY_SHARE: f64 = 0.02;
    let boxes: Vec<Rect> = strokes.iter().map(|stroke| bounds_of(&stroke.points)).collect();
    let few = || boxes.iter().step_by(boxes.len().div_ceil(20 * MOST_SAMPLES).max(1));
    let edge =
        |of: fn(&Rect) -> f64, share| quantile(few().map(|it| (of(it), it.width() + it.height())).collect(), share);
    let [low, high] = [STRAY_SHARE, 1.0 - STRAY_SHARE];
    let [x0, y0, x1, y1] =
        [edge(|it| it.x0, low), edge(|it| it.y0, low), edge(|it| it.x1, high), edge(|it| it.y1, high)]
            .map(Option::unwrap_or_default);
    let core = Rect::new(x0, y0, x1, y1);
    let reach = core.inflate(core.size().max_side(), core.size().max_side());
    boxes.into_iter().filter(|it| reach.contains_rect(*it)).fold(core, |all, it| all.union(it))
}

/// The middle radius of the quarter circles that have a leaf from their centre to one end.
fn door_width(lines: &Linework, strokes: Vec<&Stroke>) -> Option<f64> {
    let arcs = strokes
        .into_iter()
        .filter(|stroke| stroke.points.len() > 3)
        .flat_map(|stroke| curves(&stroke.points).into_iter().map(|curve| &stroke.points[curve.start..=curve.end]));
    let circles = arcs.filter_map(|arc| Some((arc, circle_through(arc)?))).filter(|(_, it)| it.is_quarter());
    let leafed = sample(circles.take(100 * MOST_SAMPLES).collect()).filter(|(arc, circle)| {
        let slack = 0.12 * circle.radius;
        let reaches = |leaf: Line| [arc[0], arc[arc.len() - 1]].iter().any(|end| end.distance(leaf.p1) < slack);
        let near =
            lines.near(around(circle.centre, slack)).flat_map(|(_, stroke)| stroke.lines()).take(MOST_NEIGHBOURS);
        near.flat_map(|it| [it, it.reversed()]).any(|leaf| leaf.p0.distance(circle.centre) < slack && reaches(leaf))
    });
    quantile(leafed.map(|(_, circle)| (circle.radius, circle.radius)).collect(), 0.5)
}

/// Among the longest lines, if many have a close parallel. Windows and plaster give thinner pairs than walls do.
fn wall_thickness(lines: &Linework, walls: &[&Stroke]) -> Option<f64> {
    /// A wall is at least this many times as long as it is thick.
    const SLENDERNESS: f64 = 12.0;
    let mut all: Vec<(f64, usize, Line)> =
        walls.iter().flat_map(|stroke| stroke.lines().map(|line| (line.length(), stroke.layer, line))).collect();
    if all.len() > MOST_SAMPLES {
        all.select_nth_unstable_by(MOST_SAMPLES, |a, b| b.0.total_cmp(&a.0));
        all.truncate(MOST_SAMPLES);
    }
    let paired = all.iter().filter_map(|&(length, layer, line)| {
        let sides = parallels(lines, layer, line, [length / 5000.0, length / SLENDERNESS]);
        Some((sides.into_iter().flatten().reduce(f64::min)?, length))
    });
    let paired: Vec<(f64, f64)> = paired.collect();
    let is_common = paired.iter().map(|it| it.1).sum::<f64>() > 0.4 * all.iter().map(|it| it.0).sum::<f64>();
    quantile(paired, 0.7).filter(|_| is_common)
}
