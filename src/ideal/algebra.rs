//! Gaussian elimination on a system's rows: which are independent, how the others depend on them, and where they meet.

use super::{Rational, System};

/// Rows taken in order: each is either independent of those before it, or closes a circuit with them.
pub struct Elimination {
    pub independent: Vec<usize>,
    /// For each other row, the multipliers that sum it and some independent rows to zero.
    pub circuits: Vec<Vec<(usize, Rational)>>,
    /// A point where the independent rows are tight.
    pub point: Vec<Rational>,
}

/// `target −= factor · source`
pub fn subtract_multiple(target: &mut [Rational], factor: &Rational, source: &[Rational]) {
    if !factor.is_zero() {
        for (entry, other) in target.iter_mut().zip(source).filter(|(_, other)| !other.is_zero()) {
            *entry -= factor * other;
        }
    }
}

/// Makes the entry at `row`, `column` one, and the rest of its column zero.
pub fn pivot(matrix: &mut [Vec<Rational>], row: usize, column: usize) {
    let divisor = matrix[row][column].clone();
    let unit: Vec<Rational> = matrix[row].iter().map(|entry| entry / &divisor).collect();
    for other in matrix.iter_mut() {
        let factor = other[column].clone();
        subtract_multiple(other, &factor, &unit);
    }
    matrix[row] = unit;
}

pub fn eliminate(system: &System, rows: &[usize]) -> Elimination {
    let width = system.variables.len();
    // Each line holds coefficients, the right-hand side, and the multipliers of the rows that made it.
    let mut matrix: Vec<Vec<Rational>> = Vec::new();
    let (mut pivots, mut independent, mut circuits) = (Vec::<usize>::new(), Vec::new(), Vec::new());
    for (place, &row) in rows.iter().enumerate() {
        let source = &system.rows[row];
        let mut line = source.coefficients.clone();
        line.push(source.rhs.clone());
        line.extend((0..rows.len()).map(|other| Rational::from(u8::from(other == place))));
        for (earlier, &column) in matrix.iter().zip(&pivots) {
            let factor = line[column].clone();
            subtract_multiple(&mut line, &factor, earlier);
        }
        if let Some(column) = line[..width].iter().position(|entry| !entry.is_zero()) {
            matrix.push(line);
            pivot(&mut matrix, pivots.len(), column);
            pivots.push(column);
            independent.push(row);
        } else {
            let multipliers = rows.iter().copied().zip(line.split_off(width + 1));
            circuits.push(multipliers.filter(|(_, multiplier)| !multiplier.is_zero()).collect());
        }
    }
    let mut point = vec![Rational::ZERO; width];
    for (line, &column) in matrix.iter().zip(&pivots) {
        point[column] = line[width].clone();
    }
    Elimination { independent, circuits, point }
}
