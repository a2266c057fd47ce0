//! The exact search for small strips: depth first over the pairs' orders and the poses, shared among the threads.
//! It learns nothing, but it visits nodes so fast that it finishes long before the learning solver.

use super::deepening::Deepening;
use super::distances::{Distances, Order, Review, Table, UNBOUNDED};
use super::leads::{Leads, Poses, Shapes};
use super::symmetry::{are_twins, largest_first, mirror_pair};
use crate::layout::{AXES, Y};
use crate::problem::Problem;
use crate::solve::Source;
use crate::solve::auto::board::lock;
use crate::solve::auto::strip::{Packer, Strip};
use fearless_simd::{Level, Simd, dispatch};
use std::sync::{Arc, Mutex};

const NODES_PER_STEP: u64 = 2000;
/// The share of its failures that a pair's weight keeps from one step to the next.
const FAILURE_MEMORY: f32 = 0.9;
/// What a block weighs in the choice of a pair, beside the largest item.
const BLOCK_SIZE: f32 = 0.5;
/// Up to this many items a proof is likely. Each doubling of an item's poses counts as a quarter of one.
const EASY_SIZE: f64 = 16.0;
/// A pass that seems to need more nodes gets little time.
const NODES_IN_REACH: f64 = 1e8;

/// A part of the search that is still open.
#[derive(Clone)]
struct Branch<const N: usize> {
    distances: Distances<N>,
    leads: Arc<Leads<N>>,
    /// A choice of poses that is made, but not yet in the leads and distances.
    pending: Option<(usize, Poses)>,
    /// The height that `distances` already keeps to.
    ceiling: i64,
    /// Its share of the whole tree, if every split were even.
    share: f64,
}

/// What the threads share. Objects count the items and then the blocks; the last of the `N` is the room's corner.
pub struct Pool<'a, const N: usize> {
    shapes: Shapes<'a>,
    /// `None` if not even the walls, the pins and the symmetries leave anything.
    root: Option<Branch<N>>,
    is_easy: bool,
    state: Mutex<PoolState<N>>,
}

/// The pass that is under way, which looks for a layout no higher than `cutoff`.
#[derive(Default)]
struct PoolState<const N: usize> {
    deepening: Deepening,
    cutoff: i64,
    spare: Vec<Branch<N>>,
    busy_threads: usize,
    nodes: u64,
    share_done: f64,
}

pub struct Exhaustive<'a, const N: usize> {
    problem: &'a Problem,
    pool: &'a Pool<'a, N>,
    open: Vec<Branch<N>>,
    bulk: Table<N>,
    /// A pair's bulk, raised each time that it is left without a way.
    weights: Table<N>,
    share_done: f64,
}

impl<'a, const N: usize> Pool<'a, N> {
    const CORNER: usize = N - 1;

    /// `None` unless the problem suits this search.
    pub fn new(problem: &'a Problem, ceiling: i64) -> Option<Self> {
        let corners = problem.fixed().flat_map(|(object, at)| [at, object.footprint().body(at).max]);
        let reach = corners.flatten().fold(problem.width.max(ceiling), i64::max);
        if problem.barriers().len() >= N || reach >= UNBOUNDED as i64 / 8 {
            return None;
        }
        let shapes = Shapes::new(problem);
        let leads = shapes.leads();
        let confinement = |object: usize| shapes.confinement(object, leads.poses[object], Self::CORNER, ceiling);
        let mut orders: Vec<Order> = (0..problem.barriers().len()).flat_map(confinement).collect();
        let free = largest_first(problem);
        for (rank, &from) in free.iter().enumerate() {
            let twin = free[rank + 1..].iter().find(|&&other| are_twins(problem, from, other));
            orders.extend(twin.map(|&to| Order { axis: Y, from, to, lead: 0.0 }));
        }
        if let Some([from, to]) = mirror_pair(problem, &free) {
            orders.extend(AXES.map(|axis| Order { axis, from, to, lead: 0.0 }));
        }

        let mut distances = Distances::new(0.0);
        let possible = dispatch!(Level::new(), simd => orders.iter().all(|&order| distances.impose(simd, order)));
        let root = Branch { distances, leads: Arc::new(leads), pending: None, ceiling, share: 1.0 };
        let size = |item: usize| 1.0 + (problem.objects[item].poses.len() as f64).log2() / 4.0;
        let is_easy = problem.free().map(size).sum::<f64>() <= EASY_SIZE;
        Some(Self { shapes, root: possible.then_some(root), is_easy, state: Mutex::default() })
    }

