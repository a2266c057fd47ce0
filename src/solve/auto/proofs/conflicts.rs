//! Looks for a few items whose rules cannot hold even with the room to themselves.

use super::descent::least_cost;
use crate::problem::{GridCost, Problem};
use crate::solve::auto::board::Board;
use crate::solve::auto::turns::Strategy;

const MOST_IN_A_GROUP: usize = 10;
const FIRST_NODES: u64 = 300;
const MOST_NODES: u64 = 100_000;

pub struct Conflicts {
    /// Each with the nodes that it may take. The last is next.
    groups: Vec<(Vec<usize>, u64)>,
}

impl Conflicts {
    /// A group is an item, with those that distance rules join to it, the nearest first.
    pub fn new(problem: &Problem) -> Option<Self> {
        let group_of = |item: usize| {
            let (mut group, mut next) = (vec![item], 0);
            while let Some(&member) = group.get(next) {
                for partner in
                    problem.spacings.iter().filter(|it| it.ends.contains(&member)).map(|it| it.partner(member))
                {
                    if problem.objects[partner].pin.is_none()
                        && !group.contains(&partner)
                        && group.len() < MOST_IN_A_GROUP
                    {
                        group.push(partner);
                    }
                }
                next += 1;
            }
            group.sort_unstable();
            (group, FIRST_NODES)
        };
        let mut groups: Vec<_> = problem.free().filter(|_| problem.has_planning_rules()).map(group_of).collect();
        groups.sort_by(|a, b| (a.0.len(), &a.0).cmp(&(b.0.len(), &b.0)));
        groups.dedup();
        (!groups.is_empty()).then_some(Self { groups })
    }
}

impl Strategy for Conflicts {
    fn step(&mut self, board: &Board<'_>) -> f64 {
        let Some((group, allowed)) = self.groups.pop().filter(|_| board.cost().is_none()) else { return 0.0 };
        let mut nodes = allowed;
        if least_cost(&board.problem.part(&group), GridCost::MAX - 1, &mut nodes, board.stop) == GridCost::MAX {
            board.refute();
        } else if nodes == 0 && allowed < MOST_NODES {
            self.groups.insert(0, (group, 4 * allowed));
        }
        board.count_nodes(allowed - nodes);
        0.5
    }
}
