//! Moves an item into a row, or exchanges two, while the others slide along to make room and to close the gap.

use super::super::floor::Floor;
use super::super::moves::Mover;
use crate::layout::{Footprint, Rect, Side};
use crate::problem::Spot;

/// A partner in a move is often one of this many items nearest to the first.
const NEAR: usize = 6;
/// In this share of the moves, neighbours that touch go on touching.
const CLOSING_SHARE: f64 = 0.7;

#[derive(Clone, Copy)]
struct Member {
    item: usize,
    spot: Spot,
    footprint: Footprint<i64>,
    /// The least and the greatest place of its corner along the row.
    limits: [i64; 2],
    /// Whether it shall stay as close to the next as it may.
    clings: bool,
}

/// The free items that face one edge of a lane, in their order along it.
struct Row {
    lane: usize,
    side: Side,
    along: usize,
    members: Vec<Member>,
}

impl Row {
    /// With `closes_gaps`, neighbours that touch go on touching.
    fn of(floor: &Floor<'_>, lane: usize, side: Side, closes_gaps: bool) -> Self {
        let mut row = Self { lane, side, along: 1 - side.axis, members: Vec::new() };
        for &item in &floor.free {
            if floor.berth(item).is_some_and(|berth| berth.lane == lane && berth.side == side) {
                row.members.extend(floor.spot(item).and_then(|spot| row.member(floor, item, spot)));
            }
        }
        row.members.sort_unstable_by_key(|member| member.spot.at[row.along]);
        for place in 1..row.members.len() {
            row.members[place - 1].clings = closes_gaps && row.at(place) == row.at(place - 1) + row.lead(place - 1);
        }
        row
    }

    fn member(&self, floor: &Floor<'_>, item: usize, spot: Spot) -> Option<Member> {
        let pose = floor.problem.pose(item, spot);
        let room = floor.problem.corner_range(&pose.footprint, floor.ceiling);
        let Rect { min, max } = floor.frontage(pose, self.side, self.lane)?.range.contact(&room)?;
        Some(Member {
            item,
            spot,
            footprint: pose.footprint,
            limits: [min[self.along], max[self.along]],
            clings: false,
        })
    }

    /// An item turned to face the lane, at its edge and with its middle near a place along it.
    fn newcomer(&self, floor: &Floor<'_>, item: usize, middle: i64) -> Option<Member> {
        let poses = &floor.problem.objects[item].poses;
        let pose = poses.iter().position(|pose| pose.served_sides().any(|side| side == self.side))?;
        let corner = middle - poses[pose].footprint.size[self.along] / 2;
        let at = floor.frontage(&poses[pose], self.side, self.lane)?.flush_near([corner; 2]);
        self.member(floor, item, Spot { at, pose })
    }

    fn at(&self, place: usize) -> i64 {
        self.members[place].spot.at[self.along]
    }

    fn middle(&self, place: usize) -> i64 {
        self.at(place) + self.members[place].footprint.size[self.along] / 2
    }

    /// The least distance from a member's corner to that of the next.
    fn lead(&self, place: usize) -> i64 {
        self.members[place].footprint.lead(&self.members[place + 1].footprint, self.along)
    }

    fn place_of(&self, item: usize) -> Option<usize> {
        self.members.iter().position(|member| member.item == item)
    }

    /// `share` of a gap that closes is made up by those after it.
    fn remove(&mut self, place: usize, share: f64) {
        let gone = self.members.remove(place);
        let Some(before) = place.checked_sub(1) else { return };
        self.members[before].clings &= gone.clings;
        if self.members[before].clings {
            let gap = self.at(place) - self.at(before) - self.lead(before);
            self.members[place].spot.at[self.along] -= (share * gap as f64) as i64;
            self.spread(place);
        }
    }

    fn insert(&mut self, mut member: Member, share: f64) {
        let middle = member.spot.at[self.along] + member.footprint.size[self.along] / 2;
        let place = (0..self.members.len()).take_while(|&place| self.middle(place) < middle).count();
        member.clings = place > 0 && self.members[place - 1].clings;
        self.members.insert(place, member);
        self.fit(place, share);
    }

    fn replace(&mut self, place: usize, member: Member, share: f64) {
        self.members[place] = Member { clings: self.members[place].clings, ..member };
        self.fit(place, share);
    }

