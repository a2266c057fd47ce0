//! Every vertex of a relaxation, and the verdict that follows.

use super::algebra::eliminate;
use super::cone::{self, Halfspace};
use super::rational::whole_multiple;
use super::{Halt, Rational, System};
use crate::formulation::Sense;
use crate::stop::Stop;
use dashu_int::IBig;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Ideal,
    NotIdeal,
    Empty,
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Vertex {
    pub point: Vec<Rational>,
    pub penalty: Rational,
}

/// The relaxation is the hull of the vertices, plus the rays and lines.
/// Where there are lines, a "vertex" is one point of a minimal face; the binaries are constant on such a face.
#[derive(Clone, Debug)]
pub struct Enumeration {
    /// The largest penalty first.
    pub vertices: Vec<Vertex>,
    pub rays: Vec<Vec<Rational>>,
    pub lines: Vec<Vec<Rational>>,
    /// Set if there may be more vertices than these.
    pub halt: Option<Halt>,
}

impl Verdict {
    pub fn key(self) -> &'static str {
        match self {
            Self::Ideal => "ideal",
            Self::NotIdeal => "not-ideal",
            Self::Empty => "empty",
            Self::Unknown => "unknown",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Ideal => "Ideal",
            Self::NotIdeal => "Not ideal",
            Self::Empty => "Empty",
            Self::Unknown => "Unknown",
        }
    }
}

impl Vertex {
    pub fn new(system: &System, point: Vec<Rational>) -> Self {
        Self { penalty: system.penalty(&point), point }
    }

    pub fn is_fractional(&self) -> bool {
        !self.penalty.is_zero()
    }

    /// Equalities first.
    pub fn tight_rows(&self, system: &System) -> Vec<usize> {
        let mut rows: Vec<usize> = (0..system.rows.len()).filter(|&i| system.rows[i].is_tight(&self.point)).collect();
        rows.sort_by_key(|&row| system.rows[row].sense != Sense::Equal);
        rows
    }

    /// As many tight, independent rows as there are: they fix the vertex.
    pub fn basis(&self, system: &System) -> Vec<usize> {
        eliminate(system, &self.tight_rows(system)).independent
    }
}

impl Enumeration {
    /// One fractional vertex settles it, even if the search was cut short.
    pub fn verdict(&self) -> Verdict {
        match self.witness() {
            Some(_) => Verdict::NotIdeal,
            None if self.halt.is_some() => Verdict::Unknown,
            None if self.vertices.is_empty() => Verdict::Empty,
            None => Verdict::Ideal,
        }
    }

    pub fn witness(&self) -> Option<&Vertex> {
        self.vertices.first().filter(|vertex| vertex.is_fractional())
    }

    pub fn fractional_count(&self) -> usize {
        self.vertices.partition_point(Vertex::is_fractional)
    }

    /// None if there is no vertex, or if some were not seen.
    pub fn max_penalty(&self) -> Option<&Rational> {
        self.vertices.first().filter(|_| self.halt.is_none()).map(|vertex| &vertex.penalty)
    }

    pub fn is_bounded(&self) -> bool {
        self.rays.is_empty() && self.lines.is_empty()
    }

    /// What the counts are, in a sentence without its full stop.
    pub fn summary(&self) -> String {
        let (count, fractional) = (self.vertices.len(), self.fractional_count());
        let nouns = if self.lines.is_empty() { ["vertex", "vertices"] } else { ["minimal face", "minimal faces"] };
        let found = format!("{count} {}", nouns[usize::from(count != 1)]);
        let counts = match (&self.halt, self.witness()) {
            (Some(halt), _) => return format!("{halt}; {found} found by then, {fractional} fractional"),
            (None, Some(worst)) => format!("{found}, {fractional} fractional, largest penalty {}", worst.penalty),
            (None, None) if count == 0 => return "no point satisfies the relaxation".to_owned(),
            (None, None) => format!("{found}, none fractional"),
        };
        if self.is_bounded() { counts } else { counts + "; the relaxation is unbounded" }
    }
}

pub fn enumerate(system: &System, stop: &Stop) -> Enumeration {
    enumerate_within(system, cone::MOST_RAYS, stop)
}

/// The polyhedron `Ax ≥ b` is the slice `t = 1` of the cone `Ax − bt ≥ 0, t ≥ 0`.
pub(super) fn enumerate_within(system: &System, most_rays: usize, stop: &Stop) -> Enumeration {
    let t = system.variables.len();
    let mut rows = vec![Halfspace { terms: vec![(t, IBig::ONE)], equality: false }];
    rows.extend(system.rows.iter().map(|row| {
        let (mut entries, rhs) = row.at_least();
        entries.push(-rhs);
        let terms = whole_multiple(&entries).into_iter().enumerate().filter(|term| !term.1.is_zero()).collect();
        Halfspace { terms, equality: row.sense == Sense::Equal }
    }));
    let cone = cone::generators(t + 1, &rows, most_rays, stop);

    let (rays, points): (Vec<_>, Vec<_>) = cone.rays.into_iter().partition(|ray| ray[t].is_zero());
    let vertex = |ray: Vec<IBig>| {
        let coordinate = |entry: &IBig| Rational::from_parts_signed(entry.clone(), ray[t].clone());
        Vertex::new(system, ray[..t].iter().map(coordinate).collect())
    };
    let mut vertices: Vec<Vertex> = points.into_iter().map(vertex).collect();
    vertices.sort_by(|a, b| b.penalty.cmp(&a.penalty).then_with(|| a.point.cmp(&b.point)));
    // An empty polyhedron goes nowhere, whatever its cone does at t = 0.
    let directions = |list: Vec<Vec<IBig>>| -> Vec<Vec<Rational>> {
        let kept = list.into_iter().filter(|_| !vertices.is_empty());
        kept.map(|direction| direction.into_iter().take(t).map(Rational::from).collect()).collect()
    };
    Enumeration { rays: directions(rays), lines: directions(cone.lines), vertices, halt: cone.halt }
}
