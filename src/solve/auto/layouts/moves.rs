//! The changes that annealing tries on a whole layout. Each returns whether it left a legal one, the walkway aside.
//! The main one is ruin and recreate (Schrimpf, Schneider, Stamm-Wilbrandt and Dueck, 2000).

use super::aisles::LaneMaker;
use super::floor::{Floor, Passages};
use super::pulls::Pulls;
use crate::layout::geometry::reach::middle;
use crate::layout::{AXES, Side};
use crate::problem::{Network, Problem, Spot};
use fastrand::Rng;
use std::cmp::Reverse;

/// Beside a link's weight, this only decides among spots of equal cost.
const FAINT_PULL: f64 = 1e-7;
const MOST_LIFTED: usize = 7;
/// A polish weighs each of its items against every object, so in a large room it takes a part.
pub const MOST_POLISHED: usize = 200;
/// How many items make room round each that is squeezed in.
const PUSHED: usize = 6;
/// Under a walkway, this share of the items that are put back leave a passage to half of their neighbours.
const PASSAGE_SHARE: f64 = 0.3;
/// This share of the moves put the items back roughly in the order of their traffic, and the rest in any order.
const HEAVY_FIRST_SHARE: f64 = 0.8;

#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// Lifts a few items, and puts each back on its cheapest spot.
    RuinAndRecreate,
    /// The same, but the first is sent to where another stood.
    Transplant,
    Swap,
    /// Lets an item pass its neighbours in a line, which close up behind it.
    Overtake,
    /// Moves many items at once, each staying on its side of its neighbours.
    Polish,
    /// Swaps two items that need not fit each other's place, or turns one, and lets the neighbours make room.
    Squeeze,
    /// Puts an item into a row along an aisle, or exchanges two, and lets the rows slide.
    Shove,
    SlideLane,
    RelayLane,
}

pub struct Mover<'a> {
    pub floor: Floor<'a>,
    pub random: Rng,
    /// Putting the busiest items back first finds cheaper layouts, and fewer different ones.
    pub favours_traffic: bool,
    /// For each object, the weight of all its links.
    pub traffic: Vec<f64>,
    /// Where aisles may be laid.
    pub lanes: Option<LaneMaker<'a>>,
    pub pulls: Pulls,
    pub lifted: Vec<usize>,
    /// Where each of them stood.
    pub origins: Vec<Spot>,
}

impl Move {
    pub const ALL: [Self; 9] = [
        Self::RuinAndRecreate,
        Self::Transplant,
        Self::Swap,
        Self::Overtake,
        Self::Polish,
        Self::Squeeze,
        Self::Shove,
        Self::SlideLane,
        Self::RelayLane,
    ];

    pub fn suits(self, problem: &Problem) -> bool {
        let has_free_items = problem.free().next().is_some();
        match self {
            Self::RuinAndRecreate | Self::Transplant | Self::Overtake | Self::Polish => has_free_items,
            Self::Swap | Self::Squeeze => has_free_items && problem.aisles.is_none(),
            Self::Shove => has_free_items && problem.aisles.is_some(),
            Self::SlideLane | Self::RelayLane => problem.laying().is_some(),
        }
    }

    /// What a change in cost by this kind is worth. The simple kinds mostly go back and forth among the same layouts.
    pub fn merit(self) -> f64 {
        match self {
            Self::RuinAndRecreate | Self::Transplant => 3.0,
            Self::Shove => 2.0,
            Self::Squeeze | Self::SlideLane | Self::RelayLane => 0.7,
            Self::Swap | Self::Overtake | Self::Polish => 0.35,
        }
    }
}

impl<'a> Mover<'a> {
    pub fn new(floor: Floor<'a>, seed: u64) -> Self {
        let traffic = floor.ties.iter().map(|ties| ties.iter().map(|tie| tie.weight).sum()).collect();
        Self {
            lanes: LaneMaker::new(floor.problem),
            floor,
            favours_traffic: true,
            traffic,
            random: Rng::with_seed(seed),
            pulls: Pulls::default(),
            lifted: Vec::new(),
            origins: Vec::new(),
        }
    }

