//! Separates dependence covers with the minimum-circuit MILP.

use super::master::{Master, significant};
use super::{Cover, Source, milp};
use crate::ideal::algebra::eliminate;
use crate::ideal::{Halt, System};
use crate::stop::Stop;
use highs::{Col, RowProblem};
use std::collections::BTreeSet;

/// Circuits among the picked rows. After each, one of its rows is set aside, until the rest are independent.
pub fn separate(system: &System, master: &Master<'_>, mut rows: Vec<usize>, stop: &Stop) -> Result<Vec<Cover>, Halt> {
    let mut covers = Vec::new();
    loop {
        let dependent: BTreeSet<usize> =
            eliminate(system, &rows).circuits.iter().flatten().map(|term| term.0).collect();
        rows = dependent.into_iter().collect();
        let Some(fallback) = Cover::confirmed(system, &rows, Source::Elimination) else { return Ok(covers) };
        let proposed = smallest_circuit(master, &rows, system.variables.len(), stop)?;
        let cover = Cover::confirmed(system, &proposed, Source::Separation).unwrap_or(fallback);
        let set_aside = cover.rows.iter().copied().find(|&row| !master.is_equality(row));
        rows.retain(|&row| set_aside.is_some_and(|aside| aside != row));
        covers.push(cover);
    }
}

/// Minimises the count of non-zero multipliers. Any dependence can be scaled so that its largest multiplier is +1,
/// so a big-M of one loses no circuit, and naming that row rules out the all-zero answer.
fn smallest_circuit(master: &Master<'_>, rows: &[usize], width: usize, stop: &Stop) -> Result<Vec<usize>, Halt> {
    let mut problem = RowProblem::default();
    let mut add_row = |_: &usize| {
        let multiplier = problem.add_column(0.0, -1.0..=1.0);
        let (used, largest) = (problem.add_integer_column(1.0, 0.0..=1.0), problem.add_integer_column(0.0, 0.0..=1.0));
        problem.add_row(..=0.0, [(multiplier, 1.0), (used, -1.0)]);
        problem.add_row(0.0.., [(multiplier, 1.0), (used, 1.0), (largest, -2.0)]);
        [multiplier, used, largest]
    };
    let columns: Vec<[Col; 3]> = rows.iter().map(&mut add_row).collect();
    problem.add_row(1.0..=1.0, columns.iter().map(|&[_, _, largest]| (largest, 1.0)));
    for variable in 0..width {
        let terms =
            rows.iter().zip(&columns).map(|(&row, &[multiplier, ..])| (multiplier, master.scaled(row)[variable]));
        problem.add_row(0.0..=0.0, terms.filter(significant));
    }
    let Some((_, values)) = milp::solve(problem, highs::Sense::Minimise, stop)? else { return Ok(Vec::new()) };
    Ok(rows.iter().zip(&columns).filter(|(_, [_, used, _])| values[used.index()] > 0.5).map(|(&row, _)| row).collect())
}
