//! Where an item may stand on a floor, and the cheapest such spot.

use super::super::aisles::Frontage;
use super::super::pulls::Pulls;
use super::{Floor, Passages, Shape, work};
use crate::layout::{Footprint, Rect, X, Y};
use crate::problem::{ClearanceRule, Pose, Spacing, Spot, cheapest_free_point};

impl Shape {
    /// Where a corner would put its body into this envelope, and where its envelope onto this body.
    #[inline(always)]
    fn closes(&self, Footprint { size, low, high }: &Footprint<i64>) -> [Rect<i64>; 2] {
        let Self { body, envelope } = self;
        [
            Rect { min: [envelope.min[X] - size[X], envelope.min[Y] - size[Y]], max: envelope.max },
            Rect {
                min: [body.min[X] - size[X] - high[X], body.min[Y] - size[Y] - high[Y]],
                max: [body.max[X] + low[X], body.max[Y] + low[Y]],
            },
        ]
    }
}

impl Floor<'_> {
    /// Whether an item on this spot would obey every rule but the walkway and the limit on moves.
    pub fn is_legal(&mut self, item: usize, spot: Spot) -> bool {
        let (problem, pose) = (self.problem, self.problem.pose(item, spot));
        let stays = |object: usize, spot: Option<Spot>| {
            problem.most_moves.is_some()
                && (problem.objects[object].pin.is_some() || problem.objects[object].home == spot)
        };
        let offends = |(other, shape): (usize, &Shape)| {
            let [first, second] = shape.closes(&pose.footprint);
            let may_cross = || {
                problem.rule == ClearanceRule::Occlusion || (stays(item, Some(spot)) && stays(other, self.spots[other]))
            };
            first.union(&second).surrounds(spot.at)
                && other != item
                && (first.surrounds(spot.at) || second.surrounds(spot.at) || !may_cross())
        };
        let is_spaced = |spacing: &Spacing| {
            self.partner_body(spacing, item).is_none_or(|other| spacing.allows([pose.footprint.body(spot.at), other]))
        };
        let mut stands = problem.stands(pose, problem.corner_range(&pose.footprint, self.ceiling));
        let is_legal = stands.any(|stand| stand.holds(&Rect::point(spot.at)))
            && !self.shapes.iter().enumerate().any(offends)
            && self.spacings[item].iter().all(is_spaced)
            && !self.contested(item, pose).any(|region| region.surrounds(spot.at));
        self.work += work::CALL + work::SHAPE_TESTED * self.shapes.len();
        is_legal && self.obeys_aisles(item, spot)
    }

    /// The regions that the claims of the standing items close to an item's corner.
    fn contested(&self, item: usize, pose: &Pose) -> impl Iterator<Item = Rect<i64>> {
        let rivals = if pose.has_claims() { &self.claimants[..] } else { &[] };
        let standing = rivals.iter().filter(move |&&it| it != item).filter_map(|&it| Some((it, self.spots[it]?)));
        standing.flat_map(|(rival, spot)| pose.contested(self.problem.pose(rival, spot), spot.at))
    }

    fn partner_body(&self, spacing: &Spacing, item: usize) -> Option<Rect<i64>> {
        let partner = spacing.partner(item);
        Some(self.problem.body(partner, self.spots[partner]?))
    }

    /// Adds a pull for each tie of an item in a pose to something that stands. Returns the least that they cost.
    pub fn add_ties(&self, item: usize, pose: usize, pulls: &mut Pulls) -> f64 {
        let (offsets, mut least) = (self.problem.objects[item].poses[pose].terminals, 0.0);
        for tie in self.ties[item].iter().filter(|tie| self.terminals[tie.other].presence > 0.0) {
            let (port, offset) =
                (self.terminals[tie.other].at[tie.other_terminal as usize], offsets[tie.own_terminal as usize]);
            pulls.add([port[X] - offset[X] as f64, port[Y] - offset[Y] as f64], [tie.weight; 2]);
            least += tie.weight * tie.least;
        }
        least
    }

    /// The legal corner for a lifted item that the pulls like best, with its cost, if that is under `limit`.
    pub fn cheapest(
        &mut self,
        item: usize,
        pose: usize,
        pulls: &Pulls,
        limit: f64,
        passages: Passages,
    ) -> Option<(Spot, f64)> {
        let own = &self.problem.objects[item].poses[pose];
        if !own.needs_aisle() {
            return self.cheapest_facing(item, pose, pulls, limit, passages, None);
        }
        let mut best: Option<(Spot, f64)> = None;
        for (lane, side) in (0..self.lane_count()).flat_map(|lane| own.served_sides().map(move |side| (lane, side))) {
            let Some(frontage) = self.frontage(own, side, lane) else { continue };
            let limit = best.map_or(limit, |(_, cost)| cost);
            best = self.cheapest_facing(item, pose, pulls, limit, passages, Some(&frontage)).or(best);
        }
        best
    }

    /// The same among the corners that face one lane, if it needs an aisle.
    pub fn cheapest_facing(
        &mut self,
        item: usize,
        pose: usize,
        pulls: &Pulls,
        limit: f64,
        passages: Passages,
        frontage: Option<&Frontage>,
    ) -> Option<(Spot, f64)> {
        let (problem, own) = (self.problem, &self.problem.objects[item].poses[pose]);
        self.work += work::SEARCH + work::TIE_SORTED * self.ties[item].len();
        let mut range = problem.corner_range(&own.footprint, self.ceiling);
        if let Some(frontage) = frontage {
            range = range.contact(&frontage.range)?;
        }
        self.closed.clear();
        for spacing in &self.spacings[item] {
            let Some(other) = self.partner_body(spacing, item) else { continue };
            range = spacing.near_enough(own.footprint.size, &other).map_or(Some(range), |near| near.contact(&range))?;
            self.closed.extend(spacing.too_close(own.footprint.size, &other));
        }
        let range = pulls.window(range, limit)?;
        self.gather_closed(&own.footprint, &range, passages);
        let contested: Vec<_> = self.contested(item, own).filter(|region| region.overlaps(&range)).collect();
        self.closed.extend(contested);
        self.closed.extend(self.reserved.map(|rect| own.footprint.envelope([0; 2]).moves_onto(&rect)));
        let mut closed = std::mem::take(&mut self.closed);
        self.close_ways(item, own, frontage, &range, &mut closed);
        self.closed = closed;
        let mut best = None;
        for stand in problem.stands(own, range) {
            let limit = best.map_or(limit, |(_, cost)| cost);
            let found = cheapest_free_point(stand, &mut self.closed, pulls, limit);
            best = found.map(|found| (Spot { at: found.at, pose }, found.cost)).or(best);
        }
        let for_a_region = work::REGION_SEARCHED + work::TIE_PRICED * self.ties[item].len();
        self.work += work::SHAPE_GATHERED * self.shapes.len() + for_a_region * self.closed.len();
        best
    }

    fn gather_closed(&mut self, footprint: &Footprint<i64>, range: &Rect<i64>, passages: Passages) {
        let gap = self.problem.walkway.as_ref().map_or(0, |walkway| walkway.width);
        let [low, high] = [footprint.low, footprint.high].map(|sides| sides.map(|clearance| clearance.max(gap)));
        let footprints = [*footprint, Footprint { low, high, ..*footprint }];
        for (other, shape) in self.shapes.iter().enumerate() {
            let [first, second] = shape.closes(&footprints[(passages.0 >> (other % 64) & 1) as usize]);
            let both = first.union(&second);
            if both.overlaps(range) {
                match self.problem.rule {
                    ClearanceRule::Separation => self.closed.push(both),
                    ClearanceRule::Occlusion => self.closed.extend([first, second]),
                }
            }
        }
    }
}
