//! A layout that items are lifted out of and put back into, with its cost kept up to date and every change undoable.

mod spots;

use super::aisles::{Berth, Berths};
use super::detours::Detours;
use crate::layout::geometry::reach::{Reach, middle};
use crate::layout::{AXES, Rect, Side, X, Y};
use crate::problem::{Link, Network, Plan, Problem, Spacing, Spot, Terminal};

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
    pub own_terminal: Terminal,
    pub other_terminal: Terminal,
    pub weight: f64,
    pub least: f64,
}

/// What there was before a change.
enum Change<'a> {
    Item(usize, Option<Spot>, Option<Berth>),
    Aisles(Option<Box<Berths<'a>>>),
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
    /// What the links between standing objects cost beyond their least, with the prices of the moves. Putting an item back never lowers it.
    pub excess: f64,
    /// How many standing items have left their home.
    pub moves: usize,
    pub most_moves: Option<usize>,
    /// Roughly in nanoseconds, as a clock that repeats exactly.
    pub work: usize,
    pub claimants: Vec<usize>,
    /// The objects that people must go round.
    pub solids: Vec<usize>,
    /// Where trips are measured along aisles.
    pub berths: Option<Berths<'a>>,
    spots: Vec<Option<Spot>>,
    shapes: Vec<Shape>,
    terminals: Vec<Terminals>,
    /// Each change since the last commit.
    journal: Vec<Change<'a>>,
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
}

impl<'a> Floor<'a> {
    /// Only what is fixed stands on it. It counts no detours.
    pub fn new(problem: &'a Problem) -> Self {
        Self::with(problem, None)
    }

    /// One that counts detours too. Each change must be settled before it is committed.
    pub fn with_detours(problem: &'a Problem) -> Self {
        Self::with(problem, Detours::new(problem))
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
            most_moves: problem.most_moves,
            work: 0,
            claimants: problem.claimants().collect(),
            solids: problem.solids().collect(),
            berths: Berths::new(problem, &[]),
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
        floor.find_berths();
        floor
    }

    pub fn spot(&self, object: usize) -> Option<Spot> {
        self.spots[object]
    }

    #[inline(always)]
    pub fn stands(&self, object: usize) -> bool {
        self.spots[object].is_some()
    }

    pub fn plan(&self) -> Option<Plan> {
        Some(Plan { spots: self.layout()?, aisles: self.laid().to_vec() })
    }

    /// Where the other end of a tie is.
    pub fn terminal_of(&self, tie: &Tie) -> [f64; 2] {
        self.terminals[tie.other].at[tie.other_terminal as usize]
    }

    pub fn direct_length(&self, item: usize, tie: &Tie) -> f64 {
        let [from, to] = [self.terminals[item].at[tie.own_terminal as usize], self.terminal_of(tie)];
        (from[X] - to[X]).abs() + (from[Y] - to[Y]).abs()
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
        let excess = problem.links.iter().map(cost).sum::<i128>() + problem.price_of(spots);
        let dearest: i128 = problem.links.iter().map(|link| link.cost_over(problem.width + problem.ceiling)).sum();
        problem.links.is_empty()
            || problem.has_detours()
            || (self.excess - excess as f64).abs()
                <= 1e-7 * (dearest + problem.items().iter().map(|item| item.price).sum::<i128>()) as f64
    }

    /// Of a standing item.
    pub fn body(&self, item: usize) -> Rect<i64> {
        self.shapes[item].body
    }

    /// Starts afresh from a layout, which also clears the rounding errors of `excess`.
    pub fn load(&mut self, Plan { spots, aisles }: &Plan) {
        (0..spots.len()).for_each(|item| self.put(item, Some(spots[item])));
        self.excess =
            (self.problem.direct_cost(spots) + self.problem.price_of(spots) - self.problem.plain_bound()) as f64;
        self.moves = self.free.iter().filter(|&&item| self.problem.has_moved(item, spots[item])).count();
        if self.berths.is_some() {
            self.berths = Berths::new(self.problem, aisles);
            self.find_berths();
        }
        self.detours.iter_mut().for_each(Detours::open_all);
        self.settle(f64::INFINITY);
        self.commit();
    }

    /// Puts a free item somewhere, legal or not, or lifts it.
    pub fn set(&mut self, item: usize, spot: Option<Spot>) {
        if self.berths.is_some() {
            let before = self.excess_of(item);
            self.change(item, spot);
            self.excess += self.excess_of(item) - before;
            return;
        }
        let old = self.terminals[item];
        self.change(item, spot);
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
        self.work += work::TIE_UPDATED * self.ties[item].len();
    }

    pub fn set_all(&mut self, changes: &[(usize, Spot)]) {
        let ties: usize = changes.iter().map(|&(item, _)| self.ties[item].len()).sum();
        // Along aisles each tie is measured before and after, so it soon pays to measure every link once instead.
        if self.berths.is_some() && 2 * ties > self.problem.links.len() {
            changes.iter().for_each(|&(item, spot)| self.change(item, Some(spot)));
            self.excess = self.excess_along_aisles();
        } else {
            changes.iter().for_each(|&(item, spot)| self.set(item, Some(spot)));
        }
    }

    pub fn replace_berths(&mut self, berths: Option<Berths<'a>>) {
        self.journal.push(Change::Aisles(std::mem::replace(&mut self.berths, berths).map(Box::new)));
    }

    /// All of [`Self::set`] but the links' part of the excess.
    fn change(&mut self, item: usize, spot: Option<Spot>) {
        let before = self.spots[item];
        self.journal.push(Change::Item(item, before, self.berth(item)));
        self.put(item, spot);
        self.work += work::CALL;
        let berth = spot.and_then(|spot| self.berth_at(item, spot));
        self.berths.iter_mut().for_each(|berths| berths.of_items[item] = berth);
        if self.problem.most_moves.is_some() {
            let moved = |spot: Option<Spot>| usize::from(spot.is_some_and(|it| self.problem.has_moved(item, it)));
            self.moves = self.moves + moved(spot) - moved(before);
            self.excess += (moved(spot) as f64 - moved(before) as f64) * self.problem.objects[item].price as f64;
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
        self.moved.extend(
            self.journal.iter().filter_map(|it| if let Change::Item(item, ..) = it { Some(*item) } else { None }),
        );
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
        match (&self.detours, &self.berths) {
            (Some(detours), _) => detours.pull(network),
            (_, Some(berths)) => self.pull_along_aisles(berths, network),
            (None, None) => network.pull_loose(),
        }
    }

    pub fn mark(&self) -> Mark {
        let opened = self.detours.as_ref().map_or(0, Detours::mark);
        Mark { changes: self.journal.len(), opened, excess: self.excess, moves: self.moves }
    }

    pub fn undo_to(&mut self, mark: Mark) {
        while self.journal.len() > mark.changes {
            match self.journal.pop() {
                Some(Change::Item(item, spot, berth)) => {
                    self.put(item, spot);
                    self.berths.iter_mut().for_each(|berths| berths.of_items[item] = berth);
                }
                Some(Change::Aisles(berths)) => self.berths = berths.map(|berths| *berths),
                None => {}
            }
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
        self.most_moves.is_none_or(|most| self.moves < most)
    }

    pub fn moves_too_many(&self) -> bool {
        self.most_moves.is_some_and(|most| self.moves > most)
    }

    pub fn cut_off(&mut self) -> Vec<usize> {
        if self.problem.walkway.is_some() {
            self.work += work::SHAPE_SURVEYED * self.shapes.len();
        }
        [self.problem.cut_off(&mut self.reach, |object| self.spots[object]), self.stranded()].concat()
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
