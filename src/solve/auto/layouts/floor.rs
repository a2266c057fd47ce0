//! A layout that items are lifted out of and put back into, with its cost kept up to date and every change undoable.

use super::detours::Detours;
use super::pulls::Pulls;
use crate::layout::geometry::reach::{Reach, middle};
use crate::layout::{AXES, Footprint, Rect, Side, X, Y};
use crate::problem::{ClearanceRule, Link, Network, Pose, Problem, Spacing, Spot, Terminal, cheapest_free_point};

const FAR: i64 = 1 << 61;
/// Whatever region is made from it is empty, so the loops over shapes need no tests for zones or lifted items.
const NOWHERE: Rect<i64> = Rect { min: [FAR; 2], max: [-FAR; 2] };

/// What each step adds to [`Floor::work`]: for the call, and for each thing that it looks at.
mod work {
    pub const CALL: usize = 20;
    pub const SEARCH: usize = 60;
    pub const TIE_UPDATED: usize = 2;
    pub const TIE_SORTED: usize = 25;
    pub const TIE_PRICED: usize = 3;
    pub const SHAPE_TESTED: usize = 2;
    pub const SHAPE_GATHERED: usize = 3;
    pub const SHAPE_RANKED: usize = 8;
    pub const SHAPE_SURVEYED: usize = 300;
    pub const REGION_SEARCHED: usize = 40;
}

#[derive(Clone, Copy)]
struct Shape {
    body: Rect<i64>,
    envelope: Rect<i64>,
}

/// Where an object's terminals are, by [`Terminal`]. `presence` is one while it stands and zero while it is lifted.
#[derive(Clone, Copy, Default)]
struct Terminals {
    at: [[f64; 2]; 4],
    presence: f64,
}

/// A link, seen from one of its ends.
#[derive(Clone, Copy)]
pub struct Tie {
    pub other: usize,
    own_terminal: Terminal,
    other_terminal: Terminal,
    pub weight: f64,
    least: f64,
}

/// Bit `k % 64` says whether people shall be able to pass between an item and object `k`.
#[derive(Clone, Copy, PartialEq)]
pub struct Passages(pub u64);

/// A state to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    changes: usize,
    opened: usize,
    pub excess: f64,
    moves: usize,
}

pub struct Floor<'a> {
    pub problem: &'a Problem,
    pub free: Vec<usize>,
    pub ties: Vec<Vec<Tie>>,
    pub spacings: Vec<Vec<Spacing>>,
    /// Envelopes stay under it.
    pub ceiling: i64,
    /// [`Self::cheapest`] keeps envelopes out of it.
    pub reserved: Option<Rect<i64>>,
    /// What the links between standing objects cost beyond their least. Putting an item back never lowers it.
    pub excess: f64,
    /// How many standing items have left their home.
    pub moves: usize,
    /// Roughly in nanoseconds, as a clock that repeats exactly.
    pub work: usize,
    claimants: Vec<usize>,
    spots: Vec<Option<Spot>>,
    shapes: Vec<Shape>,
    terminals: Vec<Terminals>,
    /// Each change since the last commit: the item, and where it was before.
    journal: Vec<(usize, Option<Spot>)>,
    moved: Vec<usize>,
    closed: Vec<Rect<i64>>,
    reach: Reach<i64>,
    detours: Option<Detours<'a>>,
}

impl Passages {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u64::MAX);
}

impl Shape {
    const ABSENT: Self = Self { body: NOWHERE, envelope: NOWHERE };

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

impl<'a> Floor<'a> {
    /// Only what is fixed stands on it. It counts no detours.
    pub fn new(problem: &'a Problem) -> Self {
        Self::with(problem, None)
    }

    /// One that counts detours too. Each change must be settled before it is committed.
    pub fn with_detours(problem: &'a Problem, spots: &[Spot]) -> Self {
        let mut floor = Self::with(problem, Detours::new(problem));
        floor.load(spots);
        floor
    }

