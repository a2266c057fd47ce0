//! Every flow's length and path, or why it has none. Transport is measured here and nowhere else.

mod router;
mod shares;
#[cfg(test)]
mod tests;
mod tracks;
mod walked;

pub use shares::{Portion, Share, total_cost};

use super::{Amount, Cost, Flow, Layout, Length, Port, Rect, Target};
use crate::stop::Stop;

type Point = [Length; 2];

/// How a flow's length is found. Each is rectilinear, and none is shorter than the direct one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// Straight through whatever stands between.
    Direct,
    /// Along the shortest path of the middle of the walking square.
    Walked,
}

#[derive(Clone, Debug, Default)]
pub struct Ways {
    /// One for each share, in their order.
    ways: Vec<Way>,
    /// Straight pieces of floor, each with all that passes along it either way. The busiest come last.
    pub stretches: Vec<(Rect, Amount)>,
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
    /// Where it joins the walkway, bends, and leaves it. A direct route has none.
    pub turns: Vec<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoWay {
    /// One of the ends.
    Unplaced,
    /// No floor joins the ends. This alone proves that there is no way.
    CutOff,
    NoWalkway,
    TooIntricate,
    Stopped,
}

impl Measure {
    /// Whether it surveys the whole floor.
    pub fn is_slow(self) -> bool {
        match self {
            Self::Direct => false,
            Self::Walked => true,
        }
    }
}

impl Layout {
    /// What its transport counts by. A document cannot choose.
    pub fn measure(&self) -> Measure {
        Measure::Direct
    }

    pub fn ways(&self) -> Ways {
        Ways::of(self, self.measure(), &Stop::default())
    }
}

impl Ways {
    pub fn of(layout: &Layout, measure: Measure, stop: &Stop) -> Self {
        let ways = layout.shares().into_iter().map(|share| Way { share, route: direct(layout, &share) }).collect();
        match measure {
            Measure::Direct => Self { ways, stretches: Vec::new() },
            Measure::Walked => walked::reroute(layout, ways, stop),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Way> {
        self.ways.iter()
    }

    /// The shares that have a way.
    pub fn routes(&self) -> impl Iterator<Item = (Share, &Route)> {
        self.iter().filter_map(|way| Some((way.share, way.route.as_ref().ok()?)))
    }

    pub fn lacking(&self, why: NoWay) -> impl Iterator<Item = Share> {
        self.iter().filter(move |way| way.route.as_ref().err() == Some(&why)).map(|way| way.share)
    }

    /// What a stored flow costs. For a group's flow, its shares add up.
    pub fn cost_of(&self, layout: &Layout, flow: &Flow) -> Option<Cost> {
        Some(Cost::of(flow.amount, self.length_of(layout, flow)?))
    }

    /// For a group's flow, the mean over its shares.
    pub fn length_of(&self, layout: &Layout, flow: &Flow) -> Option<Length> {
        let lengths = layout.pairs([flow.from, flow.to]).map(|ends| self.between(ends)?.length());
        Some(lengths.sum::<Option<Length>>()? / layout.share_count(flow))
    }

    pub fn between(&self, ends: [Target; 2]) -> Option<&Way> {
        self.ways.binary_search_by_key(&ends, |way| way.share.ends()).ok().map(|found| &self.ways[found])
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
    pub fn length(&self) -> Option<Length> {
        self.route.as_ref().ok().map(|route| route.length)
    }

    pub fn cost(&self) -> Option<Cost> {
        self.length().map(|length| total_cost([(self.share, length)]))
    }
}

fn direct(layout: &Layout, share: &Share) -> Result<Route, NoWay> {
    let from = layout.port(share.from, Port::Out).ok_or(NoWay::Unplaced)?;
    let to = layout.port(share.to, Port::In).ok_or(NoWay::Unplaced)?;
    Ok(Route { length: distance(from, to), ends: [from, to], turns: Vec::new() })
}

/// Along x plus along y.
fn distance(from: Point, to: Point) -> Length {
    Rect::spanning(from, to).size().into_iter().sum()
}
