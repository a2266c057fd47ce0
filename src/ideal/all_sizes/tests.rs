use super::*;
use crate::formulation::Formulation;
use crate::ideal::pair::Hypothesis;
use crate::ideal::tests::{PROVEN, found, random_pair};
use crate::ideal::{Example, hypotheses, rational};
use crate::layout::AXES;

fn certificate(formulation: Formulation) -> Certificate {
    match decide(Variant::plain(formulation), &Stop::default()) {
        Outcome::Proved(certificate) => certificate,
        other => panic!("{formulation:?}: {other:?}"),
    }
}

fn parameters(pair: &Pair) -> BTreeMap<String, Rational> {
    let mut values = BTreeMap::new();
    for s in AXES {
        values.insert(domain::name(&domain::region(s)), pair.region[s].clone());
        for (k, body) in pair.bodies.iter().enumerate() {
            let forms = [domain::size(k, s), domain::low(k, s), domain::high(k, s)];
            values.extend(
                forms.iter().map(domain::name).zip([&body.size, &body.low, &body.high].map(|side| side[s].clone())),
            );
        }
    }
    assert_eq!(&domain::realise(&mut values), pair);
    values
}

#[test]
fn su_ru_and_sb_m_are_proved_and_their_certificates_survive_saving() {
    for (formulation, vertices) in PROVEN.into_iter().zip([4, 8, 4]) {
        let saved = Certificate::from_json(&certificate(formulation).to_json()).unwrap();
        assert_eq!((saved.indicator_vertices(), saved.steps.len()), (vertices, 18 * vertices));
        assert_eq!(check(&saved), Ok(()));
    }
}

#[test]
fn sb_l_and_the_static_variants_are_refuted_by_real_pairs() {
    for variant in Variant::all().into_iter().filter(|v| v.static_bounds || v.formulation == Formulation::SbL) {
        let Outcome::Refuted(example) = decide(variant, &Stop::default()) else { panic!("{variant:?}") };
        let data = example.pair.data();
        assert!(hypotheses(&data).iter().all(Hypothesis::holds));
        assert_eq!(example.system, variant.relaxation(&data));
        assert_eq!(found(&example.system).verdict(), Verdict::NotIdeal);
    }
}

#[test]
fn the_symbolic_rows_are_the_numeric_rows_and_closed_ones_are_ideal() {
    let mut random = fastrand::Rng::with_seed(8);
    for variant in PROVEN.map(Variant::plain) {
        let symbolic = variant.relaxation(&domain::data());
        let claims = claims::claims(&symbolic, &Stop::default()).unwrap().unwrap();
        for _ in 0..100 {
            let pair = random_pair(&mut random);
            let (values, system) = (parameters(&pair), variant.relaxation(&pair.data()));
            assert_eq!(substitute(&symbolic, &values), system);
            let closed = claims.iter().all(|claim| claim.excess.at(&values) >= Rational::ZERO);
            assert_eq!(closed, hypotheses(&pair.data()).iter().all(|hypothesis| hypothesis.relation() != '>'));
            assert_eq!(closed, domain::facts().values().all(|fact| fact.at(&values) >= Rational::ZERO));
            assert!(!closed || found(&system).verdict() == Verdict::Ideal);
        }
    }
}

#[test]
fn changing_one_coefficient_breaks_the_proof() {
    for formulation in PROVEN {
        let variant = Variant::plain(formulation);
        let mut system = variant.relaxation(&domain::data());
        let row = system.row_named("lb_1_2_x").unwrap();
        // The first indicator's weight in this row is halved.
        let weight = &mut system.rows[row].coefficients[4];
        *weight = weight.scaled(&rational::half(&Rational::ONE));
        assert_eq!(decide_rows(variant, &system, &Stop::default()).unwrap().verdict(), Verdict::NotIdeal);
        assert!(checker::check_rows(&system, &certificate(formulation).steps).is_err());
    }
}

#[test]
fn a_failed_proof_without_a_counterexample_is_unknown() {
    let variant = Variant::plain(Formulation::Su);
    let mut system = variant.relaxation(&domain::data());
    system.add_bounds(0, [Some(Form::whole(-1)), None]);
    assert_eq!(decide_rows(variant, &system, &Stop::default()).unwrap().verdict(), Verdict::Unknown);
    let stop = Stop::default();
    stop.request();
    assert_eq!(decide(variant, &stop).verdict(), Verdict::Unknown);
}

