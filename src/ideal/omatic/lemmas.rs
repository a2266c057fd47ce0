//! The sets of rows that Fravel and Hildebrand's lemmas show to be dependent for all parameters.

use crate::formulation::{Coefficient, Formulation, PairVariable, RowKind, WAYS, Way};
use crate::ideal::pair::LABELS;
use crate::ideal::{System, Variant};
use RowKind::{Disjunction, Lower, OneOrder, Precedence, Product, Upper};

/// The covers as rows of `system`, which is a relaxation of `variant`.
pub fn covers<T: Coefficient>(variant: Variant, system: &System<T>) -> Vec<Vec<usize>> {
    names(variant).iter().filter_map(|cover| cover.iter().map(|name| system.row_named(name)).collect()).collect()
}

/// The lemmas cover SU, RU and SB-M, without static bounds.
pub fn names(variant: Variant) -> Vec<Vec<String>> {
    let formulation = variant.formulation;
    let rows = |kinds: &[RowKind]| kinds.iter().map(|kind| kind.name(LABELS)).collect::<Vec<_>>();
    let bound = |side: &str, variable| vec![format!("{side}_{}", formulation.variable_name(variable, LABELS))];
    let zero = |index: usize| bound("min", PairVariable::Indicator(index));
    let one = |index: usize| bound("max", PairVariable::Indicator(index));
    let triple = |way: Way| rows(&[Lower(way), Upper(way), Precedence(way)]);
    match formulation {
        _ if variant.static_bounds => Vec::new(),
        Formulation::SbL => Vec::new(),
        Formulation::Su => WAYS.map(|way| [triple(way), zero(way.index())].concat()).to_vec(),
        Formulation::Ru => {
            let logic = [0, 1].map(|s| [rows(&[Disjunction, OneOrder(s)]), zero(2 - 2 * s), zero(3 - 2 * s)].concat());
            let geometry = WAYS.into_iter().flat_map(|way| {
                let (back, order) = (way.reversed(), OneOrder(way.axis));
                [
                    [rows(&[Lower(way), Lower(back), Precedence(way), order]), zero(back.index())].concat(),
                    [rows(&[Lower(way), Upper(way), Precedence(way), order]), zero(way.index())].concat(),
                    [rows(&[Upper(way), Upper(back), Precedence(way), order]), zero(back.index())].concat(),
                ]
            });
            logic.into_iter().chain(geometry).collect()
        }
        Formulation::SbM => {
            let [ijx, jix, ijy, jiy] = WAYS.map(triple);
            let [both, under_ij, under_ji] = [0, 1, 2].map(|index| rows(&[Product(index)]));
            let product_zero = bound("min", PairVariable::Product);
            let sets: [&[&[String]]; 20] = [
                &[&both, &under_ij, &one(1)],
                &[&both, &under_ji, &one(0)],
                &[&ijx, &both],
                &[&ijx, &under_ij, &one(1)],
                &[&ijx, &under_ji, &one(0)],
                &[&ijy, &under_ij],
                &[&ijy, &both, &one(1)],
                &[&jix, &under_ij, &zero(0)],
                &[&jix, &under_ji, &zero(1)],
                &[&jiy, &under_ji],
                &[&jiy, &both, &one(0)],
                &[&ijx, &ijy, &one(1)],
                &[&ijx, &jiy, &one(0)],
                &[&jix, &ijy, &zero(0)],
                // The paper prints ijx in this set, which makes it independent; its proof uses jix.
                &[&jix, &jiy, &zero(1)],
                // The paper leaves out the row Δ ≥ 0, and with it these five.
                &[&jix, &product_zero],
                &[&ijy, &product_zero, &zero(0)],
                &[&jiy, &product_zero, &zero(1)],
                &[&under_ij, &product_zero, &zero(0)],
                &[&under_ji, &product_zero, &zero(1)],
            ];
            sets.map(|parts| parts.concat()).to_vec()
        }
    }
}
