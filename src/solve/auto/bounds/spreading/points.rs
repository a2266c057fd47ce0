//! A problem as points in the plane, whose distances cost. Some are the centres of boxes that cannot overlap.
//! Lengths are in half steps, which keeps the centres whole.

use super::super::growth::HALVES;
use super::interval::Interval;
use crate::layout::geometry::rect_set::hull;
use crate::layout::{AXES, Rect, X};
use crate::problem::{ClearanceRule, Link, Object, Pose, Problem, Terminal};
use std::collections::BTreeSet;

/// The work of a round grows with the cube of their number.
const MOST_POINTS: usize = 256;

pub struct Points {
    pub room: [i64; 2],
    /// Point `i` is the centre of box `i`. The terminals that lie elsewhere come after these.
    pub boxes: Vec<Shape>,
    /// Where each point can lie.
    pub ranges: Vec<Rect<i64>>,
    /// By [`pair`].
    pub pairs: Vec<Pair>,
}

/// A free item's body, grown evenly about its centre.
pub struct Shape {
    /// One for each way that it can stand. All sides are even.
    pub sizes: Vec<[i64; 2]>,
    /// No more than the area of any of them.
    pub mass: f64,
}

#[derive(Clone, Copy)]
pub struct Pair {
    pub weight: i64,
    /// Limits on their distance.
    pub least: i64,
    pub most: i64,
}

/// One way for two boxes not to overlap: their sizes, and the axis along which they are apart.
pub struct Parting {
    pub sizes: [[i64; 2]; 2],
    pub axis: usize,
}

/// A point of an object: its offset from the corner in each pose.
#[derive(PartialEq)]
struct Site {
    object: usize,
    offsets: Vec<[i64; 2]>,
}

/// The place of two different points in a list of all pairs.
pub fn pair(a: usize, b: usize) -> usize {
    a.max(b) * (a.max(b) - 1) / 2 + a.min(b)
}

/// In the order of that list.
pub fn all_pairs(count: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..count).flat_map(|a| (0..a).map(move |b| [a, b]))
}

impl Points {
    /// For some of a problem's links. `None` if they have too many ends, or fewer than two that are free.
    pub fn new(problem: &Problem, links: &[Link]) -> Option<Self> {
        let is_free = |end: &usize| problem.objects[*end].pin.is_none();
        let items: BTreeSet<usize> = links.iter().flat_map(|link| link.ends).filter(is_free).collect();
        (2..=MOST_POINTS).contains(&items.len()).then_some(())?;
        let mut sites: Vec<Site> = items.iter().map(|&item| Site::centre(problem, item)).collect();
        let mut place = |site: Site| {
            let known = sites.iter().position(|other| *other == site).unwrap_or(sites.len());
            sites.extend((known == sites.len()).then_some(site));
            (known < MOST_POINTS).then_some(known)
        };
        let mut ends = Vec::new();
        for link in links {
            let [from, to] = [0, 1].map(|end| Site::terminal(problem, link.ends[end], link.terminals()[end]));
            ends.push([place(from)?, place(to)?]);
        }
        let mut points = Self {
            room: [problem.width, problem.ceiling].map(|wall| HALVES * wall),
            boxes: items.iter().map(|&item| Shape::of(&problem.objects[item], problem.loosest_rule())).collect(),
            ranges: sites.iter().map(|site| site.range(problem)).collect::<Option<_>>()?,
            pairs: Vec::new(),
        };
        points.pairs = all_pairs(sites.len()).map(|ends| points.limits(ends, &sites)).collect();
        for (link, [from, to]) in links.iter().zip(ends).filter(|(_, [from, to])| from != to) {
            let pair = &mut points.pairs[pair(from, to)];
            pair.weight += link.weight;
            pair.least = pair.least.max(HALVES * link.least);
            pair.most = pair.most.max(pair.least);
        }
        Some(points)
    }

