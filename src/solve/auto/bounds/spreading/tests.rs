use super::certificate::Certificate;
use super::inequality::{Floors, Inequality};
use super::interval::Interval;
use super::matrix::Matrix;
use super::points::{all_pairs, pair};
use super::*;
use crate::layout::{Amount, Flow, Footprint, Item, Layout, Rect, Rotation, Target, Unit};
use crate::problem::{ClearanceRule, Demands};
use crate::solve::{Method, Settings};
use crate::testing::units;
use dashu_ratio::RBig;
use fastrand::Rng;
use std::rc::Rc;

/// Placed bodies, each pair with a flow.
fn with_all_flows(room: [i64; 2], bodies: &[Rect<i64>], mut amount: impl FnMut() -> i64) -> Layout {
    let mut layout = Layout::new(Unit::None, units(room[0]), Some(units(room[1])));
    for (index, body) in bodies.iter().enumerate() {
        let item = Item::new(format!("M{index}"), Footprint::bare(body.size().map(units)));
        layout.items.push(Item { position: Some(body.min.map(units)), ..item });
    }
    for [from, to] in all_pairs(bodies.len()).map(|ends| ends.map(Target::Item)) {
        layout.flows.push(Flow { from, to, amount: Amount::from_millionths(1_000_000 * amount()), direct: false });
    }
    layout
}

/// A room that is cut up wholly into items, which is where the inequalities are tightest. Some are made smaller and get
/// the rest as their clearance, and some may turn.
fn cut_up_room(random: &mut Rng) -> Layout {
    let room = [random.i64(4..60), random.i64(2..30)];
    let mut pieces = vec![Rect::at([0; 2], room)];
    while pieces.len() < 3 || random.u8(..12) > 0 {
        let (index, axis) = (random.usize(..pieces.len()), random.usize(..2));
        let mut rest = pieces[index];
        if rest.size()[axis] > 1 {
            let cut = random.i64(rest.min[axis] + 1..rest.max[axis]);
            (pieces[index].max[axis], rest.min[axis]) = (cut, cut);
            pieces.push(rest);
        }
    }
    let mut layout = with_all_flows(room, &pieces, || random.i64(1..9).pow(2));
    for item in &mut layout.items {
        if random.u8(..4) == 0 {
            let margin = units(1) / 4;
            let size = item.footprint.size.map(|side| side - margin * 2);
            item.footprint = Footprint { size, low: [margin; 2], high: [margin; 2] };
            item.position = item.position.map(|corner| corner.map(|at| at + margin));
        }
        item.rotations = Rotation::ALL[..random.usize(1..3)].to_vec();
    }
    layout
}

fn problem_of(layout: &Layout, rule: ClearanceRule) -> Problem {
    Problem::new(layout, Demands { rule, ..Settings::new(Method::Auto).demands(layout) }).unwrap()
}

/// Between the centres as they stand, in half steps.
fn distances(problem: &Problem) -> Vec<f64> {
    let spots = problem.homes().unwrap().spots;
    let centre = |item: usize| [0, 1].map(|s| 2 * spots[item].at[s] + problem.footprint(item, spots[item]).size[s]);
    let distance = |[a, b]: [[i64; 2]; 2]| ((a[0] - b[0]).abs() + (a[1] - b[1]).abs()) as f64;
    all_pairs(spots.len()).map(|ends| distance(ends.map(centre))).collect()
}

/// The floor, as a share of the sum as things stand.
fn tightness(problem: &Problem) -> impl Fn(&Inequality) -> f64 + use<> {
    let points = Rc::new(Points::new(problem, &problem.links).unwrap());
    let (floors, distances) = (Floors::new(points.clone()), distances(problem));
    move |inequality| {
        let mut sum = 0.0;
        inequality.terms(&points, |pair, weight| sum += weight.high * distances[pair]);
        floors.of(inequality).low / sum
    }
}

#[test]
fn the_nearest_boxes_of_a_full_room_obey_every_inequality() {
    let mut tightest = [0.0f64; 3];
    for seed in 0..300 {
        let rule = if seed % 3 == 0 { ClearanceRule::Occlusion } else { ClearanceRule::Separation };
        let problem = problem_of(&cut_up_room(&mut Rng::with_seed(seed)), rule);
        let (tightness, distances) = (tightness(&problem), distances(&problem));
        for hub in problem.free() {
            let mut others: Vec<usize> = problem.free().filter(|&other| other != hub).collect();
            others.sort_by_key(|&other| distances[pair(hub, other)] as i64);
            for count in 1..=others.len() {
                let [mut boxes, mut all] = [others[..count].to_vec(), [&others[..count], &[hub]].concat()];
                boxes.sort_unstable();
                all.sort_unstable();
                let triple = all[..].try_into().ok().map(Inequality::Triple);
                let kinds = [Inequality::Star { hub, boxes }, Inequality::Clique(all)].into_iter().chain(triple);
                for (tightest, inequality) in tightest.iter_mut().zip(kinds) {
                    *tightest = tightest.max(tightness(&inequality));
                    assert!(*tightest <= 1.0 + 1e-12, "seed {seed}: {inequality:?}");
                }
            }
        }
    }
    assert!(tightest.iter().all(|&it| it > 0.97), "{tightest:?}");
}

