//! Conflict analysis: from a broken row to a few binaries that cannot hold together, and their propagation.

use super::domain::{Domain, NEVER, Reason, Signed, SignedRow, TOLERANCE};
use std::collections::BTreeMap;

/// Watches are not kept exact when the search jumps about the tree, so the newest nogoods are simply looked at again.
const RECENT: usize = 24;
const MOST_KEPT: usize = 8000;
const ACTIVITY_GROWTH: f64 = 1.02;

pub struct Nogoods {
    /// The first two literals of each are watched.
    all: Vec<Vec<Signed>>,
    watching: Vec<Vec<u32>>,
    /// How much each literal has figured in recent conflicts.
    pub activity: Vec<f64>,
    bump: f64,
    /// The highest level at which the newest nogood fixes a binary.
    pub asserting_level: usize,
}

/// Places on the trail, each with the value that its bound must have reached.
type Causes = BTreeMap<u32, f64>;

impl Nogoods {
    pub fn new(signed_count: usize) -> Self {
        Self {
            all: Vec::new(),
            watching: vec![Vec::new(); signed_count],
            activity: vec![0.0; signed_count],
            bump: 1.0,
            asserting_level: 0,
        }
    }

    fn add(&mut self, literals: Vec<Signed>) {
        literals.iter().take(2).for_each(|&literal| self.watching[literal].push(self.all.len() as u32));
        self.all.push(literals);
    }

    fn age(&mut self) {
        self.bump *= ACTIVITY_GROWTH;
        if self.bump > 1e50 {
            self.activity.iter_mut().for_each(|activity| *activity /= self.bump);
            self.bump = 1.0;
        }
    }
}

impl Domain {
    /// When there are too many nogoods, returns to the root and keeps the shorter half.
    pub fn forget(&mut self) {
        if self.nogoods.all.len() > MOST_KEPT {
            self.backtrack(0);
            let mut all = std::mem::take(&mut self.nogoods.all);
            all.retain(|nogood| !nogood.iter().any(|&literal| self.holds(literal ^ 1)));
            all.reverse();
            all.sort_by_key(Vec::len);
            all.truncate(MOST_KEPT / 2);
            self.nogoods.watching.iter_mut().for_each(Vec::clear);
            for mut nogood in all.into_iter().rev() {
                nogood.sort_by_key(|&literal| self.holds(literal));
                self.nogoods.add(nogood);
            }
        }
    }

    pub(super) fn revisit_recent_nogoods(&mut self) -> bool {
        let count = self.nogoods.all.len();
        (count.saturating_sub(RECENT)..count).rev().all(|index| {
            let mut open = self.nogoods.all[index].iter().copied().filter(|&literal| !self.holds(literal));
            match (open.next(), open.next()) {
                (last, None) => self.enforce(index as u32, last),
                _ => true,
            }
        })
    }

    /// All of a nogood's literals hold, except perhaps `last`.
    fn enforce(&mut self, index: u32, last: Option<Signed>) -> bool {
        match last.filter(|&last| !self.holds(last)) {
            Some(last) if self.holds(last ^ 1) => {}
            Some(last) => self.set(last ^ 1, Reason::Nogood(index)),
            None => {
                let mut causes = Causes::new();
                self.nogoods.all[index as usize]
                    .iter()
                    .for_each(|&literal| self.blame(literal, self.lower[literal], &mut causes));
                self.learn(causes);
                return false;
            }
        }
        true
    }

    pub(super) fn propagate_nogoods(&mut self, literal: Signed) -> bool {
        let mut place = 0;
        while let Some(&index) = self.nogoods.watching[literal].get(place) {
            self.work += 1;
            let nogood = &self.nogoods.all[index as usize];
            let own = usize::from(nogood[0] != literal);
            let other = nogood.get(1 - own).copied();
            if other.is_some_and(|other| self.holds(other ^ 1)) {
                place += 1;
            } else if let Some(fresh) = (2..nogood.len()).find(|&at| !self.holds(nogood[at])) {
                self.nogoods.watching[nogood[fresh]].push(index);
                self.nogoods.watching[literal].swap_remove(place);
                self.nogoods.all[index as usize].swap(own, fresh);
            } else if self.enforce(index, other) {
                place += 1;
            } else {
                return false;
            }
        }
        true
    }

