//! Every flow's length and path, or why it has none. Transport is measured here and nowhere else.

mod paths;
mod router;
mod shares;
#[cfg(test)]
mod tests;
mod tracing;
mod walked;

pub use paths::Paths;
pub use shares::{Portion, Share, total_cost};

use super::{Amount, Cost, Flow, Haul, Layout, Length, Rect, X, Y};
use crate::stop::Stop;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use tracing::Tracing;

type Point = [Length; 2];

/// How a flow's length is found. Each is rectilinear, and none is shorter than the direct one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Measure {
    /// Along x plus along y, through whatever stands between
    #[default]
    Direct,
    /// Round machines and walls, along the shortest way that the walkway allows
    Walked,
    /// From each machine straight out to an aisle, and along the aisles
    Aisles,
}

#[derive(Clone, Debug, Default)]
pub struct Ways {
    /// One for each share, in their order.
    ways: Vec<Way>,
    /// Straight pieces of floor, each with all that passes along it either way. The busiest come last.
    pub stretches: Vec<(Rect, Amount)>,
    /// Where aisles meet, each with all that passes there. The busiest come last.
    pub crossings: Vec<(Rect, Amount)>,
}

#[derive(Clone, Debug)]
pub struct Way {
    pub share: Share,
    pub route: Result<Route, NoWay>,
}

#[derive(Clone, Debug)]
pub struct Route {
    pub length: Length,
    /// The out point and the in point.
    pub ends: [Point; 2],
    /// Where it leaves one thing, bends, and meets the other. Only a route that is traced and not direct has any.
    pub turns: Vec<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoWay {
    /// One of the ends.
    Unplaced,
    /// No floor joins the ends. This alone proves that there is no way.
    CutOff,
    NoWalkway,
    /// Past [`Measure::MOST_SOLIDS`].
    TooLarge,
    Stopped,
}

impl Measure {
    pub const ALL: [Self; 3] = [Self::Direct, Self::Walked, Self::Aisles];
    /// Of items, obstacles and the parts that an outline cuts off. A floor with more is not walked.
    pub const MOST_SOLIDS: usize = 3000;

    pub fn key(self) -> &'static str {
        match self {
            Self::Direct => "direct",
            Self::Walked => "walked",
            Self::Aisles => "aisles",
        }
    }

    /// What a figure under it is called in a sentence.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Direct => "transport",
            Self::Walked => "walked transport",
            Self::Aisles => "aisle transport",
        }
    }
}

impl Layout {
    /// What its routes are drawn by, if it has any: its own measure, or in place of the direct one the walked.
    pub fn routed_measure(&self) -> Option<Measure> {
        match self.measure {
            _ if self.flows.is_empty() => None,
            Measure::Direct => self.walkway.map(|_| Measure::Walked),
            measure => Some(measure),
        }
    }

    /// Such as `walked transport 812 m`.
    pub fn transport_text(&self, cost: Cost) -> String {
        format!("{} {}", self.measure.noun(), cost.format(self.unit))
    }

    /// Under its own measure.
    pub fn ways(&self) -> Ways {
        Ways::of(self, self.measure, &Stop::default())
    }
}

impl Ways {
    /// Their lengths alone.
    pub fn of(layout: &Layout, measure: Measure, stop: &Stop) -> Self {
        let mut paths = Paths::of(layout, measure);
        let way = |share: Share| {
            let route = if stop.requested() { Err(NoWay::Stopped) } else { paths.measure(share.haul()) };
            Way { share, route }
        };
        Self { ways: layout.shares().into_iter().map(way).collect(), ..Self::default() }
    }

    /// With the turns and stretches that a plan shows.
    pub fn traced(layout: &Layout, measure: Measure, stop: &Stop) -> Self {
        let mut paths = Paths::of(layout, measure);
        let mut tracing = Tracing::default();
        let mut shares = layout.shares();
        // The busiest go first, so that the others bundle with them.
        shares.sort_by_key(|share| Reverse(share.amount));
        let way = |share: Share| {
            let route = if stop.requested() { Err(NoWay::Stopped) } else { paths.trace(&share, &mut tracing) };
            Way { share, route }
        };
        let mut ways: Vec<Way> = shares.into_iter().map(way).collect();
        ways.sort_unstable_by_key(|way| way.share.haul());
        let crossings = if measure == Measure::Aisles { tracing::crossings(layout, &ways) } else { Vec::new() };
        Self { ways, crossings, stretches: tracing.stretches() }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Way> {
        self.ways.iter()
    }

    /// The shares that have a way.
    pub fn routes(&self) -> impl Iterator<Item = (Share, &Route)> {
        self.iter().filter_map(|way| Some((way.share, way.route.as_ref().ok()?)))
    }

    /// The shares above zero that are proven to have none.
    pub fn cut_off(&self) -> impl Iterator<Item = Share> {
        self.iter().filter(|way| way.is_cut_off()).map(|way| way.share)
    }

    /// What a stored flow costs. For a group's flow, its shares add up.
    pub fn cost_of(&self, layout: &Layout, flow: &Flow) -> Option<Cost> {
        Some(Cost::of(flow.amount, self.length_of(layout, flow)?))
    }

    /// For a group's flow, the mean over its shares.
    pub fn length_of(&self, layout: &Layout, flow: &Flow) -> Option<Length> {
        let lengths = layout.hauls(flow.haul()).map(|haul| self.of_haul(haul)?.length());
        Some(lengths.sum::<Option<Length>>()? / layout.share_count(flow))
    }

    pub fn of_haul(&self, haul: Haul) -> Option<&Way> {
        self.ways.binary_search_by_key(&haul, |way| way.share.haul()).ok().map(|found| &self.ways[found])
    }

    /// `None` while an end is not placed, or a share above zero has no way.
    pub fn cost(&self) -> Option<Cost> {
        let is_known = |way: &Way| match way.route {
            Ok(_) => true,
            Err(NoWay::Unplaced) => false,
            Err(_) => way.share.amount == Amount::ZERO,
        };
        self.iter().all(is_known).then(|| self.cost_so_far())
    }

    /// Of the shares that have a way.
    pub fn cost_so_far(&self) -> Cost {
        total_cost(self.routes().map(|(share, route)| (share, route.length)))
    }
}

impl Way {
    pub fn is_cut_off(&self) -> bool {
        self.route.as_ref().err() == Some(&NoWay::CutOff) && self.share.amount > Amount::ZERO
    }

    pub fn length(&self) -> Option<Length> {
        self.route.as_ref().ok().map(|route| route.length)
    }

    pub fn cost(&self) -> Option<Cost> {
        self.length().map(|length| total_cost([(self.share, length)]))
    }
}

/// Along x plus along y.
fn distance(from: Point, to: Point) -> Length {
    (from[X] - to[X]).abs() + (from[Y] - to[Y]).abs()
}
