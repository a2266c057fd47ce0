//! Two rectangles and some indicators that a student sets by hand, and what each formulation's rows say to that.

use super::rational::approximate;
use super::statement::{CENTRES, Switch};
use super::{Pair, System, Variant};
use crate::formulation::{Formulation, PairData, Sense, WAYS, Way};
use crate::layout::AXES;
use serde::{Deserialize, Serialize};

/// Sliders and drags move in steps far larger than this.
const TOLERANCE: f64 = 1e-9;
pub const LONGEST_SIDE: i32 = 100;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Bench {
    pub region: [i32; 2],
    /// Each object's width and height.
    pub sizes: [[i32; 2]; 2],
    /// Each object's left, bottom, right and top.
    #[serde(skip_serializing_if = "are_none")]
    pub clearances: [[i32; 4]; 2],
    pub centres: [[f64; 2]; 2],
    /// One formulation, or two side by side.
    pub sides: Vec<Side>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Side {
    pub formulation: Formulation,
    #[serde(default)]
    pub static_bounds: bool,
    /// In the order of [`Formulation::auxiliaries`], so SB-M's Δ comes last.
    pub indicators: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    Slack,
    Binds,
    Broken,
}

/// What the rows leave on one axis once the indicators are fixed. Each range is its least and its greatest value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Leeway {
    pub centres: [[f64; 2]; 2],
    /// The second centre less the first.
    pub offset: [f64; 2],
}

impl Leeway {
    /// The corners of the polygon of the two centres, one for each pair of neighbouring rows. Some may coincide.
    pub fn corners(&self) -> [[f64; 2]; 6] {
        let ([first, second], [least, most]) = (self.centres, self.offset);
        [
            [first[0], second[0]],
            [second[0] - least, second[0]],
            [first[1], first[1] + least],
            [first[1], second[1]],
            [second[1] - most, second[1]],
            [first[0], first[0] + most],
        ]
    }
}

impl Default for Bench {
    fn default() -> Self {
        let sides = [Formulation::Su, Formulation::SbL].map(|it| Side::choosing(Variant::plain(it), WAYS[0]));
        let centres = [[4.0, 5.0], [6.0, 6.0]];
        Self { region: [10; 2], sizes: [[2; 2]; 2], clearances: [[0; 4]; 2], centres, sides: sides.into() }
    }
}

fn are_none(clearances: &[[i32; 4]; 2]) -> bool {
    *clearances == [[0; 4]; 2]
}

impl Side {
    pub fn choosing(Variant { formulation, static_bounds }: Variant, way: Way) -> Self {
        let [first, second] = way.code();
        let on = match formulation.is_unary() {
            true => WAYS.map(|other| other == way).to_vec(),
            false => vec![first, second, first && second],
        };
        let indicators = on.into_iter().take(formulation.auxiliaries().count()).map(f64::from).collect();
        Self { formulation, static_bounds, indicators }
    }

    pub fn variant(&self) -> Variant {
        Variant { formulation: self.formulation, static_bounds: self.static_bounds }
    }

    /// `share` is the other side's part of the mix.
    pub fn mixed(&self, other: &Self, share: f64) -> Self {
        let mix = |(own, other): (&f64, &f64)| (1.0 - share) * own + share * other;
        Self { indicators: self.indicators.iter().zip(&other.indicators).map(mix).collect(), ..self.clone() }
    }

    pub fn binaries(&self) -> &[f64] {
        &self.indicators[..self.formulation.indicator_count()]
    }

    pub fn undecided(&self) -> usize {
        self.binaries().iter().filter(|value| (*value - value.round()).abs() > TOLERANCE).count()
    }

    /// In the order of [`WAYS`].
    pub fn switches(&self) -> [f64; 4] {
        Switch::all(self.formulation).map(|switch| switch.at(&self.indicators))
    }

    /// Moves SB-M's Δ as little as its rows ask.
    pub fn settle_product(&mut self) {
        if let [first, second, product] = &mut self.indicators[..] {
            *product = product.max(*first + *second - 1.0).min(*first).min(*second);
        }
    }
}

