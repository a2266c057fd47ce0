//! The best legal spot for some items, by nearness or by transport, that cuts nothing off from the walkway.

use super::legal::Freedom;
use crate::layout::{AXES, Amount, Constraint, Cost, Haul, Layout, Length, Measure, Paths, Placement, Rect, Share};
use crate::layout::{Target, Walk, Ways, total_cost};
use crate::stop::Stop;
use std::time::Duration;

/// How many spots are put to the walkway's test, which is the slow one.
const MOST_TRIED: usize = 300;
/// How long spots are tried for their true transport, where the direct one only ranks them.
const TIME_TO_COMPARE: Duration = Duration::from_millis(400);

/// Items that move as one. Offsets count from where they stand.
pub struct Search<'a> {
    pub layout: &'a Layout,
    /// In rising order.
    pub moving: &'a [usize],
    pub open: &'a Open,
}

/// Where some items would cost the least transport.
#[derive(Clone, Debug, PartialEq)]
pub struct Cheapest {
    pub placements: Vec<Placement>,
    /// Around their bodies there.
    pub hull: Rect,
    /// Of all flows whose ends are placed.
    pub cost: Cost,
}

/// People get from one of the doors to each of the items.
#[derive(Clone, Debug)]
pub struct Visits {
    pub doors: Vec<usize>,
    pub items: Vec<usize>,
}

/// What people must be able to do afterwards.
#[derive(Clone, Debug, Default)]
pub struct Open {
    pub visits: Vec<Visits>,
    /// These have a way under the layout's measure.
    pub trips: Vec<Haul>,
    /// These items have an approach to an aisle.
    pub landed: Vec<usize>,
}

impl Open {
    /// All that the rules demand, and that holds now.
    pub fn now(layout: &Layout) -> Self {
        let mut trips = if layout.measure == Measure::Direct { Vec::new() } else { layout.trips() };
        let mut paths = Paths::of(layout, layout.measure);
        trips.retain(|&trip| !paths.is_cut_off(trip));
        Self { visits: reachable(layout), trips, landed: Vec::new() }
    }

    /// Of the visits, only those to the items that `counts` picks.
    fn is_reached(&self, walk: &mut Walk, layout: &Layout, counts: impl Fn(usize) -> bool) -> bool {
        self.visits.iter().all(|visits| {
            walk.start_from(layout, &visits.doors);
            visits.items.iter().all(|&item| !counts(item) || walk.reaches(&layout.items[item]))
        })
    }

    fn holds(&self, layout: &Layout) -> bool {
        let has_ways = || {
            let mut paths = Paths::of(layout, layout.measure);
            !self.trips.iter().any(|&trip| paths.is_cut_off(trip))
        };
        let is_landed = |&item: &usize| {
            layout.items[item].position.is_none()
                || !layout.landings(Target::Item(item), &layout.hindrances()).is_empty()
        };
        self.landed.iter().all(is_landed)
            && Walk::of(layout).is_none_or(|mut walk| self.is_reached(&mut walk, layout, |_| true))
            && has_ways()
    }
}

/// For each set of doors that must lead to all items, the items that it does lead to.
fn reachable(layout: &Layout) -> Vec<Visits> {
    let Some(mut walk) = Walk::of(layout) else { return Vec::new() };
    let visits = |constraint: Constraint| {
        let Constraint::Reach { doors } = constraint else { return None };
        walk.start_from(layout, &doors);
        let items = (0..layout.items.len()).filter(|&item| walk.reaches(&layout.items[item])).collect();
        Some(Visits { doors, items })
    };
    layout.constraints().filter_map(visits).collect()
}

