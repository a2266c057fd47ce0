use super::algebra::eliminate;
use super::pair::Hypothesis;
use super::vertices::enumerate_within;
use super::*;
use crate::formulation::{Formulation, Sense};
use crate::stop::Stop;
use std::collections::BTreeSet;
use std::time::Instant;

pub const PROVEN: [Formulation; 3] = [Formulation::Su, Formulation::Ru, Formulation::SbM];

pub fn found(system: &System) -> Enumeration {
    enumerate(system, &Stop::default())
}

pub fn random_pair(random: &mut fastrand::Rng) -> Pair {
    let region = [random.i32(6..20), random.i32(6..20)];
    let mut body = || std::array::from_fn(|index| if index < 2 { random.i32(1..7) } else { random.i32(-2..4).max(0) });
    Pair::whole(region, body(), body())
}

/// Rows as coefficients and then a right-hand side. The last variable is binary.
pub fn small_system(rows: &[(&[i32], Sense)]) -> System {
    let width = rows[0].0.len() - 1;
    let row = |(index, (numbers, sense)): (usize, &(&[i32], Sense))| Constraint {
        name: format!("r{index}"),
        coefficients: numbers[..width].iter().map(|&number| number.into()).collect(),
        sense: *sense,
        rhs: numbers[width].into(),
    };
    let variables = (0..width).map(|index| Variable { name: format!("x{index}"), binary: index + 1 == width });
    let mut system = System { variables: variables.collect(), rows: rows.iter().enumerate().map(row).collect() };
    system.add_bounds(width - 1, [Some(0.into()), Some(1.into())]);
    system
}

/// Four variables and a few rows with small numbers: often degenerate, unbounded or empty.
pub fn random_system(random: &mut fastrand::Rng) -> System {
    let numbers: Vec<[i32; 5]> = (0..random.usize(1..8)).map(|_| [(); 5].map(|()| random.i32(-2..3))).collect();
    let senses = [Sense::Equal, Sense::AtMost, Sense::AtMost, Sense::AtLeast, Sense::AtLeast];
    small_system(&numbers.iter().map(|row| (&row[..], senses[random.usize(..5)])).collect::<Vec<_>>())
}

fn counts(found: &Enumeration) -> (usize, usize, String) {
    (found.vertices.len(), found.fractional_count(), found.max_penalty().unwrap().to_string())
}

fn assert_two_squares_table(results: [Enumeration; 8]) {
    let plain = [(48, 0, "0"), (108, 0, "0"), (64, 16, "2"), (48, 0, "0")];
    let with_static_bounds = [(160, 112, "4/5"), (348, 240, "2"), (148, 100, "2"), (160, 112, "4/5")];
    for (found, (all, fractional, penalty)) in results.iter().zip(plain.into_iter().chain(with_static_bounds)) {
        assert_eq!(counts(found), (all, fractional, penalty.to_owned()));
        assert_eq!(found.verdict(), if fractional == 0 { Verdict::Ideal } else { Verdict::NotIdeal });
    }
}

fn eight_verdicts(pair: &Pair) -> [Enumeration; 8] {
    Variant::all().map(|variant| found(&variant.relaxation(&pair.data())))
}

#[test]
fn two_squares_have_the_known_vertex_counts() {
    assert_two_squares_table(eight_verdicts(&Example::two_squares()));
}

#[test]
#[ignore = "a benchmark"]
fn benchmark_eight_verdicts() {
    let timed = |pair: &Pair| {
        let start = Instant::now();
        (eight_verdicts(pair), start.elapsed())
    };
    let (results, time) = timed(&Example::two_squares());
    assert_two_squares_table(results);
    let mut random = fastrand::Rng::with_seed(1);
    let slowest = (0..100).map(|_| timed(&random_pair(&mut random)).1).max().unwrap();
    println!("eight verdicts: {time:.1?} for two squares, {slowest:.1?} for the slowest of 100 random pairs");
}

