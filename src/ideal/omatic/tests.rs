use super::*;
use crate::formulation::Formulation;
use crate::ideal::tests::{PROVEN, found, random_pair, random_system};
use crate::ideal::{Example, Pair};

/// Runs the loop, and checks its answer, its vertex and every cover.
fn checked_run(system: &System, start: Vec<Cover>) -> Run {
    let run = run(system, start, &Stop::default(), &mut |_| {});
    let found = found(system);
    assert_eq!((&run.halt, run.optimum.as_ref()), (&None, found.max_penalty()), "{system:?}");
    assert_eq!(run.agrees_with(&found), Some(true));
    assert!(run.vertex.iter().all(|vertex| !found.lines.is_empty() || found.vertices.contains(vertex)));
    for cover in run.covers() {
        assert_eq!(eliminate(system, &cover.rows).independent.len(), cover.rows.len() - 1);
        assert!(sums_to_zero(system, cover, false) && cover.multipliers.iter().all(|weight| !weight.is_zero()));
    }
    run
}

fn sums_to_zero(system: &System, cover: &Cover, with_rhs: bool) -> bool {
    (0..system.variables.len() + usize::from(with_rhs)).all(|column| {
        let entry = |&row: &usize| system.rows[row].coefficients.get(column).unwrap_or(&system.rows[row].rhs).clone();
        crate::ideal::rational::dot(&cover.multipliers, &cover.rows.iter().map(entry).collect::<Vec<_>>()).is_zero()
    })
}

#[test]
fn the_optimum_is_the_largest_penalty_for_every_formulation() {
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..3 {
        let data = random_pair(&mut random).data();
        for variant in Variant::all() {
            let system = variant.relaxation(&data);
            checked_run(&system, lemma_covers(variant, &system));
        }
    }
}

#[test]
fn the_optimum_is_the_largest_penalty_for_unbounded_and_degenerate_models() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..60 {
        checked_run(&random_system(&mut random), Vec::new());
    }
}

#[test]
fn separation_alone_finds_the_covers_of_sus_lemma() {
    let su = Variant::plain(Formulation::Su);
    let system = su.relaxation(&Example::two_squares().data());
    let run = checked_run(&system, Vec::new());
    assert!(run.covers().all(|cover| cover.source == Source::Separation));
    assert!(run.covers().any(|cover| lemma_covers(su, &system).iter().any(|lemma| lemma.rows == cover.rows)));
    assert_eq!(system.row_names(&run.redundant), ["max_d_1_2_x", "max_d_2_1_x", "max_d_1_2_y", "max_d_2_1_y"]);
}

#[test]
fn the_lemmas_covers_are_circuits_and_settle_it_in_one_round() {
    let data = Pair::whole([23, 19], [3, 5, 1, 0, 2, 1], [4, 2, 0, 3, 1, 2]).data();
    for (formulation, count) in PROVEN.into_iter().zip([4, 14, 20]) {
        let variant = Variant::plain(formulation);
        let system = variant.relaxation(&data);
        let (stated, confirmed) = (lemmas::covers(variant, &system), lemma_covers(variant, &system));
        assert_eq!([stated.len(), confirmed.len()], [count; 2]);
        for (rows, cover) in stated.iter().zip(&confirmed) {
            assert!(rows.len() == cover.rows.len() && sums_to_zero(&system, cover, true), "{}", cover.text(&system));
        }
        assert_eq!(checked_run(&system, confirmed).rounds.len(), 1);
    }
}

#[test]
fn the_last_set_of_sb_ms_second_lemma_is_independent_as_printed() {
    let system = Variant::plain(Formulation::SbM).relaxation(&Example::two_squares().data());
    let printed = ["lb_1_2_x", "ub_1_2_x", "prec_1_2_x", "lb_2_1_y", "ub_2_1_y", "prec_2_1_y", "min_d_2_1"];
    assert_eq!(Cover::confirmed(&system, &printed.map(|name| system.row_named(name).unwrap()), Source::Lemma), None);
}

#[test]
fn the_unit_of_length_does_not_matter() {
    let pair =
        Pair::whole([12_000_000, 9_000_000], [2_400_000, 1_100_000, 500_000, 0, 0, 0], [800_001, 700_000, 0, 0, 0, 3]);
    let run = checked_run(&Variant::plain(Formulation::SbL).relaxation(&pair.data()), Vec::new());
    assert!(run.vertex.unwrap().is_fractional());
}

#[test]
fn a_stopped_run_has_no_optimum() {
    let system = Variant::plain(Formulation::Ru).relaxation(&Example::two_squares().data());
    let stop = Stop::default();
    let run = run(&system, Vec::new(), &stop, &mut |_| stop.request());
    assert_eq!((run.rounds.len(), &run.optimum, &run.halt), (1, &None, &Some(Halt::Stopped)));
    assert_eq!(run.agrees_with(&found(&system)), None);
}
