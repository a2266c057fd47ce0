//! The solver's nogoods: how they are learned from conflicts, watched and forgotten.
//! Two atoms of each are watched (Moskewicz et al., 2001), and those of a low LBD are kept (Audemard and Simon, 2009).

use super::differences::{Atom, Reason, Signed, Solver};

const NOT_NEEDED: i64 = i64::MIN;
const ACTIVITY_GROWTH: f64 = 1.005;
/// How far back the causes of an atom are followed to see whether a nogood can do without it.
const SHORTENING_DEPTH: u32 = 3;

struct Nogood {
    /// The first two are watched.
    atoms: Vec<Atom>,
    /// The literal block distance: how many levels it spanned when it was learned; zero for the model's own.
    lbd: u32,
    last_used: u64,
}

#[derive(Clone, Copy)]
struct Watch {
    value: i64,
    /// While this atom holds, the nogood is satisfied and need not be read.
    blocker_value: i64,
    blocker: Signed,
    nogood: u32,
}

/// An atom, and the place on the trail where it came to hold.
#[derive(Clone, Copy)]
struct Traced {
    atom: Atom,
    place: usize,
}

/// A signed variable's atom in the new nogood.
#[derive(Clone, Copy)]
struct Kept {
    value: i64,
    place: u32,
}

#[derive(Default)]
pub struct Nogoods {
    all: Vec<Nogood>,
    watches: Vec<Vec<Watch>>,
    pub propagated: usize,
    pub conflicts: u64,
    /// By variable: how much it has figured in recent conflicts.
    pub activity: Vec<f64>,
    bump: f64,
    /// During analysis, by place on the trail: the value that the bound changed there must reach.
    needed: Vec<i64>,
    /// During analysis, by signed variable.
    kept: Vec<Kept>,
}

impl Nogoods {
    pub fn add_variable(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
        self.kept.extend([Kept { value: NOT_NEEDED, place: 0 }; 2]);
        self.activity.push(0.0);
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    fn store(&mut self, nogood: Nogood) -> u32 {
        let index = self.all.len() as u32;
        if let [first, second, ..] = nogood.atoms[..] {
            self.watch(first, second, index);
            self.watch(second, first, index);
        }
        self.all.push(nogood);
        index
    }

    fn watch(&mut self, atom: Atom, other: Atom, nogood: u32) {
        let Atom { signed: blocker, value: blocker_value } = other.not();
        self.watches[atom.signed.index()].push(Watch { value: atom.value, blocker_value, blocker, nogood });
    }
}

impl Solver {
    /// Only at the root. Returns false if that leaves no solution.
    pub fn forbid(&mut self, atoms: Vec<Atom>) -> bool {
        self.add_at_root(Nogood { atoms, lbd: 0, last_used: 0 })
    }

    fn add_at_root(&mut self, mut nogood: Nogood) -> bool {
        nogood.atoms.retain(|&atom| !self.holds(atom));
        match nogood.atoms[..] {
            [] => return false,
            _ if nogood.atoms.iter().any(|&atom| self.holds(atom.not())) => {}
            [only] => self.set(only.not(), Reason::Decision),
            _ => drop(self.nogoods.store(nogood)),
        }
        true
    }

    /// At the root: keeps the model's nogoods and the better half of the learned ones.
    pub fn forget(&mut self) -> bool {
        let (mut all, now) = (std::mem::take(&mut self.nogoods.all), self.nogoods.conflicts);
        let precious = |nogood: &Nogood| nogood.lbd <= 2;
        let staleness = |nogood: &Nogood| u64::from(nogood.lbd).pow(2) * (now - nogood.last_used + 200);
        all.sort_by_key(|nogood| (!precious(nogood), staleness(nogood)));
        all.truncate(all.len() - all.iter().filter(|nogood| !precious(nogood)).count() / 2);
        self.nogoods.watches.iter_mut().for_each(Vec::clear);
        all.into_iter().all(|nogood| self.add_at_root(nogood))
    }

    /// Handles the next change on the trail. Returns false on a conflict.
    pub(super) fn propagate_nogoods(&mut self) -> bool {
        let change = self.trail[self.nogoods.propagated];
        self.nogoods.propagated += 1;
        let (signed, now) = (change.signed, self.bound(change.signed));
        let mut watches = std::mem::take(&mut self.nogoods.watches[signed.index()]);
        let (mut place, mut consistent) = (0, true);
        while let Some(&watch) = watches.get(place).filter(|_| consistent) {
            place += 1;
            if watch.value > now || watch.value <= change.before || self.bound(watch.blocker) >= watch.blocker_value {
                continue;
            }
            let (lower, atoms) = (&self.lower, &mut self.nogoods.all[watch.nogood as usize].atoms);
            let holds = |atom: Atom| lower[atom.signed.index()] >= atom.value;
            if atoms[0].signed == signed {
                atoms.swap(0, 1);
            }
            let other = atoms[0];
            if holds(other.not()) {
                watches[place - 1].blocker = other.not().signed;
                watches[place - 1].blocker_value = other.not().value;
            } else if let Some(fresh) = (2..atoms.len()).find(|&at| !holds(atoms[at])) {
                atoms.swap(1, fresh);
                let atom = atoms[1];
                self.nogoods.watch(atom, other, watch.nogood);
                place -= 1;
                watches.swap_remove(place);
            } else if holds(other) {
                self.conflict.clone_from(atoms);
                consistent = false;
            } else {
                self.set(other.not(), Reason::Nogood(watch.nogood));
            }
        }
        self.nogoods.watches[signed.index()] = watches;
        consistent
    }