#[test]
fn the_papers_point_is_a_vertex_of_sb_l() {
    let system = Example::SbL.variant().relaxation(&Example::two_squares().data());
    let point = ["9", "1", "9", "1", "1/2", "1/2"].map(|text| rational::parse(text).unwrap()).to_vec();
    assert_eq!(Example::SbL.published_vertex().as_ref(), Some(&point));
    let vertex = found(&system).vertices.into_iter().find(|vertex| vertex.point == point).unwrap();
    assert_eq!(vertex.penalty, 2.into());
    let basis = vertex.basis(&system);
    assert_eq!((basis.len(), eliminate(&system, &basis).point), (6, point));
}

#[test]
fn ru_needs_its_second_hypothesis() {
    let data = Example::Ru.parameters().unwrap();
    assert!(hypotheses(&data).iter().all(Hypothesis::holds) && !second_hypothesis(&data));
    let found = found(&Example::Ru.variant().relaxation(&data));
    assert_eq!((found.vertices.len(), found.fractional_count()), (120, 18));
}

#[test]
fn where_a_hypothesis_fails_any_verdict_is_possible() {
    let cases = [
        (Pair::whole([19, 7], [5, 3, 0, 0, 0, 0], [3, 1, 0, 2, 0, 1]), '=', Verdict::Ideal),
        (Pair::whole([16, 8], [3, 5, 0, 0, 1, 2], [6, 1, 0, 2, 0, 0]), '>', Verdict::NotIdeal),
        (Pair::whole([6, 18], [2, 5, 0, 3, 4, 3], [6, 5, 0, 0, 0, 0]), '>', Verdict::Ideal),
        (Pair::whole([8, 7], [5, 2, 1, 2, 0, 1], [4, 4, 0, 2, 0, 0]), '>', Verdict::Empty),
    ];
    for (pair, worst_relation, verdict) in cases {
        let data = pair.data();
        assert_eq!(hypotheses(&data).iter().map(Hypothesis::relation).max(), Some(worst_relation));
        for formulation in PROVEN {
            assert_eq!(found(&Variant::plain(formulation).relaxation(&data)).verdict(), verdict, "{pair:?}");
        }
    }
}

#[test]
fn random_pairs_with_room_are_ideal_even_at_equality() {
    let mut random = fastrand::Rng::with_seed(2);
    let (mut with_room, mut at_equality) = (0, 0);
    for _ in 0..571 {
        let data = random_pair(&mut random).data();
        assert!(second_hypothesis(&data));
        let relations = hypotheses(&data).map(|hypothesis| hypothesis.relation());
        if !relations.contains(&'>') {
            with_room += 1;
            at_equality += usize::from(relations.contains(&'='));
            for formulation in PROVEN {
                assert_eq!(found(&Variant::plain(formulation).relaxation(&data)).verdict(), Verdict::Ideal, "{data:?}");
            }
        }
    }
    assert!(with_room > 100 && at_equality > 10, "{with_room}, {at_equality}");
}

#[test]
fn enumeration_matches_trying_every_set_of_rows() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut seen = BTreeSet::new();
    for _ in 0..300 {
        let system = random_system(&mut random);
        let all: Vec<usize> = (0..system.rows.len()).collect();
        let rank = eliminate(&system, &all).independent.len();
        // A minimal face is known by its tight rows, even where it holds a line.
        let face = |point: &[Rational]| system.rows.iter().map(|row| row.is_tight(point)).collect::<Vec<_>>();
        let expected: BTreeSet<_> = (0u32..1 << all.len())
            .filter(|set| set.count_ones() as usize == rank)
            .map(|set| eliminate(&system, &all.iter().copied().filter(|row| set >> row & 1 == 1).collect::<Vec<_>>()))
            .filter(|meeting| meeting.circuits.is_empty() && system.contains(&meeting.point))
            .map(|meeting| face(&meeting.point))
            .collect();
        let found = found(&system);
        assert_eq!(found.vertices.len(), expected.len(), "{system:?}");
        assert_eq!(found.vertices.iter().map(|vertex| face(&vertex.point)).collect::<BTreeSet<_>>(), expected);
        seen.insert((found.verdict().key(), found.rays.is_empty(), found.lines.is_empty()));
    }
    assert!(seen.len() >= 7, "{seen:?}");
}

