//! What each link costs beyond the distance between its terminals, because it must go round things.
//!
//! Each link keeps its path. When an item moves, the links that end at it or bend round it are opened: they count no
//! detour until they are settled, so the floor's cost stays a lower bound while a move is made. Settling routes those
//! links again, and any whose path is now blocked. It is an estimate, since a move may also open a shorter way elsewhere.

use super::visibility::{Entrance, GRAIN, MOST, Path, Pathfinder, Point, Solids, distance};
use crate::layout::geometry::rect_set::hull;
use crate::layout::{AXES, Port, Rect, X, Y};
use crate::problem::{Link, Network, Pose, Problem, Spot, cheapest_free_point};
use fearless_simd::{Level, dispatch, prelude::*};

/// A search first allows this many walkways more than the last detour. If it finds no path, the slack grows.
const FIRST_SLACK: i64 = 3;
const SLACK_GROWTH: i32 = 3;

/// What each step adds to [`Detours::work`], roughly in nanoseconds.
mod work {
    pub const LINK_TESTED: usize = 3;
    pub const LINK_ROUTED: usize = 80;
    pub const VECTOR_STEP: usize = 4;
}

#[derive(Clone, Default)]
struct Route {
    path: Path,
    /// Round the path. A link without one has the whole room.
    bounds: Rect<i32>,
    detour: i32,
    /// Its weight times the detour, in steps.
    cost: f64,
}

pub struct Detours<'a> {
    problem: &'a Problem,
    level: Level,
    /// Those that are not direct, the heaviest first.
    links: Vec<Link>,
    /// For each object, pose and port.
    places: Vec<Vec<[Vec<Rect<i64>>; 2]>>,
    half_width: i64,
    /// A coordinate loses this many bits, so that it fits. Whatever is free stays free.
    shift: u32,
    /// Where the middle of the walking square may be, and may not.
    room: Rect<i32>,
    solids: Solids,
    /// The detour of a link that has no way.
    lost: i32,

    /// As of the last commit.
    routes: Vec<Route>,
    /// For each object, the links whose routes depend on where it stands.
    dependents: Vec<Vec<usize>>,
    opened: Vec<usize>,
    is_open: Vec<bool>,
    /// The first `settled` are routes that wait for a commit, each with its link.
    pending: Vec<(usize, Route)>,
    settled: usize,

    moved: Solids,
    finder: Pathfinder,
    entrances: [Vec<Entrance>; 2],
    blockers: Vec<(Rect<i32>, usize)>,
    next_reviewed: usize,
    pub work: usize,
}

impl<'a> Detours<'a> {
    /// `None` if the problem has none. Nothing stands yet.
    pub fn new(problem: &'a Problem) -> Option<Self> {
        let width = problem.walkway.as_ref().filter(|it| problem.has_detours() && !it.trips.is_empty())?.width;
        let mut links: Vec<Link> = problem.links.iter().filter(|link| !link.is_direct).copied().collect();
        links.sort_by_key(|link| -link.weight);
        let places_of = |pose: &Pose| Port::ALL.map(|port| pose.handover_places(port, width).collect());
        let walls = [problem.width, problem.ceiling];
        let mut detours = Self {
            problem,
            level: Level::new(),
            places: problem.objects.iter().map(|object| object.poses.iter().map(places_of).collect()).collect(),
            half_width: width / 2,
            shift: (0..).find(|&shift| walls[X].max(walls[Y]) >> shift < i64::from(MOST / GRAIN / 2))?,
            room: Rect::default(),
            solids: Solids::default(),
            lost: 0,
            routes: vec![Route::default(); links.len()],
            dependents: vec![Vec::new(); problem.objects.len()],
            opened: Vec::new(),
            is_open: vec![false; links.len()],
            pending: Vec::new(),
            settled: 0,
            links,
            moved: Solids::default(),
            finder: Pathfinder::default(),
            entrances: Default::default(),
            blockers: Vec::new(),
            next_reviewed: 0,
            work: 0,
        };
        detours.room = Rect::at([0; 2], walls).grown(-width / 2).map(|at| detours.coarse(at));
        detours.lost = 2 * (detours.room.max[X] + detours.room.max[Y]);
        for (index, link) in detours.links.iter().enumerate() {
            link.ends.into_iter().for_each(|end| detours.dependents[end].push(index));
        }
        Some(detours)
    }

