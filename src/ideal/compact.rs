//! A formulation as a textbook gives it: each kind of row once, for any precedence `(k, l, s)`.

use super::Variant;
use super::notation::place;
use super::statement::{Group, Statement, statements};
use crate::formulation::{Formulation, RowKind, WAYS, Way};

/// A formula, and what it is for.
pub type Line = [String; 2];

/// Stands for the switch in the rows of the binary formulations.
const SWITCH: &str = "z_k_l_s";

/// `c_1_x` becomes `c_k_s`, for the way in which 1 precedes 2 along x.
fn in_general(text: &str, way: Way) -> String {
    let [leader, follower] = [way.leader, way.follower()].map(|object| format!("_{}_", object + 1));
    let axis = ["_x", "_y"][way.axis];
    text.replace(&leader, "_k_").replace(&follower, "_l_").replace(axis, "_s")
}

fn rows_of(all: &[Statement], way: Way) -> impl Iterator<Item = &Statement> {
    all.iter().filter(move |statement| statement.group == Group::Way(way.index()))
}

fn general_row(statement: &Statement, formulation: Formulation, way: Way) -> String {
    let mut pieces = statement.pieces.clone();
    if !formulation.is_unary() {
        pieces.pop();
        pieces.push(SWITCH.to_owned());
    }
    in_general(&pieces.join(" "), way)
}

fn purpose(statement: &Statement, formulation: Formulation) -> &'static str {
    let is = |kind: RowKind| kind.name(["1", "2"]) == statement.name;
    match statement.group {
        Group::Way(way) if is(RowKind::Lower(WAYS[way])) => "l leaves room for k before it",
        Group::Way(way) if is(RowKind::Upper(WAYS[way])) => "k leaves room for l after it",
        Group::Way(_) if formulation == Formulation::Ru => "k precedes l, or at two zeros is near it",
        Group::Way(_) => "k precedes l by the margin",
        _ if is(RowKind::Disjunction) && formulation == Formulation::Su => "exactly one way is chosen",
        _ if is(RowKind::Disjunction) => "at least one way is chosen",
        _ if is(RowKind::OneOrder(0)) => "not both left and right",
        _ if is(RowKind::OneOrder(1)) => "not both below and above",
        _ => "McCormick row",
    }
}

/// Made from the rows that are solved.
pub fn compact_form(variant: Variant) -> Vec<Line> {
    let (formulation, all) = (variant.formulation, statements(variant, None));
    let line = |formula: String, remark: &str| [formula, remark.to_owned()];
    let general = |row: &Statement| line(general_row(row, formulation, WAYS[0]), purpose(row, formulation));
    let mut lines: Vec<Line> = rows_of(&all, WAYS[0]).map(general).collect();
    if all.iter().any(|statement| statement.name == "c_1_x") {
        lines.push(line("LB_k_s ≤ c_k_s ≤ UB_k_s".to_owned(), "each object stays in the region"));
    }
    for way in [WAYS[0], WAYS[2], WAYS[1], WAYS[3]].into_iter().filter(|_| !formulation.is_unary()) {
        let switch = rows_of(&all, way).find_map(|row| row.pieces.last()).map_or("", |it| it.trim_matches(['(', ')']));
        let [first, second] = way.code().map(u8::from);
        let remark = format!("the switch of code {first}{second}: 1 {} 2", place(way));
        lines.push(line(format!("z_{} = {switch}", way.name(["1", "2"])), &remark));
    }
    lines.extend(
        all.iter().filter(|it| it.group == Group::Logic).map(|row| line(row.text(), purpose(row, formulation))),
    );
    if formulation == Formulation::SbM {
        lines.push(line("D_1_2 ≥ 0".to_owned(), "McCormick row"));
    }
    let binaries = if formulation.is_unary() { "d_k_l_s" } else { "d_1_2, d_2_1" };
    lines.push(line(format!("{binaries} ∈ {{0, 1}}"), "the relaxation allows all values from 0 to 1"));
    lines
}

/// What is known of the variant for two objects. The proof for all sizes decides each of these.
pub fn theorem(Variant { formulation, static_bounds }: Variant) -> String {
    let title = Variant { formulation, static_bounds }.title();
    match static_bounds || formulation == Formulation::SbL {
        true => {
            format!("{title} is not pairwise ideal: two 2 × 2 squares in a 10 × 10 region give fractional vertices.")
        }
        false => format!(
            "For real sizes and clearances, {title} is pairwise ideal if P_k_l_s ≤ UB_l_s − LB_k_s for all four ways, \
             that is, if each object has room to precede the other along both axes."
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ideal::all_sizes::decide;
    use crate::ideal::{Example, Verdict, enumerate};
    use crate::stop::Stop;

    #[test]
    fn one_general_row_stands_for_all_four_ways() {
        for variant in Variant::all() {
            let all = statements(variant, None);
            let terms = |way: Way| {
                let text: Vec<_> = rows_of(&all, way).map(|row| general_row(row, variant.formulation, way)).collect();
                let mut terms: Vec<String> = text.join(" ").split([' ', '(', ')']).map(str::to_owned).collect();
                terms.sort();
                terms
            };
            assert!(WAYS.iter().all(|&way| terms(way) == terms(WAYS[0])), "{variant:?}");
        }
        let formulas = |formulation| compact_form(Variant::plain(formulation)).into_iter().map(|[formula, _]| formula);
        assert_eq!(formulas(Formulation::Su).next().unwrap(), "c_l_s ≥ LB_l_s + (LB_k_s + P_k_l_s − LB_l_s) d_k_l_s");
        assert!(formulas(Formulation::SbL).any(|it| it == "z_1_2_x = 1 − d_1_2 − d_2_1"));
        assert!(formulas(Formulation::SbM).any(|it| it == "z_2_1_x = D_1_2"));
    }

    #[test]
    fn each_theorem_is_proved_or_its_example_refutes() {
        for variant in Variant::all() {
            let squares = enumerate(&variant.relaxation(&Example::two_squares().data()), &Stop::default());
            let stated = if theorem(variant).contains("is not") { Verdict::NotIdeal } else { Verdict::Ideal };
            assert_eq!([decide(variant, &Stop::default()).verdict(), squares.verdict()], [stated; 2]);
        }
    }
}