    /// A move gives up as soon as it sees that the excess will pass `limit`.
    pub fn make(&mut self, kind: Move, limit: f64, temperature: f64) -> bool {
        let made = match kind {
            Move::RuinAndRecreate => self.ruin_and_recreate(limit, false),
            Move::Transplant => self.ruin_and_recreate(limit, true),
            Move::Swap => self.swap(limit),
            Move::Overtake => self.overtake(temperature),
            Move::Polish => self.polish(),
            Move::Squeeze => self.squeeze(limit, temperature),
            Move::Shove => self.shove(limit),
            Move::SlideLane => self.slide_lane(limit),
            Move::RelayLane => self.relay_lane(limit),
        };
        made && self.floor.excess <= limit && !self.floor.moves_too_many() && self.floor.settle(limit)
    }

    pub fn any_item(&mut self) -> usize {
        self.floor.free[self.random.usize(..self.floor.free.len())]
    }

    pub fn centre(&self, item: usize) -> [i64; 2] {
        middle(&self.floor.body(item)).map(|twice| twice / 2)
    }

    /// A free item that a flow joins to this one, or any.
    pub fn any_partner(&mut self, item: usize) -> usize {
        let partner = self.random.choice(&self.floor.ties[item]).map(|tie| tie.other);
        partner.filter(|&it| self.floor.problem.objects[it].pin.is_none()).unwrap_or_else(|| self.any_item())
    }

    /// Chooses items that stand together, in one place or two, or that flows join.
    fn choose_ruin(&mut self, two_places: bool) {
        let (first, count) = (self.any_item(), self.random.usize(2..=MOST_LIFTED));
        self.lifted.clear();
        self.lifted.push(first);
        match if two_places { 0 } else { self.random.u8(..4) } {
            0 => {
                let second = if self.random.bool() { self.any_partner(first) } else { self.any_item() };
                let here = self.random.usize(..=(count - 1) / 2);
                self.floor.add_nearest(self.centre(second), count - 1 - here, &mut self.lifted);
                self.floor.add_nearest(self.centre(first), here, &mut self.lifted);
            }
            1 => {
                for _ in 1..count {
                    let from = self.lifted[self.random.usize(..self.lifted.len())];
                    let partner = self.any_partner(from);
                    self.lift_too(partner);
                }
            }
            _ => {
                let body = self.floor.body(first);
                let point = AXES.map(|s| self.random.i64(body.min[s]..=body.max[s]));
                self.floor.add_nearest(point, count - 1, &mut self.lifted);
            }
        }
        // An item that has moved may go home, so that another can move instead.
        if self.floor.problem.most_moves.is_some() {
            for index in 0..self.floor.free.len() {
                let item = self.floor.free[index];
                if self.floor.spot(item) != self.floor.problem.objects[item].home
                    && self.random.f64() * (self.floor.moves as f64) < 1.5
                {
                    self.lift_too(item);
                }
            }
        }
    }

    fn lift_too(&mut self, item: usize) {
        if !self.lifted.contains(&item) {
            self.lifted.push(item);
        }
    }

    fn ruin_and_recreate(&mut self, limit: f64, transplants: bool) -> bool {
        self.choose_ruin(transplants);
        let target = self.lifted.get(1).filter(|_| transplants).map(|&second| self.centre(second));
        self.origins.clear();
        for &item in &self.lifted {
            self.origins.extend(self.floor.spot(item));
            self.floor.set(item, None);
        }
        self.order_lifted(usize::from(transplants));
        let has_changed = |this: &Self| {
            this.lifted.iter().zip(&this.origins).any(|(&it, &origin)| this.floor.spot(it) != Some(origin))
        };
        self.recreate(target, limit) && has_changed(self)
    }

    /// Puts all but the first few in the order in which they go back.
    pub fn order_lifted(&mut self, first: usize) {
        let is_by_traffic = self.favours_traffic && self.random.f64() < HEAVY_FIRST_SHARE;
        let mut rest: Vec<(u64, usize, Spot)> = Vec::with_capacity(self.lifted.len());
        for (&item, &origin) in self.lifted.iter().zip(&self.origins).skip(first) {
            let weight = if is_by_traffic { self.traffic[item] } else { 1.0 };
            rest.push(((weight * (0.5 + self.random.f64())).to_bits(), item, origin));
        }
        rest.sort_unstable_by_key(|&(rank, ..)| Reverse(rank));
        for (place, (_, item, origin)) in (first..).zip(rest) {
            self.lifted[place] = item;
            self.origins[place] = origin;
        }
    }