    /// The pass has found nothing more, so the bound rises and the next begins.
    fn end_pass(&self, state: &mut PoolState<N>, strip: &Strip<'_>) {
        let refuted = if self.root.is_some() { state.cutoff } else { i64::MAX };
        strip.raise_bound(refuted.min(strip.worth_finding()) + 1);
        state.deepening.record_pass(std::mem::take(&mut state.nodes));
        // Where a proof is likely, passes below it would only repeat its work.
        state.cutoff = match self.is_easy {
            true => strip.worth_finding(),
            false => state.deepening.next_cutoff(strip.bound().into(), strip.worth_finding().into()) as i64,
        };
        (state.spare, state.share_done) = (Vec::from_iter(self.root.clone()), 0.0);
    }
}

impl<'a, const N: usize> Exhaustive<'a, N> {
    pub fn new(problem: &'a Problem, pool: &'a Pool<'a, N>) -> Self {
        let area = |object: usize| {
            let Some(footprint) = problem.items().get(object).map(|item| item.footprint()) else { return 1.0 };
            AXES.map(|s| (footprint.size[s] + footprint.extent(s)) as f32).iter().product::<f32>()
        };
        let largest = (0..N).map(area).fold(1.0, f32::max);
        let size = |object: usize| if object < problem.items().len() { area(object) / largest } else { BLOCK_SIZE };
        let bulk = std::array::from_fn(|a| {
            std::array::from_fn(|b| if a < b { (size(a) * size(b)).max(1e-6).powi(2) } else { 0.0 })
        });
        Self { problem, pool, open: Vec::new(), bulk, weights: bulk, share_done: 0.0 }
    }

    /// Brings a branch's distances up to date with its poses and the best height. Returns false if that ends it.
    #[inline(always)]
    fn catch_up<S: Simd>(&self, simd: S, branch: &mut Branch<N>, ceiling: i64) -> bool {
        let (shapes, mut stale) = (&self.pool.shapes, 0..0);
        if let Some((item, poses)) = branch.pending.take() {
            shapes.narrow(Arc::make_mut(&mut branch.leads), item, poses);
            stale = item..item + 1;
        }
        if std::mem::replace(&mut branch.ceiling, ceiling) > ceiling {
            stale = 0..self.problem.items().len();
        }
        for item in stale {
            for order in shapes.confinement(item, branch.leads.poses[item], Pool::<N>::CORNER, ceiling) {
                if !branch.distances.impose(simd, order) {
                    return false;
                }
            }
        }
        true
    }

    /// Reviews every table until none narrows any more. Also returns the table that an open pair is from.
    #[inline(always)]
    fn review<S: Simd>(&self, simd: S, branch: &mut Branch<N>, scales: [f32; 2]) -> (Review, usize) {
        let (mut best, mut table) = ((Review::Apart, 0), 0);
        while let Some(leads) = branch.leads.tables.get(table) {
            match (branch.distances.review(simd, leads, &self.weights, scales), best.0) {
                (stuck @ Review::Stuck(_), _) => return (stuck, table),
                (Review::Narrowed, _) => (best, table) = ((Review::Apart, 0), 0),
                (Review::Apart, _) => table += 1,
                (Review::Open(_, score), Review::Open(_, record)) if score <= record => table += 1,
                (open, _) => (best, table) = ((open, table), table + 1),
            }
        }
        best
    }

