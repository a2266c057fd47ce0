//! The double description method, in whole numbers: from the rows of a cone to its lines and extreme rays.

use super::rational::reduce;
use super::{Halt, MOST_ROWS, MOST_VARIABLES};
use crate::stop::Stop;
use dashu_int::IBig;
use dashu_int::ops::BitTest;

/// The most rays held at once, a few hundred megabytes. A ray with long numbers counts several times.
pub const MOST_RAYS: usize = 200_000;

/// Room for the rows, two bounds on each variable, and the row that homogenises them.
const WORDS: usize = (MOST_ROWS + 2 * MOST_VARIABLES + 1).div_ceil(64);

/// `Σ weight · x ≥ 0`, or `= 0`.
pub struct Halfspace {
    pub terms: Vec<(usize, IBig)>,
    pub equality: bool,
}

pub struct Generators {
    pub lines: Vec<Vec<IBig>>,
    /// After a halt, those found so far. Each is still an extreme ray of the whole cone.
    pub rays: Vec<Vec<IBig>>,
    pub halt: Option<Halt>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct RowSet([u64; WORDS]);

struct Ray {
    direction: Vec<IBig>,
    tight: RowSet,
    broken: RowSet,
}

impl RowSet {
    fn insert(&mut self, row: usize) {
        self.0[row / 64] |= 1 << (row % 64);
    }

    fn has(self, row: usize) -> bool {
        self.0[row / 64] >> (row % 64) & 1 == 1
    }

    fn and(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    fn count(self) -> usize {
        self.0.iter().filter(|&&word| word != 0).map(|word| word.count_ones() as usize).sum()
    }
}

impl Halfspace {
    fn at(&self, direction: &[IBig]) -> IBig {
        self.terms.iter().fold(IBig::ZERO, |sum, (index, weight)| sum + weight * &direction[*index])
    }

    /// The combination of the two that is tight, with a positive weight on `other`. `inside` must have slack.
    fn crossing(&self, inside: &[IBig], other: &[IBig]) -> Vec<IBig> {
        let (slack, other_slack) = (self.at(inside), self.at(other));
        let mut mix: Vec<IBig> = inside.iter().zip(other).map(|(a, b)| &slack * b - &other_slack * a).collect();
        reduce(&mut mix);
        mix
    }
}

impl Ray {
    fn new(direction: Vec<IBig>, rows: &[Halfspace]) -> Self {
        let (mut tight, mut broken) = (RowSet::default(), RowSet::default());
        for (index, row) in rows.iter().enumerate() {
            match row.at(&direction).cmp(&IBig::ZERO) {
                std::cmp::Ordering::Less => broken.insert(index),
                std::cmp::Ordering::Equal => tight.insert(index),
                std::cmp::Ordering::Greater => {}
            }
        }
        Self { direction, tight, broken }
    }

    fn weight(&self) -> usize {
        1 + self.direction.iter().map(BitTest::bit_len).sum::<usize>() / 2048
    }
}

pub fn generators(dimension: usize, rows: &[Halfspace], most_rays: usize, stop: &Stop) -> Generators {
    let (lines, mut rays, mut added) = simplicial_cone(dimension, rows);
    let edge_rows = rays.len().saturating_sub(2);
    let mut halt = Halt::if_requested(stop).err();
    while halt.is_none() {
        // The deepest cut goes first, which keeps a box from being built only to be cut away.
        let cut_off = |row: usize| rays.iter().filter(|ray| ray.broken.has(row)).count();
        let Some((1.., row)) = (0..rows.len()).map(|row| (cut_off(row), row)).max() else { break };
        match (Cut { rows, row, added, edge_rows }).new_rays(&rays, most_rays, stop) {
            Ok(new) => {
                rays.retain(|ray| !ray.broken.has(row));
                rays.extend(new);
                added.insert(row);
            }
            Err(reason) => halt = Some(reason),
        }
    }
    let rays = rays.into_iter().filter(|ray| ray.broken == RowSet::default()).map(|ray| ray.direction).collect();
    Generators { lines, rays, halt }
}

/// Starts from the whole space. Each independent row removes a line, and an inequality keeps half of it as a ray.
fn simplicial_cone(dimension: usize, rows: &[Halfspace]) -> (Vec<Vec<IBig>>, Vec<Ray>, RowSet) {
    let unit = |axis: usize| (0..dimension).map(|index| IBig::from(u8::from(index == axis))).collect();
    let mut lines: Vec<Vec<IBig>> = (0..dimension).map(unit).collect();
    let (mut rays, mut added) = (Vec::new(), RowSet::default());
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_key(|&index| (!rows[index].equality, rows[index].terms.len()));
    for index in order {
        let row = &rows[index];
        let Some(crossed) = lines.iter().position(|line| !row.at(line).is_zero()) else { continue };
        let mut inside = lines.remove(crossed);
        if row.at(&inside) < IBig::ZERO {
            inside = inside.into_iter().map(|entry| -entry).collect();
        }
        for other in lines.iter_mut().chain(&mut rays) {
            *other = row.crossing(&inside, other);
        }
        if !row.equality {
            rays.push(inside);
            added.insert(index);
        }
    }
    (lines, rays.into_iter().map(|direction| Ray::new(direction, rows)).collect(), added)
}

struct Cut<'a> {
    rows: &'a [Halfspace],
    row: usize,
    added: RowSet,
    /// Two adjacent rays share at least this many tight rows.
    edge_rows: usize,
}

impl Cut<'_> {
    /// One ray for each edge that the row crosses.
    fn new_rays(&self, rays: &[Ray], most_rays: usize, stop: &Stop) -> Result<Vec<Ray>, Halt> {
        let tight: Vec<RowSet> = rays.iter().map(|ray| ray.tight.and(self.added)).collect();
        let mut weight: usize = rays.iter().map(Ray::weight).sum();
        let mut new = Vec::new();
        for (index, outside) in rays.iter().enumerate().filter(|(_, ray)| ray.broken.has(self.row)) {
            let near: Vec<(usize, RowSet)> = (tight.iter().map(|other| other.and(tight[index])).enumerate())
                .filter(|&(other, shared)| other != index && shared.count() >= self.edge_rows)
                .collect();
            for &(other, shared) in &near {
                Halt::if_requested(stop)?;
                let inside = &rays[other];
                let has_slack = !inside.broken.has(self.row) && !inside.tight.has(self.row);
                // Two rays span an edge when no third lies on all the rows that they share.
                if has_slack && !near.iter().any(|&(third, its)| its.and(shared) == shared && third != other) {
                    let ray = Ray::new(self.rows[self.row].crossing(&inside.direction, &outside.direction), self.rows);
                    weight += ray.weight();
                    new.push(ray);
                }
            }
            if weight > most_rays {
                return Err(Halt::TooManyVertices);
            }
        }
        Ok(new)
    }
}
