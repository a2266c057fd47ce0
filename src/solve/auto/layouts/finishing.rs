//! Finishes a plan as a person would, for less than a hundredth of its transport: the free floor is gathered, like
//! machines face one way, fronts or backs line up, and slivers close. Along aisles the rows are given, so only
//! slivers close, and the laid aisles are cut to length.

use super::aisles::end_lanes;
use super::floor::{Floor, Passages};
use super::moves::Mover;
use super::pulls::Pulls;
use crate::layout::geometry::rect_set::largest_free;
use crate::layout::{AXES, Layout, Rect, Side, X, Y};
use crate::problem::{Network, Plan, Problem, Role, Spot};
use std::time::Duration;

/// Of the transport, for all changes together.
pub const MOST_EXTRA: f64 = 0.01;
/// One change may use this much of that, or more in a small room.
const LEAST_SHARE: f64 = 0.12;
/// How many items give way round each that is lined up.
const LOOSENED: usize = 24;
/// How many items may be moved to enlarge the free floor by one step.
const MOST_CLEARED: usize = 2;

/// `item`'s corner lies exactly `lead` past that of `other`, or of the room, along an axis.
#[derive(Clone, Copy)]
struct Alignment {
    item: usize,
    other: Option<usize>,
    axis: usize,
    lead: i64,
}

struct Finishing<'a> {
    mover: Mover<'a>,
    /// For the excess in the end, and for what one change may add.
    limit: f64,
    step: f64,
    /// In the floor's work.
    budget: usize,
    kept: Vec<Alignment>,
    /// The largest free rectangle.
    gathered: Rect<i64>,
}

/// `extra` is the share of the transport that it may add. `time` is reckoned in work, so that a result repeats.
/// `None` if there is nothing to finish.
pub fn finished(problem: &Problem, plan: &Plan, layout: &Layout, extra: f64, time: Duration) -> Option<Plan> {
    if !problem.has_detours() && plan.aisles.is_empty() {
        return None;
    }
    let mut floor = Floor::with_detours(problem);
    floor.load(plan);
    // A finish is not worth one more move.
    floor.most_moves = floor.most_moves.map(|_| floor.moves);
    // The rest is a margin for the error in the floor's estimate.
    let extra = 0.9 * extra * (problem.plain_bound() as f64 + floor.excess);
    let mut finishing = Finishing {
        limit: floor.excess + extra,
        step: extra * LEAST_SHARE.max(3.0 / floor.free.len().max(3) as f64),
        budget: time.as_nanos() as usize,
        kept: Vec::new(),
        gathered: Rect::default(),
        mover: Mover::new(floor, 0),
    };
    if problem.aisles.is_none() {
        finishing.gather_free_floor();
        finishing.face_alike(&layout.kinds());
        finishing.line_up();
    }
    if problem.has_detours() {
        finishing.close_slivers();
    }
    end_lanes(&mut finishing.mover.floor);
    finishing.mover.floor.plan()
}

/// The side from which a pose is worked, if there is just one.
fn front(problem: &Problem, item: usize, pose: usize) -> Option<Side> {
    let working = problem.objects[item].poses[pose].working;
    let mut sides = Side::ALL.into_iter().zip(working).filter(|&(_, works)| works);
    sides.next().filter(|_| sides.next().is_none()).map(|(side, _)| side)
}

