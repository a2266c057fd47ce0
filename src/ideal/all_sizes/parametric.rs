//! The paper's parametric Ideal O'Matic as an LP file. LB, UB and P are variables, so it is a nonconvex MIQCP.

use super::Form;
use crate::formulation::{Coefficient, PairData, Sense, WAYS, Way};
use crate::ideal::omatic::lemmas;
use crate::ideal::pair::{LABELS, room, tightening};
use crate::ideal::rational::{magnitude, readable};
use crate::ideal::{Constraint, Rational, System, Variant};
use crate::layout::AXES;

/// The paper's r and ε: every length lies within the region, and each hypothesis holds with this much to spare.
const REGION: i32 = 10;
const SPARE: i32 = 1;
const CENTRES: usize = 4;

pub fn parametric_program(variant: Variant) -> String {
    let data = free_parameters();
    let mut system = variant.relaxation(&data);
    if variant.formulation.is_unary() {
        // The logic rows imply δ ≤ 1, and the lemmas have no covers for it.
        system.rows.retain(|row| !row.name.starts_with("max_d_"));
    }
    let covers = lemmas::covers(variant, &system);
    let binaries: Vec<&str> = system.binaries().map(|index| system.variables[index].name.as_str()).collect();
    let switch = |row: &Constraint<Form>| (row.sense != Sense::Equal).then(|| format!("eta_{}", row.name));
    let switches: Vec<String> = system.rows.iter().filter_map(switch).collect();

    let mut lines = vec![
        format!("\\ The parametric Ideal O'Matic of Fravel and Hildebrand, for {}.", variant.title()),
        format!("\\ An optimum of 0 shows idealness for LB, UB and P in [0, {REGION}] with P <= UB - LB - {SPARE}."),
        "\\ It needs a solver for nonconvex quadratic rows.".to_owned(),
    ];
    if covers.is_empty() {
        lines.push("\\ The paper has no covers for this model, so a positive optimum need not be a vertex.".to_owned());
    }
    let penalties: Vec<String> = binaries.iter().map(|name| format!("phi_{name}")).collect();
    lines.extend(["Maximize".to_owned(), format!(" penalty: {}", penalties.join(" + ")), "Subject To".to_owned()]);
    for name in binaries {
        lines.push(format!(" rise_{name}: phi_{name} - 2 {name} <= 0"));
        lines.push(format!(" fall_{name}: phi_{name} + 2 {name} <= 2"));
    }
    for way in WAYS {
        let spare = room(&data, way) - data.margin[way.leader][way.axis].clone();
        lines.push(format!(" room_{}:{} >= {SPARE}", way.name(LABELS), linear(&spare)));
        for (bound, amount) in ["lb", "ub"].into_iter().zip(tightening(&data, way)) {
            lines.push(format!(" tightens_{bound}_{}:{} >= 0", way.name(LABELS), linear(&amount)));
        }
    }
    for row in &system.rows {
        lines.extend(feasible_and_tight(&system, row, switch(row)));
    }
    let equalities = system.rows.len() - switches.len();
    lines.push(format!(" vertex: {} = {}", wrapped(&switches), system.variables.len() - equalities));
    for (index, cover) in covers.iter().enumerate() {
        let members: Vec<String> = cover.iter().filter_map(|&row| switch(&system.rows[row])).collect();
        lines.push(format!(" cover_{}: {} <= {}", index + 1, wrapped(&members), members.len() - 1));
    }

    lines.push("Bounds".to_owned());
    let parameters = [&data.lb, &data.ub, &data.margin].into_iter().flatten().flatten();
    lines.extend(parameters.map(|parameter| format!(" 0 <= {} <= {REGION}", super::domain::name(parameter))));
    for (index, variable) in system.variables.iter().enumerate() {
        lines.push(format!(" 0 <= {} <= {}", variable.name, if index < CENTRES { REGION } else { 1 }));
    }
    lines.push("Binaries".to_owned());
    lines.extend(switches.iter().map(|name| format!(" {name}")));
    lines.join("\n") + "\nEnd\n"
}

fn free_parameters() -> PairData<Form> {
    let each = |name: &dyn Fn(usize, usize) -> String| [0, 1].map(|k| AXES.map(|s| Form::parameter(name(k, s))));
    PairData {
        lb: each(&|k, s| format!("LB_{}_{}", LABELS[k], ["x", "y"][s])),
        ub: each(&|k, s| format!("UB_{}_{}", LABELS[k], ["x", "y"][s])),
        margin: each(&|leader, axis| format!("P_{}", Way { leader, axis }.name(LABELS))),
    }
}

/// The row itself, and its mirror that makes it tight when `switch` is one.
fn feasible_and_tight(system: &System<Form>, row: &Constraint<Form>, switch: Option<String>) -> Vec<String> {
    let (weights, rhs) = row.at_least();
    let (mut plain, mut products) = (linear(&-rhs.clone()), String::new());
    for (weight, variable) in weights.iter().zip(&system.variables) {
        plain += &term(&weight.constant, &variable.name);
        products.extend(weight.terms.iter().map(|(name, factor)| term(factor, &format!("{name} * {}", variable.name))));
    }
    let products = if products.is_empty() { products } else { format!("\n   + [{products} ]") };
    let (name, constant) = (&row.name, readable(&rhs.constant));
    let Some(switch) = switch else { return vec![format!(" {name}:{plain}{products} = {constant}")] };
    let big_m = largest_slack(&weights, &rhs);
    let limit = readable(&(&rhs.constant + &big_m));
    vec![
        format!(" {name}:{plain}{products} >= {constant}"),
        format!(" mirror_{name}:{plain}{}{products} <= {limit}", term(&big_m, &switch)),
    ]
}

/// The slack is linear in each variable, so its largest value on the box of all variables is at a corner.
/// The paper takes r, but a precedence row can have nearly twice that.
fn largest_slack(weights: &[Form], rhs: &Form) -> Rational {
    let reach = |weight: &Rational| weight.clone().max(Rational::ZERO).times(REGION);
    let (centres, auxiliaries) = weights.split_at(CENTRES);
    let at_corner = |corner: u32| {
        let chosen = auxiliaries.iter().enumerate().filter(|(index, _)| corner >> index & 1 == 1);
        let form = chosen.fold(-rhs.clone(), |sum, (_, weight)| sum + weight.clone());
        let free = form.terms.values().chain(centres.iter().map(|weight| &weight.constant));
        free.fold(form.constant.clone(), |sum, weight| sum + reach(weight))
    };
    (0..1 << auxiliaries.len()).map(at_corner).max().unwrap_or_default()
}

fn term(weight: &Rational, name: &str) -> String {
    let sign = if *weight < Rational::ZERO { '-' } else { '+' };
    match magnitude(weight) {
        size if size.is_zero() => String::new(),
        size if size.is_one() => format!(" {sign} {name}"),
        size => format!(" {sign} {} {name}", readable(&size)),
    }
}

/// The form's terms, without its constant.
fn linear(form: &Form) -> String {
    form.terms.iter().map(|(name, weight)| term(weight, name)).collect()
}

/// A sum over several lines, since some readers limit their length.
fn wrapped(names: &[String]) -> String {
    names.chunks(5).map(|chunk| chunk.join(" + ")).collect::<Vec<_>>().join("\n   + ")
}