fn squares([columns, rows]: [i64; 2]) -> Problem {
    let cells: Vec<Rect<i64>> = (0..columns * rows).map(|at| Rect::at([at % columns, at / columns], [1; 2])).collect();
    problem_of(&with_all_flows([columns, rows], &cells, || 1), ClearanceRule::Separation)
}

#[test]
fn on_a_grid_and_in_a_row_the_bound_comes_near_the_cost() {
    for (walls, least_share) in [([5, 5], 0.95), ([6, 3], 0.92), ([15, 1], 0.99)] {
        let problem = squares(walls);
        let cost = problem.direct_cost(&problem.homes().unwrap().spots);
        let bound = Spreading::least_cost_of(&problem, &problem.links, 32);
        assert!(bound <= cost && bound as f64 > least_share * cost as f64, "{walls:?}: {bound} of {cost}");
        assert!(2 * problem.plain_bound() < cost);
    }
}

#[test]
fn a_certificate_that_is_tampered_with_gives_a_lower_bound_or_none() {
    let problem = squares([4, 3]);
    let cost = (2 * problem.direct_cost(&problem.homes().unwrap().spots)) as f64;
    let mut relaxation = Spreading::new(&problem).unwrap().relaxation;
    (0..32).for_each(|round| relaxation.advance(round));
    let (points, mut random) = (&relaxation.points, Rng::with_seed(1));
    assert!(relaxation.certificate().bound(points).unwrap() > 0.85 * cost);
    for _ in 0..100 {
        let (mut certificate, spread) = (relaxation.certificate(), random.f64().powi(3));
        certificate.inequalities.iter_mut().for_each(|(_, multiplier)| *multiplier *= 1.0 + spread * random.f64());
        certificate.charges.iter_mut().flatten().for_each(|charge| *charge += spread * (random.f64() - 0.5));
        assert!(certificate.bound(points).unwrap() <= cost);
    }
    let [sound, doubled] = [vec![0, 1, 2], vec![0, 1, 1]].map(Inequality::Clique);
    let own_hub = Inequality::Star { hub: 1, boxes: vec![1, 2] };
    let far = Inequality::Triangle { ends: [0, 99], via: 1 };
    for wrong in [(&sound, -1.0), (&sound, f64::NAN), (&doubled, 1.0), (&own_hub, 1.0), (&far, 1.0)] {
        assert_eq!(Certificate { inequalities: vec![wrong], charges: Vec::new() }.bound(points), None);
    }
    assert_eq!(Certificate { inequalities: Vec::new(), charges: vec![vec![f64::INFINITY; 11]] }.bound(points), None);
}

#[test]
fn intervals_hold_the_exact_result() {
    let mut random = Rng::with_seed(2);
    let exact = |value: f64| RBig::try_from(value).unwrap();
    let holds = |interval: Interval, value: RBig| exact(interval.low) <= value && value <= exact(interval.high);
    for _ in 0..2000 {
        let [a, b, c] = [0; 3].map(|_| random.i64(..) >> random.u8(..60));
        let d = random.i64(1..) >> random.u8(..30);
        let [p, q, r, s] = [a, b, c, d].map(Interval::whole);
        let [a, b, c, d] = [a, b, c, d].map(RBig::from);
        assert!(holds((p * q - r) / s + p, (&a * &b - &c) / &d + &a));
        assert!(exact(s.sqrt().low).sqr() <= d && d <= exact(s.sqrt().high).sqr());
    }
}

#[test]
fn a_matrix_is_its_positive_part_less_that_of_its_negative() {
    let mut random = Rng::with_seed(3);
    for size in (1..24).chain(2..24) {
        let [mut matrix, mut negative] = [0; 2].map(|_| Matrix::zero(size));
        let fill = random.u8(1..);
        for ends in all_pairs(size).chain((0..size).map(|place| [place; 2])) {
            let entry = if random.u8(..) < fill { f64::from(random.i8(-2..3)) } else { 0.0 };
            matrix.add(ends, entry);
            negative.add(ends, -entry);
        }
        let [above, below] = [matrix.clone(), negative].map(|it| Matrix::of_factors(size, &it.positive_factors()));
        let entries = |matrix: &Matrix| matrix.rows.concat();
        let parts = || entries(&above).into_iter().zip(entries(&below));
        assert!(parts().zip(entries(&matrix)).all(|((above, below), entry)| (above - below - entry).abs() < 1e-8));
        assert!(parts().map(|(above, below)| above * below).sum::<f64>().abs() < 1e-7);
    }
}
