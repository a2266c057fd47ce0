//! What must change before people can get to an item that is cut off, or a flow has a way.
//!
//! Follow the corner of the walkway's square. Along an axis it is held from below by far faces of solids, the wall,
//! and the ranges in which it touches a door's middle or a point of an item; likewise from above. A route is a chain of
//! boxes made of such limits, and a box exists if none of its lower limits is above one of its upper limits. So a
//! layout in which no pair of limits has newly come into order has no new route: some such pair must.

use crate::layout::geometry::reach::Reach;
use crate::layout::{AXES, Rect};
use crate::problem::{Network, Problem};

/// The follower's corner is at least `lead` past the leader's. `None` is the room's corner.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Order {
    pub leader: Option<usize>,
    pub follower: Option<usize>,
    pub axis: usize,
    pub lead: i64,
}

/// A lower and an upper limit on each axis, as they are now, and the loose item that they move with.
struct Limits {
    owner: Option<usize>,
    lower: [i64; 2],
    upper: [i64; 2],
}

/// `None` if every need is met. Otherwise every layout that meets the first keeps one of these orders, the nearest first.
pub fn openings(problem: &Problem, network: &Network<'_>, reach: &mut Reach<i64>) -> Option<Vec<Order>> {
    let walkway = problem.walkway.as_ref()?;
    let (doors, missed) = problem.first_blocked(reach, |object| network.spot(object))?;
    let need = missed[0];
    let side = walkway.width;

    // Fewer solids only give more routes, so those that cut it off by themselves are enough to look at.
    let standing = |solid: usize| Some((solid, problem.body(solid, network.spot(solid)?)));
    let mut blockers: Vec<(usize, Rect<i64>)> = problem.solids().filter_map(standing).collect();
    for place in (0..blockers.len()).rev() {
        let spared = blockers.remove(place);
        problem.survey(reach, blockers.iter().map(|&(_, body)| body), doors);
        if problem.meets(reach, need, |object| network.spot(object)) {
            blockers.insert(place, spared);
        }
    }

    let owner = |object: usize| network.is_loose(object).then_some(object);
    // A middle may lie between two steps. The square touches it only from the steps that reach past it.
    let touching = |owner: Option<usize>, doubled: [i64; 2]| Limits {
        owner,
        lower: doubled.map(|twice| (twice + 1).div_euclid(2) - side),
        upper: doubled.map(|twice| twice.div_euclid(2)),
    };
    let walls = Limits { owner: None, lower: [0; 2], upper: [problem.width - side, problem.walking_ceiling() - side] };
    let solids = blockers.iter().map(|(it, body)| Limits {
        owner: owner(*it),
        lower: body.max,
        upper: body.min.map(|at| at - side),
    });
    let points = problem.points_of(need, |object| network.spot(object).unwrap_or_default());
    let limits: Vec<Limits> = (solids.chain([walls]))
        .chain(doors.iter().map(|&start| touching(None, start)))
        .chain(points.into_iter().map(|(object, point)| touching(owner(object), point)))
        .collect();

    let mut openings = Vec::new();
    for (below, above) in
        limits.iter().flat_map(|a| limits.iter().map(move |b| (a, b))).filter(|(a, b)| a.owner != b.owner)
    {
        for axis in AXES.into_iter().filter(|&s| below.lower[s] > above.upper[s]) {
            let corner = |owner: Option<usize>| owner.and_then(|it| network.spot(it)).map_or(0, |spot| spot.at[axis]);
            let lacking = below.lower[axis] - above.upper[axis];
            let lead = corner(above.owner) - corner(below.owner) + lacking;
            openings.push((lacking, Order { leader: below.owner, follower: above.owner, axis, lead }));
        }
    }
    // Of the orders between the same two objects, the others imply the nearest.
    openings.sort_unstable_by_key(|&(_, order)| order);
    openings.dedup_by_key(|(_, order)| (order.leader, order.follower, order.axis));
    openings.sort_unstable();
    Some(openings.into_iter().map(|(_, order)| order).collect())
}
