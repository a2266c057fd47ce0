//! Flows, as straight arrows or along their routes. Width shows the amount.

use super::Point;
use crate::layout::{AXES, Amount, Cost, Layout, Length, Measure, Port, Rect, Share, Target, Ways, X, Y};
use std::cell::OnceCell;
use std::cmp::Reverse;

/// A stretch with this part of the largest load is busy.
const BUSY: f64 = 0.6;
const MOST_NUMBERED: usize = 4;
const MOST_CROSSINGS: usize = 3;

#[derive(Default)]
pub struct Traffic {
    /// The flows without a route, from the largest.
    pub arrows: Vec<Arrow>,
    /// The other flows, each with its turning points.
    pub routes: Vec<(Share, Vec<Point>)>,
    /// Of all routes together. The busiest come last.
    pub stretches: Vec<Stretch>,
    /// Of the aisles, with their loads.
    pub busiest_crossings: Vec<(Rect, Amount)>,
    /// In aisles every stretch is numbered, and elsewhere only the busiest.
    aisles: Vec<Rect>,
    /// The transport along the routes, if every flow has one.
    pub cost: Option<Cost>,
}

pub struct Arrow {
    pub flow: Share,
    /// In metres.
    pub ends: [[f64; 2]; 2],
    /// Its amount, as a part of the largest.
    pub weight: f64,
    /// It would have a route, but no way joins its ends.
    pub is_cut_off: bool,
    /// A flow the other way runs beside it.
    is_paired: bool,
}

pub struct Stretch {
    pub line: Rect,
    pub load: Amount,
    /// Its load, as a part of the largest.
    pub weight: f64,
}

impl Traffic {
    /// `ways` may be those of a moment ago. A flow that they do not know is an arrow.
    pub fn of(layout: &Layout, ways: &Ways) -> Self {
        let shares = layout.shares();
        let largest = shares.iter().map(|share| share.amount.number()).fold(f64::MIN_POSITIVE, f64::max);
        let mut traffic = Self::default();
        // An item has many flows, and a drag draws them all again in each frame.
        let items: Vec<_> = (0..layout.items.len()).map(|_| OnceCell::new()).collect();
        let anchors = |target: Target| {
            let find = || Port::ALL.map(|port| Anchor::of(layout, target, port));
            target.item().map_or_else(find, |index| *items[index].get_or_init(find))
        };
        for &flow in &shares {
            let way = ways.of_haul(flow.haul());
            let route = way.and_then(|way| way.route.as_ref().ok());
            if let Some(route) = route.filter(|route| !route.turns.is_empty()) {
                traffic.routes.push((flow, route.turns.clone()));
            } else if let ([_, Some(from)], [Some(to), _]) = (anchors(flow.from), anchors(flow.to))
                && from.at != to.at
            {
                let ends = [from.towards(to), to.towards(from)];
                let is_paired = shares.binary_search_by_key(&[flow.to, flow.from], Share::ends).is_ok();
                let is_cut_off = way.is_some_and(|way| way.is_cut_off());
                traffic.arrows.push(Arrow {
                    flow,
                    ends,
                    weight: flow.amount.number() / largest,
                    is_cut_off,
                    is_paired,
                });
            }
        }
        if !traffic.routes.is_empty() {
            traffic.cost = ways.cost();
        }
        traffic.arrows.sort_by_cached_key(|arrow| Reverse(arrow.flow.amount));
        let busiest = ways.stretches.last().map_or(0.0, |(_, load)| load.number()).max(f64::MIN_POSITIVE);
        let stretch = |&(line, load): &(Rect, Amount)| Stretch { line, load, weight: load.number() / busiest };
        traffic.stretches = ways.stretches.iter().map(stretch).collect();
        if layout.measure == Measure::Aisles {
            let greatest = ways.crossings.last().map_or(0.0, |(_, load)| load.number());
            let busy = ways.crossings.iter().rev().take_while(|(_, load)| load.number() >= BUSY * greatest);
            traffic.busiest_crossings = busy.take(MOST_CROSSINGS).copied().collect();
            traffic.aisles = layout.aisles.iter().map(|aisle| aisle.rect).collect();
        }
        traffic
    }

