//! Quick shortest rectilinear paths for a point among open rectangles, on the visibility graph of their corners.
//!
//! A shortest path need only bend between corners that see each other along an L, and four rays from each corner
//! decide that. The graph is built anew for each path, from the corners that could lie on one within the bound, and is
//! searched by A*. Eight rectangles or corners share each vector instruction.

use crate::layout::{AXES, Rect, X, Y};
use fearless_simd::{i32x8, prelude::*};

pub type Point = [i32; 2];

/// Coordinates are multiples of it, which leaves an estimate's last bits to break ties.
pub const GRAIN: i32 = 64;
/// Of a coordinate.
pub const MOST: i32 = 1 << 25;
/// More than any length. Two of it still fit.
const FAR: i32 = 1 << 29;
const LANES: usize = 8;
type Lanes = [i32; LANES];

/// Where a path may begin or end, and what it costs to get there.
#[derive(Clone, Copy)]
pub struct Entrance {
    pub at: Point,
    pub leg: i32,
}

/// One of a rectangle's [`Rect::corners`].
#[derive(Clone, Copy, Default)]
pub struct Corner {
    pub solid: usize,
    pub index: usize,
}

#[derive(Clone, Default)]
pub struct Path {
    /// With the legs.
    pub length: i32,
    /// Its ends and its bends.
    pub points: Vec<Point>,
    /// Those that it goes round, in the same order.
    pub corners: Vec<Corner>,
}

/// Rectangles by index. A place that has none blocks nothing.
#[derive(Default)]
pub struct Solids(Vec<Rect<Lanes>>);

/// Eight nodes of the graph.
#[derive(Clone, Copy)]
struct Nodes {
    at: [Lanes; 2],
    /// How far each can see along the two axes.
    sight: Rect<Lanes>,
    /// Of the shortest path to it that is known, and the node before it on that.
    length: Lanes,
    parent: Lanes,
    /// At most what remains from it to a goal; [`FAR`] once it is settled, or if it lies in a solid.
    rest: Lanes,
}

/// It keeps its buffers. The first nodes are the goals, then come the starts, and then the corners.
#[derive(Default)]
pub struct Pathfinder {
    near: Vec<(Rect<i32>, usize)>,
    nodes: Vec<Nodes>,
    corners: Vec<Corner>,
    /// In vector steps.
    pub work: usize,
}

pub fn distance(from: Point, to: Point) -> i32 {
    (from[X] - to[X]).abs() + (from[Y] - to[Y]).abs()
}

#[inline(always)]
fn load<S: Simd>(simd: S, lanes: &Lanes) -> i32x8<S> {
    i32x8::from_slice(simd, lanes)
}

impl Solids {
    const NONE: Rect<Lanes> = Rect { min: [[FAR; LANES]; 2], max: [[-FAR; LANES]; 2] };

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn set(&mut self, index: usize, rect: Option<Rect<i32>>) {
        if self.0.len() <= index / LANES {
            self.0.resize(index / LANES + 1, Self::NONE);
        }
        let rect = rect.unwrap_or(Rect { min: [FAR; 2], max: [-FAR; 2] });
        for s in AXES {
            self.0[index / LANES].min[s][index % LANES] = rect.min[s];
            self.0[index / LANES].max[s][index % LANES] = rect.max[s];
        }
    }

    pub fn get(&self, index: usize) -> Rect<i32> {
        self.0[index / LANES].map(|lanes| lanes[index % LANES])
    }

    #[inline(always)]
    fn meeting<S: Simd>(simd: S, block: &Rect<Lanes>, rect: &Rect<i32>) -> fearless_simd::mask32x8<S> {
        let across = load(simd, &block.min[X]).simd_lt(rect.max[X]) & load(simd, &block.max[X]).simd_gt(rect.min[X]);
        across & load(simd, &block.min[Y]).simd_lt(rect.max[Y]) & load(simd, &block.max[Y]).simd_gt(rect.min[Y])
    }

    /// Whether a rectangle, a line or a point reaches inside any.
    #[inline(always)]
    pub fn block<S: Simd>(&self, simd: S, rect: &Rect<i32>) -> bool {
        for block in &self.0 {
            if Self::meeting(simd, block, rect).any_true() {
                return true;
            }
        }
        false
    }

    /// Replaces `found` by those that it reaches inside, each with its index.
    #[inline(always)]
    pub fn gather<S: Simd>(&self, simd: S, rect: &Rect<i32>, found: &mut Vec<(Rect<i32>, usize)>) {
        found.clear();
        for (place, block) in self.0.iter().enumerate() {
            let meets = Self::meeting(simd, block, rect);
            let mut lanes = (0..LANES).fold(0u32, |bits, lane| bits | (meets[lane] as u32 & 1 << lane));
            while lanes != 0 {
                let index = place * LANES + lanes.trailing_zeros() as usize;
                found.push((self.get(index), index));
                lanes &= lanes - 1;
            }
        }
    }

