//! What the distances between the points obey in every layout. `docs/bounds.md` derives each formula.

use super::interval::Interval;
use super::points::{Parting, Points, all_pairs, pair};
use crate::layout::{AXES, Rect, X, Y};
use std::rc::Rc;

/// Two points of any shape of unit area lie at least 0.650245… apart on average (Bender, Bender, Demaine and Fekete, 2004).
const LEAST_MEAN_DISTANCE: f64 = 0.6502;
const BISECTIONS: usize = 20;

/// A weighted sum of distances, and a floor under it. Lists of boxes are in rising order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Inequality {
    /// The way over a third point is no shorter.
    Triangle { ends: [usize; 2], via: usize },
    /// The perimeter of three boxes' centres.
    Triple([usize; 3]),
    /// Boxes cannot all be close to one point.
    Star { hub: usize, boxes: Vec<usize> },
    /// Nor to each other.
    Clique(Vec<usize>),
}

impl Inequality {
    /// Whether it names each point once, and boxes where it must.
    pub fn is_well_formed(&self, points: &Points) -> bool {
        let are_boxes = |list: &[usize]| {
            list.is_sorted_by(|a, b| a < b) && list.last().is_some_and(|&last| last < points.boxes.len())
        };
        match self {
            &Self::Triangle { ends: [a, b], via } => {
                a != b && a != via && b != via && a.max(b).max(via) < points.count()
            }
            Self::Triple(boxes) => are_boxes(boxes),
            Self::Star { hub, boxes } => are_boxes(boxes) && !boxes.contains(hub) && *hub < points.count(),
            Self::Clique(boxes) => are_boxes(boxes),
        }
    }

    /// Calls `visit` with each pair and its weight.
    pub fn terms(&self, points: &Points, mut visit: impl FnMut(usize, Interval)) {
        let mass = |index: usize| Interval::exact(points.boxes[index].mass);
        let mut three = |[a, b, c]: [usize; 3], last: f64| {
            for (pair, weight) in [(pair(a, c), 1.0), (pair(b, c), 1.0), (pair(a, b), last)] {
                visit(pair, Interval::exact(weight));
            }
        };
        match self {
            &Self::Triangle { ends: [a, b], via } => three([a, b, via], -1.0),
            &Self::Triple(boxes) => three(boxes, 1.0),
            Self::Star { hub, boxes } => boxes.iter().for_each(|&other| visit(pair(*hub, other), mass(other))),
            Self::Clique(boxes) => pairs_of(boxes).for_each(|[a, b]| visit(pair(a, b), mass(a) * mass(b))),
        }
    }
}

/// Works out the floors.
pub struct Floors {
    points: Rc<Points>,
    /// For each pair of boxes: by how much the mean distance of their points can pass that of their centres.
    abreast: Vec<Interval>,
}

impl Floors {
    pub fn new(points: Rc<Points>) -> Self {
        let excess = |parting: Parting| {
            let [a, b] = parting.fronts();
            let [long, short] = [a.max(b), a.min(b)].map(Interval::whole);
            long / 4.0 + short.squared() / (long * 12.0)
        };
        let abreast = all_pairs(points.boxes.len()).map(|ends| greatest(points.partings(ends).map(excess))).collect();
        Self { points, abreast }
    }

    pub fn of(&self, inequality: &Inequality) -> Interval {
        match inequality {
            Inequality::Triangle { .. } => Interval::ZERO,
            &Inequality::Triple(boxes) => Interval::whole(self.least_perimeter(boxes).unwrap_or(0)),
            Inequality::Star { hub, boxes } => self.poured_round(*hub, boxes) - self.star_excess(*hub, boxes),
            Inequality::Clique(boxes) => self.least_energy(boxes) - self.clique_excess(boxes),
        }
    }

    fn mass(&self, boxes: &[usize]) -> Interval {
        boxes.iter().map(|&index| Interval::exact(self.points.boxes[index].mass)).sum()
    }

    /// Over all their sizes, and all choices of the axis along which each pair is apart.
    fn least_perimeter(&self, boxes: [usize; 3]) -> Option<i64> {
        let [first, second, third] = boxes.map(|index| &self.points.boxes[index].sizes);
        let with_others = |&a| second.iter().flat_map(move |&b| third.iter().map(move |&c| [a, b, c]));
        let perimeters = |sizes: [[i64; 2]; 3]| {
            let along =
                move |s: usize, pairs: u8| twice_the_span(sizes.map(|size| size[s]), pairs, self.points.room[s]);
            (0..8).filter_map(move |pairs| Some(along(X, pairs)? + along(Y, 7 - pairs)?))
        };
        first.iter().flat_map(with_others).flat_map(perimeters).min()
    }

    /// The least mass times distance at which the boxes' mass can lie round the hub.
    fn poured_round(&self, hub: usize, boxes: &[usize]) -> Interval {
        let Points { room, ranges, .. } = &*self.points;
        let at = Rect::at([0; 2], *room).clamp(ranges[hub].clamp(room.map(|wall| wall / 2)));
        let [across, along] = AXES.map(|s| [at[s], room[s] - at[s]]);
        let quadrants = [[0, 0], [0, 1], [1, 0], [1, 1]].map(|[x, y]| [across[x], along[y]]);
        let own = self.points.boxes.get(hub).map_or(&[[0; 2]][..], |shape| &shape.sizes);
        let mass = self.mass(boxes);
        let radius = Interval::exact(filling_radius(&quadrants, own[0].map(|side| side / 2), mass.low));
        let in_room: Interval = quadrants.iter().map(|&quadrant| pyramid(quadrant, radius)).sum();
        let in_own = own.iter().map(|size| pyramid(size.map(|side| side / 2), radius) * 4.0).reduce(Interval::min);
        radius * mass - in_room + in_own.unwrap_or_default()
    }

