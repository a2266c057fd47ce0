//! Exact coordinates from precedence choices, by longest paths.

use super::{Problem, Spot};
use crate::layout::{AXES, X};

/// `follower` stands at least `lead` past `leader` along `axis`, corner to corner.
#[derive(Clone, Copy, Debug)]
pub struct Precedence {
    pub leader: usize,
    pub follower: usize,
    pub axis: usize,
    pub lead: i64,
}

impl Problem {
    /// Pushes every item, in its first pose, as far left and down as the choices allow.
    /// `None` if they form a cycle, move something fixed or pass the right wall.
    pub(super) fn compact(&self, choices: &[Precedence]) -> Option<Vec<Spot>> {
        let lowest = self.objects.iter().map(|it| (it.pin.unwrap_or(it.footprint().low), it.pin.is_some()));
        let (mut at, fixed): (Vec<[i64; 2]>, Vec<bool>) = lowest.unzip();
        for axis in AXES {
            let mut followers = vec![Vec::new(); at.len()];
            let mut waiting = vec![0usize; at.len()];
            for choice in choices.iter().filter(|choice| choice.axis == axis) {
                followers[choice.leader].push(choice);
                waiting[choice.follower] += 1;
            }
            let mut ready: Vec<usize> = (0..at.len()).filter(|&object| waiting[object] == 0).collect();
            while let Some(leader) = ready.pop() {
                for &&Precedence { follower, lead, .. } in &followers[leader] {
                    let least = at[leader][axis] + lead;
                    if least > at[follower][axis] {
                        if fixed[follower] {
                            return None;
                        }
                        at[follower][axis] = least;
                    }
                    waiting[follower] -= 1;
                    if waiting[follower] == 0 {
                        ready.push(follower);
                    }
                }
            }
            if waiting.iter().any(|&count| count > 0) {
                return None;
            }
        }
        let spots = self.items().iter().zip(at);
        spots
            .map(|(item, at)| (item.footprint().envelope(at).max[X] <= self.width).then_some(Spot { at, pose: 0 }))
            .collect()
    }
}
