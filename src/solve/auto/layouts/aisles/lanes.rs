//! Draws lanes at random where a planner might: from a door, along a line of columns, a row's depth from a wall, or two
//! rows' depth from another lane.

use crate::layout::{AXES, Rect, Side, X, Y, are_rooted};
use crate::problem::{Aisles, Problem, Role, Spot};
use fastrand::Rng;

/// For each lane that is wanted.
const MOST_TRIES: usize = 12;

pub struct LaneMaker<'a> {
    aisles: &'a Aisles,
    pub width: i64,
    pub most: usize,
    room: Rect<i64>,
    /// What no lane may cross.
    pub blockers: Vec<Rect<i64>>,
    /// What some lane must meet: the sites, and the floor before each pin that needs an aisle.
    anchors: Vec<Rect<i64>>,
    /// Of each item that needs an aisle, from the front of its envelope to the back.
    depths: Vec<i64>,
}

impl<'a> LaneMaker<'a> {
    pub fn new(problem: &'a Problem) -> Option<Self> {
        let (aisles, laying) = problem.aisles.as_ref().zip(problem.laying())?;
        let solid = problem.fixed().filter(|(object, _)| object.role.is_solid());
        let before_pin = |(object, at): (&crate::problem::Object, [i64; 2])| {
            let side = object.poses[0].served_sides().next().filter(|_| object.role == Role::Item)?;
            let mut floor = side.of(&object.envelope(Spot { at, pose: 0 }));
            (if side.high { &mut floor.max } else { &mut floor.min })[side.axis] +=
                if side.high { laying.width } else { -laying.width };
            Some(floor)
        };
        let depth = |item: usize| {
            let pose = &problem.objects[item].poses[0];
            Some(pose.footprint.extent(pose.served_sides().next()?.axis))
        };
        Some(Self {
            aisles,
            width: laying.width,
            most: laying.most,
            room: Rect::at([0; 2], [problem.width, problem.ceiling]),
            blockers: solid.map(|(object, at)| object.envelope(Spot { at, pose: 0 })).collect(),
            anchors: aisles.sites.iter().map(|&(_, site)| site).chain(problem.fixed().filter_map(before_pin)).collect(),
            depths: problem.free().filter_map(depth).collect(),
        })
    }

    pub fn is_free(&self, lane: &Rect<i64>) -> bool {
        lane.width() == self.width && self.room.holds(lane) && !self.blockers.iter().any(|it| it.overlaps(lane))
    }

    /// The longest lane at an offset that passes through a place on its axis.
    pub fn longest(&self, axis: usize, offset: i64, through: i64) -> Option<Rect<i64>> {
        let mut longest = Rect::lane(axis, offset, self.width, [self.room.min[axis], self.room.max[axis]]);
        for blocker in
            self.blockers.iter().filter(|it| it.overlaps_along(&Rect::lane(axis, offset, self.width, [0; 2]), 1 - axis))
        {
            if blocker.max[axis] <= through {
                longest.min[axis] = longest.min[axis].max(blocker.max[axis]);
            } else {
                longest.max[axis] = longest.max[axis].min(blocker.min[axis]);
            }
        }
        let is_whole = longest.max[axis] >= through && longest.size()[axis] >= self.width && self.room.holds(&longest);
        is_whole.then_some(longest)
    }

    /// The deeper of two, since a row is as deep as its deepest item.
    fn row_depth(&self, random: &mut Rng) -> i64 {
        [0; 2].map(|_| random.choice(&self.depths).copied().unwrap_or(self.width)).into_iter().fold(0, i64::max)
    }

    fn all<'b>(&'b self, laid: &'b [Rect<i64>]) -> impl Iterator<Item = Rect<i64>> + 'b {
        self.aisles.drawn.iter().map(|&(rect, _)| rect).chain(laid.iter().copied())
    }

    /// For a lane along an axis.
    pub fn any_offset(&self, axis: usize, laid: &[Rect<i64>], random: &mut Rng) -> i64 {
        let side = Side { axis: 1 - axis, high: random.bool() };
        let beyond = |rect: &Rect<i64>, gap: i64| {
            if side.high { side.edge(rect) + gap } else { side.edge(rect) - gap - self.width }
        };
        let parallel: Vec<Rect<i64>> = self.all(laid).filter(|other| other.lengthwise() == axis).collect();
        let found = match random.u8(..8) {
            0 | 1 => Some(beyond(&side.opposite().of(&self.room), self.row_depth(random))),
            2 | 3 => random.choice(parallel).map(|it| beyond(&it, self.row_depth(random) + self.row_depth(random))),
            4 => random.choice(&self.blockers).map(|it| beyond(it, 0)),
            5 => random.choice(&self.blockers).map(|it| beyond(it, self.row_depth(random))),
            6 => random.choice(&self.anchors).map(|it| self.offset_at(it, axis, random)),
            _ => None,
        };
        found.unwrap_or_else(|| random.i64(0..=self.room.max[1 - axis]))
    }