    fn coarse(&self, at: i64) -> i32 {
        let most = i64::from(MOST / GRAIN);
        (at >> self.shift).clamp(-most, most) as i32 * GRAIN
    }

    /// What a detour of one costs a link.
    fn price(&self, link: usize) -> f64 {
        self.links[link].weight as f64 * (1u64 << self.shift) as f64 / f64::from(GRAIN)
    }

    pub fn put(&mut self, object: usize, spot: Option<Spot>) {
        if self.problem.objects[object].role.is_solid() {
            let grown = |spot: Spot| self.problem.body(object, spot).grown(self.half_width).map(|at| self.coarse(at));
            self.solids.set(object, spot.map(grown));
        }
    }

    /// Opens the links that depend on an item. Returns what they cost.
    pub fn open(&mut self, item: usize) -> f64 {
        let mut cost = 0.0;
        for &link in &self.dependents[item] {
            if !std::mem::replace(&mut self.is_open[link], true) {
                self.opened.push(link);
                cost += self.routes[link].cost;
            }
        }
        cost
    }

    pub fn open_all(&mut self) {
        (0..self.dependents.len()).for_each(|object| _ = self.open(object));
    }

    /// How many links are open.
    pub fn mark(&self) -> usize {
        self.opened.len()
    }

    pub fn undo_to(&mut self, mark: usize) {
        self.opened.drain(mark..).for_each(|link| self.is_open[link] = false);
        self.settled = 0;
    }

    pub fn commit(&mut self) {
        for (link, route) in &mut self.pending[..self.settled] {
            for corner in &self.routes[*link].path.corners {
                let dependents = &mut self.dependents[corner.solid];
                if let Some(place) = dependents.iter().position(|other| other == link) {
                    dependents.swap_remove(place);
                }
            }
            route.path.corners.iter().for_each(|corner| self.dependents[corner.solid].push(*link));
            std::mem::swap(&mut self.routes[*link], route);
        }
        self.undo_to(0);
    }

    /// Routes the links that are open, or that the `moved` items block. Everything must stand. Returns what that adds
    /// to the cost, unless it is more than `allowance`.
    pub fn settle(
        &mut self,
        spots: &[Option<Spot>],
        moved: impl Iterator<Item = usize>,
        allowance: f64,
    ) -> Option<f64> {
        self.moved.clear();
        moved.enumerate().for_each(|(place, item)| self.moved.set(place, Some(self.solids.get(item))));
        self.settled = 0;
        let level = self.level;
        dispatch!(level, simd => self.settle_with(simd, spots, allowance))
    }

    #[inline(always)]
    fn settle_with<S: Simd>(&mut self, simd: S, spots: &[Option<Spot>], allowance: f64) -> Option<f64> {
        let mut added = 0.0;
        for link in 0..self.links.len() {
            self.work += work::LINK_TESTED;
            if !self.is_open[link] {
                if !self.is_blocked(simd, link) {
                    continue;
                }
                added -= self.routes[link].cost;
            }
            let slack = ((allowance - added) / self.price(link)).min(self.lost.into()) as i32;
            added += self.reroute(simd, link, spots, slack)?;
        }
        Some(added)
    }

    #[inline(always)]
    fn is_blocked<S: Simd>(&self, simd: S, link: usize) -> bool {
        let Route { path, bounds, .. } = &self.routes[link];
        if self.moved.block(simd, bounds) {
            for leg in path.points.windows(2) {
                if self.moved.block(simd, &Rect::spanning(leg[0], leg[1])) {
                    return true;
                }
            }
            return path.points.is_empty();
        }
        false
    }