impl Bench {
    /// What makes a bench from a file unusable.
    pub fn check(&self) -> Result<(), String> {
        let fits = |size: &[i32; 2]| AXES.iter().all(|&s| 0 < size[s] && size[s] <= self.region[s]);
        if !self.sizes.iter().all(fits) || self.region.iter().any(|&side| side > LONGEST_SIDE) {
            return Err(format!("each size must be from 1 to the region's, and that at most {LONGEST_SIDE}"));
        }
        let in_range = self.clearances.as_flattened().iter().all(|it| (0..=LONGEST_SIDE).contains(it));
        let extent = |k: usize, s: usize| self.sizes[k][s] + self.clearances[k][s] + self.clearances[k][s + 2];
        if !in_range || (0..2).any(|k| AXES.iter().any(|&s| extent(k, s) > self.region[s])) {
            return Err("each object must fit the region with its clearances, and none may be negative".to_owned());
        }
        if !self.centres.iter().all(|at| AXES.iter().all(|&s| (0.0..=self.region[s].into()).contains(&at[s]))) {
            return Err("each centre must lie in the region".to_owned());
        }
        if !(1..=2).contains(&self.sides.len()) {
            return Err("there must be one side or two".to_owned());
        }
        self.sides.iter().try_for_each(|side| {
            let count = side.formulation.auxiliaries().count();
            let sound = side.indicators.len() == count && side.indicators.iter().all(|it| (0.0..=1.0).contains(it));
            sound.then_some(()).ok_or(format!("{} takes {count} indicators from 0 to 1", side.formulation.title()))
        })
    }

    pub fn pair(&self) -> Pair {
        let [first, second] = [0, 1].map(|object| {
            let ([width, height], [left, bottom, right, top]) = (self.sizes[object], self.clearances[object]);
            [width, height, left, bottom, right, top]
        });
        Pair::whole(self.region, first, second)
    }

    /// An object's size, its left and bottom clearances, and its right and top ones.
    pub fn lengths(&self, object: usize) -> [[f64; 2]; 3] {
        let [left, bottom, right, top] = self.clearances[object];
        [self.sizes[object], [left, bottom], [right, top]].map(|both| both.map(f64::from))
    }

    /// How many of the two bodies enter the other object or its clearances. This is the occlusion rule.
    pub fn intrusions(&self) -> usize {
        let enters = |&guest: &usize| {
            let ([own, ..], [size, low, high]) = (self.lengths(guest), self.lengths(1 - guest));
            AXES.iter().all(|&s| {
                let (offset, reach) = (self.centres[guest][s] - self.centres[1 - guest][s], (own[s] + size[s]) / 2.0);
                -reach - low[s] + TOLERANCE < offset && offset < reach + high[s] - TOLERANCE
            })
        };
        (0..2).filter(enters).count()
    }

    pub fn data(&self) -> PairData<f64> {
        let PairData { lb, ub, margin } = self.pair().data();
        let [lb, ub, margin] = [lb, ub, margin].map(|all| all.map(|own| own.each_ref().map(approximate)));
        PairData { lb, ub, margin }
    }

    pub fn system(&self, side: &Side) -> System<f64> {
        side.variant().relaxation(&self.data())
    }

    /// Keeps the object inside the region.
    pub fn place(&mut self, object: usize, centre: [f64; 2]) {
        let data = self.data();
        self.centres[object] = AXES.map(|s| centre[s].min(data.ub[object][s]).max(data.lb[object][s]));
    }

    /// For each row of [`Self::system`].
    pub fn states(&self, side: &Side) -> Vec<State> {
        let centres = AXES.into_iter().flat_map(|s| self.centres.map(|centre| centre[s]));
        let point: Vec<f64> = centres.chain(side.indicators.iter().copied()).collect();
        let state = |row: &super::Constraint<f64>| {
            let (weights, rhs) = row.at_least();
            match weights.iter().zip(&point).map(|(weight, value)| weight * value).sum::<f64>() - rhs {
                slack if slack.abs() <= TOLERANCE => State::Binds,
                slack if slack > 0.0 && row.sense != Sense::Equal => State::Slack,
                _ => State::Broken,
            }
        };
        self.system(side).rows.iter().map(state).collect()
    }