#[test]
fn the_checker_rejects_a_tampered_certificate() {
    let honest = certificate(Formulation::SbM);
    let step = honest.steps.iter().position(|step| step.multipliers.contains_key("room_1_2_x")).unwrap();
    let rejection = |tamper: &dyn Fn(&mut Certificate)| {
        let mut forged = honest.clone();
        tamper(&mut forged);
        check(&forged).unwrap_err()
    };
    let with = |fact: &str, weight: &str| {
        rejection(&|forged| drop(forged.steps[step].multipliers.insert(fact.to_owned(), weight.to_owned())))
    };
    assert!(with("room_1_2_x", "1000001/1000000").contains("do not add up"));
    assert!(with("room_1_2_x", "-1").contains("is negative"));
    assert!(with("wishful", "1").contains("not a fact"));
    assert!(rejection(&|forged| drop(forged.steps.remove(step))).contains("no step shows"));
    assert!(rejection(&|forged| forged.steps.push(honest.steps[0].clone())).contains("73 steps"));
    assert!(rejection(&|forged| forged.steps.retain(|step| step.indicators != [1, 1, 1])).contains("[1, 1, 1]"));
    assert!(rejection(&|forged| forged.static_bounds = true).contains("no step shows"));
    assert!(rejection(&|forged| forged.formulation = Formulation::SbL).contains("the same difference"));
    assert!(Certificate::from_json(&honest.to_json().replace("\"version\": 1", "\"version\": 2")).is_err());
}

/// The left-hand side of an exported row.
fn evaluate(terms: &str, values: &BTreeMap<String, Rational>) -> Rational {
    let (mut sum, mut product) = (Rational::ZERO, None::<Rational>);
    let mut sign = Rational::ONE;
    for word in terms.split_whitespace().chain(["+"]).filter(|word| !["[", "]", "*"].contains(word)) {
        if let "+" | "-" = word {
            sum += product.take().unwrap_or_default() * sign;
            sign = if word == "+" { Rational::ONE } else { Rational::NEG_ONE };
        } else {
            let factor = rational::parse(word).unwrap_or_else(|_| values[word].clone());
            product = Some(product.unwrap_or(Rational::ONE) * factor);
        }
    }
    sum
}

#[test]
fn every_vertex_satisfies_the_exported_parametric_program() {
    let data = Example::two_squares().data();
    for variant in Formulation::ALL.map(Variant::plain) {
        let text = parametric_program(variant).replace("\n   ", " ");
        let rows: Vec<&str> =
            text.lines().skip_while(|line| *line != "Subject To").filter(|row| row.contains(':')).collect();
        assert!(rows.len() > 40 && text.contains("P_1_2_x * d_1_2"));
        let mut system = variant.relaxation(&data);
        system.rows.retain(|row| text.contains(&format!(" {}:", row.name)));
        for vertex in found(&system).vertices {
            let mut values = BTreeMap::new();
            for way in WAYS {
                let (k, s) = (way.leader, way.axis);
                let place = format!("{}_{}", k + 1, ["x", "y"][s]);
                values.insert(format!("LB_{place}"), data.lb[k][s].clone());
                values.insert(format!("UB_{place}"), data.ub[k][s].clone());
                values.insert(format!("P_{}", way.name(["1", "2"])), data.margin[k][s].clone());
            }
            for (variable, value) in system.variables.iter().zip(&vertex.point) {
                values.insert(variable.name.clone(), value.clone());
                values.insert(format!("phi_{}", variable.name), value.clone().min(Rational::ONE - value).times(2));
            }
            let basis = vertex.basis(&system);
            for (index, row) in system.rows.iter().enumerate() {
                values.insert(format!("eta_{}", row.name), u8::from(basis.contains(&index)).into());
            }
            for row in &rows {
                let (left, right) = row.split_once(':').unwrap().1.split_once('=').unwrap();
                let excess = evaluate(left.trim_end_matches(['<', '>']), &values) - rational::parse(right).unwrap();
                let holds = excess.is_zero() || left.ends_with(if excess > Rational::ZERO { '>' } else { '<' });
                assert!(holds, "{row} at {vertex:?}");
            }
        }
    }
}
