//! Where each thing meets the aisles, and what its links cost from there.
//!
//! An item keeps one berth: its shortest approach that is free. The checker may find a better landing, so a cost here
//! is never less than the true one.

use super::super::floor::{Floor, Tie};
use super::map::{AisleMap, Passage, Point, distance};
use crate::layout::{AXES, Rect, Side, X, Y, are_rooted};
use crate::problem::{Aisles, Link, Network, Pose, Problem, Spot, Terminal};
use std::rc::Rc;

/// What each step adds to [`Floor::work`].
mod work {
    pub const LANE_TRIED: usize = 6;
    pub const TIE_MEASURED: usize = 7;
    pub const PAIR_MAPPED: usize = 250;
}

#[derive(Clone, Copy)]
pub struct Berth {
    pub lane: usize,
    /// For the in and the out point: the nearest point of the landing, and how far that is from the terminal.
    pub at: [Point; 2],
    pub leg: [i64; 2],
    /// The side that the approach starts from, and its floor.
    pub side: Side,
    pub approach: Rect<i64>,
}

#[derive(Clone)]
pub struct Berths<'a> {
    pub aisles: &'a Aisles,
    pub map: Rc<AisleMap>,
    /// For each item.
    pub of_items: Vec<Option<Berth>>,
    /// For each further object. A site has one on each lane that it meets.
    of_sites: Rc<Vec<Vec<Berth>>>,
    /// The length of a link that has no way.
    lost: i64,
}

impl<'a> Berths<'a> {
    /// No item has one yet.
    pub fn new(problem: &'a Problem, laid: &[Rect<i64>]) -> Option<Self> {
        let (aisles, items) = (problem.aisles.as_ref()?, problem.items().len());
        let lanes: Vec<Rect<i64>> = aisles.drawn.iter().map(|&(rect, _)| rect).chain(laid.iter().copied()).collect();
        let mut of_sites = vec![Vec::new(); problem.objects.len() - items];
        for &(object, site) in &aisles.sites {
            let own = problem.objects[object].pin?;
            let berth = |(lane, rect): (usize, &Rect<i64>)| {
                let at = site.junction(rect)?.clamp(own);
                Some(Berth {
                    lane,
                    at: [at; 2],
                    leg: [distance(at, own); 2],
                    side: Side::LEFT,
                    approach: Rect::point(at),
                })
            };
            of_sites[object - items] = lanes.iter().enumerate().filter_map(berth).collect();
        }
        let lost = 4 * (problem.width + problem.ceiling);
        Some(Self {
            aisles,
            map: AisleMap::new(lanes).into(),
            of_items: vec![None; items],
            of_sites: of_sites.into(),
            lost,
        })
    }

    pub fn laid(&self) -> &[Rect<i64>] {
        &self.map.lanes[self.aisles.drawn.len()..]
    }

    pub fn is_strict(&self, lane: usize) -> bool {
        self.aisles.drawn.get(lane).is_none_or(|&(_, is_strict)| is_strict)
    }

    #[inline(always)]
    pub fn of(&self, object: usize) -> &[Berth] {
        match self.of_items.get(object) {
            Some(berth) => berth.as_slice(),
            None => &self.of_sites[object - self.of_items.len()],
        }
    }

    /// Half the width of the approach from a side of a pose to a lane.
    pub fn half_approach(&self, pose: &Pose, side: Side, lane: &Rect<i64>) -> i64 {
        pose.footprint.size[1 - side.axis].min(lane.width()).max(self.aisles.least_approach) / 2
    }