    /// For a lane along an axis that may meet an anchor: in its middle, flush with it, or only just.
    fn offset_at(&self, anchor: &Rect<i64>, axis: usize, random: &mut Rng) -> i64 {
        let [low, high] = [anchor.min[1 - axis], anchor.max[1 - axis] - self.width];
        let overhang = self.width - if anchor.lengthwise() == axis { 0 } else { anchor.width().min(self.width) };
        let [least, most] = [low - overhang, (high + overhang).max(low - overhang)];
        [(low + high) / 2, (low + high) / 2, low, high, least, most, random.i64(least..=most)][random.usize(..7)]
    }

    /// Each end of a lane stays, or is cut at one of the `others` that it meets, beyond the `host`.
    fn ended(
        &self,
        mut longest: Rect<i64>,
        axis: usize,
        host: &Rect<i64>,
        others: &[Rect<i64>],
        random: &mut Rng,
    ) -> Rect<i64> {
        for side in [false, true].map(|high| Side { axis, high }) {
            let met = self.all(others).chain([*host]).filter(|other| other.junction(&longest).is_some());
            let is_beyond = |&edge: &i64| if side.high { edge >= host.max[axis] } else { edge <= host.min[axis] };
            let stops: Vec<i64> = met.map(|other| side.edge(&other)).filter(is_beyond).collect();
            if let Some(stop) = random.choice(stops).filter(|_| random.bool()) {
                (if side.high { &mut longest.max } else { &mut longest.min })[axis] =
                    stop.clamp(longest.min[axis], longest.max[axis]);
            }
        }
        longest
    }

    /// One that meets an anchor which has none yet, or else crosses another lane.
    pub fn any_lane(&self, laid: &[Rect<i64>], random: &mut Rng) -> Option<Rect<i64>> {
        let is_unmet = |anchor: &&Rect<i64>| self.all(laid).all(|lane| lane.junction(anchor).is_none());
        let unmet: Vec<Rect<i64>> = self.anchors.iter().filter(is_unmet).copied().collect();
        let lanes: Vec<Rect<i64>> = self.all(laid).collect();
        let (host, axis, offset) = if !lanes.is_empty() && (unmet.is_empty() || random.bool()) {
            let host = lanes[random.usize(..lanes.len())];
            let along = host.lengthwise();
            let offset = self.any_offset(1 - along, laid, random);
            (host, 1 - along, offset.min(host.max[along] - self.width).max(host.min[along]))
        } else {
            let anywhere = Rect::at(AXES.map(|s| random.i64(0..=self.room.max[s])), [self.width; 2]);
            let host = random.choice(unmet).or(random.choice(&self.aisles.doors).copied()).unwrap_or(anywhere);
            let axis = if random.u8(..4) == 0 { host.lengthwise() } else { 1 - host.lengthwise() };
            (host, axis, self.offset_at(&host, axis, random))
        };
        let inside = host.contact(&self.room)?;
        let longest = self.longest(axis, offset, (inside.min[axis] + inside.max[axis]) / 2)?;
        let lane = self.ended(longest, axis, &host, laid, random);
        (lane.size()[axis] >= lane.size()[1 - axis] && !lanes.iter().any(|other| self.crowd(&lane, other)))
            .then_some(lane)
    }

    /// Whether two run side by side with no room for a row between them. They would be one wide aisle.
    fn crowd(&self, lane: &Rect<i64>, other: &Rect<i64>) -> bool {
        let axis = lane.lengthwise();
        other.lengthwise() == axis && other.overlaps_along(lane, axis) && other.gap(lane) < self.width
    }

    /// Whether one only branches off another, and by so little that it would be a bulge.
    fn is_stub(&self, lane: &Rect<i64>, laid: &[Rect<i64>]) -> bool {
        let along = lane.lengthwise();
        let mut crossings = self.all(laid).filter(|other| other != lane).filter_map(|other| other.junction(lane));
        let (Some(only), None) = (crossings.next(), crossings.next()) else { return false };
        let own = lane.size()[along] - only.size()[along];
        own < 2 * self.width && (own == 0 || !self.anchors.iter().any(|anchor| anchor.junction(lane).is_some()))
    }