impl Search<'_> {
    pub fn nearest(&self, stop: &Stop) -> Option<[Length; 2]> {
        let (freedom, here) = (Freedom::of(self.layout, self.moving), [Length::ZERO; 2]);
        let nearest = freedom.nearest(here, Length::LIMIT)?;
        let square = |_, by: Length| by.metres().powi(2);
        let first = |offsets: Vec<[Length; 2]>| self.walkable(offsets, stop).next();
        first(vec![nearest]).or_else(|| first(self.ranked(&freedom, here, square)))
    }

    /// `price` is for the offset along one axis. It is convex, and least at `wanted`.
    fn ranked(&self, freedom: &Freedom, wanted: [Length; 2], price: impl Fn(usize, Length) -> f64) -> Vec<[Length; 2]> {
        let lines = [self.walkway_lines(wanted), self.aisle_lines()];
        let spots = freedom.spots(wanted, &AXES.map(|s| lines.iter().flat_map(|it| &it[s]).copied().collect()));
        let mut priced: Vec<_> = spots.into_iter().map(|at| (price(0, at[0]) + price(1, at[1]), at)).collect();
        let way = |at: &[Length; 2]| at[0].abs() + at[1].abs();
        priced.sort_by(|a, b| a.0.total_cmp(&b.0).then_with(|| (way(&a.1), a.1).cmp(&(way(&b.1), b.1))));
        priced.dedup();
        priced.into_iter().map(|(_, at)| at).collect()
    }

    /// On each axis, the offsets that bring the items just within the ends of an aisle.
    fn aisle_lines(&self) -> [Vec<Length>; 2] {
        let hull = self.hull(self.layout).unwrap_or_default();
        let within = self.layout.aisles.iter().map(|aisle| hull.moves_into(&aisle.rect));
        AXES.map(|s| within.clone().flat_map(|offsets| [offsets.min[s], offsets.max[s]]).collect())
    }

    /// On each axis, the offsets near `wanted` that leave exactly a walkway beside a body or a wall.
    fn walkway_lines(&self, wanted: [Length; 2]) -> [Vec<Length>; 2] {
        const MOST_LINES: usize = 40;
        let Some((width, hull)) = self.layout.walkway.zip(self.hull(self.layout)) else {
            return Default::default();
        };
        let mut solids: Vec<Rect> =
            self.layout.solids().filter(|it| !hull.holds(it)).chain(self.layout.walls()).collect();
        solids.sort_by_key(|solid| solid.gap(&hull.moved(wanted)));
        AXES.map(|s| {
            let beside = |solid: &Rect| [solid.min[s] - width - hull.max[s], solid.max[s] + width - hull.min[s]];
            solids.iter().take(MOST_LINES).flat_map(beside).collect()
        })
    }

    fn hull(&self, layout: &Layout) -> Option<Rect> {
        self.moving.iter().filter_map(|&item| layout.items[item].body()).reduce(|all, body| all.union(&body))
    }

    pub fn placements(&self, offset: [Length; 2]) -> Vec<Placement> {
        let moved = |&item: &usize| {
            let position = self.layout.items[item].body()?.moved(offset).min;
            Some(Placement { item, position, rotation: self.layout.items[item].rotation })
        };
        self.moving.iter().filter_map(moved).collect()
    }

    /// Those of the offsets that leave open what must be.
    fn walkable(&self, offsets: Vec<[Length; 2]>, stop: &Stop) -> impl Iterator<Item = [Length; 2]> {
        let mut trial = self.layout.clone();
        self.moving.iter().for_each(|&item| trial.items[item].position = None);
        // What cannot be reached with the moving items gone cannot be reached with them back.
        let mut without = Walk::of(&trial);
        let is_hopeless = !self.open.holds(&trial);
        let moves = |item: usize| self.moving.binary_search(&item).is_ok();
        let tried =
            offsets.into_iter().take_while(move |_| !is_hopeless && !stop.requested()).filter_map(move |offset| {
                trial.place(&self.placements(offset));
                let may_hold = without.as_mut().is_none_or(|walk| self.open.is_reached(walk, &trial, moves));
                may_hold.then(|| self.open.holds(&trial).then_some(offset))
            });
        tried.take(MOST_TRIED).flatten()
    }

    /// `None` if no flow joins the moving items to anything else, or there is no spot.
    pub fn cheapest(&self, stop: &Stop) -> Option<Cheapest> {
        let moves = |target: Target| target.item().is_some_and(|item| self.moving.binary_search(&item).is_ok());
        // Each flow pulls towards the offset at which its two ends meet.
        let mut pulls: Vec<([Length; 2], Share)> = Vec::new();
        for (share, route) in Ways::of(self.layout, Measure::Direct, stop).routes() {
            if moves(share.from) != moves(share.to) && share.amount > Amount::ZERO {
                let [from, to] = route.ends;
                pulls.push((AXES.map(|s| (to[s] - from[s]) * if moves(share.from) { 1 } else { -1 }), share));
            }
        }
        let wanted = [median(&mut pulls, 0)?, median(&mut pulls, 1)?];
        let price = |s: usize, at: Length| {
            total_cost(pulls.iter().map(|&(to, share)| (share, (to[s] - at).abs()))).number(self.layout.unit)
        };
        let time = stop.within(Some(TIME_TO_COMPARE));
        let mut best: Option<Cheapest> = None;
        for offset in self.walkable(self.ranked(&Freedom::of(self.layout, self.moving), wanted, price), stop) {
            let placements = self.placements(offset);
            let there = self.layout.with_placements(&placements);
            // The direct cost only rises from here on, and the true cost is never less.
            let least = Ways::of(&there, Measure::Direct, stop).cost_so_far();
            if best.as_ref().is_some_and(|best| best.cost <= least || time.requested()) {
                break;
            }
            let cost = there.ways().cost_so_far();
            if best.as_ref().is_none_or(|best| cost < best.cost) {
                best = Some(Cheapest { placements, hull: self.hull(&there)?, cost });
            }
        }
        best
    }
}