    /// The row must be valid at every node, and broken by the present bounds.
    pub fn learn_from_row(&mut self, row: &SignedRow) {
        let mut causes = Causes::new();
        self.explain(row, None, NEVER, row.rhs + TOLERANCE, &mut causes);
        self.learn(causes);
    }

    fn bound_before(&self, signed: Signed, place: u32) -> f64 {
        let (mut value, mut at) = (self.lower[signed], self.latest[signed]);
        while at != NEVER && at >= place {
            (value, at) = (self.trail[at as usize].before, self.trail[at as usize].previous);
        }
        value
    }

    /// Records the first change that brought a bound to `needed`.
    fn blame(&self, signed: Signed, needed: f64, causes: &mut Causes) {
        if self.root[signed] < needed {
            let mut at = self.latest[signed];
            while self.trail[at as usize].before >= needed {
                at = self.trail[at as usize].previous;
            }
            causes.entry(at).and_modify(|other| *other = other.max(needed)).or_insert(needed);
        }
    }

    /// Blames as little as will lift the row's terms, but for `except`, to `needed` before a place on the trail.
    fn explain(&self, row: &SignedRow, except: Option<Signed>, place: u32, needed: f64, causes: &mut Causes) {
        let mut spare = -needed;
        let mut raised = Vec::new();
        for &(signed, weight) in row.terms.iter().filter(|term| Some(term.0) != except) {
            let value = self.bound_before(signed, place);
            spare += weight * value;
            if value > self.root[signed] {
                raised.push((weight * (value - self.root[signed]), signed, weight, value));
            }
        }
        raised.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for (contribution, signed, weight, value) in raised {
            if contribution <= spare {
                spare -= contribution;
            } else if self.shared.binary[signed / 2] {
                self.blame(signed, value, causes);
            } else {
                self.blame(signed, value - std::mem::take(&mut spare).max(0.0) / weight, causes);
            }
        }
    }

    /// Resolves the causes back to binaries, of which only one is from the last level.
    fn learn(&mut self, mut causes: Causes) {
        let mut nogood = Vec::new();
        self.nogoods.asserting_level = 0;
        while let Some((place, needed)) = causes.pop_last() {
            let (signed, level, reason) = (
                self.trail[place as usize].signed,
                self.trail[place as usize].level,
                self.trail[place as usize].reason,
            );
            let binary = self.shared.binary[signed / 2];
            if binary {
                self.nogoods.activity[signed] += self.nogoods.bump;
            }
            let alone_on_level =
                causes.last_key_value().is_none_or(|(&next, _)| self.trail[next as usize].level < level);
            match reason {
                Reason::Row(index) if !binary || (nogood.is_empty() && !alone_on_level) => {
                    let row = &self.shared.rows[index as usize];
                    let weight = row.terms.iter().find(|term| term.0 == signed ^ 1).map_or(0.0, |term| term.1);
                    let others_reach =
                        row.rhs + if binary { weight * (needed - 1.0) + TOLERANCE } else { weight * needed };
                    self.explain(row, Some(signed ^ 1), place, others_reach, &mut causes);
                }
                Reason::Nogood(index) if nogood.is_empty() && !alone_on_level => {
                    let others = self.nogoods.all[index as usize].iter().filter(|&&literal| literal != signed ^ 1);
                    others.for_each(|&literal| self.blame(literal, self.lower[literal], &mut causes));
                }
                _ => {
                    if nogood.len() == 1 {
                        self.nogoods.asserting_level = level as usize;
                    }
                    nogood.push(signed);
                }
            }
        }
        self.exhausted |= nogood.is_empty();
        self.nogoods.add(nogood);
        self.nogoods.age();
    }
}