    /// Whether a planner might draw them all.
    pub fn are_sensible(&self, laid: &[Rect<i64>]) -> bool {
        let is_crowded = |index: usize| self.all(&laid[..index]).any(|other| self.crowd(&laid[index], &other));
        !(0..laid.len()).any(|index| is_crowded(index) || self.is_stub(&laid[index], laid))
    }

    /// Lanes at an even pitch that cross one spine, or two, after one from each anchor. A large hall needs this order.
    pub fn comb(&self, random: &mut Rng) -> Vec<Rect<i64>> {
        let (along, mut laid) = (random.usize(..2), Vec::new());
        let (across, walls) = (1 - along, self.room.max);
        let spine_at = |random: &mut Rng| {
            let [offset, through] = [along, across].map(|s| random.i64(0..=walls[s]));
            self.longest_near(across, offset, walls[along] / 8, through)
        };
        let spines = [spine_at(random), spine_at(random).filter(|_| random.bool())];
        let depth = self.row_depth(random);
        let add = |laid: &mut Vec<Rect<i64>>, lane: Option<Rect<i64>>| {
            let is_near = |lane: &Rect<i64>, other: Rect<i64>| {
                self.crowd(lane, &other) || (other.lengthwise() == lane.lengthwise() && other.gap(lane) < depth)
            };
            let lane = lane.filter(|lane| laid.len() < self.most && !self.all(laid).any(|other| is_near(lane, other)));
            laid.extend(lane);
        };
        for anchor in &self.anchors {
            if self.all(&laid).all(|lane| lane.junction(anchor).is_none()) {
                let axis = 1 - anchor.lengthwise();
                let through = ((anchor.min[axis] + anchor.max[axis]) / 2).clamp(0, walls[axis]);
                add(&mut laid, self.longest(axis, self.offset_at(anchor, axis, random), through));
            }
        }
        spines.into_iter().for_each(|spine| add(&mut laid, spine));
        let Some(spine) = spines[0] else { return laid };
        let to_lay = (self.most - laid.len() + self.all(&laid).filter(|it| it.lengthwise() == along).count()) as i64;
        let rungs = to_lay.min(walls[across] / (self.width + 2 * depth)).max(1);
        for rung in 0..rungs {
            let offset = (2 * rung + 1) * walls[across] / (2 * rungs) - self.width / 2;
            add(&mut laid, self.longest_near(along, offset, walls[across] / (4 * rungs), spine.min[along]));
        }
        laid
    }

    /// The longest through a place, at an offset or beside a blocker within `reach` of it.
    fn longest_near(&self, axis: usize, offset: i64, reach: i64, through: i64) -> Option<Rect<i64>> {
        let mut offsets: Vec<i64> =
            self.blockers.iter().flat_map(|it| [it.max[1 - axis], it.min[1 - axis] - self.width]).collect();
        offsets.retain(|at| (at - offset).abs() <= reach);
        offsets.sort_unstable();
        offsets.dedup();
        let lanes = offsets.into_iter().chain([offset]).filter_map(|at| self.longest(axis, at, through));
        lanes.max_by_key(|lane| (lane.size()[axis], -(lane.min[1 - axis] - offset).abs()))
    }

    /// Adds lanes until there are `count`. Returns whether all are then sensible, and lead to a door or a drawn aisle.
    pub fn complete(&self, laid: &mut Vec<Rect<i64>>, count: usize, random: &mut Rng) -> bool {
        for _ in 0..MOST_TRIES * count {
            if laid.len() < count {
                laid.extend(self.any_lane(laid, random));
            }
        }
        laid.sort_unstable_by_key(|lane| {
            (lane.lengthwise(), lane.min[1 - lane.lengthwise()], lane.min[X] + lane.min[Y])
        });
        are_rooted(laid, self.aisles.roots()) && self.are_sensible(laid)
    }

    /// Moves one lane sideways, with the ends of those that stop at it.
    pub fn slid(&self, laid: &[Rect<i64>], index: usize, by: i64) -> Option<Vec<Rect<i64>>> {
        let (old, across) = (laid[index], 1 - laid[index].lengthwise());
        let mut slid = laid.to_vec();
        for (place, lane) in slid.iter_mut().enumerate().filter(|(_, lane)| lane.junction(&old).is_some()) {
            if place == index || lane.lengthwise() == across {
                let ends = [&mut lane.min[across], &mut lane.max[across]].into_iter();
                ends.filter(|end| (old.min[across]..=old.max[across]).contains(end)).for_each(|end| *end += by);
            }
        }
        (slid.iter().all(|lane| self.is_free(lane)) && self.are_sensible(&slid)).then_some(slid)
    }
}
