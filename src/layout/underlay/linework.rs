//! The lines of a building's drawing, in the drawing's own numbers, and a tree that finds them by place.

use kurbo::{Line, Point, Rect};
use serde::{Deserialize, Serialize};
use std::ops::Range;

const STROKES_IN_A_LEAF: usize = 16;

/// The lines of one layer of the source that are drawn in one manner.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layer {
    pub name: String,
    pub manner: Manner,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Manner {
    #[default]
    Plain,
    Dashed,
    /// The edges of hatches and other filled shapes.
    Filled,
    /// Seen on screen, and left off a print.
    Unplotted,
    /// Dimensions and leaders.
    Annotation,
}

impl Layer {
    #[cfg(test)]
    pub fn plain(name: &str) -> Self {
        Self { name: name.to_owned(), manner: Manner::Plain }
    }

    /// A bound reference puts its file's name in front of each of its layers.
    pub fn own_name(&self) -> &str {
        self.name.rsplit(['$', '|']).next().filter(|name| !name.is_empty()).unwrap_or(&self.name)
    }

    /// `Walls (dashed)`
    pub fn title(&self) -> String {
        let manner = match self.manner {
            Manner::Plain => "",
            Manner::Dashed => " (dashed)",
            Manner::Filled => " (fills)",
            Manner::Unplotted => " (not printed)",
            Manner::Annotation => " (dimensions)",
        };
        format!("{}{manner}", self.own_name())
    }
}

/// Straight lines from point to point. Curves are many short ones.
#[derive(Clone, Debug, PartialEq)]
pub struct Stroke {
    pub layer: usize,
    pub points: Vec<Point>,
}

#[derive(Default)]
pub struct Linework {
    pub layers: Vec<Layer>,
    /// Every coordinate has this many at most, so that it is saved briefly and without loss.
    pub decimals: i32,
    /// By layer, and within it as they were drawn.
    strokes: Vec<Stroke>,
    /// Each stroke's index and bounds, ordered so that every node holds a stretch of them.
    boxes: Vec<(usize, Rect)>,
    /// Each node is followed by those below it.
    nodes: Vec<Node>,
}

struct Node {
    bounds: Rect,
    /// Empty unless it is a leaf.
    boxes: Range<usize>,
    /// The next node that is not below this one.
    next: usize,
}

impl Stroke {
    pub fn lines(&self) -> impl Iterator<Item = Line> {
        lines_through(&self.points)
    }
}

pub fn lines_through(points: &[Point]) -> impl Iterator<Item = Line> {
    points.windows(2).map(|ends| Line::new(ends[0], ends[1]))
}

pub fn bounds_of(points: &[Point]) -> Rect {
    let first = points.first().copied().unwrap_or_default();
    points.iter().fold(Rect::from_points(first, first), |bounds, &point| bounds.union_pt(point))
}

/// The part of a line that lies in a rectangle.
pub fn clipped(line: Line, to: Rect) -> Option<Line> {
    let (way, mut from, mut until) = (line.p1 - line.p0, 0.0f64, 1.0f64);
    for (start, way, low, high) in [(line.p0.x, way.x, to.x0, to.x1), (line.p0.y, way.y, to.y0, to.y1)] {
        if way != 0.0 {
            let [a, b] = [low, high].map(|edge| (edge - start) / way);
            (from, until) = (from.max(a.min(b)), until.min(a.max(b)));
        } else if !(low..=high).contains(&start) {
            return None;
        }
    }
    (from <= until).then(|| Line::new(line.p0 + way * from, line.p1 - way * (1.0 - until)))
}

impl Linework {
    /// With enough decimals for six digits of a usual stroke, whatever the unit, and no more than a float holds.
    pub fn of(layers: Vec<Layer>, strokes: Vec<Stroke>) -> Self {
        let bounds = strokes.iter().map(|stroke| bounds_of(&stroke.points));
        let edges = bounds.clone().flat_map(|it| [it.x0, it.x1, it.y0, it.y1]);
        let farthest = edges.fold(1.0, |most, at| at.abs().max(most));
        let mut sizes: Vec<f64> = bounds.map(|it| it.width().max(it.height())).collect();
        let half = sizes.len() / 2;
        let usual = if sizes.is_empty() { 1.0 } else { *sizes.select_nth_unstable_by(half, f64::total_cmp).1 };
        let decimals = (6.0 - usual.log10().floor()).min(14.0 - farthest.log10().ceil()).clamp(0.0, 12.0);
        Self::new(layers, strokes, decimals as i32)
    }

    /// Rounds the points to `decimals`, and drops strokes that have no length then.
    pub fn new(layers: Vec<Layer>, mut strokes: Vec<Stroke>, decimals: i32) -> Self {
        let steps = 10f64.powi(decimals);
        let rounded = |at: f64| (at * steps).round() / steps;
        for stroke in &mut strokes {
            stroke.points.iter_mut().for_each(|point| *point = Point::new(rounded(point.x), rounded(point.y)));
            stroke.points.dedup();
        }
        strokes.retain(|stroke| stroke.points.len() > 1);
        strokes.sort_by_key(|stroke| stroke.layer);
        let boxes = strokes.iter().map(|stroke| bounds_of(&stroke.points)).enumerate().collect();
        let mut linework = Self { layers, decimals, strokes, boxes, nodes: Vec::new() };
        linework.grow_tree(0..linework.boxes.len());
        linework
    }

    fn grow_tree(&mut self, range: Range<usize>) {
        let boxes = &mut self.boxes[range.clone()];
        let Some(bounds) = boxes.iter().map(|it| it.1).reduce(|all, one| all.union(one)) else { return };
        let (own, half, is_leaf) = (self.nodes.len(), boxes.len() / 2, boxes.len() <= STROKES_IN_A_LEAF);
        self.nodes.push(Node { bounds, boxes: if is_leaf { range.clone() } else { 0..0 }, next: 0 });
        if !is_leaf {
            let is_wide = bounds.width() > bounds.height();
            let place = |it: &Rect| if is_wide { it.x0 + it.x1 } else { it.y0 + it.y1 };
            boxes.select_nth_unstable_by(half, |a, b| place(&a.1).total_cmp(&place(&b.1)));
            self.grow_tree(range.start..range.start + half);
            self.grow_tree(range.start + half..range.end);
        }
        self.nodes[own].next = self.nodes.len();
    }

    pub fn strokes(&self) -> &[Stroke] {
        &self.strokes
    }

    /// The strokes whose bounds meet a rectangle, each with its index.
    pub fn near(&self, rect: Rect) -> impl Iterator<Item = (usize, &Stroke)> {
        let mut at = 0;
        let nodes = std::iter::from_fn(move || {
            let node = self.nodes.get(at)?;
            let is_near = node.bounds.overlaps(rect);
            at = if is_near { at + 1 } else { node.next };
            Some(if is_near { &self.boxes[node.boxes.clone()] } else { &[] })
        });
        nodes.flatten().filter(move |it| it.1.overlaps(rect)).map(|&(index, _)| (index, &self.strokes[index]))
    }

    /// Of the layers that are chosen.
    pub fn bounds(&self, is_chosen: impl Fn(usize) -> bool) -> Option<Rect> {
        let chosen = self.boxes.iter().filter(|it| is_chosen(self.strokes[it.0].layer));
        chosen.map(|it| it.1).reduce(|all, one| all.union(one))
    }
}

impl PartialEq for Linework {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || (self.layers == other.layers && self.strokes == other.strokes)
    }
}

impl std::fmt::Debug for Linework {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} strokes on {} layers", self.strokes.len(), self.layers.len())
    }
}
