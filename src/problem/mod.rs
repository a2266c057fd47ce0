//! A layout as solvers see it: one list of objects, their rules and one cost, in whole numbers.

mod aisles;
mod build;
mod compact;
mod cost;
mod diagnose;
mod draft;
mod free_point;
mod greedy;
mod network;
mod part;
mod polish;
mod prices;
mod rules;
mod settle;
mod tension;
mod traits;
mod walkway;

pub use aisles::Aisles;
pub use build::{Demands, Unsolvable};
pub use compact::Precedence;
pub use cost::{GridCost, TrueCost};
pub use diagnose::{obvious_conflict, too_large};
pub use free_point::{Preference, cheapest_free_point};
pub use network::Network;
pub use prices::Pricing;
pub use settle::lowest_free_point;
pub use walkway::Walkway;

use crate::layout::{AXES, Arrangement, Footprint, Length, Objective, Placement, Portion, Rect, Rotation, Side};
use crate::layout::{Layout, Target, Y};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum ClearanceRule {
    /// Each pair is apart along one axis by the larger facing clearance
    #[default]
    Separation,
    /// Clearances may also cross at corners
    Occlusion,
}

/// Every length that a rule or the cost mentions is a multiple of `step`. Once each pair's order is chosen, the rules
/// only limit differences of coordinates, so some best layout has its corners on that grid and bounds may be rounded up.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Problem {
    pub step: Length,
    pub width: i64,
    pub height_limit: Option<i64>,
    /// The room's height, or one that no layout of an open strip needs to pass.
    pub ceiling: i64,
    /// The layout's items in their order. Then the blocks, and then the landmarks.
    pub objects: Vec<Object>,
    item_count: usize,
    barrier_count: usize,
    pub rule: ClearanceRule,
    pub objective: Objective,
    /// Empty under the height objective.
    pub links: Vec<Link>,
    /// The amount that a link's weight counts.
    pub amount_step: Portion,
    /// The weights are this many times their amounts, which gives the prices of moves a finer grid.
    cost_scale: i128,
    /// By how much a price may be too high.
    price_error: GridCost,
    /// What the legs between ports and the links' terminals cost. They are the same in every layout.
    pub legs_cost: GridCost,
    /// The layout that measures the true cost, where that is not the direct one. Only Auto meets such a problem, and
    /// it runs in this process.
    #[serde(skip)]
    judge: Option<Arc<Layout>>,
    pub spacings: Vec<Spacing>,
    /// What items with a wall side can stand against, as flat rectangles. Empty if there is no such item.
    pub faces: Vec<Rect<i64>>,
    pub walkway: Option<Walkway>,
    /// Only where trips are measured along them.
    pub aisles: Option<Aisles>,
    /// At most this many placed items may leave their home. Those that stay may cross, as pins may.
    pub most_moves: Option<usize>,
    /// What [`Self::has_planning_rules`] says.
    is_plain: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Object {
    /// What it stands for. The floor outside an outline is nothing in the layout.
    pub target: Option<Target>,
    pub role: Role,
    /// The different ways that it fits in the room, the present rotation first.
    pub poses: Vec<Pose>,
    pub pin: Option<[i64; 2]>,
    pub is_placed: bool,
    /// Where it stands now, if it may stay in that rotation. This is exact only under `most_moves`.
    pub home: Option<Spot>,
    /// What it adds to the cost by leaving its home.
    pub price: GridCost,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    Item,
    /// Keeps out envelopes and people.
    Obstacle,
    /// Keeps out envelopes.
    StrictZone,
    /// Keeps out bodies.
    Zone,
    /// Keeps out nothing. It is the centre of an area that a flow names, or an area that a distance rule names.
    Landmark,
}