    /// Puts each lifted item on its cheapest spot, or the first near a `target`.
    pub fn recreate(&mut self, target: Option<[i64; 2]>, limit: f64) -> bool {
        for index in 0..self.lifted.len() {
            let (item, origin) = (self.lifted[index], self.origins[index]);
            let spot = match target.filter(|_| index == 0) {
                Some(target) => self.nearest_spot(item, target),
                None => self.cheapest_spot(item, origin, limit - self.floor.excess),
            };
            self.floor.set(item, spot);
            if spot.is_none() || self.floor.excess > limit {
                return false;
            }
        }
        true
    }

    /// The last pull on an item.
    pub fn pull_faintly(&mut self, towards: [f64; 2]) {
        self.pulls.add(towards, [FAINT_PULL; 2]);
        self.pulls.balance();
    }

    fn some_passages(&mut self) -> Passages {
        let keeps_some = self.floor.problem.walkway.is_some() && self.random.f64() < PASSAGE_SHARE;
        if keeps_some { Passages(self.random.u64(..)) } else { Passages::NONE }
    }

    /// In a random pose, with its centre as near to a point as can be.
    fn nearest_spot(&mut self, item: usize, point: [i64; 2]) -> Option<Spot> {
        let poses = &self.floor.problem.objects[item].poses;
        let (pose, passages) = (self.random.usize(..poses.len()), self.some_passages());
        let footprint = &poses[pose].footprint;
        self.pulls.clear();
        self.pulls.add(AXES.map(|s| (point[s] - footprint.size[s] / 2) as f64), [1.0; 2]);
        self.pulls.balance();
        let limit = AXES.iter().map(|&s| footprint.extent(s) as f64).sum();
        self.floor.cheapest(item, pose, &self.pulls, limit, passages).map(|(spot, _)| spot)
    }

    /// The spot that adds least to the excess, if that is at most `allowance`.
    pub fn cheapest_spot(&mut self, item: usize, origin: Spot, mut allowance: f64) -> Option<Spot> {
        let (problem, mut best) = (self.floor.problem, None);
        let object = &problem.objects[item];
        if let Some(home) = object.home.filter(|&home| problem.most_moves.is_some() && self.floor.is_legal(item, home))
        {
            // Staying is worth something too, since it leaves a move for the items that come after.
            if !self.floor.may_move_another() || self.random.bool() {
                return Some(home);
            }
            best = Some(home);
            if object.price > 0 {
                let mark = self.floor.mark();
                self.floor.set(item, best);
                allowance = allowance.min(self.floor.excess - mark.excess);
                self.floor.undo_to(mark);
            }
        }
        allowance -= if object.is_placed { object.price as f64 } else { 0.0 };
        if object.is_placed && !self.floor.may_move_another() {
            return None;
        }
        let (first, passages) = (self.random.usize(..object.poses.len()), self.some_passages());
        let drift =
            AXES.map(|s| (origin.at[s] as f64) + (self.random.f64() - 0.5) * 4.0 * object.footprint().extent(s) as f64);
        allowance += FAINT_PULL * (problem.width + problem.ceiling) as f64 * 6.0;
        if object.poses[0].needs_aisle() {
            return self.cheapest_berth(item, drift, allowance, passages).or(best);
        }
        for pose in (first..object.poses.len()).chain(0..first) {
            self.pulls.clear();
            let least = self.floor.add_ties(item, pose, &mut self.pulls);
            self.pull_faintly(drift);
            if let Some((spot, cost)) = self.floor.cheapest(item, pose, &self.pulls, least + allowance, passages) {
                (best, allowance) = (Some(spot), cost - least);
            }
        }
        best
    }

    fn swap(&mut self, limit: f64) -> bool {
        let pair = [self.any_item(), self.any_item()];
        let spots = [pair, [pair[1], pair[0]]].map(|[item, other]| self.in_place_of(item, other));
        (0..2).for_each(|end| self.floor.set(pair[end], Some(spots[end])));
        pair[0] != pair[1] && self.floor.excess <= limit && (0..2).all(|end| self.floor.is_legal(pair[end], spots[end]))
    }

    /// On the other's centre, and turned as the other is if it can be.
    fn in_place_of(&self, item: usize, other: usize) -> Spot {
        let (problem, body) = (self.floor.problem, self.floor.body(other));
        let (poses, rotation) =
            (&problem.objects[item].poses, problem.pose(other, self.floor.spot(other).unwrap_or_default()).rotation);
        let pose = poses.iter().position(|pose| pose.rotation == rotation).unwrap_or(0);
        Spot { at: AXES.map(|s| (body.min[s] + body.max[s] - poses[pose].footprint.size[s]) / 2), pose }
    }

