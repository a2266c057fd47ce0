//! Which items move, when only a few may: every set of them that could bring the cost under a cutoff.
//!
//! Moving an item saves at most what its links cost beyond their least, which bounds a set before anything is placed.

use crate::layout::Rect;
use crate::problem::{ClearanceRule, GridCost, Problem, Spot};

/// Some movers, and where among the candidates the next one may be taken from.
struct Choice {
    movers: Vec<usize>,
    next: usize,
    /// The cost at home, less all that the movers can save.
    cost: GridCost,
    moves_left: usize,
}

pub struct Movers {
    /// The items that may stay, with what moving each can save beyond its price, the most first.
    candidates: Vec<(usize, GridCost)>,
    /// Pairs that cannot both stay.
    clashes: Vec<[usize; 2]>,
    open: Vec<Choice>,
    /// The least bound of all that a cutoff has ended.
    pub least_cut: GridCost,
}

impl Movers {
    /// Without a limit on moves, the one set is all free items.
    pub fn new(problem: &Problem) -> Self {
        let may_stay = |item: usize| problem.most_moves.is_some() && is_legal_at_home(problem, item);
        let (stayers, movers): (Vec<usize>, Vec<usize>) = problem.free().partition(|&item| may_stay(item));
        let home = |object: usize| problem.objects[object].pinned_spot().or(problem.objects[object].home);
        let (mut cost, mut savings) = (problem.plain_bound(), vec![0; problem.objects.len()]);
        for link in problem.links.iter().filter(|link| !link.ends.iter().any(|end| movers.contains(end))) {
            let spots = link.ends.map(|end| home(end).unwrap_or_default());
            let excess = link.cost_over(problem.distance(link, spots) - link.least).max(0);
            cost += excess;
            link.ends.into_iter().for_each(|end| savings[end] += excess);
        }
        let mut candidates: Vec<(usize, GridCost)> =
            stayers.iter().map(|&item| (item, savings[item] - problem.least_price(item))).collect();
        cost += movers.iter().map(|&item| problem.least_price(item)).sum::<GridCost>();
        candidates.sort_by_key(|&(_, saving)| -saving);
        let pairs = stayers.iter().flat_map(|&a| stayers.iter().filter(move |&&b| a < b).map(move |&b| [a, b]));
        let clashes = pairs.filter(|&[a, b]| clash(problem, a, b, home(b).unwrap_or_default())).collect();
        let forced = movers.iter().filter(|&&item| problem.objects[item].is_placed).count();
        let moves_left = problem.most_moves.map_or(Some(0), |most| most.checked_sub(forced));
        let root = moves_left.map(|moves_left| Choice { movers, next: 0, cost, moves_left });
        Self { candidates, clashes, open: Vec::from_iter(root), least_cut: GridCost::MAX }
    }

    fn bound_of(&self, choice: &Choice) -> GridCost {
        choice.cost
            - self.candidates[choice.next..]
                .iter()
                .take(choice.moves_left)
                .map(|&(_, saving)| saving.max(0))
                .sum::<GridCost>()
    }

    /// On every set that is still to come.
    pub fn bound(&self) -> GridCost {
        self.open.iter().map(|choice| self.bound_of(choice)).fold(self.least_cut, GridCost::min)
    }

    pub fn is_done(&self) -> bool {
        self.open.is_empty()
    }

    /// Decides one more item, and returns a set of movers if that completes one.
    pub fn advance(&mut self, cutoff: GridCost) -> Option<Vec<usize>> {
        let mut choice = self.open.pop()?;
        let bound = self.bound_of(&choice);
        if bound > cutoff {
            self.least_cut = self.least_cut.min(bound);
            return None;
        }
        let Some(&(item, saving)) = self.candidates.get(choice.next).filter(|_| choice.moves_left > 0) else {
            let is_mended = |pair: &[usize; 2]| pair.iter().any(|item| choice.movers.contains(item));
            return self.clashes.iter().all(is_mended).then_some(choice.movers);
        };
        choice.next += 1;
        let movers = choice.movers.iter().copied().chain([item]).collect();
        let moved = Choice { movers, cost: choice.cost - saving, moves_left: choice.moves_left - 1, ..choice };
        self.open.extend([choice, moved]);
        None
    }
}

fn is_legal_at_home(problem: &Problem, item: usize) -> bool {
    let Some(home) = problem.objects[item].home else { return false };
    let pose = problem.pose(item, home);
    let mut stands = problem.stands(pose, problem.corner_range(&pose.footprint, problem.ceiling));
    let mut fixed = problem.objects.iter().enumerate().filter_map(|(other, it)| Some((other, it.pinned_spot()?)));
    stands.any(|stand| stand.holds(&Rect::point(home.at)))
        && !fixed.any(|(other, spot)| clash(problem, item, other, spot))
}

/// Whether an item at home breaks a rule with another object that stays. Their clearances may cross.
fn clash(problem: &Problem, item: usize, other: usize, spot: Spot) -> bool {
    let (home, mut collides) = (problem.objects[item].home.unwrap_or_default(), false);
    let pose = problem.pose(item, home);
    problem.objects[other]
        .closes(spot, pose, ClearanceRule::Occlusion, &mut |region| collides |= region.surrounds(home.at));
    let mut spacings = problem.spacings.iter().filter(|it| it.ends.contains(&item) && it.ends.contains(&other));
    collides || spacings.any(|spacing| !spacing.allows([problem.body(item, home), problem.body(other, spot)]))
}