    pub fn count(&self, side: &Side, state: State) -> usize {
        self.states(side).into_iter().filter(|other| *other == state).count()
    }

    /// How many of the rows that static bounds drop are broken.
    pub fn broken_dynamic_bounds(&self, side: &Side) -> usize {
        let rows = self.system(side).rows.into_iter().zip(self.states(side));
        let is_dynamic = |name: &str| !side.static_bounds && (name.starts_with("lb_") || name.starts_with("ub_"));
        rows.filter(|(row, state)| *state == State::Broken && is_dynamic(&row.name)).count()
    }

    /// By axis. There is none if no placement suits these indicators.
    pub fn leeway(&self, side: &Side) -> Option<[Leeway; 2]> {
        let free = [f64::NEG_INFINITY, f64::INFINITY];
        let mut axes = [Leeway { centres: [free; 2], offset: free }; 2];
        for row in self.system(side).rows {
            let (weights, rhs) = row.at_least();
            let need = rhs - weights[CENTRES..].iter().zip(&side.indicators).map(|(a, b)| a * b).sum::<f64>();
            let own = |s: usize| [0, 1].map(|object| weights[Variant::centre_column(object, s)]);
            let Some(s) = AXES.into_iter().find(|&s| own(s) != [0.0; 2]) else {
                if need > TOLERANCE || (row.sense == Sense::Equal && need < -TOLERANCE) {
                    return None;
                }
                continue;
            };
            let (range, weight) = match own(s) {
                [weight, 0.0] => (&mut axes[s].centres[0], weight),
                [0.0, weight] => (&mut axes[s].centres[1], weight),
                [_, weight] => (&mut axes[s].offset, weight),
            };
            *range = common(*range, if weight > 0.0 { [need, free[1]] } else { [free[0], -need] })?;
        }
        for axis in &mut axes {
            let [first, second] = axis.centres;
            axis.offset = common(axis.offset, [second[0] - first[1], second[1] - first[0]])?;
        }
        Some(axes)
    }

    /// Where the rows let the second centre go while the first stays, by axis.
    pub fn room_for_second(&self, side: &Side) -> Option<[[f64; 2]; 2]> {
        let axes = self.leeway(side)?;
        let [across, up] = AXES.map(|s| {
            let first = self.centres[0][s];
            common(axes[s].centres[0], [first; 2])?;
            common(axes[s].centres[1], axes[s].offset.map(|offset| first + offset))
        });
        Some([across?, up?])
    }

    /// How far one object must move to precede or follow the other.
    pub fn overlap(&self) -> f64 {
        self.deepest(AXES.map(|s| [self.centres[1][s] - self.centres[0][s]; 2]))
    }

    /// The deepest overlap that the rows let through at these indicators, wherever the two are put.
    pub fn let_through(&self, side: &Side) -> Option<f64> {
        Some(self.deepest(self.leeway(side)?.map(|axis| axis.offset)))
    }

    fn deepest(&self, offsets: [[f64; 2]; 2]) -> f64 {
        let [forward, backward] = self.data().margin;
        let [across, up] = AXES.map(|s| {
            let worst = ((forward[s] - backward[s]) / 2.0).min(offsets[s][1]).max(offsets[s][0]);
            (forward[s] - worst).min(backward[s] + worst)
        });
        Some(across.min(up)).filter(|&depth| depth > TOLERANCE).unwrap_or(0.0)
    }

    /// How many whole settings of the indicators accept the two where they stand.
    pub fn encodings(&self, side: &Side) -> usize {
        let count = side.indicators.len();
        let setting = |bits: u32| Side {
            indicators: (0..count).map(|place| f64::from(bits >> place & 1)).collect(),
            ..side.clone()
        };
        (0..1 << count).filter(|&bits| self.count(&setting(bits), State::Broken) == 0).count()
    }
}

