//! Packings that are the same but for names or mirroring, of which the exact searches need try only one.

use crate::layout::AXES;
use crate::problem::{ClearanceRule, Problem};

/// The free items.
pub fn largest_first(problem: &Problem) -> Vec<usize> {
    let bulk = |item: usize| {
        let footprint = problem.objects[item].footprint();
        AXES.map(|s| (footprint.size[s] + footprint.extent(s)) as f64).iter().product::<f64>()
    };
    let mut free: Vec<usize> = problem.free().collect();
    free.sort_by(|&a, &b| bulk(b).total_cmp(&bulk(a)));
    free
}

/// Twins can swap places, so the earlier may be taken to be no higher.
pub fn are_twins(problem: &Problem, a: usize, b: usize) -> bool {
    // Poses that differ only for a flow or a rule share a footprint, so counting them says nothing.
    let can_mimic = |item: usize, other: usize| {
        let [own, others] = [item, other].map(|it| &problem.objects[it].poses);
        others.iter().all(|wanted| own.iter().any(|pose| pose.footprint == wanted.footprint))
    };
    can_mimic(a, b) && can_mimic(b, a)
}

/// If mirroring a layout keeps it valid: two large items without twins. The first may be taken to follow
/// the second on neither axis.
pub fn mirror_pair(problem: &Problem, free: &[usize]) -> Option<[usize; 2]> {
    let mut footprints = problem.items().iter().flat_map(|item| &item.poses).map(|pose| pose.footprint);
    let nothing_fixed = problem.fixed().next().is_none();
    let even =
        footprints.all(|it| it.low == it.high && (problem.rule == ClearanceRule::Separation || it.low == [0; 2]));
    let unique = |&item: &usize| free.iter().filter(|&&other| are_twins(problem, item, other)).count() == 1;
    let mut largest = free.iter().copied().take(30).filter(unique);
    (nothing_fixed && even).then(|| Some([largest.next()?, largest.next()?]))?
}
