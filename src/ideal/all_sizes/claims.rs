//! What a proof for all sizes has to show: that at each vertex of the indicators, every row touches its polygon.

use super::{Form, Step};
use crate::formulation::{Coefficient, Sense};
use crate::ideal::{Constraint, Halt, Rational, System, Variant, enumerate};
use crate::layout::AXES;
use crate::stop::Stop;

const CENTRES: usize = 4;
/// The third node on each axis, beside the two centres.
const ORIGIN: usize = 2;

/// `excess ≥ 0` on the whole domain. The step's multipliers are still to be found.
pub struct Claim {
    pub step: Step,
    pub excess: Form,
}

/// `from − to ≤ limit` along one axis.
struct Arc<'a> {
    axis: usize,
    from: usize,
    to: usize,
    row: &'a Constraint<Form>,
}

/// None if the rows do not have the shape that the argument needs.
pub fn claims(system: &System<Form>, stop: &Stop) -> Result<Option<Vec<Claim>>, Halt> {
    let Some((logic, arcs)) = split(system) else { return Ok(None) };
    let found = enumerate(&logic, stop);
    found.halt.map_or(Ok(()), Err)?;
    let mut claims = Vec::new();
    for vertex in &found.vertices {
        if !vertex.point.iter().all(|value| value.is_zero() || value.is_one()) {
            return Ok(None);
        }
        let limits: Vec<(&Arc<'_>, Form)> = arcs.iter().map(|arc| (arc, arc.limit(&vertex.point))).collect();
        for (first, first_limit) in &limits {
            let leaving =
                |node: usize| limits.iter().filter(move |(arc, _)| (arc.axis, arc.from) == (first.axis, node));
            for (second, second_limit) in leaving(first.to) {
                let mut claim = |shortcut: Option<&Arc<'_>>, limit: Form| {
                    let step = Step {
                        indicators: vertex.point.iter().map(|value| u8::from(value.is_one())).collect(),
                        rows: [first, second].map(|arc| arc.row.name.clone()),
                        shortcut: shortcut.map(|arc| arc.row.name.clone()),
                        multipliers: Default::default(),
                    };
                    claims.push(Claim { step, excess: first_limit.clone() + second_limit.clone() - limit });
                };
                if second.to == first.from && first.from < first.to {
                    claim(None, Form::whole(0));
                }
                for (shortcut, limit) in leaving(first.from).filter(|(arc, _)| arc.to == second.to) {
                    claim(Some(shortcut), limit.clone());
                }
            }
        }
    }
    Ok(Some(claims))
}

/// The rows in the indicators alone, and the others as arcs.
fn split(system: &System<Form>) -> Option<(System, Vec<Arc<'_>>)> {
    let mut logic = System { variables: system.variables[CENTRES..].to_vec(), rows: Vec::new() };
    let mut arcs = Vec::new();
    for row in &system.rows {
        if row.coefficients[..CENTRES].iter().any(|weight| *weight != Form::whole(0)) {
            arcs.push(Arc::new(row)?);
        } else {
            let coefficients =
                row.coefficients[CENTRES..].iter().map(|form| form.fixed().cloned()).collect::<Option<_>>()?;
            logic.rows.push(Constraint {
                name: row.name.clone(),
                coefficients,
                sense: row.sense,
                rhs: row.rhs.fixed()?.clone(),
            });
        }
    }
    Some((logic, arcs))
}

impl<'a> Arc<'a> {
    fn new(row: &'a Constraint<Form>) -> Option<Self> {
        let weights = row.at_least().0;
        let ends = (0..=ORIGIN).flat_map(|from| (0..=ORIGIN).map(move |to| (from, to)));
        let mut candidates = ends.flat_map(|(from, to)| AXES.map(|axis| Self { axis, from, to, row }));
        candidates.find(|arc| {
            let is = |node: usize, column: usize| node != ORIGIN && column == Variant::centre_column(node, arc.axis);
            let expected = |column: usize| Form::whole(i32::from(is(arc.to, column)) - i32::from(is(arc.from, column)));
            row.sense != Sense::Equal && (0..CENTRES).all(|column| weights[column] == expected(column))
        })
    }

    fn limit(&self, indicators: &[Rational]) -> Form {
        let (weights, rhs) = self.row.at_least();
        weights[CENTRES..].iter().zip(indicators).fold(-rhs, |sum, (weight, value)| sum + weight.scaled(value))
    }
}
