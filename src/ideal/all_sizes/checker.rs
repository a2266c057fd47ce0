//! Checks a certificate in rationals. It works out for itself what has to be shown, from the formulation's rows,
//! and uses neither the prover, nor an LP solver, nor the vertex enumeration.

use super::{Certificate, Form, Step, domain};
use crate::formulation::{Coefficient, Sense};
use crate::ideal::algebra::eliminate;
use crate::ideal::{Constraint, Rational, System, rational};
use std::collections::{BTreeMap, BTreeSet};

const CENTRES: usize = 4;

/// The error says what the certificate fails to show.
pub fn check(certificate: &Certificate) -> Result<(), String> {
    check_rows(&certificate.variant().relaxation(&domain::data()), &certificate.steps)
}

pub(super) fn check_rows(system: &System<Form>, steps: &[Step]) -> Result<(), String> {
    let (logic, geometry): (Vec<_>, Vec<_>) =
        system.rows.iter().partition(|row| row.coefficients[..CENTRES].iter().all(|weight| *weight == Form::whole(0)));
    let facts = domain::facts();
    let mut used = 0;
    for indicators in indicator_vertices(system, &logic)? {
        let limits = limits(&geometry, &indicators)?;
        for (&(axis, from, via), first) in &limits {
            for (&(.., to), second) in limits.iter().filter(|(key, _)| (key.0, key.1) == (axis, via)) {
                if to == from && via < from {
                    continue;
                }
                let shortcut = limits.get(&(axis, from, to));
                let (rows, shortcut_name) = ([first.0, second.0], shortcut.map(|limit| limit.0));
                let place =
                    || format!("{} + {} ≥ {} at {indicators:?}", rows[0], rows[1], shortcut_name.unwrap_or("0"));
                let step = (steps.iter())
                    .find(|step| {
                        step.indicators == indicators && step.rows == rows && step.shortcut.as_deref() == shortcut_name
                    })
                    .ok_or_else(|| format!("no step shows {}", place()))?;
                let excess =
                    first.1.clone() + second.1.clone() - shortcut.map_or(Form::whole(0), |limit| limit.1.clone());
                never_negative(excess, step, &facts).map_err(|cause| format!("the step for {}: {cause}", place()))?;
                used += 1;
            }
        }
    }
    if used == steps.len() { Ok(()) } else { Err(format!("it has {} steps, and the proof has {used}", steps.len())) }
}

fn never_negative(mut form: Form, step: &Step, facts: &BTreeMap<String, Form>) -> Result<(), String> {
    for (name, weight) in &step.multipliers {
        let fact = facts.get(name).ok_or_else(|| format!("{name} is not a fact of the domain"))?;
        let weight = rational::parse(weight)?;
        if weight < Rational::ZERO {
            return Err(format!("the multiplier of {name} is negative"));
        }
        form = form - fact.scaled(&weight);
    }
    form.fixed().filter(|&rest| *rest >= Rational::ZERO).map(drop).ok_or("its multipliers do not add up".to_owned())
}

/// The row and limit for each `node − other ≤ limit`, by axis, node and other.
/// Nodes 0 and 1 are the centres, and 2 is the origin.
type Limits<'a> = BTreeMap<(usize, usize, usize), (&'a str, Form)>;

fn limits<'a>(rows: &[&'a Constraint<Form>], indicators: &[u8]) -> Result<Limits<'a>, String> {
    let mut limits = Limits::new();
    for row in rows {
        let (weights, rhs) = row.at_least();
        let with = |weight: i32| (0..CENTRES).find(|&centre| weights[centre] == Form::whole(weight));
        let (node, other) = (with(-1), with(1));
        let ends: Vec<usize> = node.into_iter().chain(other).collect();
        let involved = weights[..CENTRES].iter().filter(|&weight| *weight != Form::whole(0)).count();
        if row.sense == Sense::Equal || involved != ends.len() || ends.iter().any(|end| end / 2 != ends[0] / 2) {
            return Err(format!("{} does not bound a centre, or a difference along one axis", row.name));
        }
        let moved =
            weights[CENTRES..].iter().zip(indicators).map(|(weight, &value)| weight.clone().times(value.into()));
        let key = (ends[0] / 2, node.map_or(2, |centre| centre % 2), other.map_or(2, |centre| centre % 2));
        if let Some((twin, _)) = limits.insert(key, (row.name.as_str(), moved.fold(-rhs, |sum, term| sum + term))) {
            return Err(format!("{twin} and {} bound the same difference", row.name));
        }
    }
    if limits.len() == 12 { Ok(limits) } else { Err("some difference has no row".to_owned()) }
}

/// Tries every set of rows. A box from −1 to 2 is added: if no vertex lies on it, the rows are bounded without it.
fn indicator_vertices(system: &System<Form>, logic: &[&Constraint<Form>]) -> Result<BTreeSet<Vec<u8>>, String> {
    let mut boxed = System { variables: system.variables[CENTRES..].to_vec(), rows: Vec::new() };
    for row in logic {
        let fixed = |form: &Form| form.fixed().cloned().ok_or_else(|| format!("{} depends on the sizes", row.name));
        let coefficients = row.coefficients[CENTRES..].iter().map(fixed).collect::<Result<_, _>>()?;
        boxed.rows.push(Constraint { name: row.name.clone(), coefficients, sense: row.sense, rhs: fixed(&row.rhs)? });
    }
    let mut choices = vec![Vec::new()];
    for variable in 0..boxed.variables.len() {
        boxed.add_bounds(variable, [Some((-1).into()), Some(2.into())]);
    }
    for _ in &boxed.variables {
        let longer = |rows: Vec<usize>| {
            (rows.last().map_or(0, |last| last + 1)..boxed.rows.len()).map(move |row| [&rows[..], &[row]].concat())
        };
        choices = choices.into_iter().flat_map(longer).collect();
    }
    let mut vertices = BTreeSet::new();
    for meeting in choices.iter().map(|rows| eliminate(&boxed, rows)) {
        if meeting.circuits.is_empty() && boxed.contains(&meeting.point) {
            let digit = |value: &Rational| (value.is_zero() || value.is_one()).then_some(u8::from(value.is_one()));
            let digits: Option<Vec<u8>> = meeting.point.iter().map(digit).collect();
            vertices.insert(digits.ok_or("the indicators' own rows have a vertex that is not 0 or 1")?);
        }
    }
    if vertices.is_empty() { Err("the indicators' own rows have no solution".to_owned()) } else { Ok(vertices) }
}