    /// The place on the trail where an atom came to hold, unless it always does.
    fn place_of(&self, atom: Atom) -> Option<usize> {
        (self.root[atom.signed.index()] < atom.value).then(|| {
            let mut place = self.latest[atom.signed.index()] as usize;
            while self.trail[place].before >= atom.value {
                place = self.trail[place].previous as usize;
            }
            place
        })
    }

    /// Whether `test` is true of every atom that brought the bound changed at `place` up to `value`.
    fn all_causes(&self, place: usize, value: i64, mut test: impl FnMut(Atom) -> bool) -> bool {
        let change = &self.trail[place];
        match change.reason {
            Reason::Decision => false,
            Reason::Pushed(edge) => {
                test(Atom::on(edge.switch)) && test(Atom { signed: edge.from, value: value - edge.weight })
            }
            Reason::NoRoom(ends) => ends.into_iter().all(test),
            Reason::Nogood(index) => self.nogoods.all[index as usize]
                .atoms
                .iter()
                .all(|&atom| atom.signed == change.signed.negated() || test(atom)),
        }
    }

    /// Learns a nogood from the conflict, jumps back and applies it. Returns false if the conflict is at the root.
    pub fn learn(&mut self) -> bool {
        let Some(mut found) = self.trace_conflict() else { return false };
        for &Traced { atom, place } in &found {
            self.nogoods.kept[atom.signed.index()] = Kept { value: atom.value, place: place as u32 };
        }
        let redundant = |&Traced { atom, place }: &Traced| {
            self.all_causes(place, atom.value, |cause| self.is_covered(cause, place, SHORTENING_DEPTH))
        };
        let shorter: Vec<Traced> =
            found[..1].iter().chain(found[1..].iter().filter(|entry| !redundant(entry))).copied().collect();
        for Traced { atom, .. } in std::mem::replace(&mut found, shorter) {
            self.nogoods.kept[atom.signed.index()].value = NOT_NEEDED;
        }

        let level = |entry: &Traced| self.trail[entry.place].level;
        let lbd = found.chunk_by(|a, b| level(a) == level(b)).count() as u32;
        self.backtrack(found.get(1).map_or(0, level) as usize);
        let atoms: Vec<Atom> = found.into_iter().map(|traced| traced.atom).collect();
        let (forced, nogoods) = (atoms[0].not(), &mut self.nogoods);
        nogoods.conflicts += 1;
        nogoods.bump = nogoods.bump.max(1.0) * ACTIVITY_GROWTH;
        if nogoods.bump > 1e100 {
            nogoods.activity.iter_mut().for_each(|activity| *activity *= 1e-100);
            nogoods.bump *= 1e-100;
        }
        let index = nogoods.store(Nogood { atoms, lbd, last_used: nogoods.conflicts });
        self.set(forced, Reason::Nogood(index));
        true
    }

    /// Whether an atom follows from those of the new nogood that came before `limit` on the trail.
    fn is_covered(&self, atom: Atom, limit: usize, depth: u32) -> bool {
        let kept = self.nogoods.kept[atom.signed.index()];
        if kept.value >= atom.value && (kept.place as usize) < limit {
            return true;
        }
        self.place_of(atom).is_none_or(|place| {
            depth > 0 && self.all_causes(place, atom.value, |cause| self.is_covered(cause, limit, depth - 1))
        })
    }

    /// Resolves the conflict until one atom of its last level is left. Returns the atoms, latest first.
    /// The places marked in `needed` always make a nogood. `open` counts those of the last level, and `earlier` lists the rest.
    fn trace_conflict(&mut self) -> Option<Vec<Traced>> {
        let mut causes = std::mem::take(&mut self.conflict);
        let last = causes.iter().filter_map(|&atom| self.place_of(atom)).max()?;
        let level_start = self.level_starts[self.trail[last].level as usize - 1];
        self.nogoods.needed.resize(self.nogoods.needed.len().max(self.trail.len()), NOT_NEEDED);
        let (mut earlier, mut open, mut place) = (Vec::new(), 0, last + 1);
        loop {
            for atom in causes.drain(..) {
                let Some(at) = self.place_of(atom) else { continue };
                if self.nogoods.needed[at] == NOT_NEEDED {
                    self.nogoods.activity[atom.signed.variable()] += self.nogoods.bump;
                    if at >= level_start { open += 1 } else { earlier.push(at) }
                }
                self.nogoods.needed[at] = self.nogoods.needed[at].max(atom.value);
            }
            place = self.nogoods.needed[..place].iter().rposition(|&value| value != NOT_NEEDED)?;
            open -= 1;
            if open == 0 {
                break;
            }
            let value = std::mem::replace(&mut self.nogoods.needed[place], NOT_NEEDED);
            self.all_causes(place, value, |cause| (causes.push(cause), true).1);
            if let Reason::Nogood(index) = self.trail[place].reason {
                self.nogoods.all[index as usize].last_used = self.nogoods.conflicts;
            }
        }
        self.conflict = causes;
        earlier.push(place);
        Some(self.take_needed(earlier))
    }

    /// Clears the marks at these places, and returns their atoms, latest first.
    fn take_needed(&mut self, mut places: Vec<usize>) -> Vec<Traced> {
        places.sort_unstable_by(|a, b| b.cmp(a));
        let mut found = Vec::with_capacity(places.len());
        for place in places {
            let atom = Atom {
                signed: self.trail[place].signed,
                value: std::mem::replace(&mut self.nogoods.needed[place], NOT_NEEDED),
            };
            // A later bound on the same variable implies the earlier one.
            if std::mem::replace(&mut self.nogoods.kept[atom.signed.index()].value, atom.value) == NOT_NEEDED {
                found.push(Traced { atom, place });
            }
        }
        found
    }
}