    /// Follows the last open branch down to a leaf, leaving the other side of each split open. Returns the nodes visited.
    #[inline(always)]
    fn descend<S: Simd>(&mut self, simd: S, open: &mut Vec<Branch<N>>, cutoff: i64, strip: &Strip<'_>) -> u64 {
        let (items, shapes, ceiling) =
            (0..self.problem.items().len(), &self.pool.shapes, strip.worth_finding().min(cutoff));
        let (scales, mut nodes) = ([1.0 / self.problem.width as f32, 1.0 / ceiling as f32], 1);
        while let Some(branch) = open.last_mut()
            && ceiling >= strip.bound()
            && self.catch_up(simd, branch, ceiling)
        {
            let (way, turning) = match self.review(simd, branch, scales) {
                (Review::Stuck([a, b]), _) => {
                    self.weights[a][b] += self.bulk[a][b];
                    break;
                }
                (Review::Open(pair, _), table) => {
                    let room = |way: &Order| branch.distances.slack(*way) * scales[way.axis];
                    let ways = branch.leads.tables[table].ways(pair);
                    let way = ways.into_iter().max_by(|a, b| room(a).total_cmp(&room(b))).unwrap_or_default();
                    // Choosing poses before a pair's order takes far fewer nodes than leaving them open for longer.
                    (Some(way), pair.into_iter().find(|&it| branch.leads.poses[it].are_open()))
                }
                _ => (None, items.clone().find(|&it| branch.leads.poses[it].are_open())),
            };
            if let Some(item) = turning {
                let [first, second] = shapes.split(item, branch.leads.poses[item]);
                let [later, now] = fork(open);
                (later.pending, now.pending) = (Some((item, second)), Some((item, first)));
            } else if let Some(way) = way {
                let [later, now] = fork(open);
                later.distances.impose(simd, way.negated());
                now.distances.impose(simd, way);
            } else {
                let anchor = |item: usize| AXES.map(|s| branch.distances.get(s, Pool::<N>::CORNER, item));
                strip.offer(
                    items.map(|it| shapes.spot(it, branch.leads.poses[it], anchor(it))).collect(),
                    Source::Search,
                );
                return nodes;
            }
            nodes += 1;
        }
        self.share_done += open.last().map_or(0.0, |branch| branch.share);
        open.truncate(open.len() - 1);
        nodes
    }
}

/// Makes two of the last branch. Branches are kilobytes, so they stay where they are, and this is their only copy.
#[inline(always)]
fn fork<const N: usize>(open: &mut Vec<Branch<N>>) -> &mut [Branch<N>; 2] {
    let last = open.len() - 1;
    open[last].share /= 2.0;
    open.extend_from_within(last..);
    open.last_chunk_mut().expect("one branch has just become two")
}

impl<const N: usize> Packer for Exhaustive<'_, N> {
    fn step(&mut self, strip: &Strip<'_>) -> f64 {
        let (mut nodes, mut pool) = (0, lock(&self.pool.state));
        if self.open.is_empty() {
            // With leads of its own, a thread does not fight the others for their count of references.
            let own = |branch: Branch<N>| Branch { leads: Arc::new(Leads::clone(&branch.leads)), ..branch };
            self.open.extend(pool.spare.pop().map(own));
            pool.busy_threads += self.open.len();
        }
        let (was_busy, cutoff) = (!self.open.is_empty(), pool.cutoff);
        drop(pool);
        let mut open = std::mem::take(&mut self.open);
        dispatch!(Level::new(), simd => {
            while !open.is_empty() && nodes < NODES_PER_STEP && !strip.stop.requested() {
                nodes += self.descend(simd, &mut open, cutoff, strip);
            }
        });
        self.open = open;
        strip.count_nodes(nodes);
        for (weight, bulk) in self.weights.as_flattened_mut().iter_mut().zip(self.bulk.as_flattened()) {
            *weight = bulk + (*weight - bulk) * FAILURE_MEMORY;
        }

        let mut pool = lock(&self.pool.state);
        (pool.nodes, pool.share_done) = (pool.nodes + nodes, pool.share_done + std::mem::take(&mut self.share_done));
        pool.busy_threads -= usize::from(was_busy && self.open.is_empty());
        if pool.spare.is_empty() && self.open.len() > 1 {
            pool.spare.push(self.open.remove(0));
        }
        if pool.spare.is_empty() && pool.busy_threads == 0 {
            self.pool.end_pass(&mut pool, strip);
        }
        // The share done so far tells, roughly, whether the end of the pass is within reach.
        match pool.nodes < 100 * NODES_PER_STEP || (pool.nodes as f64) < NODES_IN_REACH * pool.share_done {
            _ if self.pool.is_easy => 3.0,
            true => 1.0,
            false => 0.1,
        }
    }
}
