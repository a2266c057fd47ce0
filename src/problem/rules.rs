//! The constraints on the grid. Each is a region for a body's corner: one to stay out of, or one to stay in.

use super::free_point::cheapest_free_point;
use super::{ClearanceRule, Link, Object, Pose, Problem, Role, Spacing, Spot};
use crate::layout::geometry::reach::Reach;
use crate::layout::geometry::rect_set::hull;
use crate::layout::{AXES, Footprint, Rect, Side};

/// With more pairs of a link and a fixed thing, a link's least distance looks at its two ends only.
const MOST_FIXED_PAIRS: usize = 500_000;

impl Role {
    /// The part of an item that must stay out of such an object.
    pub fn excluded(self, footprint: &Footprint<i64>) -> Footprint<i64> {
        if self == Self::Zone { Footprint::bare(footprint.size) } else { *footprint }
    }

    /// Whether people must go round it.
    pub fn is_solid(self) -> bool {
        matches!(self, Self::Item | Self::Obstacle)
    }
}

impl Object {
    /// What keeps out the envelopes of items. A zone has none.
    pub fn body(&self, spot: Spot) -> Option<Rect<i64>> {
        (self.role != Role::Zone).then(|| self.poses[spot.pose].footprint.body(spot.at))
    }

    /// What keeps out their bodies.
    pub fn envelope(&self, spot: Spot) -> Rect<i64> {
        self.poses[spot.pose].footprint.envelope(spot.at)
    }

    /// Calls `visit` with each region that this object closes to an item's corner. Edges are allowed.
    pub fn closes(&self, spot: Spot, item: &Pose, rule: ClearanceRule, visit: &mut impl FnMut(Rect<i64>)) {
        self.keep_outs(spot, &item.footprint, rule, visit);
        if item.has_claims() {
            item.contested(&self.poses[spot.pose], spot.at).for_each(visit);
        }
    }

    /// The same for the clearances alone.
    pub fn keep_outs(&self, spot: Spot, item: &Footprint<i64>, rule: ClearanceRule, visit: &mut impl FnMut(Rect<i64>)) {
        let own = &self.poses[spot.pose].footprint;
        match (self.role, rule) {
            (Role::Landmark, _) => {}
            (Role::Item, ClearanceRule::Occlusion) => item.keep_out_occluding(own, spot.at).into_iter().for_each(visit),
            (role, _) => visit(role.excluded(item).keep_out(own, spot.at)),
        }
    }
}

impl Pose {
    pub fn has_claims(&self) -> bool {
        self.claims != [false; 4]
    }

    pub fn claimed_floors(&self, corner: [i64; 2]) -> impl Iterator<Item = Rect<i64>> {
        let sides = Side::ALL.into_iter().zip(self.claims).filter(|&(_, is_claimed)| is_claimed);
        sides.map(move |(side, _)| self.footprint.floor_before(side, corner))
    }

    /// The regions in which this pose's corner would put one of its claims on a claim of another item.
    pub fn contested(&self, other: &Self, corner: [i64; 2]) -> impl Iterator<Item = Rect<i64>> {
        let onto = move |own: Rect<i64>| other.claimed_floors(corner).map(move |floor| own.moves_onto(&floor));
        self.claimed_floors([0; 2]).flat_map(onto)
    }
}

/// The corners at which a body of this size has less than a gap to another. On its edge the gap is exact.
pub(super) fn within_gap(size: [i64; 2], other: &Rect<i64>, gap: i64) -> Rect<i64> {
    Rect::at([0; 2], size).moves_onto(other).grown(gap)
}

impl Spacing {
    /// The end that is not `object`.
    pub fn partner(&self, object: usize) -> usize {
        self.ends[usize::from(self.ends[0] == object)]
    }

    pub fn too_close(&self, size: [i64; 2], other: &Rect<i64>) -> Option<Rect<i64>> {
        (self.least > 0).then(|| within_gap(size, other, self.least))
    }

    pub fn near_enough(&self, size: [i64; 2], other: &Rect<i64>) -> Option<Rect<i64>> {
        self.most.map(|most| within_gap(size, other, most))
    }

    pub fn allows(&self, [first, second]: [Rect<i64>; 2]) -> bool {
        (self.least..=self.most.unwrap_or(i64::MAX)).contains(&first.gap(&second))
    }
}

impl Problem {
    pub fn body(&self, object: usize, spot: Spot) -> Rect<i64> {
        self.footprint(object, spot).body(spot.at)
    }

    /// Where a body's corner keeps its envelope inside the walls and under a height. It may be inverted.
    pub fn corner_range(&self, footprint: &Footprint<i64>, height: i64) -> Rect<i64> {
        let walls = [self.width, height];
        Rect { min: footprint.low, max: AXES.map(|s| walls[s] - footprint.size[s] - footprint.high[s]) }
    }

    /// The parts of that range where a pose may stand: all that keeps it inside its rectangle, or a line along each
    /// face that holds its wall side.
    pub fn stands(&self, pose: &Pose, range: Rect<i64>) -> impl Iterator<Item = Rect<i64>> {
        let range = match pose.inside {
            Some(rect) => pose.footprint.body([0; 2]).moves_into(&rect).contact(&range),
            None => Some(range),
        };
        let edge = pose.wall.map(|side| side.of(&pose.footprint.envelope([0; 2])));
        let along = move |face: &Rect<i64>| Some(edge?.moves_into(face));
        let faces = if edge.is_some() { &self.faces[..] } else { &[] };
        let anywhere = if edge.is_none() { range } else { None };
        faces.iter().filter_map(along).chain(anywhere).filter_map(move |stand| stand.contact(&range?))
    }