impl Finishing<'_> {
    fn spot(&self, object: usize) -> Spot {
        self.mover.floor.spot(object).unwrap_or_default()
    }

    /// Keeps a change if it leaves a valid plan that is cheap enough. `change` is given the greatest excess, and returns
    /// whether it left all items on legal spots.
    fn attempt(&mut self, change: impl FnOnce(&mut Mover<'_>, f64) -> bool) -> bool {
        let mark = self.mover.floor.mark();
        let limit = self.limit.min(mark.excess + self.step);
        let is_made = self.mover.floor.work < self.budget && change(&mut self.mover, limit);
        let floor = &mut self.mover.floor;
        let is_kept = is_made && !floor.moves_too_many() && floor.settle(limit) && floor.cut_off().is_empty();
        if is_kept {
            floor.commit();
        } else {
            floor.undo_to(mark);
        }
        is_kept
    }

    /// What the free floor ends at. A column does not spoil it.
    fn edges_of_free_floor(&self, without: &[usize]) -> Vec<Rect<i64>> {
        let barriers = self.mover.floor.problem.barriers().iter().enumerate();
        let edges =
            barriers.filter(|(index, it)| (it.role == Role::Item || it.target.is_none()) && !without.contains(index));
        edges.map(|(index, object)| object.envelope(self.spot(index))).collect()
    }

    /// Enlarges the largest free rectangle, by moving the few items that it ends at.
    fn gather_free_floor(&mut self) {
        let problem = self.mover.floor.problem;
        let room = Rect::at([0; 2], [problem.width, problem.ceiling]);
        let area = |rect: &Rect<i64>| rect.size()[X] as f64 * rect.size()[Y] as f64;
        // The other steps are seen more, so this one may have a third of the time and of the cost.
        let [limit, budget] = [self.limit, self.budget as f64];
        self.limit -= (limit - self.mover.floor.excess) * 2.0 / 3.0;
        self.budget /= 3;
        let mut grows = true;
        while grows {
            self.gathered = largest_free(room, &self.edges_of_free_floor(&[]), area);
            grows = Side::ALL.into_iter().any(|side| {
                let edge = side.of(&self.gathered);
                let is_in_the_way = |&item: &usize| {
                    let envelope = problem.objects[item].envelope(self.spot(item));
                    envelope.overlaps_along(&edge, 1 - side.axis) && envelope.contact(&edge).is_some()
                };
                let cleared: Vec<usize> = problem.free().filter(is_in_the_way).collect();
                if !(1..=MOST_CLEARED).contains(&cleared.len()) {
                    return false;
                }
                let wanted = largest_free(room, &self.edges_of_free_floor(&cleared), area);
                self.mover.floor.work += 100 * problem.barriers().len().pow(2);
                area(&wanted) > area(&self.gathered)
                    && self.attempt(|mover, limit| clear(mover, &cleared, wanted, limit))
            });
        }
        self.limit = limit;
        self.budget = budget as usize;
    }

    /// Turns an item the way that more of its kind face, where it can stay about where it is.
    fn face_alike(&mut self, kinds: &[usize]) {
        let problem = self.mover.floor.problem;
        for item in problem.free() {
            let facing = |side: Option<Side>| {
                let alike = (0..kinds.len()).filter(|&other| other != item && kinds[other] == kinds[item]);
                alike.filter(|&other| front(problem, other, self.spot(other).pose) == side).count()
            };
            let now = self.spot(item);
            let company = |pose: usize| facing(front(problem, item, pose));
            let mut poses: Vec<usize> = (0..problem.objects[item].poses.len()).collect();
            poses.retain(|&pose| company(pose) > company(now.pose));
            poses.sort_by_key(|&pose| std::cmp::Reverse(company(pose)));
            let gathered = self.gathered;
            poses.into_iter().any(|pose| self.attempt(|mover, _| turn(&mut mover.floor, item, pose, gathered)));
        }
    }

    /// Neighbours in a row get one line for their fronts, or else for their backs. The nearest to that come first.
    fn line_up(&mut self) {
        let problem = self.mover.floor.problem;
        let mut wishes = Vec::new();
        for item in 0..problem.items().len() {
            let Some(side) = front(problem, item, self.spot(item).pose) else { continue };
            let Some((other, gap)) = self.neighbour(item, Side { axis: 1 - side.axis, high: true }) else { continue };
            let [own, others] = [item, other].map(|it| self.mover.floor.body(it));
            let is_in_row = problem.objects[other].role == Role::Item
                && front(problem, other, self.spot(other).pose).is_some_and(|it| it.axis == side.axis)
                && gap <= own.size()[1 - side.axis] + others.size()[1 - side.axis];
            if is_in_row {
                let level = |side: Side| {
                    let lead = side.edge(&others) - others.min[side.axis] - (side.edge(&own) - own.min[side.axis]);
                    Alignment { item, other: Some(other), axis: side.axis, lead }
                };
                wishes.push([side, side.opposite()].map(level));
            }
        }
        wishes.sort_by_key(|[fronts, _]| self.shortfall(fronts));
        for choices in wishes {
            choices.into_iter().any(|alignment| self.align(alignment));
        }
    }

    /// A sliver is spare floor between two things, or to a wall, that is too narrow to walk through.
    fn close_slivers(&mut self) {
        let problem = self.mover.floor.problem;
        let width = problem.walkway.as_ref().map_or(0, |walkway| walkway.width);
        for (item, side) in problem.free().flat_map(|item| Side::ALL.map(|side| (item, side))) {
            let (own, axis) = (problem.footprint(item, self.spot(item)), side.axis);
            let (alignment, gap) = match self.neighbour(item, side) {
                Some((other, gap)) => {
                    let others = problem.footprint(other, self.spot(other));
                    let lead = if side.high { -own.lead(others, axis) } else { others.lead(own, axis) };
                    (Alignment { item, other: Some(other), axis, lead }, gap)
                }
                None => {
                    let lead = side.edge(&problem.corner_range(own, problem.ceiling));
                    let wall = Alignment { item, other: None, axis, lead };
                    (wall, self.shortfall(&wall) + side.clearance(own))
                }
            };
            if gap < width && self.shortfall(&alignment) > 0 {
                self.align(alignment);
            }
        }
    }

    /// The solid thing that an item's body would meet first if it slid towards a side, and how soon.
    fn neighbour(&self, item: usize, Side { axis, high }: Side) -> Option<(usize, i64)> {
        let floor = &self.mover.floor;
        let own = floor.body(item);
        let abreast = floor.problem.solids().filter(|&other| floor.body(other).overlaps_along(&own, 1 - axis));
        let gap =
            |other: Rect<i64>| if high { other.min[axis] - own.max[axis] } else { own.min[axis] - other.max[axis] };
        abreast.map(|other| (other, gap(floor.body(other)))).filter(|&(_, gap)| gap >= 0).min_by_key(|&(_, gap)| gap)
    }

    fn shortfall(&self, &Alignment { item, other, axis, lead }: &Alignment) -> i64 {
        (self.spot(item).at[axis] - other.map_or(0, |other| self.spot(other).at[axis]) - lead).abs()
    }

    /// Moves the items round about to their cheapest positions under this alignment and all that are kept.
    fn align(&mut self, alignment: Alignment) -> bool {
        let is_met = self.shortfall(&alignment) == 0;
        let centre = self.spot(alignment.item).at;
        let mut all = std::mem::take(&mut self.kept);
        all.push(alignment);
        let hold = |network: &mut Network<'_>| {
            all.iter().for_each(|it| network.confine(it.item, it.other, it.axis, [it.lead; 2]));
        };
        let is_kept = is_met
            || [1.0, 0.0].into_iter().any(|kept_share| {
                self.attempt(|mover, _| {
                    mover.choose_nearest(centre, LOOSENED);
                    mover.polish_lifted(kept_share, hold)
                })
            });
        all.truncate(all.len() - usize::from(!is_kept));
        self.kept = all;
        is_kept
    }
}