    /// By how much that can pass the sum over the boxes' centres.
    fn star_excess(&self, hub: usize, boxes: &[usize]) -> Interval {
        let points = &self.points;
        let sizes = |index: &usize| points.boxes[*index].sizes.iter();
        let one_box = |&index: &usize| {
            let sides = match hub < points.boxes.len() {
                true => points.partings([hub, index]).map(|parting| parting.fronts()[1]).max(),
                false => sizes(&index).map(|size| size[X] + size[Y]).max(),
            };
            Interval::whole(sides.unwrap_or(0)) * points.boxes[index].mass
        };
        let one_line = |s: usize| {
            let widest = boxes.iter().flat_map(sizes).map(|size| size[s]).max().unwrap_or(0);
            Interval::whole(widest).squared() * Interval::whole(points.room[1 - s])
        };
        boxes.iter().map(one_box).sum::<Interval>().min(one_line(X) + one_line(Y)) / 4.0
    }

    /// The least sum, over all pairs of points, of their masses times their distance.
    fn least_energy(&self, boxes: &[usize]) -> Interval {
        let mass = self.mass(boxes);
        let round = mass.squared() * mass.sqrt() * LEAST_MEAN_DISTANCE / 4.0;
        let [first, second] = self.points.room.map(|wall| mass.cubed() / (Interval::whole(wall) * 6.0));
        let along = round.max(first.max(second));
        along + first.min(second).max(round.squared() / along)
    }

    /// By how much that can pass the sum over the boxes' centres.
    fn clique_excess(&self, boxes: &[usize]) -> Interval {
        let Points { room, boxes: shapes, .. } = &*self.points;
        let each = |term: &dyn Fn([Interval; 2], f64) -> Interval| -> Interval {
            let one = |&index: &usize| {
                let shape = &shapes[index];
                greatest(shape.sizes.iter().map(|size| term(size.map(Interval::whole), shape.mass))) * shape.mass
            };
            boxes.iter().map(one).sum::<Interval>() / 6.0
        };
        let within = each(&|[width, height], mass| (width + height) * mass);
        let between = pairs_of(boxes).map(|[a, b]| self.abreast[pair(a, b)] * shapes[a].mass * shapes[b].mass);
        let walls = room.map(Interval::whole);
        let by_lines = each(&|[width, height], _| walls[Y] * width.squared() + walls[X] * height.squared());
        (within + between.sum()).min(by_lines)
    }
}

fn pairs_of(boxes: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    all_pairs(boxes.len()).map(|places| places.map(|place| boxes[place]))
}

fn greatest(values: impl Iterator<Item = Interval>) -> Interval {
    values.fold(Interval::ZERO, Interval::max)
}

/// Of three centres along one axis, if some pairs are apart along it and fit the room. Bit `k` of `pairs` is the pair
/// without box `k`.
fn twice_the_span(sides: [i64; 3], pairs: u8, room: i64) -> Option<i64> {
    let total: i64 = sides.iter().sum();
    let widest_pair = (0..3).filter(|k| pairs >> k & 1 == 1).map(|k| total - sides[k]).max().unwrap_or(0);
    match pairs {
        // The narrowest stands in the middle.
        7 => (total <= room).then_some(total + (total - widest_pair)),
        _ => (widest_pair <= room).then_some(widest_pair),
    }
}

/// The integral of `max(radius − x − y, 0)` over a rectangle with a corner at the origin.
fn pyramid(size: [i64; 2], radius: Interval) -> Interval {
    let beyond = |distance: i64| (radius - Interval::whole(distance)).max(Interval::ZERO).cubed();
    (beyond(0) - beyond(size[X]) - beyond(size[Y]) + beyond(size[X] + size[Y])) / 6.0
}

/// Within it, the quadrants have this much area outside the hub's own box. Any radius is sound, and this one is the best.
fn filling_radius(quadrants: &[[i64; 2]; 4], own_quarter: [i64; 2], area: f64) -> f64 {
    let within = |size: [i64; 2], radius: f64| {
        let beyond = |distance: i64| (radius - distance as f64).max(0.0).powi(2);
        (beyond(0) - beyond(size[X]) - beyond(size[Y]) + beyond(size[X] + size[Y])) / 2.0
    };
    let mut too_small = 0.0;
    let mut enough = quadrants.iter().map(|size| size[X] + size[Y]).max().unwrap_or(0) as f64;
    for _ in 0..BISECTIONS {
        let radius = f64::midpoint(too_small, enough);
        let free = quadrants.iter().map(|&size| within(size, radius)).sum::<f64>() - 4.0 * within(own_quarter, radius);
        *(if free < area { &mut too_small } else { &mut enough }) = radius;
    }
    enough
}