    /// An arrow of no amount is only there to be edited, and is not printed.
    pub fn carrying_arrows(&self) -> impl Iterator<Item = &Arrow> {
        self.arrows.iter().filter(|arrow| arrow.flow.amount > Amount::ZERO)
    }

    /// Where to write loads, so that the numbers stand this far apart, or in aisles half as far. The busiest come first.
    pub fn loads(&self, apart: Length) -> Vec<(Point, Amount)> {
        let (apart, most) = if self.aisles.is_empty() { (apart, MOST_NUMBERED) } else { (apart / 2, usize::MAX) };
        let runs_along = |line: &Rect, aisle: &Rect| aisle.holds(line) && aisle.lengthwise() == line.lengthwise();
        let is_numbered = |stretch: &&Stretch| match &self.aisles[..] {
            [] => stretch.is_busy(),
            aisles => aisles.iter().any(|aisle| runs_along(&stretch.line, aisle)),
        };
        let mut loads: Vec<_> = self.busiest_crossings.iter().map(|(place, load)| (place.centre(), *load)).collect();
        for stretch in self.stretches.iter().rev().filter(is_numbered) {
            let at = stretch.line.centre();
            let is_apart = |&(other, _): &(Point, Amount)| Rect::point(at).gap(&Rect::point(other)) > apart;
            if loads.len() < most && loads.iter().all(is_apart) {
                loads.push((at, stretch.load));
            }
        }
        loads
    }
}

impl Stretch {
    pub fn is_busy(&self) -> bool {
        self.weight >= BUSY
    }
}

/// An in or out point, in metres.
#[derive(Clone, Copy)]
struct Anchor {
    at: [f64; 2],
    /// To the edges of its body, if it is only that body's middle.
    reach: [f64; 2],
}

impl Anchor {
    fn of(layout: &Layout, target: Target, port: Port) -> Option<Self> {
        let is_set = target.item().is_some_and(|index| layout.items[index].ports[port as usize].is_some());
        let reach = if is_set { [0.0; 2] } else { layout.body(target)?.size().map(|side| side.metres() / 2.0) };
        Some(Self { at: layout.port(target, port)?.map(Length::metres), reach })
    }

    /// An arrow ends just inside a body's edge and not at its middle, which keeps the name clear.
    fn towards(self, other: Self) -> [f64; 2] {
        let way = [other.at[X] - self.at[X], other.at[Y] - self.at[Y]];
        let part = 0.75 * (self.reach[X] / way[X].abs()).min(self.reach[Y] / way[Y].abs()).min(0.5);
        [self.at[X] + part * way[X], self.at[Y] + part * way[Y]]
    }
}

impl Arrow {
    /// Between two points of a drawing on which a millimetre of paper measures `millimetre`.
    pub fn outline(&self, ends: [[f64; 2]; 2], millimetre: f64) -> [[f64; 2]; 7] {
        let width = (0.2 + 1.4 * self.weight) * millimetre;
        arrow_outline(ends, width, millimetre, if self.is_paired { width / 2.0 + 0.6 * millimetre } else { 0.0 })
    }
}

/// The three corners in the middle are the head.
pub fn arrow_outline([from, to]: [[f64; 2]; 2], width: f64, millimetre: f64, aside: f64) -> [[f64; 2]; 7] {
    let length = (to[X] - from[X]).hypot(to[Y] - from[Y]).max(f64::MIN_POSITIVE);
    let [x, y] = AXES.map(|s| (to[s] - from[s]) / length);
    let neck = length - (1.5 * millimetre + width).min(0.7 * length);
    let half = width / 2.0;
    let barb = half * 1.4 + 0.45 * millimetre;
    [[0.0, half], [neck, half], [neck, barb], [length, 0.0], [neck, -barb], [neck, -half], [0.0, -half]]
        .map(|[along, across]| [from[X] + along * x - (across + aside) * y, from[Y] + along * y + (across + aside) * x])
}