fn common(a: [f64; 2], b: [f64; 2]) -> Option<[f64; 2]> {
    Some([a[0].max(b[0]), a[1].min(b[1])]).filter(|[least, most]| *least <= most + TOLERANCE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_indicators_let_no_overlap_through_and_even_ones_let_all() {
        let bench = Bench::default();
        for variant in Variant::all() {
            for way in WAYS {
                let side = Side::choosing(variant, way);
                assert_eq!((bench.let_through(&side), side.switches()[way.index()]), (Some(0.0), 1.0));
                let lowest = side.switches().into_iter().fold(0.0, f64::min);
                assert_eq!(lowest, if variant.formulation == Formulation::SbL { -1.0 } else { 0.0 });
            }
        }
        let su = |indicators: [f64; 4]| Side { indicators: indicators.into(), ..bench.sides[0].clone() };
        assert_eq!(bench.let_through(&su([0.25; 4])), Some(2.0));
        assert!((bench.let_through(&su([0.9, 0.1, 0.0, 0.0])).unwrap() - 1.0).abs() < TOLERANCE);
        assert_eq!(bench.let_through(&su([1.0, 0.0, 1.0, 0.0])), None);
    }

    #[test]
    fn the_shaded_room_is_where_no_row_breaks() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut accepted = 0;
        for variant in Variant::all().into_iter().cycle().take(600) {
            let mut bench = Bench { sizes: [[3, 2], [2, 4]], ..Bench::default() };
            (0..2).for_each(|object| bench.place(object, [0; 2].map(|_| f64::from(random.u8(0..=10)))));
            let [mut side, other] = [0; 2].map(|_| Side::choosing(variant, WAYS[random.usize(..4)]));
            side.indicators.iter_mut().zip(other.indicators).for_each(|(own, other)| *own = (*own + other) / 2.0);
            let inside =
                |room: [[f64; 2]; 2]| AXES.iter().all(|&s| common(room[s], [bench.centres[1][s]; 2]).is_some());
            let holds = bench.count(&side, State::Broken) == 0;
            assert_eq!(bench.room_for_second(&side).is_some_and(inside), holds, "{bench:?} {side:?}");
            accepted += usize::from(holds);
        }
        assert!((100..500).contains(&accepted));
    }

    #[test]
    fn crossing_clearances_obey_the_occlusion_rule_and_no_precedence() {
        let clearances = [[0, 0, 3, 0], [0, 3, 0, 0]];
        let at = |second: [f64; 2]| Bench { clearances, centres: [[1.0; 2], second], ..Bench::default() };
        let judged = |bench: Bench| (bench.intrusions(), bench.overlap(), bench.encodings(&bench.sides[0]));
        assert_eq!(judged(at([4.0, 4.0])), (0, 2.0, 0));
        assert_eq!(judged(at([6.0, 4.0])), (0, 0.0, 1));
        assert_eq!(judged(at([2.5, 4.0])), (1, 2.0, 0));
    }

    #[test]
    fn the_corners_of_a_mix_are_the_mixes_of_the_corners() {
        let bench = Bench { sizes: [[3, 2], [2, 4]], clearances: [[1, 0, 2, 0], [0; 4]], ..Bench::default() };
        for variant in Variant::all().into_iter().filter(|it| it.formulation != Formulation::SbL && !it.static_bounds) {
            let [left, right] = [WAYS[0], WAYS[1]].map(|way| Side::choosing(variant, way));
            let corners = |side: &Side| bench.leeway(side).unwrap()[0].corners();
            let (first, second, mix) = (corners(&left), corners(&right), corners(&left.mixed(&right, 0.25)));
            let agrees = (0..6).all(|at| mix[at] == AXES.map(|s| 0.75 * first[at][s] + 0.25 * second[at][s]));
            assert!(agrees, "{variant:?}");
        }
    }

    #[test]
    fn a_diagonal_pair_has_two_encodings_except_in_ru() {
        let bench = Bench { centres: [[2.0; 2], [7.0; 2]], ..Bench::default() };
        let counts = Formulation::ALL.map(|it| bench.encodings(&Side::choosing(Variant::plain(it), WAYS[0])));
        assert_eq!(counts, [2, 1, 2, 2]);
    }
}