    fn with(problem: &'a Problem, detours: Option<Detours<'a>>) -> Self {
        let count = problem.objects.len();
        let mut floor = Self {
            problem,
            free: problem.free().collect(),
            ties: vec![Vec::new(); count],
            spacings: vec![Vec::new(); count],
            ceiling: problem.ceiling,
            reserved: None,
            excess: 0.0,
            moves: 0,
            work: 0,
            claimants: problem.claimants().collect(),
            spots: vec![None; count],
            shapes: vec![Shape::ABSENT; problem.barriers().len()],
            terminals: vec![Terminals::default(); count],
            journal: Vec::new(),
            moved: Vec::new(),
            closed: Vec::new(),
            reach: Reach::default(),
            detours,
        };
        for (link, [own, other]) in problem.links.iter().flat_map(|link| [(link, [0, 1]), (link, [1, 0])]) {
            let [own_terminal, other_terminal] = [own, other].map(|end| link.terminals()[end]);
            let (weight, least) = (link.weight as f64, link.least as f64);
            floor.ties[link.ends[own]].push(Tie {
                other: link.ends[other],
                own_terminal,
                other_terminal,
                weight,
                least,
            });
        }
        problem.spacings.iter().for_each(|it| it.ends.into_iter().for_each(|end| floor.spacings[end].push(*it)));
        (0..count).for_each(|object| floor.put(object, problem.objects[object].pinned_spot()));
        floor
    }

    pub fn spot(&self, object: usize) -> Option<Spot> {
        self.spots[object]
    }

    /// The items'.
    pub fn spots(&self) -> &[Option<Spot>] {
        &self.spots[..self.problem.items().len()]
    }

    pub fn layout(&self) -> Option<Vec<Spot>> {
        let spots: Vec<Spot> = self.spots().iter().copied().collect::<Option<_>>()?;
        debug_assert!(self.has_true_excess(&spots), "the running cost has drifted from the layout's");
        Some(spots)
    }

    /// Up to the rounding errors of the dearest layout that it can have passed through.
    fn has_true_excess(&self, spots: &[Spot]) -> bool {
        let problem = self.problem;
        let cost = |link: &Link| {
            link.cost_over(problem.distance(link, link.ends.map(|end| problem.spot(end, spots))) - link.least)
        };
        let excess: i128 = problem.links.iter().map(cost).sum();
        let dearest: i128 = problem.links.iter().map(|link| link.cost_over(problem.width + problem.ceiling)).sum();
        problem.links.is_empty()
            || self.detours.is_some()
            || (self.excess - excess as f64).abs() <= 1e-7 * dearest as f64
    }

    /// Of a standing item.
    pub fn body(&self, item: usize) -> Rect<i64> {
        self.shapes[item].body
    }

    /// Starts afresh from a layout, which also clears the rounding errors of `excess`.
    pub fn load(&mut self, spots: &[Spot]) {
        (0..spots.len()).for_each(|item| self.put(item, Some(spots[item])));
        self.excess = (self.problem.direct_cost(spots) - self.problem.plain_bound()) as f64;
        self.moves = self.free.iter().filter(|&&item| self.problem.has_moved(item, spots[item])).count();
        self.detours.iter_mut().for_each(Detours::open_all);
        self.settle(f64::INFINITY);
        self.commit();
    }

    /// Puts a free item somewhere, legal or not, or lifts it.
    pub fn set(&mut self, item: usize, spot: Option<Spot>) {
        let (before, old) = (self.spots[item], self.terminals[item]);
        self.journal.push((item, before));
        self.put(item, spot);
        let (new, mut change) = (self.terminals[item], 0.0);
        for tie in &self.ties[item] {
            let other = &self.terminals[tie.other];
            let beyond_least = |own: &Terminals| {
                let (from, to) = (own.at[tie.own_terminal as usize], other.at[tie.other_terminal as usize]);
                own.presence * ((from[X] - to[X]).abs() + (from[Y] - to[Y]).abs() - tie.least)
            };
            change += tie.weight * other.presence * (beyond_least(&new) - beyond_least(&old));
        }
        self.excess += change - self.detours.as_mut().map_or(0.0, |detours| detours.open(item));
        self.work += work::CALL + work::TIE_UPDATED * self.ties[item].len();
        if self.problem.most_moves.is_some() {
            let moved = |spot: Option<Spot>| usize::from(spot.is_some_and(|it| self.problem.has_moved(item, it)));
            self.moves = self.moves + moved(spot) - moved(before);
        }
    }

    fn put(&mut self, index: usize, spot: Option<Spot>) {
        let object = &self.problem.objects[index];
        let shape = |spot: Spot| Shape { body: object.body(spot).unwrap_or(NOWHERE), envelope: object.envelope(spot) };
        let terminals = |spot: Spot| Terminals {
            at: object.poses[spot.pose]
                .terminals
                .map(|offset| [(spot.at[X] + offset[X]) as f64, (spot.at[Y] + offset[Y]) as f64]),
            presence: 1.0,
        };
        (self.spots[index], self.terminals[index]) = (spot, spot.map_or(Terminals::default(), terminals));
        if let Some(own) = self.shapes.get_mut(index) {
            *own = spot.map_or(Shape::ABSENT, shape);
        }
        self.detours.iter_mut().for_each(|detours| detours.put(index, spot));
    }