    /// `None` unless the lane lies straight ahead of that side.
    fn ahead(&self, pose: &Pose, at: Point, side: Side, lane: usize) -> Option<Berth> {
        let (rect, body, along) = (&self.map.lanes[lane], pose.footprint.body(at), 1 - side.axis);
        let [front, edge] = [side.edge(&body), side.opposite().edge(rect)];
        let (middle, half) = ((body.min[along] + body.max[along]) / 2, self.half_approach(pose, side, rect));
        let is_ahead = if side.high { edge >= front } else { edge <= front };
        if !is_ahead || middle - half < rect.min[along] || middle + half > rect.max[along] {
            return None;
        }
        let point = |aside: i64, depth: i64| if along == X { [middle + aside, depth] } else { [depth, middle + aside] };
        let landing = Rect { min: point(-half, edge), max: point(half, edge) };
        let terminals =
            [Terminal::DropOff, Terminal::PickUp].map(|it| AXES.map(|s| at[s] + pose.terminals[it as usize][s]));
        let at = terminals.map(|terminal| landing.clamp(terminal));
        let leg = [0, 1].map(|port| distance(at[port], terminals[port]));
        Some(Berth { lane, at, leg, side, approach: Rect::spanning(point(-half, front), point(half, edge)) })
    }

    /// Between a terminal of each of two objects.
    #[inline(always)]
    fn length(&self, [from, to]: [usize; 2], [from_port, to_port]: [usize; 2]) -> i64 {
        let mut least = self.lost;
        for start in self.of(from) {
            for end in self.of(to) {
                let (points, legs) = ([start.at[from_port], end.at[to_port]], start.leg[from_port] + end.leg[to_port]);
                if start.lane == end.lane {
                    least = least.min(legs + distance(points[0], points[1]));
                    continue;
                }
                for passage in self.map.between(start.lane, end.lane) {
                    least = least.min(legs + passage.length(points[0], points[1]));
                }
            }
        }
        least
    }

    /// The berth of an object and the passage by which its shortest way leads to a point of a lane.
    #[inline(always)]
    pub fn way_to(&self, object: usize, port: usize, lane: usize, point: Point) -> Option<(&Berth, &Passage)> {
        let ways =
            self.of(object).iter().flat_map(|it| self.map.between(it.lane, lane).iter().map(move |way| (it, way)));
        ways.min_by_key(|(berth, passage)| berth.leg[port] + passage.length(berth.at[port], point))
    }

    fn joins(&self, [from, to]: [usize; 2]) -> bool {
        self.of(from)
            .iter()
            .any(|start| self.of(to).iter().any(|end| !self.map.between(start.lane, end.lane).is_empty()))
    }
}

impl<'a> Floor<'a> {
    /// An item's, while it stands and has one.
    pub fn berth(&self, item: usize) -> Option<Berth> {
        *self.berths.as_ref()?.of_items.get(item)?
    }

    pub fn laid(&self) -> &[Rect<i64>] {
        self.berths.as_ref().map_or(&[], Berths::laid)
    }

    /// The shortest approach that is free, or else the shortest.
    pub fn berth_at(&mut self, item: usize, spot: Spot) -> Option<Berth> {
        let (berths, pose) = (self.berths.as_ref()?, self.problem.pose(item, spot));
        self.work += work::LANE_TRIED * berths.map.lanes.len();
        let lanes = 0..berths.map.lanes.len();
        let all = || {
            pose.served_sides()
                .flat_map(|side| lanes.clone().filter_map(move |it| berths.ahead(pose, spot.at, side, it)))
        };
        let depth = |berth: &Berth| berth.approach.size()[berth.side.axis];
        let nearest = all().min_by_key(depth)?;
        let is_clear = |berth: &Berth| self.is_clear(item, spot, &berth.approach);
        if pose.served_sides().count() == 1 || is_clear(&nearest) {
            return Some(nearest);
        }
        all().filter(is_clear).min_by_key(depth).or(Some(nearest))
    }

    /// Finds every item's berth anew, and with them the excess.
    pub fn find_berths(&mut self) {
        if self.berths.is_none() {
            return;
        }
        for item in 0..self.problem.items().len() {
            let berth = self.spot(item).and_then(|spot| self.berth_at(item, spot));
            self.berths.iter_mut().for_each(|berths| berths.of_items[item] = berth);
        }
        self.excess = self.excess_along_aisles();
    }

