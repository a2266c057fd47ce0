//! What "all sizes" means: the parameters, LB, UB and P in terms of them, and the facts that may be assumed.

use super::Form;
use crate::formulation::{PairData, WAYS, Way};
use crate::ideal::pair::{LABELS, room};
use crate::ideal::rational::half;
use crate::ideal::{Body, Pair, Rational};
use crate::layout::AXES;
use std::collections::BTreeMap;

pub fn region(axis: usize) -> Form {
    Form::parameter(format!("region_{}", ["width", "height"][axis]))
}

pub fn size(object: usize, axis: usize) -> Form {
    Form::parameter(format!("{}_{}", ["width", "height"][axis], LABELS[object]))
}

pub fn low(object: usize, axis: usize) -> Form {
    Form::parameter(format!("{}_{}", ["left", "bottom"][axis], LABELS[object]))
}

pub fn high(object: usize, axis: usize) -> Form {
    Form::parameter(format!("{}_{}", ["right", "top"][axis], LABELS[object]))
}

/// The larger of the facing clearances is not linear. A proof covers any gap that is at least both, and so that one.
pub fn gap(way: Way) -> Form {
    Form::parameter(format!("gap_{}", way.name(LABELS)))
}

pub fn facing(way: Way) -> [Form; 2] {
    [high(way.leader, way.axis), low(way.follower(), way.axis)]
}

pub fn data() -> PairData<Form> {
    let each = |form: &dyn Fn(usize, usize) -> Form| [0, 1].map(|k| AXES.map(|s| form(k, s)));
    let half_size = |k: usize, s: usize| size(k, s).scaled(&half(&Rational::ONE));
    PairData {
        lb: each(&|k, s| half_size(k, s) + low(k, s)),
        ub: each(&|k, s| region(s) - half_size(k, s) - high(k, s)),
        margin: each(&|k, s| half_size(0, s) + half_size(1, s) + gap(Way { leader: k, axis: s })),
    }
}

/// `UB − LB − P`
pub fn spare_room(way: Way) -> Form {
    room(&data(), way) - data().margin[way.leader][way.axis].clone()
}

/// The forms that are at least zero on the domain, by the names that certificates use.
pub fn facts() -> BTreeMap<String, Form> {
    let mut facts = BTreeMap::new();
    for way @ Way { leader, axis } in WAYS {
        for length in [size(leader, axis), low(leader, axis), high(leader, axis)] {
            facts.insert(name(&length), length);
        }
        for clearance in facing(way) {
            facts.insert(format!("{}_over_{}", name(&gap(way)), name(&clearance)), gap(way) - clearance);
        }
        facts.insert(format!("room_{}", way.name(LABELS)), spare_room(way));
    }
    facts
}

/// The name of a form that is one parameter.
pub fn name(parameter: &Form) -> String {
    parameter.terms.keys().cloned().collect()
}

/// The pair at these values, once each gap is set to the larger facing clearance.
pub fn realise(values: &mut BTreeMap<String, Rational>) -> Pair {
    for way in WAYS {
        let [leading, following] = facing(way).map(|clearance| clearance.at(values));
        values.insert(name(&gap(way)), leading.max(following));
    }
    let body = |k: usize| {
        let [size, low, high] = [size, low, high].map(|length| AXES.map(|s| length(k, s).at(values)));
        Body { size, low, high }
    };
    Pair { region: AXES.map(|s| region(s).at(values)), bodies: [0, 1].map(body) }
}
