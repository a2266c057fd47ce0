//! The shadows that a relaxation and its integer hull cast on a plane.

use super::rational::{approximate, dot, magnitude};
use super::statement::CENTRES;
use super::{Enumeration, Rational, System, Variant, Vertex};
use crate::layout::{X, Y};
use std::collections::BTreeMap;

type Point = [Rational; 2];

/// An unbounded shadow is cut off this many times its vertices' extent away, far outside any plot of them.
const FAR: i32 = 1000;

/// One axis of a projection: a variable, or a sum of some.
#[derive(Clone, Debug, PartialEq)]
pub struct Direction {
    pub name: String,
    pub weights: Vec<Rational>,
}

/// Ready to draw. The polygons are worked out exactly, and then rounded.
#[derive(Clone, Debug, Default)]
pub struct Projection {
    pub relaxation: Vec<[f64; 2]>,
    /// Fixing the binaries gives a face, so the integer hull is spanned by the integral vertices.
    pub integer_hull: Vec<[f64; 2]>,
    /// Each place where vertices land, with the first of them: the one with the largest penalty.
    pub spots: Vec<([f64; 2], usize)>,
    pub shadows_differ: bool,
    /// The share of the relaxation's area that the integer hull leaves uncovered.
    pub uncovered: f64,
}

impl Direction {
    pub fn variables(system: &System) -> Vec<Self> {
        let count = system.variables.len();
        (0..count).map(|index| Self::new(&system.variables[index].name, count, &[(index, 1)])).collect()
    }

    /// How far the second object is past the first, and how far both are from the lower left corner.
    /// SB-L's gap shows along these, and between no two variables.
    pub fn sums(pair_system: &System) -> [Self; 4] {
        let along = |axis: usize| [(Variant::centre_column(1, axis), 1), (Variant::centre_column(0, axis), -1)];
        let count = pair_system.variables.len();
        [
            Self::new("x offset", count, &along(X)),
            Self::new("y offset", count, &along(Y)),
            Self::new("x + y offset", count, &[along(X), along(Y)].concat()),
            Self::new("sum of the centres", count, &Vec::from_iter((0..CENTRES).map(|column| (column, 1)))),
        ]
    }

    fn new(name: &str, count: usize, terms: &[(usize, i32)]) -> Self {
        let mut weights = vec![Rational::ZERO; count];
        for &(index, weight) in terms {
            weights[index] = weight.into();
        }
        Self { name: name.to_owned(), weights }
    }

    pub fn of(&self, vertex: &Vertex) -> f64 {
        approximate(&dot(&self.weights, &vertex.point))
    }
}

impl Projection {
    pub fn new(found: &Enumeration, axes: [&Direction; 2]) -> Self {
        let cast = |point: &[Rational]| axes.map(|axis| dot(&axis.weights, point));
        let mut spots = BTreeMap::new();
        let mut integral = Vec::new();
        for (index, vertex) in found.vertices.iter().enumerate() {
            let spot = cast(&vertex.point);
            if !vertex.is_fractional() {
                integral.push(spot.clone());
            }
            spots.entry(spot).or_insert(index);
        }
        let both_ways = found.lines.iter().map(|line| cast(line)).flat_map(|[x, y]| [[-&x, -&y], [x, y]]);
        let rays: Vec<Point> = found.rays.iter().map(|ray| cast(ray)).chain(both_ways).collect();
        let extent = spots.keys().flatten().map(magnitude).fold(Rational::ONE, Ord::max);
        let far = hull(rays.iter().map(|ray| stretched(ray, &extent)).chain([Point::default()]).collect());
        let shadow = |points: Vec<Point>| {
            let corners = hull(points);
            hull(corners.iter().flat_map(|[x, y]| far.iter().map(move |[dx, dy]| [x + dx, y + dy])).collect())
        };
        let (outer, inner) = (shadow(spots.keys().cloned().collect()), shadow(integral));
        let rounded = |point: &Point| point.each_ref().map(approximate);
        let whole = twice_area(&outer);
        Self {
            relaxation: outer.iter().map(rounded).collect(),
            integer_hull: inner.iter().map(rounded).collect(),
            spots: spots.iter().map(|(spot, &index)| (rounded(spot), index)).collect(),
            shadows_differ: outer != inner,
            uncovered: if whole.is_zero() { 0.0 } else { 1.0 - approximate(&(twice_area(&inner) / whole)) },
        }
    }

    /// The two directions that show the widest gap, among as many pairs as a moment allows.
    pub fn most_telling(found: &Enumeration, directions: &[Direction]) -> [usize; 2] {
        const MOST_POINTS_CAST: usize = 25_000;
        let mut best = ([0, 1.min(directions.len().saturating_sub(1))], 0.0);
        if found.verdict() == super::Verdict::NotIdeal {
            let pairs = (0..directions.len()).flat_map(|a| (a + 1..directions.len()).map(move |b| [a, b]));
            for pair in pairs.take(MOST_POINTS_CAST / found.vertices.len()) {
                let uncovered = Self::new(found, pair.map(|index| &directions[index])).uncovered;
                if uncovered > best.1 {
                    best = (pair, uncovered);
                }
            }
        }
        best.0
    }
}

fn stretched(ray: &Point, extent: &Rational) -> Point {
    let length = magnitude(&ray[X]).max(magnitude(&ray[Y]));
    ray.each_ref()
        .map(|part| if length.is_zero() { Rational::ZERO } else { part * extent * Rational::from(FAR) / &length })
}

/// Twice the signed area of the triangle; positive for a left turn.
fn turn(a: &Point, b: &Point, c: &Point) -> Rational {
    (&b[X] - &a[X]) * (&c[Y] - &a[Y]) - (&b[Y] - &a[Y]) * (&c[X] - &a[X])
}

fn twice_area(polygon: &[Point]) -> Rational {
    polygon.windows(2).fold(Rational::ZERO, |sum, edge| sum + turn(&polygon[0], &edge[0], &edge[1]))
}

/// Andrew's monotone chain: the corners, counter-clockwise from the least.
fn hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort();
    points.dedup();
    if points.len() < 3 {
        return points;
    }
    let chain = |ordered: &mut dyn Iterator<Item = &Point>| {
        let mut corners: Vec<Point> = Vec::new();
        for point in ordered {
            while matches!(&corners[..], [.., a, b] if turn(a, b, point) <= Rational::ZERO) {
                corners.pop();
            }
            corners.push(point.clone());
        }
        corners.pop();
        corners
    };
    [chain(&mut points.iter()), chain(&mut points.iter().rev())].concat()
}
