//! Gomory's mixed-integer cuts. Each is derived here from a combination of the rows,
//! so it is valid however inexact HiGHS's multipliers are.

use super::Inequality;
use super::domain::Domain;
use super::relaxation::Relaxation;

const MOST_TRIED: usize = 100;
const MOST_PER_ROUND: usize = 25;
const MOST_TERMS: usize = 40;
/// Weights smaller than this share of the largest are traded for a weaker right-hand side.
const SMALLEST_WEIGHT: f64 = 1e-4;
const LEAST_DEPTH: f64 = 1e-3;

/// Cuts that `values` breaks, the deepest first. The domain must be at the root.
pub fn gomory_cuts(relaxation: &mut Relaxation<'_>, domain: &Domain, values: &[f64]) -> Vec<Inequality> {
    let off_half = |column: usize| (values[column] - 0.5).abs();
    let basis = relaxation.lp.basic_columns().into_iter().enumerate();
    let mut sources: Vec<(usize, usize)> = basis
        .filter_map(|(place, column)| Some((place, column?)))
        .filter(|&(_, column)| domain.shared.binary[column] && off_half(column) < 0.48)
        .collect();
    sources.sort_by(|a, b| off_half(a.1).total_cmp(&off_half(b.1)));

    let mut candidates: Vec<(f64, Inequality)> = Vec::new();
    for &(place, _) in sources.iter().take(MOST_TRIED) {
        let multipliers = relaxation.lp.basis_inverse_row(place);
        let rows: Vec<_> = relaxation.weighted(&multipliers).collect();
        candidates.extend(derive(&rows, domain, values).map(|cut| (cut.excess(values) / dot(&cut, &cut).sqrt(), cut)));
    }
    candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut cuts: Vec<Inequality> = Vec::new();
    for (depth, cut) in candidates {
        let parallel = |other: &Inequality| dot(&cut, other) > 0.9 * (dot(&cut, &cut) * dot(other, other)).sqrt();
        if depth > LEAST_DEPTH && cuts.len() < MOST_PER_ROUND && !cuts.iter().any(parallel) {
            cuts.push(cut);
        }
    }
    cuts
}

fn dot(a: &Inequality, b: &Inequality) -> f64 {
    let weight_in_b =
        |column: usize| b.terms.binary_search_by_key(&column, |term| term.0).map_or(0.0, |at| b.terms[at].1);
    a.terms.iter().map(|&(column, weight)| weight * weight_in_b(column)).sum()
}

/// From the equation `Σ multiplier · (row + its slack) = Σ multiplier · rhs`, with each column counted from its nearer bound.
fn derive(rows: &[(&Inequality, f64)], domain: &Domain, values: &[f64]) -> Option<Inequality> {
    let (mut equation, mut constant) = (vec![0.0; values.len()], 0.0);
    for &(row, multiplier) in rows {
        row.terms.iter().for_each(|&(column, weight)| equation[column] += multiplier * weight);
        constant += multiplier * row.rhs;
    }
    let origin = |column: usize| match domain.bounds(column) {
        [lower, upper] if values[column] - lower <= upper - values[column] => (lower, 1.0),
        [_, upper] => (upper, -1.0),
    };
    constant -= equation.iter().enumerate().map(|(column, weight)| weight * origin(column).0).sum::<f64>();
    let fraction = Some(constant - constant.floor()).filter(|fraction| (0.02..0.98).contains(fraction))?;
    let continuous = |weight: f64| if weight > 0.0 { weight / fraction } else { -weight / (1.0 - fraction) };
    let whole = |weight: f64| continuous(weight - weight.floor()).min(continuous(weight - weight.ceil()));

    // The cut is Σ gain · distance ≥ 1; it is gathered here with the sign turned.
    let (mut weights, mut rhs) = (vec![0.0; values.len()], -1.0);
    for (column, &weight) in equation.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
        let (from, direction) = origin(column);
        let gain =
            if domain.shared.binary[column] { whole(weight * direction) } else { continuous(weight * direction) };
        weights[column] -= gain * direction;
        rhs -= gain * direction * from;
    }
    for &(row, multiplier) in rows {
        let gain = continuous(multiplier);
        row.terms.iter().for_each(|&(column, weight)| weights[column] += gain * weight);
        rhs += gain * row.rhs;
    }
    tidy(weights, rhs, domain)
}

/// Scales the cut, takes out tiny weights and fixed columns, and loosens it a hair against rounding.
fn tidy(weights: Vec<f64>, rhs: f64, domain: &Domain) -> Option<Inequality> {
    let largest = weights.iter().map(|weight| weight.abs()).max_by(f64::total_cmp).filter(|largest| *largest > 1e-6)?;
    let mut cut = Inequality { terms: Vec::new(), rhs: (rhs + 1e-7) / largest + 1e-7 };
    for (column, weight) in weights.into_iter().map(|weight| weight / largest).enumerate().filter(|term| term.1 != 0.0)
    {
        match domain.bounds(column) {
            [lower, upper] if weight.abs() < SMALLEST_WEIGHT || lower == upper => {
                cut.rhs -= (weight * lower).min(weight * upper)
            }
            _ => cut.terms.push((column, weight)),
        }
    }
    (1..=MOST_TERMS).contains(&cut.terms.len()).then_some(cut)
}