    /// Every stop on the way is weighed, and one is drawn by its Boltzmann weight.
    fn overtake(&mut self, temperature: f64) -> bool {
        let (item, side) = (self.any_item(), Side::ALL[self.random.usize(..4)]);
        let (mut best, mut best_score) = (None, f64::INFINITY);
        while let Some(next) = self.floor.next_towards(item, side) {
            let span = middle(&self.floor.body(item).union(&self.floor.body(next)))[side.axis];
            let [own, others] = [item, next].map(|it| {
                let mut mirrored = self.floor.spot(it).unwrap_or_default();
                mirrored.at[side.axis] = span - self.floor.body(it).max[side.axis];
                self.floor.set(it, Some(mirrored));
                mirrored
            });
            if !self.floor.is_legal(next, others) {
                break;
            }
            let score = self.floor.excess + temperature * (-self.random.f64().ln()).ln();
            if score < best_score && self.floor.is_legal(item, own) {
                (best, best_score) = (Some(self.floor.mark()), score);
            }
        }
        best.map(|mark| self.floor.undo_to(mark)).is_some()
    }

    fn squeeze(&mut self, limit: f64, temperature: f64) -> bool {
        let (problem, item) = (self.floor.problem, self.any_item());
        let other = match self.random.u8(..4) {
            0 => item,
            1 => self.any_item(),
            _ => {
                let partner = self.any_partner(item);
                let side = Side::ALL[self.random.usize(..4)];
                self.floor.next_towards(partner, side).unwrap_or(partner)
            }
        };
        let places = [item, other].map(|it| self.centre(it));
        for (moved, place) in [(item, places[1]), (other, places[0])] {
            let poses = &problem.objects[moved].poses;
            let pose = self.random.usize(..poses.len());
            let at = AXES.map(|s| place[s] - poses[pose].footprint.size[s] / 2);
            let at = problem.corner_range(&poses[pose].footprint, problem.ceiling).clamp(at);
            self.floor.set(moved, Some(Spot { at, pose }));
        }
        if self.floor.excess > limit + temperature {
            return false;
        }
        self.lifted.clear();
        places.into_iter().for_each(|place| self.floor.add_nearest(place, PUSHED, &mut self.lifted));
        self.lift_too(item);
        self.lift_too(other);
        // A polish does not move, or judge, an item that has landed on its home.
        let is_legal = |floor: &mut Floor<'_>, it: usize| floor.spot(it).is_some_and(|spot| floor.is_legal(it, spot));
        let kept_share = self.some_share();
        self.polish_lifted(kept_share, |_| {})
            && (problem.most_moves.is_none() || [item, other].into_iter().all(|it| is_legal(&mut self.floor, it)))
    }

    fn polish(&mut self) -> bool {
        let item = self.any_item();
        self.choose_nearest(self.centre(item), MOST_POLISHED);
        let kept_share = self.some_share();
        self.polish_lifted(kept_share, |_| {})
    }

    pub fn choose_nearest(&mut self, point: [i64; 2], count: usize) {
        self.lifted.clear();
        self.floor.add_nearest(point, count, &mut self.lifted);
    }

    /// A third of all polishes keep every passage.
    fn some_share(&mut self) -> f64 {
        1.5 * self.random.f64()
    }

    /// Of the chosen items. It keeps a share of the passages open, and `demand` may ask for more.
    pub fn polish_lifted(&mut self, kept_share: f64, demand: impl FnOnce(&mut Network<'_>)) -> bool {
        let (problem, random) = (self.floor.problem, &mut self.random);
        let Some(before) = self.floor.layout() else { return false };
        let ties: usize = self.lifted.iter().map(|&item| self.floor.ties[item].len()).sum();
        self.floor.work += (1500 + 40 * problem.barriers().len()) * self.lifted.len() + 300 * ties;
        let pull = |network: &mut Network<'_>| {
            self.floor.pull(network);
            demand(network);
        };
        let after = problem.polished(&before, &self.lifted, || random.f64() < kept_share, pull);
        let Some(after) = after else { return false };
        let changes: Vec<(usize, Spot)> =
            (0..after.len()).filter(|&it| after[it] != before[it]).map(|it| (it, after[it])).collect();
        self.floor.set_all(&changes);
        // A polish knows nothing of approaches.
        changes.into_iter().all(|(item, spot)| self.floor.obeys_aisles(item, spot))
    }
}