/// Only what some rule or link reads is filled in, so that poses differ only where it matters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pose {
    pub rotation: Rotation,
    pub footprint: Footprint<i64>,
    /// By [`Terminal`], from the body's corner.
    pub terminals: [[i64; 2]; 4],
    /// For the in and the out point, from that corner too: the points of which a trip must touch one.
    pub handovers: [[Option<[i64; 2]>; 4]; 2],
    pub wall: Option<Side>,
    /// The body lies in it.
    pub inside: Option<Rect<i64>>,
    /// By the sides in [`Side::ALL`].
    pub working: [bool; 4],
    /// By those sides too: where an approach may start, if it needs one.
    pub served: [bool; 4],
    /// And the clearances that may overlap no other item's claims.
    pub claims: [bool; 4],
}

/// A point of an object, from which links are measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Terminal {
    In,
    Out,
    /// Of the box round the places where a walker can hand over, or an aisle can lie, the point nearest to the in point. Every way to that
    /// is as long as one through here.
    DropOff,
    /// The same for the out point.
    PickUp,
}

/// All flows of one haul, from one object's out point to another's in point.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Link {
    pub ends: [usize; 2],
    /// Whether its true length is the distance between its terminals. Otherwise it may be more.
    pub is_direct: bool,
    pub weight: i64,
    /// No layout brings its terminals closer.
    pub least: i64,
}

/// Limits on the gap between two bodies.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Spacing {
    pub ends: [usize; 2],
    pub least: i64,
    pub most: Option<i64>,
}

/// Where an object stands: its body's corner, and an index into its poses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Spot {
    pub at: [i64; 2],
    pub pose: usize,
}

/// All that a search decides.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Plan {
    /// One for each item.
    pub spots: Vec<Spot>,
    /// Those that it lays.
    pub aisles: Vec<Rect<i64>>,
}

impl From<Vec<Spot>> for Plan {
    fn from(spots: Vec<Spot>) -> Self {
        Self { spots, aisles: Vec::new() }
    }
}

impl Plan {
    pub fn arrangement(&self, problem: &Problem) -> Arrangement {
        let aisles = self.aisles.iter().map(|aisle| aisle.map(|steps| problem.length(steps))).collect();
        Arrangement { aisles, ..problem.arrangement(&self.spots) }
    }
}

impl Terminal {
    /// Of the two points that it stands for, the in point is 0 and the out point 1.
    pub fn port(self) -> usize {
        self as usize % 2
    }

    pub fn is_direct(self) -> bool {
        matches!(self, Self::In | Self::Out)
    }

    pub const ALL: [Self; 4] = [Self::In, Self::Out, Self::DropOff, Self::PickUp];
}

impl Link {
    /// The one that each end uses.
    pub fn terminals(&self) -> [Terminal; 2] {
        if self.is_direct { [Terminal::Out, Terminal::In] } else { [Terminal::PickUp, Terminal::DropOff] }
    }

    /// The end that is not `object`.
    pub fn partner(&self, object: usize) -> usize {
        self.ends[usize::from(self.ends[0] == object)]
    }

    pub fn cost_over(&self, distance: i64) -> GridCost {
        GridCost::from(self.weight) * GridCost::from(distance)
    }
}

impl Object {
    /// In its first pose.
    pub fn footprint(&self) -> &Footprint<i64> {
        &self.poses[0].footprint
    }

    pub fn pinned_spot(&self) -> Option<Spot> {
        self.pin.map(|at| Spot { at, pose: 0 })
    }

    /// Of its body.
    pub fn area(&self) -> f64 {
        self.footprint().size.iter().map(|&side| side as f64).product()
    }
}

impl Problem {
    pub fn items(&self) -> &[Object] {
        &self.objects[..self.item_count]
    }

    /// The items and the blocks: all that keeps something out.
    pub fn barriers(&self) -> &[Object] {
        &self.objects[..self.barrier_count]
    }