    /// Looks for a shorter path for the next link that has a detour, and commits it. Returns the saving.
    pub fn review(&mut self, spots: &[Option<Spot>]) -> f64 {
        let count = self.links.len();
        let mut links = (1..=count).map(|ahead| (self.next_reviewed + ahead) % count);
        let Some(link) = links.find(|&link| self.routes[link].detour > 0) else { return 0.0 };
        self.next_reviewed = link;
        let Route { detour, cost, .. } = self.routes[link];
        let level = self.level;
        let shorter = dispatch!(level, simd => self.reroute(simd, link, spots, detour - GRAIN));
        self.commit();
        cost - shorter.unwrap_or(cost)
    }

    /// Adds a pending route with a detour of at most `slack`, and returns its cost.
    #[inline(always)]
    fn reroute<S: Simd>(&mut self, simd: S, link: usize, spots: &[Option<Spot>], slack: i32) -> Option<f64> {
        self.work += work::LINK_ROUTED;
        if self.pending.len() == self.settled {
            self.pending.push(Default::default());
        }
        let terminals = [self.find_entrances(simd, link, 0, spots)?, self.find_entrances(simd, link, 1, spots)?];
        let straight = distance(terminals[0], terminals[1]);
        let price = self.price(link);
        let is_found = self.find_path(simd, straight, self.routes[link].detour, slack);
        let (owner, route) = &mut self.pending[self.settled];
        if !is_found {
            route.path.points.clear();
            route.path.corners.clear();
            route.path.length = straight + self.lost;
        }
        *owner = link;
        route.bounds = hull(route.path.points.iter().copied().map(Rect::point)).unwrap_or(self.room);
        route.detour = route.path.length - straight;
        route.cost = price * f64::from(route.detour);
        (route.detour <= slack).then(|| {
            self.settled += 1;
            route.cost
        })
    }

    /// Into the next pending route. `last` is the detour that the link had before, as a first guess.
    #[inline(always)]
    fn find_path<S: Simd>(&mut self, simd: S, straight: i32, last: i32, slack: i32) -> bool {
        let first_try = self.coarse(FIRST_SLACK * 2 * self.half_width);
        let path = &mut self.pending[self.settled].1.path;
        let [starts, goals] = &self.entrances;
        let pairs = starts.iter().flat_map(|start| goals.iter().map(move |goal| (start, goal)));
        let lengths =
            pairs.map(|(start, goal)| (start.leg + distance(start.at, goal.at) + goal.leg, start.at, goal.at));
        let Some((length, from, to)) = lengths.min() else { return false };
        if let Some(bend) = self.solids.free_bend(simd, from, to) {
            path.length = length;
            path.points.clear();
            path.points.extend([to, bend, from]);
            path.corners.clear();
            return true;
        }
        // A small slack makes a small graph.
        let mut tried = (last + first_try.max(GRAIN)).min(slack);
        loop {
            let is_found =
                self.finder.search(simd, (&self.solids, &self.room), [starts, goals], straight + tried, path);
            self.work += work::VECTOR_STEP * std::mem::take(&mut self.finder.work);
            if is_found || tried >= slack {
                return is_found;
            }
            tried = (tried * SLACK_GROWTH).min(slack);
        }
    }