/// Puts each item on its cheapest spot outside a rectangle.
fn clear(mover: &mut Mover<'_>, items: &[usize], wanted: Rect<i64>, limit: f64) -> bool {
    let origins: Vec<Spot> = items.iter().filter_map(|&item| mover.floor.spot(item)).collect();
    items.iter().for_each(|&item| mover.floor.set(item, None));
    mover.floor.reserved = Some(wanted);
    let is_clear = items.iter().zip(origins).all(|(&item, origin)| {
        let spot = mover.cheapest_spot(item, origin, limit - mover.floor.excess);
        mover.floor.set(item, spot);
        spot.is_some_and(|spot| !mover.floor.problem.objects[item].envelope(spot).overlaps(&wanted))
    });
    mover.floor.reserved = None;
    is_clear
}

/// Gives an item another pose, within its own size of where it stands, and off the `gathered` floor.
fn turn(floor: &mut Floor<'_>, item: usize, pose: usize, gathered: Rect<i64>) -> bool {
    let body = floor.body(item);
    let size = floor.problem.objects[item].poses[pose].footprint.size;
    let mut pulls = Pulls::default();
    pulls.add(AXES.map(|s| (body.min[s] + body.max[s] - size[s]) as f64 / 2.0), [1.0; 2]);
    pulls.balance();
    floor.set(item, None);
    floor.reserved = Some(gathered);
    let found = floor.cheapest(item, pose, &pulls, size[X].max(size[Y]) as f64, Passages::NONE);
    floor.reserved = None;
    floor.set(item, found.map(|(spot, _)| spot));
    found.is_some()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::{Length, check};
    use crate::solve::{Method, Settings};
    use crate::testing::document;

    #[test]
    fn a_ragged_row_is_lined_up_closed_and_turned_alike_and_a_stray_joins_it() {
        let item = |name: &str, [x, y]: [f64; 2], rotation: u16| {
            format!(
                r#"{{"name": "{name}", "width": 2, "height": 2, "clearance": {{"bottom": 1}}, "x": {x}, "y": {y},
                "rotation": {rotation}, "rotations": [0, 90, 180, 270]}}"#
            )
        };
        let row = [("Mill 1", [2.0, 3.0], 0), ("Mill 2", [4.3, 3.2], 0), ("Mill 3", [7.5, 3.1], 90)];
        let items: Vec<String> =
            row.into_iter().chain([("Mill 4", [14.0, 12.0], 0)]).map(|(a, b, c)| item(a, b, c)).collect();
        let layout = document(&format!(
            r#""measure": "walked", "room": {{"width": 30, "height": 20, "walkway": 1}}, "items": [{}],
            "doors": [{{"name": "In", "x": 0, "y": 0, "width": 1, "height": 2}},
                      {{"name": "Out", "x": 29, "y": 0, "width": 1, "height": 2}}],
            "flows": [{{"from": "In", "to": "Out", "amount": 1000}}, {{"from": "In", "to": "Mill 1", "amount": 1}},
                      {{"from": "Mill 2", "to": "Mill 3", "amount": 1}}, {{"from": "Mill 4", "to": "Mill 3", "amount": 1}}]"#,
            items.join(",")
        ));
        let problem = Problem::new(&layout, Settings::new(Method::Auto).demands(&layout)).unwrap();
        let plan = finished(&problem, &problem.homes().unwrap(), &layout, MOST_EXTRA, Duration::from_secs(1)).unwrap();
        let plan = layout.arranged(&plan.arrangement(&problem));
        let [before, after] = [&layout, &plan].map(check);
        assert!(after.is_valid() && after.cost.unwrap().ratio(before.cost.unwrap()) < 1.0 + MOST_EXTRA);
        assert!(plan.items.iter().all(|item| item.rotation == plan.items[0].rotation));
        assert!(after.height < before.height / 2, "the free floor is in one piece");
        let bodies: Vec<Rect> = plan.items.iter().filter_map(|item| item.body()).collect();
        for (first, second) in bodies.iter().flat_map(|first| bodies.iter().map(move |second| (first, second))) {
            let gap = first.gap(second);
            if first.overlaps_along(second, Y) && gap < Length::METRE {
                assert_eq!((first.min[Y], gap), (second.min[Y], Length::ZERO));
            }
        }
    }
}