    /// Adds the detours that the changes since the last commit have made. Returns whether the excess is within `limit`.
    pub fn settle(&mut self, limit: f64) -> bool {
        let Some(detours) = &mut self.detours else { return self.excess <= limit };
        self.moved.clear();
        self.moved.extend(self.journal.iter().map(|&(item, _)| item));
        self.moved.sort_unstable();
        self.moved.dedup();
        let added = detours.settle(&self.spots, self.moved.iter().copied(), limit - self.excess);
        self.work += std::mem::take(&mut detours.work);
        self.excess += added.unwrap_or(f64::INFINITY);
        added.is_some() && self.excess <= limit
    }

    /// After a commit, looks for a shorter way for one link.
    pub fn review(&mut self) {
        self.excess -= self.detours.as_mut().map_or(0.0, |detours| detours.review(&self.spots));
    }

    /// Makes the links count in a polish, along their routes.
    pub fn pull(&self, network: &mut Network<'_>) {
        match &self.detours {
            Some(detours) => detours.pull(network),
            None => network.pull_loose(),
        }
    }

    pub fn mark(&self) -> Mark {
        let opened = self.detours.as_ref().map_or(0, Detours::mark);
        Mark { changes: self.journal.len(), opened, excess: self.excess, moves: self.moves }
    }

    pub fn undo_to(&mut self, mark: Mark) {
        while let Some((item, spot)) = (self.journal.len() > mark.changes).then(|| self.journal.pop()).flatten() {
            self.put(item, spot);
        }
        self.detours.iter_mut().for_each(|detours| detours.undo_to(mark.opened));
        self.excess = mark.excess;
        self.moves = mark.moves;
    }

    /// Forgets all marks.
    pub fn commit(&mut self) {
        self.journal.clear();
        self.detours.iter_mut().for_each(Detours::commit);
    }

    pub fn may_move_another(&self) -> bool {
        self.problem.most_moves.is_none_or(|most| self.moves < most)
    }

    pub fn moves_too_many(&self) -> bool {
        self.problem.most_moves.is_some_and(|most| self.moves > most)
    }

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
        is_legal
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
        let (problem, own) = (self.problem, &self.problem.objects[item].poses[pose]);
        self.work += work::SEARCH + work::TIE_SORTED * self.ties[item].len();
        let mut range = problem.corner_range(&own.footprint, self.ceiling);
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

    pub fn cut_off(&mut self) -> Vec<usize> {
        if self.problem.walkway.is_some() {
            self.work += work::SHAPE_SURVEYED * self.shapes.len();
        }
        self.problem.cut_off(&mut self.reach, |object| self.spots[object])
    }

    /// Adds to `list` the standing free items nearest to a point, until it is `count` longer.
    pub fn add_nearest(&mut self, point: [i64; 2], count: usize, list: &mut Vec<usize>) {
        let standing = self.free.iter().filter(|&item| self.spots[*item].is_some() && !list.contains(item));
        let distance = |item: usize| {
            let centre = middle(&self.body(item));
            AXES.iter().map(|&s| ((centre[s] - 2 * point[s]) as f64).powi(2)).sum::<f64>()
        };
        let mut near: Vec<(f64, usize)> = standing.map(|&item| (distance(item), item)).collect();
        if count < near.len() {
            near.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
        }
        list.extend(near.iter().take(count).map(|&(_, item)| item));
        self.work += work::SHAPE_RANKED * self.free.len();
    }

    /// The free item that an item's body would meet first if it slid towards a side.
    pub fn next_towards(&mut self, item: usize, Side { axis, high }: Side) -> Option<usize> {
        let own = self.body(item);
        let gap = |other: usize| match (self.body(other), high) {
            (body, _) if !body.overlaps_along(&own, 1 - axis) => -1,
            (body, true) => body.min[axis] - own.max[axis],
            (body, false) => own.min[axis] - body.max[axis],
        };
        let next = self.free.iter().map(|&other| (gap(other), other)).filter(|&(gap, _)| gap >= 0).min();
        self.work += work::SHAPE_TESTED * self.free.len();
        next.map(|(_, other)| other)
    }
}