    pub fn count(&self) -> usize {
        self.ranges.len()
    }

    /// Those that fit in the room.
    pub fn partings(&self, [a, b]: [usize; 2]) -> impl Iterator<Item = Parting> {
        let with = move |&own: &[i64; 2]| self.boxes[b].sizes.iter().map(move |&other| [own, other]);
        let all = self.boxes[a].sizes.iter().flat_map(with).flat_map(|sizes| AXES.map(|axis| Parting { sizes, axis }));
        all.filter(|parting| parting.width() <= self.room[parting.axis])
    }

    fn limits(&self, [a, b]: [usize; 2], sites: &[Site]) -> Pair {
        let [own, other] = [self.ranges[a], self.ranges[b]];
        let mut least: i64 =
            AXES.iter().map(|&s| (own.min[s] - other.max[s]).max(other.min[s] - own.max[s]).max(0)).sum();
        let mut most: i64 = AXES.iter().map(|&s| (own.max[s] - other.min[s]).max(other.max[s] - own.min[s])).sum();
        if sites[a].object == sites[b].object {
            let length =
                |(from, to): (&[i64; 2], &[i64; 2])| AXES.iter().map(|&s| (from[s] - to[s]).abs()).sum::<i64>();
            let lengths = sites[a].offsets.iter().zip(&sites[b].offsets).map(length);
            least = lengths.clone().min().unwrap_or(least);
            most = lengths.max().unwrap_or(most);
        } else if a.max(b) < self.boxes.len() {
            least = self.partings([a, b]).map(|parting| parting.width() / 2).min().unwrap_or(0).max(least);
        }
        Pair { weight: 0, least, most: most.max(least) }
    }
}

impl Parting {
    /// Of both together, along the axis.
    fn width(&self) -> i64 {
        self.sizes[0][self.axis] + self.sizes[1][self.axis]
    }

    /// Their sides across the axis.
    pub fn fronts(&self) -> [i64; 2] {
        self.sizes.map(|size| size[1 - self.axis])
    }
}

impl Shape {
    /// Two facing halves add up to no more than the larger clearance. Where clearances may cross at corners, that keeps
    /// the boxes apart only if all grow along one axis.
    fn of(item: &Object, rule: ClearanceRule) -> Self {
        let size = |pose: &Pose| {
            let grows = |axis: usize| axis == X || rule == ClearanceRule::Separation;
            let growth = |s: usize| if grows(s) { pose.footprint.low[s].min(pose.footprint.high[s]) } else { 0 };
            AXES.map(|s| HALVES * (pose.footprint.size[s] + growth(s)))
        };
        let sizes: BTreeSet<[i64; 2]> = item.poses.iter().map(size).collect();
        let area = |size: &[i64; 2]| (Interval::whole(size[0]) * Interval::whole(size[1])).low;
        Self { mass: sizes.iter().map(area).fold(f64::INFINITY, f64::min), sizes: sizes.into_iter().collect() }
    }
}

impl Site {
    fn centre(problem: &Problem, object: usize) -> Self {
        Self { object, offsets: problem.objects[object].poses.iter().map(|pose| pose.footprint.size).collect() }
    }

    fn terminal(problem: &Problem, object: usize, terminal: Terminal) -> Self {
        let offset = |pose: &Pose| pose.terminals[terminal as usize].map(|at| HALVES * at);
        Self { object, offsets: problem.objects[object].poses.iter().map(offset).collect() }
    }

    /// `None` if its item can stand nowhere.
    fn range(&self, problem: &Problem) -> Option<Rect<i64>> {
        let object = &problem.objects[self.object];
        let in_pose = |(pose, &offset): (&Pose, &[i64; 2])| {
            Some(problem.corners(object, pose)?.map(|at| HALVES * at).moved(offset))
        };
        hull(object.poses.iter().zip(&self.offsets).filter_map(in_pose))
    }
}