/// The offset along an axis that costs least. Where a whole stretch does, the end of it nearest to no offset.
fn median(pulls: &mut [([Length; 2], Share)], axis: usize) -> Option<Length> {
    pulls.sort_by_key(|(to, _)| to[axis]);
    let total: Amount = pulls.iter().map(|(_, share)| share.amount).sum();
    let halfway = |pulls: &mut dyn Iterator<Item = &([Length; 2], Share)>| {
        let mut passed = Amount::ZERO;
        for &(to, share) in pulls {
            passed = passed + share.amount;
            if passed + passed >= total {
                return Some(to[axis]);
            }
        }
        None
    };
    Some(Length::ZERO.clamp(halfway(&mut pulls.iter())?, halfway(&mut pulls.iter().rev())?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::{Flow, check};
    use crate::testing::{document, random_room, units};

    #[test]
    fn no_spot_that_the_checker_accepts_is_cheaper() {
        let mut random = fastrand::Rng::with_seed(6);
        for seed in 0..40 {
            let mut layout = random_room(seed, 4, false);
            layout.items.iter_mut().for_each(|item| item.position = Some([0; 2].map(|_| units(random.i64(0..7)))));
            let flow = |other| Flow {
                from: Target::Item(other),
                to: Target::Item(3),
                amount: Amount::from_millionths(random.i64(1..9)),
                direct: false,
            };
            layout.flows = (0..3).map(flow).collect();
            let cost_at = |position: [Length; 2]| {
                let rotation = layout.items[3].rotation;
                let report = check(&layout.with_placements(&[Placement { item: 3, position, rotation }]));
                report
                    .cost
                    .filter(|_| report.violations.iter().flat_map(|it| it.targets()).all(|it| it != Target::Item(3)))
            };
            let least =
                (0..20).flat_map(|x| (0..36).map(move |y| [x, y].map(|at| units(at) / 2))).filter_map(cost_at).min();
            let found = Search { layout: &layout, moving: &[3], open: &Open::default() }.cheapest(&Stop::default());
            assert_eq!(found.as_ref().map(|found| found.cost), least, "seed {seed}");
            assert_eq!(found.and_then(|found| cost_at(found.placements[0].position)), least);
        }
    }

    #[test]
    fn the_cheapest_spot_leaves_the_walkway_open() {
        let layout = document(
            r#""room": {"width": 10, "height": 2, "walkway": 1}, "items": [
            {"name": "Saw", "width": 2, "height": 2, "x": 4, "y": 0, "access": "left"},
            {"name": "Rack", "width": 1, "height": 2, "x": 9, "y": 0, "access": "none"}],
            "doors": [{"name": "Door", "x": 0, "y": 0, "width": 1, "height": 2}],
            "flows": [{"from": "Door", "to": "Rack", "amount": 1}]"#,
        );
        let corner = |items| {
            let open = &Open { visits: vec![Visits { doors: vec![0], items }], ..Open::default() };
            Search { layout: &layout, moving: &[1], open }.cheapest(&Stop::default()).unwrap().hull.min
        };
        assert_eq!([corner(vec![]), corner(vec![0])], [[1, 0], [6, 0]].map(|corner| corner.map(units)));
    }
}