    /// The corner of an L between two points that is free, if there is one.
    #[inline(always)]
    pub fn free_bend<S: Simd>(&self, simd: S, from: Point, to: Point) -> Option<Point> {
        let [level_first, upright_first] = [[to[X], from[Y]], [from[X], to[Y]]];
        if self.is_free(simd, [from, level_first, to]) {
            return Some(level_first);
        }
        self.is_free(simd, [from, upright_first, to]).then_some(upright_first)
    }

    #[inline(always)]
    fn is_free<S: Simd>(&self, simd: S, [from, bend, to]: [Point; 3]) -> bool {
        !self.block(simd, &Rect::spanning(from, bend)) && !self.block(simd, &Rect::spanning(bend, to))
    }
}

impl Nodes {
    const NONE: Self = Self {
        at: [[0; LANES]; 2],
        sight: Rect { min: [[0; LANES]; 2], max: [[0; LANES]; 2] },
        length: [FAR; LANES],
        parent: [-1; LANES],
        rest: [FAR; LANES],
    };
}

/// A box round some entrances, and the least of their legs.
struct Reach {
    hull: Rect<i32>,
    leg: i32,
}

impl Reach {
    fn of(entrances: &[Entrance]) -> Self {
        let first = Self { hull: Rect::point(entrances[0].at), leg: entrances[0].leg };
        entrances
            .iter()
            .fold(first, |all, it| Self { hull: all.hull.union(&Rect::point(it.at)), leg: all.leg.min(it.leg) })
    }

    /// No path from a point through one of them is shorter.
    #[inline(always)]
    fn least_from(&self, point: Point) -> i32 {
        distance(point, self.hull.clamp(point)) + self.leg
    }
}

impl Pathfinder {
    /// Fills `path` with a shortest one within `room`, if that is at most `bound` long. Neither end may lack entrances.
    #[inline(always)]
    pub fn search<S: Simd>(
        &mut self,
        simd: S,
        (solids, room): (&Solids, &Rect<i32>),
        [starts, goals]: [&[Entrance]; 2],
        bound: i32,
        path: &mut Path,
    ) -> bool {
        let [from, to] = [starts, goals].map(Reach::of);
        let gap = from.hull.between(&to.hull);
        let least = to.least_from(from.hull.clamp(gap.min)) + from.leg;
        if least > bound {
            return false;
        }
        let Some(window) = from.hull.union(&to.hull).grown((bound - least) / 2).contact(room) else { return false };
        solids.gather(simd, &window, &mut self.near);

        self.nodes.clear();
        self.corners.clear();
        goals.iter().for_each(|goal| self.add(goal.at, FAR, goal.leg, Corner::default()));
        starts.iter().for_each(|start| self.add(start.at, start.leg, to.least_from(start.at), Corner::default()));
        // Of equal estimates the one nearer to the goal goes first.
        let coarseness = (bound / GRAIN + 1).ilog2() + 1;
        for place in 0..self.near.len() {
            let (rect, solid) = self.near[place];
            for (index, at) in rect.corners().into_iter().enumerate() {
                let rest = to.least_from(at);
                if from.least_from(at) + rest <= bound && window.holds(&Rect::point(at)) {
                    self.add(at, FAR, rest + (rest >> coarseness).min(GRAIN - 1), Corner { solid, index });
                }
            }
        }
        self.cast_rays(simd);
        self.work += (self.near.len() + 2) * (self.nodes.len() + 3);

        let mut next = self.least_estimate();
        while let Some((estimate, node)) = next.filter(|&(estimate, _)| estimate < bound + GRAIN) {
            if node < goals.len() {
                self.spell_out(node, goals.len() + starts.len(), path);
                path.length = estimate;
                return true;
            }
            next = self.settle(simd, node);
            self.work += 2 * self.nodes.len() + 4;
        }
        false
    }

    #[inline(always)]
    fn add(&mut self, at: Point, length: i32, rest: i32, corner: Corner) {
        let [block, lane] = [self.corners.len() / LANES, self.corners.len() % LANES];
        if lane == 0 {
            self.nodes.push(Nodes::NONE);
        }
        let nodes = &mut self.nodes[block];
        AXES.into_iter().for_each(|s| nodes.at[s][lane] = at[s]);
        nodes.length[lane] = length;
        nodes.rest[lane] = rest;
        self.corners.push(corner);
    }

