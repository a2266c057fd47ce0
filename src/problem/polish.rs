//! Moves all items at once to their cheapest positions, while each stays on its side of its neighbours.

use super::rules::within_gap;
use super::{Network, Problem, Spot};
use crate::layout::{AXES, Rect, Side};

/// Pairs that were too far apart to be held are added when they collide, in at most this many rounds.
const MOST_ROUNDS: usize = 12;

/// A region that `other` closes to the corner of `item`, where `other` stood at the start.
struct Contact {
    item: usize,
    other: usize,
    region: Rect<i64>,
}

impl Problem {
    /// Only the `loose` items move, and they may overlap at first; under a limit on moves, one at its home is not loose.
    /// `keeps_passage` is asked about each gap that people can pass through. Loose items then obey every rule but the
    /// walkway, which may break even if all passages are kept. `pull` says what is cheap, and may add demands.
    pub fn polished(
        &self,
        spots: &[Spot],
        loose: &[usize],
        mut keeps_passage: impl FnMut() -> bool,
        pull: impl FnOnce(&mut Network<'_>),
    ) -> Option<Vec<Spot>> {
        let mut network = Network::new(self, spots);
        for item in self.free() {
            let (spot, pose) = (spots[item], self.pose(item, spots[item]));
            if !loose.contains(&item) || (self.most_moves.is_some() && self.objects[item].home == Some(spot)) {
                network.fix(item, spot);
                continue;
            }
            let range = self.range_keeping_passages(item, spot, &mut keeps_passage);
            network.release(item, spot.pose, &self.stands(pose, range).find(|it| it.holds(&Rect::point(spot.at)))?);
        }
        self.spacings.iter().for_each(|spacing| network.tether(spacing));
        let mut waiting = self.contacts(&network, spots, &mut keeps_passage);
        let margin = |contact: &Contact| self.footprint(contact.item, spots[contact.item]).size.into_iter().min();
        let is_near =
            |contact: &Contact| contact.region.grown(margin(contact).unwrap_or(0)).surrounds(spots[contact.item].at);
        let mut held: Vec<Contact> = waiting.extract_if(.., |contact| is_near(contact)).collect();
        pull(&mut network);
        for _ in 0..MOST_ROUNDS {
            for contact in &held {
                let room = |side: &Side| {
                    (spots[contact.item].at[side.axis] - side.edge(&contact.region)) * if side.high { 1 } else { -1 }
                };
                let side = Side::ALL.into_iter().max_by_key(room)?;
                network.keep_beside(contact.item, contact.other, &self.region_now(contact, &network, spots), side);
            }
            network.solve()?;
            let polished = network.spots()?;
            let collides =
                |contact: &Contact| self.region_now(contact, &network, spots).surrounds(polished[contact.item].at);
            held = waiting.extract_if(.., |contact| collides(contact)).collect();
            if held.is_empty() {
                return Some(polished);
            }
        }
        None
    }

    fn region_now(&self, contact: &Contact, network: &Network<'_>, start: &[Spot]) -> Rect<i64> {
        let (then, now) = (self.spot(contact.other, start), network.spot(contact.other).unwrap_or_default());
        contact.region.moved(AXES.map(|s| now.at[s] - then.at[s]))
    }

    fn range_keeping_passages(&self, item: usize, spot: Spot, keeps_passage: &mut impl FnMut() -> bool) -> Rect<i64> {
        let footprint = self.footprint(item, spot);
        let mut range = self.corner_range(footprint, self.ceiling);
        let Some(walkway) = &self.walkway else { return range };
        for (s, wall) in AXES.into_iter().zip([self.width, self.walking_ceiling()]) {
            let [least, most] = [walkway.width, wall - walkway.width - footprint.size[s]];
            if spot.at[s] >= least && keeps_passage() {
                range.min[s] = range.min[s].max(least);
            }
            if spot.at[s] <= most && keeps_passage() {
                range.max[s] = range.max[s].min(most);
            }
        }
        range
    }

    fn contacts(
        &self,
        network: &Network<'_>,
        spots: &[Spot],
        keeps_passage: &mut impl FnMut() -> bool,
    ) -> Vec<Contact> {
        let mut contacts = Vec::new();
        for item in self.free().filter(|&item| network.is_loose(item)) {
            let pose = self.pose(item, spots[item]);
            for (other, object) in
                self.barriers().iter().enumerate().filter(|&(it, _)| it > item || !network.is_loose(it))
            {
                let spot = self.spot(other, spots);
                object.closes(spot, pose, self.rule, &mut |region| contacts.push(Contact { item, other, region }));
                if let Some(walkway) = self.walkway.as_ref().filter(|_| object.role.is_solid()) {
                    let region = within_gap(pose.footprint.size, &self.body(other, spot), walkway.width);
                    if !region.surrounds(spots[item].at) && keeps_passage() {
                        contacts.push(Contact { item, other, region });
                    }
                }
            }
        }
        for spacing in &self.spacings {
            let item = spacing.ends[usize::from(self.objects[spacing.ends[0]].pin.is_some())];
            let other = spacing.partner(item);
            let region =
                spacing.too_close(self.footprint(item, spots[item]).size, &self.body(other, self.spot(other, spots)));
            contacts.extend(region.map(|region| Contact { item, other, region }));
        }
        contacts
    }
}