    /// The items that are not pinned.
    pub fn free(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.item_count).filter(|&item| self.objects[item].pin.is_none())
    }

    /// The pins and the blocks, each with its corner.
    pub fn fixed(&self) -> impl Iterator<Item = (&Object, [i64; 2])> + Clone {
        self.barriers().iter().filter_map(|object| Some((object, object.pin?)))
    }

    pub fn name<'a>(&self, layout: &'a Layout, object: usize) -> &'a str {
        self.objects[object].target.map_or("the wall", |target| layout.name(target))
    }

    pub fn length(&self, steps: i64) -> Length {
        self.step * i128::from(steps)
    }

    pub fn pose(&self, object: usize, spot: Spot) -> &Pose {
        &self.objects[object].poses[spot.pose]
    }

    pub fn footprint(&self, object: usize, spot: Spot) -> &Footprint<i64> {
        &self.pose(object, spot).footprint
    }

    /// The spots to begin with: pins on theirs, and the rest at the origin.
    pub fn blank_spots(&self) -> Vec<Spot> {
        self.items().iter().map(|item| item.pinned_spot().unwrap_or_default()).collect()
    }

    /// Any object's spot, given the items'.
    pub fn spot(&self, object: usize, spots: &[Spot]) -> Spot {
        self.objects[object].pinned_spot().unwrap_or_else(|| spots[object])
    }

    pub fn terminal(&self, object: usize, spot: Spot, terminal: Terminal) -> [i64; 2] {
        AXES.map(|s| spot.at[s] + self.pose(object, spot).terminals[terminal as usize][s])
    }

    pub fn distance(&self, link: &Link, spots: [Spot; 2]) -> i64 {
        let [from, to] = [0, 1].map(|end| self.terminal(link.ends[end], spots[end], link.terminals()[end]));
        AXES.iter().map(|&s| (from[s] - to[s]).abs()).sum()
    }

    pub fn height(&self, spots: &[Spot]) -> i64 {
        let top = |(item, &spot): (usize, &Spot)| self.footprint(item, spot).envelope(spot.at).max[Y];
        spots.iter().enumerate().map(top).max().unwrap_or(0)
    }

    /// The height that the most demanding single item needs.
    pub fn tallest_item(&self) -> i64 {
        let needs = |item: &Object| {
            let top = |pose: &Pose| pose.footprint.envelope(item.pin.unwrap_or(pose.footprint.low)).max[Y];
            item.poses.iter().map(top).min()
        };
        self.items().iter().filter_map(needs).max().unwrap_or(0)
    }

    pub fn placement(&self, item: usize, spot: Spot) -> Placement {
        Placement { item, position: spot.at.map(|steps| self.length(steps)), rotation: self.pose(item, spot).rotation }
    }

    pub fn arrangement(&self, spots: &[Spot]) -> Arrangement {
        spots.iter().enumerate().map(|(item, &spot)| self.placement(item, spot)).collect::<Vec<_>>().into()
    }

    /// `None` unless each item has a placement in one of its poses. What is off the grid is rounded down.
    pub fn plan_of(&self, arrangement: &Arrangement) -> Option<Plan> {
        let steps = |length: Length| length.steps(self.step) as i64;
        let spot = |(item, placement): (&Object, &Placement)| {
            let pose = item.poses.iter().position(|pose| pose.rotation == placement.rotation)?;
            Some(Spot { at: placement.position.map(steps), pose })
        };
        let spots: Vec<Spot> = self.items().iter().zip(&arrangement.placements).map(spot).collect::<Option<_>>()?;
        let aisles = arrangement.aisles.iter().map(|aisle| aisle.map(steps)).collect();
        (spots.len() == self.item_count).then_some(Plan { spots, aisles })
    }

    /// Where the layout's items stand now, rounded down to the grid, which keeps a valid layout valid.
    pub fn homes(&self) -> Option<Plan> {
        let spots = self.items().iter().map(|item| item.pinned_spot().or(item.home)).collect::<Option<_>>()?;
        Some(Plan { spots, aisles: self.aisles.iter().flat_map(|aisles| aisles.laid_now.clone()).collect() })
    }
}