    #[inline(always)]
    fn cast_rays<S: Simd>(&mut self, simd: S) {
        for nodes in &mut self.nodes {
            let at = [load(simd, &nodes.at[X]), load(simd, &nodes.at[Y])];
            let mut low = [i32x8::splat(simd, -FAR); 2];
            let mut high = [i32x8::splat(simd, FAR); 2];
            for (solid, _) in &self.near {
                let before_end = [at[X].simd_lt(solid.max[X]), at[Y].simd_lt(solid.max[Y])];
                for (s, across) in [(X, Y), (Y, X)] {
                    let is_abreast = at[across].simd_gt(solid.min[across]) & before_end[across];
                    let is_ahead = is_abreast & before_end[s];
                    high[s] = is_ahead.select(high[s].min(i32x8::splat(simd, solid.min[s])), high[s]);
                    low[s] = (is_abreast ^ is_ahead).select(low[s].max(i32x8::splat(simd, solid.max[s])), low[s]);
                }
            }
            nodes.sight = Rect { min: [*low[X], *low[Y]], max: [*high[X], *high[Y]] };
            nodes.rest = *high[X].simd_lt(at[X]).select(i32x8::splat(simd, FAR), load(simd, &nodes.rest));
        }
    }

    fn least_estimate(&self) -> Option<(i32, usize)> {
        let estimates = self.nodes[0].length.iter().zip(&self.nodes[0].rest).map(|(length, rest)| length + rest);
        estimates.zip(0..).min()
    }

    /// Offers every node that this one sees a path through it. Returns the least estimate that is left, and its node.
    #[inline(always)]
    fn settle<S: Simd>(&mut self, simd: S, node: usize) -> Option<(i32, usize)> {
        let (own, lane) = (&mut self.nodes[node / LANES], node % LANES);
        own.rest[lane] = FAR;
        let from = [i32x8::splat(simd, own.at[X][lane]), i32x8::splat(simd, own.at[Y][lane])];
        let sight = own.sight.map(|lanes| lanes[lane]);
        let so_far = own.length[lane];

        // Each lane keeps the least estimate of every eighth node, and the block that has it.
        let mut least = i32x8::splat(simd, 2 * FAR);
        let mut blocks = i32x8::splat(simd, 0);
        for (block, nodes) in self.nodes.iter_mut().enumerate() {
            let to = [load(simd, &nodes.at[X]), load(simd, &nodes.at[Y])];
            let mut is_hidden = [to[X].simd_lt(sight.min[X]), to[Y].simd_lt(sight.min[Y])];
            for (s, across) in [(X, Y), (Y, X)] {
                is_hidden[s] |= to[s].simd_gt(sight.max[s])
                    | load(simd, &nodes.sight.min[across]).simd_gt(from[across])
                    | load(simd, &nodes.sight.max[across]).simd_lt(from[across]);
            }
            let apart = (to[X] - from[X]).max(from[X] - to[X]) + (to[Y] - from[Y]).max(from[Y] - to[Y]);
            let offered = (is_hidden[X] & is_hidden[Y]).select(i32x8::splat(simd, FAR), apart + so_far);
            let known = load(simd, &nodes.length);
            nodes.parent = *offered.simd_lt(known).select(i32x8::splat(simd, node as i32), load(simd, &nodes.parent));
            nodes.length = *offered.min(known);
            let estimates = offered.min(known) + load(simd, &nodes.rest);
            blocks = estimates.simd_lt(least).select(i32x8::splat(simd, block as i32), blocks);
            least = least.min(estimates);
        }
        let keyed = (0..LANES).map(|lane| (least[lane] as u64) << 8 | lane as u64).min()?;
        let lane = keyed as usize % LANES;
        Some((least[lane], blocks[lane] as usize * LANES + lane))
    }

    /// From the goal back to the start.
    fn spell_out(&self, goal: usize, first_corner: usize, path: &mut Path) {
        let at = |node: usize| AXES.map(|s| self.nodes[node / LANES].at[s][node % LANES]);
        let sight = |node: usize| self.nodes[node / LANES].sight.map(|lanes| lanes[node % LANES]);
        let sees = |node: usize, axis: usize, point: Point| {
            (sight(node).min[axis]..=sight(node).max[axis]).contains(&point[axis])
        };
        path.points.clear();
        path.corners.clear();
        path.points.push(at(goal));
        let mut node = goal;
        while let Ok(parent) = usize::try_from(self.nodes[node / LANES].parent[node % LANES]) {
            let level_first = [at(parent)[X], at(node)[Y]];
            let is_free = sees(node, X, level_first) && sees(parent, Y, level_first);
            path.points.extend([if is_free { level_first } else { [at(node)[X], at(parent)[Y]] }, at(parent)]);
            path.corners.extend((parent >= first_corner).then(|| self.corners[parent]));
            node = parent;
        }
    }
}