    /// The free point nearest to the terminal in each place where one end can hand over. Returns the terminal.
    #[inline(always)]
    fn find_entrances<S: Simd>(&mut self, simd: S, link: usize, end: usize, spots: &[Option<Spot>]) -> Option<Point> {
        let link = &self.links[link];
        let (object, spot) = (link.ends[end], spots[link.ends[end]]?);
        let terminal = self.problem.terminal(object, spot, link.terminals()[end]).map(|at| self.coarse(at));
        self.entrances[end].clear();
        for place in &self.places[object][spot.pose][Port::OF_ENDS[end] as usize] {
            let Some(place) = place.moved(spot.at).map(|at| self.coarse(at)).contact(&self.room) else { continue };
            let mut at = place.clamp(terminal);
            if self.solids.block(simd, &Rect::point(at)) {
                self.solids.gather(simd, &place, &mut self.blockers);
                let Some(free) = nearest_free_point(&place, &self.blockers, terminal) else { continue };
                at = free;
            }
            self.entrances[end].push(Entrance { at, leg: distance(at, terminal) });
        }
        Some(terminal)
    }

    /// Makes each link pull along its route, by way of the corners that it goes round. One that is open pulls straight.
    pub fn pull(&self, network: &mut Network<'_>) {
        for link in self.problem.links.iter().filter(|link| link.is_direct) {
            network.pull(link);
        }
        for (index, link) in self.links.iter().enumerate() {
            let route = &self.routes[index];
            let corners = if self.is_open[index] || route.detour == 0 { &[] } else { &route.path.corners[..] };
            let mut last = network.terminal(link, 1);
            for corner in corners {
                let footprint = self.problem.footprint(corner.solid, network.spot(corner.solid).unwrap_or_default());
                let next = (Some(corner.solid), footprint.body([0; 2]).grown(self.half_width).corners()[corner.index]);
                network.pull_together([last, next], link.weight);
                last = next;
            }
            network.pull_together([last, network.terminal(link, 0)], link.weight);
        }
    }
}

fn nearest_free_point(place: &Rect<i32>, blockers: &[(Rect<i32>, usize)], wanted: Point) -> Option<Point> {
    let in_grains = |at: i32| i64::from(at / GRAIN);
    let mut closed: Vec<Rect<i64>> = blockers.iter().map(|(rect, _)| rect.map(in_grains)).collect();
    let found = cheapest_free_point(place.map(in_grains), &mut closed, &wanted.map(in_grains), f64::INFINITY)?;
    Some(AXES.map(|s| found.at[s] as i32 * GRAIN))
}

#[cfg(test)]
mod tests {
    use super::super::floor::Floor;
    use super::super::moves::{Move, Mover};
    use crate::problem::{Plan, Problem};
    use crate::solve::{Method, Settings};
    use crate::testing::halls::random_hall;

    #[test]
    fn a_fresh_estimate_is_the_true_cost_and_a_kept_one_is_never_less() {
        let mut detours = 0;
        for seed in 0..12 {
            let hall = random_hall(seed, 14);
            let problem = Problem::new(&hall, Settings::new(Method::Auto).demands(&hall)).unwrap();
            let start = problem.rows_with_lanes().find(|spots| problem.admits(spots)).unwrap();
            let loaded = |plan: &Plan| {
                let mut floor = Floor::with_detours(&problem);
                floor.load(plan);
                floor
            };
            let mut mover = Mover::new(loaded(&start.into()), seed);
            for kind in Move::ALL.into_iter().filter(|kind| kind.suits(&problem)).cycle().take(600) {
                let mark = mover.floor.mark();
                if !mover.make(kind, 1.02 * mark.excess, 1.0) || !mover.floor.cut_off().is_empty() {
                    mover.floor.undo_to(mark);
                    continue;
                }
                mover.floor.commit();
                mover.floor.review();
                let plan = mover.floor.plan().unwrap();
                let cost = problem.true_cost(&plan).unwrap();
                let excess = (cost.on_grid() - problem.plain_bound()) as f64;
                assert!(mover.floor.excess > excess - 0.5, "seed {seed}");
                assert!((loaded(&plan).excess - excess).abs() < 0.5, "seed {seed}");
                detours += usize::from(!cost.meets(problem.direct_cost(&plan.spots)));
            }
        }
        assert!(detours > 100);
    }
}