    /// The box round all places where an object's corner can lie in a pose, if there is any.
    pub fn corners(&self, object: &Object, pose: &Pose) -> Option<Rect<i64>> {
        let stands = || hull(self.stands(pose, self.corner_range(&pose.footprint, self.ceiling)));
        object.pin.map(Rect::point).or_else(stands)
    }

    /// The items with claims.
    pub fn claimants(&self) -> impl Iterator<Item = usize> {
        (0..self.item_count).filter(|&item| self.objects[item].poses.iter().any(Pose::has_claims))
    }

    /// Where pins, obstacles and zones forbid a body's corner.
    pub fn fixed_keep_outs(&self, footprint: &Footprint<i64>, rule: ClearanceRule) -> Vec<Rect<i64>> {
        let mut regions = Vec::new();
        for (object, at) in self.fixed() {
            object.keep_outs(Spot { at, pose: 0 }, footprint, rule, &mut |region| regions.push(region));
        }
        regions
    }

    /// The rule that holds for every pair that has a free item.
    pub fn loosest_rule(&self) -> ClearanceRule {
        if self.most_moves.is_some() { ClearanceRule::Occlusion } else { self.rule }
    }

    pub fn has_moved(&self, item: usize, spot: Spot) -> bool {
        let item = &self.objects[item];
        item.is_placed && item.pin.is_none() && item.home != Some(spot)
    }

    /// Whether a layout that keeps all clearances fits the room and obeys every other rule too. Whether
    /// aisles lead everywhere shows in its true cost.
    pub fn admits(&self, spots: &[Spot]) -> bool {
        let stands = |item: usize| {
            let (pose, corner) = (self.pose(item, spots[item]), Rect::point(spots[item].at));
            self.stands(pose, self.corner_range(&pose.footprint, self.ceiling)).any(|stand| stand.holds(&corner))
        };
        let spaced = |spacing: &Spacing| spacing.allows(spacing.ends.map(|end| self.body(end, self.spot(end, spots))));
        let moves = || self.free().filter(|&item| self.has_moved(item, spots[item])).count();
        self.free().all(stands)
            && self.keeps_claims(spots)
            && self.spacings.iter().all(spaced)
            && self.most_moves.is_none_or(|most| moves() <= most)
            && self.cut_off(&mut Reach::default(), |object| Some(self.spot(object, spots))).is_empty()
    }

    fn keeps_claims(&self, spots: &[Spot]) -> bool {
        let claimants: Vec<usize> = self.claimants().collect();
        let envelope = |item: usize| self.objects[item].envelope(spots[item]);
        let contest = |item: usize, other: usize| {
            let mut regions = self.pose(item, spots[item]).contested(self.pose(other, spots[other]), spots[other].at);
            envelope(item).overlaps(&envelope(other)) && regions.any(|region| region.surrounds(spots[item].at))
        };
        (0..claimants.len()).all(|place| !claimants[..place].iter().any(|&other| contest(claimants[place], other)))
    }

    /// How close the ends of a link can come, were there no other free item.
    pub(super) fn least_distance(&self, link: &Link) -> i64 {
        // The first end is the one that moves, and the other is held at the origin or on its pin.
        let order = if self.objects[link.ends[0]].pin.is_none() { [0, 1] } else { [1, 0] };
        let [mover, held] = order.map(|end| link.ends[end]);
        let [own_terminal, held_terminal] = order.map(|end| link.terminals()[end]);
        if let [Some(from), Some(to)] = link.ends.map(|end| self.objects[end].pinned_spot()) {
            return self.distance(link, [from, to]);
        }
        let (pin, rule) = (self.objects[held].pin, self.loosest_rule());
        let is_thorough = self.links.len() * (self.barrier_count + self.spacings.len()) <= MOST_FIXED_PAIRS;
        let least = |own: &Pose, pose: usize| {
            let spot = Spot { at: pin.unwrap_or_default(), pose };
            let mut range = self.corners(&self.objects[mover], own)?;
            let mut closed = Vec::new();
            if pin.is_none() {
                let other = self.corners(&self.objects[held], self.pose(held, spot))?;
                range = Rect {
                    min: AXES.map(|s| range.min[s] - other.max[s]),
                    max: AXES.map(|s| range.max[s] - other.min[s]),
                };
            } else if is_thorough {
                closed = self.fixed_keep_outs(&own.footprint, rule);
            }
            self.objects[held].closes(spot, own, rule, &mut |region| closed.push(region));
            for spacing in self.spacings.iter().take_while(|_| is_thorough).filter(|it| it.ends.contains(&mover)) {
                let other = spacing.partner(mover);
                let known = if other == held { Some(spot) } else { pin.and(self.objects[other].pinned_spot()) };
                let Some(body) = known.map(|spot| self.body(other, spot)) else { continue };
                closed.extend(spacing.too_close(own.footprint.size, &body));
                range = spacing.near_enough(own.footprint.size, &body).map_or(Some(range), |it| it.contact(&range))?;
            }
            let ideal =
                AXES.map(|s| self.terminal(held, spot, held_terminal)[s] - own.terminals[own_terminal as usize][s]);
            let found = cheapest_free_point(range, &mut closed, &ideal, f64::INFINITY)?;
            // Beyond this, floats may have picked a point that is not quite the nearest.
            Some(if found.cost < 1e15 { found.cost } else { found.cost * (1.0 - 1e-12) } as i64)
        };
        let poses = self.objects[mover].poses.iter();
        poses
            .flat_map(|own| (0..self.objects[held].poses.len()).filter_map(move |pose| least(own, pose)))
            .min()
            .unwrap_or(0)
    }
}