    /// Replaces the laid aisles, whatever stands there. Returns false, and changes nothing, if one would lead nowhere.
    pub fn lay(&mut self, laid: &[Rect<i64>]) -> bool {
        let is_rooted = self.berths.as_ref().is_some_and(|berths| are_rooted(laid, berths.aisles.roots()));
        if is_rooted {
            self.work += work::PAIR_MAPPED * (laid.len() + 1).pow(2);
            self.replace_berths(Berths::new(self.problem, laid));
            self.find_berths();
        }
        is_rooted
    }

    /// What the links of one item add to the excess.
    pub fn excess_of(&mut self, item: usize) -> f64 {
        let Some(berths) = self.berths.as_ref().filter(|_| self.spot(item).is_some()) else { return 0.0 };
        self.work += work::TIE_MEASURED * self.ties[item].len();
        let cost = |tie: &Tie| {
            let length = match tie.own_terminal.is_direct() {
                true => self.direct_length(item, tie),
                false => berths.length([item, tie.other], [tie.own_terminal.port(), tie.other_terminal.port()]) as f64,
            };
            tie.weight * (length - tie.least)
        };
        self.ties[item].iter().filter(|tie| self.stands(tie.other)).map(cost).sum()
    }

    pub fn excess_along_aisles(&mut self) -> f64 {
        let (problem, Some(berths)) = (self.problem, &self.berths) else { return 0.0 };
        self.work += work::TIE_MEASURED * problem.links.len();
        let moved =
            self.free.iter().filter(|_| self.moves > 0).filter_map(|&it| Some(problem.price_at(it, self.spot(it)?)));
        let paid = moved.sum::<i128>() as f64;
        let cost = |link: &Link| {
            let length = match link.is_direct {
                true => problem.distance(link, link.ends.map(|end| self.spot(end).unwrap_or_default())),
                false => berths.length(link.ends, [1, 0]),
            };
            link.weight as f64 * (length - link.least) as f64
        };
        problem
            .links
            .iter()
            .filter(|link| self.stands(link.ends[0]) && self.stands(link.ends[1]))
            .map(cost)
            .sum::<f64>()
            + paid
    }

    /// An end of each trip that has no way, a free one if there is one, and each pin whose approach is blocked.
    pub fn stranded(&self) -> Vec<usize> {
        let (objects, Some(berths)) = (&self.problem.objects, &self.berths) else { return Vec::new() };
        let is_lost = |ends: &&[usize; 2]| !berths.joins(**ends) && ends.iter().all(|&end| self.stands(end));
        let lost = berths.aisles.trips.iter().filter(is_lost).map(|ends| {
            let is_at_fault = |&end: &usize| (berths.of(end).is_empty(), objects[end].pin.is_none());
            ends[usize::from(is_at_fault(&ends[1]) > is_at_fault(&ends[0]))]
        });
        let is_blocked = |&item: &usize| {
            objects[item]
                .pinned_spot()
                .zip(self.berth(item))
                .is_some_and(|(spot, it)| !self.is_clear(item, spot, &it.approach))
        };
        lost.chain((0..berths.of_items.len()).filter(is_blocked)).collect()
    }

    /// In a polish each item slides along its lane only, and each link pulls along its present way.
    pub fn pull_along_aisles(&self, berths: &Berths<'_>, network: &mut Network<'_>) {
        for &item in &self.free {
            let Some(spot) = self.spot(item).filter(|_| network.is_loose(item)) else { continue };
            let track = self.track(item, spot).unwrap_or(Rect::point(spot.at));
            [X, Y].into_iter().for_each(|s| network.confine(item, None, s, [track.min[s], track.max[s]]));
        }
        for link in &self.problem.links {
            let end = self.berth(link.ends[1]).or(berths.of(link.ends[1]).first().copied());
            let way = end.filter(|_| !link.is_direct).and_then(|end| {
                berths.way_to(link.ends[0], 1, end.lane, end.at[0]).filter(|(start, _)| start.lane != end.lane)
            });
            let Some((start, passage)) = way else {
                network.pull(link);
                continue;
            };
            let points = [passage.entered_from(start.at[1]), passage.from(start.at[1]).0];
            for (end, point) in points.into_iter().enumerate() {
                network.pull_together([network.terminal(link, end), (None, point)], link.weight);
            }
        }
    }
}