#[test]
fn the_simplex_method_finds_the_best_vertex() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..500 {
        let system = random_system(&mut random);
        let objective: Vec<Rational> = (0..4).map(|_| random.i32(-1..2).into()).collect();
        let found = found(&system);
        let value = |point: &Vec<Rational>| rational::dot(&objective, point);
        let has_floor = found.rays.iter().all(|ray| value(ray) >= Rational::ZERO)
            && found.lines.iter().all(|line| value(line).is_zero());
        let expected = found.vertices.iter().map(|vertex| value(&vertex.point)).min().filter(|_| has_floor);
        let least = simplex::minimise(&objective, &system.rows, &Stop::default()).unwrap();
        assert!(least.iter().all(|least| system.contains(&least.point) && value(&least.point) == least.value));
        assert_eq!(least.map(|least| least.value), expected, "{system:?}");
    }
}

#[test]
fn a_search_cut_short_never_says_ideal_or_empty() {
    let [ideal, not_ideal] = [0, 5].map(|index| Variant::all()[index].relaxation(&Example::two_squares().data()));
    let stop = Stop::default();
    stop.request();
    let stopped = enumerate(&ideal, &stop);
    assert_eq!((stopped.verdict(), stopped.max_penalty()), (Verdict::Unknown, None));
    assert_eq!(enumerate_within(&ideal, 20, &Stop::default()).verdict(), Verdict::Unknown);

    let (part, whole) = (enumerate_within(&not_ideal, 300, &Stop::default()), found(&not_ideal));
    assert_eq!((part.verdict(), &part.halt), (Verdict::NotIdeal, &Some(Halt::TooManyVertices)));
    assert!(part.vertices.iter().all(|vertex| whole.vertices.contains(vertex)));
}

#[test]
fn a_projection_shows_what_the_integer_hull_leaves_out() {
    // x ≤ 4y and x ≤ 2 meet at y = 1/2.
    let system =
        small_system(&[(&[1, 0, 0], Sense::AtLeast), (&[1, -4, 0], Sense::AtMost), (&[1, 0, 2], Sense::AtMost)]);
    let directions = Direction::variables(&system);
    let shadows = Projection::new(&found(&system), [&directions[0], &directions[1]]);
    assert_eq!(shadows.relaxation, [[0.0, 0.0], [2.0, 0.5], [2.0, 1.0], [0.0, 1.0]]);
    assert_eq!(shadows.integer_hull, [[0.0, 0.0], [2.0, 1.0], [0.0, 1.0]]);
    assert!(shadows.shadows_differ && (shadows.uncovered - 1.0 / 3.0).abs() < 1e-12);

    let strip = small_system(&[(&[1, 0, 0], Sense::AtLeast)]);
    let shadows = Projection::new(&found(&strip), [&directions[0], &directions[1]]);
    assert!(!shadows.shadows_differ && shadows.relaxation.iter().any(|corner| corner[0] >= 1000.0));
}

#[test]
fn every_example_has_a_projection_that_shows_its_gap() {
    for example in Example::ALL {
        let system = example.variant().relaxation(&example.parameters().unwrap_or(Example::two_squares().data()));
        let directions = [Direction::variables(&system), Direction::sums(&system).to_vec()].concat();
        let found = found(&system);
        let axes = Projection::most_telling(&found, &directions).map(|index| &directions[index]);
        assert!(Projection::new(&found, axes).shadows_differ, "{example:?}");
    }
}