    /// Finds a new member its place between its neighbours. If they must move, `share` of that falls to those after it.
    fn fit(&mut self, place: usize, share: f64) {
        let least =
            place.checked_sub(1).map(|before| (self.at(before) + self.lead(before), self.members[before].clings));
        let most = (place + 1 < self.members.len())
            .then(|| (self.at(place + 1) - self.lead(place), self.members[place].clings));
        self.members[place].spot.at[self.along] = match (least, most) {
            (Some((least, held)), Some((most, holds))) if least > most || (held && holds) => {
                most + (share * (least - most) as f64) as i64
            }
            (Some((at, true)), _) | (_, Some((at, true))) => at,
            _ => self.at(place).max(least.map_or(i64::MIN, |it| it.0)).min(most.map_or(i64::MAX, |it| it.0)),
        };
        self.spread(place);
    }

    /// Pushes and pulls the others outwards from one member, which stays.
    fn spread(&mut self, anchor: usize) {
        for place in (0..anchor).rev() {
            let touching = self.at(place + 1) - self.lead(place);
            self.members[place].spot.at[self.along] =
                if self.members[place].clings { touching } else { touching.min(self.at(place)) };
        }
        for place in anchor + 1..self.members.len() {
            let touching = self.at(place - 1) + self.lead(place - 1);
            self.members[place].spot.at[self.along] =
                if self.members[place - 1].clings { touching } else { touching.max(self.at(place)) };
        }
    }

    /// Pushes back those that have passed an end of the row.
    fn keep_within_limits(&mut self) {
        let count = self.members.len();
        for place in 0..count {
            let pushed = place.checked_sub(1).map_or(i64::MIN, |before| self.at(before) + self.lead(before));
            self.members[place].spot.at[self.along] = self.at(place).max(pushed).max(self.members[place].limits[0]);
        }
        for place in (0..count).rev() {
            let pushed = if place + 1 < count { self.at(place + 1) - self.lead(place) } else { i64::MAX };
            self.members[place].spot.at[self.along] = self.at(place).min(pushed).min(self.members[place].limits[1]);
        }
    }
}

impl Mover<'_> {
    pub fn shove(&mut self, limit: f64) -> bool {
        let Some(rows) = self.shoved_rows() else { return false };
        let members = rows.iter().flat_map(|row| &row.members);
        let changes: Vec<(usize, Spot)> =
            members.map(|it| (it.item, it.spot)).filter(|&(item, spot)| self.floor.spot(item) != Some(spot)).collect();
        self.floor.set_all(&changes);
        !changes.is_empty()
            && self.floor.excess <= limit
            && changes.iter().all(|&(item, spot)| self.floor.is_legal(item, spot))
    }

    fn any_share(&mut self) -> f64 {
        [0.0, 1.0, self.random.f64()][self.random.usize(..3)]
    }

    /// The one or two rows that change, as they become.
    fn shoved_rows(&mut self) -> Option<Vec<Row>> {
        let item = self.any_item();
        let host = match self.random.f64() {
            ..0.5 => {
                self.choose_nearest(self.centre(item), NEAR);
                self.lifted[self.random.usize(..self.lifted.len())]
            }
            _ if self.random.bool() => self.any_partner(item),
            _ => self.any_item(),
        };
        let exchanges = host != item && self.random.bool();
        let (home, mut goal) = self.floor.berth(item).zip(self.floor.berth(host))?;
        if !exchanges && self.random.bool() {
            goal.side = goal.side.opposite();
        }
        let (closes_gaps, shares) = (self.random.f64() < CLOSING_SHARE, [self.any_share(), self.any_share()]);
        let wanted = self.centre(host)[1 - goal.side.axis] + self.random.i64(-1..=1);
        self.floor.work += 300 + 25 * self.floor.free.len();

        let floor = &self.floor;
        let mut rows = vec![Row::of(floor, home.lane, home.side, closes_gaps)];
        if (goal.lane, goal.side) != (home.lane, home.side) {
            rows.push(Row::of(floor, goal.lane, goal.side, closes_gaps));
        }
        let (last, left) = (rows.len() - 1, rows[0].place_of(item)?);
        let newcomer = rows[last].newcomer(floor, item, wanted)?;
        if exchanges {
            let taken = rows[last].place_of(host)?;
            let guest = rows[0].newcomer(floor, host, rows[0].middle(left))?;
            rows[0].replace(left, guest, shares[0]);
            rows[last].replace(taken, newcomer, shares[1]);
        } else {
            rows[0].remove(left, shares[0]);
            rows[last].insert(newcomer, shares[1]);
        }
        rows.iter_mut().for_each(Row::keep_within_limits);
        Some(rows)
    }
}
