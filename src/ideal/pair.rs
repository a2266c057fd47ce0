//! Two objects in a region, and the relaxation of each formulation for them.

use super::rational::half;
use super::{Constraint, Rational, System, Variable};
use crate::formulation::{Coefficient, Formulation, PairData, PairVariable, WAYS, Way};
use crate::layout::AXES;

/// The objects' labels in row and variable names.
pub(super) const LABELS: [&str; 2] = ["1", "2"];

/// A size and four clearances, each indexed by axis.
#[derive(Clone, Debug, PartialEq)]
pub struct Body {
    pub size: [Rational; 2],
    /// The left and bottom clearances.
    pub low: [Rational; 2],
    /// The right and top clearances.
    pub high: [Rational; 2],
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    pub region: [Rational; 2],
    pub bodies: [Body; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variant {
    pub formulation: Formulation,
    pub static_bounds: bool,
}

/// `P_kls < UB_ls − LB_ks`: the leader has room to precede the other object.
#[derive(Clone, Debug, PartialEq)]
pub struct Hypothesis {
    pub way: Way,
    pub margin: Rational,
    pub room: Rational,
}

impl Body {
    /// From width, height, left, bottom, right and top.
    pub fn new([width, height, left, bottom, right, top]: [Rational; 6]) -> Self {
        Self { size: [width, height], low: [left, bottom], high: [right, top] }
    }

    /// In the order that [`Body::new`] takes.
    pub fn lengths(&self) -> impl Iterator<Item = &Rational> {
        self.size.iter().chain(&self.low).chain(&self.high)
    }
}

impl Pair {
    pub fn whole(region: [i32; 2], first: [i32; 6], second: [i32; 6]) -> Self {
        let bodies = [first, second].map(|lengths| Body::new(lengths.map(Rational::from)));
        Self { region: region.map(Rational::from), bodies }
    }

    pub fn data(&self) -> PairData<Rational> {
        let each = |value: &dyn Fn(&Body, &Body, usize) -> Rational| {
            [0, 1].map(|k| AXES.map(|s| value(&self.bodies[k], &self.bodies[1 - k], s)))
        };
        PairData {
            lb: each(&|body, _, s| half(&body.size[s]) + &body.low[s]),
            ub: each(&|body, _, s| &self.region[s] - half(&body.size[s]) - &body.high[s]),
            margin: each(&|body, next, s| half(&(&body.size[s] + &next.size[s])) + (&body.high[s]).max(&next.low[s])),
        }
    }
}

impl Variant {
    /// The four formulations as written, then the four with static bounds.
    pub fn all() -> [Self; 8] {
        std::array::from_fn(|index| Self { formulation: Formulation::ALL[index % 4], static_bounds: index >= 4 })
    }

    pub fn plain(formulation: Formulation) -> Self {
        Self { formulation, static_bounds: false }
    }

    pub fn title(self) -> String {
        format!("{}{}", self.formulation.title(), if self.static_bounds { " with static bounds" } else { "" })
    }

    /// Where a centre is among the variables. The order is the paper's: both along x, then both along y.
    pub fn centre_column(object: usize, axis: usize) -> usize {
        2 * axis + object
    }

    /// The solver's own rows and bounds for one pair. The four centres come first.
    pub fn relaxation<T: Coefficient>(self, data: &PairData<T>) -> System<T> {
        let Self { formulation, static_bounds } = self;
        let centres = AXES.into_iter().flat_map(|axis| [0, 1].map(|object| PairVariable::Centre { object, axis }));
        let columns: Vec<PairVariable> = centres.chain(formulation.auxiliaries()).collect();
        let variables = columns.iter().map(|&column| Variable {
            name: formulation.variable_name(column, LABELS),
            binary: matches!(column, PairVariable::Indicator(_)),
        });
        let rows = formulation.rows(data, static_bounds).into_iter().map(|row| {
            let coefficient = |column: &PairVariable| {
                row.terms.iter().find(|term| term.0 == *column).map_or(T::whole(0), |term| term.1.clone())
            };
            let coefficients = columns.iter().map(coefficient).collect();
            Constraint { name: row.kind.name(LABELS), coefficients, sense: row.sense, rhs: row.rhs }
        });
        let mut system = System { variables: variables.collect(), rows: rows.collect() };
        for (index, &column) in columns.iter().enumerate() {
            system.add_bounds(index, formulation.bounds(column, data, static_bounds));
        }
        system
    }
}

impl Hypothesis {
    pub fn holds(&self) -> bool {
        self.margin < self.room
    }

    /// `1_2_x`
    pub fn name(&self) -> String {
        self.way.name(LABELS)
    }

    /// `<`, `=` or `>`
    pub fn relation(&self) -> char {
        ['<', '=', '>'][(self.margin.cmp(&self.room) as i8 + 1) as usize]
    }
}

/// `UB_ls − LB_ks`
pub(super) fn room<T: Coefficient>(data: &PairData<T>, way: Way) -> T {
    data.ub[way.follower()][way.axis].clone() - data.lb[way.leader][way.axis].clone()
}

/// `LB_ks + P_kls − LB_ls` and `UB_ks + P_kls − UB_ls`: how far a precedence tightens each bound.
pub(super) fn tightening<T: Coefficient>(data: &PairData<T>, way: Way) -> [T; 2] {
    let (k, l, s) = (way.leader, way.follower(), way.axis);
    [&data.lb, &data.ub].map(|bound| bound[k][s].clone() + data.margin[k][s].clone() - bound[l][s].clone())
}

pub fn hypotheses(data: &PairData<Rational>) -> [Hypothesis; 4] {
    WAYS.map(|way| Hypothesis { way, margin: data.margin[way.leader][way.axis].clone(), room: room(data, way) })
}

/// Whether no precedence loosens a bound. RU needs it, and parameters that come from sizes always meet it.
pub fn second_hypothesis(data: &PairData<Rational>) -> bool {
    WAYS.into_iter().flat_map(|way| tightening(data, way)).all(|amount| amount >= Rational::ZERO)
}
